"""The compiled search for the error rows of one output code. It can pause between any two branches.

A *list* is a range of `State.entries`. Each entry is a candidate, with the set of the variables that can
still take it. Each level has a list for the variables of its stage. Each stage also has a *pool*: the
candidates that fit with all rows of the earlier stages.
"""

from typing import NamedTuple

import numpy as np

from ....runtime.compiled import (
    ZERO,
    Ints,
    Ints2,
    compiled_inline,
    compiled_no_alloc,
    compiled_subroutine,
    spend,
)
from ..points.spaces import Bytes2, Spaces, count_bits
from .candidates import Candidates
from .forms import all_forms, between, widen, widen_by_all
from .layout import Layout, outputs_of

__all__ = ["FOUND", "PAUSED", "REFUTED", "State", "new_state", "search", "share_done"]

PAUSED, REFUTED, FOUND = 0, 1, 2
_UNSTARTED = -2
_CANDIDATE, _TAKERS = 0, 1
_START, _END = 0, 1
# A core spends about 10^8 fuel a second. These are for one entry, one test of a vector, and one new span.
_ENTRY_WORK = 1
_TEST_WORK = 2
_SPAN_WORK = 25


class State(NamedTuple):
    """Level d gives a row to `variable[d]`, from the entry `cursor[d]` of its list."""

    level: Ints
    """Just one number."""
    rows: Bytes2
    assigned: Ints
    """By row: 1 if `rows` has it."""
    variable: Ints
    cursor: Ints
    lists: Ints2
    """By level: where its list starts and ends."""
    pools: Ints2
    """By stage: likewise."""
    entries: Ints2
    forms: Bytes2
    branches: Ints
    """Just one number."""


def new_state(layout: Layout, candidates: Candidates) -> State:
    """Return a state with only the outputs' rows assigned."""
    outputs, rows, stages = len(layout.outputs), len(layout.stage), len(layout.cut)
    levels = rows - outputs + 1
    return State(
        np.full(1, _UNSTARTED, np.int64),
        np.eye(rows, outputs, dtype=np.uint8),
        (layout.stage < 0).astype(np.int64),
        np.zeros(levels, np.int64),
        np.zeros(levels, np.int64),
        np.zeros((levels, 2), np.int64),
        np.zeros((stages, 2), np.int64),
        np.empty(((levels + stages) * len(candidates.rows), 2), np.int64),
        np.zeros((outputs, outputs), np.uint8),
        np.zeros(1, np.int64),
    )


def share_done(state: State) -> float:
    """Return the share of the first list that has had its turn."""
    start, end = state.lists[0].tolist()
    return float(state.cursor[0] - start) / max(1, end - start)


@compiled_subroutine
def _copy(state: State, source: Ints, target: Ints, start: int, takers: int) -> None:
    """Copy a list to the entries from `start` on, with only those that one of the `takers` can take."""
    end = start
    for entry in range(source[_START], source[_END]):
        state.entries[end, _CANDIDATE] = state.entries[entry, _CANDIDATE]
        state.entries[end, _TAKERS] = state.entries[entry, _TAKERS] & takers
        end += state.entries[end, _TAKERS] != 0
    target[_START], target[_END] = start, end


@compiled_subroutine
def _tidy(state: State, where: Ints) -> int:
    """Drop the entries that no variable can take, and return the set of the variables that can take some."""
    _copy(state, where, where, where[_START], -1)
    takers = 0
    for entry in range(where[_START], where[_END]):
        takers |= state.entries[entry, _TAKERS]
    return takers


@compiled_subroutine
def _drop_pairs(candidates: Candidates, state: State, level: int, where: Ints) -> None:
    """Drop the candidates that make a non-zero word together with the row of this level."""
    chosen = state.entries[state.cursor[level], _CANDIDATE]
    syndrome, rest = candidates.syndrome[chosen], candidates.rest[chosen]
    for entry in range(where[_START], where[_END]):
        other, clash = state.entries[entry, _CANDIDATE], False
        other_syndrome, other_rest = candidates.syndrome[other], candidates.rest[other]
        for view in range(len(syndrome)):
            clash |= (syndrome[view] == other_syndrome[view]) & (rest[view] != other_rest[view])
        if clash:
            state.entries[entry, _TAKERS] = 0


