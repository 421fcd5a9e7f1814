"""Meeting a goal, as requirements on minors that hold for every field and every value of the parameters.

Let M be a sink's message rows, and E the rows of a pattern of β channels. The sink's own inputs give unit
rows, so any independent rows extend to β independent ones. The distance is therefore above β exactly when,
for every such pattern, E has a rank below β or (M; E) has rank w + β. The maximal minors of E are the
pattern's *guards*. A code that ignores a channel makes guards vanish, and so escapes a requirement.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..codes.recursion import input_rows
from ..errors import TooLargeError, large_number
from ..goals.goal import Goal
from ..network.patterns import count_within, error_patterns
from ..runtime.clock import in_steps
from ..runtime.compiled import new_meter
from .parametric import ParametricCode
from .polynomials import Polynomial, refuse_above
from .rings import Ratio

__all__ = [
    "ADVICE",
    "MAX_EXPANSION",
    "Requirement",
    "as_written",
    "decoding_rows",
    "defined",
    "distinct",
    "patterns_to_try",
    "polynomial_kernels",
    "refuse_large_rows",
    "requirements",
    "simplified",
    "stacked",
]

MAX_EXPANSION = 1_000_000
"""The default of --max-terms."""
# This many patterns are simply all taken, without counting whether the primary ones are fewer.
_FEW_PATTERNS = 200
# If that count takes more steps than this, they are all taken too.
_COUNTING_FUEL = 100_000_000
ADVICE = "ask for one --sink or a smaller --beta, fix some parameters, or raise --max-terms"

Minors = dict[int, Any]
"""The non-zero maximal minors of some rows, by their sets of columns as bit masks. One row is its own."""
Local = Mapping[int, Mapping[int, Any]]
"""The non-zero coefficients, by channel and then by row."""
Patterns = dict[str, list[tuple[int, ...]]]


class Requirement(NamedTuple):
    """The code fails where all the `minors` vanish and one of the `guards` does not.

    Without a `sink`, it is needed for the one channel in `pattern` to have a kernel at all: mostly, the minor
    is a denominator. With neither, it is the minor that a parity-check matrix was solved by.
    One with the number of a `secret` has no sink either, and its `pattern` is tapped.
    """

    sink: str | None
    pattern: tuple[int, ...]
    minors: list[Polynomial]
    guards: list[Polynomial]
    secret: int | None = None


@dataclass(frozen=True)
class _Size:
    """Stands in for a polynomial, to bound its terms without expanding it."""

    terms: int
    degree: int
    variables: int

    def _capped(self, terms: int, degree: int) -> "_Size":
        most = math.comb(degree + self.variables, self.variables) if terms > 1 else 1
        return _Size(min(terms, most), degree, self.variables)

    def __add__(self, other: "_Size") -> "_Size":
        return self._capped(self.terms + other.terms, max(self.degree, other.degree))

    def __mul__(self, other: "_Size") -> "_Size":
        return self._capped(self.terms * other.terms, self.degree + other.degree)

    def __neg__(self) -> "_Size":
        return self


def polynomial_kernels(code: ParametricCode) -> Local:
    """Scale each channel until its kernel is a polynomial. Where no denominator is 0, no distance changes."""
    ring, scales, local = code._ring, dict[int, Ratio](), dict[int, dict[int, Polynomial]]()
    for e in code.network.channel_order:
        rows = zip(input_rows(code.network, code.rate, e), code._vectors[e], strict=True)
        ratios = {row: k / scales[row] if row in scales else k for row, k in rows if k}
        scale = functools.reduce(lambda a, k: a * k.bottom / a.gcd(k.bottom), ratios.values(), ring.one)
        local[e] = {row: k.top * scale / k.bottom for row, k in ratios.items()}
        if not scale.is_one():
            scales[code.rate + e] = ring.ratio(scale)
    return local


def _add(minors: Minors, columns: int, value: Any) -> None:
    total = minors.pop(columns) + value if columns in minors else value
    if total:
        minors[columns] = total


def decoding_rows(goal: Goal, sink: str, local: Local, one: Any) -> dict[int, Minors]:
    """Return the rows of the decoding matrix, by the recursion row(d) = Σ k_{d,e} row(e)."""
    upstream = goal.network.connective(sink)
    rows: dict[int, Minors] = {row: {} for row in (*range(goal.rate), *(goal.rate + e for e in upstream))}
    rows |= {goal.rate + e: {1 << j: one} for j, e in enumerate(goal.network.incoming[sink])}
    for e in reversed(upstream):
        for (row, k), (column, entry) in itertools.product(local[e].items(), rows[goal.rate + e].items()):
            _add(rows[row], column, k * entry)
    return rows


def stacked(upper: Minors, lower: Minors, width: int) -> Minors:
    """Return the minors of two blocks of rows together, by Laplace's expansion."""
    minors: Minors = {}
    height = next(iter(lower), 0).bit_count()
    for columns, a in upper.items():
        free = [1 << j for j in range(width) if not columns >> j & 1]
        few = len(lower) <= math.comb(len(free), height)
        for others in lower if few else map(sum, itertools.combinations(free, height)):
            if others in lower and not others & columns:
                swaps = sum((columns // bit).bit_count() for bit in free if others & bit)
                _add(minors, columns | others, -(a * lower[others]) if swaps % 2 else a * lower[others])
    return minors


def _patterns(goal: Goal, sink: str, local: Local) -> tuple[int, Iterable[tuple[int, ...]]]:
    """Count and list enough patterns that every other's error space lies in one of theirs, in any code.

    The primary patterns will do. So will all patterns that avoid channels with at most one reader, since
    the row of such a channel is a multiple of its reader's.
    """
    network, beta = goal.network, goal.beta[sink]
    readers = dict.fromkeys(network.connective(sink), 0)
    for e in reversed(readers):
        for row in local[e] if readers[e] or network.channels[e][1] == sink else ():
            if row >= goal.rate:
                readers[row - goal.rate] += 1
    channels = sorted(e for e, count in readers.items() if count > 1 or network.channels[e][1] == sink)
    count = math.comb(len(channels), beta)
    worth_counting = count > _FEW_PATTERNS and len(channels) > len(network.incoming[sink])
    primary = count_within(network, sink, beta, True, new_meter(_COUNTING_FUEL)) if worth_counting else None
    if primary is None or 2 * primary > count:
        return count, itertools.combinations(channels, beta)
    named = error_patterns(network, sink, beta, primary=True)
    return primary, (tuple(map(network.channel_index, pattern)) for pattern in named)


def _expand(
    goal: Goal,
    sink: str,
    patterns: Iterable[tuple[int, ...]],
    rows: Mapping[int, Minors],
    one: Any,
    limit: int,
) -> Iterator[Requirement]:
    width = len(goal.network.incoming[sink])

    @functools.lru_cache(maxsize=4 * width)
    def minors_of(chosen: tuple[int, ...]) -> Minors:
        if not chosen:
            return {0: one}
        upper, row = minors_of(chosen[:-1]), rows[chosen[-1]]
        most = min(len(upper) * len(row), math.comb(width, len(chosen)))
        refuse_above(most, limit, f"expanding a minor of sink {sink!r} could take", ADVICE)
        return stacked(upper, row, width)

    messages = minors_of(tuple(range(goal.rate)))
    for pattern in patterns:
        if guards := minors_of(tuple(goal.rate + e for e in pattern)):
            yield Requirement(sink, pattern, [*stacked(guards, messages, width).values()], [*guards.values()])


def patterns_to_try(
    code: ParametricCode, goal: Goal, limit: int, checkpoint: Callable[[], None] = lambda: None
) -> Patterns:
    """Return each sink's patterns, unless the minors are too many."""
    local = {
        e: {row: k for row, k in zip(input_rows(code.network, code.rate, e), vector, strict=True) if k}
        for e, vector in code._vectors.items()
    }
    listed, minors = {}, 0
    for sink in goal.beta:
        checkpoint()
        count, listed[sink] = _patterns(goal, sink, local)
        width = len(goal.network.incoming[sink])
        minors += count * math.comb(width - goal.beta[sink], goal.rate)
    if minors > limit:
        raise TooLargeError(
            f"there are at least {large_number(minors)} minors, and the limit is {limit:,}: {ADVICE}"
        )
    patterns: Patterns = {sink: [] for sink in listed}
    for sink, found in listed.items():
        for some in in_steps(found, _FEW_PATTERNS):
            checkpoint()
            patterns[sink] += some
    return patterns


def refuse_large_rows(goal: Goal, sink: str, local: Local, variables: int, limit: int) -> dict[int, Minors]:
    """Refuse a decoding matrix that could have too many terms, and else return the bounds on its entries."""
    sizes = {
        e: {row: _Size(len(k), int(k.total_degree()), variables) for row, k in local[e].items()}
        for e in goal.network.connective(sink)
    }
    rows = decoding_rows(goal, sink, sizes, _Size(1, 0, variables))
    in_rows = sum(size.terms for row in rows.values() for size in row.values())
    refuse_above(in_rows, limit, f"the decoding matrix of sink {sink!r} could have", ADVICE)
    return rows


def _count_terms(goal: Goal, local: Local, patterns: Patterns, variables: int, limit: int) -> None:
    """Refuse minors that could have too many terms."""
    one, terms = _Size(1, 0, variables), 0
    for sink, listed in patterns.items():
        rows = refuse_large_rows(goal, sink, local, variables, limit)
        for found in _expand(goal, sink, listed, rows, one, limit):
            terms += sum(size.terms for size in found.minors)
            refuse_above(terms, limit, "expanding the minors could take more than", ADVICE)


def simplified(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return polynomials with the same common zeros in every field, the shortest first."""
    numbers, others = None, dict[str, Polynomial]()
    for found in filter(None, polynomials):
        if found.is_constant():
            numbers = found.gcd(found if numbers is None else numbers)
        else:
            positive = found if found.leading_coefficient() > 0 else -found
            others[str(positive)] = positive
    if numbers is not None and numbers == 1:
        return [numbers]
    ordered = sorted(others, key=lambda key: (len(others[key]), len(key), key))
    kept = [others[key] for key in ordered]
    return kept if numbers is None else [numbers, *kept]


def as_written(code: ParametricCode) -> Iterator[Requirement]:
    """Yield the requirement that nothing is 0 that the user's formulas divide by."""
    for e, divisors in code._divisors.items():
        yield from (Requirement(None, (e,), [divisor], [code._ring.one]) for divisor in divisors)


def defined(code: ParametricCode) -> Iterator[Requirement]:
    """Yield the requirement that every local kernel exists."""
    yield from as_written(code)
    if code._pivots:
        yield Requirement(None, (), [code._pivots.minor], [code._ring.one])
    for e, vector in code._vectors.items():
        yield from (Requirement(None, (e,), [k.bottom], [code._ring.one]) for k in vector)


def distinct(
    required: Iterable[Requirement], checkpoint: Callable[[], None] = lambda: None
) -> list[Requirement]:
    """Return the requirements that some field or value could violate, simplified, and each once."""
    kept: dict[str, Requirement] = {}
    for found in required:
        checkpoint()
        if (minors := simplified(found.minors)) != [1] and (guards := simplified(found.guards)):
            kept.setdefault(f"{minors} {guards}", found._replace(minors=minors, guards=guards))
    return list(kept.values())


def requirements(
    code: ParametricCode,
    goal: Goal,
    limit: int = MAX_EXPANSION,
    checkpoint: Callable[[], None] = lambda: None,
    patterns: Patterns | None = None,
) -> Sequence[Requirement]:
    """Return the distinct requirements. The caller may have listed the `patterns_to_try` already."""
    assert goal.plain, "a wider goal has `wider_requirements`"
    patterns = patterns or patterns_to_try(code, goal, limit, checkpoint)
    ring, local = code._ring, polynomial_kernels(code)
    _count_terms(goal, local, patterns, len(ring.names), limit)
    ranks = (
        _expand(goal, t, patterns[t], decoding_rows(goal, t, local, ring.one), ring.one, limit)
        for t in goal.beta
    )
    return distinct(itertools.chain(defined(code), *ranks), checkpoint)
