"""A leg: some seconds of one hunt, as JSON data. Processes send legs, and a hunt's file has one to a row."""

import base64
import pickle
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from ..claims.claim import Example
from ..claims.hunting.hunter import Hunter, Report
from ..claims.judging import Status
from ..claims.tally import Tally
from ..errors import InputError, expect, whole_number
from ..formats.documents.counterexample_json import case_document, chosen_from_document
from ..runtime.clock import Deadline
from .tasks import Job

__all__ = ["Leg", "perform", "reports_of"]

_COUNTED = (Status.HELD, Status.FAILED, Status.VACUOUS, Status.EXCLUDED, Status.UNEVALUATED)
# Each row keeps this many of the networks that came closest, and none so large that it would swell the file.
_LEADERS = 6
_MOST_LEADER_CHANNELS = 200


def _document(chosen: Mapping[str, Any]) -> dict[str, Any]:
    """A case that has no rate gets none here, since it is to be tried again as it was."""
    return case_document(Example(chosen, {}, {}, False)) | ({} if "rate" in chosen else {"rate": None})


class Leg:
    """Collects a hunter's reports. Each network keeps its own counts, so that none is counted twice."""

    def __init__(self, hunter: Hunter) -> None:
        self._hunter, self._started = hunter, hunter.seconds
        self._networks: list[list[int | None]] = []
        self.total = Tally()

    @property
    def seconds(self) -> float:
        """How long the hunter has worked on it."""
        return self._hunter.seconds - self._started

    def step(self) -> Report | None:
        """Try one more network."""
        if report := self._hunter.step():
            self._networks.append([report.mark, *(report.tally.counts[status] for status in _COUNTED)])
            self.total.merge(report.tally)
        return report

    def outcome(self) -> dict[str, Any]:
        """Return the leg's part of a row."""
        total, closest = self.total, self.total.closest
        leaders = self._hunter.steering.leaders(_LEADERS, _MOST_LEADER_CHANNELS)
        result = {
            "stream": self._hunter.stream,
            "reached": round(self._hunter.seconds, 3),
            "networks": self._networks,
            "ranges": total.ranges,
            "reach": total.reach,
            "sampled": sorted(total.sampled),
            "reason": total.reason,
            "closest": closest and case_document(closest) | {"nearness": total.nearness},
            "failure": total.failure and _document(total.failure),
            "leaders": [_document(leader.chosen) for leader in leaders],
        }
        figures = {"networks": len(self._networks), "cases": total.cases}
        status = "failed" if total.failure else "done"
        return {"status": status, "seconds": round(self.seconds, 3), "figures": figures, "result": result}


def reports_of(result: Mapping[str, Any]) -> Iterator[Report]:
    """Yield the reports of a leg: each network's counts, and then all the rest."""
    for mark, *counts in result["networks"]:
        tally = Tally()
        for status, count in zip(_COUNTED, counts, strict=True):
            tally.counts[status] = whole_number(count, "a count")
        yield Report(expect(mark, int, "a fingerprint"), tally)
    rest = Tally()
    rest.ranges = {name: (int(low), int(high)) for name, (low, high) in result["ranges"].items()}
    rest.reach = result["reach"] and whole_number(result["reach"], "a field")
    rest.sampled, rest.reason = {*map(str, result["sampled"])}, str(result["reason"])
    rest.failure = result["failure"] and chosen_from_document(result["failure"])
    if closest := result["closest"]:
        loose, margin = closest["nearness"]
        rest.nearness = bool(loose), float(margin)
        values = dict(closest["sides"]), dict(closest["quantities"])
        rest.closest = Example(chosen_from_document(closest), *values, not loose)
    yield Report(None, rest)


_hunters: dict[str, Hunter] = {}
"""The hunter of this process, under the name of its hunt. It keeps its climbers from one leg to the next."""


def _hunter(job: Job) -> Hunter:
    if job["hunt"] not in _hunters:
        # The claim may name modules of the caller's, so a process on its machine looks where it does.
        sys.path += [folder for folder in job["path"] if folder not in sys.path]
        claim, scope, leaders = pickle.loads(base64.b64decode(job["claim"]))
        _hunters.clear()
        _hunters[job["hunt"]] = Hunter(claim, scope, Deadline(job["timeout"]), job["stream"])
        _hunters[job["hunt"]].go_on(job["reached"], leaders)
    return _hunters[job["hunt"]]


def perform(job: Job) -> dict[str, Any]:
    """Hunt for the job's `seconds` and to the end of that network, or until a case fails."""
    try:
        hunter = _hunter(job)
        hunter.deadline = Deadline(job["timeout"])
        leg = Leg(hunter)
        while not (hunter.deadline.over or leg.total.failure or leg.seconds >= job["seconds"]):
            leg.step()
    except InputError as error:
        return {"status": "error", "message": str(error)}
    return leg.outcome()
