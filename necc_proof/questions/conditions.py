"""For which values of its parameters, and in which characteristics, a code meets a goal."""

import contextlib
import dataclasses
import functools
import itertools
import math
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from ..algebra.exact import Span
from ..algebra.fields import field_order, tables
from ..algebra.numbering import Numbering
from ..algebra.scalars import scalars
from ..clauses.circuit import Circuit, Term
from ..clauses.sat import Solver
from ..codes.code import Code
from ..codes.distance import verify_code
from ..codes.matrices import mention_rank
from ..codes.opening import CodeLike, refuse_reading
from ..display import Displayable
from ..errors import InputError, Notice, TooLargeError, several, time_limit, whole_number
from ..goals.goal import Beta, Goal, GoalLike
from ..network.graph import channel_name
from ..network.opening import Opener
from ..runtime.apart import run_apart
from ..runtime.clock import Deadline, Stopped
from ..runtime.threads import run_threads
from ..search.violations import Inspector
from ..symbolic.choices import Binding, binding_requirements
from ..symbolic.generic import generic_code
from ..symbolic.nonvanishing import Factor, OnEquations, nonvanishing, on_equations
from ..symbolic.parametric import ParametricCode
from ..symbolic.polynomials import Polynomial
from ..symbolic.requirements import MAX_EXPANSION, Requirement, patterns_to_try, requirements
from ..symbolic.rings import Ring
from ..symbolic.solutions import Solutions, solutions
from ..symbolic.wider import wider_requirements

__all__ = ["Condition", "Conditions", "Equations", "conditions"]

# The expansion gets this long under any timeout, so that a small code always has its conditions.
_LEAST_SECONDS = 1.0
# With this few channels, and this few variables, terms and powers in a kernel, no minor takes long to factor.
_FEW_CHANNELS, _FEW = 12, 3

_Analysed = tuple[list[Factor], Sequence[Requirement], Binding | None, OnEquations | None]


@dataclass(frozen=True)
class Condition:
    """An irreducible polynomial or a prime that must not vanish, with a sink and a pattern that need it.

    It is `necessary` if we proved that no code works where it is 0. Without a `sink`, it is a denominator in
    the local kernel of the channel in `pattern`, or with neither, a minor of the parity-check matrix.
    The polynomial 0 says that the pattern defeats the code, except perhaps where all of `unless` vanish.
    With the number of a `secret`, counted from 0, the pattern is that of the taps.
    """

    polynomial: sympy.Expr
    sink: str | None
    pattern: tuple[str, ...]
    necessary: bool
    unless: tuple[sympy.Expr, ...] = ()
    secret: int | None = dataclasses.field(default=None, repr=False)


@dataclass(frozen=True)
class Equations:
    """A code for a wider goal can work only where all of `zero` vanish. A prime means the characteristic.

    If they are `sufficient`, it works wherever they do and none of the `conditions` does.
    """

    zero: tuple[sympy.Expr, ...]
    conditions: tuple[Condition, ...]
    sufficient: bool

    @property
    def nonzero(self) -> tuple[sympy.Expr, ...]:
        """The polynomials and primes of the `conditions`."""
        return tuple(found.polynomial for found in self.conditions)

    @property
    def exact(self) -> bool:
        """Whether the code is proved to work exactly where `zero` vanish and `nonzero` do not."""
        return self.sufficient and all(found.necessary for found in self.conditions)


@dataclass(frozen=True)
class Conditions(Displayable):
    """The `family` meets the goal wherever none of `nonzero` vanishes, outside the `characteristics`.

    For a `field`, `count` is the number of values that work, or None if there are too many to count.
    `example` is one of them and `code` its code, which is verified. `generic` says that the family is a
    network's generic code.

    `chosen` says that other local kernels may fit the input at some values. If they could change the count,
    it is None, and lies `between` two numbers. If it `timed_out`, the one condition is 0,
    which claims nothing. So it is where a wider goal needs `equations`, which then say more.
    """

    view = "conditions"

    family: ParametricCode
    goal: Goal
    conditions: tuple[Condition, ...]
    generic: bool = False
    field: int | None = None
    count: int | None = None
    example: Mapping[str, int] | None = None
    code: Code | None = None
    chosen: bool = False
    between: tuple[int, int] | None = None
    timed_out: bool = False
    equations: Equations | None = None

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        """The family's parameters."""
        return self.family.parameters

    @property
    def characteristics(self) -> tuple[int, ...]:
        """The primes in which the code fails whatever the values. If it always fails, none is listed."""
        return tuple(int(c.polynomial) for c in self.conditions if c.necessary and c.polynomial.is_prime)

    @property
    def nonzero(self) -> tuple[sympy.Expr, ...]:
        """The other conditions. A prime among them is a characteristic that is not proved to fail."""
        return tuple(c.polynomial for c in self.conditions if not (c.necessary and c.polynomial.is_prime))

    @property
    def polynomial(self) -> sympy.Expr:
        """The product of all the conditions, as it stands in a proof."""
        return sympy.Mul(*(c.polynomial for c in self.conditions), evaluate=False)

    @property
    def exact(self) -> bool:
        """Whether the conditions are proved to be necessary as well as sufficient."""
        return all(c.necessary for c in self.conditions)

    @property
    def never(self) -> Condition | None:
        """The sink and pattern at fault, if the code is proved to work over no field."""
        return next((c for c in self.conditions if c.necessary and c.polynomial == 0), None)

    @property
    def decided(self) -> bool:
        """Whether the conditions were found, and a `field`, if there is one, has a count or an example."""
        return not self.timed_out and (
            self.field is None or self.count is not None or self.example is not None
        )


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
    return _with_values(result, required, None if result.exact else binding, alpha, deadline, seed)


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
    sides += itertools.chain(*family._divisors.values(), family._pivots[:1] if family._pivots else ())
    return all(max(len(p), p.total_degree()) <= _FEW and all(abs(c) < 100 for c in p.coeffs()) for p in sides)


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
        if rest and rest.zero == [1]:
            factors[0].necessary = True
        rest = rest if rest and rest.zero and rest.zero != [1] else None
        return factors, required if needed else (), binding, rest

    in_place = goal.plain and math.isinf(deadline.left) and _is_small(family)
    return work() if in_place else run_apart(work, deadline)


