import pytest

from necc_proof import Network, load_network
from necc_proof.goals.goal import Goal
from necc_proof.network.families import colouring
from necc_proof.runtime.clock import Deadline
from necc_proof.search.evidence import Refutation, involved_sinks
from necc_proof.search.problem import Problem
from necc_proof.search.refutations import methods as refutations
from necc_proof.search.refutations.automorphisms import is_automorphism
from necc_proof.search.refutations.normal_form import symmetric_form
from tests.search.running import run


def test_a_refutation_by_z3_is_narrowed_to_the_sinks_that_conflict():
    easy = [(f"i{k % 4 + 1}", f"x{j}") for j in range(6) for k in (0, 1)]
    goal = Goal.of(Network([*load_network("combination:4,2").channels, *easy]), 2)
    found = run(refutations.whole_search, goal, 2)
    assert isinstance(found, Refutation)
    *_, smallest = found, *filter(None, refutations.fewest_sinks(Problem(goal, Deadline(), 0), found))
    assert len(smallest.sinks) == 6


def test_the_relays_of_a_combination_network_are_sorted():
    form = symmetric_form(Goal.of("combination:7,4", 3), Deadline())
    assert form.systematic
    assert [(min(swap), swap[min(swap)]) for swap in form.swaps] == [(3, 4), (4, 5), (5, 6)]


def test_an_automorphism_keeps_each_beta():
    form = symmetric_form(Goal.of("combination:4,3", 2), Deadline())
    (swap,) = form.swaps
    assert is_automorphism(Goal.of("combination:4,3", 2, {"t3": 0}), form.order, swap)
    assert not is_automorphism(Goal.of("combination:4,3", 2, {"t1": 0}), form.order, swap)


@pytest.mark.parametrize("method", [refutations.point_search, refutations.colour_search])
def test_a_search_points_at_the_sinks_that_conflict(method):
    """An odd wheel needs four colours, whatever hangs on it."""
    wheel = [(k, k % 5 + 1) for k in range(1, 6)] + [(0, k) for k in range(1, 6)]
    goal = Goal.of(colouring([*wheel, *((k, k + 1) for k in range(5, 30))]), 2)
    found = run(method, goal, 2)
    assert involved_sinks(found) == [f"t{k}" for k in range(1, 11)]
    *_, smallest = filter(None, refutations.fewest_sinks(Problem(goal, Deadline(), 0), found))
    assert list(smallest.sinks) == involved_sinks(found)
