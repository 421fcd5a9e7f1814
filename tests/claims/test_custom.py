import subprocess
import sys
from pathlib import Path

import pytest

from necc_proof import InputError, check_claims, claim
from necc_proof.claims.measuring import measures
from necc_proof.claims.measuring.logic import Unknown
from tests.claims.checking import check

MINE = """
from necc_proof import claim

@claim(examples=10)
def cuts_are_small(case):
    assert case.C <= case.E

@claim(given=lambda case: case.beta <= case.delta)
def patterns_grow(case):
    return case.R(case.beta) <= case.R(case.delta)
"""


def test_decorated_claims_run_in_the_command_and_under_pytest(necc, monkeypatch):
    Path("mine.py").write_text(MINE)
    claims = necc("check", "--claims", "mine.py", "--examples", 30, "--json").json["claims"]
    assert {name: found["verdict"] for name, found in claims.items()} == {
        "cuts-are-small": "holds",
        "patterns-grow": "refuted",
    }
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    command = [sys.executable, "-m", "pytest", "-q", "--tb=line", "mine.py"]
    assert "1 failed, 1 passed" in subprocess.run(command, capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("case.C <= 0", "neither returns"),
        ("return 1 / 0", "line 4"),
        ("return case.dmin", "over"),
        ("return (case.C < 0 for _ in [1])", "generator"),
        ("return [case.C < 0]", "list"),
        ("return case.C < 0, 'why'", "tuple"),
        ("raise SystemExit(0)", "SystemExit"),
        ("len('an assertion')", "neither returns"),
    ],
)
def test_a_faulty_claim_is_an_error_and_not_a_verdict(necc, body, words):
    Path("mine.py").write_text(f"import necc_proof\n@necc_proof.claim\ndef mine(case):\n    {body}\n")
    assert necc("check", "--claims", "mine.py").refused(words)


def distance(case):
    return case.dmin


def test_only_regular_codes_count_for_a_claim_that_mentions_dmin():
    mine = claim(lambda case: case.q >= 3 and distance(case) >= 1, over=["sink", "code"])
    assert check(mine, networks=["combination:4,2"], rate=2, fields=[2, 3]).verdict == "holds"


def test_a_claim_in_python_meets_rare_codes_and_larger_fields():
    mine = claim(lambda case: case.dmin <= case.delta, over=["sink", "code"])
    assert check(mine, networks=["parallel:7"], rate=2).counterexample.chosen["field"] == 7


def test_a_claim_cannot_swallow_what_is_unknown(monkeypatch):
    def out_of_reach(*arguments):
        raise Unknown("too slow")

    @claim
    def careless(case):
        try:
            return case.R(1) < 0
        except Exception:
            return True

    monkeypatch.setattr(measures.Measures, "patterns", out_of_reach)
    assert check(careless, networks=["g1"]).verdict == "undecided"


def test_a_hypothesis_that_is_never_read_is_an_error():
    with pytest.raises(InputError, match="hypothesis"):
        check(claim(lambda case: False, given=lambda case: (False for _ in [1])), exhaustive=1)


def test_two_claims_of_one_name_do_not_hide_each_other():
    with pytest.raises(InputError, match="two claims"):
        check_claims([claim(lambda case: False), claim(lambda case: True)], exhaustive=1)
