"""Local kernels from global ones, in any field: GF(q), or the rational functions of some parameters."""

import functools
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ..algebra.exact import Span
from ..errors import InputError, Notice
from ..goals.drafts import Draft
from ..goals.goal import Goal, GoalLike, opened
from ..network.families import chain
from ..network.graph import Network, NetworkLike, as_network, channel_name, listing
from .recursion import extended_kernels, input_rows, row_name

__all__ = [
    "Solver",
    "carried_by",
    "entries_in",
    "generator_columns",
    "goal_for_global_kernels",
    "implied_rate",
    "local_kernels",
    "matrix_rows",
    "read_entry",
    "read_local",
]

Read = Callable[[Any], Any]
"""Turns what the user wrote into an element of the field."""
Carried = dict[int, list[Any]]
"""Global kernels by row: the unit vectors of the messages, and then what the channels carry."""


def read_entry(read: Read, value: Any, place: str) -> Any:
    """Read one entry, and say where it stands if it is wrong."""
    try:
        return read(value)
    except InputError as error:
        raise error.within(place) from error


def read_local(goal: Goal, channel: int, entries: Any, read: Read) -> list[Any]:
    """Return a local kernel, given by the names of the inputs, as one element for each input."""
    name, tail = channel_name(channel), goal.network.channels[channel][0]
    vector = {row_name(goal.rate, row): read(0) for row in input_rows(goal.network, goal.rate, channel)}
    if not isinstance(entries, Mapping):
        raise InputError(
            f'the kernel of {name} must map inputs to numbers, as in {{"{next(iter(vector))}": 1}}'
        )
    for source, value in entries.items():
        if source not in vector:
            raise InputError(
                f"kernel entry {name}/{source}: these channels do not meet; "
                f"{name} leaves {tail!r}, whose inputs are {', '.join(vector)}"
            )
        vector[source] = read_entry(read, value, f"kernel entry {name}/{source}")
    return list(vector.values())


def _listed(value: Any) -> list[Any] | None:
    """Return the items of a list, an array or a SymPy vector. Galois elements keep their class."""
    plain = (
        isinstance(value, str | Mapping) or not hasattr(value, "__len__") or getattr(value, "ndim", 1) == 0
    )
    return None if plain else list(value)


def entries_in(kernels: Any) -> Iterator[Any]:
    """Yield every entry of local or global kernels."""
    for vector in kernels.values() if isinstance(kernels, Mapping) else ():
        yield from vector.values() if isinstance(vector, Mapping) else _listed(vector) or ()


def matrix_rows(matrix: Any, what: str) -> list[list[Any]]:
    """Return the rows of a matrix that is given as lists, as an array or as SymPy's."""
    listed = _listed(matrix.tolist() if hasattr(matrix, "free_symbols") else matrix) or []
    rows = [_listed(row) or [] for row in listed]
    if not rows or not rows[0] or any(len(row) != len(rows[0]) for row in rows):
        raise InputError(f"{what} must be a list of rows of one length")
    return rows


def generator_columns(
    matrix: Any, network: "NetworkLike | None"
) -> tuple[Network, int, dict[str, list[Any]]]:
    """Return the network, the rate, and the columns as the global kernels of the source's channels."""
    rows = matrix_rows(matrix, "the generator matrix")
    graph = chain(len(rows[0])) if network is None else as_network(network)
    leaving = graph.outgoing[graph.source]
    if len(rows[0]) != len(leaving) or len(rows) > len(leaving):
        advice = "; if each row is a channel, give --transpose" if len(rows) > len(rows[0]) else ""
        raise InputError(
            f"the generator matrix is {len(rows)} × {len(rows[0])}, and needs a row for each message and a "
            f"column for each of the {len(leaving)} channels that leave the source{advice}"
        )
    return graph, len(rows), {channel_name(e): [row[j] for row in rows] for j, e in enumerate(leaving)}


def _carried(rate: int, rows: Sequence[int], vector: Sequence[Any], carried: Carried, zero: Any) -> list[Any]:
    """Return the global kernel of a channel with this local kernel."""
    if _reads_the_message(rate, rows):
        return list(vector)
    used = [(carried[row], k) for row, k in zip(rows, vector, strict=True) if k != zero]
    return [sum((k * entries[i] for entries, k in used), zero) for i in range(rate)]


