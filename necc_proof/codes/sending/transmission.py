"""Sending packets through a code, with errors and erasures, and decoding at every sink."""

import dataclasses
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...algebra.arrays import plus, times
from ...algebra.fields import tables
from ...algebra.numbering import Numbering, numbering_of
from ...algebra.scalars import scalars
from ...display import Displayable
from ...errors import InputError, TooLargeError, several, time_limit, whole_number
from ...network.graph import channel_name
from ...runtime.clock import Deadline, Stopped
from ...runtime.compiled import Ints, ints
from ..code import Code
from ..distance import distances
from ..global_kernels import read_entry
from ..opening import CodeLike, as_code
from ..wiring import wiring
from .decoding import Decoding, applied, decode_numbered
from .messages import message_packets, payload_rows
from .packets import blocks, checked_symbols, from_packets, to_packets
from .wants import Receiver, fewest_units, wanted_matrix

__all__ = ["Delivery", "Transmission", "transmit"]

MAX_SYMBOLS = 2_000_000_000
"""The symbols that all sinks together may receive, since their packets are held in memory."""


@dataclass(frozen=True)
class Delivery:
    """One sink's outcome. It is `guaranteed` if 2·errors + erasures < d, counting the channels upstream.

    In a wider goal, errors count by the fewest units that cover them, and d is the distance that the erasures
    leave. An error on a channel that cannot fail voids the guarantee.
    """

    decoding: Decoding
    guaranteed: bool
    correct: bool


@dataclass(frozen=True, eq=False)
class Transmission(Displayable):
    """The packets `sent`, the channels hit, and each sink's outcome. `size` counts a payload's bytes."""

    view = "transmission"

    code: Code
    sent: NDArray[Any]
    size: int | None
    errors: tuple[str, ...]
    erasures: tuple[str, ...]
    sinks: Mapping[str, Delivery]
    _numbering: Numbering | None = dataclasses.field(default=None, repr=False)

    def payload(self, sink: str) -> bytes | None:
        """Return the bytes that `sink` decoded, if bytes were sent and it could."""
        found = self.sinks[self.code.network.sink(sink)].decoding
        if self.size is None or found.status != "decoded":
            return None
        if self.code.plain:
            return from_packets(found.symbols, self.code.field, self.size)
        goal = self.code.goal
        whole = {
            row.index(1): place
            for place, row in enumerate(goal.scalar.wanted(str(sink)))
            if sum(map(abs, row)) == 1 and 1 in row
        }
        if not whole.keys() >= set(rows := payload_rows(goal)):
            raise InputError(
                f"the bytes were spread over all the messages, and sink {sink!r} wants only part of them"
            )
        return from_packets(found.symbols[[whole[row] for row in rows]], self.code.field, self.size)


