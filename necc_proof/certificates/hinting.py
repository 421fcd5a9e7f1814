"""From a solver's proof to a trimmed one with hints.

Each lemma is checked in turn by unit propagation, with two watched literals to a clause, and the clauses that
led to its conflict are noted as its hints. A literal that is true without any assumption becomes a lemma of
its own, so that no later lemma has to derive it again. At the end, only what the empty clause needs is kept.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..runtime.clock import Steps
from ..runtime.compiled import Ints, compiled_no_alloc, compiled_subroutine, ints
from ..runtime.spool import roomy_array

__all__ = ["BadProof", "Hinted", "hint"]

_WORK_PER_STEP = 3_000_000
_STEP, _ASSIGNED, _LOGGED, _WORK = range(4)
_PAUSED, _REFUTED, _FAILED = range(3)


class BadProof(Exception):
    """A lemma does not follow by unit propagation, or the lemmas end without a contradiction."""


class _State(NamedTuple):
    """Clause c is literals[start[c]:start[c + 1]], where variable v is 2v and its negation 2v + 1.

    With n clauses, n + v stands for the lemma that fixes variable v, and n for the empty clause.
    """

    literals: Ints
    start: Ints
    deletes: Ints  # 1 where the "clause" is an order to delete an earlier copy
    deleted: Ints
    first_watch: Ints  # by literal: the first of a linked list of watches, where clause c has 2c and 2c + 1
    next_watch: Ints
    blocker: Ints  # by watch: some literal of the clause; while it is true, the clause need not be read
    bucket: Ints  # a hash table of the clauses in use, chained through `next_in_bucket`
    next_in_bucket: Ints
    value: Ints  # by literal: 1, -1, or 0 if it is open
    trail: Ints
    reason: Ints  # by variable: the clause that implied it, or -1 for an assumption
    unit: Ints  # by variable: the unit clause that fixes it for good, or -1
    seen: Ints
    where: Ints  # by lemma: its place in the log, which has the number of its hints and then the hints
    log: NDArray[np.int32]
    counters: Ints


@compiled_subroutine
def _assign(state: _State, literal: int, reason: int) -> None:
    state.value[literal], state.value[literal ^ 1], state.reason[literal >> 1] = 1, -1, reason
    state.trail[state.counters[_ASSIGNED]] = literal
    state.counters[_ASSIGNED] += 1


@compiled_subroutine
def _watch(state: _State, watch: int, literal: int) -> None:
    state.next_watch[watch], state.first_watch[literal] = state.first_watch[literal], watch


@compiled_subroutine
def _propagate(state: _State, done: int) -> int:
    """Draw the consequences of the trail from place `done` on. Return a clause that is false, or -1."""
    literals, value = state.literals, state.value
    while done < state.counters[_ASSIGNED]:
        false = state.trail[done] ^ 1
        done += 1
        previous, following = -1, state.first_watch[false]
        while following >= 0:
            watch, following = following, state.next_watch[following]
            state.counters[_WORK] += 1
            if value[state.blocker[watch]] > 0:
                previous = watch
                continue
            clause = watch >> 1
            first, end = state.start[clause], state.start[clause + 1]
            other = state.blocker[watch] = literals[first + 1 - (watch & 1)]
            free = first + 2 if value[other] <= 0 else end
            while free < end and value[literals[free]] < 0:
                free += 1
            if free == end and not state.deleted[clause]:
                previous = watch
                if value[other] < 0:
                    return int(clause)
                if value[other] == 0:
                    _assign(state, other, clause)
                continue
            if previous < 0:
                state.first_watch[false] = following
            else:
                state.next_watch[previous] = following
            if not state.deleted[clause]:
                _watch(state, watch, literals[free])
                literals[first + (watch & 1)], literals[free] = literals[free], false
    return -1


@compiled_subroutine
def _note(state: _State, number: int) -> None:
    state.log[state.counters[_LOGGED]] = number
    state.counters[_LOGGED] += 1


@compiled_subroutine
def _visit(state: _State, clause: int, lemma: int) -> None:
    """Mark the clause's variables as needed for `lemma`, and note the unit clause of each fixed one."""
    for place in range(state.start[clause], state.start[clause + 1]):
        variable = state.literals[place] >> 1
        if state.seen[variable] != lemma and state.unit[variable] >= 0:
            _note(state, state.unit[variable])
        state.seen[variable] = lemma


