"""Room for what may outgrow the memory, such as the steps of a long search."""

import io
import os
import tempfile
import threading
import weakref
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import TooLargeError

__all__ = ["Extent", "Spool", "roomy_array"]

_MOST_IN_MEMORY = 2**22
"""Most spools stay smaller, and so need no disk. Several can be open at once, one for each field."""
_MOST_IN_ARRAY = 2**26
"""So many numbers take 256 MiB."""


class Spool:
    """Bytes are only added. They go to a temporary file that has no name, so not even a kill leaves it.

    Any thread may use it. It is freed with its last `Extent`.

    >>> spool = Spool()
    >>> first, second = spool.add(b"one"), spool.add(b"two")
    >>> bytes(second), bytes(first)
    (b'two', b'one')
    """

    def __init__(self) -> None:
        self._file: IO[bytes] = io.BytesIO()
        self._size, self._lock = 0, threading.Lock()

    def add(self, data: bytes) -> "Extent":
        """Raises `TooLargeError` if the disk has no room. What was added before can still be read."""
        with self._lock:
            try:
                if isinstance(self._file, io.BytesIO) and self._size + len(data) > _MOST_IN_MEMORY:
                    self._file = self._on_disk(self._file.getvalue())
                self._file.seek(self._size)
                _write(self._file, data)
            except OSError as error:
                raise _no_room(error) from error
            self._size += len(data)
            return Extent(self, self._size - len(data), len(data))

    def _on_disk(self, content: bytes) -> IO[bytes]:
        file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (it lives as long as the spool)
        weakref.finalize(self, file.close)
        _write(file, content)
        return file

    def read(self, start: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(size)


def _no_room(error: OSError) -> TooLargeError:
    cause = f"a temporary file cannot be written ({error.strerror})"
    return TooLargeError(f"{cause}; TMPDIR names another folder")


def roomy_array(length: int) -> NDArray[np.int32]:
    """Return an array to be filled. A long one lies in a temporary file, so its memory can be taken back."""
    if length <= _MOST_IN_ARRAY:
        return np.empty(length, np.int32)
    try:
        with tempfile.TemporaryFile() as file:
            if hasattr(os, "posix_fallocate"):  # Otherwise a full disk would show only as a crash, later.
                os.posix_fallocate(file.fileno(), 0, 4 * length)
            return np.asarray(np.memmap(file, np.int32, "r+", shape=length))
    except OSError as error:
        raise _no_room(error) from error


def _write(file: IO[bytes], data: bytes) -> None:
    """A file without a buffer may take only a part at a time."""
    while data:
        data = data[file.write(data) :]


class Extent(NamedTuple):
    """Where some bytes lie in a spool. `bytes(extent)` reads them."""

    spool: Spool
    start: int
    size: int

    def __bytes__(self) -> bytes:
        return self.spool.read(self.start, self.size)
