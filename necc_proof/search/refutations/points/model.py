"""A goal as a constraint problem over points, laid out in arrays for all fields of a characteristic."""

import dataclasses
import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....codes.scenarios import adapted_basis
from ....errors import TooLargeError
from ....goals.combinations import Row
from ....goals.goal import Goal
from ....runtime.clock import Deadline, Steps
from ....runtime.compiled import Ints, ints
from ..cliques import covering_cliques
from ..dependence import Dependence, members
from ..interchangeable import Interchangeable, interchangeable_channels
from ..partial_cuts import Condition, Tapping, cut_conditions, tappings
from .layout import SEPARABLE, TAPPED, TRIGGER_FLAGS, Layout, Table

__all__ = ["Model", "build_model"]

_MOST_ROWS = 255  # A filter counts its rows in a byte.


@dataclass(frozen=True)
class Model:
    """The layout, and what its numbers stand for. Here channels have their indices in the network."""

    goal: Goal
    flow: Dependence
    conditions: list[Condition]
    tappings: list[Tapping]
    classes: list[Interchangeable]
    cliques: list[list[int]]
    layout: Layout
    weights: Ints
    """By variable: the number of conditions that depend on it."""
    broken: Condition | None
    """A condition that has no variable and fails, because its cut is too small."""

    @property
    def dimensions(self) -> tuple[int, ...]:
        """The lengths of the local vectors, and the rate of a plain goal."""
        widths = {len(self.flow.inputs(e)) for e in self.flow.variables}
        return tuple(sorted({self.goal.rate, *widths} if self.goal.plain else widths or {1}))

    @property
    def for_every_field(self) -> bool:
        """Whether nothing wanted or hidden is a sum or a multiple, whose meaning depends on the field."""
        listed = [*self.goal.wants.values(), *(secret.hide for secret in self.goal.secrets)]
        return all(len(found) == 1 and abs(found[0][1]) == 1 for found in itertools.chain(*listed))

    def in_characteristic(self, prime: int) -> "Model":
        """Return the model for the fields of another characteristic."""
        filters, broken = _filters(self.flow, self.conditions, self.tappings, prime)
        layout = _layout(self.flow, filters, self.classes, self.cliques)
        return dataclasses.replace(self, layout=layout, broken=broken)


def build_model(goal: Goal, flow: Dependence, deadline: Deadline, prime: int = 2) -> Steps[Model]:
    """Return the model of `goal` in this characteristic."""
    conditions = yield from cut_conditions(goal, flow, deadline)
    tapped = tappings(flow)
    classes = interchangeable_channels(goal, flow.variables, deadline)
    cliques = _cliques(goal, flow, conditions) if goal.plain else []
    watched = [*(found.silent for found in conditions), *(found.channels for found in tapped)]
    counts = Counter(
        e for channels in watched for e in members(flow.above_all(channels) & flow.variable_mask)
    )
    weights = ints([1 + counts[e] for e in flow.variables])
    filters, broken = _filters(flow, conditions, tapped, prime)
    layout = _layout(flow, filters, classes, cliques)
    return Model(goal, flow, conditions, tapped, classes, cliques, layout, weights, broken)


def _cliques(goal: Goal, flow: Dependence, conditions: list[Condition]) -> list[list[int]]:
    """Return some large sets of channels out of one node, any two of which must have rank 2."""
    pairs = [
        found.silent
        for found in conditions
        if not found.errors
        and len(found.silent) == 2 == goal.rate - len(found.spare)
        and len(set(map(flow.tail, found.silent))) == 1
        and flow.late.isdisjoint(found.silent)
    ]
    cliques = covering_cliques(pairs)
    largest = max(map(len, cliques), default=0)
    return [clique for clique in cliques if len(clique) >= max(3, largest - 1)][: len(flow.variables)]


def _carries_a_subspace(goal: Goal, channels: list[int]) -> bool:
    """Tell whether these are at most w parallel source channels, in a plain goal without errors."""
    (tail, _), *others = {goal.network.channels[e] for e in channels}
    small = not others and tail == goal.network.source and len(channels) <= goal.rate
    return goal.plain and small and not any(goal.beta.values())


class _Filter(NamedTuple):
    """`unwanted` and `wanted` are values of the symbols, as `adapted_basis` splits them."""

    errors: tuple[int, ...]
    known: tuple[int, ...]
    inputs: tuple[int, ...]
    late: bool
    unwanted: tuple[Row, ...]
    wanted: tuple[Row, ...]


