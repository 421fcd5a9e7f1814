"""Keys that a JSON document has and its format does not."""

import difflib
import re
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ...errors import InputError, Notice
from ...network.graph import listing
from ..topology import GOAL_KEYS

__all__ = [
    "CODE_KEYS",
    "MATRIX_KEYS",
    "NETWORK_KEYS",
    "check_holder",
    "check_keys",
    "has_kernels",
    "refuse_unknown",
]

NETWORK_KEYS = ("source", "sinks", "channels", "directed", *GOAL_KEYS)
MATRIX_KEYS = ("generator", "parity_check")
KERNEL_KEYS = ("kernels", "global_kernels", *MATRIX_KEYS)
CODE_KEYS = ("network", "rate", "field", *KERNEL_KEYS, "irreducible_poly", "alpha", "block", "message_order")
_COUNTEREXAMPLE_KEYS = (
    *("claim", "statement", "hypotheses", "sides", "quantities", "minimal"),
    *("network", "code", "rate", "beta", "field", "sink", "pattern"),
)
_OTHER_WORDS = {
    "source": r"sources?|src|root|sender|source_?nodes?",
    "sinks": r"sinks?|(sink_?node|target|terminal|receiver|destination)s?",
    "directed": r"undirected|is_?directed",
    "messages": r"msgs?|sessions?",
    "wants": r"wanted|(demand|request|need)s?",
    "errors": r"(error|failing|faulty|vulnerable)_?(unit|set|channel|edge|link|node)s?|adversary",
    "secrets": r"secrecy|security|hide|hidden|(wire_?)?tap(s|pers?|_?sets)?|eavesdroppers?",
    "keys": r"key_?(size|rate)",
    "block": r"block_?(length|size)",
    "field": r"q|gf|order|field_?(size|order)",
    "global_kernels": r"global(_?encoding)?(_?(kernel|vector)s?)?",
    "generator": r"g|(gen|generator|generating)?_?mat(rix)?",
    "parity_check": r"h|pcm|(parity_?(check)?|check)(_?mat(rix)?)?",
    "alpha": r"α|(primitive|prim)_?(element|elem|root)|field_?gen(erator)?|gen|variable",
    "irreducible_poly": r"modulus|mod|((irr|prim|field|defining|min|red|conway)[a-z]*_?)?poly(nom(ial)?)?",
}
"""The optional keys that change the answer, and what else people call them."""
_HARMLESS = (
    r"[_$#/]\w*|\w*(name|title|label|comment|note|remark|description|author|reference|citation|date)s?|id|doi|url"
    r"|source|paper|licen[cs]e|tags?|[nkd]|length|dimension|(min(imum)?_?)?distance"
)
"""Keys that plainly do not say how a field's elements are numbered."""


def _meant(key: str, optional: Iterable[str]) -> str | None:
    folded = re.sub(r"[\s-]", "_", key.strip().casefold())
    for name in optional:
        alike = folded[:1] == name[0] and difflib.get_close_matches(folded, [name], cutoff=0.75)
        if alike or re.fullmatch(_OTHER_WORDS[name], folded):
            return name
    return None


def check_keys(document: Mapping[str, Any], known: Collection[str], what: str) -> None:
    """Give notice of unknown keys. One that looks like an optional key that is missing is an error."""
    unknown = [key for key in document if key not in known and key not in ("format", "version")]
    for key in unknown:
        structured = key in GOAL_KEYS or isinstance(document[key], list | dict)
        if structured and "channels" not in known and (part := _meant(key, set(GOAL_KEYS) - set(known))):
            raise InputError(f"the key {key!r} would be ignored in {what}: {part!r} goes beside 'channels'")
        if meant := _meant(key, (name for name in _OTHER_WORDS if name in known and name not in document)):
            raise InputError(f"{what} has no key {key!r}; did you mean {meant!r}? Rename it, or remove it")
        if "irreducible_poly" not in known and _meant(key, ["irreducible_poly"]):
            raise InputError(f"the key {key!r} would be ignored in {what}: put it beside the code's 'field'")
    if unknown:
        warnings.warn(f"ignored the unknown key(s) {listing(unknown)} in {what}", Notice, stacklevel=2)


def refuse_unknown(document: Mapping[str, Any], known: Collection[str], order: int) -> None:
    """Refuse the keys that may say how an extension field's elements are numbered, in words that we lack."""
    for key in document:
        if key in (*known, *GOAL_KEYS, "format", "version") or re.fullmatch(_HARMLESS, key, re.IGNORECASE):
            continue
        meant = _meant(key, [name for name in _OTHER_WORDS if name in known])
        hint = f"; did you mean {meant!r}?" if meant else ": a polynomial goes under 'irreducible_poly'."
        raise InputError(
            f"the unknown key {key!r} may say how the elements of GF({order}) are numbered{hint} "
            f"If it is only a remark, call it {'_' + key!r}"
        )


def has_kernels(document: object) -> bool:
    """Tell whether JSON data gives a code, by its kernels or by a matrix."""
    return isinstance(document, Mapping) and any(key in document for key in KERNEL_KEYS)


def check_holder(document: Mapping[str, Any]) -> None:
    """Check the keys of a document that is opened for the network or the code that it holds."""
    kind = str(document.get("format", "")).partition("/")[0]
    if kind == "necc-code" or has_kernels(document):
        check_keys(document, CODE_KEYS, "a code")
    elif kind == "necc-counterexample":
        # A claim may also range over whole numbers, which it names itself.
        words = re.findall(r"\w+", f"{document.get('statement')} {document.get('hypotheses')}")
        own = [word for word in words if isinstance(document.get(word), int)]
        check_keys(document, [*_COUNTEREXAMPLE_KEYS, *own], "a counterexample")
    elif not kind.startswith("necc-"):
        check_keys(document, ("network", "code", "counterexample"), "the outer object")