def transmit(
    code: CodeLike,
    message: Any = None,
    *,
    errors: Iterable[str] | Mapping[str, int | str | None] = (),
    erasures: Iterable[str] = (),
    random_errors: int = 0,
    random_erasures: int = 0,
    seed: int = 0,
    timeout: float | None = None,
    **reading: Any,
) -> Transmission:
    """Send bytes, or symbols that split evenly into w packets, or by default w random symbols.

    The code may be a file or a matrix, read with the options of `load_code`. A symbol may be written as an
    entry of a code is: negative, or as text such as "alpha^2".

    An error adds the given value to each symbol of the channel's packet, or without one, random non-zero
    values. An erased channel carries zeros, and the sinks know which it is. Symbols come back in the
    numbering that they were sent in, so a galois array may have any irreducible polynomial.

    The `timeout` limits the searches for distances and for errors. A sink that has only a lower bound on its
    distance by then decodes with that.

    For a wider goal, the `message` may map names to symbols. Messages that are left out are random, and so
    are those that no sink wants: the keys. An error may name a node, for all the channels that leave it, and
    random errors and erasures strike whole units.

    >>> code = Code("parallel:3", 1, 2, {name: {"d1": 1} for name in ("e1", "e2", "e3")})
    >>> transmit(code, b"hello", errors=["e2"]).payload("t")
    b'hello'
    """
    code = as_code(code, **reading)
    network, message = code.network, _symbols(code, message)
    rng = np.random.default_rng(whole_number(seed, "the seed"))
    clock = Deadline(time_limit(timeout))
    sent = _packets(code, message, rng)
    given = (
        errors.items()
        if isinstance(errors, Mapping)
        else ((name, None) for name in several(errors, "the channels"))
    )
    named = {
        channel_name(e): _symbol(code, value, f"the error on {name}")
        for name, value in given
        for e in _channels(code, name)
    }
    parts = message.values() if isinstance(message, Mapping) else [message]
    numbering = numbering_of([*parts, *named.values()], Numbering(code.field), "the message and errors")
    hit = {network.channel_index(name): _error_value(numbering, name, value) for name, value in named.items()}
    erased = {e for name in several(erasures, "the channels") for e in _channels(code, name)}
    if both := erased & set(hit):
        raise InputError(f"{channel_name(min(both))} is named as an error and as an erasure")
    units = [(e,) for e in range(len(network.channels))] if code.plain else code.goal.units
    free = [unit for unit in units if not any(e in hit or e in erased for e in unit)]
    spare = [free[place] for place in rng.permutation(len(free))]
    wanted = whole_number(random_errors, "the number of errors")
    wanted += whole_number(random_erasures, "the number of erasures")
    if wanted > len(spare):
        kind = "channels" if code.plain or code.goal.errors is None else "units"
        raise InputError(
            f"{wanted} random errors and erasures need that many {kind}, and {len(spare)} are free"
        )
    erased.update(*spare[random_errors:wanted])
    hit |= {e: None for unit in spare[:random_errors] for e in unit if e not in erased}
    tables(code.field)  # Refuses a field that is too large before any work is done.
    bounds = distances(code, network.sinks, Deadline(clock.left / 2))
    heard = _heard(code, sent, numbering, hit, erased, rng)
    names = [tuple(map(channel_name, sorted(channels))) for channels in (hit, erased)]
    sinks, scalar = {}, code.scalar
    for done, sink in enumerate(network.sinks):
        own = scalar.network.known_at(sink, scalar.rate)
        arrived = np.stack([*(heard[e] for e in scalar.network.incoming[sink]), *(sent[row] for row in own)])
        share = Deadline(clock.left / (len(network.sinks) - done))
        found = decode_numbered(code, sink, arrived, names[1], numbering, bounds[sink], share)
        if code.plain:
            load = sum(2 * (e in hit) + (e in erased) for e in network.connective(sink))
            sinks[sink] = Delivery(found, load < found.distance, np.array_equal(found.symbols, sent))
        else:
            due = applied(tables(code.field), wanted_matrix(code, sink), numbering.to_default(sent))
            correct = np.array_equal(found.symbols, numbering.from_default(due))
            sinks[sink] = Delivery(
                found, _guaranteed(code, sink, hit, erased, found.distance, share), correct
            )
    return Transmission(
        code, sent, len(message) if isinstance(message, bytes) else None, names[0], names[1], sinks, numbering
    )


def _channels(code: Code, name: str) -> Sequence[int]:
    network = code.network
    if code.plain or name in network.channel_numbers or not network.outgoing.get(name):
        return [network.channel_index(name)]
    return network.outgoing[name]


def _heard(
    code: Code,
    sent: NDArray[Any],
    numbering: Numbering,
    hit: Mapping[int, int | None],
    erased: set[int],
    rng: np.random.Generator,
) -> dict[int, NDArray[Any]]:
    """Return the packet on each channel into a sink. With blocks, the channels are those of `code.scalar`."""
    length, scalar = code.block, code.scalar
    hit = {length * e + j: value for e, value in hit.items() for j in range(length)}
    erased = {length * e + j for e in erased for j in range(length)}
    inputs = (e for sink in code.network.sinks for e in scalar.network.incoming[sink])
    heard = {e: np.zeros(sent.shape[1], sent.dtype) for e in inputs}
    for block in blocks(sent.shape[1]):
        carried = _propagate(scalar, ints(numbering.to_default(sent[:, block])), hit, erased, rng)
        for channel, packet in heard.items():
            packet[block] = numbering.from_default(carried[scalar.rate + channel])
    return heard


