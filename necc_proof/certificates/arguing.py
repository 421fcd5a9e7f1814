"""From a search's evidence against a field to an argument that the checker can read."""

from collections.abc import Callable, Iterator
from typing import Any

from ..goals.goal import Goal
from ..runtime.clock import Deadline, Steps
from ..search.evidence import (
    Cases,
    ClassicalBound,
    ClassicalChain,
    Count,
    Impossibility,
    NoColours,
    NoRows,
    Outside,
    Refutation,
    SmallCut,
    Subfield,
    Tree,
)
from .certificate import Argument
from .chains import chain_entry
from .rows import rows_entry
from .scopes import Entry, demand_entry
from .trees import packing_entry, small_cut_entry, tree_entry

__all__ = ["argue"]


def _subfield(goal: Goal, evidence: Subfield, deadline: Deadline) -> Steps[Entry]:
    yield from ()
    return {"argument": "subfield", "extension": evidence.extension}


def _theorem(goal: Goal, evidence: ClassicalBound, deadline: Deadline) -> Steps[Entry]:
    demand = yield from demand_entry(goal, evidence.demand)
    return {"argument": "theorem", "demand": demand, "theorem": evidence.theorem}


def _clauses(goal: Goal, evidence: Refutation, deadline: Deadline) -> Steps[Entry]:
    from .proving import prove  # Loads a solver, which most certificates do not need.

    return (yield from prove(goal, evidence, deadline))


def _colours(goal: Goal, evidence: NoColours, deadline: Deadline) -> Steps[Entry]:
    from .proving import prove_colours

    return (yield from prove_colours(goal, evidence, deadline))


def _cases(goal: Goal, evidence: Cases, deadline: Deadline) -> Steps[Entry]:
    from .cases import exclusion_entry  # Loads FLINT.

    return (yield from exclusion_entry(goal, evidence.order, evidence.exclusion))


def _outside(goal: Goal, evidence: Outside, deadline: Deadline) -> Steps[Entry]:
    yield from ()
    return dict(Argument.outside(evidence.order).entry)


WRITERS: dict[type, Callable[[Goal, Any, Deadline], Steps[Entry]]] = {
    Subfield: _subfield,
    Cases: _cases,
    Outside: _outside,
    ClassicalBound: _theorem,
    ClassicalChain: chain_entry,
    Refutation: _clauses,
    Tree: tree_entry,
    NoRows: rows_entry,
    NoColours: _colours,
    SmallCut: small_cut_entry,
    Count: packing_entry,
}
"""For each type of evidence, a generator that yields after every short step and returns the field's entry."""


def argue(goal: Goal, evidence: Impossibility, deadline: Deadline) -> Iterator[Argument | None]:
    """Yield None after each short step, and at last the argument.

    Raises `Stopped` once the deadline is over, and `TooLargeError` for a proof that has no room.
    """
    steps = WRITERS[type(evidence)](goal, evidence, deadline)
    while True:
        deadline.checkpoint()
        try:
            next(steps)
        except StopIteration as finished:
            yield Argument(evidence.order, finished.value)
            return
        yield None
