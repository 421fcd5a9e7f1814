"""What a claim comes to in one case. Every engine asks here, so all of them count the same cases."""

import contextlib
import enum
import itertools
from dataclasses import dataclass

from ..algebra.orders import field_orders
from .claim import Claim
from .language.brackets import Bracket, between
from .measuring.case import Case
from .measuring.logic import Excluded, Outcome, Unknown

__all__ = ["Status", "Trial", "judge"]

# `_probe` looks no further than this many fields above the lower end of a bracket.
_MOST_PROBED = 30


class Status(enum.Enum):
    """A case that is UNEVALUATED meets the hypotheses, or may, and so may be a counterexample.

    One that is VACUOUS held, but could not have failed.
    """

    HELD = enum.auto()
    FAILED = enum.auto()
    VACUOUS = enum.auto()
    EXCLUDED = enum.auto()
    UNEVALUATED = enum.auto()


@dataclass(frozen=True)
class Trial:
    """A case and its status, with the `outcome` of the test or the `reason` that there is none.

    `margin` is how far the case is from failing or, if it is excluded, from meeting the hypotheses.
    """

    case: Case
    status: Status
    outcome: Outcome | None = None
    reason: str = ""
    margin: float | None = None


def _meets_hypotheses(claim: Claim, case: Case) -> bool | Outcome:
    needs_regular = (claim.regular or claim.by_distance) and "code" in case.chosen
    return (not needs_regular or case.measures.regular(case.code)) and claim.given(case)


def _judge_once(claim: Claim, case: Case) -> Trial:
    try:
        if not (met := _meets_hypotheses(claim, case)):
            return Trial(case, Status.EXCLUDED, margin=getattr(met, "margin", None))
        outcome = claim.test(case)
    except Excluded:
        return Trial(case, Status.EXCLUDED)
    except Unknown as error:
        return Trial(case, Status.UNEVALUATED, reason=str(error))
    if not outcome.holds:
        status = Status.FAILED
    elif outcome.vacuous:
        status = Status.VACUOUS
    else:
        status = Status.HELD
    return Trial(case, status, outcome, margin=outcome.margin)


def _probe(claim: Claim, case: Case, name: str) -> bool:
    """Look for a code over the largest field that would settle an open `minfield`, and tell if there is one.

    That is much less work than ruling out each smaller field. The measures remember the code.
    """
    bracket = case.noted.get(name)
    if not isinstance(bracket, Bracket) or case.measures.plain:
        return False

    def settles(order: int) -> bool:
        supposed = case.supposing(**{name: between(bracket.low, order, integral=True)})
        return _judge_once(claim, supposed).status in (Status.HELD, Status.EXCLUDED)

    orders = itertools.islice(field_orders(int(bracket.low)), _MOST_PROBED)
    enough = list(itertools.takewhile(settles, orders))
    with contextlib.suppress(Unknown):
        return bool(enough) and case.measures.exists(case.sought[name], enough[-1])
    return False


def judge(claim: Claim, case: Case) -> Trial:
    """Evaluate the claim, giving the searches more time only while its truth depends on them."""
    while True:
        trial = _judge_once(claim, case)
        if trial.status is Status.UNEVALUATED and any(_probe(claim, case, name) for name in [*case.sought]):
            trial = _judge_once(claim, case.measured_by(case.measures))
        if trial.status is not Status.UNEVALUATED or not (longer := case.measures.longer()):
            return trial
        case = case.measured_by(longer)
