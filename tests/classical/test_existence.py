import collections
import itertools

import numpy as np
import pytest

from necc_proof.algebra.fields import tables
from necc_proof.classical import classification, finding
from necc_proof.classical.classification import complete_search
from necc_proof.classical.constacyclic import _ring, factors, twists
from necc_proof.classical.delsarte import multipliers
from necc_proof.classical.exclusion import Excluder, Lemma
from necc_proof.classical.existence import decide
from necc_proof.errors import TooLargeError
from necc_proof.runtime.clock import Deadline, finish
from tests.classical.plain import best_distance, has_distance, plain_distance

SMALL = [(2, 3, 11), (2, 4, 10), (2, 5, 9), (3, 3, 9), (3, 4, 7), (4, 3, 7), (5, 3, 6), (7, 2, 9)]


def is_code(generator, parameters, order):
    length, dimension, distance = parameters
    return generator.shape == (dimension, length) and has_distance(tables(order), generator, distance)


@pytest.mark.parametrize(("order", "dimension", "longest"), SMALL)
def test_the_search_and_the_lemmas_agree_with_trying_every_multiset(order, dimension, longest):
    field = tables(order)
    for length in range(dimension + 1, longest + 1):
        best = best_distance(field, length, dimension)
        for distance in range(1, best + 1):
            generator = finish(complete_search(field, length, dimension, range(distance, length + 1)))
            assert plain_distance(field, generator) == distance
        assert finish(complete_search(field, length, dimension, range(best + 1, length + 2))) is None
        excluder = Excluder(order, Deadline())
        assert not finish(excluder.exclude((length, dimension, best), 10**9))
        assert finish(excluder.exclude((length, dimension, best + 1), 10**9))


@pytest.mark.parametrize(
    ("order", "code"),
    [(2, (24, 12, 8)), (2, (16, 5, 8)), (3, (12, 6, 6)), (3, (14, 7, 6)), (4, (12, 6, 6)), (4, (17, 4, 12))],
)
def test_the_search_reaches_codes_that_are_all_but_unique(order, code):
    excluder = Excluder(order, Deadline())
    assert not finish(excluder.exclude(code))
    assert not finish(excluder.search(code, 10**11))
    assert is_code(excluder.code_giving(code), code, order)


def test_a_search_that_outgrows_its_memory_proves_nothing(monkeypatch):
    monkeypatch.setattr(classification, "_MOST_CODES", 2)
    with pytest.raises(TooLargeError):
        finish(complete_search(tables(4), 12, 7, range(5, 13)))
    assert finish(Excluder(4, Deadline()).search((12, 7, 5), 10**11)) is None


def test_linear_programming_allows_the_golay_code_and_nothing_larger():
    assert multipliers(24, 12, 2, range(8, 25), (), Deadline()) is None
    assert multipliers(24, 13, 2, range(8, 25), (), Deadline())


def test_each_rule_is_used():
    found = [finish(Excluder(q, Deadline()).exclude(code)) for q, code in [(2, (12, 5, 5)), (3, (21, 6, 12))]]
    assert {"parity", "delsarte", "griesmer"} <= {lemma.rule for last in found for lemma in last.chain()}
    assert "search" not in {lemma.rule for last in found for lemma in last.chain()}
    assert finish(decide((12, 7, 5), 4, np.random.default_rng(0), Deadline())).rule == "search"


@pytest.mark.parametrize("order", [2, 3, 4, 9])
def test_the_factors_multiply_back_and_only_the_linear_ones_have_roots(order):
    ring = _ring(order)
    for period in range(1, 22):
        for twist in twists(period, order):
            found = factors(period, twist, order)
            assert ring.product(found) == (ring.minus[twist], *[0] * (period - 1), 1)
            linear = ((c, 1) for c in range(order))
            assert all(ring.remainder(f, root) for root in linear for f in found if len(f) > 2)
    assert collections.Counter(map(len, factors(23, 1, 2))) == {2: 1, 12: 2}


def first_code(attempts):
    return next(found for found in itertools.islice(attempts, 50_000) if not isinstance(found, int))


@pytest.mark.parametrize(
    ("order", "code"),
    [(2, (21, 10, 7)), (2, (63, 45, 7)), (3, (20, 10, 6)), (3, (22, 10, 9)), (4, (17, 9, 7))],
)
def test_constacyclic_codes_are_shortened_punctured_and_extended(order, code):
    attempts = finding.constacyclic_codes(tables(order), code, np.random.default_rng(0), Deadline())
    assert is_code(first_code(attempts), code, order)


@pytest.mark.parametrize(("order", "code"), [(3, (20, 5, 12)), (4, (18, 6, 9)), (7, (15, 3, 12))])
def test_orbits_of_points_make_codes(order, code):
    assert is_code(
        first_code(finding.orbit_codes(tables(order), code, np.random.default_rng(0))), code, order
    )


def test_quasi_twisted_parity_checks_make_a_code_of_high_rate():
    attempts = finding.quasi_twisted_codes(tables(4), (24, 15, 6), np.random.default_rng(0), Deadline())
    assert is_code(first_code(attempts), (24, 15, 6), 4)


def test_a_decision_is_a_code_or_a_lemma():
    found, excluded = (finish(decide((20, 6, d), 3, np.random.default_rng(0), Deadline())) for d in (10, 11))
    assert is_code(found, (20, 6, 10), 3)
    assert isinstance(excluded, Lemma)
