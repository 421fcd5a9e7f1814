"""Compiled local search on the local kernels. It finds codes, and proves nothing when it does not.

A sink's cost counts the error patterns that defeat it. A move rewrites one channel upstream of a
failing sink, and only the sinks that feel that channel are costed again. Sinks that keep failing gain
weight, which lifts the search out of local minima.
"""

import math
from typing import NamedTuple

import numpy as np

from ...algebra import spans
from ...algebra.fields import Tables, tables
from ...codes.wiring import Scratch, Wiring, new_scratch, sink_rows, wiring
from ...goals.goal import Goal
from ...runtime.compiled import Ints, Ints2, compiled_no_alloc, compiled_subroutine, ints, spend
from .chance import below

__all__ = ["Annealer"]

# These numbers were tuned on backbones and layered networks.
_NUDGE_PERCENT = 10
"""Moves that change one coefficient."""
_MIX_PERCENT = 15
"""Moves that mix two inputs. The rest repeat one, since over small fields a good code mostly routes."""
_BASE_WEIGHT = 100
"""What a defeating pattern costs at a sink that has not been failing."""
_WEIGHT_GAIN = 60
"""What a sink adds to that while it fails, which lifts the search out of local minima."""
_TEMPERATURE = 50
"""A move that costs one pattern more is taken about one time in seven."""
_GAIN_PERIOD = 200
"""The moves between two gains."""
_DECAY_PERIOD = 2000
"""The moves between two decays, by which old failures are forgotten."""
_MAX_WORTH = 10**6
"""Keeps the weighted costs far from overflow."""
_MOVES = 1
"""The place of that count among the counters, after the seed."""
_NOW, _PROPOSED = 0, 1


class _Plan(NamedTuple):
    """What stays fixed. Sink t can be changed through the channels moves[move_start[t]:move_start[t + 1]].

    Channel e stands at the places places[place_start[e]:place_start[e + 1]] of the wiring's `upstream`, and
    `owner` gives each place's sink. A pattern of k channels that defeats sink t costs worth[t, k].
    """

    field: Tables
    layout: Wiring
    beta: Ints
    worth: Ints2
    move_start: Ints
    moves: Ints
    place_start: Ints
    places: Ints
    owner: Ints


class _State(NamedTuple):
    """What changes. `cost` (by sink) and `felt` (by place) have a row for the code and one for a proposal.

    A sink feels a channel if its row there is not zero; if it does not, the channel's kernel cannot matter.
    """

    coefficients: Ints
    saved: Ints
    cost: Ints2
    felt: Ints2
    weight: Ints
    counters: Ints


class Annealer:
    """One run over one field, which can be continued."""

    def __init__(self, goal: Goal, order: int, start: Ints, rng: np.random.Generator) -> None:
        self._sinks = goal.network.sinks
        self._plan = _plan(goal, order)
        layout, sinks = self._plan.layout, len(self._sinks)
        self._scratch = new_scratch(layout)
        self._state = _State(
            coefficients=start.copy(),
            saved=np.zeros(np.diff(layout.start).max(), np.int64),
            cost=np.full((2, sinks), -1, np.int64),
            felt=np.zeros((2, len(layout.upstream)), np.int64),
            weight=np.full(sinks, _BASE_WEIGHT, np.int64),
            counters=ints([rng.integers(2**62), 0]),
        )

    @property
    def coefficients(self) -> Ints:
        """The current code."""
        return self._state.coefficients.copy()

    @property
    def costs(self) -> dict[str, int]:
        """Each sink's cost as the moves have kept it: 0 if it is served, and -1 before its first costing."""
        return dict(zip(self._sinks, self._state.cost[_NOW].tolist(), strict=True))

    def run(self, meter: Ints) -> bool:
        """Search until the meter runs out, and tell whether the current code meets the goal."""
        return _anneal(self._plan, self._state, self._scratch, meter)


def _plan(goal: Goal, order: int) -> _Plan:
    layout, sinks = wiring(goal.network, goal.rate), goal.network.sinks
    # A small pattern is as bad as all the patterns of β channels of a cut that would contain it.
    worth = np.ones((len(sinks), max(goal.beta.values()) + 1), np.int64)
    for number, sink in enumerate(sinks):
        for size in range(goal.beta[sink]):
            worth[number, size] = min(
                _MAX_WORTH, math.comb(goal.min_cut(sink) - size, goal.beta[sink] - size)
            )
    # Scaling is a symmetry, so a channel with one input has nothing to choose.
    has_choice = np.concatenate([np.zeros(goal.rate, bool), np.diff(layout.start) > 1])
    places = np.flatnonzero(has_choice[layout.upstream])
    channels = layout.upstream[places] - goal.rate
    return _Plan(
        tables(order),
        layout,
        beta=ints([goal.beta[sink] for sink in sinks]),
        worth=worth,
        move_start=ints(np.searchsorted(places, layout.upstream_start)),
        moves=ints(channels),
        place_start=ints([0, *np.cumsum(np.bincount(channels, minlength=len(goal.network.channels)))]),
        places=ints(places[np.argsort(channels, kind="stable")]),
        owner=ints(np.repeat(np.arange(len(sinks)), np.diff(layout.upstream_start))),
    )


