"""The searches over points for one goal: one for each field, on models that they share."""

import warnings
from collections.abc import Mapping

from ....algebra.orders import split_order
from ....errors import Notice, TooLargeError
from ....goals.goal import Goal
from ....runtime.clock import Deadline, SharedSteps, Steps
from ..automorphisms import Permutation, find_automorphisms
from ..dependence import Dependence
from .exploration import Checkpoint, Exploration
from .model import Model, build_model
from .spaces import build_spaces, check_size, point_count

__all__ = ["Searches"]

_MOST_DOMAIN_WORDS = 20_000_000
"""Each level keeps every variable's domain, and this many words are 160 MB for each core."""


class Searches:
    """`started` has each field's search once it is set up. One that is `saved` goes on from there.

    With `keep`, the searches record their steps for a proof.
    """

    def __init__(
        self,
        goal: Goal,
        deadline: Deadline,
        seed: int,
        keep: bool = False,
        saved: Mapping[int, Checkpoint] | None = None,
    ) -> None:
        self._goal, self._deadline, self._seed, self.keep = goal, deadline, seed, keep
        self.saved = dict(saved or {})
        self._model = SharedSteps(self._build_model())
        self._by_prime: dict[int, Model] = {}
        self._fields: dict[int, SharedSteps[Exploration]] = {}
        self.started: dict[int, Exploration] = {}
        self.refused: set[int] = set()

    def _build_model(self) -> Steps[tuple[Model, list[Permutation]]]:
        flow = Dependence(self._goal)
        _check_memory(len(flow.variables), 1)
        model = yield from build_model(self._goal, flow, self._deadline)
        if model.layout.colouring or not self._goal.plain:
            return model, []
        classes = [found.channels for found in model.classes]
        return model, find_automorphisms(self._goal, flow.channels, classes, self._deadline)

    def model(self, order: int) -> Steps[Model]:
        """Return the model for this field. Raises `TooLargeError` where it would not fit."""
        model, _ = yield from self._model.get()
        if (prime := split_order(order)[0]) == 2 or model.for_every_field:
            return model
        if prime not in self._by_prime:
            self._by_prime[prime] = model.in_characteristic(prime)
        return self._by_prime[prime]

    def _start(self, order: int) -> Steps[Exploration]:
        network = self._goal.network
        if self._goal.plain:  # Its widest node is known before the model is built.
            tails = {network.channels[e][0] for e in network.connective(*network.sinks)}
            check_size(max(self._goal.rate, *(len(network.incoming[node]) for node in tails)), order)
        model, (_, others) = (yield from self.model(order)), (yield from self._model.get())
        if model.broken:
            raise AssertionError("no filter guards a condition without variables, so no search may start")
        _check_memory(model.layout.variables, 1 + point_count(max(model.dimensions), order) // 64)
        spaces = yield from build_spaces(model.dimensions, order)
        exploration = Exploration(model, spaces, others, self._seed, self.keep)
        if order in self.saved and not (yield from exploration.resume(self.saved[order])):
            message = f"the saved search over GF({order}) does not fit this tree, so it starts again"
            warnings.warn(message, Notice, stacklevel=2)
        self.started[order] = exploration
        return exploration

    def start(self, order: int) -> Steps[Exploration]:
        """Return the field's search. Raises `TooLargeError` where its tables would not fit."""
        try:
            return (yield from self._fields.setdefault(order, SharedSteps(self._start(order))).get())
        except TooLargeError:
            self.refused.add(order)
            raise

    def forget(self, order: int) -> None:
        """Free the memory of a search that is no longer wanted."""
        search = self.started[order]
        if checkpoint := search.refutation():
            self.saved[order] = checkpoint
        else:
            self.saved.pop(order, None)
        del self.started[order], self._fields[order]

    def checkpoints(self) -> dict[int, Checkpoint]:
        """Return what to save of each field's search, to go on from it later."""
        started = dict(self.started)
        running = {order: search.snapshot() for order, search in started.items() if search.solution is None}
        return {order: found for order, found in dict(self.saved).items() if order not in started} | running


def _check_memory(variables: int, words: int) -> None:
    if variables * variables * words > _MOST_DOMAIN_WORDS:
        raise TooLargeError(f"{variables:,} coding channels are too many for the search over points")
