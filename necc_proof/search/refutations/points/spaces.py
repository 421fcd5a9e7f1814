"""The projective spaces that local vectors range over, with sets of points as bit sets."""

import functools
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ....algebra import arrays
from ....algebra.fields import tables
from ....errors import TooLargeError
from ....runtime.clock import Steps
from ....runtime.compiled import Ints, Ints2, compiled_no_alloc, compiled_subroutine

__all__ = ["Bytes", "Spaces", "build_spaces", "check_size", "count_bits", "first_bit", "point_count"]

Bytes: TypeAlias = NDArray[np.uint8]
Bytes2: TypeAlias = Annotated[Bytes, 2]
Bytes3: TypeAlias = Annotated[Bytes, 3]

MAX_ORDER = 256
"""An element is a byte."""
MAX_POINTS = 2**15
"""The table of hyperplanes has a bit for each pair of points, which is then 128 MB."""
_WORK_PER_STEP = 20_000_000
"""So many pairs of points take a few hundredths of a second."""


class Spaces(NamedTuple):
    """PG(m − 1, q) for each of some m, and the field as full tables of bytes.

    The points of dimension m are the rows of `points` from first[m] on, each scaled so that its last non-zero
    entry is 1. They are followed by the zero vector, in the row before first[m + 1]. `row_of` gives the row
    of any vector, from the number in base q that has its entries as digits, the first lowest, and then a 1.
    `hyperplane[row]` is the set of the points that are orthogonal to that row; for the zero vector, all of
    them.
    """

    order: int
    plus: Bytes2
    times: Bytes2
    cancel: Bytes2
    """−a/b, the multiple of b that cancels a."""
    first: Ints
    row_of: Ints
    points: Bytes2
    hyperplane: Ints2


def point_count(dimension: int, order: int) -> int:
    """Return the number of points of PG(dimension − 1, order)."""
    return int((order**dimension - 1) // (order - 1))


def check_size(dimension: int, order: int) -> None:
    """Refuse a space whose table of hyperplanes would be too large."""
    if order > MAX_ORDER or point_count(dimension, order) > MAX_POINTS:
        raise TooLargeError(
            f"a node with {dimension} inputs has too many local vectors over GF({order}) for the search over "
            f"points, which takes up to {MAX_POINTS:,}, and fields up to GF({MAX_ORDER})"
        )


@functools.lru_cache(maxsize=8)
def _shelf(dimensions: tuple[int, ...], order: int) -> list[Spaces]:
    """Return the place where finished spaces are kept."""
    return []


def build_spaces(dimensions: tuple[int, ...], order: int) -> Steps[Spaces]:
    """Return the spaces of these dimensions over GF(order)."""
    shelf = _shelf(dimensions, order)
    if not shelf:
        check_size(max(dimensions), order)
        spaces = _without_hyperplanes(dimensions, order)
        for dimension in dimensions:
            rows = point_count(dimension, order) + 1
            step, dots = _WORK_PER_STEP // rows, np.zeros(order ** (dimension - 1), np.uint8)
            for start in range(0, rows, step):
                if start:
                    yield None
                _fill_hyperplanes(spaces, dimension, start, min(start + step, rows), dots)
        shelf.append(spaces)
    return shelf[0]


def _without_hyperplanes(dimensions: tuple[int, ...], order: int) -> Spaces:
    field, elements, most = tables(order), np.arange(order), max(dimensions)
    times = arrays.times(field, elements[:, None], elements)
    cancel = times[arrays.negated(field, elements)][:, [0, *arrays.reciprocal(field, elements[1:])]]
    points, places = np.zeros((0, most), np.int64), order ** np.arange(most)
    first, row_of = np.zeros(most + 2, np.int64), np.zeros(2 * order**most, np.int64)
    for dimension in dimensions:
        numbers = np.concatenate([*(np.arange(place, 2 * place) for place in places[:dimension]), [0]])
        vectors = numbers[:, None] // places % order
        row_of[order**dimension + times[1:, vectors] @ places] = len(points) + np.arange(len(vectors))
        points = np.vstack([points, vectors])
        first[dimension + 1 :] = len(points)
    plus = arrays.plus(field, elements[:, None], elements)
    hyperplane = np.zeros((len(points), point_count(most, order) // 64 + 1), np.int64)
    return Spaces(
        order, _bytes(plus), _bytes(times), _bytes(cancel), first, row_of, _bytes(points), hyperplane
    )


def _bytes(table: Ints) -> Bytes:
    return np.array(table, np.uint8, order="C")


@compiled_no_alloc
def _fill_hyperplanes(spaces: Spaces, dimension: int, start: int, stop: int, dots: Bytes) -> None:
    """`dots[n]` becomes the product of the row with the vector numbered n, one entry more at a time."""
    for row in range(spaces.first[dimension] + start, spaces.first[dimension] + stop):
        point, size = 0, 1
        for place in range(dimension):
            entry = spaces.points[row, place]
            for lower in range(size):
                spaces.hyperplane[row, point >> 6] |= (dots[lower] == spaces.cancel[entry, 1]) << (point & 63)
                point += 1
            for digit in range(1, spaces.order if place + 1 < dimension else 0):
                shifted = spaces.plus[spaces.times[digit, entry]]
                for lower in range(size):
                    dots[digit * size + lower] = shifted[dots[lower]]
            size *= spaces.order


@compiled_subroutine
def count_bits(word: int) -> int:
    """Return the number of bits set in a 64-bit word."""
    word -= (word >> 1) & 0x5555555555555555
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56) & 0x7F


@compiled_subroutine
def first_bit(bits: Ints, without: Ints) -> int:
    """Return the first member of a bit set that is not in another, or -1."""
    for place in range(len(bits)):
        word = bits[place] & ~without[place]
        if word:
            return 64 * place + count_bits(~word & (word - 1))
    return -1
