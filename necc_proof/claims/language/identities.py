"""Expressions that are zero by the rules of fractions, and by log(ab) = log(a) + log(b).

Each root, and the logarithm of each of some coprime numbers, is taken for an unknown. The expression is then
a quotient of polynomials, and it is zero if the numerator is.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

__all__ = ["coprime_basis", "exponents", "vanishes"]

# Larger products could take long, in one call that cannot be stopped.
_MOST_PRODUCTS = 2000
_MOST_BITS = 20_000
# A higher power is not multiplied out, and counts as an unknown.
_MOST_EXPONENT = 32


def _without(number: int, factor: int) -> tuple[int, int]:
    """Return what is left of the number without the factor, and how often that went into it."""
    times = 0
    while number % factor == 0:
        number, times = number // factor, times + 1
    return number, times


def coprime_basis(values: Iterable[Fraction]) -> list[int]:
    """Return coprime numbers of whose powers each positive fraction is a product. Nothing is factored.

    >>> sorted(coprime_basis([Fraction(12), Fraction(35, 2)]))
    [2, 3, 35]
    """
    waiting, basis = [part for value in values for part in value.as_integer_ratio()], list[int]()
    while waiting:
        if (number := waiting.pop()) == 1:
            continue
        other = next((other for other in basis if math.gcd(other, number) > 1), None)
        if other is None:
            basis.append(number)
        else:
            basis.remove(other)
            common = math.gcd(other, number)
            waiting += [common, _without(other, common)[0], _without(number, common)[0]]
    return basis


def exponents(value: Fraction, basis: Iterable[int]) -> list[int]:
    """Return how often each number of a coprime basis goes into the value."""
    return [_without(value.numerator, base)[1] - _without(value.denominator, base)[1] for base in basis]


class _TooLarge(Exception):
    pass


def _times(a: Any, b: Any) -> Any:
    if len(a) * len(b) > _MOST_PRODUCTS or any(c.bit_length() > _MOST_BITS for c in a.coeffs() + b.coeffs()):
        raise _TooLarge
    return a * b


def _is_unknown(node: Any) -> bool:
    if node.kind == "log":
        return any(part.kind != "fraction" for part in node.parts)
    return bool(node.number.denominator > 1 or abs(node.number) > _MOST_EXPONENT) and node.kind == "power"


def vanishes(expression: Any) -> bool:
    """Tell whether an `Exact` is seen to be zero. False proves nothing."""
    import flint

    nodes = list(expression.walk())
    atoms = [*dict.fromkeys(filter(_is_unknown, nodes))]
    logs = [node for node in nodes if node.kind == "log" and not _is_unknown(node)]
    basis = coprime_basis(part.number for node in logs for part in node.parts)
    ring = flint.fmpz_mpoly_ctx.get(("x", 1 + len(atoms) + len(basis)))
    unknowns, one = dict(zip([*atoms, *basis], ring.gens(), strict=False)), ring.constant(1)

    def logarithm(value: Fraction) -> Any:
        return sum(times * unknowns[base] for base, times in zip(basis, exponents(value, basis), strict=True))

    def quotient(node: Any) -> tuple[Any, Any]:
        if _is_unknown(node):
            return unknowns[node], one
        if node.kind == "fraction":
            return one * node.number.numerator, one * node.number.denominator
        if node.kind == "log":
            return one * logarithm(node.parts[0].number), one * logarithm(node.parts[1].number)
        (a, b), *rest = map(quotient, node.parts)
        if node.kind == "power":
            top, bottom = one, one
            for _ in range(abs(node.number.numerator)):
                top, bottom = _times(top, a), _times(bottom, b)
            return (top, bottom) if node.number > 0 else (bottom, top)
        ((c, d),) = rest
        top = _times(a, d) + _times(c, b) if node.kind == "sum" else _times(a, c)
        return top, _times(b, d)

    try:
        numerator = quotient(expression)[0]
    except _TooLarge:
        return False
    for root in atoms:
        # The k-th power of a k-th root of a whole number is known.
        base = root.parts[0]
        if (
            root.kind == "power"
            and root.number > 0
            and base.kind == "fraction"
            and base.number.denominator == 1
        ):
            numerator %= unknowns[root] ** root.number.denominator - int(base.number) ** root.number.numerator
    return bool(numerator.is_zero())
