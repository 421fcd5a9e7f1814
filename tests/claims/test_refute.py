from pathlib import Path

import pytest

from necc_proof import refute
from properties.depth import LONG, only_long, seeds


@pytest.mark.parametrize(
    ("statement", "given", "verdict"),
    [
        only_long("R(beta) <= R(delta)", "beta <= delta and delta <= C // 2", "holds"),
        ("R(beta) <= R(delta)", "E <= 12 and beta <= delta and delta <= C // 2", "holds"),
        ("dmin <= delta + 1", (), "holds"),
        ("dmin == delta + 1", (), "refuted"),
        ("minfield <= 2", (), "refuted"),
        only_long("primary(beta) <= R(beta) <= binomial(E, beta) and not T < 1", (), "holds"),
        ("primary(beta) <= R(beta) <= binomial(E, beta) and not T < 1", "E <= 12", "holds"),
        ("1 / (C - C) > 0", (), "undecided"),
        ("2 ** 2 ** 2 ** 2 ** 2 ** 2 > w", (), "undecided"),
    ],
)
def test_conjectures(statement, given, verdict):
    assert refute(statement, given, examples=10 if LONG else 3).verdict == verdict


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_a_counterexample_is_minimal(seed):
    found = refute("R(beta) <= R(delta)", "beta <= delta", seed=seed).counterexample
    assert (len(found.chosen["network"].channels), dict(found.sides)) == (4, {"R(beta)": 6, "R(delta)": 4})


def test_a_saved_counterexample_opens_in_the_other_commands(necc):
    assert necc("refute", "dmin == delta + 1", "-o", "x.json").status == 1
    assert necc("verify", "x.json", "--json").json["mds"] is False
    assert necc("minfield", "x.json", "-w", 1).status == necc("draw", "x.json", "-o", "x.dot").status == 0
    assert "= d1" in Path("x.dot").read_text()
