"""Sets of finite fields that are described by characteristics, and by polynomials that must have roots."""

import functools
import heapq
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from ..algebra.orders import field_orders, split_order

__all__ = ["EVERY_FIELD", "NO_FIELD", "Coefficients", "Congruence", "Region"]

Coefficients: TypeAlias = tuple[int, ...]
"""A polynomial over the integers in one unknown, the constant first."""

# Past these limits a set is described by its polynomials, since its list of residues would be too long.
_LONGEST_PERIOD = 2000
_HIGHEST_ROOT_OF_UNITY = 120


class Congruence(NamedTuple):
    """Outside the characteristics `apart`, GF(q) is in the set just if q has one of the `residues`."""

    modulus: int
    residues: tuple[int, ...]
    apart: tuple[int, ...]

    @property
    def others(self) -> list[int]:
        """The other residues that a prime power can have."""
        modulus = self.modulus
        occurring = {r for r in range(modulus) if math.gcd(r, modulus) == 1}
        occurring.update(pow(p, m, modulus) for p in _prime_factors(modulus) for m in range(1, 2 * modulus))
        return sorted(occurring.difference(self.residues))


def _prime_factors(number: int) -> set[int]:
    return {p for p in range(2, number + 1) if number % p == 0 and all(p % d for d in range(2, p))}


def _least(degrees: Iterable[int]) -> frozenset[int]:
    found = set(degrees)
    return frozenset(d for d in found if not any(d % other == 0 for other in found - {d}))


@functools.lru_cache(maxsize=4096)
def _root_degrees(polynomial: Coefficients, prime: int) -> frozenset[int]:
    import flint

    return _least(
        factor.degree() for factor, _ in flint.nmod_poly([c % prime for c in polynomial], prime).factor()[1]
    )


def _period(polynomial: Coefficients) -> int | None:
    """Return a number such that, for q coprime to it, a root in GF(q) depends only on q modulo it."""
    import flint

    if len(polynomial) == 3:  # By quadratic reciprocity.
        c, b, a = polynomial
        return abs(4 * a * (b * b - 4 * a * c))
    order = int(flint.fmpz_poly(list(polynomial)).is_cyclotomic())
    return order if 0 < order <= _HIGHEST_ROOT_OF_UNITY else None


