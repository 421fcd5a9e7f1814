"""Classical codes that every code for a goal must contain.

Split each path to a sink at its first channel in a minimum cut. Then Φ = Y·G, where G holds the cut's
error rows, so a message x looks like the errors x·Y on the cut. Hence Y generates a classical
[C_t, w, ≥ β_t + 1] code, and any C_t − β_t of its columns have rank w.

Where no other channel of the cut lies upstream, the column of Y is the channel's own global kernel,
whichever sink is asking. So the demands of many sinks can add up to a longer classical code.

In a wider goal, all this holds of each of its plain parts.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ...goals.goal import Goal
from ...network.flows import forced_paths
from ...network.graph import Network
from ...runtime.clock import Deadline
from .plain_parts import Part, plain_parts, tight_cuts

__all__ = ["Demand", "cut_demand", "find_demands", "free_channels", "large_clique", "spread_demand"]

_MAX_SUBSETS = 500_000
"""The spanning sets are all kept in memory."""
_SEARCH_STEPS = 100_000
"""The search for a large clique may stop early, since any clique gives a true demand."""


@dataclass(frozen=True)
class Demand:
    """`channels` carry a classical code of this dimension and at least this distance.

    They are a minimum cut of `sink`, or, without one, a set whose parts different sinks rely on.
    In a wider goal, the code is what they carry of the `symbols`.
    """

    channels: tuple[int, ...]
    dimension: int
    distance: int
    sink: str | None = None
    symbols: tuple[int, ...] | None = None

    @property
    def parameters(self) -> tuple[int, int, int]:
        """[n, k, d]."""
        return len(self.channels), self.dimension, self.distance

    def as_goal(self) -> Goal:
        """Return the classical code as a goal of its own, on parallel channels."""
        return Goal.of(Network([("s", "t")] * len(self.channels)), self.dimension, self.distance - 1)


def cut_demand(goal: Goal, sink: str) -> Demand:
    """Return what the minimum cut of `sink` must carry, in a plain goal."""
    nearest = tight_cuts(goal, range(goal.rate), sink)[-1]
    return Demand(nearest.channels, goal.rate, nearest.beta + 1, sink)


def free_channels(
    goal: Goal, deadline: Deadline, part: Part | None = None
) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Yield (k, channels) such that any k of them determine the part's symbols, or else the message."""
    network, (symbols, sinks) = goal.network, part or plain_parts(goal)[0]
    holders = {node for node in network.sources if set(symbols) & set(network.known_at(node, goal.rate))}
    for sink in sinks:
        deadline.checkpoint()
        if goal.plain and (paths := forced_paths(network, sink)):
            yield len(paths) - goal.beta[sink], tuple(sorted(path[0] for path in paths))
            continue
        for cut, beta in tight_cuts(goal, symbols, sink):
            members, below = set(cut), set()
            for channel in network.connective(sink):
                if channel in members or network.channels[channel][0] in below:
                    below.add(network.channels[channel][1])
            origins = {_origin(network, e, holders) for e in cut if network.channels[e][0] not in below}
            if len(origins) >= len(cut) - beta >= len(symbols):
                yield len(cut) - beta, tuple(sorted(origins))


def _origin(network: Network, channel: int, holders: set[str]) -> int:
    """Follow nodes with one input upstream. They only scale, so a rank can only be higher there."""
    while (tail := network.channels[channel][0]) not in holders and len(network.incoming[tail]) == 1:
        (channel,) = network.incoming[tail]
    return channel


def _spanning_subsets(families: set[tuple[int, tuple[int, ...]]], size: int) -> set[tuple[int, ...]]:
    usable = [channels for spanning, channels in families if spanning <= size]
    if sum(math.comb(len(channels), size) for channels in usable) > _MAX_SUBSETS:
        return set()
    return {subset for channels in usable for subset in itertools.combinations(channels, size)}


def spread_demand(goal: Goal, channels: tuple[int, ...], size: int, deadline: Deadline) -> Demand | None:
    """Return the demand on `channels` if some sink needs each `size` of them to have rank w."""
    ordered = sorted(set(channels))
    if not goal.rate <= size <= len(ordered):
        return None
    spanning = _spanning_subsets(set(free_channels(goal, deadline)), size)
    if not all(subset in spanning for subset in itertools.combinations(ordered, size)):
        return None
    return Demand(tuple(ordered), goal.rate, len(ordered) - size + 1)


def large_clique(subsets: set[tuple[int, ...]], size: int, deadline: Deadline) -> tuple[int, ...]:
    """Return a large set, not always a largest, all of whose `size`-subsets are in `subsets`."""
    degree = Counter(channel for subset in subsets for channel in subset)
    best: tuple[int, ...] = ()
    todo = [(best, sorted(degree, key=lambda channel: (-degree[channel], channel)))]
    steps = _SEARCH_STEPS + 2 * len(subsets)
    while todo and steps > 0:
        deadline.checkpoint()
        chosen, candidates = todo.pop()
        best = max(best, chosen, key=len)
        if len(chosen) + len(candidates) <= len(best):
            continue
        new, *rest = candidates
        bases = [(*base, new) for base in itertools.combinations(chosen, size - 2)]
        fitting = rest
        for base in bases:
            fitting = [e for e in fitting if tuple(sorted((*base, e))) in subsets]
        todo += [(chosen, rest), ((*chosen, new), fitting)]
        steps -= 1 + len(rest) + len(fitting) * len(bases)
    return tuple(sorted(best))


def _cut_demands(goal: Goal, part: Part, deadline: Deadline) -> list[Demand]:
    """A wider goal's cut may even be too small for the Singleton bound. Without errors it says no more."""
    if goal.plain:
        examples = {(goal.min_cut(sink), beta): sink for sink, beta in reversed(list(goal.beta.items()))}
        return [cut_demand(goal, examples[key]) for key in sorted(examples, reverse=True)]
    demands = []
    for sink in filter(goal.beta.__getitem__, part.sinks):
        deadline.checkpoint()
        for cut, beta in tight_cuts(goal, part.symbols, sink):
            if beta and cut:
                demands.append(Demand(cut, len(part.symbols), min(beta, len(cut)) + 1, sink, part.symbols))
    return demands


def _spread_demands(goal: Goal, part: Part, deadline: Deadline) -> Iterator[Demand]:
    families = set(free_channels(goal, deadline, part)) if len(part.sinks) > 1 else set()
    for size in sorted({spanning for spanning, _ in families}):
        clique = large_clique(_spanning_subsets(families, size), size, deadline)
        if len(clique) > size:
            symbols = None if goal.plain else part.symbols
            yield Demand(clique, len(part.symbols), len(clique) - size + 1, None, symbols)


def find_demands(goal: Goal, deadline: Deadline) -> list[Demand]:
    """Return one demand for each set of parameters found in a scalar goal, cuts first."""
    if goal.rate == 1:
        return []  # The repetition code meets any demand.
    parts, demands = plain_parts(goal), dict[tuple[int, int, int], Demand]()
    for finder in (_cut_demands, _spread_demands):
        for part in parts:
            for demand in finder(goal, part, deadline):
                demands.setdefault(demand.parameters, demand)
    return list(demands.values())
