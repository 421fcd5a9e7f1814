"""Graphviz's DOT language. pydot's parser is far too slow for large graphs, and has no limit on nesting."""

import itertools
import re
import warnings
from collections import ChainMap
from collections.abc import Collection, Mapping

from ...errors import Notice, TooLargeError
from ...network.graph import MAX_CHANNELS, Network
from ...runtime.files import check_nesting
from ..topology import Graph, Link, Node
from .roles import nodes_with_roles
from .tokens import Tokens

__all__ = ["quoted", "read", "write"]

_TOKEN = re.compile(
    r"(?P<skip>\s+|//[^\n]*|#[^\n]*|/\*.*?\*/)|(?P<mark>->|--|[][{};,=:+])"
    r'|(?P<string>"(?:[^"\\]++|\\.)*+")|(?P<html><(?:[^<>]++|<[^<>]*+>)*+>)|'
    r"(?P<word>(?:-?[\w.\x80-\U0010ffff]++)++)",
    re.DOTALL,
)
_STYLING = frozenset(["dir", "color", "fontcolor", "style", "penwidth", "pos", "lp", "fontname", "fontsize"])


class _Scope:
    """A graph or subgraph. Its defaults lie over those of its parent, and it can be opened again by name."""

    def __init__(self, parent: "_Scope | None") -> None:
        self.parent = parent
        self.defaults: dict[str, ChainMap[str, str]] = {
            kind: parent.defaults[kind].new_child() if parent else ChainMap()
            for kind in ("node", "edge", "graph")
        }
        self.members: dict[str, None] = {}
        self.subgraphs: dict[str, _Scope] = {}


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = Tokens(_TOKEN, text)
        self.nodes: dict[str, dict[str, str]] = {}
        self.links: list[Link] = []
        self._identified: dict[object, dict[str, str]] = {}
        self.strict = self._keyword("strict")
        self.directed = self._keyword("digraph")
        if not (self.directed or self._keyword("graph")):
            raise self.tokens.unexpected("'graph' or 'digraph'")
        if self.tokens.kind != "mark":
            self._name()
        self.root = _Scope(None)
        self._body(self.root, 1)
        if self.tokens.kind != "end":
            raise self.tokens.unexpected("the end of the file after the graph")

    def _keyword(self, word: str) -> bool:
        return self.tokens.kind == "word" and self.tokens.text.casefold() == word and bool(self.tokens.take())

    def _name(self) -> str:
        kind = self.tokens.kind
        if kind not in ("word", "string", "html"):
            raise self.tokens.unexpected("a name")
        text = self.tokens.take()
        if kind != "string":
            return text if kind == "word" else text[1:-1]
        while self.tokens.accept("+"):
            if self.tokens.kind != "string":
                raise self.tokens.unexpected("a quoted string after '+'")
            text = text[:-1] + self.tokens.take()[1:]
        return re.sub(r'\\(["\\])|\\\n', lambda match: match[1] or "", text[1:-1])

    def _attributes(self) -> dict[str, str]:
        found = {}
        while self.tokens.accept("["):
            while not self.tokens.accept("]"):
                key = self._name()
                found[key] = self._name() if self.tokens.accept("=") else "true"
                self.tokens.accept(",", ";")
        return found

    def _body(self, scope: _Scope, depth: int) -> None:
        """Read the statements in braces."""
        check_nesting(depth)
        if not self.tokens.accept("{"):
            raise self.tokens.unexpected("'{'")
        while not self.tokens.accept("}"):
            if kind := next(filter(self._keyword, scope.defaults), None):
                scope.defaults[kind].update(self._attributes())
            elif not self.tokens.accept(";"):
                self._statement(scope, depth)

    def _subgraph(self, scope: _Scope, depth: int) -> Collection[str]:
        inner = _Scope(scope)
        if self.tokens.kind != "mark":
            inner = scope.subgraphs.setdefault(self._name(), inner)
        self._body(inner, depth + 1)
        return inner.members

    def _node(self, name: str, scope: _Scope) -> str:
        """A node takes the defaults that hold where it is first mentioned."""
        if name not in self.nodes:
            self.nodes[name] = dict(scope.defaults["node"])
        holder: _Scope | None = scope
        while holder and name not in holder.members:
            holder.members[name] = None
            holder = holder.parent
        return name

    def _node_name(self) -> str:
        if self.tokens.kind == "word" and "-" in self.tokens.text[1:]:
            raise self.tokens.error(
                f"Graphviz would cut {self.tokens.text!r:.40} at its hyphen: put it in quotes"
            )
        return self._name()

    def _operand(self, scope: _Scope, depth: int) -> Collection[str]:
        """Return a list of nodes, or the members of a subgraph, which may still grow."""
        if self._keyword("subgraph") or (self.tokens.kind, self.tokens.text) == ("mark", "{"):
            return self._subgraph(scope, depth)
        names = [self._node_name()]
        if self.tokens.accept("="):
            scope.defaults["graph"][names[0]] = self._name()
            return []
        while self.tokens.kind == "mark" and self.tokens.text in (":", ","):
            is_port, name = self.tokens.take() == ":", self._node_name()
            if not is_port:
                names.append(name)
        return [self._node(name, scope) for name in names]

    def _edge(self, tail: str, head: str, own: dict[str, str], scope: _Scope, place: str) -> None:
        """In a strict graph, or with the same key, a repeated edge only adds attributes to the first."""
        attributes = dict(scope.defaults["edge"])
        found = attributes
        if self.strict or "key" in own:
            ends = (tail, head) if self.directed else frozenset((tail, head))
            found = self._identified.setdefault((ends, self.strict or own["key"]), attributes)
        found.update(own)
        if found is attributes:
            self.links.append(Link(tail, head, attributes, place))

    def _statement(self, scope: _Scope, depth: int) -> None:
        place, groups = f"line {self.tokens.line}", [self._operand(scope, depth)]
        while self.tokens.accept("->" if self.directed else "--"):
            groups.append(self._operand(scope, depth))
        if self.tokens.kind == "mark" and self.tokens.text in ("->", "--"):
            kind = "digraph" if self.directed else "graph"
            raise self.tokens.error(f"{self.tokens.text!r} does not belong in a {kind}")
        attributes = self._attributes()
        if len(groups) == 1 and isinstance(groups[0], list):
            for name in groups[0]:
                self.nodes[name] |= attributes
        elif len(groups) == 1 and "role" in attributes:
            message = f"{place}: as in Graphviz, the role after a subgraph does not reach its nodes"
            warnings.warn(message, Notice, stacklevel=2)
        for tails, heads in itertools.pairwise(groups):
            if len(self.links) + len(tails) * len(heads) > MAX_CHANNELS:
                raise TooLargeError(f"{place}: the graph passes the limit of {MAX_CHANNELS:,} links")
            for tail, head in itertools.product(tails, heads):
                self._edge(tail, head, attributes, scope, place)


