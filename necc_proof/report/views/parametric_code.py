"""A code with parameters, for people and for JSON."""

from collections.abc import Iterator, Mapping
from typing import Any

import sympy

from ...formats.documents.parametric_json import parametric_document as document
from ...symbolic.parametric import ParametricCode
from ..blocks import Block, Table, Typeset
from ..mathematics import field_name, formula, sentence, series, term_sign
from ..typesetting import mathematics, subscripted
from .code import local_table
from .goal import in_blocks, parts
from .network import summary

__all__ = ["blocks", "combination", "document", "kernel_table"]


def combination(entries: Mapping[str, Any]) -> Typeset:
    """Return a local kernel as a sum."""
    text, latex = "", ""
    for name, value in entries.items():
        if isinstance(value, list):  # A block's matrix multiplies from the right.
            shown = "; ".join(", ".join(map(formula, row)) for row in value)
            typeset = ";\\ ".join(", ".join(map(mathematics, row)) for row in value)
            plus = " + " if text else ""
            text, latex = f"{text}{plus}{name}*[{shown}]", f"{latex}{plus}{subscripted(name)}[{typeset}]"
            continue
        minus = value.could_extract_minus_sign() and not value.is_Add
        size = -value if minus else value
        sign = term_sign(minus, is_first=not text)
        plain, typeset = str(formula(size)), mathematics(size)
        if size.is_Add or sympy.denom(size) != 1:
            plain, typeset = f"({plain})", f"({typeset})" if size.is_Add else typeset
        text += sign + (name if size == 1 else f"{plain}*{name}")
        latex += sign + (subscripted(name) if size == 1 else rf"{typeset}\,{subscripted(name)}")
    return Typeset(text or "0", f"${latex or 0}$")


def kernel_table(family: ParametricCode) -> Table:
    """Return what each channel carries."""
    title = sentence("Local kernels over ", field_name(family.field)) if family.field else "Local kernels"
    return local_table(family.network, family.kernels, combination, title)


def blocks(family: ParametricCode) -> Iterator[Block]:
    names = series([*map(formula, family.parameters)]) or "none"
    goal = family.goal
    kind = f"A code of rate {family.rate}" if goal.plain else f"A code{in_blocks(goal)}"
    yield sentence(f"{kind} on {summary(family.network)}. Its parameters: ", names, ".")
    yield from () if goal.plain else parts(goal)
    yield kernel_table(family)
