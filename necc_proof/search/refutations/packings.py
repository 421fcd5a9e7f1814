"""Counting: a projective space has room for only so many subspaces that are spread out.

A bundle of ℓ parallel channels carries a subspace of dimension at most ℓ. If the sinks need any α of N
bundles to have rank r together, then N is bounded by a count, which settles what no search could exhaust.
In a wider goal this is counted in each plain part, and a unit of several channels can cancel a whole bundle.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...goals.goal import Goal
from ...runtime.clock import Deadline, Steps
from .demands import large_clique
from .dependence import Dependence
from .partial_cuts import Condition
from .plain_parts import Part, plain_parts, tight_cuts

__all__ = ["Packing", "find_packings", "most_subspaces"]

_MOST_SUBSETS = 200_000
"""Each choice of bundles keeps a condition in memory, and goes into the certificate."""
# A step of either size takes a few hundredths of a second.
_SINKS_PER_STEP = 50
_CHOICES_PER_STEP = 2000


@dataclass(frozen=True)
class Packing:
    """Any `together` of the `bundles` have at least this `rank` in the `symbols`, which count from 0.

    `conditions` says why, for each choice.
    """

    bundles: tuple[tuple[int, ...], ...]
    together: int
    rank: int
    conditions: tuple[Condition, ...]
    symbols: tuple[int, ...]

    @property
    def dimension(self) -> int:
        """The size of each bundle."""
        return len(self.bundles[0])


def _subspaces(space: int, dimension: int, order: int) -> int:
    """The Gaussian binomial coefficient."""
    above = math.prod(order ** (space - i) - 1 for i in range(dimension))
    return int(above // math.prod(order ** (i + 1) - 1 for i in range(dimension)))


def most_subspaces(space: int, dimension: int, together: int, rank: int, order: int) -> int:
    """Bound how many subspaces of dimension ℓ, repeats allowed, can have rank r > ℓ from every α of them.

    At most α − 1 of them lie in one subspace of dimension r − 1. At most α − 1 of them contain one subspace
    of a dimension j with j + α(ℓ − j) < r. And modulo any one of them, the others are a family of the same
    kind.

    >>> most_subspaces(3, 1, 3, 2, 2), most_subspaces(4, 2, 2, 4, 3)
    (14, 10)
    """
    shared = next(j for j in range(1, dimension + 1) if j + together * (dimension - j) < rank)
    holders = _subspaces(space - dimension, rank - 1 - dimension, order)
    bounds = [
        (together - 1) * _subspaces(space, rank - 1, order) // holders,
        (together - 1) * _subspaces(space, shared, order) // _subspaces(dimension, shared, order),
    ]
    if together > 2 and rank > 2 * dimension:
        bounds.append(1 + most_subspaces(space - dimension, dimension, together - 1, rank - dimension, order))
    return min(bounds)


_Choice = tuple[tuple[int, ...], ...]


def _bundles(flow: Dependence, cut: tuple[int, ...]) -> Iterator[list[dict[int, int]]]:
    """Yield lists of bundles of one size. Each bundle maps origins to their channels in the cut.

    Only channels with no other of the cut upstream count. They are grouped by the ends of their origins, and
    in a wider goal also more finely, as units and taps divide them.
    """
    mask, origins = sum(1 << e for e in cut), {}
    for channel in cut:
        origin = flow.origin(channel)
        if flow.above[channel] & mask == 1 << channel and origin >= 0 and origin not in flow.late:
            origins[origin] = channel
    parallel: dict[object, dict[int, int]] = {}
    for origin, channel in origins.items():
        parallel.setdefault(flow.network.channels[origin], {})[origin] = channel
    groupings = [list(parallel.values())]
    if not flow.goal.plain:
        finer = [{e: origins[e] for e in bundle if e in origins} for bundle in flow.bundles]
        if len(finer := list(filter(None, finer))) > len(parallel):
            groupings.append(finer)
    for bundles in groupings:
        for size in dict.fromkeys(map(len, bundles)):
            yield sorted((found for found in bundles if len(found) == size), key=min)


def _condition(
    goal: Goal, part: Part, sink: str, cut: tuple[int, ...], chosen: Sequence[dict[int, int]]
) -> Condition:
    """Silence the chosen bundles. Cancel much of the rest of the cut, and leave the others spare."""
    silent = tuple(origin for found in chosen for origin in sorted(found))
    taken, beta = {e for found in chosen for e in found.values()}, goal.beta[sink]
    rest = tuple(e for e in cut if e not in taken)
    if goal.plain:
        return Condition(sink, (), silent, rest[:beta], rest[beta:])
    spare, units = set(rest), list[int]()
    useful = [number for number, unit in enumerate(goal.units if beta else ()) if not spare.isdisjoint(unit)]
    while useful and spare and len(units) < beta:
        units.append(max(useful, key=lambda number: len(spare.intersection(goal.units[number]))))
        useful.remove(units[-1])
        spare.difference_update(goal.units[units[-1]])
    others = tuple(d - goal.rate for d in range(goal.rate) if d not in part.symbols)
    cancelled = tuple(e for e in rest if e not in spare)
    return Condition(sink, (), others + silent, cancelled, tuple(sorted(spare)), tuple(units))


def _choices(flow: Dependence, part: Part, sink: str) -> Iterator[tuple[int, _Choice, Condition]]:
    """Yield a rank, bundles in the sink's first minimum cut that must have it, and the reason."""
    goal, space = flow.goal, len(part.symbols)
    cut = tight_cuts(goal, part.symbols, sink)[0].channels
    single = goal.plain or not goal.beta[sink] or all(len(unit) == 1 for unit in goal.units)
    for alike in _bundles(flow, cut):
        size = len(alike[0])
        # Take the fewest bundles that leave nothing spare, or else all.
        for together in range(2, len(alike) + 1):
            rank = space - len(_condition(goal, part, sink, cut, alike[:together]).spare)
            if rank == space:
                break
        # Single channels of full rank are a classical code, on which the theorems say more.
        if len(alike) < 2 or rank <= size or (single and (size, rank) == (1, space)):
            continue
        if math.comb(len(alike), together) <= _MOST_SUBSETS:
            for chosen in itertools.combinations(alike, together):
                condition = _condition(goal, part, sink, cut, chosen)
                if space - len(condition.spare) >= rank:
                    yield rank, tuple(tuple(sorted(found)) for found in chosen), condition


