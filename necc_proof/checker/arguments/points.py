"""Local vectors as points, and sets of points as the bits of an integer.

Multiply a channel's vector by c ≠ 0, and divide by c each coefficient that reads the channel or a copy of it.
That changes no rank, so the code meets the goal if it did before. Hence a vector that is not zero may be
taken to end in 1 followed by zeros. Such a vector is a *point*.
"""

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence

from ..arithmetic.field import Field, Vector
from ..reading import Budget


class Space:
    """The `points` of one dimension, in the order of Σ v_i·q^i. The zero vector has the next number.

    `everything` is the set of all points, and `zero` the set that has just the zero vector. No other set made
    here has the zero vector.
    """

    def __init__(self, field: Field, dimension: int, budget: Budget) -> None:
        budget.spend(10 * field.order ** (dimension - 1))
        self.field, self.dimension, self.budget = field, dimension, budget
        self.points = [
            (*reversed(lower), 1, *[0] * (dimension - 1 - last))
            for last in range(dimension)
            for lower in itertools.product(range(field.order), repeat=last)
        ]
        self.vectors = [*self.points, (0,) * dimension]
        self.zero = 1 << len(self.points)
        self.everything = self.zero - 1
        self._orthogonal = functools.cache(self._hyperplane)
        self.off: Callable[[Vector], int] = functools.lru_cache(2**16)(self._off)
        self.span: Callable[[tuple[Vector, ...]], int] = functools.lru_cache(2**16)(self._span)

    def unit(self, place: int) -> Vector:
        return tuple(int(other == place) for other in range(self.dimension))

    def _hyperplane(self, vector: Vector) -> int:
        """Return the points whose product with `vector` is zero.

        At each place, `products` has the product with every vector that ends before that place, in order.
        The points that end there are those vectors with a 1 appended.
        """
        self.budget.spend(len(self.points) // 32)
        products, bits = [0], []
        for place, entry in enumerate(vector):
            plus_entry = self.field.plus[entry]
            bits += ["0" if plus_entry[product] else "1" for product in products]
            if place + 1 < len(vector):
                shifts = [self.field.plus[self.field.mul(digit, entry)] for digit in range(self.field.order)]
                products = [shift[product] for shift in shifts for product in products]
        return int("".join(reversed(bits)), 2)

    def orthogonal(self, vectors: Iterable[Sequence[int]]) -> int:
        """Return the points whose product with each of the vectors is zero."""
        found = self.everything
        for vector in filter(any, vectors):
            found &= self._orthogonal(self.field.point(vector))
        return found

    def _off(self, vector: Vector) -> int:
        """Return the points whose product with `vector` is not zero."""
        return self.everything & ~self.orthogonal([vector])

    def _span(self, vectors: tuple[Vector, ...]) -> int:
        return self.orthogonal(self.field.null_space(vectors, self.dimension))


def lowest(points: int) -> int:
    """Return the first number in a set that is not empty."""
    return (points & -points).bit_length() - 1
