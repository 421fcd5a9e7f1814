"""The tree of cases, and the choice of the next step in a case.

The tree is a true argument at every moment: a field with a code falls under one of its leaves.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ..runtime.clock import Steps
from .case import Case, Choice, Divisors
from .linear import Elimination, Violation
from .plan import Plan
from .requirements import Reason, Requirement
from .rings import Factor, Polynomial, initial, size, unknowns_in

__all__ = [
    "Absurd",
    "Characteristic",
    "Choose",
    "Factorise",
    "Node",
    "Require",
    "Scale",
    "Solve",
    "Split",
    "Step",
    "expand",
    "split",
]

# In the units of `Elimination.work`: when a step ends, and what setting up one requirement's rows counts for.
_WORK_PER_STEP = 5000
_WORK_PER_REQUIREMENT = 50


class Choose(NamedTuple):
    """A case for each shape of a bundle's local vectors."""

    choice: Choice
    unknowns: list[int]


class Split(NamedTuple):
    """The factor is not zero, or it is."""

    factor: Factor


class Require(NamedTuple):
    """A sink or a secret needs the violation's value to be zero."""

    reason: Reason
    violation: Violation


class Factorise(NamedTuple):
    """The last equation is a `cofactor` that is not zero, times the `factors`. So one of those is zero."""

    cofactor: list[Factor]
    factors: list[Factor]


class Solve(NamedTuple):
    """The last equation becomes a rule for the unknown, since no factor of its `initial` is zero."""

    unknown: int
    initial: Sequence[Factor]
    divisors: Divisors
    nonzero: list[str] | None
    """What was not zero, where a rule of higher degree would keep the checker from finding those factors."""


class Characteristic(NamedTuple):
    """The last equation is a prime."""

    divisors: Divisors


class Scale(NamedTuple):
    """A scaling with these weights makes the solution's unknown 1."""

    weights: Mapping[int, int]
    column_weights: Mapping[int, int]
    solution: Solve


class Absurd(NamedTuple):
    """A polynomial that is not zero has become 0."""


Step: TypeAlias = Choose | Split | Require | Factorise | Solve | Characteristic | Scale | Absurd
Verdicts: TypeAlias = dict[Requirement, list[Violation]]


class Node:
    """A leaf has no `step`. A step without `children` shows that no field falls under the case."""

    def __init__(self, case: Case, verdicts: Verdicts) -> None:
        self.region = case.region
        self.primes = case.primes
        self._case: Case | None = case
        self.verdicts = verdicts
        """What is known of the requirements. One without violations holds for almost all values."""
        self.step: Step | None = None
        self.children: list[Node] = []

    @property
    def case(self) -> Case:
        """The case, unless it was dropped."""
        assert self._case is not None
        return self._case

    @property
    def has_case(self) -> bool:
        """Whether the case is still at hand."""
        return self._case is not None

    def drop_case(self) -> None:
        """Free the memory that only a readable proof would need."""
        self._case = None

    def grow(self, step: Step, cases: Iterable[Case]) -> None:
        """Take a step."""
        self.children = [Node(case, self._verdicts_for(case, isinstance(step, Scale))) for case in cases]
        self.step, self.verdicts = step, {}

    def _verdicts_for(self, case: Case, scaled: bool) -> Verdicts:
        old = self.case
        if case.ring is not old.ring or case.rules != old.rules:
            return {}
        changed = {e for e, kernel in old.kernels.items() if case.kernels[e] is not kernel}
        return {
            requirement: violations
            for requirement, violations in self.verdicts.items()
            if (scaled and not violations) or changed.isdisjoint(requirement.carriers)
        }


def split(node: Node, factor: Factor) -> None:
    """Ask whether a prime or an irreducible polynomial is zero."""
    node.grow(Split(factor), node.case.split(factor))


def expand(node: Node, plan: Plan) -> Steps[None]:
    """Take the most useful step. Take none if all is chosen, and almost all values give a code."""
    case = node.case
    if case.absurd:
        return node.grow(Absurd(), [])
    if case.equations:
        return _use_equation(node)
    while len(plan.stages) <= case.stage:
        yield from plan.extend()
    requirements, bundle = plan.stages[case.stage]
    needed = yield from _strongest_violation(node, requirements)
    if (needed is None or case.doubtful(needed.violation.value)) and _scale(node):
        return None
    if needed is not None:
        plan.blame[needed.reason.demand] += 1
        return node.grow(needed, [case.given(needed.violation.value)])
    if bundle is not None:
        cases, unknowns = case.chosen(choice := case.choice(bundle))
        return node.grow(Choose(choice, unknowns), cases)
    entries = (entry for kernel in case.kernels.values() for entry in kernel.values())
    _split_to_scale(node, sorted({unknown for entry in entries for unknown in unknowns_in(entry)}))
    return None


