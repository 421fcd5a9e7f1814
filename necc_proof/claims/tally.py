"""What some trials came to: their counts, the ranges that they met, the closest, and the one that failed."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..errors import large_number
from .claim import Example
from .judging import Status, Trial
from .language.brackets import Bracket

__all__ = ["Tally", "shown"]


def _shown(value: Any) -> Any:
    if not isinstance(value, int | Fraction) or isinstance(value, bool):
        return str(value) if isinstance(value, Bracket) else value
    if max(abs(value.numerator), value.denominator) > 10**1000:
        quotient = f"{large_number(abs(value.numerator))} / {large_number(value.denominator)}"
        sign = "-" if value < 0 else ""
        return sign + quotient.removesuffix(" / 1")
    return int(value) if value.denominator == 1 else value


def shown(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values as a result holds them: a bracket, or a number too long to print, becomes text."""
    return {name: _shown(value) for name, value in values.items()}


class Tally:
    """`ranges` and `closest` speak of the `cases`: those that met the hypotheses, and could have failed.

    `failure` has the choices of a case that failed, and `reason` says why the first was unevaluated. `reach`
    and `sampled` are those of the `Examiner`. `nearness` ranks the closest case.
    """

    def __init__(self) -> None:
        self.counts: Counter[Status] = Counter()
        self.failure: Mapping[str, Any] | None = None
        self.reason = ""
        self.ranges: dict[str, tuple[int, int]] = {}
        self.closest: Example | None = None
        self.nearness: tuple[bool, float] | None = None
        self.reach: int | None = None
        self.sampled: set[str] = set()

    @property
    def cases(self) -> int:
        """The number of cases that held or failed."""
        return self.counts[Status.HELD] + self.counts[Status.FAILED]

    def _meet(self, name: str, *values: int) -> None:
        low, high = self.ranges.get(name, (values[0], values[0]))
        self.ranges[name] = min(low, *values), max(high, *values)

    def add(self, trial: Trial) -> None:
        """Count one trial."""
        self.counts[trial.status] += 1
        self.reason = self.reason or trial.reason
        case, outcome = trial.case, trial.outcome
        if trial.status is Status.FAILED:
            self.failure = case.chosen
        elif trial.status is not Status.HELD:
            return
        if network := case.chosen.get("network"):
            self._meet("channels", len(network.channels))
            self._meet("sinks", len(network.sinks))
        if "goal" in case.chosen:
            self._meet("rates", case.goal().rate)
        elif network:
            sinks = [case.sink] if "sink" in case.chosen else network.sinks
            self._meet("cuts", *(case.measures.min_cut(network, sink) for sink in sinks))
        for name in ("rate", "field"):
            if name in case.chosen:
                self._meet(f"{name}s", case[name])
        if outcome is not None and outcome.holds and outcome.margin is not None:
            nearness = not outcome.tight, outcome.margin
            if self.nearness is None or nearness < self.nearness:
                self.nearness = nearness
                self.closest = Example(case.chosen, shown(outcome.sides), shown(case.noted), outcome.tight)

    def fails(self, trials: Iterable[Trial]) -> bool:
        """Count `trials` until one fails."""
        for trial in trials:
            self.add(trial)
            if self.failure is not None:
                return True
        return False

    def merge(self, other: "Tally") -> None:
        """Count another tally's trials too."""
        self.counts += other.counts
        self.failure = other.failure if self.failure is None else self.failure
        self.reason, self.sampled = self.reason or other.reason, self.sampled | other.sampled
        self.reach = min(filter(None, [self.reach, other.reach]), default=None)
        for name, ends in other.ranges.items():
            self._meet(name, *ends)
        if other.nearness is not None and (self.nearness is None or other.nearness < self.nearness):
            self.nearness, self.closest = other.nearness, other.closest
