"""Cuts and channel-disjoint paths, by blocking flows on unit capacities (Dinic's algorithm).

The functions take and return channel names. `Flow` is the engine under them, and works on indices.
"""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

from ..errors import InputError, whole_number
from .graph import Network, NetworkLike, as_network, channel_name

__all__ = [
    "Flow",
    "Paths",
    "disjoint_paths",
    "forced_paths",
    "min_cut",
    "min_cut_channels",
    "pattern_rank",
    "sink_cuts",
]


class Flow:
    """Channel-disjoint paths to `sink`, each from the source or from a channel in error.

    An error channel is cut off from its tail, as in Proposition 1: a path may start with it, and
    none may run through it.
    """

    def __init__(self, network: Network, sink: str, errors: Iterable[int] = ()) -> None:
        """Start with as many paths from the channels `errors` as there can be."""
        self.network, self.sink = network, sink
        self.errors = dict.fromkeys(errors)
        self.used: set[int] = set()
        self.error_starts: list[int] = []
        for head, bundle in itertools.groupby(self.errors, lambda e: network.channels[e][1]):
            channels = list(bundle)
            self.error_starts += channels[: self._push(head, len(channels))]
        self.source_paths = 0

    def from_source(self, most: int | None = None) -> int:
        """Add paths from the source, up to `most` in all, and return how many there are."""
        room = len(self.network.incoming[self.sink]) - len(self.error_starts)
        wanted = (room if most is None else min(most, room)) - self.source_paths
        self.source_paths += self._push(self.network.source, wanted)
        return self.source_paths

    def _leaving(self) -> dict[str, list[int]]:
        """Return the channels in use by their tails, the last first."""
        leaving: dict[str, list[int]] = {}
        for channel in sorted(self.used, reverse=True):
            leaving.setdefault(self.network.channels[channel][0], []).append(channel)
        return leaving

    def _toward_sink(self, wanted: str | None = None) -> dict[str, list[tuple[int, str]]]:
        """Return the nodes with a residual path to the sink, as far out as `wanted`.

        Each has the steps that lead one further out: a channel and its other end, the last first.
        """
        channels, incoming = self.network.channels, self.network.incoming
        used, errors = self.used, self.errors
        distance, queue, leaving = {self.sink: 0}, [self.sink], self._leaving()
        steps: dict[str, list[tuple[int, str]]] = {self.sink: []}
        for node in queue:
            further = distance[node] + 1
            if wanted in distance and further > distance[wanted]:
                break
            moves = [(e, channels[e][0]) for e in incoming[node] if e not in used and e not in errors]
            moves += [(e, channels[e][1]) for e in reversed(leaving.get(node, ()))]
            for _, other in moves:
                if other not in distance:
                    distance[other], steps[other] = further, []
                    queue.append(other)
            steps[node] = [move for move in reversed(moves) if distance[move[1]] == further]
        return steps

    def _push(self, start: str, most: int) -> int:
        """Add up to `most` paths from `start`, and return how many.

        One search serves all the shortest paths. A step is tried once: it ends up on a path or in a dead end.
        """
        if start == self.sink:
            return most
        found = 0
        while found < most and start in (steps := self._toward_sink(start)):
            trail = [(-1, self.sink)]
            while trail and found < most:
                node = trail[-1][1]
                if node == start:
                    self.used.symmetric_difference_update([channel for channel, _ in trail[1:]])
                    found += 1
                    del trail[1:]
                elif steps[node]:
                    trail.append(steps[node].pop())
                else:
                    trail.pop()
        return found

    def nearest_cut(self) -> tuple[int, ...]:
        """Return the minimum cut nearest to the sink, upstream first. The flow must be maximal."""
        near = self._toward_sink()
        channels = self.network.channels
        return tuple(
            e
            for e in self.network.connective(self.sink)
            if channels[e][1] in near and (e in self.errors or channels[e][0] not in near)
        )

    def first_cut(self) -> tuple[int, ...]:
        """Return the minimum cut nearest to the source, for a maximal flow without errors."""
        network, upstream = self.network, self.network.connective(self.sink)
        ahead: dict[str, list[str]] = {}
        for channel in upstream:
            tail, head = network.channels[channel]
            # A residual path runs backwards through a channel in use.
            start, end = (head, tail) if channel in self.used else (tail, head)
            ahead.setdefault(start, []).append(end)
        near, queue = {network.source}, [network.source]
        for node in queue:
            queue += [end for end in dict.fromkeys(ahead.get(node, ())) if end not in near]
            near.update(ahead.get(node, ()))
        return tuple(
            e for e in upstream if network.channels[e][0] in near and network.channels[e][1] not in near
        )

    def paths(self) -> tuple[list[tuple[int, ...]], list[tuple[int, ...]]]:
        """Return the paths from the source, and those that start with an error channel."""
        network, leaving = self.network, self._leaving()

        def walk(first: int) -> tuple[int, ...]:
            path = [first]
            while (node := network.channels[path[-1]][1]) != self.sink:
                path.append(leaving[node].pop())
            return tuple(path)

        message_paths = [walk(leaving[network.source].pop()) for _ in range(self.source_paths)]
        return message_paths, [walk(channel) for channel in self.error_starts]


