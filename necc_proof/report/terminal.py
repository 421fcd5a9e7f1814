"""Blocks as plain text for a terminal."""

import itertools
import os
import re
import sys
from collections.abc import Iterable, Sequence
from numbers import Number

from .blocks import Block, Matrix, Outline, Table

__all__ = ["column_groups", "printable", "render"]

# All in characters. Tables get this width where the output goes to no terminal.
_PIPED_WIDTH = 100
# A narrower terminal is taken to be this wide.
_NARROWEST = 20
# Between two columns.
_GAP = 2
# A text column is wrapped no tighter than this before the table is cut into parts.
_READABLE = 20


def printable(text: str) -> str:
    r"""Spell out line breaks and control characters, so that users' text cannot steer the terminal.

    >>> print(printable("Köln\x1b[2J"))
    Köln\x1b[2J
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def _terminal_width() -> int | None:
    """Return the width that COLUMNS names, or else that of the terminal, if the output goes to one."""
    try:
        width = int(os.environ.get("COLUMNS") or os.get_terminal_size(sys.stdout.fileno()).columns)
    except (AttributeError, OSError, ValueError):
        return None
    return max(width, _NARROWEST) if width > 0 else None


def _size(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _wrapped(text: str, width: int) -> list[str]:
    """Break `text` at spaces. A longer word stays whole, so that no name or number is cut."""
    if _size(text) <= width:
        return [text]
    lines = [""]
    for word in re.findall(r" *[^ ]+", text):
        if lines[-1] and _size(lines[-1] + word) > width:
            lines.append(word.lstrip())
        else:
            lines[-1] += word
    return lines


def column_groups(least: Sequence[int], width: int, gap: int = _GAP) -> list[list[int]]:
    """Return the columns in groups that fit side by side. Each starts with the rows' names."""
    parts, used = [[0]], least[0]
    for column in range(1, len(least)):
        if len(parts[-1]) > 1 and used + gap + least[column] > width:
            parts.append([0])
            used = least[0]
        parts[-1].append(column)
        used += gap + least[column]
    return parts


def _widths(least: Sequence[int], full: Sequence[int], width: int) -> list[int]:
    """Narrow the widest columns first, and none below its `least`."""
    room = width - _GAP * (len(full) - 1)
    for cap in range(width, 0, -1):
        if sum(widths := [max(low, min(high, cap)) for low, high in zip(least, full, strict=True)]) <= room:
            break
    return widths


def _grid(title: str, headers: Sequence[str], rows: Sequence[Sequence[object]], width: int) -> str:
    cells = [[printable("-" if cell is None else str(cell)) for cell in row] for row in [headers, *rows]]
    columns = list(zip(*cells, strict=False))
    right = [all(row[j] is None or isinstance(row[j], Number) for row in rows) for j in range(len(headers))]
    full = [max(map(_size, column)) for column in columns]
    words = [max(map(_size, " ".join(column).split(" "))) for column in columns]
    least = [
        min(width, max(word, min(_READABLE, max(map(_size, column[1:]), default=0))))
        for word, column in zip(words, columns, strict=True)
    ]
    grids = []
    for part in column_groups(least, width):
        widths = dict(
            zip(part, _widths([least[j] for j in part], [full[j] for j in part], width), strict=True)
        )
        lines, rule = [], ["-" * widths.get(j, 0) for j in range(len(headers))]
        for row in [cells[0], rule, *cells[1:]]:
            for line in itertools.zip_longest(*(_wrapped(row[j], widths[j]) for j in part), fillvalue=""):
                gaps = (
                    (j, text, " " * (widths[j] - _size(text))) for j, text in zip(part, line, strict=True)
                )
                padded = (gap + text if right[j] else text + gap for j, text, gap in gaps)
                lines.append((" " * _GAP).join(padded).rstrip())
        grids.append("\n".join(lines))
    heading = _wrapped(printable(title), width) if title else []
    return "\n".join([*heading, "\n\n".join(grids)])


def _outline(block: Outline, width: int) -> str:
    lines = _wrapped(printable(block.title), width)
    for depth, text in block.lines:
        margin = " " * min(2 * (depth + depth % 2), width // 2)
        first, *rest = _wrapped(printable(text), width - len(margin))
        lines += [(margin[:-2] + "- " if depth % 2 else margin) + first, *(margin + line for line in rest)]
    return "\n".join(lines)


def _text(block: Block, width: int | None) -> str:
    if isinstance(block, Outline):
        return _outline(block, width or _PIPED_WIDTH)
    if isinstance(block, Table):
        return _grid(block.title, block.headers, block.rows, width or _PIPED_WIDTH)
    if isinstance(block, Matrix):
        rows = [[name, *row] for name, row in zip(block.row_names, block.entries, strict=True)]
        return _grid(block.title, ["", *block.column_names], rows, width or _PIPED_WIDTH)
    return printable(block) if width is None else "\n".join(_wrapped(printable(block), width))


def render(blocks: Iterable[Block]) -> str:
    """Return the blocks as text that fits the terminal.

    In a pipe or a file, tables fit 100 columns and each paragraph stays one line. Nothing is ever left out.
    """
    width = _terminal_width()
    return "\n\n".join(_text(block, width) for block in blocks)
