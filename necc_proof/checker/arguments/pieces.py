"""Cutting a tree's words into pieces that can be replayed apart, on any core and in any order.

The checker cuts them itself, so no piece can be missing or come twice. A piece is a stretch of the words,
after an *outline* of all words before it. The outline keeps the branchings that are still open, with their
points so far, and has REFUTED in the place of the words for each node that is finished.

Replaying the outline leads to the very state in which a replay of all those words would be, if it accepted
them: that state depends on which nodes were refuted, and not on how. So by induction on the pieces, a replay
of the whole tree would accept it if every piece is accepted. Only remembered images are left out of this, and
tree.py follows those from each piece to the later ones.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..reading import require

REFUTED = "refuted earlier"
"""It has a space, so it is no word that a certificate can hold."""
_LONGEST_OUTLINE = 2**22


class Piece(NamedTuple):
    outline: tuple[str, ...]
    words: str
    last: bool


def cut(blocks: Iterable[str]) -> Iterator[Piece]:
    """Yield a piece for each block of words, of which there is at least one."""
    outline, openings, rest = list[str](), list[int](), iter(blocks)
    block = next(rest)
    for following in rest:
        yield Piece(tuple(outline), block, False)
        for word in block.split():
            if word[0] == "e":
                openings.append(len(outline))
                outline.append(word)
            elif word == ")" and openings:
                outline[openings.pop() :] = [REFUTED]
            else:
                outline.append(REFUTED if word[0] in "cf=" else word)
        require(len(outline) <= _LONGEST_OUTLINE, "the tree has too many branches along one path")
        block = following
    yield Piece(tuple(outline), block, True)
