"""Where a candidate code falls short of a scalar goal."""

import dataclasses
import itertools
import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..algebra import spans
from ..algebra.elimination import rank
from ..algebra.fields import Tables, tables
from ..classical.distance import DistanceSearch
from ..clauses.encoding import Constraint, Secrecy
from ..codes.reduction import reduce_to_classical, sink_matrix
from ..codes.scenarios import Reception, Wiretap, global_kernels, hidden_basis
from ..codes.wiring import Scratch, Wiring, load_sink, new_scratch, sink_rows, wiring
from ..goals.goal import Goal
from ..network.patterns import primary_cover
from ..runtime.clock import Deadline, Stopped
from ..runtime.compiled import Ints, compiled_no_alloc, ints, spend

__all__ = ["Inspector"]

_FEW_MINORS = 12
"""A constraint with more minors costs more clauses than a stronger pattern saves."""
_FEW_PATTERNS = 20_000
"""With more patterns than this, reducing the sink to a classical code is quicker than trying each."""


@compiled_no_alloc
def _next_in_doubt(
    field: Tables, layout: Wiring, coefficients: Ints, beta: Ints, first: int, scratch: Scratch, meter: Ints
) -> int:
    """Pass the sinks from `first` on that have few patterns and withstand them all. Return where it stops."""
    for sink in range(first, len(beta)):
        rows = layout.upstream_start[sink + 1] - layout.upstream_start[sink]
        if not spend(meter, rows) or load_sink(field, layout, coefficients, sink, scratch) < layout.rate:
            return sink
        patterns = 1.0
        for taken in range(beta[sink]):
            patterns *= (scratch.stack.sizes[0] - taken) / (taken + 1)
        if patterns > _FEW_PATTERNS or spans.count_hits(
            field, scratch.stack, layout.rate, beta[sink], 1, meter
        ):
            return sink
    return len(beta)


