"""Small facts on which every argument of the checker rests, each in a test that takes no time."""

from types import SimpleNamespace

import pytest

from necc_proof import Goal
from necc_proof.checker.arithmetic.field import Field
from necc_proof.checker.certificate import _require_consistency
from necc_proof.checker.reading import Budget, whole
from necc_proof.checker.scope import scope
from tests.checker.making import checkers_goal
from tests.checker.small import field_of, goal_of, refusal


@pytest.mark.parametrize(
    ("value", "accepted"), [(1, True), (0, False), (3, False), (1.0, False), (True, False)]
)
def test_a_whole_number_has_its_type_and_its_range(value, accepted):
    assert (not refusal(whole, value, "it", 1, 2)) == accepted


def test_a_modulus_with_a_factor_makes_no_field():
    assert refusal(Field, 4, "x^2+1")
    assert refusal(Field, 9, "x^2+2")
    assert not refusal(Field, 4, "x^2+x+1")


def test_an_echelon_form_leads_from_left_to_right():
    assert field_of(3).echelon([(0, 1), (1, 1)]) == [(1, 0), (0, 1)]


def test_a_minimum_cut_counts_paths_that_must_be_rerouted():
    channels = ["sa", "ad", "dt", "ab", "bc", "ct", "se", "ef", "fd"]
    for listed in (channels, channels[::-1]):
        assert goal_of(" ".join(listed), 1, t=0).min_cut("t", Budget()) == 2


def test_what_is_ruled_out_names_the_secrets_too():
    goal = checkers_goal(Goal.of("parallel:2", 1, keys=1))
    assert "leaks no secret" in scope({"sinks": ["t"], "demand": None}, goal, Budget())[1]


def test_the_threshold_itself_cannot_be_impossible():
    claim = SimpleNamespace(threshold=5, possible=[])
    assert refusal(_require_consistency, SimpleNamespace(existence=claim, impossible=[5], possible=None))
