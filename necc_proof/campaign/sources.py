"""The networks of a sweep, one at a time."""

import base64
import contextlib
import itertools
import os
import re
import warnings
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..formats.derived import is_derived, is_index_coding
from ..formats.documents.goal_json import goal_document
from ..formats.documents.network_json import network_document, topology_from_document
from ..formats.goal_files import load_goal
from ..formats.graphs.node_link import is_topohub_name, topohub_names
from ..formats.loading import load_network, load_topology
from ..formats.names import OTHER_ENDINGS, READ_ENDINGS
from ..formats.reading import AS_IT_COMES, Reading
from ..formats.registry import ending_of, format_for, read_topology, several_graphs
from ..formats.topology import Topology
from ..goals.families import is_built_in_goal
from ..network.enumeration import all_networks
from ..network.families import is_built_in
from ..network.names import family_spelling
from ..runtime.files import decode, file_name, read_bytes

__all__ = ["Origin", "has_messages", "networks_of", "topology_of", "whole_numbers"]

Origin = dict[str, Any]
"""A network's `name`, and unless that is enough, its `file` in base 64, `graph6`, `document` or `problem`."""


def whole_numbers(text: str) -> range:
    """Read a number, or an inclusive range.

    >>> list(whole_numbers("4..6"))
    [4, 5, 6]
    """
    match = re.fullmatch(r"\s*([0-9]{1,9})(?:\.\.([0-9]{1,9}))?\s*", text)
    if not match or int(match[2] or match[1]) < int(match[1]):
        raise InputError(f"{text!r} is neither a whole number nor a range such as 4..12")
    return range(int(match[1]), int(match[2] or match[1]) + 1)


def _product(ranges: list[range]) -> Iterator[tuple[int, ...]]:
    """Unlike itertools.product, this does not first copy its ranges."""
    if not ranges:
        return iter([()])
    return ((first, *rest) for first in ranges[0] for rest in _product(ranges[1:]))


def _file(path: Path, reading: Reading) -> Iterator[Origin]:
    """The content travels with the job, so that a worker needs no access to this disk."""
    name = path.as_posix()
    try:
        data = read_bytes(path)
    except InputError as error:
        yield {"name": name, "problem": str(error)}
        return
    graphs, kind = None, format_for(name, reading.format)
    if kind in (None, "graph6"):
        # What is wrong with the file is left for its job to find and record.
        with contextlib.suppress(InputError), warnings.catch_warnings(action="ignore"):
            graphs = several_graphs(decode(data, reading.encoding), kind)
    if graphs is None:
        yield {"name": name, "file": base64.b64encode(data).decode()}
    else:
        yield from ({"name": f"{name}#{number}", "graph6": text} for number, text in enumerate(graphs, 1))


def _derived(words: list[str], values: tuple[int, ...], undirected: bool) -> Origin:
    """Put the `values` in place of the ranges, which are every other word. Any file is read here."""
    name = "".join(f"{word}{value}" for word, value in zip(words[::2], (*values, ""), strict=True))
    try:
        if is_index_coding(name):
            return {"name": name, "document": goal_document(load_goal(name, undirected=undirected))}
        return {"name": name, "document": network_document(load_network(name))}
    except InputError as error:
        return {"name": name, "problem": str(error)}


def topology_of(origin: Origin, reading: Reading) -> Topology:
    """Read what an origin holds or names."""
    if "problem" in origin:
        raise InputError(origin["problem"])
    if "document" in origin:
        return topology_from_document(origin["document"])
    if "graph6" in origin:
        return read_topology(origin["graph6"], "graph6", reading)
    if "file" not in origin:
        return load_topology(origin["name"], reading)
    text = decode(base64.b64decode(origin["file"]), reading.encoding)
    return read_topology(text, format_for(origin["name"], reading.format), reading)


def has_messages(origin: Origin, reading: Reading) -> bool:
    """Tell whether an origin fixes its own rate. What is wrong with it is left for its job to record."""
    if "file" not in origin:
        return "messages" in origin["document"] if "document" in origin else is_built_in_goal(origin["name"])
    with contextlib.suppress(InputError), warnings.catch_warnings(action="ignore"):
        mentioned = '"messages"' in decode(base64.b64decode(origin["file"]), reading.encoding)
        return mentioned and "messages" in topology_of(origin, reading).goal
    return False


def networks_of(
    source: str | os.PathLike[str],
    outputs: Collection[Path],
    reading: Reading = AS_IT_COMES,
    undirected: bool = False,
) -> Iterator[Origin]:
    """Return the networks that `source` names. A mistake in it is raised now, and not when its turn comes."""
    text, path = file_name(source), Path(source)
    if path.is_dir():
        files = (
            file
            for file in path.rglob("*")
            if ending_of(file.name) in {*READ_ENDINGS, *OTHER_ENDINGS} and file.is_file()
        )
        found = sorted(file for file in files if file.resolve() not in outputs)
        if not found:
            raise InputError(f"the folder {text} holds no graph file")
        return (origin for file in found for origin in _file(file, reading))
    if path.exists():
        return _file(path, reading)
    if is_topohub_name(text):
        collection, _, name = text.partition("/")
        return ({"name": found} for found in (topohub_names(collection) if name == "*" else [text]))
    if is_derived(text):
        words = re.split(r"(?<=[:,])([0-9]+\.\.[0-9]+)(?=[:,]|$)", text)
        return (
            _derived(words, values, undirected) for values in _product([*map(whole_numbers, words[1::2])])
        )
    family, colon, parameters = family_spelling(text).partition(":")
    if family == "all":
        listed = zip(itertools.count(1), all_networks(whole_numbers(parameters)[-1]))
        return (
            {"name": f"all#{number}", "document": network_document(network)} for number, network in listed
        )
    if not is_built_in(text) and not is_built_in_goal(text):
        raise InputError(f"{text!r} is no file, folder, family or all:N")
    ranges = [whole_numbers(part) for part in parameters.split(",")] if colon else []
    return ({"name": family + colon + ",".join(map(str, values))} for values in _product(ranges))
