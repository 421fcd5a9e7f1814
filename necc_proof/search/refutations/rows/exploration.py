"""One field's search over error rows: every kind of output code in turn, and for each all choices of rows."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ....algebra.elimination import factors_for
from ....algebra.fields import tables
from ....codes.wiring import wiring
from ....errors import TooLargeError
from ....runtime.clock import Deadline, Steps
from ....runtime.compiled import FUEL, Ints, ints
from ..points.spaces import Bytes, Spaces
from .backtracking import FOUND, PAUSED, new_state, search, share_done
from .candidates import Listing
from .layout import new_layout
from .model import Model
from .output_codes import OutputCodes, Path, Symmetry

__all__ = ["Record", "RowSearch"]

# Work is counted in the compiled loops' fuel, of which a core spends about 10^8 a second.
_FIRST_FUEL = 500_000
"""The first steps are short, since an easy field is over within a few."""
_MOST_FUEL = 10_000_000
"""A tenth of a second, so that other methods get their turn."""
_MATRIX_WORK = 3000
"""What Python spends on each matrix that is extended."""
_CODE_WORK = 10_000
"""Likewise on each whole output code."""
_FUEL_WITHOUT_SYMMETRY = 100_000
"""Finding an output code's symmetries takes about as long, so they wait until its search has lasted this."""
_MOST_MATRICES = 200_000
"""Each is remembered, and must fit in a certificate."""


class Image(NamedTuple):
    """A matrix that has the key of an earlier one, and the recipes by which each reaches it."""

    path: Path
    recipe: Ints
    earlier: Path
    earlier_recipe: Ints


@dataclass
class Record:
    """All that a proof needs. The checker repeats the rest of the search, which takes it so much work."""

    images: list[Image] = field(default_factory=list)
    symmetries: dict[Path, list[Symmetry]] = field(default_factory=dict)
    matrices: int = 0
    codes: int = 0
    branches: int = 0
    listing_work: int = 0
    search_work: int = 0


class RowSearch:
    """`share` is the part of the tree that is refuted, by a count that takes siblings to be equally large."""

    def __init__(self, model: Model, spaces: Spaces, deadline: Deadline, rng: np.random.Generator) -> None:
        self.model, self.codes, self.record = model, OutputCodes(model, spaces), Record()
        self.share, self.work = 0.0, 0
        self._spaces, self._deadline, self._rng = spaces, deadline, rng
        self._layout = new_layout(model)
        self._listing = Listing(self._layout, spaces, model.goal.rate)
        self._refuted: dict[bytes, tuple[Path, Ints]] = {}
        self._step_ends = _FIRST_FUEL

    @property
    def work_left(self) -> float:
        """The work that the rest would take at the pace so far."""
        return self.work * (1 - self.share) / self.share if self.share else math.inf

    def _spend(self, work: int) -> Steps[None]:
        self.work += work
        if self.work >= self._step_ends:
            yield
            self._step_ends = self.work + min(_MOST_FUEL, _FIRST_FUEL + self.work // 4)

    def run(self, path: Path = (), share: float = 1.0) -> Steps[Ints | None]:
        """Return the coefficients of a code whose output code starts with these columns, if there is one."""
        if len(path) == len(self.model.outputs):
            return (yield from self._search_rows(path, share))
        kinds: dict[bytes, tuple[Path, Ints]] = {}
        yield from self._spend(_MATRIX_WORK)
        for longer in self.codes.extensions(path):
            yield from self._spend(self.codes.key_work(len(longer)))
            self.record.matrices += 1
            if self.record.matrices > _MOST_MATRICES:
                raise TooLargeError("the search over error rows would have too many output codes to try")
            key, recipe = self.codes.key(longer)
            if earlier := self._refuted.get(key) or kinds.get(key):
                self.record.images.append(Image(longer, recipe, *earlier))
            else:
                kinds[key] = longer, recipe
        self.share += 0 if kinds else share
        for key, (longer, recipe) in kinds.items():
            if (coefficients := (yield from self.run(longer, share / len(kinds)))) is not None:
                return coefficients
            self._refuted[key] = longer, recipe
        return None

    def _meter(self) -> tuple[Ints, int]:
        fuel = max(_CODE_WORK, self._step_ends - self.work)
        return self._deadline.meter(fuel), fuel

    def _search_rows(self, path: Path, share: float) -> Steps[Ints | None]:
        record, words, candidates = self.record, self.codes.matrix(path), None
        record.codes += 1
        yield from self._spend(_CODE_WORK)
        self._listing.start(words)
        while candidates is None:
            meter, fuel = self._meter()
            candidates = self._listing.run(meter)
            record.listing_work += (work := fuel - int(meter[FUEL]))
            yield from self._spend(work)
        state, before = new_state(self._layout, candidates), self.share
        meter, fuel = self._deadline.meter(_FUEL_WITHOUT_SYMMETRY), _FUEL_WITHOUT_SYMMETRY
        outcome = search(self._layout, self._spaces, candidates, state, meter)
        if outcome == PAUSED and (symmetries := self.codes.own_symmetries(path, self._rng)):
            record.symmetries[path] = symmetries
            candidates = candidates._replace(orbit=self.codes.orbits(candidates.rows, symmetries))
            state = new_state(self._layout, candidates)
        while True:
            self.share = before + share * (share_done(state) if outcome == PAUSED else 1)
            record.search_work += (work := fuel - int(meter[FUEL]))
            yield from self._spend(work)
            if outcome != PAUSED:
                break
            meter, fuel = self._meter()
            outcome = search(self._layout, self._spaces, candidates, state, meter)
        record.branches += int(state.branches[0])
        return self._coefficients(words, state.rows) if outcome == FOUND else None

    def _coefficients(self, words: Bytes, rows: Bytes) -> Ints:
        """Read the local coefficients off the rows. A copy of an output repeats its one input."""
        goal, row_of, field = self.model.goal, self.model.row_of, tables(self._spaces.order)
        network, layout = goal.network, wiring(goal.network, goal.rate)
        coefficients = np.zeros(len(layout.inputs), np.int64)
        coefficients[layout.start[:-1]] = 1
        for node, leaving in network.outgoing.items():
            following = [e for e in leaving if e in row_of]
            entering = network.incoming[node] if following else ()
            vectors = words if node == network.source else rows[[row_of[e] for e in entering]]
            for place, vector in enumerate(vectors):
                # A sink that also relays hears the channel itself, and that needs no coefficient.
                own = [self.model.outputs.index(e) for e in entering[place : place + 1] if node in goal.beta]
                factors = factors_for(
                    field, ints(rows[[*map(row_of.__getitem__, following), *own]]), ints(vector)
                )
                coefficients[layout.start[following] + place] = factors[: len(following)]
        return coefficients
