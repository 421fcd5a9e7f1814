"""For one output code, the rows that can be an error row at all: with other errors only on the outputs.

They are few, since such a row must be far from every word in the eyes of every sink. All variables choose
from this one list. Each is scaled so that its first non-zero entry is 1.
"""

from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ....errors import TooLargeError
from ....runtime.compiled import ZERO, Ints, compiled_no_alloc, compiled_subroutine, spend
from ..points.spaces import Bytes, Bytes2, Bytes3, Spaces, count_bits
from .forms import all_forms, between, form_value, widen_by_all
from .layout import Layout, outputs_of

__all__ = ["MAX_ORDER", "Candidates", "Listing"]

Numbers: TypeAlias = Annotated[NDArray[np.int32], 2]

MAX_ORDER = 61
"""A set of elements is the bits of one integer."""
_MOST_CANDIDATES = 200_000
"""Even the pairs of so many take minutes."""
_MOST_NUMBERS = 20_000_000
"""Each candidate has two for each view with two errors, and this many pairs of them are 160 MB."""
_VIEW_WORK = 2
"""The fuel for testing one vector against one view, of which a core spends about 10^8 a second."""
_ENTRY_WORK = 5
"""Likewise for choosing one entry, beside its views."""
_PAUSED, _DONE, _FULL = 0, 1, 2
_PLACE, _COUNT = 0, 1


class Candidates(NamedTuple):
    """The rows, the densest first, and what tells at a glance whether two of them can fail together.

    On a view, scale a row so that its syndrome is a point, and number that point and the rest of the row. Two
    rows combine to a non-zero word just if their syndromes are the same and the rest is not.
    """

    words: Bytes2
    """A basis of the output code."""
    rows: Bytes2
    syndrome: Numbers
    """By row and view with two errors."""
    rest: Numbers
    orbit: Ints
    """By row: the same number for rows that a symmetry of the output code maps to each other."""


class _Progress(NamedTuple):
    """Rows are built entry by entry. `left[i]` is the set of the elements that entry i has yet to take."""

    forms: Bytes3
    """By view: a basis of the forms on its outputs, first those that vanish on the output code."""
    vector: Bytes
    left: Ints
    counters: Ints
    rows: Bytes2


