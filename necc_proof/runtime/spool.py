"""Room for what may outgrow the memory, such as the steps of a long search."""

import io
import tempfile
import threading
import weakref
from typing import IO, NamedTuple

from ..errors import TooLargeError

__all__ = ["Extent", "Spool"]

_MOST_IN_MEMORY = 2**22
"""Most spools stay smaller, and so need no disk. Several can be open at once, one for each field."""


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
                raise TooLargeError(
                    f"a temporary file cannot be written ({error.strerror}); TMPDIR names another folder"
                ) from error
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
