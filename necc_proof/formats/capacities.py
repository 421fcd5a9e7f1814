"""How many channels each link of a file stands for."""

import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import InputError, Notice, suggestion
from ..network.graph import MAX_CHANNELS, listing

__all__ = ["channel_counts", "number"]

MAX_CAPACITY = 32
"""A larger capacity is more likely a speed, such as 100 or 1000, than a number of parallel channels."""
_MISSING = frozenset(["", "na", "n/a", "nan", "null", "none", "<na>"])
_IDENTIFIERS = ("id", "key", "name", "networkx_key")


def number(value: Any) -> float | None:
    """Return the number that a cell or attribute spells, with a decimal point or comma, or None."""
    text = str(value)
    try:
        return None if "_" in text else float(text.replace(",", "."))
    except ValueError:
        return None


def _is_count(value: Any, most: int) -> bool:
    found = number(value)
    # "1,000" and "1.000" may well mean a thousand.
    grouped = isinstance(value, str) and re.search(r"[1-9][0-9]*[,.]000\s*\Z", value[-20:])
    return found is not None and found.is_integer() and 0 <= found <= most and not grouped


def _chosen(keys: Sequence[str], attributes: Sequence[Mapping[str, Any]], named: object) -> str | None:
    """Return the attribute that counts channels, if any does."""
    if named is None:
        if "multiplicity" in keys:
            return "multiplicity"
        # A word among small whole numbers is a slip, which is refused later, and does not make them speeds.
        values = [found["capacity"] for found in attributes if number(found.get("capacity")) is not None]
        return "capacity" if values and all(_is_count(value, MAX_CAPACITY) for value in values) else None
    name = str(named).strip().casefold()
    used = next((key for key in (name, f"column {name}") if key in keys), None)
    if used is None and name != "none":
        others = f": they have {listing(keys)}" if keys else ""
        raise InputError(f"the links have no {named!r} for --capacity{suggestion(name, keys) or others}")
    return used


def _mention_ignored(ignored: Sequence[str], attributes: Sequence[Mapping[str, Any]], choosing: bool) -> None:
    message = f"ignored the links' {listing(ignored)}"
    if choosing and "capacity" in ignored:
        message += (
            f"; by default a capacity counts channels only if all are whole numbers up to {MAX_CAPACITY}"
        )
    counting = (
        key for key in ignored if all(_is_count(found.get(key, 1), MAX_CHANNELS) for found in attributes)
    )
    if choosing and (key := next(counting, None)):
        message += f"; --capacity {key.removeprefix('column ')} would read {key!r} as numbers of channels"
    warnings.warn(message, Notice, stacklevel=2)


def channel_counts(
    attributes: Sequence[Mapping[str, Any]], places: Sequence[str], named: object
) -> list[int]:
    """Return each link's number of channels, and tell what was used, assumed and ignored.

    `named` is the attribute that the user chose, or "none". The keys of `attributes` are in lower case.
    """
    keys = list(dict.fromkeys(key for found in attributes for key in found))
    attributes = [
        {key: value for key, value in found.items() if str(value).strip().casefold() not in _MISSING}
        for found in attributes
    ]
    used = _chosen(keys, attributes, named)
    if ignored := [key for key in keys if key != used and key not in _IDENTIFIERS]:
        _mention_ignored(ignored, attributes, used is None and named is None)
    if used is None:
        return [1] * len(attributes)
    for place, found in zip(places, attributes, strict=True):
        if not _is_count(found.get(used, 1), MAX_CHANNELS):
            raise InputError(
                f"{place}: the {used} {found[used]!r:.40} is not a whole number of channels; "
                "--capacity none would make each link one channel"
            )
    counts = [int(number(found.get(used, 1)) or 0) for found in attributes]
    if named is None and used == "capacity" and set(counts) != {1}:
        warnings.warn("read each link's capacity as its number of parallel channels", Notice, stacklevel=2)
    blank = [place for place, found in zip(places, attributes, strict=True) if used not in found]
    empty = [place for place, count in zip(places, counts, strict=True) if not count]
    for where, what in (
        (blank, f"has no {used}, so it is one channel"),
        (empty, f"has {used} 0, so it was dropped"),
    ):
        if where:
            more = f", and likewise {len(where) - 1} more" if len(where) > 1 else ""
            warnings.warn(f"{where[0]}: the link {what}{more}", Notice, stacklevel=2)
    return counts
