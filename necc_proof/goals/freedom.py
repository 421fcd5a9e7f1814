"""What a code is free to choose, and which choices are alike. Every search of a scalar goal starts here.

An *input* is a channel's index, or −w to −1 for the message symbols d1 to dw.

A *bundle* is the channels from one node to another that lie in the same units and the same tapped sets. Its
head can undo any invertible mixing of them, and an error or a tap meets all of them or none, so only their
span matters. If any code meets the goal, then so does one in which, from upstream on:

- A bundle with at least as many channels as its tail has inputs *forwards* the inputs, and its head works out
  what was sent before. That needs a bundle which no tap reaches, or one whose tap could move to the inputs.
- In any other bundle that no tap reaches, the local vectors are independent, and so not zero: a dependent
  channel may carry anything else, since the head can work out what it carried.

The remaining channels are *exposed*. Silence may be their only safe choice.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from .combinations import Row
from .goal import Goal
from .stating import Channels

__all__ = ["Freedom", "SymbolClass"]


class SymbolClass(NamedTuple):
    """Symbols that are known, wanted and hidden together, and never in a sum.

    Each may be replaced by a combination of them all and of the symbols `above`, which are known, wanted and
    hidden wherever they are. If that is invertible, every node, want and secret keeps its subspace.
    """

    symbols: tuple[int, ...]
    above: tuple[int, ...]


class Freedom:
    """`channels` are those with a path to a sink, from upstream on. Any other can be silent.

    Each either `repeats` one input, or is one of the `variables`, which have a local vector to choose.
    A plain goal keeps every channel in a bundle of its own.
    """

    def __init__(self, goal: Goal) -> None:
        self.goal, self.network = goal, goal.network
        self.channels = self.network.connective(*self.network.sinks)
        self._inputs = {
            node: (*(symbol - goal.rate for symbol in self.network.known_at(node, goal.rate)), *entering)
            for node, entering in self.network.incoming.items()
        }
        self.repeats: dict[int, int] = {}
        self.exposed: set[int] = set()
        self.bundles: list[Channels] = []
        """The bundles of variables."""
        for bundle in self._all_bundles():
            inputs = self.inputs(bundle[0])
            if len(bundle) >= len(inputs) and self._may_forward(bundle):
                self.repeats |= {e: inputs[min(place, len(inputs) - 1)] for place, e in enumerate(bundle)}
                continue
            self.bundles.append(bundle)
            if bundle[0] in self._taps:
                self.exposed.update(bundle)
        self.variables = [e for e in self.channels if e not in self.repeats]

    def tail(self, channel: int) -> str:
        """Return the node that the channel leaves."""
        return self.network.channels[channel][0]

    def inputs(self, channel: int) -> tuple[int, ...]:
        """Return the symbols known at the channel's tail, and then the channels that enter it."""
        return self._inputs[self.network.channels[channel][0]]

    def reads(self, channel: int) -> tuple[int, ...]:
        """Return the inputs that the channel may depend on."""
        return (self.repeats[channel],) if channel in self.repeats else self.inputs(channel)

    def origin(self, channel: int, errors: Iterable[int] = ()) -> int:
        """Return the first channel or symbol that `channel` copies, given errors only on `errors`."""
        while channel in self.repeats and channel not in errors:
            channel = self.repeats[channel]
        return channel

    @cached_property
    def _taps(self) -> dict[int, list[tuple[int, int]]]:
        """For each tapped channel, the numbers of each secret and set that have it."""
        found: dict[int, list[tuple[int, int]]] = {}
        for number, secret in enumerate(self.goal.secrets):
            for place, tapped in enumerate(secret.taps):
                for channel in tapped:
                    found.setdefault(channel, []).append((number, place))
        return found

    def _all_bundles(self) -> list[Channels]:
        if self.goal.plain:
            return [(channel,) for channel in self.channels]
        units = self.goal.units_of if any(self.goal.beta.values()) else {}
        bundles: dict[object, list[int]] = {}
        for e in self.channels:
            key = self.network.channels[e], tuple(units.get(e, ())), tuple(self._taps.get(e, ()))
            bundles.setdefault(key, []).append(e)
        return [tuple(bundle) for bundle in bundles.values()]

    def _may_forward(self, bundle: Channels) -> bool:
        """Tell whether each tapped set with the bundle has another that sees its inputs in its place."""
        inputs = self.inputs(bundle[0])
        for number, place in self._taps.get(bundle[0], ()):
            taps = self.goal.secrets[number].taps
            needed = {*taps[place], *inputs}.difference(bundle)
            others = (taps[other] for secret, other in self._taps.get(inputs[0], ()) if secret == number)
            if not any(needed.issubset(tapped) and bundle[0] not in tapped for tapped in others):
                return False
        return True

    @cached_property
    def _subspaces(self) -> list[set[frozenset[int]]]:
        """What a change of the message basis must keep, each as the supports of rows that span it.

        A sink may as well want what it knows already.
        """
        goal, rate = self.goal, self.goal.rate

        def supports(rows: Iterable[Row]) -> set[frozenset[int]]:
            return {frozenset(i - rate for i, factor in enumerate(row) if factor) for row in rows}

        known = {node: {frozenset([d]) for d in inputs if d < 0} for node, inputs in self._inputs.items()}
        wanted = [supports(goal.wanted(sink)) | known[sink] for sink in goal.beta]
        return [*known.values(), *wanted, *(supports(goal.hidden(secret)) for secret in goal.secrets)]

    @cached_property
    def _multiples(self) -> set[int]:
        """The symbols with a factor that some field takes for zero."""
        goal = self.goal
        rows = [row for sink in goal.beta for row in goal.wanted(sink)]
        rows += [row for secret in goal.secrets for row in goal.hidden(secret)]
        return {i - goal.rate for row in rows for i, factor in enumerate(row) if abs(factor) > 1}

    @cached_property
    def scaled_with(self) -> dict[int, int]:
        """For each symbol, the first that must be scaled along with it, because sums tie them together."""
        first = {symbol: symbol for symbol in range(-self.goal.rate, 0)}
        for support in set().union(*self._subspaces):
            if len(tied := {first[symbol] for symbol in support}) > 1:
                first = {symbol: min(tied) if old in tied else old for symbol, old in first.items()}
        return first

    @cached_property
    def classes(self) -> list[SymbolClass]:
        """The classes of symbols that a substitution can change by more than a factor."""
        symbols, spaces = range(-self.goal.rate, 0), list(dict.fromkeys(map(frozenset, self._subspaces)))
        summed = {d for space in spaces for support in space if len(support) > 1 for d in support}
        within = {
            d: frozenset(number for number, space in enumerate(spaces) if frozenset([d]) in space)
            for d in symbols
            if d not in summed and d not in self._multiples
        }
        classes = [
            SymbolClass(
                tuple(d for d in within if within[d] == pattern),
                tuple(d for d in within if within[d] > pattern),
            )
            for pattern in dict.fromkeys(within.values())
        ]
        return [found for found in classes if len(found.symbols) > 1 or found.above]
