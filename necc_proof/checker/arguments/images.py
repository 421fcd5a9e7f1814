"""The image of an assignment under the symmetries of a plain goal, for the words = and ~ of a tree.

Each step below is a map that takes the codes that meet the goal onto such codes. So if two assignments have
the same image, one can be completed to such a code just if the other can. Nothing rests on the converse.
"""

from collections.abc import Iterable, Mapping

from ..arithmetic.field import Field, Vector
from ..goal import Goal

Coefficients = dict[tuple[int, int], int]
"""k_{d,e} has the key (e, d)."""
Image = str
"""The triples e, d, k_{d,e} in which the coefficient is not zero, in order. As text they take little room."""


def image(
    goal: Goal, field: Field, vectors: Mapping[int, Vector], word: Iterable[Mapping[int, int]], power: int
) -> Image:
    """Map the local `vectors` by x ↦ x^power and the automorphisms in `word`; then fix basis and scales."""
    goal.require_plain("the image of a node")
    coefficients = {}
    for e, vector in vectors.items():
        for d, k in zip(goal.inputs(e), vector, strict=True):
            coefficients[e, d] = k
    coefficients = _by_frobenius(field, coefficients, power)
    for moved in word:
        coefficients = _by_automorphism(coefficients, moved)
    return _by_scaling(goal, field, _by_basis(goal, field, coefficients))


def _by_frobenius(field: Field, coefficients: Coefficients, power: int) -> Coefficients:
    """For a power of the characteristic, x ↦ x^power is an automorphism of the field, so ranks stay."""
    if power == 1:
        return coefficients
    return {pair: field.power(k, power) for pair, k in coefficients.items()}


def _by_automorphism(coefficients: Coefficients, moved: Mapping[int, int]) -> Coefficients:
    """An automorphism of the goal only renames the channels."""
    return {(moved.get(e, e), moved.get(d, d)): k for (e, d), k in coefficients.items()}


def _by_basis(goal: Goal, field: Field, coefficients: Coefficients) -> Coefficients:
    """Bring the matrix whose columns are the source's vectors to reduced row echelon form.

    Row operations change the basis of the message, which every sink wants whole.
    """
    columns = sorted({e for e, d in coefficients if d < 0})
    rows = field.echelon([coefficients[e, d] for e in columns] for d in goal.symbols)
    rows += [(0,) * len(columns)] * (goal.rate - len(rows))
    changed = dict(coefficients)
    for d, row in zip(goal.symbols, rows, strict=True):
        for e, k in zip(columns, row, strict=True):
            changed[e, d] = k
    return changed


def _by_scaling(goal: Goal, field: Field, coefficients: Coefficients) -> Image:
    """Scale channels and message symbols, so that the first coefficient between two groups of them is 1.

    Scaling e by s multiplies its coefficients by s, and divides by s those that read e or a copy of it.
    Scaling a whole group by one factor therefore changes no coefficient within the group.
    """
    origins = {(e, d): _origin(goal, d) for e, d in sorted(coefficients) if coefficients[e, d]}
    scale = {row: 1 for (e, _), origin in origins.items() for row in (e, origin)}
    group = {row: {row} for row in scale}

    def scaled(e: int, d: int) -> int:
        return field.mul(field.mul(coefficients[e, d], scale[e]), field.inv(scale[origins[e, d]]))

    for (e, d), origin in origins.items():
        if origin not in group[e]:
            factor = field.inv(scaled(e, d))
            for row in group[e]:
                scale[row] = field.mul(scale[row], factor)
            joined = group[e] | group[origin]
            for row in joined:
                group[row] = joined
    return " ".join(f"{e},{d},{scaled(e, d)}" for e, d in origins)


def _origin(goal: Goal, row: int) -> int:
    while row >= 0 and len(goal.inputs(row)) == 1:
        (row,) = goal.inputs(row)
    return row
