"""The set of all fields by algebra: first the tree of cases, and then the fields that it leaves open."""

import itertools
import math
import time
from collections.abc import Callable
from typing import Any

from ..algebra.orders import orders_below
from ..cases.classification import Classification, Classifier
from ..cases.points import coefficients_at, solution
from ..cases.search import within
from ..goals.goal import Goal
from ..runtime.clock import Deadline, Steps
from ..search.problem import Problem
from .field_set import FieldSet
from .survey import Survey, run_steps

__all__ = ["CaseSurvey"]

# The part of the time left that growing the tree may take. The rest is kept for single fields.
_SHARE_OF_THE_TREE = 0.6
# If the tree has not settled the goal after this many steps, the search looks for codes over the first
# primes, and the tree goes on with those codes as families.
_FIRST_STEPS = 600
_FIRST_PRIMES = (2, 3, 5, 7)
_FIRST_PRIMES_SECONDS = 5.0
# A step takes about 10 ms. Before the full search, each field gets a few to find a member of each family.
_GLANCE = 10
# Then it gets these to follow the tree, until that has left so many fields undecided.
_LONGER_LOOK = 500
_MOST_MISSES = 8
# Where infinitely many fields stay open whatever we do, only the first get the full search.
_FIRST_FIELDS_BELOW = 33
_FIRST_FIELDS_SECONDS = 60.0


class CaseSurvey(Survey):
    """Serves any goal, and is the only way for one that is not plain."""

    def __init__(
        self, goal: Goal, options: dict[str, Any], clock: Deadline, progress: Callable[[str], None]
    ) -> None:
        super().__init__(goal, options, clock, progress)
        self._classifier = Classifier(self.simplest)
        self._classification: Classification | None = None
        self._order = 2

    @property
    def classification(self) -> Classification:
        """What the tree had shown when it last stopped growing."""
        if self._classification is None:
            self._classification = self._classifier.result()
        return self._classification

    def known(self) -> FieldSet:
        seconds, seed = time.monotonic() - self.clock.started, self.options["seed"]
        return FieldSet(
            self.goal,
            None,
            dict(self.searched),
            seed=seed,
            seconds=seconds,
            classification=self.classification,
            exclusions=dict(self.exclusions),
        )

    def run(self) -> None:
        steps = self._classifier.run()
        self._grow(within(steps, _FIRST_STEPS), _SHARE_OF_THE_TREE / 2)
        if not self.classification.settled:
            # A goal with much freedom has large polynomials, but often a code with small whole coefficients.
            self._search(_FIRST_PRIMES, min(_FIRST_PRIMES_SECONDS, self.clock.left / 5))
            self._grow(self._with_lifted_codes(steps), _SHARE_OF_THE_TREE)
        orders = orders_below(self.known().examined_below)
        self._phase(lambda problem: run_steps(self._by_algebra(problem, orders), problem), self._status, 0.5)
        if self.classification.settled:
            self._search_all(orders)
        else:
            seconds = _FIRST_FIELDS_SECONDS if math.isinf(self.clock.left) else math.inf
            self._search_all([order for order in orders if order < _FIRST_FIELDS_BELOW], seconds)

    def _grow(self, steps: Steps[Any], share: float) -> None:
        try:
            self._phase(lambda problem: run_steps(steps, problem), self._growing, share)
        finally:
            self._classification = None

    def _with_lifted_codes(self, steps: Steps[Any]) -> Steps[None]:
        for prime, found in sorted(self.searched.items()):
            if found.code is not None:
                yield from self._classifier.search.adopt(found.code.coefficients, prime)
        yield from within(steps, None)

    def _growing(self) -> str:
        search, seconds = self._classifier.search, time.monotonic() - self.clock.started
        return f"{search.size:,} cases, {len(search.families)} families of codes ({seconds:.0f} s)"

    def _status(self) -> str:
        return f"deciding GF({self._order}) ({time.monotonic() - self.clock.started:.0f} s)"

    def _by_algebra(self, problem: Problem, orders: list[int]) -> Steps[None]:
        """Look for members of the families, and then follow the tree for each field that is still open."""
        families = [*self.classification.families, *self.classification.systems]
        for order, family in itertools.product(orders, families):
            self._order = order
            if self._is_open(order):
                _, values = yield from within(solution(family, order, problem.seed), _GLANCE)
                if values is not None:
                    self._enter_member(problem, order, coefficients_at(family, order, values))
                yield
        if not self.classification.finished:
            return
        misses = 0
        for order in orders:
            self._order = order
            if misses < _MOST_MISSES and self._is_open(order):
                decided = yield from self._follow(self._classifier.search, problem, order, _LONGER_LOOK)
                if not decided:
                    misses += 1
