"""Telling when two assignments to the same variables are images of each other under a symmetry.

A symmetry is an automorphism of the goal, then a power of the Frobenius map, then a change of the message
basis and a scaling of the channels. An assignment's *key* is the least of some of its images. So equal keys
prove two assignments equivalent; an equivalence that the keys miss only costs time.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....algebra.fields import tables
from ....algebra.orders import split_order
from ....runtime.compiled import Ints, Ints2, Ints3, compiled, compiled_inline, compiled_subroutine, ints
from ..automorphisms import Permutation
from .model import Model
from .spaces import Bytes, Spaces

__all__ = ["Arrangements", "Symmetries", "Symmetry", "frobenius_table", "least_images"]

_MOST_AUTOMORPHISMS = 720
"""All orders of six channels. Leaving out the rest only misses some equivalences."""
_MOST_ARRANGEMENTS = 60_000
"""Each is tried on every branch, so with more a key would cost more than the branch's subtree."""


class Symmetry(NamedTuple):
    """Apply the automorphisms with these numbers in turn, and then this power of the Frobenius map."""

    frobenius: int
    word: tuple[int, ...]


class Arrangements(NamedTuple):
    """Ways to move the assigned variables among their places. The source's variables have the first places.

    Under arrangement a, place i gets the vector of place origin[a, i], and its entry j is that vector's entry
    entry[a, i, j]. `reads[i, j]` is the place that this entry scales with; the messages have the places after
    the last. The first `frame` places fix the basis and scalings where they can, and the places with one
    `group` number, unless it is -1, are sorted afterwards.
    """

    rate: int
    sources: int
    frame: int
    dimension: Ints
    reads: Ints2
    group: Ints
    frobenius: Ints2
    """Row i has each element to the power p^i."""
    origin: Ints2
    entry: Ints3


def frobenius_table(order: int) -> Ints:
    field, (prime, degree) = tables(order), split_order(order)
    return ints([[0, *field.exp[field.log[1:] * prime**i % (order - 1)]] for i in range(degree)])


