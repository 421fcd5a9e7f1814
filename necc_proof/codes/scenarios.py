"""The scenarios that defeat a sink, and the taps that reveal a secret, for any scalar goal.

After a change of basis, what a sink does not want acts as an error that is always present. So the question is
the paper's: can the errors imitate a message?
"""

import functools
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..algebra.arrays import dot, negated, reciprocal, times
from ..algebra.elimination import product, row_reduce
from ..algebra.fields import Tables, tables
from ..algebra.unions import Meeting
from ..goals.combinations import Row
from ..goals.goal import Goal
from ..goals.stating import Secret
from ..runtime.compiled import Ints, ints
from .wiring import sink_rows, wiring

__all__ = ["Basis", "Reception", "Wiretap", "adapted_basis", "global_kernels", "hidden_basis"]


class Basis(NamedTuple):
    """Values of the message symbols, one to a row. Some forms are zero on the `unseen`, and independent on
    the `seen`. Entries lie in the prime field, whose elements every extension numbers alike."""

    unseen: Ints
    seen: Ints


@functools.lru_cache(maxsize=4096)
def adapted_basis(forms: tuple[Row, ...], zero: Collection[int], prime: int) -> Basis:
    """Return a basis of the values in which the symbols `zero` are 0, split by what the `forms` see.

    >>> [part.tolist() for part in adapted_basis(((1, 1, 0),), (2,), 3)]
    [[[2, 1, 0]], [[1, 0, 0]]]
    """
    matrix = ints([[factor % prime for factor in form] for form in forms])
    matrix[:, list(zero)] = 0
    width = matrix.shape[1]
    matrix = matrix[: row_reduce(tables(prime), matrix, width)]
    pivots = np.argmax(matrix != 0, axis=1)
    free = [symbol for symbol in range(width) if symbol not in zero and symbol not in pivots]
    units = np.eye(width, dtype=np.int64)
    unseen = units[free]
    unseen[:, pivots] = -matrix[:, free].T % prime
    return Basis(ints(unseen), ints(units[pivots]))


def _other_side(field: Tables, channels: Sequence[int], factors: Ints) -> dict[int, int]:
    """Move these terms of a sum that is zero to the other side. A channel that comes twice gets one term."""
    listed = ints(channels)
    totals = {e: dot(field, factors, ints(listed == e)) for e in sorted(set(channels))}
    return {e: int(negated(field, total)) for e, total in totals.items() if total}


class Reception:
    """What one sink hears under a code. The groups of its `meeting` are the goal's units."""

    def __init__(self, goal: Goal, order: int, coefficients: Ints, sink: int) -> None:
        """`sink` is a number among the goal's sinks."""
        self._field = tables(order)
        layout, name = wiring(goal.network, goal.rate), goal.network.sinks[sink]
        matrix = np.zeros((goal.rate + len(goal.network.channels), layout.width[sink]), np.int64)
        sink_rows(self._field, layout, coefficients, sink, matrix)
        self.errors = matrix[goal.rate :]
        """What it hears for an error of 1 on each channel."""
        known = tuple(goal.network.known_at(name, goal.rate))
        self.basis = adapted_basis(goal.wanted(name), known, self._field.characteristic)
        self.unwanted, self.wanted = (product(self._field, part, matrix[: goal.rate]) for part in self.basis)
        """What it hears for each row of the `basis`."""
        self._felt: dict[int, list[int]] = {}
        for channel in np.flatnonzero(self.errors.any(axis=1)).tolist() if goal.units else ():
            for unit in goal.units_of.get(channel, ()):
                self._felt.setdefault(unit, []).append(channel)
        groups = {unit: self.errors[self._felt[unit]] for unit in sorted(self._felt)}
        self.meeting = Meeting(self._field, self.unwanted, groups, self.wanted)

    def scenario(self, units: Sequence[int]) -> tuple[list[int], dict[int, int]]:
        """For units that defeat the sink, return messages, and errors by channel that sound the same."""
        wanted, unwanted, factors = self.meeting.relation(units)
        values = np.concatenate([self.basis.seen, self.basis.unseen])
        message = dot(self._field, np.concatenate([wanted, unwanted]), values.T)
        channels = [e for unit in units for e in self._felt[unit]]
        return message.tolist(), _other_side(self._field, channels, factors)


def global_kernels(goal: Goal, order: int, coefficients: Ints) -> Ints:
    """Return each channel's global kernel, one to a row."""
    field, layout = tables(order), wiring(goal.network, goal.rate)
    rows = np.eye(goal.rate + len(goal.network.channels), goal.rate, dtype=np.int64)
    for channel in goal.network.channel_order:
        slots = slice(layout.start[channel], layout.start[channel + 1])
        rows[goal.rate + channel] = product(
            field, ints(coefficients[None, slots]), rows[layout.inputs[slots]]
        )
    return rows[goal.rate :]


def hidden_basis(goal: Goal, secret: Secret, prime: int) -> Ints:
    """Return independent forms that span what is hidden in this characteristic, one to a row."""
    hidden = ints([[factor % prime for factor in row] for row in goal.hidden(secret)])
    return hidden[: row_reduce(tables(prime), hidden, goal.rate)]


class Wiretap:
    """What can be learnt of one secret. The groups of its `meeting` are the secret's tapped sets."""

    def __init__(self, goal: Goal, order: int, kernels: Ints, secret: Secret) -> None:
        self._field, self._taps = tables(order), secret.taps
        self._hidden = hidden_basis(goal, secret, self._field.characteristic)
        groups = {number: kernels[list(tapped)] for number, tapped in enumerate(secret.taps)}
        self.meeting = Meeting(self._field, kernels[:0], groups, self._hidden)

    def leak(self, sets: Sequence[int]) -> tuple[list[int], dict[int, int]]:
        """For sets that reveal it, return a hidden combination of symbols, and the same of the channels."""
        hidden, _, factors = self.meeting.relation(sets)
        # The first factor reads best as 1.
        scale = reciprocal(self._field, hidden[np.flatnonzero(hidden)[0]])
        hidden, factors = times(self._field, scale, hidden), times(self._field, scale, factors)
        channels = [e for number in sets for e in self._taps[number]]
        revealed = dot(self._field, hidden, self._hidden.T)
        return revealed.tolist(), _other_side(self._field, channels, factors)
