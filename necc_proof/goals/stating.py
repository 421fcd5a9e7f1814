"""Reading the parts of a goal from plain lists and dictionaries, as files and Python programs give them."""

import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from ..errors import InputError, TooLargeError, several, suggestion, whole_number
from ..network.graph import Message, Network, channel_name, listing
from ..network.names import known_node
from .combinations import NAME, Combination, combination_text, read_combination

__all__ = ["Channels", "Secret", "read_errors", "read_messages", "read_secrets", "read_wants"]

Channels: TypeAlias = tuple[int, ...]

MAX_SYMBOLS = 2000
"""Of all messages together. Wants and kernels are rows of this length, so matrices grow as its square."""
RELAYS = "relays"
"""As the errors, this word stands for every node that both receives and sends."""


class Secret(NamedTuple):
    """No `together` of the sets in `taps` may reveal a non-zero combination of what is in `hide`.

    A list of sets has `together` 1. "Any r channels" has a set for each channel, and `together` r.
    """

    hide: tuple[Combination, ...]
    taps: tuple[Channels, ...]
    together: int = 1


def _only_keys(
    given: Mapping[Any, Any], needed: Collection[str], optional: Collection[str], what: str
) -> None:
    known = [*needed, *optional]
    for key in given:
        if key not in known:
            hint = suggestion(str(key), known) or f": its keys are {listing(known)}"
            raise InputError(f"{what} has no key {key!r}{hint}")
    for key in needed:
        if key not in given:
            raise InputError(f"{what} needs the key {key!r}")


def _nodes(given: Any, nodes: Mapping[str, object], what: str) -> tuple[str, ...]:
    """A tuple is one node if the network has it, as NetworkX's grids do."""
    listed = [given] if isinstance(given, tuple) and str(given) in nodes else several(given, what)
    if not listed:
        raise InputError(f"{what} must name at least one node")
    return tuple(dict.fromkeys(known_node(node, nodes, "node") for node in listed))


def read_messages(given: Any, nodes: Mapping[str, object]) -> tuple[Message, ...]:
    """Read {"a": {"at": ["A"], "size": 2}}. Without a size, the nodes alone will do: {"a": "A"}."""
    if not isinstance(given, Mapping) or not given:
        raise InputError('"messages" must map each name to its nodes, as in {"a": {"at": ["s"], "size": 1}}')
    messages: dict[str, Message] = {}
    for key, entry in given.items():
        name = str(key)
        if not re.fullmatch(NAME, name):
            raise InputError(f"a message's name is made of letters, digits and _, unlike {name!r:.40}")
        if name in messages:
            raise InputError(f"two messages would both be called {name!r}")
        parts = entry if isinstance(entry, Mapping) else {"at": entry}
        _only_keys(parts, ["at"], ["size"], f"message {name!r}")
        try:
            at, size = _nodes(parts["at"], nodes, '"at"'), whole_number(parts.get("size", 1), "its size", 1)
        except InputError as error:
            raise error.within(f"message {name!r}") from None
        messages[name] = Message(name, at, size)
    if (total := sum(message.size for message in messages.values())) > MAX_SYMBOLS:
        raise TooLargeError(f"the messages have {total:,} symbols, and the limit is {MAX_SYMBOLS:,}")
    return tuple(messages.values())


def _combinations(given: Any, network: Network, what: str) -> tuple[Combination, ...]:
    try:
        listed = [given] if isinstance(given, Mapping) else several(given, "it")
        if not listed:
            raise InputError("name at least one message")
        return tuple(dict.fromkeys(read_combination(each, network.messages) for each in listed))
    except InputError as error:
        raise error.within(what) from None


def read_wants(given: Mapping[Hashable, Any], network: Network) -> dict[str, tuple[Combination, ...]]:
    """Read {"y": ["a"], "z": ["a + b"]}, and refuse a want that no path brings to its sink."""
    holders = {message.name: message.at for message in network.messages}
    wants = {}
    for node, listed in given.items():
        sink = str(node)
        if sink in wants:
            raise InputError(f"two sinks would both be called {sink!r}")
        wants[sink] = _combinations(listed, network, f"what {sink!r} wants")
        upstream = {sink, *(network.channels[e][0] for e in network.connective(sink))}
        for combination in wants[sink]:
            for name, _ in combination:
                if upstream.isdisjoint(holders[name]):
                    raise InputError(
                        f"sink {sink!r} wants {combination_text(combination)}, but no path leads to it "
                        f"from {listing(holders[name])}, where {name} is known"
                    )
    return wants


def _link(given: Any, network: Network) -> tuple[str, str] | None:
    """Return the ends of a channel that is written "u->v", or in Python as a tuple of two nodes."""
    ends = [end.strip() for end in given.split("->")] if isinstance(given, str) else given
    if not isinstance(given, str | tuple) or len(ends) != 2 or str(given) in network.outgoing:
        return None
    if isinstance(given, tuple) and not all(str(end) in network.outgoing for end in ends):
        return None
    return network.node(ends[0]), network.node(ends[1])


