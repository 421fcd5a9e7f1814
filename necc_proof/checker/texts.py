"""The long part of an argument, such as a tree. It is text, or in format 4 the same text in packed pieces.

Packing changes no meaning. An argument sees just the text, a block at a time, so no claim rests on how it was
cut, nor on the length, the checksum and the estimate that come with it.
"""

import base64
import hashlib
import zlib
from collections.abc import Iterator
from typing import Any, SupportsBytes

from .reading import Invalid, array, record, require, text, whole

MOST_IN_PIECE = 2**22
"""No piece may unpack to more characters."""
_LONGEST_LINE = 2**25
"""This bounds the memory for a packed text that has no separator."""
_BLOCK = 2**18
"""So much of a tree is a second or two of work."""
_GZIP = 16 + zlib.MAX_WBITS
_STEPS_PER_CHARACTER = {"tree": 5.0, "codes": 20.0, "proof": 0.3}
"""The keys that may hold a long text, and about what it takes to check a plain one."""


class Stored:
    """A string of the certificate that stays in a file until it is needed. A copy is the string itself."""

    def __init__(self, source: SupportsBytes) -> None:
        self._source = source

    def __str__(self) -> str:
        return bytes(self._source).decode("ascii", "replace")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stored | str) and str(self) == str(other)

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


class Text:
    """The text under the `key` of an entry. It has `length` characters, and takes about `steps` to check."""

    def __init__(self, entry: dict[str, Any], key: str) -> None:
        self._value, self._what = entry[key], f"the {key}"
        if type(self._value) is dict:
            record(self._value, self._what, ["characters", "sha256", "steps", "gzip"])
            self.length = whole(self._value["characters"], "a text's length", 0, 2**63)
            self.steps = whole(self._value["steps"], "a text's steps", 0, 2**63)
        else:
            self.length = len(text(self._value, self._what))
            self.steps = int(self.length * _STEPS_PER_CHARACTER[key])

    def steps_for(self, characters: int) -> float:
        return self.steps * characters / max(self.length, 1)

    def blocks(self, separator: str) -> Iterator[str]:
        """Yield the text in blocks, each but the last up to a `separator`. The last may be empty."""
        packed, rest = type(self._value) is dict, ""
        if packed:
            self._require_whole()
        for piece in (data.decode("ascii") for data in self._pieces()) if packed else [self._value]:
            for start in range(0, len(piece), _BLOCK):
                if (end := rest.rfind(separator) + 1) and len(rest) >= _BLOCK:
                    yield rest[:end]
                    rest = rest[end:]
                require(
                    not packed or len(rest) <= _LONGEST_LINE + _BLOCK,
                    f"{self._what} has an endless word or line",
                )
                rest += piece[start : start + _BLOCK]
        yield rest

    def _require_whole(self) -> None:
        """Unpack it all once, which is quick. So damage is named as such, and before the long work."""
        length, digest = 0, hashlib.sha256()
        for data in self._pieces():
            length += len(data)
            require(length <= self.length, f"{self._what} is longer than it says: a piece is one too many")
            digest.update(data)
        require(length == self.length, f"{self._what} is shorter than it says: a piece is missing")
        same = digest.hexdigest() == self._value["sha256"]
        require(same, f"{self._what} differs from its checksum: a piece was changed or moved")

    def _pieces(self) -> Iterator[bytes]:
        for number, piece in enumerate(array(self._value["gzip"], f"the pieces of {self._what}"), 1):
            what, unpacker = f"piece {number} of {self._what}", zlib.decompressobj(_GZIP)
            letters = str(piece) if type(piece) is Stored else text(piece, what)
            try:
                data = unpacker.decompress(base64.b64decode(letters, validate=True), MOST_IN_PIECE + 1)
            except (ValueError, zlib.error) as error:
                raise Invalid(f"{what} is damaged: {error}") from None
            require(len(data) <= MOST_IN_PIECE, f"{what} unpacks to more than {MOST_IN_PIECE:,} characters")
            require(unpacker.eof, f"{what} is cut short")
            require(not unpacker.unused_data, f"{what} goes on after its end")
            require(data.isascii(), f"{what} is not ASCII text")
            yield data


def parts_of(fields: Any) -> Iterator[dict[str, Any]]:
    """Yield the entries of the key "fields", and their lemmas. What is malformed is left to the check."""
    for entry in fields.values() if type(fields) is dict else ():
        if type(entry) is dict:
            lemmas = entry["lemmas"] if type(entry.get("lemmas")) is list else []
            yield from (part for part in (entry, *lemmas) if type(part) is dict)


def long_texts(fields: Any) -> Iterator[tuple[dict[str, Any], str]]:
    """Yield each place where these arguments hold a long text, as an object and its key."""
    return ((part, key) for part in parts_of(fields) for key in _STEPS_PER_CHARACTER if key in part)
