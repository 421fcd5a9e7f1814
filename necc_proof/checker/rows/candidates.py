"""For one matrix D, the vectors that can be a row at all. A set of them is the bits of an integer."""

import functools
import itertools
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..arguments.points import lowest
from ..arithmetic.field import Field, Vector
from ..reading import Budget, require
from .problem import RowProblem

_MOST_CANDIDATES = 2**18
"""This bounds the memory, and is more than any search takes."""
_MOST_POINTS = 64
"""The spans that are listed are also remembered, and this bounds their memory."""


def members(candidates: int) -> Iterator[int]:
    """Yield the numbers in a set."""
    while candidates:
        yield lowest(candidates)
        candidates &= candidates - 1


def _on(outputs: Sequence[int], vector: Vector) -> Vector:
    return tuple([vector[output] for output in outputs])


class _Ending(NamedTuple):
    """`read` gives a view's other entries, and `completions` the last ones that make them a non-zero word."""

    read: Callable[[Vector], object]
    completions: dict[object, set[int]]


@functools.lru_cache(2**13)
def _points_of_span(field: Field, rows: frozenset[Vector]) -> tuple[Vector, ...]:
    """Return each point in the span of some points, and the zero vector."""
    found = {(0,) * len(min(rows))}
    for row in rows:
        if row not in found:
            found |= {
                field.point(field.add_multiple(row, k, old)) for old in found for k in range(1, field.order)
            }
    return tuple(found)


class Seen:
    """A point, or zero, for each candidate."""

    def __init__(self, field: Field, points: Sequence[Vector]) -> None:
        self._field, self._points = field, points
        self._having: dict[Vector, int] = {}
        for number, point in enumerate(points):
            self._having[point] = self._having.get(point, 0) | 1 << number

    def alike(self, number: int) -> int:
        """Return the candidates with the same point as this one."""
        return self._having[self._points[number]]

    def spanned(self, numbers: Sequence[int], among: int) -> int:
        """Return those of `among` that some candidates span. Go through them, or through a smaller span."""
        field, rows, found = self._field, frozenset([self._points[n] for n in numbers]), 0
        if field.order ** (len(rows) - 1) <= min(among.bit_count(), _MOST_POINTS):
            for point in _points_of_span(field, rows):
                found |= self._having.get(point, 0)
        elif among:
            basis = field.echelon(rows)
            for number in members(among):
                if not any(field.reduce(self._points[number], basis)):
                    found |= 1 << number
        return found & among


