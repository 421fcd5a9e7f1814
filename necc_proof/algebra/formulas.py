"""Reading a formula such as "a*b - 1" or "α^3". The text is parsed, and never run."""

import re
from collections.abc import Callable
from typing import Any, NoReturn

from ..errors import InputError
from .notation import ALPHA, gap_order, has_bar, tokens_of

__all__ = ["check_syntax", "evaluate"]

# The parser recurses for each bracket, and must stay well within Python's limit.
_DEEPEST = 50
_CLOSING = {"(": ")", "{": "}"}
_FRACTION = r"\frac"


def evaluate(
    formula: object,
    number: Callable[[int], Any],
    name: Callable[[str], Any],
    divisor: Callable[[Any], object] = lambda _: None,
) -> Any:
    """Return the formula's value in a field, where `number` and `name` give the values of its leaves.

    GAP's Z(q) counts as a name. `divisor` is told each value that is divided by, before anything cancels.

    >>> from fractions import Fraction
    >>> evaluate("-a^2 + 3(a - 1)/2", Fraction, {"a": Fraction(2)}.get)
    Fraction(-5, 2)
    """
    parser = _Parser(formula, number, name, divisor)
    try:
        value = parser.sum(0)
    except ZeroDivisionError:
        raise InputError(f"{str(formula)!r:.60} divides by zero") from None
    if parser.next:
        parser.fail(f"{parser.next!r:.20} is out of place")
    return value


class _Anything:
    """A value for reading a formula without computing it."""

    def _same(self, other: object = None) -> "_Anything":
        return self

    __add__ = __sub__ = __mul__ = __truediv__ = __pow__ = __neg__ = _same


def check_syntax(formula: object) -> None:
    """Raise the error that `evaluate` would raise in every field."""
    evaluate(formula, lambda _: _Anything(), lambda _: _Anything())


def _is_name(token: str) -> bool:
    return token.isidentifier() or gap_order(token) is not None


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(
        self,
        formula: object,
        number: Callable[[int], Any],
        name: Callable[[str], Any],
        divisor: Callable[[Any], object],
    ) -> None:
        self.text, self.number, self.name, self.divisor = str(formula), number, name, divisor
        self.rest = ["", *reversed(tokens_of(formula))]

    @property
    def next(self) -> str:
        return self.rest[-1]

    def fail(self, why: str) -> NoReturn:
        raise InputError(f"cannot read {self.text!r:.60}: {why}")

    def take(self, *wanted: str) -> str | None:
        return self.rest.pop() if self.next in wanted else None

    def quotient(self, top: Any, bottom: Any) -> Any:
        self.divisor(bottom)
        return top / bottom

    def sum(self, depth: int) -> Any:
        value = self.product(depth)
        while sign := self.take("+", "-"):
            value = value + self.product(depth) if sign == "+" else value - self.product(depth)
        return value

    def product(self, depth: int) -> Any:
        value, last = self.signed(depth), None
        while (sign := self.take("*", "/")) or _is_name(self.next) or self.next in (*_CLOSING, _FRACTION):
            if last == "/" and not sign:
                self.fail("it is unclear where the divisor ends, so add brackets")
            factor, last = self.signed(depth), sign
            value = self.quotient(value, factor) if sign == "/" else value * factor
        return value

    def signed(self, depth: int) -> Any:
        sign, value = self.take("+", "-"), self.atom(depth)
        if self.take("^"):
            exponent = self.exponent()
            value = value**exponent if exponent >= 0 else self.quotient(self.number(1), value) ** -exponent
        return -value if sign == "-" else value

    def exponent(self) -> int:
        bracket, sign = self.take(*_CLOSING), self.take("-")
        if not re.fullmatch("[0-9]{1,9}", self.next):
            self.fail("an exponent must be a whole number of at most 9 digits")
        exponent = int(self.rest.pop())
        if bracket and not self.take(_CLOSING[bracket]):
            self.fail("an exponent must be one whole number")
        return -exponent if sign else exponent

    def atom(self, depth: int) -> Any:
        if bracket := self.take(*_CLOSING):
            if depth == _DEEPEST:
                self.fail("the brackets are nested too deeply")
            value = self.sum(depth + 1)
            if not self.take(_CLOSING[bracket]):
                self.fail(f"{self.next!r:.20} is out of place" if self.next else "a bracket is not closed")
            return value
        if not self.next:
            self.fail("it ends too soon")
        token = self.rest.pop()
        if token == _FRACTION:
            return self.quotient(self.argument(depth), self.argument(depth))
        if _is_name(token):
            return self.named(token)
        if not re.fullmatch("[0-9]{1,1000}", token):
            self.fail(f"{token!r:.20} is out of place")
        if token[0] == "0" and (len(token) > 1 or self.next.isidentifier()):
            self.fail("numbers are decimal, without a leading 0")
        return self.number(int(token))

    def argument(self, depth: int) -> Any:
        if self.next != "{":
            self.fail(r"write a fraction as \frac{a}{b}")
        return self.atom(depth)

    def named(self, token: str) -> Any:
        if has_bar(token):
            self.fail("a bar is read only over the generator of GF(4), once --alpha names it")
        if self.next == "(" and len(token) > 1 and token.isidentifier() and token != ALPHA:
            self.fail(f"there are no functions; for a product, write {token:.20}*(...)")
        return self.name(token)
