"""A plain goal as a problem about error rows. This part is the same for every field.

An *output* is a channel whose symbol the sinks only copy and read. A channel's *error row* says what an error
of 1 on it adds to each output, and the *output code* is spanned by what the message symbols add. The goal is
met just if, on the outputs of each sink, no combination of β error rows equals the word of a non-zero
message.

An output's own row is a unit vector. Any other channel's row is a combination of the rows of the channels
that follow it, and every word is a combination of the rows of the source's channels. Those factors are the
local coefficients, so rows that obey all this give a code. No row need be zero, since a channel can as well
have the row of one that follows it, and be ignored upstream.

Rows are numbered: first the outputs' unit vectors, and then the *variables*, stage by stage.
"""

import itertools
import math
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ....errors import TooLargeError
from ....goals.goal import Goal

__all__ = ["Model", "Stage", "View", "build_model"]

MOST_OUTPUTS = 24
"""With more, both the output codes and the rows for each are far too many to list."""
MOST_VARIABLES = 62
"""A set of variables is the bits of one integer."""
_MOST_VIEWS = 5000
"""Each branch may have to look at all of them."""
_MOST_LISTED = 50_000
"""Sinks share most of their views, and listing this many to find that out takes a short step."""
_MOST_SUBSETS = 500_000
"""Where β is 3 or more, a branch tries each view with each set of earlier rows, and cannot pause."""


class View(NamedTuple):
    """Some outputs of a sink that has lost the others to errors, and so can suffer `errors` more."""

    outputs: tuple[int, ...]
    errors: int


class Stage(NamedTuple):
    """Variables that are chosen together, and a cut of rows whose span must hold all that is upstream."""

    variables: range
    cut: frozenset[int]


@dataclass(frozen=True)
class Model:
    """`reads[r]` has the rows of which row r is a combination, and is empty for an output.

    The stages go from the outputs upstream. With several of them, there may first be a stage with a
    *stand-in* for each variable of the source, which reads the outputs directly. So the narrowest cut is
    tried first, and in just one order of its rows. That pays only where rows can fail together, and so
    restrict each other.
    """

    goal: Goal
    outputs: list[int]
    """The channel of each."""
    row_of: dict[int, int]
    """By channel, but for the copies of outputs."""
    reads: list[frozenset[int]]
    stages: list[Stage]
    stand_ins: int
    sinks: frozenset[View]

    @cached_property
    def views(self) -> list[View]:
        """All views of all sinks, those with the fewest errors first."""
        return sorted(_views(self.sinks), key=lambda view: (view.errors, view.outputs[::-1]))

    def _place(self, row: int) -> object:
        """Return what must be equal for two rows to change places."""
        readers = [other for other, reads in enumerate(self.reads) if row in reads]
        return self.reads[row], readers, [row in stage.cut for stage in self.stages]

    @cached_property
    def twins(self) -> list[int]:
        """For each row, the first that it can change places with while all else stays as it is."""
        places, first = [*map(self._place, range(len(self.reads)))], list[int]()
        for row, place in enumerate(places):
            alike = (other for other in dict.fromkeys(first) if places[other] == place)
            first.append(next((other for other in alike if self._sinks_allow(row, other)), row))
        return first

    def _sinks_allow(self, a: int, b: int) -> bool:
        swap = {a: b, b: a}
        swapped = (View(tuple(sorted(swap.get(o, o) for o in outputs)), n) for outputs, n in self.sinks)
        return self.sinks.issuperset(swapped)


def _views(sinks: Iterable[View]) -> set[View]:
    return {
        View(kept, beta - lost)
        for outputs, beta in sinks
        for lost in range(beta + 1)
        for kept in itertools.combinations(outputs, len(outputs) - lost)
    }


def _followers(goal: Goal) -> dict[int, list[int]]:
    """Return the channels that follow each channel on the way to a sink, from downstream on."""
    network = goal.network
    useful = dict.fromkeys(reversed(network.connective(*goal.beta)))
    return {e: [d for d in network.outgoing[network.channels[e][1]] if d in useful] for e in useful}


def _only_copied(goal: Goal, followers: dict[int, list[int]]) -> set[int]:
    """Return the channels that no node downstream can mix with another."""
    network, found = goal.network, set[int]()
    for channel, following in followers.items():
        alone = len(network.incoming[network.channels[channel][1]]) == 1
        if not following or (alone and found.issuperset(following)):
            found.add(channel)
    return found


def _output_behind(goal: Goal, channel: int, only_copied: Collection[int]) -> int:
    network = goal.network
    while len(entering := network.incoming[network.channels[channel][0]]) == 1 and entering[0] in only_copied:
        channel = entering[0]
    return channel


