"""Strict reading of JSON data. Each function returns its value, or raises `Invalid` and says why."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

STEPS = 100_000_000


class Invalid(Exception):
    """A part of the certificate does not show what it claims."""


class Finding(NamedTuple):
    """Why a field is impossible, and the theorems from the literature that this rests on."""

    reason: str
    cites: tuple[str, ...] = ()


class Budget:
    """Ends a check that would take too long. A step is very roughly a microsecond of work.

    Each piece of a long text may take as many steps as a whole part, on one of the `cores`. `advance` is told
    of each piece that is done, by the steps of the clock that it was expected to take.
    """

    def __init__(
        self, steps: int = STEPS, cores: int = 1, advance: Callable[[float], None] = lambda steps: None
    ) -> None:
        self.left, self.cores, self.advance = steps, cores, advance

    def spend(self, steps: int) -> None:
        self.left -= steps
        require(self.left >= 0, "not certified, though no fault was found: checking it needs more --effort")


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Invalid(complaint)


def whole(value: Any, what: str, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:  # True and 1.0 are not whole numbers here.
        raise Invalid(f"{what} must be a whole number from {least} to {most}, not {value!r:.40}")
    return value


def text(value: Any, what: str) -> str:
    if type(value) is not str:
        raise Invalid(f"{what} must be text, not {value!r:.40}")
    return value


def array(value: Any, what: str, length: int | None = None) -> list[Any]:
    if type(value) is not list or length not in (None, len(value)):
        raise Invalid(f"{what} must be a list" + ("" if length is None else f" of {length} items"))
    return value


def mapping(value: Any, what: str) -> dict[str, Any]:
    require(type(value) is dict, f"{what} must be an object")
    return dict(value)


def record(value: Any, what: str, keys: Collection[str], optional: Collection[str] = ()) -> dict[str, Any]:
    """Return an object that has all the `keys`, and no others but the `optional`."""
    found = mapping(value, what)
    for key in keys:
        require(key in found, f"the key {key!r:.40} is missing from {what}")
    for key in found:
        require(key in keys or key in optional, f"{what} has the unknown key {key!r:.40}")
    return found