_Filters = dict[_Filter, dict[tuple[int, int], None]]
"""Each filter's targets, each with its number of spare channels."""


class _Bases:
    """Splits the values of the symbols for a condition, without the unwanted that it cannot feel."""

    def __init__(self, flow: Dependence, prime: int) -> None:
        self._flow, self._prime, rate = flow, prime, flow.goal.rate
        self._split: dict[object, tuple[list[tuple[Row, int]], tuple[Row, ...]]] = {}
        self._felt = {d: 1 << d + rate for d in range(-rate, 0)}
        for channel in () if flow.goal.plain else flow.channels:
            self._felt[channel] = self._felt_by(flow.reads(channel))

    def _felt_by(self, inputs: Iterable[int]) -> int:
        mask = 0
        for channel in inputs:
            mask |= self._felt[channel]
        return mask

    def of(
        self, forms: tuple[Row, ...], zero: tuple[int, ...], silent: Iterable[int]
    ) -> tuple[tuple[Row, ...], tuple[Row, ...]]:
        """Return the values that are not wanted and those that are, with the `zero` symbols at 0."""
        if (forms, zero) not in self._split:
            unseen, seen = (map(tuple, part.tolist()) for part in adapted_basis(forms, zero, self._prime))
            supports = [(row, sum(1 << i for i, value in enumerate(row) if value)) for row in unseen]
            self._split[forms, zero] = supports, tuple(seen)
        unwanted, wanted = self._split[forms, zero]
        felt = self._felt_by(silent) if unwanted else 0
        return tuple(row for row, support in unwanted if support & felt), wanted


def _filters(
    flow: Dependence, conditions: list[Condition], tapped: list[Tapping], prime: int
) -> tuple[_Filters, Condition | None]:
    """Return the filters, and a condition that fails whatever the variables are."""
    filters: _Filters = {}
    goal, bases, broken = flow.goal, _Bases(flow, prime), None

    def add(errors: tuple[int, ...], silent: Sequence[int], spare: int, *rows: tuple[Row, ...]) -> None:
        for target in flow.last_variables(silent):
            known = tuple(e for e in silent if e != target and e >= 0)
            late = goal.plain and target in flow.late
            filters.setdefault(_Filter(errors, known, flow.inputs(target), late, *rows), {})[
                target, spare
            ] = None

    for found in conditions:
        zero = {
            *goal.network.known_at(found.sink, goal.rate),
            *(d + goal.rate for d in found.silent if d < 0),
        }
        unwanted, wanted = bases.of(goal.wanted(found.sink), tuple(sorted(zero)), found.silent)
        if len(wanted) > len(found.spare):
            add(found.errors, found.silent, len(found.spare), unwanted, wanted)
            broken = broken or (found if all(d < 0 for d in found.silent) else None)
    for tapping in tapped:
        others, hidden = bases.of(goal.hidden(goal.secrets[tapping.secret]), (), tapping.channels)
        if hidden:
            add((), tapping.channels, TAPPED, others, hidden)
    # The filters that leave no channel spare cut deepest, and those with few known channels cost least.
    ordered = sorted(filters.items(), key=lambda pair: (min(abs(n) for _, n in pair[1]), len(pair[0].known)))
    return dict(ordered), broken


def _separable(
    flow: Dependence, variable: int, errors: tuple[int, ...], known: tuple[int, ...], inputs: tuple[int, ...]
) -> bool:
    """Tell whether a filter feels the variable only as one silent channel, which has no error."""
    others = flow.above_all([*(e for e in known if e != variable), *inputs])
    return variable not in errors and not others >> variable & 1


def _substitutions(flow: Dependence, variable: int) -> Iterator[int]:
    """Yield the variable's entry of `Layout.substitutions`, for the classes that reach it just once."""
    origins = [*map(flow.origin, flow.inputs(variable))]
    single = {d: place for place, d in enumerate(origins) if origins.count(d) == 1}
    for symbols, above in flow.classes:
        if all(d in single for d in symbols):
            higher = [single[d] for d in above if d in single]
            yield from (len(symbols), len(higher), *(single[d] for d in symbols), *higher)


