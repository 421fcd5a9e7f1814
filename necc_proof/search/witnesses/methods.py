"""Methods that look for a code. Each is a generator that yields after every short step."""

import itertools
from collections.abc import Iterator

import numpy as np

from ...algebra.fields import MAX_TABLE_ORDER
from ...algebra.orders import field_orders, prime_power
from ...clauses.circuit import Circuit
from ...codes.constructing.bounds import pattern_total
from ...codes.constructing.construction import GreedyRun
from ...codes.wiring import wiring
from ...runtime.compiled import Ints
from ..evidence import Candidate, Finding
from ..lazy_solver import LazySolver
from ..problem import Problem
from ..violations import Inspector
from .annealing import Annealer
from .rerouting import best_routing
from .routing import along_routes, routed_code, source_code

__all__ = ["greedy", "larger_fields", "local_search", "neighbourhood_search", "rerouting", "routing"]

_FIRST_FUEL = 2_000_000
"""A few milliseconds of annealing, which settle most easy fields."""
_STEP_FUEL = 30_000_000
"""Steps double up to this, so that other methods still get their turn."""
_RANDOM_TRIES = 4
"""If so many random codes fail, the next field is the better bet."""
# Where random codes work at all, they do so long before this order, and larger tables are slow to build.
_MOST_FOR_WIDER_GOALS = 20_000
_NEIGHBOURHOOD_STEPS = 3
"""A neighbourhood that takes z3 longer is too large."""
_SPARE_COLOURS = 2
"""A routing gets easier with each colour beyond the largest cut, but its classical code gets rarer."""
_MOST_COLOURS = 200
"""Rerouting takes time in proportion to the colours."""
_GREEDY_WORK = 100_000
"""Algorithm 1 cannot pause, so it runs only where channels times cuts stay below this."""
_GREEDY_RETRIES = 2
"""Random choices sometimes pass where the first one got stuck."""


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


def greedy(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Algorithm 1 on the primary patterns, where they are few. It often works far below its guarantee."""
    goal, deadline, channels = problem.goal, problem.deadline, len(problem.goal.network.channels)
    cuts = pattern_total(goal, True, deadline.meter(_FIRST_FUEL))
    if cuts is None or max(cuts, channels) * channels > _GREEDY_WORK:
        return
    for rng in (None, *[problem.rng(order, 3)] * _GREEDY_RETRIES):
        run = GreedyRun(goal, order, rng)
        for _ in run.channels(True, lambda message: deadline.checkpoint()):
            pass
        yield None if run.stuck else Candidate(order, run.coefficients, "Algorithm 1")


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


def neighbourhood_search(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Let z3 solve for some channels above the failing sinks, with the rest as the annealing left them.

    The neighbourhood grows when z3 finds nothing in it, and shrinks when z3 cannot tell.
    """
    goal, deadline, rng = problem.goal, problem.deadline, problem.rng(order, 2)
    network, layout = goal.network, wiring(goal.network, goal.rate)
    annealer = Annealer(goal, order, _start(problem, order, rng), rng)
    size = 8
    while not annealer.run(deadline.meter(_STEP_FUEL)):
        yield None
        current, failing = annealer.best()
        above = [e for e in network.connective(*failing) if layout.start[e + 1] - layout.start[e] > 1]
        if not above:
            continue
        size = min(size, len(above))
        free = set(rng.choice(above, size, replace=False).tolist())
        circuit = Circuit(order, deadline.checkpoint)
        vectors = {
            e: [
                circuit.variable() if e in free else circuit.constant(value)
                for value in current[layout.start[e] : layout.start[e + 1]].tolist()
            ]
            for e in network.connective(*network.sinks)
        }
        solver = LazySolver(circuit, goal, vectors, deadline, problem.seed)
        for _ in range(_NEIGHBOURHOOD_STEPS):
            if (answer := solver.step()) is not None:
                break
            yield None
        if solver.solution is not None:
            yield Candidate(order, solver.solution, "z3 on a neighbourhood")
        size = size + 2 if answer is False else max(2, size - 2)
    yield Candidate(order, annealer.coefficients, "local search")
