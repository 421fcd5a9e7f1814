"""Listing the output codes that the sinks allow, column by column, and one of each kind.

Two matrices are of one kind if a *symmetry* takes the span of one to the span of the other: it permutes twin
outputs, raises each entry to a power of the characteristic, and scales the columns. It takes error rows
along, so either both have rows that meet the goal or neither has.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....algebra import arrays
from ....algebra.elimination import row_reduce
from ....algebra.fields import tables
from ....algebra.orders import split_order
from ....runtime.compiled import ZERO, Ints, Ints2, compiled_no_alloc, ints
from ..points.isomorphs import Arrangements, frobenius_table, least_images
from ..points.spaces import Bytes, Bytes2, Spaces, point_count
from .forms import all_forms, between, widen
from .model import Model

__all__ = ["OutputCodes", "Path", "Symmetry"]

Path = tuple[int, ...]
"""The first columns of a matrix, each as the number of a point, or of the zero vector after the last."""

_MOST_ARRANGEMENTS = 20_000
"""Each is tried on every matrix. Leaving out the rest only misses some that are of one kind."""
_MOST_SYMMETRIES = 6
"""So many random members nearly always generate a code's whole group, and each is applied to every row."""


class Symmetry(NamedTuple):
    """Entry j of a vector's image is scales[j] times entry origins[j], raised to p to the `power`."""

    origins: list[int]
    power: int
    scales: list[int]


