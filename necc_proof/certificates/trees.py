"""The entries for the search over points, and for counting."""

import functools
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..codes.recursion import row_name
from ..errors import TooLargeError
from ..goals.goal import Goal
from ..network.graph import channel_name
from ..runtime.clock import Deadline, Steps
from ..search.evidence import Count, SmallCut, Tree
from ..search.refutations.partial_cuts import Condition
from ..search.refutations.points.backtracking import DEAD_END
from ..search.refutations.points.filters import CONSISTENT
from ..search.refutations.points.record import Rows, Stretch
from ..search.refutations.points.top import Node
from .certificate import modulus
from .scopes import Entry, names, symbols_entry
from .texts import long_text

__all__ = ["packing_entry", "small_cut_entry", "tree_entry"]

_ROWS_AT_ONCE = 100_000
"""So many steps become words in a few milliseconds."""
# The checker's microseconds for a branch, for a filter that the search ran, and for a node of the top.
_BRANCH_STEPS = 20
_FILTER_STEPS = 4
_IMAGE_STEPS = 200


def _condition(found: Condition) -> list[Any]:
    return [found.sink, *map(names, found[1:5])]


def _wider_condition(goal: Goal, found: Condition) -> list[Any]:
    """A symbol may be among its channels, and its errors are shown to lie in few enough units."""
    parts = ([row_name(goal.rate, goal.rate + d) for d in part] for part in found[1:5])
    return [found.sink, *parts, list(found.units)]


def packing_entry(goal: Goal, evidence: Count, deadline: Deadline) -> Steps[Entry]:
    """Return the argument "packing", with just one bundle more than there is room for."""
    yield from ()
    packing, count = evidence.packing, evidence.most + 1
    choices = itertools.combinations(range(len(packing.bundles)), packing.together)
    needed = (found for found, choice in zip(packing.conditions, choices, strict=True) if choice[-1] < count)
    written = _condition if goal.plain else functools.partial(_wider_condition, goal)
    return {
        "argument": "packing",
        **symbols_entry(None if goal.plain else packing.symbols),
        "bundles": [*map(names, packing.bundles[:count])],
        "together": packing.together,
        "rank": packing.rank,
        "conditions": [*map(written, needed)],
    }


