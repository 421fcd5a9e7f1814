"""Pajek's .net. NetworkX's reader would merge nodes that share a label, and reorder the links."""

import itertools
import re
import warnings
from collections.abc import Iterator

from ...errors import InputError, Notice, TooLargeError
from ...network.graph import MAX_CHANNELS
from ..capacities import number
from ..sizes import check_count
from ..topology import Graph, Link, Node, direction

__all__ = ["read"]

_Line = tuple[str, list[str]]
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")


def _without_times(text: str) -> str:
    """Take off the intervals, such as [1-3,7-*], in which a vertex or a link is present."""
    timed = re.compile(r'^(?![ \t]*[%#*])((?:[^"\n[]|"[^"\n]*")*[ \t])\[[\d \t,*-]+\]', re.MULTILINE)
    if first := timed.search(text):
        line = text.count("\n", 0, first.end()) + 1
        message = f"ignored the time intervals, as on line {line}: every vertex and link counts"
        warnings.warn(message, Notice, stacklevel=2)
    return timed.sub(r"\1", text)


def _sections(text: str) -> Iterator[tuple[str, _Line, list[_Line]]]:
    """Yield each section's name, its opening line, and its other lines."""
    sections: list[tuple[str, _Line, list[_Line]]] = []
    for count, line in enumerate(_without_times(text).split("\n"), 1):
        words = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
        if not words or line.lstrip().startswith(("%", "#")):
            continue
        if line.lstrip().startswith("*"):
            sections.append((words[0][1:].casefold(), (f"line {count}", words), []))
        elif sections:
            sections[-1][2].append((f"line {count}", words))
        else:
            raise InputError(f"line {count}: a Pajek file starts with *Vertices")
    # In a project, a partition or a vector has *Vertices of its own.
    skipping = False
    for section in sections:
        if section[0] == "network" or section[0] not in ("vertices", *_LINKS):
            skipping = section[0] != "network"
            if skipping:
                warnings.warn(f"{section[1][0]}: ignored the section *{section[0]}", Notice, stacklevel=2)
        elif not skipping or section[0] != "vertices":
            yield section


def _vertex(word: str, size: int, place: str) -> str:
    if not re.fullmatch(r"[0-9]{1,9}", word) or not 1 <= int(word) <= size:
        raise InputError(f"{place}: {word!r:.40} is not the number of a vertex, from 1 to {size}")
    return str(int(word))


def _pairs(words: list[str]) -> dict[str, str]:
    return dict(zip(words[::2], words[1::2], strict=False))


def _nodes(opening: _Line, lines: list[_Line]) -> list[Node]:
    place, words = opening
    if len(words) < 2 or not re.fullmatch(r"[0-9]{1,18}", words[1]):
        raise InputError(f"{place}: *Vertices must give their number")
    if (size := int(words[1])) > MAX_CHANNELS:
        raise TooLargeError(f"{place}: {size:,} vertices are past the limit of {MAX_CHANNELS:,}")
    nodes = []
    for place, words in lines:
        start = next(
            (k for k in range(2, len(words)) if number(words[k]) is None and words[k] not in _SHAPES), None
        )
        attributes = _pairs(words[start:] if start else []) | _pairs(["label", *words[1:2]])
        nodes.append(Node(_vertex(words[0], size, place), attributes))
    listed = {node.id for node in nodes}
    return nodes + [Node(str(k), {}) for k in range(1, size + 1) if str(k) not in listed]


def _matrix(opening: _Line, lines: list[_Line], size: int) -> Iterator[Link]:
    entries = [(place, word) for place, words in lines for word in words]
    if len(entries) != size * size or any(number(word) is None for _, word in entries):
        raise InputError(f"{opening[0]}: the matrix must be {size} rows of {size} numbers")
    for index, (place, word) in enumerate(entries):
        if number(word):
            yield Link(str(index // size + 1), str(index % size + 1), {"capacity": word}, place)


def _links(kind: str, lines: list[_Line], size: int) -> Iterator[Link]:
    for place, words in lines:
        tail = _vertex(words[0], size, place)
        if kind.endswith("list"):
            yield from (Link(tail, _vertex(word, size, place), {}, place) for word in words[1:])
            continue
        rest = words[2:]
        attributes = _pairs(["weight", *rest] if rest and number(rest[0]) is not None else rest)
        yield Link(tail, _vertex("".join(words[1:2]), size, place), attributes, place)


def read(text: str) -> Graph:
    """Read one network. Arcs are directed and edges are not; a link's value is its `weight`."""
    sections = list(_sections(text))
    if [kind for kind, *_ in sections if kind == "vertices"] != ["vertices"] or sections[0][0] != "vertices":
        raise InputError("a Pajek file must hold one network: one *Vertices, and then *Arcs or *Edges")
    nodes, links, directed = _nodes(*sections[0][1:]), list[Link](), []
    for kind, opening, lines in sections[1:]:
        listed = _matrix(opening, lines, len(nodes)) if kind == "matrix" else _links(kind, lines, len(nodes))
        found = list(itertools.islice(listed, 2 * MAX_CHANNELS + 1))
        check_count(len(links) + len(found), listed=2)
        if kind == "matrix" and len(sections) == 2:
            return Graph(nodes, found, True).folded()
        links += found
        if found:
            directed.append(not kind.startswith("edges"))
    return Graph(nodes, links, direction(directed))
