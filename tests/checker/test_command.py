import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

import necc_proof
from necc_proof.checker.certificate import Verdict
from necc_proof.checker.command import main, report
from necc_proof.checker.reading import Budget
from necc_proof.checker.statement import read_statement
from tests.checker.making import edited, proved

FOLDER = Path(necc_proof.__file__).parent / "checker"
SOURCES = sorted(FOLDER.rglob("*.py"))


def test_the_checker_imports_only_itself_and_the_standard_library():
    nodes = [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    froms = [node for node in nodes if isinstance(node, ast.ImportFrom)]
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in froms if not node.level]
    assert {name.split(".")[0] for name in modules} <= sys.stdlib_module_names
    for path in SOURCES:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        levels = [node.level for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
        assert max(levels, default=0) <= len(path.relative_to(FOLDER).parts), f"{path} looks outside"
    assert not [node for node in nodes if isinstance(node, ast.Assert)], "python -O would skip them"


@pytest.fixture
def alone(necc):
    """Run the written checker on a file's content, with no site-packages and no PYTHONPATH."""
    assert necc("checker", "-o", "check.pyz").status == 0

    def run(content):
        Path("given.json").write_bytes(
            content if isinstance(content, bytes) else json.dumps(content).encode()
        )
        command = [sys.executable, "-I", "-S", "check.pyz", "given.json"]
        done = subprocess.run(command, capture_output=True, text=True)
        assert "Traceback" not in done.stderr
        return done.returncode, done.stdout + done.stderr

    return run


def test_it_says_what_was_established_and_what_that_rests_on(alone, necc):
    status, said = alone(proved("parallel:5", 2, 2, 3))
    assert status == 0
    for words in (
        "an MDS code of rate 2",
        "GF(3) is impossible",
        "smallest field is GF(4)",
        "no cited theorem",
    ):
        assert words in said
    necc("minfield", "parallel:5", "-w", 2, "--certify", "-o", "cited.json")
    assert "rests on the Griesmer bound" in alone(Path("cited.json").read_bytes())[1]


def test_an_invalid_certificate_establishes_nothing(alone):
    status, said = alone(edited(proved("parallel:5", 2, 2, 3), lambda d: d["code"].update(kernels={})))
    assert (status, "INVALID" in said, "possible" in said, "smallest field" in said) == (
        1,
        True,
        False,
        False,
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "cannot read"),
        (b"\xff\xfe\xfd", "cannot read"),
        (b"[" * 100_000, "cannot read"),
        (b'{"fields": {"2": 1, "2": 1}}', "twice"),
        ([], "no certificate"),
        ({"format": "necc-code/1"}, "its format is"),
        ({"format": "necc-certificate/1"}, "necc verify"),
    ],
    ids=range(7),
)
def test_what_is_no_certificate_is_unreadable(tmp_path, capsys, content, words):
    path = tmp_path / "given.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    with pytest.raises(SystemExit) as ended:
        main([str(path)])
    assert (ended.value.code, words in capsys.readouterr().err) == (2, True)


def test_the_program_says_so_by_its_status(alone):
    assert alone(b"[" * 100_000)[0] == 2


def test_one_release_writes_one_file(necc):
    printed = necc("checker", "-o", "a.pyz", "--json").json
    assert necc_proof.save_checker("b.pyz").sha256 == printed["sha256"]
    assert Path("a.pyz").read_bytes() == Path("b.pyz").read_bytes()


def test_main_exits_with_0_only_for_a_valid_certificate(tmp_path, capsys):
    def status(content):
        (path := tmp_path / "given.json").write_text(content)
        try:
            return main([str(path), "--effort", "1"]), capsys.readouterr().out.partition("\n")[0]
        except SystemExit as stop:
            return stop.code

    valid = proved("parallel:4", 2, 2)
    assert status(json.dumps(valid)) == (0, "The certificate is valid.")
    assert status(json.dumps(valid | {"smallest": 2})) == (1, "The certificate is INVALID.")
    assert status('{"smallest": 2, ' + json.dumps(valid)[1:]) == status("[]") == status("{}") == 2


@pytest.mark.parametrize(
    ("beta", "kind", "distances"),
    [
        (1, "an MDS code", ["2 (beta = 1) at t, u"]),
        (0, "a code", ["1 (beta = 0) at u", "2 (beta = 1) at t"]),
    ],
)
def test_the_report_states_the_goal_and_claims_no_more_than_the_verdict(beta, kind, distances):
    network = {"source": "s", "sinks": ["t", "u"], "channels": [["s", "t"], ["s", "u"]] * 3}
    statement = read_statement({"network": network, "rate": 2, "beta": {"t": 1, "u": beta}}, Budget())
    assert [*report(Verdict(statement=statement, checksum="abc"))][1:] == [
        "Its checksum is abc.",
        "The network has 6 channels and 2 sink(s).",
        f"The goal is {kind} of rate 2, from the source s.",
        *(f"The distance must be at least {words}." for words in distances),
        "It claims no smallest field.",
        "This rests on no cited theorem.",
    ]
