"""For one matrix D, trying every choice of rows, stage by stage.

A *node* gives rows to some variables, and is *refuted* if no solution extends it. Each unassigned variable of
the stage has a *domain*, and a candidate outside it would make a refuted node.
"""

import functools
import operator
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..arithmetic.field import Field, Vector
from ..reading import Budget, require
from .candidates import Candidates, Span, members
from .output_codes import Symmetry
from .problem import Row, RowProblem


class Node(NamedTuple):
    """`carried` is the span of the assigned rows in the stage's cut. `needed` is that with all that the cut
    must span, and has `missing` dimensions more. The `pool` fits with the rows of the earlier stages."""

    stage: int
    chosen: Mapping[Row, int]
    domains: dict[Row, int]
    pool: int
    carried: Span
    needed: Span
    missing: int


class RowSearch:
    """Raises `Invalid` if it finds a solution."""

    def __init__(self, problem: RowProblem, field: Field, candidates: Candidates, budget: Budget) -> None:
        self._problem, self._field, self._candidates, self._budget = problem, field, candidates, budget
        self._twins = {row: problem.twins(row, stage) for stage in problem.stages for row in stage.variables}
        self.branches = 0

    def refute(self, symmetries: Sequence[Symmetry], part: int, parts: int) -> None:
        """Refute the root, given that the other parts hold. The parts take its branches in turn.

        The symmetries keep the span of D and move no variable. So at the root, a candidate is refuted for a
        variable once its image is.
        """
        root = self._open(0, {}, self._candidates.everything)
        if root is None:
            return
        vectors, variable, turn = self._candidates.vectors, _tightest(root.domains), 0
        number = {vector: place for place, vector in enumerate(vectors)}
        for candidate in members(root.domains[variable]):
            if root.domains[variable] >> candidate & 1:
                if turn % parts == part:
                    self._branch(root, variable, candidate)
                turn += 1
                orbit, todo = 1 << candidate, [candidate]
                while todo:
                    vector = vectors[todo.pop()]
                    for symmetry in symmetries:
                        self._budget.spend(2 * len(vector))
                        image = number[self._field.point(symmetry.image(self._field, vector))]
                        if not orbit >> image & 1:
                            orbit |= 1 << image
                            todo.append(image)
                self._strike(root, variable, orbit)

    def _strike(self, node: Node, variable: Row, refuted: int) -> None:
        """What is refuted for a variable is refuted for each unassigned twin, by exchanging their rows."""
        for twin in self._twins[variable]:
            if twin in node.domains:
                node.domains[twin] &= ~refuted

    def _refute(self, node: Node) -> None:
        variable = _tightest(node.domains)
        for candidate in members(node.domains[variable]):
            self._branch(node, variable, candidate)
            self._strike(node, variable, 1 << candidate)

    def _branch(self, node: Node, variable: Row, candidate: int) -> None:
        """Refute the node that also gives the variable this row."""
        self._budget.spend(5)
        self.branches += 1
        adds_one = (node.needed.inside & ~node.carried.inside) >> candidate & 1
        missing, unassigned = node.missing - adds_one, len(node.domains) - 1
        # Each unassigned row of the cut adds at most one missing dimension. If all must, each has to.
        if missing > unassigned:
            return
        left = self._candidates.fitting(candidate)
        if missing == unassigned:
            left &= node.needed.inside_with(candidate) & ~node.carried.inside_with(candidate)
        domains = {row: domain & left for row, domain in node.domains.items() if row != variable}
        if not all(domains.values()):
            return
        chosen = {**node.chosen, variable: candidate}
        if not domains:
            self._next_stage(node, chosen)
            return
        left = functools.reduce(operator.or_, domains.values())
        left = self._candidates.fitting_all(left, list(node.chosen.values()), candidate)
        domains = {row: domain & left for row, domain in domains.items()}
        if all(domains.values()):
            self._budget.spend(10 + 8 * left.bit_count())
            spans = node.carried.widened(candidate, left), node.needed.widened(candidate, left)
            self._refute(Node(node.stage, chosen, domains, node.pool, *spans, missing))

    def _next_stage(self, node: Node, chosen: Mapping[Row, int]) -> None:
        require(node.stage + 1 < len(self._problem.stages), "an output code has rows that meet the goal")
        pool, rows = node.pool, list(chosen.values())
        new = range(len(rows) - len(self._problem.stages[node.stage].variables), len(rows))
        for place in new:
            pool &= self._candidates.fitting(rows[place])
        for place in new:
            pool = self._candidates.fitting_all(pool, rows[:place], rows[place])
        if (first := self._open(node.stage + 1, chosen, pool)) is not None:
            self._refute(first)

    def _vector(self, row: Row, chosen: Mapping[Row, int]) -> Vector:
        if row in chosen:
            return self._candidates.vectors[chosen[row]]
        return tuple(int(("output", place) == row) for place in range(self._problem.length))

    def _open(self, number: int, chosen: Mapping[Row, int], pool: int) -> Node | None:
        """Return the node that starts a stage, or None if its cut is too small for what it must span."""
        problem, field, vectors = self._problem, self._field, self._candidates.vectors
        variables, cut = problem.stages[number]
        self._budget.spend((2 + len(variables)) * (50 + 10 * pool.bit_count()))
        carried = [self._vector(row, chosen) for row in cut.difference(variables)]
        source = [vectors[chosen[row]] for row in problem.stand_ins if row in chosen]
        needed = [*carried, *self._candidates.matrix, *source]
        missing = field.rank(needed) - field.rank(carried)
        if missing > len(variables):
            return None
        domains = {}
        for variable in variables:
            read = [self._vector(row, chosen) for row in problem.reads[variable]]
            domains[variable] = Span.of(field, read, vectors, pool).inside
        spans = Span.of(field, carried, vectors, pool), Span.of(field, needed, vectors, pool)
        return Node(number, chosen, domains, pool, *spans, missing)


def _tightest(domains: Mapping[Row, int]) -> Row:
    """Any variable would do, and the one with the fewest candidates makes the smallest tree."""
    return min(domains, key=lambda variable: domains[variable].bit_count())
