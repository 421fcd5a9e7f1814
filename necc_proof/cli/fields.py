"""necc fields"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import necc_proof

from .goals import goal_argument
from .options import (
    OUTPUT_PATH,
    global_option,
    jobs_option,
    seconds_left,
    seed_option,
    timeout_option,
)
from .output import emit, progress, save_answer, saving, style_options, tell
from .status import ANSWERED, UNDECIDED

if TYPE_CHECKING:
    from necc_proof import Goal


@click.command("fields")
@goal_argument
@timeout_option
@click.option("--certify", is_flag=True, help="Make -o a certificate, which necc verify checks.")
@click.option(
    "-o", "--output", **OUTPUT_PATH, help="Write the smallest code, or the certificate, to this file."
)
@click.option(
    "--families",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write each family of codes to this folder, as a file that necc conditions reads.",
)
@jobs_option
@seed_option
@global_option
@style_options
def command(goal: "Goal", output: Path | None, families: Path | None, style: str, **options: Any) -> int:
    """Find every field that has a code, and say so in one sentence.

    For the paper's goal, that is a threshold and the exceptions below it. A wider goal may need a
    characteristic or a root, or have no code at all; a short proof of that is printed.

    On --timeout or Ctrl-C you get what is decided so far, with exit status 3.

    \b
    Examples:
      necc fields combination:6,4 -w 2
      necc fields fano --families codes
      necc fields swirl:3,3,3 -w 3 --latex
      necc fields net.json -w 2 --timeout 60 --certify -o certificate.json
    """
    options["timeout"] = seconds_left(options["timeout"])
    result: Any
    try:
        with progress() as show:
            result = necc_proof.all_fields(goal, None, progress=show, **options)
    except necc_proof.SearchInterrupted as interruption:
        result = interruption.result
    with saving():
        save_answer(result, output)
        if families is not None and not necc_proof.save_families(result, families):
            tell("notice", "there is no family of codes, so no file was written")
    emit(result, style)
    return ANSWERED if result.complete and result.certified == options["certify"] else UNDECIDED
