"""What a search can find out about one field."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from ..classical.exclusion import Lemma
from ..clauses.encoding import Constraint, Secrecy
from ..runtime.compiled import Ints
from .refutations.colours import Colouring
from .refutations.demands import Demand
from .refutations.normal_form import NormalForm
from .refutations.packings import Packing
from .refutations.partial_cuts import Condition
from .refutations.points.exploration import Checkpoint, Exploration
from .refutations.rows.exploration import RowSearch

if TYPE_CHECKING:  # The algebra loads FLINT, which most searches do not need.
    from ..cases.classification import Classification
    from ..cases.search import Exclusion

__all__ = [
    "BySolver",
    "Candidate",
    "Cases",
    "ClassicalBound",
    "ClassicalChain",
    "Classified",
    "Conflict",
    "Count",
    "Finding",
    "Impossibility",
    "NoColours",
    "NoRows",
    "Outside",
    "Refutation",
    "SmallCut",
    "Subfield",
    "Tree",
    "involved_sinks",
]


@dataclass(frozen=True)
class Candidate:
    """Coefficients that a method believes to meet the goal, and how it found them."""

    order: int
    coefficients: Ints
    method: str


@dataclass(frozen=True)
class ClassicalBound:
    """A code would contain a classical code that a theorem rules out."""

    order: int
    demand: Demand
    theorem: str


@dataclass(frozen=True)
class ClassicalChain:
    """A code would contain a classical code that a lemma rules out, with those that it rests on."""

    order: int
    demand: Demand
    lemma: Lemma


@dataclass(frozen=True)
class Refutation:
    """No code in the normal form satisfies these constraints.

    They concern the goal for `sinks` alone or, with a `demand`, that classical code as a goal of its own.
    """

    order: int
    sinks: tuple[str, ...]
    form: NormalForm
    constraints: tuple[Constraint | Secrecy, ...]
    demand: Demand | None = None


@dataclass(frozen=True)
class Tree:
    """The search over points has refuted every branch, for the goal of `sinks` alone."""

    order: int
    sinks: tuple[str, ...]
    search: Exploration = field(repr=False)
    checkpoint: Checkpoint = field(repr=False)


@dataclass(frozen=True)
class NoRows:
    """The search over error rows has found none for any output code, for the goal of `sinks` alone."""

    order: int
    sinks: tuple[str, ...]
    search: RowSearch = field(repr=False)


@dataclass(frozen=True)
class NoColours:
    """The clauses of the colouring cannot be satisfied, for the goal of `sinks` alone."""

    order: int
    sinks: tuple[str, ...]
    colouring: Colouring = field(repr=False)


@dataclass(frozen=True)
class SmallCut:
    """The `condition` fails whatever the code is: its cut has too few channels for what the sink wants."""

    order: int
    condition: Condition


@dataclass(frozen=True)
class Count:
    """The field has room for at most `most` of the subspaces that the packing needs."""

    order: int
    packing: Packing
    most: int


@dataclass(frozen=True)
class Subfield:
    """A code over this field would also be one over its `extension`, which has none."""

    order: int
    extension: int


@dataclass(frozen=True)
class Cases:
    """The field falls under no case of the algebra's tree."""

    order: int
    exclusion: "Exclusion" = field(repr=False)


@dataclass(frozen=True)
class Classified:
    """The algebra has said which fields can have a code at all. The `order` means nothing."""

    order: int
    classification: "Classification" = field(repr=False)


@dataclass(frozen=True)
class Outside:
    """The field is none of those that the classification allows. With `nowhere`, it allows none."""

    order: int
    nowhere: bool


Conflict: TypeAlias = NoColours | NoRows | Refutation | Tree
"""What a complete search leaves. It names the sinks that cannot all be served."""
BySolver: TypeAlias = NoColours | Refutation
"""Proving one of these takes a solver about as long as finding it did."""
Impossibility: TypeAlias = (
    Cases | Outside | ClassicalBound | ClassicalChain | Conflict | Count | SmallCut | Subfield
)
Finding: TypeAlias = Candidate | Classified | Impossibility


def involved_sinks(conflict: Conflict) -> list[str]:
    """Guess which sinks conflict by themselves: those that had a part in the search, where that is known."""
    if isinstance(conflict, Tree):
        return conflict.search.involved_sinks()
    if isinstance(conflict, Refutation):
        mentioned = {found.sink for found in conflict.constraints if isinstance(found, Constraint)}
        return [sink for sink in conflict.sinks if sink in mentioned]
    if isinstance(conflict, NoColours):
        return conflict.colouring.crowded_sinks(conflict.order + 1)
    return list(conflict.sinks)
