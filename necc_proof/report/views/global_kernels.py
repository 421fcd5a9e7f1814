"""The global kernels of the code that a value is or holds, for people and for JSON."""

from collections.abc import Iterator
from typing import Any

from ...algebra.scalars import element_text
from ...codes.code import Code
from ..blocks import Block, Columns, Typeset
from ..mathematics import field_name, formula, ours, sentence
from .code import repeats

__all__ = ["blocks", "document", "written"]

_MOST_IN_FULL = 24


def _code_in(value: Any) -> Any:
    holders = (value, getattr(value, "certificate", None))
    found = (value, *(getattr(holder, name, None) for holder in holders for name in ("family", "code")))
    return next((code for code in found if hasattr(type(code), "global_kernels")), None)


def written(code: Any) -> dict[str, list[Typeset]]:
    """Return each channel's global kernel, with powers of α or with parameters."""

    def entry(value: Any) -> Typeset:
        return ours(element_text(value, code.field)) if isinstance(code, Code) else formula(value)

    return {name: [*map(entry, column)] for name, column in code.global_kernels.items()}


def blocks(value: Any) -> Iterator[Block]:
    if (code := _code_in(value)) is None:
        return
    split, code = code.scalar is not code, code.scalar
    columns, kernels = written(code), code.kernels
    if len(columns) > _MOST_IN_FULL:
        columns = {
            name: columns[name] for e, name in enumerate(columns) if not repeats(code.network, kernels, e)
        }
    hidden = len(code.network.channels) - len(columns)
    title = sentence(
        "Global kernels",
        *([" over ", field_name(code.field)] if code.field else []),
        ", with a name for each element of a block" if split else "",
        f" (the other {hidden} channel(s) repeat their only input)" if hidden else "",
    )
    rows = [f"d{i + 1}" for i in range(code.rate)]
    yield Columns(title, rows, list(columns), [*zip(*columns.values(), strict=True)])


def document(value: Any) -> dict[str, Any]:
    """The key is not that of a code's file, where a channel has a local or a global kernel but not both."""
    if (code := _code_in(value)) is None:
        return {"carried": None}

    def entry(k: Any) -> int | str:
        return int(k) if isinstance(k, int) or k.is_Integer else str(k)

    return {"carried": {name: [*map(entry, column)] for name, column in code.global_kernels.items()}}
