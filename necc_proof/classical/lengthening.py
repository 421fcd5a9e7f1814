"""The compiled steps of the complete search in classification.py, which has the argument.

A code is held as the matrix A of its generator (I | A). A set of positions is a mask of bits.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra.elimination import row_reduce
from ..algebra.fields import Tables, add, inv, mul
from ..runtime.compiled import Ints, Ints2, compiled, compiled_no_alloc, compiled_subroutine
from .words import bit_count

__all__ = ["Parent", "RowSearch", "children", "light_words", "next_rows"]

_WORDS_PER_POSITION = 3


class RowSearch(NamedTuple):
    """A depth-first search, which can be resumed, for the rows that keep the distance when added to A.

    `symbols[j, c]` is word c's symbol in column j of A, as a mask with one bit. `slack[j, c]` is how many
    more times the new row may agree with that word, before column j. `untried[j]` is a mask of symbols.
    """

    symbols: Annotated[NDArray[np.uint16], 2]
    slack: Annotated[NDArray[np.uint16], 2]
    choices: Ints
    """The symbols that column j may take at all."""
    twin: Ints
    """The last earlier column that equals column j, or −1."""
    untried: Ints
    row: Ints
    depth: Ints


class Parent(NamedTuple):
    """A code, with all its words of weight up to `seen`, and maybe more. `planes` has them packed."""

    checks: Ints2
    planes: Ints2
    own_supports: Ints
    """The supports of the non-zero words, one for each set of multiples."""
    seen: int
    distance: int
    allowed: Ints
    """Whether the code that is sought may have a word of each weight."""


@compiled
def light_words(field: Tables, checks: Ints2, heaviest: int, count: int) -> tuple[Ints, Ints]:
    """Return the `count` words of (I | A) whose message has at most this weight, and those weights."""
    dimension, redundancy = checks.shape
    words, weights = np.zeros((count, dimension + redundancy), np.int64), np.zeros(count, np.int64)
    filled = 1
    for i in range(dimension):
        for old in range(filled):
            for factor in range(1, field.order if weights[old] < heaviest else 1):
                for j in range(i):
                    words[filled, j] = words[old, j]
                words[filled, i], weights[filled] = factor, weights[old] + 1
                for j in range(redundancy):
                    step = mul(field, factor, checks[i, j])
                    words[filled, dimension + j] = add(field, words[old, dimension + j], step)
                filled += 1
    return words, weights


@compiled_no_alloc
def next_rows(search: RowSearch, found: Ints2, nodes: int) -> tuple[int, int]:
    """Go on until `found` is full or the nodes are used up. Return the rows written and the nodes used.

    The search is over when its depth is −1.
    """
    depth, count, used, row, last = search.depth[0], 0, 0, search.row, len(search.row) - 1
    while depth >= 0 and count < len(found) and used < nodes:
        options = search.untried[depth]
        if options == 0:
            depth -= 1
            continue
        bit = options & -options
        search.untried[depth], row[depth] = options ^ bit, bit_count(bit - 1)
        if depth == last:
            for j in range(len(row)):
                found[count, j] = row[j]
            count += 1
            continue
        used += 1
        before, after = search.slack[depth], search.slack[depth + 1]
        here, ahead, mask, barred = (
            search.symbols[depth],
            search.symbols[depth + 1],
            np.uint16(bit),
            np.uint16(0),
        )
        for c in range(len(before)):
            left = np.uint16(before[c] - np.uint16(here[c] == mask))
            after[c] = left
            barred = np.uint16(barred | np.uint16(ahead[c] * np.uint16(left == 0)))
        depth += 1
        options = search.choices[depth] & ~np.int64(barred)
        if search.twin[depth] >= 0:
            options &= -1 << row[search.twin[depth]]
        started = False
        for j in range(depth):
            started |= row[j] != 0
        search.untried[depth] = options if started else options & 3
    search.depth[0] = depth
    return count, used


@compiled_subroutine
def _mix(value: int) -> int:
    value = (value ^ (value >> 31)) * 0x2545F4914F6CDD1D + 0x632BE59BD9B4E019
    return value ^ (value >> 29)


@compiled_subroutine
def _refine(supports: Ints, colours: Ints, sums: Ints) -> None:
    """Recolour each position by the colours in the supports that hold it."""
    for j in range(len(colours)):
        sums[j] = 0
    for support in supports:
        total, rest = 0, support
        while rest:
            total += colours[bit_count((rest & -rest) - 1)]
            rest &= rest - 1
        total, rest = _mix(total), support
        while rest:
            sums[bit_count((rest & -rest) - 1)] += total
            rest &= rest - 1
    for j in range(len(colours)):
        colours[j] = _mix(3 * colours[j] + sums[j])


@compiled_subroutine
def _rank_positions(colours: Ints, order: Ints) -> int:
    """Sort the positions by colour into `order`, and return the number of colours."""
    for j in range(len(colours)):
        place = j
        while place and colours[order[place - 1]] > colours[j]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = j
    distinct = 1
    for j in range(1, len(colours)):
        distinct += colours[order[j]] != colours[order[j - 1]]
    return distinct


@compiled_subroutine
def _order_positions(supports: Ints, colours: Ints, sums: Ints, order: Ints) -> None:
    """Order the positions by how the supports meet them. Where that leaves a tie, single one out."""
    for j in range(len(colours)):
        colours[j] = 1
    known = 0
    for turn in range(3 * len(colours)):
        _refine(supports, colours, sums)
        distinct = _rank_positions(colours, order)
        if distinct == len(colours):
            return
        if distinct == known:
            j = 0
            while colours[order[j]] != colours[order[j + 1]]:
                j += 1
            colours[order[j]] = _mix(colours[order[j]] + turn)
            distinct += 1
        known = distinct


@compiled_subroutine
def _rescale(field: Tables, checks: Ints, classes: Ints) -> None:
    """Scale rows and columns so that each column starts with 1, and has 1 where it first links two rows."""
    rows, columns = checks.shape
    for i in range(rows):
        classes[i] = i
    for j in range(columns):
        first = -1
        for i in range(rows):
            if checks[i, j] == 0:
                continue
            if first < 0:
                first, factor = i, inv(field, checks[i, j])
                for other in range(rows):
                    checks[other, j] = mul(field, factor, checks[other, j])
            elif classes[i] != classes[first]:
                # The earlier columns that meet this class meet no other row, so they are scaled back.
                moved, factor = classes[i], inv(field, checks[i, j])
                for other in range(rows):
                    if classes[other] == moved:
                        classes[other] = classes[first]
                        for later in range(j, columns):
                            checks[other, later] = mul(field, factor, checks[other, later])


@compiled_subroutine
def _relabelled(field: Tables, checks: Ints, row: Ints, order: Ints, generator: Ints, result: Ints) -> None:
    """Write the matrix A of the lengthened code, with its positions in this order, into `result`.

    The old message positions come first in the numbering, then the columns of A, then the new position.
    """
    old, redundancy = checks.shape
    for place in range(len(order)):
        j = order[place] - old
        for i in range(old):
            generator[i, place] = checks[i, j] if 0 <= j < redundancy else i == order[place]
        generator[old, place] = row[j] if 0 <= j < redundancy else j == redundancy
    row_reduce(field, generator, len(order))
    pivots = 0
    for place in range(len(order)):
        if pivots <= old and generator[pivots, place] != 0:
            pivots += 1
        else:
            for i in range(old + 1):
                result[i, place - pivots] = generator[i, place]


@compiled_subroutine
def _supports(parent: Parent, row: Ints, supports: Ints) -> None:
    """Write the supports of the new row minus each listed word, after the parent's own."""
    old, start = len(parent.checks), len(parent.own_supports)
    new = supports[start:]
    for c in range(len(new)):
        new[c] = 1 << (old + len(row))
    for plane in range(len(parent.planes)):
        bits, words = 0, parent.planes[plane]
        for j in range(len(row)):
            bits |= (row[j] >> plane & 1) << (old + j)
        for c in range(len(new)):
            new[c] |= bits ^ words[c]


