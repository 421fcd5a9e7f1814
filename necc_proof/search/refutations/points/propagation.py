"""After a point is assigned: removing from the other variables the points that no longer fit."""

from ....runtime.compiled import Ints, compiled_inline, compiled_subroutine
from .filters import CONSISTENT, apply, prepare
from .layout import SEPARABLE, TRIGGER_FLAGS, Layout, entries, first_entry
from .spaces import Spaces, count_bits
from .state import FILTERS, State, active

__all__ = ["narrow"]

_PREPARED = 2
"""The flag of a trigger whose filter has done the part of its work that all points share."""


@compiled_subroutine
def _list_due(layout: Layout, point: Ints, assigned: int, late_begin: bool, due: Ints) -> None:
    """List the filters that have all that they wait for, and a target that is still unassigned."""
    due[0] = 0
    for turn in range(1 + late_begin):
        event = layout.variables + 1 if turn else assigned
        for trigger in entries(layout, layout.triggers, event):
            number = trigger >> TRIGGER_FLAGS
            waiting, wanted = False, False
            for variable in entries(layout, layout.support, number):
                waiting |= point[variable] < 0
            for target in entries(layout, layout.targets, number)[::2]:
                wanted |= point[target] < 0
            if wanted and not waiting:
                due[0] += 1
                due[due[0]] = trigger


@compiled_subroutine
def _bring_forward(layout: Layout, due: Ints, target: int) -> None:
    """Put the filters of a variable that has just run out of points first, since it tends to do so again."""
    front = 1
    for place in range(1, due[0] + 1):
        aims = False
        for other in entries(layout, layout.targets, due[place] >> TRIGGER_FLAGS)[::2]:
            aims |= other == target
        if aims:
            due[front], due[place] = due[place], due[front]
            front += 1


@compiled_inline
def _run_filters(layout: Layout, spaces: Spaces, state: State, level: int, domain: Ints) -> int:
    assigned = state.variable[level] if level >= 0 else layout.variables
    due, empty = state.due[level + 1], CONSISTENT
    if due[0] < 0:
        _list_due(layout, state.point, assigned, level + 1 == layout.early, due)
    for place in range(1, due[0] + 1):
        number, pending = due[place] >> TRIGGER_FLAGS, assigned if due[place] & SEPARABLE else -1
        if pending < 0 or not due[place] & _PREPARED:
            prepare(layout, spaces, state, number, pending)
            due[place] |= _PREPARED
        state.counters[FILTERS] += 1
        empty = apply(layout, spaces, state, number, pending, domain)
        if empty != CONSISTENT:
            if empty != first_entry(layout, layout.targets, due[1] >> TRIGGER_FLAGS):
                _bring_forward(layout, due, empty)
            break
    return empty


@compiled_subroutine
def _restrict_twins(layout: Layout, state: State, level: int, domain: Ints) -> int:
    """A point refuted for a variable is refuted for each unassigned one that can change places with it.

    The exchange must leave the assignment so far as it is, so no variable that it disturbs may be assigned.
    """
    twins = entries(layout, layout.twins, state.variable[level])
    if len(twins) == 0:
        return CONSISTENT
    for blocker in entries(layout, layout.blockers, twins[0]):
        if state.point[blocker] >= 0:
            return CONSISTENT
    for twin in twins:
        if state.point[twin] < 0:
            left = 0
            for word in range(domain.shape[1]):
                domain[twin, word] &= state.untried[level, word]
                left |= domain[twin, word]
            if not left:
                return int(twin)
    return CONSISTENT


@compiled_subroutine
def _crowded_clique(layout: Layout, point: Ints, domain: Ints) -> int:
    """The pigeonhole principle: return a clique with fewer points left than unassigned variables, or -1."""
    for number in range(layout.clique_count):
        clique, room = entries(layout, layout.cliques, number), 0
        for variable in clique:
            room -= point[variable] < 0
        for word in range(domain.shape[1]):
            if room >= 0:
                break
            union = 0
            for variable in clique:
                union |= domain[variable, word] if point[variable] < 0 else 0
            room += count_bits(union)
        if room < 0:
            return number
    return -1


@compiled_subroutine
def narrow(layout: Layout, spaces: Spaces, state: State, level: int) -> int:
    """Work out the domains below the point just assigned at `level`; with level -1, those at the start.

    Returns CONSISTENT, or what ends this branch: a variable with no point left, or the number of variables
    plus that of a crowded clique.
    """
    domain = state.domain[level + 1]
    known = active(layout, level) if level >= 0 else 0
    for variable in range(known):
        for word in range(domain.shape[1] if state.point[variable] < 0 else 0):
            domain[variable, word] = state.domain[level, variable, word]
    for variable in range(known, active(layout, level + 1)):
        dimension = len(entries(layout, layout.inputs, variable))
        for word in range(domain.shape[1]):
            domain[variable, word] = spaces.hyperplane[spaces.first[dimension + 1] - 1, word]
        zero = spaces.first[dimension + 1] - spaces.first[dimension] - 1
        domain[variable, zero >> 6] |= layout.table[layout.exposed + variable] << (zero & 63)
    empty = _restrict_twins(layout, state, level, domain) if level >= 0 else CONSISTENT
    if empty == CONSISTENT:
        empty = _run_filters(layout, spaces, state, level, domain)
    if empty != CONSISTENT:
        return empty
    clique = _crowded_clique(layout, state.point, domain)
    return layout.variables + clique if clique >= 0 else CONSISTENT
