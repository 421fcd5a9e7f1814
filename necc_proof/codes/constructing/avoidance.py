"""Choosing a vector off a set of hyperplanes: step 7 of Algorithm 1, in its two forms.

Each row of `normals` is a non-zero linear form. Both forms follow Jaggi et al., as the paper proposes.
"""

import itertools

import numpy as np

from ...algebra.arrays import dot, negated, plus, reciprocal, times
from ...algebra.fields import Tables
from ...runtime.compiled import Ints, ints

__all__ = ["avoid_at_random", "avoid_deterministically"]

# With more than q forms, neither way is sure to succeed. The deterministic one then tries every vector, if
# vectors times forms stay below this.
_EXHAUSTIVE_WORK = 2_000_000
# The random one gives up after this many draws.
_TRIES_BELOW_THE_BOUND = 1000


def avoid_deterministically(field: Tables, normals: Ints) -> Ints | None:
    """Mend one form at a time. This cannot fail with at most q forms.

    If u is off the earlier hyperplanes and on the next, and y is off the next, then α·u + y is off the
    next for every α, and each earlier hyperplane excludes one α.
    """
    vector = np.zeros(normals.shape[1], np.int64)
    while not (values := dot(field, normals, vector)).all():
        first = int(np.argmin(values != 0))
        axis = int(np.argmax(normals[first] != 0))
        excluded = set(
            negated(field, times(field, normals[:first, axis], reciprocal(field, values[:first]))).tolist()
        )
        # The factor 0 comes last, since it drops all that was chosen so far.
        factors = itertools.chain(range(1, field.order), [0])
        factor = next((a for a in factors if a not in excluded), None)
        if factor is None:
            return _exhaustively(field, normals)
        vector = plus(field, times(field, factor, vector), np.eye(len(vector), dtype=np.int64)[axis])
    return vector


def _exhaustively(field: Tables, normals: Ints) -> Ints | None:
    distinct, size = np.unique(normals, axis=0), normals.shape[1]
    if field.order**size * len(distinct) > _EXHAUSTIVE_WORK:
        return None
    vectors = np.indices([field.order] * size).reshape(size, -1).T
    return next(iter(vectors[dot(field, vectors[:, None], distinct).all(axis=1)]), None)


def avoid_at_random(field: Tables, normals: Ints, rng: np.random.Generator) -> Ints | None:
    """Draw vectors until one is off every hyperplane.

    With at most q forms a draw succeeds with probability at least (q − 1)/q², so there is no limit then.
    """
    distinct, tries = np.unique(normals, axis=0), 0
    while len(distinct) <= field.order or tries < _TRIES_BELOW_THE_BOUND:
        vector = ints(rng.integers(field.order, size=normals.shape[1]))
        if dot(field, distinct, vector).all():
            return vector
        tries += 1
    return None
