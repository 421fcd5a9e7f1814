"""What a complete search writes down for a proof: each code that it went on from, and where its rows led."""

import string
import zlib
from collections.abc import Iterator

import numpy as np

from ..errors import TooLargeError
from ..runtime.compiled import Ints
from ..runtime.spool import Extent, Spool

__all__ = ["Transcript"]

_LETTERS = np.frombuffer((string.digits + string.ascii_lowercase + string.ascii_uppercase).encode(), np.uint8)
_LONGEST_LINE = 2**25
"""The checker reads no longer one."""
_WAITING = 2**16
"""Lines are packed together once they have so many characters."""


class Transcript:
    """Lines as a certificate holds them, on disk once they are many. If they are `lost`, that says why.

    `steps` is about how many microseconds the checker will need for them.
    """

    def __init__(self) -> None:
        self.steps = 0.0
        self.lost: str | None = None
        self._spool, self._packed, self._waiting = Spool(), list[Extent](), bytearray()

    def begin(self, checks: Ints) -> bytearray:
        """Return the start of the line for the code (I | checks)."""
        return bytearray(b"/".join(_LETTERS[row].tobytes() for row in checks))

    def note(self, line: bytearray, rows: Ints, orders: Ints) -> None:
        """Add to a line some rows, each with the order of positions chosen for its longer code."""
        space, colon = (np.full((len(rows), 1), ord(mark), np.uint8) for mark in " :")
        line += np.hstack([space, _LETTERS[rows], colon, _LETTERS[orders]]).tobytes()
        if len(line) >= _LONGEST_LINE:
            self.lost = "one code of its search can be lengthened in too many ways to list"
            line.clear()

    def end(self, line: bytearray) -> None:
        """Keep a line. A full disk costs the proof, but not the verdict."""
        if self.lost:
            return
        self._waiting += line + b"\n"
        if len(self._waiting) >= _WAITING:
            try:
                self._packed.append(self._spool.add(zlib.compress(self._waiting, 1)))
            except TooLargeError as error:
                self.lost = str(error)
            self._waiting.clear()

    def parts(self) -> Iterator[str]:
        """Yield the text. Raises `TooLargeError` if it was lost."""
        if self.lost:
            raise TooLargeError(self.lost)
        yield from (zlib.decompress(bytes(extent)).decode() for extent in self._packed)
        yield self._waiting.decode()
