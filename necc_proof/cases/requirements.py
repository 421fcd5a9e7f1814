"""What a scalar goal asks of the global kernels, also while only some of them are chosen.

A kernel has a *column* for each message symbol (−w to −1), and one for the error on each tracked channel (its
index). A channel is *tracked* if it can fail and lies upstream of one that has a choice to make. A *carrier*
is a symbol, a tracked channel, or a channel with a choice; every other channel copies one.

Each requirement has one form: the *wanted* rows raise the rank of the *silent* rows by at most some number.
"""

import itertools
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypeVar

from ..errors import TooLargeError
from ..goals.combinations import Row
from ..goals.freedom import Freedom
from ..goals.goal import Goal
from .rings import Ring, Vector

__all__ = ["HIDDEN", "Demand", "Hearing", "Kernels", "Layout", "Reason", "Requirement", "Tapping"]

T = TypeVar("T")

MAX_DEMANDS = 20_000
"""Error patterns and tapped sets. Every case looks at them all, so a goal with more is left to the search."""
HIDDEN = 2**40
"""Where a secret's hidden rows are numbered from, among the tapped carriers."""

Kernels: TypeAlias = Mapping[int, Vector]
"""By carrier."""


class Hearing(NamedTuple):
    """A sink must cope with errors on these units of the goal."""

    sink: str
    units: tuple[int, ...]


class Tapping(NamedTuple):
    """A secret must be kept from these of its tapped sets."""

    secret: int
    sets: tuple[int, ...]


Demand: TypeAlias = Hearing | Tapping


class Reason(NamedTuple):
    """The demand behind a requirement. The `spare` channels reach the sink, and are not chosen yet."""

    demand: Demand
    spare: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Requirement:
    """A demand, as far as it concerns some chosen `carriers`. The rank may rise by `spare`."""

    secret: bool
    carriers: tuple[int, ...]
    columns: frozenset[int]
    forms: tuple[Row, ...]
    spare: int

    def rows(self, kernels: Kernels, ring: Ring) -> tuple[dict[int, Vector], list[Vector]]:
        """Return the silent rows by name, and the wanted rows.

        For a sink, a vector is a scenario. For a secret it combines the tapped carriers and the hidden rows.
        It is silent if the two combinations are equal, and then the hidden one must be zero.
        """
        seen = {e: {j: k for j, k in kernels[e].items() if j in self.columns} for e in self.carriers}
        forms = [
            {
                j: k
                for j, c in enumerate(form, -len(form))
                if c and j in self.columns and (k := ring.constant(c))
            }
            for form in self.forms
        ]
        if not self.secret:
            return seen, forms
        hidden = {
            j: {HIDDEN + i: f[j] for i, f in enumerate(forms) if j in f}
            for j in range(-len(self.forms[0]), 0)
        }
        silent = {
            j: {e: row[j] for e, row in seen.items() if j in row} | {i: -k for i, k in parts.items()}
            for j, parts in hidden.items()
        }
        return silent, list(hidden.values())


