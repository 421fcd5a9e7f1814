"""A transmission, for people and for JSON."""

from collections.abc import Iterator
from typing import Any

from ...codes.distance import UNBOUNDED
from ...codes.sending.messages import payload_rows
from ...codes.sending.transmission import Delivery, Transmission
from ...formats.documents.versions import stamped
from ..blocks import Block, Table
from ..mathematics import field_name, sentence, vector
from .goal import combinations
from .scenarios import assignments, finite

_MOST_SYMBOLS = 16


def _distance(delivery: Delivery) -> int | str:
    found = delivery.decoding
    if found.distance == UNBOUNDED:
        return "unbounded"
    return found.distance if found.upper is None else f"{found.distance} to {found.upper}"


def _outcome(delivery: Delivery) -> str:
    found = delivery.decoding
    if found.status == "undecided":
        return "undecided: the time ran out"
    if found.status == "ambiguous":
        return "ambiguous: several messages fit"
    if found.status == "decoded":
        return "decoded correctly" if delivery.correct else "decoded to a WRONG message"
    guess = (
        ""
        if found.symbols is None
        else f"; the nearest message is {'right' if delivery.correct else 'wrong'}"
    )
    return f"detected more than it can surely correct{guess}"


def _by_message(result: Transmission, packets: Any) -> dict[str, list[int]]:
    symbols = result.code.scalar.network.symbols
    return {name: packets[rows.start : rows.stop].ravel().tolist() for name, rows in symbols.items()}


def _sent_by_name(result: Transmission) -> str:
    order, keys = result.code.field, len(payload_rows(result.code.goal)) < len(result.sent)
    if result.size is not None:
        return f"Sent {result.size} bytes{', with random keys,' if keys else ''} over GF({order})"
    if result.sent.size > _MOST_SYMBOLS:
        return f"Sent {result.sent.size} symbols over GF({order})"
    named = _by_message(
        result, result._numbering.to_default(result.sent) if result._numbering else result.sent
    )
    values = ((name, part[0] if len(part) == 1 else tuple(part)) for name, part in named.items())
    return sentence("Sent ", assignments(values, order), " over ", field_name(order))


def _sent(result: Transmission) -> str:
    if not result.code.plain:
        return _sent_by_name(result)
    symbols, order = result.sent.ravel(), result.code.field
    what: str = f"{len(symbols)} symbols" if result.size is None else f"{result.size} bytes"
    field: str = f"GF({order})"
    if result.size is None and len(symbols) <= _MOST_SYMBOLS:
        values = result._numbering.to_default(symbols) if result._numbering else symbols
        what, field = vector(values.tolist(), order), field_name(order)
    return sentence("Sent ", what, f" as {result.code.rate} packet(s) over ", field)


def blocks(result: Transmission) -> Iterator[Block]:
    yield sentence(
        _sent(result),
        f". Errors: {', '.join(result.errors) or 'none'}. Erasures: {', '.join(result.erasures) or 'none'}.",
    )
    rows: list[list[object]] = [
        [
            sink,
            _distance(at),
            "yes" if at.guaranteed else "no",
            ", ".join(at.decoding.pattern) or None,
            _outcome(at),
        ]
        for sink, at in result.sinks.items()
    ]
    headers, code = ["sink", "distance", "guaranteed", "errors located", "outcome"], result.code
    if not code.plain:
        headers.insert(1, "wants")
        for row, sink in zip(rows, result.sinks, strict=True):
            row.insert(1, combinations(code.goal.wants[sink]))
    yield Table(headers, rows)
    if not all(at.guaranteed for at in result.sinks.values()):
        caveat = "Where 2*errors + erasures reaches the distance, nothing is guaranteed."
        if not code.plain and code.goal.errors is not None:
            caveat += " Both count by units, and an error elsewhere voids the guarantee."
        yield caveat
    if any(at.decoding.upper for at in result.sinks.values()):
        yield "The time ran out before every distance was exact, so the guarantee uses the lower bound."


def document(result: Transmission) -> dict[str, Any]:
    def listed(symbols: Any) -> list[int] | None:
        return None if symbols is None or result.size is not None else list(symbols.ravel().tolist())

    sinks = {
        sink: {
            "status": at.decoding.status,
            "distance": finite(at.decoding.distance) if at.decoding.upper is None else None,
            "lower": finite(at.decoding.distance),
            "upper": finite(at.decoding.upper or at.decoding.distance),
            "guaranteed": at.guaranteed,
            "correct": at.correct,
            "located": list(at.decoding.pattern),
            "message": listed(at.decoding.symbols),
        }
        for sink, at in result.sinks.items()
    }
    sent: dict[str, Any] = {"message": listed(result.sent), "bytes": result.size}
    if not result.code.plain:
        sent["messages"] = _by_message(result, result.sent) if result.size is None else None
    return stamped(
        "transmission", sent | {"errors": result.errors, "erasures": result.erasures, "sinks": sinks}
    )
