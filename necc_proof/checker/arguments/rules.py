"""What the entry of a tree lists, confirmed on the goal and laid out for the replay."""

import functools
import itertools
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from ..arithmetic.field import Field
from ..freedom import Freedom
from ..goal import Goal
from ..reading import Budget, array, require, whole
from .conditions import Condition, read_condition, read_leak, read_plain_condition
from .ranks import Ranks, Test


class Waiting(NamedTuple):
    """A test that prunes one variable, once all of `support` are assigned. Its channels are the others."""

    support: int
    test: Test


class Twins(NamedTuple):
    """Channels with one tail. For any two, an automorphism exchanges them and moves no other of them. It
    changes the vector of no further channel but the `disturbed`."""

    channels: frozenset[int]
    disturbed: frozenset[int]


class Rules:
    """An entry with the key "leaks" uses the `general` rules. Any other needs a plain goal.

    `needs[e]` has the variables on which the kernel of the channel or symbol e depends, itself included.
    `waiting[d, e]` has the tests that may prune e when d is assigned, with None for d at the root.
    A support, and what a node has `assigned`, is a sum of the variables' `bit`s.
    """

    def __init__(self, entry: dict[str, Any], goal: Goal, field: Field, budget: Budget) -> None:
        self.goal, self.field, self.budget, self.general = goal, field, budget, "leaks" in entry
        if not self.general:
            goal.require_plain("a tree without the key leaks")
        self.freedom = freedom = Freedom(goal, budget)
        self.needs = dict.fromkeys(goal.symbols, frozenset[int]())
        for e in goal.order:
            own = frozenset([] if e in freedom.repeats else [e])
            self.needs[e] = own.union(*(self.needs[d] for d in freedom.reads(e)))
        budget.spend(len(freedom.variables) ** 2 // 2**8)
        self.bit = {e: 1 << place for place, e in enumerate(freedom.variables)}
        self.only_the_source_codes = goal.plain and all(goal.inputs(e)[0] < 0 for e in freedom.variables)
        conditions = [self._condition(item) for item in array(entry["conditions"], "the conditions")]
        self.ranks = Ranks(goal, field, sorted({e for found in conditions for e in found.errors}), budget)
        self.conditions = [self.ranks.condition(found) for found in conditions]
        self.waiting: dict[tuple[int | None, int], list[Waiting]] = {}
        for found, test in zip(conditions, self.conditions, strict=True):
            self._lay_out(test, found.errors)
        for item in array(entry.get("leaks", []), "the leaks"):
            self._lay_out(self.ranks.leak(read_leak(freedom, item, budget)), ())
        self.due = functools.lru_cache(2**14)(self._due)
        self.cliques = self._read_cliques(array(entry["cliques"], "the cliques"), conditions)
        budget.spend(len(goal.order) * len(array(entry["automorphisms"], "the automorphisms")))
        self.automorphisms = [goal.automorphism(moves) for moves in entry["automorphisms"]]
        self.twins: dict[int, Twins] = {}
        for item in array(entry["twins"], "the twins"):
            twins = self._read_twins(*array(item, "a class of twins", 2))
            self.twins.update(dict.fromkeys(twins.channels, twins))

    def _condition(self, item: Any) -> Condition:
        if self.general:
            return read_condition(self.freedom, item, self.budget)
        condition = read_plain_condition(self.goal, item, self.budget)
        require(self.needs.keys() >= set(condition.silent), "a silent channel leads to no sink")
        return condition

    def support(self, rows: Sequence[int]) -> frozenset[int]:
        """Return the variables on which the kernels of these channels and symbols depend."""
        return frozenset[int]().union(*(self.needs[row] for row in rows))

    def _lay_out(self, test: Test, errors: Collection[int]) -> None:
        """A variable's kernel is a combination of its inputs' kernels, unless it has an error of its own."""
        for e in test.channels:
            if e in errors or e in self.freedom.repeats:
                continue
            others = [d for d in test.channels if d != e]
            support = self.support([*others, *self.goal.inputs(e)])
            waiting = Waiting(sum(self.bit[d] for d in support), test._replace(channels=others))
            self.budget.spend(len(support))
            for last in support or [None]:
                self.waiting.setdefault((last, e), []).append(waiting)

    def _due(self, last: int | None, e: int, assigned: int) -> list[Test]:
        """Return the tests that can prune e now that `last` is among the `assigned`, and could not before."""
        return [test for support, test in self.waiting[last, e] if support & assigned == support]

    def _read_cliques(self, listed: list[Any], conditions: list[Condition]) -> list[list[int]]:
        """Two channels with one tail and the same point have rank 1. A need for rank 2 keeps them apart."""
        require(not (self.general and listed), "the general rules have no cliques")
        goal, apart = self.goal, set()
        for found in conditions:
            if len(found.silent) == goal.rate - found.spare == 2 and not found.errors:
                apart.add(frozenset(found.silent))
        cliques = [goal.distinct(clique) for clique in listed]
        for clique in cliques:
            for a, b in itertools.combinations(clique, 2):
                siblings = goal.channels[a][0] == goal.channels[b][0]
                require(siblings and frozenset([a, b]) in apart, "a clique may repeat a point")
        return cliques

    def automorphism(self, number: Any) -> dict[int, int]:
        return self.automorphisms[whole(number, "an automorphism's number", 0, len(self.automorphisms) - 1)]

    def _read_twins(self, names: Any, numbers: Any) -> Twins:
        """Each swap exchanges a twin with the next. So a product of them exchanges any two, and no others."""
        goal, twins, moved = self.goal, self.goal.distinct(names), set[int]()
        swaps = [self.automorphism(number) for number in array(numbers, "swaps", len(twins) - 1)]
        for (a, b), swap in zip(itertools.pairwise(twins), swaps, strict=True):
            exchanges = {e: swap[e] for e in twins if e in swap} == {a: b, b: a}
            siblings = goal.channels[a][0] == goal.channels[b][0]
            require(exchanges and siblings, "a swap does not exchange two twins")
            moved.update(swap)
        return Twins(frozenset(twins), frozenset(moved.difference(twins) | self._rewired(moved)))

    def _rewired(self, moved: set[int]) -> set[int]:
        """Return the channels whose vectors can change because others are moved.

        In a plain goal, those are the channels that read a moved one. Under the general rules, a bundle that
        forwards may come to do so in another order. Putting that right changes channels further downstream.
        """
        rewired = set[int]()
        for e in self.goal.order:
            inputs = self.goal.inputs(e)
            if not moved.isdisjoint(inputs) or (self.general and not rewired.isdisjoint(inputs)):
                rewired.add(e)
        return rewired
