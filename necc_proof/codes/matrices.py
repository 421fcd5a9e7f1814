"""Codes from a parity-check matrix, and notices of dependent rows."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..algebra.arrays import negated
from ..algebra.elimination import row_reduce
from ..algebra.exact import Span
from ..algebra.fields import MAX_TABLE_ORDER, tables
from ..algebra.numbering import Numbering, numbering_of
from ..algebra.scalars import scalars
from ..errors import InputError, Notice
from ..network.graph import NetworkLike
from ..runtime.compiled import ints
from .code import Code
from .global_kernels import Read, matrix_rows
from .wiring import wiring

__all__ = ["check_rank", "from_parity_check", "mention_checks", "mention_rank", "read_rows"]

_MOST_LISTED = 8


def read_rows(read: Read, rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
    """Read a matrix's entries, and say where one stands if it is wrong."""
    found: list[list[Any]] = []
    try:
        for row in rows:
            found.append([])
            for value in row:
                found[-1].append(read(value))
    except InputError as error:
        raise error.within(f"row {len(found)}, column {len(found[-1]) + 1}") from error
    return found


def relations(order: int, vectors: Sequence[Sequence[int]]) -> dict[int, list[int]]:
    """For each vector that those before it make, return factors that combine all to 0, with 1 for its own.

    >>> relations(5, [[1, 0], [2, 0], [0, 1]])
    {1: [3, 1, 0]}
    """
    if order > MAX_TABLE_ORDER:
        return plain_relations(order, vectors)
    field, matrix = tables(order), ints(np.transpose(vectors))
    pivots = (matrix[: row_reduce(field, matrix, len(vectors))] != 0).argmax(axis=1)
    found = {}
    for free in sorted(set(range(len(vectors))) - set(pivots.tolist())):
        factors = np.zeros(len(vectors), np.int64)
        factors[pivots], factors[free] = negated(field, matrix[: len(pivots), free]), 1
        found[free] = factors.tolist()
    return found


def plain_relations(order: int, vectors: Sequence[Sequence[int]]) -> dict[int, list[int]]:
    """Like `relations`, without the field's tables."""
    field = scalars(Numbering(order))
    span = Span([[*map(field.read, vector)] for vector in vectors], field.read(0), field.read(1))
    return {free: [*map(field.number, factors)] for free, factors in span.relations.items()}


def mention_rank(rows: int, dependent: Sequence[int]) -> None:
    """Say that a generator matrix has these `dependent` rows, if it has any."""
    if dependent:
        listed = ", ".join(str(row + 1) for row in dependent[:_MOST_LISTED])
        if len(dependent) > _MOST_LISTED:
            listed += ", ..."
        message = (
            f"the generator matrix has {rows} row(s) but rank {rows - len(dependent)}, so no sink can "
            f"decode; for the code that they span, leave out row(s) {listed}"
        )
        warnings.warn(message, Notice, stacklevel=3)


def check_rank(code: Code) -> None:
    """Give notice if the rows of the source's matrix are dependent."""
    start = wiring(code.network, code.rate).start
    columns = [code.coefficients[start[e] : start[e + 1]] for e in code.network.outgoing[code.network.source]]
    mention_rank(code.rate, [*relations(code.field, [*zip(*columns, strict=True)])])


def mention_checks(rows: int, length: int, rank: int) -> None:
    """Give notice of parity checks that follow from the others, and refuse those that leave no code."""
    if rank == length:
        raise InputError(f"the parity-check matrix has rank {rank}, so only the word 0 passes its checks")
    if rank < rows:
        message = f"the parity-check matrix has {rows} row(s) but rank {rank}, so the rate is {length - rank}"
        warnings.warn(message, Notice, stacklevel=3)


def from_parity_check(field: Any, matrix: Any, network: "NetworkLike | None" = None) -> Code:
    """Return the code of the words x with H·x = 0, with the message on the earliest channels possible.

    >>> from_parity_check(3, [[1, 1, 1]]).kernels
    {'e1': {'d1': 1}, 'e2': {'d2': 1}, 'e3': {'d1': 2, 'd2': 2}}
    """
    rows = matrix_rows(matrix, "the parity-check matrix")
    elements = [value for row in rows for value in row if hasattr(value, "dtype")]
    numbering = numbering_of(elements, Numbering.of(field), "the entries")
    arithmetic = scalars(numbering)
    checks = read_rows(lambda value: arithmetic.number(arithmetic.read(value)), rows)
    if numbering.modulus is not None:
        checks = numbering.to_default(ints(checks)).tolist()
        numbering.mention("the entries")
    words = relations(numbering.order, [*zip(*checks, strict=True)][::-1])
    mention_checks(len(rows), len(rows[0]), len(rows[0]) - len(words))
    return Code.from_generator(numbering.order, [word[::-1] for word in reversed(words.values())], network)
