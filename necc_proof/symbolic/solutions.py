"""The values of the parameters in one field that meet some requirements: how many, and one of them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from networkx.utils import UnionFind

from ..algebra.arrays import negated, plus, reciprocal, times
from ..algebra.fields import tables
from ..runtime.compiled import Ints
from .polynomials import Polynomial
from .requirements import Requirement
from .rings import Ring

__all__ = ["MAX_WORK", "Solutions", "solutions"]

MAX_WORK = 1_000_000_000
"""The most terms that a count may evaluate."""
_BATCH = 2**16
"""The points that a count tests at once, which bounds its memory."""
_SAMPLE = 2**12
"""The points that are followed at each parameter, to estimate a count's work and to find an example."""


class Solutions(NamedTuple):
    """`total` is None where counting would take too long. `example` has a value for each parameter."""

    total: int | None
    example: list[int] | None


class _Walk:
    """Gives one parameter after another its values, and tests each requirement as soon as it can.

    A point is a column, with a row for α and then one for each parameter so far.
    """

    def __init__(self, ring: Ring, required: Sequence[Requirement], order: int, alpha: int) -> None:
        self.field, self.order, self.start = tables(order), order, np.array([[alpha]])
        waiting = [(ring.used([*found.minors, *found.guards]), found) for found in required]
        self.parameters: list[int] = []
        self.tests: list[list[Requirement]] = []
        while True:
            self.tests.append([found for missing, found in waiting if not missing])
            waiting = [(missing, found) for missing, found in waiting if missing]
            if not waiting:
                break
            # Next comes a parameter of the requirement that lacks the fewest.
            _, parameter = min((len(missing), min(missing)) for missing, _ in waiting)
            self.parameters.append(parameter)
            waiting = [(missing - {parameter}, found) for missing, found in waiting]
        self.row = {place: row for row, place in enumerate([len(ring.parameters), *self.parameters])}
        self.lines = self._lines(ring)

    def _lines(self, ring: Ring) -> list[tuple[Polynomial, Polynomial]]:
        """If every last test reads A·x + B ≠ 0 for the last parameter x, return the pairs A, B."""
        lines = []
        for found in self.tests[-1] if self.parameters else ():
            place = self.parameters[-1]
            if len(found.minors) != 1 or found.guards != [1] or found.minors[0].degrees()[place] > 1:
                return []
            slope = found.minors[0].derivative(place)
            lines.append((slope, found.minors[0] - slope * ring.context.gen(place)))
        return lines

    def _last_values(self, points: Ints) -> Ints:
        """Count the last parameter's values at each point without trying them: all but the lines' roots."""
        field, logs = self.field, self.field.log[points]
        slopes, rests = (np.array([self._values(line[k], logs) for line in self.lines]) for k in (0, 1))
        roots = negated(field, times(field, rests, reciprocal(field, np.maximum(slopes, 1))))
        roots = np.sort(np.where(slopes == 0, -1, roots), axis=0)
        distinct = (np.diff(roots, axis=0, prepend=-1) > 0).sum(axis=0)
        return np.where(((slopes == 0) & (rests == 0)).any(axis=0), 0, self.order - distinct)

    def _values(self, polynomial: Polynomial, logs: Ints) -> Ints:
        field, total = self.field, np.zeros(logs.shape[1], np.int64)
        for powers, c in polynomial.terms():
            if coefficient := int(c) % field.characteristic:
                log = np.full(len(total), field.log[coefficient])
                nonzero = np.ones(len(total), bool)
                for row, power in ((logs[self.row[i]], int(k)) for i, k in enumerate(powers) if k):
                    log = log + row * (power % (self.order - 1))
                    # The tables give 0 a logarithm above the order.
                    nonzero &= row < self.order
                total = plus(field, total, field.exp[log % (self.order - 1)] * nonzero)
        return total

    def passing(self, points: Ints) -> Ints:
        logs = self.field.log[points]
        for found in self.tests[len(points) - 1]:
            if not points.size:
                break
            fails = np.ones(points.shape[1], bool)
            for minor in found.minors:
                fails &= self._values(minor, logs) == 0
            if fails.any():
                fails &= np.any([self._values(guard, logs) != 0 for guard in found.guards], axis=0)
                points, logs = points[:, ~fails], logs[:, ~fails]
        return points

    def extended(self, points: Ints, choices: Ints) -> Ints:
        """A choice is a point's position times q, plus the next parameter's value."""
        return self.passing(np.vstack([points[:, choices // self.order], choices % self.order]))

    def sample(self, rng: np.random.Generator, checkpoint: Callable[[], None]) -> tuple[float, Ints]:
        """Follow a random few points. Return an estimate of a whole walk's work, and those that survive."""
        points, weight, work = self.passing(self.start), 1.0, 0.0
        for tests in self.tests[1:]:
            checkpoint()
            size = points.shape[1] * self.order
            tried = points.shape[1] if self.lines and tests is self.tests[-1] else size
            work += (
                weight * tried * (len(points) + sum(len(p) for r in tests for p in (*r.minors, *r.guards)))
            )
            weight *= max(1.0, size / _SAMPLE)
            choices = np.arange(size) if size <= _SAMPLE else rng.integers(size, size=_SAMPLE)
            points = self.extended(points, choices)
        return work, points

    def count(self, checkpoint: Callable[[], None]) -> tuple[int | None, Ints | None]:
        """Return the number of points that survive, or None past twice `MAX_WORK`, and the first of them."""
        costs = [1 + sum(len(found.minors[0]) for found in tests if found.minors) for tests in self.tests]
        total, first, work, todo = 0, None, 0, [(self.passing(self.start), 0)]
        while todo:
            checkpoint()
            points, done = todo.pop()
            if len(points) == len(self.tests):
                total += points.shape[1]
                first = points if first is None and points.size else first
            elif self.lines and len(points) == len(self.tests) - 1:
                counts, work = self._last_values(points), work + points.shape[1] * costs[-1]
                total += int(counts.sum())
                if first is None and counts.any():
                    first = self.extended(points, counts.argmax() * self.order + np.arange(self.order))
            elif done < (size := points.shape[1] * self.order):
                choices = np.arange(done, min(size, done + _BATCH))
                if (work := work + len(choices) * costs[len(points)]) > 2 * MAX_WORK:
                    return None, first
                todo += [(points, done + _BATCH), (self.extended(points, choices), 0)]
        return total, first


def solutions(
    ring: Ring,
    required: Sequence[Requirement],
    order: int,
    alpha: int,
    seed: int,
    checkpoint: Callable[[], None],
) -> Solutions:
    """Count the values in GF(order) that meet the requirements, or else just look for one at random.

    Groups of parameters that no requirement joins are counted apart, and the counts multiply.
    """
    joined: UnionFind[int] = UnionFind()
    groups: dict[int | None, list[Requirement]] = {}
    used = [ring.used([*found.minors, *found.guards]) for found in required]
    for places in used:
        joined.union(*places)
    for places, found in zip(used, required, strict=True):
        groups.setdefault(joined[min(places)] if places else None, []).append(found)
    total: int | None = order ** (len(ring.parameters) - len(set().union(*used)))
    example, complete = [1] * len(ring.parameters), True
    for group in groups.values():
        walk = _Walk(ring, group, order, alpha)
        work, points = walk.sample(np.random.default_rng(seed), checkpoint)
        count, first = walk.count(checkpoint) if work <= MAX_WORK else (None, None)
        if count == 0:
            return Solutions(0, None)
        total = None if total is None or count is None else total * count
        points = points if first is None else first
        complete &= bool(points.size)
        for place, values in zip(walk.parameters, points[1:, :1].tolist(), strict=True):
            example[place] = next(iter(values), 0)
    return Solutions(total, example if complete else None)
