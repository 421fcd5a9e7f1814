"""R_t(β), the error patterns with |ρ| = rank_t(ρ) = β, and the primary patterns among them.

A pattern is primary when it is itself the minimum cut between it and the sink that lies nearest to
the sink (Guang and Yeung, arXiv:2103.08081). Every pattern is dominated by a primary one.
Both families are closed under subsets, so one depth-first walk grows either, a channel at a time.
"""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from ..errors import TooLargeError, whole_number
from ..runtime.compiled import FUEL, Ints, Ints2, compiled, compiled_subroutine, interruptibly, ints, spend
from .flows import Flow
from .graph import Network, NetworkLike, as_network, channel_name

__all__ = [
    "count_patterns",
    "count_within",
    "counting_work",
    "error_patterns",
    "list_primary",
    "primary_cover",
]

MAX_WORK = 20_000_000_000
"""A count is refused before it starts if `counting_work` is above this."""

# The state of a channel in the compiled walk: on no path, on a path to the sink, or in the pattern.
_FREE = 0
_USED = 1
_ERROR = 2


def primary_cover(network: Network, sink: str, pattern: tuple[int, ...]) -> tuple[int, ...]:
    """Return the primary pattern that dominates `pattern`, both as channel indices."""
    return Flow(network, sink, pattern).nearest_cut()


def error_patterns(
    network: NetworkLike, sink: Hashable, size: int, *, primary: bool = False
) -> Iterator[tuple[str, ...]]:
    """Yield the patterns of R_t(size), or only the primary ones, in lexicographic order.

    >>> list(error_patterns("g1", "t", 1)), list(error_patterns("g1", "t", 1, primary=True))
    ([('e1',), ('e2',), ('e3',)], [('e2',), ('e3',)])
    """
    network = as_network(network)
    target, size = network.sink(sink), whole_number(size, "the pattern size")
    channels = sorted(network.connective(target))

    def grow(pattern: tuple[int, ...], first: int) -> Iterator[tuple[str, ...]]:
        if len(pattern) == size:
            yield tuple(map(channel_name, pattern))
            return
        for position in range(first, len(channels) - (size - len(pattern)) + 1):
            larger = (*pattern, channels[position])
            flow = Flow(network, target, larger)
            if len(flow.error_starts) == len(larger) and (
                not primary or set(flow.nearest_cut()) == set(larger)
            ):
                yield from grow(larger, position + 1)

    return grow((), 0)


def count_patterns(network: NetworkLike, sink: Hashable, size: int, *, primary: bool = False) -> int:
    """Return |R_t(size)|, or the number of primary patterns, without holding the patterns.

    >>> count_patterns("g3", "t", 2), count_patterns("g3", "t", 2, primary=True)
    (54, 6)
    """
    network = as_network(network)
    target, size = network.sink(sink), whole_number(size, "the pattern size")
    work = counting_work(network, target, size)
    if work > MAX_WORK:
        raise TooLargeError(
            f"counting the patterns of {size} channels at sink {target!r} may take {work:,} steps, "
            f"and the limit is {MAX_WORK:,}: ask for a smaller --beta"
        )
    return interruptibly(lambda meter: count_within(network, target, size, bool(primary), meter))


def counting_work(network: Network, sink: str, size: int) -> int:
    """Return the order of the steps that a count takes if every set of channels is a pattern."""
    channels = network.connective(sink)
    size = min(size, len(network.incoming[sink]) + 1)
    # choices[k] counts the ways to take k channels from the bundles so far, where parallel ones are alike.
    choices = [1] + [0] * size
    for parallel in Counter(network.channels[e] for e in channels).values():
        totals = [0, *itertools.accumulate(choices)]
        choices = [totals[k + 1] - totals[max(0, k - parallel)] for k in range(size + 1)]
    return choices[max(size - 1, 0)] * len(channels)


class _Upstream(NamedTuple):
    """E_t with parallel channels side by side. Node 0 is the sink; `channel` has the network's indices.

    `twins_after` counts the parallel channels that follow each one. The channels that touch node v, at either
    end, are incident[start[v]:start[v + 1]].
    """

    channel: Ints
    tail: Ints
    head: Ints
    twins_after: Ints
    start: Ints
    incident: Ints


def _upstream(network: Network, sink: str) -> _Upstream:
    number = {sink: 0}
    numbered = {
        e: tuple(number.setdefault(node, len(number)) for node in network.channels[e])
        for e in network.connective(sink)
    }
    channels = sorted(numbered, key=numbered.__getitem__)
    ends = [numbered[e] for e in channels]
    twins = [k for _, group in itertools.groupby(ends) for k in reversed(range(len(list(group))))]
    tail, head = ints([end[0] for end in ends]), ints([end[1] for end in ends])
    both = np.concatenate([tail, head])
    start = ints([0, *np.cumsum(np.bincount(both))])
    incident = ints(np.argsort(both, kind="stable") % len(ends))
    return _Upstream(ints(channels), tail, head, ints(twins), start, incident)


