"""From requirements on minors to a list of irreducible polynomials that must not vanish.

The list is always sufficient. A requirement can fail only where all its minors vanish, so it is enough that
one of them does not. A factor of all the guards is left out, since the requirement holds where that is 0.
A member of the list is *necessary* only once we have proved that no code works where it vanishes.
"""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..algebra.numbering import Numbering
from ..algebra.scalars import scalars
from .cases import Prover
from .parametric import ParametricCode
from .polynomials import Polynomial
from .requirements import Requirement, simplified

__all__ = ["Factor", "OnEquations", "nonvanishing", "on_equations"]

# For all the proofs about one code. A factor that is reached after these are spent stays "not proved".
_STEPS = 300_000
# How often equations are simplified by one another. Stopping early leaves them longer, and no less true.
_PASSES = 3
# Beyond this many terms in all, simplifying takes minutes, and gives equations that no one would read.
_MOST_TERMS = 20_000
# Only the simplest equations are divided by, or thousands of them would take quadratic time.
_MOST_DIVISORS = 30
# Dividing can swell a polynomial's terms and numbers without end. Its text may get this many times as long.
_GROWTH = 4
# A step among many equations costs far more than one among requirements alone.
_STEPS_ON_EQUATIONS = 5000


@dataclass
class Factor:
    """A prime or an irreducible polynomial, and a requirement that needs it. It is 0 if nothing will do.

    With 0, `escapable` says that values at which the requirement's guards vanish may exist.
    """

    value: Polynomial
    requirement: Requirement
    necessary: bool = False
    escapable: bool = False


def _gcd(polynomials: Sequence[Polynomial]) -> Polynomial:
    return functools.reduce(lambda a, b: a.gcd(b), polynomials)


def _in_field(code: ParametricCode, polynomial: Polynomial) -> dict[tuple[int, ...], int]:
    """Return the terms over the code's own field, scaled so that the first coefficient is 1."""
    assert code.field is not None
    field, count = scalars(Numbering(code.field)), len(code.parameters)
    sums: dict[tuple[int, ...], Any] = {}
    for powers, c in polynomial.terms():
        value = field.multiple(int(c)) * (field.alpha ** int(powers[-1]) if code._ring.has_alpha else 1)
        sums[powers[:count]] = sums.get(powers[:count], 0) + value
    terms = [(powers, sums[powers]) for powers in sorted(sums) if sums[powers] != 0]
    return {powers: field.number(value / terms[0][1]) for powers, value in terms}