@dataclass(frozen=True)
class Region:
    """In a characteristic p among the `special`, it has GF(p^m) if one of the degrees listed divides m.

    In any other it has the fields in which, for one of the `alternatives`, each polynomial has a root.

    >>> cube_roots = Region.of(roots=[(1, 1, 1)])
    >>> [order for order in (2, 3, 4, 5, 7, 8) if order in cube_roots], cube_roots.congruence
    ([3, 4, 7], Congruence(modulus=3, residues=(0, 1), apart=()))
    """

    alternatives: frozenset[frozenset[Coefficients]]
    special: tuple[tuple[int, frozenset[int]], ...] = ()

    @classmethod
    def of(cls, prime: int = 0, without: Iterable[int] = (), roots: Iterable[Coefficients] = ()) -> "Region":
        """Return the fields with all these roots: of one characteristic, or for 0 of all but some."""
        anywhere = cls(frozenset([frozenset(roots)]))
        if prime:
            return NO_FIELD._with({prime: anywhere.degrees(prime)})
        return anywhere._with(dict.fromkeys(without, frozenset()))

    @classmethod
    def from_entry(cls, entry: Mapping[str, Any]) -> "Region":
        """Return the set in JSON data that the checker has accepted. It has just the congruence stated."""
        alternatives = frozenset(frozenset(map(tuple, roots)) for roots in entry["roots"])
        special = {int(prime): _least(degrees) for prime, degrees in entry["characteristics"].items()}
        region, stated = cls(alternatives)._with(special) | NO_FIELD, entry["congruence"]
        usable = stated is not None and stated["modulus"] > 1 and bool(alternatives)
        vars(region)["congruence"] = (
            Congruence(stated["modulus"], tuple(sorted({*stated["residues"]})), tuple(stated["apart"]))
            if usable
            else None
        )
        return region

    def _with(self, degrees: Mapping[int, frozenset[int]]) -> "Region":
        differing = ((prime, found) for prime, found in degrees.items() if found != self.degrees(prime))
        return Region(self.alternatives, tuple(sorted(differing)))

    @property
    def everything(self) -> bool:
        """Whether it has every finite field."""
        return self == EVERY_FIELD

    def degrees(self, prime: int) -> frozenset[int]:
        """Return the degrees of its minimal fields of this characteristic."""
        if (listed := dict(self.special).get(prime)) is not None:
            return listed
        return _least(
            math.lcm(*degrees)
            for roots in self.alternatives
            for degrees in itertools.product(*(_root_degrees(polynomial, prime) for polynomial in roots))
        )

    def has(self, prime: int, degree: int) -> bool:
        """Tell whether it has GF(prime^degree)."""
        return any(degree % least == 0 for least in self.degrees(prime))

    def __contains__(self, order: int) -> bool:
        return self.has(*split_order(order))

    def __bool__(self) -> bool:
        return bool(self.alternatives or self.special)

    def __or__(self, other: "Region") -> "Region":
        both = self.alternatives | other.alternatives
        generic = Region(frozenset(roots for roots in both if not any(fewer < roots for fewer in both)))
        primes = dict(self.special + other.special)
        return generic._with({p: _least(self.degrees(p) | other.degrees(p)) for p in primes})

    def beyond(self, other: "Region") -> list[int] | None:
        """Return the characteristics in which it has fields that `other` lacks, or None if any may be one."""
        if not all(any(fewer <= roots for fewer in other.alternatives) for roots in self.alternatives):
            return None
        primes = sorted(dict(self.special + other.special))
        return [p for p in primes if not all(other.has(p, degree) for degree in self.degrees(p))]

    def __le__(self, other: "Region") -> bool:
        return self.beyond(other) == []

    @functools.cached_property
    def congruence(self) -> Congruence | None:
        """The same set in terms of residues, where quadratic reciprocity or roots of unity give one."""
        periods = [_period(polynomial) for roots in self.alternatives for polynomial in roots]
        if not periods or None in periods or (period := math.lcm(*filter(None, periods))) > _LONGEST_PERIOD:
            return None
        unusual = _prime_factors(period).union(dict(self.special))
        usual = {
            r: self.has(_prime_in(r, period, unusual), 1) for r in range(period) if math.gcd(r, period) == 1
        }
        # The modulus is the least divisor of the period that still tells the verdicts apart.
        for modulus in (d for d in range(1, period + 1) if period % d == 0):
            verdicts = {r % modulus: verdict for r, verdict in usual.items()}
            if all(verdicts[r % modulus] == verdict for r, verdict in usual.items()):
                break
        apart = []
        for prime in sorted(unusual):
            seen = {
                (pow(prime, m, modulus), self.has(prime, m)) for m in self._enough_degrees(prime, modulus)
            }
            one_verdict_each = len(dict(seen)) == len(seen)
            if one_verdict_each and all(verdicts.get(r, verdict) == verdict for r, verdict in seen):
                verdicts.update(seen)
            else:
                apart.append(prime)
        return Congruence(modulus, tuple(sorted(r for r in verdicts if verdicts[r])), tuple(apart))

    def _enough_degrees(self, prime: int, modulus: int) -> range:
        """From the exponent `modulus` on, the powers of the prime repeat with a period of at most that."""
        return range(1, modulus * (1 + math.lcm(*self.degrees(prime))) + 1)

    def orders(self) -> Iterator[int]:
        """Yield the orders of its fields, the smallest first."""
        if self.alternatives:
            return filter(self.__contains__, field_orders())
        powers = (map(pow, itertools.repeat(p**d), itertools.count(1)) for p, ds in self.special for d in ds)
        return (order for order, _ in itertools.groupby(heapq.merge(*powers)))

    def entry(self) -> dict[str, Any]:
        """Return it as JSON data."""
        stated = None
        if self.congruence is not None:
            modulus, residues, apart = self.congruence
            stated = {"modulus": modulus, "residues": list(residues), "apart": list(apart)}
        return {
            "roots": sorted(sorted(map(list, roots)) for roots in self.alternatives),
            "characteristics": {str(prime): sorted(degrees) for prime, degrees in self.special},
            "congruence": stated,
        }


def _prime_in(residue: int, modulus: int, avoided: set[int]) -> int:
    """There is one, by Dirichlet's theorem."""
    numbers = itertools.count(residue + modulus, modulus)
    return next(n for n in numbers if n not in avoided and all(n % d for d in range(2, math.isqrt(n) + 1)))


NO_FIELD = Region(frozenset())
EVERY_FIELD = Region(frozenset([frozenset()]))
