"""The transfer matrix (B;I)(I−F)^-1 and the decoding matrices, in the indeterminates k_{d,e}."""

import dataclasses
import itertools
import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import sympy

from ..algebra.fields import galois_field
from ..codes.code import Code
from ..codes.recursion import input_rows, row_name
from ..display import Displayable
from ..errors import InputError, TooLargeError, expect, whole_number
from ..goals.goal import Goal, GoalLike
from ..network.graph import Network, channel_name
from .minors import determinant, multilinear_factors, terms_bound
from .polynomials import MAX_TERMS, GenericCode, Polynomial, kernel_symbol, refuse_above

if TYPE_CHECKING:
    import galois

__all__ = ["Minor", "Transfer", "transfer_matrix"]

# Most entries are 0 and cost little, so a matrix may have this many for each term of --max-terms.
_ENTRIES_PER_TERM = 10


@dataclass(frozen=True)
class Minor:
    """A maximal minor, as a product of factors that are irreducible over the integers."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    value: sympy.Expr


@dataclass(frozen=True)
class Transfer(Displayable):
    """The transfer matrix or, with a `sink`, its decoding matrix. `code` is the one to show values for.

    Beyond the paper's model there is a `goal`. With blocks, all else is that of `goal.scalar`.
    """

    view = "transfer"

    network: Network
    rate: int
    sink: str | None
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    matrix: sympy.ImmutableSparseMatrix
    minors: tuple[Minor, ...] = ()
    code: Code | None = None
    goal: Goal | None = dataclasses.field(default=None, repr=False, hash=False)

    @cached_property
    def _local(self) -> sympy.ImmutableSparseMatrix:
        network, rate, size = self.network, self.rate, len(self.network.channels)
        pairs = [(row, e) for e in range(size) for row in input_rows(network, rate, e)]
        return sympy.ImmutableSparseMatrix(
            rate + size, size, {pair: kernel_symbol(rate, *pair) for pair in pairs}
        )

    @property
    def B(self) -> sympy.ImmutableSparseMatrix:
        """The w × |E| matrix of the source's coefficients."""
        return self._local[: self.rate, :]

    @property
    def F(self) -> sympy.ImmutableSparseMatrix:
        """The |E| × |E| system transfer matrix."""
        return self._local[self.rate :, :]

    def substitute(self, code: Code) -> "galois.FieldArray":
        """Return the matrix with the code's coefficients in place of the indeterminates."""
        code = _fitting(code, self.network, self.rate)
        field = galois_field(code.field)
        known = {f"k_{d}_{e}": field(k) for e, entries in code.kernels.items() for d, k in entries.items()}
        values: galois.FieldArray = field.Zeros(self.matrix.shape)
        for place, entry in self.matrix.todok().items():
            # Each term is one path: a product of distinct indeterminates.
            for names in (
                [symbol.name for symbol in term.free_symbols] for term in sympy.Add.make_args(entry)
            ):
                if all(name in known for name in names):
                    values[place] += math.prod((known[name] for name in names), start=field(1))
        return values


def _fitting(code: Code, network: Network, rate: int) -> Code:
    """Return the code without blocks, if it has the coefficients of this network and rate."""
    scalar = expect(code, Code, "the code").scalar
    if (scalar.network.channels, scalar.rate) != (network.channels, rate) or any(
        [*scalar.network.known_at(tail, rate)] != [*network.known_at(tail, rate)]
        for tail in {tail for tail, _ in network.channels}
    ):
        raise InputError("the code is for another network or rate")
    return scalar


def transfer_matrix(
    network: GoalLike,
    rate: int | None = None,
    *,
    sink: Hashable | None = None,
    pattern: Iterable[str] | None = None,
    minors: bool = False,
    code: Code | None = None,
    max_terms: int = MAX_TERMS,
) -> Transfer:
    """Return (B;I)(I−F)^-1, or the columns of one `sink`, or of those the message rows and a `pattern`'s.

    With `minors`, also factor the maximal minors of the message rows and the pattern's rows. Terms are
    counted first, and more than `max_terms` are refused. A wider goal needs no `rate`.

    >>> transfer_matrix("g1", 1, sink="t").matrix.tolist()
    [[k_d1_e2, k_d1_e1*k_e1_e3], [0, k_e1_e3], [1, 0], [0, 1]]
    >>> transfer_matrix("g1", 1, sink="t", pattern=["e1"], minors=True).minors[0].value
    k_d1_e2*k_e1_e3
    """
    goal, limit = Goal.of(network, rate, 0), whole_number(max_terms, "--max-terms", 1)
    graph, rate = goal.scalar.network, goal.scalar.rate
    if code is not None:
        _fitting(code, graph, rate)
    if sink is None and (pattern is not None or minors):
        if len(graph.sinks) > 1:
            raise InputError("a pattern and minors belong to one decoding matrix: name it with --sink")
        sink = graph.sinks[0]
    target = None if sink is None else graph.sink(sink)
    errors = range(len(goal.network.channels)) if pattern is None else goal.network.channel_indices(pattern)
    rows = [
        *range(rate),
        *(rate + goal.block * e + j for e in sorted(set(errors)) for j in range(goal.block)),
    ]
    columns = range(len(graph.channels)) if target is None else graph.incoming[target]
    if len(rows) * len(columns) > _ENTRIES_PER_TERM * limit:
        raise TooLargeError(
            f"the matrix would have {len(rows):,} × {len(columns):,} entries: ask for one --sink"
        )
    generic = GenericCode(
        graph, rate, graph.channel_order if target is None else graph.connective(target), limit
    )
    kernels = generic.kernels()
    entries = [[kernels[e].get(row, generic.ring.zero) for e in columns] for row in rows]
    nonzero = {
        (i, j): entry.as_expr() for i, line in enumerate(entries) for j, entry in enumerate(line) if entry
    }
    names = tuple(row_name(rate, row) for row in rows), tuple(map(channel_name, columns))
    matrix = sympy.ImmutableSparseMatrix(len(rows), len(columns), nonzero)
    result = Transfer(graph, rate, target, *names, matrix, code=code, goal=None if goal.plain else goal)
    if minors:
        return dataclasses.replace(
            result, minors=_minors(result, entries[:rate] if pattern is None else entries, limit)
        )
    return result


def _minors(result: Transfer, entries: Sequence[Sequence[Polynomial]], limit: int) -> tuple[Minor, ...]:
    height, width = len(entries), len(result.columns)
    size, advice = min(height, width), "use a smaller pattern or rate, or raise --max-terms"
    refuse_above(math.comb(max(height, width), size), limit, "the minors would have at least", advice)
    choices = list(
        itertools.product(*(itertools.combinations(range(side), size) for side in (height, width)))
    )
    squares = [[[entries[i][j] for j in columns] for i in rows] for rows, columns in choices]
    refuse_above(sum(map(terms_bound, squares)), limit, "expanding the minors would take", advice)
    found = []
    for (rows, columns), square in zip(choices, squares, strict=True):
        value = determinant(square)
        sign, factors = multilinear_factors(value) if value else (0, [])
        product = sympy.Mul(sign, *(factor.as_expr() for factor in factors))
        found.append(
            Minor(tuple(result.rows[i] for i in rows), tuple(result.columns[j] for j in columns), product)
        )
    return tuple(found)