def _tightest_first(heard: Collection[frozenset[int]]) -> list[int]:
    """Order the outputs so that each shares as many sinks as it can with those before it."""
    shared = dict.fromkeys(heard, 0)
    left, order = sorted(set().union(*heard)), list[int]()
    while left:
        weight = Counter[int]()
        for outputs, count in shared.items():
            weight.update(dict.fromkeys(outputs, 4**count))
        order.append(best := max(left, key=weight.__getitem__))
        left.remove(best)
        for outputs in shared:
            shared[outputs] += best in outputs
    return order


class _Rows:
    """Numbers the rows, given each channel's followers. A channel with just one row to read has that row."""

    def __init__(self, goal: Goal, outputs: list[int], mixed: dict[int, list[int]]) -> None:
        unit = {channel: number for number, channel in enumerate(outputs)}
        # Until the stages are known, a row goes by its depth and by its unit's number or its channel.
        name = {channel: (0, number) for channel, number in unit.items()}
        reads: dict[tuple[int, int], set[tuple[int, int]]] = {}
        for channel, following in mixed.items():
            read = {name[d] for d in following} | ({(0, unit[channel])} if channel in unit else set())
            name[channel] = (1 + max(read)[0], channel) if len(read) > 1 else min(read)
            if len(read) > 1:
                reads[name[channel]] = read
        if len(reads) > MOST_VARIABLES:
            raise _too_large()
        support = {(0, number): {(0, number)} for number in unit.values()}
        for row in sorted(reads):
            support[row] = set().union(*map(support.__getitem__, reads[row]))
        source = {name[e] for e in goal.network.outgoing[goal.network.source] if e in name}
        depth = max(reads, default=(0, 0))[0]
        stand_ins = sorted(source & reads.keys()) if depth > 1 and max(goal.beta.values()) > 1 else []
        number = {row: place for place, row in enumerate(sorted(support.keys() - reads.keys()))}
        number |= {row: place for place, row in enumerate(sorted(reads), len(outputs) + len(stand_ins))}

        def numbers(rows: Iterable[tuple[int, int]]) -> frozenset[int]:
            return frozenset(map(number.__getitem__, rows))

        self.row_of = {channel: number[row] for channel, row in name.items()}
        self.reads = [frozenset[int]()] * len(outputs)
        self.stages: list[Stage] = []
        self.stand_ins = len(stand_ins)
        if stand_ins:
            self._add([numbers(support[row]) for row in stand_ins], numbers(source - reads.keys()))
        for level in range(1, depth + 1):
            needed = source.union(*(reads[row] for row in reads if row[0] > level))
            layer = [numbers(reads[row]) for row in sorted(reads) if row[0] == level]
            self._add(layer, numbers(row for row in needed if row[0] < level))

    def _add(self, reads: list[frozenset[int]], passing: frozenset[int]) -> None:
        variables = range(len(self.reads), len(self.reads) + len(reads))
        self.reads += reads
        self.stages.append(Stage(variables, passing.union(variables)))


def _too_large() -> TooLargeError:
    return TooLargeError("the network is too large for the search over error rows")


def build_model(goal: Goal) -> Model:
    """Return the model of a plain goal. Raises `TooLargeError` where the search would be hopeless."""
    followers = _followers(goal)
    only_copied = _only_copied(goal, followers)
    heard = {
        (frozenset(_output_behind(goal, e, only_copied) for e in goal.network.incoming[sink]), beta)
        for sink, beta in goal.beta.items()
    }
    if len(set().union(*(channels for channels, _ in heard))) > MOST_OUTPUTS:
        raise _too_large()
    if sum(math.comb(len(found), lost) for found, beta in heard for lost in range(beta + 1)) > _MOST_LISTED:
        raise _too_large()
    outputs = _tightest_first({channels for channels, _ in heard})
    rows = _Rows(goal, outputs, {e: found for e, found in followers.items() if e not in only_copied})
    sinks = frozenset(View(tuple(sorted(map(outputs.index, channels))), beta) for channels, beta in heard)
    model = Model(goal, outputs, rows.row_of, rows.reads, rows.stages, rows.stand_ins, sinks)
    variables = len(model.reads) - len(outputs)
    subsets = sum(math.comb(variables, view.errors - 1) for view in model.views if view.errors > 2)
    if variables > MOST_VARIABLES or len(model.views) > _MOST_VIEWS or subsets > _MOST_SUBSETS:
        raise _too_large()
    return model
