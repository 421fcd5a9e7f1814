import itertools

import numpy as np
import pytest

from necc_proof import Code, minimum_distance, minimum_field
from necc_proof.algebra.orders import field_orders
from necc_proof.classical.bounds import THEOREMS, violated_theorem
from necc_proof.classical.constructions import classical_code, longest_arc
from necc_proof.runtime.clock import Deadline
from properties.depth import LONG, only_long


def distance(columns, order):
    length, dimension = columns.shape
    code = Code.from_coefficients(f"parallel:{length}", dimension, order, columns.ravel())
    return minimum_distance(code, "t").distance


def longest_known_mds_code(k, q):
    if k >= q:
        return q + 2 if (k, q) == (3, 4) else k + 1
    return q + 2 if q % 2 == 0 and k in (3, q - 1) else q + 1


@pytest.mark.parametrize("q", list(itertools.islice(field_orders(), 20)))
def test_no_theorem_rules_out_an_mds_code_that_exists(q):
    for k in range(2, q + 4):
        longest = longest_known_mds_code(k, q)
        assert not any(violated_theorem(n, k, n - k + 1, q) for n in range(k, longest + 1))
        assert violated_theorem(longest + 1, k, longest + 2 - k, q) or (q > 9 and k > 5)


@pytest.mark.parametrize(
    "code",
    [
        (7, 4, 3, 2),
        (8, 4, 4, 2),
        (23, 12, 7, 2),
        (24, 12, 8, 2),
        (12, 6, 6, 3),
        (17, 13, 4, 4),
        (13, 3, 9, 3),
        (10, 6, 4, 3),
        (26, 22, 4, 5),
        (12, 6, 6, 4),
        (17, 4, 12, 4),
        (15, 5, 7, 2),
        (32, 6, 16, 2),
        (56, 6, 36, 3),
        (78, 6, 56, 4),
    ],
)
def test_no_theorem_rules_out_a_perfect_or_extremal_code(code):
    assert violated_theorem(*code) is None


@pytest.mark.parametrize("q", [2, 3, only_long(4), only_long(5)])
def test_what_the_theorems_rule_out_the_plain_search_refutes(q):
    used = set()
    for n in range(3, 8):
        for k in range(2, n):
            least = next((d for d in range(2, n - k + 2) if violated_theorem(n, k, d, q)), None)
            if least:
                used |= {key for key, (_, rules_out) in THEOREMS.items() if rules_out(n, k, least, q)}
                found = minimum_field(f"parallel:{n}", k, least - 1, fields=[q], engine="z3", jobs=1).fields[
                    q
                ]
                assert found.verdict == "impossible"
    assert {"griesmer", "bush", "ball"} <= used


def test_one_step_past_an_extremal_code_is_ruled_out():
    assert violated_theorem(11, 7, 4, 3) == violated_theorem(18, 14, 4, 4) == "ovoid"
    assert violated_theorem(13, 6, 5, 2) == violated_theorem(12, 4, 7, 3) == "residual"


@pytest.mark.parametrize("q", [2, 3, 4])
def test_no_theorem_rules_out_a_code_that_can_be_built(q):
    for n in range(8, 15 if LONG else 10):
        for k in range(3, n - 2):
            least = next((d for d in range(2, n - k + 2) if violated_theorem(n, k, d, q)), None)
            assert not least or classical_code(n, k, least, q, np.random.default_rng(0), Deadline()) is None


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
def test_arcs_are_mds_codes(q):
    for k in range(1, 7):
        columns = longest_arc(k, q, 12)
        assert distance(columns, q) == len(columns) - k + 1
        assert k == 1 or len(columns) == longest_known_mds_code(k, q)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_a_constructed_code_has_the_distance_asked(q):
    built = 0
    for n, k, d in itertools.product((5, 8), (2, 3, 4), (1, 3, 4)):
        if d <= n - k + 1 and not violated_theorem(n, k, d, q):
            columns = classical_code(n, k, d, q, np.random.default_rng(0), Deadline())
            built += columns is not None
            assert columns is None or (columns.shape == (n, k) and distance(columns, q) >= d)
    assert built >= 12


def test_the_hyperoval_dual_is_built():
    assert distance(classical_code(10, 7, 4, 8, np.random.default_rng(0), Deadline()), 8) == 4