def list_primary(network: Network, sink: str, size: int, most: int, meter: Ints) -> Ints | None:
    """Return the primary patterns of `size` ≥ 1 channels, one to a row of channel indices.

    Returns None if there are more than `most`, or if the `meter` runs out.
    """
    graph = _upstream(network, sink)
    found = np.empty((most, size), np.int64)
    count = _count(graph._replace(twins_after=np.zeros_like(graph.tail)), size, True, found, meter)
    return graph.channel[found[:count]] if 0 <= count <= most else None


def count_within(network: Network, sink: str, size: int, primary: bool, meter: Ints) -> int | None:
    """Count as `count_patterns` does, or return None if the `meter` runs out first."""
    if size == 0 or size > len(network.incoming[sink]):
        return int(size == 0)
    if (size - 1) * len(network.incoming[sink]) > meter[FUEL] or not spend(meter, 0):
        return None  # Reaching even one pattern would cost more.
    count = _count(_upstream(network, sink), size, primary, np.empty((0, size), np.int64), meter)
    if count == -2:
        raise TooLargeError(
            f"sink {sink!r} has too many patterns of {size} channels to count in 64 bits: "
            "ask for a smaller --beta"
        )
    return None if count < 0 else count


@compiled_subroutine
def _search(graph: _Upstream, state: Ints, step: Ints, queue: Ints) -> None:
    """Give each node the first channel of a residual path to the sink, or -1 if it has none."""
    for node in range(len(step)):
        step[node] = -1
    step[0], queue[0] = len(state), 0
    done, queued = 0, 1
    while done < queued:
        node = queue[done]
        done += 1
        for slot in range(graph.start[node], graph.start[node + 1]):
            e = graph.incident[slot]
            if state[e] == (_FREE if graph.head[e] == node else _USED):
                other = graph.head[e] + graph.tail[e] - node
                if step[other] < 0:
                    step[other] = e
                    queue[queued] = other
                    queued += 1


@compiled_subroutine
def _loose_end(graph: _Upstream, state: Ints, e: int) -> int:
    """Return the node that needs a new path if `e` joins the pattern.

    That is its head, unless a path runs through `e`: then `e` takes over that path's lower part.
    """
    return int(graph.tail[e] if state[e] == _USED else graph.head[e])


@compiled_subroutine
def _extend(graph: _Upstream, before: Ints, step: Ints, e: int, after: Ints) -> None:
    for channel in range(len(before)):
        after[channel] = before[channel]
    node = _loose_end(graph, before, e)
    after[e] = _ERROR
    while node != 0:
        channel = step[node]
        after[channel] = _USED - after[channel]
        node = graph.head[channel] + graph.tail[channel] - node


@compiled_subroutine
def _is_primary(graph: _Upstream, state: Ints, step: Ints) -> bool:
    """The nearest cut enters the nodes with a residual path, so it is the pattern if they hold its heads."""
    for e in range(len(state)):  # noqa: SIM110 (Numba has no generator expressions)
        if state[e] == _ERROR and step[graph.head[e]] < 0:
            return False
    return True


@compiled
def _count(graph: _Upstream, size: int, primary: bool, found: Ints2, meter: Ints) -> int:
    """Return the count, -1 if the meter ran out, or -2 if it would overflow. `found` gets the first patterns.

    Parallel channels are interchangeable, so the walk takes only the first k of a bundle of c and
    weighs the pattern by C(c, k).
    """
    channels, nodes = len(graph.tail), len(graph.start) - 1
    state, step = np.zeros((size + 1, channels), np.int64), np.zeros((size + 1, nodes), np.int64)
    queue, frames = np.zeros(nodes, np.int64), np.zeros((3, size + 1), np.int64)
    cursor, weight, taken = frames[0], frames[1], frames[2]
    weight[0] = 1
    _search(graph, state[0], step[0], queue)
    total, depth = 0, 0
    while depth >= 0:
        e = cursor[depth]
        if channels - e < size - depth:
            depth -= 1
            continue
        cursor[depth] += 1 + graph.twins_after[e]
        twin = e > 0 and graph.twins_after[e - 1] > 0
        if step[depth, _loose_end(graph, state[depth], e)] < 0:
            continue
        if max(weight[depth], total) > 2**62 // channels:
            return -2
        taken[depth + 1] = taken[depth] + 1 if twin else 1
        weight[depth + 1] = weight[depth] * (graph.twins_after[e] + 1) // taken[depth + 1]
        if primary or depth + 1 < size:
            if not spend(meter, channels):
                return -1
            _extend(graph, state[depth], step[depth], e, state[depth + 1])
            _search(graph, state[depth + 1], step[depth + 1], queue)
            if primary and not _is_primary(graph, state[depth + 1], step[depth + 1]):
                continue
        if depth + 1 == size:
            for place in range(size if total < len(found) else 0):
                found[total, place] = cursor[place] - 1
            total += weight[size]
        else:
            depth += 1
            cursor[depth] = e + 1
    return int(total)
