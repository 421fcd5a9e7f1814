"""A graph as a file has it, before it becomes a network.

A reader returns a `Graph`, with the file's own ids and attributes. `assemble` makes a `Topology` of it.
"""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple

from ..errors import InputError, Notice, TooLargeError
from ..network.channel_lists import refuse_goal_attributes
from ..network.graph import MAX_CHANNELS, listing
from .capacities import channel_counts, number
from .channel_numbers import in_order, numbering_key

__all__ = [
    "GOAL_KEYS",
    "Graph",
    "Link",
    "Node",
    "Topology",
    "assemble",
    "declared_ends",
    "direction",
    "goal_parts",
    "look_of",
    "refuse_capacity",
]

GOAL_KEYS = ("messages", "wants", "errors", "secrets", "keys", "block")
_READ_OR_DRAWN = ("id", "label", "name", "role", "x", "y", "pos")


class Node(NamedTuple):
    """A declared node. Its attributes may give it a `label` or `name`, and a `role`: source or sink."""

    id: str
    attributes: Mapping[str, Any]


class Link(NamedTuple):
    """A link between two node ids. `place` says where the file has it, for messages."""

    tail: str
    head: str
    attributes: Mapping[str, Any]
    place: str


class Graph(NamedTuple):
    """`directed` is None if some links are and some are not. `attributes` may name a source and sinks."""

    nodes: Sequence[Node]
    links: Sequence[Link]
    directed: bool | None
    attributes: Mapping[str, Any] = MappingProxyType({})

    def folded(self) -> "Graph":
        """Return the undirected graph, if each link is there in both directions, as in a symmetric matrix."""

        def key(link: Link, step: int) -> tuple[object, ...]:
            values = (
                value if (found := number(value)) is None else found for value in link.attributes.values()
            )
            return (*link[:2][::step], *map(str, values))

        if Counter(key(link, 1) for link in self.links) != Counter(key(link, -1) for link in self.links):
            return self
        first: dict[frozenset[str], str] = {}
        kept = [link for link in self.links if first.setdefault(frozenset(link[:2]), link.tail) == link.tail]
        return self._replace(links=kept, directed=False)


def direction(directed: Iterable[bool]) -> bool | None:
    """Return `Graph.directed` for links that each say whether they are."""
    kinds = set(directed)
    return None if len(kinds) > 1 else kinds != {False}


@dataclass(frozen=True)
class Topology:
    """Nodes by name, and one link for each channel. `aliases` maps the file's other ids to names.

    `holder` is the JSON object that the network was part of, such as a code or a counterexample.
    `renumbered` says that the file names its channels e1, e2, ... in a way that could not be kept.
    `goal` has what the file asks beyond the paper's model, as keyword arguments of `Goal.of`.
    """

    nodes: tuple[str, ...]
    links: tuple[tuple[str, str], ...]
    directed: bool | None
    source: str | None = None
    sinks: tuple[str, ...] | None = None
    aliases: Mapping[str, str] = field(default_factory=dict)
    holder: Mapping[str, Any] = field(default_factory=dict)
    renumbered: bool = False
    goal: Mapping[str, Any] = field(default_factory=dict)


def goal_parts(document: Mapping[str, Any]) -> dict[str, Any]:
    """Return the `GOAL_KEYS` that say something."""
    idle = {"block": 1, "keys": 0}
    return {
        key: value
        for key in GOAL_KEYS
        if (value := document.get(key)) is not None
        and not (type(value) is int and value == idle.get(key))
        and not (key == "secrets" and value == [])
    }


