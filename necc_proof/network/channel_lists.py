"""Channels as a user lists them, before they are a `Network`: reading them, and finding what is wrong."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ..errors import InputError, Notice
from .names import channel_name, listing

__all__ = [
    "Channel",
    "cycle_error",
    "edges_of",
    "named_channels",
    "only_root",
    "reachable",
    "refuse_goal_attributes",
    "without_loops",
]


Channel: TypeAlias = tuple[str, str]
"""A tail and a head."""


def named_channels(channels: Iterable[Sequence[Hashable]]) -> list[Channel]:
    """Return the channels with strings for nodes. Two nodes are never given one name."""
    if not isinstance(channels, Iterable) or isinstance(channels, str | bytes):
        raise InputError(
            "a network must be a Network, a NetworkX graph, a built-in name, a path or a list of "
            f"(tail, head) pairs, not {type(channels).__name__}"
        )
    owners: dict[str, Hashable] = {}

    def name(node: Hashable) -> str:
        text = str(node)
        if owners.setdefault(text, node) != node:
            raise InputError(f"the nodes {owners[text]!r} and {node!r} would both be called {text!r}")
        return text

    named: list[Channel] = []
    for pair in channels:
        try:
            tail, head = () if isinstance(pair, set | frozenset | dict) else pair
            hash((tail, head))
        except (TypeError, ValueError):
            raise InputError(
                f"channel {channel_name(len(named))} must be a (tail, head) pair, not {pair!r:.40}"
            ) from None
        named.append((name(tail), name(head)))
    return named


def edges_of(graph: Any) -> Any:
    """Return a graph's edges as pairs. The keys of `to_networkx` give the channels their numbers back."""
    if graph.is_multigraph():
        keyed = {key: (tail, head) for tail, head, key in graph.edges(keys=True)}
        names = [*map(channel_name, range(graph.number_of_edges()))]
        if keyed.keys() == set(names):
            return [keyed[name] for name in names]
    return graph.edges()


def refuse_goal_attributes(attributes: Mapping[str, Any]) -> None:
    """Refuse a graph whose attributes look like a goal, since only its links would be read."""
    for key in ("messages", "wants", "errors", "secrets"):
        if isinstance(attributes.get(key), list | dict):
            raise InputError(
                f"the graph's attribute {key!r} would be ignored: it goes beside 'channels' in a JSON file, "
                "or to Goal.of"
            )


def without_loops(channels: list[Channel]) -> list[Channel]:
    kept = [(tail, head) for tail, head in channels if tail != head]
    looped = [tail for tail, head in channels if tail == head]
    if not kept:
        raise cycle_error(channels) if looped else InputError("the network has no channels")
    if looped:
        warnings.warn(
            f"dropped the self-loop at {listing(looped)}; the other channels are numbered without it",
            Notice,
            stacklevel=3,
        )
    return kept


def only_root(channels: Sequence[Channel]) -> str:
    heads = {head for _, head in channels}
    roots = list(dict.fromkeys(tail for tail, _ in channels if tail not in heads))
    if not roots:
        raise cycle_error(channels)
    if len(roots) > 1:
        raise InputError(f"several nodes have no incoming channel ({listing(roots)}): pick one with --source")
    return roots[0]


def reachable(channels: Sequence[Channel], source: str) -> set[str]:
    heads: dict[str, list[str]] = {}
    for tail, head in channels:
        heads.setdefault(tail, []).append(head)
    seen, queue = {source}, [source]
    for node in queue:
        for head in heads.get(node, ()):
            if head not in seen:
                seen.add(head)
                queue.append(head)
    return seen


def cycle_error(channels: Sequence[Channel], advice: str = "--orient breaks cycles") -> InputError:
    import networkx as nx

    cycle = [edge[0] for edge in nx.find_cycle(nx.DiGraph(channels))]
    shown = cycle if len(cycle) <= 20 else [*cycle[:18], "...", cycle[-1]]
    return InputError(f"the network has a cycle: {' -> '.join([*shown, cycle[0]])} ({advice})")