def _is_invisible(attributes: Mapping[str, str]) -> bool:
    return "invis" in attributes.get("style", "")


def _mention(links: list[Link], what: str) -> None:
    if links:
        first = f"{links[0].tail!r} to {links[0].head!r} on {links[0].place}"
        warnings.warn(f"{what.format(len(links))}, such as {first}", Notice, stacklevel=3)


def read(text: str) -> Graph:
    """Read a graph or digraph. Nodes go by their ids, since a label in DOT is only for show."""
    parsed = _Parser(text)
    _mention(
        [link for link in parsed.links if _is_invisible(link.attributes)],
        "dropped {} invisible edge(s), which only steer the layout",
    )
    shown = [link for link in parsed.links if not _is_invisible(link.attributes)]
    usual = "forward" if parsed.directed else "none"
    _mention(
        [link for link in shown if link.attributes.get("dir", usual) not in (usual, "")],
        "read {} edge(s) as written, not as their 'dir' draws them",
    )
    hidden = {name for name, attributes in parsed.nodes.items() if _is_invisible(attributes)}
    _mention(
        [link for link in shown if hidden.intersection(link[:2])],
        "kept {} edge(s) that end at an invisible node",
    )
    links = [
        link._replace(
            attributes={key: value for key, value in link.attributes.items() if key not in _STYLING}
        )
        for link in shown
    ]
    nodes = [
        Node(name, {key: attributes.get(key) for key in ("role", "capacity")})
        for name, attributes in parsed.nodes.items()
    ]
    return Graph(nodes, links, parsed.directed, parsed.root.defaults["graph"])


def quoted(text: str) -> str:
    """Return `text` as a DOT string, in which no backslash starts one of Graphviz's escapes."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def write(
    network: Network,
    channel_attributes: Mapping[int, str] | None = None,
    caption: str = "",
    notes: Mapping[str, str] | None = None,
) -> str:
    """Return `network` as a digraph. `channel_attributes` are in DOT's syntax, by channel index.

    `notes` stand beside their nodes.
    """
    looks = {"source": ["role=source", "style=filled"], "sink": ["role=sink", "peripheries=2"], "": []}
    lines = ["digraph {", *([f"  label={quoted(caption)};"] if caption else [])]
    for node, role in nodes_with_roles(network).items():
        # Graphviz would show "&lt;" in a name as "<".
        label = [f"label={quoted(node.replace('&', '&amp;'))}"] if "&" in node else []
        label += [f"xlabel={quoted(notes[node])}"] if notes and node in notes else []
        lines.append(
            f"  {quoted(node)} [{', '.join(looks[role or ''] + label)}];"
            if role or label
            else f"  {quoted(node)};"
        )
    for index, (tail, head) in enumerate(network.channels):
        attributes = (channel_attributes or {}).get(index)
        lines.append(f"  {quoted(tail)} -> {quoted(head)}{f' [{attributes}]' if attributes else ''};")
    return "\n".join([*lines, "}", ""])
