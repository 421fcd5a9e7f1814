"""One tree of cases, grown as far as each question needs: which fields have a code, or whether one has."""

import contextlib
import functools
import itertools
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from ..errors import TooLargeError
from ..goals.goal import Goal
from ..runtime.clock import SharedSteps, Steps
from .case import Case
from .families import Family, constant_family, family_of
from .plan import Plan, make_plan
from .points import coefficients_at, solution
from .regions import NO_FIELD
from .requirements import Demand
from .rings import Factor
from .tree import Factorise, Node, expand, split

__all__ = ["CaseSearch", "Exclusion", "Leaf", "preorder", "within"]

T = TypeVar("T")

MAX_CASES = 200_000
"""The tree is held in memory, and grows no further than this."""
_CASES_KEPT = 3000
"""The first cases stay in memory, for a readable proof."""
_NODES_PER_STEP = 20
_STEPS_FOR_A_SOLUTION = 10
"""The first look for a family's member in one field. Only the last leaf below it gets a complete search."""


class Leaf(NamedTuple):
    """Where an argument stops. With a `family`, the case is known to obey that family's system."""

    family: Family | None = None


class Exclusion(NamedTuple):
    """A tree, down to the `leaves`, of which none allows the field."""

    root: Node
    leaves: dict[Node, Leaf]


def preorder(root: Node, stop: Callable[[Node], bool]) -> Iterator[Node]:
    """Yield each node before its children, and leave those out where `stop` says so."""
    stack = [root]
    while stack:
        yield (node := stack.pop())
        if not stop(node):
            stack += reversed(node.children)


