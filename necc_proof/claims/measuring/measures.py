"""The quantities that claims speak of, by the fast paths. `plain.py` has a twin of each."""

import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self, TypeVar

from ...algebra.elimination import rank
from ...algebra.fields import MAX_TABLE_ORDER, tables
from ...codes.code import Code
from ...codes.constructing.construction import construct
from ...codes.randomness.sampling import AllCodes, distances, tally
from ...codes.wiring import new_scratch, sink_rows, wiring
from ...errors import TooLargeError
from ...goals.goal import Goal
from ...network.flows import pattern_rank
from ...network.graph import Network
from ...network.patterns import count_within
from ...runtime.clock import Deadline
from ...runtime.compiled import Ints, new_meter
from ...runtime.threads import run_threads
from ..language.brackets import Number, between
from .compiling import once_compiled
from .logic import Unknown
from .survey import survey

if TYPE_CHECKING:
    from ...questions.results import MinimumField

__all__ = ["FAST", "SEARCH_SECONDS", "Measures", "goal_key"]

T = TypeVar("T")

SEARCH_SECONDS = 10.0
# A probability is found by going through all codes, and is unknown if they are more than this.
_MOST_CODES = 60_000
# Beyond this many remembered values, the oldest is forgotten.
_MOST_REMEMBERED = 2000
# A loop first gets this many steps in place. Only one that needs more is worth a thread and a clock.
_QUICK_FUEL = 3_000_000


@functools.lru_cache(maxsize=64)
def _decoding_rows(code: Code, sink: str) -> Ints:
    layout = wiring(code.network, code.rate)
    matrix = new_scratch(layout).matrix
    sink_rows(tables(code.field), layout, code.flat, code.network.sinks.index(sink), matrix)
    return matrix


@functools.lru_cache(maxsize=4096)
def _failure(network: Network, rate: int, betas: tuple[int, ...], order: int) -> Fraction:
    goal = Goal.of(network, rate, dict(zip(network.sinks, betas, strict=True)))
    codes = AllCodes(goal, order)
    if codes.size > _MOST_CODES:
        raise Unknown("too many codes to enumerate")
    counts = tally(goal, order, codes, 1, lambda message: None)
    return Fraction(counts.failed, counts.total)


def _distances(code: Code, meter: Ints) -> dict[str, int] | None:
    if code.field > MAX_TABLE_ORDER:
        raise Unknown(f"GF({code.field}) is too large to compute distances in")
    found = distances(Goal(code.network, code.rate, {}, {}), code.field, code.flat[None], meter)[0].tolist()
    return None if min(found) < 0 else dict(zip(code.network.sinks, found, strict=True))


def goal_key(goal: Goal) -> tuple[Any, ...]:
    """Return the goal as a key of a dictionary."""
    wider = tuple(goal.wants.items()), goal.errors, goal.secrets, goal.block
    return survey(goal.network), goal.rate, tuple(goal.beta.values()), wider