def forced_paths(network: Network, sink: str) -> list[list[int]] | None:
    """Return a most numerous set of disjoint paths to the sink, if every node above it has just one input.

    Each source channel then feeds a tree of its own, so it starts one path, and these channels are a cut.

    >>> forced_paths(as_network("combination:3,2"), "t1"), forced_paths(as_network("butterfly"), "t1")
    ([[0, 3], [1, 4]], None)
    """
    paths: dict[int, list[int]] = {}
    for channel in network.incoming[sink]:
        path = [channel]
        while entering := network.incoming[network.channels[path[-1]][0]]:
            if len(entering) > 1:
                return None
            path.append(entering[0])
        paths.setdefault(path[-1], path[::-1])
    return list(paths.values())


def _maximum_flow(network: NetworkLike, sink: Hashable) -> Flow:
    network = as_network(network)
    if network.node(sink) == network.source:
        raise InputError(f"there is no cut between the source {network.source!r} and itself")
    flow = Flow(network, str(sink))
    flow.from_source()
    return flow


def min_cut(network: NetworkLike, sink: Hashable) -> int:
    """Return C_t, the minimum cut capacity between the source and `sink`, which may be any other node.

    >>> min_cut("butterfly", "t1")
    2
    """
    return _maximum_flow(network, sink).source_paths


def sink_cuts(network: Network) -> Iterator[tuple[str, int]]:
    """Yield each sink with its C_t, using no flow where the cut follows from another.

    A cut depends only on the tails of a node's incoming channels, so nodes with the same tails share it.
    If all k of them leave one node, it is the smaller of k and that node's cut.

    >>> dict(sink_cuts(as_network("butterfly")))
    {'t1': 2, 't2': 2}
    """
    cuts = {network.source: len(network.channels)}
    by_tails: dict[frozenset[tuple[str, int]], int] = {}
    for sink in network.sinks:
        node, fed = sink, []
        while node not in cuts:
            tails = Counter(network.channels[e][0] for e in network.incoming[node])
            if len(tails) == 1:
                fed.append(node)
                (node,) = tails
                continue
            if (key := frozenset(tails.items())) not in by_tails:
                by_tails[key] = Flow(network, node).from_source()
            cuts[node] = by_tails[key]
        for tail, head in itertools.pairwise([node, *reversed(fed)]):
            cuts[head] = min(cuts[tail], len(network.incoming[head]))
        yield sink, cuts[sink]


def min_cut_channels(network: NetworkLike, sink: Hashable) -> tuple[str, ...]:
    """Return the minimum cut nearest to `sink`, from upstream to downstream.

    >>> min_cut_channels("chain:3,2,3", "t")
    ('e4', 'e5')
    """
    return tuple(map(channel_name, _maximum_flow(network, sink).nearest_cut()))


def pattern_rank(network: NetworkLike, sink: Hashable, pattern: Iterable[str]) -> int:
    """Return rank_t(ρ), as the minimum cut of Proposition 1.

    >>> pattern_rank("g1", "t", ["e1", "e3"]), pattern_rank("g1", "t", ["e1", "e2"])
    (1, 2)
    """
    network = as_network(network)
    return len(Flow(network, network.sink(sink), network.channel_indices(pattern)).error_starts)


@dataclass(frozen=True)
class Paths:
    """Channel-disjoint paths to one sink: one for each message input, one from each error channel."""

    message: tuple[tuple[str, ...], ...]
    error: tuple[tuple[str, ...], ...]


def disjoint_paths(network: NetworkLike, sink: Hashable, rate: int, pattern: Iterable[str] = ()) -> Paths:
    """Return the w + |ρ| paths of Corollary 4, for a pattern ρ of R_t(β) with β ≤ δ_t.

    >>> disjoint_paths("g1", "t", 1, ["e1"])
    Paths(message=(('e2',),), error=(('e1', 'e3'),))
    """
    network = as_network(network)
    flow = Flow(network, network.sink(sink), network.channel_indices(pattern))
    size = len(flow.errors)
    if len(flow.error_starts) < size:
        raise InputError(f"the pattern has {size} channels but rank {len(flow.error_starts)}")
    if flow.from_source(whole_number(rate, "the rate", 1)) < rate:
        raise InputError(f"rate {rate} and {size} errors exceed the minimum cut of sink {flow.sink!r}")
    message, error = (tuple(tuple(map(channel_name, path)) for path in paths) for paths in flow.paths())
    return Paths(message, error)
