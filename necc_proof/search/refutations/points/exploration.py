"""One field's search, shared by any number of workers: who has which piece, and when the top should grow."""

import collections
import hashlib
import math
import random
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ....codes.wiring import wiring
from ....errors import TooLargeError
from ....runtime.clock import Deadline, Steps
from ....runtime.compiled import Ints, ints
from ....runtime.spool import Spool
from ..automorphisms import Permutation
from .model import Model
from .pieces import Batch, Piece, Progress, explore
from .record import Stretch
from .saved import accounts_agree, can_follow
from .spaces import Spaces
from .top import Top

__all__ = ["Checkpoint", "Exploration", "Task"]

# Work is counted in the compiled loop's fuel, of which a core spends about 10^8 a second.
_FREE_GROWTH = 300_000
"""A level of the top that costs less is grown at once, since it may well end the search."""
_FIRST_FUEL = 200_000
"""The first tasks are short, so that the top can grow before much work is lost to it."""
_MOST_FUEL = 10_000_000
"""A tenth of a second: other methods get their turn, and a task's set-up is negligible."""
_MOST_SHARE_TO_RESTART = 0.25
"""A search that has refuted more is seldom helped by a new level, which voids its work."""
_PIECES_PER_WORKER = 16
"""Subtrees differ greatly in size, so a short queue would leave cores idle."""
_MOST_IN_BATCH = 256
"""Tiny subtrees go in batches, since each call of the compiled search has a cost."""


@dataclass
class Checkpoint:
    """How far the search has come below a top of `depth` levels: all that must be kept to go on.

    `pieces` are what is left, and `share` is the part refuted, by a count that takes siblings to be equally
    large. `steps` records the refuted part for a proof, and is None if it is not wanted, or was `lost`
    for the reason given. `source` names the file on whose word a part counts as refuted.
    """

    depth: int
    fingerprint: str
    pieces: list[Piece]
    weights: Ints
    steps: list[Stretch] | None
    share: float = 0.0
    nodes: int = 0
    filters: int = 0
    work: int = 0
    source: str | None = None
    lost: str | None = None


@dataclass(eq=False)
class Task:
    """A batch that a worker has taken from one checkpoint."""

    checkpoint: Checkpoint
    batch: Batch = field(repr=False)
    fuel: int


class Outlook(NamedTuple):
    """The share of the tree that is refuted, the work so far, and the work left at the recent pace."""

    share: float
    work: int
    work_left: float


