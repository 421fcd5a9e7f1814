"""The operations of a statement, on whole numbers, fractions and brackets."""

import math
from fractions import Fraction

from ...algebra.orders import next_order, prime_power
from ..measuring.logic import Unknown
from .brackets import Bracket, End, Number, between, bracket, divide, floor

__all__ = [
    "binomial",
    "bounded",
    "ceiling",
    "characteristic",
    "floor_divide",
    "is_prime",
    "next_field",
    "power",
    "remainder",
    "whole",
]

# A longer number is unknown, since arithmetic on it is slow and cannot be interrupted.
_MOST_BITS = 40_000
# Proving a number of this size prime takes a few hundredths of a second, in one call.
_MOST_PRIME_BITS = 256
# The ends of the bracket around a root agree to this many bits, which is 38 digits.
_ROOT_BITS = 128
# An exponent with a larger denominator than this is not taken as a root.
_MOST_ROOT = 256
# It is enclosed between two fractions with this denominator instead.
_EXPONENT_STEPS = 64


def _bits(end: End) -> int:
    return 0 if isinstance(end, float) else max(end.numerator.bit_length(), end.denominator.bit_length())


def bounded(value: Number) -> Number:
    """Return `value` unless it is too long to go on with."""
    ends = (value.low, value.high) if isinstance(value, Bracket) else (value,)
    if max(map(_bits, ends)) > _MOST_BITS:
        raise Unknown("a number is too large")
    return value


def whole(value: Number) -> int:
    """Return `value`, which must be a whole number."""
    rounded = floor(value)
    if isinstance(rounded, Bracket) or value != rounded:
        raise Unknown("an argument is not known to be a whole number")
    return int(rounded)


def ceiling(value: Number) -> Number:
    """Round up."""
    return -floor(-value)


def floor_divide(dividend: Number, divisor: Number) -> Number:
    """Return the quotient, rounded down."""
    return floor(divide(dividend, divisor))


def remainder(dividend: Number, divisor: Number) -> Number:
    """Return what `floor_divide` leaves."""
    return dividend - divisor * floor_divide(dividend, divisor)


def next_field(value: Number) -> Number:
    """Return the order of the first field with at least so many elements."""
    ends = bracket(ceiling(value))
    if any(not isinstance(end, float) and end > 2**64 for end in (ends.low, ends.high)):
        raise Unknown("a field is too large to find")
    low, high = (end if end == math.inf else next_order(int(max(2, end))) for end in (ends.low, ends.high))
    return between(low, high, integral=True)


def is_prime(value: Number) -> bool:
    """Tell whether it is a prime number. That is proved, and not only probable."""
    import flint

    if (rounded := whole(floor(value))) != value or rounded < 2:
        return False
    if rounded.bit_length() > _MOST_PRIME_BITS:
        raise Unknown("a number is too large to test for a prime")
    return bool(flint.fmpz(rounded).is_prime())


def characteristic(order: Number) -> int:
    """Return the characteristic of the field with so many elements."""
    number = whole(order)
    if number.bit_length() > _MOST_PRIME_BITS or not (parts := prime_power(number)):
        raise Unknown("char needs the order of a field, of up to 256 bits")
    return parts[0]


def binomial(top: Number, bottom: Number) -> Number:
    """Return the number of ways to choose, which is 0 unless 0 ≤ bottom ≤ top."""
    k = whole(bottom)

    def choose(n: End) -> End:
        if isinstance(n, float) and n > 0:
            return n if k > 0 else int(k == 0)
        if n < 0 or int(n).bit_length() * min(k, n - k) > _MOST_BITS:
            raise Unknown("a binomial is undefined or too large")
        return math.comb(int(n), k) if k >= 0 else 0

    if isinstance(top, Bracket) and top.integral:
        return between(choose(top.low), choose(top.high))
    return int(choose(whole(top)))


def _integer_root(number: int, degree: int) -> int:
    """Return the root rounded down."""
    import flint

    return int(flint.fmpz(number).root(degree))


def _root(value: Fraction, degree: int) -> tuple[Fraction, Fraction]:
    """Return ends around a root, which agree to `_ROOT_BITS` bits, and are equal if it is a fraction."""
    guess = Fraction(*(_integer_root(part, degree) for part in value.as_integer_ratio()))
    if guess**degree == value:
        return guess, guess
    scale = 1 << _ROOT_BITS + value.denominator.bit_length() // degree
    root = _integer_root(value.numerator * scale**degree // value.denominator, degree)
    return Fraction(root, scale), Fraction(root + 1, scale)


def _enclose(base: End, exponent: Fraction) -> tuple[End, End]:
    """Return ends around base ** exponent, for a positive exponent. They are equal if it is a fraction."""
    if isinstance(base, float):
        return base, base
    if abs(base) not in (0, 1) and _bits(base) * exponent.numerator > _MOST_BITS:
        raise Unknown("a power is too large")
    value, degree = Fraction(base) ** exponent.numerator, exponent.denominator
    return (value, value) if degree == 1 else _root(value, degree)


def _rational_power(base: Number, exponent: Fraction) -> Number:
    if exponent <= 0:
        return divide(1, _rational_power(base, -exponent)) if exponent else 1
    if exponent.denominator > 1 and not base >= 0:
        raise Unknown("a root of a negative number")
    # What is left is increasing in the base. An even power or a root sees only its size.
    odd = exponent.denominator == 1 and exponent.numerator % 2 == 1
    ends = bracket(base if odd else abs(base))
    low, high = _enclose(ends.low if odd else max(ends.low, 0), exponent)[0], _enclose(ends.high, exponent)[1]
    return between(low, high, ends.exact and ends.exact.power(exponent))


def power(base: Number, exponent: Number) -> Number:
    """Return base ** exponent. A root is that of a number which is not negative.

    >>> print(power(8, Fraction(2, 3)), power(2, Fraction(1, 2)), power(power(2, Fraction(1, 2)), 2) == 2)
    4 about 1.414213562 True
    """
    if not isinstance(exponent, Bracket) and exponent.denominator <= _MOST_ROOT:
        return _rational_power(base, Fraction(exponent))
    # For a positive base the power is monotone in the exponent, so it lies between two with simple exponents.
    steps = bracket(exponent * _EXPONENT_STEPS)
    if not base > 0 or isinstance(steps.low, float) or isinstance(steps.high, float):
        raise Unknown("a power has no bracket")
    outer = (Fraction(count, _EXPONENT_STEPS) for count in (math.floor(steps.low), math.ceil(steps.high)))
    a, b = (bracket(_rational_power(base, end)) for end in outer)
    return between(min(a.low, b.low), max(a.high, b.high))
