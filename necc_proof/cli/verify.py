"""necc verify"""

import functools
from pathlib import Path
from typing import Any

import click

import necc_proof

from .codes import code_options
from .goals import goal_options
from .options import OUTPUT_PATH, global_option, jobs_option, parse_beta, seconds_left, timeout_option
from .output import emit, progress, style_options
from .status import ANSWERED, REFUTED, UNDECIDED


@click.command("verify")
@click.argument("path")
@code_options
@click.option(
    "--dimacs",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="Also write a certificate's clauses and proofs there, as DIMACS, LRAT and DRAT.",
)
@click.option("-o", "--output", **OUTPUT_PATH, help="Write a valid certificate there, in the present format.")
@click.option(
    "--effort",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Allow N times the usual work on each part of a certificate.",
)
@click.option(
    "--beta",
    "betas",
    metavar="B|SINK=B",
    multiple=True,
    help="Also say whether every sink, or one, has distance at least B+1; repeatable.",
)
@goal_options
@timeout_option
@jobs_option
@global_option
@style_options
def command(
    path: str,
    code_reading: dict[str, Any],
    adding: dict[str, Any],
    folder: Path | None,
    betas: tuple[str, ...],
    style: str,
    **options: Any,
) -> int:
    """Find a code's exact distances, or check a certificate.

    A code may be a bare matrix. Each sink gets its minimum distance and a witness; if --timeout stops that,
    it gets bounds and the exit status is 3. A certificate is checked without any solver, and the exit status
    is 1 if it is invalid. A long check says first about how long it will take.

    \b
    Examples:
      necc verify code.json
      necc verify code.json --errors relays --beta 2
      necc verify matrix.txt --field 4 --alpha w
      necc verify certificate.json --dimacs proofs
      necc verify old-certificate.json -o certificate.json
    """
    with progress() as show:
        show("checking")
        beta = functools.partial(parse_beta, betas=betas) if betas else None
        options["timeout"] = seconds_left(options["timeout"])
        result = necc_proof.verify(
            path, clauses=folder, beta=beta, progress=show, **options, **adding, **code_reading
        )
    emit(result, style)
    if not getattr(result, "exact", True) or getattr(result, "secure", True) is None:
        return UNDECIDED
    return ANSWERED if getattr(result, "valid", True) else REFUTED
