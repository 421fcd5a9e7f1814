"""Finding the smallest error patterns that explain what a sink received.

A pattern is a tuple of rows of the sink's error matrix. It explains the received vectors if it spans them
together with the messages and the erased channels.
"""

import itertools
import math
import warnings
from collections.abc import Iterator, Sequence

import numpy as np

from ...algebra.arrays import matmul, negated, plus, reciprocal, times
from ...algebra.elimination import left_null_space, rank, row_reduce
from ...algebra.fields import Tables
from ...classical.reed_solomon import recognise
from ...errors import Notice, TooLargeError, large_number
from ...runtime.clock import Deadline
from ...runtime.compiled import Ints, ints
from ..reduction import SinkMatrix, reduce_to_classical

__all__ = ["explanations", "message_reader"]

MAX_PATTERNS = 3_000_000
"""Without a timeout, a search that may try more patterns than this is refused."""
_MANY_PATTERNS = 500_000
"""One that may try more than this is announced."""
_PATTERNS_BEYOND = 50_000
"""Beyond the radius nothing is guaranteed, so a size with more patterns than this is not tried."""

Pattern = tuple[int, ...]


def explanations(
    field: Tables, matrix: SinkMatrix, erased: Sequence[int], span: Ints, radius: int, deadline: Deadline
) -> list[Pattern]:
    """Return the smallest patterns. Within the radius all give the same message, so one will do.

    Beyond the radius, the search ends where the patterns become many, and may return none.
    """
    search = _PatternSearch(
        field, np.vstack([matrix.messages, matrix.errors[list(erased)]]), matrix.errors, span
    )
    found = _algebraically(field, matrix, erased, span, radius, deadline) if radius > 1 else None
    if found is None:
        found = search.within(radius, deadline)
    return found or search.beyond(radius, deadline)


def _algebraically(
    field: Tables, matrix: SinkMatrix, erased: Sequence[int], span: Ints, radius: int, deadline: Deadline
) -> list[Pattern] | None:
    """Like `_PatternSearch.within`, or None unless the sink's code reduces to a Reed–Solomon code.

    An error or erasure spoils at most one position of that code, so its decoder finds the message. What is
    left is errors alone, which each group of inputs can explain by itself.
    """
    reduction = reduce_to_classical(field, matrix)
    code = reduction and recognise(field, ints(matrix.messages[:, reduction.inputs]))
    if not reduction or not code:
        return None
    lost = np.flatnonzero(matrix.errors[list(erased)][:, reduction.inputs].any(axis=0)).tolist()
    wrong = code.locate(span[:, reduction.inputs], lost)
    if wrong is None:
        return []
    sound = np.delete(reduction.inputs, [*wrong, *lost])
    reader = message_reader(field, matrix.messages[:, sound], len(matrix.messages))
    assert reader is not None
    sent = matmul(field, matmul(field, span[:, sound], reader), matrix.messages)
    noise, reaches, pattern = plus(field, span, negated(field, sent)), matrix.errors != 0, list[int]()
    while noise.any():
        group = reaches[reaches[:, np.argmax(noise.any(axis=0))]].any(axis=0)
        rows = np.flatnonzero(reaches[:, group].any(axis=1))
        known = matrix.errors[np.intersect1d(rows, ints(erased))][:, group]
        search = _PatternSearch(field, known, matrix.errors[rows][:, group], noise[:, group])
        if not (found := search.within(radius - len(pattern), deadline)):
            return []
        pattern += rows[list(found[0])].tolist()
        noise[:, group] = 0
    return [tuple(sorted(pattern))]


class _PatternSearch:
    """Tries patterns by size, on the syndromes: what is left of each vector modulo the `known` rows."""

    def __init__(self, field: Tables, known: Ints, errors: Ints, span: Ints) -> None:
        checks = left_null_space(field, known.T).T
        syndromes, self._field = ints(matmul(field, span, checks)), field
        self._syndromes = syndromes[: row_reduce(field, syndromes, syndromes.shape[1])]
        self._effects, self._rows = matmul(field, errors, checks), sorted(_distinct_rows(field, errors))

    def _candidates(self, size: int) -> list[int]:
        """A pattern no larger than the syndromes' rank spans just what they do, so lies in their span."""
        if size > len(self._syndromes):
            return self._rows
        outside = matmul(self._field, self._effects, left_null_space(self._field, self._syndromes.T).T)
        return [row for row in self._rows if not outside[row].any()]

    def _fitting(self, size: int, deadline: Deadline) -> Iterator[Pattern]:
        for tried, pattern in enumerate(itertools.combinations(self._candidates(size), size), 1):
            if tried % 1000 == 0:
                deadline.checkpoint()
            effects = self._effects[list(pattern)]
            if rank(self._field, np.vstack([effects, self._syndromes])) == rank(self._field, effects):
                yield pattern

    def within(self, radius: int, deadline: Deadline) -> list[Pattern]:
        """Return the first of the smallest patterns, if it has at most `radius` rows."""
        least, rows = len(self._syndromes), self._candidates(0)
        reduced = ints(self._effects[rows].T)
        if least <= radius and row_reduce(self._field, reduced, len(rows)) == least:
            return [tuple(rows[np.flatnonzero(line)[0]] for line in reduced[:least])]
        if least < radius:
            _announce(math.comb(len(self._rows), radius), radius, deadline)
        patterns = (found for size in range(least + 1, radius + 1) for found in self._fitting(size, deadline))
        return list(itertools.islice(patterns, 1))

    def beyond(self, radius: int, deadline: Deadline) -> list[Pattern]:
        """Return all the smallest patterns, given that none lies within the radius."""
        for size in range(max(radius + 1, len(self._syndromes)), len(self._rows) + 1):
            if math.comb(len(self._candidates(size)), size) > _PATTERNS_BEYOND:
                break
            if found := list(self._fitting(size, deadline)):
                return found
        return []


def _announce(count: int, radius: int, deadline: Deadline) -> None:
    size = f"locating {radius} errors may take {large_number(count)} tries"
    if count > MAX_PATTERNS and math.isinf(deadline.left):
        raise TooLargeError(f"{size}: name known ones as erasures, or give a timeout (--timeout)")
    if count > _MANY_PATTERNS:
        warnings.warn(size, Notice, stacklevel=2)


def _distinct_rows(field: Tables, errors: Ints) -> Iterator[int]:
    """Yield one of the error rows that are multiples of each other: the last."""
    seen = set()
    for number in reversed(range(len(errors))):
        row = errors[number]
        key = times(field, row, reciprocal(field, row[np.flatnonzero(row)[0]])).tobytes()
        if key not in seen:
            seen.add(key)
            yield number


def message_reader(field: Tables, rows: Ints, rate: int) -> Ints | None:
    """Return D with rows·D = (I; 0), which reads the message off a received vector, if there is one."""
    width = rows.shape[1]
    system = ints(np.hstack([rows, np.eye(len(rows), rate, dtype=np.int64)]))
    found = row_reduce(field, system, width)
    if system[found:].any():
        return None
    reader = np.zeros((width, rate), np.int64)
    reader[np.argmax(system[:found] != 0, axis=1)] = system[:found, width:]
    return reader
