"""Making a counterexample smaller, until no channel, node or sink can go."""

import contextlib
import itertools
import random
import time
from collections.abc import Callable, Iterator, Sequence

from ...network.enumeration import all_networks
from ...network.flows import Flow
from ...network.graph import Network
from ...runtime.clock import Stopped
from ...runtime.overruns import within
from ..engines.examiner import Examiner
from ..judging import Status, judge
from ..language.brackets import between, bracket
from ..measuring.case import Case
from .changes import CHANGES, merged, without
from .graphs import pruned, size, tidy
from .shapes import classics

__all__ = ["Shrinker", "removals"]

# Every network of up to this many channels is tried as a smaller counterexample.
_LISTED_CHANNELS = 4
# Then come this many random changes, to leave a local minimum, or as many as fit in these seconds.
_DETOURS = 200
_DETOUR_SECONDS = 3.0


def removals(network: Network) -> Iterator[Network | None]:
    """Yield the network with one thing less: a sink, a node or a channel, or a channel contracted."""
    for sink in network.sinks:
        others = [other for other in network.sinks if other != sink]
        yield pruned(network, others)
        yield tidy(network.channels, network.source, others)
    for node in network.nodes[1:]:
        yield without(network, network.incoming[node])
    for place, pair in enumerate(network.channels):
        yield without(network, [place])
        yield merged(network, *pair)


def _leaps(network: Network) -> Iterator[Network | None]:
    """Yield the network with much less: half of its sinks, its dead ends, or a whole path."""
    half = len(network.sinks) // 2
    for sinks in (network.sinks[:half], network.sinks[half:], network.sinks):
        yield pruned(network, sinks)
    flow = Flow(network, network.sinks[0])
    flow.from_source()
    for path in flow.paths()[0]:
        yield without(network, path)


class Shrinker:
    """Holds the smallest `failure` so far. It is `minimal` once its `removals` are shown not to fail."""

    def __init__(self, examiner: Examiner, failure: Case) -> None:
        self._examiner, self.failure, self.minimal = examiner, failure, False
        self._tried: dict[Network, bool] = {}
        self._kept: dict[str, int] = {}
        self._best: tuple[Case, bool] | None = None

    def _fails(self, network: Network | None) -> bool:
        """Try a network, and take it if it fails. Note whether all its cases were seen to pass."""
        if network is None or network in self._tried:
            return False
        examiner, evaluated = self._examiner.afresh(), True
        examiner.scope.progress(f"{examiner.claim.id}: shrinking from {self.failure.E} channels")
        start = Case({"network": network, **self._kept}, examiner.measures)
        if self._kept:
            if min(start.measures.cuts(network).values()) < self._kept.get("rate", 1):
                return False
            start = start.measured_by(start.measures.quickest())
            examiner.measures = start.measures
        if "field" in examiner.claim.over and not (examiner.claim.every_field or examiner.scope.fields):
            # Only some fields can be tried in any case, so the one that failed is kept.
            start = start.having(field=self.failure["field"])
        for trial in examiner.trials(start):
            if trial.status is Status.FAILED:
                self.minimal, self.failure = False, trial.case
                return True
            evaluated = evaluated and trial.status is not Status.UNEVALUATED
        self._tried[network] = evaluated and examiner.complete
        return False

    def _smaller(self, network: Network | None) -> bool:
        return network is not None and size(network) < size(self.failure.network) and self._fails(network)

    def _descend(self, steps: Callable[[Network], Iterator[Network | None]]) -> None:
        """After a step that works, go on from the same place in the list, since earlier ones did not."""
        start = 0
        while True:
            options = enumerate(itertools.islice(steps(self.failure.network), start, None), start)
            place = next((place for place, network in options if self._smaller(network)), None)
            if place is None and not start:
                return
            start = place or 0

    def _fails_with(self, sinks: Sequence[str]) -> bool:
        """Try some of the failure's sinks. Its codes still serve those, which often saves a search."""
        network, failure = pruned(self.failure.network, sinks), self.failure
        known = {
            name: between(2, bracket(failure.noted[name]).high, integral=True) for name in failure.sought
        }
        if network and known and not failure.chosen.keys() - {"network", *self._kept}:
            self._examiner.measures.deadline.checkpoint()
            case = Case(
                {"network": network, **self._kept}, self._examiner.measures.quickest(), supposed=known
            )
            if (trial := judge(self._examiner.claim, case)).status is Status.FAILED:
                self.failure = trial.case
            if trial.status is not Status.UNEVALUATED:
                return trial.status is Status.FAILED
        return self._smaller(network)

    def _shed_sinks(self) -> None:
        """Remove sinks while the failure lasts: half of them at once, then a quarter, and so on."""
        count = len(self.failure.network.sinks)
        while count := count // 2:
            start = 0
            while start < len(sinks := self.failure.network.sinks):
                if not self._fails_with(sinks[:start] + sinks[start + count :]):
                    start += count

    def _in_one_setting(self) -> None:
        """Shrink at the failure's own rate and field. Where each case is a search, that is far quicker."""
        self._kept = {name: self.failure[name] for name in ("rate", "field") if name in self.failure.chosen}
        self._fails(self.failure.network)  # Reads its smallest fields again.
        self._shed_sinks()
        self._descend(removals)
        self._kept = {}
        self._tried.clear()

    def _settle(self) -> None:
        self._descend(_leaps)
        self._descend(removals)
        self.minimal = all(
            self._tried.get(network) for network in filter(None, removals(self.failure.network))
        )

    def _search(self, rng: random.Random) -> None:
        if self._examiner.claim.about_fields:
            self._in_one_setting()
        self._settle()
        # Removals can stop at a local minimum. The smallest networks are few enough to list, and a change
        # that keeps the size may open the way to further removals.
        listed = all_networks(
            min(_LISTED_CHANNELS, self.failure.E), 1 if self._examiner.claim.local else None
        )
        if any(
            self._smaller(tidy(small.channels, small.source, small.sinks))
            for small in [*listed, *classics(self.failure.E)]
        ):
            self._settle()
        self._best, end = (self.failure, self.minimal), time.monotonic() + _DETOUR_SECONDS
        for _ in range(_DETOURS if self.failure.E > _LISTED_CHANNELS else 0):
            if time.monotonic() > end:
                break
            changed = rng.choice(list(CHANGES.values()))(self.failure.network, rng)
            if changed and len(changed.channels) <= self._best[0].E + 1 and self._fails(changed):
                self._settle()
                if size(self.failure.network) < size(self._best[0].network):
                    self._best = self.failure, self.minimal

    def run(self, rng: random.Random) -> None:
        """Shrink until the examiner's deadline, at the latest."""
        with contextlib.suppress(Stopped):
            within(self._examiner.measures.deadline, lambda: self._search(rng))
        if self._best and size(self._best[0].network) <= size(self.failure.network):
            self.failure, self.minimal = self._best
