"""necc minfield"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import necc_proof

from .goals import goal_argument
from .options import (
    FIELD,
    OUTPUT_PATH,
    global_option,
    jobs_option,
    seconds_left,
    seed_option,
    timeout_option,
)
from .output import emit, progress, save_answer, saving, style_options
from .status import ANSWERED, UNDECIDED

if TYPE_CHECKING:
    from necc_proof import Goal


@click.command("minfield")
@goal_argument
@click.option("--field", "fields", **FIELD, multiple=True, help="Decide just GF(Q); repeatable.")
@timeout_option
@click.option(
    "--engine",
    type=click.Choice(["auto", "z3"]),
    default="auto",
    help="z3 is the plain complete search, without the shortcuts.",
)
@click.option("--certify", is_flag=True, help="Make -o a certificate, which necc verify checks.")
@click.option("-o", "--output", **OUTPUT_PATH, help="Write the code, or the certificate, to this file.")
@click.option("--resume", **OUTPUT_PATH, help="Keep finished subtrees in this file, and go on from it.")
@click.option("--scheduler", metavar="ADDRESS", help="Send subtrees to this Dask scheduler's workers too.")
@jobs_option
@seed_option
@global_option
@style_options
def command(
    goal: "Goal",
    fields: tuple[int, ...],
    output: Path | None,
    style: str,
    **options: Any,
) -> int:
    """Find the smallest field that has a code, and say why.

    On --timeout or Ctrl-C you get the bracket and the best code so far, with exit status 3.

    \b
    Examples:
      necc minfield combination:6,4 -w 2
      necc minfield swirl:3,3,3 -w 3 --field 8
      necc minfield parallel:7 -w 4 --beta 2 -o code.json
      necc minfield net.json -w 2 --timeout 60 --certify -o certificate.json
      necc minfield net.json -w 3 --resume search.json --scheduler tcp://localhost:8786
    """
    options["timeout"] = seconds_left(options["timeout"])
    try:
        with progress() as show:
            result = necc_proof.minimum_field(goal, None, fields=fields or None, progress=show, **options)
    except necc_proof.SearchInterrupted as interruption:
        result = interruption.result
    with saving():
        save_answer(result, output)
    emit(result, style)
    return ANSWERED if result.decided else UNDECIDED
