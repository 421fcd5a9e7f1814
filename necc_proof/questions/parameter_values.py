"""The values of a family's parameters that work in one field: their number, and a verified example."""

import dataclasses
import functools
import math
import warnings
from collections.abc import Sequence
from typing import Any

from ..algebra.fields import tables
from ..clauses.circuit import Circuit, Term
from ..clauses.sat import Solver
from ..codes.code import Code
from ..codes.distance import verify_code
from ..errors import Notice, TooLargeError
from ..goals.goal import Goal
from ..runtime.clock import Deadline
from ..runtime.threads import run_threads
from ..search.violations import Inspector
from ..symbolic.choices import Binding
from ..symbolic.polynomials import Polynomial
from ..symbolic.requirements import Requirement
from ..symbolic.rings import Ring
from ..symbolic.solutions import Solutions, solutions
from .condition_results import Conditions

__all__ = ["with_values"]


def with_values(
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
    # The first list gives the least that the count can be, and the last the most.
    if binding is None:
        lists = [required]
    elif binding.complete:
        lists = [binding.required]
    else:
        lists = [required, binding.required]
    answers = [Solutions(None, None)] * len(lists)

    def solve() -> None:
        for place, listed in enumerate(lists):
            answers[place] = solutions(ring, listed, order, alpha, seed, deadline.checkpoint)
            if answers[place] == (None, None):
                answers[place] = _by_z3(ring, listed, order, alpha, deadline, seed)

    run_threads([solve], deadline, lambda: None)
    count, values = answers[0]
    most = answers[-1].total
    if count != most:
        between = None if count is None or most is None else (count, most)
        result = dataclasses.replace(result, between=between)
        count = 0 if most == 0 else None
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
