"""Reading text from users' files, and writing files so that none is ever half written."""

import codecs
import contextlib
import importlib
import io
import json
import os
import re
import sys
import uuid
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import InputError, Notice, TooLargeError

__all__ = [
    "FilePath",
    "decode",
    "file_name",
    "parse_json",
    "read_bytes",
    "read_json",
    "write_atomic",
    "write_json",
]

FilePath: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 256 * 2**20
MAX_NESTING = 100
_PART, _HEAD = 2**20, 2**12
# Each byte opens a bracket, separates cells, is other punctuation or space, or belongs to a word.
_CLASSES = bytes(
    ord("[" if c in b"[({<" else "," if c in b"\n\r\t,;|" else " " if c in b" ])}>\"'=:" else "w")
    for c in range(256)
)
# A million channels take about 7 million words in GML, and the largest adjacency matrix has 9 million cells.
_MOST = {
    "words": ((b" w", b",w", b"[w"), 20_000_000),
    "lines or cells": ((b",",), 20_000_000),
    "brackets": ((b"[",), 8_000_000),
}
_BINARY = {
    b"PK\x03\x04": "a zip archive, such as an Excel or Gephi file",
    b"\xd0\xcf\x11\xe0": "an Excel 97 workbook",
    b"MATLAB ": "a MATLAB workspace",
    b"\x93NUMPY": "a NumPy array",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"PAR1\x15": "a Parquet table",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
}
COMPRESSED_ENDINGS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_COMPRESSED = {"gzip": b"\x1f\x8b", "bz2": b"BZh[1-9]1AY&SY", "lzma": b"\xfd7zXZ"}


