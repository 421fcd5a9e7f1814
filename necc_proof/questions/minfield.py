"""The smallest field over which a network has a code of a given rate and distance."""

import contextlib
from collections.abc import Callable, Iterable
from typing import Any

from ..algebra.fields import field_list, tables
from ..errors import InputError, time_limit, whole_number
from ..goals.goal import Beta, Goal, GoalLike
from ..runtime.clock import Deadline
from ..runtime.cluster import connected
from ..runtime.compiled import core_count
from ..runtime.files import FilePath
from .inquiry import Inquiry, Settings
from .results import MinimumField, SearchInterrupted
from .resuming import ResumeFile

__all__ = ["minimum_field"]

ENGINES = ("auto", "z3")


def minimum_field(
    network: GoalLike,
    rate: int | None = None,
    beta: Beta = None,
    *,
    fields: Iterable[Any] | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    engine: str = "auto",
    certify: bool = False,
    progress: Callable[[str], None] | None = None,
    resume: FilePath | None = None,
    scheduler: str | None = None,
) -> MinimumField:
    """Find the smallest field with an MDS code, or with distance at least β + 1.

    A `Goal`, or a file with messages, needs no rate. If it is not plain, the search ends at GF(64).

    With `fields`, decide just those. After `timeout` seconds the result is the bracket so far; Ctrl-C raises
    `SearchInterrupted`, which holds it. The "z3" `engine` is the plain complete search, without shortcuts.
    With `certify`, the result has a certificate that `verify_certificate` checks without a solver. Proofs
    that are unfinished at the timeout get a second more.

    For a long search, `resume` names a file that keeps the finished subtrees, so that the same call goes on
    from there. `scheduler` is the address of a Dask scheduler, whose workers then take subtrees too.

    >>> result = minimum_field("combination:6,4", 2)
    >>> result.status, result.upper, result.bounds["patterns"]
    ('exact', 5, 360)
    >>> minimum_field("swirl:3,3,3", 3, fields=[8]).fields[8].verdict
    'impossible'
    """
    if engine not in ENGINES:
        raise InputError(f"the engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    workers = core_count(jobs)
    clock, asked, plain = Deadline(time_limit(timeout)), _asked(fields), engine == "z3"
    if plain and (resume is not None or scheduler is not None):
        raise InputError(
            "--resume and --scheduler serve the search over points, which --engine z3 does not run"
        )
    settings = Settings(asked, whole_number(seed, "the seed"), workers, plain, certify)
    inquiry = Inquiry(Goal.of(network, rate, beta), settings, clock, progress or (lambda message: None))
    file = None if resume is None else ResumeFile(resume, inquiry.goal, certify)
    try:
        inquiry.count_patterns()
        with contextlib.nullcontext() if scheduler is None else connected(scheduler, clock.left) as cluster:
            inquiry.decide(file, cluster)
        inquiry.finish_proofs()
        if not plain:
            inquiry.explain()
    except KeyboardInterrupt:
        raise SearchInterrupted(inquiry.result()) from None
    return inquiry.result()


def _asked(fields: Iterable[Any] | None) -> tuple[int, ...] | None:
    if fields is None:
        return None
    orders = tuple(sorted(field_list(fields)))
    if not orders:
        raise InputError("name at least one field, or none at all to find the smallest")
    tables(orders[-1])  # Refuses a field that is too large before any work is done.
    return orders
