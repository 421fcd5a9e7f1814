import itertools
from collections import Counter

import networkx as nx
import pytest
from hypothesis import Phase, find, settings

from necc_proof import Network, all_networks, load_network, min_cut
from necc_proof.strategies import codes, networks


def classes_by_brute_force(size):
    """Every list of forward pairs and every set of sinks, reduced by NetworkX's isomorphism test."""
    buckets = {}
    for pairs in itertools.combinations_with_replacement(itertools.combinations(range(size + 1), 2), size):
        heads = {head for _, head in pairs}
        if heads != set(range(1, max(heads) + 1)):
            continue
        for count in range(1, len(heads) + 1):
            for sinks in itertools.combinations(heads, count):
                graph = nx.MultiDiGraph(pairs)
                nx.set_node_attributes(graph, {node: node in sinks for node in graph}, "sink")
                shape = sorted((graph.in_degree(v), graph.out_degree(v), v in sinks) for v in graph)
                known = buckets.setdefault(tuple(shape), [])
                if not any(nx.is_isomorphic(graph, other, node_match=dict.__eq__) for other in known):
                    known.append(graph)
    return sum(map(len, buckets.values()))


def test_the_enumerator_counts_as_brute_force_does():
    counts = Counter(len(network.channels) for network in all_networks(4))
    assert counts == {size: classes_by_brute_force(size) for size in range(1, 5)}


SHAPES = {
    "parallel channels": (lambda n: len(set(n.channels)) < len(n.channels), 2),
    "a dead end": (lambda n: len(n.connective(*n.sinks)) < len(n.channels), 2),
    "several sinks": (lambda n: len(n.sinks) > 1, 2),
    "a relaying sink": (lambda n: any(n.outgoing[sink] for sink in n.sinks), 2),
    "more inputs than cut": (lambda n: any(len(n.incoming[t]) > min_cut(n, t) for t in n.sinks), 3),
}
SEARCH = settings(max_examples=300, derandomize=True, phases=[Phase.generate, Phase.shrink])


@pytest.mark.parametrize("shape", SHAPES)
def test_the_strategy_reaches_each_shape_and_shrinks_it(shape):
    condition, fewest = SHAPES[shape]
    assert len(find(networks(), condition, settings=SEARCH).channels) <= fewest + 1


def test_codes_reach_zero_redundancy_and_shrink_to_one_channel():
    code = find(
        codes(), lambda code: code.rate == min_cut(code.network, code.network.sinks[0]), settings=SEARCH
    )
    assert (code.network, code.coefficients) == (Network([("s", "v1")]), (1,))


@pytest.mark.parametrize(("name", "cut"), [("layered:6,3,10,4,{}", 4), ("backbone:30,4,3,{}", 3)])
def test_seeded_families(name, cut):
    first = load_network(name.format(1))
    assert first == load_network(name.format(1)) != load_network(name.format(2))
    assert min(min_cut(first, sink) for sink in first.sinks) >= cut
