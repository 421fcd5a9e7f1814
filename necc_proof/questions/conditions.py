"""For which values of its parameters, and in which characteristics, a code meets a goal."""

import contextlib
import itertools
import math
import os
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import sympy

from ..algebra.exact import Span
from ..algebra.fields import field_order, tables
from ..algebra.numbering import Numbering
from ..algebra.scalars import scalars
from ..codes.code import Code
from ..codes.matrices import mention_rank
from ..codes.opening import CodeLike, refuse_reading
from ..errors import InputError, TooLargeError, several, time_limit, whole_number
from ..goals.goal import Beta, Goal, GoalLike
from ..network.graph import channel_name
from ..network.opening import Opener
from ..runtime.apart import run_apart
from ..runtime.clock import Deadline, Stopped
from ..symbolic.choices import Binding, binding_requirements
from ..symbolic.generic import generic_code
from ..symbolic.nonvanishing import Factor, OnEquations, nonvanishing, on_equations
from ..symbolic.parametric import ParametricCode
from ..symbolic.polynomials import Polynomial
from ..symbolic.requirements import MAX_EXPANSION, Requirement, patterns_to_try, requirements
from ..symbolic.rings import Ring
from ..symbolic.wider import wider_requirements
from .condition_results import Condition, Conditions, Equations
from .parameter_values import with_values

__all__ = ["Condition", "Conditions", "Equations", "conditions"]

# The expansion gets this long under any timeout, so that a small code always has its conditions.
_LEAST_SECONDS = 1.0
# Within all three of these limits, no minor takes long to factor.
_FEW_CHANNELS = 12
_FEW = 3
"""Variables in the code, and terms and degree in each kernel."""
_SMALL_COEFFICIENT = 100


class _Analysed(NamedTuple):
    """What must not vanish. `required` is kept only if the `factors` are not enough to count values."""

    factors: list[Factor]
    required: Sequence[Requirement]
    binding: Binding | None
    on_equations: OnEquations | None


def conditions(
    code: "ParametricCode | CodeLike | GoalLike",
    rate: int | None = None,
    beta: Beta = None,
    *,
    sinks: Iterable[Hashable] | None = None,
    field: Any = None,
    max_terms: int = MAX_EXPANSION,
    timeout: float | None = None,
    seed: int = 0,
    **reading: Any,
) -> Conditions:
    """Tell when a code is MDS, or has a distance above β, at all its sinks or at some `sinks`.

    For a wider goal, tell when the code meets it: every want despite β errors, and every secret.
    A file or a matrix is read with the options of `load_code`. A network and a `rate` stand for its generic
    code. With a `field`, also count the values that work and find one. After `timeout` seconds the result
    is not `decided`. Terms are counted first, and more than `max_terms` are refused.

    >>> family = ParametricCode.from_generator([[1, 0, 1, 1], [0, 1, 1, "a"]])
    >>> result = conditions(family, field=5)
    >>> result.nonzero, result.exact, result.count, result.example
    ((a, a - 1), True, 3, {'a': 2})
    """
    timeout, seed = time_limit(timeout), whole_number(seed, "the seed")
    deadline, limit = Deadline(timeout), whole_number(max_terms, "--max-terms", 1)
    expanding = Deadline(timeout and max(timeout, _LEAST_SECONDS))
    code = _subject(code, rate, field, reading)
    generic = not isinstance(code, ParametricCode | Code)
    if isinstance(code, ParametricCode | Code):
        if rate not in (None, code.rate):
            raise InputError(f"the code has rate {code.rate}, not {rate}")
        goal = Goal.of(code.goal, beta=beta)
    elif rate is None and not isinstance(code, Goal):
        raise InputError("a network needs a rate (-w) to stand for its generic code")
    else:
        goal = Goal.of(code, rate, beta)
    if sinks is not None:
        goal = goal.only([goal.network.sink(sink) for sink in several(sinks, "the sinks")])
    family = ParametricCode.of(code) if isinstance(code, Code) else code
    family = family if isinstance(family, ParametricCode) else generic_code(goal)
    order = family.field if field is None else tables(field_order(field)).order
    alpha = 0 if order is None else family._alpha_in(order)
    if order is not None:
        family._mention_multiples(order)
    try:
        factors, required, binding, rest = _analysed(
            family.scalar, goal.scalar, limit, order is not None, expanding
        )
        listed = tuple(_condition(family, factor, expanding) for factor in factors)
        equations = rest and Equations(
            tuple(_expression(family._ring, equation) for equation in rest.zero),
            tuple(_condition(family, factor, expanding) for factor in rest.factors),
            rest.sufficient,
        )
    except Stopped:
        nothing = Condition(sympy.Integer(0), None, (), False)
        return Conditions(family, goal, (nothing,), generic, order, timed_out=True)
    result = Conditions(family, goal, listed, generic, order, chosen=binding is not None, equations=equations)
    if goal.plain and result.never and result.never.sink and not result.never.pattern:
        _mention_rank(family)
    if order is None:
        return result
    if result.exact:  # The factors then say the same as the minors, and are shorter.
        required = [f.requirement._replace(minors=[f.value], guards=[family._ring.one]) for f in factors]
    return with_values(result, required, None if result.exact else binding, alpha, deadline, seed)


