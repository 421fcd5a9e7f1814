"""Every matrix D that the sinks allow, column by column, but for images of others.

A matrix with some of the columns is *refuted* if no solution has a D that starts with it. That follows if
each longer matrix is refuted. It also follows if a symmetry takes its span to that of another refuted matrix:
the symmetry and a change of the message basis would turn a solution for the one into a solution for the
other.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..arguments.points import Space
from ..arithmetic.field import Field, Vector
from ..reading import Budget, array, require, whole
from .problem import RowProblem

Path = tuple[int, ...]
"""The first columns of D, each as the number of a point or of the zero vector (points.py)."""
_MOST_MATRICES = 2**20
"""This bounds the memory, and is more than any search takes."""


class Symmetry(NamedTuple):
    """Entry j of a vector's image is scales[j] times entry origins[j] to the `power`.

    Applied to D and to every row, it takes a solution to a solution.
    """

    origins: list[int]
    power: int
    scales: list[int]

    def image(self, field: Field, vector: Vector) -> Vector:
        pairs = zip(self.scales, self.origins, strict=True)
        return tuple(field.mul(scale, field.power(vector[origin], self.power)) for scale, origin in pairs)


class OutputCodes:
    def __init__(self, problem: RowProblem, field: Field, budget: Budget) -> None:
        self._problem, self._field, self._budget = problem, field, budget
        self._space = Space(field, problem.rate, budget)

    def read_path(self, item: Any) -> Path:
        numbers = array(item, "a matrix")
        require(0 < len(numbers) <= self._problem.length, "a matrix has no columns, or too many")
        return tuple(whole(number, "a column", 0, len(self._space.points)) for number in numbers)

    def rows(self, path: Path) -> list[Vector]:
        """Return the matrix, with a row for each message symbol."""
        return list(zip(*(self._space.vectors[number] for number in path), strict=True))

    def read_symmetry(self, item: Any, path: Path, other: Path) -> Symmetry:
        """Read [origins, m, scales], with the power p^m. It must take one matrix's span to the other's."""
        field, length = self._field, len(path)
        origins, times, scales = array(item, "a symmetry", 3)
        symmetry = Symmetry(
            [
                whole(origin, "an output's number", 0, length - 1)
                for origin in array(origins, "the origins", length)
            ],
            field.prime ** whole(times, "a power of the Frobenius map", 0, field.degree - 1),
            [whole(scale, "a scale", 1, field.order - 1) for scale in array(scales, "the scales", length)],
        )
        require(len(set(symmetry.origins)) == length, "a symmetry does not permute the outputs")
        require(self._problem.allows(symmetry.origins), "a symmetry moves outputs that are not alike")
        self._budget.spend(20 * length * self._problem.rate)
        images = [symmetry.image(field, row) for row in self.rows(path)]
        same = field.echelon(images) == field.echelon(self.rows(other))
        require(same, "a symmetry does not take one output code to the other")
        return symmetry

    def _next_columns(self, path: Path) -> list[int]:
        """A view without rows has the full rank, and each of its columns adds at most one to that."""
        space, rate, place = self._space, self._problem.rate, len(path)
        allowed = space.everything | space.zero
        for outputs, rows in self._problem.views:
            if not rows and place in outputs:
                self._budget.spend(5 * rate)
                known = tuple(space.vectors[path[output]] for output in outputs if output < place)
                missing = rate - self._field.rank(known) - sum(output > place for output in outputs)
                if missing > 1:
                    return []
                if missing == 1:
                    allowed &= space.everything & ~space.span(known)
        self._budget.spend(len(space.vectors) // 8)
        return [number for number in range(len(space.vectors)) if allowed >> number & 1]

    def left_to_refute(self, images: Mapping[Path, tuple[Path, Any]]) -> Iterator[Path]:
        """Yield whole matrices. If they are all refuted, so is the goal.

        `images` has matrices, each with another and the symmetry to it. That other must not be an image too.
        """
        todo: list[Path] = [()]
        followed, relied_on = set[Path](), set[Path]()
        while todo:
            path = todo.pop()
            if path in images:
                other, symmetry = images[path]
                require(len(other) == len(path), "a matrix is said to be the image of one of another size")
                self.read_symmetry(symmetry, path, other)
                relied_on.add(other)
                continue
            followed.add(path)
            require(len(followed) <= _MOST_MATRICES, "not certified: the sinks allow too many output codes")
            if len(path) == self._problem.length:
                yield path
            else:
                todo += [(*path, number) for number in reversed(self._next_columns(path))]
        require(relied_on <= followed, "a matrix is the image of one that is not refuted")