def _layout(
    flow: Dependence, filters: _Filters, classes: list[Interchangeable], cliques: list[list[int]]
) -> Layout:
    goal, variables, rate = flow.goal, flow.variables, flow.goal.rate
    needed = flow.variable_mask | flow.above_all({*variables, *(e for found in filters for e in found.known)})
    repeaters = [e for e in flow.channels if (needed & ~flow.variable_mask) >> e & 1]
    symbols = range(-rate, 0)
    slot = {channel: place for place, channel in enumerate([*variables, *symbols, *repeaters])}
    units = [tuple(int(i == j) for j in range(rate)) for i in range(rate)]
    parts = dict.fromkeys(part for found in filters for part in (found.unwanted, found.wanted))
    values = {row: place for place, row in enumerate(dict.fromkeys(itertools.chain(units, *parts)))}
    part_entries = {part: [values[row] for row in part] for part in parts}
    failing = sorted({e for found in filters for e in found.errors})
    entry = {e: len(values) + place for place, e in enumerate(failing)}
    if any(len(found.errors) + len(found.unwanted) + len(found.wanted) > _MOST_ROWS for found in filters):
        raise TooLargeError(
            f"the search over points takes at most {_MOST_ROWS} symbols and errors at one sink"
        )
    start, urgent = len(variables), len(variables) - len(flow.late)
    early = urgent if goal.plain else len(variables)

    def slots(channels: Iterable[int]) -> list[int]:
        return [slot[e] for e in channels]

    support = [slots(flow.last_variables([*found.known, *found.inputs])) for found in filters]
    triggers: list[list[int]] = [[] for _ in range(start + 2)]
    for number, (waits_for, (errors, known, inputs, late, *_)) in enumerate(
        zip(support, filters, strict=True)
    ):
        for variable in [start + 1, *(v for v in waits_for if v >= early)] if late else waits_for or [start]:
            apart = variable < start and _separable(flow, variables[variable], errors, known, inputs)
            triggers[variable].append(number << TRIGGER_FLAGS | SEPARABLE * apart)
    copies: list[list[int]] = [[] for _ in range(start + 1)]
    for channel in repeaters:
        copies[min(slot[flow.origin(channel)], start)].append(slot[channel])
    twins = {e: slots(found.channels) for found in classes for e in found.channels}
    blockers = {found.channels[0]: slots(found.disturbed) for found in classes}
    bundled = {e for found in classes if _carries_a_subspace(goal, found.channels) for e in found.channels}
    bundle_of = {e: bundle for bundle in flow.bundles for e in bundle}
    wider = [] if goal.plain else variables
    table = Table()
    return Layout(
        rate,
        len(variables),
        early,
        urgent,
        goal.plain,
        len(values) + len(entry),
        colouring=goal.plain and rate == 2 and not any(map(flow.entering, variables)),
        slots=len(slot),
        filter_count=len(filters),
        clique_count=len(cliques),
        parent=table.values([-1] * (start + rate) + [slot[flow.repeats[e]] for e in repeaters]),
        error_entry=table.values([entry.get(e, -1) for e in slot]),
        bundled=table.values([e in bundled for e in variables]),
        exposed=table.values([e in flow.exposed for e in variables]),
        scaled_with=table.values([] if goal.plain else slots(flow.scaled_with[d] for d in symbols)),
        start=table.lists([*zip(*values, strict=True)]),
        inputs=table.lists([slots(flow.inputs(e)) for e in variables]),
        origins=table.lists([slots(map(flow.origin, flow.inputs(e))) for e in wider]),
        mates=table.lists([slots(mate for mate in bundle_of[e] if mate != e) for e in wider]),
        substitutions=table.lists([[*_substitutions(flow, e)] for e in wider]),
        needs=table.lists([slots(flow.last_variables(flow.inputs(e))) for e in variables]),
        blamed=table.lists([slots(members(flow.above[e] & flow.variable_mask & ~(1 << e))) for e in wider]),
        twins=table.lists([twins.get(e, []) for e in variables]),
        blockers=table.lists([blockers.get(e, []) for e in variables]),
        copies=table.lists(copies),
        triggers=table.lists(triggers),
        support=table.lists(support),
        errors=table.lists(
            [[*(entry[e] for e in found.errors), *part_entries[found.unwanted]] for found in filters]
        ),
        wanted=table.lists([part_entries[found.wanted] for found in filters]),
        silent=table.lists([slots(found.known) for found in filters]),
        targets=table.lists(
            [[n for e, spare in found for n in (slot[e], spare)] for found in filters.values()]
        ),
        cliques=table.lists([slots(clique) for clique in cliques]),
        table=ints(table.numbers),
    )
