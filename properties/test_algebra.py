"""The set of fields that the algebra states, against a search of each field and against geometry."""

import collections
import itertools
import random

import pytest

from necc_proof import Goal, all_fields, verify_certificate, verify_code
from necc_proof.algebra.orders import orders_below
from necc_proof.cases.classification import Classifier
from necc_proof.cases.search import CaseSearch, within
from necc_proof.certificates.arguing import argue
from necc_proof.checker.cases.one_field import check_cases
from necc_proof.checker.reading import Budget
from necc_proof.codes.code import Code
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search.evidence import Candidate, Cases
from necc_proof.search.problem import Problem
from necc_proof.search.refutations.methods import point_search
from properties import configurations as known
from properties.all_codes import TooMany
from properties.depth import LONG, only_long
from properties.every_scenario import KINDS, has_code, seeded_goal
from tests.checker.making import checkers_goal

ORDERS = orders_below(10)


def searched(goal, order):
    """Whether the search over points, which knows no polynomial, finds a code."""
    found = next(filter(None, point_search(Problem(goal.simplest, Deadline(), 0), order)))
    return isinstance(found, Candidate)


def certified_set(goal):
    result = all_fields(goal, certify=True, jobs=1)
    check = verify_certificate(result.certificate)
    assert (check.problems, result.complete, result.certified) == ((), True, True)
    assert check.existence or check.classification.complete
    return result


def test_the_stated_set_is_that_of_the_search_of_each_field():
    """The goals are built on a hidden code over a small field, so that many depend on the field."""
    thresholds, patterns = [tuple(ORDERS[start:]) for start in range(len(ORDERS))], collections.Counter()
    for seed in range(200) if LONG else range(8, 28):
        goal = known.planted_goal(seed)
        result = certified_set(goal)
        pattern = tuple(order for order in ORDERS if searched(goal, order))
        assert tuple(order for order in result.orders if order in ORDERS) == pattern, seed
        patterns[pattern] += 1
        with_gaps = sum(times for pattern, times in patterns.items() if pattern not in thresholds)
        if not LONG and with_gaps >= 2 and patterns[tuple(ORDERS)] <= patterns.total() / 2:
            break
    assert patterns[tuple(ORDERS)] <= patterns.total() / 2
    assert with_gaps >= 2


@pytest.mark.parametrize("kinds", [[*KINDS], *(only_long([kind]) for kind in KINDS)], ids=" & ".join)
def test_each_field_is_decided_as_by_trying_every_code(kinds):
    """A code is verified, and an argument that there is none goes to the checker."""
    verdicts = collections.Counter()
    for kind, seed in itertools.product(kinds, range(4 if len(kinds) > 1 else 150)):
        goal = seeded_goal(kind, seed)
        search = CaseSearch(goal.simplest)
        for order in (2, 3):
            ended, found = finish(within(search.decide(order), 10 if len(kinds) > 1 else 60))
            if isinstance(found, list):
                assert verify_code(Code.from_coefficients(goal, None, order, found), beta=goal.beta).met
            elif ended:
                entry = next(filter(None, argue(goal.simplest, Cases(order, found), Deadline()))).entry
                check_cases(entry, checkers_goal(goal), order, Budget())
                try:
                    assert not has_code(goal, order), (kind, seed, order)
                except TooMany:
                    continue
            verdicts[isinstance(found, list) if ended else None] += 1
    assert min(verdicts[True], verdicts[False]) >= 5


@pytest.mark.parametrize("kind", KINDS)
def test_the_checker_accepts_what_is_stated_of_any_goal(kind):
    for seed in range(60 if LONG else 2):
        goal = seeded_goal(kind, seed, symbols=2 + LONG, nodes=2, sinks=3)
        result = all_fields(goal, certify=True, jobs=1, timeout=20)
        assert verify_certificate(result.certificate).problems == (), seed
        for order in (4, 11):
            code = result.code_over(order)
            assert (code is not None) == (order in result.orders)
            assert code is None or verify_code(code, beta=goal.beta).met


def characteristic(order):
    return next(prime for prime in itertools.count(2) if order % prime == 0)


DRAWINGS = {
    "non-Fano": (known.FANO[:-1], lambda q: q % 2 == 1),
    "MacLane": (known.MACLANE, lambda q: q % 3 != 2),
    "Pappus": (known.PAPPUS, lambda q: q == 4 or q >= 7),
    "Perles": (known.PERLES, lambda q: q % 5 in (0, 1, 4)),
    "Fano": (known.FANO, lambda q: q % 2 == 0),
    "Hesse": (known.HESSE, lambda q: q % 3 != 2),
    "non-Pappus": (known.PAPPUS[:-1], lambda q: False),
    "non-Desargues": (known.DESARGUES[:-1], lambda q: False),
    "the plane of order 3": (known.lines_of(known.plane(3), 3), lambda q: q % 3 == 0),
}


@pytest.mark.parametrize("name", [*[*DRAWINGS][:4], *map(only_long, [*DRAWINGS][4:])])
def test_a_configuration_has_the_fields_of_its_geometry_in_any_order(name):
    lines, drawable = DRAWINGS[name]
    for seed in range(5 if LONG else 1):
        result = certified_set(known.reordered(known.drawing_goal(lines), seed))
        assert result.orders == tuple(filter(drawable, orders_below(257)))


@pytest.mark.parametrize("number", [1, 4, only_long(6), only_long(10)])
def test_a_characteristic_may_have_to_divide_any_number(number):
    result = certified_set(known.reordered(known.divisibility_goal(number), number))
    assert result.orders == tuple(q for q in orders_below(257) if number % characteristic(q) == 0)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(12))
def test_points_of_a_plane_can_be_drawn_in_that_plane(seed):
    rng = random.Random(seed)
    order, count = rng.choice([4, 5, 7]), rng.choice([8, 9, 10])
    goal = known.drawing_goal(known.lines_of(rng.sample(known.plane(order), count), order), range(count))
    result = all_fields(goal, certify=True, jobs=1, timeout=60)
    assert verify_certificate(result.certificate).valid
    assert order in result.orders
    assert all(searched(goal, q) == (q in result.orders) for q in (2, 3, 4, 5))


@pytest.mark.parametrize(("network", "rate"), [("combination:5,2", 2), only_long("swirl:2,2,2", 3)])
def test_on_a_plain_goal_the_algebra_agrees_with_the_threshold(network, rate):
    goal = Goal.of(network, rate)
    classifier = Classifier(goal)
    assert finish(classifier.run()).covered.everything
    stated = all_fields(goal, jobs=1)
    for order in orders_below(8):
        assert isinstance(finish(classifier.search.decide(order)), list) == (order in stated.orders)
