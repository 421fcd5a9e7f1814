"""A complete search for an [n, k, d] code, as a multiset of points that is lifted one dimension at a time.

If there is a code, zeroing symbols gives one whose distance is exactly d. Shortening it at a non-zero
position (projecting its columns from that point) leaves an [n − 1, k − 1, d] code, and so on down to a single
word. The search goes the other way: it adds a row to A in the generator (I | A), in every way that keeps
the distance. Three things keep it small, and none loses a code.

- Of the rows that differ only by scaling, by exchanging equal columns of A or by scaling its zero columns,
  it takes the first in dictionary order.
- It shortens only at a position that lies in the fewest words of weight d. Some word of weight d vanishes
  there, since the zeros of such a word have rank k − 1. So every code on the way has distance exactly d.
- It permutes and scales the positions of each code by a rule that tends to make equivalent codes equal, and
  goes on from each result once. A rule that misses an equivalence only costs time.
"""

import math
from collections.abc import Collection, Generator, Iterator

import numpy as np

from ..algebra.fields import Tables
from ..errors import TooLargeError
from ..runtime.compiled import Ints, ints
from .lengthening import Parent, RowSearch, children, light_words, next_rows
from .transcript import Transcript
from .words import pack, plane_count

__all__ = ["complete_search", "is_searchable"]

_MOST_ORDER, _MOST_LENGTH = 16, 62
_MOST_WORDS, _MOST_CODES = 2**19, 2_000_000
_STEP_WORK, _CALL_WORK, _ROWS_AT_ONCE = 5_000_000, 100_000, 256
# The checker's microseconds for a word that is listed, a node of the search for rows, a row that it finds,
# and each row of a longer code that is kept.
_CHECKING_WORD = 0.3
_CHECKING_NODE = 4
_CHECKING_ROW = 30
_CHECKING_CHILD = 40
_WORDS_TO_DOUBLE = 5000
"""With so many words to compare, a node or a row takes the checker twice as long."""


def is_searchable(length: int, order: int) -> bool:
    """Tell whether a symbol and a set of positions each fit the masks that the search uses."""
    return order <= _MOST_ORDER and length <= _MOST_LENGTH


def complete_search(
    field: Tables, length: int, dimension: int, weights: Collection[int], transcript: Transcript | None = None
) -> Generator[int, None, Ints | None]:
    """Return a generator matrix of distance d = min(weights), or None if no code with a word of weight d has
    all its non-zero weights among these. Yields the work of each short step, in about nanoseconds.

    A `transcript` gets what the checker needs to confirm that there is none.
    Raises `TooLargeError` when the search outgrows its memory.
    """
    distance, redundancy = min(weights), length - dimension
    if distance > redundancy + 1:
        return None
    allowed = ints([weight in weights for weight in range(length + 1)])
    first = ints([[0] * (redundancy + 1 - distance) + [1] * (distance - 1)])
    if dimension == 1 or distance == 1:
        return ints(np.hstack([np.eye(dimension), np.repeat(first, dimension, axis=0)]))
    seen: set[bytes] = set()
    stack = [_lengthenings(field, first, distance, allowed, transcript)]
    while stack:
        found = next(stack[-1], None)
        if found is None:
            stack.pop()
        elif isinstance(found, int):
            yield found
        elif len(found) == dimension:
            return ints(np.hstack([np.eye(dimension), found]))
        elif (key := found.astype(np.uint8).tobytes()) not in seen:
            if len(seen) >= _MOST_CODES:
                raise TooLargeError(f"the complete search met more than {_MOST_CODES:,} shorter codes")
            seen.add(key)
            stack.append(_lengthenings(field, found, distance, allowed, transcript))
    return None


def _lengthenings(
    field: Tables, checks: Ints, distance: int, allowed: Ints, transcript: Transcript | None
) -> Iterator[Ints | int]:
    """Yield the codes that have one more row, and in between the work done."""
    (dimension, redundancy), order = checks.shape, field.order
    seen = distance + 1 if dimension > distance + 1 else dimension + redundancy + 1
    count = sum(math.comb(dimension, i) * (order - 1) ** i for i in range(min(seen, dimension) + 1))
    if count > _MOST_WORDS:
        raise TooLargeError(f"the complete search would have to list {count:,} words of each code")
    words, message_weights = light_words(field, ints(checks), seen, count)
    search = _row_search(order, checks, words[:, dimension:], message_weights, distance)
    rows, parent = np.zeros((_ROWS_AT_ONCE, redundancy), np.int64), None
    node_work = 20 + search.slack.shape[1] // 8
    choices = np.zeros((_ROWS_AT_ONCE, dimension + redundancy + 2), np.int64)
    line = transcript.begin(checks) if transcript else bytearray()
    all_nodes = all_rows = all_children = 0
    yield _CALL_WORK + 8 * words.size
    while search.depth[0] >= 0:
        found, nodes = next_rows(search, rows, 1 + _STEP_WORK // node_work)
        yield nodes * node_work + found * (2000 + 3 * count)
        if found:
            parent = parent or _parent(order, checks, words, seen, distance, allowed)
            longer = children(field, parent, rows[:found], choices)
            if transcript:
                transcript.note(line, rows[choices[: len(longer), -1]], choices[: len(longer), :-1])
            all_rows, all_children = all_rows + found, all_children + len(longer)
            yield from longer
        all_nodes += nodes
    if transcript:
        transcript.end(line)
        transcript.steps += (
            _CHECKING_WORD * count
            + _CHECKING_NODE * all_nodes * (1 + search.slack.shape[1] / _WORDS_TO_DOUBLE)
            + _CHECKING_ROW * all_rows * (1 + count / _WORDS_TO_DOUBLE)
            + _CHECKING_CHILD * all_children * dimension
        )


def _parent(order: int, checks: Ints, words: Ints, seen: int, distance: int, allowed: Ints) -> Parent:
    planes = pack(words, plane_count(order))[0]
    leading = words[np.arange(len(words)), np.argmax(words != 0, axis=1)]
    supports = ints(np.bitwise_or.reduce(planes, axis=0)[leading == 1])
    return Parent(ints(checks), planes, supports, seen, distance, allowed)


def _row_search(order: int, checks: Ints, tails: Ints, message_weights: Ints, distance: int) -> RowSearch:
    """The new row minus a word has a 1, that word's message, and a symbol wherever the two disagree."""
    redundancy, near = checks.shape[1], message_weights <= distance - 2
    symbols = np.ascontiguousarray((1 << tails[near]).T, np.uint16)
    slack = np.zeros(symbols.shape, np.uint16)
    slack[0] = redundancy + 1 + message_weights[near] - distance
    twin, last = np.zeros(redundancy, np.int64), dict[tuple[int, ...], int]()
    for j, column in enumerate(map(tuple, checks.T.tolist())):
        twin[j], last[column] = last.get(column, -1), j
    choices = ints(np.where(checks.any(axis=0), (1 << order) - 1, 3))
    untried = np.zeros(redundancy, np.int64)
    untried[0] = 3 & ~int(np.bitwise_or.reduce(symbols[0, slack[0] == 0]))
    return RowSearch(symbols, slack, choices, twin, untried, np.zeros_like(untried), ints([0]))
