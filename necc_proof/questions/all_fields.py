"""The whole set of fields over which a network has a code of a given rate and distance."""

import contextlib
import functools
import itertools
import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ..algebra.fields import MAX_TABLE_ORDER
from ..algebra.orders import next_order, orders_below, split_order
from ..codes.code import Code
from ..errors import TooLargeError, time_limit, whole_number
from ..goals.goal import Beta, Goal, GoalLike
from ..runtime.clock import Deadline, Steps
from ..runtime.compiled import core_count
from ..search.evidence import Candidate
from ..search.problem import Problem
from ..search.refutations.methods import classical_bound
from ..search.witnesses.large_fields import by_all_channels, by_patterns, by_primary_patterns, by_routing
from ..search.witnesses.methods import local_search
from .field_set import FieldSet
from .results import FieldVerdict, SearchInterrupted
from .survey import BATCH, Survey, run_steps

if TYPE_CHECKING:
    from ..symbolic.lifting import IntegerCode

__all__ = ["all_fields"]

# Up to this many channels times sinks, the first bound takes a moment, and comes even if the time is over.
_CHANNELS_WITHOUT_CLOCK = 100_000
# The steps of local search that each field gets at first. One that needs more is left for the full search.
_QUICK_STEPS = 4
# The full search's first turn on a batch of such fields, while later fields are still waiting.
_FIRST_TRY_SECONDS = 5.0
# Below this bound the fields are too few for the algebra to save any time.
_ALGEBRA_FROM_BOUND = 17
# The algebra's trial may cost about as much as a quick pass over the fields below the bound would.
_ALGEBRA_STEPS_PER_ORDER = 2
_MOST_ALGEBRA_STEPS = 600
# Larger fields are left to the local search, which finds codes the more easily the larger the field is.
_ALGEBRA_UP_TO = 256
# An integer code costs about as much as a few fields, so it must have that many to serve.
_WORTH_LIFTING = 6
# After this many integer codes that served fewer, no more are made.
_USELESS_LIFTS = 4


class _Interrupted(SearchInterrupted):
    def __init__(self, result: Any) -> None:
        KeyboardInterrupt.__init__(self, "some fields are still undecided; see .result")
        self.result = result


def all_fields(
    network: GoalLike,
    rate: int | None = None,
    beta: Beta = None,
    *,
    timeout: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    certify: bool = False,
    progress: Callable[[str], None] | None = None,
) -> FieldSet:
    """Find every field with an MDS code, or with distance at least β + 1, or with a code for any `Goal`.

    After `timeout` seconds the result lists what is undecided; Ctrl-C raises `SearchInterrupted`, which holds
    it. With `certify`, the result has a certificate that `verify_certificate` checks without a solver.

    >>> result = all_fields("combination:6,3", 3)
    >>> result.complete, result.threshold, result.impossible
    (True, 4, (2, 3))
    >>> all_fields("fano").orders
    (2, 4, 8, 16, 32, 64, 128, 256)
    """
    clock = Deadline(time_limit(timeout))
    options = {"jobs": core_count(jobs), "seed": whole_number(seed, "the seed"), "certify": certify}
    goal = Goal.of(network, rate, beta)
    survey = _survey_for(goal)(goal, options, clock, progress or (lambda message: None))
    try:
        survey.run()
    except KeyboardInterrupt:
        raise _Interrupted(survey.result()) from None
    return survey.result()


def _survey_for(goal: Goal) -> type[Survey]:
    if goal.block == 1 and goal.simplest.plain:
        return _PlainSurvey
    from .case_survey import CaseSurvey  # Loads FLINT.

    return CaseSurvey


