"""A case: kernels with unknowns in them, and polynomials that are known to be zero, or known not to be.

A field *falls under* a case if it has a code for the goal, and values of the unknowns that obey the case, at
which the chosen kernels are the code's. That is up to a factor for each kernel and for each error's column,
which changes no rank. Each method returns cases such that a field under the old one falls under a new one.
checker/algebra/steps.py repeats each of them, with its argument.
"""

import dataclasses
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ..errors import TooLargeError
from ..goals.stating import Channels
from .regions import Coefficients, Region
from .requirements import Kernels, Layout
from .rings import (
    Factor,
    Polynomial,
    Ring,
    Rule,
    Vector,
    common_factor,
    reduced,
    remainder,
    ring_of,
    unknowns_in,
)

__all__ = ["Case", "Choice", "Divisors", "coefficients_of", "with_local_vectors"]

# A case that would pass one of these two limits is given up, and its fields stay undecided.
MAX_UNKNOWNS = 128
MAX_CELLS = 2000
"""The shapes of one bundle's local vectors. Each is a case."""
# Every term stores a power for each unknown of its ring, so a ring starts this small and grows by as many.
_FIRST_UNKNOWNS = 16

Weight: TypeAlias = tuple[int, ...]
"""The power with which something changes under each scaling of the message symbols that is still free."""
Divisors: TypeAlias = dict[int, list[Factor]]
"""Factors that are not zero, and were taken out of each carrier's kernel."""


class Choice(NamedTuple):
    """A bundle's local vectors, in reduced echelon form with the `inputs` in this order.

    The first `fresh` inputs are symbols of one class that no kernel has yet. A change of basis turns a row
    that starts at one of them into the next of them, with nothing on the `absorbed` symbols.
    """

    bundle: Channels
    inputs: list[int]
    fresh: int
    absorbed: frozenset[int]
    exposed: bool

    def cells(self) -> Iterator[list[list[int]]]:
        """Yield the shapes. A row is the input where it has 1, and then those where it has an unknown."""
        inputs, most = self.inputs, min(len(self.bundle), len(self.inputs))
        # Only a tap can make it worth sending less than the bundle can carry.
        least = 0 if self.exposed else most
        for rank in range(most, least - 1, -1):
            for new in range(min(rank, self.fresh), -1, -1):
                for later in itertools.combinations(range(self.fresh, len(inputs)), rank - new):
                    pivots = [*range(new), *later]
                    free = [j for j in range(len(inputs)) if j not in pivots]
                    yield [
                        [inputs[i]]
                        + [inputs[j] for j in free if j > i and not (i < new and inputs[j] in self.absorbed)]
                        for i in pivots
                    ]


def coefficients_of(polynomial: Polynomial) -> Coefficients:
    """Return the coefficients of a polynomial in one unknown."""
    terms = {sum(powers): int(c) for powers, c in polynomial.terms()}
    return tuple(terms.get(power, 0) for power in range(max(terms) + 1))


def with_local_vectors(layout: Layout, ring: Ring, kernels: Kernels, local: Mapping[int, Vector]) -> Kernels:
    """Add the kernels of channels with these local vectors, and of the tracked channels that repeat them."""
    found = dict(kernels)

    def add(channel: int, vector: Vector) -> None:
        total = {channel: ring.one} if channel in layout.tracked else {}
        for d, coefficient in vector.items():
            for column, entry in found[d].items():
                total[column] = total.get(column, ring.zero) + coefficient * entry
        found[channel] = {column: entry for column, entry in total.items() if entry}

    for channel, vector in local.items():
        add(channel, vector)
    for channel in layout.copies:
        if channel not in found and (repeated := layout.carrier(layout.freedom.repeats[channel])) in found:
            add(channel, {repeated: ring.one})
    return found