def file_name(path: object) -> str:
    """Return `path` as text, if it is a path."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"a path must be text or a Path, not {path!r:.40}")
    return os.fsdecode(path)


def read_bytes(path: FilePath) -> bytes:
    """Return the content of a file, or of standard input for "-"."""
    file_name(path)
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif Path(path).stat().st_size > MAX_BYTES:
            data = None
        else:
            with Path(path).open("rb") as file:
                data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from error
    if data is None or len(data) > MAX_BYTES:
        raise TooLargeError(f"{path} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


def _parts(data: bytes) -> Iterator[bytes]:
    """Yield the content of a gzip, bzip2 or xz file, or of any other, a part at a time."""
    name = next((name for name, start in _COMPRESSED.items() if re.match(start, data)), None)
    try:
        with importlib.import_module(name).open(io.BytesIO(data)) if name else io.BytesIO(data) as file:
            yield from iter(lambda: file.read(_PART), b"")
    except Exception as error:  # Each of the three has errors of its own.
        raise InputError(f"cannot unpack this {name} file: {error}") from error


def decompressed(data: bytes) -> bytes:
    """Return a file's content, unpacked. It is refused as soon as it has too much to parse.

    Parsing makes an object of each word, line and bracket, some fifty times its size. The files that we
    store are held only to `MAX_BYTES`, since a proof or a code can be longer than any network.
    """
    parts: list[bytes] = []
    counts = dict.fromkeys(_MOST, 0)
    for part in _parts(data):
        parts.append(part)
        if (len(parts) - 1) * _PART + len(part) > MAX_BYTES:
            raise TooLargeError(f"unpacked, the file is larger than the limit of {MAX_BYTES // 2**20} MiB")
        if re.search(rb'"format":\s*"necc-', parts[0][:_HEAD].replace(b"\0", b"")):
            continue
        classes = part.translate(_CLASSES, b"\0")
        for what, (marks, most) in _MOST.items():
            counts[what] += sum(map(classes.count, marks))
            if counts[what] > most:
                raise TooLargeError(
                    f"the file has more than {most:,} {what}, which is past the limit: no network within "
                    "the limit on channels needs as many"
                )
    return b"".join(parts)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return text with plain line ends. Without a mark or a declaration, it is UTF-8 or else Windows-1252."""
    data = decompressed(data)
    for start, name in _BINARY.items():
        if data.startswith(start) and b"\0" in data[:4096]:
            raise InputError(f"this is a binary file, {name}; export it as text, such as GraphML or CSV")
    declared = re.match(rb"""<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", data, re.IGNORECASE)
    codec = encoding or (declared[1].decode() if declared else json.detect_encoding(data))
    try:
        text = data.decode(codec)
    except LookupError:
        raise InputError(f"no text encoding is called {codec!r}") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        text = data.decode("cp1252", "replace")
        # Windows-1252 would garble the rest of a UTF-8 file that has one bad byte.
        mixed = not data.decode("utf-8", "ignore").isascii()
        if encoding or codec != "utf-8" or mixed or "\ufffd" in text:
            raise InputError(f"line {line} is not {codec} text: name the encoding with --encoding") from None
        message = f"line {line} is not UTF-8, so the file was read as Windows-1252; --encoding names another"
        warnings.warn(message, Notice, stacklevel=2)
    if "\0" in text:
        raise InputError("this is a binary file, not text; export it as text first")
    return text.lstrip(codecs.BOM_UTF8.decode()).replace("\r\n", "\n").replace("\r", "\n")


def check_nesting(depth: int) -> None:
    """Refuse a structure that is nested deeper than any real file."""
    if depth > MAX_NESTING:
        raise TooLargeError(f"the file is nested more than {MAX_NESTING} levels deep")


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {key!r} appears twice in one object")
        found[key] = value
    return found


def _slip(text: str, error: json.JSONDecodeError) -> str:
    """Name what other languages allow and JSON does not, if that is what stopped the parser."""
    before, rest = text[: error.pos].rstrip(), text[error.pos : error.pos + 200].lstrip()
    if rest.startswith(("```", "~~~")):
        return "remove the Markdown fence, which is no part of JSON"
    if rest.startswith(("//", "/*", "#", "%")):
        return "remove the comment, which JSON does not allow"
    if re.match(r",\s*[]}]", before[-1:] + rest) or re.match(r",\s*[]}]", rest):
        return "remove the trailing comma, which JSON does not allow"
    if rest.startswith(("'", "“", "”", "‘")):
        return 'JSON takes only straight double quotes, as in "field"'
    if re.search(r"^\s*```", text, re.MULTILINE):
        return "keep only what is inside the Markdown fence"
    if error.msg == "Expecting value" and (word := re.match(r"[^\W\d][^\s,\]}]{0,30}", rest)):
        return f'text needs quotes, as in "{word[0]}"; the other words are true, false and null'
    return error.msg


def parse_json(text: str) -> Any:
    """Parse JSON, refusing a repeated key, which would silently lose one of its values."""
    try:
        document = json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise InputError(
            f"malformed JSON at line {error.lineno}, column {error.colno}: {_slip(text, error)}"
        ) from error
    except RecursionError:
        check_nesting(MAX_NESTING + 1)
    except ValueError as error:
        raise InputError(str(error)) from error
    level, depth = [document], 0
    while level := [item for item in level if isinstance(item, dict | list)]:
        check_nesting(depth := depth + 1)
        level = [
            item for parent in level for item in (parent.values() if isinstance(parent, dict) else parent)
        ]
    return document


def read_json(path: FilePath) -> Any:
    """Return the JSON document in a file."""
    data = read_bytes(path)
    try:
        return parse_json(decode(data))
    except InputError as error:
        raise error.within(path) from error


def standard_stream(path: FilePath) -> int | None:
    """Return 1 or 2 if `path` is where standard output or standard error goes, as /dev/stdout is."""
    for descriptor in (1, 2):
        with contextlib.suppress(OSError):
            if os.path.samestat(Path(path).stat(), os.fstat(descriptor)) and not Path(path).samefile(
                os.devnull
            ):
                return descriptor
    return None


def is_stream(path: FilePath) -> bool:
    """Tell whether `path` can be written to but not replaced or read back, like a device or a pipe."""
    return standard_stream(path) is not None or (Path(path).exists() and not Path(path).is_file())


def open_to_append(path: FilePath) -> io.FileIO:
    """Open a file or a stream, with no buffer. A standard stream keeps its place in the file behind it."""
    descriptor = standard_stream(path)
    return io.FileIO(path, "a") if descriptor is None else io.FileIO(os.dup(descriptor), "w")


def write_atomic(path: FilePath, content: str | bytes | Iterable[str]) -> None:
    """Replace the file at `path` in one step, so that a failure leaves the old one whole.

    A link is followed, and a device or a pipe is written to rather than replaced. A long text may
    come in parts.
    """
    parts = [content] if isinstance(content, str | bytes) else content
    data = (part.encode(errors="backslashreplace") if isinstance(part, str) else part for part in parts)
    try:
        if is_stream(file_name(path)):
            with io.BufferedWriter(open_to_append(path)) as stream:
                stream.writelines(data)
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def _replace(target: Path, data: Iterable[bytes]) -> None:
    temporary = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        with temporary.open("xb") as file:
            file.writelines(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def json_text(document: dict[str, Any]) -> str:
    """Return a document with one top-level key to a line."""
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def write_json(path: FilePath, document: dict[str, Any]) -> None:
    """Write a document to a file."""
    write_atomic(path, json_text(document))
