"""Methods that can show a field impossible. Each is a generator that yields after every short step."""

import itertools
from collections.abc import Iterator, Sequence

from ...classical.bounds import violated_theorem
from ...errors import TooLargeError
from ...goals.goal import Goal
from ...runtime.clock import in_steps
from ..evidence import (
    Candidate,
    ClassicalBound,
    Conflict,
    Count,
    Finding,
    NoColours,
    NoRows,
    Refutation,
    SmallCut,
    Tree,
    involved_sinks,
)
from ..problem import Problem
from .decision import Decision
from .normal_form import plain_form, symmetric_form
from .packings import most_subspaces
from .points.spaces import build_spaces
from .rows.exploration import RowSearch

__all__ = [
    "classical_bound",
    "colour_search",
    "counting",
    "fewest_sinks",
    "plain_search",
    "point_search",
    "row_search",
    "whole_search",
]

_TRIAL_STEPS = 6
"""z3 refutes a few sinks within so many steps, or seldom at all."""
_CLAUSES_PER_STEP = 50_000
"""Writing so many takes a tenth of a second."""
_CONFLICTS_PER_STEP = 1000
"""CaDiCaL keeps the interpreter's lock and cannot be interrupted, so its steps must be very short."""


def classical_bound(problem: Problem, order: int) -> ClassicalBound | None:
    """Return a theorem that rules out one of the classical codes that the goal demands."""
    for demand in problem.demands:
        if theorem := violated_theorem(*demand.parameters, order):
            return ClassicalBound(order, demand, theorem)
    return None


def _steps(decision: Decision) -> Iterator[Candidate | Refutation | None]:
    while (answer := decision.step()) is None:
        yield None
    yield answer


def plain_search(problem: Problem, order: int) -> Iterator[Finding | None]:
    """z3 on the whole network, knowing nothing of its shape."""
    yield from _steps(Decision(problem.goal, order, plain_form(problem.goal), problem.deadline, problem.seed))


def whole_search(problem: Problem, order: int) -> Iterator[Finding | None]:
    """z3 on the whole network, with its symmetry broken."""
    yield from _steps(Decision(problem.goal, order, problem.form, problem.deadline, problem.seed))


def counting(problem: Problem, order: int) -> Iterator[Finding | None]:
    """Compare the subspaces that the sinks need with how many the field has room for."""
    for packing in (yield from problem.packings.get()):
        most = most_subspaces(len(packing.symbols), packing.dimension, packing.together, packing.rank, order)
        if len(packing.bundles) > most:
            yield Count(order, packing, most)


def point_search(problem: Problem, order: int) -> Iterator[Candidate | SmallCut | Tree | None]:
    """The compiled search over projective points. Several of these on one field share its tree."""
    try:
        if not problem.goal.plain and (broken := (yield from problem.points.model(order)).broken):
            yield SmallCut(order, broken)
            return
        search = yield from problem.points.start(order)
    except TooLargeError:
        return  # z3 has no such limit.
    while True:
        search.step(problem.deadline)
        if search.solution is not None:
            yield Candidate(order, search.solution, "the search over points")
        checkpoint = search.refutation()
        yield None if checkpoint is None else Tree(order, problem.goal.network.sinks, search, checkpoint)


def row_search(problem: Problem, order: int) -> Iterator[Candidate | NoRows | None]:
    """The compiled search over error rows."""
    if (model := problem.row_model) is None:
        return
    try:
        spaces = yield from build_spaces((problem.goal.rate,), order)
        problem.row_searches[order] = search = RowSearch(
            model, spaces, problem.deadline, problem.rng(order, 7)
        )
        coefficients = yield from search.run()
    except TooLargeError:
        return  # The other complete searches have other limits.
    finally:
        problem.row_searches.pop(order, None)
    if coefficients is None:
        yield NoRows(order, problem.goal.network.sinks, search)
    else:
        yield Candidate(order, coefficients, "the search over error rows")


def colour_search(problem: Problem, order: int) -> Iterator[Candidate | NoColours | None]:
    """CaDiCaL on clauses over points, where the goal is a colouring."""
    if (colouring := problem.colouring) is None:
        return
    from pysat.solvers import Cadical153  # Most searches need no such solver.

    with Cadical153() as solver:
        for number, clauses in enumerate(in_steps(colouring.clauses(order + 1), _CLAUSES_PER_STEP)):
            if number:
                yield None
            solver.append_formula(clauses)
        solver.conf_budget(_CONFLICTS_PER_STEP)
        while (satisfiable := solver.solve_limited()) is None:
            yield None
            solver.conf_budget(_CONFLICTS_PER_STEP)
        literals = solver.get_model()
    if satisfiable:
        coefficients = colouring.coefficients(order, colouring.colours_of(literals))
        yield Candidate(order, coefficients, "CaDiCaL on the colours of the channels")
    else:
        yield NoColours(order, problem.goal.network.sinks, colouring)


def _refute(problem: Problem, part: Goal, order: int) -> Iterator[Refutation | None]:
    """Try to refute the goal of a few sinks, which every code for all of them would meet."""
    decision = Decision(part, order, symmetric_form(part, problem.deadline), problem.deadline, problem.seed)
    for answer in itertools.islice(_steps(decision), _TRIAL_STEPS):
        yield answer if isinstance(answer, Refutation) else None


_METHOD_BEHIND = {Tree: point_search, NoRows: row_search, NoColours: colour_search}


def fewest_sinks(problem: Problem, refutation: Conflict) -> Iterator[Conflict | None]:
    """Yield refutations with ever fewer sinks, by the method that found this one.

    Each is found afresh: the sinks that a refutation mentions need not conflict by themselves, since its
    symmetry breaking speaks for the others too.
    """
    best, order = refutation, refutation.order

    def attempt(sinks: Sequence[str]) -> Iterator[Conflict | None]:
        nonlocal best
        if not 0 < len(sinks) < len(best.sinks):
            return
        part = problem.goal.only(sinks)
        answers: Iterator[Finding | None] = _refute(problem, part, order)
        if not isinstance(refutation, Refutation):
            answers = _METHOD_BEHIND[type(refutation)](Problem(part, problem.deadline, problem.seed), order)
        for answer in itertools.islice(answers, _TRIAL_STEPS * 4):
            problem.deadline.checkpoint()
            if isinstance(answer, Conflict):
                best = answer
            yield best if answer is best else None
            if answer is not None:
                return

    yield from attempt(involved_sinks(best))
    chunk = len(best.sinks)
    while chunk > 1:
        chunk = (chunk + 1) // 2
        for end in range(len(best.sinks), 0, -chunk):
            yield from attempt(best.sinks[: max(0, end - chunk)] + best.sinks[end:])
