"""The entry for a chain of lemmas on classical codes."""

from ..classical.exclusion import Lemma
from ..errors import TooLargeError
from ..goals.goal import Goal
from ..runtime.clock import Deadline, Steps
from ..search.evidence import ClassicalChain
from .certificate import modulus
from .scopes import Entry, demand_entry
from .texts import long_text

__all__ = ["chain_entry"]

_MOST_BITS = 14_000
"""Python reads no longer number from JSON, so a longer one is written as text, in hexadecimal."""


def _lemma(lemma: Lemma, order: int) -> Steps[Entry]:
    entry: Entry = {"code": list(lemma.parameters), "rule": lemma.rule}
    if lemma.multipliers:
        entry["multipliers"] = [y if y.bit_length() <= _MOST_BITS else hex(y) for y in lemma.multipliers]
    if lemma.rule == "search":
        if lemma.transcript is None:
            raise TooLargeError("its search over classical codes was not recorded")
        codes = yield from long_text(lemma.transcript.parts(), int(lemma.transcript.steps))
        entry |= {"modulus": modulus(order), "codes": codes}
    return entry


def chain_entry(goal: Goal, evidence: ClassicalChain, deadline: Deadline) -> Steps[Entry]:
    """Return the argument "lemmas"."""
    demand, lemmas = (yield from demand_entry(goal, evidence.demand)), []
    for lemma in evidence.lemma.chain():
        lemmas.append((yield from _lemma(lemma, evidence.order)))
    return {"argument": "lemmas", "demand": demand, "lemmas": lemmas}
