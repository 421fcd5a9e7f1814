"""Polynomials in the unknowns u1, u2, ..., over the integers or modulo a prime. FLINT does the arithmetic."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

import flint

from ..algebra.polynomials import polynomial_context
from ..errors import TooLargeError

__all__ = [
    "MAX_DEGREE",
    "MAX_PRIME",
    "MAX_TERMS",
    "Factor",
    "Polynomial",
    "Ring",
    "Rule",
    "Vector",
    "common_factor",
    "factorise",
    "initial",
    "reduced",
    "remainder",
    "ring_of",
    "size",
    "unknown_name",
    "unknowns_in",
]

Polynomial: TypeAlias = Any
Key = TypeVar("Key")
Vector: TypeAlias = dict[int, Polynomial]
"""The entries that are not the polynomial 0."""

# FLINT cannot be interrupted. Within these limits a factorisation takes well under a second.
MAX_TERMS = 2000
MAX_DEGREE = 64
MAX_PRIME = 2**31
"""The checker confirms a prime by trial division."""
_MOST_BITS = 128
"""A larger coefficient could take long to split into primes."""
_REMEMBERED = 20_000
"""The factorisations that a ring keeps before it forgets them all."""


class Factor(NamedTuple):
    """A prime or an irreducible polynomial. Its `text` identifies it, since FLINT's values have no hash."""

    text: str
    value: Polynomial


class Rule(NamedTuple):
    """An equation that lowers the powers of one unknown. Its initial, the coefficient of the highest such
    power, is not zero."""

    unknown: int
    equation: Polynomial


def unknown_name(index: int) -> str:
    """Return u1 for 0, and so on."""
    return f"u{index + 1}"


def size(polynomial: Polynomial) -> tuple[int, int]:
    """Return a key by which the simplest polynomial comes first."""
    return len(polynomial), polynomial.total_degree()


def unknowns_in(polynomial: Polynomial) -> list[int]:
    """Return the unknowns that occur."""
    return [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]


def _within_limits(polynomial: Polynomial) -> Polynomial:
    if len(polynomial) > MAX_TERMS or polynomial.total_degree() > MAX_DEGREE:
        raise TooLargeError(f"a polynomial grew past {MAX_TERMS:,} terms or the degree {MAX_DEGREE}")
    return polynomial


def common_factor(polynomials: Iterable[Polynomial]) -> Polynomial:
    """Return the greatest common divisor of some polynomials, of which there is at least one."""
    common, *others = sorted(map(_within_limits, polynomials), key=len)
    for other in others:
        if common.is_one():
            break
        common = common.gcd(other)
    return common


def factorise(number: int) -> list[int]:
    """Return the prime factors, each as often as it divides.

    >>> factorise(-12)
    [2, 2, 3]
    """
    if number.bit_length() > _MOST_BITS:
        raise TooLargeError(f"a coefficient grew past {_MOST_BITS} bits")
    primes = sorted(int(prime) for prime, power in flint.fmpz(number).factor() for _ in range(power))
    if primes and primes[-1] > MAX_PRIME:
        raise TooLargeError(f"a coefficient has a prime factor above {MAX_PRIME:,}")
    return primes


class Ring:
    """Polynomials in `count` unknowns. With the `prime` 0, the coefficients are integers."""

    def __init__(self, prime: int, count: int) -> None:
        self.prime, self.count = prime, count
        self.context = polynomial_context([*map(unknown_name, range(count))], prime)
        self.unknowns = self.context.gens()
        self.zero, self.one = self.constant(0), self.constant(1)
        self._factors: dict[str, tuple[Factor, ...]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return ring_of, (self.prime, self.count)

    def constant(self, number: int) -> Polynomial:
        """Return that multiple of 1."""
        return self.context.constant(number % self.prime if self.prime else number)

    def adopt(self, polynomial: Polynomial) -> Polynomial:
        """Return a polynomial over the integers, or in fewer unknowns, as a member of this ring."""
        padding = (0,) * (self.count - polynomial.context().nvars())
        terms = {
            powers + padding: int(c) % self.prime if self.prime else c for powers, c in polynomial.terms()
        }
        return self.context.from_dict({powers: c for powers, c in terms.items() if c})

    def product(self, factors: Iterable[Factor]) -> Polynomial:
        """Multiply them."""
        return functools.reduce(lambda total, factor: total * factor.value, factors, self.one)

    def factors(self, polynomial: Polynomial) -> tuple[Factor, ...]:
        """Return the factors of a polynomial that is not 0, each as often as it divides, the simplest first.

        >>> ring = Ring(0, 1)
        >>> [factor.text for factor in ring.factors(2 - 2 * ring.unknowns[0] ** 2)]
        ['2', 'u1 + 1', 'u1 - 1']
        """
        text = str(_within_limits(polynomial))
        found = self._factors.get(text)
        if found is None:
            if len(self._factors) > _REMEMBERED:
                self._factors.clear()
            factors = (Factor(str(value), value) for value in self._split(polynomial))
            found = self._factors[text] = tuple(sorted(factors, key=lambda f: (size(f.value), f.text)))
        return found

    def _split(self, polynomial: Polynomial) -> list[Polynomial]:
        if len(polynomial) == 1:
            content = polynomial.leading_coefficient()
            factors = zip(self.unknowns, polynomial.degrees(), strict=True)
        else:
            try:
                content, factors = polynomial.factor()
            except OverflowError:
                # python-flint 0.9.0 fails while it sorts factors with large coefficients.
                raise TooLargeError("the coefficients of a polynomial's factors grew past 31 bits") from None
        primes = [] if self.prime else factorise(int(content))
        return [*map(self.constant, primes), *(value for value, power in factors for _ in range(power))]


@functools.lru_cache(maxsize=64)
def ring_of(prime: int, count: int) -> Ring:
    """Return a shared ring, which remembers its factorisations."""
    return Ring(prime, count)


def initial(polynomial: Polynomial, unknown: int) -> Polynomial:
    """Return the coefficient of the highest power of the unknown."""
    return polynomial // polynomial.context().gen(unknown) ** polynomial.degrees()[unknown]


def remainder(vector: Mapping[Key, Polynomial], rule: Rule) -> Mapping[Key, Polynomial]:
    """Return the pseudo-remainder of a vector, or the vector itself if no entry has a power to lower.

    Where the rule holds, the result is the vector times a power of the rule's initial. For a rule of degree
    1 this is substitution, with the denominator cleared.
    """
    unknown, equation = rule
    lowest = equation.degrees()[unknown]
    highest = max((entry.degrees()[unknown] for entry in vector.values()), default=0)
    if highest < lowest:
        return vector
    variable, lead = equation.context().gen(unknown), initial(equation, unknown)
    for degree in range(highest, lowest - 1, -1):
        power, shifted = variable**degree, equation * variable ** (degree - lowest)
        vector = {
            key: _within_limits(lead * entry - entry // power * shifted) for key, entry in vector.items()
        }
    return {key: entry for key, entry in vector.items() if entry}


def reduced(vector: Mapping[Key, Polynomial], rules: Sequence[Rule]) -> Mapping[Key, Polynomial]:
    """Take the remainder by each rule in turn."""
    return functools.reduce(remainder, rules, vector)