class _PlainSurvey(Survey):
    """Lowers the bound by argument, and then goes through the fields below it from the smallest up."""

    def __init__(
        self, goal: Goal, options: dict[str, Any], clock: Deadline, progress: Callable[[str], None]
    ) -> None:
        super().__init__(goal, options, clock, progress)
        goal = self.simplest
        self._small = len(goal.network.channels) * len(goal.beta) <= _CHANNELS_WITHOUT_CLOCK
        self.bound = by_patterns(goal) if self._small else by_all_channels(goal)
        self.integer_codes: list[IntegerCode] = []
        self.waiting: list[int] = []
        self.lifts_left = _USELESS_LIFTS

    def known(self) -> FieldSet:
        seconds, codes = time.monotonic() - self.clock.started, tuple(self.integer_codes)
        return FieldSet(self.goal, self.bound, dict(self.searched), codes, self.options["seed"], seconds)

    def run(self) -> None:
        self._phase(self._lower_the_bound, lambda: "looking for a routing")
        self.waiting, hard = orders_below(self.known().examined_below), list[int]()
        if self.bound.order >= _ALGEBRA_FROM_BOUND and not any(self.simplest.beta.values()):
            self._phase(lambda problem: run_steps(self._by_algebra(problem), problem), self._status, 1 / 4)
        while self.waiting and not self.clock.over:
            missed: list[int] = []
            self._phase(functools.partial(self._quick_pass, missed), self._status)
            hard += missed
            if self.waiting:  # A hard field must not keep the later ones from their turn.
                self._search(missed, min(_FIRST_TRY_SECONDS, self.clock.left / 4))
                self._phase(functools.partial(self._lift_all, missed), self._status)
        self._search_all(hard)

    def _status(self) -> str:
        return f"{len(self.waiting):,} fields to go ({time.monotonic() - self.clock.started:.0f} s)"

    def _lower_the_bound(self, problem: Problem) -> None:
        if not self._small:
            self.bound = by_patterns(self.simplest, problem.deadline.checkpoint)
        rough = self.bound
        if routed := by_routing(problem, next_order(min(rough.order, MAX_TABLE_ORDER))):
            self.bound = routed
        elif not self.options["certify"] or rough.order > MAX_TABLE_ORDER:
            self.bound = by_primary_patterns(problem, rough)

    def _by_algebra(self, problem: Problem) -> Steps[None]:
        """Without errors the polynomials often stay small, and one tree then decides field after field."""
        steps = min(_ALGEBRA_STEPS_PER_ORDER * self.bound.order, _MOST_ALGEBRA_STEPS)
        while self.waiting and (order := self.waiting[0]) <= _ALGEBRA_UP_TO:
            if self._is_open(order) and not (yield from self._follow(problem.cases, problem, order, steps)):
                return
            self.waiting.pop(0)
            yield

    def _quick_pass(self, missed: list[int], problem: Problem) -> None:
        """Give each field a moment of local search, until a batch of them has `missed`."""
        while self.waiting and len(missed) < BATCH:
            problem.deadline.checkpoint()
            order = self.waiting.pop(0)
            if not self._is_open(order):
                continue
            if code := self._quick_code(problem, order):
                self.searched[order] = FieldVerdict("possible", "a code found by search, and verified", code)
                self._lift(problem, code)
            else:
                missed.append(order)

    def _quick_code(self, problem: Problem, order: int) -> Code | None:
        if classical_bound(problem, order):
            return None
        with contextlib.suppress(
            TooLargeError
        ):  # The full search meets it again, and gives it as the reason.
            for found in itertools.islice(local_search(problem, order), _QUICK_STEPS):
                if isinstance(found, Candidate):
                    return self._verified(problem, order, found.coefficients)
        return None

    def _lift_all(self, orders: Sequence[int], problem: Problem) -> None:
        for order in orders:
            if order in self.searched and (code := self.searched[order].code):
                self._lift(problem, code)

    def _lift(self, problem: Problem, code: Code) -> None:
        if split_order(code.field)[1] > 1 or not self.lifts_left or len(self.waiting) < _WORTH_LIFTING:
            return
        from ..symbolic.lifting import lift

        try:
            lifted = lift(self.simplest, code, problem.deadline.checkpoint)
        except TooLargeError:
            self.lifts_left = 0
            return
        left = [q for q in self.waiting if not (lifted and lifted.serves(split_order(q)[0]))]
        if lifted and len(left) < len(self.waiting):
            self.integer_codes.append(lifted)
        if len(self.waiting) - len(left) < _WORTH_LIFTING:
            self.lifts_left -= 1
        self.waiting = left
