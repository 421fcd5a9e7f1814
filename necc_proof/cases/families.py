"""A family of codes: local vectors with unknowns, which meet the goal wherever a system is obeyed."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import flint

from ..runtime.clock import Steps
from .case import Case, coefficients_of, with_local_vectors
from .linear import Decoder, Elimination, OutsideSpanError
from .plan import Plan
from .regions import Region
from .requirements import Demand, Layout, Requirement
from .rings import (
    Factor,
    Polynomial,
    Ring,
    Rule,
    Vector,
    common_factor,
    initial,
    reduced,
    ring_of,
    size,
    unknowns_in,
)

__all__ = ["Family", "constant_family", "family_of"]

# A step ends after this many demands, or after one whose elimination took this much work.
_DEMANDS_PER_STEP = 20
_WORK_PER_STEP = 5000
# Of a polynomial's coefficients, this many of the simplest are inverted, and the least integer is kept.
_INVERSES_TRIED = 4


@dataclass(frozen=True, eq=False)
class Family:
    """The `local` vectors, by carrier, give a code at all values where the `rules` hold and no polynomial in
    `nonzero` vanishes. The `decoders` show it, for each demand.

    With `inverses`, each rule has one unknown, and each `nonzero` has been shown not to vanish for all values
    of the others. Where that takes a cofactor, it is listed.
    """

    layout: Layout
    ring: Ring
    local: Mapping[int, Vector]
    rules: tuple[Rule, ...]
    nonzero: tuple[Factor, ...]
    decoders: Mapping[Demand, Sequence[Decoder]]
    inverses: Mapping[str, Polynomial] | None

    @cached_property
    def primes(self) -> list[int]:
        """The characteristics that it excludes."""
        return sorted(int(text) for text, _ in self.nonzero if text.isdigit())

    @cached_property
    def region(self) -> Region | None:
        """The fields in which the system has a solution from the `threshold` on. None if unknown."""
        if self.inverses is None:
            return None
        return Region.of(
            self.ring.prime, self.primes, [coefficients_of(rule.equation) for rule in self.rules]
        )

    @cached_property
    def threshold(self) -> int:
        """A polynomial that is not 0 is not zero everywhere, if its degree in each unknown is below q."""
        bound = {rule.unknown for rule in self.rules}
        totals = map(sum, zip(*(value.degrees() for _, value in self.nonzero), strict=True))
        return 1 + max([1, *(int(total) for unknown, total in enumerate(totals) if unknown not in bound)])

    @cached_property
    def unknowns(self) -> list[int]:
        """The unknowns of the local vectors and of the system."""
        entries = [entry for vector in self.local.values() for entry in vector.values()]
        entries += [*(rule.equation for rule in self.rules), *(value for _, value in self.nonzero)]
        return sorted({unknown for entry in entries for unknown in unknowns_in(entry)})


def family_of(case: Case, plan: Plan) -> Steps[Family]:
    """Return the family of a case in which all is chosen, and almost all values give a code."""
    local = yield from _local_vectors(case, Elimination(case.ring, case.rules))
    return (yield from _family(plan, case.ring, local, case.rules))


def constant_family(
    plan: Plan, coefficients: Sequence[int], prime: int, lifted: bool
) -> Steps[Family | None]:
    """Return a code over GF(prime) as a family, or if `lifted`, the code with the nearest integers.

    Its repeating channels are made to repeat. Return None if the result does not meet the goal.
    """
    layout, ring, local = plan.layout, ring_of(0 if lifted else prime, 1), dict[int, Vector]()
    widths = (len(layout.freedom.inputs(e)) for e in range(len(layout.goal.network.channels)))
    starts = list(itertools.accumulate(widths, initial=0))
    half = (prime - 1) // 2
    for e in layout.freedom.variables:
        totals: Counter[int] = Counter()
        for d, k in zip(layout.freedom.inputs(e), coefficients[starts[e] :], strict=False):
            totals[layout.carrier(d)] += k
        nearest = {d: (k + half) % prime - half for d, k in totals.items()}
        local[e] = {d: ring.constant(k) for d, k in nearest.items() if k}
    try:
        return (yield from _family(plan, ring, local, ()))
    except OutsideSpanError:
        return None


def _family(plan: Plan, ring: Ring, local: Mapping[int, Vector], rules: tuple[Rule, ...]) -> Steps[Family]:
    layout, algebra = plan.layout, Elimination(ring, rules)
    kernels = with_local_vectors(layout, ring, {d: {d: ring.one} for d in range(-layout.goal.rate, 0)}, {})
    for channel, vector in local.items():
        kernels = with_local_vectors(layout, ring, kernels, {channel: vector})
    nonzero = dict(f for unknown, equation in rules for f in ring.factors(initial(equation, unknown)))
    decoders: dict[Demand, list[Decoder]] = {}
    shared: dict[Requirement, list[Decoder]] = {}
    for number, demand in enumerate(plan.demands, 1):
        if (requirement := layout.requirements(demand, kernels)[0][0]) not in shared:
            shared[requirement] = algebra.decoders(*requirement.rows(kernels, ring))
            nonzero.update(factor for found in shared[requirement] for factor in ring.factors(found.scale))
        decoders[demand] = shared[requirement]
        if not number % _DEMANDS_PER_STEP or algebra.work > _WORK_PER_STEP:
            yield
    inverses = _inverses(ring, rules, nonzero)
    factors = sorted((Factor(*item) for item in nonzero.items()), key=lambda f: (size(f.value), f.text))
    return Family(layout, ring, local, rules, tuple(factors), decoders, inverses)


def _local_vectors(case: Case, algebra: Elimination) -> Steps[dict[int, Vector]]:
    """Return local vectors without denominators, whose kernels are multiples of the case's.

    `multiple` has that factor for each carrier, as a fraction.
    """
    layout, one, local = case.layout, case.ring.one, {}
    multiple = dict.fromkeys(range(-layout.goal.rate, 0), (one, one))
    for e in layout.freedom.channels:
        if layout.carrier(e) != e:
            continue
        inputs = dict.fromkeys(map(layout.carrier, layout.freedom.reads(e)))
        passed = {column: entry for column, entry in case.kernels[e].items() if column != e}
        scale, cofactors = algebra.decoders({d: case.kernels[d] for d in inputs}, [passed])[0]
        denominator = one
        for d in cofactors:
            denominator *= multiple[d][0] / denominator.gcd(multiple[d][0])
        vector = {d: k * multiple[d][1] * (denominator / multiple[d][0]) for d, k in cofactors.items()}
        common = common_factor(vector.values()) if vector else one
        if e in layout.freedom.repeats:  # It must repeat its input as it is.
            common = next(iter(vector.values()), one)
        else:
            common *= _unit(case.ring, next(iter(vector.values()), one) / common)
            local[e] = {d: k / common for d, k in vector.items()}
        shared = common.gcd(scale * denominator)
        multiple[e] = scale * denominator / shared, common / shared
        yield
    return local


def _unit(ring: Ring, polynomial: Polynomial) -> int:
    """Return the sign of its first coefficient or, modulo a prime, that coefficient itself."""
    first = int(polynomial.leading_coefficient())
    return first if ring.prime else first // abs(first)


def _inverses(
    ring: Ring, rules: Sequence[Rule], nonzero: dict[str, Polynomial]
) -> dict[str, Polynomial] | None:
    """Find for each polynomial a cofactor that makes one of its coefficients an integer, given the rules.

    It is then not 0 as a polynomial in the free unknowns, unless the characteristic divides that integer.
    Those primes join `nonzero`.
    """
    if any(len(unknowns_in(rule.equation)) > 1 for rule in rules):
        return None
    bound, inverses = {rule.unknown: rule.equation for rule in rules}, {}
    for text, value in list(nonzero.items()):
        if bound.keys().isdisjoint(unknowns_in(value)):
            continue
        parts = [part for part in _coefficients(ring, value, bound) if len(unknowns_in(part)) <= 1]
        if not parts:
            return None
        cofactors = [_inverse(ring, part, bound) for part in sorted(parts, key=size)[:_INVERSES_TRIED]]
        products = [reduced({0: cofactor * value}, rules).get(0, ring.zero) for cofactor in cofactors]
        integers = [_integer(ring, product, bound) for product in products]
        if not any(integers):
            return None
        place = integers.index(min(filter(None, integers)))
        inverses[text] = cofactors[place]
        nonzero.update(ring.factors(ring.constant(integers[place])))
    return inverses


def _coefficients(ring: Ring, polynomial: Polynomial, bound: Iterable[int]) -> list[Polynomial]:
    """Return its coefficients as a polynomial in the unknowns that are not `bound`."""
    parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for powers, c in polynomial.terms():
        inner = tuple(power if unknown in bound else 0 for unknown, power in enumerate(powers))
        parts.setdefault(tuple(a - b for a, b in zip(powers, inner, strict=True)), {})[inner] = int(c)
    return [ring.context.from_dict(terms) for terms in parts.values()]


def _integer(ring: Ring, polynomial: Polynomial, bound: Iterable[int]) -> int:
    """Return the greatest common divisor of those of its coefficients that are integers, or 0."""
    parts = _coefficients(ring, polynomial, bound)
    return math.gcd(*(int(part.leading_coefficient()) for part in parts if part.total_degree() == 0))


def _inverse(ring: Ring, polynomial: Polynomial, bound: Mapping[int, Polynomial]) -> Polynomial:
    """Return a cofactor that makes a polynomial in one unknown a constant, modulo that unknown's rule."""
    if not (unknowns := unknowns_in(polynomial)):
        return ring.one
    sides = [list(coefficients_of(side)) for side in (polynomial, bound[unknowns[0]])]
    if ring.prime:
        coefficients: Any = (
            flint.nmod_poly(sides[0], ring.prime).xgcd(flint.nmod_poly(sides[1], ring.prime))[1].coeffs()
        )
    else:
        coefficients = flint.fmpq_poly(sides[0]).xgcd(flint.fmpq_poly(sides[1]))[1].numer().coeffs()
    return sum((int(c) * ring.unknowns[unknowns[0]] ** k for k, c in enumerate(coefficients)), ring.zero)
