"""Algorithm 1 of the paper: a code with distance at least β_t + 1 at every sink, built channel by channel."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...algebra.arrays import dot, reciprocal, times
from ...algebra.fields import field_order, tables
from ...algebra.orders import next_order
from ...display import Displayable
from ...errors import InputError, TooLargeError, whole_number
from ...goals.goal import Beta, Goal, GoalLike, opened, plain_goal
from ...network.graph import as_network, channel_name
from ...network.patterns import count_patterns, error_patterns
from ...runtime.compiled import Ints
from ..code import Code
from ..distance import verify_code
from ..recursion import input_rows
from ..wiring import wiring
from .avoidance import avoid_at_random, avoid_deterministically
from .dynamic_cuts import DynamicCuts

__all__ = ["Construction", "Step", "construct"]

MAX_CUTS = 300_000
"""One is kept for each sink and pattern, with a square matrix of its own."""
MAX_CHANNELS = 10_000
"""The extended kernels form a square matrix of 8-byte entries, which takes 800 MB at this size."""
MAX_WORK = 50_000_000_000
"""The cuts, times the cube of the number of channels in each."""
MAX_TRACE = 20_000
"""The cuts that a trace shows: all of them, after each channel."""


@dataclass(frozen=True)
class Step:
    """One channel's turn: the vector chosen (None off all paths), its extended kernel, the new cuts."""

    channel: str
    chosen: tuple[int, ...] | None
    kernel: tuple[int, ...]
    cuts: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Construction(Displayable):
    """The verified `code`, or the channel where the algorithm got `stuck`, which proves nothing.

    Any field of `enough` elements or more is guaranteed. With a trace, each step's cuts belong to the sinks
    and patterns in `pairs`.
    """

    view = "construction"

    goal: Goal
    field: int
    enough: int
    method: str
    primary: bool
    code: Code | None
    stuck: str | None
    pairs: tuple[tuple[str, tuple[str, ...]], ...]
    trace: tuple[Step, ...]


def construct(
    network: GoalLike,
    rate: int | None = None,
    beta: Beta = None,
    *,
    field: Any = None,
    method: str = "deterministic",
    primary: bool = False,
    trace: bool = False,
    seed: int = 0,
    progress: Callable[[str], None] | None = None,
) -> Construction:
    """Run Algorithm 1, by default over the smallest field with at least Σ|R_t(β_t)| elements.

    The `method` of choosing a kernel is "deterministic" or "random". With `primary`, only primary patterns
    are served, which is enough since they dominate all others, and needs a far smaller field.

    >>> construct("g1", 1).code.decoding_matrix("t").tolist()
    [[1, 1], [0, 1], [1, 0], [0, 1]]
    >>> construct("combination:6,4", 2, primary=True).field
    97
    """
    if method not in ("deterministic", "random"):
        raise InputError(f"the method must be deterministic or random, not {method!r}")
    network = opened(network)
    graph = network.plain_network("Algorithm 1") if hasattr(network, "plain_network") else as_network(network)
    if (channels := len(graph.channels)) > MAX_CHANNELS:
        raise TooLargeError(
            f"Algorithm 1 holds kernels for up to {MAX_CHANNELS:,} channels, not {channels:,}: use minfield"
        )
    goal = plain_goal(network if isinstance(network, Goal) else graph, rate, beta, "Algorithm 1")
    rng = np.random.default_rng(whole_number(seed, "the seed"))
    given = None if field is None else field_order(field)
    enough = _cut_count(goal, primary, trace)
    order = given or next_order(enough)
    run = GreedyRun(goal, order, rng if method == "random" else None)
    steps = []
    for channel in run.channels(primary, progress or (lambda message: None)):
        if trace:
            steps.append(run.step(channel))
    code = None if run.stuck else Code.from_coefficients(goal.network, goal.rate, order, run.coefficients)
    if code and any(found.distance <= goal.beta[sink] for sink, found in verify_code(code).sinks.items()):
        raise AssertionError("Algorithm 1 built a code that misses its goal; please report this network")
    pairs = tuple(run.cuts.pairs) if trace else ()
    return Construction(goal, order, enough, method, primary, code, run.stuck, pairs, tuple(steps))


