"""The order in which the bundles are chosen, and the requirements that hold after each.

The order decides only how long the search takes.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ..goals.goal import Goal
from ..goals.stating import Channels
from ..runtime.clock import Steps, in_steps
from .requirements import Demand, Hearing, Layout, Reason, Requirement

__all__ = ["Plan", "Stage", "make_plan"]

_DEMANDS_PER_STEP = 300
_BLAME = 20
"""How many times as much the equations of earlier searches count as the demands themselves."""


class Stage(NamedTuple):
    """The requirements once a number of bundles are chosen, and the bundle that comes next, if any."""

    requirements: dict[Requirement, Reason]
    bundle: Channels | None


class _Group(NamedTuple):
    """The demands that depend on the same bundles, and about how many equations they make."""

    demands: list[Demand]
    equations: int


class Plan:
    """Each stage is worked out when the search first reaches it."""

    def __init__(
        self,
        layout: Layout,
        groups: dict[int, _Group],
        above: dict[int, int],
        variant: int,
        blame: Mapping[Demand, int],
    ) -> None:
        """Sets of bundles are bit masks. `above` has the bundles that each carrier depends on."""
        self.layout, self._groups, self._above = layout, groups, above
        self.demands = [demand for group in groups.values() for demand in group.demands]
        self.stages: list[Stage] = []
        self.blame: Counter[Demand] = Counter()
        """How often each demand has given an equation."""
        total = sum(blame.values()) or 1
        # How much it is worth to choose all the bundles that each group depends on.
        self._interest = {
            mask: len(demands)
            + equations
            + _BLAME * len(self.demands) * sum(blame.get(d, 0) for d in demands) / total
            for mask, (demands, equations) in groups.items()
        }
        self._done, self._rng = 0, random.Random(variant) if variant else None
        self._current: dict[Demand, list[tuple[Requirement, Reason]]] = {}

    def extend(self) -> Steps[None]:
        """Add a stage."""
        bundles, added = self.layout.freedom.bundles, 0
        if self.stages:
            assert self.stages[-1].bundle is not None
            added = 1 << bundles.index(self.stages[-1].bundle)
            self._done |= added
        chosen = {e for e, mask in self._above.items() if not mask & ~self._done}
        changed = (
            d for mask, group in self._groups.items() if mask & added or not added for d in group.demands
        )
        for demands in in_steps(changed, _DEMANDS_PER_STEP):
            self._current |= {demand: self.layout.requirements(demand, chosen) for demand in demands}
            yield
        distinct = dict(found for listed in self._current.values() for found in listed)
        requirements = {found: reason for found, reason in distinct.items() if _asks_something(found)}
        self.stages.append(Stage(requirements, self._next_bundle()))

    def _next_bundle(self) -> Channels | None:
        """Prefer a bundle that is forced, and then one that brings many demands closer for few unknowns.

        Single channels go before wider bundles. A change of basis that only mixes the channels of a chosen
        bundle is lost to the search, and would stay behind as a needless unknown.
        """
        bundles = self.layout.freedom.bundles
        equations: Counter[int] = Counter()
        weight: defaultdict[int, float] = defaultdict(float)
        # A bundle is ready once all the others above it are chosen.
        ready = [i for i, b in enumerate(bundles) if self._above[b[0]] & ~self._done == 1 << i]
        for mask, group in self._groups.items():
            left = mask & ~self._done
            if not left:
                continue
            for i in ready:
                if left >> i & 1:
                    # A group counts a third as much for each bundle that it still waits for.
                    weight[i] += self._interest[mask] / 3 ** min(left.bit_count(), 30)
                if left == 1 << i:
                    equations[i] += group.equations

        def urgency(i: int) -> tuple[bool, bool, float]:
            width, count = len(self.layout.inputs(bundles[i][0])), len(bundles[i])
            slack = max(0, count * (width - count) - equations[i])
            luck = self._rng.lognormvariate(0, 1) if self._rng else 1
            return slack == 0, slack == 0 or count == 1, luck * weight[i] / (1 + slack)

        return bundles[max(ready, key=urgency)] if ready else None


def _asks_something(requirement: Requirement) -> bool:
    return any(form[j] for form in requirement.forms for j in requirement.columns if j < 0)


def make_plan(goal: Goal, variant: int, blame: Mapping[Demand, int]) -> Steps[Plan]:
    """Return the plan for a scalar goal, with no stage yet.

    Any `variant` but 0 varies the order at random. Demands with `blame` from earlier searches come sooner.
    """
    layout = Layout(goal)
    freedom = layout.freedom
    own = {e: 1 << number for number, bundle in enumerate(freedom.bundles) for e in bundle}
    masks = dict.fromkeys(range(-goal.rate, 0), 0)
    for e in freedom.channels:
        masks[e] = own.get(e, 0)
        for d in freedom.reads(e):
            masks[e] |= masks[d]
    above = {e: mask for e, mask in masks.items() if layout.carrier(e) == e}
    groups: dict[int, _Group] = {}
    count = 0
    for demands in layout.demands():
        for demand in demands:
            requirement, mask = layout.requirements(demand, above)[0][0], 0
            for e in requirement.carriers:
                mask |= above[e]
            excess = len(requirement.columns) - len(requirement.carriers)
            equations = len(requirement.forms) * max(0, excess) if isinstance(demand, Hearing) else 0
            group = groups.setdefault(mask, _Group([], 0))
            group.demands.append(demand)
            groups[mask] = group._replace(equations=group.equations + equations)
            count += 1
            if count % _DEMANDS_PER_STEP == 0:
                yield
    return Plan(layout, groups, above, variant, blame)
