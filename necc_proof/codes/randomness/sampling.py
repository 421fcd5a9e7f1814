"""The distances of many codes at once: all codes up to scaling, or a seeded sample."""

import math
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

import numpy as np

from ...algebra.fields import Tables, tables
from ...goals.goal import Goal
from ...runtime.compiled import STOP, Ints, Ints2, compiled_no_alloc, ints, new_meter
from ..wiring import Scratch, Wiring, new_scratch, sink_distance, wiring

__all__ = ["AllCodes", "Sample", "Tally", "distances", "tally"]

# The coefficients in one batch of codes. Another size would change the sample that a seed gives.
_BATCH_ENTRIES = 200_000


@compiled_no_alloc
def _fill(field: Tables, layout: Wiring, codes: Ints2, found: Ints2, scratch: Scratch, meter: Ints) -> None:
    for code in range(len(codes)):
        for sink in range(len(layout.width)):
            found[code, sink] = sink_distance(field, layout, codes[code], sink, scratch, meter)


def distances(goal: Goal, order: int, codes: Ints, meter: Ints) -> Ints:
    """Return each code's distance at each sink, with -1 where the meter had run out."""
    layout = wiring(goal.network, goal.rate)
    found = np.zeros((len(codes), len(layout.width)), np.int64)
    _fill(tables(order), layout, ints(codes), found, new_scratch(layout), meter)
    return found


class Codes(Protocol):
    """`size` codes, numbered. One with k non-zero local vectors stands for `multiplicity`**k codes."""

    size: int
    multiplicity: int

    def batch(self, start: int, stop: int) -> tuple[Ints, Ints]:
        """Return those codes' coefficients, and each one's k."""


class Sample:
    """Uniformly random codes. A batch depends on the seed and its place, and not on who computes it."""

    multiplicity = 1

    def __init__(self, goal: Goal, order: int, size: int, seed: int) -> None:
        self.size, self._order, self._seed = size, order, seed
        self._slots = len(wiring(goal.network, goal.rate).inputs)

    def batch(self, start: int, stop: int) -> tuple[Ints, Ints]:
        rng = np.random.default_rng([self._seed, self._order, start])
        return rng.integers(self._order, size=(stop - start, self._slots)), np.zeros(stop - start, np.int64)


class AllCodes:
    """One code from each class under scaling, on the channels that lead to a sink.

    Multiplying a channel's local vector by c, and dividing the coefficients that read it by c, permutes
    the codes and keeps every distance. So each local vector is 0, or a projective point that stands for
    q − 1 vectors.
    """

    def __init__(self, goal: Goal, order: int) -> None:
        self._layout, self._order, self.multiplicity = wiring(goal.network, goal.rate), order, order - 1
        lengths = np.diff(self._layout.start).tolist()
        self._lengths = {e: lengths[e] for e in goal.network.connective(*goal.network.sinks)}
        self.size = math.prod(map(self._choices, self._lengths.values()))

    def _choices(self, length: int) -> int:
        return int(1 + (self._order**length - 1) // (self._order - 1))

    def batch(self, start: int, stop: int) -> tuple[Ints, Ints]:
        numbers = np.arange(start, stop)
        codes, nonzero = np.zeros((len(numbers), len(self._layout.inputs)), np.int64), np.zeros_like(numbers)
        for channel, length in self._lengths.items():
            numbers, choice = np.divmod(numbers, self._choices(length))
            # Read in base q, the vectors that lead with 1 are the numbers from q^i up to 2·q^i − 1.
            powers, firsts = self._order ** np.arange(length), ints([*map(self._choices, range(length))])
            lead = np.searchsorted(firsts, choice, side="right") - 1
            value = np.where(choice > 0, powers[lead] + choice - firsts[lead], 0)
            codes[:, self._layout.start[channel] : self._layout.start[channel + 1]] = (
                value[:, None] // powers % self._order
            )
            nonzero += choice > 0
        return codes, nonzero


class Tally:
    """How many codes there are, how many miss the goal or are not MDS, and how many have each distance."""

    def __init__(self, goal: Goal) -> None:
        self._goal = goal
        self.total = self.failed = self.not_mds = 0
        self.distances: list[Counter[int]] = [Counter() for _ in goal.beta]

    def add(self, found: Ints, weight: int) -> None:
        """Count each row of distances `weight` times."""
        self.total += weight * len(found)
        self.failed += weight * int((found <= list(self._goal.beta.values())).any(axis=1).sum())
        self.not_mds += weight * int((found <= list(self._goal.redundancy.values())).any(axis=1).sum())
        for counter, column in zip(self.distances, found.T, strict=True):
            counter.update(
                {distance: weight * count for distance, count in enumerate(np.bincount(column).tolist())}
            )


def tally(goal: Goal, order: int, codes: Codes, jobs: int, progress: Callable[[str], None]) -> Tally:
    """Find the distances of all `codes` on `jobs` threads."""
    step = max(1, _BATCH_ENTRIES // len(wiring(goal.network, goal.rate).inputs))
    running: deque[tuple[Ints, Future[tuple[Ints, Ints]]]] = deque()

    def work(start: int, meter: Ints) -> tuple[Ints, Ints]:
        coefficients, powers = codes.batch(start, min(start + step, codes.size))
        return distances(goal, order, coefficients, meter), powers

    def batches(pool: ThreadPoolExecutor) -> Iterator[tuple[Ints, Ints]]:
        starts = iter(range(0, codes.size, step))
        while True:
            while len(running) < 2 * jobs and (start := next(starts, None)) is not None:
                meter = new_meter()
                running.append((meter, pool.submit(work, start, meter)))
            if not running:
                return
            yield running[0][1].result()
            running.popleft()

    counts = Tally(goal)
    with ThreadPoolExecutor(jobs) as pool:
        try:
            for number, (found, powers) in enumerate(batches(pool)):
                progress(f"GF({order}): {number * step:,} of {codes.size:,} codes")
                for power in np.unique(powers).tolist():
                    counts.add(found[powers == power], codes.multiplicity**power)
        finally:
            for meter, _ in running:
                meter[STOP] = 1
    return counts
