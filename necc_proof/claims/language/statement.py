"""Statements in text, parsed against a fixed vocabulary. The text is never run as Python."""

import ast
import re
from fractions import Fraction
from typing import NamedTuple

from ...algebra.orders import split_order
from ...errors import InputError, suggestion
from ..measuring.case import Case
from ..measuring.logic import Outcome
from .evaluation import ARITHMETIC, COMPARISONS, truth
from .vocabulary import AGGREGATES, FUNCTIONS, NAMES, SEARCHED, SPELLINGS, TRUTHS, needs

__all__ = ["Statement"]

# Parsing and evaluating recurse, and these two keep them within Python's limit.
_MAX_LENGTH = 2000
_MAX_DEPTH = 100
# Each sum inside another multiplies the work.
_MAX_AGGREGATES = 3
_RANGE_HINT = "a range reads sum(R(k) for k in range(1, C + 1)), and leaves out its upper end"


def _number(node: ast.Constant) -> int | Fraction:
    """Read a decimal from its digits. Python's parser has already rounded it."""
    if isinstance(node.value, int):
        return node.value
    text = node.__dict__["text"].replace("_", "")
    if re.search(r"[eE][+-]?0*[1-9]\d{4}", text):
        raise InputError(f"{text} has too many digits")
    return Fraction(text)


def _as_a_word(name: str) -> str:
    """Return a name without a paper's subscripts: C_t is C, and d_min is dmin, but E_t is the word Et."""
    joined = name.replace("_", "")
    is_word = joined.casefold() in map(str.casefold, NAMES | FUNCTIONS)
    return joined if is_word else joined.removesuffix("t") or joined


class _Place(NamedTuple):
    """Where a node stands: how deep, inside how many words that go over the sinks, and which ranges."""

    wants_truth: bool
    depth: int = 0
    over_sinks: int = 0
    counters: tuple[str, ...] = ()

    def below(self, wants_truth: bool, over_sinks: bool = False) -> "_Place":
        return _Place(wants_truth, self.depth + 1, self.over_sinks + over_sinks, self.counters)


_Parts = list[tuple[ast.expr, _Place]]


