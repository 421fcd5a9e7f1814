"""One task over many networks, rates and values of β."""

import datetime
import hashlib
import itertools
import json
import os
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..algebra.fields import field_list
from ..display import Displayable
from ..errors import InputError, Notice, several, time_limit, whole_number
from ..formats.derived import is_index_coding
from ..formats.documents.versions import stamped
from ..formats.reading import Reading
from ..runtime.compiled import core_count
from ..runtime.files import FilePath, file_name
from . import executors
from .journal import Journal
from .sources import Origin, has_messages, networks_of
from .tasks import GOAL_OPTIONS, TASKS, Job

__all__ = ["Sweep", "sweep"]

UNSETTLED = ("undecided", "timeout", "crashed")
# Jobs that are submitted for each worker, so that none waits for its next.
_JOBS_AHEAD = 3


@dataclass(frozen=True)
class Sweep(Displayable):
    """How many jobs ended in each status, counting the `resumed` ones that the file already held."""

    view = "sweep"

    task: str
    path: str
    statuses: Mapping[str, int]
    resumed: int
    seconds: float

    @property
    def settled(self) -> bool:
        """Whether a larger time limit would retry nothing."""
        return not any(status in UNSETTLED for status in self.statuses)


def sweep(
    task: str,
    sources: Iterable[FilePath],
    path: FilePath,
    *,
    rates: Iterable[int] = (),
    betas: Iterable[int] = (),
    reading: Mapping[str, Any] | None = None,
    timeout: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Any,
) -> Sweep:
    """Run "minfield", "fields", "bounds", "random" or "check" on each network, rate and β, into `path`.

    A source is a file, a folder, a family with ranges such as "combination:4..12,3", "all:N" or "sndlib/*".
    `reading` has options of `load_network`, and `options` are the task's: fields, trials, claims, examples.
    "minfield" and "fields" also take the errors, keys and block of `Goal.of`. Messages need no rate.
    Jobs that `path` holds are not repeated, unless they crashed, or are undecided and have more time now.
    """
    started, outputs = time.monotonic(), {Path(file_name(path)).resolve()}
    shared: Job = _shared(task, dict(_options(reading)), options) | {
        "seed": whole_number(seed, "the seed"),
        "timeout": time_limit(timeout),
    }
    rate_list = _distinct(whole_number(rate, "a rate", 1) for rate in several(rates, "rates"))
    beta_list = _distinct(whole_number(beta, "beta") for beta in several(betas, "betas"))
    if task == "check" and beta_list:
        raise InputError("the check task takes no --beta: each claim ranges over it")
    if "errors" in shared.get("goal", ()) and not beta_list:
        raise InputError("say with --beta how many of the chosen errors may strike at once")
    how, undirected = Reading.take(dict(_options(reading))), "undirected" in shared["reading"]
    listed = [networks_of(source, outputs, how, undirected) for source in several(sources, "the networks")]
    if task != "check" and not rate_list:
        listed = [_without_rate(task, origins, how) for origins in listed]
    every = (
        shared | {"origin": origin, "rate": rate, "beta": beta}
        for origin in itertools.chain(*listed)
        for rate in ([None] if not rate_list or has_messages(origin, how) else rate_list)
        for beta in beta_list or [None]
    )
    place = executors.local(core_count(jobs)) if scheduler is None else executors.cluster(scheduler)
    with Journal(path) as journal, place as where:
        run = _Run(journal, progress or (lambda message: None))
        run.complete(run.pending(every), where)
        journal.compact()
    return Sweep(task, os.fspath(path), dict(run.statuses), run.resumed, time.monotonic() - started)


def _distinct(numbers: Iterable[int]) -> list[int | None]:
    return list(dict.fromkeys(numbers))


def _without_rate(task: str, origins: Iterator[Origin], reading: Reading) -> Iterator[Origin]:
    """Refuse a source in which nothing has messages. Only files differ in that from one to the next."""
    seen = []
    for origin in origins:
        seen.append(origin)
        if has_messages(origin, reading) or is_index_coding(origin["name"]):
            return itertools.chain(seen, origins)
        if "file" not in origin:
            break
    raise InputError(f"the {task} task needs a rate: give -w")


def _options(reading: object) -> Mapping[str, Any]:
    if not isinstance(reading, Mapping | None):
        raise InputError(f"reading must map options of load_network to values, not {reading!r:.40}")
    return reading or {}


