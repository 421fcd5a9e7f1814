"""The arrays that the compiled search over error rows reads."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ....runtime.compiled import Ints, Ints2, compiled_inline, ints
from .model import Model

__all__ = ["Layout", "new_layout", "outputs_of"]


class Layout(NamedTuple):
    """A model in arrays. Views are in the order of `Model.views`, and rows have their numbers there."""

    outputs: Ints
    """0, 1, and so on: the columns of a whole row."""
    views: Ints2
    """By view: its errors, its number of outputs, and then those."""
    first_view: Ints
    """Entry n is the first view with at least n errors, for n up to 3."""
    reads: Ints2
    """By row and row: 1 if the first reads the second."""
    stage: Ints
    """By row: its stage, or -1 for an output."""
    first_row: Ints
    """By stage, and one more: its first variable."""
    cut: Ints2
    """By stage and row: 1 if the row is in the cut."""
    bit: Ints
    """By row: the bit that stands for this variable in a set of variables."""
    twins: Ints
    """By row: the set of this variable and its twins."""
    feeds: Ints
    """By output: the set of the variables that have it downstream."""
    stand_ins: int


def _table(sets: Sequence[Collection[int]], width: int) -> Ints:
    return ints([[row in found for row in range(width)] for found in sets])


def new_layout(model: Model) -> Layout:
    """Lay out a model that has variables."""
    outputs, rows = len(model.outputs), range(len(model.reads))
    views = np.zeros((len(model.views), 2 + outputs), np.int64)
    for number, view in enumerate(model.views):
        views[number, : 2 + len(view.outputs)] = view.errors, len(view.outputs), *view.outputs
    bit = [0] * outputs + [1 << row for row in range(len(rows) - outputs)]
    feeds = [0] * len(rows)
    for row in reversed(rows):
        for read in model.reads[row]:
            feeds[read] |= bit[row] | feeds[row]
    return Layout(
        ints(range(outputs)),
        views,
        ints(np.searchsorted(views[:, 0], range(4))),
        _table(model.reads, len(rows)),
        ints([-1] * outputs + [n for n, stage in enumerate(model.stages) for _ in stage.variables]),
        ints([*(stage.variables.start for stage in model.stages), len(rows)]),
        _table([stage.cut for stage in model.stages], len(rows)),
        ints(bit),
        ints([sum(bit[other] for other in rows if model.twins[other] == twin) for twin in model.twins]),
        ints(feeds[:outputs]),
        model.stand_ins,
    )


@compiled_inline
def outputs_of(layout: Layout, view: int) -> Ints:
    """Return the outputs of a view."""
    return layout.views[view, 2 : 2 + layout.views[view, 1]]
