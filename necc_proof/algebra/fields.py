"""GF(q) as galois arrays for users, and as logarithm tables for compiled loops.

Both number the elements alike: as the integers of ``galois.GF(q)`` with its Conway polynomial.
"""

import functools
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..errors import InputError, Notice, TooLargeError, several, whole_number
from ..runtime.compiled import Ints, compiled_no_alloc, ints, stored_like_ours
from .orders import parse_orders, split_order

if TYPE_CHECKING:
    import galois

__all__ = [
    "MAX_TABLE_ORDER",
    "Tables",
    "add",
    "embed",
    "field_list",
    "field_order",
    "galois_field",
    "given_order",
    "inv",
    "mul",
    "neg",
    "own_modulus",
    "tables",
]

MAX_TABLE_ORDER = 2**21
"""The largest field with `Tables`. They take 48 bytes for each element, so 100 MB here."""
_GALOIS_LOCK = threading.RLock()


class Tables(NamedTuple):
    """A field for compiled code, with α its primitive element.

    `log[0]` points into a stretch of zeros in `exp`, so that a product needs no test for zero.
    `zech[k]` is the logarithm of 1 + α^k.
    """

    order: int
    characteristic: int
    exp: Ints
    log: Ints
    zech: Ints


@functools.cache
def _import_galois() -> Any:
    """galois compiles functions of its own on import, and would fail there without a cache folder."""
    with stored_like_ours():
        import galois
    return galois


@contextmanager
def _uncompiled(prime: int) -> Iterator[None]:
    """Keep galois from compiling GF(prime), a second's work, just to set up a field."""
    with _GALOIS_LOCK:
        galois = _import_galois()
        base = galois.GF(prime, compile="python-calculate")
        try:
            yield
        except LookupError as error:
            raise InputError(
                f"galois knows no Conway polynomial for this extension of GF({prime})"
            ) from error
        finally:
            base.compile("auto")


@functools.cache
def galois_field(order: int) -> "type[galois.FieldArray]":
    """Return ``galois.GF(order)``."""
    with _uncompiled(split_order(order)[0]):
        field: type[galois.FieldArray] = _import_galois().GF(order, compile="python-calculate")
        field.compile("auto")
    return field


def given_order(field: object) -> int:
    """Return the order of a field that a user gave as a number, as text or as a galois class."""
    if isinstance(field, str) and len(named := parse_orders(field)) == 1:
        field = named[0]
    order = whole_number(getattr(field, "order", field), "the field order", 2)
    split_order(order)
    return order


def own_modulus(field: object) -> tuple[int, ...] | None:
    """Return the coefficients of a galois class's polynomial, unless it is the default one."""
    order, modulus = given_order(field), getattr(field, "irreducible_poly", None)
    if modulus is None or split_order(order)[1] == 1 or modulus == galois_field(order).irreducible_poly:
        return None
    return tuple(modulus.coeffs.tolist())


def field_order(field: object) -> int:
    """Like `given_order`, for a question whose answer is the same in every numbering of the elements."""
    order = given_order(field)
    if own_modulus(field) is not None:
        message = (
            f"GF({order}) is the same field under every polynomial, and codes are numbered by the default "
            "(Conway) one; code.kernels_in(field) converts a code to yours"
        )
        warnings.warn(message, Notice, stacklevel=3)
    return order


def field_list(fields: object) -> tuple[int, ...]:
    """Return the orders of one field or several, each once.

    >>> field_list(8), field_list(["2,3", "GF(4)", 2])
    ((8,), (2, 3, 4))
    """
    named = (
        parse_orders(field) if isinstance(field, str) else [field] for field in several(fields, "fields")
    )
    return tuple(dict.fromkeys(field_order(field) for group in named for field in group))


def _powers(prime: int, degree: int) -> Ints:
    """Return α^0, ..., α^(q−2). Multiplying by α is linear over GF(p), so the list doubles by matrix."""
    if degree == 1:
        times_alpha = ints([[_primitive_root(prime)]])
    else:
        with _uncompiled(prime):
            coefficients = ints(_import_galois().conway_poly(prime, degree).coeffs)
        times_alpha = np.eye(degree, k=1, dtype=np.int64)
        times_alpha[-1] = -coefficients[:0:-1] % prime
    digits = np.eye(1, degree, dtype=np.int64)
    while (missing := prime**degree - 1 - len(digits)) > 0:
        digits = np.vstack([digits, digits[:missing] @ times_alpha % prime])
        times_alpha = times_alpha @ times_alpha % prime
    return digits @ prime ** np.arange(degree)


def _primitive_root(prime: int) -> int:
    divisors = np.flatnonzero((prime - 1) % np.arange(1, prime - 1) == 0) + 1
    return next(g for g in range(1, prime) if all(pow(g, int(d), prime) != 1 for d in divisors))


@functools.lru_cache(maxsize=64)
def tables(order: int) -> Tables:
    """Return the tables of GF(order).

    >>> field = tables(4)
    >>> mul(field, 2, 2), add(field, 2, 3)
    (3, 1)
    """
    prime, degree = split_order(order)
    if order > MAX_TABLE_ORDER:
        raise TooLargeError(
            f"GF({order}) is too large for this job: the limit is {MAX_TABLE_ORDER:,} elements"
        )
    powers = _powers(prime, degree)
    log = np.full(order, 2 * order, np.int64)
    log[powers] = np.arange(order - 1)
    exp = np.zeros(4 * order + 1, np.int64)
    exp[: 2 * (order - 1)] = np.tile(powers, 2)
    # Adding 1 changes only an element's last digit in base p.
    plus_one = powers - powers % prime + (powers + 1) % prime
    return Tables(order, prime, exp, log, log[plus_one])


def embed(values: Ints, small: int, large: int) -> Ints:
    """Return elements of GF(small) as elements of its extension GF(large).

    Conway polynomials are chosen so that α_small = α_large^((large − 1)/(small − 1)).
    """
    if split_order(small)[1] == 1:
        return values
    exponents = tables(small).log[values] * ((large - 1) // (small - 1))
    return np.where(values == 0, 0, tables(large).exp[exponents % (large - 1)])


@compiled_no_alloc
def mul(field: Tables, a: int, b: int) -> int:
    """Return a·b."""
    return int(field.exp[field.log[a] + field.log[b]])


@compiled_no_alloc
def inv(field: Tables, a: int) -> int:
    """Return 1/a, for a ≠ 0."""
    return int(field.exp[field.order - 1 - field.log[a]])


@compiled_no_alloc
def neg(field: Tables, a: int) -> int:
    """Return −a."""
    return int(field.exp[field.log[a] + field.log[field.characteristic - 1]])


@compiled_no_alloc
def add(field: Tables, a: int, b: int) -> int:
    """Return a + b."""
    if field.characteristic == 2:
        return a ^ b
    if field.characteristic == field.order:
        return a + b - field.order if a + b >= field.order else a + b
    if a == 0 or b == 0:
        return a + b
    gap = field.log[b] - field.log[a]
    return int(field.exp[field.log[a] + field.zech[gap if gap >= 0 else gap + field.order - 1]])
