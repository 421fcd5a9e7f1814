"""Values as HTML, with a drawing where they have a network small enough to show."""

import base64
import html
from collections.abc import Iterable
from typing import Any

from ..codes.code import Code
from ..display import Displayable
from ..goals.goal import Goal
from ..network.graph import Network
from .blocks import Block, Matrix, Outline, blocks_of
from .terminal import printable

__all__ = ["to_html"]

_MOST_CHANNELS = 200


def _row(tag: str, cells: Iterable[object]) -> str:
    return (
        "<tr>" + "".join(f"<{tag}>{_text('-' if cell is None else cell)}</{tag}>" for cell in cells) + "</tr>"
    )


def _text(value: object) -> str:
    # Jupyter typesets what stands between two dollar signs in one element.
    return html.escape(printable(str(value))).replace("$", "<span>$</span>")


def _element(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{_text(block)}</p>"
    if isinstance(block, Outline):
        lines = (
            f'<p style="margin-left:{depth + depth % 2}em">{"• " if depth % 2 else ""}{_text(text)}</p>'
            for depth, text in block.lines
        )
        return f"<p><b>{_text(block.title)}</b></p>{''.join(lines)}"
    if isinstance(block, Matrix):
        headers = ["", *block.column_names]
        rows = [[name, *row] for name, row in zip(block.row_names, block.entries, strict=True)]
    else:
        headers, rows = list(block.headers), [list(row) for row in block.rows]
    body = "".join(_row("td", row) for row in rows)
    return f"<table><caption>{_text(block.title)}</caption>{_row('th', headers)}{body}</table>"


def to_html(value: Displayable) -> str:
    """Return the value's report, and a drawing of it or of the code that it holds."""
    parts = list(map(_element, blocks_of(value)))
    subject: Any = value if isinstance(value, Network | Goal | Code) else getattr(value, "code", None)
    if subject is not None and len(getattr(subject, "network", subject).channels) <= _MOST_CHANNELS:
        from .pictures.drawing import picture

        image = base64.b64encode(picture(subject, "svg")).decode()
        parts.insert(
            1, f'<img alt="the network" style="max-width:100%" src="data:image/svg+xml;base64,{image}">'
        )
    return "\n".join(parts)
