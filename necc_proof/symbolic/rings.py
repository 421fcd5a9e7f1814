"""Polynomials over the integers in named parameters, and their ratios. FLINT does the arithmetic."""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import flint
import sympy

from ..algebra.notation import ALPHA
from ..algebra.polynomials import polynomial_context
from ..errors import InputError, TooLargeError
from .polynomials import MAX_TERMS, Polynomial, refuse_above

__all__ = ["Ratio", "Ring", "irreducible_factors", "without_denominators"]

# A short formula such as (a + 1)^999999999 could fill the memory, so products are held to these sizes.
_LARGEST_DEGREE = 2**22
_MOST_BITS = 100_000
"""In one coefficient."""
_MOST_BITS_IN_ALL = 1000 * _MOST_BITS**1.5
# The primes of up to this many bits are taken out of a large number first, which is quick.
_SMOOTH_BITS = 32
# What is left is factored only up to this size, since the time grows steeply with it.
_FACTORED_BITS = 180
# Cancelling can fill in every power of a variable, as in (a^n − 1)/(a − 1). Low degrees add little to that.
_LOW_DEGREE = 8


class Ring:
    """The polynomials in `parameters` and, where a code uses it, in α. That is the last variable."""

    def __init__(self, parameters: Sequence[str], alpha: bool = False) -> None:
        self.parameters, self.has_alpha = tuple(parameters), alpha
        self.names = (*parameters, ALPHA) if alpha else tuple(parameters)
        self.context = polynomial_context([f"x{i}" for i in range(len(self.names))])
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self.variables = dict(zip(self.names, self.context.gens(), strict=True))
        self.symbols = tuple(map(sympy.Symbol, self.names))

    def __reduce__(self) -> tuple[Any, ...]:
        return Ring, (self.parameters, self.has_alpha)

    def ratio(self, value: Any) -> "Ratio":
        """Return an integer or a polynomial as a ratio."""
        return Ratio(self.one * value, self.one)

    def expression(self, polynomial: Polynomial) -> sympy.Expr:
        """Return the polynomial as SymPy's."""
        terms = (
            sympy.Mul(int(c), *(x ** int(k) for x, k in zip(self.symbols, powers, strict=True) if k))
            for powers, c in polynomial.terms()
        )
        return sympy.Add(*terms)

    def used(self, polynomials: Iterable[Polynomial]) -> set[int]:
        """Return the positions of the parameters that occur."""
        count = len(self.parameters)
        return {i for found in polynomials for i, degree in enumerate(found.degrees()[:count]) if degree > 0}


def _product(a: Polynomial, b: Polynomial) -> Polynomial:
    """Multiply, unless the result could be too large to hold."""
    if (terms := len(a) * len(b)) > MAX_TERMS:
        dense = math.prod(int(i + j) + 1 for i, j in zip(a.degrees(), b.degrees(), strict=True))
        refuse_above(min(terms, dense), MAX_TERMS, "expanding it could take", "write a simpler formula")
    bits = sum(max((abs(int(c)).bit_length() for c in side.coeffs()), default=0) for side in (a, b))
    if bits > _MOST_BITS or bits * terms > _MOST_BITS_IN_ALL:
        raise TooLargeError(f"expanding it would give numbers of {bits:,} bits: write a simpler formula")
    if (degree := int(a.total_degree() + b.total_degree())) > _LARGEST_DEGREE:
        raise TooLargeError(f"its degree is at least {degree:,}, and the limit is {_LARGEST_DEGREE:,}")
    return a * b


@dataclass(frozen=True)
class Ratio:
    """A rational function in lowest terms, whose denominator has a positive leading coefficient."""

    top: Polynomial
    bottom: Polynomial

    @classmethod
    def of(cls, top: Polynomial, bottom: Polynomial) -> "Ratio":
        if not bottom:
            raise ZeroDivisionError
        if len(bottom) > 1 and len(top) > 1:
            for side in (top, bottom):
                filled = math.prod(int(degree) for degree in side.degrees() if degree > _LOW_DEGREE)
                refuse_above(
                    filled, MAX_TERMS, "at this degree, cancelling could take", "write a simpler formula"
                )
        common = top.gcd(bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
        return cls(top / common, bottom / common)

    def modulo(self, prime: int) -> "Ratio":
        """Return the same function in that characteristic, with every coefficient smaller than `prime`."""
        top, bottom = (
            side.context().from_dict({k: c % prime if c > 0 else -(-c % prime) for k, c in side.terms()})
            for side in (self.top, self.bottom)
        )
        if not bottom:
            raise InputError(f"a local kernel divides by {prime}, which is 0 in the code's field")
        return Ratio.of(top, bottom)

    def __add__(self, other: "Ratio") -> "Ratio":
        top = _product(self.top, other.bottom) + _product(other.top, self.bottom)
        return Ratio.of(top, _product(self.bottom, other.bottom))

    def __neg__(self) -> "Ratio":
        return Ratio(-self.top, self.bottom)

    def __sub__(self, other: "Ratio") -> "Ratio":
        return self + -other

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio.of(_product(self.top, other.top), _product(self.bottom, other.bottom))

    def __truediv__(self, other: "Ratio") -> "Ratio":
        return Ratio.of(_product(self.top, other.bottom), _product(self.bottom, other.top))

    def __pow__(self, exponent: int) -> "Ratio":
        if exponent == 0:
            return Ratio(self.bottom**0, self.bottom**0)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __bool__(self) -> bool:
        return bool(self.top)


def without_denominators(vector: Sequence[Ratio]) -> list[Polynomial]:
    """Return the vector times the least common multiple of its denominators."""
    scale = functools.reduce(lambda a, b: a * b / a.gcd(b), (k.bottom for k in vector))
    return [k.top * (scale / k.bottom) for k in vector]


def _factored(polynomial: Polynomial) -> tuple[Any, list[Polynomial]]:
    """Return the content, up to its sign, and the distinct irreducible factors."""
    try:
        content, factors = polynomial.factor()
    except OverflowError:
        # python-flint 0.9.0 fails while it sorts factors with large coefficients, but not over the rationals.
        context = polynomial.context()
        rational: Any = flint.fmpq_mpoly_ctx.get(context.names(), "deglex")
        content, factors = rational.from_dict(polynomial.to_dict()).factor()
        integral = ({powers: int(c) for powers, c in factor.terms()} for factor, _ in factors)
        return content, [*map(context.from_dict, integral)]
    return content, [factor for factor, _ in factors]


def _primes(number: int) -> list[int]:
    primes: list[int] = []
    parts = flint.fmpz(number).factor_smooth(_SMOOTH_BITS) if number.bit_length() > 64 else [(number, 1)]
    for part, _ in parts:
        if (bits := int(part).bit_length()) > _FACTORED_BITS:
            raise TooLargeError(
                f"a minor has a factor of {bits:,} bits, which is too large to split into primes"
            )
        primes += [int(prime) for prime, _ in flint.fmpz(part).factor()]
    return sorted(set(primes))


def irreducible_factors(polynomial: Polynomial) -> dict[str, Polynomial]:
    """Return the distinct prime numbers and irreducible polynomials that divide a non-zero polynomial.

    Each has a positive leading coefficient, and its text as its key, since FLINT's values have no hash.

    >>> a = Ring(["a"]).variables["a"]
    >>> sorted(irreducible_factors(12 * a**2 - 12 * a**3))
    ['2', '3', 'x0', 'x0 - 1']
    """
    content, factors = _factored(polynomial)
    primes = map(polynomial.context().constant, _primes(abs(int(content))))
    return {str(factor): factor for factor in (*primes, *factors)}