@compiled_subroutine
def _explain(state: _State, lemma: int, conflict: int, base: int) -> None:
    """Log the hints of `lemma`: unit clauses, the needed reasons from place `base` on, and `conflict`."""
    state.where[lemma] = state.counters[_LOGGED]
    _note(state, 0)
    _visit(state, conflict, lemma)
    for place in range(state.counters[_ASSIGNED] - 1, base - 1, -1):
        if state.seen[state.trail[place] >> 1] == lemma and state.reason[state.trail[place] >> 1] >= 0:
            _visit(state, state.reason[state.trail[place] >> 1], lemma)
    for place in range(base, state.counters[_ASSIGNED]):
        if state.seen[state.trail[place] >> 1] == lemma and state.reason[state.trail[place] >> 1] >= 0:
            _note(state, state.reason[state.trail[place] >> 1])
    _note(state, conflict)
    state.log[state.where[lemma]] = state.counters[_LOGGED] - state.where[lemma] - 1


@compiled_subroutine
def _follows(state: _State, lemma: int) -> bool:
    base = state.counters[_ASSIGNED]
    for place in range(state.start[lemma], state.start[lemma + 1]):
        state.seen[state.literals[place] >> 1] = lemma
        if state.value[state.literals[place]] == 0:
            _assign(state, state.literals[place] ^ 1, -1)
    conflict = _propagate(state, base)
    if conflict >= 0:
        _explain(state, lemma, conflict, base)
    for place in range(base, state.counters[_ASSIGNED]):
        state.value[state.trail[place]] = state.value[state.trail[place] ^ 1] = 0
    state.counters[_ASSIGNED] = base
    return conflict >= 0


@compiled_subroutine
def _hash(state: _State, clause: int) -> int:
    total = 0
    for place in range(state.start[clause], state.start[clause + 1]):
        total += (state.literals[place] * 2_654_435_761 % 2_147_483_647) ** 2 % 2_147_483_629
    return total % len(state.bucket)


@compiled_subroutine
def _delete(state: _State, order: int) -> None:
    literals, start = state.literals, state.start
    size, clause = start[order + 1] - start[order], state.bucket[_hash(state, order)]
    while clause >= 0:
        if not state.deleted[clause] and start[clause + 1] - start[clause] == size:
            shared = 0
            for i in range(size):
                for j in range(size):
                    shared += literals[start[order] + i] == literals[start[clause] + j]
            if shared == size:
                state.deleted[clause] = 1
                return
        clause = state.next_in_bucket[clause]


@compiled_subroutine
def _add(state: _State, clause: int) -> bool:
    """Put a clause to use, and tell whether that gives the empty clause."""
    literals, first, empty = state.literals, state.start[clause], len(state.deletes)
    free = first
    for place in range(first, state.start[clause + 1]):
        if state.value[literals[place]] == 0:
            literals[free], literals[place] = literals[place], literals[free]
            free += 1
    if free >= first + 2:
        for side in range(2):
            _watch(state, 2 * clause + side, literals[first + side])
            state.blocker[2 * clause + side] = literals[first + 1 - side]
        key = _hash(state, clause)
        state.next_in_bucket[clause], state.bucket[key] = state.bucket[key], clause
        return False
    conflict, base = clause, state.counters[_ASSIGNED]
    if free > first:
        _assign(state, literals[first], clause)
        conflict = _propagate(state, base)
    for place in range(base, state.counters[_ASSIGNED]):
        variable = state.trail[place] >> 1
        unit = state.reason[variable]
        if state.start[unit + 1] - state.start[unit] > 1:
            _explain(state, empty + variable, unit, state.counters[_ASSIGNED])
            unit = empty + variable
        state.unit[variable] = unit
    if conflict >= 0:
        _explain(state, empty, conflict, state.counters[_ASSIGNED])
    return bool(conflict >= 0)


