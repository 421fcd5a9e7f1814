"""One job of a sweep: load its network, answer its question, and say how that went."""

import warnings
from collections.abc import Callable
from typing import Any

import necc_proof

from ..errors import InputError
from ..formats.derived import is_index_coding
from ..formats.goal_files import Stated, stated_in
from ..formats.reading import Reading
from ..goals.goal import Goal
from ..network.graph import Network
from ..runtime.clock import Deadline, Stopped
from ..runtime.overruns import within
from .sources import Origin, topology_of

__all__ = ["GOAL_OPTIONS", "TASKS", "Job", "overrun", "perform"]

# A job may have to import a library, so a short limit neither cuts it off nor leaves its search nothing.
_LEAST_CUTOFF_SECONDS = 2.5
_LEAST_SEARCH_SECONDS = 0.5

Job = dict[str, Any]
"""JSON data: `task`, `origin`, `reading`, `rate`, `beta`, `seed`, `timeout`, and the task's `options`."""

GOAL_OPTIONS = ("errors", "keys", "block")
"""What a job may have under `goal`, to add to what its network states."""

Answer = tuple[str, dict[str, Any], Any]
"""The status, the figures for a table, and the whole result."""


def _cutoff(limit: float | None) -> Deadline:
    """Return when to give up work that is not finished, or not begun."""
    return Deadline(limit and max(limit, _LEAST_CUTOFF_SECONDS))


def _minfield(goal: Stated, job: Job) -> Answer:
    result = necc_proof.minimum_field(
        goal, None, timeout=job["timeout"], seed=job["seed"], jobs=1, **job["options"]
    )
    verdicts = {f"GF({order})": result.fields[order].verdict for order in result.asked or ()}
    bracket: dict[str, Any] = verdicts or {"lower": result.lower, "upper": result.upper}
    bounds = {key: result.bounds[key] for key in ("primary_patterns", "patterns") if key in result.bounds}
    return "done" if result.decided else "undecided", bracket | bounds, result


def _fields(goal: Stated, job: Job) -> Answer:
    result = necc_proof.all_fields(goal, None, timeout=job["timeout"], seed=job["seed"], jobs=1)
    lists = {key: " ".join(map(str, getattr(result, key))) for key in ("possible", "impossible")}
    figures = {"threshold": result.threshold, **lists, "undecided": len(result.undecided)}
    return "done" if result.complete else "undecided", figures, result


def _bounds(network: Stated, job: Job) -> Answer:
    result = necc_proof.field_bounds(network, job["rate"], job["beta"])
    return "done", dict(result.sums), result


def _random(network: Stated, job: Job) -> Answer:
    result = necc_proof.random_codes(
        network, job["rate"], job["beta"], seed=job["seed"], jobs=1, **job["options"]
    )
    return (
        "done",
        {f"failure over GF({q})": float(found.failure.value) for q, found in result.fields.items()},
        result,
    )


def _check(network: Stated, job: Job) -> Answer:
    """Each claim gets its share of the time that is left, so that their overruns do not add up."""
    from ..claims.check import ClaimReport
    from ..claims.claim import ClaimResult

    limit, options, catalogue = job["timeout"], dict(job["options"]), necc_proof.list_claims()
    names = [*dict.fromkeys(options.pop("claims", ()))] or [claim.id for claim in catalogue.corrected]
    plain = network if isinstance(network, Network) else network.plain_network("a claim")
    options |= {"networks": [plain], "rate": job["rate"], "seed": job["seed"]}
    clock, cutoff, results = Deadline(limit), _cutoff(limit), dict[str, ClaimResult]()
    for name in names:
        if cutoff.over:
            results[name] = ClaimResult(
                catalogue.find(name), "undecided", "sampled", "it was not reached", 0, 0
            )
        else:
            share = limit and max(clock.left / (len(names) - len(results)), limit / len(names) / 2)
            results |= necc_proof.check_claims([name], timeout=share, **options).claims
    report = ClaimReport(results)
    verdicts = {name: "proved" if found.proved else found.verdict for name, found in report.claims.items()}
    return "done" if report.verdict == "holds" else report.verdict, verdicts, report


TASKS: dict[str, tuple[Callable[[Stated, Job], Answer], tuple[str, ...]]] = {
    "minfield": (_minfield, ("fields", *GOAL_OPTIONS)),
    "fields": (_fields, GOAL_OPTIONS),
    "bounds": (_bounds, ()),
    "random": (_random, ("fields", "trials")),
    "check": (_check, ("fields", "claims", "examples")),
}
"""Each task, and the options that it takes."""


def _stated(origin: Origin, reading: dict[str, Any]) -> Stated:
    topology = topology_of(origin, Reading.take(reading))
    if is_index_coding(origin["name"]) and "document" in origin:
        reading.pop("undirected", None)  # That was meant for the graph of side information.
    return stated_in(topology, **reading)


def _read(job: Job) -> tuple[Stated, Stated]:
    """Return what the job's origin states, and what its task takes: for a search, that is a goal."""
    stated = _stated(job["origin"], dict(job["reading"]))
    if job["task"] not in ("minfield", "fields"):
        return stated, stated
    return stated, Goal.of(stated, job["rate"], job["beta"], **job.get("goal", {}))


def overrun(job: Job) -> dict[str, Any]:
    """Return the part of a row for a job whose time ran out before it had anything to show."""
    return {"status": "timeout", "message": f"stopped at its limit of {job['timeout']:g} s"}


def perform(job: Job) -> dict[str, Any]:
    """Return the job's part of its row. Reading the network counts against its time limit."""
    limit, clock = job["timeout"], Deadline(job["timeout"])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            network, subject = within(_cutoff(limit), lambda: _read(job))
            left = limit and max(clock.left, min(limit, _LEAST_SEARCH_SECONDS))
            status, figures, result = TASKS[job["task"]][0](subject, job | {"timeout": left})
        except Stopped:
            return overrun(job)
        except InputError as error:
            return {"status": "error", "message": str(error)}
    graph = network if isinstance(network, Network) else network.network
    size = {"channels": len(graph.channels), "sinks": len(graph.sinks)}
    notices = [str(warning.message) for warning in caught]
    return {"status": status, "figures": size | figures, "notices": notices, "result": result.to_json()}
