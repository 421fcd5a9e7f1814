"""Links written as a -> b or a -- b, one or a chain to a line, with optional attributes in brackets.

The channel's name may come first, as in e3: a -> b.
"""

import itertools
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...errors import InputError, Notice
from ..channel_numbers import NAME
from ..topology import Graph, Link, direction
from .cells import ARROWS, QUOTED, key_values, unquoted
from .edge_list import mention_title

__all__ = ["from_lines"]

_PIECES = re.compile(rf"{QUOTED}|\s#\s.*|{ARROWS}|\w+|.")
_ATTRIBUTES = re.compile(r"""(?:\[\s*\w+\s*=[^][]*\]|\{\s*['"]?\w+['"]?\s*[:=][^{}]*\}|\{\s*\})\s*\Z""")
_CHANNEL = re.compile(rf"\s*({NAME}\$?(?=\s*[:=])|\w+(?=\s*:\s))\s*[:=]\s*(?=\S)")
_NO_NAME = re.compile(rf"{QUOTED}\s*\S.*|.*(?:<-?|[:,;|\t]\s*[\d.]+|\w\s*=\s*\S.*)|[>|].*|.*<-.*")
_SUFFIX = re.compile(r"(.+?)(?:\s+(?:[x×*-]-?\s*)?[\d.,]+\w*|\s*[(\[{].*[)\]}]|\s*[:,]\s.*|\s+--?\S+)")


class _Chain(NamedTuple):
    """Names as they are written, with their quotes."""

    line: int
    names: list[str]
    arrows: list[str]
    attributes: dict[str, Any]


def _chains(number: int, line: str) -> Iterator[_Chain]:
    """Yield what stands between the line's semicolons."""
    pieces = [piece for piece in _PIECES.findall(line.strip()) if not re.match(r"\s#\s", piece)]
    several = sum(piece in ("-->", "->", "→", "--") for piece in pieces) > 1
    for divider, statement in itertools.groupby(pieces, lambda piece: piece == ";" and several):
        names, arrows = [""], []
        for piece in () if divider else statement:
            if piece in ("-->", "->", "→", "--"):
                names.append("")
                arrows.append(piece)
            else:
                names[-1] += piece
        names[-1], attributes = names[-1].rstrip().removesuffix(";"), {}
        if found := _ATTRIBUTES.search(names[-1]):
            names[-1], attributes = names[-1][: found.start()], key_values(found[0])
        if arrows and (named := _CHANNEL.match(names[0])):
            names[0], attributes = names[0][named.end() :], attributes | {"channel": named[1]}
        if arrows or names[0].strip():
            yield _Chain(number, names, arrows, attributes)


def _apart(chain: _Chain, known: set[str]) -> Iterator[_Chain]:
    """Split a -> b, b -> c and a->b b->c into their links, where a chain through one odd name is unlikely."""
    inner = [
        re.fullmatch(r"\s*([^\s,]+)\s*,\s*([^\s,]+)\s*|([^\s,]+) +([^\s,]+)", name)
        for name in chain.names[1:-1]
    ]
    halves = [half for match in inner if match for half in match.groups() if half]
    names = [chain.names[0].strip(), *halves, chain.names[-1].strip().removesuffix(",")]
    plain = all(re.fullmatch(rf'{QUOTED}|[^"]+', half) for half in halves)
    if inner and all(inner) and plain and (len(set(names)) < len(names) or known.intersection(halves)):
        for index, arrow in enumerate(chain.arrows):
            last = index == len(chain.arrows) - 1
            yield _Chain(
                chain.line, names[2 * index : 2 * index + 2], [arrow], chain.attributes if last else {}
            )
    else:
        yield chain._replace(names=[name.strip() for name in chain.names])


def _check_names(chains: Sequence[_Chain]) -> None:
    """Refuse a name that looks like another name with something added, such as a capacity."""
    tails = {name for chain in chains for name in chain.names[:-1]}
    heads = {name for chain in chains for name in chain.names[1:]}
    doubtful = []
    for line, names, *_ in chains:
        for name in names:
            if name.isalnum() or re.fullmatch(QUOTED, name) or (name in tails and name in heads):
                continue
            base = _SUFFIX.fullmatch(name[:200])
            if _NO_NAME.fullmatch(name[:200]) or (base and (base[1] in tails or base[1] in heads)):
                raise InputError(
                    f"line {line}: {name!r:.50} may be one name, or a name and something more: "
                    'put the name in "quotes", and write a capacity as a -> b [capacity=2]'
                )
            if base and name not in tails:
                doubtful.append(f"line {line}: took {name!r:.50} for one name")
    if doubtful:
        warnings.warn(f"{doubtful[0]}; a capacity is written as a -> b [capacity=2]", Notice, stacklevel=2)


def from_lines(lines: Sequence[tuple[int, str]], ends: dict[str, Any]) -> Graph:
    """Read numbered lines of arrows. Those before the first arrow are a title."""
    chains = [chain for number, line in lines for chain in _chains(number, line)]
    known = {name.strip() for chain in chains if chain.arrows for name in chain.names}
    chains = [link for chain in chains for link in _apart(chain, known)]
    title = [
        *itertools.takewhile(lambda chain: not chain.arrows and chain.names[0] not in known, chains[:10])
    ]
    mention_title([chain.line for chain in title])
    chains = chains[len(title) :]
    for line, names, arrows, _ in chains:
        if not arrows or not all(map(unquoted, names)):
            raise InputError(
                f"line {line}: a link needs two node names, and this has {' '.join(names)!r:.50}"
            )
    _check_names(chains)
    links = [
        Link(unquoted(tail), unquoted(head), attributes, f"line {line}")
        for line, names, _, attributes in chains
        for tail, head in itertools.pairwise(names)
    ]
    return Graph([], links, direction(arrow != "--" for chain in chains for arrow in chain.arrows), ends)
