"""Which numbers are field orders."""

import itertools
import math
import re
from collections.abc import Iterator

from ..errors import InputError

__all__ = [
    "field_orders",
    "is_subfield",
    "next_order",
    "orders_below",
    "parse_orders",
    "prime_power",
    "split_order",
]

# Up to here trial division takes at most 10^5 steps, which is quicker than importing SymPy.
_TRIAL_DIVISION_LIMIT = 10**10


def prime_power(number: int) -> tuple[int, int] | None:
    """Return (p, m) with p prime and p**m == number, or None.

    >>> prime_power(81), prime_power(6)
    ((3, 4), None)
    """
    if number < 2:
        return None
    if number > _TRIAL_DIVISION_LIMIT:
        import sympy

        base, degree = sympy.perfect_power(number) or (number, 1)
        return (int(base), int(degree)) if sympy.isprime(base) else None
    prime = next((p for p in range(2, math.isqrt(number) + 1) if number % p == 0), number)
    degree = round(math.log(number, prime))
    return (prime, degree) if prime**degree == number else None


def split_order(order: int) -> tuple[int, int]:
    """Return the characteristic and the degree of GF(order)."""
    parts = prime_power(order)
    if parts is None:
        raise InputError(
            f"no field has {order} elements: the order must be a prime power, such as {next_order(order)}"
        )
    return parts


def field_orders(start: int = 2) -> Iterator[int]:
    """Yield the prime powers from `start` on."""
    return (number for number in itertools.count(start) if prime_power(number))


def next_order(least: int) -> int:
    """Return the first prime power that is at least `least`.

    >>> next_order(360)
    361
    """
    return next(field_orders(least))


def orders_below(end: int) -> list[int]:
    """Return the prime powers below `end`, by a sieve.

    >>> orders_below(16)
    [2, 3, 4, 5, 7, 8, 9, 11, 13]
    """
    composite, orders = bytearray(end), list[int]()
    for prime in range(2, end):
        if not composite[prime]:
            composite[prime::prime] = bytes([1]) * len(range(prime, end, prime))
            power = prime
            while power < end:
                orders.append(power)
                power *= prime
    return sorted(orders)


def parse_orders(text: str) -> list[int]:
    """Return the orders in a list of fields. A range stands for the prime powers in it.

    >>> parse_orders("2, GF(8), 3^2, F_16, 23..27")
    [2, 8, 9, 16, 23, 25, 27]
    """
    orders: list[int] = []
    for part in text.replace("**", "^").split(","):
        bare = re.sub(r"(?i)\A(?:GF|F|𝔽)_?(?:\((.*)\)|\{(.*)\}|(.*))\Z", r"\1\2\3", part.strip())
        if power := re.fullmatch(r"\s*\+?([0-9]{1,99})\s*(?:\^\s*([0-9]{1,3})\s*)?", bare):
            orders.append(int(power[1]) ** int(power[2] or 1))
        elif span := re.fullmatch(r"([0-9]{1,5})\.\.([0-9]{1,5})", bare):
            found = [order for order in range(int(span[1]), int(span[2]) + 1) if prime_power(order)]
            if not found:
                raise InputError(f"no field has an order in the range {bare}")
            orders += found
        else:
            raise InputError(f"{part.strip()!r:.60} names no field: write its order, as in 3, 2^3 or GF(8)")
    return orders


def is_subfield(small: int, large: int) -> bool:
    """Tell whether GF(small) lies in GF(large)."""
    (p, m), (r, n) = split_order(small), split_order(large)
    return p == r and n % m == 0
