"""The pivots of an integer code, against its kernels modulo each prime."""

import math

import pytest

from necc_proof.checker.arguments.integer_codes import pivots
from necc_proof.checker.reading import Budget
from tests.checker.small import goal_of


@pytest.mark.parametrize(("direct", "around"), [(1, 2), (3, -1), (2, 5)])
def test_paths_of_different_lengths_add_up(direct, around):
    """The message reaches b at once and by way of a, and b sends the sum."""
    goal = goal_of("sa ab sb bt", 1, t=0)
    kernels = {0: {-1: around}, 1: {0: 1}, 2: {-1: direct}, 3: {1: 1, 2: 1}}
    assert math.prod(pivots(kernels, goal, Budget())) == direct + around
