"""One claim's verdict, for people and for JSON."""

import itertools
from collections.abc import Iterator
from typing import Any

from ...claims.claim import ClaimResult, Counterexample, Example
from ...errors import large_number
from ...formats.documents.counterexample_json import case_document, counterexample_document
from ...formats.documents.versions import stamped
from ...goals.goal import Goal
from ..blocks import Block, Table
from ..mathematics import field_name, joined, ours, sentence
from .code import combination
from .goal import channel_sets, combinations, secret_text

# The channels that are listed: of a counterexample, and of the closest case where there is none.
_MOST_CHANNELS = 100
_MOST_CLOSEST = 24
_SHRUNK = {
    True: "No channel, node or sink can go: without any one of them, every case passes.",
    False: "It was shrunk, but some cases of the smaller networks were not tried or not settled.",
}


def verdict_word(result: ClaimResult) -> str:
    """Return the verdict. Only a proof is called one."""
    return "proved" if result.proved else result.verdict


def _goal_rows(goal: Goal) -> list[list[object]]:
    if goal.plain:
        return [
            ["rate", goal.rate],
            ["beta", ", ".join(f"{sink}: {beta}" for sink, beta in goal.beta.items())],
        ]
    rows: list[list[object]] = [
        [f"message {name}", f"{size} symbol(s) at {', '.join(at)}"]
        for name, at, size in goal.network.messages
    ]
    for sink, wanted in goal.wants.items():
        despite = f", despite {goal.beta[sink]} error(s)" if goal.beta[sink] else ""
        rows.append([f"{sink} wants", combinations(wanted) + despite])
    if goal.errors is not None:
        rows.append(["can fail", channel_sets(goal.errors) or "nothing"])
    rows += [["secret", "{}, from {}".format(*secret_text(goal, secret))] for secret in goal.secrets]
    if goal.block > 1:
        rows.append(["block", goal.block])
    return rows


def _case_rows(found: Counterexample | Example) -> list[list[object]]:
    most = _MOST_CHANNELS if isinstance(found, Counterexample) else _MOST_CLOSEST
    rows: list[list[object]] = []
    for name, value in found.chosen.items():
        if name == "network":
            named = zip(value.channel_names, value.channels, strict=True)
            channels = [f"{e}: {tail} -> {head}" for e, (tail, head) in itertools.islice(named, most)]
            left_out = len(value.channels) - len(channels)
            more = f" and {left_out:,} more (see --json)" if left_out else ""
            rows += [["channels", ", ".join(channels) + more]]
            rows += [["sinks", ", ".join(value.sinks)]]
        elif name == "goal":
            rows += _goal_rows(value)
        elif name == "code":
            sums = (ours(f"{e} = {combination(k, value.field)}") for e, k in value.kernels.items())
            rows.append(
                ["kernels", sentence(joined(", ", sums) or "all 0", " over ", field_name(value.field))]
            )
        else:
            rows.append([name, ", ".join(value) if name == "pattern" else value])
    known = {"w", "q", *found.chosen, *found.sides}
    rows += [[name, value] for name, value in found.quantities.items() if name not in known]
    return rows + [
        [name, value]
        for name, value in found.sides.items()
        if name != str(value) and name not in found.chosen
    ]


def counterexample_blocks(result: ClaimResult) -> Iterator[Block]:
    """Yield the counterexample, if there is one, with the values of both sides."""
    found, claim = result.counterexample, result.claim
    if found is None:
        return
    title = f"Counterexample to {claim.id} ({claim.statement}), confirmed by the reference checker"
    yield Table(["what", "value"], _case_rows(found), title)
    if found.minimal is not None:
        yield _SHRUNK[found.minimal]


def _ranges_text(result: ClaimResult) -> str:
    """Return the ranges that the cases spanned."""
    return ", ".join(
        f"{name} {low:,} to {large_number(high)}" if high > low else f"{name} {low:,}"
        for name, (low, high) in result.ranges.items()
    )


def blocks(result: ClaimResult) -> Iterator[Block]:
    given = f", given {result.claim.hypotheses}" if result.claim.hypotheses else ""
    limits = {"holds": f", for {result.scope}", "undecided": f", since {result.scope}", "refuted": ""}
    yield f"{verdict_word(result).capitalize()}: {result.claim.statement}{given}{limits[result.verdict]}."
    vacuous = f" Another {result.vacuous:,} were vacuous." if result.vacuous else ""
    caveat = " That is evidence, not a proof." if result.verdict == "holds" and not result.proved else ""
    yield (
        f"Engine: {result.evidence}. Cases: {result.cases:,} met the hypotheses, {result.skipped:,} did not, "
        f"and {result.unevaluated:,} could not be evaluated.{vacuous}{caveat}"
    )
    yield from counterexample_blocks(result)
    if result.verdict != "refuted" and not result.proved:
        if result.ranges:
            yield f"The cases had {_ranges_text(result)}."
        if result.closest:
            tight = ", in which two sides are equal" if result.closest.tight else ""
            title = f"The closest case{tight}"
            yield Table(["what", "value"], _case_rows(result.closest), title)


def fields(result: ClaimResult) -> dict[str, Any]:
    """Return the keys that `check` and `refute` share."""
    keys = ("verdict", "evidence", "proved", "scope", "cases", "skipped", "unevaluated", "vacuous")
    about = {
        "id": result.claim.id,
        "statement": result.claim.statement,
        "hypotheses": result.claim.hypotheses,
    }
    return (
        about
        | {key: getattr(result, key) for key in keys}
        | {"ranges": {name: list(ends) for name, ends in result.ranges.items()}}
        | {"closest": result.closest and case_document(result.closest) | {"tight": result.closest.tight}}
        | {"counterexample": counterexample_document(result)}
    )


def document(result: ClaimResult) -> dict[str, Any]:
    return stamped("verdict", fields(result))
