"""Proving by cases that some equations leave no working code, over any field at all.

If a product vanishes, one of its factors does, and each factor is a case. In a case we solve the factor for a
parameter, or reduce modulo the factor if it is a prime. A proof that is not found proves nothing.
"""

from collections.abc import Callable, Mapping, Sequence

from .polynomials import Polynomial
from .requirements import Requirement, simplified
from .rings import irreducible_factors

__all__ = ["Prover"]

# A proof whose cases nest more deeply than this is given up.
_DEEPEST = 12
# A solved parameter is not substituted where that could pass one of these sizes. The polynomial then stays
# as it is, which keeps its values and only makes a proof less likely.
_MOST_TERMS = 2000
_HIGHEST_DEGREE = 64


def _restriction(factor: Polynomial, prime: int) -> Callable[[Polynomial], Polynomial]:
    """Return a map that keeps each polynomial's values wherever `factor` is 0 in characteristic `prime`."""
    context = factor.context()
    images, solved = list(context.gens()), None
    for i, degree in enumerate(factor.degrees()):
        if solved is None and degree == 1 and (slope := factor.derivative(i)) in (1, -1):
            images[i], solved = images[i] - factor * slope, i

    def restrict(polynomial: Polynomial) -> Polynomial:
        if not factor.is_constant() and not polynomial % factor:
            return context.constant(0)
        if solved is not None and 0 < (degree := int(polynomial.degrees()[solved])) <= _HIGHEST_DEGREE:
            short = len(polynomial) * len(images[solved]) ** degree <= _MOST_TERMS
            polynomial = polynomial.compose(*images) if short else polynomial
        if prime:
            half = (prime - 1) // 2
            return context.from_dict({powers: (c + half) % prime - half for powers, c in polynomial.terms()})
        return polynomial

    return restrict


class Prover:
    """Each proof spends from `steps`, one for each polynomial that it rewrites."""

    def __init__(self, steps: int) -> None:
        self.steps = steps
        self._factors: dict[str, dict[str, Polynomial]] = {}

    def factors(self, polynomial: Polynomial) -> Mapping[str, Polynomial]:
        """Return `irreducible_factors`, which are remembered."""
        if (key := str(polynomial)) not in self._factors:
            self._factors[key] = irreducible_factors(polynomial)
        return self._factors[key]

    def excludes(
        self,
        zero: Sequence[Polynomial],
        nonzero: Sequence[Polynomial],
        required: Sequence[Requirement] = (),
        prime: int = 0,
        depth: int = _DEEPEST,
    ) -> bool:
        """Try to prove that nowhere do all of `zero` vanish, none of `nonzero`, and all `required` hold.

        With a `prime`, the proof is for that characteristic alone.
        """
        if not all(nonzero):
            return True
        # A requirement whose minors are all 0 here holds only if its guards are 0 too.
        forced = (guard for found in required if not any(found.minors) for guard in found.guards)
        equations = simplified([*zero, *forced])
        if not equations or not depth:
            return False
        self.steps -= len(nonzero) + len(equations)
        known = {key for found in nonzero for key in self.factors(found)}

        def cases(equation: Polynomial) -> list[Polynomial]:
            factors = (factor for key, factor in self.factors(equation).items() if key not in known)
            return [factor for factor in factors if not (prime and factor.is_constant() and factor != prime)]

        for factor in min(map(cases, equations), key=len):
            self.steps -= sum(len(found.minors) + len(found.guards) for found in required)
            if self.steps < 0:
                return False
            within = int(factor.leading_coefficient()) if factor.is_constant() else prime
            restrict = _restriction(factor, within)
            narrowed = [
                found._replace(minors=[*map(restrict, found.minors)], guards=[*map(restrict, found.guards)])
                for found in required
            ]
            left = [*map(restrict, equations)], [*map(restrict, nonzero)]
            if not self.excludes(*left, narrowed, within, depth - 1):
                return False
        return True
