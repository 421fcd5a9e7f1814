"""necc sweep"""

import contextlib
from pathlib import Path
from typing import Any

import click

import necc_proof

from ..campaign.starting import head_start
from ..errors import InputError
from .goals import goal_options
from .networks import reader_options
from .options import FIELD, OUTPUT_PATH, jobs_option, seed_option, timeout_option
from .output import emit, progress, saving, style_options, tell
from .status import ANSWERED, INTERRUPTED, REFUTED, UNDECIDED


@click.command("sweep")
@click.argument("task", type=click.Choice(["minfield", "fields", "bounds", "random", "check"]))
@click.argument("sources", metavar="NETWORKS...", nargs=-1, required=True)
@click.option(
    "-o", "--output", **OUTPUT_PATH, required=True, help="The JSON Lines file to fill, or to resume."
)
@click.option(
    "-w", "--rate", "rates", metavar="W", multiple=True, help="A rate, or a range such as 2..4; repeatable."
)
@click.option("--beta", "betas", metavar="B", multiple=True, help="A beta or a range; the default is MDS.")
@click.option("--field", "fields", **FIELD, multiple=True, help="As in the task's own command.")
@click.option("--trials", type=click.IntRange(min=1), help="For random.")
@click.option("--claim", "claims", metavar="CLAIM", multiple=True, help="For check; the default is all.")
@click.option("--examples", type=click.IntRange(min=1), help="For check.")
@click.option("--table", "tables", **OUTPUT_PATH, multiple=True, help="Also write the rows as .csv or .tex.")
@click.option("--scheduler", metavar="tcp://HOST:PORT", help="Run the jobs on this Dask cluster.")
@timeout_option
@jobs_option
@seed_option
@goal_options
@reader_options
@style_options
def command(
    output: Path, tables: tuple[Path, ...], adding: dict[str, Any], style: str, **options: Any
) -> int:
    """Run one task over many networks; the same command resumes.

    NETWORKS are files, folders, families with ranges, all:N (every network of up to N channels), 'sndlib/*'
    or 'topozoo/*'. --timeout is for each job, and a larger one retries the undecided.

    \b
    Examples:
      necc sweep minfield combination:4..12,3 -w 2..3 -o rows.jsonl --table rows.csv
      necc sweep minfield layered:6,3,10,4,1..500 -w 2 --timeout 60 -o rows.jsonl
      necc sweep minfield combination:4..8,3 -w 2 --keys 1 -o rows.jsonl
      necc sweep check all:5 --claim singleton -o rows.jsonl
    """
    with contextlib.nullcontext() if options["scheduler"] else head_start(options["task"]):
        return _run(output, tables, adding, style, options)


def _run(
    output: Path, tables: tuple[Path, ...], adding: dict[str, Any], style: str, options: dict[str, Any]
) -> int:
    from ..campaign.sources import whole_numbers
    from ..runtime.files import is_stream

    if any(table.resolve() == output.resolve() for table in tables):
        raise InputError("--table would overwrite the rows: give it another name than -o")
    if tables and is_stream(output):
        raise InputError(f"--table reads the rows back, and {output} is no file: name one with -o")
    for key in ("rates", "betas"):
        options[key] = [value for text in options[key] for value in whole_numbers(text)]
    try:
        with progress() as show:
            result = necc_proof.sweep(path=output, progress=show, **adding, **options)
    except KeyboardInterrupt:
        tell("notice", "the finished jobs are saved, and the same command resumes")
        return INTERRUPTED
    for table in tables:
        with saving():
            necc_proof.export_sweep(output, table)
    emit(result, style)
    if "refuted" in result.statuses:
        return REFUTED
    return ANSWERED if result.settled else UNDECIDED