def _expression(ring: Ring, polynomial: Polynomial) -> sympy.Expr:
    expression = ring.expression(polynomial)
    return -expression if str(expression).startswith("-") else expression


def _condition(family: ParametricCode, factor: Factor, deadline: Deadline) -> Condition:
    deadline.checkpoint()
    ring, (sink, pattern, _, guards, secret) = family._ring, factor.requirement
    unless = tuple(map(ring.expression, guards)) if factor.escapable else ()
    length = family.scalar.rate // family.rate
    channels = tuple(dict.fromkeys(channel_name(e // length) for e in pattern))
    return Condition(_expression(ring, factor.value), sink, channels, factor.necessary, unless, secret)


def _with_values(
    result: Conditions,
    required: Sequence[Requirement],
    binding: Binding | None,
    alpha: int,
    deadline: Deadline,
    seed: int,
) -> Conditions:
    """Count the values at which our kernels work, and with `binding`, those at which some may."""
    assert result.field is not None
    ring, order = result.family._ring, result.field
    lists = (
        [required]
        if not binding
        else [binding.required]
        if binding.complete
        else [required, binding.required]
    )
    answers = [Solutions(None, None)] * len(lists)

    def solve() -> None:
        for place, listed in enumerate(lists):
            answers[place] = solutions(ring, listed, order, alpha, seed, deadline.checkpoint)
            if answers[place] == (None, None):
                answers[place] = _by_z3(ring, listed, order, alpha, deadline, seed)

    run_threads([solve], deadline, lambda: None)
    (count, values), most = answers[0], answers[-1].total
    if count != most:
        between = None if count is None or most is None else (count, most)
        result, count = dataclasses.replace(result, between=between), 0 if most == 0 else None
    if values is None:
        return dataclasses.replace(result, count=count)
    example = dict(zip(ring.parameters, values, strict=True))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Notice)  # Any choice of local kernels is verified below.
        code = result.family._at(order, example)
    if not _works(result.goal, code):
        raise AssertionError(f"the values {example} do not work; please report this code")
    return dataclasses.replace(result, count=count, example=example, code=code)


def _works(goal: Goal, code: Code) -> bool:
    if goal.plain:
        return not [*Inspector(goal, code.field, Deadline()).failing(code.flat)]
    return bool(
        verify_code(Code.from_coefficients(goal, None, code.field, code.coefficients), beta=goal.beta).met
    )


def _by_z3(
    ring: Ring, required: Sequence[Requirement], order: int, alpha: int, deadline: Deadline, seed: int
) -> Solutions:
    """Return an example, or a total of 0 if z3 shows that there is none, or neither."""

    @functools.cache
    def power(place: int, exponent: int) -> Term:
        if exponent == 1:
            return circuit.variable() if place < len(ring.parameters) else circuit.constant(alpha)
        return power(place, exponent // 2) * power(place, exponent - exponent // 2)

    def term(polynomial: Polynomial) -> Term:
        total = circuit.constant(0)
        for powers, c in polynomial.terms():
            factors: list[Any] = [power(i, int(k)) for i, k in enumerate(powers) if k]
            total += math.prod(factors, start=circuit.constant(int(c) % tables(order).characteristic))
        return total

    try:
        circuit = Circuit(order, deadline.checkpoint)
        unknowns = [power(place, 1) for place in range(len(ring.parameters))]
        for found in required:
            ignored = circuit.all_of([circuit.zero(term(guard)) for guard in found.guards])
            circuit.require(ignored, *(circuit.nonzero(term(minor)) for minor in found.minors))
    except TooLargeError:
        return Solutions(None, None)
    deadline.enlist(solver := Solver(circuit, seed))
    if answer := solver.solve():
        return Solutions(None, [solver.value(unknown) for unknown in unknowns])
    return Solutions(0 if answer is False else None, None)
