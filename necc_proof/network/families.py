"""The built-in networks: the paper's figures, and the standard families."""

import itertools
import math
import re
from collections.abc import Callable, Iterable

from ..errors import InputError, TooLargeError, large_number, suggestion
from .flows import Flow
from .generators import random_backbone, random_layered
from .graph import MAX_CHANNELS, Channel, Network
from .names import family_spelling

__all__ = ["FAMILY_NAMES", "behind", "built_in", "colouring", "fits", "is_built_in"]


# Choosing this many of twice as many is far past the limit on channels, and a larger binomial is slow.
_LARGEST_CHOICE = 64


def fits(channels: int) -> None:
    """Refuse to build a network with too many channels."""
    if channels > MAX_CHANNELS:
        size = large_number(channels)
        raise TooLargeError(
            f"the network would have at least {size} channels, and the limit is {MAX_CHANNELS:,}"
        )


def g1() -> Network:
    """The triangle of Example 2."""
    return Network([("s", "i"), ("s", "t"), ("i", "t")])


def g2() -> Network:
    """Two bundles of four channels in series (Example 3)."""
    return Network([("s", "i")] * 4 + [("i", "t")] * 4)


def g3() -> Network:
    """Four disjoint paths of three channels (Example 3)."""
    paths = [("s", f"i{k}", f"j{k}", "t") for k in range(1, 5)]
    return Network((path[hop], path[hop + 1]) for hop in range(3) for path in paths)


def butterfly() -> Network:
    """The smallest network on which coding beats routing."""
    upper = [("s", "a"), ("s", "b"), ("a", "t1"), ("a", "c"), ("b", "c"), ("b", "t2")]
    return Network([*upper, ("c", "d"), ("d", "t1"), ("d", "t2")])


def combination(relays: int, inputs: int) -> Network:
    """The source feeds N relays, and every K of them feed a sink."""
    if inputs > relays:
        raise InputError(f"combination:N,K needs K <= N, and {inputs} > {relays}")
    fits(relays + inputs * math.comb(relays, min(inputs, relays - inputs, _LARGEST_CHOICE)))
    names = [f"i{k}" for k in range(1, relays + 1)]
    channels = [("s", relay) for relay in names]
    for number, group in enumerate(itertools.combinations(names, inputs), 1):
        channels += [(relay, f"t{number}") for relay in group]
    return Network(channels)


def chain(*widths: int) -> Network:
    """Bundles of parallel channels in series."""
    fits(sum(widths))
    nodes = ["s", *(f"i{k}" for k in range(1, len(widths))), "t"]
    return Network(
        hop for hop, width in zip(itertools.pairwise(nodes), widths, strict=True) for _ in range(width)
    )


def swirl(*degrees: int) -> Network:
    """The swirl network of Sun, Li and Li (arXiv:1510.02305), for rate w = len(degrees).

    The source feeds u_1..u_w. Each v_i reads u_i and u_{i+1}, cyclically, and feeds D_i relays. Every
    w relays with maximum flow w feed a sink.
    """
    rate = len(degrees)
    if rate < 2:
        raise InputError("swirl:D1,...,Dw needs at least two degrees")
    fits(sum(degrees) + rate * math.comb(sum(degrees), min(rate, _LARGEST_CHOICE)))
    stem: list[Channel] = [("s", f"u{i + 1}") for i in range(rate)]
    stem += [(f"u{(i + k) % rate + 1}", f"v{i + 1}") for i in range(rate) for k in (0, 1)]
    relays = [(f"v{i}", f"n{i}_{k + 1}") for i, degree in enumerate(degrees, 1) for k in range(degree)]
    channels = stem + relays
    numbers = itertools.count(1)
    for group in itertools.combinations(relays, rate):
        if Flow(Network([*stem, *((feeder, "t") for feeder, _ in group)]), "t").from_source() == rate:
            sink = f"t{next(numbers)}"
            channels += [(relay, sink) for _, relay in group]
    return Network(channels)


