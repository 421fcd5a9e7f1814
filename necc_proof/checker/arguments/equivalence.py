"""Which vectors of a ready variable are equivalent at a node: if one makes a refuted node, then all do.

Each argument takes a code that extends the node with one vector, and changes it into one that extends it with
another. It may change any variable that is not yet assigned, and that includes all downstream of this one.
The new code may fail to be normal at those. The emulations that make it normal again (freedom.py) begin there
and work downstream, so they change no assigned variable either.
"""

import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..arithmetic.field import Vector
from .nodes import Node
from .points import Space
from .rules import Rules

Places = tuple[int, ...]


class Classes(NamedTuple):
    """`of` gives a set of vectors that are equivalent to the one of some number, itself included.

    The `dependent` points are in no code that counts, so they are refuted from the start.
    """

    of: Callable[[int], int]
    dependent: int = 0


class PlainEquivalence:
    """The arguments for a plain goal. They concern only channels that leave the source."""

    def __init__(self, rules: Rules) -> None:
        self.rules, self.goal = rules, rules.goal
        self.goal.require_plain("a change of the whole message basis")
        self._from_source = frozenset(e for e in rules.freedom.variables if self.goal.inputs(e)[0] < 0)
        self._bundle = functools.cache(self._find_bundle)

    def classes(self, node: Node, e: int) -> Classes:
        if e not in self._from_source:
            return Classes(lambda number: 1 << number)
        space, mates = self.rules.ranks.space(self.goal.rate), self._mates(node, e)
        used = tuple({vector for d, vector in node.vectors.items() if d in self._from_source})
        if self.goal.rate == 2 and self.rules.only_the_source_codes:
            new = self._by_colouring(space, used)
        else:
            new = self._by_basis(space, used)

        def of(number: int) -> int:
            return new if new >> number & 1 else self._by_span(space, mates, number)

        return Classes(of, space.span(mates) if mates else 0)

    @staticmethod
    def _by_basis(space: Space, used: tuple[Vector, ...]) -> int:
        """The points outside the span of the source's points so far are all equivalent.

        A change of the message basis that fixes that span takes any of them to any other. It changes only
        the source's vectors, and keeps the goal, since each sink wants the whole message.
        """
        return space.everything & ~space.span(used)

    @staticmethod
    def _by_colouring(space: Space, used: tuple[Vector, ...]) -> int:
        """At rate 2, if only the source codes, the points not yet used are all equivalent.

        Each channel then copies one channel of the source. The errors that it takes to silence a sink depend
        only on which of the source's channels are not zero, and a message x ≠ 0 is zero on just one point of
        the line. So exchanging two points throughout a code keeps every distance.
        """
        new = space.everything
        for vector in used:
            new &= ~space.span((vector,))
        return new

    def _mates(self, node: Node, e: int) -> tuple[Vector, ...]:
        """Return the points of the channels parallel to e, if there are no errors and 2 to w such channels.

        Without errors these channels form a bundle in the sense of freedom.py, so we count only codes in
        which they are independent.
        """
        return tuple([node.vectors[d] for d in self._bundle(e) if d in node.vectors])

    def _find_bundle(self, e: int) -> list[int]:
        goal = self.goal
        bundle = [d for d in goal.incoming[goal.channels[e][1]] if goal.channels[d] == goal.channels[e]]
        return bundle if len(bundle) <= goal.rate and not any(goal.beta.values()) else []

    @staticmethod
    def _by_span(space: Space, mates: tuple[Vector, ...], number: int) -> int:
        """Two points that give a bundle the same span are equivalent, since its head can emulate either."""
        if not mates:
            return 1 << number
        return space.span((*mates, space.points[number])) & ~space.span(mates)


class Substitution(NamedTuple):
    """While one of a vector's entries at `fresh` is not zero, those at `free`, which has them, can be any."""

    fresh: Places
    free: Places