def _reads_the_message(rate: int, rows: Sequence[int]) -> bool:
    """Tell whether a channel's inputs are just d1 ... dw, so that its local kernel is its global one."""
    return len(rows) == rate and rows[-1] == rate - 1


def _units(rate: int, zero: Any, one: Any) -> Carried:
    return {i: [one if i == j else zero for j in range(rate)] for i in range(rate)}


def carried_by(network: Network, rate: int, vectors: Mapping[int, Sequence[Any]], read: Read) -> Carried:
    """Return the global kernel of every row, from the local kernel of every channel."""
    zero = read(0)
    carried = _units(rate, zero, read(1))
    for e in network.channel_order:
        carried[rate + e] = _carried(rate, input_rows(network, rate, e), vectors[e], carried, zero)
    return carried


class Solver:
    """Goes downstream, and finds each channel's local kernel.

    `fixed_by` has a value for each channel that was solved for: wherever it is not 0, no other local kernel
    fits. It is a minor of the node's inputs, or 0 if they are dependent.
    """

    def __init__(self, goal: Goal, read: Read) -> None:
        self.goal, self.read, self.zero, self.one = goal, read, read(0), read(1)
        self.carried = _units(goal.rate, self.zero, self.one)
        self.fixed_by: dict[int, Any] = {}
        self.extended: dict[int, list[Any]] = {}
        self._readers: Counter[int] = Counter()
        # The channels of a node come one after another, so its inputs are eliminated once.
        self._span = functools.lru_cache(maxsize=2)(
            lambda rows: Span([self.carried[row] for row in rows], self.zero, self.one)
        )

    def choose(self, inputs: Sequence[Sequence[Any]], target: Sequence[Any], found: list[Any]) -> list[Any]:
        """Return the factors to take where the inputs leave a choice. Those `found` use the earliest."""
        return found

    def _multiple(self, row: int, target: Sequence[Any]) -> Any:
        """Return the factor that makes the target of this one input, or None."""
        pairs = [*zip(self.carried[row], target, strict=True)]
        factor = next((b / a for a, b in pairs if a != self.zero), self.zero)
        return factor if all(factor * a == b for a, b in pairs) else None

    def _among_several(self, rows: Sequence[int], target: Sequence[Any]) -> list[Any] | None:
        """Read one input if that will do, and prefer those that have few readers so far."""
        order = sorted(rows, key=self._readers.__getitem__)
        multiples = ((row, self._multiple(row, target)) for row in order)
        found: list[Any] | None
        if single := next(((row, k) for row, k in multiples if k is not None), None):
            found = [single[1] if row == single[0] else self.zero for row in order]
        elif (found := self._span(tuple(order)).factors(target)) is None:
            return None
        chosen = self.choose([self.carried[row] for row in order], target, found)
        by_row = dict(zip(order, chosen, strict=True))
        return [by_row[row] for row in rows]

    def solve(self, channel: int, given: Any) -> list[Any]:
        network, rate, name = self.goal.network, self.goal.rate, channel_name(channel)
        rows = input_rows(network, rate, channel)
        entries = _listed(given)
        if entries is None or len(entries) not in (rate, rate + len(network.channels)):
            raise InputError(
                f"the global kernel of {name} must be a list of {rate} entries, or of "
                f"{rate + len(network.channels)} if it is extended"
            )
        place = f"the global kernel of {name}"
        target = [read_entry(self.read, value, place) for value in entries]
        if len(target) > rate:  # No input of a node lies upstream of another, so row d holds just k_{d,e}.
            self.extended[channel] = target
            return [target[row] for row in rows]
        if _reads_the_message(rate, rows):
            return target
        independent = len(rows) <= rate and (span := self._span(tuple(rows))).rank == len(rows)
        factors = span.factors(target) if independent else self._among_several(rows, target)
        if factors is None:
            names = ", ".join(row_name(rate, row) for row in rows)
            raise InputError(
                f"{name} cannot carry ({', '.join(map(str, entries)):.80}): that is no combination of what "
                f"reaches {network.channels[channel][0]!r} on {names}"
            )
        self.fixed_by[channel] = span.minor if independent else self.zero
        return factors

    def carry(self, channel: int, vector: Sequence[Any]) -> None:
        rate = self.goal.rate
        rows = input_rows(self.goal.network, rate, channel)
        if not _reads_the_message(rate, rows):
            self._readers.update(row for row, k in zip(rows, vector, strict=True) if k != self.zero)
        self.carried[rate + channel] = _carried(rate, rows, vector, self.carried, self.zero)

    def check_extended(self, vectors: Mapping[int, Sequence[Any]]) -> None:
        network, rate = self.goal.network, self.goal.rate
        if not self.extended:
            return

        def coefficient(row: int, channel: int) -> Any:
            return vectors[channel][input_rows(network, rate, channel).index(row)]

        kernels = extended_kernels(network, rate, coefficient, self.one)
        for channel, target in self.extended.items():
            for row, entry in enumerate(target):
                if entry != kernels[channel].get(row, self.zero):
                    raise InputError(
                        f"{channel_name(channel)} cannot carry its extended global kernel: the entry for "
                        f"{row_name(rate, row)} does not follow from the kernels of its inputs (the entries "
                        f"are for the {rate} message symbol(s), and then for e1 to e{len(network.channels)})"
                    )


