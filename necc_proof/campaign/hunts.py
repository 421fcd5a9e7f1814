"""A timed hunt in legs: on this core, on others or on a cluster, and kept in a file as a sweep's jobs are."""

import base64
import contextlib
import dataclasses
import datetime
import hashlib
import itertools
import json
import sys
import uuid
import warnings
from collections.abc import Iterator
from concurrent.futures import Future, wait
from typing import Any

from ..claims.hunting.hunter import Hunter, Report
from ..claims.hunting.proposals import Proposal
from ..errors import InputError, Notice, whole_number
from ..formats.documents.counterexample_json import chosen_from_document
from ..formats.documents.versions import stamped
from ..runtime.compiled import core_count
from ..runtime.files import is_stream
from ..version import VERSION
from . import executors
from .journal import Journal, read_rows
from .legs import Leg, reports_of

__all__ = ["reports"]

# Most hunts that end early do so before another process could have started.
_ALONE_SECONDS = 1.0
# A leg is a tenth of the hunt so far.
_LEG_SHARE = 0.1
# In seconds. Shorter legs would fill the file, and a crash loses a longer one.
_SHORTEST_LEG = 1.0
_LONGEST_LEG = 60.0
# The others end this much earlier, and are waited for this much longer, so that their last legs count.
_MARGIN_SECONDS = 0.25
# A resumed hunt first tries again this many of the networks that came closest, from the latest legs.
_MOST_LEADERS = 24


def _leg_seconds(hunter: Hunter) -> float:
    return min(_LONGEST_LEG, max(_SHORTEST_LEG, _LEG_SHARE * hunter.seconds))


