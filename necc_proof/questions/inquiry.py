"""One search from start to end: deciding the fields, proving each refutation, and the result."""

import contextlib
import dataclasses
import functools
import itertools
import time
from collections.abc import Callable
from dataclasses import dataclass

from ..algebra.orders import field_orders
from ..certificates.certificate import Argument, Certificate
from ..codes.code import Code
from ..codes.constructing.bounds import published_bounds
from ..errors import InputError
from ..goals.goal import Goal
from ..runtime.clock import Deadline, Stopped
from ..runtime.cluster import Cluster
from ..runtime.threads import run_threads
from ..search.evidence import BySolver, Conflict, NoColours, Outside, SmallCut, Subfield, Tree, involved_sinks
from ..search.findings import Findings
from ..search.portfolio import Portfolio
from ..search.problem import Problem
from ..search.reasons import reason
from ..search.refutations.methods import fewest_sinks
from ..search.refutations.points.remote import lend
from ..search.refutations.points.searches import Searches
from ..search.violations import Inspector
from .proofs import Proofs
from .results import FieldVerdict, MinimumField
from .resuming import ResumeFile

__all__ = ["Inquiry", "Settings"]

LAST_ORDER = 64
"""A goal that is not plain may have no code at all, so the search for its smallest field ends here."""
# The published bounds are only shown beside the answer, so a count that takes more steps is left out.
_BOUNDS_FUEL = 30_000_000
# Seconds for naming fewer sinks in a conflict: the least where many seem to play no part, and the most.
_LEAST_EXPLAINING = 0.3
_MOST_EXPLAINING = 2.0
# In less time than this, the tries are hardly set up.
_FUTILE_EXPLAINING = 0.05
# A reason that still named more than this share of the sinks would be no easier to read.
_FEWER_SINKS = 0.75
# How long a search that was stopped may spend on writing the arguments that it already has.
_FINAL_ARGUMENTS_SECONDS = 0.5
# A refutation that comes just in time still needs its proof. More than this would break the time limit.
_OVERTIME_SECONDS = 0.5


@dataclass(frozen=True)
class Settings:
    """How to search. With `asked`, only those fields are decided; `plain` is the engine "z3"."""

    asked: tuple[int, ...] | None
    seed: int
    workers: int
    plain: bool
    certify: bool


def _trust(findings: Findings, order: int) -> str:
    """Return a remark for a field that is impossible only on the word of a resume file."""
    evidence = findings.impossible[order]
    if isinstance(evidence, Subfield):
        return _trust(findings, evidence.extension)
    if isinstance(evidence, Tree) and evidence.checkpoint.source:
        return f" (this rests on the file {evidence.checkpoint.source}, whose finished subtrees were trusted)"
    return ""


