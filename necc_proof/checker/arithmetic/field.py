"""The field GF(p^m), as the polynomials over GF(p) modulo an irreducible one of degree m.

The element a_0 + a_1·x + a_2·x² + ... is the integer a_0 + a_1·p + a_2·p² + ... All fields of one order are
isomorphic, so a verdict does not depend on which modulus the certificate chooses.
"""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..reading import Invalid, require, text, whole

MAX_ORDER = 2**21
Vector = tuple[int, ...]


def prime_power(number: int) -> tuple[int, int] | None:
    """Return (p, m) with p prime and p^m = number, if there are such. The number must be at least 2."""
    prime = next((p for p in range(2, math.isqrt(number) + 1) if number % p == 0), number)
    degree = next(m for m in itertools.count(1) if prime**m >= number)
    return (prime, degree) if prime**degree == number else None


def split_order(order: Any) -> tuple[int, int]:
    """Return the characteristic and the degree of the field of this order."""
    parts = prime_power(whole(order, "a field's order", 2, MAX_ORDER))
    if parts is None:
        raise Invalid(f"no field has {order} elements")
    return parts


class Table(dict[int, Any]):
    """The values of a function, each computed when first needed. The first 1,024 are remembered."""

    def __init__(self, function: Callable[[int], Any]) -> None:
        self.function = function

    def __missing__(self, key: int) -> Any:
        value = self.function(key)
        if len(self) < 1024:
            self[key] = value
        return value


class Field:
    """`modulus` is text such as "x^2+2x+2". The tables `plus[a][b]` and `times[a][b]` serve inner loops."""

    def __init__(self, order: Any, modulus: Any) -> None:
        self.prime, self.degree = split_order(order)
        self.order: int = order
        self._modulus = self._parse(text(modulus, "the modulus"))
        require(self.degree > 1 or modulus == "x", "the modulus of a prime field must be x")
        for degree in range(1, self.degree // 2 + 1):
            for lower in itertools.product(range(self.prime), repeat=degree):
                require(any(self._remainder(self._modulus, [*lower, 1])), "the modulus is not irreducible")
        self.plus, self.times = self._table(self._sum), self._table(self._product)
        self._inverse = Table(lambda a: pow(a, -1, order) if self.degree == 1 else self.power(a, order - 2))

    def _table(self, operation: Callable[[int, int], int]) -> Any:
        """Lists are quicker to read, but only a small field's are quick to fill."""
        if self.order <= 32:
            return [[operation(a, b) for b in range(self.order)] for a in range(self.order)]
        return Table(lambda a: Table(lambda b: operation(a, b)))

    def _parse(self, polynomial: str) -> list[int]:
        """Return the coefficients, the constant first."""
        found: dict[int, int] = {}
        for term in polynomial.split("+"):
            match = re.fullmatch(r"([0-9]{1,7})?(x(?:\^([0-9]{1,2}))?)?", term.strip())
            if not match or not match[0]:
                raise Invalid(f"the modulus has the unreadable term {term!r:.40}")
            power = int(match[3] or 1) if match[2] else 0
            require(power not in found, "the modulus has a power twice")
            found[power] = whole(int(match[1] or 1), "a coefficient of the modulus", 1, self.prime - 1)
        monic = max(found) == self.degree and found[self.degree] == 1
        require(monic, f"the modulus of GF({self.order}) must begin with x^{self.degree}")
        return [found.get(power, 0) for power in range(self.degree + 1)]

    def _remainder(self, dividend: list[int], monic: list[int]) -> list[int]:
        rest = list(dividend)
        while len(rest) >= len(monic):
            top = rest.pop()
            for power, coefficient in enumerate(monic[:-1], len(rest) + 1 - len(monic)):
                rest[power] -= top * coefficient
        return [coefficient % self.prime for coefficient in rest]

    def _digits(self, element: int) -> list[int]:
        return [element // self.prime**i % self.prime for i in range(self.degree)]

    def _element(self, digits: Iterable[int]) -> int:
        return int(sum(digit % self.prime * self.prime**i for i, digit in enumerate(digits)))

    def _sum(self, a: int, b: int) -> int:
        if self.degree == 1:
            return (a + b) % self.prime
        return self._element(x + y for x, y in zip(self._digits(a), self._digits(b), strict=True))

    def _product(self, a: int, b: int) -> int:
        if self.degree == 1:
            return a * b % self.prime
        product = [0] * (2 * self.degree - 1)
        for (i, x), (j, y) in itertools.product(enumerate(self._digits(a)), enumerate(self._digits(b))):
            product[i + j] += x * y
        return self._element(self._remainder(product, self._modulus))

    def element(self, value: Any) -> int:
        """Read an element from the certificate."""
        return whole(value, f"an element of GF({self.order})", 0, self.order - 1)

    def add(self, a: int, b: int) -> int:
        return int(self.plus[a][b])

    def mul(self, a: int, b: int) -> int:
        return int(self.times[a][b])

    def neg(self, a: int) -> int:
        return int(self.times[self.prime - 1][a])

    def inv(self, a: int) -> int:
        """Return 1/a, which is a^(q−2), for a ≠ 0."""
        return int(self._inverse[a])

    def power(self, a: int, exponent: int) -> int:
        if exponent == 0:
            return 1
        return self.mul(self.power(self.mul(a, a), exponent // 2), a if exponent % 2 else 1)

    def add_multiple(self, u: Sequence[int], factor: int, v: Sequence[int]) -> Vector:
        """Return u + factor·v."""
        plus, scaled = self.plus, self.times[factor]
        return tuple([plus[a][scaled[b]] for a, b in zip(u, v, strict=True)])

    def products(self, rows: Iterable[Sequence[int]], v: Sequence[int]) -> Vector:
        """Return row·v for each of the rows."""
        plus, times, found = self.plus, self.times, []
        for row in rows:
            total = 0
            for a, b in zip(row, v, strict=True):
                total = plus[total][times[a][b]]
            found.append(total)
        return tuple(found)

    def point(self, vector: Sequence[int]) -> Vector:
        """Return the multiple of `vector` whose first non-zero entry is 1. Zero stays zero."""
        scaled = self.times[self._inverse[next(filter(None, vector), 1)]]
        return tuple([scaled[a] for a in vector])

    def reduce(self, vector: Sequence[int], basis: Iterable[Vector]) -> Vector:
        """Clear the leading column of each row of an `echelon` basis. Zero is left just for its span."""
        negative = self.times[self.prime - 1]
        for row in basis:
            if entry := vector[row.index(1)]:
                vector = self.add_multiple(vector, negative[entry], row)
        return tuple(vector)

    def echelon(self, rows: Iterable[Sequence[int]]) -> list[Vector]:
        """Return the basis of the rows' span that is in reduced row echelon form."""
        basis: list[Vector] = []
        for row in rows:
            if any(new := self.point(self.reduce(row, basis))):
                column = new.index(1)
                basis = [self.reduce(old, [new]) if old[column] else old for old in basis]
                basis.append(new)
        return sorted(basis, reverse=True)

    def rank(self, rows: Iterable[Sequence[int]]) -> int:
        return len(self.echelon(rows))

    def null_space(self, rows: Iterable[Sequence[int]], width: int) -> list[Vector]:
        """Return a basis of the vectors v of this width with row·v = 0 for every row."""
        leading = {row.index(1): row for row in self.echelon(rows)}
        return [
            tuple(self.neg(leading[j][free]) if j in leading else int(j == free) for j in range(width))
            for free in range(width)
            if free not in leading
        ]
