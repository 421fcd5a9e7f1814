"""The quantities once more, slowly and from the definitions. Every counterexample must pass these."""

import contextlib
import functools
import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar

import networkx as nx
import numpy as np

from ...algebra.orders import field_orders
from ...codes import reference
from ...codes.code import Code
from ...codes.wiring import wiring
from ...errors import TooLargeError
from ...goals.goal import Goal
from ...network.graph import Network
from ...runtime.clock import Deadline
from ..language.brackets import Number, between
from .logic import Unknown
from .measures import Measures, goal_key
from .survey import survey

__all__ = ["Plain", "flow_value"]

T = TypeVar("T")

# A goal beyond the paper's model may have no field at all.
_LAST_FIELD = 64


def _augment(spare: dict[Any, Counter[Any]], start: Any, sink: str) -> bool:
    """Send one more unit along a path of spare capacity, if there is one."""
    before, queue = {start: start}, [start]
    for node in queue:
        for head, capacity in spare[node].items():
            if capacity and head not in before:
                before[head] = node
                queue.append(head)
    node = sink
    while sink in before and node != start:
        spare[before[node]][node] -= 1
        spare[node][before[node]] += 1
        node = before[node]
    return sink in before


def flow_value(network: Network, sink: str, errors: Collection[str], from_source: int, lost: str = "") -> int:
    """Count disjoint paths to `sink`: one at most from each error channel, and up to `from_source` more."""
    start, spare = None, defaultdict[Any, Counter[Any]](Counter)
    for name, (tail, head) in zip(network.channel_names, network.channels, strict=True):
        spare[start if name in errors else tail][head] += 0 if name == lost else 1
    spare[start][network.source] = from_source
    return next(paths for paths in itertools.count() if not _augment(spare, start, sink))


_transfer_matrix = functools.lru_cache(maxsize=8)(reference.transfer_matrix)


def _decoding_matrix(code: Code, sink: str) -> Any:
    return _transfer_matrix(code)[:, [head == sink for _, head in code.network.channels]]


def _rank(matrix: Any, rows: Sequence[int]) -> int:
    return int(np.linalg.matrix_rank(matrix[list(rows)])) if rows else 0


class Plain(Measures):
    """A field counts as impossible only with a certificate that checks, and a code only by its distances."""

    plain = True

    def _timed(self, items: Iterable[T]) -> Iterator[T]:
        deadline = Deadline(self.seconds())
        for item in items:
            yield item
            if deadline.over:
                raise Unknown("the reference checker ran out of time")

    def min_cut(self, network: Network, sink: str) -> int:
        known: dict[str, int] = self.remembered.setdefault(("plain cuts", survey(network)), {})
        if sink not in known:
            known[sink] = flow_value(network, sink, (), len(network.channels))
        return known[sink]

    def cuts(self, network: Network) -> Mapping[str, int]:
        return {sink: self.min_cut(network, sink) for sink in network.sinks}

    def pattern_rank(self, network: Network, sink: str, pattern: Iterable[str]) -> int:
        return flow_value(network, sink, set(pattern), 0)

    def depth(self, network: Network, sink: str) -> int:
        graph = network.to_networkx()
        return int(nx.dag_longest_path_length(nx.DiGraph(graph.subgraph({sink, *nx.ancestors(graph, sink)}))))

    def planar(self, network: Network) -> bool:
        return bool(nx.is_planar(nx.Graph(network.channels)))

    def patterns(self, network: Network, sink: str, size: int, primary: bool) -> int:
        """Try each set of channels. Sets that differ only in which parallel channels they take are alike."""
        ends = dict(zip(network.channel_names, network.channels, strict=True))
        names = sorted((name for name in ends if flow_value(network, sink, [name], 0)), key=ends.__getitem__)
        known = self.remembered.setdefault((survey(network), sink, primary), {})

        def counts(pattern: tuple[str, ...]) -> bool:
            if (key := tuple(map(ends.__getitem__, pattern))) not in known:
                # A pattern is its own only minimum cut exactly when losing any other channel keeps its rank.
                losses = ["", *(name for name in names if primary and name not in pattern)]
                known[key] = all(flow_value(network, sink, pattern, 0, lost) == size for lost in losses)
            return bool(known[key])

        return sum(map(counts, self._timed(itertools.combinations(names, size))))

    def distance(self, code: Code, sink: str) -> int:
        """Go down from the pattern of all channels, until no pattern of one channel fewer imitates a message.

        A smaller pattern that did would still do so with channels added.
        """
        matrix, messages = _decoding_matrix(code, sink), range(code.rate)
        felt = [row for row in range(code.rate, len(matrix)) if matrix[row].any()]

        def imitates(rows: Sequence[int]) -> bool:
            return _rank(matrix, [*messages, *rows]) < code.rate + _rank(matrix, rows)

        best: Sequence[int] = felt
        while best:
            smaller = itertools.chain(*(itertools.combinations(rows, len(best) - 1) for rows in (best, felt)))
            if (found := next(filter(imitates, self._timed(smaller)), None)) is None:
                break
            best = found
        return len(best)

    def regular(self, code: Code) -> bool:
        return all(self.dimension(code, sink, range(code.rate)) == code.rate for sink in code.network.sinks)

    def dimension(self, code: Code, sink: str, rows: Sequence[int]) -> int:
        return _rank(_decoding_matrix(code, sink), rows)

    def failure(self, goal: Goal, order: int) -> Fraction:
        slots = len(wiring(goal.network, goal.rate).inputs)
        choices = self._timed(itertools.product(range(order), repeat=slots))
        codes = (Code.from_coefficients(goal.network, goal.rate, order, values) for values in choices)
        return Fraction(sum(not self.meets(code, goal) for code in codes), order**slots)

    def _certified(self, goal: Goal, order: int) -> bool:
        """Return whether the field has a code, on the word of the checker."""
        from ...certificates.checking import verify_certificate
        from ...questions.minfield import minimum_field

        key = "certified", *goal_key(goal), order
        if key not in self.remembered:
            try:
                # The cuts of a plain goal are worked out afresh.
                asked = (goal.network, goal.rate, goal.beta) if goal.plain else (goal, None, None)
                result = minimum_field(*asked, fields=[order], timeout=self.seconds(), certify=True)
                check = result.certificate and result.decided and verify_certificate(result.certificate)
            except TooLargeError as error:
                raise Unknown(str(error)) from error
            if not check or not check.valid or (result.code is None and order not in check.impossible):
                raise Unknown(f"no certificate settled GF({order})")
            self.remembered[key] = result.code is not None
        return bool(self.remembered[key])

    def exists(self, goal: Goal, order: int) -> bool:
        return self._certified(goal, order)

    def smallest_field(self, goal: Goal) -> Number:
        for lower in field_orders():
            if not goal.plain and lower > _LAST_FIELD:
                break
            try:
                if self._certified(goal, lower):
                    return lower
            except Unknown:
                break
        with contextlib.suppress(Unknown):
            code = self.search(goal, None).code
            if code and (self.meets(code, goal) if goal.plain else self._certified(goal, code.field)):
                return between(lower, code.field, integral=True)
        return between(lower, math.inf, integral=True)
