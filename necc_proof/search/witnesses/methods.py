"""Methods that look for a code. Each is a generator that yields after every short step."""

import itertools
from collections.abc import Iterator

import numpy as np

from ...algebra.fields import MAX_TABLE_ORDER
from ...algebra.orders import field_orders, prime_power
from ...codes.wiring import wiring
from ...runtime.compiled import Ints
from ..evidence import Candidate, Finding
from ..problem import Problem
from ..violations import Inspector
from .annealing import Annealer
from .recolouring import Recolourer
from .rerouting import best_routing
from .routing import along_routes, routed_code, source_code

__all__ = ["larger_fields", "local_search", "recolouring", "rerouting", "routing"]

_FIRST_FUEL = 2_000_000
"""A few milliseconds of annealing, which settle most easy fields."""
_STEP_FUEL = 30_000_000
"""Steps double up to this, so that other methods still get their turn."""
_FIRST_FUEL_PER_GROUP = 100
"""Recolouring starts with less, since a small colouring without a solution is refuted in a millisecond."""
_RANDOM_TRIES = 4
"""If so many random codes fail, the next field is the better bet."""
# Where random codes work at all, they do so long before this order, and larger tables are slow to build.
_MOST_FOR_WIDER_GOALS = 20_000
_SPARE_COLOURS = 2
"""A routing gets easier with each colour beyond the largest cut, but its classical code gets rarer."""
_MOST_COLOURS = 200
"""Rerouting takes time in proportion to the colours."""


def _start(problem: Problem, order: int, rng: np.random.Generator) -> Ints:
    return routed_code(problem.goal, problem.routes, order, rng, problem.deadline)


def _name_of_start(problem: Problem) -> str:
    """A channel mixes its inputs where the paths to different sinks reach it by different ways."""
    if any(len(inputs) > 1 for inputs in problem.routes.reads.values()):
        return "routing a classical code and mixing where routes meet"
    return "routing and a classical code"


def routing(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Put a classical code on disjoint paths to each sink. It is one try, which settles most easy goals."""
    start = _start(problem, order, problem.rng(order))
    if next(Inspector(problem.goal, order, problem.deadline).failing(start), None) is None:
        yield Candidate(order, start, _name_of_start(problem))


def local_search(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Route, and repair by annealing. Each restart gets half as long again as the last."""
    goal, deadline, rng = problem.goal, problem.deadline, problem.rng(order)
    fuel = _FIRST_FUEL
    for restart in itertools.count():
        annealer = Annealer(goal, order, _start(problem, order, rng), rng)
        for _ in range(int(8 * 1.5**restart)):
            yield (
                Candidate(order, annealer.coefficients, "local search")
                if annealer.run(deadline.meter(fuel))
                else None
            )
            # Costing one large sink can take more than a step's fuel, and cannot be resumed.
            fuel = min(2 * fuel, max(fuel, _STEP_FUEL)) if min(annealer.costs.values()) >= 0 else 2 * fuel


def recolouring(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Tabu search, where the goal is a colouring of the source's channels."""
    if (colouring := problem.colouring) is None or any(colouring.mixed):
        return
    search = Recolourer(colouring, order + 1, problem.rng(order, 8))
    fuel = _FIRST_FUEL_PER_GROUP * len(colouring.groups)
    while not search.run(problem.deadline.meter(fuel)):
        yield None
        fuel = min(2 * fuel, _STEP_FUEL // 10)
    yield Candidate(order, colouring.coefficients(order, search.colours), "local search")


def rerouting(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Look for a routing that needs no coding, and anneal briefly from each that comes close."""
    goal, deadline, rng = problem.goal, problem.deadline, problem.rng(order, 4)
    least = max(map(goal.min_cut, goal.beta))
    most = min(least + _SPARE_COLOURS, len(goal.network.outgoing[goal.network.source]), _MOST_COLOURS)
    found = (source_code(goal, length, order, rng, deadline) for length in range(least, most + 1))
    for columns in itertools.cycle(code for code in found if code is not None):
        routes, short = best_routing(goal, len(columns), rng, deadline)
        start = along_routes(goal, routes, columns, order, rng)
        yield None if short else Candidate(order, start, "routing and a classical code")
        annealer = Annealer(goal, order, start, rng)
        done = annealer.run(deadline.meter(_STEP_FUEL // 3))
        yield Candidate(order, annealer.coefficients, "local search") if done else None


def larger_fields(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Double the field until a code turns up, by routing or at random. The `order` given is ignored.

    A random code fails with a probability that falls like 1/q, so this ends unless verifying is what costs.
    Prime fields are the quickest to set up. For a wider goal a random code may never do, so it gets one
    climb.
    """
    goal, rng = problem.goal, problem.rng(0, 5)
    slots = len(wiring(goal.network, goal.rate).inputs)
    for _ in itertools.count() if goal.plain else range(1):
        rung = max(map(goal.min_cut, goal.beta)) if goal.plain else 2
        while 4 * rung < (MAX_TABLE_ORDER if goal.plain else _MOST_FOR_WIDER_GOALS):
            rung = next(q for q in field_orders(2 * rung) if prime_power(q) == (q, 1))
            inspector = Inspector(goal, rung, problem.deadline)
            tries = [(_start(problem, rung, rng), _name_of_start(problem))] if goal.plain else []
            tries += [(rng.integers(1, rung, slots), "a random choice") for _ in range(_RANDOM_TRIES)]
            for coefficients, method in tries:
                if next(inspector.failing(coefficients), None) is None:
                    yield Candidate(rung, coefficients, method)
            yield None