def _strongest_violation(node: Node, requirements: Mapping[Requirement, Reason]) -> Steps[Require | None]:
    """Prefer a contradiction, and then an equation with few factors that are easy to solve."""
    case, best, work = node.case, None, 0
    algebra = Elimination(case.ring, case.rules)
    for requirement, reason in requirements.items():
        if requirement not in node.verdicts:
            silent, wanted = requirement.rows(case.kernels, case.ring)
            node.verdicts[requirement] = algebra.violations(silent, wanted, requirement.spare)
            work += _WORK_PER_REQUIREMENT + algebra.work
            if work > _WORK_PER_STEP:
                work = 0
                yield
        for violation in node.verdicts[requirement]:
            if not (factors := dict(case.doubtful(violation.value))):
                return Require(reason, violation)
            hard = sum(factor.total_degree() > 0 and 1 not in factor.degrees() for factor in factors.values())
            cost = hard, len(factors), size(violation.value)
            if best is None or cost < best[0]:
                best = cost, Require(reason, violation)
    return None if best is None else best[1]


def _scale(node: Node) -> bool:
    """Turn an unknown that is not zero into 1, if a scaling is left for it."""
    case = node.case
    for unknown in case.weights:
        if str(case.ring.unknowns[unknown]) in case.nonzero and (place := case.scaling(unknown)) is not None:
            sign = case.weights[unknown][place]
            weights, columns = (
                {key: sign * weight[place] for key, weight in part.items() if weight[place]}
                for part in (case.weights, case.column_weights)
            )
            scaled, divisors = case.scaled(unknown, place)
            node.grow(
                Scale(weights, columns, Solve(unknown, [], divisors, _restated(case, scaled))), [scaled]
            )
            return True
    return False


def _split_to_scale(node: Node, unknowns: Iterable[int]) -> bool:
    """Ask whether an unknown is zero, if a scaling could remove it where it is not."""
    case = node.case
    for unknown in unknowns:
        if case.scaling(unknown) is not None and (factors := case.doubtful(case.ring.unknowns[unknown])):
            split(node, factors[0])
            return True
    return False


def _use_equation(node: Node) -> None:
    case, equation = node.case, node.case.equations[-1]
    factors, doubtful = case.ring.factors(equation), case.doubtful(equation)
    if len(factors) != 1 or not doubtful or doubtful[0].value != equation:
        cofactor = [factor for factor in factors if factor.text in case.nonzero]
        distinct = [Factor(*item) for item in dict(doubtful).items()]
        return node.grow(Factorise(cofactor, doubtful), case.factored(distinct))
    if not (unknowns := unknowns_in(equation)):
        moved, divisors = case.in_characteristic()
        return node.grow(Characteristic(divisors), [moved])
    linear = [unknown for unknown, degree in enumerate(equation.degrees()) if degree == 1]
    if not linear and (_scale(node) or _split_to_scale(node, unknowns)):
        return None
    # Rules of higher degree go by the last unknown, so that each one that replaces another is lower (Ritt).
    unknown = min(linear, key=lambda u: _awkwardness(case, equation, u)) if linear else unknowns[-1]
    if blocking := case.doubtful(lead := initial(equation, unknown)):
        return split(node, blocking[0])
    solved, divisors = case.solved(unknown)
    return node.grow(Solve(unknown, case.ring.factors(lead), divisors, _restated(case, solved)), [solved])


def _restated(old: Case, new: Case) -> list[str] | None:
    return list(old.nonzero) if new.rules else None


def _awkwardness(case: Case, equation: Polynomial, unknown: int) -> tuple[int, bool, int, tuple[int, int]]:
    """Prefer an unknown that needs no split and disturbs no rule, and then the newest, which is rare."""
    lead = initial(equation, unknown)
    disturbs = any(unknown in unknowns_in(rule.equation) for rule in case.rules)
    return len(dict(case.doubtful(lead))), disturbs, -list(case.weights).index(unknown), size(lead)
