"""Solving the decoding equation (X, Z)·F_t = A_t for whole packets.

An error hits a whole packet, so one pattern must explain every symbol position. That depends only on the
span of the received vectors, which has at most |In(t)| dimensions however long the packets are. The
pattern is located on that span, and one matrix then decodes the payload.
"""

import warnings
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ...algebra.arrays import matmul
from ...algebra.elimination import row_reduce
from ...algebra.fields import Tables, tables
from ...algebra.numbering import Numbering, numbering_of
from ...errors import InputError, Notice, time_limit
from ...network.graph import channel_name
from ...runtime.clock import Deadline, Stopped
from ...runtime.compiled import Ints, ints
from ..code import Code
from ..distance import SinkDistance, distances
from ..opening import CodeLike, as_code
from ..reduction import sink_matrix
from ..wiring import wiring
from .locating import explanations, message_reader
from .packets import blocks, checked_symbols
from .wants import Receiver

if TYPE_CHECKING:
    import galois

__all__ = ["Decoding", "decode"]


@dataclass(frozen=True, eq=False)
class Decoding:
    """What a sink makes of its packets.

    "decoded": a pattern within 2·errors + erasures < d explains them, and `symbols` is the message unless
    the true errors were beyond that. "detected": none does; `symbols` is the nearest message if just one
    was found, with no guarantee. "ambiguous": several messages are equally near. `pattern` is the explanation
    used; it may lie downstream of the true errors. The message is numbered as the packets were.

    "undecided": the time ran out before the errors were located. If it ran out before d was known, then
    `distance` is a proved lower bound, which the decoder has used, and `upper` is an upper one.

    For a wider goal, `symbols` has what the sink wants, in the order of its wants, and errors count by units.
    The `pattern` has the channels of the units located, and no guess is made beyond the guarantee.
    """

    status: Literal["decoded", "detected", "ambiguous", "undecided"]
    field: int
    distance: int
    pattern: tuple[str, ...] = ()
    symbols: Any = None
    _numbering: Numbering | None = None
    upper: int | None = None

    @property
    def message(self) -> "galois.FieldArray | None":
        """The message, one packet to a row."""
        if self.symbols is None:
            return None
        return (self._numbering or Numbering(self.field)).galois_class()(self.symbols)


def decode(
    code: CodeLike,
    sink: Hashable,
    received: Any,
    erasures: Iterable[str] = (),
    *,
    known: Any = None,
    timeout: float | None = None,
) -> Decoding:
    """Decode the packets on the sink's channels, one to a row. `erasures` are errors in known places.

    The search for the distance may take half of the `timeout`, and locating the errors the rest.
    A sink that has messages of its own needs their packets as `known`. A block of length L is L packets.

    >>> code = Code("parallel:3", 1, 2, {name: {"d1": 1} for name in ("e1", "e2", "e3")})
    >>> found = decode(code, "t", [[1, 0, 1], [0, 0, 0], [1, 0, 1]])
    >>> found.status, found.pattern, found.symbols.tolist()
    ('decoded', ('e2',), [[1, 0, 1]])
    """
    code = as_code(code)
    packets = checked_symbols(received, code.field)
    clock = Deadline(time_limit(timeout))
    numbering = _packet_numbering(code, received)
    target = code.network.sink(sink)
    width, own = len(code.network.incoming[target]), code.scalar.network.known_at(target, code.scalar.rate)
    if packets.ndim > 2 or len(packets) != code.block * width:
        count = "that many" if code.block == 1 else code.block * width
        raise InputError(f"sink {target!r} has {width} incoming channels, so it needs {count} packets")
    if own or known is not None:
        side = None if known is None else checked_symbols(known, code.field)
        if side is None or side.shape != (len(own), *packets.shape[1:]):
            raise InputError(
                f"sink {target!r} knows {len(own)} packet(s) of its own, and `known` must have them"
            )
        packets = np.concatenate([np.asarray(packets), np.asarray(side)])
    lost = [*map(channel_name, code.network.channel_indices(erasures))]
    tables(code.field)  # Refuses a field that is too large before any work is done.
    distance = distances(code, [target], Deadline(clock.left / 2))[target]
    return decode_numbered(code, target, packets, lost, numbering, distance, clock)


