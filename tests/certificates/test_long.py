"""A long argument from the search to the referee: spooled, packed, written, and checked from its file."""

import errno
import hashlib
import json
import pickle
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import pytest

from necc_proof import Notice, load_code, minimum_field, save_certificate, verify, verify_certificate
from necc_proof.certificates import texts, trees
from necc_proof.certificates.arguing import argue
from necc_proof.certificates.certificate import Argument, Certificate
from necc_proof.checker import command, progress
from necc_proof.checker.texts import Stored, Text
from necc_proof.goals.goal import Goal
from necc_proof.questions import inquiry, proofs
from necc_proof.runtime import spool
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search import portfolio
from necc_proof.search.refutations.points import pieces
from necc_proof.search.refutations.points.backtracking import DEAD_END
from tests.checker.making import decide, document_of
from tests.questions.holding import use_only_points
from tests.search.running import conclude, exploration

HUB = Goal.of("behind:3:combination:6,3", 2)


def pack_everything(patch):
    patch.setattr(texts, "MOST_PLAIN", 0)
    patch.setattr(texts, "_PIECE", 100)
    patch.setattr(spool, "_MOST_IN_MEMORY", 50)


@pytest.fixture(scope="module")
def certificate():
    with pytest.MonkeyPatch.context() as patch:
        pack_everything(patch)
        use_only_points(patch)
        patch.setattr(portfolio, "classical_bound", lambda problem, order: None)
        return minimum_field(HUB, fields=[4, 7], certify=True, jobs=1).certificate


@pytest.fixture
def written(necc, certificate):
    save_certificate(certificate, path := Path("proof.json"))
    return path


def test_a_packed_certificate_is_json_with_the_usual_keys_and_checksum(written, certificate):
    document = json.loads(written.read_text())
    content = {key: value for key, value in document.items() if key != "sha256"}
    assert document["sha256"] == hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
    assert (document["format"], document["code"]["field"]) == ("necc-certificate/4", 7)
    assert len(document["fields"]["4"]["tree"]["gzip"]) > 3
    assert load_code(written) == certificate.code


def test_every_way_to_check_it_agrees(necc, written, certificate):
    checks = [
        verify(written),
        verify(certificate),
        verify_certificate(pickle.loads(pickle.dumps(certificate))),
    ]
    Path("flat.json").write_text(json.dumps(json.loads(written.read_text()), sort_keys=True))
    checks.append(verify("flat.json"))
    assert {(check.valid, check.checksum) for check in checks} == {(True, checks[0].checksum)}
    assert type(checks[0].certificate.arguments[4].entry["tree"]["gzip"][0]) is Stored
    before = written.read_bytes()
    assert necc("verify", written, "-o", written, "--jobs", 1).status == 0
    assert written.read_bytes() == before


def test_the_referees_checker_uses_its_own_source_for_its_workers(necc, certificate):
    entry = dict(certificate.arguments[4].entry)
    entry["tree"] = entry["tree"] | {"steps": 10**9}
    save_certificate(Certificate.of(HUB, None, {4: Argument(4, entry)}), "proof.json")
    necc("checker", "-o", "check.pyz")
    line = [sys.executable, "-I", "-S", "check.pyz", "proof.json", "--jobs", "2"]
    done = subprocess.run(line, capture_output=True, text=True)
    assert (done.returncode, "GF(4) is impossible" in done.stdout) == (0, True)
    assert done.stderr == "notice: checking this certificate should take about 8 minutes on 2 cores\n"


def test_a_long_check_is_announced_first_and_shows_its_progress(written, monkeypatch):
    monkeypatch.setattr(progress, "LONG_SECONDS", 0)
    lines = []
    with pytest.warns(Notice, match="should take about 5 seconds on 1 core") as notices:
        verify(written, jobs=1, progress=lambda line: lines.append((len(notices), line)))
    assert lines[0][0] == 1
    assert "100% of all done" in lines[-1][1]


