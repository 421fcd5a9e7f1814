"""Running a library call that cannot be interrupted in a copy of this process, which can be killed."""

import contextlib
import ctypes
import os
import pickle
import select
import signal
import sys
import warnings
from collections.abc import Callable
from typing import NoReturn, TypeVar

from ..errors import TooLargeError
from .clock import Deadline

__all__ = ["run_apart"]

T = TypeVar("T")

_TICK = 0.1
_PR_SET_PDEATHSIG = 1


def _serve(work: Callable[[], object], pipe: int) -> NoReturn:
    """Write the result or the exception. The copy never returns into the code that it shares."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        if sys.platform == "linux":  # End with the parent, even if that is killed.
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        try:
            answer: tuple[object, Exception | None] = work(), None
        except Exception as error:
            answer = None, error
        written = pickle.dumps(answer)
        with open(pipe, "wb") as stream:
            stream.write(written)
    finally:
        os._exit(0)


def run_apart(work: Callable[[], T], deadline: Deadline) -> T:
    """Return the result of `work`, or raise `Stopped` at the `deadline`. Ctrl-C ends it too.

    The result comes back pickled. `work` must take no lock that another thread may hold, so it runs no
    compiled loop. Where there is no fork, it runs in place.
    """
    if not hasattr(os, "fork"):
        return work()
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # About the locks of other threads.
        child = os.fork()
    if not child:
        _serve(work, writing)
    received = bytearray()
    try:
        os.close(writing)
        waiting = select.poll()
        waiting.register(reading)
        while True:
            deadline.checkpoint()
            if waiting.poll(1000 * _TICK):
                if not (part := os.read(reading, 2**20)):
                    break
                received += part
    finally:
        os.close(reading)
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    try:
        result, error = pickle.loads(received)
    except (EOFError, pickle.UnpicklingError):
        raise TooLargeError(
            "the computation ended without an answer, most likely for lack of memory"
        ) from None
    if error is not None:
        raise error
    return result  # type: ignore[no-any-return]
