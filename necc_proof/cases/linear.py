"""Whether some rows lie in the span of others, for almost all values of the unknowns.

Elimination here takes any pivot that is not the polynomial 0, and so decides nothing by itself. It finds an
identity, which holds at all values: a `Violation`, or a `Decoder`. Each is confirmed before it is returned.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..errors import TooLargeError
from .rings import Polynomial, Ring, Rule, Vector, common_factor, reduced, size

__all__ = ["Decoder", "Elimination", "OutsideSpanError", "Violation"]

Row: TypeAlias = Mapping[Any, Polynomial]
"""Entries under an int are the row's own. One under a tuple says how much of a given row it has."""

_ALTERNATIVES = 3
"""How many violations of one requirement are offered, so that the tree can take the easiest equation."""
_WORK_PER_ROW = 20
"""What clearing one row counts for beside its products of terms."""
_MOST_WORK = 5_000_000
"""Products of terms in one elimination. More would keep a search from its deadline for over a second."""


class Violation(NamedTuple):
    """Vectors, each with the number of a wanted row. Each is zero on the silent rows, and on the wanted rows
    of the vectors before it. `value` is the product of what each gives on its own wanted row."""

    vectors: tuple[tuple[int, Vector], ...]
    value: Polynomial


class Decoder(NamedTuple):
    """`scale` times the wanted row is the sum of the silent rows, each times its cofactor."""

    scale: Polynomial
    cofactors: Vector


class _Pivot(NamedTuple):
    number: int
    column: int
    row: Row


class OutsideSpanError(TooLargeError):
    """An identity that was expected does not hold. In a tree, that takes rules with zero divisors."""

    def __init__(self) -> None:
        super().__init__("several equations of higher degree interact in a way that the algebra cannot split")


class Elimination:
    """Linear algebra without fractions, modulo the `rules`."""

    def __init__(self, ring: Ring, rules: Sequence[Rule]) -> None:
        self._ring, self._rules = ring, rules
        self.work = 0
        """Roughly the products of terms in the latest elimination."""

    def _dot(self, row: Row, vector: Row) -> Polynomial:
        return sum(
            (row[column] * entry for column, entry in vector.items() if column in row), self._ring.zero
        )

    def _reduced(self, value: Polynomial) -> Polynomial:
        return reduced({0: value}, self._rules).get(0, self._ring.zero)

    def _spend(self, work: int) -> None:
        self.work += _WORK_PER_ROW + work
        if self.work > _MOST_WORK:
            raise TooLargeError(f"one elimination would take more than {_MOST_WORK:,} products of terms")

    def _cleared(self, row: Row, pivot: _Pivot) -> Row:
        """Return a combination of the two that is zero in the pivot's column."""
        if pivot.column not in row:
            return row
        lead, entry, zero = pivot.row[pivot.column], row[pivot.column], self._ring.zero
        self._spend(len(lead) * sum(map(len, row.values())) + len(entry) * sum(map(len, pivot.row.values())))
        total = dict(row) if lead.is_one() else {column: lead * value for column, value in row.items()}
        for column, value in pivot.row.items():
            total[column] = total.get(column, zero) - entry * value
        result = reduced({column: value for column, value in total.items() if value}, self._rules)
        if not result or (common := common_factor(result.values())).is_one():
            return result
        return {column: value / common for column, value in result.items()}

    def _pivots(self, rows: Mapping[int, Row]) -> list[_Pivot]:
        """Return an echelon form, in which each pivot was the simplest entry left."""
        pivots: list[_Pivot] = []
        while True:
            entries = [
                (size(entry), len(row), number, column)
                for number, row in rows.items()
                for column, entry in row.items()
                if type(column) is int
            ]
            if not entries:
                return pivots
            *_, number, column = min(entries)
            pivots.append(pivot := _Pivot(number, column, rows[number]))
            rows = {other: self._cleared(row, pivot) for other, row in rows.items() if other != number}

    def _residue(self, row: Row, pivots: Sequence[_Pivot]) -> Row:
        for pivot in pivots:
            row = self._cleared(row, pivot)
        return row

    def _null_vector(self, pivots: Sequence[_Pivot], free: int) -> Vector:
        """Return the vector that is zero on the pivots' rows, and on the other columns but `free`."""
        vector: Row = {free: self._ring.one}
        for pivot in reversed(pivots):
            if heard := self._dot(pivot.row, vector):
                lead = pivot.row[pivot.column]
                common = common_factor([lead, heard])
                scaled = {column: entry * (lead / common) for column, entry in vector.items()}
                vector = reduced(scaled | {pivot.column: -heard / common}, self._rules)
        return dict(sorted(vector.items()))

    def violations(self, silent: Mapping[int, Row], wanted: Sequence[Row], spare: int) -> list[Violation]:
        """Return a few witnesses if the wanted rows raise the silent ones' rank by more than `spare`."""
        self.work = 0
        pivots = self._pivots(silent)
        residues = {number: self._residue(row, pivots) for number, row in enumerate(wanted)}
        if spare:
            more = self._pivots(residues)[: spare + 1]
            choices = [more] if len(more) > spare else []
        else:
            entries = [
                (size(entry), i, column) for i, row in residues.items() for column, entry in row.items()
            ]
            choices = [[_Pivot(i, column, {})] for _, i, column in sorted(entries)[:_ALTERNATIVES]]
        return [self._violation(silent, wanted, pivots, choice) for choice in choices]

    def _violation(
        self, silent: Mapping[int, Row], wanted: Sequence[Row], pivots: list[_Pivot], more: list[_Pivot]
    ) -> Violation:
        vectors, value, quiet = [], self._ring.one, list(silent.values())
        for place, pivot in enumerate(more):
            vector = self._null_vector(pivots + more[:place], pivot.column)
            if any(self._reduced(self._dot(row, vector)) for row in quiet):
                raise OutsideSpanError
            vectors.append((pivot.number, vector))
            quiet.append(wanted[pivot.number])
            value *= self._dot(quiet[-1], vector)
        if not (value := self._reduced(value)):
            raise OutsideSpanError
        return Violation(tuple(vectors), value)

    def decoders(self, silent: Mapping[int, Row], wanted: Sequence[Row]) -> list[Decoder]:
        """Write each wanted row in terms of the silent rows, or raise `OutsideSpanError`."""
        one, found, self.work = self._ring.one, [], 0
        pivots = self._pivots(
            {name: reduced({**row, (name,): one}, self._rules) for name, row in silent.items()}
        )
        for row in wanted:
            residue = dict(self._residue({**row, (): one}, pivots))
            scale = residue.pop((), None)
            if scale is None or any(type(column) is int for column in residue):
                raise OutsideSpanError
            cofactors = {name: -entry for (name,), entry in sorted(residue.items())}
            rest = {column: scale * entry for column, entry in row.items()}
            for name, cofactor in cofactors.items():
                for column, entry in silent[name].items():
                    rest[column] = rest.get(column, self._ring.zero) - cofactor * entry
            if any(reduced(rest, self._rules).values()):
                raise OutsideSpanError
            found.append(Decoder(scale, cofactors))
        return found
