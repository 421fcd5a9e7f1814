"""The NET argument as a goal, and the options that add to what it says."""

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

import necc_proof

from ..errors import InputError
from .networks import reader_options
from .options import beta_option, parse_beta, rate_option
from .output import tell

if TYPE_CHECKING:
    from ..goals.drafts import Draft
    from ..goals.goal import Goal
    from ..network.graph import Network


def parse_units(texts: Sequence[str]) -> list[str | list[str]] | str | None:
    """Return the values of --errors as `Goal.of` takes them.

    >>> parse_units(["e1,e2", "e4+e5"]), parse_units(["relays"])
    (['e1', 'e2', ['e4', 'e5']], 'relays')
    """
    units = [[name.strip() for name in unit.split("+")] for text in texts for unit in text.split(",")]
    if not all(map(all, units)):
        raise InputError("--errors takes channels or nodes, as in e1,e2,e4+e5, or the word relays")
    if not units:
        return None
    if units == [["relays"]]:
        return "relays"
    return [unit if len(unit) > 1 else unit[0] for unit in units]


def goal_options(command: Callable[..., int]) -> Callable[..., int]:
    """Give `command` the argument `adding`: those of `errors`, `keys` and `block` that were given."""

    @click.option(
        "--errors",
        "units",
        metavar="e1,e2+e3,NODE|relays",
        multiple=True,
        help="Only these can fail. e2+e3 fail as one, and so do a node's outgoing channels.",
    )
    @click.option(
        "--keys",
        type=click.IntRange(min=0),
        metavar="R",
        help="The source has R random symbols, and hides its message from any R tapped channels.",
    )
    @click.option(
        "--block", type=click.IntRange(min=1), metavar="L", help="Each symbol is a row of L field elements."
    )
    @functools.wraps(command)
    def wrapper(units: tuple[str, ...], keys: int | None, block: int | None, **others: Any) -> int:
        options = {"errors": parse_units(units), "keys": keys or None, "block": block}
        return command(adding={key: value for key, value in options.items() if value is not None}, **others)

    return wrapper


def check_beta(adding: dict[str, Any], betas: Sequence[str]) -> None:
    """Refuse --errors without --beta."""
    if "errors" in adding and not betas:
        raise InputError("say with --beta how many of the chosen errors may strike at once")


def mention_idle_errors(goal: "Goal", betas: Sequence[str]) -> None:
    """Say so if a file's errors play no part."""
    if goal.errors and not betas:
        tell("notice", "without --beta, β is 0, so the errors that this goal names do not occur")


def stated_goal(
    stated: "Network | Draft | Goal", rate: int | None, betas: Sequence[str], adding: dict[str, Any]
) -> "Goal":
    """Return the goal of what NET states and the options add."""
    check_beta(adding, betas)
    goal = necc_proof.Goal.of(stated, rate, parse_beta(stated, betas), **adding)
    mention_idle_errors(goal, betas)
    return goal


def goal_argument(command: Callable[..., int]) -> Callable[..., int]:
    """Give `command` the argument `goal`, from NET and the options that state one."""

    @click.argument("net")
    @reader_options
    @rate_option
    @beta_option
    @goal_options
    @functools.wraps(command)
    def wrapper(
        net: str,
        reading: dict[str, Any],
        rate: int | None,
        betas: tuple[str, ...],
        adding: dict[str, Any],
        **others: Any,
    ) -> int:
        from ..formats.goal_files import open_stated

        return command(goal=stated_goal(open_stated(net, **reading), rate, betas, adding), **others)

    return wrapper
