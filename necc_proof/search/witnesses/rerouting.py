"""Routing with no coding inside the network: each channel repeats one coordinate of a classical code.

Call the coordinates colours. A sink that gets C_t different colours gets them on disjoint paths, so an error
changes at most one. Looking for such a routing is far cheaper than costing a code, above all at large cuts.
"""

from collections.abc import Collection, Sequence

import numpy as np

from ...goals.goal import Goal
from ...runtime.clock import Deadline
from .routing import Routes

__all__ = ["best_routing"]

_REPAIRS_PER_ROUND = 2
"""More repairs at once tend to undo each other."""
_WORK = 30_000
"""Rounds times channels. So many take about a tenth of a second, which is one step."""


def best_routing(
    goal: Goal, colours: int, rng: np.random.Generator, deadline: Deadline
) -> tuple[Routes, int]:
    """Return the best routing that a short search finds, and how many sinks it leaves short of colours."""
    router = _Router(goal, colours, rng)
    fewest, routes = router.attempt(), router.routes()
    for _ in range(_WORK // len(goal.network.channels)):
        if not fewest:
            break
        deadline.checkpoint()
        if (short := router.attempt()) < fewest:
            fewest, routes = short, router.routes()
    return routes, fewest


class _Router:
    """Each node takes as many colours as its channels can bring, the ones that it favours first.

    A sink that is short of a colour makes the nodes on a path above it favour that colour.
    """

    def __init__(self, goal: Goal, colours: int, rng: np.random.Generator) -> None:
        self._goal, self._network, self._rng, self._colours = goal, goal.network, rng, colours
        self._favourites = {node: rng.permutation(colours).tolist() for node in goal.network.nodes}
        self._has: dict[str, Collection[int]] = {goal.network.source: range(colours)}
        self._carried: dict[str, dict[int, int]] = {}
        self._short: list[str] = []

    def attempt(self) -> int:
        """Lay the colours again, and return how many sinks are short of them."""
        for sink in self._rng.permutation(len(self._short))[:_REPAIRS_PER_ROUND]:
            self._pull(self._short[sink])
        for node in self._network.nodes[1:]:
            self._carried[node] = self._match(self._network.incoming[node], self._favourites[node])
            self._has[node] = set(self._carried[node].values())
        self._short = [sink for sink in self._goal.beta if len(self._has[sink]) < self._goal.min_cut(sink)]
        return len(self._short)

    def _offered(self, channel: int) -> Collection[int]:
        return self._has[self._network.channels[channel][0]]

    def _match(self, channels: Sequence[int], favourites: Sequence[int]) -> dict[int, int]:
        """Return a largest matching of channels to colours that their tails have, by augmenting paths."""
        carried: dict[int, int] = {}

        def place(colour: int, seen: set[int]) -> bool:
            for channel in channels:
                if channel not in seen and colour in self._offered(channel):
                    seen.add(channel)
                    if channel not in carried or place(carried[channel], seen):
                        carried[channel] = colour
                        return True
            return False

        for colour in favourites:
            if len(carried) < len(channels):
                place(colour, set())
        return carried

    def _pull(self, sink: str) -> None:
        network, node = self._network, sink
        colour = int(self._rng.choice([c for c in range(self._colours) if c not in self._has[sink]]))
        while node != network.source:
            self._favourites[node].remove(colour)
            self._favourites[node].insert(0, colour)
            tails = [network.channels[e][0] for e in network.incoming[node]]
            lacking = [tail for tail in tails if colour not in self._has[tail]]
            if not lacking or (node != sink and len(lacking) < len(tails)):
                return
            node = lacking[self._rng.integers(len(lacking))]

    def routes(self) -> Routes:
        """Return the last attempt."""
        routes = Routes({}, {}, self._colours)
        for carried in self._carried.values():
            for channel, colour in carried.items():
                tail = self._network.channels[channel][0]
                if tail == self._network.source:
                    routes.colours[channel] = colour
                else:
                    routes.reads[channel] = {d for d, other in self._carried[tail].items() if other == colour}
        return routes
