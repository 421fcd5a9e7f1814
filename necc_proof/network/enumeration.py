"""Every network up to a number of channels, once for each isomorphism class."""

import itertools
from collections.abc import Iterator
from typing import TypeAlias

from ..errors import TooLargeError, whole_number
from .graph import Network

__all__ = ["all_networks"]

MAX_CHANNELS = 9

Graph: TypeAlias = tuple[tuple[int, int], ...]
"""Channels between numbered nodes, of which 0 is the source."""
# Any number of rounds is right. More tell more nodes apart, which leaves fewer renumberings to try.
_COLOURING_ROUNDS = 3


def all_networks(channels: int, max_sinks: int | None = None) -> Iterator[Network]:
    """Yield the networks of at most `channels` channels, the smallest first.

    Any non-empty set of nodes besides the source may be the sinks, so dead ends and relaying sinks occur.

    >>> len(list(all_networks(2)))
    7
    """
    if whole_number(channels, "the number of channels", 1) > MAX_CHANNELS:
        raise TooLargeError(
            f"networks are listed up to {MAX_CHANNELS} channels; each further one gives ten times as many"
        )
    return _networks(channels, None if max_sinks is None else whole_number(max_sinks, "max_sinks"))


def _networks(channels: int, max_sinks: int | None) -> Iterator[Network]:
    graphs: set[Graph] = {()}
    for _ in range(channels):
        graphs = {_canonical(larger)[0] for graph in graphs for larger in _extensions(graph)}
        for graph in sorted(graphs, key=lambda graph: (_size(graph), graph)):
            names = ["s", *(f"v{node}" for node in range(1, _size(graph)))]
            pairs = [(names[tail], names[head]) for tail, head in graph]
            for sinks in _sink_sets(graph, max_sinks):
                yield Network(pairs, "s", [names[node] for node in sinks])


def _size(graph: Graph) -> int:
    return 1 + max((head for _, head in graph), default=0)


def _extensions(graph: Graph) -> Iterator[Graph]:
    """Add a channel into a node, old or new, that has none going out. Every network has such a channel."""
    size, tails = _size(graph), {tail for tail, _ in graph}
    for head in range(1, size + 1):
        if head not in tails:
            yield from ((*graph, (tail, head)) for tail in range(size) if tail != head)


def _canonical(graph: Graph) -> tuple[Graph, list[dict[int, int]]]:
    """Return the least renumbering of `graph`, and all the renumberings that give it.

    Only those that sort the nodes by an invariant colour need be tried. The source's colour comes first.
    """
    nodes = range(_size(graph))
    colour = [0] * len(nodes)
    for _ in range(_COLOURING_ROUNDS):
        seen = [
            (
                colour[v],
                sorted(colour[a] for a, b in graph if b == v),
                sorted(colour[b] for a, b in graph if a == v),
            )
            for v in nodes
        ]
        colour = [sorted(seen).index(view) for view in seen]
    classes = [[v for v in nodes if colour[v] == shade] for shade in sorted(set(colour))]
    images: dict[Graph, list[dict[int, int]]] = {}
    for orders in itertools.product(*map(itertools.permutations, classes)):
        place = {node: index for index, node in enumerate(itertools.chain(*orders))}
        images.setdefault(tuple(sorted((place[a], place[b]) for a, b in graph)), []).append(place)
    return min(images), images[min(images)]


def _sink_sets(graph: Graph, most: int | None) -> Iterator[tuple[int, ...]]:
    """Yield one set from each orbit. The renumberings that keep a canonical graph are its automorphisms."""
    automorphisms, seen = _canonical(graph)[1], set()
    for count in range(1, min(most or len(graph), _size(graph) - 1) + 1):
        for sinks in itertools.combinations(range(1, _size(graph)), count):
            if frozenset(sinks) not in seen:
                seen |= {frozenset(place[node] for node in sinks) for place in automorphisms}
                yield sinks
