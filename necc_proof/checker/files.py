"""Reading a certificate's file, which may be larger than the memory.

It is JSON, and means what any reader of JSON finds in it. A packed piece that has a line to itself is left in
the file. No string of JSON goes on past the end of a line, so the quote that begins such a line opens one.
"""

import json
import re
import threading
import weakref
from collections.abc import Iterator
from typing import Any, BinaryIO

from .texts import Stored

_PIECE = re.compile(rb'([ \t]*)"(H4sI[A-Za-z0-9+/=]*)"(,?[ \t]*\r?\n)')
"""Every gzip file starts with these four letters in base64."""


class _File:
    """Stays open while any piece of it is wanted, so that it can be replaced meanwhile."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.lock = file, threading.Lock()
        weakref.finalize(self, file.close)


class _Place:
    def __init__(self, shared: _File, start: int, size: int) -> None:
        self._shared, self._start, self._size = shared, start, size

    def __bytes__(self) -> bytes:
        with self._shared.lock:
            self._shared.file.seek(self._start)
            return self._shared.file.read(self._size)


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key appears twice in one object")
    return dict(pairs)


def read_document(file: BinaryIO) -> Any:
    """Return the JSON data in a file that was just opened, and close it in time. Raises `ValueError`.

    Each piece is replaced by NaN, which is no JSON, and which Python's parser lets us replace in turn.
    """
    shared, lines, pieces, start = _File(file), [], [], 0
    for line in file:
        if file.seekable() and (match := _PIECE.fullmatch(line)):
            pieces.append(Stored(_Place(shared, start + match.start(2), len(match[2]))))
            lines.append(match[1] + b"NaN" + match[3])
        else:
            lines.append(line)
        start += len(line)
    if not pieces:
        return json.loads(b"".join(lines), object_pairs_hook=_unique_keys)
    unplaced = _each_once(pieces)
    return json.loads(
        b"".join(lines).decode("utf-8-sig"),
        object_pairs_hook=_unique_keys,
        parse_constant=lambda _: next(unplaced),
    )


def _each_once(pieces: list[Stored]) -> Iterator[Stored]:
    yield from pieces
    raise ValueError("it has NaN or Infinity, which JSON does not allow")
