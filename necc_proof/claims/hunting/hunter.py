"""One process's hunt: network after network, each with all its cases."""

import math
import random
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...network.enumeration import all_networks
from ...runtime.clock import Deadline, Stopped
from ...runtime.overruns import within
from ..claim import Claim
from ..engines.examiner import Effort, Examiner, settings
from ..judging import Status, Trial
from ..measuring.case import Case
from ..measuring.measures import Measures
from ..scope import Scope
from ..tally import Tally
from .confining import Confinement
from .goal_shapes import GoalSteering
from .graphs import tidy
from .proposals import Proposal
from .shapes import classics
from .steering import Kind, Steering, kind_of, shortfall

__all__ = ["Hunter", "Report"]

_EFFORT = Effort(codes=2, patterns=4, field_steps=80, fields=8)
# The first networks get every field, or many if each is a search. A large core is tight only over small ones.
_FIRST_EFFORT = Effort(codes=2, patterns=4)
_FIRST_SEARCHED_EFFORT = Effort(codes=2, patterns=4, fields=12)
_CORE_EFFORT = Effort(codes=2, patterns=4, field_steps=80, fields=1, only_to=8)
# Where a claim cannot go through all fields, each later network gets this many of its own, at random.
_FIELDS_EACH = 2
# A hunt starts with every network of up to this many channels.
_FIRST_CHANNELS = 2

# A search's first try.
_QUICK_SECONDS = 0.15
# Its second try, if the case's truth depends on it.
_LONGER_SECONDS = 2.0
# One network gets this long, and a second try on top. One that takes longer counts as slow.
_NETWORK_SECONDS = 1.0
# No second tries are given while slow networks have had more than this share of a timed hunt.
_SLOW_SHARE = 0.4
# In a hunt without a timeout, they may have had this long.
_SLOW_SECONDS = 6.0
# What an easy network takes. Seconds are turned into a number of tries at this rate.
_CHEAP_SECONDS = 0.02

# Slow networks lower the size of fresh ones, but not below this many channels.
_ALWAYS_AFFORDABLE = 24
_MOST_CHANNELS = 5000

# For a claim about fields, cores get this share of the networks of a hunt without a timeout.
_CORE_SHARE = 0.15
# In a timed hunt they get this share of the seconds.
_CORE_TIME_SHARE = 0.5
# What changes to small networks can find, they mostly find early. After so many seconds, cores get more.
_EARLY_SECONDS = 15.0
_LATER_CORE_TIME_SHARE = 0.8
# A core may have so many channels after a second, and twice as many after eight times as long.
_CORE_CHANNELS = 500
# Its searches get so many seconds, and as much again for each `_CORE_CHANNELS` channels.
_CORE_SECONDS = 0.25


class Report(NamedTuple):
    """The trials on the network with this fingerprint. Those with no `mark` belong to no single network.

    They may be `recalled` from a file.
    """

    mark: int | None
    tally: Tally
    recalled: bool = False


def _time_for_cores(seconds: float) -> float:
    """Return how much of a timed hunt's first `seconds` goes to cores."""
    early = min(seconds, _EARLY_SECONDS)
    return _CORE_TIME_SHARE * early + _LATER_CORE_TIME_SHARE * (seconds - early)