def _cut_count(goal: Goal, primary: bool, trace: bool) -> int:
    channels = len(goal.network.channels)
    count = sum(count_patterns(goal.network, sink, beta, primary=primary) for sink, beta in goal.beta.items())
    if count > MAX_CUTS:
        advice = "a smaller --beta, or minfield" if primary else "--primary"
        raise TooLargeError(
            f"Algorithm 1 would keep {count:,} cuts, and the limit is {MAX_CUTS:,}: use {advice}"
        )
    paths = goal.rate + max(goal.beta.values())
    if (work := count * paths**3) > MAX_WORK:
        raise TooLargeError(
            f"Algorithm 1 would take {work:,} steps on cuts of {paths:,} channels, and the limit is "
            f"{MAX_WORK:,}: use minfield"
        )
    if trace and count * channels > MAX_TRACE:
        raise TooLargeError(
            f"the trace would show {count * channels:,} cuts, and the limit is {MAX_TRACE:,}: drop --trace"
        )
    return count


class GreedyRun:
    """The main loop. With `rng` it chooses kernels at random, and otherwise deterministically."""

    cuts: DynamicCuts

    def __init__(self, goal: Goal, order: int, rng: np.random.Generator | None) -> None:
        self._goal, self._field, self._rng = goal, tables(order), rng
        self._layout = wiring(goal.network, goal.rate)
        # Row r is the extended kernel of input or channel r. The last column is the cuts' padding.
        rows = goal.rate + len(goal.network.channels)
        self._kernels = np.eye(rows, rows + 1, dtype=np.int64)
        self._chosen: Ints | None = None
        self.coefficients = np.zeros(len(self._layout.inputs), np.int64)
        self.stuck: str | None = None

    def channels(self, primary: bool, progress: Callable[[str], None]) -> Iterator[int]:
        """Give each channel its kernel and yield it, until done or `stuck`."""
        goal = self._goal

        def pairs() -> Iterator[tuple[str, tuple[str, ...]]]:
            for sink, beta in goal.beta.items():
                for pattern in error_patterns(goal.network, sink, beta, primary=primary):
                    progress(f"finding disjoint paths to sink {sink}")
                    yield sink, pattern

        self.cuts = DynamicCuts(goal, self._field, pairs())
        for channel in goal.network.channel_order:
            progress(f"choosing the kernel of {channel_name(channel)}")
            if not self._choose(channel):
                self.stuck = channel_name(channel)
                return
            yield channel

    def _choose(self, channel: int) -> bool:
        field, own = self._field, self._goal.rate + channel
        # The channel's own row still holds 1_e, the kernel of its imaginary error channel.
        spanning = self._kernels[[*input_rows(self._goal.network, self._goal.rate, channel), own]]
        normals, self._chosen = self.cuts.normals(channel, spanning), None
        if not len(normals):
            return True
        local = (
            avoid_at_random(field, normals, self._rng)
            if self._rng
            else avoid_deterministically(field, normals)
        )
        if local is None:
            return False
        self._chosen = dot(field, spanning.T, local)
        local = times(field, local, reciprocal(field, local[-1] or 1))
        local[-1] = 1
        self._kernels[own] = dot(field, spanning.T, local)
        self.coefficients[self._layout.start[channel] : self._layout.start[channel + 1]] = local[:-1]
        self.cuts.advance(channel, self._kernels[own])
        return True

    def step(self, channel: int) -> Step:
        """Return the record of the channel just yielded."""
        chosen = None if self._chosen is None else tuple(self._chosen[:-1].tolist())
        kernel = tuple(self._kernels[self._goal.rate + channel, :-1].tolist())
        return Step(channel_name(channel), chosen, kernel, self.cuts.members())