@compiled_subroutine
def _next_set(chosen: int) -> int:
    """Return the next larger integer with as many bits set."""
    lowest = chosen & -chosen
    return (chosen + lowest) | ((chosen + lowest) ^ chosen) // (4 * lowest)


@compiled_subroutine
def _drop_more(
    layout: Layout, spaces: Spaces, candidates: Candidates, state: State, level: int, where: Ints
) -> int:
    """Drop those that make one with this level's row and earlier ones too. Return the fuel that it took.

    Rows that are dependent on a view need no test, since fewer of them do the same harm on a smaller view.
    """
    forms, work = state.forms, 0
    for view in range(layout.first_view[3], len(layout.views)):
        outputs, errors = outputs_of(layout, view), layout.views[view, 0]
        earlier = (1 << errors - 2) - 1
        while earlier < 1 << level and where[_START] < where[_END]:
            narrow = all_forms(forms, outputs)
            for other in range(level + 1):
                if other == level or earlier >> other & 1:
                    narrow = widen(spaces, forms, narrow, outputs, state.rows[state.variable[other]])
            work += _SPAN_WORK
            earlier = _next_set(earlier)
            if narrow > len(outputs) - (errors - 1):
                continue
            wide = widen_by_all(spaces, forms, narrow, outputs, candidates.words)
            for entry in range(where[_START], where[_END]):
                row = candidates.rows[state.entries[entry, _CANDIDATE]]
                if between(spaces, forms, wide, narrow, outputs, row):
                    state.entries[entry, _TAKERS] = 0
            work += _TEST_WORK * (where[_END] - where[_START])
            _tidy(state, where)
    return work


@compiled_subroutine
def _cut_can_carry(
    layout: Layout, spaces: Spaces, candidates: Candidates, state: State, stage: int, where: Ints
) -> bool:
    """Tell whether the stage's cut can still span the words and the stand-ins.

    Each unassigned row adds at most one of the dimensions that are missing. If it takes all of them, each
    must add one, and the candidates that would not are dropped.
    """
    forms, outputs, unassigned = state.forms, layout.outputs, 0
    narrow = all_forms(forms, outputs)
    for row in range(len(state.rows)):
        if layout.cut[stage, row] and state.assigned[row]:
            narrow = widen(spaces, forms, narrow, outputs, state.rows[row])
        unassigned += layout.cut[stage, row] and not state.assigned[row]
    wide = widen_by_all(spaces, forms, narrow, outputs, candidates.words)
    if stage > 0:
        wide = widen_by_all(
            spaces, forms, wide, outputs, state.rows[len(outputs) : len(outputs) + layout.stand_ins]
        )
    if narrow - wide == unassigned:
        for entry in range(where[_START], where[_END]):
            if not between(
                spaces, forms, wide, narrow, outputs, candidates.rows[state.entries[entry, _CANDIDATE]]
            ):
                state.entries[entry, _TAKERS] = 0
    return narrow - wide <= unassigned


@compiled_subroutine
def _open_list(layout: Layout, spaces: Spaces, candidates: Candidates, state: State, level: int) -> int:
    """Make a stage's first list from its pool: a variable can take what lies in the span of what it reads."""
    stage, forms, where = layout.stage[len(layout.outputs) + level], state.forms, state.lists[level]
    _copy(state, state.pools[stage], where, state.pools[stage, _END], -1)
    variables = 0
    for variable in range(layout.first_row[stage], layout.first_row[stage + 1]):
        variables |= layout.bit[variable]
        count = all_forms(forms, layout.outputs)
        for row in range(variable):
            if layout.reads[variable, row]:
                count = widen(spaces, forms, count, layout.outputs, state.rows[row])
        for entry in range(where[_START], where[_END]):
            candidate = candidates.rows[state.entries[entry, _CANDIDATE]]
            if between(spaces, forms, ZERO, count, layout.outputs, candidate):
                state.entries[entry, _TAKERS] &= ~layout.bit[variable]
    _copy(state, where, where, where[_START], variables)
    return variables


@compiled_subroutine
def _choose(layout: Layout, state: State, level: int, variables: int) -> None:
    """Branch on the one of these variables that has the fewest candidates."""
    fewest = len(state.entries) + 1
    for variable in range(len(layout.outputs), len(layout.bit)):
        if layout.bit[variable] & variables:
            count = 0
            for entry in range(state.lists[level, _START], state.lists[level, _END]):
                count += state.entries[entry, _TAKERS] & layout.bit[variable] != 0
            if count < fewest:
                fewest, state.variable[level] = count, variable
    state.cursor[level] = state.lists[level, _START]


