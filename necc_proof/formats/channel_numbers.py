"""Keeping the numbers that a file gives its channels, so that a code from the same paper means the same."""

import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from ..errors import Notice

__all__ = ["NAME", "in_order", "number_in", "numbering_key"]

T = TypeVar("T")

NAME = r"\$?e(?:_?[0-9]{1,9}|_\{[0-9]{1,9}\}|[₀-₉]{1,9}|<sub>[0-9]{1,9}</sub>)"
"""A channel's name, as in e3, e_3, $e_{3}$ and e₃, without a closing dollar sign."""

# Under these a plain number is a channel's number too.
_MEANT = r"(?:channel|edge|link)(?:[ _]?(?:id|name|no\.?|number))?"
_LABELS = r"x?label|name|column [0-9]+"
# Programs fill these in by themselves, often from e0 on, so they count only if they fit.
_IDS = r"id|key|networkx_key"
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def number_in(value: object, plain: bool = False) -> int | None:
    """Return the number in a channel's name, which a kernel may follow. If `plain`, it may stand alone.

    >>> number_in("$e_{12}$"), number_in("e7 = e4 + e5"), number_in("3"), number_in("3", plain=True)
    (12, 7, None, 3)
    """
    spellings = f"{NAME}|[0-9]{{1,9}}" if plain else NAME
    name = re.match(rf"\s*({spellings})\$?\s*(?:[=:,(].*)?\Z", str(value), re.I | re.S)
    return int(re.sub(r"\D", "", name[1].translate(_DIGITS))) if name else None


def _fit(numbers: Sequence[int | None]) -> bool:
    given = [number for number in numbers if number is not None]
    return len(set(given)) == len(given) and all(1 <= number <= len(numbers) for number in given)


def numbering_key(attributes: Sequence[Mapping[str, Any]]) -> tuple[str | None, list[int | None]]:
    """Return the attribute that numbers the links, if one does, and each link's number."""
    keys = list(dict.fromkeys(key for found in attributes for key in found))
    for pattern in (_MEANT, _LABELS, _IDS):
        for key in (key for key in keys if re.fullmatch(pattern, key)):
            numbers = [
                number_in(found[key], pattern == _MEANT) if key in found else None for found in attributes
            ]
            if set(numbers) != {None} and (pattern != _IDS or (None not in numbers and _fit(numbers))):
                return key, numbers
    return None, [None] * len(attributes)


def in_order(channels: Sequence[T], numbers: Sequence[int | None]) -> tuple[tuple[T, ...], bool]:
    """Put each channel at its number, and the others in the gaps. Also tell if the numbers could not be kept.

    >>> in_order("abc", [3, None, 1])
    (('c', 'b', 'a'), False)
    """
    if not _fit(numbers):
        place, number = next((k, n) for k, n in enumerate(numbers, 1) if n not in (None, k))
        message = (
            f"the channels' own numbers cannot be kept, since they are not 1 to {len(numbers)}, each once: "
            f"they are numbered in the file's order, so its e{number} is called e{place} here"
        )
        warnings.warn(message, Notice, stacklevel=3)
        return tuple(channels), True
    placed = {number: channel for number, channel in zip(numbers, channels, strict=True) if number}
    others = (channel for number, channel in zip(numbers, channels, strict=True) if not number)
    return tuple(placed[k] if k in placed else next(others) for k in range(1, len(numbers) + 1)), False