class Layout:
    """The carriers of a scalar goal, and its demands."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.freedom = goal, Freedom(goal)
        freedom, network = self.freedom, goal.network
        fallible = set().union(*goal.units) if any(goal.beta.values()) else set()
        self.tracked = fallible.intersection(network.connective(*map(freedom.tail, freedom.variables)))
        self.copies = [e for e in freedom.channels if e in self.tracked and e in freedom.repeats]
        """The carriers that repeat an input, from upstream on."""
        self.columns_of = {d: frozenset([d]) for d in range(-goal.rate, 0)}
        """The columns in which a symbol or a channel can be other than zero."""
        for e in freedom.channels:
            own = frozenset([e] if e in self.tracked else [])
            self.columns_of[e] = own.union(*(self.columns_of[d] for d in freedom.reads(e)))
        self._wanted = {sink: goal.wanted(sink) for sink in goal.beta}
        self._hidden = [goal.hidden(secret) for secret in goal.secrets]
        self._shared: dict[object, Requirement] = {}

    def carrier(self, channel: int) -> int:
        """Return the carrier whose kernel this channel, or symbol, has."""
        return self.freedom.origin(channel, self.tracked)

    def inputs(self, channel: int) -> list[int]:
        """Return the distinct carriers that the channel's tail has."""
        return list(dict.fromkeys(map(self.carrier, self.freedom.inputs(channel))))

    def by_input(self, channel: int, local: Mapping[int, T], one: T) -> dict[int, T]:
        """Return a channel's coefficients by its own inputs, given its `local` vector by their carriers."""
        if channel in self.freedom.repeats:
            return {self.freedom.repeats[channel]: one}
        first = {self.carrier(d): d for d in reversed(self.freedom.inputs(channel))} if local else {}
        return {first[carrier]: k for carrier, k in local.items()}

    def strongest_units(self, sink: str) -> list[int]:
        """Return units that can do all the harm that any can.

        If every path from one unit to the sink meets a second, errors on the second can stand in for it.
        """
        if not self.goal.beta[sink]:
            return []
        network, above = self.goal.network, self.goal.network.connective(sink)
        felt = set(above)
        units = {
            number: part for number, unit in enumerate(self.goal.units) if (part := felt.intersection(unit))
        }
        for number in list(units):
            if number in units:
                reached, passing = {sink}, set()
                for e in reversed(above):
                    if e not in units[number] and network.channels[e][1] in reached:
                        reached.add(network.channels[e][0])
                        passing.add(e)
                units = {other: part for other, part in units.items() if other == number or part & passing}
        return list(units)

    def _view(self, secret: int, sets: Iterable[int]) -> frozenset[int]:
        """Return the symbols and the channels with a choice that some tapped sets see."""
        taps = self.goal.secrets[secret].taps
        return frozenset(self.freedom.origin(e) for i in sets for e in taps[i] if e in self.columns_of)

    def demands(self) -> Iterator[list[Demand]]:
        """Yield the demands of each sink and each secret. A code that meets them all meets the goal."""
        count = 0

        def choices(items: list[int], most: int) -> Iterable[tuple[int, ...]]:
            nonlocal count
            count += math.comb(len(items), min(most, len(items)))
            if count > MAX_DEMANDS:
                raise TooLargeError(
                    f"the algebra would need more than {MAX_DEMANDS:,} error patterns and taps"
                )
            return itertools.combinations(items, min(most, len(items)))

        for sink, beta in self.goal.beta.items():
            yield [Hearing(sink, units) for units in choices(self.strongest_units(sink), beta)]
        for number, secret in enumerate(self.goal.secrets):
            views = {self._view(number, [place]): place for place in reversed(range(len(secret.taps)))}
            yield [Tapping(number, sets) for sets in choices(sorted(views.values()), secret.together)]

    def requirements(self, demand: Demand, chosen: Collection[int]) -> list[tuple[Requirement, Reason]]:
        """Return what a demand asks of the `chosen` carriers. With all chosen, the first is exact."""
        if isinstance(demand, Tapping):
            carriers, forms = [e for e in self._view(*demand) if e in chosen], self._hidden[demand.secret]
            return [self._requirement(demand, carriers, range(-self.goal.rate, 0), forms)]
        errors = set().union(*(self.goal.units[number] for number in demand.units))
        silent, waiting = self._silent(demand.sink, errors, chosen, deep=True)
        found = [self._hearing(demand, errors, silent, ())]
        if waiting and len(self._wanted[demand.sink]) > 1:
            silent, spare = self._silent(demand.sink, errors, chosen, deep=False)
            if len(spare) < len(self._wanted[demand.sink]):
                found.append(self._hearing(demand, errors, silent, tuple(spare)))
        return found

    def _silent(
        self, sink: str, errors: set[int], chosen: Collection[int], deep: bool
    ) -> tuple[list[int], list[int]]:
        """Return chosen carriers whose silence lets the sink hear nothing, and the open choices met.

        An error on a channel can cancel it, unless chosen kernels account for that error. With `deep`, a
        channel with an open choice is silenced through its inputs.
        """
        network, rate, freedom = self.goal.network, self.goal.rate, self.freedom
        todo = [*(symbol - rate for symbol in network.known_at(sink, rate)), *network.incoming[sink]]
        silent, waiting, seen = [], [], set(todo)
        for e in todo:
            if e in errors and not (e in self.tracked and e in chosen):
                continue
            if e in chosen:
                silent.append(e)
                continue
            if e not in freedom.repeats:
                waiting.append(e)
            if deep or e in freedom.repeats:
                todo += [d for d in freedom.reads(e) if d not in seen]
                seen.update(freedom.reads(e))
        return silent, waiting

    def _hearing(
        self, demand: Hearing, errors: set[int], silent: list[int], spare: tuple[int, ...]
    ) -> tuple[Requirement, Reason]:
        columns = {*range(-self.goal.rate, 0), *errors}.difference(d for d in silent if d < 0)
        return self._requirement(
            demand, [e for e in silent if e >= 0], columns, self._wanted[demand.sink], spare
        )

    def _requirement(
        self,
        demand: Demand,
        carriers: list[int],
        columns: Iterable[int],
        forms: tuple[Row, ...],
        spare: tuple[int, ...] = (),
    ) -> tuple[Requirement, Reason]:
        """Demands that ask the same share one requirement."""
        used = {j for form in forms for j, factor in enumerate(form, -len(form)) if factor}
        kept = frozenset(used.union(*(self.columns_of[e] for e in carriers)).intersection(columns))
        key = type(demand), frozenset(carriers), kept, forms, len(spare)
        if key not in self._shared:
            self._shared[key] = Requirement(
                isinstance(demand, Tapping), tuple(sorted(carriers)), kept, forms, len(spare)
            )
        return self._shared[key], Reason(demand, spare)
