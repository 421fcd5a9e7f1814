"""Conditions and leaks as tests on extended kernels: which points they leave to one more channel.

Both speak of the *lack* of some channels: the rank of the target forms on the scenarios in which those
channels are all zero. That is the dimension of the forms' span, modulo the span of the channels' kernels. A
condition says that the lack of its silent channels is at most its number of spare items. A leak says that the
lack of its channels is the whole dimension of what is hidden.

Asking one more channel to be zero is one linear equation on those scenarios. It lowers the lack by 1 if it
holds in all of them in which the target is zero, but not in all of them. Otherwise the lack stays.

A large tree meets the same few spaces of scenarios millions of times, so every result here is remembered.
"""

import functools
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..arithmetic.field import Field, Table, Vector
from ..goal import Form, Goal
from ..reading import Budget
from .conditions import Condition, Leak
from .points import Space, lowest

Kernels = tuple[Vector, ...]
Heard = int | frozenset[Vector]
"""Names the scenarios in which some channels are not all zero, so that `|` joins two lists of channels.

Where the scenarios are few, it is the set of those, as points. Two lists with one span then have the same
name, whatever their kernels. Where they are many, it is just the set of the kernels.
"""

_FEW_SCENARIOS = 2**13


class Test(NamedTuple):
    """The lack of the `channels` is at most `spare`, or is as large as can be if that is None.

    `view` is the number of the list of rows that make its scenarios, and `target` that of its forms.
    """

    channels: Sequence[int]
    view: int
    target: int
    spare: int | None


class Signal:
    """An extended `kernel`, and by view, the scenarios in which it is `heard`."""

    def __init__(self, kernel: Vector, heard: Callable[[Vector, int], Heard]) -> None:
        self.kernel, self.heard = kernel, Table(functools.partial(heard, kernel))


class Ranks:
    """A kernel has an entry for each of the `rows`: the channels that some condition lets fail, and then the
    message symbols. A *view* keeps the rows of one test, and `nothing[view]` is what is heard on no channel.
    """

    def __init__(self, goal: Goal, field: Field, errors: Sequence[int], budget: Budget) -> None:
        self.goal, self.field, self.budget = goal, field, budget
        self.rows = [*errors, *goal.symbols]
        self._place = {row: place for place, row in enumerate(self.rows)}
        self._views: list[list[int]] = []
        self.nothing: list[Heard] = []
        self._targets: list[tuple[int, list[Vector]]] = []
        self._view, self._target = functools.cache(self._new_view), functools.cache(self._new_target)
        self.space = functools.cache(lambda dimension: Space(field, dimension, budget))
        self.signal = functools.lru_cache(2**15)(self._signal)
        self._signal_of = functools.lru_cache(2**13)(lambda kernel: Signal(kernel, self._heard))
        self.seen = functools.lru_cache(2**12)(self._seen)
        self.allowed = functools.lru_cache(2**18)(self._allowed)
        self._silent = functools.lru_cache(2**16)(self._find_silent)

    def condition(self, condition: Condition) -> Test:
        errors, symbols, silent, wanted, spare = condition
        view = self._view((*errors, *symbols))
        return Test(silent, view, self._target(wanted, len(errors), tuple(symbols)), spare)

    def leak(self, leak: Leak) -> Test:
        symbols = tuple(self.goal.symbols)
        return Test(leak.channels, self._view(symbols), self._target(leak.hidden, 0, symbols), None)

    def _are_few(self, width: int) -> bool:
        return 0 < width <= _FEW_SCENARIOS.bit_length() and self.field.order ** (width - 1) < _FEW_SCENARIOS

    def _new_view(self, rows: tuple[int, ...]) -> int:
        self._views.append([self._place[row] for row in rows])
        self.nothing.append(0 if self._are_few(len(rows)) else frozenset())
        return len(self._views) - 1

    def _new_target(self, forms: tuple[Form, ...], errors: int, symbols: tuple[int, ...]) -> int:
        """Note the number of rows, and a basis of the forms. A form is zero in the rows of the errors."""
        self.budget.spend(len(forms) ** 2 * self.goal.rate // 8)
        factors = [self.goal.factors(form, self.field.prime) for form in forms]
        basis = self.field.echelon([0] * errors + [row[d] for d in symbols] for row in factors)
        self._targets.append((errors + len(symbols), basis))
        return len(self._targets) - 1

    def _signal(self, e: int, vector: Vector, inputs: tuple[Signal, ...]) -> Signal:
        """Return the extended kernel f_e = Σ k_{d,e}·f_d + 1_e. A message symbol has no inputs."""
        kernel = tuple([1 if row == e else 0 for row in self.rows])
        for k, signal in zip(vector, inputs, strict=True):
            if k:
                kernel = self.field.add_multiple(kernel, k, signal.kernel)
        return self._signal_of(kernel)

    def _heard(self, kernel: Vector, view: int) -> Heard:
        entries = tuple([kernel[place] for place in self._views[view]])
        if isinstance(self.nothing[view], frozenset):
            return frozenset([entries])
        return self.space(len(entries)).off(entries)

    def _seen(self, signals: tuple[Signal, ...]) -> Table:
        """Return, by view, the entries of these kernels that count."""
        return Table(lambda view: tuple([tuple([s.kernel[i] for i in self._views[view]]) for s in signals]))

    def _unheard(self, heard: Heard, width: int) -> list[Vector]:
        """Return a basis of the scenarios in which nothing is heard."""
        if isinstance(heard, frozenset):
            return self.field.null_space(heard, width)
        space, basis = self.space(width), list[Vector]()
        while left := space.everything & ~heard & ~space.span(tuple(basis)):
            basis.append(space.points[lowest(left)])
        return basis

    def _find_silent(self, heard: Heard, target: int) -> tuple[list[Vector], list[Vector]]:
        """Return such a basis in two parts. The first spans those in which the target forms are zero.

        Write the forms' values before each scenario. In an echelon form, the values that are not all zero
        are independent. So the length of the second part is the lack.
        """
        width, forms = self._targets[target]
        rows = self.field.echelon((*self.field.products(forms, x), *x) for x in self._unheard(heard, width))
        harmless = [row[len(forms) :] for row in rows if not any(row[: len(forms)])]
        return harmless, [row[len(forms) :] for row in rows if any(row[: len(forms)])]

    def lack(self, heard: Heard, target: int) -> int:
        return len(self._silent(heard, target)[1])

    def _allowed(self, heard: Heard, inputs: Kernels, target: int, spare: int | None) -> int:
        """Return the vectors with which a channel that has these `inputs` passes, beside what is `heard`."""
        space = self.space(len(inputs))
        anything = space.everything | space.zero
        harmless, lacking = self._silent(heard, target)
        if spare is None:
            if len(lacking) < len(self._targets[target][1]):
                return 0
            return anything & ~self._lowering(space, inputs, harmless, lacking)
        if len(lacking) <= spare:
            return anything
        if len(lacking) == spare + 1:
            return self._lowering(space, inputs, harmless, lacking)
        return 0

    def _lowering(self, space: Space, inputs: Kernels, harmless: list[Vector], lacking: list[Vector]) -> int:
        """Return the points that lower the lack: zero in each harmless scenario, and not in some other.

        The channel's symbol is the product of its point with the symbols on its inputs.
        """
        lowering = 0
        for scenario in lacking:
            lowering |= space.off(self.field.products(inputs, scenario))
        for scenario in harmless:
            lowering &= ~space.off(self.field.products(inputs, scenario))
        return lowering
