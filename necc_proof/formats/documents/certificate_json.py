"""The certificate format. The checker alone decides whether one is valid."""

import hashlib
import json
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...certificates.certificate import Argument, Certificate
from ...certificates.checking import CertificateCheck, certificate_document, run_checker
from ...certificates.exporting import checker_archive, clause_files
from ...checker.certificate import FORMATS, LONG_FORMAT, read_field
from ...checker.files import read_document
from ...checker.reading import Invalid, mapping
from ...display import Displayable
from ...errors import InputError, Notice, expect, whole_number
from ...runtime.files import FilePath, write_atomic, write_json
from .code_json import code_from_document
from .goal_json import goal_from_document
from .versions import check_format

__all__ = [
    "CheckerFile",
    "certificate_document",
    "check_document",
    "open_long_certificate",
    "save_certificate",
    "save_checker",
    "save_clauses",
]

_REVISION = 4


def save_certificate(certificate: Certificate, path: FilePath) -> None:
    """Write a certificate to a file."""
    document = certificate_document(expect(certificate, Certificate, "the certificate"))
    if document["format"] == LONG_FORMAT:
        write_atomic(path, _long_lines(document))
    else:
        write_json(path, document)


def _long_lines(document: dict[str, Any]) -> Iterator[str]:
    """Yield the text with a line for each key, and one for each packed piece, which a reader can skip."""
    for number, (key, value) in enumerate(document.items()):
        yield f"{',' if number else '{'}\n {json.dumps(key)}: "
        yield from _with_pieces(value, "") if key == "fields" else [json.dumps(value)]
    yield "\n}\n"


def _with_pieces(value: Any, key: str) -> Iterator[str]:
    if isinstance(value, dict):
        yield "{"
        for number, (name, item) in enumerate(value.items()):
            yield f"{', ' if number else ''}{json.dumps(name)}: "
            yield from _with_pieces(item, name)
        yield "}"
    elif key in ("gzip", "lemmas") and isinstance(value, list):
        yield "["
        for number, item in enumerate(value):
            yield ",\n  " if number else "\n  "
            yield from _with_pieces(item, "")
        yield "\n ]"
    else:
        yield json.dumps(value, default=str)


def open_long_certificate(path: FilePath) -> dict[str, Any]:
    """Return the data of a certificate of format 4, with its packed pieces left in the file."""
    try:
        return dict(read_document(Path(path).open("rb")))
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"this certificate is cut short or damaged: {error}") from error


@dataclass(frozen=True)
class CheckerFile(Displayable):
    """Where the checker was written, and a checksum that a paper can quote."""

    view = "checker_file"

    path: str
    sha256: str


def save_checker(path: FilePath) -> CheckerFile:
    """Write the checker as one file that needs only Python: `python PATH CERTIFICATE` runs it."""
    write_atomic(path, archive := checker_archive())
    return CheckerFile(str(path), hashlib.sha256(archive).hexdigest())


def save_clauses(certificate: Certificate, folder: FilePath) -> None:
    """Write each proof by clauses as gfQ.cnf, gfQ.lrat and gfQ.drat, for other programs to check."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
    for name, content in clause_files(certificate):
        write_atomic(Path(folder, name), content)


def check_document(
    document: dict[str, Any],
    effort: int = 1,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> CertificateCheck:
    """Check a certificate in JSON data. One that is damaged is invalid, like one that is wrong."""
    problems: list[str] = []
    checksum = document.get("sha256")
    if document.get("format") == "necc-certificate/1":
        from ...certificates.upgrading import upgrade

        upgraded, problems = upgrade(document)
        if upgraded is None:
            return CertificateCheck(None, tuple(problems), {})
        document = upgraded
    if document.get("format") not in FORMATS:
        check_format(document, "certificate", _REVISION)
    verdict = run_checker(document, effort, jobs, progress)
    verdict.problems[:0] = problems
    verdict.checksum = None if verdict.problems else checksum  # An upgrade has one of its own.
    try:
        return CertificateCheck.of(None if verdict.statement is None else _certificate(document), verdict)
    except (InputError, Invalid):
        if not verdict.problems:
            raise
        return CertificateCheck.of(None, verdict)


def _certificate(document: dict[str, Any]) -> Certificate:
    """Return what a document claims, once the checker has read its goal."""
    goal = goal_from_document(document["network"], document["rate"], document["beta"], document.get("block"))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "ignored", Notice)  # The checker has named any unknown key.
        code = None if document["code"] is None else code_from_document(document["code"])
    entries = {read_field(key): entry for key, entry in mapping(document["fields"], "the fields").items()}
    arguments = {order: Argument(order, mapping(entries[order], "an entry")) for order in sorted(entries)}
    smallest = None if document["smallest"] is None else whole_number(document["smallest"], "the smallest")
    return Certificate(
        goal, code, arguments, smallest, document.get("existence"), document.get("classification")
    )