class _Analysis:
    def __init__(self, code: ParametricCode, required: Sequence[Requirement]) -> None:
        self.code, self.ring, self.prover = code, code._ring, Prover(_STEPS)
        self.prime = scalars(Numbering(code.field)).prime if code.field else 0
        if code.field:
            required = [r._replace(minors=self.kept(r.minors), guards=self.kept(r.guards)) for r in required]
        self.required = [found for found in required if found.guards and found.minors != [1]]
        self.listed: dict[str, Factor] = {}

    def kept(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Over the code's own field, drop what is 0 and write 1 for any other constant."""
        kept = (found for found in polynomials if _in_field(self.code, found))
        return simplified(self.ring.one if self._never_zero(found) else found for found in kept)

    def _never_zero(self, polynomial: Polynomial) -> bool:
        if self.code.field:
            return list(_in_field(self.code, polynomial)) == [(0,) * len(self.ring.parameters)]
        return bool(self.ring.has_alpha and polynomial == self.ring.context.gens()[-1])

    def factors(self, polynomial: Polynomial) -> Mapping[str, Polynomial]:
        return {key: f for key, f in self.prover.factors(polynomial).items() if not self._never_zero(f)}

    def needed(self, polynomial: Polynomial, requirement: Requirement) -> dict[str, Polynomial]:
        """Return the factors of `polynomial` that do not divide all the requirement's guards."""
        return {
            key: f for key, f in self.factors(polynomial).items() if any(g % f for g in requirement.guards)
        }

    def necessary(self) -> list[Polynomial]:
        return [factor.value for factor in self.listed.values() if factor.necessary]

    def defined(self) -> list[Polynomial]:
        """Return the denominators."""
        sure = (found for found in self.required if found.sink is None and found.guards == [1])
        return [found.minors[0] for found in sure if len(found.minors) == 1]

    def obstacle(self) -> Factor | None:
        """Return the factor 0, if a requirement has no minor that is not identically 0."""
        hopeless = [found for found in self.required if not found.minors]
        defined = self.defined()
        for found in sorted(hopeless, key=lambda found: found.guards != [1]):
            if self.prover.excludes(found.guards, defined, prime=self.prime):
                return Factor(self.ring.zero, found, necessary=True)
        if not hopeless:
            return None
        never = self.prover.excludes([], defined, self.required, self.prime)
        return Factor(self.ring.zero, hopeless[0], necessary=never, escapable=True)

    def list_common_factors(self) -> None:
        """List the factors that all of a requirement's minors share.

        Such a factor is necessary if one guard cannot vanish: each of the guard's own factors is necessary,
        or is another prime. The pass is repeated, since each success can make more guards safe.
        """
        hopeful = (found for found in self.required if found.minors)
        pending = [(r, key, f) for r in hopeful for key, f in self.needed(_gcd(r.minors), r).items()]
        for found, key, value in pending:
            self.listed.setdefault(key, Factor(value, found))

        def safe(key: str, factor: Polynomial, value: Polynomial) -> bool:
            another_prime = factor.is_constant() and value.is_constant() and factor != value
            return another_prime or (key in self.listed and self.listed[key].necessary)

        while pending:
            for found, key, value in pending:
                if not self.listed[key].necessary and any(
                    all(safe(*item, value) for item in self.factors(guard).items()) for guard in found.guards
                ):
                    self.listed[key] = Factor(value, found, necessary=True)
            unproved = [
                (found, key, value) for found, key, value in pending if not self.listed[key].necessary
            ]
            if len(unproved) == len(pending):
                break
            pending = unproved

    def list_one_minor_each(self) -> None:
        """Where one of several minors would do and the list does not yet see to it, add the cheapest."""
        for found in self.required:
            if len(found.minors) == 1:
                continue
            options = [
                {key: f for key, f in self.needed(minor, found).items() if key not in self.listed}
                for minor in found.minors
            ]
            if not all(options):
                continue
            assumed = [*(factor.value for factor in self.listed.values()), _gcd(found.guards)]
            if self.prover.steps < 0 or not self.prover.excludes(found.minors, assumed, prime=self.prime):
                cheapest = min(options, key=lambda new: sum(len(f) + f.total_degree() for f in new.values()))
                self.listed |= {key: Factor(value, found) for key, value in cheapest.items()}

    def prove_the_rest(self) -> None:
        for factor in self.listed.values():
            if not factor.necessary and self.prover.steps > 0:
                factor.necessary = self.prover.excludes(
                    [factor.value], self.necessary(), self.required, self.prime
                )

    def proves_necessary(self, value: Polynomial) -> bool:
        """Tell whether the requirements provably fail where `value` is 0, after `list_common_factors`."""
        if str(value) in self.listed and self.listed[str(value)].necessary:
            return True
        return self.prover.excludes([value], [*self.necessary(), *self.defined()], self.required, self.prime)

    def distinct(self) -> list[Factor]:
        """Over the code's own field, two factors can be multiples of one another."""
        kept: dict[str, Factor] = {}
        for key, factor in sorted(self.listed.items(), key=lambda item: not item[1].necessary):
            kept.setdefault(str(_in_field(self.code, factor.value)) if self.code.field else key, factor)
        return sorted(kept.values(), key=lambda factor: _rank(factor.value))


def _rank(polynomial: Polynomial) -> tuple[Any, ...]:
    places = [[-power for power in powers] for powers in polynomial.monoms()]
    return polynomial.total_degree(), len(polynomial), places, [(abs(c), c) for c in polynomial.coeffs()]


def _factors(code: ParametricCode, required: Sequence[Requirement]) -> list[Factor]:
    analysis = _Analysis(code, required)
    if obstacle := analysis.obstacle():
        return [obstacle]
    analysis.list_common_factors()
    analysis.list_one_minor_each()
    analysis.prove_the_rest()
    return analysis.distinct()


class OnEquations(NamedTuple):
    """Every code that works has all of `zero` vanish. Among those, `factors` are as in `nonvanishing`.

    They are `sufficient` unless we found that they contradict the equations. Then only necessary ones stay.
    """

    zero: list[Polynomial]
    factors: list[Factor]
    sufficient: bool


def _remainder(polynomial: Polynomial, equations: Sequence[Polynomial]) -> Polynomial:
    """Subtract multiples of the equations, which changes no value where they hold, while that is short."""
    room = _GROWTH * len(str(polynomial))
    for equation in [*equations[:_MOST_DIVISORS]] * _PASSES:
        if (rest := polynomial % equation) != polynomial and len(str(rest)) <= room:
            polynomial = rest
    return polynomial


def _reduced(equations: Sequence[Polynomial]) -> list[Polynomial]:
    """Return simpler equations with the same solutions in every field."""
    kept = simplified(equations)
    for _ in range(_PASSES):
        waiting, kept = sorted(kept, key=_rank), []
        for equation in waiting:
            if rest := _remainder(equation, kept):
                kept.append(rest)
        kept = simplified(kept)
    return sorted(kept, key=_rank)


def _equations(analysis: _Analysis) -> list[Polynomial]:
    """Return the guards that must vanish, and rewrite the other requirements for where they do."""
    zero: list[Polynomial] = []

    def left(polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        rests = simplified(_remainder(found, zero) for found in polynomials)
        return analysis.kept(rests) if analysis.code.field else rests

    while forced := [guard for found in analysis.required if not found.minors for guard in found.guards]:
        zero = _reduced([*zero, *forced])
        rest = (
            r._replace(minors=left(r.minors), guards=left(r.guards)) for r in analysis.required if r.minors
        )
        analysis.required = [found for found in rest if found.guards and found.minors != [1]]
    return zero


def on_equations(code: ParametricCode, required: Sequence[Requirement]) -> OnEquations | None:
    """For requirements of which some have no minors, return the equations, and what else must not vanish.

    The equations are just 1 if no code works. A factor that cannot vanish is taken out of each equation, and
    the shorter equations then simplify the requirements again. Returns None if those are too long for that.
    """
    if sum(len(p) for found in required for p in (*found.minors, *found.guards)) > _MOST_TERMS:
        return None
    for _ in range(_PASSES):
        analysis = _Analysis(code, required)
        analysis.prover.steps = _STEPS_ON_EQUATIONS
        whole, one = _equations(analysis), analysis.ring.one
        analysis.list_common_factors()
        analysis.list_one_minor_each()
        analysis.required.append(Requirement(None, (), [], whole))
        analysis.prove_the_rest()
        needed = {key for key, factor in analysis.listed.items() if factor.necessary}
        parts = ([f for key, f in analysis.factors(found).items() if key not in needed] for found in whole)
        if (zero := _reduced([math.prod(part, start=one) for part in parts])) == whole:
            break
        required = [*analysis.required, Requirement(None, (), [], zero)]
    factors, analysis.prover.steps = analysis.distinct(), _STEPS_ON_EQUATIONS
    if analysis.prover.excludes(zero, analysis.necessary(), prime=analysis.prime):
        return OnEquations([one], [], True)
    if analysis.prover.excludes(zero, [factor.value for factor in factors], prime=analysis.prime):
        return OnEquations(zero, [factor for factor in factors if factor.necessary], False)
    return OnEquations(zero, factors, True)


def nonvanishing(
    code: ParametricCode, required: Sequence[Requirement], binding: Sequence[Requirement] | None = None
) -> list[Factor]:
    """Return factors such that every requirement holds wherever none of them vanishes, the simplest first.

    With `binding` requirements, a factor is necessary only if it is so for those.
    """
    factors = _factors(code, required)
    if binding is None:
        return factors
    analysis = _Analysis(code, binding)
    if (obstacle := analysis.obstacle()) and obstacle.necessary:
        return [obstacle]
    analysis.list_common_factors()
    for factor in factors:
        factor.necessary = factor.necessary and analysis.proves_necessary(factor.value)
    return factors
