"""The names of channels, nodes and built-in networks: spelling, sorting and listing them."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ..errors import InputError, suggestion

__all__ = ["channel_name", "family_spelling", "known_node", "listing", "natural_order"]


def channel_name(index: int) -> str:
    """Return the name of the channel at `index`, which counts from 0."""
    return f"e{index + 1}"


def natural_order(name: str) -> list[Any]:
    """Return a sort key under which t9 comes before t10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split("([0-9]{1,18})", name))]


def listing(names: Sequence[str], most: int = 5) -> str:
    """Return the first few `names`, quoted, for a message."""
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(repr, names[:most])) + more


def known_node(name: Hashable, nodes: Mapping[str, object], role: str) -> str:
    """Return `name` as a string if it is among `nodes`, or else say so, with the nearest match."""
    if str(name) not in nodes:
        raise InputError(
            f"{role} {str(name)!r} is on no channel of the network{suggestion(str(name), nodes)}"
        )
    return str(name)


def family_spelling(name: str) -> str:
    """Return a built-in name as family:A,B.

    >>> family_spelling("combination(6, 4)")
    'combination:6,4'
    """
    call = re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", name)
    return f"{call[1]}:{''.join(call[2].split())}".removesuffix(":") if call else name
