import networkx as nx

from necc_proof import Code, verify_code
from necc_proof.goals.goal import Goal
from necc_proof.runtime.clock import Deadline
from necc_proof.search.problem import Problem
from necc_proof.search.witnesses import methods as witnesses
from tests.search.running import run


def is_mds(goal, candidate):
    code = Code.from_coefficients(goal.network, goal.rate, candidate.order, candidate.coefficients)
    return verify_code(code).mds


def test_rerouting_serves_a_dense_backbone_without_coding():
    goal = Goal.of("backbone:60,8,3,2", 2)
    found = run(witnesses.rerouting, goal, 9, steps=1)
    assert is_mds(goal, found)


def test_doubling_the_field_finds_a_code():
    goal = Goal.of("swirl:3,3,3", 3)
    found = run(witnesses.larger_fields, goal, 2)
    assert found.order >= 7
    assert is_mds(goal, found)


def test_recolouring_finds_as_few_colours_as_a_dense_graph_allows():
    edges = nx.gnp_random_graph(60, 0.5, seed=1).edges
    goal = Goal.of("colouring:" + ",".join(f"{a}-{b}" for a, b in edges), 2)
    assert is_mds(goal, run(witnesses.recolouring, goal, 9, steps=30))


def test_recolouring_steps_aside_where_a_relay_mixes_colours():
    problem = Problem(Goal.of("butterfly", 2), Deadline(), 0)
    assert problem.colouring is not None
    assert not list(witnesses.recolouring(problem, 2))
