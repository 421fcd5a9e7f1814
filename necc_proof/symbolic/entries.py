"""Reading the entries of a code with parameters, as ratios of polynomials."""

import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from ..algebra.formulas import evaluate
from ..algebra.notation import ALPHA, factors_of, gap_field, gap_order, is_formula, letter_of, names_in
from ..algebra.numbering import Numbering, numbering_of
from ..algebra.orders import split_order
from ..algebra.scalars import check_multiple, digits, scalars
from ..errors import InputError, Notice, TooLargeError
from .polynomials import Polynomial
from .rings import Ratio, Ring

__all__ = ["MAX_DEGREE", "Reader", "parameters_in"]

# Dividing by a factor can fill in a term for each power, and factoring takes minutes at this degree.
MAX_DEGREE = 10_000


def parameters_in(entries: Iterable[Any]) -> list[str]:
    """Return the names in the formulas among `entries`, apart from α, with a2 before a10.

    >>> parameters_in(["a10 + a2", 1, "λ*alpha", "lambda"])
    ['a2', 'a10', 'lambda']
    """
    names = set().union(*(names_in(value) for value in entries if is_formula(value))) - {ALPHA}
    spelled = {letter_of(name): name for name in sorted(names, reverse=True)}.values()
    return sorted(spelled, key=lambda name: (re.sub("[0-9]+", lambda run: run[0].zfill(20), name), name))


def _check_names(parameters: Sequence[str], has_alpha: bool) -> None:
    known = {*parameters, ALPHA} if has_alpha else set(parameters)
    for name in parameters:
        if re.fullmatch("[de][0-9]+", name):
            raise InputError(f"{name!r} names a channel or a message, so it cannot be a parameter")
        if letter_of(name) != name:
            continue
        if factors := factors_of(name, known):
            raise InputError(
                f"{name!r} could be a parameter or a product: write {'*'.join(factors)}, or rename it"
            )
        if re.fullmatch("[A-Za-z]{2}", name) and known & set(name):
            message = f"took {name!r} for one parameter; for a product, write {'*'.join(name)}"
            warnings.warn(message, Notice, stacklevel=4)


class Reader:
    """Turns what the user wrote into ratios. With a field, elements become polynomials in its α.

    `multiples` collects the integers that were read as multiples of 1.
    """

    def __init__(self, entries: Sequence[Any], field: Any) -> None:
        elements = [value for value in entries if hasattr(type(value), "irreducible_poly")]
        if field is None:
            kinds: list[Any] = [*map(type, elements)]
            field = max(kinds, key=lambda kind: kind.order) if elements else gap_field(entries)
        self.numbering = None if field is None else numbering_of(elements, Numbering.of(field), "the kernels")
        parameters = parameters_in(entries)
        uses_alpha = any(ALPHA in names_in(value) for value in entries if is_formula(value))
        _check_names(parameters, uses_alpha)
        extension = self.numbering is not None and split_order(self.numbering.order)[1] > 1
        self.ring = Ring(parameters, extension or uses_alpha)
        self.multiples: set[int] = set()
        self._variables = {letter_of(name): value for name, value in self.ring.variables.items()}
        self._divisors: dict[str, list[Polynomial]] = {}

    def __call__(self, value: Any) -> Ratio:
        if isinstance(value, Ratio):
            return value
        if is_formula(value):
            divisors: list[Ratio] = []
            found: Ratio = evaluate(value, self._multiple, self._name, divisors.append)
            self._divisors[str(value)] = [self._bounded(divisor.top) for divisor in divisors]
            return Ratio.of(self._bounded(found.top), self._bounded(found.bottom))
        if isinstance(value, bool) or not hasattr(value, "__index__"):
            raise InputError(f'it must be a whole number, or text such as "a*b - 1", not {value!r:.40}')
        if int(value) < 0:
            return -self._multiple(-int(value))
        if self.numbering is None or int(value) < split_order(self.numbering.order)[0]:
            return self._multiple(int(value))
        scalars(self.numbering).read(value)  # Refuses a number that is too large.
        return self._element(int(value))

    def divisors(self, entries: Iterable[Any]) -> list[Polynomial]:
        """Return all that these entries divide by, once they are read. Some of it may have cancelled."""
        return [found for value in entries if is_formula(value) for found in self._divisors[str(value)]]

    def _bounded(self, polynomial: Polynomial) -> Polynomial:
        """Refuse a high degree, unless it is that of α in the code's own field, where powers reduce."""
        if self.numbering and self.ring.has_alpha and polynomial.degrees()[-1] > MAX_DEGREE:
            field = scalars(Numbering(self.numbering.order))
            terms = polynomial.terms()
            polynomial = self.ring.zero
            for powers, c in terms:
                rest = self.ring.context.term(c, (*powers[:-1], 0))
                polynomial += rest * self._in_alpha(field.number(field.alpha ** int(powers[-1])))
        if (degree := max(map(int, polynomial.degrees()), default=0)) > MAX_DEGREE:
            raise TooLargeError(
                f"its degree is {degree:,}, and the limit is {MAX_DEGREE:,}: make the power a parameter"
            )
        return polynomial

    def _multiple(self, number: int) -> Ratio:
        self.multiples.add(number)
        return self.ring.ratio(check_multiple(number, self.numbering.order) if self.numbering else number)

    def _name(self, name: str) -> Ratio:
        if self.numbering and (gap_order(name) or (name == ALPHA and self.numbering.modulus)):
            field = scalars(self.numbering)
            if field.degree == 1 or gap_order(name) != field.order or self.numbering.modulus:
                return self._element(field.number(field.named(name)))
            name = ALPHA
        return self.ring.ratio(self._variables[letter_of(name)])

    def _element(self, number: int) -> Ratio:
        assert self.numbering is not None
        return self.ring.ratio(self._in_alpha(int(self.numbering.to_default(number))))

    def _in_alpha(self, number: int) -> Polynomial:
        assert self.numbering is not None
        constant, *others = digits(number, self.numbering.order)
        powers = (c * self.ring.variables[ALPHA] ** k for k, c in enumerate(others, 1))
        return sum(powers, self.ring.one * constant)
