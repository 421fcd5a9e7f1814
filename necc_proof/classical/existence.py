"""Whether an [n, k, d] code exists: the constructions from above and the reasoning from below, in turns."""

import itertools
from collections.abc import Generator, Iterator

import numpy as np

from ..algebra.fields import tables
from ..runtime.clock import Deadline
from ..runtime.compiled import Ints
from .classification import is_searchable
from .exclusion import Excluder, Lemma, Parameters
from .finding import MOST_ORDER, constacyclic_codes, derived, orbit_codes, quasi_twisted_codes

__all__ = ["decide"]

_FIRST_EFFORT, _GROWTH, _OWN_SHARE = 10_000_000, 3, 4
_STEP_WORK = 10_000_000


def _from_below(excluder: Excluder, wanted: Parameters, order: int) -> Iterator[int | Ints | Lemma]:
    """Reason first. Then search ever longer for the code, and for smaller ones whose absence would help."""
    for reasoning in (excluder.exclude_directly(wanted), excluder.exclude(wanted)):
        if lemma := (yield from reasoning):
            yield lemma
    for turn in itertools.count() if is_searchable(wanted[0], order) else ():
        effort = _FIRST_EFFORT * _GROWTH**turn
        for reasoning in (excluder.search(wanted, _OWN_SHARE * effort), excluder.exclude(wanted, effort)):
            if lemma := (yield from reasoning):
                yield lemma
            if (generator := excluder.code_giving(wanted)) is not None:
                yield derived(tables(order), generator, *wanted[:2])
        if excluder.has_given_up(effort):
            return


def decide(
    wanted: Parameters, order: int, rng: np.random.Generator, deadline: Deadline, keep: bool = False
) -> Generator[None, None, Ints | Lemma | None]:
    """Return a generator matrix, or the lemma that there is none, or None if no method here can tell.

    Yields after each short step. The methods share the work by their own estimates of it, so the answer
    for a seed is the same on any machine. With `keep`, complete searches write down what a proof needs.
    """
    excluder, field = Excluder(order, deadline, keep), tables(order)
    shares = {_from_below(excluder, wanted, order): 4}
    if order <= MOST_ORDER:
        shares[constacyclic_codes(field, wanted, rng, deadline)] = 2
        shares[orbit_codes(field, wanted, rng)] = 2
        shares[quasi_twisted_codes(field, wanted, rng, deadline)] = 1
    # The reasoning and the cyclic codes start ahead, since they need little compiled code.
    used = {steps: 0 if number < 2 else 5 * _STEP_WORK for number, steps in enumerate(shares)}
    while used:
        steps, work = min(used, key=used.__getitem__), 0
        while work < _STEP_WORK and isinstance(found := next(steps, None), int):
            deadline.checkpoint()
            work += found
        if isinstance(found, int):
            used[steps] += work // shares[steps]
        elif found is None:
            del used[steps]
        else:
            return found
        yield
    return None
