"""A code's distances, for people and for JSON."""

from collections.abc import Iterator
from typing import Any

from ...algebra.orders import split_order
from ...codes.distance import UNBOUNDED, Verification, Witness
from ...formats.documents.versions import stamped
from ..blocks import Block, Table
from ..mathematics import field_name, sentence
from . import scenarios


def _witness(witness: Witness, order: int) -> tuple[str, str]:
    """Return the message and the errors, with powers of α over an extension field."""
    errors = scenarios.assignments(witness.errors.items(), order)
    return scenarios.value_text(witness.message, order), errors or "none"


def blocks(result: Verification) -> Iterator[Block]:
    if not result.redundancy:
        yield from scenarios.blocks(result)
        return
    verdicts = {True: "MDS", False: "regular, but not MDS", None: "regular; whether it is MDS is undecided"}
    verdict = verdicts[result.mds] if result.regular else "not regular"
    yield f"This code of rate {result.code.rate} over GF({result.code.field}) is {verdict}."
    if result.beta is not None:
        yield scenarios.against_beta(result)
    title = "" if split_order(result.code.field)[1] == 1 else sentence("Over ", field_name(result.code.field))
    rows = [
        [
            sink,
            found.distance if found.exact else f"{found.distance} to {found.upper}",
            result.redundancy[sink] + 1,
            *_witness(found.witness, result.code.field),
        ]
        for sink, found in result.sinks.items()
    ]
    yield Table(["sink", "distance", "Singleton bound", "message", "errors"], rows, title)
    yield "To the sink in a row, that message without errors looks like the zero message with those errors."
    if not result.exact:
        yield "The time ran out. Both ends of a range are proved, and the errors show the upper one."
    reduced: dict[tuple[int, str], list[str]] = {}
    for sink, found in result.sinks.items():
        if found.classical:
            reduced.setdefault((found.classical, found.method), []).append(sink)
    for (length, method), sinks in reduced.items():
        where = f"sink {sinks[0]}" if len(sinks) == 1 else f"{len(sinks)} sinks"
        yield (
            f"At {where}, the message arrives as {length} symbols, and one error can change any one of them "
            f"but no two. So the distance is that of a classical [{length}, {result.code.rate}] code. "
            f"Method: {method}."
        )


def _witness_document(witness: Witness) -> dict[str, Any]:
    units = {} if witness.units is None else {"units": [*map(list, witness.units)]}
    errors = {name: scenarios.listed(value) for name, value in witness.errors.items()}
    return {"message": [*map(scenarios.listed, witness.message)], "errors": errors, **units}


def document(result: Verification) -> dict[str, Any]:
    sinks = {
        sink: {
            "distance": scenarios.finite(found.distance) if found.exact else None,
            "lower": scenarios.finite(found.distance),
            "upper": scenarios.finite(found.upper),
            "method": found.method,
            "classical_length": found.classical,
            "redundancy": result.redundancy.get(sink),
            "witness": _witness_document(found.witness) if found.distance < UNBOUNDED else None,
        }
        for sink, found in result.sinks.items()
    }
    code = result.code
    body: dict[str, Any] = {
        "rate": code.rate,
        "field": code.field,
        "regular": result.regular,
        "mds": result.mds,
    }
    if not code.plain:
        body |= {"block": code.block, "secure": result.secure, "secrets": scenarios.secrets_document(result)}
    if result.beta is not None or not code.plain:
        body |= {"beta": dict(result.beta or code.goal.beta), "met": result.met}
    return stamped("verification", body | {"exact": result.exact, "sinks": sinks})