@dataclass(frozen=True)
class Case:
    """The `equations` wait their turn, the last one first. The `rules` have had theirs.

    Every polynomial is homogeneous for the `weights` of the unknowns. So is every kernel, if each entry is
    given its column's weight too. `stage` counts the bundles that are chosen.
    """

    layout: Layout
    ring: Ring
    kernels: Kernels
    nonzero: Mapping[str, Polynomial]
    equations: tuple[Polynomial, ...]
    rules: tuple[Rule, ...]
    weights: Mapping[int, Weight]
    column_weights: Mapping[int, Weight]
    stage: int = 0
    absurd: bool = False
    """Whether a polynomial that is not zero has become 0."""

    @classmethod
    def start(cls, layout: Layout) -> "Case":
        """Return the case that every field with a code falls under."""
        ring, tied = ring_of(0, _FIRST_UNKNOWNS), layout.freedom.scaled_with
        firsts = sorted(set(tied.values()))
        weights = {d: tuple(int(tied[d] == first) for first in firsts) for d in tied}
        kernels = with_local_vectors(layout, ring, {d: {d: ring.one} for d in tied}, {})
        return cls(layout, ring, kernels, {}, (), (), {}, weights)._weighed(kernels)

    def _weight(self, carrier: int) -> Weight:
        """Return the weight of a kernel, from any term whose column has one."""
        for column, entry in self.kernels[carrier].items():
            if column in self.column_weights:
                parts = [self.weights[u] for u, power in enumerate(entry.monomial(0)) for _ in range(power)]
                return tuple(map(sum, zip(self.column_weights[column], *parts, strict=True)))
        return (0,) * len(self.column_weights[-1])

    def _weighed(self, added: Iterable[int]) -> "Case":
        """Give each new error's column the weight of its kernel."""
        case = self
        for e in added:
            if e in self.layout.tracked:
                case = dataclasses.replace(case, column_weights={**case.column_weights, e: case._weight(e)})
        return case

    @property
    def primes(self) -> list[int]:
        """The primes that are known not to be zero."""
        return sorted(int(text) for text in self.nonzero if text.isdigit())

    @property
    def region(self) -> Region:
        """Fields among which are all that fall under it."""
        roots = [
            coefficients_of(rule.equation) for rule in self.rules if len(unknowns_in(rule.equation)) == 1
        ]
        return Region.of(self.ring.prime, self.primes, roots)

    def doubtful(self, polynomial: Polynomial) -> list[Factor]:
        """Return the factors that may be zero."""
        return [factor for factor in self.ring.factors(polynomial) if factor.text not in self.nonzero]

    def given(self, equation: Polynomial) -> "Case":
        """Return the case with one more equation."""
        return dataclasses.replace(self, equations=(*self.equations, equation))

    def split(self, factor: Factor) -> list["Case"]:
        """Return the case in which it is not zero, and the one in which it is."""
        return [self._avoiding([factor]), self.given(factor.value)]

    def _avoiding(self, factors: Iterable[Factor]) -> "Case":
        return dataclasses.replace(self, nonzero={**self.nonzero, **dict(factors)})

    def factored(self, factors: Sequence[Factor]) -> list["Case"]:
        """Replace the last equation by the first of its doubtful factors that is zero."""
        rest = dataclasses.replace(self, equations=self.equations[:-1])
        return [rest._avoiding(factors[:place]).given(factor.value) for place, factor in enumerate(factors)]

    def _mapped(
        self,
        ring: Ring,
        change: Callable[[Vector], Mapping[int, Polynomial]],
        equations: Iterable[Polynomial],
    ) -> tuple["Case", Divisors]:
        """Apply a change, which returns its argument where it changes nothing, to all that the case holds."""
        nonzero, absurd = {}, False
        for text, value in self.nonzero.items():
            if (new := change(old := {0: value})) is old:
                nonzero[text] = value
            elif new:
                nonzero.update(ring.factors(new[0]))
            else:
                absurd = True
        kernels, divisors = dict(self.kernels), Divisors()
        for carrier, kernel in self.kernels.items():
            if (new := change(kernel)) is not kernel:
                common = common_factor(new.values()) if new and not absurd else ring.one
                if factors := [factor for factor in ring.factors(common) if factor.text in nonzero]:
                    divisors[carrier], divisor = factors, ring.product(factors)
                    new = {column: entry / divisor for column, entry in new.items()}
                kernels[carrier] = dict(new)
        waiting = tuple(new[0] for equation in equations if (new := change({0: equation})))
        changed = dataclasses.replace(
            self, ring=ring, kernels=kernels, nonzero=nonzero, equations=waiting, absurd=absurd
        )
        return changed, divisors

    def solved(self, unknown: int) -> tuple["Case", Divisors]:
        """Use the last equation to lower the powers of an unknown, or at degree 1 to remove it.

        An earlier rule that this would change becomes an equation again.
        """
        rule, kept, displaced = Rule(unknown, self.equations[-1]), [], []
        for old in self.rules:
            vector = {0: old.equation}
            if remainder(vector, rule) is vector:
                kept.append(old)
            else:
                displaced.append(old.equation)
        weights = dict(self.weights)
        if rule.equation.degrees()[unknown] == 1:
            del weights[unknown]
            rules = kept
        else:
            rules = sorted([*kept, rule], key=lambda found: -found.unknown)
        base = dataclasses.replace(self, rules=tuple(rules), weights=weights)
        return base._mapped(
            self.ring, lambda v: reduced(v, [rule, *rules]), [*displaced, *self.equations[:-1]]
        )

    def _moved(self, ring: Ring) -> Callable[[Vector], Vector]:
        return lambda vector: {key: new for key, entry in vector.items() if (new := ring.adopt(entry))}

    def in_characteristic(self) -> tuple["Case", Divisors]:
        """Use the last equation, a prime. Each rule becomes an equation again, since it may now factor."""
        ring = ring_of(int(self.equations[-1].leading_coefficient()), self.ring.count)
        equations = [*(rule.equation for rule in self.rules), *self.equations[:-1]]
        return dataclasses.replace(self, rules=())._mapped(ring, self._moved(ring), equations)

    def scaling(self, unknown: int) -> int | None:
        """Return a free scaling that multiplies the unknown by its factor, or by the inverse."""
        return next((place for place, power in enumerate(self.weights[unknown]) if abs(power) == 1), None)

    def scaled(self, unknown: int, place: int) -> tuple["Case", Divisors]:
        """Use up a scaling, to turn an unknown that is not zero into 1."""
        used = self.weights[unknown]

        def left(weights: Mapping[int, Weight]) -> dict[int, Weight]:
            return {
                key: tuple(a - weight[place] * used[place] * b for a, b in zip(weight, used, strict=True))
                for key, weight in weights.items()
            }

        case = dataclasses.replace(self, weights=left(self.weights), column_weights=left(self.column_weights))
        return case.given(self.ring.unknowns[unknown] - 1).solved(unknown)

    def choice(self, bundle: Channels) -> Choice:
        """Return how to choose a bundle, with the class of symbols that saves the most unknowns."""
        freedom, inputs = self.layout.freedom, self.layout.inputs(bundle[0])
        used = {column for carrier, kernel in self.kernels.items() if carrier >= 0 for column in kernel}
        fresh, absorbed = list[int](), frozenset[int]()
        for symbols, above in freedom.classes:
            new = [d for d in symbols if d in inputs and d not in used]
            reach = {*symbols, *above} & {*inputs}
            if new and (len(new), len(reach)) > (len(fresh), len(absorbed)):
                fresh, absorbed = new, frozenset(reach)
        inputs = [*fresh, *(d for d in inputs if d not in fresh)]
        return Choice(bundle, inputs, len(fresh), absorbed, bundle[0] in freedom.exposed)

    def chosen(self, choice: Choice) -> tuple[list["Case"], list[int]]:
        """Return a case for each shape, and the new unknowns, which each shape takes from the first on."""
        cells = list(itertools.islice(choice.cells(), MAX_CELLS + 1))
        if len(cells) > MAX_CELLS:
            raise TooLargeError(f"the channels between two nodes would make more than {MAX_CELLS:,} cases")
        needed = max(sum(len(row) - 1 for row in cell) for cell in cells)
        base = self._with_room(len(self.weights) + needed)
        unknowns = [u for u in range(base.ring.count) if u not in self.weights][:needed]
        weights = {d: base._weight(d) for d in choice.inputs}
        return [base._in_cell(choice.bundle, cell, unknowns, weights) for cell in cells], unknowns

    def _with_room(self, count: int) -> "Case":
        if count <= self.ring.count:
            return self
        if count > MAX_UNKNOWNS:
            raise TooLargeError(f"the algebra would need more than {MAX_UNKNOWNS} unknowns at once")
        ring = ring_of(self.ring.prime, _FIRST_UNKNOWNS * math.ceil(count / _FIRST_UNKNOWNS))
        return dataclasses.replace(
            self,
            ring=ring,
            kernels={carrier: self._moved(ring)(kernel) for carrier, kernel in self.kernels.items()},
            nonzero={text: ring.adopt(value) for text, value in self.nonzero.items()},
            equations=tuple(map(ring.adopt, self.equations)),
            rules=tuple(Rule(unknown, ring.adopt(equation)) for unknown, equation in self.rules),
        )

    def _in_cell(
        self, bundle: Channels, cell: list[list[int]], unknowns: list[int], weights: Mapping[int, Weight]
    ) -> "Case":
        local: dict[int, Vector] = {channel: {} for channel in bundle}
        new, names = dict(self.weights), iter(unknowns)
        for channel, (first, *others) in zip(bundle, cell, strict=False):
            local[channel][first] = self.ring.one
            for d, unknown in zip(others, names, strict=False):
                local[channel][d] = self.ring.unknowns[unknown]
                new[unknown] = tuple(a - b for a, b in zip(weights[first], weights[d], strict=True))
        kernels = with_local_vectors(self.layout, self.ring, self.kernels, local)
        case = dataclasses.replace(self, kernels=kernels, weights=new, stage=self.stage + 1)
        return case._weighed([carrier for carrier in kernels if carrier not in self.kernels])
