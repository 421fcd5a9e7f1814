"""Seeded random networks. A seed gives the same network on every machine and in every release."""

import itertools
import math
import random
from collections.abc import Sequence
from typing import TypeVar

from ..errors import InputError, TooLargeError
from .flows import Flow
from .graph import Channel, Network

__all__ = ["random_backbone", "random_layered"]

T = TypeVar("T")
# A draw may lack the cut that was asked for. After this many, the parameters are taken to be at fault.
_ATTEMPTS = 200
# How many groups of relays one attempt draws for each sink. Another number would change what a seed gives.
_DRAWS_PER_SINK = 20


def _pick(rng: random.Random, items: Sequence[T], count: int) -> list[T]:
    """Only `random()` is promised to stay the same between versions of Python."""
    keys = [rng.random() for _ in items]
    return [items[index] for index in sorted(sorted(range(len(items)), key=keys.__getitem__)[:count])]


def random_layered(width: int, layers: int, sinks: int, cut: int, seed: int) -> Network:
    """Layers of `width` relays, each reading two of the layer above, and sinks that read `cut` of the last.

    A sink is kept only if its minimum cut is full.

    >>> len(random_layered(6, 3, 10, 4, 1).channels)
    70
    """
    if not max(cut, 2) <= width:
        raise InputError(f"a layered network needs a width of at least 2 and at least the cut, not {width}")
    if width * layers + sinks * cut > 20_000:
        raise TooLargeError("a random layered network may have about 20,000 channels")
    rng = random.Random(seed)
    rows = [[f"r{layer}_{k}" for k in range(1, width + 1)] for layer in range(1, layers + 1)]
    for _ in range(_ATTEMPTS):
        stem: list[Channel] = [("s", node) for node in rows[0]]
        stem += [
            (tail, node)
            for above, row in itertools.pairwise(rows)
            for node in row
            for tail in _pick(rng, above, 2)
        ]
        groups = (_pick(rng, rows[-1], cut) for _ in range(_DRAWS_PER_SINK * sinks))
        full = (
            group
            for group in groups
            if Flow(Network([*stem, *((tail, "t") for tail in group)]), "t").from_source() == cut
        )
        if len(chosen := list(itertools.islice(full, sinks))) == sinks:
            leaves = [(tail, f"t{k}") for k, group in enumerate(chosen, 1) for tail in group]
            return Network(stem + leaves, "s", [f"t{k}" for k in range(1, sinks + 1)])
    raise InputError(f"these layers hardly ever keep a cut of {cut}: use fewer, or wider ones")


def random_backbone(nodes: int, neighbours: int, cut: int, seed: int) -> Network:
    """Random points, each linked to its nearest `neighbours`, directed away from the one with most links.

    Every node whose minimum cut is at least `cut` is a sink, and may relay.
    """
    from .orientation import orient

    if not 1 <= neighbours < nodes <= 2000:
        raise InputError("a backbone needs more nodes than neighbours, and at most 2000")
    rng = random.Random(seed)
    for _ in range(_ATTEMPTS):
        place = {f"n{k}": (rng.random(), rng.random()) for k in range(1, nodes + 1)}
        pairs = set()
        for index, node in enumerate(place):
            nearest = sorted(place, key=lambda other: math.dist(place[node], place[other]))[1:]
            # A link to the nearest earlier node keeps the graph connected.
            earlier = [other for other in nearest if int(other[1:]) <= index][:1]
            pairs |= {(min(node, other), max(node, other)) for other in nearest[:neighbours] + earlier}
        hub = max(place, key=[end for pair in pairs for end in pair].count)
        network = Network(orient(sorted(pairs), hub), hub)
        if sinks := [node for node in network.nodes[1:] if Flow(network, node).from_source(cut) == cut]:
            return Network(network.channels, hub, sinks)
    raise InputError(f"such backbones hardly ever have a cut of {cut}: use more neighbours")
