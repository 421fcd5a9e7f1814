"""What the text around a matrix says: its kind, and its field with that field's polynomial and generator."""

import re

from ...algebra.notation import gap_order, tokens_of
from ...algebra.numbering import parse_modulus
from ...algebra.orders import is_subfield, split_order
from ...errors import InputError
from ..names import GENERATOR, PARITY_CHECK

__all__ = [
    "FACTOR",
    "FIELD",
    "field_in",
    "generator_names",
    "is_declaration",
    "kinds_in",
    "kinds_named",
    "polynomial_in",
]

_ORDER = r"([0-9]{1,30})(?:\s*(?:\^|\*\*|,)\s*\{?([0-9]{1,3})\b\}?)?"
FIELD = re.compile(rf"(?:\w+\.)*\b(?:GF|FiniteField|GaloisField)\s*\(\s*{_ORDER}(?:[^()]|\([^()]*\))*\)")
_ONE = r"(?:One\s*\((?:[^()]|\([^()]*\))*\)|Z\s*\([\d\s,^]+\)(?:\s*\^\s*[0-9]+)?)"
FACTOR = re.compile(rf"\*\s*({_ONE})|({_ONE})\s*\*")
"""GAP makes a matrix over a field by multiplying one of integers."""
_OTHER_FIELDS = re.compile(
    rf"(?:\border\s*=\s*|Finite [Ff]ield (?:in \w+ )?of size "
    rf"|(?:\\mathbb\s*\{{?F\}}?|𝔽|\bF)_\{{?|\{{GF\}}\s*\(){_ORDER}"
)
_MATLAB = re.compile(r"""\bgf\(\s*\w+'?\s*(?:,\s*(\w+)\s*(?:,\s*(\w+|'[^']*'|"[^"]*")\s*)?)?\)""")
# The polynomials that MATLAB's gf takes by default for GF(2^m), m = 1, 2, ... Several are not Conway's.
_MATLAB_DEFAULTS = (3, 7, 11, 19, 37, 67, 137, 285, 529, 1033, 2053, 4179, 8219, 17475, 32771, 69643)
_NAMINGS = (
    r"<\s*(\w+)\s*>\s*:?=\s*(?:GF|FiniteField|GaloisField|ext)\b",
    r"""\b(?:GF|FiniteField)\([^()'"]*?,\s*(?:names?\s*=\s*)?['"](\w+)['"]""",
    r"Finite Field in (\w+) of size",
    r"(\w+)\s*:?=\s*(?:\w+\.(?:gen\(\)|1\b)|PrimitiveElement\(\w+\))",
)
_GAP_NAMING = re.compile(r"(\w+)\s*:?=\s*(Z\s*\([\d\s,^]+\))\s*(?:[;\n,]|\Z)")
_KIND_WORDS = {
    GENERATOR: r"generat(?:or|ing)(?![ _-]*(?:of|poly))|LinearCode",
    PARITY_CHECK: r"parity(?![ _-]*(?:check[ _-]*)?(?:code|bit))|check[ _-]*mat",
}
_KIND_NAMES = {
    GENERATOR: r"G(?:_\w+|\d+|sys)?|(?i:gen\w*)",
    PARITY_CHECK: r"H(?:_\w+|\d+|sys|[xzXZ])?|(?i:par\w*|check\w*|pcm)",
}


def is_declaration(statement: str) -> bool:
    """Tell whether a line of a program sets up the field or loads a library, and so is no title."""
    patterns = (
        FIELD,
        _MATLAB,
        _GAP_NAMING,
        *_NAMINGS,
        r"\A\s*(?:import|from|LoadPackage|\w+\s*:?=\s*\d+\s*\Z)",
    )
    return any(re.search(pattern, statement) for pattern in patterns)


def kinds_in(text: str) -> set[str]:
    """Return the kinds of matrix that the text speaks of.

    >>> kinds_in("Generator matrix of the single parity-check code"), kinds_in("CheckMatCode(M)")
    ({'generator'}, {'parity-check'})
    """
    return {kind for kind, words in _KIND_WORDS.items() if re.search(words, text, re.IGNORECASE)}


