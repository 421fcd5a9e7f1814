"""The statistics of random codes, for people and for JSON."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ...codes.randomness.failure_bounds import FailureBound
from ...codes.randomness.random_codes import CONFIDENCE, Failure, FieldStatistics, RandomCodes
from ...formats.documents.versions import stamped
from ..blocks import Block, Table
from .network import summary, wanted

BOUND_NAMES = {
    "theorem_11": "Theorem 11",
    "corollary_12": "Corollary 12",
    "corollary_12_all_channels": "Corollary 12, all channels",
    "theorem_13": "Theorem 13",
    "corollary_14": "Corollary 14",
    "proposition_3": "Proposition 3",
}
# JSON has a longer fraction rounded, since Python would soon refuse to print it or to read it back.
_LONGEST_FRACTION_BITS = 4000


def _rounded(value: Fraction) -> str:
    """A bound out of its range can be far too large for a float."""
    return f"{Decimal(value.numerator) / Decimal(value.denominator):.4g}"


def _number(value: Fraction | float) -> str:
    return str(value) if isinstance(value, Fraction) else f"{value:.4g}"


def _measured(failure: Failure) -> str:
    if isinstance(failure.value, Fraction):
        return (
            f"{failure.value} = {float(failure.value):.4g}"
            if failure.value.denominator > 1
            else str(failure.value)
        )
    return f"{failure.value:.5g} ({failure.low:.5g} to {failure.high:.5g})"


def _bound(bound: FailureBound | None) -> str | None:
    if bound is None:
        return None
    if not bound.applies:
        return "hypothesis fails"
    return f"{_rounded(bound.value)} (vacuous)" if bound.vacuous else _rounded(bound.value)


def _failure_table(title: str, header: str, failures: dict[Any, Failure]) -> Table:
    keys = [key for key in BOUND_NAMES if any(key in failure.bounds for failure in failures.values())]
    rows = [
        [name, _measured(found), *(_bound(found.bounds.get(key)) for key in keys)]
        for name, found in failures.items()
    ]
    return Table([header, "failure", *(BOUND_NAMES[key] for key in keys)], rows, title)


def blocks(result: RandomCodes) -> Iterator[Block]:
    goal, fields = result.goal, result.fields
    methods = ", ".join(
        f"GF({q}) {f'by {found.trials:,} trials' if found.trials else 'exactly'}"
        for q, found in fields.items()
    )
    sampled = any(found.trials for found in fields.values())
    intervals = f" Intervals are {CONFIDENCE:.0%} Clopper-Pearson." if sampled else ""
    yield f"Random codes on {summary(goal.network)}: {methods}.{intervals}"
    title = f"Probability of not getting {wanted(goal)}"
    yield _failure_table(title, "field", {order: found.failure for order, found in fields.items()})
    if not goal.mds:
        not_mds = {order: found.mds_failure for order, found in fields.items()}
        yield _failure_table("Probability of not getting an MDS code", "field", not_mds)
    if len(fields) == 1 and len(goal.beta) > 1:
        (found,) = fields.values()
        yield _failure_table(
            f"{title}, by sink", "sink", {sink: at.failure for sink, at in found.sinks.items()}
        )
    top = max(len(at.distribution) for found in fields.values() for at in found.sinks.values())
    rows = [
        [order, sink, *(_number(at.distribution[d]) if d in at.distribution else None for d in range(top))]
        for order, found in fields.items()
        for sink, at in found.sinks.items()
    ]
    yield Table(
        ["field", "sink", *(f"d = {d}" for d in range(top))], rows, "Minimum distance (0: cannot decode)"
    )


def _json(value: Fraction | float) -> str | float:
    if not isinstance(value, Fraction):
        return value
    size = max(value.numerator.bit_length(), value.denominator.bit_length())
    return str(value) if size <= _LONGEST_FRACTION_BITS else _rounded(value)


def _failure_document(failure: Failure) -> dict[str, Any]:
    bounds = {
        key: {"value": _json(bound.value), "applies": bound.applies, "vacuous": bound.vacuous}
        for key, bound in failure.bounds.items()
    }
    return {key: _json(getattr(failure, key)) for key in ("value", "low", "high")} | {"bounds": bounds}


def _field_document(found: FieldStatistics) -> dict[str, Any]:
    def failures(place: Any) -> dict[str, Any]:
        return {
            "failure": _failure_document(place.failure),
            "mds_failure": _failure_document(place.mds_failure),
        }

    sinks = {
        sink: failures(at) | {"distribution": {str(d): _json(p) for d, p in at.distribution.items()}}
        for sink, at in found.sinks.items()
    }
    return {"exact": found.trials is None, "trials": found.trials, **failures(found), "sinks": sinks}


def document(result: RandomCodes) -> dict[str, Any]:
    fields = {str(order): _field_document(found) for order, found in result.fields.items()}
    first = min(result.fields)
    body = {"rate": result.goal.rate, "seed": result.seed, "confidence": CONFIDENCE, "field": first}
    return stamped("random", body | fields[str(first)] | {"fields": fields})
