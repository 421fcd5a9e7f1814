"""Starting a worker's process. This imports no library, so that it can be done before the sweep loads any."""

import contextlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

__all__ = ["close_pipes", "head_start", "start"]

# With -P the current folder is not searched, so a user's random.py is not taken for the standard one. The
# package is loaded from where this copy lies, which may have been found through that folder. The
# libraries' objects all stay, so the collector is kept from walking them again and again.
_START = """
import gc, importlib.machinery, importlib.util, sys
gc.set_threshold(100_000)
folder, worker, task = sys.argv[1:]
spec = importlib.machinery.PathFinder.find_spec("necc_proof", [folder])
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
importlib.import_module(worker).main(task)
"""

_started_early: dict[str, "subprocess.Popen[str]"] = {}


def start(task: str) -> "subprocess.Popen[str]":
    """Return a process that serves jobs of this task."""
    if early := _started_early.pop(task, None):
        return early
    storage = str(Path(tempfile.gettempdir(), "necc-hypothesis"))
    # Its own process group keeps Ctrl-C from it: only the sweep decides what an interruption means.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START, Path(__file__).parents[2], f"{__package__}.worker", task],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        errors="replace",
        start_new_session=True,
        env={"OPENBLAS_NUM_THREADS": "1", "HYPOTHESIS_STORAGE_DIRECTORY": storage, **os.environ},
    )


def close_pipes(process: "subprocess.Popen[str]") -> None:
    """Release a process that has ended."""
    for pipe in filter(None, (process.stdin, process.stdout, process.stderr)):
        with contextlib.suppress(OSError):
            pipe.close()


@contextlib.contextmanager
def head_start(task: str) -> Iterator[None]:
    """Let the first worker load its libraries while this process does. It is ended if no job needs it."""
    if "numba" not in sys.modules:
        _started_early[task] = start(task)
    try:
        yield
    finally:
        if unused := _started_early.pop(task, None):
            unused.kill()
            unused.wait()
            close_pipes(unused)
