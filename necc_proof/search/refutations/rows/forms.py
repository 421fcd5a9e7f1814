"""The one test that the search over error rows needs: is a vector in a span, and outside a smaller one?

A span is held as the linear forms that vanish on it. Forms read only the entries in `columns`.
"""

from ....runtime.compiled import ZERO, Ints, compiled_subroutine
from ..points.spaces import Bytes, Spaces

__all__ = ["all_forms", "between", "form_value", "widen", "widen_by_all"]


@compiled_subroutine
def form_value(spaces: Spaces, forms: Bytes, form: int, columns: Ints, vector: Bytes) -> int:
    """Return the value of one of the forms."""
    total = ZERO
    for place in range(len(columns)):
        total = spaces.plus[total, spaces.times[forms[form, place], vector[columns[place]]]]
    return int(total)


@compiled_subroutine
def all_forms(forms: Bytes, columns: Ints) -> int:
    """Start with the span of nothing, and return the number of its forms."""
    for form in range(len(columns)):
        for place in range(len(columns)):
            forms[form, place] = form == place
    return len(columns)


@compiled_subroutine
def widen(spaces: Spaces, forms: Bytes, count: int, columns: Ints, vector: Bytes) -> int:
    """Add a vector to the span of the first `count` forms, and return their new number.

    A form that drops out moves to just behind them, so the first `count` still vanish just on the old span.
    """
    pivot, lead = -1, ZERO
    for form in range(count - 1, -1, -1):
        entry = form_value(spaces, forms, form, columns, vector)
        if entry and pivot < 0:
            pivot, lead = form, entry
        elif entry:
            times = spaces.times[spaces.cancel[entry, lead]]
            for place in range(len(columns)):
                forms[form, place] = spaces.plus[forms[form, place], times[forms[pivot, place]]]
    if pivot < 0:
        return count
    for place in range(len(columns)):
        forms[pivot, place], forms[count - 1, place] = forms[count - 1, place], forms[pivot, place]
    return count - 1


@compiled_subroutine
def widen_by_all(spaces: Spaces, forms: Bytes, count: int, columns: Ints, vectors: Bytes) -> int:
    """Add each row of `vectors`."""
    for row in range(len(vectors)):
        count = widen(spaces, forms, count, columns, vectors[row])
    return count


@compiled_subroutine
def between(spaces: Spaces, forms: Bytes, wide: int, narrow: int, columns: Ints, vector: Bytes) -> bool:
    """Tell whether the first `wide` forms vanish on the vector, and the first `narrow` do not all."""
    form = 0
    while form < narrow and not form_value(spaces, forms, form, columns, vector):
        form += 1
    return wide <= form < narrow
