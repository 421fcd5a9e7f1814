"""SNDlib's networks, in its native text and in its XML. Their links are undirected."""

import re
import warnings
from xml.etree.ElementTree import Element

from ...errors import InputError, Notice
from ..topology import Graph, Link, Node, declared_ends
from .xml_tree import only_child, required

__all__ = ["from_tree", "read"]

_NAME = r"([^\s()]++)"
_NODE = re.compile(rf"{_NAME}(?:\s*\([^()]*\))?")
_LINK = re.compile(rf"{_NAME}\s*\(\s*{_NAME}\s+{_NAME}\s*\)\s*{_NAME}?[^()]*+(?:\([^()]*\))?")


def _graph(nodes: list[Node], links: list[Link], ignored: list[str]) -> Graph:
    declared_ends(nodes, links)
    left = " and ".join(["the modules that could be installed", *ignored])
    warnings.warn(
        f"read the nodes and links of this SNDlib network, and ignored {left}", Notice, stacklevel=2
    )
    return Graph(nodes, links, False)


def read(text: str) -> Graph:
    """Read the native format. A link's pre-installed capacity is its attribute `preinstalled`."""
    nodes, links, ignored = [], [], []
    section, depth = "", 0
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.partition("#")[0].strip()
        if not line or line.startswith("?"):
            continue
        if not depth and (opening := re.fullmatch(r"(\w+)\s*\(\s*\)?", line)):
            section = opening[1].upper()
            if section not in ("NODES", "LINKS", "META"):
                ignored.append(f"its {section}")
        elif depth and section == "NODES" and (node := _NODE.fullmatch(line)):
            nodes.append(Node(node[1], {}))
        elif depth and section == "LINKS" and (link := _LINK.fullmatch(line)):
            links.append(Link(link[2], link[3], {"preinstalled": link[4]}, f"line {number}"))
        elif not depth or (section in ("NODES", "LINKS") and line != ")"):
            raise InputError(f"line {number}: {line!r:.50} is no section, node or link of an SNDlib network")
        depth += line.count("(") - line.count(")")
    if depth:
        raise InputError(f"the SNDlib section {section} is not closed")
    return _graph(nodes, links, ignored)


def from_tree(root: Element) -> Graph:
    """Read the XML format."""
    structure, links = only_child(root, "networkStructure"), []
    nodes = [Node(required(node, "id", "a node"), {}) for node in structure.findall("nodes/node")]
    for count, link in enumerate(structure.findall("links/link"), 1):
        tail, head = ((only_child(link, end).text or "").strip() for end in ("source", "target"))
        links.append(
            Link(tail, head, {"preinstalled": link.findtext("preInstalledModule/capacity")}, f"link {count}")
        )
    return _graph(nodes, links, [] if root.find("demands/demand") is None else ["its demands"])