class Inquiry:
    """The phases of one search. Each has its own deadline, and none outlasts the `clock`."""

    def __init__(
        self, goal: Goal, settings: Settings, clock: Deadline, progress: Callable[[str], None]
    ) -> None:
        self.goal, self.settings, self.clock, self._progress = goal, settings, clock, progress
        self._searched = goal.simplest
        self.findings = Findings(settings.asked, None if self._searched.plain else LAST_ORDER)
        self._bounds: dict[str, int | None] = dict.fromkeys(
            ["all_channels", "connective", "patterns", "primary_patterns"]
        )
        self._proofs = Proofs(self._searched)
        self._searches: Searches | None = None

    def _phase(self, job: Callable[[Deadline], None], seconds: float, message: str) -> None:
        deadline = Deadline(min(seconds, self.clock.left))
        if not deadline.over:
            run_threads([lambda: job(deadline)], deadline, lambda: self._progress(message))

    def count_patterns(self) -> None:
        """Work out the published bounds, as far as that is quick. Only the paper's goal has any."""

        def count(deadline: Deadline) -> None:
            self._bounds = published_bounds(self._searched, deadline.meter(_BOUNDS_FUEL))

        if self._searched.plain and self.goal.block == 1:
            self._phase(count, self.clock.left / 3, "counting error patterns")
        else:
            self._bounds = {}

    def decide(self, file: ResumeFile | None = None, cluster: Cluster | None = None) -> None:
        """Run the portfolio. It goes on from what the `file` has, and keeps the file up to date."""
        if file is not None and file.codes:
            self._phase(functools.partial(self._adopt, file), self.clock.left, "verifying the saved code")
        settings, deadline = self.settings, Deadline(self.clock.left)
        self._searches = searches = Searches(
            self._searched, deadline, settings.seed, settings.certify, file.checkpoints if file else None
        )
        portfolio = Portfolio(
            Problem(self._searched, deadline, settings.seed, self._searches, self.goal),
            self.findings,
            settings.plain,
            settings.workers,
            self._proofs.steps if settings.certify else None,
        )
        jobs = [functools.partial(portfolio.work, leader=not number) for number in range(settings.workers)]
        if cluster is not None:
            jobs.append(functools.partial(lend, cluster, portfolio.searches, deadline, settings.workers))

        def tick() -> None:
            if file is not None and file.due:
                file.save(self.findings.snapshot().codes, searches.checkpoints())
            self._progress(self._status())

        try:
            run_threads(jobs, deadline, tick)
        finally:
            if file is not None:
                file.save(self.findings.snapshot().codes, searches.checkpoints())

    def _adopt(self, file: ResumeFile, deadline: Deadline) -> None:
        for code in list(file.codes.values()):
            if any(True for _ in Inspector(self._searched, code.order, deadline).failing(code.coefficients)):
                raise InputError(f"the code over GF({code.order}) in {file.path} does not meet the goal")
            if self.settings.asked is None or code.order in self.settings.asked:
                self.findings.record(code)

    def finish_proofs(self) -> None:
        """Let the proofs that the clock has cut short go on for a while."""
        if self.settings.certify and (
            missing := self._proofs.missing(self.findings.snapshot().impossible.values())
        ):
            deadline = Deadline(max(self.clock.left, _OVERTIME_SECONDS))
            job = functools.partial(self._proofs.finish, missing, deadline)
            run_threads([job], deadline, lambda: self._progress("finishing the proofs"))

    def _share_done(self, order: int) -> str | None:
        search = self._searches and self._searches.started.get(order)
        share = search.outlook.share if search else 0
        return f"about {min(share, 0.999):.1%}" if share >= 0.001 else None

    def _status(self) -> str:
        findings, seconds = self.findings.snapshot(), time.monotonic() - self.clock.started
        fields = list(itertools.islice(findings.open_fields(), 8))
        upper = f"at most {findings.upper}" if findings.upper else "no code yet"
        status = f"smallest field: at least {findings.lower}, {upper}"
        if findings.asked:
            status = f"deciding {', '.join(f'GF({order})' for order in fields)}"
        shares = [f"{done} of GF({order}) searched" for order in fields if (done := self._share_done(order))]
        return f"{'; '.join([status, *shares[:2]])} ({seconds:.0f} s)"

    def explain(self) -> None:
        """Spend a quarter as long as the search took on naming fewer sinks in each conflict.

        Where many sinks seem to play no part, a quick search gets a little longer.
        """

        def shrink(deadline: Deadline) -> None:
            problem = Problem(self._searched, deadline, self.settings.seed)
            for answers in itertools.zip_longest(*(fewest_sinks(problem, found) for found in conflicts)):
                for smaller in filter(None, answers):
                    self.findings.record(smaller)

        evidence = self.findings.snapshot().impossible.values()
        conflicts = [found for found in evidence if isinstance(found, Conflict) and len(found.sinks) > 1]
        wide = [found for found in conflicts if len(involved_sinks(found)) < _FEWER_SINKS * len(found.sinks)]
        # Without a guess, each try at a colouring takes the solver as long as the refutation did.
        conflicts = [found for found in conflicts if not isinstance(found, NoColours) or found in wide]
        seconds = max((time.monotonic() - self.clock.started) / 4, _LEAST_EXPLAINING if wide else 0)
        if conflicts and seconds > _FUTILE_EXPLAINING:
            self._phase(
                shrink, min(seconds, _MOST_EXPLAINING, self.clock.left / 4), "looking for a shorter reason"
            )

    def _verdict(self, findings: Findings, order: int) -> FieldVerdict:
        if found := findings.codes.get(order):
            code = Code.from_coefficients(self.goal, None, order, found.coefficients)
            return FieldVerdict("possible", f"a code found by {found.method}, and verified", code)
        if evidence := findings.impossible.get(order):
            demand = getattr(evidence, "demand", None)
            sinks = tuple(filter(None, [demand.sink])) if demand else getattr(evidence, "sinks", ())
            if isinstance(evidence, SmallCut):
                sinks = (evidence.condition.sink,)
            return FieldVerdict(
                "impossible", reason(self.goal, evidence) + _trust(findings, order), sinks=sinks
            )
        if findings.asked is None and findings.last is not None and order > findings.last:
            beyond = f"this goal may have no code at all, so the search stops at GF({findings.last})"
            return FieldVerdict("undecided", f"{beyond}; --field decides a larger one")
        done = self._share_done(order)
        stopped = f"the search stopped first{f', with {done} done' if done else ''}, which proves nothing"
        return FieldVerdict("undecided", findings.obstacles.get(order, stopped))

    def _certificate(self, findings: Findings, code: Code | None) -> Certificate:
        """When the time is over, a moment more goes to the arguments that need no solver."""
        missing = self._proofs.missing(findings.impossible.values())
        with contextlib.suppress(Stopped):
            quick = [found for found in missing if not isinstance(found, BySolver)]
            self._proofs.finish(quick, Deadline(_FINAL_ARGUMENTS_SECONDS))
        outside = [order for order, evidence in findings.impossible.items() if isinstance(evidence, Outside)]
        certificate = Certificate.of(
            self.goal, code, self._proofs.close() | {q: Argument.outside(q) for q in outside}
        )
        if findings.classified is None or not outside:
            return certificate
        from ..certificates.cases import exclusions_entry

        claim = exclusions_entry(self._searched, findings.classified.classification)
        return dataclasses.replace(certificate, classification=claim)

    def _marked(self, order: int, verdict: FieldVerdict, certificate: Certificate) -> FieldVerdict:
        """Say of an impossible field whether the certificate covers it."""
        if verdict.verdict != "impossible":
            return verdict
        if order in certificate.arguments:
            return dataclasses.replace(verdict, certified=True)
        why = self._proofs.why_not(order)
        return dataclasses.replace(
            verdict, certified=False, reason=f"{verdict.reason} (searched, not certified: {why})"
        )

    def result(self) -> MinimumField:
        """Return what is known now."""
        findings, settings = self.findings.snapshot(), self.settings
        nowhere = findings.classified is not None and not findings.classified.classification.only
        last = findings.upper or max([0 if nowhere else findings.lower, *findings.impossible])
        orders = settings.asked or itertools.takewhile(lambda order: order <= last, field_orders())
        fields = {order: self._verdict(findings, order) for order in orders}
        certificate = None
        if settings.certify:
            certificate = self._certificate(findings, fields[findings.upper].code if findings.upper else None)
            fields = {order: self._marked(order, verdict, certificate) for order, verdict in fields.items()}
        return MinimumField(
            self.goal,
            findings.lower,
            findings.upper,
            fields,
            self._bounds,
            settings.seed,
            time.monotonic() - self.clock.started,
            settings.asked,
            certificate,
            nowhere,
        )
