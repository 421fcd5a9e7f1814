"""Small random changes to a network. Each returns None if it does not apply, or would close a cycle."""

import itertools
import random
from collections.abc import Callable, Hashable, Iterable

from ...network.flows import Flow
from ...network.graph import Network
from ..measuring.measures import FAST
from .graphs import Pair, beside, new_nodes, pruned, shared, thinned, tidy
from .shapes import block

__all__ = ["CHANGES", "merged", "without"]


def _plus(network: Network, channels: Iterable[Pair], sinks: Iterable[Hashable] = ()) -> Network | None:
    return tidy([*network.channels, *channels], network.source, [*network.sinks, *sinks])


def without(network: Network, places: Iterable[int], added: Iterable[Pair] = ()) -> Network | None:
    """Return the network without the channels at these indices, and with those `added`."""
    gone = set(places)
    kept = [pair for place, pair in enumerate(network.channels) if place not in gone]
    return tidy([*kept, *added], network.source, network.sinks)


def merged(network: Network, kept: str, lost: str) -> Network | None:
    """Return the network in which one node has taken over the channels and the role of another."""

    def name(node: str) -> str:
        return kept if node == lost else node

    channels = ((name(tail), name(head)) for tail, head in network.channels)
    return tidy(channels, name(network.source), map(name, network.sinks))


def _add(network: Network, rng: random.Random) -> Network | None:
    tail, head = sorted(rng.sample(range(len(network.nodes)), 2))
    return _plus(network, [(network.nodes[tail], network.nodes[head])])


def _double(network: Network, rng: random.Random) -> Network | None:
    return _plus(network, [rng.choice(network.channels)])


def _delete(network: Network, rng: random.Random) -> Network | None:
    return without(network, [rng.randrange(len(network.channels))])


def _rewire(network: Network, rng: random.Random) -> Network | None:
    place, node = rng.randrange(len(network.channels)), rng.choice(network.nodes)
    tail, head = network.channels[place]
    return without(network, [place], [rng.choice([(node, head), (tail, node)])])


def _subdivide(network: Network, rng: random.Random) -> Network | None:
    place, (middle,) = rng.randrange(len(network.channels)), new_nodes(1)
    tail, head = network.channels[place]
    return without(network, [place], [(tail, middle), (middle, head)])


def _merge(network: Network, rng: random.Random) -> Network | None:
    return merged(network, *rng.choice([rng.choice(network.channels), rng.sample(network.nodes, 2)]))


def _bottleneck(network: Network, rng: random.Random) -> Network | None:
    """Put the network, or what follows one node, behind a bundle about as wide as a sink's cut."""
    node = rng.choice([network.source, rng.choice(network.nodes)])
    width = max(1, FAST.min_cut(network, rng.choice(network.sinks)) + rng.choice([-1, 0, 0, 1]))
    (front,) = new_nodes(1)
    channels = [(tail, front if head == node else head) for tail, head in network.channels]
    source = front if node == network.source else network.source
    return tidy([*channels, *[(front, node)] * width], source, network.sinks)


def _route(network: Network, rng: random.Random, sink: str) -> list[Pair]:
    node, route = sink, []
    while node != network.source:
        route.append(network.channels[rng.choice(network.incoming[node])])
        node = route[-1][0]
    return route


def _widen(network: Network, rng: random.Random) -> Network | None:
    """Raise the cut of one sink, or of all: double a path to it, or lay a new one."""
    sinks = rng.choice([network.sinks, [rng.choice(network.sinks)]])
    if rng.random() < 0.5:
        return _plus(network, dict.fromkeys(pair for sink in sinks for pair in _route(network, rng, sink)))
    stem = [rng.choice([network.source, rng.choice(network.nodes)]), *new_nodes(rng.randint(0, 2))]
    return _plus(network, [*itertools.pairwise(stem), *((stem[-1], sink) for sink in sinks)])


