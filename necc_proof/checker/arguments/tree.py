"""The argument "tree": every way to give vectors to the variables, from upstream on, comes to a dead end.

If any code meets the goal, then so does a normal one (freedom.py) in which each variable has a point, or zero
(points.py). Only such codes count here. A *node* assigns vectors to some variables, and is *refuted* if no
code extends it. The tree shows this of the root, which assigns nothing.

A variable is *ready* at a node if all others on which its kernel depends are assigned. A node is refuted once
each vector of a ready variable makes a refuted node. That is known of a vector which

- lies outside the variable's domain (nodes.py), by a condition or a leak (conditions.py, ranks.py) or by the
  rule of twins;
- has a branch that refutes its node; or
- is equivalent to one of those (equivalence.py).

Every step concludes only that a node is refuted, from nodes refuted earlier. So no rule can undermine
another. The words are replayed in pieces (pieces.py).
"""

import contextlib
import itertools
import re
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..arithmetic.field import Field
from ..goal import Goal
from ..reading import Budget, Finding, Invalid, record, require, whole
from ..scope import scope
from ..texts import Text
from ..workers import STEPS_PER_WORKER, spread
from .equivalence import Classes, GeneralEquivalence, PlainEquivalence
from .images import Image, image
from .nodes import Node
from .pieces import REFUTED, Piece, cut
from .points import lowest
from .rules import Rules

_PLAIN_WORD = re.compile(r"c[0-9]{1,9}|[=~][0-9]{1,2}(\.[0-9]{1,9})*")
_GENERAL_WORD = re.compile(r"f[0-9]{1,9}")
_NUMBER = re.compile("[0-9]{1,9}")
_NO_IMAGE = "a node is not the image of one that was refuted before"
_MOST_IMAGES = 2**22
"""They stay in memory to the end of the tree, and this many take about a gigabyte."""


