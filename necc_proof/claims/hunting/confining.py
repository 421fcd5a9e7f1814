"""Moving a network into the class that a claim's hypotheses describe, before any search is spent on it.

The hypotheses are read as far as the graph alone decides them: `q` and `dmin` are brackets, and a search is
unknown. A network that misses them is changed, for as long as that brings it no further away. No word has a
repair of its own, since the hunt learns which changes help.
"""

import itertools
import math
import random
from collections.abc import Callable, Mapping
from typing import Any, NoReturn

from ...errors import InputError
from ...goals.goal import Goal
from ...network.graph import Network
from ..claim import Claim
from ..engines.examiner import settings
from ..language.brackets import between
from ..measuring.case import Case
from ..measuring.logic import Excluded, Unknown
from ..measuring.measures import Measures
from ..scope import Scope
from .changes import CHANGES
from .graphs import pruned, size

__all__ = ["Confinement", "Record"]

# A network is left outside the class after this many changes, or after this many that did not help.
_MOST_STEPS = 32
_MOST_FAILURES = 12
# A network whose first settings all miss is taken to miss. At worst it is then changed without need.
_MOST_SETTINGS = 40
# Adding sinks ends after so many that do not fit, since by then the class has little room left.
_MOST_REFUSALS = 12
# A count in a hypothesis that takes longer is unknown, so the network is taken to meet it.
_COUNTING_SECONDS = 0.02
_ANY_VALUE = {"q": between(2, math.inf, integral=True), "dmin": between(1, math.inf, integral=True)}


class _GraphOnly(Measures):
    def search(self, goal: Goal, order: int | None) -> NoReturn:
        raise Unknown("it takes a search")


class Record:
    """How often something was tried, and how often it worked."""

    def __init__(self) -> None:
        self._tried = self._worked = 0

    def add(self, worked: bool) -> None:
        """Count one try."""
        self._tried += 1
        if worked:
            self._worked += 1

    @property
    def weight(self) -> float:
        """The chance that it works. That starts at 1, and nothing is given up for good."""
        return max(0.01, (self._worked + 1) / (self._tried + 1))


class Confinement:
    """A change is taken only if every sink can still get the rate."""

    def __init__(self, claim: Claim, scope: Scope, rng: random.Random) -> None:
        self._claim, self._scope, self._rng = claim, scope, rng
        self._measures = _GraphOnly([_COUNTING_SECONDS])
        self._rate: int | None = None
        self._moves: dict[Callable[[Network, random.Random], Network | None], Record] = {
            move: Record() for move in (*CHANGES.values(), self._regrown)
        }

    def _miss_in(self, case: Case) -> float:
        try:
            met = self._claim.given(case)
        except (Unknown, InputError):
            # A function may read its code, which is not chosen yet. A real fault shows in the trial.
            return 0
        except Excluded:
            return 1
        return 0 if met else getattr(met, "margin", None) or 1

    def _miss(self, network: Network | None) -> float:
        """Return 0 if some case of the network may meet the hypotheses, or else how far the closest is."""
        rate = self._rate or self._scope.rate or 1
        if network is None or min(self._measures.cuts(network).values()) < rate:
            return math.inf
        return self._least_miss({"network": network} | ({"rate": self._rate} if self._rate else {}))

    def _least_miss(self, chosen: Mapping[str, Any]) -> float:
        cases = settings(Case(chosen, self._measures, supposed=_ANY_VALUE), self._claim, self._scope)
        least = math.inf
        for case in itertools.islice(cases, _MOST_SETTINGS):
            least = min(least, self._miss_in(case))
            if least == 0:
                break
        return least

    def admits(self, goal: Goal) -> bool:
        """Tell whether some case of a goal may meet the hypotheses."""
        return not self._least_miss({"network": goal.network, "goal": goal})

    def _regrown(self, network: Network, rng: random.Random) -> Network | None:
        """Start from one sink, and add the others that fit, in batches that double while they do."""
        waiting = rng.sample(network.sinks, len(network.sinks))
        kept = [waiting.pop()]
        best = pruned(network, kept)
        miss, batch, refusals = self._miss(best), 1, 0
        while waiting and refusals < _MOST_REFUSALS:
            larger = pruned(network, kept + waiting[:batch])
            if (further := self._miss(larger)) <= miss:
                best, miss = larger, further
                kept, waiting = kept + waiting[:batch], waiting[batch:]
                if not refusals:
                    batch *= 2
            elif batch > 1:
                batch = 1
            else:
                waiting, refusals = waiting[1:], refusals + 1
        return best

    def confine(self, network: Network, rate: int | None, most: int) -> tuple[Network, bool]:
        """Return a network near this one, of at most `most` channels, and whether it is in the class."""
        self._rate = rate
        miss, move, failures = self._miss(network), None, 0
        for _ in range(_MOST_STEPS):
            if not miss or failures == _MOST_FAILURES:
                break
            # A change that helped is made again.
            move = move or self._rng.choices([*self._moves], [one.weight for one in self._moves.values()])[0]
            changed = move(network, self._rng)
            closer = self._miss(changed) if changed and len(changed.channels) <= most else math.inf
            helped = closer < miss
            self._moves[move].add(helped)
            if changed and (closer, size(changed)) < (miss, size(network)):
                network, miss = changed, closer
            if not helped:
                move = None
                failures += 1
        return network, not miss
