"""Choosing the next network: a fresh one, or a change to one that came close to failing.

This is a local search with many climbers. Cases are sorted into kinds by the rough sizes of the network and
of the quantities that the claim read, and each kind keeps the network that came closest. So a tight but
trivial case, such as β = 0, holds back only the climber of its own kind.
"""

import collections
import random
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

from ...network.graph import Network
from ..claim import Claim
from ..judging import Status, Trial
from .changes import CHANGES
from .confining import Confinement, Record
from .cores import planted_core, saturated_core
from .graphs import fitted, spread, thinned
from .proposals import Proposal
from .shapes import SHAPES

__all__ = ["Kind", "Steering", "kind_of", "shortfall"]

Kind = tuple[int, ...]

# The chance that a change which helped is made again.
_MOMENTUM = 0.7
# Otherwise, the chance that the next network is a fresh one, and no change to a climber's.
_FRESH_SHARE = 0.25
# The climber to change is the best of so many random ones. One explores, and many favour the closest.
_TOURNAMENT_SIZES = (1, 4, 16, 64)
# Each try without progress makes a climber count as this much further from failing.
_PENALTY_PER_TRY = 0.05
# A quantity below this makes a kind of its own, and a larger one only by its power of two.
_EXACT_BELOW = 8
# A field is large where routing fails. These shapes and changes make it fail; spare channels help it.
_CODING_SHAPES = ("relays", "mixing", "crossed", "crossed", "stacked", "literature")
_CODING_CHANGES = ("share", "share", "stack", "copy", "bottleneck", "widen")
# The chance that a network for a claim about fields loses those spare channels.
_THINNED_SHARE = 0.6
# What the sinks of a core read beyond the least cut, and how often it is planted. Three relays are the fewest
# that can lie on a line or not, and each further one multiplies the sinks.
_EXTRA_READS = (0, 1, 1, 1, 1, 2, 2, 3)
_PLANTED_SHARE = 0.6
# A planted core must be large to be tight. A saturated one of that size needs a field that no search settles.
_SATURATED_PART = 4


def _rough(value: object) -> int:
    if not isinstance(value, int):
        return -1
    return value if value < _EXACT_BELOW else _EXACT_BELOW + value.bit_length()


def kind_of(trial: Trial) -> Kind:
    """Return the sizes of the network and the quantities: to within a factor of two, or exactly if small."""
    case, network = trial.case, trial.case.network
    sink = case.chosen.get("sink", network.sinks[0])
    cut = 0 if "goal" in case.chosen else case.measures.min_cut(network, sink)
    counts = len(network.channels).bit_length(), len(network.sinks).bit_length()
    return counts + tuple(map(_rough, (cut, *case.noted.values())))


def shortfall(trial: Trial) -> float:
    """Return how far the trial is from a counterexample. Meeting the hypotheses comes before all else."""
    margin = 1.0 if trial.margin is None else trial.margin
    return margin if trial.status is Status.HELD else 10 * (1 + margin)


@dataclass
class _Climber:
    network: Network
    shortfall: float
    tries: float = 0

    @property
    def rank(self) -> float:
        """A climber that has stopped making progress gives way to others."""
        return (self.shortfall + 1e-6) * (1 + _PENALTY_PER_TRY * self.tries)