class _Writer:
    """Puts the top of the tree and the recorded steps below its leaves into words, each with a space."""

    def __init__(self, evidence: Tree) -> None:
        search, checkpoint = evidence.search, evidence.checkpoint
        if checkpoint.steps is None:
            raise TooLargeError(checkpoint.lost or "its steps were not recorded")
        self._top, self._depth = search.top, checkpoint.depth
        self._channels = names(search.model.flow.variables)
        self._leaves = {leaf: number for number, leaf in enumerate(search.top.leaves[checkpoint.depth])}
        self._steps: dict[int, list[Stretch]] = {}
        for stretch in sorted(checkpoint.steps, key=lambda stretch: stretch.position):
            self._steps.setdefault(stretch.position[0], []).append(stretch)
        inner = [*itertools.chain.from_iterable(search.top.leaves[: checkpoint.depth])]
        self._remembered = {child.earlier for node in inner for child in node.children}
        self.checking_steps = (
            _BRANCH_STEPS * checkpoint.nodes
            + _FILTER_STEPS * checkpoint.filters
            + _IMAGE_STEPS * sum(len(node.children) for node in inner)
        )
        self._dead_ends = [f"{name} ) " for name in self._channels]
        self._dead_ends += [f"c{number} " for number in range(len(search.model.cliques))]
        points = range(64 * search.spaces.hyperplane.shape[1])
        self._phrases = np.array(
            [*self._dead_ends, *(f"{word} " for word in (*self._channels, *points, ")"))], "S"
        )

    def words(self, node: Node) -> Iterator[str]:
        level = len(node.points)
        if node.recipe is not None and (node.earlier or node in self._remembered):
            frobenius, word = self._top.symmetries[level - 1].symmetry(node.recipe)
            yield ("=" if node.earlier else "~") + ".".join(map(str, (frobenius, *word))) + " "
        if node.earlier:
            return
        if node.dead_end != CONSISTENT:
            yield self._dead_ends[node.dead_end]
        elif level == self._depth:
            yield from self._below(self._steps[self._leaves[node]])
        else:
            yield f"{self._channels[self._top.variables[level]]} "
            for child in node.children:
                yield f"{child.points[-1]} "
                yield from self.words(child)
            yield ") "

    def _below(self, stretches: list[Stretch]) -> Iterator[str]:
        """The levels from the leaf's up to `opened` have a branching that is not yet closed."""
        opened = self._depth
        for rows in map(Stretch.rows, stretches):
            for start in range(0, len(rows), _ROWS_AT_ONCE):
                words, opened = self._spelled(rows[start : start + _ROWS_AT_ONCE], opened)
                yield words
        yield ") " * (opened - self._depth)

    def _spelled(self, rows: Rows, opened: int) -> tuple[str, int]:
        """Return the words for some steps, and what is opened after them.

        A dead end is one phrase. A point follows its channel if it opens a level, and otherwise a ")" for
        each level that it leaves.
        """
        level, what, point = rows.T
        first_channel = len(self._dead_ends)
        first_point, closing = first_channel + len(self._channels), len(self._phrases) - 1
        branches = np.flatnonzero(point != DEAD_END)
        openings = np.concatenate([[opened], level[branches] + 1])
        left = openings[:-1] - openings[1:]
        counts = np.ones(len(rows), np.int64)
        counts[branches] += np.abs(left)
        last, opening = np.cumsum(counts) - 1, branches[left < 0]
        phrases = np.full(last[-1] + 1, closing)
        phrases[last] = np.where(point == DEAD_END, what, first_point + point)
        phrases[last[opening] - 1] = first_channel + what[opening]
        words = self._phrases.take(phrases, mode="clip").tobytes().translate(None, b"\0")
        return words.decode(), int(openings[-1])


def tree_entry(goal: Goal, evidence: Tree, deadline: Deadline) -> Steps[Entry]:
    """Return the argument "tree". Raises `TooLargeError` if the disk has no room for it."""
    model, writer = evidence.search.model, _Writer(evidence)
    tree = yield from long_text(writer.words(evidence.search.top.root), writer.checking_steps)
    swaps = [swap for found in model.classes for swap in found.swaps]
    numbers = iter(range(len(swaps)))
    rules: Entry = {"conditions": [*map(_condition, model.conditions)]}
    if not goal.plain:
        rules = {
            "conditions": [_wider_condition(goal, found) for found in model.conditions],
            "leaks": [[secret, list(sets), names(channels)] for secret, sets, channels in model.tappings],
        }
    return {
        "argument": "tree",
        "sinks": list(evidence.sinks),
        "demand": None,
        "modulus": modulus(evidence.order),
        **rules,
        "cliques": [*map(names, model.cliques)],
        "automorphisms": [
            {channel_name(e): channel_name(image) for e, image in moved.items()}
            for moved in (*swaps, *evidence.search.others)
        ],
        "twins": [
            [names(found.channels), [*itertools.islice(numbers, len(found.swaps))]] for found in model.classes
        ],
        "tree": tree.rstrip() if isinstance(tree, str) else tree,
    }


def small_cut_entry(goal: Goal, evidence: SmallCut, deadline: Deadline) -> Steps[Entry]:
    """Return the argument "tree" whose root is closed by its one condition."""
    yield from ()
    return {
        "argument": "tree",
        "sinks": list(goal.beta),
        "demand": None,
        "modulus": modulus(evidence.order),
        "conditions": [_wider_condition(goal, evidence.condition)],
        **{key: [] for key in ("leaks", "cliques", "automorphisms", "twins")},
        "tree": "f0",
    }
