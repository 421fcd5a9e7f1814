"""What a code is asked to do.

A *scenario* is a value for every message symbol, with errors on at most β_t *units*. It defeats the sink t if
t hears only zeros, its own messages included, while something that it wants is not zero. A secret is kept if
the span of the tapped channels' global kernels meets the span of what is hidden only in zero.

The paper's goal is the *plain* case: one message, which every sink wants whole, with each channel a unit.
"""

import dataclasses
import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias, cast

from ..display import Displayable
from ..errors import InputError, TooLargeError, whole_number
from ..network.channel_lists import edges_of, named_channels
from ..network.flows import min_cut, sink_cuts
from ..network.graph import MAX_CHANNELS, Message, Network, NetworkLike, as_network, channel_name
from ..network.opening import Opener
from .combinations import Combination, Row, combination_text, symbol_rows
from .drafts import Draft, needs_plain
from .stating import MAX_SYMBOLS, Channels, Secret, read_errors, read_messages, read_secrets, read_wants

__all__ = ["Beta", "Goal", "GoalLike", "opened", "plain_goal", "redundancy"]

Beta: TypeAlias = int | Mapping[Any, int] | None
"""β for every sink, or for the sinks named. The others get δ_t in the paper's goal, and 0 in a wider one."""
GoalLike: TypeAlias = "Goal | Draft | NetworkLike"

MESSAGE = "m"
"""The name of the source's message, where the user has named none."""
KEY = "key"
"""The name of the message that `keys` adds."""
_WHOLE_MESSAGE: tuple[Combination, ...] = (((MESSAGE, 1),),)
"""What each sink of a plain goal wants."""


def redundancy(network: NetworkLike, sink: Hashable, rate: int) -> int:
    """Return δ_t = C_t − w.

    >>> redundancy("g2", "t", 1)
    3
    """
    return _redundancy(min_cut(network, sink), sink, rate)


def _redundancy(cut: int, sink: Hashable, rate: int) -> int:
    if whole_number(rate, "the rate", 1) > cut:
        raise InputError(f"rate {rate} is above the minimum cut {cut} of sink {str(sink)!r}")
    return cut - int(rate)