def kinds_named(label: str) -> set[str]:
    """Return the kind of matrix that goes by this name, if one does."""
    return {kind for kind, names in _KIND_NAMES.items() if re.fullmatch(names, label)}


def _value(word: str, text: str) -> str:
    """Return a number or a string, or the one that the text assigns to a variable."""
    assigned = re.findall(rf"""\b{re.escape(word)}\s*=\s*([0-9]+|'[^']*'|"[^"]*")\s*(?:[;,\n]|\Z)""", text)
    return (assigned[0] if len(assigned) == 1 else word).strip("'\"")


def field_in(text: str) -> int | None:
    """Return the order of the field that the text names. Its subfields may be named too.

    >>> field_in("F<w> := GF(2, 3); P<x> := PolynomialRing(GF(2));"), field_in("m = 4; gf(M, m)")
    (8, 16)
    """
    powers = [*FIELD.findall(text), *_OTHER_FIELDS.findall(text)]
    degrees = (_value(degree or "1", text) for degree, _ in _MATLAB.findall(text))
    powers += [("2", degree) for degree in degrees if re.fullmatch("[0-9]{1,3}", degree)]
    if not (orders := sorted({int(base) ** int(degree or 1) for base, degree in powers})):
        return None
    if not all(is_subfield(order, orders[-1]) for order in orders):
        raise InputError(
            f"the text names both GF({orders[0]}) and GF({orders[-1]}): keep the matrix's own field"
        )
    if re.search(r"\bext\s*<|\.extension\(|FieldExtension\(", text):
        return None  # The field named is only the base.
    return int(orders[-1])


def _is_conway(order: int, polynomial: str) -> bool:
    try:
        return parse_modulus(order, polynomial).modulus is None
    except InputError:
        return False


def polynomial_in(text: str, order: int) -> str | int | None:
    """Return the polynomial that the text builds GF(order) with. One that it just mentions is an error."""
    prime, degree = split_order(order)
    if degree == 1:
        return None
    if stated := re.search(
        r"[(\[]([0-9]+) decimal|\b(?:modulus|irreducible_poly)\s*=\s*([^,()\n]+)|\bext\s*<[^|>]*\|([^>]+)>",
        text,
    ):
        given = _value(next(filter(None, stated.groups())).strip(), text)
        return None if given == "conway" else given
    if call := _MATLAB.search(text):
        if call[2]:
            return _value(call[2], text)
        return _MATLAB_DEFAULTS[degree - 1] if prime == 2 and degree <= len(_MATLAB_DEFAULTS) else None
    words = "".join(tokens_of(text[:10_000])).replace("alpha", "x").replace("(", "{").replace(")", "}")
    term = r"(?:[0-9]*\*?[^\W\d](?:\^\{?[0-9]+\}?)?(?![^\W\d])|[0-9]+)"
    for mention in re.findall(rf"[^\W\d]\^\{{?{degree}\}}?(?:[-+=]{term})+", words):
        polynomial = mention.removesuffix("=0")
        if not _is_conway(order, polynomial.replace("=", "+") if prime == 2 else polynomial):
            raise InputError(
                f"the text mentions {mention:.60}, which may be the polynomial of GF({order}): if so give it "
                "with --irreducible-poly, and if not, remove it"
            )
    return None


def generator_names(text: str) -> dict[str, str]:
    """Return the names that the text gives to the field's generator, with the words to put for them.

    >>> generator_names("F.<a> = GF(4)"), generator_names("z = Z(4)")
    ({'a': 'alpha'}, {'z': 'Z(4)'})
    """
    names = {name: "alpha" for naming in _NAMINGS for name in re.findall(naming, text)}
    for name, root in _GAP_NAMING.findall(text):
        names[name] = tokens_of(root)[0]
        # GAP displays the elements of a large field with names such as z2 for the powers of z.
        if f"{name}2 = {name}^2" in text and (order := gap_order(names[name])):
            names |= {f"{name}{k}": f"({names[name]}^{k})" for k in range(split_order(order)[1])}
    return names
