"""The argument "colours": at rate 2, clauses that say which channels carry the same point have no solution.

Take a code for a plain goal of rate 2. A channel is an *origin* if it leaves the source, or if its inputs
stem from several origins. Any other *stems* from the one origin of its inputs, and carries a multiple of its
symbol. Give each origin the *colour* of its global kernel, one of the q + 1 points of the projective line. If
the kernel is zero, give it the colour of an origin that it hears, or at the source any. Then:

- An origin that hears origins of just one colour has that colour too.
- The origins that a sink hears are not all of one colour. If they all leave the source, that holds of those
  that are left when errors have cancelled any β of them.
- So origins of which any two must differ, and which are as many as the colours, have every colour.

All this stays true if the colours are renamed. So they can be numbered in the order in which they appear
among the `first` origins that the entry lists.
"""

import itertools
import math
from collections.abc import Iterator
from typing import Any

from ..goal import Goal
from ..reading import Budget, Finding, array, record, require, whole
from ..scope import scope
from ..texts import Text
from .replay import lines_of, replay

Clause = frozenset[int]


class Colouring:
    """Origins have the numbers of their places in the list of `names`."""

    def __init__(self, goal: Goal, names: Any, budget: Budget) -> None:
        goal.require_plain("a colouring")
        require(goal.rate == 2, "a colouring needs the rate 2")
        self.number = {e: place for place, e in enumerate(goal.distinct(names))}
        self.heard: dict[int, set[int]] = {}
        """For each origin, those that its inputs stem from."""
        origin: dict[int, int] = {}
        for e in goal.order:
            budget.spend(1 + len(goal.inputs(e)))
            heard = {origin[d] for d in goal.inputs(e) if d >= 0}
            if len(heard) == 1:
                origin[e] = heard.pop()
            else:
                require(e in self.number, f"the origin {goal.name(e)} is not listed")
                origin[e] = self.number[e]
                self.heard[origin[e]] = heard
        require(len(self.heard) == len(self.number), "a channel that is listed is no origin")
        self.groups: set[frozenset[int]] = set()
        for sink, beta in goal.beta.items():
            heard = {origin[d] for d in goal.incoming[sink]}
            require(
                not beta or not any(self.heard[n] for n in heard),
                "a sink with errors hears a node that codes",
            )
            budget.spend(math.comb(len(heard), beta))
            self.groups.update(map(frozenset, itertools.combinations(heard, max(0, len(heard) - beta))))

    def read(self, numbers: Any) -> list[int]:
        """Read a list of origins without repeats."""
        found = [
            whole(n, "an origin's number", 0, len(self.number) - 1) for n in array(numbers, "some origins")
        ]
        require(len(set(found)) == len(found), "an origin is listed twice")
        return found

    def clauses(self, colours: int, first: list[int], cliques: list[list[int]]) -> Iterator[Clause]:
        """Yield true clauses, in which n·colours + c + 1 says that the origin n has the colour c."""

        def has(n: int, colour: int) -> int:
            return n * colours + colour + 1

        for n in self.heard:
            yield frozenset(has(n, colour) for colour in range(colours))
        for place, n in enumerate(first):
            for colour in range(place + 1, colours):
                yield frozenset([-has(n, colour)])
        for colour in range(colours):
            for n, heard in self.heard.items():
                if heard:
                    yield frozenset([has(n, colour), *(-has(m, colour) for m in heard)])
            for group in self.groups:
                yield frozenset(-has(n, colour) for n in group)
            for clique in cliques:
                yield frozenset(has(n, colour) for n in clique)


def check_colours(entry: dict[str, Any], goal: Goal, order: int, budget: Budget) -> Finding:
    keys = ["sinks", "demand", "origins", "first", "cliques", "premises", "proof"]
    record(entry, "the argument", ["argument", *keys])
    part, wanted = scope(entry, goal, budget)
    colouring, colours = Colouring(part, entry["origins"], budget), order + 1
    cliques = [colouring.read(clique) for clique in array(entry["cliques"], "the cliques")]
    for clique in cliques:
        budget.spend(len(clique) ** 2)
        differ = colouring.groups.issuperset(map(frozenset, itertools.combinations(clique, 2)))
        require(differ and len(clique) == colours, "a clique need not have every colour")
    budget.spend(3 * colours * (len(colouring.heard) + len(colouring.groups) + len(cliques)))
    true = set(colouring.clauses(colours, colouring.read(entry["first"]), cliques))
    most, premises = colours * len(colouring.number), []
    for clause in array(entry["premises"], "the premises"):
        premises.append([whole(literal, "a literal", -most, most) for literal in array(clause, "a premise")])
        require(frozenset(premises[-1]) in true, f"the premise {clause!r:.60} is no clause of the colouring")
    steps = replay(premises, lines_of(Text(entry, "proof"), budget), budget)
    return Finding(
        f"a proof of {steps:,} step{'s' * (steps != 1)} about {colours} colours rules out {wanted}"
    )
