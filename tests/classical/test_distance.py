import numpy as np
import pytest

from necc_proof.algebra.fields import tables
from necc_proof.classical import distance as module
from necc_proof.classical.distance import INFORMATION_SETS, LISTING, PATTERNS, REED_SOLOMON, DistanceSearch
from necc_proof.classical.reed_solomon import recognise
from necc_proof.runtime.clock import Deadline, Stopped
from properties.depth import LONG
from tests.classical.plain import plain_distance, reed_solomon


def random_code(length, dimension, order, seed=0):
    rest = np.random.default_rng(seed).integers(order, size=(dimension, length - dimension))
    return tables(order), np.hstack([np.eye(dimension, dtype=np.int64), rest])


def finished(*arguments, **options):
    search = DistanceSearch(*arguments, **options)
    search.run(Deadline())
    return search


@pytest.mark.parametrize("tails", [8, 2**15])
@pytest.mark.parametrize("size", [(29, 11, 2), (19, 7, 3), (14, 5, 4), (11, 4, 7)])
def test_the_methods_agree_however_the_lists_are_split(monkeypatch, size, tails):
    monkeypatch.setattr(module, "_MOST_TAILS", tails)
    for seed in range(8 if LONG else 3):
        code = random_code(*size, seed)
        found = {finished(*code, only=method).lower for method in (None, INFORMATION_SETS, LISTING, PATTERNS)}
        assert found == {plain_distance(*code)}


@pytest.mark.parametrize(
    ("size", "method"), [((90, 7, 4), LISTING), ((64, 32, 2), INFORMATION_SETS), ((14, 7, 65537), PATTERNS)]
)
def test_each_method_is_chosen_where_it_is_cheapest(size, method):
    assert finished(*random_code(*size)).method == method


def test_a_long_reed_solomon_code_needs_no_search():
    search = DistanceSearch(tables(64), reed_solomon(tables(64), 65, 30, np.random.default_rng(0)))
    assert (search.finished, search.lower, search.method) == (True, 36, REED_SOLOMON)


def test_a_repeated_point_is_no_reed_solomon_code():
    generator = reed_solomon(tables(11), 9, 3, np.random.default_rng(0))
    assert recognise(tables(11), generator)
    assert not recognise(tables(11), generator[:, [*range(9), 8]])


def test_a_stopped_search_keeps_true_bounds():
    code = random_code(64, 32, 2)
    search = DistanceSearch(*code)
    with pytest.raises(Stopped):
        search.run(Deadline(0))
    assert search.lower < finished(*code).lower <= search.upper
