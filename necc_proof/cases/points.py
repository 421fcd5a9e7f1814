"""Values in one field that obey a family's system, by backtracking, and the code that they give."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..algebra.numbering import Numbering
from ..algebra.scalars import scalars
from ..runtime.clock import Steps
from .families import Family
from .rings import Polynomial, unknowns_in

__all__ = ["coefficients_at", "search_order", "solution"]

Terms: TypeAlias = list[tuple[Any, list[int]]]
"""Each is a coefficient, and unknowns with repeats."""

_WORK_PER_STEP = 20_000
"""Terms and polynomials that are evaluated between two looks at the clock."""


class _Level(NamedTuple):
    """An unknown, and the polynomials that it completes, each by the powers of it from the highest down."""

    unknown: int
    zero: list[list[Terms]]
    nonzero: list[list[Terms]]


def search_order(family: Family) -> list[int]:
    """Return the system's unknowns, so that its polynomials are completed early, and equations first."""
    # An equation outweighs all the other polynomials, and each unknown still missing quarters a weight.
    needs = [(set(unknowns_in(value)), 1) for _, value in family.nonzero]
    needs += [(set(unknowns_in(rule.equation)), len(needs) + 1) for rule in family.rules]
    order, left = list[int](), set().union(*(unknowns for unknowns, _ in needs))
    while left:
        gain = {
            u: sum(weight / 4 ** len(need & left) for need, weight in needs if u in need)
            for u in sorted(left)
        }
        order.append(max(gain, key=gain.__getitem__))
        left.remove(order[-1])
    return order


def _terms(polynomial: Polynomial, field: Any) -> Terms:
    return [
        (
            field.multiple(int(c)),
            [unknown for unknown, power in enumerate(powers) if power for _ in range(power)],
        )
        for powers, c in polynomial.terms()
    ]


def _value(terms: Terms, values: Mapping[int, Any], total: Any) -> Any:
    for product, unknowns in terms:
        for unknown in unknowns:
            product = product * values[unknown]
        total = total + product
    return total


def _levels(family: Family, field: Any) -> list[_Level]:
    order = search_order(family)
    levels = {unknown: _Level(unknown, [], []) for unknown in order}

    def place(polynomial: Polynomial) -> tuple[_Level, list[Terms]]:
        last = max(unknowns_in(polynomial), key=order.index)
        parts: list[Terms] = [[] for _ in range(polynomial.degrees()[last] + 1)]
        for c, unknowns in _terms(polynomial, field):
            parts[-1 - unknowns.count(last)].append((c, [unknown for unknown in unknowns if unknown != last]))
        return levels[last], parts

    for level, parts in (place(rule.equation) for rule in family.rules):
        level.zero.append(parts)
    for level, parts in (place(value) for text, value in family.nonzero if not text.isdigit()):
        level.nonzero.append(parts)
    return list(levels.values())


class _Search:
    def __init__(self, family: Family, order: int, seed: int) -> None:
        self.field, self.rng = scalars(Numbering(order)), random.Random(seed)
        self.zero = self.field.multiple(0)
        self.levels = _levels(family, self.field)
        self.values: dict[int, Any] = {}
        self.work = 0
        self._elements: dict[int, Any] = {}

    def _all_elements(self) -> Iterator[Any]:
        """Yield each element once, in a random order that needs no list of them."""
        order = self.field.order
        start, stride = self.rng.randrange(order), self.rng.randrange(1, order)
        stride = stride if math.gcd(stride, order) == 1 else 1
        for place in range(order):
            if (number := (start + place * stride) % order) not in self._elements:
                self._elements[number] = self.field.element(number)
            yield self._elements[number]

    def _specialised(self, parts: Sequence[Terms]) -> list[Any]:
        self.work += sum(map(len, parts))
        return [_value(terms, self.values, self.zero) for terms in parts]

    def _candidates(self, level: _Level) -> Iterable[Any]:
        for parts in level.zero:
            coefficients = self._specialised(parts)
            if not all(c.is_zero() for c in coefficients):
                return self.field.roots(coefficients[::-1])
        return self._all_elements()

    def extend(self, depth: int) -> Steps[bool]:
        """Try every value of the unknowns from this one on, and stop at the first solution."""
        if depth == len(self.levels):
            return True
        level = self.levels[depth]
        polynomials = [*level.zero, *level.nonzero]
        known: list[list[Any]] = []
        for value in self._candidates(level):
            for place, parts in enumerate(polynomials):
                if place == len(known):
                    known.append(self._specialised(parts))
                total, *lower = known[place]
                for coefficient in lower:
                    total = total * value + coefficient
                self.work += 1
                if total.is_zero() != (place < len(level.zero)):
                    break
            else:
                self.values[level.unknown] = value
                if (yield from self.extend(depth + 1)):
                    return True
            if self.work > _WORK_PER_STEP:
                self.work = 0
                yield
        return False


def solution(family: Family, order: int, seed: int = 0) -> Steps[dict[int, Any] | None]:
    """Return values in GF(order) that obey the family's system, or None if there are none."""
    prime = scalars(Numbering(order)).prime
    if family.ring.prime not in (0, prime) or prime in family.primes:
        return None
    search = _Search(family, order, seed)
    found = yield from search.extend(0)
    if not found:
        return None
    return dict.fromkeys(family.unknowns, search.zero) | search.values


def coefficients_at(family: Family, order: int, values: Mapping[int, Any]) -> list[int]:
    """Return the code at a solution, as the flat list of its local coefficients."""
    field, layout, flat = scalars(Numbering(order)), family.layout, []
    zero = field.multiple(0)
    for channel in range(len(layout.goal.network.channels)):
        vector = family.local.get(channel, {})
        numbers = {d: field.number(_value(_terms(k, field), values, zero)) for d, k in vector.items()}
        by_input = layout.by_input(channel, numbers, 1)
        flat += [by_input.get(d, 0) for d in layout.freedom.inputs(channel)]
    return flat