@dataclass(frozen=True)
class Goal(Displayable):
    """Each sink t gets what it wants despite β_t errors, and each secret is kept. Build one with `Goal.of`.

    `rate` counts the symbols of all messages. A plain goal has a `redundancy` δ_t ≥ β_t for each sink, and
    nothing after it. Any other has `network.messages` and `wants`. Its `errors` are the units that can fail,
    or None if each channel is one. With a `block` of length L, each symbol is a row of L field elements.
    """

    view = "goal"

    network: Network
    rate: int
    beta: Mapping[str, int]
    redundancy: Mapping[str, int]
    wants: Mapping[str, tuple[Combination, ...]] = field(default_factory=dict)
    errors: tuple[Channels, ...] | None = None
    secrets: tuple[Secret, ...] = ()
    block: int = 1

    @classmethod
    def of(
        cls,
        network: GoalLike,
        rate: int | None = None,
        beta: Beta = None,
        *,
        messages: Mapping[Any, Any] | None = None,
        wants: Mapping[Any, Any] | None = None,
        errors: Iterable[Any] | None = None,
        secrets: Iterable[Mapping[str, Any]] | None = None,
        keys: int = 0,
        block: int | None = None,
    ) -> "Goal":
        """State a goal on a network, a graph or a list of channels, or add to a goal.

        With a `rate`, the source sends one message, called m, to every sink. Otherwise `messages` and `wants`
        are as in a file, and so are `errors` and `secrets`. Among the `errors`, a node stands for all the
        channels that leave it, a tuple (u, v) or "u->v" for the channel between two nodes, and "relays"
        for every relay. With r `keys`, the source gets r random symbols, and must hide its messages from
        any r tapped channels.

        >>> Goal.of("combination:3,2", 1, {"t2": 0}).beta
        {'t1': 1, 't2': 0, 't3': 1}
        >>> relay = [("A", "u"), ("B", "u"), ("u", "t")]
        >>> Goal.of(relay, messages={"a": "A", "b": "B"}, wants={"t": "a + b"}).wanted("t")
        ((1, 1),)
        """
        if isinstance(network := opened(network), Draft):
            network, rate = cls.of(network.network, rate, beta, **network.parts), None
        keys = whole_number(keys, "the number of keys")
        length = None if block is None else whole_number(block, "the block length", 1)
        has_errors_or_secrets = errors is not None or secrets is not None or keys > 0
        if messages is not None or wants is not None:
            goal = _with_messages(network, messages, wants)
        else:
            goal = _with_rate(network, rate)
        if rate is not None and goal.plain and rate != goal.rate:
            raise InputError(f"the goal has the rate {goal.rate}, not {rate!r:.40}")
        if rate is not None and not goal.plain:
            raise InputError("the sizes of the messages fix the rate: leave out -w/--rate")
        if goal.plain and has_errors_or_secrets:
            if errors is not None and beta is None and not isinstance(network, Goal):
                raise InputError("say with --beta how many of the chosen errors may strike at once")
            goal = goal._named(goal.beta if isinstance(network, Goal) else dict.fromkeys(goal.beta, 0))
        goal = goal._with_beta(beta)
        if has_errors_or_secrets:
            goal = goal._with_errors_and_secrets(errors, secrets, keys)
        return goal if length in (None, goal.block) else goal._in_blocks(length)

    def _with_beta(self, beta: Beta) -> "Goal":
        if beta is None:
            return self
        if isinstance(beta, Mapping):
            asked = {self.network.sink(sink): whole_number(value, "beta") for sink, value in beta.items()}
        else:
            asked = dict.fromkeys(self.beta, whole_number(beta, "beta"))
        for sink, value in asked.items():
            if self.plain and value > self.redundancy[sink]:
                raise InputError(
                    f"beta {value} is above the redundancy {self.redundancy[sink]} of sink {sink!r} "
                    f"(minimum cut {self.min_cut(sink)}, rate {self.rate})"
                )
            if value > len(self.network.channels):
                raise InputError(
                    f"beta {value} is above the number of channels, {len(self.network.channels)}"
                )
        return dataclasses.replace(self, beta={**self.beta, **asked})

    def _named(self, beta: Mapping[str, int]) -> "Goal":
        """Return a plain goal in the words of a wider one."""
        message = Message(MESSAGE, (self.network.source,), self.rate)
        network = Network.of_messages(self.network.channels, [message], self.network.sinks)
        return Goal(network, self.rate, beta, {}, dict.fromkeys(network.sinks, _WHOLE_MESSAGE))

    def _with_errors_and_secrets(self, errors: Any, secrets: Any, keys: int) -> "Goal":
        if errors is not None and self.errors is not None:
            raise InputError("the goal says already which errors can occur")
        network, kept = self.network, self.secrets + read_secrets(secrets, self.network)
        if keys:
            # A sink that only listens may know messages too, as in index coding.
            holders = [node for node in network.sources if network.outgoing[node]]
            names = list(network.symbols)
            if len(holders) != 1 or KEY in names:
                raise InputError(
                    f"--keys needs one source, and no message called {KEY!r}: "
                    "state the keys as messages that nobody wants, beside the secrets"
                )
            key = read_messages({KEY: {"at": holders, "size": keys}}, network.incoming)
            network = Network.of_messages(network.channels, network.messages + key, network.sinks)
            kept += read_secrets({"hide": names, "taps": keys}, network)
        if self.rate + keys > MAX_SYMBOLS:
            raise TooLargeError(
                f"the goal has {self.rate + keys:,} symbols, and the limit is {MAX_SYMBOLS:,}"
            )
        units = self.errors if errors is None else read_errors(errors, network)
        return dataclasses.replace(self, network=network, rate=self.rate + keys, errors=units, secrets=kept)

    def _in_blocks(self, length: int) -> "Goal":
        if self.block > 1:
            raise InputError(f"the goal has the block length {self.block}, not {length}")
        if length * len(self.network.channels) > MAX_CHANNELS or length * self.rate > MAX_SYMBOLS:
            raise TooLargeError(
                f"blocks of length {length:,} are too long: the limits are {MAX_CHANNELS:,} elements on all "
                f"channels, and {MAX_SYMBOLS:,} in all messages"
            )
        return dataclasses.replace(self._named(self.beta) if self.plain else self, block=length)

    @property
    def plain(self) -> bool:
        """Whether this is the paper's goal, stated as such. `simplest` also sees it through other words."""
        return not self.network.messages

    @property
    def mds(self) -> bool:
        """Whether the goal is plain, and is the refined Singleton bound at every sink."""
        return self.plain and self.beta == self.redundancy

    def min_cut(self, sink: str) -> int:
        """Return C_t, in a plain goal."""
        return self.rate + self.redundancy[sink]

    def wanted(self, sink: str) -> tuple[Row, ...]:
        """Return the combinations of the message symbols that `sink` must recover."""
        return self._rows(self.wants.get(sink, _WHOLE_MESSAGE))

    def hidden(self, secret: Secret) -> tuple[Row, ...]:
        """Return the combinations of the message symbols that `secret` protects."""
        return self._rows(secret.hide)

    def _rows(self, combinations: tuple[Combination, ...]) -> tuple[Row, ...]:
        if combinations not in self._known_rows:
            symbols = self.network.symbols or {MESSAGE: range(self.rate)}
            self._known_rows[combinations] = symbol_rows(combinations, symbols)
        return self._known_rows[combinations]

    @cached_property
    def _known_rows(self) -> dict[tuple[Combination, ...], tuple[Row, ...]]:
        return {}

    @cached_property
    def units(self) -> tuple[Channels, ...]:
        """The sets of channels that one error can change."""
        return tuple((e,) for e in range(len(self.network.channels))) if self.errors is None else self.errors

    @cached_property
    def units_of(self) -> Mapping[int, list[int]]:
        """For each channel that can fail, the numbers of its units."""
        found: dict[int, list[int]] = {}
        for number, unit in enumerate(self.units):
            for channel in unit:
                found.setdefault(channel, []).append(number)
        return found

    def only(self, sinks: Iterable[str]) -> "Goal":
        """Return the weaker goal that serves just `sinks`, on the same channels and with the same secrets."""
        if self.plain:
            network = Network(self.network.channels, self.network.source, sinks)
        else:
            network = Network.of_messages(self.network.channels, self.network.messages, sinks)

        def kept(by_sink: Mapping[str, Any]) -> dict[str, Any]:
            return {sink: by_sink[sink] for sink in network.sinks if sink in by_sink}

        return dataclasses.replace(
            self,
            network=network,
            beta=kept(self.beta),
            redundancy=kept(self.redundancy),
            wants=kept(self.wants),
        )

    @cached_property
    def scalar(self) -> "Goal":
        """The same goal without blocks. Element j of channel e, or of symbol e, gets the index L·e + j.

        A block is L parallel channels that fail together and are tapped together, and an L × L matrix is any
        linear map between two such bundles. So the two goals have the same codes.
        """
        if (length := self.block) == 1:
            return self

        def spread(sets: Iterable[Channels]) -> tuple[Channels, ...]:
            return tuple(tuple(length * e + j for e in found for j in range(length)) for found in sets)

        network = Network.of_messages(
            [channel for channel in self.network.channels for _ in range(length)],
            [message._replace(size=length * message.size) for message in self.network.messages],
            self.network.sinks,
        )
        secrets = tuple(secret._replace(taps=spread(secret.taps)) for secret in self.secrets)
        return Goal(network, length * self.rate, self.beta, {}, self.wants, spread(self.units), secrets)

    @cached_property
    def simplest(self) -> "Goal":
        """`scalar`, as a plain goal if it is one in other words. Its codes have the same coefficients."""
        goal = self.scalar
        if goal.plain or goal.secrets or not goal._is_multicast:
            return goal
        if any(goal.beta.values()) and not goal._each_channel_fails_alone:
            return goal
        network = goal.network
        single = Network(network.channels, network.source, network.sinks)
        delta = {sink: cut - goal.rate for sink, cut in sink_cuts(single)}
        fits = all(goal.beta[sink] <= delta[sink] for sink in delta)
        return Goal(single, goal.rate, goal.beta, delta) if fits else goal

    @property
    def _is_multicast(self) -> bool:
        """Whether one node, which is no sink, has all the messages, and each sink wants each of them."""
        network = self.network
        holders = {node for message in network.messages for node in message.at}
        if holders != {network.source} or network.source in network.sinks:
            return False
        whole = {((message.name, 1),) for message in network.messages}
        return all(set(wanted) == whole for wanted in self.wants.values())

    @property
    def _each_channel_fails_alone(self) -> bool:
        return sorted(self.units) == [(e,) for e in range(len(self.network.channels))]

    @property
    def in_paper_model(self) -> bool:
        """Whether this is plain in other words, whatever β is. With β = 0, `simplest` overlooks the units."""
        if self.plain:
            return True
        return self.block == 1 and self._each_channel_fails_alone and self._with_beta(0).simplest.plain

    def beyond_plain(self) -> str:
        """Name the first thing that takes this goal out of the paper's model."""
        if self.secrets:
            return "a secret"
        if self.block > 1:
            return f"blocks of length {self.block}"
        if len(self.network.messages) > 1:
            return "several messages"
        return "chosen errors" if self.errors is not None else "its own messages and wants"

    def plain_network(self, what: str = "this") -> Network:
        """Return the network, for a question that the paper's model asks about a network alone."""
        return plain_goal(self, None, None, what).network

    def statement(self) -> dict[str, Any]:
        """Return the network and all that is asked, but for β and the block length, as a file has it."""
        network = self.network
        channels = [list(channel) for channel in network.channels]
        if self.plain:
            return {"source": network.source, "sinks": list(network.sinks), "channels": channels}

        def names(sets: Iterable[Channels]) -> list[list[str]]:
            return [[channel_name(e) for e in found] for found in sets]

        stated: dict[str, Any] = {
            "channels": channels,
            "messages": {name: {"at": list(at), "size": size} for name, at, size in network.messages},
            "wants": {sink: [*map(combination_text, wanted)] for sink, wanted in self.wants.items()},
        }
        if self.errors is not None:
            stated["errors"] = names(self.errors)
        singles = tuple((e,) for e in range(len(channels)))
        for hide, taps, together in self.secrets:
            if together > 1 and taps != singles:
                raise InputError("a file cannot state these taps: save the goal with its blocks instead")
            secret = {
                "hide": [*map(combination_text, hide)],
                "taps": together if taps == singles else names(taps),
            }
            stated.setdefault("secrets", []).append(secret)
        return stated


