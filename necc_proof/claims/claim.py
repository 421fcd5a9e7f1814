"""A claim, and what can come of checking one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ..codes.code import Code
from ..display import Displayable
from ..errors import InputError
from .measuring.case import Case
from .measuring.logic import Excluded, Outcome, Unknown

if TYPE_CHECKING:
    from .measuring.solver import Solver

__all__ = ["SAMPLED_FIELDS", "Claim", "ClaimResult", "Counterexample", "Example"]

RANGES = ("network", "goal", "rate", "sink", "beta", "field", "code", "pattern")
SAMPLED_FIELDS = (2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 32, 101, 256)
"""The fields for a user's claim that cannot go through all of them."""


@dataclass(frozen=True)
class Claim:
    """For all cases of what it ranges `over` in which `given` is true, `test` holds.

    A claim over a "goal" is about goals beyond the paper's model, each with its own network, rate and β.
    `integers` adds ranges of plain numbers. Unless the claim `reads_rate`, one rate stands for all.

    A hunt without a timeout tries `rounds` networks for each
    example, of up to `channels` channels. For a claim `about_fields` it favours those that need coding.
    If the claim is `confined`, the hunt changes a network until it meets the hypotheses, where it can.
    The `source` of a claim in Python tells a hunt's file when the claim has changed.

    `fields` are those tried by default. With `every_field` the test can also take a bracket for q, so all
    fields are gone through, and `fields` are only tried if that does not end. With `regular`, only regular
    codes are cases.

    The rest says which engines apply. `local`: other sinks do not matter. `by_distance`: the test sees a code
    only through `dmin`, so each distance can be put to the solver, and set against the symbolic Singleton
    bound; `reads_field` says that it also reads q. `violation` asks the solver for a code that fails the
    test, and `identity` checks polynomial identities that imply it.
    """

    id: str
    statement: str
    over: tuple[str, ...]
    test: Callable[[Case], Outcome]
    given: Callable[[Case], bool | Outcome] = lambda case: True
    place: str = ""
    hypotheses: str = ""
    aliases: tuple[str, ...] = ()
    integers: Mapping[str, range] = field(default_factory=dict)
    channels: int = 12
    fields: tuple[int, ...] = (2, 3, 4, 5)
    local: bool = False
    by_distance: bool = False
    reads_field: bool = False
    violation: "Callable[[Case, Solver], Code | None] | None" = None
    identity: Callable[[Case], bool] | None = None
    every_field: bool = False
    regular: bool = False
    rounds: int = 1
    about_fields: bool = False
    reads_rate: bool = True
    confined: bool = False
    source: str = ""

    def __post_init__(self) -> None:
        if unknown := set(self.over) - set(RANGES):
            raise InputError(f"a claim can range over {', '.join(RANGES)}, not {min(unknown)!r}")
        needs = {"code": {"field", "rate"}, "pattern": {"sink"}}
        closed = set(self.over).union(*(needs.get(name, ()) for name in self.over))
        if "goal" in closed and (plain := {"rate", "beta"} & set(self.over)):
            raise InputError(f"a goal states its own {min(plain)}, so a claim cannot range over both")
        if "goal" in closed:
            closed.discard("rate")
        if closed - {"field"}:  # All else is part of a network.
            closed.add("network")
        object.__setattr__(self, "over", tuple(name for name in RANGES if name in closed))

    def evaluate(self, case: Case) -> Outcome | None:
        """Return the outcome, or None if the hypotheses are not met or a quantity is unknown."""
        try:
            return self.test(case) if self.given(case) else None
        except (Unknown, Excluded):
            return None


@dataclass(frozen=True)
class Counterexample:
    """A case in which the claim fails, confirmed by the reference checker.

    `chosen` has the network, the rate and whatever else the claim ranges over. It is `minimal` if every case
    was seen to pass on each network with one channel, node or sink less. That is None if it was not shrunk.
    """

    chosen: Mapping[str, Any]
    sides: Mapping[str, Any]
    quantities: Mapping[str, Any]
    minimal: bool | None = None


@dataclass(frozen=True)
class Example:
    """A case in which the claim holds. It is `tight` if the sides of a comparison are equal."""

    chosen: Mapping[str, Any]
    sides: Mapping[str, Any]
    quantities: Mapping[str, Any]
    tight: bool


@dataclass(frozen=True)
class ClaimResult(Displayable):
    """A verdict, the engine that is its `evidence`, and the `scope` that it speaks for.

    `cases` met the hypotheses, and `skipped` did not. The `unevaluated` ones met them, or may have, and could
    not be computed. `complete` is false if the scope is less than what was asked: some codes or some fields.

    `vacuous` cases could not have failed, and are not among the `cases`. Those span the `ranges` of channels,
    sinks, cuts, rates and fields, and the `closest` of them came nearest to failing.
    """

    view = "claim_result"

    claim: Claim
    verdict: Literal["holds", "refuted", "undecided"]
    evidence: str
    scope: str
    cases: int
    skipped: int
    counterexample: Counterexample | None = None
    unevaluated: int = 0
    complete: bool = True
    vacuous: int = 0
    ranges: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    closest: Example | None = None

    @property
    def proved(self) -> bool:
        """Whether it holds for all codes in its scope. Trying cases never proves."""
        return self.verdict == "holds" and self.complete and self.evidence in ("solver", "symbolic")
