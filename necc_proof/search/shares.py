"""Which methods should run on which fields, and what share of the time each should get."""

import itertools
import math
import time
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..clauses.circuit import MAX_ORDER
from ..goals.goal import Goal
from .by_cases import by_cases, every_field
from .evidence import Finding
from .findings import Findings
from .problem import Problem
from .refutations import methods as refutations
from .refutations.classical_codes import classical_search, is_classical
from .refutations.points.spaces import point_count
from .witnesses import methods as witnesses
from .witnesses import stronger_goals

__all__ = ["HOLDS_THE_INTERPRETER", "Job", "Method", "Shares"]

Method: TypeAlias = Callable[[Problem, int], Iterator[Finding | None]]
"""A generator that works on one field. It yields None after each short step, or else a finding."""


def _any_goal(problem: Problem) -> bool:
    return True


def _plain_goal(problem: Problem) -> bool:
    return problem.goal.plain


def _wider_goal(problem: Problem) -> bool:
    return not problem.goal.plain


def _blocks(problem: Problem) -> bool:
    return problem.stated.block > 1


def _colouring(problem: Problem) -> bool:
    return problem.colouring is not None


def _has_error_rows(problem: Problem) -> bool:
    return problem.row_model is not None


class Terms(NamedTuple):
    """A method's share of the time on the smallest open field, and about how many seconds a step takes.

    `serves` tells whether it is sound, and of use, for a problem.
    """

    share: float
    step: float
    serves: Callable[[Problem], bool] = _plain_goal


METHODS: dict[Method, Terms] = {
    witnesses.routing: Terms(1000, 0.005),
    witnesses.local_search: Terms(4, 0.02),
    witnesses.recolouring: Terms(25, 0.001, _colouring),
    refutations.point_search: Terms(4, 0.02, _any_goal),
    refutations.colour_search: Terms(4, 0.02, _colouring),
    refutations.row_search: Terms(4, 0.02, _has_error_rows),
    witnesses.rerouting: Terms(3, 0.03),
    refutations.counting: Terms(3, 0.01, _any_goal),
    classical_search: Terms(100, 0.001, _any_goal),
    refutations.whole_search: Terms(2, 0.2, _any_goal),
    stronger_goals.extension_field: Terms(20, 0.02, _blocks),
    stronger_goals.multicast: Terms(4, 0.02, _wider_goal),
    by_cases: Terms(50, 0.05, _wider_goal),
}

HOLDS_THE_INTERPRETER = refutations.colour_search
"""Two of its steps at once would leave a core idle."""

FIELDS_AT_ONCE = 3
"""With fewer, one hard field would hide an easy answer just above it. With more, each gets too little."""
_NEXT_FIELD_SHARE = 0.3
"""Each of those gets this part of the time of the one below, since a code below makes its work needless."""

_SHORT_STEP = 0.02
"""The seconds of a step of a method that has no `Terms`."""
_LARGE_MODEL_STEP = 0.1
"""The seconds to list the conditions of a large network, which the quick methods should not wait for."""
_CHANNELS_PER_STEP = 500
"""A step takes about twice as long on a network of this many channels as on a tiny one."""

_REWARD = 4
"""What settled one field tends to settle the next, so each success multiplies a method's share by this."""
_MOST_REWARD = 16
"""Beyond this, a method whose luck has ended would starve the others."""
_STALEMATE_SECONDS = 3.0
"""The search for a code mostly succeeds within this time or never, and then z3 may end the stalemate."""

# The search over points is judged by the work that it has left. A core does about 10^8 of that in a second.
_FEW_VARIABLES = 32
"""Up to this many, it is trusted before it has shown its pace. Beyond, its tree is seldom small."""
_TRIAL_WORK = 2e7
"""The work after which its estimate of the rest means something."""
_WORK_IN_SIGHT = 2e10
"""With less left, some minutes, it is the likeliest method to end the field."""
_PATIENCE = 1000
"""Its estimate starts this many times too high, because the first branches are the largest."""
_HOPELESS_SHARE = 1.5
"""Its share while no end is in sight. It may still find a code."""
_PROMISING_SHARE = 100
"""Its share while one is, which leaves the others about a tenth of the time."""
_MOST_SHARE = 1000
"""That share grows with the work done, up to this, since the others' chances fall as they keep failing."""
_LEAD = 2
"""A better suited search gets this many times its share, and so is slowed by half at most."""

_ALGEBRA_TRIAL_STEPS = 300
"""The algebra mostly ends within this many steps, a second or two, or not at all."""
_LATE_ALGEBRA_SHARE = 2
"""Its share after them."""

_CLASSICAL_SECONDS = 6.0
"""The methods for classical codes mostly end a field within so long after the last finding, or not at all."""
_LATE_CLASSICAL_SHARE = 4
"""Their share after that, unless the question is just a classical one."""
_FEW_PATTERNS = 500
"""With more patterns on one cut, the search over points takes too long to set up to be tried first."""
_MANY_PATTERNS = 5000
"""With more, the methods that list patterns drop out of a classical question."""

