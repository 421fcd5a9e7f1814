"""All the cases of a claim on one network: each rate, sink and β, and then fields, codes and patterns."""

import itertools
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ...goals.goal import Goal
from ...network.graph import Network
from ..claim import Claim
from ..judging import Status, Trial, judge
from ..language.brackets import Number
from ..measuring.case import Case
from ..measuring.logic import Unknown
from ..measuring.measures import Measures
from ..scope import Scope
from .codes import code_count, code_with_distance, sample_codes
from .distances import supposed_trials, try_distances
from .fields import FieldWalk

__all__ = ["Effort", "Examiner", "field_list", "settings"]


@dataclass(frozen=True)
class Effort:
    """The most `codes` and `patterns` to try in each setting, and the most ranges of fields.

    Once so many `fields` have met the hypotheses, only the largest of the claim's own is still tried. With
    `only_to`, the walk goes on to that order, and ends there. With `singleton`, no code is sought whose
    distance would break the Singleton bound.
    """

    codes: int = 32
    patterns: int = 512
    field_steps: int = 300
    fields: int = 1000
    singleton: bool = True
    only_to: int = 0


def field_list(orders: Iterable[int]) -> str:
    """Return the fields in words."""
    return ", ".join(f"GF({order})" for order in orders)


def _values(name: str, case: Case, claim: Claim, scope: Scope) -> Iterable[Any]:
    if name in claim.integers:
        return claim.integers[name]
    if name == "sink":
        return case.network.sinks
    cuts = case.measures.cuts(case.network)
    if name == "rate":
        rates = [rate for rate in range(1, min(cuts.values()) + 1) if scope.rate in (None, rate)]
        return rates if claim.reads_rate else rates[:1]
    return range(1 + (cuts[case.sink] if "sink" in claim.over else max(cuts.values())))


def settings(case: Case, claim: Claim, scope: Scope) -> Iterator[Case]:
    """Yield `case` with each rate, sink, β and plain number that it lacks."""
    wanted = (*(name for name in ("rate", "sink", "beta") if name in claim.over), *claim.integers)
    name = next((name for name in wanted if name not in case.chosen), None)
    if name is None:
        yield case
        return
    for value in _values(name, case, claim, scope):
        yield from settings(case.having(**{name: value}), claim, scope)


