"""A goal, for people and for JSON."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...formats.documents.goal_json import block_entry
from ...formats.documents.versions import stamped
from ...goals.combinations import Combination, combination_text
from ...goals.goal import Goal
from ...goals.stating import Channels, Secret
from ...network.graph import channel_name
from ..blocks import Block, Table
from .network import summary, wanted

__all__ = [
    "blocks",
    "channel_sets",
    "combinations",
    "document",
    "in_blocks",
    "parts",
    "secret_text",
    "symbols_key",
    "symbols_text",
]

_SETS_SHOWN = 12


def in_blocks(goal: Goal) -> str:
    """Return the tail of a phrase, which is empty without blocks."""
    return f" with blocks of length {goal.block}" if goal.block > 1 else ""


def combinations(listed: Iterable[Combination]) -> str:
    """Return what a sink wants, or what a secret hides."""
    return ", ".join(map(combination_text, listed))


def channel_sets(sets: Sequence[Channels]) -> str:
    """Return the first few units or tapped sets.

    >>> channel_sets([(0,), (2, 3)])
    'e1, {e3, e4}'
    """
    names = ([*map(channel_name, found)] for found in sets[:_SETS_SHOWN])
    text = ", ".join(found[0] if len(found) == 1 else f"{{{', '.join(found)}}}" for found in names)
    return f"{text} and {len(sets) - _SETS_SHOWN:,} more" if len(sets) > _SETS_SHOWN else text


def secret_text(goal: Goal, secret: Secret) -> tuple[str, str]:
    """Return what is hidden, and from which taps."""
    if secret.together > 1 or secret.taps == tuple((e,) for e in range(len(goal.network.channels))):
        kind = "channel" if all(len(tapped) == 1 for tapped in secret.taps) else "block"
        taps = f"any {secret.together} {kind}s" if secret.together > 1 else f"any one {kind}"
    else:
        taps = ("any one of " if len(secret.taps) > 1 else "") + channel_sets(secret.taps)
    return combinations(secret.hide), taps


def symbols_text(indices: range) -> str:
    """Return the names of a message's symbols."""
    return f"d{indices[0] + 1}" + (f" to d{indices[-1] + 1}" if len(indices) > 1 else "")


def symbols_key(goal: Goal) -> str:
    """Return a sentence that says which message each symbol of a wider goal's kernels belongs to."""
    named = (f"{name} is {symbols_text(own)}" for name, own in goal.network.symbols.items())
    return f"In the kernels, {', '.join(named)}."


def parts(goal: Goal, with_beta: bool = False) -> Iterator[Block]:
    """Yield all that a wider goal states. A code has no β, so that is left out unless it is asked for."""
    network = goal.network
    rows: list[list[object]] = [
        [name, symbols_text(network.symbols[name]), ", ".join(at)] for name, at, _ in network.messages
    ]
    yield Table(["message", "symbols", "known at"], rows)
    wants = {sink: combinations(listed) for sink, listed in goal.wants.items()}
    if with_beta:
        yield Table(["sink", "wants", "β"], [[sink, text, goal.beta[sink]] for sink, text in wants.items()])
    else:
        yield Table(["sink", "wants"], [[sink, text] for sink, text in wants.items()])
    if goal.errors is not None:
        yield (
            f"One error can change any one of {channel_sets(goal.errors)}."
            if goal.errors
            else "No error can occur."
        )
    elif with_beta and any(goal.beta.values()):
        yield "One error can change any one channel."
    for secret in goal.secrets:
        yield "Nothing about {} may be learnt from {}.".format(*secret_text(goal, secret))


def blocks(goal: Goal) -> Iterator[Block]:
    if goal.plain:
        yield f"The goal is {wanted(goal)}, on {summary(goal.network)}."
        rows = [[sink, goal.min_cut(sink), beta] for sink, beta in goal.beta.items()]
        yield Table(["sink", "min cut", "β"], rows)
    else:
        yield f"A goal{in_blocks(goal)} on {summary(goal.network)}."
        yield from parts(goal, with_beta=True)


def document(goal: Goal) -> dict[str, Any]:
    body = {"network": goal.statement(), **block_entry(goal), "rate": goal.rate, "beta": dict(goal.beta)}
    return stamped("goal", body)