class Candidates:
    """The `vectors` equal no non-zero word on any view with one row. Each starts with zeros and a 1."""

    def __init__(self, problem: RowProblem, field: Field, matrix: Sequence[Vector], budget: Budget) -> None:
        self._problem, self._field, self._budget = problem, field, budget
        self.matrix = matrix
        # The order is only for speed. A sparse row fits with most others, and is best tried last.
        self.vectors = sorted(self._list(), key=lambda vector: (vector.count(0), vector))
        self.everything = (1 << len(self.vectors)) - 1
        self._seen = functools.cache(self._seen_on)
        self._pairs = [self._seen(outputs) for outputs, rows in problem.views if rows == 2]
        self._larger = [view for view in problem.views if view.rows > 2]
        self.fitting: Callable[[int], int] = functools.lru_cache(2**12)(self._fitting)

    def _words(self) -> list[Vector]:
        self._budget.spend(3 * self._field.order**self._problem.rate)
        words = [(0,) * self._problem.length]
        for row in self.matrix:
            words = [
                self._field.add_multiple(word, k, row) for word in words for k in range(self._field.order)
            ]
        return words

    def _endings(self) -> list[list[_Ending]]:
        """Return, for each place, the views with one row that end there."""
        words = self._words()
        endings: list[list[_Ending]] = [[] for _ in range(self._problem.length)]
        for (*others, last), rows in self._problem.views:
            if rows == 1:
                self._budget.spend(len(words))
                ending = _Ending(operator.itemgetter(*others) if others else len, {})
                for word in words:
                    if word[last] or any(_on(others, word)):
                        ending.completions.setdefault(ending.read(word[:last]), set()).add(word[last])
                endings[last].append(ending)
        return endings

    def _list(self) -> list[Vector]:
        """Build the vectors entry by entry. Each lies within the outputs downstream of one variable."""
        problem, endings = self._problem, self._endings()
        supports = [
            {number for _, number in outputs}
            for outputs in set(problem.downstream.values())
            if len(outputs) > 1
        ]
        found: list[Vector] = []
        todo = [(Vector(), supports)]
        while todo:
            start, within = todo.pop()
            if len(start) == problem.length:
                require(len(found) < _MOST_CANDIDATES, "not certified: an output code leaves too many rows")
                found.append(start)
                continue
            self._budget.spend(5 + len(endings[len(start)]) // 4)
            entries = set(range(self._field.order if any(start) else 2))
            for read, completions in endings[len(start)]:
                entries.difference_update(completions.get(read(start), ()))
            if 0 in entries:
                todo.append(((*start, 0), within))
            if narrower := [support for support in within if len(start) in support]:
                todo += [((*start, entry), narrower) for entry in entries if entry]
        return [vector for vector in found if any(vector)]

    def _seen_on(self, outputs: tuple[int, ...]) -> tuple[Seen, Seen]:
        """Return the candidates on a view modulo the words, and as they are.

        One that some others span in the first sense, but not in the second, makes a non-zero word with them.
        """
        field, words = self._field, self._field.echelon(_on(outputs, row) for row in self.matrix)
        self._budget.spend(len(self.vectors) * (4 + len(self.vectors) // 4000))
        points = [field.point(_on(outputs, vector)) for vector in self.vectors]
        syndrome = {point: field.point(field.reduce(point, words)) for point in set(points)}
        return Seen(field, [syndrome[point] for point in points]), Seen(field, points)

    def _fitting(self, chosen: int) -> int:
        """Return the candidates that make no non-zero word with this one, on any view with two rows."""
        self._budget.spend(len(self._pairs) * (1 + len(self.vectors) // 4000))
        clashing = 0
        for syndromes, points in self._pairs:
            clashing |= syndromes.alike(chosen) ^ points.alike(chosen)
        return self.everything ^ clashing

    def fitting_all(self, among: int, earlier: Sequence[int], chosen: int) -> int:
        """Return those that make no non-zero word with the chosen one and `earlier` ones, on larger views."""
        for outputs, rows in self._larger:
            for others in itertools.combinations(earlier, rows - 2):
                syndromes, points = self._seen(outputs)
                suspects = syndromes.spanned((*others, chosen), among)
                self._budget.spend(10 + min(self._field.order ** len(others), among.bit_count()))
                among ^= suspects ^ points.spanned((*others, chosen), suspects)
        return among


class Span:
    """A subspace, as some candidates see it: each one's point modulo the subspace, which is zero inside."""

    def __init__(self, field: Field, residues: dict[int, Vector]) -> None:
        self._field, self._residues = field, residues
        self._alike: dict[Vector, int] = {}
        self.inside = 0
        for number, residue in residues.items():
            self._alike[residue] = self._alike.get(residue, 0) | 1 << number
            if not any(residue):
                self.inside |= 1 << number

    @classmethod
    def of(cls, field: Field, rows: Sequence[Vector], vectors: Sequence[Vector], among: int) -> "Span":
        basis = field.echelon(rows)
        return cls(field, {n: field.point(field.reduce(vectors[n], basis)) for n in members(among)})

    def inside_with(self, chosen: int) -> int:
        """Return the candidates in the span of this subspace and the chosen one."""
        return self.inside | self._alike[self._residues[chosen]]

    def widened(self, chosen: int, among: int) -> "Span":
        """Return that span, for fewer candidates."""
        field, basis = self._field, [] if self.inside >> chosen & 1 else [self._residues[chosen]]
        return Span(field, {n: field.point(field.reduce(self._residues[n], basis)) for n in members(among)})
