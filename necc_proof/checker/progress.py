"""How long a check will take, and how far it has come. No verdict depends on any of this."""

import contextlib
import time
from collections.abc import Callable
from typing import Any

from .reading import Invalid
from .texts import Text, long_texts, parts_of

LONG_SECONDS = 10
"""A check that should take longer says so first."""
_TRIAL_SECONDS = 10
"""After about so long, the pace on this machine counts for more than the certificate's estimate."""


def expected_seconds(document: Any, cores: int) -> float:
    """Return about how long the long arguments take. A proof by clauses keeps just one core busy."""
    fields, steps = document.get("fields") if type(document) is dict else None, 0.0
    for entry in parts_of(fields):
        if entry.get("argument") == "rows" and type(entry.get("steps")) is int:
            steps += min(max(0, entry["steps"]), 2**63) / cores
    for entry, key in long_texts(fields):
        with contextlib.suppress(Invalid):
            steps += Text(entry, key).steps / (1 if key == "proof" else cores)
    return steps / 1e6


def duration(seconds: float) -> str:
    """Return a time in round words, such as "about 4 minutes"."""
    if seconds < 90:
        return f"about {max(5, 5 * round(seconds / 5))} seconds"
    return f"about {seconds / 60:.0f} minutes" if seconds < 5400 else f"about {seconds / 3600:.0f} hours"


def forecast(document: Any, cores: int) -> str | None:
    """Return a sentence on how long the check will take, unless it is short."""
    if (seconds := expected_seconds(document, cores)) < LONG_SECONDS:
        return None
    return f"checking this certificate should take {duration(seconds)} on {cores} core{'s' * (cores > 1)}"


class Progress:
    """Gives `show` a line whenever a piece is done."""

    def __init__(self, document: Any, cores: int, show: Callable[[str], None]) -> None:
        self._expected, self._show = expected_seconds(document, cores), show
        self._done, self._started = 0.0, time.monotonic()

    def advance(self, order: int, steps: float) -> None:
        """Note that work is done which was expected to take so many steps of the clock."""
        self._done = min(self._done + steps / 1e6, self._expected)
        pace = (time.monotonic() - self._started + _TRIAL_SECONDS) / (self._done + _TRIAL_SECONDS)
        if self._expected:
            left = duration(pace * (self._expected - self._done))
            self._show(f"checking GF({order}); {self._done / self._expected:.0%} of all done, {left} left")
