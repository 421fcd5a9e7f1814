"""A set of fields as the condition on q that a paper would print."""

from collections.abc import Sequence

from ...algebra.orders import next_order, orders_below
from ...cases.regions import Coefficients, Congruence, Region
from ..blocks import Typeset
from ..mathematics import joined, sentence, series, term_sign

__all__ = ["FIELD", "MOST_IN_FULL", "condition", "which_fields"]

FIELD = Typeset("GF(q)", r"$\mathrm{GF}(q)$")
_Q = Typeset("q", "$q$")
MOST_IN_FULL = 10**4000  # Python neither writes nor reads much longer numbers.


def which_fields(possible: Sequence[int], threshold: int) -> Typeset:
    """Return the condition on q.

    >>> which_fields([7], 9)
    'q = 7 or q ≥ 9'
    """
    if threshold < MOST_IN_FULL:
        large = Typeset(f"q ≥ {threshold}", rf"$q \geq {threshold}$")
    else:
        bits = threshold.bit_length()
        large = Typeset(f"q ≥ 2^{bits}", rf"$q \geq 2^{{{bits}}}$")
    if len(possible) < 3:
        return series([*(Typeset(f"q = {order}", f"$q = {order}$") for order in possible), large], "or")
    return sentence(_Q, f" is one of {', '.join(map(str, possible))}, or ", large)


def _polynomial(coefficients: Coefficients) -> Typeset:
    text = ""
    for power, c in reversed([term for term in enumerate(coefficients) if term[1]]):
        factor = str(abs(c)) if abs(c) > 1 or not power else ""
        variable = {0: "", 1: "x"}.get(power, f"x^{{{power}}}")
        text += term_sign(c < 0, is_first=not text) + factor + variable
    return Typeset(text.replace("{", "").replace("}", ""), f"${text}$")


def _congruent(congruence: Congruence) -> Typeset:
    """List the residues that have a code or those that have none, whichever are fewer."""
    modulus, residues, others = congruence.modulus, congruence.residues, congruence.others
    sign, latex, listed = (
        ("≢", r"\not\equiv", others) if 0 < len(others) < len(residues) else ("≡", r"\equiv", residues)
    )
    numbers = ", ".join(map(str, listed))
    return Typeset(f"q {sign} {numbers} (mod {modulus})", rf"$q {latex} {numbers} \pmod{{{modulus}}}$")


def _usual(region: Region) -> tuple[Typeset | None, list[int]]:
    """Return the condition in most characteristics, None if there is none, and those where it is wrong."""
    special = [prime for prime, _ in region.special]
    if (congruence := region.congruence) is not None:
        return _congruent(congruence) if congruence.modulus > 1 else None, list(congruence.apart)
    if frozenset() in region.alternatives or not region.alternatives:
        return None, special
    options = [
        sentence(
            series([*map(_polynomial, sorted(roots))]), " has a root" if len(roots) == 1 else " have roots"
        )
        for roots in sorted(region.alternatives, key=sorted)
    ]
    return sentence(joined(", or ", options), " in ", FIELD), special


def condition(region: Region, exceptions: Sequence[int] = ()) -> Typeset:
    """Return the condition on q for a set that is not empty, without some of its fields.

    >>> condition(Region.of(2)), condition(Region.of(without=[2, 3]), [5])
    ('the characteristic is 2', 'the characteristic is neither 2 nor 3, and q ≠ 5')
    >>> condition(Region.of(roots=[(1, 1, 1)])), condition(Region.of(roots=[(-1, -1, 0, 1)]))
    ('q ≢ 2 (mod 3)', 'x^3 - x - 1 has a root in GF(q)')
    """
    if region.everything:
        threshold = next_order(max(exceptions, default=1) + 1)
        return which_fields(
            [order for order in orders_below(threshold) if order not in exceptions], threshold
        )
    usual, apart = _usual(region)
    whole = [str(prime) for prime in apart if region.degrees(prime) == {1}]
    options: list[str] = []
    if region.alternatives:
        lacking = [str(prime) for prime in apart if region.degrees(prime) != {1}]
        if len(lacking) == 2:
            other = f"the characteristic is neither {lacking[0]} nor {lacking[1]}"
        else:
            other = f"the characteristic is {'not' if len(lacking) == 1 else 'none of'} {series(lacking)}"
        options.append(joined(" and ", filter(None, [usual, other if lacking else None])))
    if whole:
        options.append(f"the characteristic is {series(whole, 'or')}")
    if powers := sorted(p**degree for p in apart for degree in region.degrees(p) if degree > 1):
        options.append(sentence(_Q, f" is a power of {series([*map(str, powers)], 'or of')}"))
    stated = joined(", or ", options)
    if not exceptions:
        return stated
    numbers = ", ".join(map(str, exceptions))
    link = ", and " if len(options) == 1 else "; and in each case "
    return sentence(stated, link, Typeset(f"q ≠ {numbers}", rf"$q \neq {numbers}$"))
