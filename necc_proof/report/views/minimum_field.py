"""The smallest field, for people and for JSON."""

import itertools
from collections.abc import Iterator
from typing import Any

from ...formats.documents.code_json import code_document
from ...formats.documents.versions import stamped
from ...questions.results import MinimumField
from ..blocks import Block, Table
from .bounds import SOURCES
from .code import kernel_table
from .goal import symbols_key
from .network import summary, wanted


def _headline(result: MinimumField) -> str:
    kind = wanted(result.goal)
    if result.asked:
        verdicts = ", ".join(f"GF({order}) is {found.verdict}" for order, found in result.fields.items())
        return f"For {kind}, {verdicts}."
    if result.status == "none":
        return f"No field has {kind}."
    if result.status == "exact":
        return f"The smallest field for {kind} is GF({result.upper})."
    upper = f"at most {result.upper}" if result.upper else "no code has been found"
    return f"Undecided: the smallest field for {kind} has at least {result.lower} elements, and {upper}."


def _field_rows(result: MinimumField) -> Iterator[list[object]]:
    for (verdict, reason), run in itertools.groupby(
        result.fields, lambda order: (result.fields[order].verdict, result.fields[order].reason)
    ):
        orders = list(run)
        listed = len(orders) < 5 or result.asked
        run_text = "all" if result.nowhere else f"{orders[0]} to {orders[-1]}"
        yield [", ".join(map(str, orders)) if listed else run_text, verdict, reason]


def blocks(result: MinimumField) -> Iterator[Block]:
    yield f"{_headline(result)} The network has {summary(result.goal.network)}."
    yield Table(["field", "verdict", "reason"], list(_field_rows(result)))
    rows = [[value, SOURCES[key]] for key, value in result.bounds.items()]
    uncounted = " (a dash: too long to count here; try necc bounds)" if None in result.bounds.values() else ""
    if rows:
        title = f"Published bounds: any field this large has a code{uncounted}"
        yield Table(["size", "what the bound counts, over all sinks"], rows, title)
    if result.code is not None:
        if not result.goal.plain:
            yield symbols_key(result.goal)
        yield kernel_table(result.code)
    if result.certificate is not None and not result.decided:
        covered = ", ".join(f"GF({order})" for order in result.certificate.arguments) or "no field"
        yield f"The certificate is partial: it rules out {covered}."


def document(result: MinimumField) -> dict[str, Any]:
    fields = {
        str(order): {"verdict": found.verdict, "reason": found.reason}
        | ({"sinks": list(found.sinks)} if found.sinks else {})
        | ({} if found.certified is None else {"certified": found.certified})
        for order, found in result.fields.items()
    }
    body = {
        "status": result.status,
        "lower": result.lower,
        "upper": result.upper,
        "rate": result.goal.rate,
        "beta": dict(result.goal.beta),
        "block": result.goal.block,
        "fields": fields,
        "bounds": dict(result.bounds),
        "code": None if result.code is None else code_document(result.code),
        "certified": result.certificate is not None and result.decided,
        "seed": result.seed,
        "seconds": round(result.seconds, 3),
    }
    return stamped("minfield", body)