class Statement:
    """A true-or-false expression in exact arithmetic.

    It has its `words`, of which some are read `at_all_sinks`, and ranges `over` what they need.

    >>> sorted(Statement("R(beta) ≤ 2^C and not w == 1").words)
    ['C', 'R', 'beta', 'w']
    """

    def __init__(self, text: str) -> None:
        if len(text) > _MAX_LENGTH:
            raise InputError(f"a statement may have up to {_MAX_LENGTH} characters")
        self.text = " ".join(text.split())
        # The signs are replaced before parsing, since Python's own ^ binds less tightly than a sum.
        self._source = self.text.translate(str.maketrans(SPELLINGS))
        self.words: set[str] = set()
        self.at_all_sinks: set[str] = set()
        self.over = {"network"}
        if "#" in self.text:
            raise InputError(f"cannot read {self.text!r}: # is not in the vocabulary")
        try:
            self._tree = ast.parse(self._source, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            hint = ""
            if " = " in self.text:
                hint = " (equality is ==)"
            elif " for " in self.text:
                hint = f" ({_RANGE_HINT})"
            raise InputError(
                f"cannot read {self.text!r}: {getattr(error, 'msg', 'it is malformed')}{hint}"
            ) from None
        self._check(self._tree, _Place(True))

    def _quoted(self, node: ast.expr) -> str:
        return ast.get_source_segment(self._source, node) or ""

    def _check(self, node: ast.expr, place: _Place) -> None:
        """Refuse anything outside the vocabulary, and a number where a truth belongs or the reverse.

        The node is given its `text`, and whether it is `cheap`.
        """
        if place.depth > _MAX_DEPTH or max(place.over_sinks, len(place.counters)) > _MAX_AGGREGATES:
            raise InputError(
                f"a statement may be nested {_MAX_DEPTH} deep, and {_MAX_AGGREGATES} over sinks or ranges"
            )
        is_truth, parts = self._shape(node, place)
        text = self._quoted(node)
        if is_truth != place.wants_truth:
            wanted = "a comparison" if place.wants_truth else "a number"
            raise InputError(f"{text!r} stands where {wanted} belongs")
        for part, below in parts:
            self._check(part, below)
        word = getattr(getattr(node, "func", node), "id", "")
        cheap = word not in SEARCHED - {"dmin"} and all(part.__dict__["cheap"] for part, _ in parts)
        node.__dict__.update(text=text, cheap=cheap)
        if isinstance(node, ast.Constant):
            node.__dict__["number"] = _number(node)

    def _shape(self, node: ast.expr, place: _Place) -> tuple[bool, _Parts]:
        """Return whether the node is a truth, and its operands with their places."""
        a_truth, a_number = place.below(True), place.below(False)
        match node:
            case ast.BoolOp(values=parts):
                return True, [(part, a_truth) for part in parts]
            case ast.UnaryOp(op=ast.Not(), operand=part):
                return True, [(part, a_truth)]
            case ast.UnaryOp(op=ast.USub() | ast.UAdd(), operand=part):
                return False, [(part, a_number)]
            case ast.Compare(left=left, ops=ops, comparators=rest) if {*map(type, ops)} <= COMPARISONS.keys():
                return True, [(part, a_number) for part in (left, *rest)]
            case ast.BinOp(left=left, op=op, right=right) if type(op) in ARITHMETIC:
                return False, [(left, a_number), (right, a_number)]
            case ast.IfExp(test=condition, body=first, orelse=second):
                branch = place.below(place.wants_truth)
                return place.wants_truth, [(condition, a_truth), (first, branch), (second, branch)]
            case ast.Constant(value=value) if type(value) in (int, float):
                return False, []
            case ast.Name(id=word):
                if word not in place.counters:
                    self._note(word, None, place)
                return word in TRUTHS, []
            case ast.Call(func=ast.Name(id=word), args=arguments, keywords=[]):
                self._note(word, len(arguments), place)
                return word in TRUTHS, self._arguments(word, arguments, place)
        raise InputError(f"{self._quoted(node)!r} is not in the vocabulary")

    def _note(self, word: str, arguments: int | None, place: _Place) -> None:
        """Take in a word that stands alone, or has so many `arguments`."""
        if word not in NAMES and word not in FUNCTIONS:
            known = [*NAMES | FUNCTIONS]
            hint = f": {_RANGE_HINT}" if word == "range" else suggestion(_as_a_word(word), known)
            raise InputError(f"{word!r} is not in the vocabulary{hint or ': ' + ', '.join(known)}")
        fits = word in NAMES if arguments is None else arguments in FUNCTIONS.get(word, ())
        if not fits:
            counts = ["no"] if word in NAMES else []
            counts += map(str, FUNCTIONS.get(word, ()))
            raise InputError(f"{word} takes {' or '.join(counts)} argument(s)")
        self.words.add(word)
        needed = set(needs(word, arguments is not None))
        if place.over_sinks and word != "dmin":  # The word around it supplies the sink.
            needed.discard("sink")
        self.over |= needed
        if place.over_sinks:
            self.at_all_sinks.add(word)

    def _arguments(self, word: str, arguments: list[ast.expr], place: _Place) -> _Parts:
        first, *rest = arguments
        if word in AGGREGATES and not rest:
            if isinstance(first, ast.GeneratorExp):
                return self._range(first, place.below(word in TRUTHS))
            return [(first, place.below(word in TRUTHS, over_sinks=True))]
        if word in ("exists", "solvable", "char") and type(order := getattr(first, "value", None)) is int:
            split_order(order)
        reads_delta = any(getattr(node, "id", "") == "delta" for part in rest for node in ast.walk(part))
        if word == "minfield" and reads_delta and (rate := self._quoted(first)) != "w":
            raise InputError(f"delta in minfield({rate}, ...) has two readings: write C - ({rate}) or C - w")
        beta = place.below(False, over_sinks=word in ("exists", "minfield"))
        return [(first, place.below(False)), *((part, beta) for part in rest)]

    def _range(self, node: ast.GeneratorExp, place: _Place) -> _Parts:
        """Return the parts of `term for counter in range(ends) if conditions`."""
        match node.generators:
            case [
                ast.comprehension(
                    target=ast.Name(id=counter),
                    iter=ast.Call(func=ast.Name(id="range"), args=ends, keywords=[]),
                    ifs=conditions,
                    is_async=0,
                )
            ] if 1 <= len(ends) <= 2:
                if counter in (*NAMES, *FUNCTIONS, *place.counters):
                    raise InputError(f"{counter!r} has a meaning already: count with another name, such as k")
                inside = place._replace(counters=(*place.counters, counter))
                return [
                    *((end, place._replace(wants_truth=False)) for end in ends),
                    *((condition, inside._replace(wants_truth=True)) for condition in conditions),
                    (node.elt, inside),
                ]
        raise InputError(f"cannot read {self._quoted(node)!r}: {_RANGE_HINT}")

    @property
    def cheap(self) -> bool:
        """Whether it can be evaluated without a search for a field."""
        return bool(self._tree.__dict__["cheap"])

    def evaluate(self, case: Case) -> Outcome:
        """Return the truth in `case`, with the sides that decide it, or raise `Unknown`."""
        return truth(self._tree, case, {})
