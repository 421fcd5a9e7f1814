"""The extended kernels as polynomials over the integers, one indeterminate to a local coefficient."""

from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

from sympy import ZZ, Symbol
from sympy.polys.rings import PolyRing

from ..codes.recursion import extended_kernels, input_rows, row_name
from ..errors import TooLargeError, large_number
from ..network.graph import Network, channel_name

__all__ = ["MAX_TERMS", "GenericCode", "Polynomial", "count_terms", "kernel_symbol", "refuse_above"]

Polynomial: TypeAlias = Any
"""An element of a sparse SymPy ring in a transfer matrix, and one of FLINT's in a code with parameters."""

MAX_TERMS = 100_000
# A monomial stores an exponent for every indeterminate, so with many of them fewer terms fit.
_EXPONENTS_PER_TERM = 1000


def kernel_symbol(rate: int, row: int, channel: int) -> Symbol:
    """Return k_{d,e}, named like k_d1_e2."""
    return Symbol(f"k_{row_name(rate, row)}_{channel_name(channel)}")


def count_terms(network: Network, rate: int, channels: Sequence[int]) -> int:
    """Return the number of terms in the kernels of `channels`: one for each path that ends there."""
    terms: dict[int, int] = {}
    for channel in channels:
        terms[channel] = 1 + sum(terms.get(row - rate, 1) for row in input_rows(network, rate, channel))
    return sum(terms.values())


def refuse_above(terms: int, limit: int, what: str, advice: str) -> None:
    """Refuse an expansion before it starts."""
    if terms > limit:
        raise TooLargeError(f"{what} {large_number(terms)} terms, and the limit is {limit:,}: {advice}")


class GenericCode:
    """Every code on `channels` at once. They must be closed upstream, and listed from upstream on."""

    def __init__(
        self, network: Network, rate: int, channels: Sequence[int], max_terms: int = MAX_TERMS
    ) -> None:
        self.network, self.rate, self.channels = network, rate, channels
        self.pairs = [(row, e) for e in channels for row in input_rows(network, rate, e)]
        limit = max_terms * _EXPONENTS_PER_TERM // max(_EXPONENTS_PER_TERM, len(self.pairs))
        advice = "ask for one --sink, or raise --max-terms"
        refuse_above(count_terms(network, rate, channels), limit, "the kernels would have", advice)
        self.ring = PolyRing([kernel_symbol(rate, *pair) for pair in self.pairs], ZZ)
        self.coefficients: dict[tuple[int, int], Polynomial] = dict(
            zip(self.pairs, self.ring.gens, strict=True)
        )

    def kernels(self, ignored: Collection[int] = ()) -> dict[int, dict[int, Polynomial]]:
        """Return the extended kernels, in the code where nothing reads the `ignored` channels."""

        def coefficient(row: int, channel: int) -> Polynomial:
            return self.ring.zero if row - self.rate in ignored else self.coefficients[row, channel]

        return extended_kernels(self.network, self.rate, coefficient, self.ring.one, self.channels)
