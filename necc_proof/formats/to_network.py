"""From a graph as it was read to a network: choosing its source and sinks, and directing its links."""

import warnings
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator

from ..errors import InputError, Notice, several, whole_number
from ..goals.drafts import needs_plain
from ..network.flows import Flow
from ..network.graph import Channel, Network, listing
from ..network.names import known_node
from .topology import Topology

__all__ = ["listed_sinks", "network_of"]


HUB = "auto"
"""As a source, this stands for the node with the most links."""


def network_of(
    topology: Topology,
    source: Hashable | None = None,
    sinks: Iterable[Hashable] | None = None,
    *,
    sinks_with_cut: int | None = None,
    undirected: bool = False,
    orient: bool = False,
) -> Network:
    """Make a network of a graph, as `load_network` describes."""
    if topology.goal:
        raise needs_plain("this", listing(list(topology.goal)))
    if sinks is not None and sinks_with_cut is not None:
        raise InputError("give --sink or --sinks-with-cut, not both")
    if not topology.links:
        raise InputError("the network has no channels")
    if topology.directed is None and not undirected:
        raise InputError(
            "the graph mixes directed and undirected links; --undirected takes all as undirected"
        )
    degree = Counter(node for link in topology.links for node in link)
    hub = min(degree, key=lambda node: (-degree[node], node))
    nodes = set(topology.nodes)

    def named(node: Hashable) -> str:
        return str(node) if str(node) in nodes else topology.aliases.get(str(node), str(node))

    if source is None:
        root = topology.source
    elif source == HUB and HUB not in nodes:
        root = hub
    else:
        root = named(source)
    channels = _acyclic(topology, root, hub, undirected or not topology.directed, orient)
    if sinks_with_cut is not None:
        network = _with_cut(Network(channels, root), whole_number(sinks_with_cut, "--sinks-with-cut", 1))
    else:
        chosen = (
            topology.sinks
            if sinks is None
            else [*map(named, listed_sinks(sinks, {*nodes, *topology.aliases}))]
        )
        network = Network(channels, root, chosen)
    if isolated := [node for node in topology.nodes if node not in degree]:
        warnings.warn(f"dropped {listing(isolated)}, which no link touches", Notice, stacklevel=2)
    return network


def listed_sinks(sinks: Iterable[Hashable], known: Collection[str]) -> Iterator[Hashable]:
    """Split t1,t2 at its commas, unless it is the name of one node."""
    for sink in several(sinks, "the sinks"):
        parts = [part.strip() for part in sink.split(",")] if isinstance(sink, str) else []
        yield from parts if str(sink) not in known and any(part in known for part in parts) else [sink]


def _acyclic(
    topology: Topology, source: str | None, hub: str, undirected: bool, orient: bool
) -> Iterable[Channel]:
    links = topology.links
    if not (undirected or orient):
        return links
    if source is None:
        kind = "an undirected graph" if undirected else "--orient"
        raise InputError(f"{kind} needs --source; {hub!r} has the most links, and --source {HUB} picks it")
    from ..network import orientation

    known_node(source, dict.fromkeys(node for link in links for node in link), "source")
    if undirected:
        channels = orientation.orient(links, source)
        done = f"directed the {len(links)} links between {len(topology.nodes)} nodes away from {source!r}"
    else:
        channels = orientation.break_cycles(links, source)
        done = f"dropped {len(links) - len(channels)} channel(s) that run back toward {source!r} on a cycle"
    if undirected or len(channels) < len(links):
        warnings.warn(
            f"{done}, by distance and then by name; answers hold for this orientation", Notice, stacklevel=3
        )
    return channels


def _with_cut(network: Network, least: int) -> Network:
    wide = (node for node in network.nodes if len(network.incoming[node]) >= least)
    sinks = [node for node in wide if Flow(network, node).from_source(least) == least]
    if not sinks:
        raise InputError(f"no node has a minimum cut of {least} or more from {network.source!r}")
    return Network(network.channels, network.source, sinks)
