"""The reductions for wider goals, against their definitions and the checker."""

import itertools
import random

import networkx as nx
import pytest

from necc_proof import Goal
from necc_proof.certificates.scopes import demand_entry
from necc_proof.checker.reading import Budget
from necc_proof.checker.scope import demanded_code
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search.evidence import Count
from necc_proof.search.refutations.demands import find_demands
from necc_proof.search.refutations.dependence import Dependence
from necc_proof.search.refutations.interchangeable import interchangeable_channels
from necc_proof.search.refutations.packings import find_packings, most_subspaces
from necc_proof.search.refutations.partial_cuts import _behind, cut_conditions, tappings
from necc_proof.search.refutations.plain_parts import Part, plain_parts, tight_cuts
from tests.checker.making import checkers_goal, document_of, problems

# The shortest path s, a, d, t blocks both others, so a flow must take the channel from a to d back.
DETOUR = "sa ad dt ab bc ct se ef fd"
NETWORKS = [DETOUR, DETOUR + " st bt", "sa sa ab bt bt", "sa sb ab at bt bt", "sa ab ab bc ct ct ac"]


def separates(channels, cut):
    graph = nx.DiGraph(pair for e, pair in enumerate(channels) if e not in cut)
    return not ({"s", "t"} <= {*graph} and nx.has_path(graph, "s", "t"))


def smallest_cuts(channels, cuttable):
    for size in range(len(cuttable) + 1):
        if found := [cut for cut in itertools.combinations(cuttable, size) if separates(channels, cut)]:
            return found
    return []


@pytest.mark.parametrize("network", NETWORKS)
def test_a_tight_cut_is_a_minimum_cut_and_counts_errors_only_if_all_of_it_can_fail(network):
    rng, channels = random.Random(0), [*map(tuple, network.split())]
    for share in (1, 0.8, 0.6, 0.4):
        rng.shuffle(channels)
        fallible = sorted(rng.sample(range(len(channels)), round(share * len(channels))))
        errors = [[f"e{e + 1}"] for e in fallible]
        goal = Goal.of(channels, beta=1, messages={"m": "s"}, wants={"t": "m"}, errors=errors)
        failing, any_cuts = smallest_cuts(channels, fallible), smallest_cuts(channels, range(len(channels)))
        found = {tuple(sorted(cut)): beta for cut, beta in tight_cuts(goal, [0], "t")}
        assert found.items() <= (dict.fromkeys(any_cuts, 0) | dict.fromkeys(failing, 1)).items()
        for cuts in (failing, any_cuts):
            assert len(found.keys() & cuts) >= min(2, len(cuts))


def test_a_part_has_only_the_sinks_that_must_recover_each_of_its_symbols():
    wants = {
        "both": ["a", "b"],
        "negated": ["-a", "b"],
        "beside another": ["a + c", "b"],
        "one": ["a"],
        "sum": ["a + b", "b - a"],
        "double": ["2*a", "2*b"],
        "knowing": ["a + c", "b"],
    }
    messages = {"a": ["s", "knowing"], "b": "s", "c": "s"}
    goal = Goal.of([("s", sink) for sink in wants] * 2, messages=messages, wants=wants)
    assert plain_parts(goal) == [Part((0, 1), ("both", "negated", "beside another"))]


def test_a_channel_that_also_reaches_the_sink_around_a_cut_is_not_behind_it():
    for channels in itertools.permutations([("u", "t"), ("v", "u"), ("s", "v"), ("v", "t")]):
        goal = Goal.of(channels, beta=1, messages={"m": "s"}, wants={"t": "m"})
        cut = frozenset([channels.index(("v", "t"))])
        assert _behind(Dependence(goal), "t", cut) == cut


def test_no_cancelled_channel_lies_upstream_of_a_silent_one():
    """The sink reads u, and a mix of a mix of u. So one of its cuts has e1, and e5 below that."""
    channels = [*map(tuple, ["su", "ut", "uv", "sv", "vw", "wx", "sx", "xt"])]
    goal = Goal.of(channels, beta=1, messages={"a": "s", "b": "s"}, wants={"t": "a"}, errors=["e1"])
    flow = Dependence(goal)
    conditions = finish(cut_conditions(goal, flow, Deadline()))
    assert any(4 in found.silent for found in conditions)
    assert not any(flow.above_all(found.silent) >> e & 1 for found in conditions for e in found.cancelled)


def twins_of(channels, **parts):
    pairs = [*map(tuple, channels.split())]
    goal = Goal.of(pairs, messages={"a": "s", "b": "s"}, wants={"t": ["a", "b"]}, **parts)
    found = interchangeable_channels(goal, range(len(pairs)), Deadline())
    return [(twins.channels, twins.disturbed) for twins in found]


def test_a_channel_that_can_fail_is_no_twin_of_one_that_cannot():
    assert twins_of("st st st", beta=1, errors=["e1", "e3"]) == [([0, 2], [])]


def test_an_exchange_disturbs_all_that_lies_below_it():
    assert twins_of("su su uv vw wt st") == [([0, 1], [2, 3, 4])]


def test_a_tapper_sees_no_more_sets_than_the_secret_allows():
    found = tappings(Dependence(Goal.of("parallel:4", 1, keys=2)))
    assert {len(tapping.sets) for tapping in found} == {1, 2}


def test_the_checker_confirms_the_demands_on_a_message_beside_a_key():
    goal = Goal.of("combination:4,3", 2, 1, keys=1)
    demands = find_demands(goal, Deadline())
    assert [demand.parameters for demand in demands] == [(3, 2, 2), (4, 2, 3)]
    for demand in demands:
        entry = finish(demand_entry(goal, demand))
        assert demanded_code(checkers_goal(goal), entry, Budget()) == demand.parameters


def blocks_beside_a_key(paths, beta):
    messages = {"key": "s", "m": {"at": "s", "size": 2}}
    return Goal.of([("s", "t")] * paths, beta=beta, messages=messages, wants={"t": "m"}, block=2)


@pytest.mark.parametrize(
    ("goal", "crowded"),
    [
        (blocks_beside_a_key(6, 4), True),
        (blocks_beside_a_key(6, 3), False),
        (Goal.of("parallel:6", 2, 4, block=2), True),
        (Goal.of("parallel:7", 2, 4, block=2), False),
        (Goal.of("combination:6,6", 2, 1, errors=[["e1"], ["e2"], ["e3", "e4", "e5", "e6"]], block=2), False),
    ],
    ids=range(5),
)
def test_the_checker_confirms_each_packing_that_has_no_room(goal, crowded):
    """PG(3, 2) has room for five disjoint lines, and for seven of which any three span it."""
    counts = [
        Count(2, packing, most)
        for packing in finish(find_packings(goal.scalar, Deadline()))
        for most in [
            most_subspaces(len(packing.symbols), packing.dimension, packing.together, packing.rank, 2)
        ]
        if len(packing.bundles) > most
    ]
    assert bool(counts) == crowded
    assert not any(problems(document_of(goal, [count])) for count in counts)
