"""Text tables as rows of cells, whatever separates them, and cells that stay text in a spreadsheet."""

import csv
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...errors import InputError
from ...network.graph import Network

__all__ = [
    "ARROW",
    "ARROWS",
    "QUOTED",
    "SPACE",
    "Row",
    "Sheet",
    "cell",
    "content_lines",
    "ends_comment",
    "key_values",
    "separator_of",
    "split_rows",
    "unquoted",
    "without_row_ends",
]

ARROW = "->"
SPACE = " "
QUOTED = r'"(?:[^"]++|"")*+"'
ARROWS = r"-->|->|→|(?<=\s)--(?=\s)"
_FORMULA = r"'*[=+\-@\t\r]"
_BLANK = r'(?:[\s,;|]|""(?!"))*+'
_RULE = r"(?=.*(?:---|___|===))[-_=:|+\s]++"
_SAMPLE_LINES = 200
"""The last lines of a file tell its separator, since the first may be a title."""


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    """The rows that hold something. `ends` has the source and sinks that comments name.

    A row has lost its empty cells at the end, and `blanks` has their number by line.
    """

    rows: list[Row]
    separator: str
    ends: dict[str, Any]
    blanks: dict[int, int]


def cell(text: str) -> str:
    """Return `text` as one cell. An apostrophe keeps a spreadsheet from taking it for a formula.

    >>> print(cell("Köln"), cell("=1+1"), cell('a "b"'))
    Köln "'=1+1" "a ""b\"""
    """
    guarded = "'" + text if re.match(_FORMULA, text) else text
    return guarded if re.fullmatch(r"\w[\w.]*", guarded) else '"' + guarded.replace('"', '""') + '"'


def ends_comment(network: Network) -> list[str]:
    """Return a comment line that names the sinks, unless they are the nodes with no outgoing channel."""
    usual = Network(network.channels).sinks == network.sinks
    return [] if usual else [f"# sinks: {json.dumps(network.sinks)}"]


def separator_of(lines: Sequence[tuple[int, str]]) -> str:
    """Return the first separator that most lines have outside quotes."""
    # The attributes that NetworkX writes after two names have commas of their own.
    bare = [
        re.sub(rf"{QUOTED}|(?<=\s)\{{[^{{}}]*+\}}", "x", line).strip().removesuffix(";")
        for _, line in lines[-_SAMPLE_LINES:]
    ]
    for separator in (ARROW, "\t", ";", ",", "|"):
        pattern = ARROWS if separator == ARROW else re.escape(separator)
        if 2 * sum(bool(re.search(pattern, line)) for line in bare) >= len(bare):
            return separator
    return SPACE


def unquoted(text: str) -> str:
    """Undo `cell`."""
    text = text.strip()
    return _unguarded(text[1:-1].replace('""', '"').strip() if re.fullmatch(QUOTED, text) else text)


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and re.match(_FORMULA, text[1:]) else text


def key_values(text: str) -> dict[str, Any]:
    """Read attributes as DOT or Python writes them.

    >>> key_values('[capacity=2, colour="red"]'), key_values("{'capacity': np.int64(2)}")
    ({'capacity': '2', 'colour': 'red'}, {'capacity': '2'})
    """
    pairs = re.findall(r"""\b(\w++)['"]?\s*[:=]\s*(?:np\.\w+\()?("[^"]*"|'[^']*'|[^\s,;})\]]*)""", text)
    return {key: value.strip("'\"") for key, value in pairs}


def _split(line: str, separator: str) -> list[str]:
    if separator == SPACE:
        words = re.findall(rf"{QUOTED}(?!\S)|#.*|\{{.*\}}|\S+", line)
        return [unquoted(word) for word in words if not word.startswith("#")]
    cells = next(csv.reader([line + "\n"], delimiter=separator, skipinitialspace=True))
    if cells[-1].endswith("\n"):
        raise csv.Error("a quote is not closed, and a name cannot span lines")
    return [_unguarded(found.strip()) for found in cells]


def _named_ends(comments: Iterable[tuple[int, str]]) -> dict[str, Any]:
    for number, line in comments:
        if match := re.fullmatch(r"#\s*sinks:\s*(\[.*\])[\s,;]*", line.strip()):
            try:
                return {"sinks": json.loads(match[1])}
            except (ValueError, RecursionError):
                raise InputError(f'line {number}: the sinks must be a list such as ["t1", "t2"]') from None
    return {}


def content_lines(text: str) -> tuple[list[tuple[int, str]], dict[str, Any]]:
    """Return the numbered lines that are not blank, rules or comments, and the sinks that comments name."""
    empty, comment = re.compile(f"{_BLANK}|{_RULE}"), re.compile(r"\s*(#|%|//)|sep=.$")
    numbered = [
        (number, line) for number, line in enumerate(text.split("\n"), 1) if not empty.fullmatch(line)
    ]
    comments = {number: line for number, line in numbered if comment.match(line)}
    return [pair for pair in numbered if pair[0] not in comments], _named_ends(comments.items())


def without_row_ends(lines: Sequence[tuple[int, str]]) -> list[tuple[int, str]]:
    """Take off the semicolons that end MATLAB's rows, as opposed to those that part cells.

    >>> without_row_ends([(1, "0 1; 0 0")]), without_row_ends([(1, "a b;"), (2, "b c")])
    ([(1, '0 1'), (1, ' 0 0')], [(1, 'a b'), (2, 'b c')])
    """
    numbers = r"\s*+[-\d.]++(?:[ ,\t]++[-\d.]++)++\s*+"
    if len(lines) == 1 and re.fullmatch(rf"{numbers}(?:;{numbers})++;?\s*", lines[0][1]):
        return [(lines[0][0], row) for row in lines[0][1].split(";") if row.strip()]
    if any(";" in line.rstrip().removesuffix(";") for _, line in lines[-_SAMPLE_LINES:]):
        return list(lines)
    return [(number, line.rstrip()[:-1] if line.rstrip().endswith(";") else line) for number, line in lines]


def split_rows(lines: Iterable[tuple[int, str]], separator: str, ends: dict[str, Any]) -> Sheet:
    """Split numbered lines into cells. The bars at the sides of a Markdown table make none."""
    rows: list[Row] = []
    blanks: dict[int, int] = {}
    for number, line in lines:
        try:
            cells = _split(line, separator)
        except csv.Error as error:
            raise InputError(f"line {number}: {error}") from error
        while cells and not cells[-1]:
            cells.pop()
            blanks[number] = blanks.get(number, 0) + 1
        if cells:
            rows.append(Row(number, cells))
    if separator == "|" and not any(row.cells[0] for row in rows):
        rows = [Row(line, cells[1:]) for line, cells in rows]
    return Sheet(rows, separator, ends, blanks)
