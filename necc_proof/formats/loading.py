"""From what a user names to a network: finding the file, the built-in network or the graph."""

import dataclasses
import functools
import os
import re
import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import InputError, Notice, suggestion
from ..goals.families import GOAL_NAMES, built_in_goal, is_built_in_goal
from ..goals.goal import Goal
from ..network.channel_lists import named_channels
from ..network.families import FAMILY_NAMES, built_in, is_built_in
from ..network.graph import Network, as_network
from ..runtime.files import decode, file_name, read_bytes
from .derived import derived_network, index_goal, is_derived, is_index_coding
from .documents.network_json import network_document, stated_document
from .documents.shorthand import OpenNetwork, no_file
from .graphs.node_link import from_graph, from_topohub, is_topohub_name
from .reading import AS_IT_COMES, Reading
from .registry import format_for, read_topology, several_graphs
from .to_network import listed_sinks, network_of
from .topology import Topology, assemble, goal_parts, refuse_capacity

__all__ = [
    "is_file",
    "listed_sinks",
    "load_network",
    "load_networks",
    "load_topology",
    "network_beside",
    "network_of",
    "topology_in",
    "within",
]


def load_network(
    origin: Any,
    source: Hashable | None = None,
    sinks: Iterable[Hashable] | None = None,
    *,
    sinks_with_cut: int | None = None,
    undirected: bool = False,
    orient: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    capacity: str | int | None = None,
    header: bool | None = None,
    columns: str | Sequence[str | int] | None = None,
) -> Network:
    """Return the network of a file ("-" is standard input), a built-in or TopoHub name, or a graph.

    `source` and `sinks` override what it says; the source "auto" is the node with the most links. An
    undirected graph is directed away from the source, and with `orient` a directed one loses the channels
    that close its cycles. `sinks_with_cut` makes a sink of every node whose minimum cut is at least that.

    `capacity` names the column or attribute that counts a link's channels, or is "none". In a table, `header`
    says whether the first row is one, and `columns` are those of the tail and the head, by heading or number.
    Whatever is dropped, ignored or assumed is told in a `Notice`. What has messages, errors or secrets is
    refused: `load_goal` reads it.

    >>> load_network("butterfly", sinks_with_cut=2).sinks
    ('c', 't1', 't2')
    """
    topology = load_topology(origin, Reading(format, encoding, capacity, header, columns))
    return network_of(
        topology, source, sinks, sinks_with_cut=sinks_with_cut, undirected=undirected, orient=orient
    )


def load_networks(origin: Any, **options: Any) -> list[Network]:
    """Like `load_network`, for a file that may hold many graphs, as nauty's do.

    Graphs that are no network, such as those with two sources, are left out with a `Notice`.
    """
    reading = Reading.take(options)
    if not isinstance(origin, str | os.PathLike) or not (origin == "-" or is_file(os.fspath(origin))):
        return [network_of(load_topology(origin, reading), **options)]
    data, name = read_bytes(origin), os.fspath(origin)
    with within(name):
        text, kind = decode(data, reading.encoding), format_for(name, reading.format)
        graphs = several_graphs(text, kind)
        topologies = [topology_in(graph, name, reading) for graph in graphs or [text]]
    if graphs is None:
        return [network_of(topologies[0], **options)]
    networks, problems = [], []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for number, topology in enumerate(topologies, 1):
            try:
                networks.append(network_of(topology, **options))
            except InputError as error:
                problems.append(f"{name}#{number}: {error}")
    if not networks:
        raise InputError(f"none of the {len(problems):,} graphs is a network; {problems[0]}")
    if caught:
        warnings.warn(
            f"{name}: {len(caught):,} notice(s) on its graphs, such as: {caught[0].message}",
            Notice,
            stacklevel=2,
        )
    if problems:
        message = (
            f"left out {len(problems):,} of {len(graphs):,} graphs that are no network, such as {problems[0]}"
        )
        warnings.warn(message, Notice, stacklevel=2)
    return networks


@contextmanager
def within(origin: object) -> Iterator[None]:
    """Name the file in any error, if `origin` is one."""
    try:
        yield
    except InputError as error:
        if not isinstance(origin, str | os.PathLike):
            raise
        raise error.within("standard input" if origin == "-" else origin) from error