class Inspector:
    """Checks candidates over one field by linear algebra alone. Threads must not share one."""

    def __init__(self, goal: Goal, order: int, deadline: Deadline) -> None:
        self._goal, self._deadline, self._field = goal, deadline, tables(order)
        self._layout = wiring(goal.network, goal.rate)
        self._order, self._scratch = order, new_scratch(self._layout)
        self._betas = ints([goal.beta[sink] for sink in goal.network.sinks])

    @cached_property
    def _without_errors(self) -> Goal:
        return dataclasses.replace(self._goal, errors=())

    def _defeat(self, coefficients: Ints, number: int) -> tuple[int, ...] | None:
        """Return at most β channels whose errors imitate a message at that sink, if there are any."""
        rate, stack = self._goal.rate, self._scratch.stack
        if load_sink(self._field, self._layout, coefficients, number, self._scratch) < rate:
            return ()
        beta = self._goal.beta[self._goal.network.sinks[number]]
        if math.comb(int(stack.sizes[0]), beta) > _FEW_PATTERNS:
            matrix = sink_matrix(self._field, self._layout, coefficients, number)
            if reduction := reduce_to_classical(self._field, matrix):
                search = DistanceSearch(self._field, reduction.generator, beta + 1)
                search.run(self._deadline)
                origins = reduction.origins[search.word != 0]
                return None if search.lower > beta else tuple(matrix.channels[origins].tolist())
        hits = spans.count_hits(self._field, stack, rate, beta, 1, self._deadline.meter())
        if hits == spans.OUT_OF_FUEL:
            raise Stopped
        return (
            tuple(row - rate for row in itertools.takewhile((-1).__ne__, stack.hit.tolist()))
            if hits
            else None
        )

    def _in_doubt(self, coefficients: Ints) -> Iterator[int]:
        """Yield the number of each sink of a plain goal that one compiled pass does not show to be served."""
        code, number = (self._field, self._layout, coefficients, self._betas), -1
        while (number := _next_in_doubt(*code, number + 1, self._scratch, self._deadline.meter())) < len(
            self._betas
        ):
            yield number

    def failing(self, coefficients: Ints) -> Iterator[str]:
        """Yield each sink that some scenario defeats, and "secret 1" and so on for each that leaks."""
        if self._goal.plain:
            sinks, doubted = self._goal.network.sinks, self._in_doubt(coefficients)
            return (sinks[number] for number in doubted if self._defeat(coefficients, number) is not None)
        found = self.violated(coefficients)
        return (each.sink if isinstance(each, Constraint) else f"secret {each.secret + 1}" for each in found)

    def violated(self, coefficients: Ints) -> Iterator[Constraint | Secrecy]:
        """Yield a constraint that the candidate violates, for each failing sink and each leak."""
        for number, sink in enumerate(self._goal.network.sinks):
            if not self._goal.plain:
                yield from self._defeating_scenario(coefficients, number)
            elif (pattern := self._defeat(coefficients, number)) is not None:
                yield Constraint(sink, self._stronger(coefficients, number, pattern))
        if self._goal.secrets:
            yield from self._leaks(global_kernels(self._goal, self._order, coefficients))

    def _defeating_scenario(self, coefficients: Ints, number: int) -> Iterator[Constraint]:
        self._deadline.checkpoint()
        sink = self._goal.network.sinks[number]
        beta = self._goal.beta[sink]
        heard = Reception(self._goal if beta else self._without_errors, self._order, coefficients, number)
        if (units := heard.meeting.fewest(beta, self._deadline)) is not None:
            channels = sorted({e for unit in units for e in self._goal.units[unit]})
            needed = self._needed(np.concatenate([heard.errors[channels], heard.unwanted]), heard.wanted)
            pattern = tuple(channels[row] for row in needed if row < len(channels))
            unwanted = tuple(row - len(channels) for row in needed if row >= len(channels))
            yield Constraint(sink, pattern, tuple(units), unwanted)

    def _leaks(self, kernels: Ints) -> Iterator[Secrecy]:
        goal = self._goal
        for number, secret in enumerate(goal.secrets):
            sets = Wiretap(goal, self._order, kernels, secret).meeting.fewest(secret.together, self._deadline)
            if sets is not None:
                channels = sorted({e for place in sets for e in secret.taps[place]})
                hidden = hidden_basis(goal, secret, self._field.characteristic)
                needed = self._needed(kernels[channels], hidden)
                yield Secrecy(number, tuple(sets), tuple(channels[row] for row in needed))

    def _needed(self, rows: Ints, targets: Ints) -> list[int]:
        """Return rows modulo which the `targets` are dependent, and of which none can be spared.

        They are independent, as a constraint's first rows must be for the candidate to violate it.
        """
        kept = list(range(len(rows)))
        for row in reversed(range(len(rows))):
            fewer = [other for other in kept if other != row]
            together = rank(self._field, np.concatenate([rows[fewer], targets]))
            if together < rank(self._field, rows[fewer]) + len(targets):
                kept = fewer
        return kept

    def _stronger(self, coefficients: Ints, number: int, pattern: tuple[int, ...]) -> tuple[int, ...]:
        """Trade `pattern` for one that the candidate also violates, and that makes a better constraint.

        The primary pattern that dominates it spans at least as much in every code, so it rules out more.
        Where that would take many minors, the sink's own inputs are added, each of which clears a column.
        Only rows that are independent in the candidate are taken, or the constraint would hold trivially.
        """
        goal, sink = self._goal, self._goal.network.sinks[number]
        inputs, matrix = goal.network.incoming[sink], self._scratch.matrix
        sink_rows(self._field, self._layout, coefficients, number, matrix)
        chosen: list[int] = []

        def take(channel: int) -> None:
            rows = [goal.rate + e for e in (*chosen, channel)]
            if rank(self._field, matrix[rows]) == len(rows):
                chosen.append(channel)

        for channel in primary_cover(goal.network, sink, pattern):
            take(channel)
        for channel in reversed(inputs):
            if (
                len(chosen) < goal.beta[sink]
                and math.comb(len(inputs), goal.rate + len(chosen)) > _FEW_MINORS
            ):
                take(channel)
        return tuple(sorted(chosen))
