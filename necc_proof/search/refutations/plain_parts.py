"""The parts of a goal to which the paper's theorems apply.

Let all message symbols be zero but some. A sink that wants each of those and knows none must then recover
them, as if one source sent them. Its β counts on a cut whose channels can all fail, since an error on a unit
can be one on any single channel of it.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ...goals.goal import Goal
from ...network.flows import Flow
from ...network.graph import Network

__all__ = ["Cut", "Part", "plain_parts", "tight_cuts"]

_MOST_PARTS = 12
"""Each part costs a flow for every sink, and those that few sinks ask for seldom demand much."""


class Part(NamedTuple):
    """The `sinks` must recover the `symbols`, which count from 0, when all others are zero."""

    symbols: tuple[int, ...]
    sinks: tuple[str, ...]


class Cut(NamedTuple):
    """`channels` cut a sink off from some symbols, and any `beta` of them can fail."""

    channels: tuple[int, ...]
    beta: int


def plain_parts(goal: Goal) -> list[Part]:
    """Return the parts of two or more symbols that most sinks ask for.

    Tried are all that a sink wants singly, and what it wants of each message and from each set of holders.
    """
    network = goal.network
    if goal.plain:
        return [Part(tuple(range(goal.rate)), network.sinks)]
    askers: dict[object, list[str]] = {}
    for sink in network.sinks:
        askers.setdefault((goal.wants[sink], network.known_at(sink, goal.rate)), []).append(sink)
    tried = Counter[tuple[int, ...]]()
    for sinks in askers.values():
        wanted, known = goal.wants[sinks[0]], network.known_at(sinks[0], goal.rate)
        named = {name for combination in wanted for name, _ in combination}
        unknown = [m for m in network.messages if m.name in named and network.symbols[m.name][0] not in known]
        groups = [[m for m in unknown if any(len(c) == 1 and c[0][0] == m.name for c in wanted)]]
        groups += [[other for other in groups[0] if other.at == m.at] for m in groups[0]]
        groups += [[m] for m in unknown]
        for symbols in dict.fromkeys(
            tuple(d for m in group for d in network.symbols[m.name]) for group in groups
        ):
            tried[symbols] += len(sinks) * len(symbols) if len(symbols) > 1 else 0
    parts = []
    for symbols, _ in (+tried).most_common(_MOST_PARTS):
        served = {sink for sinks in askers.values() if _recovers(goal, sinks[0], symbols) for sink in sinks}
        parts.append(Part(symbols, tuple(sink for sink in network.sinks if sink in served)))
    return parts


def _recovers(goal: Goal, sink: str, symbols: tuple[int, ...]) -> bool:
    """A factor other than ±1 is zero in some field, so it does not count."""
    terms = ([(d, row[d]) for d in symbols if row[d]] for row in goal.wanted(sink))
    singly = {found[0][0] for found in terms if len(found) == 1 and abs(found[0][1]) == 1}
    return singly.issuperset(symbols) and singly.isdisjoint(goal.network.known_at(sink, goal.rate))


def tight_cuts(goal: Goal, symbols: Collection[int], sink: str) -> list[Cut]:
    """Return the minimum cuts nearest to the symbols and nearest to the sink, which recovers those symbols.

    If not all channels can fail, the minimum cuts among those that can come first.
    """
    network, beta = goal.network, goal.beta[sink]
    if goal.plain:
        flow = Flow(network, sink)
        flow.from_source()
        return [Cut(cut, beta) for cut in dict.fromkeys([flow.first_cut(), flow.nearest_cut()])]
    upstream = network.connective(sink)
    tails = {network.channels[e][0] for e in upstream}
    holders = {node for node in tails if not set(symbols).isdisjoint(network.known_at(node, goal.rate))}
    fallible = {e for unit in goal.units for e in unit}.intersection(upstream) if beta else set()
    cuts = _minimum_cuts(network, upstream, holders, sink, fallible) if fallible else []
    if len(fallible) < len(upstream):
        cuts += _minimum_cuts(network, upstream, holders, sink, set(upstream))
    return [Cut(cut, beta if fallible.issuperset(cut) else 0) for cut in dict.fromkeys(cuts)]


def _minimum_cuts(
    network: Network, upstream: tuple[int, ...], holders: set[str], sink: str, cuttable: set[int]
) -> list[tuple[int, ...]]:
    """Return the two extreme minimum cuts of `cuttable` channels, or none if they leave a path.

    `Flow` has one source and unit capacities. Here a channel that cannot be cut takes any number of paths.
    """
    load, ends = dict.fromkeys(upstream, 0), network.channels
    touching: dict[str, list[int]] = {sink: []}
    for e in upstream:
        for node in ends[e]:
            touching.setdefault(node, []).append(e)

    def reached(start: Iterable[str], forward: bool) -> dict[str, int]:
        """Return the nodes with a residual path from `start`, or to it, each with its last step."""
        step = dict.fromkeys(start, -1)
        queue = list(step)
        for node in queue:
            for e in touching[node]:
                along = (ends[e][0] == node) == forward
                other = ends[e][ends[e][0] == node]
                if other not in step and (e not in cuttable or not load[e] if along else load[e]):
                    step[other] = e
                    queue.append(other)
        return step

    for _ in range(len(cuttable) + 1):
        near = reached(sorted(holders), True)
        if (node := sink) not in near:
            far = reached([sink], False)
            first = tuple(e for e in upstream if ends[e][0] in near and ends[e][1] not in near)
            return [first, tuple(e for e in upstream if ends[e][0] not in far and ends[e][1] in far)]
        while (e := near[node]) >= 0:
            load[e] += 1 if ends[e][1] == node else -1
            node = ends[e][ends[e][0] == node]
    return []