def _guaranteed(
    code: Code, sink: str, hit: Collection[int], erased: set[int], lower: int, deadline: Deadline
) -> bool:
    """Tell whether the sink of a wider goal is sure to decode. What the time leaves open is not."""
    try:
        count = fewest_units(code.goal, set(hit) & set(code.network.connective(sink)), deadline)
        return count is not None and Receiver(code, sink, erased, lower).withstands(2 * count, deadline)
    except Stopped:
        return False


def _symbol(code: Code, value: Any, place: str) -> Any:
    """Return the number of an element that is text or negative, and any other value as it is."""
    if not isinstance(value, str) and not (isinstance(value, int) and value < 0):
        return value
    if isinstance(value, str) and re.fullmatch(r"\s*\+?[0-9]{1,99}\s*", value):
        return int(value)
    # α is that of the reports, even if the code came with another polynomial, so a witness can be typed back.
    field = scalars(Numbering(code.field))
    return field.number(read_entry(field.read, value, place))


def _symbols(code: Code, message: Any) -> Any:
    if isinstance(message, Mapping):
        if code.plain:
            raise InputError("this code has one message, which has no name: give just its symbols")
        parts = {name: [part] if isinstance(part, str | int) else part for name, part in message.items()}
        return {name: _symbols(code, part) for name, part in parts.items()}
    if isinstance(message, list | tuple):
        return [
            _symbols(code, item) if isinstance(item, list | tuple) else _symbol(code, item, "the message")
            for item in message
        ]
    return message


def _packets(code: Code, message: Any, rng: np.random.Generator) -> NDArray[Any]:
    if isinstance(message, bytes):
        inputs = code.block * max(1, sum(len(code.network.incoming[sink]) for sink in code.network.sinks))
        rate = code.rate if code.plain else len(payload_rows(code.goal))
        most = MAX_SYMBOLS * rate * (code.field.bit_length() - 1) // (8 * inputs)
        if len(message) > most:
            raise TooLargeError(
                f"{len(message):,} bytes would not fit at the sinks: send at most {most:,} at a time"
            )
    if not code.plain:
        return message_packets(code, message, rng)
    if isinstance(message, bytes):
        return to_packets(message, code.field, code.rate)
    symbols = checked_symbols(
        rng.integers(code.field, size=code.rate) if message is None else message, code.field
    )
    if symbols.size % code.rate:
        raise InputError(f"{symbols.size} symbols do not split into {code.rate} packets of equal length")
    return symbols.reshape(code.rate, symbols.size // code.rate).astype(np.min_scalar_type(code.field - 1))


def _error_value(numbering: Numbering, name: str, value: int | None) -> int | None:
    if value is None:
        return None
    if (element := whole_number(value, f"the error on {name}", 1)) >= (order := numbering.order):
        raise InputError(f"the error on {name} is {value}, but GF({order}) ends at {order - 1}")
    return int(numbering.to_default(element))


def _propagate(
    code: Code, packets: Ints, hit: Mapping[int, int | None], erased: set[int], rng: np.random.Generator
) -> dict[int, Ints]:
    """Return what each row carries, computed node by node and not from the decoding matrices."""
    field, layout, length = tables(code.field), wiring(code.network, code.rate), packets.shape[1]
    carried = dict(enumerate(packets))
    for channel in code.network.connective(*code.network.sinks):
        packet = np.zeros(length, np.int64)
        if channel in hit:
            packet += hit[channel] or rng.integers(1, code.field, length)
        for slot in range(layout.start[channel], layout.start[channel + 1]):
            if code.coefficients[slot] and channel not in erased:
                packet = plus(
                    field, packet, times(field, code.coefficients[slot], carried[layout.inputs[slot]])
                )
        carried[code.rate + channel] = packet
    return carried