class OutputCodes:
    """The tree of matrices for one model and field."""

    def __init__(self, model: Model, spaces: Spaces) -> None:
        self._model, self._spaces, self._rate = model, spaces, model.goal.rate
        self._field, self._frobenius = tables(spaces.order), frobenius_table(spaces.order)
        start = spaces.first[self._rate]
        self._vectors = spaces.points[start : start + point_count(self._rate, spaces.order) + 1]
        self._ranks = [self._ranks_needed(last) for last in range(len(model.outputs))]
        self._arrangements: dict[int, Arrangements] = {}

    def _ranks_needed(self, last: int) -> Ints:
        """Return rows (rank, set of earlier outputs): with this output, those must have at least that rank.

        A view that can suffer no more errors needs the full rank, and each later output adds at most one.
        """
        needed: dict[int, int] = {}
        for outputs, errors in self._model.views:
            if not errors and last in outputs:
                earlier = sum(1 << output for output in outputs if output < last)
                rank = self._rate - sum(output > last for output in outputs)
                needed[earlier] = max(rank, needed.get(earlier, 0))
        return ints([(rank, earlier) for earlier, rank in needed.items() if rank > 0]).reshape(-1, 2)

    def matrix(self, path: Path) -> Bytes:
        """Return the matrix, with a row for each message symbol."""
        return np.ascontiguousarray(self._vectors[list(path)].T)

    def extensions(self, path: Path) -> list[Path]:
        """Return the matrices with one more column that the sinks allow."""
        allowed, forms = np.ones(len(self._vectors), np.int64), np.zeros((self._rate, self._rate), np.uint8)
        columns, ranks = self._vectors[list(path)], self._ranks[len(path)]
        _keep_allowed(self._spaces, ranks, columns, self._vectors, ints(range(self._rate)), forms, allowed)
        return [(*path, point) for point in np.flatnonzero(allowed).tolist()]

    def _orders(self, length: int, frame: int) -> Iterator[list[int]]:
        """Yield each way to fill the first `frame` places with twins of the outputs that are there."""
        twins = self._model.twins[:length]
        classes = [[output for output in range(length) if twins[output] == first] for first in set(twins)]
        ways = [itertools.permutations(found, sum(output < frame for output in found)) for found in classes]
        for picks in itertools.product(*(itertools.islice(way, _MOST_ARRANGEMENTS) for way in ways)):
            order = list(range(length))
            for found, picked in zip(classes, picks, strict=True):
                for place, origin in zip(
                    found, [*picked, *(o for o in found if o not in picked)], strict=True
                ):
                    order[place] = origin
            yield order

    def _arranged(self, length: int) -> Arrangements:
        if length not in self._arrangements:
            rate, frame = self._rate, min(length, self._rate + 1)
            origin = ints([*itertools.islice(self._orders(length, frame), _MOST_ARRANGEMENTS)])
            self._arrangements[length] = Arrangements(
                rate,
                length,
                frame,
                ints([rate] * length),
                ints([range(length, length + rate)] * length),
                ints([-1] * frame + self._model.twins[frame:length]),
                self._frobenius,
                origin,
                ints(np.broadcast_to(np.arange(rate), (*origin.shape, rate))),
            )
        return self._arrangements[length]

    def key_work(self, length: int) -> int:
        """Return the fuel for the key of one matrix with so many columns."""
        return 500 + 15 * self._rate * self._arranged(length).origin.size

    def key(self, path: Path) -> tuple[bytes, Ints]:
        """Return a key that only matrices of one kind share, and the recipe by which this one reaches it."""
        keys, recipes = least_images(self._spaces, self._arranged(len(path)), ints([path]))
        return keys[0].tobytes(), recipes[0]

    def symmetry(self, path: Path, recipe: Ints, other: Path, other_recipe: Ints) -> Symmetry:
        """Return the symmetry from one matrix to another with the same key."""
        origins = np.zeros(len(path), np.int64)
        origins[other_recipe[2:]] = recipe[2:]
        power = int(recipe[1] - other_recipe[1]) % split_order(self._spaces.order)[1]
        moved = self._frobenius[power][self.matrix(path)[:, origins]]
        return Symmetry(origins.tolist(), power, self._scales(ints(moved), ints(self.matrix(other))))

    def _scales(self, matrix: Ints, other: Ints) -> list[int]:
        """Return the factors for the columns of a matrix that give it the span of the other.

        In reduced echelon form, each non-zero entry ties the factor of its column to that of its row's pivot.
        """
        field, length = self._field, matrix.shape[1]
        row_reduce(field, matrix, length)
        row_reduce(field, other, length)
        logs, group = np.zeros(length, np.int64), np.arange(length)
        for row, column in np.argwhere(matrix).tolist():
            pivot = np.flatnonzero(matrix[row])[0]
            joining = group == group[column]
            if not joining[pivot]:
                wanted = logs[pivot] + field.log[other[row, column]] - field.log[matrix[row, column]]
                logs[joining] += wanted - logs[column]
                group[joining] = group[pivot]
        scales: list[int] = field.exp[logs % (field.order - 1)].tolist()
        return scales

    def own_symmetries(self, path: Path, rng: np.random.Generator) -> list[Symmetry]:
        """Return some symmetries that keep the span of a whole matrix."""
        ways = self._arranged(len(path))
        if len(ways.origin) == 1:
            return []
        unmoved = ways._replace(origin=ways.origin[:1], entry=ways.entry[:1])
        keys, recipes = least_images(self._spaces, unmoved, ints(ints(path)[ways.origin]))
        recipes[:, 2:] = np.take_along_axis(ways.origin, recipes[:, 2:], axis=1)
        same = 1 + np.flatnonzero((keys[1:] == keys[0]).all(axis=1))
        chosen = rng.permutation(same)[:_MOST_SYMMETRIES]
        return [self.symmetry(path, recipes[way], path, recipes[0]) for way in chosen]

    def orbits(self, rows: Bytes, symmetries: Sequence[Symmetry]) -> Ints:
        """Return, for each of the candidate rows, the first that the symmetries connect it to."""
        field, place = self._field, {row.tobytes(): number for number, row in enumerate(rows)}
        moves = []
        for origins, power, scales in symmetries:
            images = arrays.times(field, self._frobenius[power][rows[:, origins]], ints(scales))
            leads = np.take_along_axis(images, (images != 0).argmax(axis=1)[:, None], axis=1)
            images = arrays.times(field, images, arrays.reciprocal(field, leads)).astype(np.uint8)
            moves.append(ints([place[image.tobytes()] for image in images]))
        first = np.arange(len(rows), dtype=np.int64)
        while ((least := np.minimum.reduce([first, *(first[move] for move in moves)])) < first).any():
            first = least[least]
        return first


@compiled_no_alloc
def _keep_allowed(
    spaces: Spaces, ranks: Ints2, columns: Bytes2, vectors: Bytes2, places: Ints, forms: Bytes2, allowed: Ints
) -> None:
    """Clear `allowed` for each of the vectors that, as the next column, leaves one of the ranks too low."""
    for test in range(len(ranks)):
        count = all_forms(forms, places)
        for column in range(len(columns)):
            if ranks[test, 1] >> column & 1:
                count = widen(spaces, forms, count, places, columns[column])
        missing = ranks[test, 0] - (len(places) - count)
        for vector in range(len(vectors) if missing > 0 else 0):
            if allowed[vector]:
                allowed[vector] = missing == 1 and between(
                    spaces, forms, ZERO, count, places, vectors[vector]
                )
