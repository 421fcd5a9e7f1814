"""Elements that a user numbered with an irreducible polynomial of their own.

The base-p digits of an element are the coefficients of a polynomial in x, taken modulo some irreducible f.
Another f gives the same field, but the same integer then stands for another element. Everything here
computes modulo the Conway polynomial. If r is a root of f in that field, then x ↦ r is an isomorphism onto
it, and so keeps every rank and every distance. Of the roots we always take the smallest.
"""

import functools
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, Notice
from ..runtime.compiled import Ints, ints
from .arrays import plus, times
from .fields import galois_field, given_order, own_modulus, tables
from .orders import split_order

if TYPE_CHECKING:
    import galois

__all__ = ["Numbering", "numbering_of", "parse_modulus"]

_TERM = re.compile(r"([+-]?)(?:([0-9]{1,9})\*?)?(?:([^\W\d])(?:(?:\^|\*\*)\{?([0-9]{1,9})\}?)?)?")


def _term_text(coefficient: int, power: int) -> str:
    if power == 0:
        return str(coefficient)
    variable = "x" if power == 1 else f"x^{power}"
    return variable if coefficient == 1 else f"{coefficient}{variable}"


@dataclass(frozen=True)
class Numbering:
    """GF(order) modulo `modulus`, whose coefficients run from the highest power down. None is Conway's."""

    order: int
    modulus: tuple[int, ...] | None = None

    @classmethod
    def of(cls, field: Any) -> "Numbering":
        """Return the numbering of a galois class, or the default one of an order."""
        return field if isinstance(field, cls) else cls(given_order(field), own_modulus(field))

    def __str__(self) -> str:
        if self.modulus is None:
            return f"GF({self.order}) with its default polynomial"
        terms = [_term_text(value, power) for power, value in enumerate(reversed(self.modulus)) if value]
        return f"GF({self.order}) modulo {' + '.join(reversed(terms))}"

    @property
    def root(self) -> int:
        """The element that x becomes."""
        return int(self.to_default(split_order(self.order)[0]))

    def to_default(self, values: Any) -> Any:
        """Return an array of elements in the default numbering."""
        return values if self.modulus is None else _images(self)[0][values]

    def from_default(self, values: Any) -> Any:
        """Undo `to_default`."""
        return values if self.modulus is None else _images(self)[1][values]

    def galois_class(self) -> "type[galois.FieldArray]":
        """Return the galois class that numbers its elements this way."""
        if self.modulus is None:
            return galois_field(self.order)
        base = galois_field(split_order(self.order)[0])
        import galois

        return galois.GF(self.order, irreducible_poly=galois.Poly(list(self.modulus), field=base))

    def mention(self, what: str) -> None:
        """Say that `what` was converted, if it was."""
        if self.modulus is not None:
            message = (
                f"converted {what} from {self} to the default (Conway) polynomial, where x is element "
                f"{self.root}; codes and witnesses are shown and saved in that numbering"
            )
            warnings.warn(message, Notice, stacklevel=3)


@functools.lru_cache(maxsize=8)
def _images(numbering: Numbering) -> tuple[Ints, Ints]:
    """Return the isomorphism and its inverse, as tables."""
    field, (prime, degree) = tables(numbering.order), split_order(numbering.order)
    every = ints(np.arange(numbering.order))
    values = np.zeros_like(every)
    for coefficient in numbering.modulus or ():
        values = plus(field, times(field, values, every), ints(coefficient))
    images, power = ints([0]), ints(1)
    for root in np.flatnonzero(values == 0)[:1]:
        for _ in range(degree):
            images = plus(field, times(field, every[:prime, None], power), images).ravel()
            power = times(field, power, root)
    # The map is one to one just if no polynomial of lower degree has that root, that is, if f is irreducible.
    if len(np.unique(images)) < numbering.order:
        raise InputError(f"{numbering} is no field: the polynomial is not irreducible over GF({prime})")
    return images, ints(np.argsort(images))


