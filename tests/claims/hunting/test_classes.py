"""Hypotheses steer what is drawn, and cores reach what random changes do not."""

import dataclasses
import random

import pytest

from necc_proof import Case, claim, minimum_field, refute
from necc_proof.claims.engines.examiner import Effort, Examiner
from necc_proof.claims.hunting import cores, shapes
from necc_proof.claims.hunting.confining import Confinement
from necc_proof.claims.hunting.hunter import Hunter
from necc_proof.claims.hunting.shrinking import Shrinker
from necc_proof.claims.measuring.measures import FAST, Measures
from necc_proof.claims.refute import conjecture
from necc_proof.claims.scope import Scope
from necc_proof.network.graph import as_network
from necc_proof.runtime.clock import Deadline
from properties.depth import only_long


def share_met(tested):
    """Of the fresh networks that a hunt proposes."""
    hunter = Hunter(tested, Scope(), Deadline())
    drawn = [found.network for _ in range(120) if (found := hunter.steering.propose(60, 60))]
    return sum(bool(tested.given(Case({"network": network}))) for network in drawn) / len(drawn)


@pytest.mark.parametrize(
    "given", [only_long("planar and T >= 6"), "fanout <= 3", "planar and fanin <= 2 and T >= 3"]
)
def test_most_networks_meet_the_hypotheses_and_would_not_by_chance(given):
    steered = conjecture("E > 0", given)
    assert share_met(steered) > 0.5 > share_met(dataclasses.replace(steered, confined=False))


def test_a_hypothesis_in_python_steers_too():
    assert share_met(claim(lambda case: True, given=lambda case: case.planar, over=[]).claim) > 0.9


def test_a_network_keeps_the_sinks_that_fit_the_class_and_its_rate():
    confinement = Confinement(conjecture("w > 0", "planar"), Scope(), random.Random(0))
    outcomes = [confinement.confine(as_network("combination:6,2"), 2, 99) for _ in range(12)]
    inside = [network for network, fits in outcomes if fits]
    assert all(FAST.planar(network) and min(FAST.cuts(network).values()) >= 2 for network in inside)
    # The source sees every relay, so the sinks are the links of an outerplanar graph on six nodes.
    assert max(len(network.sinks) for network in inside) == 2 * 6 - 3


@pytest.mark.parametrize("given", ["q == 7", "dmin >= 2", "exists(2) and minfield == 3", "1 / 0 > 0"])
def test_what_the_graph_does_not_decide_leaves_a_network_alone(given):
    network, confinement = (
        as_network("butterfly"),
        Confinement(conjecture("w > 0", given), Scope(), random.Random(0)),
    )
    assert confinement.confine(network, None, 99) == (network, True)


@pytest.mark.long
def test_a_planar_network_that_needs_three_elements_is_found():
    found = refute("minfield <= 2", ["planar", "max(delta) == 0"], rate=2, examples=2000).counterexample
    assert (found.quantities["planar"], found.sides["minfield"]) == (True, 3)


def test_no_shape_is_a_swirl(monkeypatch):
    names = []
    monkeypatch.setattr(shapes, "_named", names.append)
    for seed in range(100):
        shapes.SHAPES["literature"](random.Random(seed), 300, 3)
    shapes.classics(300)
    assert {name.partition(":")[0] for name in names} >= {"combination", "layered"}
    assert not [name for name in names if "swirl" in name]


@pytest.mark.long
def test_planted_codes_give_networks_with_no_code_over_the_next_field():
    rng = random.Random(0)
    drawn = (cores.planted(cores.random_core(rng, 900, 3), rng, 3, 4) for _ in range(300))
    assert any(not minimum_field(network, 3, fields=[5], jobs=1).code for network in drawn if network)


def test_sinks_are_shed_at_the_rate_that_failed():
    examiner = Examiner(conjecture("exists(2)"), Scope(), Measures(), Effort())
    shrinker = Shrinker(examiner, Case({"network": as_network("combination:7,2"), "rate": 2}))
    shrinker._kept = {"rate": 2}
    shrinker._shed_sinks()
    assert shrinker.failure.w == 2
    assert 6 <= len(shrinker.failure.network.sinks) <= 12


@pytest.mark.parametrize("reads", [20, 2000])
def test_a_core_for_a_wide_cut_is_drawn_at_once_or_left_out(reads):
    for seed in range(3):
        drawn = [
            shapes.SHAPES[name](random.Random(seed), 2 * reads, reads) for name in ("saturated", "planted")
        ]
        assert all(min(FAST.cuts(network).values()) == reads for network in drawn if network)
        assert (drawn == [None, None]) or reads == 20