def implied_rate(network: Network, global_kernels: Any) -> int:
    """Return the rate that the global kernels have. No rate exceeds |E|, so a longer one is extended."""
    vectors = global_kernels.values() if isinstance(global_kernels, Mapping) else ()
    if not (length := next((len(entries) for vector in vectors if (entries := _listed(vector))), 0)):
        raise InputError('the global kernels must go by channel, as in {"e1": [1, 0]}, to imply a rate')
    return length - len(network.channels) if length > len(network.channels) else length


def goal_for_global_kernels(network: GoalLike, rate: int | None, global_kernels: Any) -> Goal:
    """Return the goal of a code that is given by global kernels, which may imply its rate."""
    stated = opened(network)
    if rate is None and not isinstance(stated, Goal | Draft):
        rate = implied_rate(stated := as_network(stated), global_kernels)
    if (goal := Goal.of(stated, rate, 0)).block > 1:
        raise InputError("a code with blocks is given by its local kernels, each entry a matrix")
    return goal


def local_kernels(
    goal: Goal, global_kernels: Any, kernels: Any, read: Read, solver: Solver | None = None
) -> dict[int, list[Any]]:
    """Return every channel's local kernel, where some channels have a global one and some a local one.

    A channel with neither repeats its node's only input. Global kernels do not say how errors travel, so
    where they leave a choice, a `Notice` says so.
    """
    network = goal.network
    if not isinstance(global_kernels, Mapping) or not isinstance(kernels, Mapping):
        raise InputError('kernels go by channel: {"e1": [1, 0]} if global, and {"e1": {"d1": 1}} if local')
    asked = {network.channel_index(name): kernel for name, kernel in global_kernels.items()}
    local = {network.channel_index(name): kernel for name, kernel in kernels.items()}
    solver, vectors = solver or Solver(goal, read), {}
    for e in network.channel_order:
        name, inputs = channel_name(e), len(input_rows(network, goal.rate, e))
        if e in asked and e in local:
            raise InputError(f"{name} has both a local and a global kernel: keep one")
        if e not in asked and e not in local and inputs > 1:
            raise InputError(
                f"{name} has {inputs} inputs to choose from: give its global or its local kernel"
            )
        if e in local:
            vectors[e] = read_local(goal, e, local[e], read)
        else:
            vectors[e] = solver.solve(e, asked[e]) if e in asked else [solver.one]
        solver.carry(e, vectors[e])
    solver.check_extended(vectors)
    if unfixed := [channel_name(e) for e, minor in solver.fixed_by.items() if minor == solver.zero]:
        message = (
            f"several local kernels give the global kernel of {listing(unfixed)}, and the distance "
            "can depend on which; took one that reads few inputs. To choose, give local or extended kernels"
        )
        warnings.warn(message, Notice, stacklevel=3)
    return dict(sorted(vectors.items()))
