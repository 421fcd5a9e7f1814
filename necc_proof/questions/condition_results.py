"""The answer to the question for which values of its parameters a code meets a goal."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from ..codes.code import Code
from ..display import Displayable
from ..goals.goal import Goal
from ..symbolic.parametric import ParametricCode

__all__ = ["Condition", "Conditions", "Equations"]


@dataclass(frozen=True)
class Condition:
    """An irreducible polynomial or a prime that must not vanish, with a sink and a pattern that need it.

    It is `necessary` if we proved that no code works where it is 0. Without a `sink`, it is a denominator in
    the local kernel of the channel in `pattern`, or with neither, a minor of the parity-check matrix.
    The polynomial 0 says that the pattern defeats the code, except perhaps where all of `unless` vanish.
    With the number of a `secret`, counted from 0, the pattern is that of the taps.
    """

    polynomial: sympy.Expr
    sink: str | None
    pattern: tuple[str, ...]
    necessary: bool
    unless: tuple[sympy.Expr, ...] = ()
    secret: int | None = dataclasses.field(default=None, repr=False)


@dataclass(frozen=True)
class Equations:
    """A code for a wider goal can work only where all of `zero` vanish. A prime means the characteristic.

    If they are `sufficient`, it works wherever they do and none of the `conditions` does.
    """

    zero: tuple[sympy.Expr, ...]
    conditions: tuple[Condition, ...]
    sufficient: bool

    @property
    def nonzero(self) -> tuple[sympy.Expr, ...]:
        """The polynomials and primes of the `conditions`."""
        return tuple(found.polynomial for found in self.conditions)

    @property
    def exact(self) -> bool:
        """Whether the code is proved to work exactly where `zero` vanish and `nonzero` do not."""
        return self.sufficient and all(found.necessary for found in self.conditions)


@dataclass(frozen=True)
class Conditions(Displayable):
    """The `family` meets the goal wherever none of `nonzero` vanishes, outside the `characteristics`.

    For a `field`, `count` is the number of values that work, or None if there are too many to count.
    `example` is one of them and `code` its code, which is verified. `generic` says that the family is a
    network's generic code.

    `chosen` says that other local kernels may fit the input at some values. If they could change the count,
    it is None, and lies `between` two numbers. If it `timed_out`, the one condition is 0,
    which claims nothing. So it is where a wider goal needs `equations`, which then say more.
    """

    view = "conditions"

    family: ParametricCode
    goal: Goal
    conditions: tuple[Condition, ...]
    generic: bool = False
    field: int | None = None
    count: int | None = None
    example: Mapping[str, int] | None = None
    code: Code | None = None
    chosen: bool = False
    between: tuple[int, int] | None = None
    timed_out: bool = False
    equations: Equations | None = None

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        """The family's parameters."""
        return self.family.parameters

    @property
    def characteristics(self) -> tuple[int, ...]:
        """The primes in which the code fails whatever the values. If it always fails, none is listed."""
        return tuple(int(c.polynomial) for c in self.conditions if c.necessary and c.polynomial.is_prime)

    @property
    def nonzero(self) -> tuple[sympy.Expr, ...]:
        """The other conditions. A prime among them is a characteristic that is not proved to fail."""
        return tuple(c.polynomial for c in self.conditions if not (c.necessary and c.polynomial.is_prime))

    @property
    def polynomial(self) -> sympy.Expr:
        """The product of all the conditions, as it stands in a proof."""
        return sympy.Mul(*(c.polynomial for c in self.conditions), evaluate=False)

    @property
    def exact(self) -> bool:
        """Whether the conditions are proved to be necessary as well as sufficient."""
        return all(c.necessary for c in self.conditions)

    @property
    def never(self) -> Condition | None:
        """The sink and pattern at fault, if the code is proved to work over no field."""
        return next((c for c in self.conditions if c.necessary and c.polynomial == 0), None)

    @property
    def decided(self) -> bool:
        """Whether the conditions were found, and a `field`, if there is one, has a count or an example."""
        return not self.timed_out and (
            self.field is None or self.count is not None or self.example is not None
        )