class Measures:
    """Each public method is one quantity, and raises `Unknown` rather than outlast its time.

    That time is the first of the seconds in `patience`, within the `deadline`. A test may plant a fault by
    overriding a method.
    """

    plain = False

    def __init__(
        self,
        patience: Sequence[float] = (SEARCH_SECONDS,),
        deadline: Deadline | None = None,
        remembered: dict[Any, Any] | None = None,
    ) -> None:
        self.patience, self.deadline = patience, deadline or Deadline()
        self.remembered = {} if remembered is None else remembered
        self._last_distances: tuple[Code | None, Mapping[str, int]] = None, {}

    def longer(self) -> Self | None:
        """Return the measures with the next patience, if there is one and time is left."""
        if len(self.patience) == 1 or self.deadline.over:
            return None
        return type(self)(self.patience[1:], self.deadline, self.remembered)

    def quickest(self) -> Self:
        """Return the measures with the first patience only."""
        return type(self)(self.patience[:1], self.deadline, self.remembered)

    def seconds(self) -> float:
        """Return the time that one quantity may take."""
        left = self.deadline.left
        if left <= 0 or self.deadline.over:
            raise Unknown("time ran out")
        return min(self.patience[0], left)

    def in_time(self, job: Callable[[Deadline], T]) -> T:
        """Run `job` on a thread, so that the clock and Ctrl-C can stop it."""
        answers: list[T] = []

        def attempt() -> list[T]:
            deadline = Deadline(self.seconds())
            run_threads([lambda: answers.append(job(deadline))], deadline, lambda: None)
            return answers

        try:
            once_compiled(attempt, bool, self.deadline)
        except TooLargeError as error:
            raise Unknown(str(error)) from error
        if not answers:
            raise Unknown("the search ran out of time")
        return answers[0]

    def _remember(self, key: Any, value: T) -> T:
        if len(self.remembered) >= _MOST_REMEMBERED:
            del self.remembered[next(iter(self.remembered))]
        self.remembered[key] = value
        return value

    def _metered(self, key: Any, job: Callable[[Ints], T | None]) -> T:
        """Run a compiled loop, which returns None when its meter runs out."""
        if key in self.remembered:
            known: T = self.remembered[key]
            return known
        try:
            found = job(new_meter(_QUICK_FUEL))
        except TooLargeError as error:
            raise Unknown(str(error)) from error
        if found is None and (found := self.in_time(lambda deadline: job(deadline.meter()))) is None:
            raise Unknown("a count ran out of time")
        return self._remember(key, found)

    def min_cut(self, network: Network, sink: str) -> int:
        """Return C_t."""
        return survey(network).cut(sink)

    def cuts(self, network: Network) -> Mapping[str, int]:
        """Return C_t for each sink."""
        return survey(network).cuts

    def depth(self, network: Network, sink: str) -> int:
        """Return the number of channels on a longest path to the sink."""
        return survey(network).depths[sink]

    def planar(self, network: Network) -> bool:
        """Tell whether the graph, without its directions, can be drawn without crossings."""
        return survey(network).planar

    def pattern_rank(self, network: Network, sink: str, pattern: Iterable[str]) -> int:
        """Return rank_t(ρ) as a flow."""
        return pattern_rank(network, sink, pattern)

    def patterns(self, network: Network, sink: str, size: int, primary: bool) -> int:
        """Return |R_t(size)|, or the number of primary patterns."""
        question = sink, size, primary
        return self._metered(
            (survey(network), *question), lambda meter: count_within(network, *question, meter)
        )

    def distance(self, code: Code, sink: str) -> int:
        """Return the minimum distance, or 0 if the sink cannot decode."""
        if self._last_distances[0] is not code:
            # Each sink asks in turn, and looking a code up reads all of it.
            self._last_distances = code, self._metered(code, lambda meter: _distances(code, meter))
        return self._last_distances[1][sink]

    def regular(self, code: Code) -> bool:
        """Tell whether every sink can decode."""
        return all(self.distance(code, sink) for sink in code.network.sinks)

    def dimension(self, code: Code, sink: str, rows: Sequence[int]) -> int:
        """Return the rank of some rows of the decoding matrix."""
        return rank(tables(code.field), _decoding_rows(code, sink)[list(rows)])

    def failure(self, goal: Goal, order: int) -> Fraction:
        """Return the exact probability that a random code misses the goal."""
        return _failure(goal.network, goal.rate, tuple(goal.beta.values()), order)

    def meets(self, code: Code, goal: Goal) -> bool:
        """Tell whether the code's distance is above β_t at each sink."""
        return all(self.distance(code, sink) > beta for sink, beta in goal.beta.items())

    def constructed(self, goal: Goal, order: int) -> Code | None:
        """Return the code of Algorithm 1, if it finds one."""
        try:
            return construct(goal.network, goal.rate, goal.beta, field=order).code
        except TooLargeError as error:
            raise Unknown(str(error)) from error

    def code_for(self, goal: Goal, order: int) -> Code | None:
        """Return a code that meets the goal, or None if the search shows that there is none."""
        found = self.search(goal, order).fields[order]
        if found.verdict == "undecided":
            raise Unknown(f"the search left GF({order}) undecided")
        if found.code:
            key = "a code", *goal_key(goal)
            self._remember(key, min(order, self.remembered.get(key, order)))
        return found.code

    def exists(self, goal: Goal, order: int) -> bool:
        """Tell whether a code meets the goal."""
        return self.code_for(goal, order) is not None

    def smallest_field(self, goal: Goal) -> Number:
        """Return the order of the smallest field with a code, or the bracket that the search reached."""
        result = self.search(goal, None)
        upper = self.remembered.get(("a code", *goal_key(goal)), math.inf)
        return between(result.lower, min(result.upper or math.inf, upper), integral=True)

    def search(self, goal: Goal, order: int | None) -> "MinimumField":
        """Decide one field, or find the smallest. An open result is kept until there is more time for it."""
        from ...questions.minfield import minimum_field

        def attempt() -> "MinimumField":
            fields = None if order is None else [order]
            return minimum_field(goal, None, goal.beta, fields=fields, timeout=self.seconds(), jobs=1)

        key = *goal_key(goal), order
        result: MinimumField | None
        spent, result = self.remembered.get(key, (0, None))
        if result is None or (not result.decided and spent < self.patience[0]):
            try:
                result = once_compiled(attempt, lambda found: found.decided, self.deadline)
            except TooLargeError as error:
                raise Unknown(str(error)) from error
            # A search that the deadline cut short has not had its patience.
            self._remember(key, (0 if self.deadline.over else self.patience[0], result))
        return result


FAST = Measures()
