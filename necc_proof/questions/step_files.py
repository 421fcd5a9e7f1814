"""The recorded steps of a saved search: within its file while they are few, and else in a file beside it."""

import base64
import contextlib
import hashlib
import json
import operator
import os
import uuid
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..runtime.files import MAX_BYTES
from ..runtime.spool import Spool
from ..search.refutations.points.record import Stretch

__all__ = ["StepFiles"]

_MOST_STEPS_WITHIN = 1_000_000
"""The saved search is written whole every second or so, which more steps than this would make slow."""
_ENDING = ".steps"


def _whole(values: Any) -> tuple[int, ...]:
    return tuple(map(operator.index, values))


class _Growing:
    """A file of stretches, each a line with its position, length and size, and then its packed steps.

    It is only added to. So whenever a run is killed, its start is what the saved search last said of it.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._written: Sequence[Stretch] = []
        self._size, self._digest = 0, hashlib.sha256()

    def is_start_of(self, steps: Sequence[Stretch]) -> bool:
        count = len(self._written)
        return count <= len(steps) and (not count or steps[count - 1] is self._written[-1])

    def extend_to(self, steps: Sequence[Stretch]) -> dict[str, Any]:
        """Write the steps that it lacks, and return what the saved search says of it."""
        digest = self._digest.copy()
        with self.path.open("r+b" if self._size else "wb") as file:
            file.seek(self._size)
            for position, length, packed in steps[len(self._written) :]:
                data = bytes(packed)
                data = json.dumps([position, length, len(data)]).encode() + b"\n" + data
                file.write(data)
                digest.update(data)
            file.flush()
            os.fsync(file.fileno())
            self._written, self._size, self._digest = steps, file.tell(), digest
        return {"file": self.path.name, "stretches": len(steps), "sha256": digest.hexdigest()}


class StepFiles:
    """Reads and writes the key "steps" of each field, for the saved search at `path`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._growing: dict[int, _Growing] = {}
        self._known: set[Path] = set()

    def write(self, order: int, steps: Sequence[Stretch]) -> dict[str, Any]:
        """Return the JSON data for a field's steps, once any file that it names is on the disk."""
        if sum(stretch.length for stretch in steps) <= _MOST_STEPS_WITHIN:
            packed = zlib.compress(b"".join(stretch.rows().tobytes() for stretch in steps), 1)
            stretches = [(stretch.position, stretch.length) for stretch in steps]
            return {"stretches": stretches, "rows": base64.b64encode(packed).decode()}
        if order not in self._growing or not self._growing[order].is_start_of(steps):
            path = Path(f"{self._path}.gf{order}-{uuid.uuid4().hex[:8]}{_ENDING}")
            self._growing[order] = _Growing(path)
            self._known.add(path)
        try:
            return self._growing[order].extend_to(steps)
        except OSError as error:
            raise InputError(f"cannot write {self._growing[order].path}: {error.strerror}") from error

    def keep_only(self, names: Sequence[str]) -> None:
        """Delete the other files that were read or written here, once the saved search names just these."""
        for path in [path for path in self._known if path.name not in names]:
            self._known.remove(path)
            with contextlib.suppress(OSError):
                path.unlink()
        self._growing = {order: file for order, file in self._growing.items() if file.path in self._known}

    def read(self, document: Mapping[str, Any]) -> list[Stretch]:
        """Return the steps for what `write` gave."""
        spool = Spool()
        stretches = self._beside(document) if "file" in document else _within(document)
        return [stretch.moved_to(spool) for stretch in stretches]

    def _beside(self, document: Mapping[str, Any]) -> Iterator[Stretch]:
        path, digest = self._path.with_name(document["file"]), hashlib.sha256()
        if path.suffix != _ENDING:
            raise ValueError(f"{path.name} is no file of steps")
        try:
            with path.open("rb") as file:
                for _ in range(document["stretches"]):
                    (leaf, *points), length, size = json.loads(line := file.readline(MAX_BYTES))
                    stretch = Stretch(_whole([leaf, *points]), length, file.read(min(size, MAX_BYTES)))
                    stretch.rows()
                    digest.update(line + bytes(stretch.packed))
                    yield stretch
        except OSError as error:
            raise ValueError(f"its steps are in {path}, which cannot be read: {error.strerror}") from error
        except (TypeError, ValueError, zlib.error) as error:
            raise ValueError(f"its steps in {path} are cut short or damaged") from error
        if digest.hexdigest() != document["sha256"]:
            raise ValueError(f"its steps in {path} were changed")
        self._known.add(path)


def _within(document: Mapping[str, Any]) -> Iterator[Stretch]:
    positions = [_whole([leaf, *points]) for (leaf, *points), _ in document["stretches"]]
    ends = np.cumsum([0, *_whole(length for _, length in document["stretches"])])
    packed = base64.b64decode(document["rows"])
    rows = np.frombuffer(zlib.decompressobj().decompress(packed, MAX_BYTES), "<i4").reshape(ends[-1], 3)
    return map(Stretch.of, positions, np.split(rows, ends[1:]))
