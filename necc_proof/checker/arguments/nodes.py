"""The nodes of a tree, and the points that each leaves to a variable."""

from collections.abc import Sequence
from typing import Any

from ..arithmetic.field import Vector
from .ranks import Heard, Signal
from .rules import Rules


class Node:
    """The `parent`'s assignment, and a vector for one `channel` more. The root has neither.

    `untried` has all vectors of that channel but those that were known to be refuted when this node was made.
    """

    def __init__(self, rules: Rules, parent: "Node | None", channel: int | None, point: Vector, untried: int):
        self.rules, self.parent, self.channel, self.untried = rules, parent, channel, untried
        self.vectors: dict[int, Vector]
        self.assigned: int
        self._signals: dict[int, Signal]
        if parent is None or channel is None:
            self.vectors, self.assigned, self._signals = {}, 0, {}
        else:
            self.vectors = parent.vectors | {channel: point}
            self.assigned, self._signals = parent.assigned | rules.bit[channel], parent._signals.copy()
        self._domains: dict[int, int] = {}
        self._components: list[frozenset[int]] | None = None
        self._used: frozenset[int] | None = None

    def signal(self, e: int) -> Signal:
        """Return the extended kernel of a channel or symbol. All variables that it needs are assigned."""
        signal = self._signals.get(e)
        if signal is None:
            if self.parent is not None and self.channel not in self.rules.needs[e]:
                signal = self.parent.signal(e)
            else:
                signal = self._new_signal(e)
            self._signals[e] = signal
        return signal

    def _new_signal(self, e: int) -> Signal:
        rules = self.rules
        if e < 0:
            return rules.ranks.signal(e, (), ())
        vector = (1,) if e in rules.freedom.repeats else self.vectors[e]
        return rules.ranks.signal(e, vector, tuple([self.signal(d) for d in rules.freedom.reads(e)]))

    def heard(self, channels: Sequence[int], view: int) -> Heard:
        """Return the scenarios of the view in which these channels are not all zero."""
        signals = self._signals
        heard: Any = self.rules.ranks.nothing[view]
        for e in channels:
            heard |= (signals.get(e) or self.signal(e)).heard[view]
        return heard  # type: ignore[no-any-return]

    def domain(self, e: int) -> int:
        """Return the vectors left for an unassigned variable. Any other would make a refuted node.

        One that does so at the parent does so here, since this node only assigns more.
        """
        left = self._domains.get(e)
        if left is None:
            left = self.parent.domain(e) if self.parent is not None else self._all_vectors(e)
            if e in self.rules.twins:
                left &= self._left_by_twin(e)
            if left and (self.channel, e) in self.rules.waiting:
                left = self._left_by_tests(e, left)
            self._domains[e] = left
        return left

    def _all_vectors(self, e: int) -> int:
        """In a normal code, only an exposed variable can be silent."""
        space = self.rules.ranks.space(len(self.rules.goal.inputs(e)))
        return space.everything | space.zero if e in self.rules.freedom.exposed else space.everything

    def _left_by_twin(self, e: int) -> int:
        """The rule of twins: what was refuted at the parent for this node's channel is refuted for its twin.

        Take a code that extends the parent and gives the twin e such a vector. Exchange the two channels. No
        assigned channel is disturbed, so the new code still extends the parent, and it gives that vector to
        this node's channel. There is no such code.
        """
        twins = self.rules.twins[e]
        if self.channel in twins.channels and twins.disturbed.isdisjoint(self.vectors):
            return self.untried
        return -1  # Every bit is set.

    def _left_by_tests(self, e: int, left: int) -> int:
        """Apply the conditions and leaks whose other channels have just become known."""
        rules, allowed = self.rules, self.rules.ranks.allowed
        if tests := rules.due(self.channel, e, self.assigned):
            inputs = rules.ranks.seen(tuple(map(self.signal, rules.goal.inputs(e))))
            for channels, view, target, spare in tests:
                left &= allowed(self.heard(channels, view), inputs[view], target, spare)
                if not left:
                    break
        return left

    def components(self) -> list[frozenset[int]]:
        """Return the symbols and assigned variables, in the groups that sums and coefficients join.

        Each coefficient that is not zero joins its variable to the origin of its input.
        """
        if self._components is None:
            if self.parent is None or self.channel is None:
                tied: dict[int, list[int]] = {}
                for symbol, first in self.rules.freedom.scaled_with.items():
                    tied.setdefault(first, []).append(symbol)
                self._components = [frozenset(symbols) for symbols in tied.values()]
            else:
                read = self._read()
                joined, self._components = frozenset([self.channel]), []
                for component in self.parent.components():
                    if component.isdisjoint(read):
                        self._components.append(component)
                    else:
                        joined |= component
                self._components.append(joined)
        return self._components

    def used(self) -> frozenset[int]:
        """Return the origins of the inputs for which some assigned variable has a non-zero entry."""
        if self._used is None:
            self._used = frozenset() if self.parent is None else self.parent.used() | self._read()
        return self._used

    def _read(self) -> set[int]:
        if self.channel is None:
            return set()
        freedom = self.rules.freedom
        entries = zip(freedom.reads(self.channel), self.vectors[self.channel], strict=True)
        return {freedom.origin[d] for d, k in entries if k}
