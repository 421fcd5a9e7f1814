"""The minimum distance of a code, with a witness: exact, or between bounds if the time runs out."""

import dataclasses
import itertools
import math
import warnings
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ..algebra.elimination import left_null_space, rank, row_reduce
from ..algebra.fields import MAX_TABLE_ORDER, Tables, neg, tables
from ..algebra.spans import smallest_hit
from ..classical.distance import DistanceSearch
from ..classical.pattern_walk import PatternWalk
from ..display import Displayable
from ..errors import Notice, time_limit
from ..goals.goal import Beta, Goal
from ..network.graph import channel_name
from ..runtime.clock import Deadline
from ..runtime.compiled import Ints, interruptibly, ints
from ..runtime.threads import run_threads
from .code import Code
from .opening import CodeLike, as_code
from .reduction import SinkMatrix, reduce_to_classical, sink_matrix
from .wider_distance import distances_in_units, find_leaks
from .wiring import Scratch, load_sink, new_scratch, sink_rows, wiring
from .witnesses import UNBOUNDED, Leak, SinkDistance, Witness

__all__ = [
    "UNBOUNDED",
    "Leak",
    "SinkDistance",
    "Verification",
    "Witness",
    "distances",
    "minimum_distance",
    "verify_code",
]

# A sink with at most this many patterns is searched at once, since choosing a method would cost more.
_FEW_PATTERNS = 2000
# The next three are in steps of about a nanosecond. A piece of work this short may ignore the clock.
_SHORT = 30_000_000
# A job this long is announced.
_LONG = 10**10
# What one rank costs on galois's arrays, in a field without tables.
_GALOIS_RANK_STEPS = 3_000_000


@dataclass(frozen=True)
class Verification(Displayable):
    """A code's distance at every sink, beside the redundancy δ_t of a plain goal.

    `leaks` has an entry for each secret: None if it is kept. One that a timeout has left open is missing.
    `beta` has the errors that each sink was asked to withstand, if any were asked.
    """

    view = "verification"

    code: Code
    sinks: Mapping[str, SinkDistance]
    redundancy: Mapping[str, int]
    leaks: Mapping[int, Leak | None] = dataclasses.field(default_factory=dict)
    beta: Mapping[str, int] | None = dataclasses.field(default=None, repr=False)

    @property
    def met(self) -> bool | None:
        """Whether the code meets its goal, or None if a timeout has left that open.

        Without a `beta`, that is MDS in the paper's model, and β = 0 beyond it.
        """
        asked = self.beta or self.code.goal.beta
        if self.secure is False or any(found.upper <= asked[sink] for sink, found in self.sinks.items()):
            return False
        if self.secure and all(found.distance > asked[sink] for sink, found in self.sinks.items()):
            return True
        return None

    @property
    def secure(self) -> bool | None:
        """Whether every secret is kept, or None if a timeout has left that open."""
        if any(self.leaks.values()):
            return False
        return True if len(self.leaks) == len(self.code.goal.secrets) else None

    @property
    def regular(self) -> bool:
        """Whether every sink can decode when no error occurs."""
        return all(found.distance > 0 for found in self.sinks.values())

    @property
    def exact(self) -> bool:
        """Whether every distance is exact. Only a timeout can make this false."""
        return all(found.exact for found in self.sinks.values())

    @property
    def mds(self) -> bool | None:
        """Whether the distance is δ_t + 1 at every sink, or None if a timeout has left that open.

        The word has no meaning for a wider goal, where this is None too.
        """
        if not self.redundancy:
            return None
        bounds = [
            (found.distance, self.redundancy[sink] + 1, found.upper) for sink, found in self.sinks.items()
        ]
        if not all(lower <= singleton <= upper for lower, singleton, upper in bounds):
            return False
        return True if all(lower == singleton for lower, singleton, _ in bounds) else None


def minimum_distance(code: CodeLike, sink: Hashable, *, timeout: float | None = None) -> SinkDistance:
    """Return the fewest channels whose error space meets the message space at `sink` (Proposition 2).

    A long job is announced with a `Notice`. After `timeout` seconds the result has bounds on the distance.

    >>> code = Code("g1", 1, 3, {"e1": {"d1": 1}, "e2": {"d1": 1}, "e3": {"e1": 1}})
    >>> minimum_distance(code, "t")
    SinkDistance(distance=2, witness=Witness(message=(1,), errors={'e2': 1, 'e3': 1}))
    """
    code = as_code(code)
    target = code.network.sink(sink)
    return distances(code, [target], Deadline(time_limit(timeout)))[target]


def verify_code(code: CodeLike, *, beta: Beta = None, timeout: float | None = None) -> Verification:
    """Return the distance at every sink, and so whether the code is regular and whether it is MDS.

    A wider goal's result also has each secret's leak. With `beta`, `met` says whether the code withstands
    that many errors. A long job is announced with a `Notice`. After `timeout` seconds the result has bounds.
    """
    clock, code = Deadline(time_limit(timeout)), as_code(code)
    leaks = find_leaks(code, Deadline(clock.left / 2))
    asked = None if beta is None else Goal.of(code.goal, beta=beta).beta
    found = distances(code, code.network.sinks, clock)
    return Verification(code, found, _as_plain(code).goal.redundancy, leaks, asked)