class GeneralEquivalence:
    """The arguments for any goal."""

    def __init__(self, rules: Rules) -> None:
        self.rules, self.freedom = rules, rules.freedom
        self._class = functools.lru_cache(2**18)(self._combine)
        self._places = functools.cache(self._find_places)

    def classes(self, node: Node, e: int) -> Classes:
        space, mates = self.rules.ranks.space(len(self.rules.goal.inputs(e))), self._by_span(node, e)
        substitutions = tuple(sorted(self._by_substitution(node, e), key=lambda found: -len(found.free)))
        of = functools.partial(self._class, space, self._by_scaling(node, e), substitutions, mates)
        return Classes(of, space.span(mates) if mates and e not in self.freedom.exposed else 0)

    def _find_places(self, e: int) -> dict[int, list[int]]:
        """Return the places in e's vector, by the origins of their inputs."""
        places: dict[int, list[int]] = {}
        for place, d in enumerate(self.rules.goal.inputs(e)):
            places.setdefault(self.freedom.origin[d], []).append(place)
        return places

    def _by_scaling(self, node: Node, e: int) -> tuple[Places, ...]:
        """Return parts of e's vector, each of which may be multiplied by a factor of its own.

        A part has the inputs whose origins lie in one component. Divide by c what all of that component and
        its copies carry, and multiply by c the coefficients with which other channels read them. Of the
        assigned coefficients, those within the component stay, and those into or out of it are zero. Symbols
        that a sum ties together are in one component, so the goal is kept.
        """
        places, parts = self._places(e), []
        for component in node.components():
            if part := [place for origin in places if origin in component for place in places[origin]]:
                parts.append(tuple(part))
        return tuple(sorted(parts))

    def _by_substitution(self, node: Node, e: int) -> Iterator[Substitution]:
        """Yield a substitution for each class of symbols that e reads once each, and that has fresh ones.

        The *fresh* symbols come after the last of the class that an assigned variable uses. Replace them by
        combinations of the class and of the symbols above it, in a way that can be undone. That keeps the
        goal. A bundle that forwards one of them forwards all of these, so it can go on as before, and its
        head can emulate the replacement. In the end only coefficients of fresh symbols' copies have any
        effect on the vectors, so no assigned one changes. If e has a fresh entry that is not zero, a suitable
        replacement gives its entries for the class, and for each symbol above that it reads just once, any
        values at all in which a fresh one is not zero.
        """
        places = self._places(e)
        for symbols, above in self.freedom.classes:
            if symbols[-1] in node.used() or any(len(places.get(d, ())) != 1 for d in symbols):
                continue
            first_fresh = max((i + 1 for i, d in enumerate(symbols) if d in node.used()), default=0)
            free = [places[d][0] for d in (*symbols, *above) if len(places.get(d, ())) == 1]
            yield Substitution(tuple(places[d][0] for d in symbols[first_fresh:]), tuple(free))

    def _by_span(self, node: Node, e: int) -> tuple[Vector, ...]:
        """Return the assigned vectors of e's bundle. Any multiple of one may be added to e's.

        The bundle keeps its span, so its head can emulate the old one, and a tap on it sees the same.
        """
        return tuple([node.vectors[d] for d in self.freedom.bundle[e] if d in node.vectors])

    @staticmethod
    def _combine(
        space: Space,
        parts: tuple[Places, ...],
        substitutions: tuple[Substitution, ...],
        mates: tuple[Vector, ...],
        number: int,
    ) -> int:
        """Return the vectors that the three arguments reach from the one of this number.

        First scale each part by a factor that is not zero, and then add multiples of the mates. Neither step
        makes the fresh entries of a class all zero, since the mates are zero there. Then substitute. A class
        whose entries another substitution has set free is passed over, so none disturbs the fresh entries of
        another. The substitutions with the most free entries come first, which are those of the lowest
        classes.
        """
        vector, free, fresh_enough = space.vectors[number], set[int](), space.everything
        for found in substitutions:
            if free.isdisjoint(found.fresh) and any(vector[place] for place in found.fresh):
                free.update(found.free)
                fresh_enough &= ~space.orthogonal(map(space.unit, found.fresh))
        added = (*mates, *map(space.unit, sorted(free)))
        pieces = [tuple(k if place in part else 0 for place, k in enumerate(vector)) for part in parts]
        pieces = [piece for piece in pieces if any(piece)]
        if len(pieces) == 1 and not added:
            return 1 << number
        reached = whole = space.span((*added, *pieces))
        if whole == space.span(mates):
            return whole | space.zero
        for piece in pieces:
            # Remove what is reached only by giving this piece the factor zero.
            without = space.span((*added, *(other for other in pieces if other != piece)))
            if without != whole:
                reached &= ~without
        return reached & fresh_enough
