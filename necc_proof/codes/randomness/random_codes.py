"""How often a random linear code fails, and the distribution of its minimum distance (Section V)."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...algebra.fields import field_list
from ...display import Displayable
from ...errors import InputError, TooLargeError, large_number, whole_number
from ...goals.goal import Beta, Goal, GoalLike, plain_goal
from ...runtime.compiled import FUEL, core_count, new_meter
from ..wiring import wiring
from .failure_bounds import FailureBound, failure_bounds, pattern_counts
from .sampling import AllCodes, Sample, Tally, distances, tally

__all__ = ["Failure", "FieldStatistics", "RandomCodes", "random_codes"]

CONFIDENCE = 0.95
DEFAULT_TRIALS = 100_000
# Work and fuel are in the elementary steps of a meter, of which a core does some 10^8 a second.
_EASY_WORK = 300_000_000
"""Unless the user chooses, all codes are listed within this, and a sample takes at most ten times as much."""
_MAX_WORK = 300_000_000_000
"""Most of an hour. A larger job is refused."""
_PILOT_CODES = 4
"""These many random codes are measured first, with `_PILOT_FUEL` between them, to learn what one costs."""
_PILOT_FUEL = 200_000_000
_COUNTING_FUEL = 100_000_000
"""For counting patterns. A bound whose count takes more is left out."""
_STEPS_PER_ROW = 20
"""What a code costs for each row of a sink's matrix, in work that no meter counts."""


@dataclass(frozen=True)
class Failure:
    """A probability: an exact fraction, or an estimate with its Clopper–Pearson interval."""

    value: Fraction | float
    low: Fraction | float
    high: Fraction | float
    bounds: Mapping[str, FailureBound]


@dataclass(frozen=True)
class SinkStatistics:
    """P_ec(t, β_t), P_ec(t), and the probability of each distance; 0 means that the sink cannot decode."""

    failure: Failure
    mds_failure: Failure
    distribution: Mapping[int, Fraction | float]


@dataclass(frozen=True)
class FieldStatistics:
    """P_ec(β) and P_ec over one field. They agree if the goal is MDS. `trials` is None for exact values."""

    trials: int | None
    failure: Failure
    mds_failure: Failure
    sinks: Mapping[str, SinkStatistics]


@dataclass(frozen=True)
class RandomCodes(Displayable):
    """The statistics of random codes, for each field asked."""

    view = "random_codes"

    goal: Goal
    seed: int
    fields: Mapping[int, FieldStatistics]


def random_codes(
    network: GoalLike,
    rate: int | None = None,
    beta: Beta = None,
    *,
    fields: Iterable[Any],
    exact: bool = False,
    trials: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> RandomCodes:
    """Measure codes whose local coefficients are independent and uniform.

    With neither `exact` nor `trials`, the codes are enumerated where that is quick, and sampled otherwise.

    >>> random_codes("g1", 1, fields=[3]).fields[3].failure.value
    Fraction(19, 27)
    """
    if exact and trials is not None:
        raise InputError("give --exact or --trials, not both")
    goal, orders = plain_goal(network, rate, beta, "the analysis of random codes"), sorted(field_list(fields))
    if not orders:
        raise InputError("name at least one --field")
    plans = {order: _plan(goal, order, exact, trials, whole_number(seed, "the seed")) for order in orders}
    workers, mds = core_count(jobs), Goal(goal.network, goal.rate, goal.redundancy, goal.redundancy)
    counted = [(target, pattern_counts(target, new_meter(_COUNTING_FUEL))) for target in (goal, mds)]
    found = {}
    for order, codes in plans.items():
        counts = tally(goal, order, codes, workers, progress or (lambda message: None))
        found[order] = _statistics(counted, order, counts, isinstance(codes, AllCodes))
    return RandomCodes(goal, seed, found)


def _plan(goal: Goal, order: int, exact: bool, trials: int | None, seed: int) -> AllCodes | Sample:
    """Choose how to measure, and refuse a job that would not finish. A few codes tell what each costs."""
    meter = new_meter(_PILOT_FUEL)
    if (distances(goal, order, Sample(goal, order, 0, 0).batch(0, _PILOT_CODES)[0], meter) < 0).any():
        raise TooLargeError(
            f"one code's distances take over {_PILOT_FUEL // _PILOT_CODES:,} steps: "
            "pick sinks with smaller cuts by --sink"
        )
    metered = (_PILOT_FUEL - int(meter[FUEL])) // _PILOT_CODES
    cost = metered + _STEPS_PER_ROW * len(wiring(goal.network, goal.rate).upstream)
    everything = AllCodes(goal, order)
    if exact or (trials is None and everything.size * cost <= _EASY_WORK):
        if everything.size * cost > _MAX_WORK:
            count = large_number(everything.size)
            raise TooLargeError(
                f"GF({order}) has {count} codes up to scaling, too many to list: use --trials N"
            )
        return everything
    size = (
        min(DEFAULT_TRIALS, 10 * _EASY_WORK // cost)
        if trials is None
        else whole_number(trials, "--trials", 1)
    )
    if size * cost > _MAX_WORK:
        raise TooLargeError(
            f"{size:,} trials would take {size * cost:,} steps: use --trials {_MAX_WORK // cost} or fewer"
        )
    return Sample(goal, order, size, seed)


def clopper_pearson(events: int, trials: int) -> tuple[float, float]:
    """Return the exact two-sided binomial interval."""
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = float(betaincinv(events, trials - events + 1, tail)) if events else 0.0
    return low, float(betaincinv(events + 1, trials - events, 1 - tail)) if events < trials else 1.0


def _statistics(
    counted: list[tuple[Goal, dict[str, int]]], order: int, counts: Tally, exact: bool
) -> FieldStatistics:
    def share(events: int) -> Fraction | float:
        return Fraction(events, counts.total) if exact else events / counts.total

    def failure(events: int, bounds: Mapping[str, FailureBound]) -> Failure:
        low, high = (share(events),) * 2 if exact else clopper_pearson(events, counts.total)
        return Failure(share(events), low, high, bounds)

    goal, sinks = counted[0][0], {}
    for sink, seen in zip(goal.beta, counts.distances, strict=True):
        missed, not_mds = (
            failure(
                sum(seen[d] for d in range(target.beta[sink] + 1)),
                failure_bounds(target, order, [sink], patterns),
            )
            for target, patterns in counted
        )
        distribution = {d: share(seen[d]) for d in range(max(goal.redundancy[sink] + 1, *seen) + 1)}
        sinks[sink] = SinkStatistics(missed, not_mds, distribution)
    missed, not_mds = (
        failure(events, failure_bounds(target, order, goal.network.sinks, patterns))
        for events, (target, patterns) in zip((counts.failed, counts.not_mds), counted, strict=True)
    )
    return FieldStatistics(None if exact else counts.total, missed, not_mds, sinks)
