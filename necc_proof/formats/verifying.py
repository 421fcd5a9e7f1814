"""Checking a file that holds a code or a certificate."""

import json
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..codes.code import Code
from ..codes.distance import Verification, verify_code
from ..codes.opening import CodeLike, is_unread, refuse_reading
from ..errors import InputError, OutOfTimeError, time_limit
from ..goals.goal import Beta
from ..network.graph import Network
from ..runtime.clock import Deadline, Stopped
from ..runtime.files import FilePath
from .code_files import code_data, is_certificate, read_origin
from .documents.code_json import code_document, code_from_document
from .documents.versions import starts_with_format
from .loading import within
from .reading import CodeReading

if TYPE_CHECKING:
    from ..certificates.certificate import Certificate
    from ..certificates.checking import CertificateCheck

__all__ = ["verify"]


def verify(
    path: "CodeLike | Certificate",
    *,
    clauses: FilePath | None = None,
    output: FilePath | None = None,
    effort: int = 1,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
    timeout: float | None = None,
    beta: "Beta | Callable[[Network], Beta]" = None,
    **reading: Any,
) -> "Verification | CertificateCheck":
    """Return the distances of a code, or the check of a certificate. Either may be a file.

    A code may also be a matrix, and is read with the options of `load_code`, such as `field`.
    A valid certificate is also written to `output` in the present format, and its proofs to the folder
    `clauses` as DIMACS, LRAT and DRAT. The checker may spend `effort` times its usual work on each part.
    It checks a long argument on `jobs` cores, by default all, and tells `progress` how far that has come.
    After `timeout` seconds, a code's result has bounds on the distances that are not yet exact, and a
    certificate that is not yet checked raises `InputError`.
    With `beta`, or a function that gives it for the code's network, the result says whether it is `met`.
    """
    how = CodeReading.of(reading)
    if is_unread(path):
        document = _read(path, how)
    else:
        refuse_reading(path, reading)
        document, path = _document_of(path), f"the {type(path).__name__.lower()}"
    with within(path):
        if not is_certificate(document):
            if clauses is not None:
                raise InputError("only a certificate has clauses to write")
            if output is not None:
                raise InputError("only a certificate can be written again, and this is none")
            code = code_from_document(document)
            return verify_code(code, beta=beta(code.network) if callable(beta) else beta, timeout=timeout)
        if beta is not None:
            raise InputError("a certificate states its own goal: leave out --beta")
        from .documents.certificate_json import check_document, save_certificate, save_clauses

        check = _in_time(lambda: check_document(document, effort, jobs, progress), timeout)
    if clauses is not None and check.valid and check.certificate:
        save_clauses(check.certificate, clauses)
    if output is not None and check.valid and check.certificate:
        save_certificate(check.certificate, output)
    return check


def _read(path: Any, how: CodeReading) -> Any:
    """A certificate of format 4 may be too large to read whole. With options, the usual reader takes it."""
    is_file = isinstance(path, str | os.PathLike)
    if is_file and how == CodeReading() and starts_with_format(path, "certificate/4"):
        from .documents.certificate_json import open_long_certificate

        with within(path):
            return open_long_certificate(path)
    content = read_origin(path, how)
    with within(path):
        return code_data(path, content, how)


def _in_time(check: Callable[[], "CertificateCheck"], timeout: float | None) -> "CertificateCheck":
    """The checker knows no clock, so that its verdict is the same everywhere. It is stopped from outside."""
    from ..runtime import overruns

    try:
        return overruns.within(Deadline(time_limit(timeout)), check)
    except Stopped:
        raise OutOfTimeError("the time ran out before the certificate was checked") from None


def _document_of(value: object) -> dict[str, Any]:
    """A value is checked in the form in which it would be stored."""
    if isinstance(value, Code):
        return code_document(value)
    from ..certificates.certificate import Certificate
    from ..checker.certificate import LONG_FORMAT
    from .documents.certificate_json import certificate_document

    if not isinstance(value, Certificate):
        raise InputError(
            f"verify takes a Code, a Certificate, a matrix or a path, not {type(value).__name__}"
        )
    document = certificate_document(value)
    return document if document["format"] == LONG_FORMAT else dict(json.loads(json.dumps(document)))
