"""Clauses over points, with no arithmetic, for the goals of rate 2 that are colourings.

At rate 2 a global kernel is one of q + 1 points, its *colour*, and any two colours span everything. So a node
that hears two colours can send any, and a node that hears one must pass it on. Without errors, a sink needs
just two colours. If only the source codes, an error can do no more than cancel one of its channels, so a sink
needs two colours among any that β errors leave.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...algebra.elimination import factors_for
from ...algebra.fields import tables
from ...classical.constructions import longest_arc
from ...codes.wiring import wiring
from ...goals.goal import Goal
from ...runtime.compiled import Ints, ints
from .cliques import covering_cliques

__all__ = ["Colouring", "as_colouring"]

_MOST_GROUPS = 50_000
"""Each makes a clause for every colour, and Python writes a few hundred thousand in a second."""


@dataclass(frozen=True)
class Colouring:
    """The channels with a choice are numbered from upstream on, and `number` has the one that each repeats.

    `mixed[n]` has the channels that number n hears, and is empty at the source. No `groups` may be all of one
    colour.
    """

    goal: Goal
    channels: list[int]
    number: dict[int, int]
    mixed: list[tuple[int, ...]]
    groups: list[tuple[int, ...]]

    @cached_property
    def cliques(self) -> list[list[int]]:
        """Sets of channels that must all differ, the largest first."""
        return sorted(covering_cliques(g for g in self.groups if len(g) == 2), key=len, reverse=True)

    @cached_property
    def _by_importance(self) -> list[int]:
        degree = Counter(itertools.chain(*self.groups))
        chosen = max(self.cliques, key=lambda found: (len(found), sum(degree[n] for n in found)), default=[])
        ties = Counter(n for group in self.groups if not set(chosen).isdisjoint(group) for n in group)
        others = sorted(degree.keys() - chosen, key=lambda n: (-ties[n], -degree[n], n))
        return [*chosen, *others]

    def first(self, colours: int) -> list[int]:
        """Return the channels by which to name the colours: a large clique, and those most tied to it."""
        return self._by_importance[:colours]

    def full_cliques(self, colours: int) -> list[list[int]]:
        """Return the cliques that need every colour, each cut to that many channels."""
        return [clique[:colours] for clique in self.cliques if len(clique) >= colours]

    def crowded_sinks(self, colours: int) -> list[str]:
        """Guess which sinks conflict. A channel in fewer groups than colours can be coloured last."""
        groups, fixed = self.groups, {m for n, heard in enumerate(self.mixed) if heard for m in (n, *heard)}
        while True:
            degree = Counter(itertools.chain(*groups))
            kept = [group for group in groups if all(degree[n] >= colours or n in fixed for n in group)]
            if len(kept) == len(groups):
                break
            groups = kept
        incoming = self.goal.network.incoming
        return [t for t in self.goal.beta if sum(self.number[e] in degree for e in incoming[t]) > 1]

    def clauses(self, colours: int) -> Iterator[list[int]]:
        """Yield the clauses, in which n·colours + c + 1 says that number n has the colour c.

        Colours can be renamed in the order in which the `first` channels show them. None forbids a second
        colour, since any that is true will do.
        """
        for n in range(len(self.channels)):
            yield list(range(n * colours + 1, (n + 1) * colours + 1))
        for place, n in enumerate(self.first(colours)):
            yield from ([-(n * colours + c + 1)] for c in range(place + 1, colours))
        mixing, full = [pair for pair in enumerate(self.mixed) if pair[1]], self.full_cliques(colours)
        by_size = [-colours * ints([*alike]) for _, alike in itertools.groupby(self.groups, len)]
        for c in range(1, colours + 1):
            for alike in by_size:
                yield from (alike - c).tolist()
            yield from ([n * colours + c, *(-(m * colours + c) for m in heard)] for n, heard in mixing)
            yield from ([n * colours + c for n in clique] for clique in full)

    def colours_of(self, literals: Sequence[int]) -> list[int]:
        """Return the colours in a solution of the clauses, given as a literal for each variable in turn."""
        true = np.reshape(literals, (len(self.channels), -1)) > 0
        colour: list[int] = []
        for n, heard in enumerate(self.mixed):
            only = {colour[m] for m in heard}
            colour.append(only.pop() if len(only) == 1 else int(true[n].argmax()))
        return colour

    def coefficients(self, order: int, colour: list[int]) -> Ints:
        """Return the code in which each channel has its colour."""
        kernels = longest_arc(2, order, order + 1)[colour]
        network, layout = self.goal.network, wiring(self.goal.network, 2)
        coefficients = np.zeros(len(layout.inputs), np.int64)
        coefficients[layout.start[:-1]] = 1
        for channel, kernel in zip(self.channels, kernels, strict=True):
            heard = tuple(self.number[d] for d in network.incoming[network.channels[channel][0]])
            vector = factors_for(tables(order), kernels[list(heard)], kernel) if heard else kernel
            coefficients[layout.start[channel] : layout.start[channel + 1]] = vector
        return coefficients


def as_colouring(goal: Goal) -> Colouring | None:
    """Return the goal as a colouring, if it is one of a size that clauses can take."""
    if not goal.plain or goal.rate != 2:
        return None
    network, errors = goal.network, any(goal.beta.values())
    channels, number, mixed = list[int](), dict[int, int](), list[tuple[int, ...]]()
    for channel in network.connective(*goal.beta):
        entering = network.incoming[network.channels[channel][0]]
        if len(entering) == 1:
            number[channel] = number[entering[0]]
        elif len(heard := tuple(sorted({number[d] for d in entering}))) == 1:
            number[channel] = heard[0]
        elif heard and errors:
            return None
        else:
            number[channel] = len(channels)
            channels.append(channel)
            mixed.append(heard)
    sinks = {(tuple(sorted({number[d] for d in network.incoming[t]})), beta) for t, beta in goal.beta.items()}
    if sum(math.comb(len(heard), beta) for heard, beta in sinks) > _MOST_GROUPS:
        return None
    groups = {group for heard, beta in sinks for group in itertools.combinations(heard, len(heard) - beta)}
    return Colouring(goal, channels, number, mixed, sorted(groups))
