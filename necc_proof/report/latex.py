"""Blocks as LaTeX that needs no package, and fits the page of an article.

Widths are estimated in points, generously, for 10 pt type. TeX breaks no table across pages, so a long one
is a stack of short ones with the same columns.
"""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from numbers import Number

from .blocks import Block, Columns, Matrix, Outline, Table, Typeset
from .terminal import column_groups
from .typesetting import LONGEST_WORD, column_vector, escape, mathematics, subscripted

__all__ = ["render"]

# The article class has lines of 345 pt.
_LINE = 340
# Its footnote size is about this much smaller.
_SMALL = 0.86
# Points between two columns: LaTeX's own gap, and ours in a table that is set small.
_COLUMN_GAP = 12
_SMALL_GAP = 6
# A table of this many lines is kept in one piece.
_SHORT = 16
# More lines than this would not fit on a page.
_TALL = 32
# A column of text is wrapped no tighter than this many points.
_READABLE = 60
# The points that a narrow or a wide character takes.
_WIDTHS = (
    dict.fromkeys(" .,:;'!|il", 3.3)
    | dict.fromkeys("()[]fjrst*-", 4.2)
    | dict.fromkeys("mw%@&#+=<>", 8.4)
    | dict.fromkeys("MW", 10.3)
)


def _character_points(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if ord(character) > 0x3FF:  # Past Latin and Greek, pdfLaTeX may print a stand-in such as [U+4E2D].
        return 48
    return 7.8 if character.isupper() else 5.4


def _points(cell: object) -> float:
    text = str(cell)
    if hasattr(cell, "free_symbols") or (isinstance(cell, Typeset) and cell.latex.startswith("$")):
        text = re.sub(r"[*^_]", "", text).replace("-", "+")
    return sum(map(_character_points, text))


def _longest_word(cell: object) -> float:
    is_formula = hasattr(cell, "free_symbols") or isinstance(cell, Typeset)
    words = re.split(r"(?<=[-+]) | (?![-+])", str(cell)) if is_formula else str(cell).split(" ")
    # A formula's text also has signs such as * and ^, which take no room.
    unbroken = LONGEST_WORD + 8 if is_formula else LONGEST_WORD
    return max(_points(word[:unbroken]) for word in words)


def _cell(entry: object) -> str:
    if entry is None:
        return "--"
    if hasattr(entry, "free_symbols"):
        return f"${mathematics(entry)}$"
    return escape(entry if isinstance(entry, str) else str(entry))


def _lines(rows: Iterable[Iterable[str]], end: str = r"\\") -> list[str]:
    return [f"{' & '.join(row)} {end}" for row in rows]


def _widths(least: Sequence[float], full: Sequence[float], room: float) -> list[float]:
    """A column gets room for its longest word, and the rest goes to the others, the narrowest first."""
    cap = room
    while True:
        widths = [max(low, min(high, cap)) for low, high in zip(least, full, strict=True)]
        if sum(widths) <= room or cap <= 0:
            return widths
        cap -= 2


def _as_paragraphs(table: Table) -> list[str]:
    """For a table with a cell that is taller than a page."""
    rows = (zip(table.headers, row, strict=True) for row in table.rows)
    items = (
        "; ".join(rf"\textit{{{escape(header)}}}: {_cell(entry)}" for header, entry in row) for row in rows
    )
    return [rf"{{\raggedright\hangindent=1em {item}\par}}\smallskip" for item in items]


def _stacked(rows: Sequence[str], heights: Sequence[int], columns: str, style: str) -> list[str]:
    """Return a header and its rows as tabulars that touch, so that a page may end between two."""
    pieces, height = [[r"\hline", rows[0], r"\hline"]], 0
    for row, lines in zip(rows[1:], heights[1:], strict=True):
        if height and height + lines > _SHORT // 2 and sum(heights) > _SHORT:
            pieces, height = [*pieces, []], 0
        pieces[-1].append(row)
        height += lines
    pieces[-1].append(r"\hline")
    opening = rf"\noindent{{{style}\begin{{tabular}}{{{columns}}}"
    tabulars = ("\n".join([opening, *piece, r"\end{tabular}}\par"]) for piece in pieces)
    return ["\\nointerlineskip\n".join(tabulars) + r"\medskip"]


def _tabular(table: Table) -> list[str]:
    cells = [table.headers, *table.rows]
    rows = [[*map(_cell, row)] for row in cells]
    sizes = [[*map(_points, row)] for row in cells]
    right = [all(isinstance(row[j], Number | None) for row in table.rows) for j in range(len(rows[0]))]
    full = [max(column) for column in zip(*sizes, strict=True)]
    fits = sum(full) + _COLUMN_GAP * len(full) <= _LINE
    if fits and len(rows) <= _SHORT:
        return _stacked(_lines(rows), [1] * len(rows), "".join("r" if flush else "l" for flush in right), "")
    style, scale, gap = (
        ("", 1.0, _COLUMN_GAP) if fits else (r"\footnotesize\setlength{\tabcolsep}{3pt}", _SMALL, _SMALL_GAP)
    )
    least = [
        scale * max(*map(_longest_word, column), min(_READABLE, max(map(_points, column[1:]), default=0) / 2))
        for column in zip(*cells, strict=True)
    ]
    lines = []
    for part in column_groups([math.ceil(width) + gap for width in least], _LINE, 0):
        widths = _widths([least[j] for j in part], [scale * full[j] for j in part], _LINE - gap * len(part))
        heights = [
            max(math.ceil(scale * row[j] / max(w, 1) - 0.01) for j, w in zip(part, widths, strict=True)) or 1
            for row in sizes
        ]
        if max(heights) > _TALL or sum(widths) > _LINE - gap * len(part):
            return _as_paragraphs(table)
        columns = "".join(rf"p{{\dimexpr{(width + gap) / _LINE:.3f}\linewidth-{gap}pt}}" for width in widths)
        sided = (((r"\raggedleft " if right[j] else r"\raggedright ") + row[j] for j in part) for row in rows)
        # Rows of several lines are set a little apart.
        row_end = r"\tabularnewline[3pt]" if max(heights[1:], default=1) > 2 else r"\tabularnewline"
        lines += _stacked(_lines(sided, row_end), heights, columns, style)
    return lines


def _arrays(matrix: Matrix) -> Iterator[str]:
    """Cut a matrix into parts that fit. If one entry is too long for that, list the entries."""
    named = [[name, *row] for name, row in zip(matrix.row_names, matrix.entries, strict=True)]
    head = ["", *matrix.column_names]
    widths = [math.ceil(max(map(_points, column))) + _COLUMN_GAP for column in zip(head, *named, strict=True)]
    if widths[0] + max(widths[1:]) > _LINE:
        listed = [[row[0], name, k] for row in named for name, k in zip(head[1:], row[1:], strict=True) if k]
        yield from _tabular(Table(["row", "column", "entry"], listed))
        return
    for part in column_groups(widths, _LINE, 0):
        for start in range(0, len(named), _TALL):
            body = ([mathematics(row[j]) for j in part] for row in named[start : start + _TALL])
            yield rf"\[\begin{{array}}{{c|{'c' * (len(part) - 1)}}}"
            yield from [*_lines([[subscripted(head[j]) for j in part]]), r"\hline", *_lines(body)]
            yield r"\end{array}\]"


def _vectors(block: Columns) -> list[str]:
    """Write each distinct kernel once, after the channels that carry it. Large ones lie on their sides."""
    carriers: dict[tuple[object, ...], list[str]] = {}
    for name, column in zip(block.column_names, zip(*block.entries, strict=True), strict=True):
        carriers.setdefault(column, []).append(f"f_{{{subscripted(name)}}}")
    upright = len(block.row_names) <= _SHORT and all(
        _points(k) <= _LINE * 2 / 3 for row in block.entries for k in row
    )
    items = []
    for column, names in carriers.items():
        entries = [*map(mathematics, column)]
        vector = column_vector(entries) if upright else "(" + r",\allowbreak ".join(entries) + r")^{\top}"
        items.append(f"${' = '.join(names)} =\\nobreak {vector}$")
    if upright:
        return [r"{\centering\lineskip=6pt", ",\\quad\n".join(items) + r".\par}\medskip"]
    return [rf"{{\raggedright\hangindent=2em {item}\par}}\smallskip" for item in items]


def _outline_line(depth: int, text: str) -> str:
    mark = r"\llap{$\bullet$\enspace}" if depth % 2 else ""
    return rf"{{\leftskip={min(depth + depth % 2, 12)}em\noindent {mark}{escape(text)}\par}}"


def _typeset(block: Block) -> str:
    if isinstance(block, str):
        return escape(block)
    title = (
        [rf"\smallskip\noindent {escape(block.title)}\par\nopagebreak\smallskip"]
        if block.title
        else [r"\smallskip"]
    )
    if isinstance(block, Outline):
        return "\n".join([*title, *itertools.starmap(_outline_line, block.lines)])
    if isinstance(block, Columns):
        return "\n".join([*title, *_vectors(block)])
    return "\n".join([*title, *(_arrays(block) if isinstance(block, Matrix) else _tabular(block))])


def render(blocks: Iterable[Block]) -> str:
    """Return the blocks as a fragment to put in a document. Its lines are loose rather than too long."""
    return "\n\n".join([r"\begingroup\emergencystretch=\linewidth", *map(_typeset, blocks), r"\endgroup"])
