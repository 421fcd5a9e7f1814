"""The fewest groups of vectors whose span meets a given subspace.

A sink is defeated by the units whose errors can imitate something that it wants, and a secret is revealed by
the taps whose kernels span something hidden. Both are this question.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..runtime.clock import Deadline, Stopped
from ..runtime.compiled import Ints, Ints2, Ints3, compiled_no_alloc, ints, spend
from .elimination import add_multiple, left_null_space, row_reduce
from .fields import Tables, inv, mul, neg

__all__ = ["Meeting"]

# What `_walk` returns: its meter ran out, no choice meets the subspace, or the one in `chosen` does.
_OUT_OF_FUEL = -1
_APART = 0
_MET = 1


@compiled_no_alloc
def _take_out(field: Tables, matrix: Ints2, first: int, end: int) -> int:
    """Reduce all later rows modulo each of the rows first:end, and return the rank of those."""
    rank = 0
    for row in range(first, end):
        column = 0
        while column < matrix.shape[1] and matrix[row, column] == 0:
            column += 1
        if column == matrix.shape[1]:
            continue
        rank += 1
        factor = neg(field, inv(field, matrix[row, column]))
        for later in range(row + 1, len(matrix)):
            if matrix[later, column]:
                add_multiple(field, matrix[later], mul(field, factor, matrix[later, column]), matrix[row])
    return rank


@compiled_no_alloc
def _walk(field: Tables, stack: Ints3, starts: Ints, chosen: Ints, meter: Ints) -> int:
    """Try each choice of len(chosen) groups. stack[d] has the rows modulo the first d groups chosen."""
    groups, rows, depth = len(starts) - 1, stack.shape[1], 0
    chosen[0] = -1
    while depth >= 0:
        chosen[depth] += 1
        group, matrix = chosen[depth], stack[depth + 1]
        if group > groups - len(chosen) + depth:
            depth -= 1
            continue
        if not spend(meter, 4 * (rows - starts[group]) * stack.shape[2]):
            return _OUT_OF_FUEL
        for row in range(starts[group], rows):
            for column in range(stack.shape[2]):
                matrix[row, column] = stack[depth, row, column]
        if _take_out(field, matrix, starts[group], starts[group + 1]) == 0:
            continue  # The group adds nothing, so a smaller choice has settled this one.
        if depth + 1 < len(chosen):
            depth += 1
            chosen[depth] = group
        elif _take_out(field, matrix, starts[groups], rows) < rows - starts[groups]:
            return _MET
    return _APART


class Meeting:
    """Which `groups`, with the rows `fixed`, make the `targets` dependent modulo their span."""

    def __init__(self, field: Tables, fixed: Ints, groups: Mapping[int, Ints], targets: Ints) -> None:
        self._field, self._fixed, self._groups, self._targets = field, fixed, groups, targets
        matrix = ints(np.concatenate([fixed, *groups.values(), targets]))
        end = len(fixed)
        _take_out(field, matrix, 0, end)
        spans: dict[bytes, tuple[int, Ints]] = {}
        for number, rows in groups.items():
            start, end = end, end + len(rows)
            if rank := row_reduce(field, matrix[start:end], matrix.shape[1]):
                basis = matrix[start : start + rank]
                spans.setdefault(basis.tobytes(), (number, basis))
        self._rest = matrix[end:]
        self._bases = dict(spans.values())
        self.useful = list(self._bases)
        """The numbers of the groups that add something, one for each span."""

    def met_by(self, numbers: Sequence[int]) -> bool:
        """Tell whether these useful groups are enough."""
        matrix = ints(np.concatenate([*(self._bases[number] for number in numbers), self._rest]))
        first = len(matrix) - len(self._rest)
        _take_out(self._field, matrix, 0, first)
        return _take_out(self._field, matrix, first, len(matrix)) < len(self._rest)

    def some(self) -> list[int] | None:
        """Return groups that are enough and of which none can be spared, or None if all together are not."""
        if not self.met_by(kept := self.useful):
            return None
        for number in self.useful:
            fewer = [other for other in kept if other != number]
            kept = fewer if self.met_by(fewer) else kept
        return kept

    def by_size(self, most: int, deadline: Deadline) -> Iterator[list[int] | None]:
        """Yield None for each size from 0 to `most` that is too small, and end with a choice that is not."""
        if self.met_by([]):
            yield []
            return
        yield None
        matrix = np.concatenate([*self._bases.values(), self._rest])
        starts = ints([0, *np.cumsum([len(basis) for basis in self._bases.values()])])
        for size in range(1, min(most, len(self.useful)) + 1):
            stack, chosen = ints(np.broadcast_to(matrix, (size + 1, *matrix.shape))), np.zeros(size, np.int64)
            outcome = _walk(self._field, stack, starts, chosen, deadline.meter())
            if outcome == _OUT_OF_FUEL:
                raise Stopped
            if outcome == _MET:
                yield [self.useful[place] for place in chosen]
                return
            yield None

    def fewest(self, most: int, deadline: Deadline) -> list[int] | None:
        """Return the fewest groups that are enough, if there are at most `most`."""
        if not self.met_by(self.useful if most else []):
            return None
        return next((found for found in self.by_size(most, deadline) if found is not None), None)

    def relation(self, numbers: Sequence[int]) -> tuple[Ints, Ints, Ints]:
        """Return factors by which the targets, `fixed` and the rows of enough groups add up to zero."""
        rows = np.concatenate([self._targets, self._fixed, *(self._groups[number] for number in numbers)])
        size = len(self._targets)
        found = next(vector for vector in left_null_space(self._field, rows) if vector[:size].any())
        return found[:size], found[size : size + len(self._fixed)], found[size + len(self._fixed) :]
