"""The path families P_{t,ρ} and the dynamic cuts CUT_{t,ρ} of Algorithm 1."""

from collections.abc import Iterable

import numpy as np

from ...algebra.arrays import dot, negated, plus, reciprocal, times
from ...algebra.fields import Tables
from ...goals.goal import Goal
from ...network.flows import Flow
from ...network.graph import channel_name
from ...runtime.compiled import Ints
from ..recursion import row_name

__all__ = ["DynamicCuts"]


class DynamicCuts:
    """One cut for each sink and pattern, with one channel on each of its w + β_t disjoint paths.

    The kernels of a cut, restricted to the pattern, form a basis. Its dual basis is kept, so that testing
    a new kernel against the rest of the cut is one inner product. All cuts are padded to one size, with
    rows that no kernel has.
    """

    def __init__(self, goal: Goal, field: Tables, pairs: Iterable[tuple[str, tuple[str, ...]]]) -> None:
        network, rate = goal.network, goal.rate
        self._field, self._size = field, rate + max(goal.beta.values())
        self.padding_row = rate + len(network.channels)
        self.pairs: list[tuple[str, tuple[str, ...]]] = []
        self._members: list[list[str]] = []
        self._crossing: dict[int, list[tuple[int, int]]] = {}
        rows = []
        for number, (sink, pattern) in enumerate(pairs):
            flow = Flow(network, sink, map(network.channel_index, pattern))
            flow.from_source(rate)
            message_paths, error_paths = flow.paths()
            for place, path in enumerate([*message_paths, *error_paths]):
                for channel in path:
                    self._crossing.setdefault(channel, []).append((number, place))
            kept = [*range(rate), *(rate + path[0] for path in error_paths)]
            rows.append(kept + [self.padding_row] * (self._size - len(kept)))
            self.pairs.append((sink, pattern))
            self._members.append([row_name(rate, row) + ("'" if row >= rate else "") for row in kept])
        self._rows = np.array(rows)
        self._duals = np.tile(np.eye(self._size, dtype=np.int64), (len(rows), 1, 1))

    def normals(self, channel: int, spanning: Ints) -> Ints:
        """Return a linear form for each cut whose paths use `channel`, on combinations of `spanning`.

        A form vanishes exactly where the combination, restricted to the pattern, falls in the span of the
        cut without the channel's predecessor: the subspace that step 7 takes out.
        """
        if channel not in self._crossing:
            return np.zeros((0, len(spanning)), np.int64)
        cuts, places = np.array(self._crossing[channel]).T
        return dot(self._field, spanning[:, self._rows[cuts]], self._duals[cuts, places]).T

    def advance(self, channel: int, kernel: Ints) -> None:
        """Put `channel`, with this extended kernel, in its predecessor's place in each cut that it is on."""
        field = self._field
        cuts, places = np.array(self._crossing[channel]).T
        duals, index = self._duals[cuts], np.arange(len(cuts))
        coordinates = dot(field, duals, kernel[self._rows[cuts]][:, None, :])
        own = times(field, duals[index, places], reciprocal(field, coordinates[index, places])[:, None])
        duals = plus(field, duals, times(field, negated(field, coordinates)[:, :, None], own[:, None, :]))
        duals[index, places] = own
        self._duals[cuts] = duals
        for cut, place in self._crossing[channel]:
            self._members[cut][place] = channel_name(channel)

    def members(self) -> tuple[tuple[str, ...], ...]:
        """Return each cut's channels now. A primed name is the imaginary error channel."""
        return tuple(map(tuple, self._members))