def _powers_in(text: str) -> dict[int, int]:
    terms = [_TERM.fullmatch(term) for term in re.split(r"(?<=.)(?=[+-])", "".join(text.split()))]
    powers: dict[int, int] = {}
    for term in terms:
        if term is None or not (term[2] or term[3]) or len({t[3] for t in terms if t and t[3]}) > 1:
            raise InputError(f'cannot read the polynomial {text!r:.60}: write it like "x^3 + x^2 + 1"')
        power = int(term[4] or 1) if term[3] else 0
        powers[power] = powers.get(power, 0) + int(term[1] + (term[2] or "1"))
    return powers


def parse_modulus(order: int, given: object) -> Numbering:
    """Return the numbering of a polynomial, given as text or as the integer whose base-p digits it has.

    >>> print(parse_modulus(8, "x^3+x^2+1"), parse_modulus(8, 0b1011), sep="; ")
    GF(8) modulo x^3 + x^2 + 1; GF(8) with its default polynomial
    """
    prime, degree = split_order(order)
    if isinstance(given, str) and re.fullmatch(r"0x[0-9a-fA-F]{1,40}|0b[01]{1,99}|[1-9][0-9]{0,40}", given):
        given = int(given, 0)
    if isinstance(given, str):
        powers = _powers_in(given)
    elif isinstance(given, int) and not isinstance(given, bool) and given > 0:
        powers = {power: given // prime**power for power in range(given.bit_length())}
    else:
        # A list of coefficients could start at either end, and both readings may be irreducible.
        raise InputError(f'the polynomial must be text such as "x^3 + x^2 + 1", not {given!r:.40}')
    if max((power for power, value in powers.items() if value % prime), default=0) != degree:
        raise InputError(f"GF({order}) needs a polynomial of degree {degree}, and {given!r:.60} is not one")
    scale = pow(powers[degree], -1, prime)
    numbering = Numbering(order, tuple(powers.get(k, 0) * scale % prime for k in range(degree, -1, -1)))
    if degree == 1 or np.array_equal(_images(numbering)[0], np.arange(order)):
        return Numbering(order)
    return numbering


def _pieces(values: Any) -> Iterator[Any]:
    """Yield the galois arrays in nested lists, and what lies between them."""
    if type(values) is np.ndarray and values.dtype == object:
        values = values.ravel().tolist()
    if isinstance(values, list | tuple) and set(map(type, values)) != {int}:
        for item in values:
            yield from _pieces(item)
    else:
        yield values


def numbering_of(values: Iterable[Any], field: Numbering, what: str) -> Numbering:
    """Return the one numbering of `values`, which mix integers and galois arrays, in lists of any depth.

    Integers are numbered as `field` is. Those below p are sums of ones, and the same in every numbering.
    Two numberings are an error, since several isomorphisms join them and they give different codes.
    """
    galois = sys.modules.get("galois")
    if galois is None:
        return field
    prime, found, plain = split_order(field.order)[0], set(), []
    for piece in _pieces(values):
        if not isinstance(piece, galois.FieldArray):
            plain.append(piece)
        elif (order := type(piece).order) not in (field.order, prime):
            raise InputError(f"{what} must be elements of GF({field.order}), and some are of GF({order})")
        elif order > prime:
            found.add((Numbering.of(type(piece)), bool((piece.view(np.ndarray) >= prime).any())))
    if all(numbering == field for numbering, _ in found):
        return field
    decisive = {numbering for numbering, matters in found if matters}
    if any(np.asarray(piece).dtype.kind in "iu" and (np.asarray(piece) >= prime).any() for piece in plain):
        decisive.add(field)
    if len(decisive) > 1:
        raise InputError(f"{what} mix {' and '.join(sorted(map(str, decisive)))}: give them all in one field")
    return min(decisive or {numbering for numbering, _ in found}, key=str)
