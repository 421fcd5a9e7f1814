"""Matrices in brackets, as GAP, Sage, Magma, MATLAB, NumPy, galois, SymPy and Mathematica write them.

The text is never run. So only calls that leave the matrix as it is may stand around it.
"""

import re
import warnings
from typing import NamedTuple

from ...errors import InputError, Notice
from ...runtime.files import check_nesting
from .grid import Found, cells_of, looks_like_a_row
from .remarks import FACTOR, FIELD, is_declaration

__all__ = ["read"]

_PLAIN_CALLS = (
    r"(?:as)?array|(?:Immutable|Sparse)?[mM]atrix|[KR]?MatrixSpace|sparse|gf|GF\w*|[FKk]\w?|FieldArray|Display|"
    r"Print(?:Array)?|LinearCode|(?:Generator|Check)MatCode|from_parity_check_matrix"
)
_LABEL = re.compile(r"\s*(?:([^\W\d]\w*)\s*:?=|[^=()]*:)\s*")
_OPTION = re.compile(
    r"""\b(?:dtype|order|sparse|immutable|ring|base_ring)\s*=\s*[\w.^*'"]*|"[^"]*"|'\w[^']*'"""
)
_TRANSPOSE = re.compile(r"\.?'|\.T\b|\.transpose\(\)")
_PRETTY = str.maketrans("⎡⎢⎣⎤⎥⎦", "[[[]]]")


class _Run(NamedTuple):
    """One group in brackets, or several that only commas and spaces part."""

    start: int
    end: int
    groups: list[str]


def _in_square_brackets(text: str) -> str:
    """Write Mathematica's lists, Python's tuples and Magma's vectors as lists."""
    text = text.translate(_PRETTY)
    if re.search(r"\{\s*\{", text):
        return text.replace("{", "[").replace("}", "]")
    inside = r"((?:[^()\[\]\n]++|\([^()\n]*+\))*+)"
    text = re.sub(
        rf"(?<![\w)>])\({inside}\)",
        lambda m: f"[{m[1]}]" if "," in re.sub(r"\(.*?\)", "", m[1]) else m[0],
        text,
    )
    return re.sub(
        rf"^[ \t]*\({inside}\)[ \t,]*$",
        lambda m: f"[{m[1]}]" if len(cells_of(m[1])) > 1 else m[0],
        text,
        flags=re.M,
    )


def _runs(text: str) -> list[_Run]:
    runs: list[_Run] = []
    depth = start = 0
    for bracket in re.finditer(r"[][]", text):
        if bracket[0] == "[":
            start = start if depth else bracket.start()
            check_nesting(depth := depth + 1)
        elif (depth := depth - 1) < 0:
            raise InputError(f"line {text.count(chr(10), 0, bracket.start()) + 1}: this ] closes no bracket")
        elif not depth:
            group = text[start + 1 : bracket.start()]
            flat = runs and "[" not in group + runs[-1].groups[-1]
            if flat and not text[runs[-1].end : start].strip(" \t\n,;"):
                runs[-1].groups.append(group)
                runs[-1] = runs[-1]._replace(end=bracket.end())
            else:
                runs.append(_Run(start, bracket.end(), [group]))
    if depth:
        raise InputError(
            f"line {text.count(chr(10), 0, start) + 1}: this [ is not closed; is the text cut short?"
        )
    return runs


def _statements(gap: str, depth: int = 0) -> list[str]:
    """Split program text, which may start within `depth` round brackets. A line that ends in = goes on."""
    found, start = [], 0
    for mark in re.finditer(r"=\s*|[();\n]", gap):
        depth += {"(": 1, ")": -1}.get(mark[0], 0)
        if mark[0] in ";\n" and depth <= 0:
            found.append(gap[start : mark.start()])
            start, depth = mark.end(), 0
    return [*found, gap[start:]]


def _rows(groups: list[str]) -> list[list[str]]:
    if "[" in groups[0]:
        between, groups = re.sub(r"\[[^][]*\]", "", groups[0]), re.findall(r"\[([^][]*)\]", groups[0])
        if "..." in between:
            return [["..."]]
        if re.sub(r"(?:vector|array)?\(|\)|[\s,;]", "", between):
            raise InputError("a matrix must be a list of rows, each a list of entries; blocks are not joined")
    elif len(groups) == 1:
        if ";" in groups[0] or not re.search(r",\s*\n", groups[0]):
            groups = re.split(r"[;\n]", groups[0])
        if len(words := re.findall(r"""["']([0-9 ]{2,})["']""", " ".join(groups))) > 1 and not re.sub(
            r"""["'][0-9 ]+["']|[\s,]""", "", " ".join(groups)
        ):
            groups = words
    if any(";" in group for group in groups):
        raise InputError("a semicolon ends a row in MATLAB, so these could be rows or columns: use spaces")
    # Sage rules off a matrix's blocks.
    return [cells_of(group) for group in groups if group.strip(" \t\n-+")]


