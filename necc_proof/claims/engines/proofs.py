"""The engines that can prove a claim for all codes on given networks: z3, and polynomial identities."""

import itertools
from collections.abc import Iterator

from ...algebra.orders import field_orders
from ...errors import TooLargeError
from ...network.flows import min_cut_channels
from ...runtime.clock import Deadline, Stopped
from ...runtime.overruns import within
from ..claim import Claim, ClaimResult
from ..judging import Status, Trial, judge
from ..measuring.case import Case
from ..measuring.logic import Unknown
from ..measuring.measures import SEARCH_SECONDS, Measures
from ..measuring.solver import Solver
from ..scope import Scope
from ..tally import Tally
from ..verdict import TIMED_OUT, conclude
from .distances import supposed_trials
from .examiner import Effort, Examiner, field_list, settings
from .finite import QUICK_SECONDS, visit

__all__ = ["solved", "symbolic"]

SOLVER_SECONDS = 60.0
"""For one claim, where the user gives no timeout."""


def _settings(claim: Claim, scope: Scope, measures: Measures) -> Iterator[Case]:
    for network in scope.networks:
        yield from settings(Case({"network": network}, measures), claim, scope)


def _violation(claim: Claim, case: Case, seed: int) -> Trial:
    """Ask z3 for an MDS code that fails the test. If it shows that there is none, any MDS code is a case."""
    violation = claim.violation
    assert violation is not None
    try:
        code = case.measures.in_time(lambda deadline: violation(case, Solver(deadline, seed)))
        code = code or case.measures.code_for(case.goal(), case.q)
    except Unknown as error:
        return Trial(case, Status.UNEVALUATED, reason=str(error))
    return judge(claim, case.having(code=code)) if code else Trial(case, Status.EXCLUDED)


def _by_violation(claim: Claim, scope: Scope, measures: Measures) -> ClaimResult:
    """With no field named, go on past the claim's own until one has a code. Nothing is proved then."""
    tally, obstacle = Tally(), None

    def trials(case: Case) -> Iterator[Trial]:
        met = False
        for order in scope.fields or itertools.chain(claim.fields, field_orders(max(claim.fields) + 1)):
            if met and order not in (scope.fields or claim.fields):
                return
            measures.deadline.checkpoint()
            scope.progress(f"{claim.id}: z3 has settled {tally.cases} cases")
            trial = _violation(claim, case.having(field=order), scope.seed)
            met = met or trial.status is not Status.EXCLUDED
            yield trial

    everything = (trial for case in _settings(claim, scope, measures) for trial in trials(case))
    try:
        within(measures.deadline, lambda: tally.fails(everything))
    except Stopped:
        obstacle = TIMED_OUT
    fields = field_list(scope.fields) or f"{field_list(claim.fields)} and the first field with a code"
    words = f"every code on {scope.given_networks}, {scope.rates}, over {fields}"
    return conclude(claim, scope, tally, "solver", words, obstacle, complete=bool(scope.fields))


def solved(claim: Claim, scope: Scope) -> ClaimResult:
    """Ask the search for a violating code at each rate, sink and field.

    Over named fields z3 also rules out the distances above δ_t + 1. Otherwise the Singleton bound does.
    """
    seconds = scope.timeout or SOLVER_SECONDS
    if claim.violation:
        return _by_violation(claim, scope, Measures([seconds], Deadline(seconds)))
    measures = Measures([QUICK_SECONDS, seconds], Deadline(seconds))
    effort = Effort(codes=0, singleton=claim.every_field and not scope.fields)
    examiner = Examiner(claim, scope, measures, effort)
    return visit(examiner, scope.networks, "solver", f"every code on {scope.given_networks}")


def _implied(claim: Claim, case: Case) -> Trial:
    """Return a trial that holds if identities imply the claim. They cannot show that it fails."""
    from ...symbolic.identities import factors_through

    if claim.identity:
        statuses = {Status.HELD if claim.identity(case) else Status.FAILED}
    else:
        statuses = {trial.status for trial in supposed_trials(claim, case).values()}
        cut = [case.network.channel_index(name) for name in min_cut_channels(case.network, case.sink)]
        if statuses <= {Status.HELD, Status.EXCLUDED} and not factors_through(
            case.network, case.w, case.sink, cut
        ):
            statuses = {Status.FAILED}
    if statuses <= {Status.HELD, Status.EXCLUDED}:
        return Trial(case, Status.HELD if Status.HELD in statuses else Status.EXCLUDED)
    return Trial(case, Status.UNEVALUATED, reason="the identities do not imply the claim")


def symbolic(claim: Claim, scope: Scope) -> ClaimResult:
    """Check polynomial identities over the integers, which speak for every code over every field."""
    tally, obstacle, deadline = Tally(), None, Deadline(scope.timeout)

    def check_all() -> None:
        for case in _settings(claim, scope, Measures([QUICK_SECONDS, SEARCH_SECONDS], deadline)):
            scope.progress(f"{claim.id}: {tally.cases} identities checked")
            deadline.checkpoint()
            tally.add(_implied(claim, case))
            if tally.counts[Status.UNEVALUATED]:
                break

    try:
        within(deadline, check_all)
    except (Stopped, TooLargeError) as error:
        obstacle = str(error) or TIMED_OUT
    words = f"every code over every field on {scope.given_networks}, {scope.rates}"
    return conclude(claim, scope, tally, "symbolic", words, obstacle)
