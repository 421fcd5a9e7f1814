"""Checking independent pieces on several cores. The results are those of checking them one after another.

Each worker is a Python process of its own that runs this same source, and nothing of the program that called
the checker. Only these processes write what is unpickled here: a certificate never is.
"""

import collections
import pickle
import queue
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from .reading import Invalid

Piece = TypeVar("Piece")
Result = TypeVar("Result")

STEPS_PER_WORKER = 2_000_000
"""With less to do, starting a process costs more than it saves."""
_WAITING_PER_WORKER = 4
"""So many pieces are read ahead. That keeps the cores busy behind a slow piece, and bounds the memory."""
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def serve() -> None:
    """Be a worker: read how to start, and then answer each piece with its result or its exception."""
    start, arguments = pickle.load(sys.stdin.buffer)
    check = None
    while True:
        piece = pickle.load(sys.stdin.buffer)  # When the checker has gone, this ends the worker.
        try:
            check = check or start(*arguments)
            answer = check(piece)
        except Exception as error:
            answer = error
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


class _Worker:
    def __init__(self, setup: bytes) -> None:
        root = Path(__file__).parents[__name__.count(".")]
        command = [sys.executable, "-I", "-S", "-c", _START, str(root), *filter(None, sys.path)]
        self._unsent = setup
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )

    def ask(self, piece: Any) -> Any:
        pipes: Any = self.process
        pipes.stdin.write(self._unsent + pickle.dumps(piece))
        pipes.stdin.flush()
        self._unsent = b""
        return pickle.load(pipes.stdout)

    def close(self) -> None:
        self.process.communicate()


def spread(
    start: Callable[..., Callable[[Piece], Result]],
    arguments: tuple[Any, ...],
    pieces: Iterable[Piece],
    cores: int,
) -> Generator[Result, None, None]:
    """Yield `start(*arguments)(piece)` for each piece, in order. Close this generator to end the workers."""
    if cores <= 1:
        yield from map(start(*arguments), pieces)
        return
    workers, idle = list[_Worker](), queue.SimpleQueue[_Worker]()
    threads, waiting = ThreadPoolExecutor(cores), collections.deque[Future[Any]]()

    def ask(piece: Piece) -> Any:
        worker = idle.get()
        try:
            return worker.ask(piece)
        finally:
            idle.put(worker)

    try:
        setup = pickle.dumps((start, arguments))
        for _ in range(cores):
            workers.append(_Worker(setup))
            idle.put(workers[-1])
        for piece in pieces:
            waiting.append(threads.submit(ask, piece))
            if len(waiting) > _WAITING_PER_WORKER * cores:
                yield _result(waiting.popleft())
        while waiting:
            yield _result(waiting.popleft())
    except (OSError, EOFError, pickle.UnpicklingError) as error:
        cause = getattr(error, "strerror", None) or "it ended"
        raise Invalid(f"not certified: a worker failed ({cause}); try fewer --jobs") from None
    finally:
        for worker in workers:
            worker.process.kill()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()


def _result(future: Future[Any]) -> Any:
    while not future.done():  # Unlike a wait for a lock, this can be interrupted on every system.
        time.sleep(0.01)
    if isinstance(answer := future.result(), Exception):
        raise answer
    return answer
