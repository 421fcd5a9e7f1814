"""The requirements of a goal beyond the paper's model. They are exact, in every field and at all values.

Wants and secrets both ask that some *targets* be independent modulo the span of other rows. At a sink, the
targets are what it hears of what it wants, and the others what it hears of the rest and of the errors. For a
secret, they are what is hidden, and the tapped channels' global kernels.

That fails just if some set S of the other rows is independent while S and the targets together are not: a
basis of the others will do for S. So each S gives a `Requirement`, whose guards are the minors of S. Where S
leaves the targets no room, there are no minors, and the guards must vanish: the goal then has equations.
"""

import functools
import itertools
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy
from sympy.matrices.normalforms import smith_normal_decomp

from ..errors import TooLargeError, large_number
from ..goals.combinations import Row
from ..goals.goal import Goal
from ..goals.stating import Channels
from .parametric import ParametricCode
from .polynomials import Polynomial, refuse_above
from .requirements import (
    ADVICE,
    Minors,
    Requirement,
    decoding_rows,
    defined,
    distinct,
    polynomial_kernels,
    refuse_large_rows,
    stacked,
)
from .rings import without_denominators

__all__ = ["of_global_kernels", "wider_requirements"]

Sparse = Mapping[int, int]
"""Whole numbers by message symbol."""


class _Basis(NamedTuple):
    """Smith's normal form of some integer combinations: a basis that is one in every characteristic.

    The combinations span the `forms` y_1, y_2, ..., each times its `divisors` entry, which divides the next.
    `values` is the dual basis: its member i has y_i = 1, and the later ones have every y zero.
    """

    divisors: tuple[int, ...]
    forms: tuple[Sparse, ...]
    values: tuple[Sparse, ...]

    def ranks(self) -> Iterator[tuple[int, int]]:
        """Yield k and d_k. Where d_k is not 0, the span has y_1 ... y_k, and for one such k nothing else."""
        for rank, (divisor, following) in enumerate(itertools.pairwise([*self.divisors, 0]), 1):
            if divisor != following:
                yield rank, divisor


