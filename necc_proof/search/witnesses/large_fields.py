"""Arguments that every field from some order on has a code. The checker has their proofs."""

import dataclasses
import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...algebra.fields import tables
from ...codes.code import Code
from ...codes.constructing.bounds import pattern_total
from ...goals.goal import Goal
from ...network.flows import Flow
from ...network.graph import Network, channel_name
from ..problem import Problem
from .rerouting import best_routing
from .routing import Routes

__all__ = [
    "Bound",
    "by_all_channels",
    "by_patterns",
    "by_primary_patterns",
    "by_routing",
    "reed_solomon_code",
]

_COUNTING_FUEL = 300_000_000
"""Some seconds for counting patterns. A count that takes longer gives too high a threshold to be of use."""
_MOST_COLOURS = 200
"""Rerouting takes time in proportion to the colours."""
_MOST_EXACT_BITS = 10_000
"""A larger binomial is slow to work out, and a power of two above it does as well for a bound."""


@dataclass(frozen=True)
class Bound:
    """Every field of at least `order` elements has a code.

    Either the channels with `colours` route a Reed–Solomon code, or there are fewer primary patterns than
    that on the `channels`. The checker can confirm a count by binomials, and not one that is `walked`.
    """

    order: int
    colours: Mapping[int, int] | None = None
    channels: tuple[int, ...] = ()
    walked: bool = False


def _part(goal: Goal, channels: tuple[int, ...]) -> Goal:
    network = goal.network
    part = Network([network.channels[e] for e in channels], network.source, network.sinks)
    return Goal.of(part, goal.rate, goal.beta)


def _most_subsets(size: int, chosen: int) -> int:
    """Return C(size, chosen), or a power of two above it if working it out would take long."""
    bits = (math.lgamma(size + 1) - math.lgamma(chosen + 1) - math.lgamma(size - chosen + 1)) / math.log(2)
    return math.comb(size, chosen) if bits < _MOST_EXACT_BITS else 1 << int(bits + 2)


def by_all_channels(goal: Goal) -> Bound:
    """Count every set of β channels. That takes no time, and stands in until there is a better bound."""
    size = len(goal.network.channels)
    total = sum(sinks * _most_subsets(size, beta) for beta, sinks in Counter(goal.beta.values()).items())
    return Bound(total + 1, walked=True)


def by_patterns(goal: Goal, checkpoint: Callable[[], None] = lambda: None) -> Bound:
    """Keep just w + β paths to each sink, and count the sets of β channels that could be primary patterns."""
    used: set[int] = set()
    for sink, beta in goal.beta.items():
        checkpoint()
        flow = Flow(goal.network, sink)
        flow.from_source(goal.rate + beta)
        used.update(e for path in flow.paths()[0] for e in path)
    part, total = _part(goal, tuple(sorted(used))).network, 0
    for sink, beta in goal.beta.items():
        checkpoint()
        ends = [part.channels[e] for e in part.connective(sink)]
        ways_on = Counter(tail for tail, _ in ends)
        total += _most_subsets(sum(head == sink or ways_on[head] > 1 for _, head in ends), beta)
    return Bound(total + 1, channels=tuple(sorted(used)))


def by_primary_patterns(problem: Problem, rough: Bound) -> Bound:
    """Sharpen the result of `by_patterns` by counting the primary patterns themselves, if that is quick."""
    total = pattern_total(_part(problem.goal, rough.channels), True, problem.deadline.meter(_COUNTING_FUEL))
    if total is None or total + 1 >= rough.order:
        return rough
    return dataclasses.replace(rough, order=total + 1, walked=True)


def _routed(goal: Goal, routes: Routes) -> Bound | None:
    """Let each channel repeat the first input that it reads, and see if every sink gets w + β colours."""
    network, colours = goal.network, dict(routes.colours)
    for e in network.channel_order:
        if inputs := sorted(colours.keys() & routes.reads.get(e, ())):
            colours[e] = colours[inputs[0]]
    for sink, beta in goal.beta.items():
        if len({colours[e] for e in network.incoming[sink] if e in colours}) < goal.rate + beta:
            return None
    numbers = {colour: number for number, colour in enumerate(sorted(set(colours.values())))}
    order = 2 if goal.rate == 1 else max(2, len(numbers) - 1)
    return Bound(order, {e: numbers[colour] for e, colour in sorted(colours.items())})


def by_routing(problem: Problem, most: int) -> Bound | None:
    """Look for a routing without coding whose bound is at most `most`, with few colours if possible."""
    goal, rng = problem.goal, problem.rng(5)
    if (found := _routed(goal, problem.routes)) and found.order <= most:
        return found
    least, leaving = goal.rate + max(goal.beta.values()), len(goal.network.outgoing[goal.network.source])
    enough = dataclasses.replace(goal, redundancy=goal.beta)  # The router then asks for just w + β colours.
    for colours in sorted({least, least + 1, least + 2, 2 * least, leaving}):
        if colours <= min(leaving, most + 1, _MOST_COLOURS) and (
            found := _routed(goal, best_routing(enough, colours, rng, problem.deadline)[0])
        ):
            return found
    return None


def reed_solomon_code(goal: Goal, colours: Mapping[int, int], order: int) -> Code:
    """Return the routed code of a bound. The colours get the points ∞, 0, 1, α, α², ... in turn."""
    network, rate, field = goal.network, goal.rate, tables(order)
    kernels: dict[str, dict[str, int]] = {}
    for e, colour in colours.items():
        if (tail := network.channels[e][0]) != network.source:
            source = next(d for d in network.incoming[tail] if colours.get(d) == colour)
            kernels[channel_name(e)] = {channel_name(source): 1}
        elif colour < 2:
            kernels[channel_name(e)] = {"d1" if colour else f"d{rate}": 1}
        else:
            powers = field.exp[(colour - 2) * np.arange(rate) % (order - 1)].tolist()
            kernels[channel_name(e)] = {f"d{i}": value for i, value in enumerate(powers, 1)}
    return Code(network, rate, order, kernels)
