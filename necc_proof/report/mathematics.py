"""Formulas, and sentences with formulas in them, as plain text that also knows its LaTeX."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..algebra.numbering import Numbering
from ..algebra.orders import split_order
from ..algebra.scalars import default_modulus, element_text
from .blocks import Typeset
from .typesetting import escape, mathematics, subscripted

__all__ = [
    "element",
    "field_name",
    "formula",
    "joined",
    "ours",
    "proposition",
    "sentence",
    "series",
    "term_sign",
    "vector",
]

_ENVIRONMENT = r"\ifcsname proposition\endcsname\else\newtheorem{proposition}{Proposition}\fi"


def ours(text: str) -> Typeset:
    """Return a formula that we wrote in numbers, α, and names such as d1. It holds no text of a user's."""
    return Typeset(text, f"${subscripted(text)}$")


def element(value: int, order: int) -> int | Typeset:
    """Return an element for a table: a number if it is a multiple of 1, and otherwise a power of α."""
    return value if value < split_order(order)[0] else ours(element_text(value, order))


def vector(values: Iterable[int], order: int) -> Typeset:
    """Return elements in brackets.

    >>> print(vector([1, 3], 4))
    (1, α^2)
    """
    return sentence("(", joined(", ", (ours(element_text(value, order)) for value in values)), ")")


def formula(expression: Any) -> Typeset:
    """Return a SymPy expression.

    >>> import sympy
    >>> written = formula(sympy.Symbol("a") ** 2 - sympy.Symbol("alpha"))
    >>> print(written, written.latex)
    a^2 - α $a^{2} - \\alpha$
    """
    greek = {symbol: type(symbol)("α") for symbol in expression.free_symbols if symbol.name == "alpha"}
    return Typeset(str(expression.xreplace(greek)).replace("**", "^"), f"${mathematics(expression)}$")


def term_sign(is_negative: bool, is_first: bool) -> str:
    """Return what stands before a term of a sum."""
    if is_first:
        return "-" if is_negative else ""
    return " - " if is_negative else " + "


def joined(separator: str, parts: Iterable[str]) -> Typeset:
    """Like `str.join`, for plain text and formulas."""
    listed = list(parts)
    return Typeset(separator.join(listed), escape(separator).join(map(escape, listed)))


def sentence(*parts: str) -> Typeset:
    """Return plain text and formulas, one after another."""
    return joined("", parts)


def series(parts: Sequence[str], last: str = "and") -> Typeset:
    """Return "a, b and c"."""
    return joined(f" {last} ", filter(None, [joined(", ", parts[:-1]), *parts[-1:]]))


def proposition(text: str, statement: str) -> Typeset:
    """Return `text` for the terminal, and in LaTeX the `statement`, in the document's own environment."""
    return Typeset(
        text, "\n".join([_ENVIRONMENT, r"\begin{proposition}", escape(statement), r"\end{proposition}"])
    )


def field_name(order: int) -> Typeset:
    """Return a field's name and, for an extension, the polynomial of α.

    >>> print(field_name(5), field_name(9), sep="; ")
    GF(5); GF(9), where α is a root of x^2 + 2x + 2
    """
    if split_order(order)[1] == 1:
        return sentence(f"GF({order})")
    modulus = str(Numbering(order, default_modulus(order))).partition(" modulo ")[2]
    return sentence(f"GF({order}), where ", ours("α"), " is a root of ", ours(modulus))