def _subject(code: Any, rate: int | None, field: Any, reading: dict[str, Any]) -> Any:
    """Open a file or a matrix. A list is a network's channels if a rate comes with it."""
    is_matrix = hasattr(code, "shape") or (isinstance(code, list | tuple) and (rate is None or reading))
    if is_matrix or isinstance(code, str | os.PathLike):
        return Opener.family(code, rate, field, **reading)
    refuse_reading(code, reading)
    return code


def _mention_rank(family: ParametricCode) -> None:
    """Give the rank of the source's matrix, if that is why no sink can decode."""
    network, ring = family.network, family._ring
    columns = [family._vectors[e] for e in network.outgoing[network.source]]
    with contextlib.suppress(TooLargeError):
        span = Span([*zip(*columns, strict=True)], ring.ratio(0), ring.ratio(1))
        mention_rank(family.rate, [*span.relations])


def _is_small(family: ParametricCode) -> bool:
    """Tell whether each call to FLINT is sure to be short, so that a fork would cost more than the work."""
    if len(family.network.channels) > _FEW_CHANNELS or len(family._ring.names) > _FEW:
        return False
    sides = [side for vector in family._vectors.values() for k in vector for side in (k.top, k.bottom)]
    sides += itertools.chain(*family._divisors.values())
    if family._pivots:
        sides.append(family._pivots.minor)
    return all(
        max(len(p), p.total_degree()) <= _FEW and all(abs(c) < _SMALL_COEFFICIENT for c in p.coeffs())
        for p in sides
    )


def _analysed(
    family: ParametricCode, goal: Goal, limit: int, for_counting: bool, deadline: Deadline
) -> _Analysed:
    """Expand and factor the minors. FLINT cannot be interrupted, so it runs in a process of its own."""
    patterns = patterns_to_try(family, goal, limit, deadline.checkpoint) if goal.plain else None
    if family.field:
        scalars(Numbering(family.field))  # The field is set up here, where it stays for later.

    def work() -> _Analysed:
        if goal.plain:
            required = requirements(family, goal, limit, patterns=patterns)
        else:
            required = wider_requirements(family, goal, limit)
        binding = binding_requirements(family, goal, required, limit)
        factors = nonvanishing(family, required, binding.required if binding else None)
        needed = for_counting and not all(factor.necessary for factor in factors)
        rest = None
        # Where other local kernels may fit and matter, the equations of ours would bind no one.
        escapable = any(factor.escapable and not factor.necessary for factor in factors)
        if escapable and not goal.plain and (binding is None or binding.complete):
            rest = on_equations(family, binding.required if binding else required)
        if rest and rest.zero == [1]:  # The equations have no solution, so the code never works.
            factors[0].necessary = True
            rest = None
        elif rest and not rest.zero:
            rest = None
        return _Analysed(factors, required if needed else (), binding, rest)

    in_place = goal.plain and math.isinf(deadline.left) and _is_small(family)
    return work() if in_place else run_apart(work, deadline)


def _expression(ring: Ring, polynomial: Polynomial) -> sympy.Expr:
    expression = ring.expression(polynomial)
    return -expression if str(expression).startswith("-") else expression


def _condition(family: ParametricCode, factor: Factor, deadline: Deadline) -> Condition:
    deadline.checkpoint()
    ring = family._ring
    sink, pattern, _, guards, secret = factor.requirement
    unless = tuple(map(ring.expression, guards)) if factor.escapable else ()
    length = family.scalar.rate // family.rate
    channels = tuple(dict.fromkeys(channel_name(e // length) for e in pattern))
    return Condition(_expression(ring, factor.value), sink, channels, factor.necessary, unless, secret)
