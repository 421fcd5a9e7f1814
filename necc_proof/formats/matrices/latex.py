"""Matrices in LaTeX's environments, with or without the paper around them."""

import re

from ...errors import InputError
from .grid import Found, without_labels

__all__ = ["is_latex", "read"]

_MATRIX = re.compile(
    r"\\begin\{(?:(?:array|tabular)\}\s*(?:\[\w\])?\s*\{(?:[^{}]|\{[^{}]*\})*\}"
    r"|\w*matrix\}|\w*matrix\*\}(?:\[\w\])?)"
    r"((?:(?!\\begin\{).)*?)\\end\{(?:array|tabular|\w*matrix\*?)\}",
    re.DOTALL,
)
_LAYOUT = re.compile(
    r"\\(?:hline|hdashline|vline|toprule|midrule|bottomrule|q?quad)"
    r"|\\(?:cline|h?phantom)\{[^{}]*\}|\\[,;:! ]|[$~]"
)
_ROW_END = re.compile(r"\\\\\*?(?:\[[^][]*\])?|\\cr\b|\\tabularnewline")
_FENCES = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?)\s*\\?[^\s\w]|\\(?:begin|end)\{\w*matrix\}|\\[,;:! ]|[][()\s&]"
)
_FONTS = re.compile(r"\\(?:math\w+|boldsymbol|bm|rm|bf|text\w*)|[{}]")
_TRANSPOSE = r"\^(?:T|t|\\top|\\intercal)"
_NEARBY = 200
"""The characters on each side of a matrix that are searched for its name, a factor or a power."""


def is_latex(text: str) -> bool:
    """Tell whether the text has a matrix's environment, or at least its cells and row ends."""
    return "\\begin{" in text or bool(re.search(r"&.*(?:\\\\|\\cr\b)", text))


def _cells(body: str) -> list[list[str]]:
    rows = (_LAYOUT.sub(" ", row) for row in _ROW_END.split(body))
    cells = [[" ".join(cell.split()) for cell in row.split("&")] for row in rows if row.strip(" \t\n&")]
    return without_labels(cells) if cells else cells


def _matrix(body: str, before: str, after: str) -> Found:
    """`before` and `after` are the text next to the environment. A factor or a power there is refused."""
    ahead = _FENCES.sub(
        "", _FONTS.sub("", re.split(r"\$|\\\[|\\\(|\\begin\{(?!\w*matrix)[\w*]+\}|\n\s*\n", before)[-1])
    )
    behind = _FENCES.sub("", _FONTS.sub("", re.sub(r"\\end\{\w*matrix\}", "", after)))
    name = re.search(rf"([A-Za-z])(?:_[\w\\,]+)?('?)({_TRANSPOSE})?:?=\Z", ahead)
    transposed = re.match(_TRANSPOSE, behind)
    factor = re.search(r"(?:=[^=]{1,12}|-|\\cdot|\\times|\\otimes)\Z", ahead) if not name else None
    if factor or (not transposed and re.match(r"[\^+*-]|\\cdot|\\times|\\otimes", behind)):
        raise InputError(
            "a factor or a power stands beside the matrix, and is not computed: write out the result"
        )
    return Found(_cells(body), name[1] if name else "", "", bool(transposed) != bool(name and name[3]))


def read(text: str) -> tuple[list[Found], str]:
    """Return the matrices, and the text with M in their places."""
    found = []
    for match in _MATRIX.finditer(text):
        # The text before it goes back no further than the end of the last matrix.
        nearby = text[max(0, match.start() - _NEARBY) : match.start()]
        before = _MATRIX.split(nearby)[-1].rpartition("matrix}\n\n")[2]
        found.append(_matrix(match[1], before, text[match.end() :][:_NEARBY]))
    if found:
        return found, _MATRIX.sub("M", text)
    if "\\begin{" in text:
        raise InputError("no whole matrix, array or tabular environment stands in this LaTeX")
    return [Found(_cells(text))], ""