def distances(code: Code, sinks: Iterable[str], clock: Deadline) -> dict[str, SinkDistance]:
    """Do every sink's short steps first, and then share what is left of the time between the open ones."""
    code = _as_plain(code)
    if not code.plain:
        return distances_in_units(code, list(sinks), clock)
    if code.field > MAX_TABLE_ORDER:
        return _by_reference(code, list(sinks), clock)
    layout = wiring(code.network, code.rate)
    numbers = {sink: number for number, sink in enumerate(code.network.sinks)}
    found: dict[str, SinkDistance] = {}
    jobs: dict[str, _Job] = {}
    scratch = None
    for sink in sinks:
        number, small = numbers[sink], None
        width = int(layout.width[number])
        if _has_few_patterns(width, width - code.rate):
            scratch = scratch or new_scratch(layout)
            small = _small_sink(code, number, scratch)
        if small is None:
            matrix = sink_matrix(tables(code.field), layout, code.flat, number)
            if rank(tables(code.field), matrix.messages) < code.rate:
                lost = left_null_space(tables(code.field), matrix.messages)[0]
                found[sink] = SinkDistance(0, Witness(tuple(lost.tolist()), {}))
                continue
            job = _Job(tables(code.field), matrix)
            while job.open and job.search.next_cost <= _SHORT and not clock.over:
                job.search.step(Deadline())
            if job.open:
                jobs[sink] = job
        found[sink] = small or job.result()
    if (steps := sum(job.search.cost for job in jobs.values())) > _LONG:
        sink = max(jobs, key=lambda name: jobs[name].search.cost)
        _announce(steps, sink, found[sink], clock)
    for left, (sink, job) in zip(range(len(jobs), 0, -1), jobs.items(), strict=True):
        job.run(Deadline(clock.left / left))
        found[sink] = job.result()
    return found


def _as_plain(code: Code) -> Code:
    """A code whose goal is the paper's in other words gets the paper's methods and verdicts."""
    if code.plain or code.block > 1 or code.goal.errors is not None or not code.goal.simplest.plain:
        return code
    return Code.from_coefficients(code.goal.simplest.network, code.rate, code.field, code.coefficients)


def _announce(steps: int, sink: str, known: SinkDistance, clock: Deadline) -> None:
    advice = "; with a timeout (--timeout) you get bounds instead" if math.isinf(clock.left) else ""
    message = (
        f"the distance at sink {sink!r} is from {known.distance} to {known.upper}, and no quick method fits: "
        f"finding it may take about 10^{round(math.log10(steps))} steps, at some 10^9 a second{advice}"
    )
    warnings.warn(message, Notice, stacklevel=4)


def _has_few_patterns(rows: int, redundancy: int) -> bool:
    return math.comb(rows, min(redundancy + 1, rows // 2)) <= _FEW_PATTERNS


def _small_sink(code: Code, number: int, scratch: Scratch) -> SinkDistance | None:
    """Return the distance of a sink that cannot decode, or that has too few patterns to need a plan."""
    field, layout, distance = tables(code.field), wiring(code.network, code.rate), 0
    if load_sink(field, layout, code.flat, number, scratch) == code.rate:
        if not _has_few_patterns(int(scratch.stack.sizes[0]), int(layout.width[number]) - code.rate):
            return None

        def search(meter: Ints) -> int | None:
            size = smallest_hit(field, scratch.stack, code.rate, meter)
            return None if size < 0 else size

        distance = interruptibly(search)
    rows = sorted(itertools.islice(scratch.stack.hit.tolist(), distance))
    sink_rows(field, layout, code.flat, number, scratch.matrix)
    # A smallest pattern's rows are independent, so every relation involves the message.
    relation = left_null_space(field, scratch.matrix[[*rows, *range(code.rate)]])[0].tolist()
    errors = {channel_name(row - code.rate): neg(field, z) for row, z in zip(rows, relation, strict=False)}
    return SinkDistance(distance, Witness(tuple(relation[distance:]), errors))


class _Job:
    """The search at one sink that can decode: on its classical code if it has one, or else over patterns."""

    def __init__(self, field: Tables, matrix: SinkMatrix) -> None:
        self._field, self._matrix = field, matrix
        self._reduction = reduce_to_classical(field, self._matrix)
        self.search = (
            DistanceSearch(field, self._reduction.generator)
            if self._reduction
            else PatternWalk(field, self._matrix.messages, self._matrix.errors)
        )

    @property
    def open(self) -> bool:
        return self.search.lower < self.search.upper

    def run(self, deadline: Deadline) -> None:
        """Search on a thread, so that this one can mind the clock and Ctrl-C."""

        def finish() -> None:
            while self.open:
                self.search.step(deadline)

        run_threads([finish], deadline, lambda: None)

    def result(self) -> SinkDistance:
        search, length = self.search, None
        if isinstance(search, PatternWalk):
            message, rows, values = search.best
        else:
            assert self._reduction is not None
            generator, word = self._reduction.generator, search.word
            dimension, length = generator.shape
            support = np.flatnonzero(word)
            system = ints(np.concatenate([generator, word[None]]).T)
            row_reduce(self._field, system, dimension)
            message, rows, values = system[:dimension, -1], self._reduction.origins[support], word[support]
        errors = dict(
            zip(map(channel_name, self._matrix.channels[rows].tolist()), values.tolist(), strict=True)
        )
        return SinkDistance(search.lower, Witness(tuple(message.tolist()), errors), search.method, length)


def _by_reference(code: Code, sinks: list[str], clock: Deadline) -> dict[str, SinkDistance]:
    """A field without tables leaves only the plain loop over patterns, on galois's arrays."""
    from . import reference

    found = {}
    for left, sink in zip(range(len(sinks), 0, -1), sinks, strict=True):
        deadline, channels = Deadline(clock.left / left), len(code.network.connective(sink))
        for tried, (lower, message, errors) in enumerate(reference.narrowing(code, sink)):
            found[sink] = known = SinkDistance(lower, Witness(message, errors))
            if tried == 0:
                steps = _GALOIS_RANK_STEPS * sum(math.comb(channels, i) for i in range(known.upper))
                if steps > _LONG:
                    _announce(steps, sink, known, clock)
            if deadline.over:
                break
    return found
