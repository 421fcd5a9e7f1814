"""Making a goal that fails smaller, until no sink, node, channel, message, error or secret can go."""

import contextlib
import random
from collections.abc import Collection, Iterator
from typing import Any

from ...errors import InputError
from ...goals.goal import Goal
from ...network.graph import channel_name
from ...runtime.clock import Stopped
from ...runtime.overruns import within
from ..engines.examiner import Examiner
from ..judging import Status
from ..measuring.case import Case
from ..measuring.measures import goal_key

__all__ = ["GoalShrinker", "goal_removals"]


def _restated(goal: Goal, lost: Collection[int] = (), beta: Any = None, **changed: Any) -> Goal | None:
    """Return the goal with some keys of its file `changed`, and without the channels `lost`.

    A node that is left with nothing to send goes too. None stands for what is no goal any more.
    """
    stated, network = goal.statement() | changed, goal.network
    alive, kept = {node for message in stated["messages"].values() for node in message["at"]}, list[int]()
    for e in network.channel_order:
        if e not in lost and network.channels[e][0] in alive:
            kept.append(e)
            alive.add(network.channels[e][1])
    channels = [network.channels[e] for e in sorted(kept)]
    names = {channel_name(old): channel_name(new) for new, old in enumerate(sorted(kept))}
    nodes = {node for channel in channels for node in channel}

    def renamed(sets: Any) -> Any:
        if not isinstance(sets, list):
            return sets
        return [left for found in sets if (left := [names[name] for name in found if name in names])]

    messages = {
        name: message | {"at": at}
        for name, message in stated["messages"].items()
        if (at := [node for node in message["at"] if node in nodes])
    }
    wants = {sink: wanted for sink, wanted in stated["wants"].items() if sink in nodes and wanted}
    secrets = [
        secret | {"taps": taps} for secret in stated.get("secrets", ()) if (taps := renamed(secret["taps"]))
    ]
    try:
        return Goal.of(
            channels,
            beta={sink: (beta or goal.beta)[sink] for sink in wants},
            messages=messages,
            wants=wants,
            errors=renamed(stated.get("errors")),
            secrets=secrets or None,
        )
    except InputError:
        return None


def _each_without_one(items: list[Any]) -> Iterator[list[Any]]:
    return (items[:place] + items[place + 1 :] for place in range(len(items)))


def goal_removals(goal: Goal) -> Iterator[Goal | None]:
    """Yield the goal with one thing less, the larger things first."""
    network, stated = goal.network, goal.statement()
    for node in reversed(network.nodes):
        yield _restated(goal, {*network.incoming[node], *network.outgoing[node]})
    for sink, wanted in stated["wants"].items():
        for fewer in [[], *_each_without_one(wanted)]:
            yield _restated(goal, wants=stated["wants"] | {sink: fewer})
        if goal.beta[sink]:
            yield _restated(goal, beta={**goal.beta, sink: goal.beta[sink] - 1})
    for e in range(len(network.channels)):
        yield _restated(goal, {e})
    for others in _each_without_one([*stated["messages"].items()]):
        yield _restated(goal, messages=dict(others))
    for key in ("errors", "secrets"):
        for others in _each_without_one(stated.get(key, [])):
            yield _restated(goal, **{key: others})


class GoalShrinker:
    """Holds the smallest `failure` so far. It is `minimal` once its `goal_removals` are shown not to fail."""

    def __init__(self, examiner: Examiner, failure: Case) -> None:
        self._examiner, self.failure, self.minimal = examiner, failure, False
        self._passed: dict[Any, bool] = {}

    def _fails(self, goal: Goal | None, field: int | None) -> bool:
        """Try a goal, over one field or all, and take it if it fails. Note if all its cases passed."""
        if goal is None or self._examiner.scope.rate not in (None, goal.rate):
            return False
        key = goal_key(goal), field
        if key in self._passed:
            return False
        examiner, evaluated = self._examiner.afresh(), True
        examiner.scope.progress(f"{examiner.claim.id}: shrinking from {self.failure.E} channels")
        start = Case(
            {"network": goal.network, "goal": goal} | ({"field": field} if field else {}), examiner.measures
        )
        for trial in examiner.trials(start):
            if trial.status is Status.FAILED:
                self.failure = trial.case
                return True
            evaluated = evaluated and trial.status is not Status.UNEVALUATED
        self._passed[key] = evaluated and examiner.complete
        return False

    def _search(self) -> None:
        # The field that failed is kept at first, since the others would each cost a search.
        for field in dict.fromkeys([self.failure.chosen.get("field"), None]):
            while any(self._fails(goal, field) for goal in goal_removals(self.failure.goal())):
                pass
        smaller = filter(None, goal_removals(self.failure.goal()))
        self.minimal = all(self._passed.get((goal_key(goal), None), True) for goal in smaller)

    def run(self, rng: random.Random) -> None:
        """Shrink until the examiner's deadline, at the latest."""
        with contextlib.suppress(Stopped):
            within(self._examiner.measures.deadline, self._search)
