import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pysat.examples.genhard import PHP

from necc_proof import Certificate, TooLargeError, minimum_field, verify_certificate
from necc_proof.certificates import proving
from necc_proof.certificates.arguing import argue
from necc_proof.checker.arguments.replay import replay
from necc_proof.checker.reading import Budget
from necc_proof.formats.documents.certificate_json import certificate_document, check_document
from necc_proof.goals.goal import Goal
from necc_proof.runtime import spool
from necc_proof.runtime.clock import Deadline, Stopped
from necc_proof.search.evidence import Subfield
from properties.depth import only_long
from tests.checker.making import decide, proved


@pytest.mark.parametrize(
    ("name", "rate", "options"),
    [
        ("g1", 1, {}),
        ("combination:9,4", 3, {}),
        ("combination:6,4", 2, {"engine": "z3"}),
        only_long("chain:4,4,4", 2, {"engine": "z3"}),
        ("swirl:2,2,2,2", 4, {}),
        ("parallel:10", 6, {"beta": 3}),
    ],
)
def test_a_new_certificate_survives_the_file(name, rate, options):
    result = minimum_field(name, rate, certify=True, **options)
    check = check_document(json.loads(json.dumps(certificate_document(result.certificate))))
    assert (check.problems, check.certificate.smallest) == ((), result.upper)
    assert check == verify_certificate(result.certificate)


def test_single_fields_certify_without_claiming_a_smallest():
    result = minimum_field("combination:6,4", 2, fields=[4, 7], certify=True)
    check = verify_certificate(result.certificate)
    assert (check.valid, check.certificate.smallest, list(check.impossible)) == (True, None, [4])


def test_a_certificate_claims_only_what_has_an_argument():
    whole = check_document(proved("parallel:6", 2, 2, 3, 4)).certificate
    goal, three, four = whole.goal, whole.arguments[3], whole.arguments[4]
    *_, two = argue(goal, Subfield(2, 4), Deadline())
    assert Certificate.of(goal, whole.code, {2: two, 3: three, 4: four}).smallest == 5
    part = Certificate.of(goal, whole.code, {2: two, 3: three})
    assert (list(part.arguments), part.smallest, verify_certificate(part).valid) == ([3], None, True)


def test_arguing_goes_in_steps_and_stops_at_the_deadline():
    goal, deadline = Goal.of("parallel:6", 2), Deadline()
    *steps, argument = argue(goal, decide(goal, 4), deadline)
    assert (set(steps), argument.order, argument.kind) == ({None}, 4, "clauses")
    running = argue(goal, decide(goal, 4), deadline)
    next(running)
    deadline.stop()
    with pytest.raises(Stopped):
        next(running)


def test_hints_that_are_noted_on_disk_give_the_same_proof(monkeypatch):
    goal = Goal.of("parallel:6", 2)
    refutation = decide(goal, 4)
    *_, in_memory = argue(goal, refutation, Deadline())
    monkeypatch.setattr(spool, "_MOST_IN_ARRAY", 0)
    assert isinstance(spool.roomy_array(5).base, np.memmap)
    assert [*argue(goal, refutation, Deadline())][-1] == in_memory


def test_a_proof_too_large_is_refused(monkeypatch):
    goal = Goal.of("parallel:6", 2)
    monkeypatch.setattr(proving, "MAX_PROOF_BYTES", -1)
    with pytest.raises(TooLargeError, match="proof"):
        list(argue(goal, decide(goal, 4), Deadline()))


def test_an_abandoned_proof_is_not_written_into_the_next_file_opened(tmp_path):
    steps = proving.solver_proof(PHP(9).clauses)
    for _ in range(4):
        next(steps)
    steps.close()
    with (tmp_path / "other").open("wb"):
        proving._flush()
    assert (tmp_path / "other").read_bytes() == b""


def test_a_proof_is_trimmed():
    entry = proved("swirl:2,2,3", 3, 5)["fields"]["5"]
    lines = entry["proof"].splitlines()
    used = {int(hint) for line in lines for hint in line.split(" 0 ")[1].split()[:-1]}
    assert used == set(range(1, int(lines[-1].split()[0])))


@pytest.fixture
def stored(necc):
    document = proved("swirl:2,2,3", 3, 5)
    Path("stored.json").write_text(json.dumps(document))
    return document


def test_checking_loads_no_solver(stored):
    script = "import sys, necc_proof; assert necc_proof.verify('stored.json').valid"
    script += "; print({'z3', 'pysat'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_the_exported_files_fit_each_other(necc, stored):
    assert necc("verify", "stored.json", "--dimacs", "out", "--json").json["valid"] is True
    cnf, lrat, drat = (Path(f"out/gf5.{ending}").read_text() for ending in ("cnf", "lrat", "drat"))
    header, *lines = cnf.splitlines()
    clauses = [[*map(int, line.split()[:-1])] for line in lines]
    assert header == f"p cnf {len(stored['fields']['5']['statements'])} {len(clauses)}"
    assert replay(clauses, lrat.splitlines(), Budget()) == len(drat.splitlines())
    for hinted, plain in zip(lrat.splitlines(), drat.splitlines(), strict=True):
        assert hinted.partition(" ")[2].startswith(plain + " ")
    assert drat.endswith("\n0\n")


def test_the_command_exits_by_validity(necc, stored):
    for key in ("fields", "format"):
        Path("bad.json").write_text(json.dumps({k: v for k, v in stored.items() if k != key}))
        outcome = necc("verify", "bad.json", "--json", "-o", "copy.json")
        assert (outcome.status, outcome.json["valid"], Path("copy.json").exists()) == (1, False, False)
    assert "INVALID" in necc("verify", "bad.json").out
    Path("new.json").write_text(json.dumps(stored | {"format": "necc-certificate/5"}))
    assert necc("verify", "new.json").refused("newer")
    Path("code.json").write_text(json.dumps(stored["code"]))
    assert necc("verify", "code.json", "-o", "copy.json").refused("only a certificate")
