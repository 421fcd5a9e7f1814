"""The well-known networks beyond the paper's model, as built-in goals."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from ..errors import InputError
from ..network.families import fits
from ..network.graph import Channel
from ..network.names import family_spelling
from .combinations import NAME
from .goal import Goal

__all__ = ["GOAL_NAMES", "built_in_goal", "index_coding", "is_built_in_goal"]


def _from_bottlenecks(
    messages: Iterable[str],
    bottlenecks: Mapping[str, Iterable[str]],
    sinks: Iterable[tuple[Iterable[str], Iterable[str]]],
) -> Goal:
    """Build a network from what each bottleneck reads, and what each sink reads and wants.

    The message a starts at the node A. The bottleneck w is the channel from w_in to w.
    """
    at = {name: name.upper() for name in messages}
    channels: list[Channel] = []
    for name, inputs in bottlenecks.items():
        channels += [(at.get(read, read), f"{name}_in") for read in inputs]
        channels.append((f"{name}_in", name))
    wants = {}
    for number, (inputs, wanted) in enumerate(sinks, 1):
        channels += [(at.get(read, read), f"t{number}") for read in inputs]
        wants[f"t{number}"] = list(wanted)
    return Goal.of(channels, messages=at, wants=wants)


def two_unicast() -> Goal:
    """The butterfly with two sources. Each sink hears the message that it does not want."""
    return _from_bottlenecks("ab", {"w": "ab"}, [("wb", "a"), ("wa", "b")])


def fano() -> Goal:
    """The Fano network of Dougherty, Freiling and Zeger. It has a linear code just in characteristic 2."""
    bottlenecks = {"w": "ab", "x": "bc", "y": "wx", "z": "cw"}
    return _from_bottlenecks("abc", bottlenecks, [("ay", "c"), ("yz", "b"), ("xz", "a")])


def non_fano() -> Goal:
    """Their non-Fano network. It has a linear code just in odd characteristic."""
    bottlenecks = {"w": "ab", "x": "ac", "y": "bc", "z": "abc"}
    return _from_bottlenecks("abc", bottlenecks, [("wz", "c"), ("xz", "b"), ("yz", "a"), ("wxy", "abc")])


def vamos() -> Goal:
    """Their Vámos network. No field represents the Vámos matroid, so it has no linear code."""
    bottlenecks = {"w": "abcd", "x": "abw", "y": "bcx", "z": "cdy"}
    sinks = [("dxz", "b"), ("bcdz", "a"), ("adwz", "bc"), ("abcy", "d"), ("awy", "c")]
    return _from_bottlenecks("abcd", bottlenecks, sinks)


def m_network() -> Goal:
    """The M-network of Médard, Effros, Ho and Karger. It has a code just for even block lengths."""
    sinks = {"t1": ["a", "c"], "t2": ["a", "d"], "t3": ["b", "c"], "t4": ["b", "d"]}
    upper = [("s1", "left"), ("s1", "middle"), ("s2", "middle"), ("s2", "right")]
    lower = [(relay, sink) for sink in sinks for relay in ("left", "middle", "right")]
    return Goal.of(upper + lower, messages={"a": "s1", "b": "s1", "c": "s2", "d": "s2"}, wants=sinks)


def diamond() -> Goal:
    """The Diamond network of Beemer, Kılıç and Ravagnani. Only the source's three channels can fail."""
    channels = [("s", "u"), ("s", "v"), ("s", "v"), ("u", "t"), ("v", "t")]
    return Goal.of(channels, messages={"m": "s"}, wants={"t": "m"}, errors=["e1", "e2", "e3"])


def _sum_network(names: Sequence[str], bottlenecks: Mapping[str, Sequence[str]]) -> Goal:
    """Each bottleneck has a sink that also hears the messages that it lacks. A last sink hears them all."""
    total = [" + ".join(names)]
    sinks = [
        ([bottleneck, *sorted(set(names) - set(inputs), key=names.index)], total)
        for bottleneck, inputs in bottlenecks.items()
    ]
    return _from_bottlenecks(names, bottlenecks, [*sinks, (list(bottlenecks), total)])