class Listing:
    """Lists the candidates of one output code after another, in the same memory."""

    def __init__(self, layout: Layout, spaces: Spaces, rate: int) -> None:
        self._layout, self._spaces, self._rate = layout, spaces, rate
        outputs, widest = len(layout.outputs), int(layout.views[:, 1].max())
        self._pair_views = int(layout.first_view[3] - layout.first_view[2])
        if spaces.order > MAX_ORDER or spaces.order ** max(rate, widest - rate) >= 2**31:
            raise TooLargeError(f"GF({spaces.order}) is too large for the search over error rows")
        room = min(_MOST_CANDIDATES, _MOST_NUMBERS // max(1, self._pair_views))
        self._progress = _Progress(
            np.zeros((layout.first_view[3], widest, widest), np.uint8),
            np.zeros(outputs, np.uint8),
            np.zeros(outputs, np.int64),
            np.zeros(2, np.int64),
            np.empty((room, outputs), np.uint8),
        )
        self._words = np.zeros((rate, outputs), np.uint8)

    def start(self, words: Bytes) -> None:
        """Begin on the output code with this basis."""
        self._words = words
        _start(self._layout, self._spaces, words, self._progress)

    def run(self, meter: Ints) -> Candidates | None:
        """Go on until the meter runs out. Return the candidates once all are listed, each its own orbit."""
        outcome = _list(self._layout, self._spaces, self._rate, self._progress, meter)
        if outcome == _FULL:
            raise TooLargeError("the search over error rows would have too many rows to choose from")
        if outcome == _PAUSED:
            return None
        rows = self._progress.rows[: self._progress.counters[_COUNT]]
        # A sparse row fits with most others. Tried last, it finds that its twins have few rows left.
        rows = rows[np.argsort((rows == 0).sum(axis=1), kind="stable")]
        syndrome, rest = np.empty((2, len(rows), self._pair_views), np.int32)
        found = Candidates(self._words, rows, syndrome, rest, np.arange(len(rows), dtype=np.int64))
        _number(self._layout, self._spaces, self._progress.forms, found, meter)
        return found


@compiled_no_alloc
def _start(layout: Layout, spaces: Spaces, words: Bytes2, progress: _Progress) -> None:
    for view in range(layout.first_view[1], layout.first_view[3]):
        forms, outputs = progress.forms[view], outputs_of(layout, view)
        widen_by_all(spaces, forms, all_forms(forms, outputs), outputs, words)
    for place in range(len(progress.vector)):
        progress.vector[place] = 0
    progress.left[0] = 0b11 if layout.feeds[0] else 0b1
    progress.counters[_PLACE] = progress.counters[_COUNT] = 0


@compiled_subroutine
def _harmless(layout: Layout, spaces: Spaces, rate: int, progress: _Progress, place: int, meter: Ints) -> int:
    """Return the elements for this entry that make no non-zero word on a view that ends with it."""
    vector, readers, started = progress.vector, layout.feeds[place], False
    for earlier in range(place):
        if vector[earlier]:
            readers, started = readers & layout.feeds[earlier], True
    # Every row lies within the outputs that are downstream of one variable.
    elements = 1 if not readers else (1 << spaces.order) - 1 if started else 0b11
    for view in range(layout.first_view[1], layout.first_view[2]):
        forms, outputs = progress.forms[view], outputs_of(layout, view)
        if outputs[-1] != place or not elements:
            continue
        spend(meter, _VIEW_WORK)
        # Mostly the first form reads this entry, and then it vanishes for just one element.
        low, high, factor = ZERO, spaces.order, forms[0, len(outputs) - 1]
        if factor:
            vector[place] = 0
            low = ZERO + spaces.cancel[form_value(spaces, forms, ZERO, outputs, vector), factor]
            high = low + 1
        for element in range(low, high):
            vector[place] = element
            if elements >> element & 1 and between(
                spaces, forms, len(outputs) - rate, len(outputs), outputs, vector
            ):
                elements ^= 1 << element
    return elements


@compiled_no_alloc
def _list(layout: Layout, spaces: Spaces, rate: int, progress: _Progress, meter: Ints) -> int:
    vector, left, counters = progress.vector, progress.left, progress.counters
    while counters[_PLACE] >= 0:
        place = counters[_PLACE]
        if not left[place]:
            counters[_PLACE] -= 1
            continue
        if not spend(meter, _ENTRY_WORK):
            return _PAUSED
        vector[place] = count_bits(~left[place] & (left[place] - 1))
        left[place] &= left[place] - 1
        if place + 1 < len(vector):
            left[place + 1] = _harmless(layout, spaces, rate, progress, place + 1, meter)
            counters[_PLACE] += 1
            continue
        if counters[_COUNT] == len(progress.rows):
            return _FULL
        nonzero = False
        for output in range(len(vector)):
            progress.rows[counters[_COUNT], output] = vector[output]
            nonzero |= vector[output] != 0
        counters[_COUNT] += nonzero
    return _DONE


@compiled_no_alloc
def _number(layout: Layout, spaces: Spaces, forms: Bytes3, found: Candidates, meter: Ints) -> None:
    """Fill in `syndrome` and `rest`. A candidate with the syndrome zero is zero on the whole view."""
    spend(meter, 3 * _VIEW_WORK * found.syndrome.size)
    for row in range(len(found.rows)):
        for number in range(found.syndrome.shape[1]):
            view = layout.first_view[2] + number
            outputs, lead, digits = outputs_of(layout, view), ZERO, 0
            for form in range(len(outputs)):
                if form == len(outputs) - len(found.words):
                    found.syndrome[row, number], digits = digits, 0
                entry = form_value(spaces, forms[view], form, outputs, found.rows[row])
                lead = lead or entry
                digits = digits * spaces.order + (spaces.cancel[entry, lead] if entry else 0)
            found.rest[row, number] = digits