@compiled_subroutine
def _cost(plan: _Plan, state: _State, scratch: Scratch, sink: int, enough: int, meter: Ints) -> int:
    """Cost the proposal at `sink`, giving up at `enough`. Returns -1 if the meter runs out."""
    layout, worth = plan.layout, plan.worth[sink]
    first, last = layout.upstream_start[sink], layout.upstream_start[sink + 1]
    spend(meter, 8 * (last - first))
    sink_rows(plan.field, layout, state.coefficients, sink, scratch.matrix)
    for place in range(first, last):
        state.felt[_PROPOSED, place] = 0
        for column in range(layout.width[sink]):
            state.felt[_PROPOSED, place] |= scratch.matrix[layout.upstream[place], column]
    rank = spans.load(plan.field, scratch.matrix, layout.upstream[first:last], layout.rate, scratch.stack)
    if rank < layout.rate:
        return int((layout.rate - rank) * worth[0])
    for depth in range(plan.beta[sink]):
        scratch.stack.worth[depth] = worth[depth + 1]
    hits = spans.count_hits(
        plan.field, scratch.stack, layout.rate, plan.beta[sink], min(enough, worth[0]), meter
    )
    return min(hits, int(worth[0]))


@compiled_subroutine
def _commit(layout: Wiring, state: _State, sink: int) -> None:
    state.cost[_NOW, sink] = state.cost[_PROPOSED, sink]
    for place in range(layout.upstream_start[sink], layout.upstream_start[sink + 1]):
        state.felt[_NOW, place] = state.felt[_PROPOSED, place]


@compiled_subroutine
def _propose(vector: Ints, saved: Ints, counters: Ints, order: int, at_source: bool) -> bool:
    """Save a local vector and rewrite it, and tell whether it is new and not zero."""
    kind = below(counters, 100)
    for i in range(len(vector)):
        saved[i] = vector[i]
        if kind >= _NUDGE_PERCENT:
            vector[i] = below(counters, order) if at_source else 0
    if kind < _NUDGE_PERCENT:
        vector[below(counters, len(vector))] = below(counters, order)
    elif not at_source:
        for _ in range(2 if kind < _NUDGE_PERCENT + _MIX_PERCENT else 1):
            vector[below(counters, len(vector))] = 1 + below(counters, order - 1)
    changed, nonzero = False, False
    for i in range(len(vector)):
        changed |= vector[i] != saved[i]
        nonzero |= vector[i] != 0
    return changed and nonzero


@compiled_subroutine
def _accept(plan: _Plan, state: _State, scratch: Scratch, channel: int, meter: Ints) -> bool:
    """The Metropolis test. The allowance is drawn first, so that a bad proposal is dropped early."""
    allowance = int(-_TEMPERATURE * math.log((1 + below(state.counters, 2**30)) / 2**30))
    places = plan.places[plan.place_start[channel] : plan.place_start[channel + 1]]
    for place in places:
        if state.felt[_NOW, place]:
            allowance += state.weight[plan.owner[place]] * state.cost[_NOW, plan.owner[place]]
    for place in places:
        if state.felt[_NOW, place]:
            sink = plan.owner[place]
            cost = _cost(plan, state, scratch, sink, allowance // state.weight[sink] + 1, meter)
            allowance -= state.weight[sink] * cost
            if cost < 0 or allowance < 0:
                return False
            state.cost[_PROPOSED, sink] = cost
    for place in places:
        if state.felt[_NOW, place]:
            _commit(plan.layout, state, plan.owner[place])
    return True


@compiled_subroutine
def _failing_sink(state: _State) -> int:
    """Return a failing sink at random, or -1. On the way, keep the weights up to date."""
    state.counters[_MOVES] += 1
    gain = _WEIGHT_GAIN if state.counters[_MOVES] % _GAIN_PERIOD == 0 else 0
    decay = state.counters[_MOVES] % _DECAY_PERIOD == 0
    chosen, failing = -1, 0
    for sink in range(len(state.weight)):
        if decay:
            state.weight[sink] = _BASE_WEIGHT + (state.weight[sink] - _BASE_WEIGHT) * 9 // 10
        if state.cost[_NOW, sink]:
            failing += 1
            state.weight[sink] += gain
            if below(state.counters, failing) == 0:
                chosen = sink
    return chosen


@compiled_no_alloc
def _anneal(plan: _Plan, state: _State, scratch: Scratch, meter: Ints) -> bool:
    layout = plan.layout
    for sink in range(len(state.weight)):
        if state.cost[_NOW, sink] < 0:
            state.cost[_PROPOSED, sink] = _cost(plan, state, scratch, sink, plan.worth[sink, 0], meter)
            if state.cost[_PROPOSED, sink] < 0:
                return False
            _commit(layout, state, sink)
    while spend(meter, 20 + len(state.weight)):
        sink = _failing_sink(state)
        if sink < 0:
            return True
        choices = plan.move_start[sink + 1] - plan.move_start[sink]
        if choices == 0:
            continue
        channel = plan.moves[plan.move_start[sink] + below(state.counters, choices)]
        vector = state.coefficients[layout.start[channel] : layout.start[channel + 1]]
        at_source = layout.inputs[layout.start[channel]] < layout.rate
        proposed = _propose(vector, state.saved, state.counters, plan.field.order, at_source)
        if not (proposed and _accept(plan, state, scratch, channel, meter)):
            for i in range(len(vector)):
                vector[i] = state.saved[i]
    return False
