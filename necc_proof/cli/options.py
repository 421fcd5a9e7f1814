"""Options that several commands share."""

import itertools
import math
import re
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..algebra.orders import parse_orders
from ..errors import InputError

if TYPE_CHECKING:
    from ..goals.drafts import Draft
    from ..goals.goal import Goal
    from ..network.graph import Network


def _writable(ctx: click.Context, parameter: click.Parameter, value: Any) -> Any:
    """Refuse a missing folder before the work is done, not after."""
    for path in value if parameter.multiple else filter(None, [value]):
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        from ..runtime.files import standard_stream

        if standard_stream(path) == 1:
            ctx.meta["stdout is taken"] = True
    return value


def _split(ctx: click.Context, parameter: click.Parameter, texts: Sequence[str]) -> tuple[str, ...]:
    return tuple(word for text in texts for word in text.replace(",", " ").split())


def _fields(ctx: click.Context, parameter: click.Parameter, value: Any) -> tuple[int, ...] | int | None:
    if parameter.multiple:
        return tuple(order for text in value for order in parse_orders(text))
    if value is None:
        return None
    order, *others = parse_orders(value)
    if others:
        raise InputError(f"this command takes one field, and {value!r} names {1 + len(others)}")
    return order


def _seconds(ctx: click.Context, parameter: click.Parameter, seconds: float | None) -> float | None:
    if seconds is not None and (math.isnan(seconds) or seconds <= 0):
        raise InputError(f"--timeout must be a positive number of seconds, not {seconds:g}")
    ctx.meta["started"] = time.monotonic()
    return seconds


_SECONDS_FOR_AN_EASY_QUESTION = 0.5


def seconds_left(timeout: float | None) -> float | None:
    """Take the time spent on loading off --timeout, but leave enough to answer an easy question."""
    if timeout is None:
        return None
    clock = click.get_current_context().meta.get("clock")
    return float(max(clock.left if clock else timeout, min(timeout, _SECONDS_FOR_AN_EASY_QUESTION)))


rate_option = click.option("-w", "--rate", type=int, help="The rate w. Required, unless NET has messages.")
beta_option = click.option(
    "--beta",
    "betas",
    metavar="B|SINK=B",
    multiple=True,
    help="Ask for distance B+1 at every sink, or at one; repeatable. The default is MDS, or 0 with messages.",
)
seed_option = click.option("--seed", type=click.IntRange(min=0), default=0, help="Fixes whatever is random.")
jobs_option = click.option("--jobs", type=click.IntRange(min=1), help="Cores to use. The default is all.")
timeout_option = click.option(
    "--timeout", type=float, metavar="SECONDS", callback=_seconds, help="Stop then, with what is known."
)
global_option = click.option(
    "--global-kernels",
    is_flag=True,
    expose_value=False,
    callback=lambda ctx, _, wanted: ctx.meta.update({"global kernels": wanted}),
    help="Also show what each channel carries, as a column vector.",
)
OUTPUT_PATH: dict[str, Any] = {
    "type": click.Path(dir_okay=False, path_type=Path),
    "callback": _writable,
    "metavar": "PATH",
}
"""Keyword arguments for an option that names a file to write."""
FIELD: dict[str, Any] = {"metavar": "Q", "callback": _fields}
"""Keyword arguments for an option that names a field as 8, 2^3 or GF(8); if it is `multiple`, also 2,3,4."""
CHANNELS: dict[str, Any] = {"metavar": "e1,e2,...", "multiple": True, "callback": _split}
"""Keyword arguments for an option that lists channels, with commas or by repeating it."""


def parse_beta(stated: "Network | Draft | Goal", betas: Sequence[str]) -> dict[str, int] | None:
    """Return the values of --beta by sink. One that names its sink wins over one for every sink."""
    network: Any = getattr(stated, "network", stated)
    everywhere: dict[str, int] = {}
    named: dict[str, int] = {}
    lists = (
        text.split(",") if re.fullmatch(r"([^=,]+=\s*\d+,)+[^=,]+=\s*\d+", text) else [text] for text in betas
    )
    for text in itertools.chain.from_iterable(lists):
        sink, equals, number = text.rpartition("=")
        try:
            value = int(number)
        except ValueError:
            raise InputError(f"--beta takes a whole number or SINK=NUMBER, not {text!r}") from None
        if equals:
            named[network.sink(sink)] = value
        else:
            everywhere = dict.fromkeys(network.sinks, value)
    return (everywhere | named) or None
