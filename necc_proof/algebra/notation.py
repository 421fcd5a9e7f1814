"""The words of a formula, however they are spelled: in plain text, in Unicode, in LaTeX or by GAP."""

import functools
import re
import unicodedata
from collections.abc import Iterable, Mapping

from ..errors import InputError
from .orders import is_subfield, prime_power

__all__ = [
    "ALPHA",
    "GREEK",
    "factors_of",
    "gap_field",
    "gap_order",
    "has_bar",
    "is_formula",
    "letter_of",
    "names_in",
    "renamed",
    "tokens_of",
]

ALPHA = "alpha"
_LETTER_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_SMALL = dict(zip(_LETTER_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL | {name.title(): letter.upper() for name, letter in _SMALL.items()}
"""The Greek letters, by the names that LaTeX has for them."""

_LONGEST = 100_000
"""Characters in one formula."""
_MOST_FACTORS = 6
"""A name that is longer than so many times "alpha" is not tried as a product of other names."""
_BAR = "\N{COMBINING MACRON}"
_LETTER = "α-ωΑ-Ω"
_BRACED_INDEX = r"_\{[\w,]+\}"
_TOKEN = re.compile(
    r"(?P<gap>Z\s*\(\s*(?P<base>[0-9]{1,99})\s*(?:[,^]\s*(?P<degree>[0-9]{1,3})\s*)?\))"
    # A Greek letter is a name by itself, and so is a letter with an index that another letter follows.
    rf"|(?P<name>(?:[{_LETTER}](?:{_BRACED_INDEX}|(?:_?[0-9]+|_[A-Za-z]+)(?:_[A-Za-z0-9]+)*)?"
    r"|[A-Za-z]_[0-9]++(?=[^\W_])"
    rf"|[^\W\d](?:(?!_\{{)(?:_[{_LETTER}]|[^\W{_LETTER}]))*(?:{_BRACED_INDEX})?){_BAR}?)"
    r"|[0-9]+|\\[A-Za-z]+|\S"
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SPELLINGS = [
    (r"\*\*", "^"),
    (r"[·⋅×]|\\cdot(?![a-z])|\\times", "*"),
    ("[−–]", "-"),
    # Magma prints a generator that has no name as $.1, or as F.1 in a field called F.
    (r"(?:\$|\b[A-Z]\w{0,20})\.1(?![0-9])", " α "),
    (r"^\s*\$(.*)\$\s*$", r"\1"),
    (r"ZmodpZObj\(\s*([0-9]+)\s*,\s*([0-9]+)\s*\)", r"(\1*Z(\2)^0)"),
    (r"\\(?:left|right|math(?:bf|rm|it)|boldsymbol|displaystyle)(?![a-z])|\\[,;! ]", " "),
    (r"\\[dt]frac", r"\\frac"),
    (r"\\frac\s*([0-9])\s*([0-9])", r"\\frac{\1}{\2}"),
    (r"\\(?:bar|overline)(?:\s*\{\s*(\w)\s*\}|\s*(\w))", rf"\1\2{_BAR}"),
    ("\N{COMBINING OVERLINE}", _BAR),
]


def is_formula(value: object) -> bool:
    """Tell whether `value` is text, or a SymPy expression other than a whole number."""
    return isinstance(value, str) or (hasattr(value, "free_symbols") and not hasattr(value, "__index__"))


def _word(match: re.Match[str]) -> str:
    if match["gap"]:
        order = int(match["base"]) ** int(match["degree"] or 1)
        if not prime_power(order):
            raise InputError(
                f"{match[0]:.40} is GAP's name for a generator of GF({order}), which is no field"
            )
        return f"Z({order})"
    if not match["name"]:
        return match[0]
    stem, brace, index = match[0].partition("{")
    # With an underscore between its parts, the index of a_{1b} cannot be taken for the factor b later.
    index = re.sub(r",|(?<=[0-9])(?=[^\W\d_])", "_", index.replace("}", "")) if brace else ""
    return re.sub(r"\Aα", ALPHA, stem) + index


@functools.lru_cache(maxsize=4096)
def _tokens(text: str) -> tuple[str, ...]:
    if len(text) > _LONGEST:
        raise InputError(f"a formula may have {_LONGEST:,} characters, and this one has {len(text):,}")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: f"^({raised[0].translate(_RAISED)})", text)
    text = unicodedata.normalize("NFKC", re.sub("[₀-₉]+", r"\g<0> ", text))
    text = re.sub(r"\\(?:var)?([A-Za-z]+)", lambda command: GREEK.get(command[1], command[0]), text)
    for spelling, meaning in _SPELLINGS:
        text = re.sub(spelling, meaning, text)
    return tuple(map(_word, _TOKEN.finditer(text)))


def tokens_of(formula: object) -> tuple[str, ...]:
    r"""Return the numbers, names and signs of a formula, each in one spelling.

    >>> tokens_of(r"αλ − a_1a_{2}\mu + Z(2^3)²")
    ('alpha', 'λ', '-', 'a_1', 'a_2', 'μ', '+', 'Z(8)', '^', '(', '2', ')')
    """
    for symbol in getattr(formula, "free_symbols", ()):
        if len(_tokens(str(symbol))) != 1:
            raise InputError(f"the symbol {str(symbol)!r:.40} would be read as a product: rename it")
    return _tokens(str(formula))


def names_in(formula: object) -> set[str]:
    """Return the names in a formula, with α spelled out.

    >>> sorted(names_in("2a·α² − b_1"))
    ['a', 'alpha', 'b_1']
    """
    return set(filter(str.isidentifier, tokens_of(formula)))


def has_bar(name: str) -> bool:
    """Tell whether a name has a bar over it, as a conjugate does."""
    return name.endswith(_BAR)


def letter_of(name: str) -> str:
    """Return a name with its Greek letter as a letter, so that two spellings of it compare equal.

    >>> letter_of("lambda_1"), letter_of("λ_1"), letter_of("lambdas")
    ('λ_1', 'λ_1', 'lambdas')
    """
    return re.sub(r"\A[A-Za-z]+", lambda stem: GREEK.get(stem[0], stem[0]), name)


def factors_of(name: str, others: Iterable[str]) -> list[str] | None:
    """Return the factors of a name that could as well be a product: of `others`, or of indexed letters.

    >>> factors_of("ab_1", ["a", "b_1"]), factors_of("a1a2", []), factors_of("ab", ["a"])
    (['a', 'b_1'], ['a1', 'a2'], None)
    """
    if re.fullmatch("(?:[A-Za-z][0-9]++){2,}", name):
        return re.findall("[A-Za-z][0-9]+", name)
    known = set(others) - {name}
    reached: dict[int, list[str]] = {0: []}
    for end in range(1, min(len(name), _MOST_FACTORS * len(ALPHA)) + 1):
        for start in [*reached]:
            if name[start:end] in known:
                reached.setdefault(end, [*reached[start], name[start:end]])
    return reached.get(len(name))


def renamed(formula: object, names: Mapping[str, str], order: int | None = None) -> object:
    r"""Return the formula with other words for some names. Over GF(4), a bar over one of them squares it.

    >>> renamed(r"w^2 + \bar{w}", {"w": ALPHA}, 4)
    'alpha ^ 2 + (alpha^2)'
    """
    if not is_formula(formula):
        return formula
    words = {letter_of(name): word for name, word in names.items()}
    if order == 4:
        words |= {name + _BAR: f"({word}^2)" for name, word in words.items()}
    tokens = tokens_of(formula)
    changed = tuple(words.get(letter_of(token), token) for token in tokens)
    return formula if changed == tokens else " ".join(changed)


def gap_order(token: str) -> int | None:
    """Return q, if the token is GAP's Z(q)."""
    return int(token[2:-1]) if token.startswith("Z(") else None


def gap_field(entries: Iterable[object]) -> int | None:
    """Return the order of the smallest field that has every Z(q) among the entries, if there is any.

    >>> gap_field(["Z(2^2)", 1, "Z(8)^3"]), gap_field(["Z"])
    (64, None)
    """
    formulas = {value for value in entries if isinstance(value, str) and "Z" in value}
    orders = sorted({order for text in formulas for token in tokens_of(text) if (order := gap_order(token))})
    if not orders:
        return None
    field = orders[-1]
    for order in orders:
        if field % order:
            raise InputError(f"Z({order}) and Z({orders[-1]}) lie in fields of different characteristics")
        step = field
        while not is_subfield(order, field):
            field *= step
    return field
