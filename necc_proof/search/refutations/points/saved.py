"""Whether a checkpoint from a file can be one of this search.

Only searching again could show that a subtree is really refuted. What is checked here is that compiled code
can follow the pieces safely, and that the file's accounts of the finished part agree with each other.
"""

from collections.abc import Sequence

import numpy as np

from .backtracking import DEAD_END
from .layout import Layout
from .pieces import Piece
from .record import Rows, Stretch

__all__ = ["accounts_agree", "can_follow"]

# The share is a sum of many small fractions.
_ROUNDING = 1e-6


def can_follow(piece: Piece, leaves: int, free: set[int], points: int) -> bool:
    """Tell whether the piece lies below a leaf, and chooses among `points` once for some `free` variables."""
    variables = [variable for variable, _ in piece.cursor]
    return (
        0 <= piece.leaf < leaves
        and 0 <= piece.floor < max(1, len(variables))
        and len(free.intersection(variables)) == len(variables)
        and all(0 <= point <= points for _, point in piece.cursor)
    )


def accounts_agree(
    layout: Layout, leaves: int, pieces: Sequence[Piece], share: float, steps: Sequence[Stretch] | None
) -> bool:
    """Tell whether every leaf that has no piece left is in the refuted `share`, and in the `steps`."""
    finished = set(range(leaves)) - {piece.leaf for piece in pieces}
    if finished and not share >= len(finished) / leaves - _ROUNDING:
        return False
    if steps is None:
        return True
    recorded = {stretch.position[0] for stretch in steps if stretch.length}
    return finished <= recorded and all(_has_names(layout, stretch.rows()) for stretch in steps)


def _has_names(layout: Layout, rows: Rows) -> bool:
    """Tell whether each step names a level, and a variable or a clique."""
    level, what, point = rows.T
    names = layout.variables + layout.clique_count * (point == DEAD_END)
    return bool(np.all((what >= 0) & (what < names) & (level >= 0) & (level <= layout.variables)))