@compiled_no_alloc
def _advance(state: _State, premises: int, room: int) -> int:
    """Work through some more clauses, as long as the log has `room` to spare."""
    counters = state.counters
    counters[_WORK] = 0
    while counters[_WORK] < _WORK_PER_STEP and counters[_LOGGED] + room <= len(state.log):
        clause, satisfied = counters[_STEP], False
        if clause == len(state.deletes):
            return _FAILED
        for place in range(state.start[clause], state.start[clause + 1]):
            satisfied |= state.value[state.literals[place]] > 0
            counters[_WORK] += 1
        if state.deletes[clause]:
            _delete(state, clause)
        elif not satisfied:
            if clause >= premises and not _follows(state, clause):
                return _FAILED
            if _add(state, clause):
                return _REFUTED
        counters[_STEP] += 1
    return _PAUSED


@compiled_no_alloc
def _mark(state: _State, lemmas: Ints, needed: Ints) -> None:
    """Pass the mark from each needed lemma to its hints. The lemmas come latest first."""
    for lemma in lemmas:
        if needed[lemma]:
            for place in range(state.log[state.where[lemma]]):
                needed[state.log[state.where[lemma] + 1 + place]] = 1


class Hinted:
    """The `premises` that a proof needs, by index, and the `lemmas` that it needs, in order."""

    def __init__(self, state: _State) -> None:
        logged = np.flatnonzero(state.where >= 0)
        logged = logged[np.argsort(state.where[logged])]
        needed = np.zeros(len(state.where), np.int64)
        needed[len(state.deletes)] = 1
        _mark(state, ints(logged[::-1]), needed)
        self._state = state
        self.premises: list[int] = np.flatnonzero((needed > 0) & (state.where < 0)).tolist()
        self.lemmas: list[int] = logged[needed[logged] > 0].tolist()
        self.hint_count = int(state.log[state.where[self.lemmas]].sum())
        self._number = np.zeros(len(needed), np.int64)
        self._number[self.premises + self.lemmas] = 1 + np.arange(len(self.premises) + len(self.lemmas))

    def clause(self, index: int) -> list[int]:
        """Return the literals of a premise or a lemma."""
        state = self._state
        if (variable := index - len(state.deletes)) >= 0:
            return [variable * int(state.value[2 * variable])] if variable else []
        coded = state.literals[state.start[index] : state.start[index + 1]].tolist()
        return [-(code >> 1) if code & 1 else code >> 1 for code in sorted(coded)]

    def steps(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """Yield each lemma's number, literals and hints. The needed premises are numbered from 1."""
        log = self._state.log
        for number, lemma in enumerate(self.lemmas, len(self.premises) + 1):
            first = self._state.where[lemma] + 1
            yield number, self.clause(lemma), self._number[log[first : first + log[first - 1]]].tolist()


def hint(stream: Ints, deletes: Ints, premises: int) -> Steps[Hinted]:
    """Return the hinted proof, yielding after each short step.

    `stream` has the literals of the premises and then of the proof's lines, with a 0 after each clause. No
    clause may have a variable twice. `deletes` is 1 for each clause that is a deletion.
    """
    ends, literals = np.flatnonzero(stream == 0), stream[stream != 0]
    count, size = len(ends), int(np.abs(literals).max(initial=0)) + 1
    if len(deletes) != count:  # The compiled loops check no bounds.
        raise ValueError(f"{count} clauses came with {len(deletes)} flags")
    room = len(literals) + 4 * size

    def full(length: int, value: int = -1) -> Ints:
        return np.full(length, value, np.int64)

    state = _State(
        literals=ints(2 * np.abs(literals) + (literals < 0)),
        start=ints(np.concatenate([[0], ends - np.arange(count)])),
        deletes=ints(deletes),
        deleted=full(count, 0),
        first_watch=full(2 * size),
        next_watch=full(2 * count),
        blocker=full(2 * count),
        bucket=full(count + 1),
        next_in_bucket=full(count),
        value=full(2 * size, 0),
        trail=full(size),
        reason=full(size),
        unit=full(size),
        seen=full(size),
        where=full(count + size),
        log=roomy_array(2 * room),
        counters=full(4, 0),
    )
    outcome = _PAUSED
    while outcome == _PAUSED:
        yield
        logged = int(state.counters[_LOGGED])
        if logged + room > len(state.log):
            larger = roomy_array(2 * len(state.log))
            larger[:logged] = state.log[:logged]
            state = state._replace(log=larger)
        outcome = _advance(state, premises, room)
    if outcome == _FAILED:
        line = int(state.counters[_STEP]) - premises + 1
        raise BadProof(f"step {line} does not follow by unit propagation")
    return Hinted(state)
