"""Tabu search for a colouring in which only the source chooses. For graphs it is known as TabuCol.

A move gives one channel of a failing group the colour that leaves the fewest groups failing. For a while that
channel may not go back. Like annealing it proves nothing, but a move costs only a look at a table.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ...runtime.compiled import Ints, Ints2, compiled_no_alloc, compiled_subroutine, ints, spend
from ..refutations.colours import Colouring
from .chance import below

__all__ = ["Recolourer"]

# A colour stays forbidden for a random number of moves below the first, and this share of the channels in
# failing groups more. Shorter, and the search circles; longer, and its good moves are all forbidden.
_RANDOM_TENURE = 10
_TENURE_PERCENT = 60
_MOVES, _FAILING, _FEWEST = 0, 1, 2


class _Groups(NamedTuple):
    """Group g is members[start[g]:start[g + 1]], and channel n lies in groups[first[n]:first[n + 1]]."""

    start: Ints
    members: Ints
    first: Ints
    groups: Ints


class _State(NamedTuple):
    """`failing[n, c]` counts the groups of channel n whose other members all have the colour c."""

    colour: Ints
    failing: Ints2
    forbidden_until: Ints2
    counters: Ints
    seed: Ints


class Recolourer:
    """One run with so many colours, which can be continued."""

    def __init__(self, colouring: Colouring, colours: int, rng: np.random.Generator) -> None:
        count, sizes = len(colouring.channels), ints([*map(len, colouring.groups)])
        members = ints([*itertools.chain(*colouring.groups)])
        self._groups = _Groups(
            ints(np.cumsum(np.append(0, sizes))),
            members,
            ints(np.cumsum(np.append(0, np.bincount(members, minlength=count)))),
            ints(np.repeat(np.arange(len(sizes)), sizes)[np.argsort(members, kind="stable")]),
        )
        # At first all channels have the colour 0, so all groups fail.
        failing, forbidden_until = np.zeros((2, count, colours), np.int64)
        failing[:, 0] = np.diff(self._groups.first)
        counters, seed = ints([0, len(sizes), len(sizes)]), ints([rng.integers(2**62)])
        self._state = _State(np.zeros(count, np.int64), failing, forbidden_until, counters, seed)

    @property
    def colours(self) -> list[int]:
        """Each channel's present colour."""
        return list(self._state.colour.tolist())

    @property
    def failing(self) -> int:
        """How many groups are all of one colour, as the moves have kept count."""
        return int(self._state.counters[_FAILING])

    def run(self, meter: Ints) -> bool:
        """Search until the meter runs out, and tell whether no group fails."""
        return _search(self._groups, self._state, meter)


@compiled_subroutine
def _count(groups: _Groups, state: _State, channel: int, step: int) -> int:
    """Add `step` to each entry of `failing` that rests on the channel's colour. Return the work done."""
    colour, work = state.colour[channel], 0
    for group in groups.groups[groups.first[channel] : groups.first[channel + 1]]:
        members = groups.members[groups.start[group] : groups.start[group + 1]]
        different = 0
        for member in members:
            different += state.colour[member] != colour
        for member in members:
            if member != channel and different == (state.colour[member] != colour):
                state.failing[member, colour] += step
        work += len(members)
    return work


@compiled_no_alloc
def _search(groups: _Groups, state: _State, meter: Ints) -> bool:
    counters, colours, work = state.counters, state.failing.shape[1], 0
    while counters[_FAILING] and spend(meter, work):
        counters[_MOVES] += 1
        best, chosen, chosen_colour, ties, involved = len(groups.start), -1, -1, 0, 0
        for channel in range(len(state.colour)):
            now = state.failing[channel, state.colour[channel]]
            involved += now > 0
            for colour in range(colours if now else 0):
                after = counters[_FAILING] - now + state.failing[channel, colour]
                # A forbidden move is taken all the same if it beats every colouring so far.
                free = state.forbidden_until[channel, colour] < counters[_MOVES] or after < counters[_FEWEST]
                if after <= best and free and colour != state.colour[channel]:
                    best, ties = after, ties + 1 if after == best else 1
                    if below(state.seed, ties) == 0:
                        chosen, chosen_colour = channel, colour
        work = (len(state.colour) + involved * colours) // 4 + 1
        if chosen >= 0:
            tenure = below(state.seed, _RANDOM_TENURE) + involved * _TENURE_PERCENT // 100
            state.forbidden_until[chosen, state.colour[chosen]] = counters[_MOVES] + tenure
            work += _count(groups, state, chosen, -1)
            state.colour[chosen] = chosen_colour
            _count(groups, state, chosen, 1)
            counters[_FAILING], counters[_FEWEST] = best, min(best, counters[_FEWEST])
    return bool(counters[_FAILING] == 0)
