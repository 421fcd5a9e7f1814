"""Shapes that force a field: a small coding core, with all the sinks that it can serve.

Random changes add one sink at a time, and one sink seldom costs a field. Here the sinks come all at once.
With every sink that the core's cuts allow, a code must be as general as the core permits, which takes a
large field. With every sink that one planted code serves, that code's field is enough, and another field must
find room for a configuration of points that is just as tight.
"""

import functools
import itertools
import math
import random
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from ...algebra.numbering import Numbering
from ...algebra.scalars import scalars
from ...codes.code import Code
from ...codes.wiring import wiring
from ...network.graph import Network
from ..measuring.logic import Unknown
from ..measuring.measures import Measures
from .graphs import pruned, spread

__all__ = ["Core", "planted", "planted_core", "random_core", "saturated", "saturated_core"]

# A core of a dozen points is tight only over a small field.
_PLANTED_FIELDS = (2, 3, 3, 4, 4, 5, 5, 7, 8, 9)
# Beyond these, the sinks are too many to list, or their distances too slow to work out.
_MOST_READS = 24
_MOST_ERRORS = 3
_DISTANCE_SECONDS = 1.0
# How often a mixer's inputs, or a relay's coefficients, are drawn to find some that no other has.
_DRAWS = 8
# The share of mixers that read only the source's own relays.
_SHALLOW_SHARE = 0.7


@dataclass(frozen=True)
class Core:
    """Relays, each with one incoming channel, so that all who read it get the same symbol.

    A relay's `feeder` is the source, written (), or a node that mixes the earlier relays listed. Sinks read
    only the `exposed` relays, and so many of them as it `reads`.
    """

    feeders: tuple[tuple[int, ...], ...]
    exposed: tuple[int, ...]
    reads: int

    def with_every_sink(self) -> Network:
        """Return the network with a sink for each set of exposed relays. Channel i enters relay i."""
        mixers = {inputs: f"m{number}" for number, inputs in enumerate(self.feeders) if inputs}
        channels = [(mixers.get(inputs, "s"), f"r{relay}") for relay, inputs in enumerate(self.feeders)]
        channels += [(f"r{relay}", mixer) for inputs, mixer in mixers.items() for relay in inputs]
        groups = dict(enumerate(itertools.combinations(self.exposed, self.reads)))
        channels += [(f"r{relay}", f"t{number}") for number, group in groups.items() for relay in group]
        return Network(channels, "s", [f"t{number}" for number in groups])


def random_core(rng: random.Random, channels: int, reads: int) -> Core:
    """Return a core whose sinks would have up to about so many channels, and at least a few sinks.

    Most mixers read two of the source's relays and feed several others, which puts those on one line.
    """
    shown = reads + 1
    while reads * math.comb(shown + 1, reads) <= channels:
        shown += 1
    first = rng.choice([reads, reads, reads + 1, spread(rng, reads, shown)])
    hidden = rng.choice([0, 0, first, rng.randint(0, first)])
    feeders: list[tuple[int, ...]] = [()] * first
    most_fed = rng.randint(1, max(1, shown // 2))
    while len(feeders) < shown + hidden:
        earlier = first if rng.random() < _SHALLOW_SHARE else len(feeders)
        width = min(earlier, rng.choice([2, 2, 2, rng.randint(2, reads)]))
        options = [tuple(sorted(rng.sample(range(earlier), width))) for _ in range(_DRAWS)]
        inputs = min(options, key=feeders.count)
        fed = rng.choice([most_fed, rng.randint(1, most_fed)])
        feeders += [inputs] * min(fed, shown + hidden - len(feeders))
    return Core(tuple(feeders), tuple(range(hidden, len(feeders))), reads)


def saturated(core: Core) -> Network | None:
    """Return the core with every sink whose cut is as large as the number of relays that it reads."""
    network = core.with_every_sink()
    cuts = Measures().cuts(network)
    return pruned(network, [sink for sink in network.sinks if cuts[sink] == core.reads])


@functools.cache
def _elements(order: int) -> list[Any]:
    return [*map(scalars(Numbering(order)).element, range(order))]


def _point(vector: Sequence[Any]) -> Hashable:
    """Return what a vector shares with its multiples, or None if it is zero."""
    lead = next((entry for entry in vector if not entry.is_zero()), None)
    return lead and tuple(str(entry / lead) for entry in vector)


def _local_kernels(core: Core, rng: random.Random, rate: int, order: int) -> list[list[int]]:
    """Draw each relay's coefficients, a few times if need be, so that it carries a point of its own."""
    elements = _elements(order)
    vectors: list[list[Any]] = []
    kernels: list[list[int]] = []
    taken: set[Hashable] = {None}  # The zero vector is no point.
    units = [[elements[1 if row == column else 0] for column in range(rate)] for row in range(rate)]
    for inputs in core.feeders:
        rows = [vectors[relay] for relay in inputs] or units
        # A mixer uses all its inputs. Only the source leaves symbols out, if it has several.
        least = 1 if inputs or rate == 1 else 0
        for _ in range(_DRAWS):
            kernel = [rng.randrange(least, order) for _ in rows]
            terms = [[elements[k] * entry for entry in row] for k, row in zip(kernel, rows, strict=True)]
            vector = [sum(column, elements[0]) for column in zip(*terms, strict=True)]
            if _point(vector) not in taken:
                break
        taken.add(_point(vector))
        vectors.append(vector)
        kernels.append(kernel)
    return kernels


def planted(core: Core, rng: random.Random, rate: int, order: int) -> Network | None:
    """Return the core with every sink at which one random code over GF(order) is MDS, with a full cut."""
    network = core.with_every_sink()
    layout = wiring(network, rate)
    drawn = [*itertools.chain(*_local_kernels(core, rng, rate, order))]
    # The relays' channels come first. Every other channel leaves a relay, and repeats it.
    code = Code.from_coefficients(network, rate, order, drawn + [1] * (len(layout.inputs) - len(drawn)))
    measures = Measures([_DISTANCE_SECONDS])
    try:
        return pruned(network, [t for t in network.sinks if measures.distance(code, t) > core.reads - rate])
    except Unknown:
        return None


def saturated_core(rng: random.Random, channels: int, reads: int) -> Network | None:
    """A random core, with every sink that its cuts allow."""
    return saturated(random_core(rng, channels, max(2, reads))) if reads <= _MOST_READS else None


def planted_core(rng: random.Random, channels: int, reads: int, rate: int | None = None) -> Network | None:
    """A random core, with every sink that a random code serves. Its rate is random, unless given."""
    if reads > _MOST_READS:
        return None
    core = random_core(rng, channels, max(2, reads))
    rate = rate or rng.randint(max(1, core.reads - _MOST_ERRORS), core.reads)
    return planted(core, rng, rate, rng.choice(_PLANTED_FIELDS))
