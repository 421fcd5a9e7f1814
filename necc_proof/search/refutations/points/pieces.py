"""Pieces of the tree below the top: plain values that any machine can work on, and a file can keep."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....runtime.compiled import FUEL, Ints, Ints2, Ints3, compiled_no_alloc, ints, spend
from .backtracking import FOUND, PAUSED, REFUTED, Trace, search
from .layout import Layout
from .record import MOST_STEPS, Stretch
from .spaces import Spaces
from .state import FILTERS, NODES, State, load, new_state

__all__ = ["Batch", "Piece", "Progress", "explore"]

_PIECE_WORK = 500
"""The fuel for loading a piece."""
_LEAST_STEP_WORK = 8
"""No two steps cost less fuel than twice this."""


class Piece(NamedTuple):
    """What is left to search below leaf number `leaf` of the top, from the `cursor` on.

    The cursor has the (variable, point) choices below the leaf; the last has the first point still to try.
    The first `floor` choices are fixed, since their other points belong to other pieces.
    """

    leaf: int
    floor: int = 0
    cursor: tuple[tuple[int, int], ...] = ()

    def split(self) -> list["Piece"]:
        """Part the branch in hand at the highest free level from the later ones, if there is such a level."""
        if len(self.cursor) < self.floor + 2:
            return [self]
        variable, point = self.cursor[self.floor]
        later = (*self.cursor[: self.floor], (variable, point + 1))
        return [self._replace(floor=self.floor + 1), self._replace(cursor=later)]

    @property
    def position(self) -> tuple[int, ...]:
        """A sort key for the order in which a single walk would reach the pieces."""
        return self.leaf, *(point for _, point in self.cursor)


class Batch(NamedTuple):
    """Pieces to work on in turn. The top's `variables` have one row of `points` and `domains` for each piece.

    With `keep`, the steps are recorded.
    """

    pieces: Sequence[Piece]
    variables: Ints
    points: Ints
    domains: Ints
    weights: Ints
    keep: bool


class Progress(NamedTuple):
    """What came of a batch. `share` counts refuted leaves, in fractions; `steps` is None if not recorded."""

    untouched: Sequence[Piece]
    paused: Piece | None
    solution: list[int] | None
    steps: list[Stretch] | None
    weight_gains: Ints
    share: float
    nodes: int
    filters: int
    work: int


class _Places(NamedTuple):
    """The pieces in arrays. `cursor` and `levels` are for the one in hand, as `search` takes them."""

    variables: Ints
    points: Ints2
    domains: Ints3
    floors: Ints
    cursor_starts: Ints
    cursors: Ints2
    cursor: Ints2
    levels: Ints
    step_ends: Ints


@compiled_no_alloc
def _search_each(
    layout: Layout, spaces: Spaces, state: State, places: _Places, trace: Trace, meter: Ints
) -> tuple[int, int]:
    """Return how many pieces were begun, and how the last of them ended."""
    base, levels = places.points.shape[1], places.levels
    for piece in range(len(places.points)):
        load(layout, spaces, state, places.variables, places.points[piece], places.domains[piece])
        levels[0], levels[1], levels[2] = base, base + places.floors[piece], base
        for row in range(places.cursor_starts[piece], places.cursor_starts[piece + 1]):
            places.cursor[levels[2], 0], places.cursor[levels[2], 1] = (
                places.cursors[row, 0],
                places.cursors[row, 1],
            )
            levels[2] += 1
        outcome = search(layout, spaces, state, places.cursor, levels, trace, meter)
        places.step_ends[piece + 1] = trace.length[0]
        if outcome != REFUTED or not spend(meter, _PIECE_WORK):
            return piece + 1, outcome
    return len(places.points), REFUTED


def explore(layout: Layout, spaces: Spaces, batch: Batch, meter: Ints) -> Progress:
    """Work through the batch until the meter runs out."""
    if batch.keep:
        meter[FUEL] = min(meter[FUEL], _LEAST_STEP_WORK * (MOST_STEPS - 4))
    state, pieces, fuel = new_state(layout, spaces), batch.pieces, int(meter[FUEL])
    state.weight[:] = batch.weights
    room = fuel // _LEAST_STEP_WORK + 4 if batch.keep else 0
    trace = Trace(np.empty((room, 3), np.int32), ints([0]), np.zeros(layout.variables + 2))
    places = _Places(
        batch.variables,
        batch.points,
        batch.domains,
        floors=ints([piece.floor for piece in pieces]),
        cursor_starts=ints([0, *itertools.accumulate(len(piece.cursor) for piece in pieces)]),
        cursors=ints([choice for piece in pieces for choice in piece.cursor]).reshape(-1, 2),
        cursor=np.zeros((layout.variables + 1, 2), np.int64),
        levels=np.zeros(3, np.int64),
        step_ends=np.zeros(len(pieces) + 1, np.int64),
    )
    begun, outcome = _search_each(layout, spaces, state, places, trace, meter)
    cursor = tuple(
        (variable, point) for variable, point in places.cursor[places.levels[0] : places.levels[2]].tolist()
    )
    steps = None
    if batch.keep:
        assert trace.length[0] <= room, "a step cost less than its least fuel; please report this network"
        stretches = zip(
            pieces, np.split(trace.steps[: trace.length[0]], places.step_ends[1:begun]), strict=False
        )
        steps = [Stretch.of(piece.position, rows) for piece, rows in stretches if len(rows)]
    return Progress(
        untouched=pieces[begun:],
        paused=pieces[begun - 1]._replace(cursor=cursor) if outcome == PAUSED else None,
        solution=state.point.tolist() if outcome == FOUND else None,
        steps=steps,
        weight_gains=state.weight - batch.weights,
        share=float(trace.share[-1]),
        nodes=int(state.counters[NODES]),
        filters=int(state.counters[FILTERS]),
        work=fuel - int(meter[FUEL]),
    )