class CaseSearch:
    """Several threads may ask at once. Whichever needs a case expanded takes the next step on it."""

    def __init__(self, goal: Goal, variant: int = 0, blame: Mapping[Demand, int] | None = None) -> None:
        """The goal must be scalar. A `variant`, and `blame`, change the order in which bundles are chosen."""
        self.goal, self.size, self._pauses = goal, 1, 0
        self.families: list[Family] = []
        """Those that served a field which none before them did."""
        self.covered = NO_FIELD
        """The fields of those families."""
        self.obstacles: dict[Node | None, str] = {}
        """The leaves that grew past a limit, and why. None stands for the goal as a whole."""
        self.root: Node | None = None
        """The tree that `classify` grows."""
        self.blame: Counter[Demand] = Counter()
        self._family_at: dict[Node, Family] = {}
        self._start = SharedSteps(self._started(variant, blame or {}))
        self._lock = threading.Lock()
        self._current: Steps[None] | None = None

    @property
    def steps(self) -> int:
        """About how many steps the tree has taken."""
        return self._pauses + self.size // _NODES_PER_STEP

    def _started(self, variant: int, blame: Mapping[Demand, int]) -> Steps[tuple[Plan, Node]]:
        plan = yield from make_plan(self.goal, variant, blame)
        self.blame = plan.blame
        self.root = Node(Case.start(plan.layout), {})
        return plan, self.root

    def _expanded(self, node: Node, plan: Plan) -> Steps[None]:
        try:
            if self.size > MAX_CASES:
                raise TooLargeError(f"the algebra would need more than {MAX_CASES:,} cases")
            yield from expand(node, plan)
            if node.step is None:
                family = yield from family_of(node.case, plan)
                self._family_at[node] = family
                self.add(family)
        except TooLargeError as error:
            self.obstacles[node] = str(error)
        self._count(node)

    def add(self, family: Family) -> None:
        """Keep a family if it serves new fields."""
        if family.region is not None and not family.region <= self.covered:
            self.families, self.covered = [*self.families, family], self.covered | family.region

    def adopt(self, coefficients: Sequence[int], prime: int) -> Steps[None]:
        """Make families of a code over GF(prime): for its extensions and, if it lifts, for other primes."""
        with contextlib.suppress(TooLargeError):
            plan, _ = yield from self._start.get()
            for lifted in (True, False):
                if family := (yield from constant_family(plan, coefficients, prime, lifted)):
                    self.add(family)

    def _count(self, node: Node) -> None:
        self.size += len(node.children)
        if node.step is not None and self.size > _CASES_KEPT:
            node.drop_case()

    def _waiting(self, node: Node) -> bool:
        return node.step is None and node not in self._family_at and node not in self.obstacles

    def _work_on(self, node: Node, plan: Plan) -> Steps[None]:
        """Give the node a step, a family or an obstacle. Another thread's unfinished node goes first."""
        while True:
            with self._lock:
                if self._current is None:
                    if not self._waiting(node):
                        return
                    self._current = self._expanded(node, plan)
                if next(self._current, True):
                    self._current = None
                    continue
                self._pauses += 1
            yield

    def _split(self, node: Node, pick: Callable[[Case], Factor | None]) -> None:
        """Split a leaf on what `pick` returns, unless it is being expanded."""
        with self._lock:
            busy = self._current is not None and self._waiting(node)
            if node.step is None and not busy and (factor := pick(node.case)) is not None:
                split(node, factor)
                self._count(node)
                if node in self._family_at:
                    self._family_at[node.children[0]] = self._family_at[node]

    def _refine(self, node: Node) -> None:
        """Ask about the next polynomial that the leaf's family must avoid."""
        nonzero = self._family_at[node].nonzero
        self._split(node, lambda case: next((f for f in nonzero if f.text not in case.nonzero), None))

    @staticmethod
    def _likeliest_last(node: Node) -> list[Node]:
        """Codes are most often in the most general case, which is the first except among factors."""
        return node.children if isinstance(node.step, Factorise) else node.children[::-1]

    def classify(self) -> Steps[None]:
        """Grow the tree until each leaf has only fields that a family covers, or can go no further."""
        try:
            plan, root = yield from self._start.get()
        except TooLargeError as error:
            self.obstacles[None] = str(error)
            return
        stack, afresh = [root], False
        for count in itertools.count(1):
            if not stack:
                return
            if not afresh and self.covered.alternatives and root.region.beyond(self.covered):
                # Only some characteristics are left. One argument for each is shorter than one in every case.
                self.root, afresh = Node(Case.start(plan.layout), {}), True
                stack = [self.root]
            if not count % _NODES_PER_STEP:
                yield
            node = stack.pop()
            if (missing := node.region.beyond(self.covered)) == []:
                continue
            if missing and node.region.alternatives:
                self._split(node, functools.partial(_prime, missing[0]))
            if self._waiting(node):
                yield from self._work_on(node, plan)
                stack.append(node)
            else:
                if node in self._family_at:
                    self._refine(node)
                stack += self._likeliest_last(node)

    def system_at(self, node: Node) -> Family | None:
        """Return the family of a leaf that has been refined until its codes are just the family's."""
        family = self._family_at.get(node)
        if family is None or node.step is not None:
            return None
        return family if all(text in node.case.nonzero for text, _ in family.nonzero) else None

    def decide(self, order: int, seed: int = 0) -> Steps[list[int] | Exclusion]:
        """Return the coefficients of a code over GF(order), or the argument that there is none.

        Raises `TooLargeError` if a case that could have one grew past a limit.
        """
        plan, root = yield from self._start.get()
        stack, leaves, obstacle = [root], dict[Node, Leaf](), None
        tried: dict[Family, bool] = {}  # Whether the search for a solution came to its end.
        for count in itertools.count(1):
            if not stack:
                break
            if not count % _NODES_PER_STEP:
                yield
            node = stack.pop()
            if order not in node.region:
                leaves[node] = Leaf()
                continue
            yield from self._work_on(node, plan)
            if (family := self._family_at.get(node)) is not None:
                with self._lock:
                    last = self.system_at(node) is not None
                if family not in tried or (last and not tried[family]):
                    limit = None if last else _STEPS_FOR_A_SOLUTION
                    tried[family], values = yield from within(solution(family, order, seed), limit)
                    if values is not None:
                        return coefficients_at(family, order, values)
                if last:
                    leaves[node] = Leaf(family)
                    continue
                self._refine(node)
            obstacle = obstacle or self.obstacles.get(node)
            stack += self._likeliest_last(node)
        if obstacle:
            raise TooLargeError(obstacle)
        return Exclusion(root, leaves)


def _prime(prime: int, case: Case) -> Factor | None:
    """Return the prime, to split on it, once the case has used its equations."""
    return None if case.equations else Factor(str(prime), case.ring.constant(prime))


def within(steps: Steps[T], limit: int | None) -> Steps[tuple[bool, T | None]]:
    """Take at most `limit` steps. Return whether the work ended, and its result."""
    for _ in itertools.islice(itertools.count(), limit):
        try:
            next(steps)
        except StopIteration as end:
            result: Any = end.value
            return True, result
        yield
    return False, None
