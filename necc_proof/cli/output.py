"""Printing a result, and progress while it is computed."""

import errno
import functools
import json
import logging
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import necc_proof

from ..display import Displayable
from ..errors import InputError
from ..report import terminal

if TYPE_CHECKING:
    from necc_proof import FieldSet, MinimumField


def style_options(command: Callable[..., int]) -> Callable[..., int]:
    """Give `command` the argument `style`, for `emit`."""

    @click.option("--json", "as_json", is_flag=True, help="Print one JSON document and nothing else.")
    @click.option("--latex", "as_latex", is_flag=True, help="Print the tables and matrices as LaTeX.")
    @functools.wraps(command)
    def wrapper(as_json: bool, as_latex: bool, **others: Any) -> int:
        if as_json and as_latex:
            raise InputError("give --json or --latex, not both")
        if as_json:
            return command(style="json", **others)
        return command(style="latex" if as_latex else "text", **others)

    return wrapper


def tell(kind: str, message: object) -> None:
    """Print one line, such as a notice, on standard error if that works."""
    with suppress(OSError):
        if sys.stderr is not None:
            # Unlike click.echo, this goes through a status line's redirection, and so stays above it.
            print(f"{kind}: {terminal.printable(str(message))}", file=sys.stderr, flush=True)


def let_finish() -> None:
    """Keep --timeout from interrupting the rest of the command: it has a result, or minds the time itself."""
    click.get_current_context().meta["is not to be stopped"] = True


def _undelivered(cause: object) -> None:
    """Let the command go on to its other outputs, and have it end with this error."""
    click.get_current_context().ensure_object(list).append(cause)


@contextmanager
def saving() -> Iterator[None]:
    """Surround the writing of a file, so that its failure does not keep the result from being printed."""
    let_finish()
    try:
        yield
    except InputError as error:
        _undelivered(error)


def save_answer(result: "MinimumField | FieldSet", path: Path | None) -> None:
    """Write a search's certificate if it claims anything, or else its code."""
    certificate = result.certificate
    if path is None:
        if certificate is not None:
            tell("notice", "the certificate was not kept; name a file with -o")
    elif certificate is not None and any(
        (certificate.code, certificate.arguments, certificate.existence, certificate.classification)
    ):
        necc_proof.save_certificate(certificate, path)
    elif result.code is not None:
        necc_proof.save_code(result.code, path)
    else:
        tell("notice", "no code was found, so no file was written")


def emit(result: Displayable, style: str) -> None:
    """Print `result` on standard output, or on standard error if that fails or -o has taken it."""
    let_finish()
    shown = {"global_kernels": click.get_current_context().meta.get("global kernels", False)}
    if style == "json":
        text = json.dumps(result.to_json(**shown))
    else:
        text = result.to_latex(**shown) if style == "latex" else result.to_text(**shown)
    try:
        if sys.stdout is None:
            raise OSError(errno.EBADF, os.strerror(errno.EBADF))
        click.echo(text, err="stdout is taken" in click.get_current_context().meta)
    except OSError as error:
        _undelivered(f"cannot write to standard output: {error.strerror}")
        # A reader that has left, as `head` does, has seen all that it wants.
        if not isinstance(error, BrokenPipeError):
            with suppress(OSError):
                click.echo(text, err=True)


class _AsNotice(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell("notice", record.getMessage())


def announce_compiling() -> None:
    """Say why a run is slow, if it has to compile."""
    logging.getLogger("necc_proof.runtime.compiled").addHandler(_AsNotice())


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Yield a function that sets a status line. It shows on standard error, and only on a terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda message: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda message: status.update(Text(terminal.printable(message)))
