"""The set of fields with a code, for people and for JSON."""

import itertools
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ...algebra.orders import next_order, orders_below
from ...errors import large_number
from ...formats.documents.versions import stamped
from ..blocks import Block, Table, Typeset
from ..mathematics import proposition, sentence
from .network import summary, wanted
from .regions import FIELD, MOST_IN_FULL, which_fields

if TYPE_CHECKING:  # A certificate's view shares this wording, and must not load the search.
    from ...questions.field_set import FieldSet
    from ...search.witnesses.large_fields import Bound

__all__ = ["blocks", "document", "listed"]

_MOST_LISTED = 12


def listed(orders: Sequence[int]) -> str:
    """Return some orders, or for many of them how many and where.

    >>> listed([2, 3]), listed(range(100, 200))
    ('2, 3', '100 fields from 100 to 199')
    """
    if len(orders) > _MOST_LISTED:
        return f"{len(orders):,} fields from {orders[0]} to {orders[-1]}"
    return ", ".join(map(str, orders))


def _headline(result: "FieldSet", bound: "Bound") -> Typeset:
    kind, size = wanted(result.goal), summary(result.goal.network)
    possible = result.possible if result.complete else result.possible[:_MOST_LISTED]
    which = which_fields(possible, result.threshold or bound.order)
    if result.threshold == 2:
        text = f"There is {kind} over every finite field. The network has {size}."
        return proposition(text, f"The network has {kind} over every finite field.")
    link = " if and only if " if result.complete else " if "
    start = "There is" if result.complete else "Not every field is decided. There is"
    text = f"{start} {kind} over GF(q){link}{which}. The network has {size}."
    none = sentence(
        " It has none if ", Typeset("q", "$q$"), f" is one of {', '.join(map(str, result.impossible))}."
    )
    claim = [f"The network has {kind} over ", FIELD, link, which, "."]
    return proposition(text, sentence(*claim, none if result.impossible and not result.complete else ""))


def _bound(bound: "Bound") -> str:
    if bound.colours is not None:
        return f"a Reed–Solomon code of length {len(set(bound.colours.values()))}, routed without coding"
    return f"more elements than primary patterns, of which at most {large_number(bound.order - 1)} matter"


def _rows(result: "FieldSet", bound: "Bound") -> Iterator[list[object]]:
    """Below the threshold the rows keep the fields' order; from there on they go by reason."""
    groups: dict[tuple[int, str, str], list[int]] = {}
    threshold = result.threshold if result.complete else None
    verdicts = ((order, result.verdict(order)) for order in orders_below(result.examined_below))
    runs = itertools.groupby(verdicts, lambda item: (item[1].verdict, item[1].reason))
    for number, ((verdict, reason), run) in enumerate(runs):
        orders = [order for order, _ in run]
        in_order = orders[0] < threshold if threshold else verdict == "impossible"
        groups.setdefault((number if in_order else -1, verdict, reason), []).extend(orders)
    for (_, verdict, reason), orders in groups.items():
        yield [listed(orders), verdict, reason]
    if result.threshold is None:
        yield [f"from {result.examined_below} to the bound", "undecided", "there are too many to go through"]
        yield [f"from {large_number(bound.order)} on", "possible", _bound(bound)]
    else:
        yield [f"from {next_order(bound.order)} on", "possible", _bound(bound)]


def _rows_by_reason(result: "FieldSet") -> Iterator[list[object]]:
    groups: dict[tuple[str, str], list[int]] = {}
    for order in orders_below(result.examined_below):
        found = result.verdict(order)
        groups.setdefault((found.verdict, found.reason), []).append(order)
    for (verdict, reason), orders in groups.items():
        yield [listed(orders), verdict, reason]


def _bound_entry(bound: "Bound") -> dict[str, Any]:
    return {"order": bound.order if bound.order < MOST_IN_FULL else None, "reason": _bound(bound)}


def blocks(result: "FieldSet") -> Iterator[Block]:
    if result.bound is not None:
        yield _headline(result, result.bound)
        yield Table(["field", "verdict", "reason"], list(_rows(result, result.bound)))
    else:
        from . import classification  # Loads SymPy.

        yield classification.headline(result)
        if result.classification and result.classification.only:
            yield Table(["field", "verdict", "reason"], list(_rows_by_reason(result)))
        yield from classification.evidence(result)
    if (certificate := result.certificate) is not None and not result.certified:
        gaps = []
        if result.unproved:
            gaps.append(f"that there is no code over {listed(result.unproved)}")
        if not certificate.existence and not certificate.classification:
            gaps.append("that all large fields have a code")
        yield f"The certificate is partial. It is not certified {', nor '.join(gaps)}."


def document(result: "FieldSet") -> dict[str, Any]:
    body = {
        "complete": result.complete,
        "threshold": result.threshold,
        "impossible": list(result.impossible),
        "undecided": list(result.undecided),
        "possible": list(result.possible),
        "orders": list(result.orders),
        "bound": result.bound and _bound_entry(result.bound),
        "examined_below": result.examined_below,
        "fields": {
            str(order): {"verdict": found.verdict, "reason": found.reason}
            for order in sorted(result.searched)
            if (found := result.verdict(order))
        },
        "integer_codes": [code.kernels for code in result.integer_codes],
        "rate": result.goal.rate,
        "beta": dict(result.goal.beta),
        "block": result.goal.block,
        "certified": result.certified,
        "seed": result.seed,
        "seconds": round(result.seconds, 3),
    }
    if result.classification is not None:
        from . import classification

        body |= classification.document(result)
    return stamped("fields", body)
