"""Turning a rough list of channels into a network, and telling networks apart."""

import random
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

from ...network.flows import Flow
from ...network.graph import Network
from ..measuring.measures import FAST

__all__ = [
    "Pair",
    "beside",
    "fingerprint",
    "fitted",
    "new_nodes",
    "pruned",
    "shared",
    "size",
    "spread",
    "thinned",
    "tidy",
]

Pair: TypeAlias = tuple[Any, Any]

# The pairs of channels that `shared` tries. Each costs a cut for every sink.
_PAIRS = 8


def new_nodes(count: int) -> list[Hashable]:
    """Return nodes that no network has yet."""
    return [object() for _ in range(count)]


def spread(rng: random.Random, low: int, high: int) -> int:
    """Return a number from `low` to `high`, with each doubling about equally likely."""
    return max(low, min(high, low - 1 + int(max(1, high - low + 2) ** rng.random())))


def size(network: Network) -> tuple[int, int, int]:
    """Return the numbers of channels, nodes and sinks. Counterexamples are compared in this order."""
    return len(network.channels), len(network.nodes), len(network.sinks)


def tidy(channels: Iterable[Pair], source: Hashable, sinks: Iterable[Hashable]) -> Network | None:
    """Return the part that the source reaches, or None if it has a cycle or no sink.

    The nodes are called s, v1, v2, ... and t1, t2, ..., and the channels run from upstream to downstream.
    """
    heads: dict[Any, list[Any]] = {}
    for tail, head in channels:
        if tail != head:
            heads.setdefault(tail, []).append(head)
    reached, waiting = [source], {source: 0}
    for node in reached:
        for head in heads.get(node, ()):
            if head not in waiting:
                reached.append(head)
            waiting[head] = waiting.get(head, 0) + 1
    order = [] if waiting[source] else [source]
    for node in order:
        for head in heads.get(node, ()):
            waiting[head] -= 1
            if not waiting[head]:
                order.append(head)
    wanted = set(sinks)
    ends = [node for node in order[1:] if node in wanted]
    inner = [node for node in order[1:] if node not in wanted]
    if len(order) < len(reached) or not ends:
        return None
    names = {source: "s"} | {node: f"v{number}" for number, node in enumerate(inner, 1)}
    names |= {node: f"t{number}" if len(ends) > 1 else "t" for number, node in enumerate(ends, 1)}
    place = {node: number for number, node in enumerate(order)}
    pairs = ((tail, head) for tail in order for head in sorted(heads.get(tail, ()), key=place.__getitem__))
    return Network(((names[tail], names[head]) for tail, head in pairs), "s", [names[node] for node in ends])


def pruned(network: Network, sinks: Sequence[str]) -> Network | None:
    """Return the network of these sinks, without the channels that lead to none of them."""
    return tidy((network.channels[e] for e in network.connective(*sinks)), network.source, sinks)


def beside(first: Network, second: Network) -> Network | None:
    """Return both networks with one source. They share sinks in order, so at those the cuts add up."""
    names = dict(zip(second.nodes, new_nodes(len(second.nodes)), strict=True))
    names |= zip((second.source, *second.sinks), (first.source, *first.sinks), strict=False)
    channels = [*first.channels, *((names[tail], names[head]) for tail, head in second.channels)]
    return tidy(channels, first.source, [*first.sinks, *map(names.__getitem__, second.sinks)])


def thinned(network: Network, rng: random.Random) -> Network | None:
    """Keep only the channels of one random maximum flow to each sink. The cuts stay as they are."""
    shuffled = Network(rng.sample(network.channels, len(network.channels)), network.source, network.sinks)
    used: set[int] = set()
    for sink in network.sinks:
        flow = Flow(shuffled, sink)
        flow.from_source()
        used |= flow.used
    return tidy((shuffled.channels[e] for e in sorted(used)), network.source, network.sinks)


def shared(network: Network, rng: random.Random) -> Network | None:
    """Make two channels share one, as in the butterfly, if some pair can without lowering a cut."""
    for _ in range(_PAIRS if len(network.sinks) > 1 else 0):
        places = rng.sample(range(len(network.channels)), 2)
        (a, x), (b, y) = (network.channels[place] for place in places)
        mixer, fork = new_nodes(2)
        if a != b and x != y:
            kept = [pair for place, pair in enumerate(network.channels) if place not in places]
            crossing = [(a, mixer), (b, mixer), (mixer, fork), (fork, x), (fork, y)]
            changed = tidy(kept + crossing, network.source, network.sinks)
            if changed and _total_cut(changed) == _total_cut(network):
                return changed
    return None


def _total_cut(network: Network) -> int:
    return sum(FAST.min_cut(network, sink) for sink in network.sinks)


def fitted(
    network: Network | None, rng: random.Random, channels: int, cut: int, sinks: int = 0
) -> Network | None:
    """Drop sinks until each has the `cut`, and at most these `channels` and `sinks` (0 for any) remain."""
    if network is None:
        return None
    kept = [sink for sink in network.sinks if cut == 1 or FAST.min_cut(network, sink) >= cut]
    if 0 < sinks < len(kept):
        kept = rng.sample(kept, sinks)
    if len(network.channels) <= channels:
        return network if len(kept) == len(network.sinks) else tidy(network.channels, network.source, kept)
    rng.shuffle(kept)
    used: set[int] = set()
    fitting = []
    for sink in kept:
        used.update(network.connective(sink))
        if len(used) > channels:
            break
        fitting.append(sink)
    return pruned(network, fitting)


def fingerprint(network: Network) -> int:
    """Return a number that isomorphic networks share, and that others seldom do.

    Each node's colour takes in those of its neighbours, in sweeps down and up the network.
    """
    channels, colour = network.channels, dict.fromkeys(network.nodes, 0) | dict.fromkeys(network.sinks, 1)
    for _ in range(2):
        for node in network.nodes:
            colour[node] = hash(
                (colour[node], *sorted(colour[channels[e][0]] for e in network.incoming[node]))
            )
        for node in reversed(network.nodes):
            colour[node] = hash(
                (colour[node], *sorted(colour[channels[e][1]] for e in network.outgoing[node]))
            )
    return hash(tuple(sorted(colour.values())))