def generalised(relays: int, inputs: int, width: int, direct: int) -> Network:
    """The generalised combination network of Etzion and Wachter-Zeh (arXiv:1512.06352).

    The source feeds N relays, and every K of them feed a sink, each over L parallel channels. Each sink also
    has E channels straight from the source.
    """
    plain = combination(relays, inputs)
    fits(len(plain.channels) * width + len(plain.sinks) * direct)
    widened = [channel for channel in plain.channels for _ in range(width)]
    return Network(
        [*widened, *(("s", sink) for sink in plain.sinks for _ in range(direct))], "s", plain.sinks
    )


def colouring(links: Iterable[tuple[str, str]]) -> Network:
    """The network of Lehman and Lehman: a relay for each vertex of a graph, and a sink for each edge.

    At rate 2 it has a code over GF(q) exactly when the graph can be coloured with q + 1 colours. A relay is
    called v and its vertex's name.

    >>> colouring([("a", "b")]).channels
    (('s', 'va'), ('s', 'vb'), ('va', 't1'), ('vb', 't1'))
    """
    edges: dict[frozenset[str], tuple[str, str]] = {}
    for a, b in links:
        if a == b:
            raise InputError(f"the graph has a loop at {a!r}, so it has no colouring")
        edges.setdefault(frozenset([a, b]), (f"v{a}", f"v{b}"))
    fits(2 * len(edges))
    relays = dict.fromkeys(itertools.chain.from_iterable(edges.values()))
    leaves = [(relay, f"t{number}") for number, edge in enumerate(edges.values(), 1) for relay in edge]
    return Network([*(("s", relay) for relay in relays), *leaves])


def behind(width: int, network: Network) -> Network:
    """Put a new source in front of the network's own, with `width` parallel channels between them."""
    fits(width + len(network.channels))
    source = next(name for k in itertools.count() if (name := f"s{k}") not in network.incoming)
    return Network([*[(source, network.source)] * width, *network.channels], source, network.sinks)


# Each family's builder and how it is spelled. The spelling also fixes the number of parameters.
_FAMILIES: dict[str, tuple[Callable[..., Network], str]] = {
    "g1": (g1, ""),
    "g2": (g2, ""),
    "g3": (g3, ""),
    "butterfly": (butterfly, ""),
    "combination": (combination, ":N,K"),
    "generalised": (generalised, ":N,K,L,E"),
    "parallel": (chain, ":N"),
    "chain": (chain, ":A,B,..."),
    "swirl": (swirl, ":D1,...,Dw"),
    "layered": (random_layered, ":Width,Layers,Sinks,Cut,Seed"),
    "backbone": (random_backbone, ":Nodes,Neighbours,Cut,Seed"),
}
FAMILY_NAMES = tuple(_FAMILIES)
SPELLINGS = ", ".join(family + form for family, (_, form) in _FAMILIES.items())


def is_built_in(name: str) -> bool:
    """Tell whether `name` starts with a family's name, whether or not its parameters are right."""
    return family_spelling(name).partition(":")[0].lower() in _FAMILIES


def _parameters(text: str, form: str) -> list[int] | None:
    """Return the numbers in a name such as "6,4", or None if they do not fit a `form` such as ":N,K"."""
    words = text.split(",") if text else []
    if not all(re.fullmatch(r"\s*(0|[1-9][0-9]{0,8})\s*", word) for word in words):
        return None
    numbers = [int(word) for word in words]
    if "..." in form:
        return numbers if numbers and all(numbers) else None
    names = re.findall(r"\w+", form)
    if len(numbers) != len(names):
        return None
    # Only E, the number of direct links, may be 0.
    if any(number == 0 and name != "E" for number, name in zip(numbers, names, strict=True)):
        return None
    return numbers


def built_in(name: str) -> Network:
    """Return the network called `name`.

    >>> len(built_in("combination:6,4").channels)
    66
    """
    family, _, text = family_spelling(name).lower().partition(":")
    if family not in _FAMILIES:
        raise InputError(f"no network is called {name!r}{suggestion(family, _FAMILIES) or f' ({SPELLINGS})'}")
    build, form = _FAMILIES[family]
    numbers = _parameters(text, form)
    if numbers is None:
        raise InputError(
            f"{name!r} should read {family}{form}{', with positive whole numbers' if form else ''}"
        )
    return build(*numbers)