def check_tree(entry: dict[str, Any], goal: Goal, order: int, budget: Budget) -> Finding:
    keys = ["sinks", "demand", "modulus", "conditions", "cliques", "automorphisms", "twins", "tree"]
    record(entry, "the argument", ["argument", *keys], ["leaks"])
    part, wanted = scope(entry, goal, budget)
    tree, lists = Text(entry, "tree"), {key: value for key, value in entry.items() if key != "tree"}
    cores = min(budget.cores, tree.steps // STEPS_PER_WORKER)
    branches, refuted = 0, set[Image]()
    outcomes = spread(PieceReplay, (lists, part, order, budget.left), cut(tree.blocks(" ")), cores)
    with contextlib.closing(outcomes):
        for outcome in outcomes:
            # What a piece remembers counts only after this test, so nothing can rest on itself.
            require(outcome.borrowed <= refuted, _NO_IMAGE)
            refuted |= outcome.refuted
            require(len(refuted) <= _MOST_IMAGES, "the tree remembers too many images")
            branches += outcome.branches
            budget.advance(tree.steps_for(outcome.characters) / budget.cores)
    size = "1 branch" if branches == 1 else f"{branches:,} branches"
    return Finding(f"a tree of {size} over projective points rules out {wanted}")


class Outcome(NamedTuple):
    """A piece holds if earlier ones have refuted the images that it `borrowed`. It then refutes some more."""

    borrowed: set[Image]
    refuted: set[Image]
    branches: int
    characters: int


class _Paused(Exception):
    """The words of a piece are used up, and the next piece goes on from here."""


def _pause() -> Iterator[str]:
    yield from ()
    raise _Paused


class PieceReplay:
    """Replays pieces of one tree, in any order. Each may take the given number of `steps`."""

    def __init__(self, lists: dict[str, Any], goal: Goal, order: int, steps: int) -> None:
        self._budget, self._steps = Budget(steps), steps
        self._rules = Rules(lists, goal, Field(order, lists["modulus"]), self._budget)
        self._replay = Replay(self._rules, "", self._budget)

    def __call__(self, piece: Piece) -> Outcome:
        replay, usual_depth = self._replay, sys.getrecursionlimit()
        self._budget.left = self._steps
        words = itertools.chain(piece.outline, piece.words.split(), () if piece.last else _pause())
        replay.begin(words, may_borrow=bool(piece.outline))
        try:
            # The replay recurses a few calls for each variable, and so does a node for its domains.
            sys.setrecursionlimit(usual_depth + 5 * len(self._rules.freedom.variables))
            replay.refute(Node(self._rules, None, None, (), 0))
            require(next(replay.words, None) is None, "the tree goes on after its end")
        except _Paused:
            pass
        finally:
            sys.setrecursionlimit(usual_depth)
        branches = replay.branches - sum(map(str.isdecimal, piece.outline))
        return Outcome(replay.borrowed, replay.refuted, branches, len(piece.words))


class Replay:
    """Reads the tree word by word. `refuted` has the images of nodes that the words asked to remember.

    Words that go on from earlier ones may rely on other images too. Those are `borrowed`, and the caller must
    see that the earlier words refuted them.
    """

    def __init__(self, rules: Rules, tree: str, budget: Budget) -> None:
        self.rules, self.budget = rules, budget
        self.equivalence = GeneralEquivalence(rules) if rules.general else PlainEquivalence(rules)
        self._word = _GENERAL_WORD if rules.general else _PLAIN_WORD
        self._needs = {e: sum(rules.bit[d] for d in rules.needs[e]) for e in rules.bit}
        self.begin(iter(tree.split()), may_borrow=False)

    def begin(self, words: Iterator[str], may_borrow: bool) -> None:
        self.words, self._may_borrow, self.branches = words, may_borrow, 0
        self.refuted, self.borrowed = set[Image](), set[Image]()

    def refute(self, node: Node) -> None:
        """Read the words for this node, and return only if they refute it, given what is `borrowed`."""
        word = next(self.words, "")
        if word == REFUTED:
            return
        if word in self.rules.goal.index:
            self._by_branching(node, self.rules.goal.index[word])
        elif word[:1] == "e":
            raise Invalid(f"no channel is called {word!r:.40}")
        elif not self._word.fullmatch(word):
            raise Invalid(f"the tree has {word!r:.40} for a node")
        elif word[0] == "f":
            self._by_condition(node, int(word[1:]))
        elif word[0] == "c":
            self._by_clique(node, int(word[1:]))
        elif word[0] == "~":
            mapped = self._image(node, word)
            self.refute(node)
            self.refuted.add(mapped)
        elif (mapped := self._image(node, word)) not in self.refuted:
            require(self._may_borrow, _NO_IMAGE)
            self.borrowed.add(mapped)

    def _by_branching(self, node: Node, e: int) -> None:
        """Read pairs of a vector's number and the words for its node, up to ")". No vector may be left."""
        rules = self.rules
        ready = e in rules.bit and self._needs[e] & ~node.assigned == rules.bit[e]
        require(ready, "a channel is not ready for a point")
        domain, word = node.domain(e), next(self.words, "")
        if not domain and word == ")":  # Most nodes end so.
            return
        space = rules.ranks.space(len(rules.goal.inputs(e)))
        count = len(space.vectors if e in rules.freedom.exposed else space.points)
        classes = self.equivalence.classes(node, e) if domain else _NO_CLASSES
        untried = _unsettled(domain, classes)
        while word != ")":
            if not _NUMBER.fullmatch(word) or (number := int(word)) >= count:
                raise Invalid(f"the tree has {word!r:.40} for a point")
            self.budget.spend(30)
            self.branches += 1
            self.refute(Node(rules, node, e, space.vectors[number], untried))
            if untried >> number & 1:
                untried &= ~classes.of(number)
            word = next(self.words, "")
        if untried:
            raise Invalid(f"the tree leaves out a point of channel {rules.goal.name(e)}")

    def _by_condition(self, node: Node, number: int) -> None:
        """The node fixes the kernels of a condition's silent channels, and they fail it."""
        rules = self.rules
        test = rules.conditions[whole(number, "a condition's number", 0, len(rules.conditions) - 1)]
        require(rules.support(test.channels) <= node.vectors.keys(), "a condition waits for more points")
        lack = rules.ranks.lack(node.heard(test.channels, test.view), test.target)
        require(test.spare is not None and lack > test.spare, "a condition that is said to fail holds")

    def _by_clique(self, node: Node, number: int) -> None:
        """The channels of a clique need different points, and those unassigned have too few between them."""
        cliques = self.rules.cliques
        clique = cliques[whole(number, "a clique's number", 0, len(cliques) - 1)]
        unassigned, available = [e for e in clique if e not in node.vectors], 0
        for e in unassigned:
            available |= node.domain(e)
        require(available.bit_count() < len(unassigned), "a clique has points enough")

    def _image(self, node: Node, word: str) -> Image:
        rules = self.rules
        frobenius, *numbers = map(int, word[1:].split("."))
        moves = [rules.automorphism(number) for number in numbers]
        return image(rules.goal, rules.field, node.vectors, moves, rules.field.prime**frobenius)


_NO_CLASSES = Classes(lambda number: 1 << number)


def _unsettled(domain: int, classes: Classes) -> int:
    """Return the vectors that are not dependent, and of whose equivalents none lies outside the domain."""
    unsettled, rest = 0, domain & ~classes.dependent
    while rest:
        alike = classes.of(lowest(rest))
        if alike & domain == alike:
            unsettled |= alike
        rest &= ~alike
    return unsettled
