"""Adjacency matrices: the entry in row i and column j counts the channels from i to j."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError, Notice, TooLargeError
from ...network.graph import Network
from ..capacities import number
from ..sizes import check_count
from ..topology import Graph, Link, Node, look_of
from .cells import SPACE, Row, Sheet, cell, ends_comment
from .edge_list import mention_title
from .headers import is_numbering

__all__ = ["Shape", "from_sheet", "is_bare", "is_mislabelled", "shape_of", "write"]

MAX_NODES = 3000
"""A matrix is written in full, with an entry for each pair of nodes."""
_TITLE_ROWS = 5


class Shape(NamedTuple):
    """A matrix from row `start` of a sheet on. Its `kind` is "labelled", "headed" or "bare".

    `columns` has the row that each column stands for, and `rows` the entries.
    """

    kind: str
    start: int
    names: list[str]
    columns: Sequence[int]
    rows: Sequence[Row]


def _without_prefix(name: str) -> str:
    """R heads the columns V1, V2, ... or X1, X2, ... over rows 1, 2, ..."""
    return re.sub(r"\A[VX](?=\d+\Z)", "", name)


def _is_worded(names: Sequence[str], body: Sequence[Row]) -> bool:
    return number(names[0]) is None and all(_is_entry(text) for row in body for text in row.cells[1:])


def _labelled(rows: Sequence[Row], sheet: Sheet) -> tuple[list[str], list[int], list[Row]] | None:
    """Return the rows' names, the row that each column stands for, and the entries.

    The first row must name the same nodes as the first or the last column, in any order and letter case.
    """
    heading, body = rows[0].cells, rows[1:]
    if len(body) < 2 or not len(body) <= len(heading) <= len(rows):
        return None
    for end, entries in ((0, slice(1, None)), (-1, slice(-1))):
        names, columns = [row.cells[end] for row in body], heading[-len(body) :]
        full = all(len(row.cells) + sheet.blanks.get(row.line, 0) * (end == 0) >= len(rows) for row in body)
        # Rows that are cut short could be a list of links, unless words name them and numbers fill them.
        trimmed = end == 0 and sheet.separator != SPACE and (len(heading) == len(rows) or columns == names)
        if not (full or (trimmed and (not heading[0] or _is_worded(names, body)))):
            continue
        for spelling in (str, look_of, _without_prefix):
            place = {spelling(name): index for index, name in enumerate(names)}
            if sorted(map(spelling, columns)) == sorted(place):
                order = [place[spelling(column)] for column in columns]
                return names, order, [Row(line, cells[entries]) for line, cells in body]
    return None


def _odd_name(rows: Sequence[Row]) -> str | None:
    """Return a name that only a row or only a column has, in a table with an empty corner."""
    columns, names = set(rows[0].cells[1:]), {row.cells[0] for row in rows[1:]}
    return min(columns ^ names, default=None) if not rows[0].cells[0] and columns & names else None


def is_bare(rows: Sequence[Row]) -> bool:
    """Tell whether the rows are a square with zeros on its diagonal."""
    square = len(rows) > 1 and all(len(row.cells) == len(rows) for row in rows)
    return square and all(number(row.cells[index]) == 0 for index, row in enumerate(rows))


def _numbered(rows: Sequence[Row], start: int = 0) -> Shape:
    return Shape("bare", start, list(map(str, range(len(rows)))), range(len(rows)), rows)


def _shape_at(sheet: Sheet, start: int) -> Shape | None:
    rows = sheet.rows
    heading, body = rows[start].cells, rows[start + 1 :]
    labelled = _labelled(rows[start:], sheet)
    # The first row and column of a bare matrix may happen to look like names. Only 0, 1, 2, ... over entries
    # that are not symmetric, and so would make a cycle with them, are.
    if labelled and is_bare(rows[start:]):
        entries = [row.cells for row in labelled[2]]
        if not is_numbering(heading) or entries == [*map(list, zip(*entries, strict=True))]:
            labelled = None
    if labelled:
        return Shape("labelled", start, *labelled)
    if is_bare(body) and len(heading) == len(set(heading)) == len(body):
        return Shape("headed", start, heading, range(len(body)), body)
    return _numbered(rows[start:], start) if is_bare(rows[start:]) else None


def shape_of(sheet: Sheet, sure: bool = False) -> Shape | None:
    """Return the matrix that the sheet looks like. What comes before it may only be a title."""
    rows = sheet.rows
    for start in range(min(_TITLE_ROWS, len(rows))):
        if shape := _shape_at(sheet, start):
            return (
                shape if sure or all(number(text or 0) is not None for text in shape.rows[-1].cells) else None
            )
        if len(rows[start].cells) > 1 and (
            sheet.separator != SPACE or len(rows[start].cells) == len(rows[-1].cells)
        ):
            break
    return None


def is_mislabelled(sheet: Sheet) -> bool:
    """Tell whether this is a matrix whose rows and columns disagree, and not links as pandas numbers them."""
    rows = sheet.rows
    if not rows or _odd_name(rows) is None:
        return False
    return not is_numbering(rows[0].cells[1:]) or any(row.cells[1:2] == row.cells[2:3] for row in rows[1:])


def _is_entry(text: str) -> bool:
    value = number(text or 0)
    return value is not None and math.isfinite(value)


def _forced_shape(sheet: Sheet) -> Shape:
    """Return the shape of a matrix that has self-loops or empty cells."""
    rows = sheet.rows
    if not rows:
        raise InputError("the matrix has no rows")
    if (name := _odd_name(rows)) is not None:
        raise InputError(
            f"line {rows[0].line}: in this matrix, {name!r} names a row or a column but not both"
        )
    if len(rows[0].cells) == len(set(rows[0].cells)) == len(rows) - 1 > 1:
        return Shape("headed", 0, rows[0].cells, range(len(rows) - 1), rows[1:])
    return _numbered(rows)


def from_sheet(sheet: Sheet, sure: bool, bare: bool = False) -> Graph:
    """Read a matrix, which the user may be `sure` of. A symmetric one is an undirected graph."""
    shape = _numbered(sheet.rows) if bare else shape_of(sheet, sure=True) or _forced_shape(sheet)
    names, links = shape.names, []
    mention_title([row.line for row in sheet.rows[: shape.start]])
    if not all(names):
        raise InputError(f"line {sheet.rows[shape.start].line}: a node of this matrix has no name")
    may_be_short = shape.kind == "labelled" and sheet.separator != SPACE
    for name, (line, cells) in zip(names, shape.rows, strict=True):
        short = len(cells) + sheet.blanks.get(line, 0) < len(names) and not may_be_short
        if short or len(cells) > len(names) or not all(map(_is_entry, cells)):
            raise InputError(
                f"line {line}: a row of this matrix must be {len(names)} numbers, under the same names; "
                "--format edges or --format adjlist would read something else"
            )
        if not sure and any(text.startswith("-") and number(text) for text in cells):
            raise InputError(
                f"line {line} has a negative entry, as an incidence matrix or a Laplacian would: "
                "if this is an adjacency matrix, give --format matrix"
            )
        entries = sorted(zip(shape.columns, cells, strict=False))
        links += [
            Link(name, names[j], {"capacity": text}, f"line {line}")
            for j, text in entries
            if number(text or 0)
        ]
        check_count(len(links), listed=2)
    if not sure and shape.kind != "labelled":
        message = f"read an adjacency matrix, from row to column, of the nodes {names[0]} to {names[-1]}"
        warnings.warn(message, Notice, stacklevel=2)
    return Graph([Node(name, {}) for name in names], links, True, sheet.ends).folded()


def write(network: Network) -> str:
    """Return `network` as a matrix with named rows and columns."""
    nodes, counts = network.nodes, Counter(network.channels)
    if len(nodes) > MAX_NODES:
        raise TooLargeError(
            f"a matrix of {len(nodes):,} nodes is past the limit of {MAX_NODES:,}: write a list"
        )
    place = {node: index for index, node in enumerate(nodes)}
    by_rows = sorted(network.channels, key=lambda pair: (place[pair[0]], place[pair[1]]))
    ordered = Network(by_rows, sinks=network.sinks)
    if ordered != network:
        warnings.warn(
            "a matrix keeps no order of channels, so they will be numbered row by row", Notice, stacklevel=2
        )
    rows = [
        ["", *map(cell, nodes)],
        *([cell(tail), *(str(counts[tail, head]) for head in nodes)] for tail in nodes),
    ]
    return "\n".join([*ends_comment(ordered), *map(",".join, rows), ""])