class _File:
    """The rows of one claim in a hunt's file. Those of other claims, rates or fields are left alone."""

    def __init__(self, hunter: Hunter, journal: Journal) -> None:
        claim, scope = hunter.claim, hunter.scope
        self._hunter, self._journal, self._path = hunter, journal, scope.resume or ""
        self._options = {"given": claim.hypotheses, "fields": [*scope.fields]}
        about = [claim.id, claim.statement, claim.source, claim.over, scope.rate, self._options]
        self._name = hashlib.sha256(json.dumps(about).encode()).hexdigest()[:24]
        self.streams, self.reached = 0, 0.0
        self.leaders: list[Proposal] = []
        self.suspects: list[Proposal] = []

    def _take(self, row: dict[str, Any]) -> list[Report]:
        """A failure is tried again, and never believed. Nor are the counts of another release."""
        result, found = row["result"], list(reports_of(row["result"]))
        self.streams = max(self.streams, 1 + whole_number(result["stream"], "a stream"))
        self.reached = max(self.reached, min(float(result["reached"]), sys.maxsize))
        self.leaders += (Proposal.of(chosen_from_document(leader)) for leader in result["leaders"])
        del self.leaders[:-_MOST_LEADERS]
        if failure := found[-1].tally.failure:
            self.suspects.append(Proposal.of(failure))
        if failure or row.get("version") != VERSION:
            return []
        return [report._replace(recalled=True) for report in found]

    def recall(self) -> Iterator[Report]:
        """Yield the reports of the earlier legs."""
        rows = () if is_stream(self._path) else read_rows(self._path)
        releases = set()
        for row in (row for row in rows if str(row["key"]).startswith(self._name)):
            try:
                found = self._take(row)
            except (InputError, LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
                raise InputError(
                    f"the row {row['key']} of {self._path} is no leg of a hunt "
                    f"({type(error).__name__}: {error}); the file was left as it is"
                ) from error
            releases.add(str(row.get("version")))
            yield from found
        if others := releases - {VERSION}:
            message = f"{self._path} has legs of necc-proof {min(others)}: their cases are not counted"
            warnings.warn(message, Notice, stacklevel=2)

    def append(self, outcome: dict[str, Any]) -> None:
        """Store a leg."""
        claim, scope = self._hunter.claim, self._hunter.scope
        row = {"key": f"{self._name}-{uuid.uuid4().hex[:12]}", "name": claim.statement, "task": "hunt"}
        ended = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        about = {"rate": scope.rate, "seed": scope.seed, "options": self._options, "time": ended}
        self._journal.append(stamped("sweep-row", row | about | outcome))


class _Helpers:
    """Keeps one leg running in each slot of a place. After a mishap the hunt goes on without the place."""

    def __init__(
        self, hunter: Hunter, place: executors.Place, job: dict[str, Any], streams: Iterator[int]
    ) -> None:
        self._hunter, self._place, self._job, self._streams = hunter, place, job, streams
        self.running: set[Future[dict[str, Any]]] = set()
        self._given_up = False

    def _give_up(self, cause: object) -> None:
        if not self._given_up:
            warnings.warn(f"the hunt goes on without another core ({cause})", Notice, stacklevel=2)
        self._given_up = True

    def refill(self) -> None:
        """Start a leg in each free slot."""
        hunter = self._hunter
        if self._given_up or (left := hunter.deadline.left - _MARGIN_SECONDS) <= 0:
            return
        try:
            for _ in range(self._place.slots() - len(self.running)):
                leg = {"stream": next(self._streams), "seconds": _leg_seconds(hunter), "timeout": left}
                self.running.add(self._place.submit(self._job | leg))
        except InputError as error:
            self._give_up(error)

    def ended(self) -> Iterator[dict[str, Any]]:
        """Yield the legs that have arrived. An error in the claim is raised, as if it were met here."""
        for future in [future for future in self.running if future.done()]:
            self.running.remove(future)
            if future.cancelled() or future.exception():
                self._give_up("a leg was cancelled" if future.cancelled() else future.exception())
            elif (outcome := future.result())["status"] == "error":
                raise InputError(outcome["message"])
            elif "result" in outcome:
                yield outcome
            else:
                self._give_up(outcome["message"])


def _job(hunter: Hunter, reached: float, leaders: list[Proposal]) -> dict[str, Any] | None:
    """Return what all legs share, or None if the claim cannot be sent."""
    import cloudpickle

    unsent: dict[str, Any] = {"progress": lambda message: None, "clock": None}
    try:
        sent = cloudpickle.dumps((hunter.claim, dataclasses.replace(hunter.scope, **unsent), leaders))
    except Exception as error:
        message = f"the hunt goes on without another core ({type(error).__name__}: {error})"
        warnings.warn(message, Notice, stacklevel=2)
        return None
    claim = base64.b64encode(sent).decode()
    return {"task": "hunt", "hunt": uuid.uuid4().hex, "claim": claim, "reached": reached, "path": []}


class _Run:
    """One run of a hunt. The `stack` closes its file and its places."""

    def __init__(self, hunter: Hunter, stack: contextlib.ExitStack) -> None:
        self._hunter, self._stack, path = hunter, stack, hunter.scope.resume
        self._file = None if path is None else _File(hunter, stack.enter_context(Journal(path)))
        self._helpers: list[_Helpers] = []
        self._streams = itertools.count(1)

    def recall(self) -> Iterator[Report]:
        """Yield what the file holds, and let the hunter go on from there with a random stream of its own."""
        if file := self._file:
            yield from file.recall()
            if file.streams:
                self._hunter.draw_from(file.streams)
                self._hunter.go_on(file.reached, file.leaders + file.suspects)
                self._streams = itertools.count(file.streams + 1)

    def _enlist(self, place: contextlib.AbstractContextManager[executors.Place], path: list[str]) -> None:
        file = self._file
        if job := _job(self._hunter, file.reached if file else 0, file.leaders if file else []):
            where = self._stack.enter_context(place)
            self._helpers.append(_Helpers(self._hunter, where, job | {"path": path}, self._streams))

    def _store(self, outcome: dict[str, Any]) -> None:
        if self._file:
            self._file.append(outcome)

    def _arrived(self) -> Iterator[Report]:
        for helpers in self._helpers:
            for outcome in helpers.ended():
                self._store(outcome)
                yield from reports_of(outcome["result"])
            helpers.refill()

    def hunt(self) -> Iterator[Report | None]:
        """Step the hunter until its deadline, and between its steps see to the others."""
        hunter, scope = self._hunter, self._hunter.scope
        others = core_count(scope.jobs) - 1
        alone_until = hunter.seconds + _ALONE_SECONDS
        if scope.scheduler is not None:
            self._enlist(executors.cluster(scope.scheduler, hunter.deadline.left), [])
        leg = Leg(hunter)
        try:
            while not hunter.deadline.over:
                yield from self._arrived()
                yield leg.step()
                if others and hunter.seconds > alone_until:
                    self._enlist(executors.local(others), [*map(str, sys.path)])
                    others = 0
                if leg.seconds >= _leg_seconds(hunter):
                    finished, leg = leg, Leg(hunter)
                    self._store(finished.outcome())
        finally:
            if leg.seconds:
                self._store(leg.outcome())
        wait([future for helpers in self._helpers for future in helpers.running], _MARGIN_SECONDS)
        yield from self._arrived()


def reports(hunter: Hunter) -> Iterator[Report | None]:
    """Yield the reports of a timed hunt: those in its file, this process's, and those of the others."""
    with contextlib.ExitStack() as stack:
        run = _Run(hunter, stack)
        yield from run.recall()
        yield from run.hunt()
