"""Reports and errors say what a new user needs to read them."""

import json
from pathlib import Path

from necc_proof import Goal
from necc_proof.runtime.clock import Deadline
from necc_proof.search.problem import Problem
from necc_proof.search.witnesses.methods import routing


def test_a_code_is_put_down_to_routing_alone_only_if_no_relay_mixes():
    def method(network, rate):
        (found,) = routing(Problem(Goal.of(network, rate), Deadline(), 0), 101)
        return found.method

    assert method("combination:4,2", 2) == "routing and a classical code"
    assert "mixing" in method("butterfly", 1)


def test_the_kernels_of_a_wider_goal_come_with_the_names_of_their_symbols(necc):
    assert "In the kernels, a is d1, b is d2." in necc("minfield", "two-unicast").out


def test_a_cycle_among_messages_is_not_sent_to_an_option_that_refuses_them(necc):
    goal = {"channels": [["A", "R"], ["R", "A"]], "messages": {"a": "A"}, "wants": {"R": ["a"]}}
    Path("goal.json").write_text(json.dumps(goal))
    assert necc("minfield", "goal.json").refused("A -> R -> A", "split a node")
