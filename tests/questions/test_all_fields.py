import json
import math
from pathlib import Path

import pytest

import necc_proof
from necc_proof import Network, SearchInterrupted, all_fields, verify_certificate, verify_code
from necc_proof.algebra import spans
from necc_proof.algebra.orders import orders_below
from necc_proof.codes import wiring
from necc_proof.questions import all_fields as module
from necc_proof.search.witnesses.large_fields import Bound


def swirl_has_a_code(degrees, q):
    """The formula of Sun, Li and Li (arXiv:1510.02305)."""
    divisors = (d for d in range(1, q) if (q - 1) % d == 0)
    return any(q >= d * (sum(math.ceil(D / d) for D in degrees) - len(degrees) + 1) + 2 for d in divisors)


def test_example_1_has_every_field_from_5_on_and_a_certificate(necc):
    outcome = necc("fields", "combination:6,4", "-w", 2, "--certify", "-o", "all.json", "--json")
    answer = outcome.json
    assert (outcome.status, answer["complete"], answer["certified"]) == (0, True, True)
    assert (answer["threshold"], answer["impossible"], answer["undecided"]) == (5, [2, 3, 4], [])
    check = necc("verify", "all.json", "--json").json
    assert (check["valid"], check["complete"], check["threshold"], check["smallest"]) == (True, True, 5, 5)


@pytest.mark.parametrize("algebra", [True, False])
def test_a_swirl_skips_a_field_as_its_formula_says(algebra, monkeypatch):
    if not algebra:
        monkeypatch.setattr(module, "_ALGEBRA_FROM_BOUND", 10**9)
    result = all_fields("swirl:3,3,3", 3, certify=True, jobs=1)
    assert (result.complete, result.possible, result.threshold) == (True, (7,), 9)
    assert list(result.impossible) == [q for q in orders_below(200) if not swirl_has_a_code([3, 3, 3], q)]
    assert bool(result.integer_codes) != algebra
    assert (result.certificate.arguments[8].kind == "cases") == algebra
    assert all(verify_code(result.code_over(q)).mds for q in (7, 49, 79, 83))
    assert result.code_over(8) is None
    assert [q in result.to_sympy() for q in (5, 7, 8, 9, 1024)] == [False, True, False, True, True]
    assert r"$\mathrm{GF}(q)$ if and only if $q = 7$ or $q \geq 9$." in result.to_latex()
    check = verify_certificate(result.certificate)
    assert (check.valid, check.existence.undecided) == (True, [])
    assert "q = 7 or q ≥ 9" in check.to_text()
    assert "Guang and Yeung" in check.to_text()


def test_a_smaller_beta_needs_a_smaller_field_and_o_writes_its_code(necc):
    answer = necc("fields", "parallel:7", "-w", 4, "--beta", 2, "-o", "code.json", "--json").json
    assert (answer["threshold"], answer["impossible"]) == (2, [])
    assert necc_proof.load_code("code.json").field == 2


def test_running_out_of_time_leaves_fields_undecided_and_uncertified(necc):
    result = all_fields("swirl:2,2,2", 3, timeout=1e-6, certify=True)
    assert (result.complete, result.impossible, result.threshold) == (False, (), 23)
    assert list(result.undecided) == orders_below(21)
    check = verify_certificate(result.certificate)
    assert (check.valid, check.existence.undecided) == (True, orders_below(21))
    assert "not certified" in check.to_text()
    assert "only if" not in check.to_text() + result.to_text() + result.to_latex()


def test_ctrl_c_gives_what_is_known(necc, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr("necc_proof.questions.survey.minimum_field", interrupt)
    with pytest.raises(SearchInterrupted) as caught:
        all_fields("combination:6,4", 2)
    assert (caught.value.result.threshold, caught.value.result.undecided) == (5, (2, 3, 4))
    assert necc("fields", "combination:6,4", "-w", 2).status == 3


def test_a_bound_beyond_reach_claims_no_threshold(necc, monkeypatch):
    monkeypatch.setattr(module, "by_patterns", lambda goal: Bound(10**40, channels=tuple(range(9))))
    monkeypatch.setattr(module, "by_primary_patterns", lambda problem, rough: rough)
    outcome = necc("fields", "butterfly", "-w", 2, "--certify", "-o", "part.json")
    assert outcome.status == 3
    assert "not certified that all large fields" in outcome.out
    assert "existence" not in Path("part.json").read_text()
    result = all_fields("butterfly", 2)
    assert (result.threshold, result.complete, result.verdict(2**30).verdict) == (None, False, "possible")


def test_rate_1_works_over_every_field_without_search():
    result = all_fields(Network([("s", "t")] * 30), 1)
    assert (result.threshold, result.searched, result.code.field) == (2, {}, 2)


def test_a_large_network_counts_its_patterns_under_the_clock(monkeypatch):
    monkeypatch.setattr(module, "_CHANNELS_WITHOUT_CLOCK", 0)
    stopped = all_fields("combination:6,4", 2, timeout=1e-9, certify=True)
    assert (stopped.bound.order, stopped.certified, stopped.impossible) == (15 * 66 * 65 // 2 + 1, False, ())
    assert all_fields("combination:6,4", 2, certify=True).threshold == 5


def test_a_bound_too_long_to_work_out_is_rounded_up_and_can_be_printed(monkeypatch):
    monkeypatch.setattr(module, "_CHANNELS_WITHOUT_CLOCK", 0)
    result = all_fields("parallel:15000", 7500, timeout=1e-9)
    assert 1 < result.bound.order // math.comb(15000, 7500) <= 4
    assert json.loads(json.dumps(result.to_json()))["bound"]["order"] is None
    assert "undecided" in result.to_text()


@pytest.fixture
def no_room(monkeypatch):
    def new_stack(rows, columns):
        raise MemoryError

    monkeypatch.setattr(spans, "new_stack", new_stack)


def test_a_field_whose_search_does_not_fit_is_undecided(necc, no_room):
    outcome = necc("fields", "parallel:6", "-w", 3, "--jobs", 1, "--json")
    assert (outcome.status, outcome.json["impossible"], outcome.json["undecided"]) == (3, [2, 3], [4])


def test_so_is_one_whose_code_cannot_be_verified(no_room):
    found = necc_proof.minimum_field("fano", fields=[2], engine="z3", jobs=1).fields[2]
    assert (found.verdict, "memory" in found.reason) == ("undecided", True)


def test_a_code_too_large_to_hold_does_not_cost_the_answer(monkeypatch):
    monkeypatch.setattr(wiring, "MAX_COEFFICIENTS", 1)
    wiring.wiring.cache_clear()
    result = all_fields("parallel:4", 2, certify=True, jobs=1)
    assert (result.complete, result.to_json()["threshold"], result.code) == (True, 3, None)
    assert verify_certificate(result.certificate).valid
