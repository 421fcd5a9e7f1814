"""The command line. The exit status is 0 for a valid certificate, 1 for an invalid, 2 for an unreadable.

After Ctrl-C it is 130, and nothing is established.
"""

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from .cases import classification
from .certificate import FORMAT, FORMATS, LONG_FORMAT, Verdict, check
from .files import read_document
from .progress import forecast
from .wording import sentences


def _read(path: str) -> Any:
    document = read_document(Path(path).open("rb"))  # noqa: SIM115 (its pieces are read later)
    if type(document) is not dict or not {"format", "fields"} & document.keys():
        raise ValueError("it is no certificate")
    if document.get("format") == "necc-certificate/1":
        raise ValueError("it has the old format; `necc verify OLD -o NEW` converts it")
    if document.get("format", FORMAT) not in FORMATS:
        raise ValueError(f"its format is {document['format']!r:.60}, not {FORMAT} or {LONG_FORMAT}")
    return document


def report(verdict: Verdict) -> Iterator[str]:
    """Say what was established and what it rests on, or what is wrong."""
    if verdict.problems or verdict.statement is None:
        yield "The certificate is INVALID."
        yield from verdict.problems
        return
    yield "The certificate is valid."
    yield f"Its checksum is {verdict.checksum}."
    yield from sentences(verdict.statement)
    for order, finding in verdict.impossible.items():
        yield f"GF({order}) is impossible: {finding.reason}."
    if verdict.possible:
        yield f"GF({verdict.possible}) is possible: the code in the certificate meets the goal."
    yield (
        f"The smallest field is GF({verdict.smallest})."
        if verdict.smallest
        else "It claims no smallest field."
    )
    if claim := verdict.existence:
        yield f"Every field of {claim.threshold} or more elements has a code."
        yield f"Below that, these have one: {claim.possible}. These are not certified: {claim.undecided}."
    if verdict.classification:
        yield from classification.sentences(verdict.classification)
    yield f"This rests on {'; and on '.join(verdict.cites) or 'no cited theorem'}."


def _all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _show(line: str) -> None:
    """Replace the last line of a terminal. A log gets no such lines."""
    if sys.stderr is not None and sys.stderr.isatty():
        print(f"\r{line:72.72}\r", end="", file=sys.stderr, flush=True)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Check a certificate of necc-proof.", epilog=__doc__)
    parser.add_argument("certificate")
    parser.add_argument("--effort", type=int, default=1, metavar="N", help="allow N times the usual work")
    parser.add_argument(
        "--jobs", type=int, default=_all_cores(), metavar="N", help="use N cores, and not all"
    )
    options = parser.parse_args(arguments)
    if min(options.effort, options.jobs) < 1:
        parser.error("the effort and the number of jobs must be at least 1")
    try:
        try:
            document = _read(options.certificate)
        except (OSError, ValueError, RecursionError, MemoryError) as error:
            parser.exit(2, f"error: cannot read {options.certificate!a}: {error}\n")
        if sentence := forecast(document, options.jobs):
            print(f"notice: {sentence}", file=sys.stderr, flush=True)
        verdict = check(document, options.effort, options.jobs, _show)
    except KeyboardInterrupt:
        _show("")
        parser.exit(130, "interrupted: the certificate was not checked\n")
    _show("")
    for line in report(verdict):
        print(line.encode("ascii", "backslashreplace").decode())
    return 1 if verdict.problems else 0
