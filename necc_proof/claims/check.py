"""Checking claims: choosing the engine, and collecting the verdicts."""

import contextlib
import dataclasses
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..algebra.fields import field_list
from ..display import Displayable
from ..errors import InputError, expect, several, time_limit, whole_number
from ..goals.drafts import Draft
from ..goals.goal import Goal, GoalLike, opened
from ..network.graph import Network, as_network
from ..runtime.clock import Deadline, Stopped
from ..runtime.files import FilePath, file_name
from ..runtime.overruns import within
from .catalogue import list_claims
from .claim import Claim, ClaimResult
from .engines.finite import exhaustive
from .engines.proofs import solved, symbolic
from .hunting.sampled import sampled
from .measuring.survey import survey
from .scope import Scope

__all__ = ["ClaimReport", "check_claims"]

ENGINES = {"symbolic": symbolic, "solver": solved, "exhaustive": exhaustive, "sampled": sampled}
_REQUIREMENTS = {
    "symbolic": "--network, and a claim with a polynomial identity or one on dmin that does not read q",
    "solver": "--network, and a claim on dmin or on ranks",
    "exhaustive": "no --network",
    "sampled": "no --exhaustive",
}
# An engine that others may have to follow leaves them a part of the claim's time.
_FIRST_SHARE = 0.7
# An engine that starts after the time is over still needs a positive limit, to report that.
_LEAST_SECONDS = 0.01


@dataclass(frozen=True)
class ClaimReport(Displayable):
    """The result of each claim, under the name that it was asked by."""

    view = "claim_report"

    claims: Mapping[str, ClaimResult]

    @property
    def verdict(self) -> str:
        """The worst of the verdicts."""
        return min(
            (result.verdict for result in self.claims.values()), key=["refuted", "undecided", "holds"].index
        )


def check_claims(
    claims: Iterable[Any] = (),
    *,
    networks: Iterable[GoalLike] = (),
    rate: int | None = None,
    fields: Iterable[Any] = (),
    examples: int = 100,
    exhaustive: int | None = None,
    engine: str = "auto",
    as_printed: bool = False,
    timeout: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
    resume: FilePath | None = None,
    scheduler: str | None = None,
) -> ClaimReport:
    """Check claims, by name or as objects; by default all of the paper's, or those that fail `as_printed`.

    They are hunted on random networks until each has met at least `examples` cases, or tried on every network
    of up to `exhaustive` channels. On given `networks` a proof is tried first: by z3 if `fields` are named,
    and otherwise by an identity. `timeout` is for each claim. A hunt uses all of it, on `jobs` cores.

    For a long hunt, `resume` names a file that keeps what was tried, so that the same call goes on from
    there. `scheduler` is the address of a Dask scheduler, whose workers then hunt too.

    >>> check_claims(["singleton"], networks=["butterfly"]).claims["singleton"].proved
    True
    """
    chosen = _by_name(claims, as_printed)
    given = tuple(map(opened, several(networks, "the networks")))
    scope = Scope(
        (),
        None if rate is None else whole_number(rate, "the rate", 1),
        field_list(fields),
        whole_number(examples, "the number of examples", 1),
        None if exhaustive is None else whole_number(exhaustive, "the number of channels", 1),
        whole_number(seed, "the seed"),
        time_limit(timeout),
        progress or (lambda message: None),
        None if jobs is None else whole_number(jobs, "the number of jobs", 1),
        None if resume is None else file_name(resume),
        None if scheduler is None else expect(scheduler, str, "the scheduler's address"),
    )
    hunted = scope.timeout and not (given or scope.channels or engine == "exhaustive")
    if (resume is not None or scheduler is not None) and not hunted:
        raise InputError(
            "--resume and --scheduler serve a hunt: give --timeout, and no --network or --exhaustive"
        )
    if given and scope.channels:
        raise InputError("give --network or --exhaustive, not both")
    given = tuple(item if isinstance(item, Goal | Draft) else as_network(item) for item in given)
    scopes = {name: _with_given(claim, scope, given) for name, claim in chosen.items()}
    plans = {name: _engines(claim, scopes[name], engine) for name, claim in chosen.items()}
    return ClaimReport(
        {name: _decide(chosen[name], scopes[name], engines) for name, engines in plans.items()}
    )


