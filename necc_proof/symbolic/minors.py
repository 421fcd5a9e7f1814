"""Minors of a symbolic decoding matrix, and their factors.

By the Lindström–Gessel–Viennot lemma such a minor is a signed sum over families of channel-disjoint paths.
So it has degree at most 1 in each indeterminate, and its coefficients are ±1.
"""

import functools
import itertools
import math
import random
from collections import Counter
from collections.abc import Sequence
from typing import Any

import networkx as nx

from .polynomials import Polynomial

__all__ = ["determinant", "multilinear_factors", "terms_bound"]

# Random points are taken modulo this prime, which is so large that an unlucky one is very rare.
_PRIME = 2**61 - 1
# The permanent of n rows takes 2^n minors. A larger matrix gets a cruder bound.
_LARGEST_PERMANENT = 12


def _expand(rows: Sequence[Sequence[Any]], sign: int) -> Any:
    """Laplace expansion with shared minors: the determinant for sign −1, the permanent for +1."""

    @functools.cache
    def minor(columns: tuple[int, ...]) -> Any:
        row = rows[len(rows) - len(columns)]
        if len(columns) == 1:
            return row[columns[0]]
        terms = (
            sign**k * row[j] * minor(columns[:k] + columns[k + 1 :]) for k, j in enumerate(columns) if row[j]
        )
        return sum(terms, row[0] * 0)

    return minor(tuple(range(len(rows))))


def determinant(rows: Sequence[Sequence[Polynomial]]) -> Polynomial:
    """Return the determinant of a square matrix."""
    return _expand(rows, -1)


def terms_bound(rows: Sequence[Sequence[Polynomial]]) -> int:
    """Return how many terms the determinant has before any cancel, or more for a large matrix."""
    counts = [[len(entry) for entry in row] for row in rows]
    return int(_expand(counts, 1)) if len(rows) <= _LARGEST_PERMANENT else math.prod(map(sum, counts))


def multilinear_factors(polynomial: Polynomial) -> tuple[int, list[Polynomial]]:
    """Return the sign and the irreducible factors of a non-zero minor.

    SymPy's general factoriser stalls on dozens of indeterminates. Here the factors share none, and x and y
    lie in the same one exactly when f·f_xy ≠ f_x·f_y. That is tested at a random point. An unlucky point
    can only split too finely, which multiplying the factors back detects.
    """
    ring, rng = polynomial.ring, random.Random(0)
    terms = {
        frozenset(i for i, power in enumerate(monomial) if power): int(c)
        for monomial, c in polynomial.items()
    }
    anchor = next(iter(terms))
    while True:
        factors = []
        for group in _linked_variables(terms, rng):
            # The terms that agree with one fixed term outside the group spell out the group's factor.
            kept = {term & group: c for term, c in terms.items() if term - group == anchor - group}
            factor = ring({tuple(int(i in term) for i in range(ring.ngens)): c for term, c in kept.items()})
            factors.append(factor if factor.LC > 0 else -factor)
        sign = int(polynomial.LC)
        if math.prod(factors, start=ring(sign)) == polynomial:
            return sign, factors


def _linked_variables(terms: dict[frozenset[int], int], rng: random.Random) -> list[set[int]]:
    """Group the variables. The sums below are f, x·f_x and x·y·f_xy at the point."""
    point = {i: rng.randrange(1, _PRIME) for i in sorted(frozenset().union(*terms))}
    sums: Counter[tuple[int, ...]] = Counter()
    for term, coefficient in terms.items():
        value = coefficient * math.prod(point[i] for i in term) % _PRIME
        for size in range(3):
            for key in itertools.combinations(sorted(term), size):
                sums[key] += value
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(point)
    pairs = itertools.combinations(point, 2)
    graph.add_edges_from((x, y) for x, y in pairs if (sums[()] * sums[x, y] - sums[x,] * sums[y,]) % _PRIME)
    return list(nx.connected_components(graph))
