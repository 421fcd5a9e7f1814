"""A sweep's summary, and its rows as a table."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...campaign.journal import read_rows
from ...campaign.sweep import Sweep
from ...formats.documents.versions import stamped
from ...formats.tables.cells import cell
from ...network.names import natural_order
from ...runtime.files import FilePath, file_name, write_atomic
from .. import latex
from ..blocks import Block, Table

_MEANINGS = {
    "done": "answered",
    "refuted": "a claim has a counterexample",
    "undecided": "no answer within the limit; a larger --timeout retries these",
    "timeout": "stopped at the limit; a larger --timeout retries these",
    "crashed": "the worker died; the same command retries these",
    "error": "bad input, such as a malformed file or a rate above a cut",
}


def blocks(result: Sweep) -> Iterator[Block]:
    total = sum(result.statuses.values())
    yield f"{total:,} {result.task} jobs are in {result.path}; {result.resumed:,} of them were there already."
    rows = [
        [status, result.statuses[status], meaning]
        for status, meaning in _MEANINGS.items()
        if status in result.statuses
    ]
    yield Table(["status", "jobs", "meaning"], rows)


def document(result: Sweep) -> dict[str, Any]:
    counts = {
        "jobs": sum(result.statuses.values()),
        "resumed": result.resumed,
        "statuses": dict(result.statuses),
    }
    return stamped(
        "sweep", {"task": result.task, "path": result.path, **counts, "seconds": round(result.seconds, 3)}
    )


def _added(row: dict[str, Any]) -> dict[str, Any]:
    """Return what the options added to the job's goal, spelled as they are."""
    added = dict(row.get("goal", {}))
    if isinstance(added.get("errors"), list):
        units = (unit if isinstance(unit, list) else [unit] for unit in added["errors"])
        added["errors"] = ",".join("+".join(map(str, unit)) for unit in units)
    return added


def export_sweep(journal: FilePath, path: FilePath) -> None:
    """Write a sweep's rows as a table: LaTeX if `path` ends in .tex, and otherwise CSV."""
    for_paper = Path(file_name(path)).suffix.lower() == ".tex"
    last = () if for_paper else ("seconds", "seed", "version", "time", "message")
    rows = [
        {key: row.get(key) for key in ("name", "rate", "beta", "status", *last)}
        | _added(row)
        | row.get("figures", {})
        for row in read_rows(journal)
    ]
    rows.sort(key=lambda row: (natural_order(row["name"]), row["rate"] or 0, row["beta"] or 0))
    used = dict.fromkeys(key for row in rows for key, value in row.items() if value is not None)
    headers = sorted(used, key=lambda key: key in last)
    cells = [[row.get(key) for key in headers] for row in rows]
    if for_paper:
        write_atomic(path, latex.render([Table(headers, cells)]) + "\n")
    else:
        lines = (
            ",".join("" if value is None else cell(str(value)) for value in row) for row in [headers, *cells]
        )
        write_atomic(path, "\n".join([*lines, ""]))