class Exploration:
    """The search is over when there is a `solution`, or a `refutation`. Every method is thread-safe."""

    def __init__(
        self, model: Model, spaces: Spaces, others: Sequence[Permutation], seed: int, keep: bool
    ) -> None:
        self.model, self.spaces, self.others = model, spaces, others
        self.top = Top(model, spaces, others)
        self.solution: Ints | None = None
        self.workers = 1
        self._seed, self._keep, self._work = seed, keep, 0
        self._lock, self._growing = threading.Condition(), threading.Lock()
        self._growth: Steps[None] | None = None
        self._tasks: set[Task] = set()
        self._left_before_growth = math.inf
        self.restart()

    def restart(self) -> None:
        """Start again from the top's present leaves. Taking them in random order finds a code sooner."""
        leaves, digest = self.top.leaves[-1], hashlib.sha256()
        path = self.top.variables[: len(self.top.leaves) - 1]
        for part in (
            *self.model.layout,
            path,
            [leaf.points for leaf in leaves],
            [leaf.domain for leaf in leaves],
        ):
            digest.update(np.asarray(part, "<i8").tobytes())
        pieces = [Piece(number) for number in range(len(leaves))]
        random.Random(self._seed).shuffle(pieces)
        steps: list[Stretch] | None = [] if self._keep else None
        self._adopt(
            Checkpoint(len(self.top.leaves) - 1, digest.hexdigest(), pieces, self.model.weights, steps)
        )

    def _adopt(self, checkpoint: Checkpoint) -> None:
        with self._lock:
            self._checkpoint, self._work_queue = checkpoint, collections.deque(checkpoint.pieces)
            self._tasks.clear()
            self._spool = Spool()
            self._marks = [(checkpoint.work, checkpoint.share)] * 2

    def resume(self, saved: Checkpoint) -> Steps[bool]:
        """Go on from a `snapshot`, before any other work. Returns False if it does not fit this tree."""
        while len(self.top.leaves) <= saved.depth and self.top.next_work is not None:
            yield from self.top.grow()
        self.restart()
        if not self._fits(saved):
            return False
        if saved.steps is not None or not self._keep:  # Otherwise a proof needs the steps again.
            self._adopt(saved)
            self._work = saved.work
        return True

    def _fits(self, saved: Checkpoint) -> bool:
        if (saved.depth, saved.fingerprint) != (self._checkpoint.depth, self._checkpoint.fingerprint):
            return False
        layout, leaves = self.model.layout, len(self.top.leaves[saved.depth])
        free = set(range(layout.variables)) - set(self.top.variables[: saved.depth])
        points = 64 * self.spaces.hyperplane.shape[1]
        return (
            saved.weights.shape == self.model.weights.shape
            and all(can_follow(piece, leaves, free, points) for piece in saved.pieces)
            and accounts_agree(layout, leaves, saved.pieces, saved.share, saved.steps)
        )

    def snapshot(self) -> Checkpoint:
        """Return the checkpoint, with the pieces that workers hold as they were when taken."""
        with self._lock:
            held = [piece for task in self._tasks for piece in task.batch.pieces]
            steps = self._checkpoint.steps and list(self._checkpoint.steps)
            return replace(self._checkpoint, pieces=[*held, *self._work_queue], steps=steps)

    def refutation(self) -> Checkpoint | None:
        """Return the final checkpoint, if no piece is left and none had a code."""
        with self._lock:
            return None if self.solution is not None or self._work_queue or self._tasks else self.snapshot()

    @property
    def outlook(self) -> Outlook:
        """How far the search has come. The pace is that of the later half or so of its work.

        A new level of the top only leaves less to do, so the last estimate stands until there is a new one.
        """
        with self._lock:
            checkpoint, (work, share) = self._checkpoint, self._marks[0]
        gain, rest = checkpoint.share - share, max(0.0, 1 - checkpoint.share)
        unknown = math.inf if checkpoint.work else self._left_before_growth
        return Outlook(1 - rest, self._work, rest * (checkpoint.work - work) / gain if gain > 0 else unknown)

    def involved_sinks(self) -> list[str]:
        """Guess which sinks conflict: those that depend only on variables that had a part in a dead end."""
        model, top, variables = self.model, self.top, self.model.flow.variables
        blamed = {*np.flatnonzero(self._checkpoint.weights > model.weights).tolist(), *top.variables}
        parts = [*([channel] for channel in variables), *model.cliques]
        involved = model.flow.above_all(e for end in blamed | top.dead_ends if end >= 0 for e in parts[end])
        others, incoming = model.flow.variable_mask & ~involved, model.goal.network.incoming
        return [sink for sink in model.goal.beta if not model.flow.above_all(incoming[sink]) & others]

    def step(self, deadline: Deadline) -> None:
        """Do a short stretch of whatever is most useful on this thread."""
        if self._grow():
            return
        if (task := self.take(_MOST_FUEL)) is None:
            with self._lock:
                self._lock.wait_for(
                    lambda: self._work_queue or not self._tasks or self.solution is not None, 0.05
                )
            return
        progress = None
        try:
            progress = explore(self.model.layout, self.spaces, task.batch, deadline.meter(task.fuel))
        finally:
            self.give_back(task, progress)

    def _grow(self) -> bool:
        """Work on another level of the top, once an unfinished search has cost as much as the level would.

        The level makes the work so far void, so at worst this doubles the time.
        """
        if not self._growing.acquire(blocking=False):
            return False
        try:
            grown = 0
            while grown < _FIRST_FUEL * 5:
                if self._growth is None:
                    cost, share = self.top.next_work, self._checkpoint.share
                    far_from_done = share < max(_MOST_SHARE_TO_RESTART, 1 - 2 / self.top.gain)
                    if cost is None or cost > max(_FREE_GROWTH, self._work) or not far_from_done:
                        break
                    self._growth, grown = self.top.grow(), grown + cost
                if next(self._growth, "done") is None:
                    return True
                self._growth = None
                with self._lock:
                    if self.refutation() is None:
                        self._left_before_growth = self.outlook.work_left
                        self.restart()
            return grown > 0
        finally:
            self._growing.release()

    def take(self, most_fuel: int) -> Task | None:
        """Return some pieces to work on, or None if there are none just now."""
        with self._lock:
            if not self._work_queue or self.solution is not None:
                return None
            checkpoint, leaves = self._checkpoint, self.top.leaves[self._checkpoint.depth]
            count = min(
                _MOST_IN_BATCH * (1 + most_fuel // _MOST_FUEL), len(self._work_queue) // (2 * self.workers)
            )
            pieces = [self._work_queue.popleft() for _ in range(max(1, count))]
            batch = Batch(
                pieces,
                ints(self.top.variables[: checkpoint.depth]),
                ints([leaves[piece.leaf].points for piece in pieces]),
                ints([leaves[piece.leaf].domain for piece in pieces]),
                checkpoint.weights,
                keep=checkpoint.steps is not None,
            )
            self._tasks.add(task := Task(checkpoint, batch, min(most_fuel, _FIRST_FUEL + self._work // 4)))
            return task

    def give_back(self, task: Task, progress: Progress | None) -> None:
        """Enter what came of a task. Without `progress`, its pieces wait for another worker."""
        with self._lock:
            self._lock.notify_all()
            if progress is not None and progress.solution is not None:
                self.solution = (
                    self._coefficients(progress.solution) if self.solution is None else self.solution
                )
                return  # The task stays, so that no snapshot can pass the piece with the code for refuted.
            if task not in self._tasks:
                return  # The top has grown since, or the pieces have gone to another worker.
            self._tasks.remove(task)
            if progress is None:
                self._work_queue.extendleft(task.batch.pieces)
                return
            self._work_queue.extendleft(reversed(progress.untouched))
            if progress.paused is not None:
                self._enqueue(progress.paused)
            checkpoint = task.checkpoint
            checkpoint.weights = checkpoint.weights + progress.weight_gains
            checkpoint.share += progress.share / len(self.top.leaves[checkpoint.depth])
            checkpoint.nodes += progress.nodes
            checkpoint.filters += progress.filters
            checkpoint.work += progress.work
            self._work += progress.work
            if checkpoint.work > 2 * self._marks[1][0]:
                self._marks = [self._marks[1], (checkpoint.work, checkpoint.share)]
            self._record(checkpoint, progress.steps or [])

    def _record(self, checkpoint: Checkpoint, steps: list[Stretch]) -> None:
        """A full disk costs the proof, but not the verdict."""
        try:
            if checkpoint.steps is not None:
                checkpoint.steps += [stretch.moved_to(self._spool) for stretch in steps]
        except TooLargeError as error:
            checkpoint.steps, checkpoint.lost, self._spool = None, str(error), Spool()

    def _enqueue(self, piece: Piece) -> None:
        """Split the piece while workers might run short. Taking turns also spreads the hunt for a code."""
        while len(self._work_queue) < _PIECES_PER_WORKER * self.workers and len(parts := piece.split()) > 1:
            piece, later = parts
            self._work_queue.append(later)
        self._work_queue.append(piece)

    def _coefficients(self, points: Sequence[int]) -> Ints:
        goal, flow, spaces = self.model.goal, self.model.flow, self.spaces
        layout = wiring(goal.network, goal.rate)
        coefficients = np.zeros(len(layout.inputs), np.int64)
        if goal.plain:  # Even a channel that leads to no sink repeats an input, unless it might be tapped.
            coefficients[layout.start[:-1]] = 1
        for channel, repeated in flow.repeats.items():
            coefficients[layout.start[channel] + flow.inputs(channel).index(repeated)] = 1
        for channel, point in zip(flow.variables, points, strict=True):
            start, end = layout.start[channel : channel + 2]
            coefficients[start:end] = spaces.points[spaces.first[end - start] + point, : end - start]
        return coefficients