def _with_given(claim: Claim, scope: Scope, given: Iterable[Any]) -> Scope:
    """Return the scope with the given networks. To a claim about goals, each is its MDS goal at each rate."""
    if "goal" not in claim.over:
        return dataclasses.replace(scope, networks=tuple(map(as_network, given)))
    goals: list[Goal] = []
    for item in given:
        any_rate = isinstance(item, Network) and scope.rate is None
        rates = range(1, min(survey(item).cuts.values()) + 1) if any_rate else [scope.rate]
        goals += (Goal.of(item, rate) for rate in rates)
    return dataclasses.replace(scope, networks=tuple(goal.network for goal in goals), goals=tuple(goals))


def _by_name(claims: Iterable[Any], as_printed: bool) -> dict[str, Claim]:
    catalogue, chosen = list_claims(), dict[str, Claim]()
    asked = [getattr(item, "claim", item) for item in several(claims, "the claims")]
    for item in asked or (catalogue.as_printed if as_printed else catalogue.corrected):
        name, claim = (
            (item, catalogue.find(item, as_printed))
            if isinstance(item, str)
            else (expect(item, Claim, "a claim").id, item)
        )
        if chosen.setdefault(name, claim) is not claim:
            raise InputError(f"two claims are called {name!r}: rename one, so that each gets its verdict")
    return chosen


def _engines(claim: Claim, scope: Scope, engine: str) -> list[str]:
    """Return the engines to try, the strongest first."""
    if "goal" in claim.over and (scope.channels or engine == "exhaustive"):
        raise InputError(
            f"{claim.id} is about goals, which are not enumerated: hunt, or give some by --network"
        )
    applies = {
        "symbolic": scope.networks and (claim.identity or (claim.by_distance and not claim.reads_field)),
        "solver": scope.networks and (claim.violation or claim.by_distance),
        "exhaustive": not scope.networks,
        "sampled": not scope.channels,
    }
    if engine == "auto":
        proofs = ["solver", "symbolic"] if scope.fields else ["symbolic", "solver"]
        trials = ["exhaustive" if scope.channels else "sampled"]
        # On a claim about dmin alone, a sample would only repeat what the solver has tried.
        repeats = applies["solver"] and claim.by_distance and claim.every_field
        return [name for name in proofs + ([] if repeats else trials) if applies[name]]
    if engine not in ENGINES:
        raise InputError(f"the engine must be auto or one of {', '.join(ENGINES)}, not {engine!r}")
    if not applies[engine]:
        raise InputError(f"the {engine} engine cannot check {claim.id}: it needs {_REQUIREMENTS[engine]}")
    return [engine]


def _check_rate(scope: Scope) -> None:
    """Refuse a rate that one of the given networks cannot carry."""
    for network in () if scope.goals else scope.networks:
        if scope.rate and scope.rate > min(survey(network).cuts.values()):
            Goal.of(network, scope.rate)


def _decide(claim: Claim, scope: Scope, engines: list[str]) -> ClaimResult:
    """Return the first proof or refutation. After the solver, a sample may refute but does not settle."""
    results, clock = {}, Deadline(scope.timeout)
    with contextlib.suppress(Stopped):
        within(clock, lambda: _check_rate(scope))
    for name in engines:
        share = 1 if name == engines[-1] else _FIRST_SHARE
        seconds = scope.timeout and max(_LEAST_SECONDS, share * clock.left)
        result = ENGINES[name](claim, dataclasses.replace(scope, timeout=seconds, clock=clock))
        results[name] = result
        if result.verdict == "refuted" or result.proved:
            return result
    return results.get("solver", result)