class Steering:
    """`propose` a network, then `record` how close it came. Every sink has at least the `rate`, if given.

    With a `confinement`, each network is moved into its class, and shapes that end up there are drawn more.
    """

    def __init__(
        self, rng: random.Random, rate: int | None, claim: Claim, confinement: Confinement | None
    ) -> None:
        self._rng, self._rate, self._cut, self._claim = rng, rate, rate or 1, claim
        self._confinement = confinement
        self._fits: dict[Hashable, Record] = collections.defaultdict(Record)
        self._shapes = list(SHAPES.values())
        self._changes = list(CHANGES.values())
        if claim.about_fields:  # What is listed again is drawn more often.
            self._shapes += [SHAPES[name] for name in _CODING_SHAPES * 2]
            self._changes += [CHANGES[name] for name in _CODING_CHANGES * 2]
        self._climbers: dict[Kind, _Climber] = {}
        self._listed: list[_Climber] = []
        self._parent: _Climber | None = None
        self._change: Callable[[Network, random.Random], Network | None] = CHANGES["add"]
        self._gain: _Climber | None = None

    def _confined(self, proposal: Proposal, most: int, origin: Hashable) -> Proposal:
        if self._confinement is None:
            return proposal
        network, inside = self._confinement.confine(proposal.network, proposal.rate, most)
        self._fits[origin].add(inside)
        return proposal._replace(network=network)

    def _core_sizes(self) -> tuple[int, int]:
        """Return how many relays a sink reads, and the rate. Half of the cores leave no room for errors."""
        reads = max(2, self._cut) + self._rng.choice(_EXTRA_READS)
        return reads, self._rate or self._rng.choice([reads, self._rng.randint(1, reads - 1)])

    def propose_core(self, channels: int, most: int) -> Proposal | None:
        """Return a core with its sinks, of about so many `channels`. Above `most`, it comes with its rate."""
        rng = self._rng
        self._parent = self._gain = None
        options = [self._core_sizes() for _ in _EXTRA_READS]
        ((reads, rate),) = rng.choices(options, [self._fits[option].weight for option in options])
        least = min(channels, most) // 2
        if rng.random() < _PLANTED_SHARE:
            aim = rng.choice([spread(rng, least, channels), rng.randint(channels // 2, channels)])
            # Sinks of two reads see only a line, which has few points, so a large core would repeat them.
            network = planted_core(rng, aim if reads > 2 else min(aim, most), reads, rate)
        else:
            network = saturated_core(rng, spread(rng, least, max(most, channels // _SATURATED_PART)), reads)
        if not (network := fitted(network, rng, channels, 1)):
            return None
        found = self._confined(
            Proposal(network, rate if self._claim.reads_rate else None), channels, (reads, rate)
        )
        return found if len(found.network.channels) > most else Proposal(found.network)

    def propose(self, channels: int, most: int) -> Proposal | None:
        """Return a fresh network of up to so many `channels`, or a changed one of up to `most`."""
        rng, gain = self._rng, self._gain
        self._parent = self._gain = None
        if gain and rng.random() < _MOMENTUM:
            self._parent = gain  # The last change helped, so it is made again.
        elif self._listed and rng.random() > _FRESH_SHARE:
            drawn = rng.choices(self._listed, k=rng.choice(_TOURNAMENT_SIZES))
            self._parent = min(drawn, key=lambda climber: climber.rank)
            self._change = rng.choice(self._changes)
        shape = None
        if self._parent is None:
            (shape,) = rng.choices(self._shapes, [self._fits[shape].weight for shape in self._shapes])
            least = min(channels, self._cut + 2)
            aim = rng.choice([rng.randint(least, channels), spread(rng, least, channels)])
            network, most = shape(rng, aim, self._cut), channels
        else:
            self._parent.tries += 1
            network = self._changed(self._parent.network, most)
        if network and self._claim.about_fields and rng.random() < _THINNED_SHARE:
            network = thinned(network, rng)
        network = fitted(network, rng, most, self._cut, rng.choice([1, 1, 3]) if self._claim.local else 0)
        return self._confined(Proposal(network), most, shape) if network else None

    def leaders(self, count: int, channels: int) -> list[Proposal]:
        """Return the networks of up to so many channels that came closest, for a later hunt to go on from."""
        ranked = (climber.network for climber in sorted(self._listed, key=lambda climber: climber.rank))
        small = [network for network in dict.fromkeys(ranked) if len(network.channels) <= channels]
        return [Proposal(network) for network in small[:count]]

    def _changed(self, network: Network, most: int) -> Network:
        rng = self._rng
        changes = [self._change] * rng.choice([1, 1, spread(rng, 1, 8)])
        for change in changes + rng.choices(self._changes, k=rng.choice([0, 0, 1, 2])):
            if (changed := change(network, rng)) and len(changed.channels) <= most:
                network = changed
        return network

    def record(self, network: Network, shortfalls: Mapping[Kind, float], cost: float) -> None:
        """Let the network lead each kind in which it is as close as any. Its `cost` counts as tries."""
        before = self._parent.shortfall if self._parent else 0
        if self._parent:
            self._parent.tries += cost
        for kind, distance in shortfalls.items():
            climber = self._climbers.get(kind)
            if climber is None:
                climber = self._climbers[kind] = _Climber(network, distance, cost)
                self._listed.append(climber)
            elif distance < climber.shortfall:
                climber.network, climber.shortfall, climber.tries = network, distance, cost
            else:
                if distance == climber.shortfall:
                    climber.network = network  # Drifting across a plateau can find its edge.
                continue
            if distance < before:
                before, self._gain = distance, climber
