"""From the trials of a claim to its verdict."""

from collections.abc import Mapping
from typing import Any, Literal

from ..runtime.clock import Deadline, Stopped
from ..runtime.overruns import within
from .claim import Claim, ClaimResult, Counterexample
from .judging import Status, Trial, judge
from .measuring.case import Case
from .measuring.plain import Plain
from .scope import Scope
from .tally import Tally, shown

__all__ = ["FEWEST_CASES", "TIMED_OUT", "conclude"]

FEWEST_CASES = 20
"""With fewer random cases that meet the hypotheses, a claim is undecided."""
TIMED_OUT = "time ran out"
# The plain measures are slow. These are the seconds for one quantity, at the first try and at the second.
_CONFIRMING_PATIENCE = (3.0, 60.0)
# For all of a case's quantities together.
_CONFIRMING_SECONDS = 120.0
# A case that fails at the last moment may still be confirmed, for this long after the timeout.
_OVERTIME_SECONDS = 0.75


def _cases(count: int) -> str:
    return f"{count:,} case{'s' * (count != 1)}"


def _obstacle(tally: Tally, finite: bool) -> str | None:
    """Return why the claim cannot be said to hold, though no case failed."""
    unevaluated, too_few = tally.counts[Status.UNEVALUATED], tally.cases < (1 if finite else FEWEST_CASES)
    if unevaluated and (finite or too_few):
        return f"{_cases(unevaluated)} could not be evaluated: {tally.reason}"
    if not too_few:
        return None
    if tally.cases:
        return f"only {_cases(tally.cases)} met the hypotheses"
    return "every case was vacuous" if tally.counts[Status.VACUOUS] else "no case met the hypotheses"


def _confirm(
    claim: Claim, scope: Scope, chosen: Mapping[str, Any], minimal: bool | None
) -> tuple[Counterexample | None, str | None]:
    """Return the counterexample if the plain measures agree that the case fails, or else the obstacle."""
    deadline = Deadline(min(_CONFIRMING_SECONDS, scope.clock.left + _OVERTIME_SECONDS))
    case = Case(chosen, Plain(_CONFIRMING_PATIENCE, deadline))
    try:
        trial = within(deadline, lambda: judge(claim, case))
    except Stopped:
        trial = Trial(case, Status.UNEVALUATED, reason=TIMED_OUT)
    if trial.status is Status.UNEVALUATED:
        return None, f"a case seems to fail, but cannot be confirmed: {trial.reason}"
    if trial.status is not Status.FAILED or trial.outcome is None:
        return None, "the reference checker disagrees with a fast path; please report this"
    return Counterexample(chosen, shown(trial.outcome.sides), shown(trial.case.noted), minimal), None


def conclude(
    claim: Claim,
    scope: Scope,
    tally: Tally,
    evidence: str,
    words: str,
    obstacle: str | None = None,
    *,
    finite: bool = True,
    complete: bool = True,
    minimal: bool | None = None,
) -> ClaimResult:
    """Return the verdict. An `obstacle` says why the engine did not cover the scope in `words`.

    In a `finite` scope each case was promised, so one that is unevaluated leaves the claim undecided. Random
    cases must be more than a handful.
    """
    counterexample, unevaluated = None, tally.counts[Status.UNEVALUATED]
    if tally.failure is not None:
        counterexample, obstacle = _confirm(claim, scope, tally.failure, minimal)
    else:
        obstacle = obstacle or _obstacle(tally, finite)
    verdict: Literal["holds", "refuted", "undecided"]
    verdict = "refuted" if counterexample else "undecided" if obstacle else "holds"
    if verdict == "holds" and unevaluated:
        words += f", apart from {_cases(unevaluated)} that could not be evaluated"
    return ClaimResult(
        claim,
        verdict,
        evidence,
        f"{obstacle} ({words})" if obstacle else words,
        tally.cases,
        tally.counts[Status.EXCLUDED],
        counterexample,
        unevaluated=unevaluated,
        complete=complete and finite,
        vacuous=tally.counts[Status.VACUOUS],
        ranges=dict(tally.ranges),
        closest=None if tally.failure is not None else tally.closest,
    )
