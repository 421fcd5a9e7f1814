"""Sharing the cores between fields and methods.

Everything runs on threads: z3 and the compiled loops release the interpreter's lock, and a thread cannot
be left behind.
"""

import itertools
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from ..errors import TooLargeError
from .evidence import Candidate, Finding, Impossibility
from .findings import Findings
from .problem import Problem
from .refutations.methods import classical_bound
from .refutations.points.exploration import Exploration
from .shares import FIELDS_AT_ONCE, HOLDS_THE_INTERPRETER, Job, Shares
from .violations import Inspector

__all__ = ["FollowUp", "Portfolio"]

FollowUp: TypeAlias = Callable[[Impossibility], Iterator[None]]
"""Short steps to take on each refutation as it arrives, such as writing its proof."""

_OPENING_GUESSED_SECONDS = 0.3
"""The steps of the opening add up to this. Most easy goals end within it."""
_OPENING_SECONDS = 2.0
"""The other cores wait no longer than this for an opening whose steps were guessed too short."""
_COMPILING_SECONDS = 20.0
"""A first step may have to compile for so long, and other workers would compile what is not needed."""
_MOST_FIELDS_SURVEYED = 200
"""The descent needs the open fields below the best code, and each costs a look at the theorems."""


@dataclass(eq=False)
class _Task:
    """`used` adds up the seconds of each step over the share then in force. A follow-up has no `job`."""

    job: Job | None
    steps: Iterator[Finding | None] | None
    used: float = 0.0
    last_step: float = 0.0
    share: float = 1.0
    running: bool = False

    @property
    def turn(self) -> tuple[bool, float]:
        """What it will have used after one more step. So a method with long steps must wait for its first."""
        return self.job is not None, self.used + self.last_step / self.share


class Portfolio:
    """Whenever a worker is idle, it takes the task that is furthest behind its share of the time.

    Follow-ups go before all else, so that a timeout finds as few of them unfinished as it can. The opening
    steps run one at a time and are charged at their guessed length, so an easy problem gets the same code for
    a seed on any machine.
    """

    def __init__(
        self,
        problem: Problem,
        findings: Findings,
        plain: bool,
        workers: int,
        follow_up: FollowUp | None = None,
    ) -> None:
        self._problem, self._findings, self._plain, self._follow_up = problem, findings, plain, follow_up
        self._shares = Shares(problem, plain, workers)
        self._tasks: dict[Job, _Task] = {}
        self._follow_ups: dict[int, _Task] = {}
        self._surveyed: set[int] = set()
        self._level, self._guessed, self._opening_ends = 0.0, 0.0, time.monotonic() + _COMPILING_SECONDS
        self._finished = False

    def _open_fields(self) -> list[int]:
        """Return the first open fields that the classical bounds do not close."""
        findings, fields = self._findings, []
        most = None if findings.asked else _MOST_FIELDS_SURVEYED if findings.upper else FIELDS_AT_ONCE
        for order in findings.open_fields():
            if not self._plain and order not in self._surveyed:
                self._problem.deadline.checkpoint()
                self._surveyed.add(order)
                if bound := classical_bound(self._problem, order):
                    findings.record(bound)
            if order not in findings.impossible:
                fields.append(order)
            if len(fields) == most:
                break
        return [order for order in fields if order not in findings.impossible]

    @property
    def _opening(self) -> bool:
        return self._guessed < _OPENING_GUESSED_SECONDS

    def _update_tasks(self) -> None:
        fields = self._open_fields()
        wanted = self._shares.wanted(self._findings, fields)
        for order in self._problem.points.started.keys() - fields:
            self._problem.points.forget(order)
        self._tasks = {job: task for job, task in self._tasks.items() if job in wanted}
        for job, share in wanted.items():
            if job not in self._tasks:
                # A new task starts level with the others, or it would have the cores until it caught up.
                steps = job.method(self._problem, job.order)
                self._tasks[job] = _Task(job, steps, self._level, self._shares.first_step(job.method), share)
            task = self._tasks[job]
            task.used, task.share = self._level + (task.used - self._level) * task.share / share, share
        if self._follow_up is not None:
            for order in sorted(self._findings.impossible.keys() - self._follow_ups.keys()):
                self._follow_ups[order] = _Task(None, self._follow_up(self._findings.impossible[order]))

    def _claim(self, leader: bool) -> _Task | None:
        """Wait for a task and return it, or None when nothing is left to do."""
        while not self._finished:
            self._problem.deadline.checkpoint()
            if leader or not self._opening or time.monotonic() > self._opening_ends:
                self._update_tasks()
                tasks = itertools.chain(self._follow_ups.values(), self._tasks.values())
                alive = [task for task in tasks if task.steps]
                solvers = [task for task in alive if task.job and task.job.method is HOLDS_THE_INTERPRETER]
                waiting = solvers if any(task.running for task in solvers) else []
                if idle := [task for task in alive if not task.running and task not in waiting]:
                    task = min(idle, key=lambda task: task.turn)
                    self._level = max(self._level, task.used)
                    return task
                self._finished = not alive
            if not self._finished:
                self._findings.lock.wait(0.1)
        self._findings.lock.notify_all()
        return None

    def work(self, leader: bool) -> None:
        """Run tasks until the question is settled or none is left. Each worker's thread calls this."""
        if not self._plain:
            _ = self._problem.demands  # Worked out before the lock is taken.
        while True:
            with self._findings.lock:
                if (task := self._claim(leader)) is None:
                    return
                task.running, share = True, task.share
            started = time.thread_time()
            finding = self._step(task)
            with self._findings.lock:
                task.running = False
                if task.job is not None:
                    self._account(task, time.thread_time() - started, share)
                    if finding is not None:
                        self._findings.record(finding)
                        self._shares.credit(task.job.method)
                if finding is not None:
                    task.steps = None

    def _account(self, task: _Task, seconds: float, share: float) -> None:
        if self._opening:
            self._guessed += task.last_step
            self._opening_ends = min(self._opening_ends, time.monotonic() + _OPENING_SECONDS)
        else:
            task.last_step = seconds
            self._findings.lock.notify_all()
        task.used += task.last_step / share

    def _step(self, task: _Task) -> Finding | None:
        try:
            finding = next(task.steps or iter(()))
            if isinstance(finding, Candidate):
                self._verify(finding)
        except StopIteration:
            task.steps = finding = None
        except TooLargeError as error:
            task.steps = finding = None
            with self._findings.lock:
                if task.job is not None:
                    self._findings.obstacles[task.job.order] = str(error)
        return finding

    def _verify(self, found: Candidate) -> None:
        inspector = Inspector(self._problem.goal, found.order, self._problem.deadline)
        for sink in inspector.failing(found.coefficients):
            raise AssertionError(
                f"the code from {found.method} fails at {sink!r}; please report this network"
            )

    def searches(self) -> list[Exploration]:
        """Return the searches over points that more cores would help, the most promising first."""
        started = dict(self._problem.points.started)
        return [started[order] for order in sorted(started, key=lambda q: (not self._shares.promising(q), q))]