_SIDE_SHARE = 0.5
"""The share of a method that seldom decides a field, but cheaply gives a code."""
_LARGER_FIELDS_SHARE = 4
"""A bracket with no upper end is of little use, so the search for any code gets as much as a main method."""
_DESCENT_AFTER_SECONDS = 1.0
"""Most questions are closed sooner from below, and any work on larger fields would only delay them."""
_DESCENT_SECONDS = 4.0
"""The descent starts with half the time, and has a third after so long without a better code."""
_DESCENT_POINTS = 8192
"""The table of a larger space takes longer to build than annealing takes to find a code there."""


class Job(NamedTuple):
    """A method on a field. The search over points has a `lane` for each core, and the others just one."""

    method: Method
    order: int
    lane: int = 0


def _most_patterns(goal: Goal) -> int:
    """Return the most ways to choose β channels of a sink's cut. A vast number may come out smaller."""
    cuts = ((goal.min_cut(sink), beta) for sink, beta in goal.beta.items())
    return max(math.comb(cut, min(beta, cut - beta, 64)) for cut, beta in cuts)


class Shares:
    """With `plain`, z3 on the whole network is the only method."""

    def __init__(self, problem: Problem, plain: bool, workers: int) -> None:
        self._problem, self._plain, self._workers = problem, plain, workers
        network = problem.goal.network
        self._size = 1 + len(network.channels) / _CHANNELS_PER_STEP
        variables = sum(len(network.incoming[tail]) != 1 for tail, _ in network.channels)
        goal = problem.goal
        patterns = _most_patterns(goal) if goal.plain else 1
        # A wider goal has little else than the search over points to begin with, whatever its size.
        self._few_variables = not goal.plain or (variables <= _FEW_VARIABLES and patterns <= _FEW_PATTERNS)
        self._methods = {method: terms for method, terms in METHODS.items() if terms.serves(problem)}
        self._wide = patterns > _MANY_PATTERNS
        self._reward = dict.fromkeys(METHODS, 1)
        self._started = self._last_finding = self._last_code = time.monotonic()
        self._upper: int | None = None

    @cached_property
    def _classical(self) -> bool:
        """Whether a field has a code just when it has a certain classical one. With one sink it always is."""
        problem = self._problem
        return problem.goal.plain and (len(problem.goal.beta) == 1 or (self._wide and is_classical(problem)))

    def credit(self, winner: Method) -> None:
        """Note that a method has settled a field."""
        self._last_finding = time.monotonic()
        for method, reward in self._reward.items():
            self._reward[method] = (
                min(_MOST_REWARD, reward * _REWARD) if method is winner else max(1, reward // 2)
            )

    def first_step(self, method: Method) -> float:
        """Guess the seconds that a method's first step takes."""
        if method is refutations.point_search and not self._few_variables:
            return self._size * _LARGE_MODEL_STEP
        return self._size * (METHODS[method].step if method in METHODS else _SHORT_STEP)

    def promising(self, order: int) -> bool:
        """Tell whether the field's search over points should end in minutes, or is well along for its age.

        Until it has run for a moment, go by the size of the network.
        """
        points = self._problem.points
        if (search := points.started.get(order)) is None:
            return (self._few_variables or order in points.saved) and order not in points.refused
        _, work, work_left = search.outlook
        return work_left < _WORK_IN_SIGHT + _PATIENCE * work or (self._few_variables and work < _TRIAL_WORK)

    @property
    def _algebra_share(self) -> float:
        early = self._problem.algebra_steps < _ALGEBRA_TRIAL_STEPS
        return METHODS[by_cases].share if early else _LATE_ALGEBRA_SHARE

    def _on_field(self, order: int) -> dict[Job, float]:
        if self._plain:
            return {Job(refutations.plain_search, order): 1}
        if order > MAX_ORDER:
            large = (witnesses.routing, witnesses.local_search, stronger_goals.multicast, by_cases)
            return {
                Job(method, order): terms.share for method, terms in self._methods.items() if method in large
            }
        shares = {Job(method, order): terms.share for method, terms in self._methods.items()}
        if by_cases in self._methods:
            shares[Job(by_cases, order)] = self._algebra_share
        waited = time.monotonic() - self._last_finding
        if waited > _CLASSICAL_SECONDS and not self._classical:
            shares[Job(classical_search, order)] = _LATE_CLASSICAL_SHARE
        if self._wide and self._classical:
            kept = {job: shares[job] for job in shares if job.method in (witnesses.routing, classical_search)}
            return kept | {Job(witnesses.local_search, order): _SIDE_SHARE}
        shares |= self._point_shares(order)
        if not self.promising(order):
            reward = dict(self._reward)
            reward[classical_search] = reward[witnesses.recolouring] = 1  # Their shares are large already.
            if waited > _STALEMATE_SECONDS:
                reward[refutations.whole_search] = max(_REWARD, reward[refutations.whole_search])
            shares = {job: share * reward[job.method] for job, share in shares.items()}
        points = sum(share for job, share in shares.items() if job.method is refutations.point_search)
        return shares | {
            Job(method, order): _LEAD * max(points, _PROMISING_SHARE) for method in self._leaders(order)
        }

    def _point_shares(self, order: int) -> dict[Job, float]:
        """Return the lanes of the search over points, where its pace calls for more or less than usual."""
        search, job = self._problem.points.started.get(order), Job(refutations.point_search, order)
        work = search.outlook.work if search else 0
        if job.method not in self._methods:
            return {}
        if not self.promising(order):
            return {job: _HOPELESS_SHARE} if work > _TRIAL_WORK / 10 else {}
        share = min(_MOST_SHARE, _PROMISING_SHARE * (1 + work / 1e9))
        lanes = self._workers if work > _TRIAL_WORK / 10 else 1
        return {job._replace(lane=lane): share / lanes for lane in range(lanes)}

    def _leaders(self, order: int) -> Iterator[Method]:
        """Yield the complete searches that are likelier to end this field than the search over points is."""
        if refutations.colour_search in self._methods:
            yield refutations.colour_search
        if refutations.row_search in self._methods:
            rows, points = self._problem.row_searches.get(order), self._problem.points.started.get(order)
            to_beat = min(_WORK_IN_SIGHT, points.outlook.work_left if points else math.inf)
            if rows is None or rows.work < 2 * _TRIAL_WORK or rows.work_left < to_beat:
                yield refutations.row_search

    def wanted(self, findings: Findings, fields: Sequence[int]) -> dict[Job, float]:
        """Return the jobs that could move the answer, given the open `fields`, with their shares."""
        wanted: dict[Job, float] = {}
        for rank, order in enumerate(itertools.islice(fields, None if findings.asked else FIELDS_AT_ONCE)):
            for job, share in self._on_field(order).items():
                wanted[job] = share * (1 if findings.asked else _NEXT_FIELD_SHARE**rank)
        no_code = findings.asked is None and findings.upper is None and findings.classified is None
        if no_code and by_cases in self._methods and not self._plain:
            wanted[Job(every_field, 0)] = self._algebra_share
        if fields and not self._plain and findings.asked is None:
            if findings.upper is None:
                wanted[Job(witnesses.larger_fields, 0)] = _LARGER_FIELDS_SHARE
            for order in (fields[len(fields) // 2], fields[-1]):
                for method in (witnesses.routing, witnesses.local_search, stronger_goals.multicast):
                    if method in self._methods:
                        wanted.setdefault(Job(method, order), _SIDE_SHARE)
                if self._classical:
                    wanted.setdefault(Job(classical_search, order), METHODS[classical_search].share / 10)
            # The one try of routing is over at once, so its large share says nothing of where the time goes.
            below = sum(share for job, share in wanted.items() if job.method is not witnesses.routing)
            descent = {job: self._reward.get(job.method, 1) for job in self._descent(findings, fields)}
            for job, reward in descent.items():
                share = below * self._descent_share(findings) * reward / sum(descent.values())
                wanted[job] = max(wanted.get(job, 0), share)
        return wanted

    def _descent(self, findings: Findings, fields: Sequence[int]) -> list[Job]:
        """Return the jobs that lower the bracket's upper end, where codes are plentiful and cheap to find.

        They try the middle of the bracket, which halves it, and its top, which is the likeliest to have one.
        """
        if time.monotonic() < self._started + _DESCENT_AFTER_SECONDS:
            return []
        if findings.upper is None:
            return [Job(witnesses.larger_fields, 0)]
        methods = [
            witnesses.local_search,
            witnesses.recolouring,
            witnesses.rerouting,
            stronger_goals.multicast,
            refutations.colour_search,
        ]
        orders = [
            order for order in dict.fromkeys([fields[len(fields) // 2], fields[-1]]) if order != fields[0]
        ]
        jobs = [Job(method, order) for order in orders for method in methods if method in self._methods]
        small = (order for order in orders if point_count(self._widest, order) <= _DESCENT_POINTS)
        return jobs + [Job(refutations.point_search, order) for order in small if not self._wide]

    def _descent_share(self, findings: Findings) -> float:
        """Return the descent's time for each second of all the rest. A better code restores it."""
        if findings.upper != self._upper:
            self._upper, self._last_code = findings.upper, time.monotonic()
        return 1 / (1 + (time.monotonic() - self._last_code) / _DESCENT_SECONDS)

    @cached_property
    def _widest(self) -> int:
        """The most inputs that a node combines."""
        goal = self._problem.goal
        relays = (node for node, leaving in goal.network.outgoing.items() if leaving)
        return max(
            len(goal.network.incoming[node]) + len(goal.network.known_at(node, goal.rate)) for node in relays
        )