def plain_goal(network: GoalLike, rate: int | None, beta: Beta, what: str) -> Goal:
    """Return the paper's goal, or say that `what` serves no other."""
    if isinstance(stated := opened(network), Draft):
        stated.plain_network(what)
    if isinstance(stated, Goal) and not stated.in_paper_model:
        raise needs_plain(what, stated.beyond_plain())
    goal = Goal.of(stated, rate, beta).simplest
    if not goal.plain:
        raise needs_plain(what, "a rate or a β that a sink's minimum cut does not allow")
    return goal


def opened(given: GoalLike) -> GoalLike:
    """Return what a name or a path states. Anything else stays as it is."""
    return cast(GoalLike, Opener.open(given)) if isinstance(given, str | os.PathLike) else given


def _with_rate(given: GoalLike, rate: int | None) -> Goal:
    """Return the goal that `given` states, or else the MDS goal of this rate on its network."""
    if isinstance(given, Goal):
        return given
    network = as_network(given)  # type: ignore[arg-type]
    if rate is None:
        sink, cut = min(sink_cuts(network), key=lambda pair: pair[1])
        rates = f"1 to {cut}" if cut > 1 else "only 1"
        raise InputError(
            f"give a rate with -w/--rate: this network allows {rates}, the minimum cut of sink {sink!r}"
        )
    delta = {sink: _redundancy(cut, sink, rate) for sink, cut in sink_cuts(network)}
    return Goal(network, int(rate), delta, delta)


def _with_messages(graph: Any, messages: Any, wants: Any) -> Goal:
    if messages is None:
        raise InputError('"wants" needs "messages", to say where each message is known')
    if not isinstance(wants, Mapping) or not wants:
        raise InputError('"messages" needs "wants", which maps each sink to a list, as in {"t": ["a", "b"]}')
    if isinstance(graph, Goal):
        raise InputError("the goal has its messages already")
    if hasattr(graph, "is_directed") and not graph.is_directed():
        raise InputError("the graph is undirected, and a goal with messages needs each channel's direction")
    pairs = edges_of(graph) if hasattr(graph, "is_directed") else getattr(graph, "channels", graph)
    channels = named_channels(pairs)
    stated = read_messages(messages, dict.fromkeys(node for channel in channels for node in channel))
    network = Network.of_messages(channels, stated, wants)
    rate = sum(message.size for message in stated)
    return Goal(network, rate, dict.fromkeys(network.sinks, 0), {}, read_wants(wants, network))
