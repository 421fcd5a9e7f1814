"""Doing each job in a process that can be killed, so that neither a crash nor an overrun harms the sweep."""

import collections
import contextlib
import json
import math
import threading
import time
from collections.abc import Callable
from typing import Any

from ..errors import InputError
from ..runtime.compiled import say_compiling
from ..version import VERSION
from .starting import close_pipes, start
from .tasks import Job, overrun

__all__ = ["Workers", "run_on_cluster"]

GRACE_SECONDS = 3.0
"""How long past its limit a job may take to hand in what it knows, before its process is killed."""
# These have no partial result to hand in, so they get no grace.
_ALL_OR_NOTHING = ("bounds", "random")
_TICK = 0.05


class _Worker:
    """A process that is kept for the next job, since starting one takes about a second."""

    def __init__(self, task: str) -> None:
        self.process = start(task)
        self.ready, self._compiled = False, 0.0
        self._last_lines: collections.deque[str] = collections.deque(maxlen=100)
        self._listener = threading.Thread(
            target=self._last_lines.extend, args=[self.process.stderr], daemon=True
        )
        self._listener.start()

    def _watch(self, answered: threading.Event, unwanted: Callable[[], bool]) -> None:
        while not answered.wait(_TICK):
            if unwanted():
                self.process.kill()

    def _now(self) -> float:
        """Read a clock that stands still while the process compiles."""
        return time.monotonic() - self._compiled

    def _reply(self) -> str:
        assert self.process.stdout is not None
        line: str
        while (line := self.process.stdout.readline()).startswith('{"compiled":') and line.endswith("\n"):
            say_compiling()
            self._compiled += json.loads(line)["compiled"]
        return line

    def ask(self, job: Job, abandoned: Callable[[], bool]) -> dict[str, Any]:
        requests = self.process.stdin
        assert requests is not None
        answered, end = threading.Event(), math.inf
        watch = (answered, lambda: self._now() >= end or abandoned())
        threading.Thread(target=self._watch, args=watch, daemon=True).start()
        try:
            self.ready = self.ready or bool(self._reply())
            started = self._now()
            grace = 0 if job["task"] in _ALL_OR_NOTHING else GRACE_SECONDS
            end = math.inf if job["timeout"] is None else started + job["timeout"] + grace
            with contextlib.suppress(OSError):
                print(json.dumps(job), file=requests, flush=True)
            line = self._reply()
        finally:
            answered.set()
        seconds = round(self._now() - started, 3)
        if line.endswith("\n"):
            return dict(json.loads(line), seconds=seconds)
        overran = self._now() >= end
        # A process that has closed its output is on its way out, and may still be saying why.
        self._listener.join(GRACE_SECONDS)
        self.close()
        if overran:
            return overrun(job) | {"seconds": seconds}
        said = "".join(self._last_lines).strip()[-4000:]
        cause = f": {said.splitlines()[-1]}" if said else ""
        message = f"the worker died with status {self.process.returncode}{cause}"
        return {"status": "crashed", "message": message, "stderr": said}

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self._listener.join()
        close_pipes(self.process)


class Workers:
    """One process for each thread that calls `run`, and for each task."""

    def __init__(self) -> None:
        self._workers: dict[tuple[int, str], _Worker] = {}
        self._lock = threading.Lock()
        self._stopped = False

    def run(self, job: Job, abandoned: Callable[[], bool] = lambda: False) -> dict[str, Any]:
        """Do `job`, and return its part of a row. It is killed once it is `abandoned`."""
        owner = threading.get_ident(), job["task"]
        with self._lock:
            if self._stopped:
                return {"status": "crashed", "message": "the sweep has ended"}
            if owner not in self._workers or self._workers[owner].process.poll() is not None:
                if owner in self._workers:
                    self._workers[owner].close()
                self._workers[owner] = _Worker(job["task"])
        return self._workers[owner].ask(job, abandoned)

    def kill(self) -> None:
        """End every job now."""
        with self._lock:
            self._stopped = True
            for worker in self._workers.values():
                worker.process.kill()

    def close(self) -> None:
        """Release the processes, once no thread is in `run`."""
        for worker in self._workers.values():
            worker.close()


_ON_THIS_DASK_WORKER = Workers()


def run_on_cluster(job: Job, version: str = VERSION) -> dict[str, Any]:
    """What a Dask worker calls. Its processes end when it does, or when nobody waits for their job."""
    from distributed import get_worker

    if version != VERSION:
        raise InputError(f"a Dask worker has necc-proof {VERSION}, and the sweep {version}: install the same")
    worker = get_worker()
    key = worker.get_current_task()

    def abandoned() -> bool:
        # Dask cannot stop a running task. It only marks it, when the client cancels it or goes away.
        task = worker.state.tasks.get(key)
        return task is None or task.state == "cancelled"

    return _ON_THIS_DASK_WORKER.run(job, abandoned)
