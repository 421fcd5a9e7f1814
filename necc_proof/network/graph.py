"""A network: an acyclic multigraph whose channels each carry one symbol, and where messages enter it."""

import itertools
import os
import re
import warnings
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, cast

from ..display import Displayable
from ..errors import InputError, Notice, several, suggestion
from .channel_lists import (
    Channel,
    cycle_error,
    edges_of,
    named_channels,
    only_root,
    reachable,
    refuse_goal_attributes,
    without_loops,
)
from .names import channel_name, known_node, listing
from .opening import Opener

if TYPE_CHECKING:
    import networkx as nx

__all__ = [
    "MAX_CHANNELS",
    "Channel",
    "Message",
    "Network",
    "NetworkLike",
    "as_network",
    "channel_name",
    "listing",
]

MAX_CHANNELS = 1_000_000

NetworkLike: TypeAlias = "Network | nx.DiGraph[Any] | str | os.PathLike[str] | Iterable[Sequence[Hashable]]"


class Message(NamedTuple):
    """`size` symbols that are known without error at the nodes `at`."""

    name: str
    at: tuple[str, ...]
    size: int


@dataclass(frozen=True, init=False)
class Network(Displayable):
    """A single-source acyclic network, in which the source reaches every node.

    Channels are named e1, e2, ... in the order given, which need not be topological. A repeated pair
    is a parallel channel, and a sink may also relay. Node names are strings.

    Without `source`, it is the one node with no incoming channel; without `sinks`, they are the nodes
    with no outgoing one. Self-loops and nodes that the source cannot reach are dropped with a `Notice`.

    >>> network = Network([("s", "i"), ("s", "t"), ("i", "t")])
    >>> network.source, network.sinks, network.internal_nodes
    ('s', ('t',), ('i',))
    """

    view = "network"

    channels: tuple[Channel, ...]
    source: str
    sinks: tuple[str, ...]
    messages: tuple[Message, ...] = field(default=(), repr=False)
    """Empty in the paper's model. A wider `Goal` names them, and `source` is then one of the `sources`."""

    def __init__(
        self,
        channels: Iterable[Sequence[Hashable]],
        source: Hashable | None = None,
        sinks: Iterable[Hashable] | None = None,
    ) -> None:
        named = without_loops(named_channels(channels))
        nodes = dict.fromkeys(node for channel in named for node in channel)
        root = only_root(named) if source is None else known_node(source, nodes, "source")
        reached = reachable(named, root)
        kept = tuple(channel for channel in named if channel[0] in reached)
        if not kept:
            raise InputError(f"the source {root!r} has no outgoing channel")
        object.__setattr__(self, "channels", kept)
        object.__setattr__(self, "source", root)
        if len(self.nodes) < len(reached):
            raise cycle_error(kept)
        object.__setattr__(self, "sinks", self._chosen_sinks(sinks, nodes))
        if len(kept) < len(named):
            warnings.warn(
                f"dropped {listing([node for node in nodes if node not in reached])}, which the source "
                f"cannot reach, with {len(named) - len(kept)} channel(s); the rest are numbered without them",
                Notice,
                stacklevel=2,
            )

    @classmethod
    def of_messages(
        cls, channels: Sequence[Channel], messages: Sequence[Message], sinks: Iterable[Hashable]
    ) -> "Network":
        """Return the network of a wider goal. Nothing is dropped, since the goal names channels by number."""
        network = object.__new__(cls)
        network.__dict__.update(channels=tuple(channels), messages=tuple(messages), source=messages[0].at[0])
        if len(network.nodes) < len(network.incoming):
            raise cycle_error(channels, "split a node that sends and later receives into two")
        for node, entering in network.incoming.items():
            if not entering and node not in network.sources:
                raise InputError(
                    f"node {node!r} has nothing to send: no channel enters it, and it has no message"
                )
        chosen = dict.fromkeys(known_node(sink, network.incoming, "sink") for sink in sinks)
        network.__dict__.update(sinks=tuple(chosen))
        return network

    @cached_property
    def symbols(self) -> Mapping[str, range]:
        """The indices of each message's symbols: 0 for d1, and so on."""
        ends = itertools.accumulate(message.size for message in self.messages)
        return {
            name: range(end - size, end) for (name, _, size), end in zip(self.messages, ends, strict=True)
        }

    @cached_property
    def _known(self) -> dict[str, tuple[int, ...]]:
        known: dict[str, tuple[int, ...]] = {}
        for message in self.messages:
            for node in message.at:
                known[node] = (*known.get(node, ()), *self.symbols[message.name])
        return known

    @property
    def sources(self) -> Collection[str]:
        """The nodes where a message is known."""
        return self._known.keys() or (self.source,)

    def known_at(self, node: str, rate: int) -> Sequence[int]:
        """Return the indices of the message symbols that `node` knows, of `rate` in all."""
        if self.messages:
            return self._known.get(node, ())
        return range(rate if node == self.source else 0)

    def _chosen_sinks(self, sinks: Iterable[Hashable] | None, nodes: Mapping[str, None]) -> tuple[str, ...]:
        if sinks is None:
            return tuple(node for node, out in self.outgoing.items() if not out)
        given = several(sinks, "the sinks")
        chosen = tuple(dict.fromkeys(known_node(sink, nodes, "sink") for sink in given))
        if not chosen:
            raise InputError("the network needs at least one sink")
        for sink in chosen:
            if sink == self.source:
                raise InputError(f"the source {sink!r} cannot also be a sink")
            if sink not in self.incoming:
                raise InputError(f"sink {sink!r} is unreachable from the source {self.source!r}")
        return chosen

    @classmethod
    def from_networkx(
        cls,
        graph: "nx.DiGraph[Any]",
        source: Hashable | None = None,
        sinks: Iterable[Hashable] | None = None,
    ) -> "Network":
        """Read a directed graph. Its attributes `source` and `sinks` stand in for missing arguments."""
        if not graph.is_directed():
            raise InputError("the graph is undirected: load_network(graph, source=...) orients it")
        if any("capacity" in data or "multiplicity" in data for *_, data in graph.edges(data=True)):
            message = (
                "each edge is one channel here; load_network(graph) would read its capacity or multiplicity"
            )
            warnings.warn(message, Notice, stacklevel=2)
        refuse_goal_attributes(graph.graph)
        return cls(
            edges_of(graph),
            graph.graph.get("source") if source is None else source,
            graph.graph.get("sinks") if sinks is None else sinks,
        )

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """Return a multigraph whose edge keys are the channel names."""
        import networkx as nx

        graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
        if self.messages:
            graph.graph.update(
                messages={name: {"at": list(at), "size": size} for name, at, size in self.messages}
            )
        else:
            graph.graph.update(source=self.source)
        graph.graph.update(sinks=list(self.sinks))
        graph.add_nodes_from(self.nodes)
        for index, (tail, head) in enumerate(self.channels):
            graph.add_edge(tail, head, key=channel_name(index))
        return graph

    @cached_property
    def incoming(self) -> Mapping[str, tuple[int, ...]]:
        """In(i) for each node i, as channel indices in increasing order."""
        return self._incident(1)

    @cached_property
    def outgoing(self) -> Mapping[str, tuple[int, ...]]:
        """Out(i) for each node i, as channel indices in increasing order."""
        return self._incident(0)

    def _incident(self, end: int) -> dict[str, tuple[int, ...]]:
        found: dict[str, list[int]] = {node: [] for channel in self.channels for node in channel}
        for index, channel in enumerate(self.channels):
            found[channel[end]].append(index)
        return {node: tuple(indices) for node, indices in found.items()}

    @cached_property
    def nodes(self) -> tuple[str, ...]:
        """The nodes in a topological order, from the sources on."""
        waiting = {node: len(channels) for node, channels in self.incoming.items()}
        order = [node for node, count in waiting.items() if not count]
        for node in order:
            for channel in self.outgoing[node]:
                head = self.channels[channel][1]
                waiting[head] -= 1
                if not waiting[head]:
                    order.append(head)
        return tuple(order)

    @cached_property
    def internal_nodes(self) -> tuple[str, ...]:
        """J: the nodes that are neither the source nor a sink."""
        ends = {*self.sources, *self.sinks}
        return tuple(node for node in self.nodes if node not in ends)

    @cached_property
    def channel_order(self) -> tuple[int, ...]:
        """The channel indices from upstream to downstream."""
        return tuple(channel for node in self.nodes for channel in self.outgoing[node])

    @cached_property
    def channel_names(self) -> tuple[str, ...]:
        """e1, e2, ..., one name a channel."""
        return tuple(map(channel_name, range(len(self.channels))))

    @cached_property
    def channel_numbers(self) -> Mapping[str, int]:
        """The index of each channel, by name."""
        return {name: index for index, name in enumerate(self.channel_names)}

    @cached_property
    def _position(self) -> dict[int, int]:
        return {channel: position for position, channel in enumerate(self.channel_order)}

    def channel_index(self, name: str) -> int:
        """Return the index of the channel called `name`."""
        match = re.fullmatch(r"e([1-9][0-9]{0,9})", str(name))
        if not match or int(match[1]) > len(self.channels):
            raise InputError(f"no channel is called {name!r}: they are e1 to e{len(self.channels)}")
        return int(match[1]) - 1

    def channel_indices(self, names: Iterable[str]) -> list[int]:
        """Return the indices of the channels in a pattern."""
        return [self.channel_index(name) for name in several(names, "the channels")]

    @cached_property
    def _sink_set(self) -> frozenset[str]:
        return frozenset(self.sinks)

    def node(self, name: Hashable) -> str:
        """Return `name` as this network spells it, if it is a node."""
        return known_node(name, self.incoming, "node")

    def sink(self, name: Hashable) -> str:
        """Return `name` as this network spells it, if it is a sink."""
        if str(name) not in self._sink_set:
            hint = suggestion(str(name), self.sinks) or f": the sinks are {listing(self.sinks)}"
            raise InputError(f"{str(name)!r} is not a sink{hint}")
        return str(name)

    def connective(self, *nodes: str) -> tuple[int, ...]:
        """E_t: the indices of the channels with a path to one of `nodes`, from upstream to downstream."""
        queue, seen = list(dict.fromkeys(nodes)), set(nodes)
        found: list[int] = []
        for node in queue:
            for channel in self.incoming[node]:
                found.append(channel)
                tail = self.channels[channel][0]
                if tail not in seen:
                    seen.add(tail)
                    queue.append(tail)
        return tuple(sorted(found, key=self._position.__getitem__))


def as_network(network: NetworkLike) -> Network:
    """Return the network meant by a `Network`, a directed NetworkX graph, a name, a path or a list of pairs.

    >>> as_network([(1, 2), (2, 3)]).sinks
    ('3',)
    """
    if isinstance(network, str | os.PathLike):
        network = Opener.open(network)
    if isinstance(network, Network):
        if network.messages:
            raise InputError("this network is part of a goal with messages of its own: give the goal itself")
        return network
    if hasattr(network, "plain_network"):  # A goal, which lies in a later layer.
        return cast(Network, network.plain_network())
    if hasattr(network, "is_directed"):
        return Network.from_networkx(cast("nx.DiGraph[Any]", network))
    if isinstance(network, list | tuple | dict) and any(isinstance(pair, str) for pair in network):
        raise InputError(f"a network must be a list of (tail, head) pairs, not {network!r:.40}")
    return Network(network)
