"""Some words of a classical code, and sets of them as the bits of an integer.

To compare one vector with all the words, count for each word the positions in which the two agree, which are
the zeros of their difference. A list of *zeros* has at place z the words with at least z of them so far.
"""

import itertools
from collections.abc import Iterable, Sequence

from ..arithmetic.field import Field, Vector


def _table(values: Iterable[int]) -> bytes:
    """Return what `bytes.translate` needs to replace each element by its value."""
    return bytes(values).ljust(256)


def _columns(field: Field, generator: Sequence[Vector], heaviest: int) -> list[bytes]:
    """Return for each position the symbols of the words that combine at most so many rows, all in one order.

    `layers[i]` has those that combine just i of the rows so far.
    """
    adding = [_table(field.add(a, b) for b in range(field.order)) for a in range(field.order)]
    columns = []
    for entries in zip(*generator, strict=True):
        layers = [b"\0"] + [b""] * min(heaviest, len(generator))
        for entry in entries:
            multiples = [adding[field.mul(c, entry)] for c in range(1, field.order)]
            for i in reversed(range(1, len(layers))):
                layers[i] += b"".join(map(layers[i - 1].translate, multiples))
        columns.append(b"".join(layers))
    return columns


class Words:
    """The `count` words that combine at most `heaviest` rows of a generator (I | A), with zero among them.

    `having[j][s]` is the set of those with the symbol s in position j. `start` has the zeros of a vector that
    is 0 under I. Such a list ends with the first count that would leave a difference lighter than d, even
    with one more position that is not zero.
    """

    def __init__(self, field: Field, generator: Sequence[Vector], heaviest: int, d: int) -> None:
        self._dimension, self._length = len(generator), len(generator[0])
        columns = _columns(field, generator, heaviest)
        self.count = len(columns[0])
        marks = [_table(ord("1" if a == s else "0") for a in range(field.order)) for s in range(field.order)]
        self.having = [[int(column.translate(mark), 2) for mark in marks] for column in columns]
        self.start = [2**self.count - 1] + [0] * (self._length + 2 - d)
        for j in range(self._dimension):
            self.start = self.with_zero(self.start, self.having[j][0])

    @staticmethod
    def with_zero(zeros: list[int], agreeing: int) -> list[int]:
        """Return the zeros after one more position, in which these words agree with the vector."""
        return [zeros[0], *[more | fewer & agreeing for fewer, more in itertools.pairwise(zeros)]]

    def by_weight(self, row: Vector, further: int) -> dict[int, int]:
        """Sort the words by their distance from (0 | row), plus `further`. All from d on are there."""
        zeros = self.start
        for j, symbol in enumerate(row, self._dimension):
            zeros = self.with_zero(zeros, self.having[j][symbol])
        return {self._length - z + further: zeros[z] & ~zeros[z + 1] for z in range(len(zeros) - 1)}
