"""Decoding beyond the paper's model: a sink finds what it wants, from what it hears and what it knows.

Errors strike units. If two explanations with t units each differ in something wanted, their difference is a
scenario with 2t units that defeats the sink. So an explanation is safe to use while no such scenario exists.
"""

import itertools
from collections.abc import Collection, Sequence

import numpy as np

from ...algebra.arrays import matmul
from ...algebra.elimination import left_null_space, rank, row_reduce
from ...algebra.fields import tables
from ...algebra.unions import Meeting
from ...goals.goal import Goal
from ...goals.stating import Channels
from ...runtime.clock import Deadline
from ...runtime.compiled import Ints, ints
from ..code import Code
from ..scenarios import Reception
from ..wiring import sink_rows, wiring

__all__ = ["Receiver", "fewest_units", "wanted_matrix"]


def wanted_matrix(code: Code, sink: str) -> Ints:
    """Return a row for each element that `sink` wants, with the factors of the message elements."""
    prime = tables(code.field).characteristic
    return ints([[factor % prime for factor in row] for row in code.goal.scalar.wanted(sink)])


def fewest_units(goal: Goal, channels: Collection[int], deadline: Deadline) -> int | None:
    """Return how many units must fail for errors on these channels, or None if one of them cannot fail."""
    wanted = set(channels)
    parts = {frozenset(wanted.intersection(unit)) for unit in goal.units} - {frozenset()}
    if not wanted <= set().union(*parts):
        return None
    left, count = {frozenset(wanted)}, 0
    while frozenset() not in left:
        deadline.checkpoint()
        left, count = {rest - part for rest in left for part in parts if min(rest) in part}, count + 1
    return count


class Receiver:
    """One sink of a code, which knows that the channels `erased` carry nothing.

    Its inputs are the elements on its channels, and then those of its own messages.
    """

    def __init__(self, code: Code, sink: str, erased: Collection[int], lower: int) -> None:
        """`lower` is a proved lower bound on the sink's distance."""
        goal, number, length = code.goal.scalar, code.network.sinks.index(sink), code.block
        self._field, layout = tables(code.field), wiring(goal.network, goal.rate)
        self.own = list(goal.network.known_at(sink, goal.rate))
        matrix = np.zeros((goal.rate + len(goal.network.channels), layout.width[number]), np.int64)
        sink_rows(self._field, layout, code.flat, number, matrix)
        rows = np.hstack([matrix, np.eye(len(matrix), goal.rate, dtype=np.int64)[:, self.own]])
        lost = [length * e + j for e in erased for j in range(length)]
        self._fixed = np.concatenate([rows[: goal.rate], rows[goal.rate :][lost]])
        self._errors, self._wanted = rows[goal.rate :], wanted_matrix(code, sink)
        self._units: Sequence[Channels] = goal.units
        heard = Reception(goal, code.field, code.flat, number)
        groups = {number: heard.errors[list(unit)] for number, unit in enumerate(goal.units)}
        unwanted = np.concatenate([heard.unwanted, heard.errors[lost]])
        self._defeats = Meeting(self._field, unwanted, groups, heard.wanted)
        self._invincible = not self._defeats.met_by(self._defeats.useful)
        self._safe = -1 if heard.errors[lost].any() else lower - 1

    def withstands(self, count: int, deadline: Deadline) -> bool:
        """Tell whether no scenario with `count` units defeats the sink, beside the erasures."""
        return count <= self._safe or self._invincible or self._defeats.fewest(count, deadline) is None

    def _rows(self, units: Sequence[int]) -> Ints:
        return self._errors[[e for unit in units for e in self._units[unit]]]

    def locate(self, span: Ints, deadline: Deadline) -> list[int] | None:
        """Return units that explain the received `span` and are safe to use, or None if there are none."""
        checks = left_null_space(self._field, self._fixed.T).T
        syndromes = matmul(self._field, span, checks)
        # Units whose errors have the same syndromes explain the same, and those with none explain nothing.
        by_span: dict[bytes, tuple[int, Ints]] = {}
        for unit in range(len(self._units)):
            effects = ints(matmul(self._field, self._rows([unit]), checks))
            basis = effects[: row_reduce(self._field, effects, effects.shape[1])]
            if len(basis):
                by_span.setdefault(basis.tobytes(), (unit, basis))
        bases = dict(by_span.values())

        def explains(units: Sequence[int]) -> bool:
            deadline.checkpoint()
            rows = np.concatenate([syndromes[:0], *map(bases.__getitem__, units)])
            return rank(self._field, rows) == rank(self._field, np.concatenate([rows, syndromes]))

        if not explains(kept := list(bases)):
            return None
        if self._invincible:
            for unit in bases:
                fewer = [other for other in kept if other != unit]
                kept = fewer if explains(fewer) else kept
            return kept
        sizes = itertools.takewhile(lambda size: self.withstands(2 * size, deadline), range(len(bases) + 1))
        choices = (units for size in sizes for units in itertools.combinations(bases, size))
        return next((list(units) for units in choices if explains(units)), None)

    def reader(self, units: Sequence[int]) -> Ints:
        """Return the matrix that takes the inputs to what is wanted, whatever errors located units have."""
        rows = np.concatenate([self._fixed, self._rows(units)])
        width, targets = rows.shape[1], np.zeros((len(rows), len(self._wanted)), np.int64)
        targets[: self._wanted.shape[1]] = self._wanted.T
        system = ints(np.hstack([rows, targets]))
        system = system[: row_reduce(self._field, system, width)]
        reader = np.zeros((len(self._wanted), width), np.int64)
        reader[:, [int(np.flatnonzero(row)[0]) for row in system]] = system[:, width:].T
        return reader
