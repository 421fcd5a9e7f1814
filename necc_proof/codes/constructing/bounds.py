"""Every upper bound on the field size in the paper, in exact arithmetic."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...algebra.orders import next_order
from ...display import Displayable
from ...errors import InputError, TooLargeError, whole_number
from ...goals.goal import Beta, Goal, GoalLike, plain_goal
from ...network.graph import Network
from ...network.patterns import count_patterns, count_within
from ...runtime.compiled import Ints

__all__ = [
    "Bounds",
    "RootBound",
    "SinkCounts",
    "coding_nodes",
    "field_bounds",
    "pattern_total",
    "published_bounds",
]

# Python refuses to print a number of more than 4,300 digits.
_MOST_DIGITS = 4000


def coding_nodes(network: Network) -> int:
    """Return |J| as the bounds on random codes need it.

    The proofs charge one risk of failure to each node that codes. The paper's sinks never relay; here one
    that does counts as an internal node.
    """
    return len(network.internal_nodes) + sum(bool(network.outgoing[sink]) for sink in network.sinks)


@dataclass(frozen=True)
class SinkCounts:
    """C_t, δ_t, β_t, |E_t|, |R_t(β_t)| and the number of primary patterns of β_t channels."""

    min_cut: int
    redundancy: int
    beta: int
    connective: int
    patterns: int
    primary_patterns: int


@dataclass(frozen=True)
class RootBound:
    """The number 2 + radicand^(1/degree).

    >>> str(RootBound(24, 2)), RootBound(24, 2).ceiling
    ('2 + 24^(1/2)', 7)
    """

    radicand: int
    degree: int

    @property
    def ceiling(self) -> int:
        """The least integer that meets the bound."""
        low, high = 0, 2 ** (self.radicand.bit_length() // self.degree + 1)
        while low < high:
            middle = (low + high) // 2
            if middle**self.degree >= self.radicand:
                high = middle
            else:
                low = middle + 1
        return 2 + low

    def __str__(self) -> str:
        return str(2 + self.radicand) if self.degree == 1 else f"2 + {self.radicand}^(1/{self.degree})"


@dataclass(frozen=True)
class Bounds(Displayable):
    """Field sizes that are enough for the goal.

    `sums` has the sums over the sinks of C(|E|, β_t) ("all_channels"), C(|E_t|, β_t) ("connective",
    Corollary 7), |R_t(β_t)| ("patterns", Theorems 5 and 8) and the primary counts ("primary_patterns").
    `roots` has the bounds of Proposition 4 and Corollary 15, which need one `degradation` d = δ_t − β_t
    at every sink.
    """

    view = "bounds"

    goal: Goal
    sinks: Mapping[str, SinkCounts]
    sums: Mapping[str, int]
    degradation: int | None
    roots: Mapping[str, RootBound]

    @property
    def least(self) -> dict[str, int]:
        """The least integer that meets each bound. Corollary 15 is the smaller of its root and Theorem 8."""
        least = dict(self.sums) | {key: root.ceiling for key, root in self.roots.items()}
        if self.roots:
            least["corollary_15"] = min(least["patterns"], least["corollary_15_root"])
        return least

    @property
    def first_fields(self) -> dict[str, int]:
        """The first prime power that meets each bound."""
        return {key: next_order(value) for key, value in self.least.items()}


def _binomial_sums(goal: Goal) -> dict[str, int]:
    network, betas = goal.network, goal.beta.items()
    return {
        "all_channels": sum(math.comb(len(network.channels), beta) for _, beta in betas),
        "connective": sum(math.comb(len(network.connective(t)), beta) if beta else 1 for t, beta in betas),
    }


def field_bounds(
    network: GoalLike,
    rate: int | None = None,
    beta: Beta = None,
    *,
    degradation: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> Bounds:
    """Return the published bounds for MDS codes, for a given β, or for a degradation of at most d.

    >>> field_bounds("combination:6,4", 2).sums
    {'all_channels': 32175, 'connective': 420, 'patterns': 360, 'primary_patterns': 90}
    >>> print(field_bounds("g2", 2, degradation=1).roots["corollary_15_root"])
    2 + 24^(1/2)
    """
    goal = plain_goal(network, rate, beta, "a published bound")
    if degradation is not None:
        goal = _degraded(goal, whole_number(degradation, "the degradation"), beta)
    graph, sinks = goal.network, {}
    for sink, size in goal.beta.items():
        if progress:
            progress(f"counting the patterns at sink {sink}")
        counts = (count_patterns(graph, sink, size, primary=primary) for primary in (False, True))
        sinks[sink] = SinkCounts(
            goal.min_cut(sink), goal.redundancy[sink], size, len(graph.connective(sink)), *counts
        )
    sums = _binomial_sums(goal) | {
        "patterns": sum(found.patterns for found in sinks.values()),
        "primary_patterns": sum(found.primary_patterns for found in sinks.values()),
    }
    gap, *other_gaps = {found.redundancy - found.beta for found in sinks.values()}
    if other_gaps:
        return Bounds(goal, sinks, sums, None, {})
    factor = math.comb(gap + coding_nodes(graph) + 1, gap + 1)
    roots = {
        "proposition_4": RootBound(sums["all_channels"] * factor, gap + 1),
        "corollary_15_root": RootBound(sums["patterns"] * factor, gap + 1),
    }
    return Bounds(goal, sinks, sums, gap, roots)


def _degraded(goal: Goal, degradation: int, beta: Beta) -> Goal:
    if beta is not None:
        raise InputError("give --beta or --degradation, not both: each fixes the other")
    for sink, delta in goal.redundancy.items():
        if degradation > delta:
            raise InputError(f"degradation {degradation} is above the redundancy {delta} of sink {sink!r}")
    betas = {sink: delta - degradation for sink, delta in goal.redundancy.items()}
    return Goal(goal.network, goal.rate, betas, goal.redundancy)


def pattern_total(goal: Goal, primary: bool, meter: Ints) -> int | None:
    """Return Σ|R_t(β_t)| or the number of primary patterns, or None if the `meter` does not cover it."""
    total = 0
    for sink, beta in goal.beta.items():
        try:
            count = count_within(goal.network, sink, beta, primary, meter)
        except TooLargeError:
            return None
        if count is None:
            return None
        total += count
    return total


def published_bounds(goal: Goal, meter: Ints) -> dict[str, int | None]:
    """Return the `sums` of `Bounds`, with None for a count that the `meter` does not cover."""
    primary = pattern_total(goal, True, meter)
    patterns = pattern_total(goal, False, meter)
    channels, sums = len(goal.network.channels), {"patterns": patterns, "primary_patterns": primary}
    # A binomial of more digits takes seconds that nothing can interrupt, and Python would refuse to print it.
    logarithm = max(
        math.lgamma(channels + 1) - math.lgamma(beta + 1) - math.lgamma(channels - beta + 1)
        for beta in set(goal.beta.values())
    )
    if logarithm > _MOST_DIGITS * math.log(10):
        return {"all_channels": None, "connective": None, **sums}
    return {**_binomial_sums(goal), **sums}