def _narrow(network: Network, rng: random.Random) -> Network | None:
    flow = Flow(network, rng.choice(network.sinks))
    flow.from_source()
    return without(network, rng.choice(flow.paths()[0]))


def _copy(network: Network, rng: random.Random) -> Network | None:
    """Add a node that reads what another does, but perhaps for one input. It takes some of its readers."""
    node, (twin,) = rng.choice(rng.choice([network.sinks, network.nodes[1:]])), new_nodes(1)
    tails = [network.channels[e][0] for e in network.incoming[node]]
    if rng.random() < 0.7:
        tails[rng.randrange(len(tails))] = rng.choice(network.channels)[0]
    heads = [network.channels[e][1] for e in network.outgoing[node] if rng.random() < 0.5]
    channels = [*((tail, twin) for tail in tails), *((twin, head) for head in heads)]
    return _plus(network, channels, [twin] if node in network.sinks else [])


def _branch(network: Network, rng: random.Random) -> Network | None:
    """Add a node that reads a few others: a sink, or a dead end."""
    (leaf,) = new_nodes(1)
    reads = rng.choice([1, len(network.incoming[rng.choice(network.sinks)])])
    tails = rng.choices(network.nodes, k=rng.choice([1, reads])) * reads
    return _plus(network, [(tail, leaf) for tail in tails[:reads]], [leaf] if rng.random() < 0.7 else [])


def _fork(network: Network, rng: random.Random) -> Network | None:
    """Put a new node behind each of the nodes with most outputs, to take over some of them."""
    channels, most = list[Pair](network.channels), max(map(len, network.outgoing.values()))
    cut = max(FAST.cuts(network).values())
    for node in (node for node, out in network.outgoing.items() if len(out) == most > 2):
        width = min(cut, len(network.incoming[node]) or cut, most - 2)
        (behind,) = new_nodes(1)
        for e in rng.sample(network.outgoing[node], max(width + 1, (most + width) // 2)):
            channels[e] = behind, channels[e][1]
        channels += [(node, behind)] * width
    return tidy(channels, network.source, network.sinks)


def _funnel(network: Network, rng: random.Random) -> Network | None:
    """Make two inputs of each of the nodes with most inputs share one channel."""
    channels, most = list[Pair](network.channels), max(map(len, network.incoming.values()))
    for node in (node for node, into in network.incoming.items() if len(into) == most > 2):
        (mixer,) = new_nodes(1)
        for e in rng.sample(network.incoming[node], 2):
            channels[e] = channels[e][0], mixer
        channels.append((mixer, node))
    return tidy(channels, network.source, network.sinks)


def _toggle(network: Network, rng: random.Random) -> Network | None:
    """Make a node a sink, or a sink an ordinary node."""
    return tidy(network.channels, network.source, set(network.sinks) ^ {rng.choice(network.nodes[1:])})


def _prune(network: Network, rng: random.Random) -> Network | None:
    lost = rng.choice([None, rng.choice(network.sinks)])
    return pruned(network, [sink for sink in network.sinks if sink != lost])


def _stack(network: Network, rng: random.Random) -> Network | None:
    """Serve the same sinks by a second network: a copy of this one, or a small new one."""
    other = network if rng.random() < 0.3 else block(rng, len(network.sinks))
    return other and beside(network, other)


CHANGES: dict[str, Callable[[Network, random.Random], Network | None]] = {
    "add": _add,
    "double": _double,
    "delete": _delete,
    "rewire": _rewire,
    "subdivide": _subdivide,
    "merge": _merge,
    "bottleneck": _bottleneck,
    "widen": _widen,
    "narrow": _narrow,
    "copy": _copy,
    "branch": _branch,
    "fork": _fork,
    "funnel": _funnel,
    "toggle": _toggle,
    "prune": _prune,
    "share": shared,
    "thin": thinned,
    "stack": _stack,
}
