import time
from pathlib import Path

import pytest

from necc_proof import refute, verify_code
from properties.depth import only_long
from tests.claims.checking import check


@pytest.mark.parametrize(
    ("statement", "given", "channels"),
    [
        ("dmin <= delta", ["w >= 2", "delta >= 2"], 4),
        only_long("T <= 6", [], 7),
        only_long("R(1) <= 12", [], 13),
        ("indegree <= C + 12", [], 15),
        ("E != 23", ["T == 5", "J == 6"], 23),
    ],
)
def test_a_default_hunt_finds_a_smallest_counterexample(statement, given, channels):
    found = refute(statement, given).counterexample
    assert (len(found.chosen["network"].channels), found.minimal) == (channels, True)


@pytest.mark.long
def test_the_code_is_searched_for_over_a_field_that_is_large_enough():
    found = refute("dmin <= delta", ["w >= 3", "delta >= 5"]).counterexample
    assert (found.chosen["field"], verify_code(found.chosen["code"]).mds) == (7, True)


def test_a_seed_fixes_the_hunt():
    first, again, other = (refute("R(1) <= E", examples=4, seed=seed).to_json() for seed in (1, 1, 2))
    assert first == again != other


def test_a_verdict_says_how_hard_it_tried():
    result = refute("R(2) <= binomial(E, 2)", "C >= 2", examples=20)
    assert result.cases >= 20
    assert (result.ranges["cuts"][0], result.ranges["channels"][0], result.ranges["rates"][0]) == (2, 2, 1)
    low, high = result.ranges["channels"]
    assert f"random networks of {low} to {high} channels" in result.to_text().splitlines()[0]
    assert result.closest.tight
    assert len(set(result.closest.sides.values())) == 1
    assert result.to_json()["closest"]["network"]["channels"]


def test_the_closest_case_need_not_be_tight():
    closest = refute("Et <= E + 3", examples=10).closest
    assert (closest.tight, closest.sides["E + 3"] - closest.sides["Et"]) == (False, 3)


def test_a_handful_of_cases_is_undecided():
    result = refute("T <= 2", "E <= 2", examples=10)
    assert (result.verdict, result.cases, "only 7 cases" in result.scope) == ("undecided", 7, True)


def test_unevaluated_cases_stand_in_the_headline():
    result = refute("C / delta > 1", examples=10)
    assert result.verdict == "holds"
    assert f"apart from {result.unevaluated:,} cases" in result.to_text().splitlines()[0]


def test_a_rare_hypothesis_is_steered_toward():
    assert check("connective-bound-strict").cases >= 100


@pytest.mark.long
def test_with_a_timeout_the_networks_grow_past_their_usual_size():
    assert refute("E <= 90", examples=10).verdict == "holds"
    assert refute("E <= 90", timeout=60, jobs=1, rate=1).verdict == "refuted"


def test_a_hunt_uses_all_of_its_timeout():
    started = time.monotonic()
    assert refute("C <= E", examples=1, timeout=0.7).verdict == "holds"
    assert time.monotonic() - started >= 0.7


def test_the_counterexample_is_drawn(necc):
    outcome = necc("refute", "T <= 2", "-o", "x.dot", "-o", "x.json")
    assert (outcome.status, "No channel, node or sink can go" in outcome.out) == (1, True)
    assert Path("x.dot").read_text().count("->") == 3
    assert necc("draw", "x.json", "-o", "y.dot").status == 0
