"""Text and formulas in LaTeX that needs no package, and that pdfLaTeX can set and break into lines."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from ..algebra.notation import GREEK, letter_of
from .blocks import Typeset
from .terminal import printable

__all__ = [
    "LONGEST_WORD",
    "RELUCTANT_BREAK",
    "column_vector",
    "escape",
    "mathematics",
    "node_symbol",
    "subscripted",
]

LONGEST_WORD = 24
"""A longer word or formula gets places where a line may end."""
RELUCTANT_BREAK = r"\penalty1000\relax "
"""Such a place in a formula. TeX charges less for a break after a plus or a minus."""

_SPECIAL = {c: f"\\{c}" for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    # After a line break, LaTeX would take these two for its options.
    "[": "{[}",
    "*": "{*}",
}
# LaTeX has no commands for the Greek letters that look like Latin ones.
_LETTERS = {letter: f"\\{name}" for name, letter in GREEK.items()} | dict(
    zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)
)
_SIGN_NAMES = "leq geq neq cdot times to in notin subseteq cup cap infty emptyset sum prod pm approx oplus"
_SIGNS = (
    _LETTERS
    | {sign: f"\\{name}" for sign, name in zip("≤≥≠·×→∈∉⊆∪∩∞∅∑∏±≈⊕", _SIGN_NAMES.split(), strict=True)}
    | {"−": "-", "ς": r"\varsigma", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil"}
    | {raised: f"{{}}^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {lowered: f"{{}}_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")}
)
# What pdfLaTeX cannot set as it stands, with the fonts that it has by default.
_FOREIGN = r"(?:[^ -~À-ž–—‘’“”…§°]|[×÷ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų])+"


def _foreign(match: re.Match[str]) -> str:
    """Signs become mathematics. Other letters stay for XeLaTeX and LuaLaTeX, and pdfLaTeX gets a stand-in."""

    def stand_in(character: str) -> str:
        base = unicodedata.normalize("NFD", character)[0]
        if sign := _SIGNS.get(character) or _LETTERS.get(base):
            return rf"\ensuremath{{{sign}}}"
        return base if base.isascii() and base.isalpha() else rf"{{[}}U+{ord(character):04X}]\allowbreak{{}}"

    plain = "".join(map(stand_in, match[0]))
    if all(c in _SIGNS for c in match[0]) and sum(map(str.isalpha, match[0])) < 3:
        return plain
    return rf"{{\ifdefined\Umathchar {match[0]}\else {plain}\fi}}"


def _escaped(text: str) -> str:
    return re.sub(_FOREIGN, _foreign, re.sub("-(?=-)", "-{}", "".join(_SPECIAL.get(c, c) for c in text)))


def escape(text: str) -> str:
    r"""Return LaTeX that prints `text` as it is.

    >>> print(escape("x_1% & <β>"))
    x\_1\% \& \textless{}\ensuremath{\beta}\textgreater{}
    """
    if isinstance(text, Typeset):
        return text.latex
    parts = re.split(rf"(\S{{{LONGEST_WORD + 1},}})", printable(text))
    return "".join(
        r"\allowbreak{}".join(map(_escaped, re.findall(".{1,8}", part))) if long % 2 else _escaped(part)
        for long, part in enumerate(parts)
    )


def _breakable(latex: str) -> str:
    """TeX breaks a formula only at a sum. Let it break between factors and entries, and in long numbers."""
    depth, pieces = 0, list[str]()
    for piece in re.findall(r"[{}]|\d{1,8}|\\[A-Za-z]+|.", re.sub(r"\\(?:left|right)(?=[()])", "", latex)):
        depth += {"{": 1, "}": -1}.get(piece, 0)
        is_gap = bool(pieces) and piece == " " and pieces[-1] not in "+-="
        is_in_a_long_number = piece.isdigit() and len(piece) == 8
        pieces.append(piece)
        if depth == 0 and (is_gap or is_in_a_long_number):
            pieces.append(RELUCTANT_BREAK)
    return re.sub(re.escape(RELUCTANT_BREAK) + "(?=[-+=^_])", "", "".join(pieces))


def subscripted(text: str) -> str:
    """Return our own names, such as e12, k_d1_e2 and α^2, and sums of them, as mathematics."""
    listed = "," in text and len(text) > LONGEST_WORD
    text = re.sub(r"\^(\d+)", r"^{\1}", text).replace("α*", "α ").replace("α", r"\alpha")
    text = re.sub(r"([de])(\d+)", r"\1_{\2}", re.sub(r"k_(\w+?)_(\w+)", r"k_{\1,\2}", text)).replace("*", "")
    return _breakable(text) if listed else text


def node_symbol(name: str) -> str | None:
    """Return a name of one letter and an index as mathematics. Any other name is the user's text.

    >>> node_symbol("s"), node_symbol("t12"), node_symbol("n1_2"), node_symbol("Berlin")
    ('s', 't_{12}', 'n_{1,2}', None)
    """
    match = re.fullmatch("([A-Za-z])([0-9]+(?:_[0-9]+)*)?", name)
    return match and (f"{match[1]}_{{{match[2].replace('_', ',')}}}" if match[2] else name)


def mathematics(entry: Any) -> str:
    """Return a number, a formula of ours or a SymPy expression, for use in math mode."""
    if isinstance(entry, Typeset):
        return entry.latex[1:-1]
    if not hasattr(entry, "free_symbols"):
        return subscripted(str(entry))
    import sympy

    latex = str(
        sympy.latex(entry, symbol_names={symbol: _symbol(symbol.name) for symbol in entry.free_symbols})
    )
    if len(re.sub(r"\\[a-z]+|[\s{}_^,]", "", latex)) <= LONGEST_WORD:
        return latex
    top, bottom = sympy.fraction(entry)
    return (
        _breakable(latex)
        if bottom == 1
        else rf"({mathematics(top)})/{RELUCTANT_BREAK}({mathematics(bottom)})"
    )


def _symbol(name: str) -> str:
    r"""Return a parameter. One letter, Latin or Greek, may have an index; any other name is a word.

    >>> print(*map(_symbol, ["β1", "lambda_2", "a_1_b", "what"]))
    \beta_{1} \lambda_{2} a_{1,b} \textit{what}
    """
    if re.fullmatch(r"k_[de]\d+_e\d+", name):
        return subscripted(name)
    match = re.fullmatch(r"([A-Za-zα-ωΑ-Ω])((?:[0-9]+|_[A-Za-z0-9]+)(?:_[A-Za-z0-9]+)*)?", letter_of(name))
    if not match:
        return rf"\textit{{{escape(name)}}}"
    index = f"_{{{match[2].strip('_').replace('_', ',')}}}" if match[2] else ""
    return _SIGNS.get(match[1], match[1]) + index


def column_vector(entries: Sequence[str]) -> str:
    """Return formulas one above the other, in brackets."""
    rows = r" \\ ".join(entries)
    return rf"\left(\begin{{array}}{{@{{}}c@{{}}}} {rows} \end{{array}}\right)"
