"""From a code over GF(p) to one with integer kernels, which serves all characteristics but a few."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import flint
import networkx as nx

from ..codes.code import Code
from ..codes.recursion import input_rows, row_name
from ..goals.drafts import needs_plain
from ..goals.goal import Goal
from ..network.graph import channel_name
from .parametric import ParametricCode
from .requirements import requirements

__all__ = ["IntegerCode", "integer_code", "lift"]

# Lifting only saves searches in other fields, so it is given up where it would itself be a long job.
_MOST_MINORS = 200_000


@dataclass(frozen=True)
class IntegerCode:
    """Kernels that meet a goal in every characteristic that divides none of the `spoilers`."""

    kernels: Mapping[str, Mapping[str, int]]
    spoilers: frozenset[int]

    def serves(self, prime: int) -> bool:
        """Tell whether the code is known to work in this characteristic."""
        return all(number % prime for number in self.spoilers)


def integer_code(
    goal: Goal, kernels: Mapping[str, Mapping[str, int]], checkpoint: Callable[[], None] = lambda: None
) -> IntegerCode | None:
    """Return the kernels with their spoilers, or None if they fail over the rationals.

    For a pattern, let m be the gcd of its minors and g that of its guards, which divides m. If p does not
    divide m/g, then either it does not divide m, or it divides g. Both ways the requirement holds.
    """
    required = requirements(ParametricCode(goal.network, goal.rate, kernels), goal, _MOST_MINORS, checkpoint)
    if not all(found.minors for found in required):
        return None
    quotients = (found.minors[0] / found.guards[0] for found in required)
    return IntegerCode(kernels, frozenset(int(quotient.leading_coefficient()) for quotient in quotients))


def _normalised(code: Code) -> dict[tuple[int, int], int]:
    """Return the coefficients after a change of basis and a scaling that make many of them 0 or 1.

    The minors of the lifted code are then small numbers, which few primes divide.
    """
    network, rate, prime = code.network, code.rate, code.field
    values, useful = dict(code._by_pair), network.connective(*network.sinks)
    leaving = [e for e in useful if network.channels[e][0] == network.source]
    echelon = flint.nmod_mat([[values[row, e] for e in leaving] for row in range(rate)], prime).rref()[0]
    values |= {(row, e): int(echelon[row, j]) for row in range(rate) for j, e in enumerate(leaving)}
    pairs = [(row, e) for e in useful for row in input_rows(network, rate, e) if values[row, e]]
    graph: nx.Graph[int] = nx.Graph()
    graph.add_weighted_edges_from((row, rate + e, place) for place, (row, e) in enumerate(pairs))
    forest, scales = nx.minimum_spanning_tree(graph), dict.fromkeys(graph, 1)
    for near, far in nx.dfs_edges(forest):
        row, e = pairs[forest[near][far]["weight"]]
        scales[far] = scales[near] * pow(values[row, e], 1 if far == row else -1, prime) % prime
    return {(row, e): values[row, e] * scales[rate + e] * pow(scales[row], -1, prime) for row, e in pairs}


def lift(goal: Goal, code: Code, checkpoint: Callable[[], None] = lambda: None) -> IntegerCode | None:
    """Read a code over a prime field as the integers nearest to 0. Raises `TooLargeError` on many minors."""
    if not code.plain:  # The change of basis below would not keep its wants and secrets.
        raise needs_plain("lifting to the integers", code.goal.beyond_plain())
    prime, half = code.field, (code.field - 1) // 2
    kernels: dict[str, dict[str, int]] = {}
    for (row, e), value in _normalised(code).items():
        kernels.setdefault(channel_name(e), {})[row_name(code.rate, row)] = (value + half) % prime - half
    return integer_code(goal, kernels, checkpoint)