def _between(tail: str, head: str, network: Network) -> list[int]:
    return [e for e in network.outgoing[tail] if network.channels[e][1] == head]


def _member(given: Any, network: Network) -> Channels:
    """Read one channel, or a node, which stands for all the channels that leave it."""
    if link := _link(given, network):
        if not (found := _between(*link, network)):
            raise InputError(f"no channel leads from {link[0]!r} to {link[1]!r}")
        if found[1:]:
            names = listing([*map(channel_name, found)])
            raise InputError(f"several channels lead from {link[0]!r} to {link[1]!r}: name some of {names}")
        return tuple(found)
    if (name := str(given)) in network.channel_numbers:
        return (network.channel_numbers[name],)
    if name not in network.outgoing:
        hint = "" if re.fullmatch("e[0-9]+", name) else suggestion(name, [*network.outgoing, RELAYS])
        hint = hint or f": the channels are e1 to e{len(network.channels)}"
        raise InputError(f"no channel and no node is called {name!r:.60}{hint}")
    if not network.outgoing[name]:
        raise InputError(f"no channel leaves the node {name!r}")
    return network.outgoing[name]


def _channel_set(given: Any, network: Network) -> Channels:
    """Read a list of channels and nodes, or one of them."""
    if isinstance(given, str) and given in network.outgoing and given in network.channel_numbers:
        raise InputError(f"{given!r} is both a channel and a node: write [{given!r}] for the channel")
    if isinstance(given, Mapping):
        raise InputError(f'a set of channels must be a list, such as ["e1", "e2"], not {given!r:.40}')
    single = _link(given, network) or (isinstance(given, tuple) and str(given) in network.outgoing)
    members = [given] if single else several(given, "a set of channels")
    if not members:
        raise InputError("a set of channels is empty")
    link = _link(tuple(given), network) if isinstance(given, list) else None
    if link and _between(*link, network) and not set(link) <= network.channel_numbers.keys():
        arrow = "->".join(link)
        raise InputError(
            f'{given!r} may be one channel or two nodes: write "{arrow}" for the channel, '
            "or list the channels that leave the nodes"
        )
    return tuple(sorted({channel for member in members for channel in _member(member, network)}))


def _channel_sets(given: Iterable[Any], network: Network, what: str) -> tuple[Channels, ...]:
    try:
        return tuple(dict.fromkeys(_channel_set(each, network) for each in given))
    except InputError as error:
        raise error.within(what) from None


def read_errors(given: Any, network: Network) -> tuple[Channels, ...] | None:
    """Read the units that can fail. "relays" makes one of each node that both receives and sends."""
    if given is None:
        return None
    if isinstance(given, int | Mapping):
        raise InputError(
            f'"errors" lists what can fail, as in [["e1"], ["e2", "e3"]], not {given!r:.40}; '
            "--beta says how many do"
        )
    if not isinstance(given, str) or given != RELAYS:
        return _channel_sets(several(given, '"errors"'), network, '"errors"')
    if RELAYS in network.outgoing:
        raise InputError(f"a node is called {RELAYS!r}: list the nodes that can fail")
    units = tuple(out for node, out in network.outgoing.items() if out and network.incoming[node])
    if not units:
        raise InputError("the network has no relays that could fail")
    return units


def read_secrets(given: Any, network: Network) -> tuple[Secret, ...]:
    """Read [{"hide": ["a"], "taps": [["e3"]]}]. With a number r for `taps`, any r channels may be tapped."""
    if given is None:
        return ()
    secrets = []
    for number, entry in enumerate([given] if isinstance(given, Mapping) else several(given, '"secrets"'), 1):
        what = f"secret {number}"
        if not isinstance(entry, Mapping):
            raise InputError(f'{what} must look like {{"hide": ["a"], "taps": 1}}, not {entry!r:.40}')
        _only_keys(entry, ["hide", "taps"], [], what)
        hide, taps = _combinations(entry["hide"], network, f"what {what} hides"), entry["taps"]
        if isinstance(taps, int | float) or hasattr(taps, "__index__"):
            singles = tuple((channel,) for channel in range(len(network.channels)))
            secrets.append(Secret(hide, singles, whole_number(taps, f"the number of taps of {what}", 1)))
            continue
        if isinstance(taps, Mapping) or (isinstance(taps, str) and taps.isdigit()):
            raise InputError(f"the taps of {what} must be a number or a list of sets, not {taps!r:.40}")
        sets = _channel_sets(several(taps, f"the taps of {what}"), network, f"the taps of {what}")
        if not sets:
            raise InputError(f"{what} has no taps")
        secrets.append(Secret(hide, sets))
    return tuple(secrets)
