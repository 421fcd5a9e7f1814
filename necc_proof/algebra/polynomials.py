"""FLINT's rings of polynomials, with members that can be pickled.

python-flint cannot pickle them by itself. Results hold them, and users store results or send them to another
process, so importing this module tells `pickle` and `copy` how.
"""

import copyreg
from collections.abc import Sequence
from typing import Any

import flint

__all__ = ["polynomial_context"]


def polynomial_context(names: Sequence[str], prime: int = 0, ordering: str = "deglex") -> Any:
    """Return FLINT's ring in these variables, modulo a prime or, for 0, over the integers."""
    order: Any = ordering
    if prime:
        return flint.nmod_mpoly_ctx.get(names, modulus=prime, ordering=order)
    return flint.fmpz_mpoly_ctx.get(names, order)


def _from_terms(names: Sequence[str], prime: int, ordering: str, terms: dict[tuple[int, ...], int]) -> Any:
    return polynomial_context(names, prime, ordering).from_dict(terms)


def _as_terms(polynomial: Any) -> tuple[Any, ...]:
    context = polynomial.context()
    prime = int(context.modulus()) if isinstance(polynomial, flint.nmod_mpoly) else 0
    terms = {tuple(map(int, powers)): int(c) for powers, c in polynomial.terms()}
    return _from_terms, (context.names(), prime, context.ordering().value, terms)


copyreg.pickle(flint.fmpz_mpoly, _as_terms)
copyreg.pickle(flint.nmod_mpoly, _as_terms)
