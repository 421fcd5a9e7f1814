"""The sampled engine: hunt among random networks or numbers. It can refute, and proves nothing."""

import contextlib
import random
import time
from collections.abc import Generator

from ...runtime.clock import Deadline, Stopped
from ...runtime.compiled import core_count
from ...runtime.overruns import within
from ..claim import Claim, ClaimResult
from ..engines.examiner import Effort, Examiner
from ..engines.finite import QUICK_SECONDS, on_given_networks
from ..measuring.case import Case
from ..measuring.measures import SEARCH_SECONDS, Measures
from ..scope import Scope
from ..spreading import Spreader
from ..tally import Tally
from ..verdict import FEWEST_CASES, conclude
from .goal_shrinking import GoalShrinker
from .hunter import Hunter, Report
from .shrinking import Shrinker

__all__ = ["sampled"]

# A hunt that has met too few cases goes on for up to this many times its usual length.
_OVERTIME = 20
# One that has met enough ends early once it has had this much of the processor.
_SECONDS_AN_EXAMPLE = 0.12
# While shrinking, each network gets this many fields if each takes a search.
_SEARCHED_FIELDS = 10
# For shrinking, where the user gives no timeout.
_SHRINKING_SECONDS = 60.0


def _reports(hunter: Hunter) -> Generator[Report | None, None, None]:
    """Yield the reports of this process and, in a timed hunt, those of any others and of its file."""
    scope = hunter.scope
    if scope.timeout and (
        scope.resume is not None or scope.scheduler is not None or core_count(scope.jobs) > 1
    ):
        yield from Spreader.reports(hunter)
    while not hunter.deadline.over:
        yield hunter.step()


def _hunt(hunter: Hunter) -> tuple[Tally, int]:
    """Return the trials, and how many of their cases were recalled from a file."""
    scope, total, seen, recalled = hunter.scope, Tally(), set[int](), 0
    planned, wanted = scope.examples * hunter.claim.rounds, max(scope.examples, FEWEST_CASES)
    late = time.process_time() + _SECONDS_AN_EXAMPLE * wanted
    with contextlib.closing(_reports(hunter)) as reports:
        for steps, report in enumerate(reports, 1):
            if report and (report.mark not in seen or report.tally.failure):
                if report.mark is not None:
                    seen.add(report.mark)
                total.merge(report.tally)
                if report.recalled:
                    recalled += report.tally.cases
                scope.progress(f"{hunter.claim.id}: {total.cases:,} cases on {len(seen):,} networks")
            enough = total.cases >= wanted and (len(seen) >= planned or time.process_time() > late)
            spent = steps >= max(2 * planned, _OVERTIME * wanted)
            if total.failure or (scope.timeout is None and (enough or spent)):
                break
    return total, recalled


def _on_random_networks(claim: Claim, scope: Scope) -> ClaimResult:
    hunter = Hunter(claim, scope, Deadline(scope.timeout))
    total, recalled = _hunt(hunter)
    minimal = None
    if total.failure:
        # Half of the time that is left is kept for confirming.
        seconds = hunter.deadline.left / 2 if scope.timeout else _SHRINKING_SECONDS
        measures = Measures(
            [QUICK_SECONDS, SEARCH_SECONDS], Deadline(seconds), hunter.examiner.measures.remembered
        )
        effort = Effort(fields=_SEARCHED_FIELDS) if claim.about_fields else Effort()
        kind = GoalShrinker if "goal" in claim.over else Shrinker
        shrinker = kind(Examiner(claim, scope, measures, effort), Case(total.failure, measures))
        shrinker.run(random.Random(scope.seed))
        total.failure, minimal = shrinker.failure.chosen, shrinker.minimal
    hunter.examiner.reach, hunter.examiner.sampled = total.reach, total.sampled
    least, most = total.ranges.get("channels", (0, 0))
    where = "random goals" if "goal" in claim.over else "random networks"
    if most:
        where += f" of {least} to {most} channels"
    where += hunter.examiner.limits()
    if recalled:
        where += f", with {recalled:,} cases on the word of {scope.resume}"
    return conclude(claim, scope, total, "sampled", where, finite=False, minimal=minimal)


def _draw(rng: random.Random, values: range, near: int | None) -> int:
    """Return any of the values, or one close to `near`."""
    return rng.choice([value for value in values if near is None or abs(value - near) <= 1])


def _on_random_numbers(claim: Claim, scope: Scope) -> ClaimResult:
    """Draw the numbers of a claim that needs no network, half of them next to the closest case so far."""
    examiner = Examiner(claim, scope, Measures(deadline=Deadline(scope.timeout)), Effort())
    rng, total, seen = random.Random(scope.seed), Tally(), set()
    wanted = max(scope.examples * claim.rounds, FEWEST_CASES)

    def tried(numbers: dict[str, int]) -> Tally:
        tally = Tally()
        if tuple(numbers.values()) not in seen:
            seen.add(tuple(numbers.values()))
            trials = examiner.trials(Case(numbers, examiner.measures))
            within(examiner.measures.deadline, lambda: tally.fails(trials))
        return tally

    with contextlib.suppress(Stopped):
        for _ in range(_OVERTIME * wanted):
            near = total.closest.chosen if total.closest and rng.random() < 0.5 else {}
            total.merge(
                tried({name: _draw(rng, values, near.get(name)) for name, values in claim.integers.items()})
            )
            if total.failure or total.cases >= wanted:
                break
        while failure := total.failure:
            numbers = {name: failure[name] for name in claim.integers}
            lower = (
                numbers | {name: less}
                for name, values in claim.integers.items()
                for less in values
                if less < numbers[name]
            )
            if not (smaller := next(filter(None, (tried(option).failure for option in lower)), None)):
                break
            total.failure = smaller
    where = "random numbers" if claim.integers else "each case"
    return conclude(
        claim, scope, total, "sampled", where + examiner.limits(), finite=not claim.integers, complete=False
    )


def sampled(claim: Claim, scope: Scope) -> ClaimResult:
    """Try the given networks, or else hunt."""
    if "network" not in claim.over:
        return _on_random_numbers(claim, scope)
    return on_given_networks(claim, scope) if scope.networks else _on_random_networks(claim, scope)
