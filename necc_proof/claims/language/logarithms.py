"""Logarithms, and powers whose exponent is no fraction. Each is a fraction where it can be, or a bracket."""

from fractions import Fraction
from typing import Any

from ..measuring.logic import Unknown
from . import arithmetic
from .brackets import Bracket, End, Number, between, bracket, divide
from .exact import Exact
from .identities import coprime_basis, exponents

__all__ = ["logarithm", "power"]

# The precision of a ball: a little above that of a root's bracket.
_BITS = 160


def _ends(ball: Any) -> tuple[Fraction, Fraction]:
    """Return the ends of a finite ball."""
    parts = (map(int, end.man_exp()) for end in (ball.lower(), ball.upper()))
    low, high = (mantissa * Fraction(2) ** exponent for mantissa, exponent in parts)
    return low, high


def _natural(value: Bracket) -> Number:
    """Return a bracket around the natural logarithm, which is increasing."""
    import flint

    def around(end: End) -> tuple[End, End]:
        return (end, end) if isinstance(end, float) else _ends(Exact.rational(end).ball().log())

    with flint.ctx.workprec(_BITS):
        return between(around(value.low)[0], around(value.high)[1])


def _as_power(value: Exact | None) -> tuple[Fraction, Fraction] | None:
    """Return a positive fraction and its exponent, if the value is written so."""
    if value and value.kind == "power" and (inner := _as_power(value.parts[0])):
        return inner[0], inner[1] * value.number
    return (value.number, Fraction(1)) if value and value.kind == "fraction" and value.number > 0 else None


def _rational_logarithm(value: Exact | None, base: Exact | None) -> Fraction | None:
    """Powers of coprime numbers are independent, so it is a fraction if their exponents are in proportion."""
    above, below = _as_power(value), _as_power(base)
    if above is None or below is None:
        return None
    basis = coprime_basis([above[0], below[0]])
    pairs = [*zip(exponents(above[0], basis), exponents(below[0], basis), strict=True)]
    ratio = next(Fraction(a, b) for a, b in pairs if b)
    return ratio * above[1] / below[1] if all(a == ratio * b for a, b in pairs) else None


def logarithm(value: Number, base: Number) -> Number:
    """Return the logarithm of a positive number, to a positive base other than 1.

    >>> print(logarithm(4, 8), logarithm(3, 2), logarithm(6, 2) == 1 + logarithm(3, 2))
    2/3 about 1.584962501 True
    """
    x, b = bracket(value), bracket(base)
    if min(x.low, b.low) <= 0 or b.low <= 1 <= b.high:
        raise Unknown("a logarithm needs a positive number, and a positive base other than 1")
    if (ratio := _rational_logarithm(x.exact, b.exact)) is not None:
        return ratio
    ends = bracket(divide(_natural(x), _natural(b)))
    return between(ends.low, ends.high, x.exact and b.exact and x.exact.logarithm(b.exact))


def power(base: Number, exponent: Number) -> Number:
    """Return base ** exponent. It undoes a logarithm to the same base, or to a power of it.

    >>> print(power(4, logarithm(3, 2)))
    9
    """
    rough, x = arithmetic.power(base, exponent), bracket(base).exact
    if not isinstance(exponent, Bracket) or not isinstance(rough, Bracket) or not x or not exponent.exact:
        return rough
    y = exponent.exact
    if y.kind == "log" and (inner := _as_power(y.parts[0])) and (ratio := _rational_logarithm(x, y.parts[1])):
        return arithmetic.power(inner[0], inner[1] * ratio)
    import flint

    ends = bracket(base)
    with flint.ctx.workprec(_BITS):
        # For a positive base the power is monotone in each of the two, so its ends are among the corners.
        corners = [
            _ends(Exact.rational(Fraction(a)).ball() ** Exact.rational(Fraction(b)).ball())
            for a in (ends.low, ends.high)
            for b in (exponent.low, exponent.high)
            if a > 0
        ]
    return between(min(corners)[0], max(high for _, high in corners)) if ends.low > 0 else rough
