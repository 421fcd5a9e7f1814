"""Goals beyond the paper's model, for a hunt: random ones, and those that a planted code meets."""

import collections
import itertools
import math
import random
from collections.abc import Hashable, Mapping, Sequence

from ...goals.generators import FEATURES, random_goal
from ...goals.goal import Goal
from ...network.graph import Channel, Network
from .confining import Confinement, Record
from .graphs import spread
from .proposals import Proposal

__all__ = ["GoalSteering", "planted_goal"]

# A statement asks for blocks itself, by `solvable(q, L)`.
_FEATURES = [feature for feature in FEATURES if feature != "blocks"]
# The chance that a goal has any one feature.
_FEATURE_SHARE = 0.4
# How often a goal that misses the hypotheses is drawn again, and among how many sets of features.
_DRAWS = 8
_PLANTED_PRIMES = (2, 2, 3, 3, 5)
# Every set of nodes, up to one for each symbol, is tried as a sink, so these two must stay small.
_MOST_PLANTED_SYMBOLS = 4
_MOST_PLANTED_RELAYS = 10


def _spanned(vectors: Sequence[Sequence[int]], prime: int) -> set[int]:
    """Return the messages that can be worked out from these combinations of them."""
    import flint

    rows = flint.nmod_mat([*map(list, vectors)], prime).rref()[0].tolist()
    supports = ([place for place, entry in enumerate(row) if int(entry)] for row in rows)
    return {support[0] for support in supports if len(support) == 1}


def planted_goal(rng: random.Random, symbols: int, relays: int) -> Goal | None:
    """Give each symbol a source, mix them in relays, and add every sink that one random code serves.

    A sink reads a few nodes, and wants a message that the code gives it and would not with one node fewer.
    Such wants are equations, so they can tie a goal to the characteristic of the planted field.
    """
    prime, channels = rng.choice(_PLANTED_PRIMES), list[Channel]()
    carried = {f"s{i}": tuple(int(i == j) for j in range(symbols)) for i in range(symbols)}
    for number in range(relays):
        tails = rng.sample([*carried], min(len(carried), rng.choice([2, 2, 2, 3])))
        factors = [rng.randrange(1, prime) for _ in tails]
        terms = [[factor * x for x in carried[tail]] for factor, tail in zip(factors, tails, strict=True)]
        vector = tuple(sum(column) % prime for column in zip(*terms, strict=True))
        if sum(map(bool, vector)) > 1 and vector not in carried.values():
            carried[f"v{number}"] = vector
            channels += [*((tail, f"u{number}") for tail in tails), (f"u{number}", f"v{number}")]
    found: dict[tuple[str, ...], set[int]] = {(node,): _spanned([carried[node]], prime) for node in carried}
    wants: dict[str, list[str]] = {}
    for size in range(2, rng.randint(max(2, symbols - 1), symbols) + 1):
        for group in itertools.combinations(carried, size):
            found[group] = _spanned([carried[node] for node in group], prime)
            with_one_fewer = (found[fewer] for fewer in itertools.combinations(group, size - 1))
            if new := found[group].difference(*with_one_fewer):
                sink = f"t{len(wants) + 1}"
                wants[sink] = [f"m{symbol}" for symbol in sorted(new)]
                channels += [(node, sink) for node in group]
    used = {tail for tail, _ in channels}
    messages = {f"m{i}": f"s{i}" for i in range(symbols) if f"s{i}" in used}
    return Goal.of(channels, messages=messages, wants=wants) if wants else None


class GoalSteering:
    """Stands in for `Steering` where a claim ranges over goals. Every goal is drawn afresh.

    With a `confinement`, one that misses the hypotheses is drawn again, and features that meet them are
    drawn more.
    """

    def __init__(self, rng: random.Random, rate: int | None, confinement: Confinement | None) -> None:
        self._rng, self._rate, self._confinement = rng, rate, confinement
        self._fits: dict[Hashable, Record] = collections.defaultdict(Record)

    def _admitted(self, goal: Goal | None, origin: Hashable) -> bool:
        fits = (
            goal is not None
            and self._rate in (None, goal.rate)
            and (not self._confinement or self._confinement.admits(goal))
        )
        self._fits[origin].add(fits)
        return fits

    def _proposal(self, goal: Goal | None) -> Proposal | None:
        return Proposal(goal.network, goal=goal) if goal and self._rate in (None, goal.rate) else None

    def propose(self, channels: int, most: int) -> Proposal | None:
        """Return a random goal of about so many `channels` at most."""
        rng, root = self._rng, math.isqrt(channels)
        for _ in range(_DRAWS):
            options = [
                tuple(name for name in _FEATURES if rng.random() < _FEATURE_SHARE) for _ in range(_DRAWS)
            ]
            (features,) = rng.choices(options, [self._fits[option].weight for option in options])
            symbols = self._rate or spread(rng, 2, max(2, root))
            goal = random_goal(rng, features, symbols, spread(rng, 1, root), spread(rng, 1, 2 * root))
            if self._admitted(goal, features):
                break
        return self._proposal(goal)

    def propose_core(self, channels: int, most: int) -> Proposal | None:
        """Return a planted goal, unless those seldom meet the hypotheses."""
        rng, symbols = self._rng, self._rate or self._rng.choice([2, 3, 3, 3, 4])
        if not 2 <= symbols <= _MOST_PLANTED_SYMBOLS or rng.random() > self._fits["planted"].weight:
            return self.propose(most, most)
        goal = planted_goal(rng, symbols, rng.randint(1, min(_MOST_PLANTED_RELAYS, math.isqrt(2 * channels))))
        self._admitted(goal, "planted")
        return self._proposal(goal)

    def record(self, network: Network, shortfalls: Mapping[tuple[int, ...], float], cost: float) -> None:
        """No goal is kept to be changed."""

    def leaders(self, count: int, channels: int) -> list[Proposal]:
        """Return no goal, since none is kept."""
        return []
