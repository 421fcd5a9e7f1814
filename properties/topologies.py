"""Small goals in which the network's shape, and not a classical code, decides whether a field will do."""

import itertools

from necc_proof import Network, min_cut
from necc_proof.goals.goal import Goal


def _some(rng, items, least=0.5):
    """All of them half of the time, which leaves much symmetry; otherwise most."""
    items = list(items)
    keep = 1 if rng.random() < 0.5 else rng.uniform(least, 1)
    return [item for item in items if rng.random() <= keep] or items[:1]


def _colouring(rng):
    vertices = range(rng.randint(6, 8))
    edges = [pair for pair in itertools.combinations(vertices, 2) if rng.random() < 0.6]
    return [("s", f"r{v}") for v in vertices], [[f"r{a}", f"r{b}"] for a, b in edges or [(0, 1)]], 2, None


def _triples(rng):
    relays = [f"r{k}" for k in range(rng.randint(5, 7))]
    triples = list(itertools.combinations(relays, 3))
    return (
        [("s", relay) for relay in relays],
        rng.sample(triples, rng.randint(6, 10)),
        rng.choice([2, 3, 3]),
        None,
    )


def _hubs(rng):
    """One or two mixing nodes behind feeders or parallel channels. Some relays bypass them."""
    width = rng.choice([2, 3, 3, 3])
    feeders = [f"f{k}" for k in range(width + rng.randint(0, 1))]
    hubs = ["a", "b"][: rng.choice([1, 1, 2])]
    stem = [("s", feeder) for feeder in feeders] + [
        (f, hub) for hub in hubs for f in rng.sample(feeders, width)
    ]
    if rng.random() < 0.4:
        feeders, hubs, stem = [], ["a"], [("s", "a")] * width
    relays = [f"r{k}" for k in range(rng.randint(3, 5))]
    stem += [(rng.choice(hubs * 5 + feeders[:2]), relay) for relay in relays]
    return stem, _some(rng, itertools.combinations(relays, rng.choice([width, 3]))), 2, None


def _bundles(rng):
    """Relays that get two channels each, relays that get one, and sinks that may also hear the source."""
    wide, narrow = ["a", "b"][: rng.randint(1, 2)], [f"p{k}" for k in range(rng.randint(1, 4))]
    offers = [[relay] * rng.randint(1, 2) for relay in wide] + [[relay] for relay in narrow] + [["s"]]
    groups = [[*itertools.chain(*rng.sample(offers, rng.randint(2, 3)))] for _ in range(rng.randint(2, 5))]
    return (
        [("s", node) for node in wide * 2 + narrow],
        groups,
        rng.choice([2, 3, 3]),
        rng.choice([0, 0, None]),
    )


def _ring(rng):
    """Mixers that each read two neighbours in a ring, as in the swirl networks."""
    stem = [("s", f"u{i}") for i in range(3)] + [
        (f"u{(i + k) % 3}", f"v{i}") for i in range(3) for k in (0, 1)
    ]
    relays = [(f"v{i}", f"r{i}{k}") for i in range(3) for k in range(rng.randint(1, 2))]
    return stem + relays, _some(rng, itertools.combinations([head for _, head in relays], 3), 0.8), 3, None


def _side_feed(rng):
    """A channel runs back across the minimum cut, so one of the cut's channels is upstream of another."""
    stem = [("s", "a"), ("s", "b"), ("s", "b"), ("a", "b"), ("b", "c"), ("s", "d"), ("s", "e")]
    return (
        stem,
        _some(rng, [["a", "a", "c", "d"], ["a", "a", "c", "e"], ["c", "d", "e"], ["a", "d", "e"]]),
        2,
        None,
    )


def random_goal(rng):
    """Sinks may relay, have their own β, and come in any order, as may the channels."""
    while True:
        stem, groups, rate, beta = rng.choice(
            [_colouring, _triples, _hubs, _hubs, _bundles, _ring, _side_feed]
        )(rng)
        channels = stem + [(tail, f"t{k}") for k, group in enumerate(groups) for tail in group]
        sinks = [f"t{k}" for k in range(len(groups))] + rng.sample(
            [head for _, head in stem], rng.random() < 0.2
        )
        rng.shuffle(channels)
        network = Network(channels, "s", sinks)
        if sinks := [sink for sink in network.sinks if min_cut(network, sink) >= rate]:
            goal = Goal.of(Network(channels, "s", sinks), rate, beta)
            eased = rng.sample(sinks, rng.random() < 0.3)
            return Goal.of(goal.network, rate, dict(goal.beta) | dict.fromkeys(eased, 0))


def layered_goal(rng, errors=True):
    """Up to three layers of coding nodes, each with one to three relays. Some nodes read an earlier layer."""
    while True:
        rate, layer = rng.choice([2, 2, 2, 3]) if errors else 2, ["s"] * 4
        if rng.random() < 0.7:
            layer = [f"a{k}" for k in range(rng.randint(rate + errors, 5))]
        channels, offers = [("s", node) for node in layer if node != "s"], layer
        for depth in range(rng.randint(1, 3)):
            earlier, layer = layer + rng.sample(offers, 1), []
            for number in range(rng.choice([1, 2, 2, 3, 4])):
                mixer = f"m{depth}{number}"
                channels += [
                    (tail, mixer) for tail in rng.sample(earlier, min(len(earlier), rng.randint(2, 4)))
                ]
                layer += [f"r{depth}{number}{k}" for k in range(rng.randint(1, 4 if not number else 2))]
                channels += [(mixer, relay) for relay in layer if relay.startswith(f"r{depth}{number}")]
        layer += rng.sample(offers, rng.random() < 0.3)
        groups = _some(rng, itertools.combinations(layer, rate + errors * rng.choice([1, 1, 2, 3])))[:20]
        channels += [(tail, f"t{k}") for k, group in enumerate(groups) for tail in group]
        sinks = [f"t{k}" for k in range(len(groups))] + ["m00"] * (rng.random() < 0.2)
        rng.shuffle(channels)
        network = Network(channels, "s", sinks) if groups and len(layer) <= 7 else None
        if network and (sinks := [sink for sink in sinks if min_cut(network, sink) >= rate + errors]):
            goal = Goal.of(Network(channels, "s", sinks), rate, None if errors else 0)
            eased = {sink: max(0, goal.beta[sink] - 1) for sink in rng.sample(sinks, rng.random() < 0.3)}
            return Goal.of(goal.network, rate, dict(goal.beta) | eased)


def wide_goal(rng):
    """Mixers of five inputs before sinks of five, which must correct three errors at rate 2."""
    feeders, relays = [f"f{k}" for k in range(rng.randint(5, 6))], [f"r{k}" for k in range(rng.randint(5, 6))]
    channels = [("s", feeder) for feeder in feeders]
    channels += [(feeder, mixer) for mixer in "ab" for feeder in rng.sample(feeders, 5)]
    channels += [(rng.choice("aaab"), relay) for relay in relays]
    groups = _some(rng, itertools.combinations(relays, 5))
    channels += [(tail, f"t{k}") for k, group in enumerate(groups) for tail in group]
    return Goal.of(Network(channels, "s", [f"t{k}" for k in range(len(groups))]), 2)