@compiled_inline
def _open_level(
    layout: Layout, spaces: Spaces, candidates: Candidates, state: State, level: int, meter: Ints
) -> bool:
    """Narrow the candidates by the row just assigned, and tell whether the search can go on to this level.

    A level that ends a stage first gets an empty list, and only tests the stage's cut.
    """
    outputs, where, left = len(layout.outputs), state.lists[level], 0
    stage = layout.stage[outputs + level - 1]
    if stage >= 0:
        for variable in range(layout.first_row[stage], layout.first_row[stage + 1]):
            left |= 0 if state.assigned[variable] else layout.bit[variable]
        _copy(state, state.lists[level - 1], where, state.lists[level - 1, _END], left)
        spend(meter, _ENTRY_WORK * (where[_END] - where[_START]))
        _drop_pairs(candidates, state, level - 1, where)
        if _tidy(state, where) != left:
            return False
        spend(meter, 3 * _SPAN_WORK + _TEST_WORK * (where[_END] - where[_START]))
        if not _cut_can_carry(layout, spaces, candidates, state, stage, where) or _tidy(state, where) != left:
            return False
        spend(meter, _drop_more(layout, spaces, candidates, state, level - 1, where))
    if not left and stage + 1 < len(state.pools):
        pool = state.pools[stage + 1]
        if stage >= 0:
            _copy(state, state.pools[stage], pool, where[_END], -1)
            for earlier in range(layout.first_row[stage] - outputs, level):
                spend(meter, _ENTRY_WORK * (pool[_END] - pool[_START]))
                _drop_pairs(candidates, state, earlier, pool)
                _tidy(state, pool)
                spend(meter, _drop_more(layout, spaces, candidates, state, earlier, pool))
        left = _open_list(layout, spaces, candidates, state, level)
        spend(meter, count_bits(left) * (_SPAN_WORK + _TEST_WORK * (pool[_END] - pool[_START])))
        if not _cut_can_carry(layout, spaces, candidates, state, stage + 1, where):
            return False
    if _tidy(state, where) != left:
        return False
    _choose(layout, state, level, left)
    return True


@compiled_subroutine
def _refute_choice(layout: Layout, candidates: Candidates, state: State, level: int) -> None:
    """A row that is refuted for a variable is refuted for its twins, since they can change places.

    At the first level nothing else is assigned, so the same holds of the row's whole orbit.
    """
    variable, cursor = state.variable[level], state.cursor[level]
    orbit = candidates.orbit[state.entries[cursor, _CANDIDATE]]
    for entry in range(cursor, state.lists[0, _END] if level == 0 else cursor + 1):
        if candidates.orbit[state.entries[entry, _CANDIDATE]] == orbit:
            state.entries[entry, _TAKERS] &= ~layout.twins[variable]
    state.assigned[variable] = 0


@compiled_no_alloc
def search(layout: Layout, spaces: Spaces, candidates: Candidates, state: State, meter: Ints) -> int:
    """Go on until the meter runs out. Returns PAUSED, REFUTED, or FOUND with the rows in the state."""
    level, opening = state.level[0], state.level[0] == _UNSTARTED
    if opening:
        for candidate in range(len(candidates.rows)):
            state.entries[candidate, _CANDIDATE], state.entries[candidate, _TAKERS] = candidate, -1
        level, state.pools[0, _END] = 0, len(candidates.rows)
    while True:
        alive = not opening or _open_level(layout, spaces, candidates, state, level, meter)
        if alive and level == len(state.lists) - 1:
            return FOUND
        variable, end = state.variable[level], state.lists[level, _END]
        while (
            alive
            and state.cursor[level] < end
            and not state.entries[state.cursor[level], _TAKERS] & layout.bit[variable]
        ):
            state.cursor[level] += 1
        opening = alive and state.cursor[level] < end
        if not opening:
            if level == 0:
                return REFUTED
            level -= 1
            _refute_choice(layout, candidates, state, level)
        elif not spend(meter, _SPAN_WORK // 2):
            state.level[0] = level
            return PAUSED
        else:
            for output in layout.outputs:
                state.rows[variable, output] = candidates.rows[
                    state.entries[state.cursor[level], _CANDIDATE], output
                ]
            state.assigned[variable] = 1
            state.branches[0] += 1
            level += 1
