"""A certificate's proofs in the formats that other programs check, and the checker as a file of its own."""

import importlib.resources
import io
import zipfile
from collections.abc import Iterable, Iterator
from importlib.resources.abc import Traversable

from ..checker.texts import Text
from ..clauses.circuit import dimacs
from ..version import VERSION
from .certificate import Certificate

__all__ = ["checker_archive", "clause_files"]

_MAIN = f'''"""The certificate checker of necc-proof {VERSION}. Run: python THIS_FILE CERTIFICATE"""

import sys

from checker.command import main

sys.exit(main())
'''


def _without_hints(lines: str) -> str:
    return "".join(line[line.index(" ") + 1 : line.index(" 0 ") + 2] + "\n" for line in lines.splitlines())


def clause_files(certificate: Certificate) -> Iterator[tuple[str, Iterable[str]]]:
    """Yield names and contents, in parts: each proof's premises as DIMACS, and the proof as LRAT and DRAT."""
    for order, argument in certificate.arguments.items():
        if argument.kind in ("clauses", "colours"):
            entry = dict(argument.entry)
            if argument.kind == "clauses":
                variables = len(entry["statements"])
                premises = (clause for _, _, clauses in entry["premises"] for clause in clauses)
            else:
                variables, premises = len(entry["origins"]) * (order + 1), entry["premises"]
            yield f"gf{order}.cnf", [dimacs(variables, map(tuple, premises))]
            yield f"gf{order}.lrat", Text(entry, "proof").blocks("\n")
            yield f"gf{order}.drat", map(_without_hints, Text(entry, "proof").blocks("\n"))


def _sources(folder: Traversable, name: str) -> Iterator[tuple[str, Traversable]]:
    for entry in folder.iterdir():
        if entry.is_dir():
            yield from _sources(entry, f"{name}/{entry.name}")
        elif entry.name.endswith(".py"):
            yield f"{name}/{entry.name}", entry


def checker_archive() -> bytes:
    """Return the checker's source as a zip application. One release always gives the same bytes."""
    sources = dict(_sources(importlib.resources.files("necc_proof.checker"), "checker"))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in ["__main__.py", *sorted(sources)]:
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, 0o644 << 16
            archive.writestr(member, sources[name].read_text("utf-8") if name in sources else _MAIN)
    return buffer.getvalue()
