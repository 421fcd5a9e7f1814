"""Deciding the classical codes that bear on a goal.

A field that lacks a demanded code has no network code. If the sinks' paths never have to mix symbols, a
suitable classical code at the source is a network code. With one sink both are the code on its cut, so this
method decides the field whenever the classical question can be decided. For a wider goal it only refutes.
"""

from collections.abc import Iterator

from ...classical.bounds import violated_theorem
from ...classical.constructions import classical_code
from ...classical.exclusion import Lemma, Parameters
from ...classical.existence import decide
from ..evidence import Candidate, ClassicalChain, Finding
from ..problem import Problem
from ..witnesses.routing import along_routes, source_parameters

__all__ = ["classical_search", "is_classical"]


def _sufficient_code(problem: Problem) -> Parameters | None:
    """Return a classical code that the routes turn into a network code, unless they mix symbols."""
    if not problem.goal.plain:
        return None
    unmixed = all(len(inputs) == 1 for inputs in problem.routes.reads.values())
    return source_parameters(problem.goal, problem.routes.length) if unmixed else None


def is_classical(problem: Problem) -> bool:
    """Tell whether one classical code is both demanded and sufficient."""
    return _sufficient_code(problem) in [demand.parameters for demand in problem.demands]


def classical_search(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Work in turn on each of these codes that the quick constructions do not give."""
    goal, deadline, rng = problem.goal, problem.deadline, problem.rng(order, 5)
    demands = {demand.parameters: demand for demand in problem.demands}
    source, running = _sufficient_code(problem), []
    for wanted in dict.fromkeys(filter(None, [source, *demands])):
        if (wanted not in demands or not goal.plain) and violated_theorem(*wanted, order):
            continue
        columns = classical_code(*wanted, order, rng, deadline)
        if columns is None:
            keep = problem.points.keep and wanted in demands
            running.append((wanted, decide(wanted, order, rng, deadline, keep)))
        elif wanted == source:
            yield Candidate(
                order, along_routes(goal, problem.routes, columns, order, rng), "routing and a classical code"
            )
    while running:
        wanted, steps = running.pop(0)
        try:
            yield next(steps)
            running.append((wanted, steps))
        except StopIteration as end:
            if isinstance(end.value, Lemma):
                yield ClassicalChain(order, demands[wanted], end.value) if wanted in demands else None
            elif end.value is not None and wanted == source:
                coefficients = along_routes(goal, problem.routes, end.value.T, order, rng)
                yield Candidate(order, coefficients, "routing and a classical code")
