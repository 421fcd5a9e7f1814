"""The verification of a code beyond the paper's model: what defeats each sink, and what leaks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...algebra.orders import split_order
from ...codes.code import Code
from ...codes.distance import UNBOUNDED, Leak, SinkDistance, Verification
from ...network.graph import listing
from ..blocks import Block, Table, Typeset
from ..mathematics import element, field_name, joined, sentence
from .goal import combinations, in_blocks, secret_text

__all__ = [
    "against_beta",
    "assignments",
    "blocks",
    "by_message",
    "finite",
    "listed",
    "secrets_document",
    "value_text",
]


def finite(distance: int) -> int | None:
    """Return a distance as JSON data, which has no infinity."""
    return distance if distance < UNBOUNDED else None


def listed(value: Any) -> Any:
    """Return a symbol as JSON data: an element, or a block's list of them."""
    return list(value) if isinstance(value, tuple) else value


def value_text(value: Any, order: int) -> str:
    """Return an element, or a tuple of values in brackets."""
    if isinstance(value, tuple):
        return sentence("(", joined(", ", (value_text(part, order) for part in value)), ")")
    written = element(value, order)
    return written if isinstance(written, str) else str(written)


def assignments(values: Iterable[tuple[str, Any]], order: int) -> Typeset:
    """Return "a=1, b=(0, 1)"."""
    return joined(", ", (sentence(f"{name}=", value_text(value, order)) for name, value in values))


def by_message(code: Code, symbols: Sequence[Any]) -> dict[str, Any]:
    """Return the value of each message: its symbol, or a tuple of them."""
    return {
        name: symbols[own[0]] if len(own) == 1 else tuple(symbols[own.start : own.stop])
        for name, own in code.network.symbols.items()
    }


def _sum(terms: Iterable[tuple[str, Any]], order: int) -> Typeset:
    """Return a linear combination, in which element j of the block x is x[j]."""
    elements = (
        (f"{name}[{place}]" if isinstance(factors, tuple) else name, factor)
        for name, factors in terms
        for place, factor in enumerate(factors if isinstance(factors, tuple) else [factors], 1)
    )
    return joined(
        " + ", (name if k == 1 else sentence(value_text(k, order), "*", name) for name, k in elements if k)
    )


def _equation(code: Code, leak: Leak) -> Typeset:
    """A message of one symbol goes by its own name, and the symbols of a longer one by theirs."""
    names = [
        name if len(own) == 1 else f"d{i + 1}" for name, own in code.network.symbols.items() for i in own
    ]
    revealed = _sum(zip(names, leak.revealed, strict=True), code.field)
    return sentence(_sum(leak.channels.items(), code.field), " = ", revealed)


def against_beta(result: Verification) -> str:
    """Say whether the code meets the goal with the β that was asked."""
    assert result.beta is not None
    values = sorted(set(result.beta.values()))
    goal = f"the goal with β = {values[0]}" if len(values) == 1 else "the goal with the β asked"
    if result.met is not False:
        return f"It meets {goal}." if result.met else f"Whether it meets {goal} is undecided."
    weak = [sink for sink, found in result.sinks.items() if found.upper <= result.beta[sink]]
    causes = [f"the distance is too small at {listing(weak)}"] if weak else []
    if result.secure is False:
        causes.append("a secret leaks")
    return f"It does not meet {goal}: {', and '.join(causes)}."


def _headline(result: Verification) -> str:
    unserved = [sink for sink, found in result.sinks.items() if not found.distance]
    serves = f"does not serve {listing(unserved)}" if unserved else "serves every sink"
    secrecy = ""
    if result.code.goal.secrets:
        secrecy = {
            True: f", {'but' if unserved else 'and'} keeps every secret",
            False: f", {'and' if unserved else 'but'} leaks a secret",
            None: "; whether it keeps every secret is undecided",
        }[result.secure]
    code = f"this code over GF({result.code.field}){in_blocks(result.code.goal)}"
    return f"Without errors, {code} {serves}{secrecy}."


def _scenario(code: Code, found: SinkDistance) -> list[object]:
    if found.distance == UNBOUNDED:
        return ["unbounded", None, None]
    return [
        found.distance if found.exact else f"{found.distance} to {found.upper}",
        assignments(by_message(code, found.witness.message).items(), code.field),
        assignments(found.witness.errors.items(), code.field) or "none",
    ]


def blocks(result: Verification) -> Iterator[Block]:
    code, goal = result.code, result.code.goal
    yield _headline(result)
    if result.beta is not None:
        yield against_beta(result)
    title = "" if split_order(code.field)[1] == 1 else sentence("Over ", field_name(code.field))
    rows = [
        [sink, combinations(goal.wants[sink]), *_scenario(code, found)]
        for sink, found in result.sinks.items()
    ]
    yield Table(["sink", "wants", "distance", "messages", "errors"], rows, title)
    if any(found.distance < UNBOUNDED for found in result.sinks.values()):
        counted = "" if goal.errors is None else " A distance counts the units that fail."
        yield (
            "To the sink in a row, those messages without errors look like zero messages with those "
            f"errors, though what it wants differs.{counted}"
        )
    if any(found.distance == UNBOUNDED for found in result.sinks.values()):
        yield "Unbounded means that all the errors that can occur, even together, cannot defeat the sink."
    if not result.exact:
        yield "The time ran out. Both ends of a range are proved, and the errors show the upper one."
    if goal.secrets:
        rows = []
        for number, secret in enumerate(goal.secrets):
            leak, verdict = result.leaks.get(number), "kept" if number in result.leaks else "undecided"
            rows.append(
                [*secret_text(goal, secret), sentence("leaks: ", _equation(code, leak)) if leak else verdict]
            )
        yield Table(["secret", "taps", "verdict"], rows)


def secrets_document(result: Verification) -> list[dict[str, Any]]:
    """Return, for each secret, whether it is kept, and else the leak."""
    entries = []
    for number in range(len(result.code.goal.secrets)):
        leak = result.leaks.get(number)
        shown = leak and {
            "channels": {name: listed(factor) for name, factor in leak.channels.items()},
            "revealed": [*map(listed, leak.revealed)],
        }
        entries.append({"kept": leak is None if number in result.leaks else None, "leak": shown})
    return entries