@compiled_subroutine
def _is_preferred(parent: Parent, supports: Ints, counts: Ints, uses: Ints) -> bool:
    """Count the supports by weight. Tell whether all weights are allowed, and no non-zero position lies in
    fewer words of the least weight than the new one.
    """
    for weight in range(len(counts)):
        counts[weight] = 0
    for j in range(len(uses)):
        uses[j] = 0
    used = 0
    for support in supports:
        weight = bit_count(support)
        if not parent.allowed[weight]:
            return False
        counts[weight] += 1
        used |= support
        while weight == parent.distance and support:
            uses[bit_count((support & -support) - 1)] += 1
            support &= support - 1
    preferred = True
    for j in range(len(uses)):
        preferred &= uses[j] >= uses[-1] or not used >> j & 1
    return preferred


@compiled
def children(field: Tables, parent: Parent, rows: Ints2, choices: Ints2) -> Ints:
    """Return, for each row whose new position is preferred, a relabelled copy of the lengthened code.

    For each of those, a row of `choices` gets the order of its positions, and last the number of its row.
    """
    dimension, redundancy = len(parent.checks) + 1, rows.shape[1]
    length, own = dimension + redundancy, len(parent.own_supports)
    supports = np.zeros(own + parent.planes.shape[1], np.int64)
    for c in range(own):
        supports[c] = parent.own_supports[c]
    light, counts = np.zeros(len(supports), np.int64), np.zeros(length + 1, np.int64)
    colours, sums, order = np.zeros(length, np.int64), np.zeros(length, np.int64), np.zeros(length, np.int64)
    generator = np.zeros((dimension, length), np.int64)
    found, kept = np.zeros((len(rows), dimension, redundancy), np.int64), 0
    for number in range(len(rows)):
        row = rows[number]
        _supports(parent, row, supports)
        if not _is_preferred(parent, supports, counts, sums):
            continue
        heaviest, total, size = parent.distance, counts[parent.distance], 0
        while heaviest < min(parent.seen, length) and total < _WORDS_PER_POSITION * length:
            heaviest += 1
            total += counts[heaviest]
        for support in supports:
            if bit_count(support) <= heaviest:
                light[size] = support
                size += 1
        _order_positions(light[:size], colours, sums, order)
        _relabelled(field, parent.checks, row, order, generator, found[kept])
        _rescale(field, found[kept], sums)
        for j in range(length):
            choices[kept, j] = order[j]
        choices[kept, length] = number
        kept += 1
    return found[:kept]
