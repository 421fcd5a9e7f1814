"""What the algebra knows about all fields at once, and the search for it in several orders."""

import functools
import itertools
import operator
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..goals.goal import Goal
from ..runtime.clock import Steps
from .families import Family
from .regions import EVERY_FIELD, NO_FIELD, Region
from .search import CaseSearch, Leaf, preorder
from .tree import Node

__all__ = ["Classification", "Classifier"]

# How a goal's equations come out depends on the order of its bundles: in one they are linear, in another not.
_VARIANTS = 12
_HEAD_START = 100
"""The steps that the first order has to itself. Each other order gets a multiple of this."""


@dataclass(frozen=True)
class Classification:
    """No field outside `only` has a code, as the tree from `root` to `leaves` shows.

    The `families` serve all but finitely many of the fields that are `covered`. The `systems` are families
    whose fields are unknown, and the `obstacles` say where the tree stopped short. With `finished`, more time
    would not have helped.
    """

    only: Region
    covered: Region
    families: tuple[Family, ...]
    systems: tuple[Family, ...]
    obstacles: tuple[str, ...]
    root: Node | None
    leaves: Mapping[Node, Leaf]
    finished: bool

    @classmethod
    def of(cls, search: CaseSearch, finished: bool) -> "Classification":
        """Return what a search has found so far."""
        root, covered, families = search.root, search.covered, _needed(search.families)
        if root is None:
            return cls(EVERY_FIELD, NO_FIELD, (), (), tuple(search.obstacles.values()), None, {}, finished)
        ends = (node for node in preorder(root, lambda node: node.region <= covered) if node.step is None)
        beyond = [node for node in ends if not node.region <= covered]
        only = functools.reduce(operator.or_, {node.region for node in beyond}, covered)
        nodes = preorder(root, lambda node: node.region <= only)
        leaves = {node: Leaf() for node in nodes if node.region <= only}
        systems = dict.fromkeys(filter(None, map(search.system_at, beyond)))
        obstacles = dict.fromkeys(search.obstacles[node] for node in beyond if node in search.obstacles)
        return cls(only, covered, families, tuple(systems), tuple(obstacles), root, leaves, finished)

    @property
    def settled(self) -> bool:
        """Whether only finitely many fields are left to decide."""
        return self.only <= self.covered

    @property
    def threshold(self) -> int:
        """From this order on, every field that is covered has a code."""
        return max((family.threshold for family in self.families), default=2)

    def family_for(self, order: int) -> Family | None:
        """Return a family that is sure to have a member over GF(order)."""
        serving = (f for f in self.families if order >= f.threshold and f.region and order in f.region)
        return next(serving, None)


def _needed(families: list[Family]) -> tuple[Family, ...]:
    """Drop each family whose fields a later one has as well."""
    regions = [family.region or NO_FIELD for family in families]
    return tuple(
        f for i, f in enumerate(families) if not any(regions[i] <= later for later in regions[i + 1 :])
    )


class Classifier:
    """`search` is the first order's tree, until another order has settled the goal."""

    def __init__(self, goal: Goal, search: CaseSearch | None = None) -> None:
        self.search = search or CaseSearch(goal)
        self._goal, self._finished = goal, False

    def _other_orders(self) -> Iterator[CaseSearch | None]:
        """Yield None after each step, and a search that has settled the goal."""
        blame = Counter(self.search.blame)
        for variant in range(1, _VARIANTS):
            search = CaseSearch(self._goal, variant, blame)
            for family in self.search.families:
                search.add(family)
            yield from itertools.islice(search.classify(), _HEAD_START * variant)
            blame += search.blame
            for family in search.families:
                self.search.add(family)
            if Classification.of(search, True).settled:
                yield search

    def run(self) -> Steps[Classification]:
        """Let the first order and the others take turns."""
        first, others = self.search.classify(), self._other_orders()
        yield from itertools.islice(first, _HEAD_START)
        first_is_running = True
        while True:
            # A step yields None, so `next` gives True only when the steps have ended.
            if first_is_running and next(first, True):
                first_is_running = False
                if self.search.root is None or self.result().settled:
                    break
            try:
                settled = next(others)
            except StopIteration:
                yield from first
                break
            if settled is not None:
                self.search = settled
                break
            yield
        self._finished = True
        return self.result()

    def result(self) -> Classification:
        """Return what is known now."""
        return Classification.of(self.search, self._finished)
