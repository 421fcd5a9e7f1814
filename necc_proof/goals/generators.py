"""Random goals beyond the paper's model: a small core of coding nodes, and sinks that read parts of it.

The odds below only say how often each shape occurs, and a number that a list repeats is drawn more often.
"""

import random
from collections.abc import Collection
from typing import Any

from ..network.graph import Channel, channel_name
from .goal import Goal

__all__ = ["FEATURES", "random_goal"]

FEATURES = ("messages", "sums", "side information", "errors", "secrets", "blocks")


def random_goal(rng: random.Random, features: Collection[str], symbols: int, nodes: int, sinks: int) -> Goal:
    """Draw a goal with these `features`, and at most so many message symbols, coding nodes and sinks."""
    sizes = _sizes(rng, symbols, bool({"messages", "sums", "side information", "secrets"} & set(features)))
    apart = "messages" in features or "sums" in features
    at = {name: [f"s{rng.randint(1, len(sizes))}" if apart else "s"] for name in sizes}
    reach = {node: {name for name in at if node in at[name]} for (node,) in at.values()}
    channels: list[Channel] = []

    def attach(node: str, tails: list[str]) -> None:
        channels.extend((tail, node) for tail in tails)
        reach[node] = set().union(*(reach[tail] for tail in tails))

    readable = list(reach)
    for source in list(reach):
        if rng.random() < 0.5:
            attach(f"{source}r", [source] * rng.choice([1, 1, 2]))
            readable.append(f"{source}r")
    for number in range(1, rng.randint(1, nodes) + 1):
        attach(f"u{number}", _some(rng, readable, rng.choice([1, 2, 2, 3])))
        if rng.random() < 0.7:  # Otherwise each reader of the node gets a combination of its own.
            attach(f"v{number}", [f"u{number}"] * rng.choice([1, 1, 1, 2]))
        readable.append(channels[-1][1])
    wants = {}
    for number in range(1, rng.randint(1, sinks) + 1):
        sink = f"t{number}"
        attach(sink, _some(rng, readable, rng.choice([1, 2, 2, 3, 3, 4])))
        wants[sink] = _want(rng, sorted(reach[sink]), sizes, "sums" in features)
        if "side information" in features:
            for name in sizes:
                if name not in wants[sink][0] and rng.random() < 0.4:
                    at[name].append(sink)
        if rng.random() < 0.15:  # The sink also relays.
            readable.append(sink)
    used = {node for channel in channels for node in channel}
    messages = {name: {"at": at[name], "size": sizes[name]} for name in sizes if at[name][0] in used}
    names = [*map(channel_name, range(len(channels)))]
    # No β may be above the number of channels.
    betas = [0, 1, 1, 1, 2][: 2 + len(names)]
    return Goal.of(
        channels,
        beta={sink: rng.choice(betas) for sink in wants if "errors" in features},
        messages=messages,
        wants=wants,
        errors=_sets(rng, names, 4) if "errors" in features and rng.random() < 0.85 else None,
        secrets=[_secret(rng, list(messages), wants, names)] if "secrets" in features else None,
        block=2 if "blocks" in features else 1,
    )


def _sizes(rng: random.Random, symbols: int, several: bool) -> dict[str, int]:
    if not several or symbols == 1:
        return {"a": rng.randint(1, min(2, symbols))}
    sizes = [1] * rng.randint(2, symbols)
    if len(sizes) < symbols and rng.random() < 0.4:
        sizes[rng.randrange(len(sizes))] = 2
    return {"abcdefgh"[place % 8] + "'" * (place // 8): size for place, size in enumerate(sizes)}


def _some(rng: random.Random, nodes: list[str], count: int) -> list[str]:
    """Mostly different nodes, and later ones more often."""
    if count <= len(nodes) and rng.random() < 0.7:
        return rng.sample(nodes, count)
    return rng.choices(nodes, range(1, len(nodes) + 1), k=count)


def _want(rng: random.Random, names: list[str], sizes: dict[str, int], sums: bool) -> list[dict[str, int]]:
    first, *others = rng.sample(names, len(names))
    wanted = [{first: 1}]
    for name in others:
        if sums and sizes[name] == sizes[first] and rng.random() < 0.6:
            wanted[0][name] = rng.choice([1, 1, 1, -1, 2, 3])
        elif rng.random() < 0.25:
            wanted.append({name: 1})
    return wanted


def _sets(rng: random.Random, names: list[str], most: int) -> list[list[str]]:
    """Sets of one or two channels. Neighbours in the list tend to be parallel, or to meet at one node."""
    sets = []
    for _ in range(rng.randint(1, most)):
        place, kind = rng.randrange(len(names)), rng.random()
        if kind < 0.6:
            sets.append([names[place]])
        elif kind < 0.9:
            sets.append([names[place], names[place - 1]])
        else:
            sets.append([names[place], rng.choice(names)])
    return sets


def _secret(
    rng: random.Random, messages: list[str], wants: dict[str, Any], names: list[str]
) -> dict[str, Any]:
    wanted = [combination for listed in wants.values() for combination in listed]
    hide = rng.choice(wanted) if rng.random() < 0.7 else rng.choice(messages)
    return {"hide": [hide], "taps": rng.choice([1, 1, 1, 2]) if rng.random() < 0.4 else _sets(rng, names, 3)}
