"""NetworkX's graphs and its node-link JSON, and the TopoHub collection, which is stored that way."""

import re
import warnings
from importlib import resources
from typing import Any

from ...errors import InputError, Notice, suggestion
from ...network.channel_lists import named_channels
from ...network.graph import Network
from ...runtime.files import json_text
from ..documents.keys import check_keys
from ..topology import Graph, Link, Node

__all__ = ["from_document", "from_graph", "from_topohub", "is_topohub_name", "topohub_names", "write"]

COLLECTIONS = ("sndlib", "topozoo")


def _id(entry: Any, key: str, place: str) -> str:
    value = entry.get(key) if isinstance(entry, dict) else None
    if value is None or isinstance(value, dict):
        raise InputError(f'{place} needs a "{key}"')
    return str(value)


def from_document(document: dict[str, Any]) -> Graph:
    """Read node-link data, with its links under "links" or "edges". It is directed only if it says so."""
    if "links" in document and "edges" in document:
        raise InputError('the file has both "links" and "edges", so which are the channels is unclear')
    entries, declared = document.get("links", document.get("edges")), document.get("nodes", [])
    if not isinstance(entries, list) or not isinstance(declared, list):
        raise InputError('a network needs "channels", or the lists "nodes" and "links" of node-link data')
    links = []
    for count, entry in enumerate(entries, 1):
        ends = [_id(entry, key, f"link {count}") for key in ("source", "target")]
        attributes = {key: value for key, value in entry.items() if key not in ("source", "target")}
        links.append(Link(ends[0], ends[1], attributes, f"link {count}"))
    # D3 gives nodes no ids, and its links count positions.
    nodes = [
        Node(str(entry.get("id", position)), entry) if isinstance(entry, dict) else Node(str(entry), {})
        for position, entry in enumerate(declared)
    ]
    graph = document.get("graph")
    about = {key: document[key] for key in ("source", "sinks") if key in document}
    check_keys(
        document,
        ("nodes", "links", "edges", "graph", "multigraph", "directed", "source", "sinks"),
        "node-link data",
    )
    if (directed := document.get("directed")) not in (None, True, False):
        raise InputError(f'"directed" must be true or false, not {directed!r:.40}')
    used = {end for link in links for end in link[:2]}
    if not used <= {node.id for node in nodes} and used <= set(map(str, range(len(nodes)))):
        raise InputError(
            'the links may name nodes or count their positions in "nodes": give them the nodes\' ids'
        )
    if document.get("multigraph") is False and len({link[:2] for link in links}) < len(links):
        warnings.warn('kept the repeated links, although "multigraph" is false', Notice, stacklevel=2)
    return Graph(nodes, links, bool(directed), (graph if isinstance(graph, dict) else {}) | about)


def from_graph(graph: Any) -> Graph:
    """Read a NetworkX graph of any of the four classes. Nodes go by their keys."""
    edges = list(graph.edges(data=True))
    pairs = named_channels(edge[:2] for edge in edges)
    keys = (
        [{"key": edge[2]} for edge in graph.edges(keys=True)] if graph.is_multigraph() else [{}] * len(edges)
    )
    links = [
        Link(*pair, key | edge[2], f"the edge {pair}")
        for pair, key, edge in zip(pairs, keys, edges, strict=True)
    ]
    nodes = {str(node): {"role": role} for node, role in graph.nodes(data="role")}
    return Graph([Node(*item) for item in nodes.items()], links, graph.is_directed(), graph.graph)


def is_topohub_name(name: str) -> bool:
    """Tell whether `name` looks like sndlib/germany50."""
    return bool(re.fullmatch(rf"({'|'.join(COLLECTIONS)})/[\w*-]+", name))


def topohub_names(collection: str) -> list[str]:
    """Return the names of a collection's topologies."""
    try:
        folder = resources.files("topohub") / "data" / collection
    except ModuleNotFoundError:
        raise InputError(
            f"{collection}/... needs the extra: pip install '.[topologies]' in the project"
        ) from None
    return sorted(
        f"{collection}/{file.name[:-5]}" for file in folder.iterdir() if file.name.endswith(".json")
    )


def from_topohub(name: str) -> Graph:
    """Read a topology from the topohub package."""
    known = topohub_names(name.partition("/")[0])
    if name not in known:
        raise InputError(f"TopoHub has no {name!r}{suggestion(name, known)}")
    import topohub

    document = topohub.get(name)
    document["edges"] = [{key: edge[key] for key in ("source", "target")} for edge in document["edges"]]
    return from_document(document)


def write(network: Network) -> str:
    """Return `network` as node-link JSON."""
    named = zip(network.channel_names, network.channels, strict=True)
    return json_text(
        {
            "directed": True,
            "multigraph": True,
            "graph": {"source": network.source, "sinks": network.sinks},
            "nodes": [{"id": node} for node in network.nodes],
            "edges": [{"source": tail, "target": head, "key": name} for name, (tail, head) in named],
        }
    )
