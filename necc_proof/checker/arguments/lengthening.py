"""The rule "search" of a lemma: a list of shorter codes, none of which can be lengthened to the one sought.

Suppose that an [n, k, d] code exists. Zeroing symbols gives one whose distance is exactly d. If q = 2 and d
is even, replacing its last symbol by the sum of the others keeps that, and makes every weight even. So it has
none of the weights that lemmas.py has *barred*. Call a code *fit* if its redundancy is n − k, its distance is
exactly d, and it has no barred weight. Permuting and scaling positions gives an *equivalent* code.

Claim: every fit code is equivalent to a listed one. All listed codes have a dimension below k, so this is a
contradiction. A fit code of dimension 1 is one word of weight d, and that must be listed.

In a fit code of a higher dimension, take a position that is not always zero, and that lies in the fewest
words of weight d. Some word of weight d is zero there. For otherwise every such position would lie in all of
those words, so the code would have only d positions, on which two independent words combine to a lighter one.
Hence the words that are zero there make a fit code, once the position is deleted. By induction that is
equivalent to a listed code, with the generator (I | A). So ours is equivalent to (I | A | 0) with one more
row (0 | x | 1), whose last position is the one that we took.

Scaling x, scaling an entry of x under a zero column of A, and exchanging its entries under equal columns all
give equivalent codes, with the same last position. The checker goes through every x that keeps the distance
and may be the first of its kind in dictionary order. Each must give a barred weight, or a position in fewer
words of weight d than the last, or come with a permutation that leads to a listed code.
"""

import contextlib
import functools
import math
import re
import string
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..arithmetic.field import Field, Vector
from ..reading import Budget, require
from ..texts import Text
from ..workers import STEPS_PER_WORKER, spread
from .words import Words

POSITIONS = string.digits + string.ascii_lowercase + string.ascii_uppercase
"""A position is written as one of these letters, and so is a symbol."""
_LINE = re.compile(r"[0-9a-f/]+(?: [0-9a-f]+:[0-9a-zA-Z]+)*+")
_MOST_ORDER, _MOST_WORDS, _MOST_CODES = 16, 2**20, 2**22
_STEPS_PER_PIECE = 500_000

Matrix = Sequence[Vector]


class Sought(NamedTuple):
    n: int
    k: int
    d: int
    barred: frozenset[int]