def find_packings(goal: Goal, deadline: Deadline) -> Steps[list[Packing]]:
    """Return a large packing, not always a largest, for each part, ℓ, α and r that the sinks ask for."""
    flow = Dependence(goal)
    families: dict[tuple[tuple[int, ...], int, int, int], dict[_Choice, Condition]] = {}
    asked = ((part, sink) for part in plain_parts(goal) for sink in part.sinks)
    for number, (part, sink) in enumerate(asked, 1):
        for count, (rank, choice, condition) in enumerate(_choices(flow, part, sink), 1):
            family = families.setdefault((part.symbols, len(choice[0]), len(choice), rank), {})
            if len(family) < _MOST_SUBSETS:
                family[choice] = condition
            if count % _CHOICES_PER_STEP == 0:
                yield
        if number % _SINKS_PER_STEP == 0:
            yield
    packings = []
    for (symbols, _, together, rank), family in families.items():
        bundles = sorted({bundle for choice in family for bundle in choice})
        place = {bundle: index for index, bundle in enumerate(bundles)}
        clique = large_clique(
            {tuple(map(place.__getitem__, choice)) for choice in family}, together, deadline
        )
        chosen = tuple(bundles[index] for index in clique)
        conditions = tuple(map(family.__getitem__, itertools.combinations(chosen, together)))
        packings.append(Packing(chosen, together, rank, conditions, symbols))
        yield
    return packings
