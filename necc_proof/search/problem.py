"""A goal under search, with what every field's methods share."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..errors import TooLargeError
from ..goals.goal import Goal
from ..runtime.clock import Deadline, SharedSteps
from .refutations.colours import Colouring, as_colouring
from .refutations.demands import Demand, find_demands
from .refutations.normal_form import NormalForm, symmetric_form
from .refutations.packings import find_packings
from .refutations.points.searches import Searches
from .refutations.rows import model as rows
from .refutations.rows.exploration import RowSearch
from .witnesses.routing import Routes, find_routes

if TYPE_CHECKING:
    from ..cases.search import CaseSearch

__all__ = ["Problem"]


class Problem:
    """Each part is worked out when a method first asks for it.

    The `goal` is scalar. `stated` is the user's, of which it is the simplest form, and may have blocks.
    """

    def __init__(
        self,
        goal: Goal,
        deadline: Deadline,
        seed: int,
        points: Searches | None = None,
        stated: Goal | None = None,
    ) -> None:
        self.goal, self.deadline, self.seed, self.stated = goal, deadline, seed, stated or goal
        self.points = points or Searches(goal, deadline, seed)
        self.packings = SharedSteps(find_packings(goal, deadline))
        self.row_searches: dict[int, RowSearch] = {}
        """By field: the search over error rows, while it runs."""

    def rng(self, *purpose: int) -> np.random.Generator:
        """Return random numbers that depend on the seed and the `purpose`, and not on other threads."""
        return np.random.default_rng([self.seed, *purpose])

    @cached_property
    def demands(self) -> list[Demand]:
        return find_demands(self.goal, self.deadline)

    @cached_property
    def colouring(self) -> Colouring | None:
        return as_colouring(self.goal)

    @cached_property
    def row_model(self) -> rows.Model | None:
        """The goal as a problem about error rows, if it has errors, a node that codes, and few outputs."""
        if not self.goal.plain or not any(self.goal.beta.values()):
            return None
        try:
            model = rows.build_model(self.goal)
        except TooLargeError:
            return None
        return model if model.stages else None

    @cached_property
    def cases(self) -> "CaseSearch":
        from ..cases.search import CaseSearch  # Loads FLINT.

        return CaseSearch(self.goal)

    @property
    def algebra_steps(self) -> int:
        """How much the algebra has done so far."""
        return self.cases.steps if "cases" in vars(self) else 0

    @cached_property
    def routes(self) -> Routes:
        return find_routes(self.goal, self.deadline)

    @cached_property
    def form(self) -> NormalForm:
        return symmetric_form(self.goal, self.deadline)
