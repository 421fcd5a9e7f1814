"""nauty's graph6, sparse6 and digraph6: one graph to a line, with nodes 0, 1, ..."""

import re
from typing import Any

from ...errors import InputError, TooLargeError
from ...network.graph import MAX_CHANNELS
from ..sizes import check_count
from ..topology import Graph, Link, Node

__all__ = ["graph_lines", "is_graph6", "read"]

_LINE = re.compile(r"([&:]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")
_HEADER = re.compile(r">>(?:graph6|sparse6|digraph6)<<")


def graph_lines(text: str) -> list[str]:
    """Return the text of each graph."""
    return _HEADER.sub("", text).split()


def _parts(line: str) -> tuple[str, int, str] | None:
    """Return the mark of the format, the number of nodes and the data, if their length fits."""
    if not (match := _LINE.fullmatch(line)):
        return None
    mark, digits, data = match.groups()
    size = 0
    # The number of nodes is one digit in base 64, or three after one tilde, or six after two.
    tildes = {1: 0, 4: 1, 8: 2}[len(digits)]
    for digit in digits[tildes:]:
        size = 64 * size + ord(digit) - 63
    bits = size * size if mark == "&" else size * (size - 1) // 2
    return (mark, size, data) if mark == ":" or len(data) == -(-bits // 6) else None


def is_graph6(text: str) -> bool:
    """Tell whether each line is one graph. No table has lines of a single word only."""
    return all(_parts(_HEADER.sub("", line[0]).strip()) for line in re.finditer(r"\S[^\n]*", text))


def read(text: str) -> Graph:
    """Read one graph. Only digraph6 is directed."""
    lines = graph_lines(text)
    if len(lines) != 1:
        raise InputError(
            f"the file holds {len(lines):,} graphs: add #1, #2, ... to its name to pick one, "
            "or give it to sweep or check, which take them all"
        )
    if (parts := _parts(lines[0])) is None:
        raise InputError(f"{lines[0]!r:.40} is not a whole graph6, sparse6 or digraph6 string")
    mark, size, data = parts
    if size > MAX_CHANNELS:
        raise TooLargeError(f"{size:,} nodes are past the limit of {MAX_CHANNELS:,}")
    if mark != ":" and (count := sum((ord(c) - 63).bit_count() for c in data)) > MAX_CHANNELS:
        raise TooLargeError(f"the graph has {count:,} links, and the limit is {MAX_CHANNELS:,}")
    if mark == ":":  # Each link takes a bit and a node's number, and so may each step to the next node.
        check_count(6 * len(data) // (1 + max(1, (size - 1).bit_length())) - size - 6)
    if mark == "&":
        # NetworkX has no reader for digraph6. It is the adjacency matrix row by row, six bits to a letter.
        bits = "".join(f"{ord(c) - 63:06b}" for c in data)[: size * size]
        pairs = [divmod(one.start(), size) for one in re.finditer("1", bits)]
    else:
        import networkx as nx

        reader: Any = nx.from_sparse6_bytes if mark else nx.from_graph6_bytes
        pairs = list(reader(lines[0].encode()).edges())
    links = [Link(str(tail), str(head), {}, "the graph") for tail, head in pairs]
    return Graph([Node(str(node), {}) for node in range(size)], links, mark == "&")
