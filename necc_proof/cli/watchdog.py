"""Making --timeout hold for every command, also in work that never looks at the clock.

Searches stop by themselves, with what they know. Reading a file, or building a matrix, has no part to show,
so it is interrupted as Ctrl-C would.
"""

import functools
import json
import signal
import threading
import traceback
from collections.abc import Callable
from types import FrameType
from typing import Any

import click

from ..errors import OutOfTimeError
from ..formats.documents.versions import stamped
from .options import timeout_option
from .output import tell
from .status import UNDECIDED

__all__ = ["watched"]

# A command with a --timeout of its own gets this long to notice it.
_GRACE_SECONDS = 1.0
# However short that timeout is, it also gets the time to start up.
_LEAST_SECONDS = 3.0
# Seconds between two looks at the clock.
_TICK = 0.05
# An exception in these would leave a module or a lock half made, or would be swallowed.
_DELICATE = {"importlib", "_frozen_importlib", "numba", "llvmlite"}
_SIGNAL = getattr(signal, "SIGUSR2", None) or getattr(signal, "SIGBREAK")  # noqa: B009 (Windows has only this)


class _OutOfTime(KeyboardInterrupt):
    """Whatever keeps its results at Ctrl-C does so for this too."""


class _Watchdog:
    """A thread signals the main one, which decides between two bytecodes whether to stop."""

    def __init__(self, context: click.Context, timeout: float, has_own_clock: bool) -> None:
        from ..runtime.clock import Deadline

        self._meta, self._ended = context.meta, threading.Event()
        self._clock = self._meta["clock"] = Deadline(timeout, self._meta["started"])
        self._grace = max(_GRACE_SECONDS, _LEAST_SECONDS - timeout) if has_own_clock else 0.0

    def _is_due(self) -> bool:
        if self._clock.left >= -self._grace or self._ended.is_set() or "is not to be stopped" in self._meta:
            return False
        is_ending_by_itself = self._grace > 0 and self._clock.noticed
        return not is_ending_by_itself

    def _watch(self, thread: int) -> None:
        while not self._ended.wait(_TICK):
            if not self._is_due():
                continue
            if hasattr(signal, "pthread_kill"):
                signal.pthread_kill(thread, _SIGNAL)
            else:
                signal.raise_signal(_SIGNAL)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        frames = [each for each, _ in traceback.walk_stack(frame)]
        packages = {
            str(each.f_globals.get("__name__")).partition(".")[0] for each in frames[: _depth(frames)]
        }
        if self._is_due() and not packages & _DELICATE and frames[0].f_code.co_name != "__del__":
            self._ended.set()
            raise _OutOfTime

    def run(self, work: Callable[[], int]) -> int:
        usual = signal.signal(_SIGNAL, self._interrupt)
        thread = threading.Thread(target=self._watch, args=[threading.get_ident()], daemon=True)
        try:
            thread.start()
            return work()
        finally:
            self._ended.set()
            thread.join()
            signal.signal(_SIGNAL, usual)


def _depth(frames: list[FrameType]) -> int:
    """Count the frames that belong to the command."""
    return next((n for n, frame in enumerate(frames) if frame.f_code is _Watchdog.run.__code__), len(frames))


def _report(timeout: float, as_json: bool) -> int:
    reason = f"--timeout {timeout:g} ran out before there was a result, which proves nothing"
    if as_json:
        click.echo(json.dumps(stamped("timeout", {"status": "undecided", "reason": reason})))
    tell("undecided", reason)
    return UNDECIDED


@functools.cache
def watched(command: click.Command) -> click.Command:
    """Hold `command` to its --timeout, and give it that option if it has none."""
    callback, has_own_clock = command.callback, any(option.name == "timeout" for option in command.params)
    assert callback is not None

    def guarded(**options: Any) -> int:
        timeout = options["timeout"] if has_own_clock else options.pop("timeout")
        work: Callable[[], int] = functools.partial(callback, **options)
        if timeout is None or threading.current_thread() is not threading.main_thread():
            return work()
        try:
            return _Watchdog(click.get_current_context(), timeout, has_own_clock).run(work)
        except (_OutOfTime, OutOfTimeError):
            return _report(timeout, options.get("as_json", False))

    command.callback = guarded
    return command if has_own_clock else timeout_option(command)
