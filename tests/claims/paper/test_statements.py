import pytest

from necc_proof import Network, refute
from necc_proof.claims.paper import random_codes
from necc_proof.codes import code as code_module
from tests.claims.checking import check


def test_each_erratum_is_found_by_search_and_opens_elsewhere(necc, monkeypatch):
    monkeypatch.setattr("necc_proof.claims.hunting.shrinking._DETOURS", 0)  # The manual's example takes them.
    outcome = necc("check", "--as-printed", "--json", "-o", "x.json")
    assert (outcome.status, {found["verdict"] for found in outcome.json["claims"].values()}) == (
        1,
        {"refuted"},
    )
    assert (
        necc("random", "x-random-mds-as-printed.json", "-w", 1, "--field", 2, "--json").json["failure"][
            "value"
        ]
        == "7/8"
    )


@pytest.mark.parametrize("options", [{"engine": "sampled"}, {"exhaustive": 2}])
def test_a_wrong_kernel_entry_refutes_the_transfer_formula(monkeypatch, options):
    honest = code_module.extended_kernels

    def faulty(network, rate, coefficient, one, channels):
        return honest(
            network,
            rate,
            lambda row, e: coefficient(row, e) + one if e == 1 else coefficient(row, e),
            one,
            channels,
        )

    monkeypatch.setattr(code_module, "extended_kernels", faulty)
    assert check("transfer-formula", fields=[2], **options).verdict == "refuted"


def test_corollary_12_also_orders_its_two_bounds(monkeypatch):
    honest = random_codes.failure_bounds

    def swapped(*arguments):
        bounds = honest(*arguments)
        low, high = "corollary_12", "corollary_12_all_channels"
        return bounds | {low: bounds[high], high: bounds[low]}

    dead_end = Network([("s", "t"), ("s", "t"), ("s", "x")], sinks=["t"])
    assert check("corollary-12", networks=[dead_end], fields=[5]).verdict == "holds"
    monkeypatch.setattr(random_codes, "failure_bounds", swapped)
    assert "the bound with E" in check("corollary-12", networks=[dead_end], fields=[5]).counterexample.sides


def test_a_field_too_small_for_the_hypothesis_is_skipped_and_too_many_codes_are_unevaluated():
    small, large = (check("theorem-11", networks=["g2"], rate=3, fields=[q]) for q in (2, 11))
    assert (small.skipped, small.unevaluated, large.skipped, large.unevaluated) == (1, 0, 0, 1)


def test_jr_counts_a_sink_that_relays_and_j_does_not():
    relaying = Network([("s", "a"), ("a", "b"), ("b", "t")], sinks=["a", "t"])
    assert refute("J == 1 and Jr == 2", networks=[relaying]).verdict == "holds"
