"""Reading the argument "rows". The checker repeats the search, and the entry only tells it of symmetries.

Every code solves the problem of problem.py. Its matrix can be taken to be one of those that output_codes.py
leaves, and search.py finds no rows for any of them.
"""

import contextlib
from typing import Any, NamedTuple

from ..arithmetic.field import Field
from ..goal import Goal
from ..reading import Budget, Finding, array, record, whole
from ..scope import scope
from ..workers import STEPS_PER_WORKER, spread
from .candidates import Candidates
from .output_codes import OutputCodes, Path
from .problem import RowProblem
from .search import RowSearch

_MARGIN = 10
"""A piece may take this many times the steps that the entry expects in all, beyond the usual ones."""
_MOST_PARTS = 1000


class Piece(NamedTuple):
    """One of some parts of the search for one matrix, with the symmetries that the entry lists for it."""

    path: Path
    symmetries: list[Any]
    part: int
    parts: int


class PieceSearch:
    """Searches pieces in any order, and returns their numbers of branches."""

    def __init__(self, goal: Goal, entry: dict[str, Any], order: int, steps: int) -> None:
        self._budget, self._steps, self._field = Budget(steps), steps, Field(order, entry["modulus"])
        self._problem = RowProblem(goal, entry["outputs"], entry["stand-ins"], self._budget)
        self._codes = OutputCodes(self._problem, self._field, self._budget)

    def __call__(self, piece: Piece) -> int:
        self._budget.left = self._steps
        symmetries = [self._codes.read_symmetry(item, piece.path, piece.path) for item in piece.symmetries]
        candidates = Candidates(self._problem, self._field, self._codes.rows(piece.path), self._budget)
        search = RowSearch(self._problem, self._field, candidates, self._budget)
        search.refute(symmetries, piece.part, piece.parts)
        return search.branches


def check_rows(entry: dict[str, Any], goal: Goal, order: int, budget: Budget) -> Finding:
    keys = ["sinks", "demand", "modulus", "outputs", "stand-ins", "images", "symmetries", "parts", "steps"]
    record(entry, "the argument", ["argument", *keys])
    weaker, wanted = scope(entry, goal, budget)
    steps = whole(entry["steps"], "the steps", 0, 2**63)
    parts = whole(entry["parts"], "the number of parts", 1, _MOST_PARTS)
    problem = RowProblem(weaker, entry["outputs"], entry["stand-ins"], budget)
    codes = OutputCodes(problem, Field(order, entry["modulus"]), budget)
    budget.left = allowed = budget.left + _MARGIN * steps
    images, symmetries = {}, {}
    for item in array(entry["images"], "the images"):
        path, other, symmetry = array(item, "an image", 3)
        images[codes.read_path(path)] = codes.read_path(other), symmetry
    for item in array(entry["symmetries"], "the symmetries"):
        path, listed = array(item, "a matrix with its symmetries", 2)
        symmetries[codes.read_path(path)] = array(listed, "a matrix's symmetries")
    paths = list(codes.left_to_refute(images))
    pieces = (Piece(path, symmetries.get(path, []), part, parts) for path in paths for part in range(parts))
    lists = {key: entry[key] for key in ("modulus", "outputs", "stand-ins")}
    setup = weaker, lists, order, allowed
    cores, branches = min(budget.cores, len(paths) * parts, steps // STEPS_PER_WORKER), 0
    with contextlib.closing(spread(PieceSearch, setup, pieces, cores)) as counts:
        for count in counts:
            branches += count
            budget.advance(steps / (len(paths) * parts) / budget.cores)
    kinds = f"{len(paths):,} kind{'s' * (len(paths) != 1)} of output code"
    tried = "1 branch" if branches == 1 else f"{branches:,} branches"
    return Finding(f"a search over error rows, with {kinds} and {tried}, rules out {wanted}")
