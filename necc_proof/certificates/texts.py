"""The long part of an argument, such as a tree: as it is while it is short, and else packed, on disk."""

import base64
import gzip
import hashlib
from collections.abc import Iterable, Iterator

from ..checker.texts import MOST_IN_PIECE, Stored
from ..runtime.clock import Steps
from ..runtime.spool import Spool
from .scopes import Entry

__all__ = ["long_text"]

MOST_PLAIN = 2**23
"""Up to so many characters stay plain, so that any editor shows them and earlier releases read them."""
_MOST_PLAIN_STEPS = 60_000_000
"""One that takes the checker over a minute is packed all the same, since that form says how long it takes."""
_PIECE = MOST_IN_PIECE // 4
"""Longer pieces pack no better, and one of these is packed in a short step."""
_PARTS_PER_STEP = 2000
_LEVEL = 4
"""Higher levels save a tenth to a third, and take up to four times as long, which a search would wait for."""


def _pieces(parts: Iterable[str]) -> Iterator[str]:
    """Yield the text in pieces of one length but the last, and an empty one after each short step between."""
    waiting, size = list[str](), 0
    for number, part in enumerate(parts, 1):
        waiting.append(part)
        size += len(part)
        if size >= _PIECE:
            text = "".join(waiting)
            size %= _PIECE
            yield from (text[start : start + _PIECE] for start in range(0, len(text) - size, _PIECE))
            waiting = [text[len(text) - size :]]
        elif number % _PARTS_PER_STEP == 0:
            yield ""
    yield "".join(waiting)


def long_text(parts: Iterable[str], steps: int) -> Steps[str | Entry]:
    """Return the `parts`, which are ASCII, joined as a certificate holds them.

    `steps` is about how many microseconds the checker will need. Raises `TooLargeError` if the disk is full.
    """
    waiting, packed, size = list[str](), list[Stored](), 0
    spool, digest = Spool(), hashlib.sha256()
    for piece in _pieces(parts):
        waiting += filter(None, [piece])
        size += len(piece)
        yield
        while waiting and (size > MOST_PLAIN or steps > _MOST_PLAIN_STEPS):
            digest.update(data := waiting.pop(0).encode("ascii"))
            packed.append(Stored(spool.add(base64.b64encode(gzip.compress(data, _LEVEL, mtime=0)))))
            yield
    if not packed:
        return "".join(waiting)
    return {"characters": size, "sha256": digest.hexdigest(), "steps": steps, "gzip": packed}
