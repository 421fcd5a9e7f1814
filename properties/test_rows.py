"""The search over error rows and the clauses over colours, against the search over points and brute force."""

import itertools
import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Cadical153

from necc_proof.algebra.elimination import rank
from necc_proof.algebra.fields import tables
from necc_proof.certificates.certificate import modulus
from necc_proof.checker.arguments.colours import Colouring
from necc_proof.checker.arithmetic.field import Field
from necc_proof.checker.reading import Budget
from necc_proof.checker.rows.candidates import Seen, members
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.runtime.compiled import ints
from necc_proof.search.evidence import Candidate, NoRows
from necc_proof.search.problem import Problem
from necc_proof.search.refutations.methods import colour_search, point_search
from necc_proof.search.refutations.points.spaces import build_spaces
from necc_proof.search.refutations.rows import exploration
from properties.all_codes import TooMany, all_codes
from properties.depth import LONG, seeds
from properties.test_points import meets
from properties.topologies import layered_goal, random_goal, wide_goal
from tests.checker.making import checkers_goal, document_of, problems

SCALE = 25 if LONG else 1


def first_finding(method, problem, order, steps):
    return next(filter(None, itertools.islice(method(problem, order), steps)), None)


def by_brute_force(goal, order):
    try:
        return len(all_codes(goal, order, 5000)[1]) > 0
    except TooMany:
        return None


def has_a_code(problem, order, tally):
    """By brute force, or else by the search over points. None if neither can tell soon."""
    if (found := by_brute_force(problem.goal, order)) is None:
        answer = first_finding(point_search, problem, order, 8)
        return None if answer is None else isinstance(answer, Candidate)
    tally["by brute force"] += 1
    return found


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_the_search_over_error_rows_and_its_checker_agree_with_other_searches(seed, monkeypatch):
    """Where there is a code, the checker must find rows too, and so refuse the claim that there are none."""
    rng, tally = random.Random(seed), Counter()
    wanted = {"code": 6, "no rows": 4, "no rows in stages": 2, "by brute force": 0.5, "three errors": 2}
    for attempt in range(400 * SCALE):
        goal = rng.choice([layered_goal] * 4 + [random_goal, wide_goal])(rng)
        problem, errors = Problem(goal, Deadline(), seed), max(goal.beta.values())
        if problem.row_model is None or len(problem.row_model.outputs) > 7:
            continue
        order = rng.choice([4, 5] if errors > 2 else [2, 3, 4, 4])
        # These searches are too short to look for symmetries of their own accord.
        monkeypatch.setattr(exploration, "_FUEL_WITHOUT_SYMMETRY", 0 if attempt % 4 else 10**5)
        spaces = finish(build_spaces((goal.rate,), order))
        search = exploration.RowSearch(problem.row_model, spaces, Deadline(), problem.rng())
        steps = search.run()
        try:
            for _ in range(3):
                next(steps)
            continue
        except StopIteration as end:
            code = end.value
        possible, chose_rows = code is not None, search.record.branches > 0
        kinds = ["code" if possible else "no rows"] * chose_rows + ["three errors"] * (
            chose_rows and errors > 2
        )
        kinds += ["no rows in stages"] * ("no rows" in kinds and len(problem.row_model.stages) > 1)
        if all(tally[kind] >= wanted[kind] * SCALE for kind in kinds) and (not LONG or rng.random() < 0.9):
            if chose_rows and order == 2 and (truth := by_brute_force(goal, order)) is not None:
                assert truth == possible, (goal, order)
                tally["by brute force"] += 1
            continue
        complaints = problems(document_of(goal, [NoRows(order, goal.network.sinks, search)]))
        assert "has rows that meet the goal" in complaints if possible else not complaints, (goal, order)
        assert not possible or meets(goal, order, code), (goal, order)
        # With three errors the other searches take seconds, so the quick profile has only the checker's word.
        truth = has_a_code(problem, order, tally) if LONG or errors < 3 else possible
        assert truth in (possible, None), (goal, order)
        tally.update(kinds if truth is not None else [])
        if all(tally[kind] >= least * SCALE for kind, least in wanted.items()):
            return
    raise AssertionError(f"too few goals were of the kinds that the property needs: {tally}")


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_the_clauses_over_colours_and_their_checker_agree_with_other_searches(seed):
    """Where there is a code, all the clauses that the checker would allow can be satisfied."""
    rng, tally = random.Random(seed), Counter()
    wanted = {(True, False): 3, (True, True): 3, (False, False): 3, (False, True): 1}
    for _ in range(2000 * SCALE):
        goal, order = (
            layered_goal(rng, False) if rng.random() < 0.5 else random_goal(rng),
            rng.choice([2, 2, 3]),
        )
        problem = Problem(goal, Deadline(), seed)
        if (found := first_finding(colour_search, problem, order, 10)) is None:
            continue
        colouring, possible = problem.colouring, isinstance(found, Candidate)
        kind = possible, any(colouring.mixed)
        if tally[kind] >= wanted[kind] * SCALE:
            continue
        if possible:
            assert meets(goal, order, found.coefficients), (goal, order)
            theirs = Colouring(checkers_goal(goal), [f"e{e + 1}" for e in colouring.channels], Budget())
            first = rng.sample(range(len(colouring.channels)), 2)
            allowed = theirs.clauses(order + 1, first, colouring.full_cliques(order + 1))
            with Cadical153(bootstrap_with=map(list, allowed)) as solver:
                assert solver.solve(), (goal, order)
        else:
            assert not problems(document_of(goal, [found])), (goal, order)
        if (truth := has_a_code(problem, order, tally)) is not None:
            assert truth == possible, (goal, order)
            tally[kind] += 1
        if all(tally[kind] >= least * SCALE for kind, least in wanted.items()):
            return
    raise AssertionError(f"too few goals were of the kinds that the property needs: {tally}")


@given(st.sampled_from([2, 3, 4, 9]), st.integers(1, 4), st.randoms(use_true_random=True))
def test_the_checker_finds_the_candidates_in_a_span_by_either_way(order, size, rng):
    """Among many candidates it lists the span, and among few it tests each."""
    field = Field(order, modulus(order))
    points = [field.point([rng.choice([0, rng.randrange(order)]) for _ in range(5)]) for _ in range(90)]
    seen, chosen = Seen(field, points), rng.sample(range(90), size)
    rows = [points[n] for n in chosen]
    ranks = [rank(tables(order), ints([*rows, point])) for point in points]
    inside = {n for n, found in enumerate(ranks) if found == ranks[chosen[0]]}
    assert set(members(seen.spanned(chosen, 2**90 - 1))) == inside
    assert {n for n in range(90) if seen.spanned(chosen, 1 << n)} == inside
