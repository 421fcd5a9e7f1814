"""A user's own conjecture, in text."""

from collections.abc import Iterable
from typing import Any

from ..errors import InputError, expect, several
from .check import check_claims
from .claim import SAMPLED_FIELDS, Claim, ClaimResult
from .language.statement import Statement
from .language.vocabulary import OTHER_SINKS, PLAIN_ONLY, SEARCHED
from .measuring.logic import each

__all__ = ["conjecture", "refute"]

# Where ranges of fields cannot be settled at once, these are tried beyond the last that was reached.
_LARGER_FIELDS = (64, 81, 101, 125, 127, 128, 243, 256, 1009, 1024, 4096, 65_521)
_HUGE_FIELDS = (2**31 - 1, 2**32, 3**40, 2**127 - 1, 2**128)
# The `channels` and `rounds` of a `Claim`, where a case takes only counting.
_CHANNELS = 80
_ROUNDS = 15
# Where a case takes a search for a code, the networks are smaller and fewer.
_SEARCHED_CHANNELS = 32
_SEARCHED_ROUNDS = 3


def refute(statement: str, given: str | Iterable[str] = (), **options: Any) -> ClaimResult:
    """Look for a case in which all that is `given` is true and `statement` is false.

    The options are those of `check_claims`.

    >>> result = refute("R(beta) <= R(delta)", "beta <= delta", exhaustive=4)
    >>> result.verdict, dict(result.counterexample.sides)
    ('refuted', {'R(beta)': 6, 'R(delta)': 4})
    """
    claim = conjecture(statement, given)
    return check_claims([claim], **options).claims[claim.id]


def conjecture(statement: str, given: str | Iterable[str] = ()) -> Claim:
    """Return the claim that a statement makes."""
    claimed = Statement(expect(statement, str, "the statement"))
    hypotheses = [Statement(expect(text, str, "a hypothesis")) for text in several(given, "given")]
    parts = [claimed, *hypotheses]
    words = {word for part in parts for word in part.words}
    at_all_sinks = {word for part in parts for word in part.at_all_sinks}
    over = {name for part in parts for name in part.over}
    if "goal" in over and (plain := words & PLAIN_ONLY):
        hint = ": write solvable(q) for exists(q)" if "exists" in plain else ""
        raise InputError(
            f"the statement is about goals, and {min(plain)} is only about the paper's model{hint}"
        )
    cheapest_first = sorted(hypotheses, key=lambda part: not part.cheap)
    # Distances at several sinks at once cannot be supposed one by one, so they get a sample of codes.
    every_field = "dmin" not in at_all_sinks
    searched = bool(words & SEARCHED)
    fields: tuple[int, ...]
    if not every_field:
        fields = SAMPLED_FIELDS
    elif words & {"exists", "solvable"}:  # No search runs in a huge field.
        fields = _LARGER_FIELDS
    else:
        fields = _LARGER_FIELDS + _HUGE_FIELDS
    return Claim(
        "conjecture",
        claimed.text,
        (*over - {"rate"},) if "goal" in over else (*over, "rate"),
        claimed.evaluate,
        lambda case: each(cheapest_first, lambda part: part.evaluate(case), lambda part: part.cheap),
        hypotheses=" and ".join(
            f"({part.text})" if len(hypotheses) > 1 and " or " in part.text else part.text
            for part in hypotheses
        ),
        channels=_SEARCHED_CHANNELS if searched else _CHANNELS,
        rounds=_SEARCHED_ROUNDS if searched else _ROUNDS,
        fields=fields,
        local=not words & OTHER_SINKS and not at_all_sinks,
        by_distance="dmin" in words and every_field,
        reads_rate=bool(over & {"rate", "code"}),
        reads_field="field" in over,
        every_field=every_field,
        regular="dmin" in words,
        about_fields=bool(words & {"minfield", "exists", "solvable"}),
        confined=bool(hypotheses),
    )