def _shared(task: str, reading: dict[str, Any], options: dict[str, Any]) -> Job:
    """Return what all the jobs have in common. A mistake here would spoil every row, so it is refused now."""
    if str(task) not in TASKS:
        raise InputError(f"the task must be one of {', '.join(TASKS)}, not {task!r}")
    given = {key: value for key, value in options.items() if value not in (None, (), [])}
    if extra := given.keys() - set(TASKS[task][1]):
        raise InputError(f"the {task} task takes no {min(extra)}")
    goal = {key: given.pop(key) for key in GOAL_OPTIONS if key in given}
    for key in goal.keys() & {"keys", "block"}:
        goal[key] = whole_number(goal[key], key, least=1 if key == "block" else 0)
    try:
        goal = json.loads(json.dumps(goal))
    except TypeError:
        raise InputError(
            f"in a sweep, the errors must be lists of names, not {goal['errors']!r:.40}"
        ) from None
    if "fields" in given:
        given["fields"] = sorted(field_list(given["fields"]))
    elif task == "random":
        raise InputError("the random task needs a --field")
    if "claims" in given:
        from ..claims.catalogue import list_claims

        catalogue = list_claims()
        for name in given["claims"]:
            catalogue.find(name)  # Refuses an unknown name.
    return {
        "task": task,
        "options": given,
        **({"goal": goal} if goal else {}),
        "reading": {
            key: value for key, value in reading.items() if value or (key, value) == ("header", False)
        },
    }


def _key(job: Job) -> str:
    """Identify a job by all that decides its answer, a file's content included, but not its time limit."""
    return hashlib.sha256(json.dumps(job | {"timeout": None}, sort_keys=True).encode()).hexdigest()[:24]


class _Run:
    def __init__(self, journal: Journal, progress: Callable[[str], None]) -> None:
        self._journal, self._progress = journal, progress
        self.statuses: Counter[str] = Counter()
        self.resumed = 0

    def pending(self, jobs: Iterable[Job]) -> Iterator[Job]:
        """Yield each job that is still to do, once."""
        seen = set()
        for job in jobs:
            if (key := _key(job)) in seen:
                continue
            seen.add(key)
            status, limit = self._journal.earlier.get(key, (None, None))
            more_time = limit is not None and (job["timeout"] is None or job["timeout"] > limit)
            if status in (None, "crashed") or (status in UNSETTLED and more_time):
                yield job
            else:
                self.statuses[status] += 1
                self.resumed += 1

    def complete(self, jobs: Iterator[Job], place: executors.Place) -> None:
        """Keep a few jobs ahead of the workers, and no more, so that memory does not grow with the sweep."""
        running: dict[Future[dict[str, Any]], Job] = {}
        while True:
            room = max(0, _JOBS_AHEAD * place.slots() - len(running))
            running |= {place.submit(job): job for job in itertools.islice(jobs, room)}
            if not running:
                return
            counts = ", ".join(f"{count:,} {status}" for status, count in self.statuses.items())
            self._progress(
                f"{counts or 'no job has ended'}; now at {next(iter(running.values()))['origin']['name']}"
            )
            for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                if future.cancelled() or not place.alive():
                    raise InputError("lost the scheduler; the same command resumes")
                error = future.exception()
                if isinstance(error, InputError):
                    raise error
                lost = {"status": "crashed", "message": f"{type(error).__name__}: {error}"}
                self._record(running.pop(future), lost if error else future.result())

    def _record(self, job: Job, outcome: dict[str, Any]) -> None:
        about = {key: job[key] for key in ("task", "rate", "beta", "seed", "timeout", "options", "reading")}
        if "goal" in job:
            about["goal"] = job["goal"]
        ended = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        row = {"key": _key(job), "name": job["origin"]["name"], **about, "time": ended, "seconds": None}
        listed = {"network": job["origin"]["document"]} if "document" in job["origin"] else {}
        self._journal.append(stamped("sweep-row", row | listed | outcome))
        if outcome["status"] == "crashed" and not self.statuses["crashed"]:
            warnings.warn(f"the job on {row['name']} crashed: {outcome['message']}", Notice, stacklevel=2)
        self.statuses[outcome["status"]] += 1
