"""Format 1 is converted and then checked, and is valid only if its own proofs hold."""

import functools
import json
import subprocess
import sys
from pathlib import Path

import pytest

from necc_proof import minimum_field
from necc_proof.formats.documents.certificate_json import check_document
from necc_proof.formats.documents.code_json import code_document
from tests.checker.making import edited

STORED = Path(__file__).parents[1] / "formats/documents/data/0.1.0/certificate-swirl.json"


@functools.cache
def stored():
    """For swirl:2,2,3 at rate 3: theorems for GF(2) and GF(3), and proofs for GF(4) and GF(5)."""
    return json.loads(STORED.read_text())


def problems(edit):
    return " ".join(check_document(edited(stored(), edit)).problems)


def proof(document):
    return document["fields"]["4"]


def cut_proof(document, keep_end):
    lines = proof(document)["proof"].splitlines()
    proof(document)["proof"] = "\n".join(lines[:3] + lines[-1:] * keep_end)


def drop_sinks(document):
    for network in (document["network"], document["code"]["network"]):
        network["sinks"] = network["sinks"][:2]
    document["beta"] = {"t1": 0, "t2": 0}


EDITS = {
    "distance 0": lambda d: d["code"]["kernels"].update(e1={}),
    "another network": lambda d: d["network"]["channels"].append(["s", "t1"]),
    "does not demand": drop_sinks,
    "has no argument": lambda d: d["fields"].pop("3"),
    "stops before": lambda d: cut_proof(d, keep_end=False),
    "step 4 does not follow": lambda d: cut_proof(d, keep_end=True),
    "step 1 does not follow": lambda d: proof(d).update(proof="0\n" + proof(d)["proof"]),
    "new variable": lambda d: proof(d).update(proof="999999999 0\n" + proof(d)["proof"]),
    "cannot be read": lambda d: proof(d).update(proof="1 x 0"),
    "no code over GF(5)": lambda d: d.update(smallest=5),
    "allows this code": lambda d: d["fields"].update({"4": d["fields"]["3"]}),
    "GF(7): the proof": lambda d: d["fields"].update({"7": proof(d)}),
    "too large": lambda d: d["fields"].update({"257": proof(d)}),
    "no theorem is called": lambda d: d["fields"]["2"].update(theorem="mds-conjecture"),
    "not demand a [6, 3, 5]": lambda d: d["fields"]["2"]["demand"].update(distance=5),
    "asks for more": lambda d: proof(d)["constraints"].append([proof(d)["sinks"][0], ["e1"]]),
    "not a sink": lambda d: proof(d)["sinks"].append("v1"),
    "not an automorphism": lambda d: proof(d)["swaps"].append({"e10": "e12", "e12": "e10"}),
    "downstream": lambda d: proof(d)["order"].reverse(),
    "true or false": lambda d: proof(d).update(systematic=1),
    "no extension": lambda d: d["fields"].update({"3": {"argument": "subfield", "extension": 4}}),
    "unknown kind": lambda d: proof(d).update(argument="trust me"),
    "'fields' is missing": lambda d: d.pop("fields"),
    "missing from beta": lambda d: d["beta"].pop("t1"),
    "plain digits": lambda d: d["fields"].update({"04": d["fields"].pop("4")}),
    "must be a list": lambda d: proof(d).update(constraints=7),
    "claims nothing": lambda d: d.update(code=None, smallest=None, fields={}),
}


@pytest.mark.parametrize("words", EDITS)
def test_a_false_certificate_is_rejected_for_its_own_fault(words):
    assert words in problems(EDITS[words])


@pytest.mark.parametrize(
    "trick", ["{0} -1 0\nd {0} -1 0\n-{0} 0\n0\n", "{0} 0\nd {0} 0\n-{0} 0\n0\n", "d 1 0\n-1 0\n0\n"]
)
def test_deleting_a_reason_and_then_a_rat_step_proves_nothing(trick):
    """The butterfly has a code over GF(2). Once its clause is deleted, nothing resolves with the RAT step."""
    code = code_document(minimum_field("butterfly", 2, fields=[3]).code)
    order = [f"e{number}" for number in range(1, 10)]
    entry = {"argument": "drat", "demand": None, "sinks": ["t1", "t2"], "order": order, "systematic": False}
    goal = {"network": code["network"], "rate": 2, "beta": {"t1": 0, "t2": 0}, "code": code, "smallest": 3}
    for variable in range(2, 12):
        fields = {"2": entry | {"swaps": [], "constraints": [], "proof": trick.format(variable)}}
        assert "GF(2): the proof does not check" in problems(lambda d, new=fields: d.update(goal, fields=new))


def test_a_subfield_argument_rests_on_its_extension():
    def carry_down(document):
        document["fields"]["2"] = {"argument": "subfield", "extension": 4}

    assert not problems(carry_down)
    assert "GF(2): no extension" in problems(lambda d: (carry_down(d), cut_proof(d, keep_end=True)))


def test_a_harmless_edit_still_shows():
    assert "checksum" in check_document(stored() | {"version": "9"}).problems[0]


def test_converting_loads_no_solver():
    small = STORED.with_name("certificate-demand.json")
    script = "import sys, necc_proof; assert necc_proof.verify(sys.argv[1]).valid"
    script += "; print({'z3', 'pysat'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script, small], text=True).strip() == "set()"