def network_beside(code_file: str) -> OpenNetwork:
    """Return the function that opens a network's file, as a code's file names it: from its own folder."""

    def opened(name: str) -> dict[str, Any]:
        path = Path(code_file).parent / file_name(name)
        if is_derived(name) and not is_file(str(path)):
            return stated_document(name)
        if not _picked(str(path)) and not (is_file(str(path)) and path.is_file()):
            hint = suggestion(name.partition(":")[0], FAMILY_NAMES) if not path.suffix else ""
            raise InputError(f"no built-in network is called {name!r:.80}, and there is no file {path}{hint}")
        topology = _from_file(str(path.absolute() if str(path) == "-" else path), AS_IT_COMES, no_file)
        with within(str(path)):
            if not topology.directed and topology.source is None:
                raise InputError("a code needs directed channels: orient this graph with necc convert first")
            if "messages" in topology.goal and topology.directed:
                return {"channels": [*map(list, topology.links)], **topology.goal}
            network = network_of(dataclasses.replace(topology, goal={}))
            if topology.renumbered or len(network.channels) < len(topology.links):
                raise InputError(
                    "its channels do not keep their numbers, so the kernels would land on the wrong ones: "
                    "write it out with necc convert, and use the numbers of that file"
                )
        return network_document(network) | dict(topology.goal)

    return opened


def topology_in(text: str, name: str, reading: Reading) -> Topology:
    """Return the graph in the text of the file called `name`."""
    return read_topology(text, format_for(name, reading.format), reading, network_beside(name))


def _from_file(name: str, reading: Reading, open_network: OpenNetwork | None = None) -> Topology:
    """Read a file, or with a name such as graphs.d6#3, one of its graphs."""
    path, number = _picked(name) or (name, None)
    data = read_bytes(path)
    with within(name):
        text, kind = decode(data, reading.encoding), format_for(path, reading.format)
        if number is not None:
            graphs = several_graphs(text, kind) or [text]
            if number > len(graphs):
                raise InputError(f"the file holds only {len(graphs):,} graph(s)")
            text = graphs[number - 1]
        return read_topology(text, kind, reading, open_network or network_beside(path))


def _picked(name: str) -> tuple[str, int] | None:
    match = re.fullmatch(r"(.+)#([1-9][0-9]{0,8})", name)
    return (match[1], int(match[2])) if match and not is_file(name) and is_file(match[1]) else None


def is_file(name: str) -> bool:
    """A pipe counts, and a folder does not."""
    try:
        return Path(name).exists() and not Path(name).is_dir()
    except (OSError, ValueError):
        return False


def load_topology(origin: Any, reading: Reading = AS_IT_COMES) -> Topology:
    """Return the graph as it stands, before anything is oriented or dropped."""
    if isinstance(origin, str) and origin != "-" and not is_file(origin) and not _picked(origin):
        if is_topohub_name(origin):
            return assemble(from_topohub(origin), reading.capacity)
        if is_built_in_goal(origin):
            return load_topology(built_in_goal(origin), reading)
        if is_index_coding(origin):
            return load_topology(index_goal(origin, functools.partial(load_topology, reading=reading)))
        if is_derived(origin):
            inner = functools.partial(load_network, **dataclasses.asdict(reading))
            return load_topology(
                derived_network(origin, inner, functools.partial(load_topology, reading=reading))
            )
        if not is_built_in(origin):
            hint = (
                suggestion(origin.partition(":")[0], FAMILY_NAMES + GOAL_NAMES)
                if not Path(origin).suffix
                else ""
            )
            raise InputError(f"no file and no built-in network is called {origin!r}{hint}")
        origin = built_in(origin)
    if isinstance(origin, str | os.PathLike):
        return _from_file(file_name(origin), reading)
    if hasattr(origin, "is_directed"):
        return assemble(from_graph(origin), reading.capacity)
    if isinstance(origin, Goal) and not origin.plain:
        stated = goal_parts(origin.statement() | {"block": origin.block})
        topology = Topology(origin.network.nodes, origin.network.channels, True, goal=stated)
    elif isinstance(origin, list | tuple) and not any(isinstance(pair, str) for pair in origin):
        pairs = tuple(named_channels(origin))
        topology = Topology(tuple(dict.fromkeys(node for pair in pairs for node in pair)), pairs, True)
    else:
        network = as_network(origin)
        topology = Topology(network.nodes, network.channels, True, network.source, network.sinks)
    return refuse_capacity(topology, reading.capacity)
