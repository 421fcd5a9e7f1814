"""The steps that a search records for a proof. They are kept compressed, and on disk once they are many."""

import zlib
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....runtime.spool import Extent, Spool

__all__ = ["MOST_STEPS", "Rows", "Stretch"]

Rows = NDArray[np.int32]
"""Steps as `Trace` has them, three numbers to a row."""

MOST_STEPS = 30_000_000
"""The room for one batch's steps. Only what is used of it takes memory, and that is seldom a hundredth."""
_ROW_BYTES = 12


class Stretch(NamedTuple):
    """The `position` of a piece, and the `length` steps that were taken from there."""

    position: tuple[int, ...]
    length: int
    packed: bytes | Extent

    @classmethod
    def of(cls, position: tuple[int, ...], rows: Rows) -> "Stretch":
        """Pack the steps. A column has runs of like numbers, so it packs better and faster than a row."""
        return cls(position, len(rows), zlib.compress(rows.astype("<i4").T.tobytes(), 1))

    def moved_to(self, spool: Spool) -> "Stretch":
        """Return the same stretch, with its steps in the spool."""
        return self._replace(packed=spool.add(bytes(self.packed)))

    def rows(self) -> Rows:
        """Unpack the steps. Raises `ValueError` or `zlib.error` for those of a damaged file."""
        most = _ROW_BYTES * min(max(self.length, 1), MOST_STEPS)
        data = zlib.decompressobj().decompress(bytes(self.packed), most)
        return np.frombuffer(data, "<i4").reshape(3, max(self.length, 0)).T
