"""A fault in the search makes it refute a field that has a code. The checker must not follow it."""

import itertools

import pytest

from necc_proof import minimum_field
from necc_proof.checker import goal as checker_goal
from necc_proof.checker.reading import Budget
from necc_proof.checker.scope import spanning_channels
from necc_proof.clauses import circuit, minors
from necc_proof.goals.goal import Goal
from necc_proof.network.flows import Flow
from necc_proof.runtime.clock import Deadline
from necc_proof.search.evidence import ClassicalBound
from necc_proof.search.problem import Problem
from necc_proof.search.refutations import demands, normal_form
from necc_proof.search.refutations.demands import cut_demand
from necc_proof.search.refutations.methods import classical_bound
from tests.checker.making import decide, document_of, problems


def wrong_product(monkeypatch):
    honest = circuit._table_clauses
    monkeypatch.setattr(
        circuit,
        "_table_clauses",
        lambda table, a, b, out: honest(table, a, b, dict.fromkeys(out, out[min(out)])),
    )


def lost_minor(monkeypatch):
    honest = minors.Minors._maximal
    monkeypatch.setattr(
        minors.Minors,
        "independent",
        lambda self, rows: self.circuit.any_of(
            self.circuit.nonzero(minor) for minor in list(honest(self, rows))[1:]
        ),
    )


def every_coefficient_scalable(monkeypatch):
    monkeypatch.setattr(normal_form._Gauge, "join", lambda self, a, b: True)


def sorted_both_ways(monkeypatch):
    honest = normal_form._keep_sorted
    monkeypatch.setattr(
        normal_form,
        "_keep_sorted",
        lambda c, low, high, why: (honest(c, low, high, why), honest(c, high, low, why)),
    )


def every_entry_leads(monkeypatch):
    honest = normal_form._lead_with_one
    monkeypatch.setattr(normal_form, "_lead_with_one", lambda c, vector, *rest: honest(c, vector[:1], *rest))


def echelon_forgets_the_earlier_columns(monkeypatch):
    honest = normal_form._keep_echelon
    monkeypatch.setattr(normal_form, "_keep_echelon", lambda c, earlier, *rest: honest(c, earlier[:1], *rest))


@pytest.mark.parametrize(
    ("plant", "words"),
    [
        (wrong_product, "from the gate"),
        (lost_minor, "from the constraint"),
        (every_coefficient_scalable, "no symmetry confines"),
        (sorted_both_ways, "from the swap"),
        (every_entry_leads, "from the scaling"),
        (echelon_forgets_the_earlier_columns, "from the echelon"),
    ],
)
def test_a_fault_in_the_clauses_or_the_normal_form(monkeypatch, plant, words):
    goal = Goal.of("parallel:6", 3)
    assert decide(goal, 4) is None
    plant(monkeypatch)
    assert words in problems(document_of(goal, [decide(goal, 4)]))


def test_a_flow_that_loses_a_channel_of_its_cut(monkeypatch):
    goal, honest = Goal.of("parallel:7", 4, 2), Flow.nearest_cut
    assert minimum_field(goal.network, 4, 2, jobs=1).upper == 2
    monkeypatch.setattr(Flow, "nearest_cut", lambda flow: honest(flow)[1:])
    demand = cut_demand(goal, "t")
    assert demand.parameters == (6, 4, 3)
    assert "no cut of sink" in problems(document_of(goal, [ClassicalBound(2, demand, "griesmer")]))


def test_cuts_that_leave_a_path(monkeypatch):
    """It makes a sink with three inputs seem to need rank 2 from each two of them."""
    goal = Goal.of("combination:4,3", 2, 0)
    assert minimum_field(goal.network, 2, 0, jobs=1).upper == 2
    honest = demands.tight_cuts

    def forged(*arguments):
        first = honest(*arguments)[0]
        return [first._replace(channels=pair) for pair in itertools.combinations(first.channels, 2)]

    monkeypatch.setattr(demands, "tight_cuts", forged)
    monkeypatch.setattr(demands, "forced_paths", lambda *_: None)
    evidence = classical_bound(Problem(goal, Deadline(), 0), 2)
    assert evidence.demand.parameters == (4, 2, 3)
    assert "does not demand" in problems(document_of(goal, [evidence]))


def test_a_cut_channel_below_another_does_not_carry_its_whole_symbol():
    """The first cut has e1 upstream of e4, so it says nothing about the symbol on e4."""
    channels = [("s", "a"), ("s", "a"), ("a", "b"), ("b", "t"), ("a", "t")]
    goal = checker_goal.paper_goal(channels, "s", 2, {"t": 0})
    assert spanning_channels(goal, ["t", ["e1", "e2", "e4"]], Budget()) == (3, {0, 1})
    assert spanning_channels(goal, ["t", ["e4", "e5"]], Budget()) == (2, {2, 4})
