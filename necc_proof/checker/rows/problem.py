"""A consequence of a plain goal: a problem about a matrix and some vectors, which every code solves.

Take a code in which each node with one input repeats it. A channel is *final* if no node downstream can mix
it with another. The *output* behind a sink's input is the first of the final channels of which that input is
a copy, or else the input itself. A sink hears just its outputs, as long as no error falls on a copy.

A channel's *row* says what an error of 1 on it adds to the symbol of each output. The matrix D says the same
of each message symbol, and the *word* of a message x is x·D. Then:

1. On the outputs of a sink, the word of a message x ≠ 0 is no combination of β rows. Otherwise errors on
   those channels would make the sink hear only zeros. Unit vectors count as rows: none of a sink's outputs
   lies upstream of another, so on them, each one's row is its unit vector.
2. A final output's row is its unit vector. The row of a channel that is not final is a combination of those
   of the channels that follow it, which it *reads*, and of its unit vector if it is an output.
3. Each word is a combination of the rows of the source's channels.

From downstream on, give a channel the row of one that it reads, if its own is zero or it reads just that one.
Each new row is an old one or a unit vector, and spans all that the row which it replaces did. So 1 to 3 still
hold, and only the channels that read several rows are left to choose. These are the *variables*. Only spans
matter, so each row and each column of D may be scaled.

A variable's *depth* is one more than that of the deepest row that it reads, and the variables of one depth
make a *stage*. Its *cut* has the rows of at most that depth which the source or a deeper variable reads. By 2
and 3, every cut spans the words and the rows of the source's channels. If the entry asks, a first stage has
a *stand-in* for each variable of the source. It is a copy of that row, and reads all the outputs downstream.

So a *solution* is a matrix D and a non-zero row for each variable and stand-in. They obey 1, each row lies in
the span of those that it reads, and each cut spans the words and the stand-ins.
"""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..goal import Goal
from ..reading import Budget, require

Row = tuple[str, int]
"""("output", its number), ("channel", its index) or ("stand-in", its channel's index)."""


class View(NamedTuple):
    """No word of a message x ≠ 0 is a combination of so many rows on these outputs.

    Each sink is a view. So is what is left of one if a unit vector is spent on each of some outputs.
    """

    outputs: tuple[int, ...]
    rows: int


class Stage(NamedTuple):
    variables: Sequence[Row]
    cut: frozenset[Row]


class RowProblem:
    """The outputs have the numbers of their places in the list of `names`."""

    def __init__(self, goal: Goal, names: Any, stand_ins: Any, budget: Budget) -> None:
        goal.require_plain('the argument "rows"')
        self.rate, self._goal, self._budget = goal.rate, goal, budget
        self._leaving: dict[str, list[int]] = {node: [] for node in goal.incoming}
        for e in goal.order:
            self._leaving[goal.channels[e][0]].append(e)
        self._final = self._final_channels()
        self._number = {e: number for number, e in enumerate(goal.distinct(names))}
        self.length = len(self._number)
        heard = {sink: set(map(self._output_behind, goal.incoming[sink])) for sink in goal.beta}
        require(set().union(*heard.values()) == set(self._number), "these channels are not the outputs")
        self.sinks = {
            View(tuple(sorted(self._number[e] for e in heard[sink])), beta)
            for sink, beta in goal.beta.items()
        }
        self.views = self._all_views()
        self.reads: dict[Row, frozenset[Row]] = {}
        self.downstream: dict[Row, frozenset[Row]] = {}
        """For each row, the outputs in which it can be other than zero."""
        self.stages = self._stages(source := self._source_rows())
        require(type(stand_ins) is bool, "whether there are stand-ins must be true or false")
        self.stand_ins: list[Row] = self._add_stand_ins(source) if stand_ins else []

    def _final_channels(self) -> set[int]:
        final: set[int] = set()
        for e in reversed(self._goal.order):
            head = self._goal.channels[e][1]
            following = self._leaving[head]
            if not following or (len(self._goal.incoming[head]) == 1 and final.issuperset(following)):
                final.add(e)
        return final

    def _output_behind(self, e: int) -> int:
        while True:
            entering = self._goal.incoming[self._goal.channels[e][0]]
            if len(entering) != 1 or entering[0] not in self._final:
                return e
            e = entering[0]

    def _all_views(self) -> list[View]:
        views = set()
        for outputs, beta in self.sinks:
            require(beta < len(outputs), "a sink can lose all that it hears")
            for lost in range(beta + 1):
                for kept in itertools.combinations(outputs, len(outputs) - lost):
                    self._budget.spend(5)
                    views.add(View(kept, beta - lost))
        return sorted(views)

    def _source_rows(self) -> set[Row]:
        """Fill in what each variable reads, from downstream on. Return the rows of the source's channels."""
        row: dict[int, Row] = {e: ("output", number) for e, number in self._number.items()}
        for e in reversed(self._goal.order):
            if e not in self._final:
                read = {row[d] for d in self._leaving[self._goal.channels[e][1]]}
                if e in self._number:
                    read.add(("output", self._number[e]))
                if len(read) == 1:
                    row[e] = read.pop()
                else:
                    row[e] = ("channel", e)
                    self.reads[row[e]] = frozenset(read)
        return {row[e] for e in self._leaving[self._goal.source]}

    def _stages(self, source: set[Row]) -> list[Stage]:
        depth: dict[Row, int] = {("output", number): 0 for number in range(self.length)}
        downstream = self.downstream
        downstream.update({row: frozenset([row]) for row in depth})
        for variable, read in self.reads.items():
            self._budget.spend(len(read) * self.length)
            depth[variable] = 1 + max(depth[row] for row in read)
            downstream[variable] = frozenset().union(*(downstream[row] for row in read))
        stages = []
        for level in range(1, max(depth.values()) + 1):
            self._budget.spend(len(depth))
            needed = source.union(*(read for variable, read in self.reads.items() if depth[variable] > level))
            variables = sorted(variable for variable in self.reads if depth[variable] == level)
            stages.append(Stage(variables, frozenset(row for row in needed if depth[row] <= level)))
        require(stages, "no node codes, so there are no rows to choose")
        return stages

    def _add_stand_ins(self, source: set[Row]) -> list[Row]:
        copies = {("stand-in", row[1]): self.downstream[row] for row in sorted(source) if row in self.reads}
        direct = source - self.reads.keys()
        self.reads.update(copies)
        self.stages.insert(0, Stage(list(copies), frozenset([*copies, *direct])))
        return list(copies)

    def _place(self, row: Row) -> object:
        readers = {variable for variable, read in self.reads.items() if row in read}
        return self.reads.get(row), readers, [row in stage.cut for stage in self.stages]

    def twins(self, variable: Row, stage: Stage) -> list[Row]:
        """Return the variables of its stage that it can exchange rows with in any solution, and itself."""
        self._budget.spend(len(stage.variables) * len(self.reads))
        return [other for other in stage.variables if self._place(other) == self._place(variable)]

    def allows(self, origins: Sequence[int]) -> bool:
        """Tell whether the problem stays as it is if these outputs move to the first places."""
        moved = {origin: place for place, origin in enumerate(origins) if origin != place}
        self._budget.spend(len(moved) * (len(self.reads) + len(self.sinks)))
        sinks = {View(tuple(sorted(moved.get(o, o) for o in outputs)), beta) for outputs, beta in self.sinks}
        alike = all(self._place(("output", a)) == self._place(("output", b)) for a, b in moved.items())
        return alike and sinks == self.sinks
