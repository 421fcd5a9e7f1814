import pytest

from necc_proof import refute, verify_code
from necc_proof.claims.measuring import measures
from necc_proof.claims.measuring.logic import Unknown
from necc_proof.symbolic import polynomials
from properties.depth import only_long
from tests.claims.checking import OFF_BY_ONE, check


@pytest.mark.parametrize("name", ["g1", "g2", "g3", "butterfly", "combination:6,4"])
def test_the_singleton_bound_is_proved_symbolically(name):
    result = check("singleton", networks=[name])
    assert (result.proved, result.evidence, "every field" in result.scope) == (True, "symbolic", True)


def test_the_singleton_bound_is_proved_by_z3():
    result = check("singleton", networks=["g2", "chain:2,3"], fields=[3])
    assert (result.proved, result.evidence, "GF(3)" in result.scope) == (True, "solver", True)


def test_z3_finds_the_converses_false_and_proves_them_where_true():
    assert not verify_code(
        check("regular-is-mds", networks=["g1"], fields=[2]).counterexample.chosen["code"]
    ).mds
    assert verify_code(
        check("mds-has-full-rank", networks=["chain:5,3"], fields=[2]).counterexample.chosen["code"]
    ).mds
    assert check("mds-has-full-rank", networks=["parallel:3"], fields=[2]).proved
    assert check("regular-is-mds", networks=["butterfly"], rate=2, fields=[2]).proved


def test_the_symbolic_engine_proves_no_planted_fault(monkeypatch):
    assert check(OFF_BY_ONE, networks=["g2"], engine="symbolic").verdict == "undecided"
    honest = polynomials.GenericCode.kernels
    monkeypatch.setattr(
        polynomials.GenericCode,
        "kernels",
        lambda self, ignored=(): honest(self, ignored or [0]),
    )
    assert check("transfer-formula", networks=["g2"], engine="symbolic").verdict == "undecided"


def test_a_conjecture_on_the_field_is_not_proved_for_every_field():
    assert refute("dmin <= q", networks=["parallel:3"], rate=1).verdict == "refuted"
    assert refute("dmin < 3", networks=["parallel:4"], rate=2, fields=[2]).proved


@pytest.mark.parametrize("engine", ["auto", "solver", "sampled"])
@pytest.mark.parametrize(("network", "order"), [("parallel:7", 7), only_long("parallel:12", 11)])
def test_with_no_field_named_larger_ones_are_tried(engine, network, order):
    result = refute("dmin <= delta", networks=[network], rate=2, engine=engine)
    assert result.counterexample.chosen["field"] == order


def test_a_proof_over_named_fields_says_so_in_its_headline():
    result = refute("dmin <= delta", networks=["parallel:7"], rate=2, fields=[2, 5])
    assert result.proved
    assert "over GF(2), GF(5)" in result.to_text().splitlines()[0]


def test_a_few_default_fields_prove_nothing():
    for name, network in [("singleton", "g1"), ("mds-has-full-rank", "parallel:7")]:
        result = check(name, networks=[network], rate=2, engine="solver")
        assert (result.verdict, result.proved, result.cases > 0) == ("holds", False, True)


def test_a_statement_on_q_is_proved_only_if_all_large_fields_are_settled():
    assert refute("dmin <= q + 1", networks=["parallel:3"]).proved
    result = refute("dmin <= q - q + 3", networks=["parallel:3"], rate=1)
    assert (result.verdict, result.proved, "below GF(" in result.scope) == ("holds", False, True)


def test_a_search_that_stays_open_is_no_proof(monkeypatch):
    def stalled(self, goal, order):
        raise Unknown("stalled")

    monkeypatch.setattr(measures.Measures, "code_for", stalled)
    result = refute("dmin <= delta", networks=["parallel:4"], rate=2, fields=[2])
    assert (result.verdict, result.unevaluated) == ("undecided", 1)


def test_z3_finds_a_distance_that_silencing_inputs_cannot_reach(monkeypatch):
    monkeypatch.setattr("necc_proof.claims.engines.codes._weakened", lambda *arguments: None)
    assert refute("dmin != 2", networks=["chain:3,3"], rate=1, fields=[2]).counterexample.sides["dmin"] == 2
