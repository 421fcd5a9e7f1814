"""Gaussian elimination on field tables."""

import numpy as np

from ..runtime.compiled import Ints, Ints2, compiled_no_alloc, ints
from .fields import Tables, add, inv, mul, neg

__all__ = ["add_multiple", "factors_for", "left_null_space", "product", "rank", "row_reduce", "scale"]


@compiled_no_alloc
def add_multiple(field: Tables, target: Ints, factor: int, row: Ints) -> None:
    """Add factor·row to `target`."""
    for j in range(len(row)):
        target[j] = add(field, target[j], mul(field, factor, row[j]))


@compiled_no_alloc
def scale(field: Tables, row: Ints, factor: int) -> None:
    """Multiply `row` by `factor`."""
    for j in range(len(row)):
        row[j] = mul(field, factor, row[j])


@compiled_no_alloc
def row_reduce(field: Tables, matrix: Ints2, columns: int) -> int:
    """Bring the first `columns` columns to reduced echelon form in place, and return their rank."""
    found = 0
    for column in range(columns):
        pivot = found
        while pivot < len(matrix) and matrix[pivot, column] == 0:
            pivot += 1
        if pivot == len(matrix):
            continue
        for j in range(matrix.shape[1]):
            matrix[found, j], matrix[pivot, j] = matrix[pivot, j], matrix[found, j]
        scale(field, matrix[found], inv(field, matrix[found, column]))
        for i in range(len(matrix)):
            if i != found and matrix[i, column] != 0:
                add_multiple(field, matrix[i], neg(field, matrix[i, column]), matrix[found])
        found += 1
    return found


@compiled_no_alloc
def _add_product(field: Tables, target: Ints2, left: Ints2, right: Ints2) -> None:
    for i in range(len(left)):
        for k in range(len(right)):
            if left[i, k]:
                add_multiple(field, target[i], left[i, k], right[k])


def product(field: Tables, left: Ints2, right: Ints2) -> Ints2:
    """Return the product of two small matrices in C order, for which NumPy's overhead would be too much."""
    target = np.zeros((len(left), right.shape[1]), np.int64)
    _add_product(field, target, left, right)
    return target


def rank(field: Tables, matrix: Ints) -> int:
    """Return the rank of `matrix`."""
    return row_reduce(field, ints(matrix), matrix.shape[1])


def left_null_space(field: Tables, matrix: Ints) -> Ints:
    """Return a basis of the x with x·matrix = 0, one to a row."""
    rows, columns = matrix.shape
    augmented = ints(np.hstack([matrix, np.eye(rows, dtype=np.int64)]))
    return ints(augmented[row_reduce(field, augmented, columns) :, columns:])


def factors_for(field: Tables, rows: Ints, vector: Ints) -> Ints:
    """Return factors by which the rows add up to `vector`, which must be in their span."""
    system, factors = ints(np.vstack([rows, vector]).T), np.zeros(len(rows), np.int64)
    for equation in system[: row_reduce(field, system, len(rows))]:
        factors[np.flatnonzero(equation)[0]] = equation[-1]
    return factors