@functools.lru_cache(maxsize=256)
def _smith(rows: tuple[Row, ...], known: tuple[int, ...]) -> _Basis:
    """The symbols `known` are 0, and are left out."""
    unknown = [i for i in range(len(rows[0])) if i not in known]
    used = [i for i in unknown if any(row[i] for row in rows)]
    unused = tuple({i: 1} for i in unknown if i not in used)
    if not used:
        return _Basis((), (), unused)
    matrix = sympy.Matrix([[row[i] for i in used] for row in rows])
    diagonal, left, right = smith_normal_decomp(matrix)
    divisors = [int(d) for d in diagonal.diagonal() if d]
    scaled = (left * matrix).tolist()
    forms = (
        {i: int(k) // d for i, k in zip(used, row, strict=True)}
        for row, d in zip(scaled, divisors, strict=False)
    )
    values = (dict(zip(used, map(int, column), strict=True)) for column in right.T.tolist())
    return _Basis(tuple(map(abs, divisors)), tuple(forms), (*values, *unused))


class _Expansion:
    """Expands minors, and refuses each product that would take the terms so far past the limit."""

    def __init__(self, one: Polynomial, limit: int, checkpoint: Callable[[], None]) -> None:
        self.one, self._limit, self._checkpoint, self._terms = one, limit, checkpoint, 0

    def stacked(self, upper: Minors, lower: Minors, width: int) -> Minors:
        self._checkpoint()
        self._terms += 1 + sum(map(len, upper.values())) * sum(map(len, lower.values()))
        refuse_above(self._terms, self._limit, "expanding the minors could take more than", ADVICE)
        return stacked(upper, lower, width)

    def choices(self, sets: Iterable[Channels], count: int, among: Collection[int]) -> Iterator[list[int]]:
        """Yield the channels of every `count` of the sets, as far as they are `among` these."""
        parts = [
            part for part in dict.fromkeys(tuple(e for e in found if e in among) for found in sets) if part
        ]
        count = min(count, len(parts))
        if (total := math.comb(len(parts), count)) > self._limit:
            raise TooLargeError(
                f"there are {large_number(total)} choices of errors or taps, and the limit is "
                f"{self._limit:,}: {ADVICE}"
            )
        for chosen in itertools.combinations(parts, count):
            self._checkpoint()
            yield sorted(set().union(*chosen))

    def apart(
        self,
        targets: Sequence[Minors],
        rows: Mapping[int, Minors],
        choices: Iterable[Sequence[int]],
        width: int,
    ) -> Iterator[tuple[tuple[int, ...], Minors, Minors]]:
        """Yield each set S within a choice of `rows`, with its minors and its guards."""
        whole: Minors = {0: self.one}
        for target in targets:
            whole = self.stacked(whole, target, width)
        yield (), whole, {0: self.one}
        # A set is not enlarged if it is always dependent, or is required to be.
        open_sets: dict[tuple[int, ...], Minors] = {(): {0: self.one} if whole else {}}
        for choice in choices:
            waiting: list[tuple[tuple[int, ...], int]] = [((), 0)]
            while waiting:
                chosen, start = waiting.pop()
                for place in range(start, len(choice) if open_sets[chosen] else 0):
                    larger = (*chosen, choice[place])
                    if larger not in open_sets:
                        guards = self.stacked(open_sets[chosen], rows[choice[place]], width)
                        minors = self.stacked(guards, whole, width) if guards else {}
                        open_sets[larger] = guards if minors else {}
                        yield larger, minors, guards
                    waiting.append((larger, place + 1))


def _combined(factors: Sparse, rows: Mapping[int, Minors]) -> Minors:
    total: Minors = {}
    for symbol, factor in factors.items():
        for column, entry in rows[symbol].items():
            total[column] = total.get(column, 0) + factor * entry
    return {column: entry for column, entry in total.items() if entry}


def _at_sink(
    expansion: _Expansion, goal: Goal, sink: str, rows: Mapping[int, Minors], beta: int
) -> Iterator[Requirement]:
    """`rows` are those of the sink's decoding matrix. What it does not want gets negative row numbers."""
    network, rate = goal.network, goal.rate
    basis = _smith(goal.wanted(sink), tuple(network.known_at(sink, rate)))
    heard = [_combined(value, rows) for value in basis.values]
    errors = {row - rate: entries for row, entries in rows.items() if row >= rate and entries}
    for rank, divisor in basis.ranks():
        unwanted = {-place: entries for place, entries in enumerate(heard[rank:], 1) if entries}
        choices = ([*unwanted, *channels] for channels in expansion.choices(goal.units, beta, errors))
        sets = expansion.apart(heard[:rank], unwanted | errors, choices, len(network.incoming[sink]))
        for chosen, minors, guards in sets:
            pattern = tuple(row for row in chosen if row >= 0)
            yield Requirement(sink, pattern, [*minors.values()], [divisor * g for g in guards.values()])


def _of_secrets(expansion: _Expansion, goal: Goal, carried: Mapping[int, Minors]) -> Iterator[Requirement]:
    """`carried` has each channel's global kernel, up to a factor."""
    heard = {e for e, entries in carried.items() if entries}
    for number, secret in enumerate(goal.secrets):
        basis = _smith(goal.hidden(secret), ())
        hidden = [{1 << i: k * expansion.one for i, k in form.items() if k} for form in basis.forms]
        for rank, divisor in basis.ranks():
            choices = expansion.choices(secret.taps, secret.together, heard)
            for tapped, minors, guards in expansion.apart(hidden[:rank], carried, choices, goal.rate):
                scaled = [divisor * guard for guard in guards.values()]
                yield Requirement(None, tapped, [*minors.values()], scaled, number)


def wider_requirements(
    code: ParametricCode, goal: Goal, limit: int, checkpoint: Callable[[], None] = lambda: None
) -> Sequence[Requirement]:
    """Return the distinct requirements of a goal without blocks."""
    one, local = code._ring.one, polynomial_kernels(code)
    expansion, required = _Expansion(one, limit, checkpoint), [*defined(code)]
    for sink, beta in goal.beta.items():
        refuse_large_rows(goal, sink, local, len(code._ring.names), limit)
        required += _at_sink(expansion, goal, sink, decoding_rows(goal, sink, local, one), beta)
    if goal.secrets:
        carried: dict[int, Minors] = {i: {1 << i: one} for i in range(goal.rate)}
        for e in goal.network.channel_order:
            parts = {row: expansion.stacked({0: k}, carried[row], goal.rate) for row, k in local[e].items()}
            carried[goal.rate + e] = _combined(dict.fromkeys(parts, 1), parts)
        by_channel = {row - goal.rate: entries for row, entries in carried.items() if row >= goal.rate}
        required += _of_secrets(expansion, goal, by_channel)
    return distinct(required, checkpoint)


def of_global_kernels(code: ParametricCode, goal: Goal, limit: int) -> Iterator[Requirement]:
    """Yield the requirements on which no local kernel bears: the wants without errors, and the secrets."""
    expansion, network = _Expansion(code._ring.one, limit, lambda: None), goal.network
    columns = [without_denominators(code._carried[goal.rate + e]) for e in range(len(network.channels))]
    for sink in goal.beta:
        incoming = [*enumerate(network.incoming[sink])]
        rows = {i: {1 << j: columns[e][i] for j, e in incoming if columns[e][i]} for i in range(goal.rate)}
        yield from _at_sink(expansion, goal, sink, rows, 0)
    carried = {e: {1 << i: k for i, k in enumerate(column) if k} for e, column in enumerate(columns)}
    yield from _of_secrets(expansion, goal, carried)