def check_search(lemma: dict[str, Any], q: int, sought: Sought, budget: Budget) -> None:
    """Return only if the lemma's codes show that none is `sought`. Each line is checked on its own."""
    n, k, d, _ = sought
    require(q <= _MOST_ORDER and n <= len(POSITIONS), "a search is for at most 16 elements and 62 positions")
    require(d <= n - k + 1, "a code that breaks the Singleton bound needs no search")
    codes = Text(lemma, "codes")
    cores = min(budget.cores, codes.steps // STEPS_PER_WORKER)
    listed, needed = set[bytes](), {bytes([0] * (n - k + 1 - d) + [1] * (d - 1))}
    outcomes = spread(Lengthener, (q, lemma["modulus"], sought, budget.left), _pieces(codes), cores)
    with contextlib.closing(outcomes):
        for parents, children, characters in outcomes:
            listed |= parents
            needed |= children
            require(len(listed) + len(needed) <= _MOST_CODES, "the search has too many codes")
            budget.advance(codes.steps_for(characters) / budget.cores)
    require(needed <= listed, "the search leads to a code that it does not list")


def _pieces(codes: Text) -> Iterator[list[str]]:
    lines, characters = [], 0
    for block in codes.blocks("\n"):
        for line in block.splitlines():
            lines.append(line)
            characters += len(line)
            if codes.steps_for(characters) >= _STEPS_PER_PIECE or characters >= _STEPS_PER_PIECE:
                yield lines
                lines, characters = [], 0
    yield lines


class Lengthener:
    """Checks lines, each within the given number of `steps`: a matrix A, and for some rows a permutation."""

    def __init__(self, q: int, modulus: Any, sought: Sought, steps: int) -> None:
        self.field, self.sought, self._steps = Field(q, modulus), sought, steps

    def __call__(self, lines: Iterable[str]) -> tuple[set[bytes], set[bytes], int]:
        """Return the codes that the lines list, those that they lead to, and the characters read."""
        parents, children, characters = set[bytes](), set[bytes](), 0
        for line in lines:
            require(_LINE.fullmatch(line), f"the search has the unreadable line {line!r:.40}")
            written, *hints = line.split(" ")
            checks = [self._row(row) for row in written.split("/")]
            require(len(checks) < self.sought.k, "the search lists a code of the full dimension")
            orders = {self._row(row): order for row, _, order in (hint.partition(":") for hint in hints)}
            parent = Parent(self.field, checks, self.sought, Budget(self._steps))
            parents.add(name(self.field, checks))
            for row in parent.rows():
                if row in orders:
                    children.add(name(self.field, parent.lengthened(row, orders[row])))
                else:
                    require(parent.can_pass_over(row), f"the search leaves out a row for {written!r:.40}")
            characters += len(line) + 1
        return parents, children, characters

    def _row(self, letters: str) -> Vector:
        row = tuple(map(POSITIONS.index, letters))
        fits = len(row) == self.sought.n - self.sought.k and max(row, default=0) < self.field.order
        require(row and fits, f"the search has {letters!r:.40} for a row")
        return row


class Parent:
    """A listed code, with the generator (I | A) for the matrix A of `checks`."""

    def __init__(self, field: Field, checks: Matrix, sought: Sought, budget: Budget) -> None:
        self.field, self.sought, self.budget = field, sought, budget
        self.dimension, self.columns = len(checks), list(zip(*checks, strict=True))
        units = ([int(i == j) for j in range(len(checks))] for i in range(len(checks)))
        self.generator = [(*unit, *row) for unit, row in zip(units, checks, strict=True)]

    def _words(self, heaviest: int) -> Words:
        sizes = range(min(heaviest, self.dimension) + 1)
        count = sum(math.comb(self.dimension, i) * (self.field.order - 1) ** i for i in sizes)
        require(count <= _MOST_WORDS, "a code of the search has too many words")
        self.budget.spend(count)
        return Words(self.field, self.generator, heaviest, self.sought.d)

    def rows(self) -> Iterator[Vector]:
        """Yield each x that keeps the distance, unless scaling or an exchange gives an earlier one.

        The new words are the multiples of the new row minus an old word. That is heavy enough in any case if
        the old word combines d − 1 rows or more.
        """
        words, columns = self._words(self.sought.d - 2), self.columns
        twin = [
            max((i for i in range(j) if columns[i] == column), default=None)
            for j, column in enumerate(columns)
        ]
        todo: list[tuple[Vector, list[int]]] = [((), words.start)]
        while todo:
            row, zeros = todo.pop()
            j = len(row)
            self.budget.spend(2 + words.count // 2**10)
            least = 0 if (earlier := twin[j]) is None else row[earlier]
            for symbol in range(least, self.field.order if any(row) and any(columns[j]) else 2):
                if zeros[-2] & (agreeing := words.having[self.dimension + j][symbol]):
                    continue  # Those words can spare no further zero.
                if j + 1 == len(columns):
                    yield (*row, symbol)
                else:
                    todo.append(((*row, symbol), words.with_zero(zeros, agreeing)))

    @functools.cached_property
    def _light(self) -> tuple[Words, dict[int, int]]:
        """The words that combine at most d + 1 rows, which include all of weight d; and those by weight."""
        words = self._words(self.sought.d + 1)
        return words, words.by_weight((0,) * len(self.columns), 0)

    def can_pass_over(self, row: Vector) -> bool:
        """Tell whether the longer code has a barred weight, or a position that is preferred to its last."""
        (words, old), d = self._light, self.sought.d
        self.budget.spend(20 + words.count // 2**6)
        new = words.by_weight(row, 1)
        if any(old.get(weight) or new.get(weight) for weight in self.sought.barred):
            return True
        # The old words are listed with all their multiples, and the new ones without.
        multiples, old_light, new_light = self.field.order - 1, old.get(d, 0), new.get(d, 0)
        for j, symbol in enumerate((0,) * self.dimension + row):
            having = words.having[j]
            count = (old_light & ~having[0]).bit_count() + multiples * (
                new_light & ~having[symbol]
            ).bit_count()
            if count < multiples * new_light.bit_count() and (
                symbol or any(old[j] for old in self.generator)
            ):
                return True
        return False

    def lengthened(self, row: Vector, letters: str) -> Matrix:
        """Return an A for the longer code: put its positions in this order, then the leading ones first."""
        self.budget.spend(20 * self.dimension**2)
        generator = [*((*old, 0) for old in self.generator), (*[0] * self.dimension, *row, 1)]
        order = [*map(POSITIONS.index, letters)]
        require(sorted(order) == [*range(len(generator[0]))], f"{letters!r:.40} is no order of the positions")
        basis = self.field.echelon([word[j] for j in order] for word in generator)
        leading = {word.index(1) for word in basis}
        return [tuple([a for j, a in enumerate(word) if j not in leading]) for word in basis]


def name(field: Field, checks: Matrix) -> bytes:
    """Return the entries of A, once its rows and columns are scaled, which gives an equivalent code.

    Each entry that leads to a new row or column becomes 1. So all scalings of a matrix have one name, but
    nothing rests on that.
    """
    by_row, by_column, times = dict[int, int](), dict[int, int](), field.times
    for first in range(len(checks)):
        reached = [] if first in by_row else [first]
        by_row.setdefault(first, 1)
        for i in reached:
            for j, a in enumerate(checks[i]):
                if a and j not in by_column:
                    by_column[j] = field.inv(times[by_row[i]][a])
                    for other, row in enumerate(checks):
                        if row[j] and other not in by_row:
                            by_row[other] = field.inv(times[by_column[j]][row[j]])
                            reached.append(other)
    return bytes(
        [
            times[times[by_row[i]][a]][by_column.get(j, 1)]
            for i, row in enumerate(checks)
            for j, a in enumerate(row)
        ]
    )
