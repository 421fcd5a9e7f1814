"""What each channel's symbol depends on."""

from collections.abc import Iterable

from ...errors import TooLargeError
from ...goals.freedom import Freedom
from ...goals.goal import Goal

__all__ = ["Dependence", "members"]

MAX_CHANNELS = 100_000
"""A bit for each pair of channels then takes most of a gigabyte."""


def members(mask: int) -> list[int]:
    """Return the places of the bits that are set.

    >>> members(0b10110)
    [1, 2, 4]
    """
    found = []
    while mask:
        found.append((mask & -mask).bit_length() - 1)
        mask &= mask - 1
    return found


class Dependence(Freedom):
    """The `variables` are listed from upstream on, but for the `late` ones, which come last.

    Each of those serves only one of several sinks, and that one needs no error correction, so it is best
    chosen when all else is known. `above[e]` has a bit for e and for each channel that it depends on.
    """

    def __init__(self, goal: Goal) -> None:
        if len(goal.network.channels) > MAX_CHANNELS:
            raise TooLargeError(f"conditions on cuts are listed for at most {MAX_CHANNELS:,} channels")
        super().__init__(goal)
        self.variable_mask = sum(1 << e for e in self.variables)
        self.above = dict.fromkeys(range(-goal.rate, 0), 0)
        self._variable_behind = dict.fromkeys(range(-goal.rate, 0), -1)
        above_node: dict[str, int] = {}
        for channel in self.channels:
            copied = self.repeats.get(channel)
            self._variable_behind[channel] = channel if copied is None else self._variable_behind[copied]
            if channel in self.repeats:
                self.above[channel] = self.above[self.repeats[channel]] | 1 << channel
                continue
            if (tail := self.tail(channel)) not in above_node:
                above_node[tail] = self.above_all(self.inputs(channel))
            self.above[channel] = above_node[tail] | 1 << channel
        served = shared = 0
        for sink, beta in goal.beta.items():
            needed = self.above_all(goal.network.incoming[sink])
            shared |= needed if beta or len(goal.beta) == 1 else needed & served
            served |= needed
        self.late = set(members(self.variable_mask & ~shared))
        self.variables.sort(key=self.late.__contains__)

    def entering(self, channel: int) -> tuple[int, ...]:
        """Return the channels into its tail."""
        return self.network.incoming[self.tail(channel)]

    def above_all(self, inputs: Iterable[int]) -> int:
        """Return the bits of the channels among `inputs`, and of all that one of them depends on."""
        mask = 0
        for channel in inputs:
            mask |= self.above[channel]
        return mask

    def origin(self, channel: int, errors: Iterable[int] = ()) -> int:
        """As in `Freedom`, but a plain goal's certificates name only channels, so there it stops at one."""
        while channel in self.repeats and channel not in errors:
            if self.repeats[channel] < 0 and self.goal.plain:
                break
            channel = self.repeats[channel]
        return channel

    def last_variables(self, inputs: Iterable[int]) -> list[int]:
        """Return the variables that `inputs` depend on, without those upstream of another such variable."""
        nearest, covered = {self._variable_behind[e] for e in inputs} - {-1}, 0
        for e in nearest:
            covered |= self.above[e] ^ 1 << e
        return sorted(e for e in nearest if not covered >> e & 1)
