"""Truth in one case. A statement is true, false or unknown, in whichever order its parts are read."""

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

__all__ = ["RELATIONS", "Excluded", "Outcome", "Unknown", "compare", "each", "every", "negated", "some"]

T = TypeVar("T")

# Of more parts than this, a report shows only the sides of the closest.
_MOST_SHOWN = 4

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class Unknown(BaseException):
    """A value is undefined or out of reach here, so the case may be a counterexample.

    It is no `Exception`, so that an `except Exception` in a user's claim cannot turn it into an answer.
    """


class Excluded(BaseException):
    """The case turns out not to meet the hypotheses."""


class Outcome(NamedTuple):
    """Whether a statement is true in one case, and the values of its sides.

    The rest steers the hunt and describes it. `margin` is how far the truth is from changing, relative to the
    size of the sides; they are equal if it is `tight`. A `vacuous` statement could not have been false.
    """

    holds: bool
    sides: Mapping[str, Any]
    margin: float | None = None
    tight: bool = False
    vacuous: bool = False

    def __bool__(self) -> bool:
        return self.holds


def _margin(left: Any, right: Any, strictly: bool) -> float:
    """To change the truth the sides must meet, or `strictly` pass. A bracket counts as its low end."""
    ends = (getattr(side, "low", side) for side in (left, right))
    a, b = (0 if isinstance(end, float) else end for end in ends)
    step = 1 if max(abs(a), abs(b)) >= 1 or a == b else 0
    gap = abs(a - b) + (step if strictly else 0)
    return float(gap / (abs(a) + abs(b) + step))


def compare(left: tuple[str, Any], relation: str, right: tuple[str, Any], vacuous: bool = False) -> Outcome:
    """Set two named values against each other."""
    a, b, test = left[1], right[1], RELATIONS[relation]
    holds = bool(test(a, b))
    tight = not hasattr(a, "low") and not hasattr(b, "low") and a == b
    return Outcome(holds, dict([left, right]), _margin(a, b, test(0, 0) == holds), tight, vacuous and holds)


def negated(outcome: Outcome) -> Outcome:
    """Return the opposite outcome."""
    return outcome._replace(holds=not outcome.holds, vacuous=False)


def _all_of(outcomes: list[Outcome]) -> Outcome:
    """Join outcomes that hold. The closest of them speaks for all."""
    telling = [outcome for outcome in outcomes if not outcome.vacuous] or outcomes
    measured = [outcome for outcome in telling if outcome.margin is not None]
    closest = min(
        measured or telling, key=lambda one: (not one.tight, one.margin or 0), default=Outcome(True, {})
    )
    sides = {name: value for outcome in outcomes for name, value in outcome.sides.items()}
    return closest._replace(sides=sides if len(outcomes) <= _MOST_SHOWN else closest.sides)


def each(
    items: Iterable[T], test: Callable[[T], Outcome], cheap: Callable[[T], bool] | None = None
) -> Outcome:
    """Tell whether all the items pass. One that fails decides, even if another is unknown.

    After a failure the `cheap` items are still tested, since the margin is that of all failures together.
    """
    unknown, passed, failed = None, list[Outcome](), list[Outcome]()
    for item in items:
        if failed and not (cheap and cheap(item)):
            break
        try:
            outcome = test(item)
        except Unknown as error:
            unknown = error
        else:
            if outcome.holds:
                passed.append(outcome)
            else:
                failed.append(outcome)
    if failed:
        margins = [outcome.margin for outcome in failed if outcome.margin is not None]
        return failed[0]._replace(
            margin=sum(margins) if margins else None, tight=all(one.tight for one in failed)
        )
    if unknown is not None:
        raise unknown
    return passed[0] if len(passed) == 1 else _all_of(passed)


def some(
    items: Iterable[T], test: Callable[[T], Outcome], cheap: Callable[[T], bool] | None = None
) -> Outcome:
    """Tell whether any item passes. One that does decides, even if another is unknown."""
    return negated(each(items, lambda item: negated(test(item)), cheap))


def every(*outcomes: Outcome) -> Outcome:
    """Return the first outcome that fails, or one that holds."""
    return each(outcomes, lambda outcome: outcome)
