"""Visiting each network of a finite scope: the given ones, or all small ones."""

from collections.abc import Iterable

from ...goals.goal import Goal
from ...network.enumeration import all_networks
from ...network.graph import Network
from ...runtime.clock import Deadline, Stopped
from ...runtime.overruns import within
from ..claim import Claim, ClaimResult
from ..measuring.measures import SEARCH_SECONDS, Measures
from ..scope import Scope
from ..tally import Tally
from ..verdict import TIMED_OUT, conclude
from .examiner import Effort, Examiner

__all__ = ["QUICK_SECONDS", "exhaustive", "on_given_networks", "visit"]

QUICK_SECONDS = 0.5
"""A search's first try. It gets more time only if the case's truth still depends on it."""
_DEFAULT_CHANNELS = 4


def visit(
    examiner: Examiner, networks: Iterable[Network | Goal | None], evidence: str, where: str
) -> ClaimResult:
    """Try the networks in turn, until a case fails."""
    claim, obstacle = examiner.claim, None
    tally = Tally()

    def try_all() -> None:
        for trial in (trial for network in networks for trial in examiner.on(network)):
            examiner.scope.progress(f"{claim.id}: {tally.cases:,} cases")
            if tally.fails([trial]):
                break

    try:
        within(examiner.measures.deadline, try_all)
    except Stopped:
        obstacle = TIMED_OUT
    return conclude(
        claim,
        examiner.scope,
        tally,
        evidence,
        where + examiner.limits(),
        obstacle,
        complete=examiner.complete,
    )


def _examiner(claim: Claim, scope: Scope, effort: Effort) -> Examiner:
    return Examiner(claim, scope, Measures([QUICK_SECONDS, SEARCH_SECONDS], Deadline(scope.timeout)), effort)


def on_given_networks(claim: Claim, scope: Scope) -> ClaimResult:
    """Try every given network. The `examples` are shared out among the samples of codes and patterns."""
    share = scope.examples // len(scope.networks)
    codes = max(8, share // len(scope.fields or claim.fields))
    examiner = _examiner(claim, scope, Effort(codes, patterns=max(64, share)))
    return visit(examiner, scope.goals or scope.networks, "sampled", scope.given_networks)


def exhaustive(claim: Claim, scope: Scope) -> ClaimResult:
    """Try every network up to a number of channels, once for each isomorphism class."""
    examiner, channels = _examiner(claim, scope, Effort()), scope.channels or _DEFAULT_CHANNELS
    if "network" not in claim.over:
        ranges = ", ".join(f"{name} up to {values[-1]}" for name, values in claim.integers.items())
        return visit(examiner, [None], "exhaustive", f"all of {ranges or 'its cases'}")
    networks = all_networks(channels, 1 if claim.local else None)
    return visit(examiner, networks, "exhaustive", f"every network of up to {channels} channels")
