"""A first code: route each sink's disjoint paths, and put a classical code at the source.

If no channel has to carry two paths' symbols, each sink just sees C_t coordinates of that code, and an
error changes at most one of them. Otherwise the result is only a place for the local search to start.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ...classical.bounds import violated_theorem
from ...classical.constructions import classical_code, longest_arc
from ...codes.wiring import wiring
from ...goals.goal import Goal
from ...network.flows import Flow, forced_paths
from ...network.graph import Network
from ...runtime.clock import Deadline
from ...runtime.compiled import Ints

__all__ = ["Routes", "along_routes", "find_routes", "routed_code", "source_code", "source_parameters"]

_WIDE_CUT = 100
"""The rivals of more channels take long enough to list that the clock must be watched."""


class Routes(NamedTuple):
    """The channels that each inner channel reads, and a colour for each source channel in use.

    Source channels that start paths to the same sink have different colours, out of `length`.
    """

    reads: dict[int, set[int]]
    colours: dict[int, int]
    length: int


def find_routes(goal: Goal, deadline: Deadline) -> Routes:
    """Lay C_t disjoint paths to each sink."""
    network = goal.network
    reads: dict[int, set[int]] = {}
    rivals: dict[int, set[int]] = {}
    for sink in sorted(network.sinks, key=goal.min_cut, reverse=True):
        deadline.checkpoint()
        starts = _lay_paths(network, sink, reads)
        for channel in starts:
            if len(starts) > _WIDE_CUT:
                deadline.checkpoint()
            rivals.setdefault(channel, set()).update(starts)
    colours: dict[int, int] = {}
    for channel in sorted(rivals, key=lambda e: (-len(rivals[e]), e)):
        deadline.checkpoint()
        taken = {colours.get(rival) for rival in rivals[channel]}
        colours[channel] = next(colour for colour in itertools.count() if colour not in taken)
    return Routes(reads, colours, 1 + max(colours.values()))


def _lay_paths(network: Network, sink: str, reads: dict[int, set[int]]) -> set[int]:
    """Add the sink's paths to `reads`, and return their source channels."""
    if paths := forced_paths(network, sink):
        for path in paths:
            reads.update({channel: {before} for before, channel in itertools.pairwise(path)})
        return {path[0] for path in paths}
    flow = Flow(network, sink)
    flow.from_source()
    leaving: dict[str, list[int]] = {}
    for channel in sorted(flow.used):
        leaving.setdefault(network.channels[channel][0], []).append(channel)
    starts = leaving.pop(network.source)
    for node, channels in leaving.items():
        _pair_up([e for e in network.incoming[node] if e in flow.used], channels, reads)
    return set(starts)


def _pair_up(arriving: list[int], leaving: list[int], reads: dict[int, set[int]]) -> None:
    """Continue each arriving path on a leaving channel, if possible one that reads it already."""
    unmatched = []
    for channel in leaving:
        known = next((d for d in arriving if d in reads.get(channel, ())), None)
        if known is None:
            unmatched.append(channel)
        else:
            arriving.remove(known)
    for source, channel in zip(arriving, unmatched, strict=True):
        reads.setdefault(channel, set()).add(source)


def source_parameters(goal: Goal, length: int) -> tuple[int, int, int]:
    """Return [n, k, d] of a classical code that serves each sink from any C_t of its positions."""
    # A sink has distance β + 1 if any C − β of the coordinates that it sees have full rank.
    spanning = min(goal.min_cut(sink) - beta for sink, beta in goal.beta.items())
    return length, goal.rate, length - spanning + 1


def source_code(
    goal: Goal, length: int, order: int, rng: np.random.Generator, deadline: Deadline
) -> Ints | None:
    """Return the columns of such a code, if the quick constructions give one."""
    wanted = source_parameters(goal, length)
    return None if violated_theorem(*wanted, order) else classical_code(*wanted, order, rng, deadline)


def routed_code(goal: Goal, routes: Routes, order: int, rng: np.random.Generator, deadline: Deadline) -> Ints:
    """Return the coefficients of a candidate, which may or may not meet the goal."""
    columns = source_code(goal, routes.length, order, rng, deadline)
    if columns is None:
        columns = longest_arc(goal.rate, order, routes.length)
    return along_routes(goal, routes, columns, order, rng)


def along_routes(goal: Goal, routes: Routes, columns: Ints, order: int, rng: np.random.Generator) -> Ints:
    """Return the coefficients that send `columns` from the source along the routes."""
    network, layout = goal.network, wiring(goal.network, goal.rate)
    coefficients = np.ones(len(layout.inputs), np.int64)
    several_inputs = np.flatnonzero(np.diff(layout.start) > 1).tolist()
    for channel in sorted({*network.outgoing[network.source], *several_inputs}):
        tail = network.channels[channel][0]
        slots = slice(layout.start[channel], layout.start[channel + 1])
        if tail == network.source:
            coefficients[slots] = columns[routes.colours.get(channel, 0) % len(columns)]
            continue
        sources = routes.reads.get(channel) or {network.incoming[tail][0]}
        coefficients[slots] = [d in sources for d in network.incoming[tail]]
        if len(sources) > 1:
            coefficients[slots] *= rng.integers(1, order, len(network.incoming[tail]))
    return coefficients