def look_of(name: str) -> str:
    """Return what is left of a name without letter case, and without differences that a reader cannot see."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _lower(attributes: Mapping[str, Any]) -> dict[str, Any]:
    return {
        str(key).strip().casefold(): value for key, value in attributes.items() if value not in (None, "")
    }


def refuse_capacity(topology: Topology, capacity: object) -> Topology:
    """Return a graph whose links have no attributes, unless the user named one."""
    channel_counts([], [], capacity)
    return topology


def assemble(graph: Graph, capacity: object = None) -> Topology:
    """Name the nodes and multiply the links. No two nodes and no two links are merged.

    A node that only links mention is taken as declared. `capacity` names the attribute that counts channels.
    Channels that the file numbers come in the order of their numbers.
    """
    nodes, links, directed, about = graph
    refuse_goal_attributes(_lower(about))
    declared: dict[str, dict[str, Any]] = {}
    for node in nodes:
        if node.id in declared:
            raise InputError(f"two nodes have the id {node.id!r}")
        declared[node.id] = _lower(node.attributes)
    for link in links:
        for end in link[:2]:
            declared.setdefault(end, {})
    names = _names(declared)
    _mention_twins(names.values())
    _mention_unused(declared.values())
    attributes = [_lower(link.attributes) for link in links]
    key, numbers = numbering_key(attributes)
    for found, channel in zip(attributes, numbers, strict=True):
        if key and channel is not None and key != str(capacity).casefold():
            del found[key]
    counts = channel_counts(attributes, [link.place for link in links], capacity)
    if sum(counts) > MAX_CHANNELS:
        raise TooLargeError(f"the graph has {sum(counts):,} links, and the limit is {MAX_CHANNELS:,}")
    pairs = tuple(
        (names[a], names[b]) for (a, b, *_), count in zip(links, counts, strict=True) for _ in range(count)
    )
    renumbered = False
    if key is not None and key != str(capacity).casefold():
        each = [channel for channel, count in zip(numbers, counts, strict=True) for _ in range(count)]
        pairs, renumbered = in_order(pairs, each)
    source, sinks = _ends(declared, {*declared, *names.values()}, _lower(about))
    return Topology(
        tuple(names.values()),
        pairs,
        directed,
        None if source is None else names.get(source, source),
        tuple(names.get(sink, sink) for sink in sinks) or None,
        names,
        renumbered=renumbered,
    )


def _mention_unused(nodes: Iterable[Mapping[str, Any]]) -> None:
    unused: dict[str, None] = {}
    for attributes in filter(None, nodes):
        unused |= dict.fromkeys(key for key in attributes if key not in _READ_OR_DRAWN)
        if (role := str(attributes.get("role", "sink")).strip().casefold()) not in ("source", "sink"):
            unused[f"role {role}"] = None
    if unused:
        warnings.warn(f"ignored the nodes' {listing(list(unused))}", Notice, stacklevel=3)


def _ends(
    declared: Mapping[str, Mapping[str, Any]], known: set[str], graph: Mapping[str, Any]
) -> tuple[str | None, list[str]]:
    """Return the ids or names of the source and the sinks. A graph's `source` may just credit its origin."""

    def having(role: str) -> list[str]:
        return [
            node
            for node, found in declared.items()
            if found and str(found.get("role")).strip().casefold() == role
        ]

    sources = having("source")
    if not sources and "source" in graph and str(graph["source"]) in known:
        sources = [str(graph["source"])]
    if len(sources) > 1:
        raise InputError(f"several nodes have the role of source: {listing(sources)}")
    listed = graph.get("sinks", graph.get("sink"))
    if listed is not None and not isinstance(listed, list | tuple | set):
        listed = [listed] if str(listed) in known else re.findall(r"""[^][,\s'"]+""", str(listed))
    return next(iter(sources), None), having("sink") if listed is None else [*map(str, listed)]


def _names(declared: Mapping[str, Mapping[str, Any]]) -> dict[str, str]:
    """Call each node by its label. One whose label is repeated gets its id as well."""
    labels = {node: str(found.get("label", found.get("name", node))) for node, found in declared.items()}
    taken = Counter(labels.values())
    repeated = [label for label, count in taken.items() if count > 1]
    names = {}
    for node, label in labels.items():
        name = label
        if taken[label] > 1:
            name = f"{label}#{node}"
            while name in taken:
                name += "#"
            taken[name] = 1
        names[node] = name
    if repeated:
        example = next(names[node] for node, label in labels.items() if label == repeated[0])
        message = (
            f"several nodes are labelled {listing(repeated)}, so each has its id added, as in {example!r}"
        )
        warnings.warn(message, Notice, stacklevel=2)
    return names


def _mention_twins(names: Iterable[str]) -> None:
    """Names that look alike are most likely one node typed twice, but merging them would be a guess."""
    first: dict[str, str] = {}
    for name in names:
        # A spreadsheet may write the node 7 as 007 or 7.0. The pattern is slow on a very long name.
        plain = re.sub(r"\A0*(\d+)(\.0*)?\Z", r"\1", name[:99]) + name[99:]
        twin = first.setdefault(look_of(plain), name)
        if twin != name:
            warnings.warn(
                f"{twin!a} and {name!a} look alike, and are kept as two nodes", Notice, stacklevel=3
            )
            return


def declared_ends(nodes: Iterable[Node], links: Iterable[Link]) -> None:
    """Refuse a link to a node that the file does not declare, in formats that declare them all."""
    known = {node.id for node in nodes}
    for link in links:
        for end in link[:2]:
            if end not in known:
                raise InputError(f"{link.place}: the link ends at {end!r}, and no node has that id")