class Examiner:
    """Yields the trials of a claim, and records where they fell short of all cases.

    `reach` is the first field that some setting did not get to. `sampled` has "code" or "pattern" once there
    were too many of those to try. The measures' deadline ends it with `Stopped`.
    """

    def __init__(self, claim: Claim, scope: Scope, measures: Measures, effort: Effort) -> None:
        self.claim, self.scope, self.measures, self.effort = claim, scope, measures, effort
        self.reach: int | None = None
        self.sampled: set[str] = set()

    def afresh(self) -> "Examiner":
        """Return an examiner like this one, that has seen nothing yet."""
        return Examiner(self.claim, self.scope, self.measures, self.effort)

    @property
    def complete(self) -> bool:
        """Whether every case that the user asked about was covered."""
        all_fields = self.scope.fields or (self.claim.every_field and self.reach is None)
        return not self.sampled and ("field" not in self.claim.over or bool(all_fields))

    def limits(self) -> str:
        """Return what was covered on each network, as the end of a sentence."""
        parts = [self.scope.rates] if "rate" in self.claim.over else []
        if "field" in self.claim.over:
            if self.scope.fields or not self.claim.every_field:
                parts.append(f"over {field_list(self.scope.fields or self.claim.fields)}")
            elif self.reach:
                parts.append(f"over every field below GF({self.reach})")
            else:
                parts.append("over every field")
        parts += [f"with a sample of the {name}s" for name in sorted(self.sampled)]
        return "".join(f", {part}" for part in parts)

    def on(self, network: Network | Goal | None) -> Iterator[Trial]:
        """Yield the trials on a network or a goal, or those of a claim that needs none."""
        if isinstance(network, Goal):
            return self.trials(Case({"network": network.network, "goal": network}, self.measures))
        return self.trials(Case({} if network is None else {"network": network}, self.measures))

    def trials(self, start: Case) -> Iterator[Trial]:
        """Yield the trials of the cases that extend `start`."""
        for case in settings(start, self.claim, self.scope):
            for trial in self._over_fields(case) if "field" in self.claim.over else self._over_patterns(case):
                if trial.status is not Status.FAILED:
                    self.measures.deadline.checkpoint()
                yield trial

    def _over_fields(self, case: Case) -> Iterator[Trial]:
        """A search that stays open over a small field waits, since a larger field may refute at once."""
        met: list[int] = []
        waiting: list[int] = []
        excluded: list[Trial] = []
        quick = case.measured_by(self.measures.quickest())

        def settled(orders: Number) -> bool:
            """No field of the range can fail. Until a case has been met, one that can hold is still tried."""
            ranged = quick.supposing(q=orders)
            trials = (
                [*supposed_trials(self.claim, ranged).values()]
                if self.claim.by_distance
                else [judge(self.claim, ranged)]
            )
            if all(trial.status is Status.EXCLUDED for trial in trials):
                excluded.extend(trials)
                return True
            return bool(met) and all(trial.status in (Status.EXCLUDED, Status.HELD) for trial in trials)

        visited = False
        for order in self._orders(case, FieldWalk(settled, self.effort.field_steps), met):
            self.measures.deadline.checkpoint()
            visited = True
            trials = list(self._over_codes(quick.having(field=order)))
            statuses = {trial.status for trial in trials}
            if Status.HELD in statuses:
                met.append(order)
            if Status.UNEVALUATED in statuses and Status.FAILED not in statuses and self.measures.longer():
                waiting.append(order)
            else:
                yield from trials
        patient = case.measured_by(self.measures.longer() or self.measures)
        for order in waiting:
            yield from self._over_codes(patient.having(field=order))
        if not visited:
            yield min(excluded, key=lambda trial: trial.margin or 0)

    def _orders(self, case: Case, walk: FieldWalk, met: list[int]) -> Iterator[int]:
        """Yield the fields to try. The caller adds to `met` those that met the hypotheses."""
        if "field" in case.chosen:
            yield case["field"]
        elif self.scope.fields or not self.claim.every_field:
            yield from self.scope.fields or self.claim.fields
        else:
            for order in walk:
                if len(met) >= self.effort.fields and order > self.effort.only_to:
                    walk.reach = order
                    break
                yield order
            if walk.reach is not None:
                self.reach = min(walk.reach, self.reach or walk.reach)
                larger = [
                    order for order in self.claim.fields if order >= walk.reach and not self.effort.only_to
                ]
                yield from larger[-1:] if len(met) >= self.effort.fields else larger

    def _rng(self, case: Case) -> random.Random:
        """The same codes serve each sink and β, so their distances are computed once."""
        return random.Random(f"{self.scope.seed} {case.network.channels} {case.chosen.get('field')}")

    def _over_codes(self, case: Case) -> Iterator[Trial]:
        if "code" not in self.claim.over:
            yield from self._over_patterns(case)
            return
        if self.claim.by_distance:
            yield from try_distances(self.claim, case, self.effort.singleton, self.scope.seed)
        elif code_count(case) > self.effort.codes:
            self.sampled.add("code")
            if self.claim.regular and "sink" in self.claim.over:
                yield from self._each_distance(case)
        if (self.effort.codes and not self.claim.every_field) or not self.claim.by_distance:
            for code in sample_codes(case, self.effort.codes, self._rng(case)):
                yield from self._over_patterns(case.having(code=code))

    def _each_distance(self, case: Case) -> Iterator[Trial]:
        for distance in range(1, case.delta + 2):
            try:
                code = code_with_distance(case, distance, self.scope.seed)
            except Unknown as error:
                yield Trial(case, Status.UNEVALUATED, reason=str(error))
            else:
                if code:
                    yield from self._over_patterns(case.having(code=code))

    def _over_patterns(self, case: Case) -> Iterator[Trial]:
        if "pattern" not in self.claim.over:
            yield judge(self.claim, case)
            return
        for pattern in self._patterns(case.network.channel_names, self._rng(case)):
            yield judge(self.claim, case.having(pattern=pattern))

    def _patterns(self, names: Sequence[str], rng: random.Random) -> Iterable[tuple[str, ...]]:
        if 2 ** len(names) <= self.effort.patterns:
            return (rho for size in range(len(names) + 1) for rho in itertools.combinations(names, size))
        self.sampled.add("pattern")
        sizes = (
            rng.randint(0, rng.choice([min(4, len(names)), len(names)])) for _ in range(self.effort.patterns)
        )
        places = {tuple(sorted(rng.sample(range(len(names)), size))) for size in sizes}
        return [
            tuple(names[place] for place in rho) for rho in sorted(places, key=lambda rho: (len(rho), rho))
        ]
