"""The smallest field against CaDiCaL, in one process, on one core each, and in processor time."""

import itertools
import statistics
import time

import networkx as nx

from necc_proof import Goal, minimum_field
from properties.direct_encoding import decide
from tests.benchmarks.baseline import colourable
from tests.benchmarks.measure import conclude

LIMIT = 150
"""Where the baseline is stopped, its ratio is only a floor."""

NETWORKS = [
    ("behind:4:combination:5,4", 2, None),
    ("behind:3:combination:6,3", 2, None),
    ("behind:4:combination:5,4", 3, None),
    ("behind:4:combination:6,4", 2, None),
    ("swirl:3,3,3", 3, None),
    ("swirl:2,2,2,2", 4, None),
    ("layered:6,3,10,4,1", 2, None),
    ("combination:12,4", 3, 0),
]


def queens(size):
    def attack(a, b):
        across, up = abs(a // size - b // size), abs(a % size - b % size)
        return across == up or not across or not up

    return nx.Graph(pair for pair in itertools.combinations(range(size**2), 2) if attack(*pair))


GRAPHS = {
    "Mycielski's graph of 23 vertices": nx.mycielski_graph(5),
    "Mycielski's graph of 47 vertices": nx.mycielski_graph(6),
    "G(60, 0.5)": nx.gnp_random_graph(60, 0.5, seed=1),
    "G(120, 0.1)": nx.gnp_random_graph(120, 0.1, seed=1),
    "8 queens": queens(8),
}


def compare(title, goal, baseline):
    """The baseline gets the fields up to the answer in turn, and its verdicts must be ours."""
    times = []
    for _ in range(4):  # The first run loads compiled code.
        started = time.process_time()
        result = minimum_field(goal, jobs=1)
        times.append(time.process_time() - started)
    ours, theirs, possible = statistics.median(times[1:]), 0.0, None
    for order, found in result.fields.items():
        started = time.process_time()
        possible, seconds = baseline(order, LIMIT - theirs)
        theirs += min(seconds, time.process_time() - started)  # Too many clauses end it before the limit.
        if possible is None:
            break
        assert possible == (found.verdict == "possible"), (title, order)
    size, mark = len(goal.network.channels), f", stopped in GF({order})" * (possible is None)
    print(
        f"{title:36} {size:5} channels  GF({result.upper})  {ours:7.4f} s {theirs:8.4f} s{mark}", flush=True
    )
    return theirs / ours


def on_a_network(name, rate, beta):
    goal = Goal.of(name, rate, beta)
    return compare(f"{name} w={rate}", goal, lambda order, seconds: decide(goal, order, seconds))


def on_a_graph(title, graph):
    goal = Goal.of("colouring:" + ",".join(f"{a}-{b}" for a, b in graph.edges), 2)
    return compare(title, goal, lambda order, seconds: colourable(graph, order + 1, seconds))


if __name__ == "__main__":
    colourings = [on_a_graph(*case) for case in GRAPHS.items()]
    networks = [on_a_network(*case) for case in NETWORKS]
    for kind, ratios in (("networks", networks), ("colourings", colourings)):
        print(f"{kind}: {statistics.geometric_mean(ratios):.1f} times as fast")
    conclude(
        (
            "times as fast as CaDiCaL, geometric mean",
            statistics.geometric_mean(networks + colourings),
            ">=",
            300,
        ),
        ("times as fast as CaDiCaL, the least", min(networks + colourings), ">=", 0.5),
    )