def _packet_numbering(code: Code, received: Any) -> Numbering:
    """Return the numbering of packets that were sent through `code` somewhere else."""
    default, own = Numbering(code.field), code._given_in
    numbering = numbering_of(received, default, "the packets")
    if numbering != numbering_of(received, own, "the packets"):
        raise InputError(
            f"the code was given in {own} and converted, so plain integers have two readings: "
            "give the packets as a galois array"
        )
    if numbering not in (default, own):
        message = (
            f"the packets are in {numbering} and the code was not: they are taken to have passed through "
            "code.kernels_in(their field)"
        )
        warnings.warn(message, Notice, stacklevel=3)
    return numbering


def decode_numbered(
    code: Code,
    sink: str,
    packets: Any,
    erasures: Iterable[str],
    numbering: Numbering,
    distance: SinkDistance,
    deadline: Deadline,
) -> Decoding:
    """Decode an array of integers in `numbering`, and give the message in it too."""
    nothing = Decoding("undecided", code.field, distance.distance)
    if not distance.exact:
        nothing = replace(nothing, upper=distance.upper)
    decoder = _decode if code.plain else _decode_wants
    try:
        found = decoder(code, sink, numbering.to_default(packets), erasures, nothing, deadline)
    except Stopped:
        return nothing
    if found.symbols is None or numbering.modulus is None:
        return found
    symbols = numbering.from_default(found.symbols).astype(found.symbols.dtype)
    return replace(found, symbols=symbols, _numbering=numbering)


def _span(field: Tables, packets: Any) -> Ints:
    """Return a basis of the vectors received, one to a row."""
    span = np.zeros((0, len(packets)), np.int64)
    for block in blocks(packets.shape[1]):
        span = ints(np.vstack([span, packets[:, block].T]))
        span = span[: row_reduce(field, span, len(packets))]
    return span


def applied(field: Tables, matrix: Ints, packets: Any) -> Any:
    """Return a packet for each row of `matrix`: that combination of the `packets`."""
    symbols = np.zeros((len(matrix), packets.shape[1]), np.min_scalar_type(field.order - 1))
    for block in blocks(packets.shape[1]):
        symbols[:, block] = matmul(field, matrix, ints(packets[:, block]))
    return symbols


def _decode_wants(
    code: Code, sink: str, packets: Any, erasures: Iterable[str], nothing: Decoding, deadline: Deadline
) -> Decoding:
    field, packets = tables(code.field), packets.reshape(len(packets), -1)
    receiver = Receiver(code, sink, code.network.channel_indices(erasures), nothing.distance)
    if not receiver.withstands(0, deadline):
        return replace(nothing, status="ambiguous")
    if (units := receiver.locate(_span(field, packets), deadline)) is None:
        return replace(nothing, status="detected")
    channels = {e for unit in units for e in code.goal.units[unit]} & set(code.network.connective(sink))
    symbols = applied(field, receiver.reader(units), packets)
    return replace(
        nothing, status="decoded", pattern=tuple(map(channel_name, sorted(channels))), symbols=symbols
    )


def _decode(
    code: Code, sink: str, packets: Any, erasures: Iterable[str], nothing: Decoding, deadline: Deadline
) -> Decoding:
    network, field, layout = code.network, tables(code.field), wiring(code.network, code.rate)
    width = len(packets)
    packets = packets.reshape(width, -1)
    matrix = sink_matrix(field, layout, code.flat, network.sinks.index(sink))
    lost = set(network.channel_indices(erasures)) & set(network.connective(sink))
    erased = [row for row, channel in enumerate(matrix.channels.tolist()) if channel in lost]
    radius = (nothing.distance - 1 - len(lost)) // 2
    span = _span(field, packets)
    patterns = explanations(field, matrix, erased, span, radius, deadline)
    if not patterns:
        return replace(nothing, status="detected")
    spanning = (np.vstack([matrix.messages, matrix.errors[[*erased, *found]]]) for found in patterns)
    readers = [message_reader(field, rows, code.rate) for rows in spanning]
    readings = {None if reader is None else matmul(field, span, reader).tobytes() for reader in readers}
    if readers[0] is None or len(readings) > 1:
        return replace(nothing, status="ambiguous")
    symbols = applied(field, readers[0].T, packets)
    names = tuple(map(channel_name, matrix.channels[list(patterns[0])].tolist()))
    return replace(
        nothing, status="decoded" if len(names) <= radius else "detected", pattern=names, symbols=symbols
    )
