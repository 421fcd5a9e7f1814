"""What is known about each field, and what follows from it."""

import itertools
import math
import threading
from collections.abc import Iterator, Sequence

from ..algebra.fields import embed
from ..algebra.orders import field_orders, is_subfield
from .evidence import Candidate, Classified, Finding, Impossibility, Outside, Subfield

__all__ = ["Findings"]

_MOST_SKIPPED = 2**16
"""Each field that the algebra excludes gets an entry, so a code promised beyond this is not waited for."""


class Findings:
    """The findings so far. With `asked`, only those fields are of interest; otherwise the smallest is.

    Existence is not monotone in q, so a finding spreads only between a field and its extensions. Where there
    may be no code at all, the search for the smallest field ends at the order `last`.
    """

    def __init__(self, asked: Sequence[int] | None, last: int | None = None) -> None:
        self.asked, self.last = asked, last
        self.codes: dict[int, Candidate] = {}
        self.impossible: dict[int, Impossibility] = {}
        self.obstacles: dict[int, str] = {}
        self.classified: Classified | None = None
        self.lock = threading.Condition()

    def snapshot(self) -> "Findings":
        """Return a copy that other threads do not change."""
        copy = Findings(self.asked, self.last)
        with self.lock:
            copy.classified, copy.last = self.classified, self.last
            copy.codes, copy.impossible, copy.obstacles = (
                dict(self.codes),
                dict(self.impossible),
                dict(self.obstacles),
            )
        return copy

    @property
    def lower(self) -> int:
        """The smallest field that is not known to be impossible."""
        return next(order for order in field_orders() if order not in self.impossible)

    @property
    def upper(self) -> int | None:
        """The smallest field with a code."""
        return min(self.codes, default=None)

    def open_fields(self) -> Iterator[int]:
        """Yield the undecided fields of interest, smallest first. There may be no end to them."""
        upper = min(self.upper or math.inf, (self.last or math.inf) + 1)
        orders = self.asked or itertools.takewhile(lambda order: order < upper, field_orders())
        return (order for order in orders if order not in self.codes and order not in self.impossible)

    def record(self, finding: Finding) -> None:
        """Enter a verified code or an impossibility."""
        with self.lock:
            if isinstance(finding, Candidate):
                self._carry_up(finding)
            elif isinstance(finding, Classified):
                self._exclude(finding)
            else:
                self._carry_down(finding)
            if clash := self.codes.keys() & self.impossible.keys():
                raise AssertionError(
                    f"GF({min(clash)}) has a code and a refutation; please report this network"
                )

    def _exclude(self, finding: Classified) -> None:
        """Rule out the fields that the algebra excludes, and go on as far as it promises a code."""
        self.classified, found = finding, finding.classification
        promised = next((order for order in found.covered.orders() if order >= found.threshold), 0)
        self.last = max(self.last or 0, promised if promised <= _MOST_SKIPPED else 0)
        for order in itertools.takewhile(lambda order: order <= (self.last or 0), field_orders()):
            if order not in found.only:
                self.impossible[order] = Outside(order, not found.only)

    def _carry_up(self, code: Candidate) -> None:
        self.codes.setdefault(code.order, code)
        for large in self.asked or ():
            if large not in self.codes and is_subfield(code.order, large):
                lifted = embed(code.coefficients, code.order, large)
                self.codes[large] = Candidate(large, lifted, f"lifting from the subfield GF({code.order})")

    def _carry_down(self, evidence: Impossibility) -> None:
        large = evidence.order
        if isinstance(self.impossible.get(large), Outside):  # That one argument serves many fields.
            return
        self.impossible[large] = evidence
        for small in itertools.takewhile(lambda order: order * order <= large, field_orders()):
            if is_subfield(small, large) and (self.asked is None or small in self.asked):
                self.impossible.setdefault(small, Subfield(small, large))