def sum_network(sinks: int) -> Goal:
    """The sum-network S_M of Rai and Dey. It has a linear code just if the characteristic divides M − 2."""
    *names, shared = (f"x{i}" for i in range(1, sinks + 1))
    return _sum_network([*names, shared], {f"w{i}": [name, shared] for i, name in enumerate(names, 1)})


def starred_sum_network(sinks: int) -> Goal:
    """Their S*_M. It has a linear code just if the characteristic does not divide M − 2."""
    names = [f"x{i}" for i in range(1, sinks)]
    return _sum_network(names, {f"w{i}": names[: i - 1] + names[i:] for i in range(1, sinks)})


def index_coding(length: int, vertices: Sequence[str], arcs: Iterable[tuple[str, str]]) -> Goal:
    """A source broadcasts `length` symbols, and each vertex wants its own message.

    For an arc (u, v), u knows the message of v. The vertex v is the sink tv, and its message is xv.

    >>> index_coding(1, "12", ["12", "21"]).statement()["messages"]["x1"]
    {'at': ['s', 't2'], 'size': 1}
    """
    fits(length * (1 + len(vertices)))
    usable = all(re.fullmatch(NAME, f"x{vertex}") for vertex in vertices)
    names = {vertex: f"x{vertex if usable else number}" for number, vertex in enumerate(vertices, 1)}
    at = {vertex: ["s"] for vertex in vertices}
    for knower, vertex in arcs:
        if knower == vertex:
            raise InputError(f"the graph has a loop at {vertex!r}, which would know what it wants")
        at[vertex].append(f"t{knower}")
    relays = [f"b{number}" for number in range(1, length + 1)]
    channels = [("s", relay) for relay in relays]
    channels += [(relay, f"t{vertex}") for vertex in vertices for relay in relays]
    messages = {names[vertex]: at[vertex] for vertex in vertices}
    return Goal.of(channels, messages=messages, wants={f"t{vertex}": names[vertex] for vertex in vertices})


_SINGLE: dict[str, Callable[[], Goal]] = {
    "two-unicast": two_unicast,
    "fano": fano,
    "non-fano": non_fano,
    "vamos": vamos,
    "m-network": m_network,
    "diamond": diamond,
}
_SUMS: dict[str, Callable[[int], Goal]] = {"sum": sum_network, "sum-star": starred_sum_network}
_OTHER_SPELLINGS = {"vámos": "vamos", "nonfano": "non-fano", "m": "m-network"}
# A sum-network has about M² channels, each with a kernel of M entries.
_MOST_SINKS = 100
GOAL_NAMES = (*_SINGLE, *_SUMS)


def _split(name: str) -> tuple[str, str]:
    family, _, parameters = family_spelling(name).lower().replace("_", "-").partition(":")
    return _OTHER_SPELLINGS.get(family, family), parameters


def is_built_in_goal(name: str) -> bool:
    """Tell whether `name` starts with one of these names, whether or not its parameters are right."""
    return _split(name)[0] in GOAL_NAMES


def built_in_goal(name: str) -> Goal:
    """Return the goal called `name`, for which `is_built_in_goal` holds.

    >>> built_in_goal("sum:3").statement()["wants"]["t1"]
    ['x1 + x2 + x3']
    """
    family, parameters = _split(name)
    if family in _SINGLE:
        if parameters:
            raise InputError(f"{name!r} should read {family}")
        return _SINGLE[family]()
    if (
        not re.fullmatch(r"\s*[0-9]{1,9}\s*", parameters)
        or not 3 <= (sinks := int(parameters)) <= _MOST_SINKS
    ):
        raise InputError(f"{name!r} should read {family}:M, with M from 3 to {_MOST_SINKS}")
    return _SUMS[family](sinks)