class Symmetries:
    """The symmetries that map one set of assigned variables to itself.

    `generators` numbers the automorphisms: each class's swaps, and then the `others`. In each class, the
    assigned variables must be the first ones. A class is *free* if exchanging its variables disturbs no
    assigned one. Its many orders are then dealt with by sorting, and are not listed.
    """

    def __init__(
        self, model: Model, others: Sequence[Permutation], assigned: Sequence[int], order: int
    ) -> None:
        flow, rate = model.flow, model.goal.rate
        channels = [flow.variables[variable] for variable in assigned]
        self._levels = sorted(range(len(channels)), key=lambda level: bool(flow.entering(channels[level])))
        self._channels = channels = [channels[level] for level in self._levels]
        self._place = place = {channel: number for number, channel in enumerate(channels)}
        self._free: list[tuple[int, list[int]]] = []
        listed: list[tuple[int, Permutation]] = []
        first = 0
        for found in model.classes:
            if place.keys().isdisjoint(found.disturbed):
                self._free.append((first, [place[e] for e in found.channels if e in place]))
            else:
                listed += enumerate(found.swaps, first)
            first += len(found.swaps)
        inputs = [flow.entering(e) for e in channels]
        self._group = self._closure([*listed, *enumerate(others, first)], inputs)
        sources, most = inputs.count(()), max(model.dimensions)
        self._frame = min(sources, rate + (order > 2))
        group = {number: label for label, (_, places) in enumerate(self._free) for number in places}
        self._choices = [group.get(number) for number in range(self._frame)]
        reads = [[place.get(flow.origin(d), len(channels)) for d in found] for found in inputs]
        reads = [found or list(range(len(channels), len(channels) + rate)) for found in reads]
        self._inputs = inputs
        self._fixed = (
            rate,
            sources,
            self._frame,
            ints([*map(len, reads)]),
            ints([found + [0] * (most - len(found)) for found in reads]),
            ints([group.get(number, -1) if number >= self._frame else -1 for number in range(len(channels))]),
            frobenius_table(order),
        )
        self._arrangements: Arrangements | None = None

    def _closure(
        self, generators: list[tuple[int, Permutation]], inputs: list[tuple[int, ...]]
    ) -> list[tuple[tuple[int, ...], dict[int, int]]]:
        """Return products of the generators that keep the assigned set: a word, and the preimages."""
        usable = [
            pair for pair in generators if all(pair[1].get(e, e) in self._place for e in self._channels)
        ]
        felt = tuple(dict.fromkeys(itertools.chain(self._channels, *inputs)))
        words: dict[tuple[int, ...], tuple[int, ...]] = {felt: ()}
        queue = [felt]
        for images in queue:
            for number, moved in usable:
                product = tuple(moved.get(e, e) for e in images)
                if product not in words and len(words) < _MOST_AUTOMORPHISMS:
                    words[product] = (*words[images], number)
                    queue.append(product)
        return [(word, dict(zip(images, felt, strict=True))) for images, word in words.items()]

    @property
    def count(self) -> int:
        """How many images go into one key."""
        ways = (
            math.perm(len(places), self._choices.count(label)) for label, (_, places) in enumerate(self._free)
        )
        return len(self._group) * math.prod(ways)

    @property
    def affordable(self) -> bool:
        """Whether there are few enough to list."""
        return self.count <= _MOST_ARRANGEMENTS

    def _orders(self) -> Iterator[list[int]]:
        """Yield each way to fill the frame from the free classes, with the rest left in their order."""
        active = [(places, self._choices.count(label)) for label, (_, places) in enumerate(self._free)]
        for picks in itertools.product(*itertools.starmap(itertools.permutations, active)):
            order = list(range(len(self._channels)))
            for (places, _), picked in zip(active, picks, strict=True):
                for place, origin in zip(
                    places, [*picked, *(p for p in places if p not in picked)], strict=True
                ):
                    order[place] = origin
            yield order

    def _arrange(self) -> Arrangements:
        if self._arrangements is None:
            orders, most = ints([*self._orders()]), self._fixed[4].shape[1]
            origin, entry = [], []
            for _, before in self._group:
                places = ints([self._place[before[e]] for e in self._channels])
                entries = [
                    [self._inputs[place].index(before[d]) for d in inputs] + list(range(len(inputs), most))
                    for place, inputs in zip(places.tolist(), self._inputs, strict=True)
                ]
                origin.append(places[orders])
                entry.append(ints(entries)[orders])
            self._arrangements = Arrangements(*self._fixed, np.concatenate(origin), np.concatenate(entry))
        return self._arrangements

    def keys(self, spaces: Spaces, paths: Ints) -> tuple[Ints, Ints]:
        """For each row of points, given level by level, return its key and a recipe for `symmetry`."""
        return least_images(spaces, self._arrange(), ints(paths[:, self._levels]))

    def symmetry(self, recipe: Ints) -> Symmetry:
        """Return the symmetry that took an assignment to its key, up to basis and scalings."""
        arrangement, frobenius, *origins = recipe.tolist()
        word, before = self._group[arrangement // (self.count // len(self._group))]
        swaps = []
        for first, places in self._free:
            # Sort the class by swaps of neighbours, from where the listed automorphism has left it.
            ranks = [origins.index(self._place[before[self._channels[place]]]) for place in places]
            for end in reversed(range(len(ranks))):
                for low in range(end):
                    if ranks[low] > ranks[low + 1]:
                        ranks[low : low + 2] = ranks[low + 1], ranks[low]
                        swaps.append(first + low)
        return Symmetry(frobenius, (*word, *swaps))


@compiled_inline
def _quotient(spaces: Spaces, a: int, b: int) -> int:
    return int(spaces.cancel[spaces.cancel[a, b], 1])


@compiled_subroutine
def _reduce_basis(spaces: Spaces, vectors: Bytes, sources: int, rate: int) -> None:
    """Change the message basis so that each source vector outside the span so far is the next unit vector."""
    rank = 0
    for place in range(sources):
        pivot = rank
        while pivot < rate and vectors[place, pivot] == 0:
            pivot += 1
        if pivot == rate:
            continue
        for later in range(sources - 1, place - 1, -1):
            lead = _quotient(spaces, vectors[later, pivot], vectors[place, pivot])
            vectors[later, pivot] = vectors[later, rank]
            for entry in range(rate):
                column = rank if entry == pivot and later > place else entry
                change = spaces.times[spaces.cancel[lead, 1], vectors[place, column]]
                vectors[later, entry] = spaces.plus[vectors[later, entry], change] if later > place else 0
            vectors[later, rank] = lead
        rank += 1


@compiled_subroutine
def _fix_scalings(spaces: Spaces, ways: Arrangements, vectors: Bytes, scale: Bytes, label: Ints) -> int:
    """Scale messages and channels so that each coefficient that first ties two of them together is 1.

    Returns the number of ties between messages that the frame has left open.
    """
    places, loose = len(vectors), ways.rate - 1
    for place in range(len(label)):
        scale[place], label[place] = 1, place
    for place in range(places):
        for entry in range(ways.dimension[place]):
            read = ways.reads[place, entry]
            if vectors[place, entry] == 0 or label[read] == label[place]:
                continue
            loose -= place < ways.frame and label[place] != place
            factor = _quotient(spaces, scale[read], spaces.times[vectors[place, entry], scale[place]])
            old, new = label[place], label[read]
            for other in range(len(label)):
                if label[other] == old:
                    scale[other], label[other] = spaces.times[scale[other], factor], new
    for place in range(places):
        for entry in range(ways.dimension[place]):
            vectors[place, entry] = _quotient(spaces, vectors[place, entry], scale[ways.reads[place, entry]])
    return loose


@compiled_subroutine
def _image(spaces: Spaces, ways: Arrangements, vectors: Bytes, power: int, key: Ints, origin: Ints) -> None:
    """Write the points of `vectors` under a power of the Frobenius map, with each free class sorted."""
    for place in range(len(vectors)):
        number = 1
        for entry in range(ways.dimension[place] - 1, -1, -1):
            number = number * spaces.order + ways.frobenius[power, vectors[place, entry]]
        key[place] = spaces.row_of[number]
        for earlier in range(place if ways.group[place] >= 0 else 0):
            if ways.group[earlier] == ways.group[place] and key[earlier] > key[place]:
                key[earlier], key[place] = key[place], key[earlier]
                origin[earlier], origin[place] = origin[place], origin[earlier]


@compiled
def least_images(spaces: Spaces, ways: Arrangements, paths: Ints2) -> tuple[Ints, Ints]:
    """Images whose frame fixes more come first, since only those agree for all equivalent assignments."""
    count, places = paths.shape
    keys, recipes = np.zeros((count, places), np.int64), np.zeros((count, places + 2), np.int64)
    vectors, scale = np.zeros(ways.reads.shape, np.uint8), np.zeros((1, places + ways.rate), np.uint8)[0]
    rows = np.zeros((3, places + ways.rate), np.int64)
    key, origin, label = rows[0], rows[1], rows[2]
    for path in range(count):
        least_loose = ways.rate
        for way in range(len(ways.origin)):
            for place in range(places):
                row = spaces.first[ways.dimension[place]] + paths[path, ways.origin[way, place]]
                for entry in range(ways.dimension[place]):
                    vectors[place, entry] = spaces.points[row, ways.entry[way, place, entry]]
            _reduce_basis(spaces, vectors, ways.sources, ways.rate)
            loose = _fix_scalings(spaces, ways, vectors, scale, label)
            for power in range(len(ways.frobenius) if loose <= least_loose else 0):
                for place in range(places):
                    origin[place] = ways.origin[way, place]
                _image(spaces, ways, vectors, power, key, origin)
                same = 0
                while same < places - 1 and key[same] == keys[path, same]:
                    same += 1
                if loose < least_loose or key[same] < keys[path, same]:
                    least_loose, recipes[path, 0], recipes[path, 1] = loose, way, power
                    for place in range(places):
                        keys[path, place], recipes[path, place + 2] = key[place], origin[place]
    return keys, recipes