def _unknown_in(before: str, after: str) -> str | None:
    """Return a piece of the call around a matrix that could change it."""
    for side in (before, after):
        side = _OPTION.sub("", FIELD.sub("F", FACTOR.sub("", side)))
        side = re.sub(rf"(?:\w+\.)*\b(?:{_PLAIN_CALLS})\s*[(<]", "(", side)
        if odd := re.search(r"[\w.]+\s*[(<]|[^\w\s(),!|<>.]|\.\w+", side):
            return odd[0].rstrip("(< ")
    before, after = (FIELD.sub("F", FACTOR.sub("", side)).strip() for side in (before, after))
    if re.search("[(<]", before):  # What follows is the rest of the call.
        return re.sub(r".*[)>]", "", after, flags=re.S).strip(" .,") or None
    return (before + after).strip(" .,") or None


def _shaped(rows: list[list[str]], before: str) -> list[list[str]]:
    """Apply the numbers of rows and columns that Sage and Magma give before a flat list."""
    sizes = [*map(int, re.findall(r"(?<=[(,])\s*([0-9]{1,9})\s*(?=[,)])", FIELD.sub("F", before)))]
    if not sizes or not re.search("[mM]atrix", before):
        return rows
    cells = [cell for row in rows for cell in row]
    if len(sizes) == 1:  # Sage's one number counts the rows, and Magma's the columns.
        raise InputError("give the matrix both its numbers of rows and of columns, or a list of rows")
    if sizes[0] * sizes[1] != len(cells) or not cells:
        raise InputError(f"the matrix is declared as {sizes[0]} × {sizes[1]}, and has {len(cells)} entries")
    return [cells[start : start + sizes[1]] for start in range(0, len(cells), sizes[1])]


def _matrix(run: _Run, before: str, after: str) -> Found | None:
    """Return the matrix, or None if the brackets are part of a title, as in "the [7, 4] Hamming code"."""
    label = _LABEL.match(before)
    name, before = (label[1] or "", before[label.end() :]) if label else ("", before)
    transposes = 0 if re.search(r"'.*'", after) else len(_TRANSPOSE.findall(after))
    after = _TRANSPOSE.sub("", after) if transposes else after
    short = len(run.groups) == 1 and not re.search(r"[\[;\n]", run.groups[0])
    if short and label and not name:
        return None
    if (odd := _unknown_in(before, after)) is not None:
        if short and not name and not re.search(r"\(\s*\Z", before):
            return None
        raise InputError(
            f"{odd!r:.40} may change the matrix, and no program is run: paste the matrix as it is printed"
        )
    return Found(_shaped(_rows(run.groups), before), name, f"{before}M{after}", bool(transposes % 2))


def _check_the_rest(statements: list[str], found: list[Found]) -> None:
    names = "|".join(re.escape(matrix.label) for matrix in found if matrix.label)
    for statement in statements:
        changes = names and re.match(rf"\s*(?:{names})\s*(?:[(\[].*)?[:+*-]?=", statement)
        if changes or looks_like_a_row(statement):
            raise InputError(
                f"{statement.strip()!r:.60} is not read with the matrix: paste the matrix as it is printed"
            )
    ignored = [text.strip() for text in statements if re.search(r"\w", text) and not is_declaration(text)]
    if ignored:
        more = f", and {len(ignored) - 1} more line(s)" if len(ignored) > 1 else ""
        warnings.warn(f"took {ignored[0]!r:.60} for a title or a remark{more}", Notice, stacklevel=2)


def read(text: str) -> tuple[list[Found], str]:
    """Return the matrices, and the text with M in their places."""
    text = _in_square_brackets(text)
    runs, found, rest, outline, start = _runs(text), [], [], "", 0
    for run, following in zip(runs, [*(run.start for run in runs[1:]), len(text)], strict=False):
        *earlier, before = _statements(text[start : run.start])
        after = _statements(text[run.end : following], before.count("(") - before.count(")"))[0]
        if matrix := _matrix(run, before, after):
            found.append(matrix)
            rest += earlier
            outline += text[start : run.start] + "M" + after
            start = run.end + len(after)
    if found:
        _check_the_rest([*rest, *_statements(text[start:])], found)
    return found, outline + text[start:]