class Hunter:
    """`step` tries one more network. With a timeout the networks grow without bound as its `seconds` pass.

    Without one they grow to the claim's `channels`, and every choice follows from the seed and the `stream`.
    """

    def __init__(self, claim: Claim, scope: Scope, deadline: Deadline, stream: int = 0) -> None:
        self.claim, self.scope, self.deadline, self.stream = claim, scope, deadline, stream
        self.examiner = Examiner(claim, scope, Measures(deadline=deadline), _EFFORT)
        self._rng = random.Random(f"{scope.seed} {stream}")
        confinement = Confinement(claim, scope, self._rng) if claim.confined else None
        self.steering: Steering | GoalSteering = Steering(self._rng, scope.rate, claim, confinement)
        first = [*all_networks(_FIRST_CHANNELS), *classics(claim.channels)] if stream == 0 else []
        self._first = [Proposal(network) for network in reversed(first)]
        if "goal" in claim.over:
            self.steering, self._first = GoalSteering(self._rng, scope.rate, confinement), []
        self._seen: set[int] = set()
        self._steps, self._largest = 0, 0
        self.seconds = 0.0
        self._slow_seconds = 0.0
        self._core_seconds = 0.0
        self._affordable = float(_MOST_CHANNELS)

    def draw_from(self, stream: int) -> None:
        """Take another random stream before the first step, and leave the first networks to stream 0."""
        self.stream, self._first = stream, []
        self._rng.seed(f"{self.scope.seed} {stream}")

    def go_on(self, seconds: float, proposals: Iterable[Proposal]) -> None:
        """Start where earlier hunts stood after so many `seconds`, with their networks, the last first."""
        self.seconds, self._core_seconds = seconds, _time_for_cores(seconds)
        self._slow_seconds, self._steps = _SLOW_SHARE * seconds, int(seconds / _CHEAP_SECONDS)
        self._first += proposals

    def _channels(self) -> tuple[int, int]:
        """Return the most channels of a fresh network and of a changed one."""
        least = (self.scope.rate or 1) + 3
        usual = max(self.claim.channels, least)
        grown = min(least + 2 + int(3 * math.sqrt(self._steps)), max(least, int(self._affordable)))
        if self.scope.timeout is None:
            return min(usual, grown), usual
        # Growing is of use only while the cases can still be evaluated.
        most = min(_MOST_CHANNELS, max(usual, self._largest * 3 // 2))
        fresh = min(most, grown, usual + int(2 * self.seconds))
        return fresh, min(most, max(usual, 2 * fresh))

    def _core_is_due(self) -> bool:
        if self._first or not self.claim.about_fields:
            return False
        if self.scope.timeout is None:
            return self._rng.random() < _CORE_SHARE
        return self._core_seconds <= _time_for_cores(self.seconds)

    def _propose(self, core: bool) -> Proposal | None:
        if self._first:
            network, rate, goal = self._first.pop()
            if "goal" in self.claim.over:
                return Proposal(goal.network, goal=goal) if goal else None
            tidied = tidy(network.channels, network.source, network.sinks)
            # A rate from a file counts only if it is one that the claim ranges over.
            starts = settings(Case({"network": network}), self.claim, self.scope)
            fits = rate and any(case.chosen.get("rate") == rate for case in starts)
            return Proposal(tidied, rate if fits else None) if tidied else None
        fresh, most = self._channels()
        if not core:
            return self.steering.propose(fresh, most)
        grown = (
            min(_MOST_CHANNELS, int(_CORE_CHANNELS * self.seconds ** (1 / 3))) if self.scope.timeout else 0
        )
        usual = min(most, max(self.claim.channels, fresh // 2))
        return self.steering.propose_core(max(usual, grown), usual)

    def _patience(self, first: bool, scale: float) -> list[float]:
        """A search that is not quick gets more time, while such searches have had little of the hunt's."""
        if first:
            return [scale * _CORE_SECONDS, scale * _LONGER_SECONDS]
        if scale > 1:
            return [scale * _CORE_SECONDS]
        timed = self.scope.timeout is not None
        allowed = _SLOW_SHARE * self.seconds if timed else _SLOW_SECONDS
        longer = max(_LONGER_SECONDS, math.sqrt(self.seconds) if timed else 0)
        return [_QUICK_SECONDS, longer] if self._slow_seconds <= allowed else [_QUICK_SECONDS]

    def _trials(self, proposal: Proposal, first: bool, scale: float) -> Iterator[Trial]:
        """A network that takes too long is left, and the rest of it counts as one unevaluated case."""
        claim, examiner = self.claim, self.examiner
        patience = self._patience(first, scale)
        deadline = Deadline(min(self.deadline.left, scale * _NETWORK_SECONDS + sum(patience[1:])))
        examiner.measures = Measures(patience, deadline, examiner.measures.remembered)
        examiner.effort = _CORE_EFFORT if scale > 1 else _EFFORT
        if first:
            examiner.effort = _FIRST_SEARCHED_EFFORT if claim.about_fields else _FIRST_EFFORT
        starts = [Case(proposal.chosen, examiner.measures)]
        if "field" in claim.over and not claim.every_field:
            orders = self.scope.fields or claim.fields
            chosen = orders if first else sorted(self._rng.sample(orders, min(_FIELDS_EACH, len(orders))))
            starts = [starts[0].having(field=order) for order in chosen]
        try:
            for start in starts:
                yield from examiner.trials(start)
        except Stopped:
            if not self.deadline.over:
                yield Trial(starts[0], Status.UNEVALUATED, reason="a network took too long")

    def _examine(self, trials: Iterable[Trial]) -> tuple[Tally, dict[Kind, float]]:
        """Return the network's trials, and how close it came in each kind of case."""
        tally, shortfalls = Tally(), dict[Kind, float]()
        for trial in trials:
            tally.add(trial)
            if tally.failure:
                break
            if trial.status is not Status.UNEVALUATED:
                kind = kind_of(trial)
                shortfalls[kind] = min(shortfalls.get(kind, math.inf), shortfall(trial))
        tally.reach, tally.sampled = self.examiner.reach, set(self.examiner.sampled)
        return tally, shortfalls

    def step(self) -> Report | None:
        """Return the trials on a new network, or None if the proposal was no new network."""
        self._steps += 1
        core, stopwatch = self._core_is_due(), Deadline(0)
        try:
            return within(self.deadline, lambda: self._step(core))
        except Stopped:
            return None
        finally:
            # A deadline of no time counts the seconds since it was made, with a minus.
            spent = -stopwatch.left
            self.seconds += spent
            if core:
                self._core_seconds += spent

    def _step(self, core: bool) -> Report | None:
        first, proposal = bool(self._first), self._propose(core)
        if proposal is None or ((mark := proposal.mark) in self._seen and not first):
            return None
        self._seen.add(mark)
        channels, stopwatch = len(proposal.network.channels), Deadline(0)
        large = bool(proposal.rate) or (core and channels > self._channels()[1])
        scale = 1 + channels / _CORE_CHANNELS if large else 1
        tally, shortfalls = self._examine(self._trials(proposal, first, scale))
        seconds = -stopwatch.left
        if seconds > scale * _NETWORK_SECONDS:
            self._slow_seconds += seconds
        if not large:
            slow = self._pace(channels, seconds, tally)
            cost = seconds / _CHEAP_SECONDS if slow or self.scope.timeout else 0
            self.steering.record(proposal.network, shortfalls, cost)
        return Report(mark, tally)

    def _pace(self, channels: int, seconds: float, tally: Tally) -> bool:
        """Tell if a network was too slow. Fresh ones get smaller after that, and then creep up again."""
        unevaluated = tally.counts[Status.UNEVALUATED]
        slow = seconds > _QUICK_SECONDS and unevaluated > 0
        smaller = max(_ALWAYS_AFFORDABLE, min(self._affordable, channels * 3 / 4))
        self._affordable = smaller if slow else self._affordable + 0.1
        if not unevaluated or tally.cases > unevaluated:
            self._largest = max(self._largest, channels)
        return slow
