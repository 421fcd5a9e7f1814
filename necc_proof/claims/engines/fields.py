"""Going through every field, by settling whole ranges of orders at once."""

import math
from collections.abc import Callable, Iterator

from ...algebra.orders import next_order
from ..language.brackets import Number, between

__all__ = ["FieldWalk"]

# Below this order, a range that is not settled gives up its first field. From there on it is cut in two.
_ONE_BY_ONE = 16
# The walk ends here, whatever steps are left.
_LARGEST = 2**32


class FieldWalk:
    """Yields, in increasing order, each field that is in no range which `settled` accepts.

    A range that is not settled is split. After `steps` ranges the walk gives up, and `reach` is then the
    first order that it has not covered. It stays None if every field was covered.

    >>> walk = FieldWalk(lambda q: getattr(q, "low", q) > 3, 100)
    >>> list(walk), walk.reach
    ([2, 3], None)
    """

    def __init__(self, settled: Callable[[Number], bool], steps: int) -> None:
        self._settled, self._steps = settled, steps
        self.reach: int | None = None

    def __iter__(self) -> Iterator[int]:
        low, steps = 2, self._steps
        ends: list[int | float] = [math.inf]  # The ranges to come run from `low` to each end, the last first.
        while ends:
            if low > ends[-1]:
                ends.pop()
                continue
            if not steps or low > _LARGEST:
                self.reach = low
                return
            steps, high = steps - 1, ends[-1]
            if low == high:
                yield low
            elif not self._settled(between(low, high, integral=True)):
                ends.append(low if low < _ONE_BY_ONE else int(min(2 * low, (low + high) / 2)))
                continue
            if high == math.inf:
                return
            low = next_order(int(high) + 1)
