"""The answer to the question which fields have a code, and its certificate."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..algebra.fields import MAX_TABLE_ORDER, embed, field_order
from ..algebra.orders import is_subfield, next_order, orders_below, split_order
from ..certificates.certificate import Argument, Certificate, code_entry
from ..codes.code import Code
from ..display import Displayable
from ..errors import TooLargeError
from ..goals.goal import Goal
from ..network.graph import channel_name
from ..runtime.clock import finish
from ..search.evidence import Outside
from ..search.reasons import reason
from ..search.witnesses.large_fields import Bound, reed_solomon_code
from .code_family import CodeFamily
from .minfield import minimum_field
from .results import FieldVerdict

if TYPE_CHECKING:
    import sympy

    from ..cases.classification import Classification
    from ..cases.search import Exclusion
    from ..symbolic.lifting import IntegerCode

__all__ = ["FieldSet"]

_HORIZON = 64
"""Where the bound is past the largest field with tables, only the fields below this are examined."""
_LISTED_BELOW = 257
"""`orders` ends here."""


@dataclass(frozen=True)
class FieldSet(Displayable):
    """The fields with a code. For the paper's goal, those are all from a `threshold` on, and some below it.

    The evidence is the verdicts on the fields that were `searched`, and what speaks of infinitely many. For
    the paper's goal, that is the `bound` and the `integer_codes`. Any other has a `classification`.
    """

    view = "field_set"

    goal: Goal
    bound: Bound | None
    searched: Mapping[int, FieldVerdict]
    integer_codes: "tuple[IntegerCode, ...]" = ()
    seed: int = 0
    seconds: float = 0.0
    certificate: Certificate | None = None
    classification: "Classification | None" = dataclasses.field(default=None, repr=False)
    exclusions: "Mapping[int, Exclusion]" = dataclasses.field(default_factory=dict, repr=False)
    """The algebra's arguments against single fields."""

    def __getstate__(self) -> tuple[list[Any], dict[str, Any]]:
        """Put the cases first, each after its children, or pickle would recurse as deep as a tree is."""
        roots = [exclusion.root for exclusion in self.exclusions.values()]
        if self.classification is not None and self.classification.root is not None:
            roots.append(self.classification.root)
        nodes = list(dict.fromkeys(roots))
        for node in nodes:
            nodes += node.children
        return nodes[::-1], vars(self)

    def __setstate__(self, state: tuple[list[Any], dict[str, Any]]) -> None:
        _, attributes = state
        vars(self).update(attributes)

    @property
    def examined_below(self) -> int:
        """The bound, unless the fields below it are too many to go through. The algebra goes up to 256, or on
        to its families' thresholds."""
        if self.bound is None:
            return max(_LISTED_BELOW, self._algebra.threshold)
        return self.bound.order if self.bound.order <= MAX_TABLE_ORDER else _HORIZON

    @property
    def _algebra(self) -> "Classification":
        assert self.classification is not None
        return self.classification

    @cached_property
    def families(self) -> tuple[CodeFamily, ...]:
        """The algebra's families of codes. Those that it cannot solve for all fields come last."""
        found = self.classification
        return tuple(CodeFamily(self.goal, f) for f in (*found.families, *found.systems)) if found else ()

    def _subfield_code(self, order: int) -> Code | None:
        prime, degree = split_order(order)
        verdicts = (self.searched.get(prime**k) for k in range(degree, 0, -1) if degree % k == 0)
        return next((found.code for found in verdicts if found and found.code), None)

    def _integer_code(self, order: int) -> "IntegerCode | None":
        prime = split_order(order)[0]
        return next((code for code in self.integer_codes if code.serves(prime)), None)

    def verdict(self, field: Any) -> FieldVerdict:
        """Return what is known of any one field, and why."""
        order = field_order(field)
        found = self.searched.get(order, FieldVerdict("undecided", "it was not reached"))
        if found.verdict != "undecided":
            return found
        if self.bound is None:
            if order not in self._algebra.only:
                return FieldVerdict("impossible", reason(self.goal, Outside(order, not self._algebra.only)))
            if family := self._algebra.family_for(order):
                return FieldVerdict("possible", f"family {self._algebra.families.index(family) + 1}")
        elif order >= self.bound.order:
            routed = self.bound.colours is not None
            why = "a routed Reed–Solomon code" if routed else "the bound by primary patterns"
            return FieldVerdict("possible", why)
        if self._subfield_code(order):
            return FieldVerdict("possible", "the code of a subfield")
        return FieldVerdict("possible", "a code with integer kernels") if self._integer_code(order) else found

    def code_over(self, field: Any) -> Code | None:
        """Return a code over any field that is known to have one. Past the count of patterns, it searches."""
        order, goal = field_order(field), self.goal
        if small := self._subfield_code(order):
            values = small.flat if small.field == order else embed(small.flat, small.field, order)
            return Code.from_coefficients(goal, None, order, values)
        if whole := self._integer_code(order):
            prime = split_order(order)[0]
            kernels = {e: {d: k % prime for d, k in entries.items()} for e, entries in whole.kernels.items()}
            return Code(goal, None, order, kernels)
        if self.bound is None:
            return self._member(order)
        if order < self.bound.order:
            return None
        if self.bound.colours is not None:
            routed = reed_solomon_code(goal.simplest, self.bound.colours, order)
            return routed if goal.plain else Code.from_coefficients(goal, None, order, routed.coefficients)
        return minimum_field(goal, fields=[order], seed=self.seed).code

    def _member(self, order: int) -> Code | None:
        from ..cases.points import coefficients_at, solution

        if (family := self._algebra.family_for(order)) is None:
            return None
        values = finish(solution(family, order, self.seed))
        assert values is not None
        return Code.from_coefficients(self.goal, None, order, coefficients_at(family, order, values))

    @cached_property
    def _exceptions(self) -> dict[int, str]:
        verdicts = ((order, self.verdict(order).verdict) for order in orders_below(self.examined_below))
        return {order: verdict for order, verdict in verdicts if verdict != "possible"}

    @property
    def impossible(self) -> tuple[int, ...]:
        """The orders that are proved to have no code."""
        return tuple(order for order, verdict in self._exceptions.items() if verdict == "impossible")

    @property
    def undecided(self) -> tuple[int, ...]:
        """The orders that were examined, and stay open."""
        return tuple(order for order, verdict in self._exceptions.items() if verdict == "undecided")

    @property
    def threshold(self) -> int | None:
        """The order from which on every field is known to have a code. None if there is none."""
        if self.bound is None and not self._algebra.covered.everything:
            return None
        if self.bound is not None and self.examined_below < self.bound.order:
            return None
        return next_order(max(self._exceptions, default=1) + 1)

    @property
    def possible(self) -> tuple[int, ...]:
        """The orders below the threshold that have a code."""
        orders = orders_below(self.threshold or self.examined_below)
        return tuple(order for order in orders if order not in self._exceptions)

    @property
    def orders(self) -> tuple[int, ...]:
        """Every order up to 256 that is known to have a code."""
        return tuple(q for q in orders_below(_LISTED_BELOW) if self.verdict(q).verdict == "possible")

    @property
    def exceptions(self) -> tuple[int, ...]:
        """The few orders without a known code, although larger fields like them all have one."""
        return tuple(q for q in self._exceptions if self.bound is not None or q in self._algebra.covered)

    @property
    def complete(self) -> bool:
        """Whether every finite field is decided."""
        finite = self._algebra.settled if self.bound is None else self.threshold is not None
        return finite and not self.undecided

    @cached_property
    def code(self) -> Code | None:
        """A code over the smallest field that is known to have one, unless that needs a long search or
        is too large to hold."""
        try:
            return self._smallest_code()
        except TooLargeError:
            return None

    def _smallest_code(self) -> Code | None:
        if self.possible:
            return self.code_over(self.possible[0])
        if self.bound is None:
            order = next((q for q in self._algebra.covered.orders() if self._algebra.family_for(q)), None)
            return self.code_over(order) if order and order <= MAX_TABLE_ORDER else None
        at_hand = self.complete or self.bound.colours is not None
        return self.code_over(self.threshold) if self.threshold and at_hand else self._first_found()

    def _first_found(self) -> Code | None:
        return next((found.code for _, found in sorted(self.searched.items()) if found.code), None)

    @property
    def certified(self) -> bool:
        """Whether there is a certificate that covers all that is decided."""
        certificate = self.certificate
        return bool(
            certificate and (certificate.existence or certificate.classification) and not self.unproved
        )

    @property
    def unproved(self) -> tuple[int, ...]:
        """The impossible orders that no certificate covers."""
        covered = self.certificate.arguments if self.certificate else ()
        allowed = (q for q in self.impossible if self.bound is not None or q in self._algebra.only)
        return tuple(order for order in allowed if order not in covered)

    def to_sympy(self) -> "sympy.Set":
        """Return a set of numbers, of which the prime powers are the orders known to have a code.

        Where the fields are those in which a polynomial has a root, and no congruence says so, the set has
        only the orders that were examined.
        """
        import sympy

        listed, start = sympy.FiniteSet(*self.possible), self.threshold or (self.bound and self.bound.order)
        if start:
            return listed | sympy.Range(start, sympy.oo)
        from ..cases.expressions import condition

        order, covered = sympy.Symbol("q"), self._algebra.covered
        if not covered or (rule := condition(covered, order)) is None:
            return listed
        rule = sympy.And(rule, *(sympy.Ne(order, exception) for exception in self.exceptions))
        single = sympy.FiniteSet(*(q for q in self.possible if q not in covered))
        return sympy.Union(single, sympy.ConditionSet(order, rule, sympy.Range(2, sympy.oo)))

    def with_certificate(self, arguments: Mapping[int, Argument]) -> "FieldSet":
        """Return this result with a certificate, given the arguments against the impossible fields."""
        if self.bound is None:
            return dataclasses.replace(self, certificate=self._classified(arguments))
        certificate = Certificate.of(self.goal, self.code, arguments)
        if self.threshold is not None and not self.bound.walked:
            certificate = dataclasses.replace(certificate, existence=self._existence(self.bound, certificate))
        return dataclasses.replace(self, certificate=certificate)

    def _classified(self, arguments: Mapping[int, Argument]) -> Certificate:
        from ..certificates.cases import classification_entry

        code, found = self.code, self._algebra
        smaller = (q for q in orders_below(code.field if code else 2) if q not in found.only)
        outside = {order: Argument.outside(order) for order in smaller}
        claim = classification_entry(self.goal.simplest, found, self.exceptions, self._single_codes())
        return dataclasses.replace(
            Certificate.of(self.goal, code, {**arguments, **outside}), classification=claim
        )

    def _single_codes(self) -> list[Code]:
        """Return the codes that were found, without those that another code makes needless."""
        codes: list[Code] = []
        for order, found in sorted(self.searched.items()):
            if (
                found.code
                and not self._integer_code(order)
                and not any(is_subfield(c.field, order) for c in codes)
            ):
                codes.append(found.code)
        return codes

    def _existence(self, found: Bound, certificate: Certificate) -> dict[str, Any]:
        bound: dict[str, Any] = {"channels": [*map(channel_name, found.channels)]}
        if found.colours is not None:
            bound = {"colours": {channel_name(e): colour for e, colour in found.colours.items()}}
        return {
            "threshold": self.threshold,
            "undecided": [order for order in self._exceptions if order not in certificate.arguments],
            "bound": bound,
            "codes": [*map(code_entry, self._single_codes())],
            "integer_codes": [code.kernels for code in self.integer_codes],
        }