def test_ctrl_c_establishes_nothing(written, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(progress.Progress, "advance", interrupt)
    with pytest.raises(SystemExit) as stop:
        command.main([str(written)])
    assert (stop.value.code, *capsys.readouterr()) == (
        130,
        "",
        "interrupted: the certificate was not checked\n",
    )


def test_a_file_that_is_cut_short_or_lacks_a_line_says_so(necc, written):
    lines = written.read_text().splitlines(keepends=True)
    place = next(number for number, line in enumerate(lines) if "H4sI" in line and line.endswith(",\n"))
    written.write_text("".join(lines[: place + 1]))
    assert necc("verify", written).refused("proof.json", "cut short or damaged")
    written.write_text("".join(lines[:place] + lines[place + 1 :]))
    outcome = necc("verify", written, "--json")
    assert (outcome.status, "a piece is missing" in outcome.out) == (1, True)


def test_an_interrupted_write_leaves_the_old_file(written, certificate, monkeypatch):
    before, reads, read = written.read_bytes(), [], spool.Spool.read
    total = sum(
        len(found.entry["tree"]["gzip"]) for found in certificate.arguments.values() if found.kind == "tree"
    )

    def failing(self, start, size):
        reads.append(start)
        if len(reads) > total + 2:  # The checksum has read each piece, and the writing has begun.
            assert len(list(written.parent.iterdir())) == 2
            raise KeyboardInterrupt
        return read(self, start, size)

    monkeypatch.setattr(spool.Spool, "read", failing)
    with pytest.raises(KeyboardInterrupt):
        save_certificate(certificate, written)
    assert ([*written.parent.iterdir()], written.read_bytes()) == ([written], before)


def test_a_packed_proof_by_clauses_is_exported_as_the_plain_one_is(tmp_path, monkeypatch):
    goal = Goal.of("parallel:5", 2)
    refutation = decide(goal, 3)
    for folder in ("plain", "packed"):
        *_, argument = argue(goal, refutation, Deadline())
        assert isinstance(argument.entry["proof"], dict) == (folder == "packed")
        assert verify(Certificate.of(goal, None, {3: argument}), clauses=tmp_path / folder).valid
        pack_everything(monkeypatch)
    for name in ("gf3.cnf", "gf3.lrat", "gf3.drat"):
        assert (tmp_path / "plain" / name).read_text() == (tmp_path / "packed" / name).read_text()


def test_a_text_is_packed_if_it_is_long_or_slow_and_never_held_whole(monkeypatch):
    assert finish(texts.long_text(["a ", "b"], 10**6)) == "a b"
    assert [*Text({"tree": finish(texts.long_text(["a ", "b"], 10**9))}, "tree").blocks(" ")] == ["a b"]
    monkeypatch.setattr(texts, "MOST_PLAIN", 2**16)
    monkeypatch.setattr(texts, "_PIECE", 2**15)
    tracemalloc.start()
    text = finish(texts.long_text((f"{number:9999} " for number in range(1000)), 0))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    words = [word for block in Text({"tree": text}, "tree").blocks(" ") for word in block.split()]
    assert (words, peak < 10**6) == ([*map(str, range(1000))], True)


def test_the_words_are_those_of_one_step_after_another(monkeypatch):
    """The plain twin of the writer, on a tree that was searched in small pieces and in any order."""
    monkeypatch.setattr(trees, "_ROWS_AT_ONCE", 3)
    found = conclude(exploration(HUB, 4), 2000)
    channels, words, opened = [f"e{e + 1}" for e in found.search.model.flow.variables], [], 0
    for stretch in sorted(found.checkpoint.steps, key=lambda stretch: stretch.position):
        for level, what, point in stretch.rows().tolist():
            if point == DEAD_END:
                words += [channels[what], ")"] if what < len(channels) else [f"c{what - len(channels)}"]
            else:
                words += [channels[what]] if level == opened else [")"] * (opened - level - 1)
                words, opened = [*words, str(point)], level + 1
    assert len(found.checkpoint.steps) > 3
    assert document_of(HUB, [found])["fields"]["4"]["tree"] == " ".join(words + [")"] * opened)


def test_a_batch_with_no_room_for_more_steps_pauses_and_loses_none(monkeypatch):
    monkeypatch.setattr(pieces, "MOST_STEPS", 200)
    found = conclude(exploration(HUB, 4), 10**9)
    assert found.checkpoint.nodes > 200
    assert verify(Certificate.of(HUB, None, {4: [*argue(HUB, found, Deadline())][-1]})).valid


@pytest.mark.parametrize(
    ("network", "rate", "beta", "order"), [("behind:3:combination:6,3", 2, None, 4), ("parallel:12", 5, 6, 5)]
)
def test_a_full_disk_costs_the_proof_and_not_the_verdict(monkeypatch, network, rate, beta, order):
    def full(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    if beta is None:
        use_only_points(monkeypatch)
        monkeypatch.setattr(portfolio, "classical_bound", lambda problem, order: None)
        monkeypatch.setattr("necc_proof.search.refutations.points.exploration._FREE_GROWTH", 0)
    monkeypatch.setattr(spool, "_MOST_IN_MEMORY", 50)
    monkeypatch.setattr("necc_proof.classical.transcript._WAITING", 50)
    monkeypatch.setattr(tempfile, "TemporaryFile", full)
    found = minimum_field(network, rate, beta, fields=[order], certify=True, jobs=1).fields[order]
    assert (found.verdict, found.certified) == ("impossible", False)
    assert "searched, not certified: a temporary file cannot be written (No space left" in found.reason


@pytest.mark.parametrize(("overtime", "certified"), [(10**6, True), (0, False)])
def test_a_proof_that_the_timeout_cuts_short_goes_on_from_where_it_was(monkeypatch, overtime, certified):
    begun, proof = [], proofs._proof

    def at_the_last_moment(goal, evidence, deadline, outcomes):
        begun.append(evidence.order)
        monkeypatch.setattr(time, "monotonic", lambda now=time.monotonic: now() + 10**4)
        yield
        yield from proof(goal, evidence, deadline, outcomes)

    monkeypatch.setattr(proofs, "_proof", at_the_last_moment)
    monkeypatch.setattr(inquiry, "_OVERTIME_SECONDS", overtime)
    result = minimum_field("parallel:5", 2, fields=[3], engine="z3", certify=True, jobs=1, timeout=1000)
    assert (begun, result.fields[3].verdict, result.fields[3].certified) == ([3], "impossible", certified)
