"""Chains of reasoning that rule out an [n, k, d] code, where d is a lower bound on the distance.

Each lemma excludes one code, by a rule that may rely on earlier lemmas. A lemma also excludes every code
that would give its own by shortening ([n − 1, k − 1, d]), puncturing ([n − 1, k, d − 1]) or adding zeros.

- A theorem of bounds.py.
- "parity": over GF(2), a parity bit raises an odd distance by 1.
- "residual": deleting the support of a word of weight w, where w − ⌈w/q⌉ < d, leaves an
  [n − w, k − 1, d − w + ⌈w/q⌉] code. Zeroing symbols makes sure that some word has weight exactly d.
- "delsarte": linear programming (delsarte.py). It leaves out the weights whose residual code is excluded,
  and the dual weights j for which the [n − j, k − j + 1, d] code is, that shortening on such a word leaves.
  A binary code of even distance may be taken to have even weights: puncture it, and add a parity bit.
- "search": the complete search of classification.py, over the same weights.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from ..algebra.fields import tables
from ..errors import TooLargeError
from ..runtime.clock import Deadline
from ..runtime.compiled import Ints
from .bounds import THEOREMS
from .classification import complete_search, is_searchable
from .delsarte import krawtchouk, multipliers
from .transcript import Transcript

__all__ = ["Excluder", "Lemma", "Parameters"]

Parameters: TypeAlias = tuple[int, int, int]

_LONGEST_PROGRAM, _LONGEST_CHAIN = 72, 128


@dataclass(frozen=True, eq=False)
class Lemma:
    """No code has these `parameters`, by this `rule` and the `premises`. A search may have a `transcript`."""

    parameters: Parameters
    rule: str
    premises: tuple["Lemma", ...] = ()
    multipliers: tuple[int, ...] = ()
    transcript: Transcript | None = None

    def chain(self) -> list["Lemma"]:
        """Return the lemmas that this one rests on, each after its premises, and then this one."""
        ordered: dict[Lemma, None] = {}

        def visit(lemma: Lemma) -> None:
            if lemma not in ordered:
                for premise in lemma.premises:
                    visit(premise)
                ordered[lemma] = None

        visit(self)
        return list(ordered)


Reasoning: TypeAlias = Generator[int, None, Lemma | None]
"""Yields the work of each short step, in about nanoseconds, and returns the lemma if one was found."""


def _gives(larger: Parameters, smaller: Parameters) -> bool:
    """Tell whether a code with the first parameters can be shortened, punctured and padded to the second."""
    (n, k, d), (length, dimension, distance) = larger, smaller
    return dimension <= k and distance <= d and n - (k - dimension) - (d - distance) <= length


def _surely_exists(n: int, k: int, d: int, q: int) -> bool:
    """Repeat the points of an arc, or apply Varshamov's bound."""
    arc = q + 1 if k <= q else k + 1
    if -(-n // arc) * (k - 1) <= n - d:
        return True
    return n >= k and bool(sum(math.comb(n - 1, i) * (q - 1) ** i for i in range(d - 1)) < q ** (n - k))


class Excluder:
    """Reasons about the codes over one field, and remembers what it has found. It may `keep` transcripts."""

    def __init__(self, order: int, deadline: Deadline, keep: bool = False) -> None:
        self._order, self._deadline, self._keep = order, deadline, keep
        self._lemmas: dict[Parameters, Lemma] = {}
        self._open: set[Parameters] = set()
        self._programs: set[tuple[Parameters, int, int]] = set()
        self._searches: dict[Parameters, tuple[int, float, Iterator[int], Transcript | None]] = {}
        self._effort = 0
        self._codes: dict[Parameters, Ints] = {}

    def code_giving(self, parameters: Parameters) -> Ints | None:
        """Return a generator matrix that a search has come upon, and from which such a code derives."""
        return next((code for known, code in self._codes.items() if _gives(known, parameters)), None)

    def has_given_up(self, effort: int) -> bool:
        """Tell whether no search was cut short at this effort, so that more would change nothing."""
        return not any(effort <= spent < math.inf for _, spent, *_ in self._searches.values())

    def exclude(self, parameters: Parameters, effort: int = 0) -> Reasoning:
        """Try to rule the code out, with up to `effort` of search on each smaller code that would help."""
        if effort != self._effort:
            self._effort, self._open = effort, set()
        return (yield from self._exclude(parameters))

    def exclude_directly(self, parameters: Parameters) -> Reasoning:
        """Try just a theorem and one linear program, which is quick even for a long code."""
        weights = dict[int, Lemma | None].fromkeys(self._conceivable_weights(parameters))
        return self._by_theorem(parameters) or (yield from self._solve(parameters, weights, {}))

    def _conceivable_weights(self, parameters: Parameters) -> range:
        n, _, d = parameters
        return range(d, n + 1, 2 if self._order == 2 and d % 2 == 0 else 1)

    def _exclude(self, parameters: Parameters) -> Reasoning:
        if parameters in self._lemmas or parameters in self._open:
            return self._lemmas.get(parameters)
        self._deadline.checkpoint()
        n, k, d = parameters
        exists = k < 1 or d < 1 or _surely_exists(n, k, d, self._order)
        lemma = None
        if not exists and self.code_giving(parameters) is None:
            yield 3000 * n
            lemma = self._by_theorem(parameters)
            if not lemma and n <= _LONGEST_CHAIN:
                lemma = yield from self._by_reasoning(parameters)
        if lemma:
            self._lemmas[parameters] = lemma
        else:
            self._open.add(parameters)
        return lemma

    def _by_theorem(self, parameters: Parameters) -> Lemma | None:
        for key, (_, rules_out) in THEOREMS.items():
            if key != "residual" and rules_out(*parameters, self._order):
                return Lemma(parameters, key)
        return None

    def _by_reasoning(self, parameters: Parameters) -> Reasoning:
        n, k, d = parameters
        if self._order == 2 and d % 2:
            even = yield from self._exclude((n + 1, k, d + 1))
            return even and Lemma(parameters, "parity", (even,))
        if residual := (yield from self._exclude(self._residual(parameters, d))):
            return Lemma(parameters, "residual", (residual,))
        punctured = 1 + (self._order == 2)
        for smaller in [(n - 1, k - 1, d), (n - punctured, k, d - punctured)]:
            if lemma := (yield from self._exclude(smaller)):
                return lemma
        weights = yield from self._weights(parameters)
        program = yield from self._by_program(parameters, weights)
        return program or (yield from self._by_search(parameters, weights, self._effort))

    def _residual(self, parameters: Parameters, weight: int) -> Parameters:
        n, k, d = parameters
        return n - weight, k - 1, d - weight - (-weight // self._order)

    def _weights(self, parameters: Parameters) -> Generator[int, None, dict[int, Lemma | None]]:
        """Map each conceivable weight to a lemma that excludes it, if there is one."""
        found = {}
        for weight in self._conceivable_weights(parameters):
            found[weight] = yield from self._exclude(self._residual(parameters, weight))
        return found

    def _by_program(self, parameters: Parameters, weights: dict[int, Lemma | None]) -> Reasoning:
        n, k, d = parameters
        absent = {}
        for j in range(1, k + 1):
            if lemma := (yield from self._exclude((n - j, k - j + 1, d))):
                absent[j] = lemma
        return (yield from self._solve(parameters, weights, absent))

    def _solve(
        self, parameters: Parameters, weights: dict[int, Lemma | None], absent: dict[int, Lemma]
    ) -> Reasoning:
        n, k, _ = parameters
        possible = [weight for weight, lemma in weights.items() if not lemma]
        if n > _LONGEST_PROGRAM or (key := (parameters, len(possible), len(absent))) in self._programs:
            return None
        found = multipliers(n, k, self._order, possible, absent, self._deadline)
        self._programs.add(key)
        yield 8 * n**4
        if found is None:
            return None
        table = krawtchouk(n, self._order)
        positive = (w for w in weights if sum(y * row[w] for y, row in zip(found, table, strict=True)) > 0)
        needed = [*map(weights.get, positive), *(lemma for j, lemma in absent.items() if found[j] < 0)]
        return Lemma(parameters, "delsarte", tuple(filter(None, needed)), tuple(found))

    def search(self, parameters: Parameters, effort: int) -> Reasoning:
        """Go on with the complete search for this code, until it has had `effort` in all."""
        weights = yield from self._weights(parameters)
        return (yield from self._by_search(parameters, weights, effort))

    def _by_search(self, parameters: Parameters, weights: dict[int, Lemma | None], effort: int) -> Reasoning:
        n, k, d = parameters
        if not effort or not is_searchable(n, self._order):
            return None
        possible = [weight for weight, lemma in weights.items() if not lemma]
        if d not in possible:
            return Lemma(parameters, "residual", tuple(filter(None, [weights.get(d)])))
        count, spent, steps, transcript = self._searches.get(parameters, (0, 0, iter(()), None))
        if count != len(possible):
            transcript = Transcript() if self._keep else None
            spent, steps = 0, complete_search(tables(self._order), n, k, possible, transcript)
        try:
            while spent < effort:
                self._deadline.checkpoint()
                spent += (work := next(steps))
                yield work
        except TooLargeError:
            spent, transcript = math.inf, None
        except StopIteration as finished:
            self._searches.pop(parameters, None)
            if finished.value is None:
                return Lemma(parameters, "search", tuple(filter(None, weights.values())), (), transcript)
            self._codes[parameters] = finished.value
            return None
        self._searches[parameters] = len(possible), spent, steps, transcript
        return None
