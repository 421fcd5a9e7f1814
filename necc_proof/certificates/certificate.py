"""A certificate: a code, and an argument for each impossible field that needs no solver to check."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..algebra.fields import tables
from ..algebra.orders import field_orders, split_order
from ..codes.code import Code
from ..goals.goal import Goal

__all__ = ["Argument", "Certificate", "code_entry", "modulus"]


@dataclass(frozen=True)
class Argument:
    """Why GF(order) has no code. `entry` is the JSON data that the file holds for that field.

    The packed pieces of a long argument stay on disk, and `str` reads one.
    """

    order: int
    entry: Mapping[str, Any] = field(repr=False)

    @classmethod
    def outside(cls, order: int) -> "Argument":
        """Return the argument that the certificate's classification excludes the field."""
        return cls(order, {"argument": "classification"})

    @property
    def kind(self) -> str:
        """The kind of argument, such as "theorem", "clauses" or "subfield"."""
        return str(self.entry.get("argument"))

    @property
    def theorem(self) -> str | None:
        """The id of the theorem, for an argument of that kind."""
        return self.entry.get("theorem")

    @property
    def extension(self) -> int | None:
        """The order of the larger field that a subfield argument rests on."""
        return self.entry.get("extension")


@dataclass(frozen=True)
class Certificate:
    """Claims that `code` meets the goal, and that the fields in `arguments` have no code that does.

    With `smallest`, it also claims that this is the code's field, and that every smaller one is covered.
    `existence` is the JSON data for the claim that every field from a threshold on has a code, and
    `classification` that for the algebra's claim about all fields.
    """

    goal: Goal
    code: Code | None
    arguments: Mapping[int, Argument]
    smallest: int | None
    existence: Mapping[str, Any] | None = field(default=None, repr=False)
    classification: Mapping[str, Any] | None = field(default=None, repr=False)

    @classmethod
    def of(cls, goal: Goal, code: Code | None, arguments: Mapping[int, Argument]) -> "Certificate":
        """Claim as much as the `arguments` support. A subfield's is left out if its extension has none."""
        kept: dict[int, Argument] = {}
        for order in sorted(arguments, reverse=True):
            if arguments[order].extension in (None, *kept):
                kept[order] = arguments[order]
        first_open = next(itertools.filterfalse(kept.__contains__, field_orders()))
        smallest = first_open if code is not None and code.field == first_open else None
        return cls(goal, code, dict(sorted(kept.items())), smallest)


def code_entry(code: Code) -> dict[str, Any]:
    """Return a further code of a certificate, which takes its goal from the certificate."""
    return {"field": code.field, "irreducible_poly": modulus(code.field), "kernels": code.kernels}


def modulus(order: int) -> str:
    """Return the polynomial by which this package numbers the elements of GF(order), as a file names it.

    >>> modulus(7), modulus(8), modulus(9)
    ('x', 'x^3+x+1', 'x^2+2x+2')
    """
    prime, degree = split_order(order)
    top = int(tables(order).exp[degree]) if degree > 1 else 0  # The element x^degree.
    coefficients = [*(-(top // prime**power) % prime for power in range(degree)), 1]
    powers = ["", "x", *(f"x^{power}" for power in range(2, degree + 1))]
    terms = [f"{c if c > 1 or not x else ''}{x}" for c, x in zip(coefficients, powers, strict=True) if c]
    return "+".join(reversed(terms))
