"""Replay of a proof by reverse unit propagation with hints: the format LRAT, without RAT steps or deletions.

The premises are numbered from 1, and each line adds the next clause: "number literals 0 hints 0". Assume that
its literals are all false. Each hint names an earlier clause in which all literals but one are then false, so
that one is true. In the last hint all are false. So the new clause is true whenever the earlier ones are.
"""

import array
import re
from collections.abc import Iterable, Iterator, Sequence

from ..reading import Budget, Invalid, require
from ..texts import Text

_LINE = re.compile(r"([0-9]{1,10}) ((?:-?[1-9][0-9]{0,8} )*+)0 ((?:[1-9][0-9]{0,9} )++)0")
_SHORT = 8
"""A longer clause is kept as an array, which takes a fraction of the memory and is slower to read."""


def lines_of(proof: Text, budget: Budget) -> Iterator[str]:
    """Yield the lines of a proof. Each block of them may take all the steps that are left at the start."""
    steps = budget.left
    for block in proof.blocks("\n"):
        budget.left = steps
        yield from block.splitlines()
        budget.advance(proof.steps_for(len(block)))


def replay(premises: Iterable[Sequence[int]], lines: Iterable[str], budget: Budget) -> int:
    """Return the number of steps, if the proof shows that the premises cannot all be true.

    A line needs the earlier ones, so they are taken in turn. Their clauses are kept, and their hints are not.
    """
    clauses: list[Sequence[int]] = [(), *premises]  # No hint is 0.
    given = len(clauses)
    for number, line in enumerate(lines, given):
        match = _LINE.fullmatch(line)
        if not match or int(match[1]) != number:
            raise Invalid(f"the proof cannot be read at clause {number}")
        clause, hints = [*map(int, match[2].split())], [*map(int, match[3].split())]
        require(max(hints) < number, f"the proof does not check: clause {number} appeals to a later one")
        used = [clauses[hint] for hint in hints]
        budget.spend(sum(map(len, used)) // 8)
        require(_follows(clause, used), f"the proof does not check: clause {number} does not follow")
        clauses.append(array.array("i", clause) if len(clause) > _SHORT else clause)
    require(len(clauses) > given and not clauses[-1], "the proof stops before the empty clause")
    return len(clauses) - given


def _follows(clause: Sequence[int], hints: Sequence[Sequence[int]]) -> bool:
    false = set(clause)
    for hint in hints[:-1]:
        remaining = [literal for literal in hint if literal not in false]
        if len(remaining) != 1:
            return False
        false.add(-remaining[0])
    return false.issuperset(hints[-1])
