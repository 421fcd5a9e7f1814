"""What the two ways to the set of all fields share: the clock, and the search of single fields."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..certificates.certificate import Argument
from ..codes.code import Code
from ..errors import TooLargeError
from ..goals.goal import Goal
from ..runtime.clock import Deadline, Steps
from ..runtime.compiled import Ints, ints
from ..runtime.threads import run_threads
from ..search.evidence import Cases
from ..search.problem import Problem
from ..search.reasons import reason
from ..search.violations import Inspector
from .field_set import FieldSet
from .minfield import minimum_field
from .results import FieldVerdict, MinimumField, SearchInterrupted

if TYPE_CHECKING:  # The algebra loads FLINT.
    from ..cases.search import CaseSearch, Exclusion

__all__ = ["BATCH", "Survey", "run_steps"]

BATCH = 16
"""How many fields one run of the full search decides together."""


def run_steps(steps: Steps[Any], problem: Problem) -> None:
    """Take all the steps, unless the problem's time is over first."""
    for _ in steps:
        problem.deadline.checkpoint()


class Survey:
    """`options` are those of `minimum_field`. The `goal` is the user's, and `simplest` the one searched."""

    def __init__(
        self, goal: Goal, options: dict[str, Any], clock: Deadline, progress: Callable[[str], None]
    ) -> None:
        self.goal, self.options, self.clock, self.progress = goal, options, clock, progress
        self.simplest = goal.simplest
        self.searched: dict[int, FieldVerdict] = {}
        self.arguments: dict[int, Argument] = {}
        self.exclusions: dict[int, Exclusion] = {}

    def run(self) -> None:
        """Find out as much as the time allows."""
        raise NotImplementedError

    def known(self) -> FieldSet:
        """Return what is known now, as a copy that a thread which is still ending cannot change."""
        raise NotImplementedError

    def result(self) -> FieldSet:
        """Return what is known, with a certificate if one was asked for."""
        known = self.known()
        return known.with_certificate(dict(self.arguments)) if self.options["certify"] else known

    def _open(self, orders: Sequence[int]) -> Iterator[int]:
        """Yield the fields that still lack a verdict, or a proof that was asked for."""
        known = self.known()
        for order in orders:
            verdict = known.verdict(order).verdict
            unproved = verdict == "impossible" and self.options["certify"] and order not in self.arguments
            if verdict == "undecided" or (unproved and order in self.searched):
                yield order

    def _is_open(self, order: int) -> bool:
        return order in self._open([order])

    def _phase(self, job: Callable[[Problem], None], message: Callable[[], str], share: float = 1) -> None:
        """Run the job for at most this `share` of the time that is left."""
        deadline = Deadline(self.clock.left * share)
        if not deadline.over:
            problem = Problem(self.simplest, deadline, self.options["seed"])
            run_threads([lambda: job(problem)], deadline, lambda: self.progress(message()))

    def _verified(self, problem: Problem, order: int, coefficients: Ints) -> Code:
        for failing in Inspector(self.simplest, order, problem.deadline).failing(coefficients):
            raise AssertionError(f"a code fails at {failing!r}; please report this network")
        return Code.from_coefficients(self.goal, None, order, coefficients)

    def _enter_member(self, problem: Problem, order: int, coefficients: list[int]) -> None:
        try:
            code = self._verified(problem, order, ints(coefficients))
            self.searched[order] = FieldVerdict("possible", "a member of a family of codes, verified", code)
        except TooLargeError as error:
            self.searched[order] = FieldVerdict("undecided", str(error))

    def _follow(self, search: "CaseSearch", problem: Problem, order: int, steps: int) -> Steps[bool]:
        """Let the algebra's tree decide a field, and tell whether it did within so many steps."""
        from ..cases.search import within
        from ..certificates.arguing import argue

        try:
            _, found = yield from within(search.decide(order, problem.seed), steps)
        except TooLargeError:
            return False
        if isinstance(found, list):
            self._enter_member(problem, order, found)
        elif found is not None:
            evidence, self.exclusions[order] = Cases(order, found), found
            self.searched[order] = FieldVerdict("impossible", reason(self.goal, evidence))
            if self.options["certify"]:
                self.arguments[order] = next(filter(None, argue(self.simplest, evidence, problem.deadline)))
        return found is not None

    def _search_all(self, orders: Sequence[int], seconds: float = float("inf")) -> None:
        """Share the time that is left, or at most these seconds, between batches of fields."""
        hard, limit = list(self._open(orders)), Deadline(min(seconds, self.clock.left))
        for start in range(0, len(hard), BATCH):
            self._search(hard[start : start + BATCH], limit.left * min(1, BATCH / (len(hard) - start)))

    def _search(self, orders: Sequence[int], seconds: float) -> None:
        """Give some fields to the full search, which can also rule them out."""
        if (asked := list(self._open(orders))) and seconds > 0:
            limit = None if seconds == float("inf") else seconds
            options: Any = self.options | {"fields": asked, "timeout": limit, "progress": self.progress}
            try:
                self._record(minimum_field(self.goal, **options))
            except SearchInterrupted as interruption:
                self._record(interruption.result)
                raise

    def _record(self, found: MinimumField) -> None:
        known = self.known()
        for order, verdict in found.fields.items():
            before = known.verdict(order).verdict
            if {before, verdict.verdict} == {"possible", "impossible"}:
                raise AssertionError(f"GF({order}) has a code and a refutation; please report this network")
            if verdict.verdict != "undecided" or before == "undecided":
                self.searched[order] = verdict
        self.arguments |= found.certificate.arguments if found.certificate else {}
