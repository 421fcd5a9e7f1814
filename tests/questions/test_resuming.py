"""One search across interruptions, and how far its file is trusted."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from necc_proof import InputError, Notice, SearchInterrupted, minimum_field, verify_certificate
from necc_proof.checker.certificate import digest
from necc_proof.questions import resuming, step_files
from necc_proof.search import portfolio, shares
from necc_proof.search.refutations.points import exploration
from necc_proof.search.refutations.points.record import Stretch
from necc_proof.version import VERSION
from tests.campaign.clusters import wait_for
from tests.questions.holding import hold_points_beyond, interrupt_at, use_only_points

ROOT = Path(__file__).parents[2]
# Refuting GF(5) takes some 700,000 branches.
LONG = {"network": "behind:4:combination:6,4", "rate": 3, "fields": [5], "jobs": 1}
SHORT = {"network": "behind:4:combination:5,4", "rate": 2, "jobs": 1}

pytestmark = pytest.mark.filterwarnings("error::necc_proof.Notice")


def checkpoint(path, order="5"):
    return json.loads(Path(path).read_text())["fields"][order]


def test_ctrl_c_keeps_the_finished_subtrees_and_progress_shows_their_share(
    tmp_path, only_points, monkeypatch
):
    path = tmp_path / "search.json"
    with monkeypatch.context() as patch:
        hold_points_beyond(patch, 0.5)
        with pytest.raises(SearchInterrupted) as caught:
            minimum_field(
                **LONG, resume=path, progress=interrupt_at(r"about [5-9][0-9]\.[0-9]% of GF\(5\) searched")
            )
    assert "% done, which proves nothing" in caught.value.result.fields[5].reason
    first = checkpoint(path)
    assert first["pieces"]
    assert 0 < first["share"] < 1
    assert f"rests on the file {path}" in minimum_field(**LONG, resume=path).fields[5].reason
    last = checkpoint(path)
    assert (last["pieces"], last["share"]) == ([], pytest.approx(1))
    assert minimum_field(**LONG, resume=path).fields[5].verdict == "impossible"
    assert checkpoint(path)["nodes"] == last["nodes"]


def test_a_killed_search_goes_on_from_its_file(tmp_path, monkeypatch, only_points):
    path, adopted, adopt = tmp_path / "search.json", [], exploration.Exploration._adopt
    script = f"""
import pytest, necc_proof, tests.questions.holding as holding
holding.use_only_points(patch := pytest.MonkeyPatch())
holding.hold_points_beyond(patch, 0.1)
necc_proof.minimum_field(**{LONG}, resume={str(path)!r})
"""
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT) as process:
        try:
            wait_for(lambda: path.exists() and '"nodes"' in path.read_text() and checkpoint(path)["nodes"])
        finally:
            process.kill()
    saved = checkpoint(path)
    monkeypatch.setattr(
        exploration.Exploration, "_adopt", lambda self, s: (adopted.append(s.nodes), adopt(self, s))
    )
    assert minimum_field(**LONG, resume=path).fields[5].verdict == "impossible"
    assert saved["pieces"]
    assert saved["nodes"] in adopted


@pytest.mark.parametrize("within", [10**6, 100])
def test_a_proof_survives_being_resumed_many_times(tmp_path, monkeypatch, only_points, within):
    monkeypatch.setattr(step_files, "_MOST_STEPS_WITHIN", within)
    path, steps, runs = tmp_path / "search.json", exploration.Exploration.step, 0

    def few_steps(self, deadline):
        nonlocal budget
        steps(self, deadline)
        if (budget := budget - 1) == 0:
            deadline.stop()

    monkeypatch.setattr(exploration.Exploration, "step", few_steps)
    monkeypatch.setattr(exploration, "_MOST_FUEL", 5000)
    while True:
        budget, runs = 12, runs + 1
        result = minimum_field(**SHORT, fields=[4], certify=True, resume=path)
        if result.decided:
            break
    assert runs > 2
    beside = within == 100
    assert len(list(tmp_path.iterdir())) == 1 + beside
    assert json.loads(path.read_text())["format"] == f"necc-resume/{1 + beside}"
    assert list(verify_certificate(result.certificate).impossible) == [4]


def test_a_file_of_steps_grows_and_is_replaced_only_for_another_tree(tmp_path, monkeypatch):
    monkeypatch.setattr(step_files, "_MOST_STEPS_WITHIN", 0)
    files = step_files.StepFiles(tmp_path / "s.json")
    steps = [Stretch.of((leaf, 2), np.full((leaf + 1, 3), leaf)) for leaf in range(4)]
    first, second, other = (files.write(4, some) for some in (steps[:2], steps[:3], steps[1:]))
    assert first["file"] == second["file"] != other["file"]
    # A run that is killed before its next save leaves more in the file than the saved search knows of.
    for saved, some in ((first, steps[:2]), (second, steps[:3]), (other, steps[1:])):
        found = files.read(saved)
        assert [(s.position, s.rows().tolist()) for s in found] == [
            (s.position, s.rows().tolist()) for s in some
        ]
    files.keep_only([other["file"]])
    assert [path.name for path in tmp_path.iterdir()] == [other["file"]]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda path: path.rename(path.with_suffix(".moved")), "which cannot be read"),
        (lambda path: path.write_bytes(path.read_bytes()[:-30]), "cut short or damaged"),
        (lambda path: path.write_bytes(b" " + path.read_bytes()), "were changed"),
    ],
)
def test_a_missing_or_damaged_file_of_steps_is_named(tmp_path, monkeypatch, only_points, damage, words):
    monkeypatch.setattr(step_files, "_MOST_STEPS_WITHIN", 0)
    arguments = {"fields": [3], "certify": True, "resume": tmp_path / "s.json"}
    monkeypatch.setattr(portfolio, "classical_bound", lambda problem, order: None)
    monkeypatch.setattr(exploration, "_FREE_GROWTH", 0)
    minimum_field(**SHORT, **arguments)
    damage(steps := next(tmp_path.glob("*.steps")))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match=f"{steps.name}.* {words}"):
        minimum_field(**SHORT, **arguments)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_long_search_without_steps_is_set_aside_for_a_certificate(tmp_path, finished, only_points):
    path = edited(finished, resealed(lambda d: d["fields"]["4"].update(steps=None, work=10**10)), tmp_path)
    before = path.read_bytes()
    with pytest.warns(Notice, match=r"GF\(4\) without the steps"):
        assert minimum_field(**SHORT, fields=[4], certify=True, resume=path).fields[4].certified
    assert Path(f"{path}.uncertified").read_bytes() == before


def test_a_search_saved_without_steps_is_run_again_for_a_certificate(tmp_path):
    minimum_field(**SHORT, fields=[4], resume=tmp_path / "s.json")
    result = minimum_field(**SHORT, fields=[4], resume=tmp_path / "s.json", certify=True)
    assert list(verify_certificate(result.certificate).impossible) == [4]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The text of a file with a code over GF(7), and the whole tree of GF(4)."""
    path = tmp_path_factory.mktemp("finished") / "search.json"
    with pytest.MonkeyPatch.context() as patch:
        use_only_points(patch)
        result = minimum_field(**SHORT, fields=[4, 7], certify=True, resume=path)
    assert "rests on" not in result.fields[4].reason
    return path.read_text()


def resealed(change):
    def edit(document):
        change(document)
        document["sha256"] = digest(document)

    return edit


def edited(text, edit, folder):
    edit(document := json.loads(text))
    (path := folder / "search.json").write_text(json.dumps(document))
    return path


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda d: d["fields"]["4"].update(nodes=1), "changed after it was saved"),
        (lambda d: d.update(format="necc-resume/3"), "newer"),
        (lambda d: d.pop("format"), "not a saved search"),
        (resealed(lambda d: d.update(goal="other")), "another network, rate or beta"),
        (resealed(lambda d: d.pop("version")), "not a whole saved search"),
        (resealed(lambda d: d.update(codes=[])), "not a whole saved search"),
        (resealed(lambda d: d["fields"]["4"].update(pieces=[["0", 0, []]])), "not a whole saved search"),
        (resealed(lambda d: d["fields"]["4"]["steps"].update(rows="AAAA")), "not a whole saved search"),
        (resealed(lambda d: d["codes"]["7"]["coefficients"].pop()), "not one over GF"),
        (resealed(lambda d: d["codes"].update({"2": d["codes"]["7"]})), "not one over GF"),
        (
            resealed(
                lambda d: d["codes"]["7"].update(coefficients=[1] * len(d["codes"]["7"]["coefficients"]))
            ),
            "does not meet",
        ),
    ],
)
def test_a_file_that_does_not_fit_is_refused_and_loses_nothing(tmp_path, finished, edit, words):
    path = edited(finished, edit, tmp_path)
    before = path.read_text()
    with pytest.raises(InputError, match=words):
        minimum_field(**SHORT, resume=path)
    assert path.read_text() == before


@pytest.mark.parametrize(
    "change",
    [
        {"fingerprint": "other"},
        {"depth": -1},
        {"weights": [1]},
        {"share": 0.5},
        {"pieces": [[10**6, 0, []]]},
        {"pieces": [[0, 0, [[10**6, 0]]]]},
        {"pieces": [[0, 5, []]]},
        {"steps": {"stretches": [], "rows": "eJwDAAAAAAE="}},
    ],
)
def test_a_tree_that_does_not_fit_is_searched_again(tmp_path, finished, change, only_points):
    path = edited(finished, resealed(lambda d: d["fields"]["4"].update(change)), tmp_path)
    with pytest.warns(Notice, match=r"GF\(4\) does not fit this tree"):
        found = minimum_field(**SHORT, fields=[4], certify=True, resume=path).fields[4]
    assert (found.certified, "rests on" in found.reason) == (True, False)


def test_emptied_pieces_give_no_false_verdict(tmp_path, monkeypatch, only_points):
    path = tmp_path / "search.json"
    with monkeypatch.context() as patch:
        patch.setattr(exploration.Exploration, "step", lambda self, deadline: deadline.stop())
        minimum_field(**SHORT, fields=[7], certify=True, resume=path)
    edited(path.read_text(), resealed(lambda d: d["fields"]["7"].update(pieces=[])), tmp_path)
    with pytest.warns(Notice, match="starts again"):
        assert minimum_field(**SHORT, fields=[7], certify=True, resume=path).upper == 7


def test_a_verdict_says_that_it_rests_on_the_file_and_so_does_a_subfield(tmp_path, finished, monkeypatch):
    path = edited(finished, lambda d: None, tmp_path)
    use_only_points(monkeypatch)
    monkeypatch.setattr(portfolio, "classical_bound", lambda problem, order: None)
    monkeypatch.setattr(
        shares.Shares, "wanted", lambda self, findings, fields: self._on_field(4) if fields else {}
    )
    found = minimum_field(**SHORT, fields=[2, 4], resume=path).fields
    assert "extension GF(4)" in found[2].reason
    assert [f"rests on the file {path}" in found[order].reason for order in (2, 4)] == [True, True]


@pytest.mark.parametrize(("name", "order"), [("resume.json", 4), ("resume-steps.json", 4)])
def test_a_file_of_an_earlier_release_keeps_its_codes_and_is_searched_again(tmp_path, name, order):
    stored = ROOT / "tests/formats/documents/data/0.1.0" / name
    path, codes = Path(shutil.copy(stored, tmp_path)), json.loads(stored.read_text())["codes"]
    with pytest.warns(Notice, match="release 0.1.0.*codes are kept"):
        found = minimum_field(**SHORT, fields=[order, *map(int, codes)], resume=path).fields
    assert (found[order].verdict, "rests on" in found[order].reason) == ("impossible", False)
    assert {q: found[int(q)].code.flat.tolist() for q in codes} == {
        q: codes[q]["coefficients"] for q in codes
    }
    now = json.loads(path.read_text())
    assert (now["version"], now["codes"]) == (VERSION, codes)
    assert Path(f"{path}.0.1.0").read_bytes() == stored.read_bytes()


def test_another_rate_or_beta_does_not_take_over_the_file(tmp_path):
    minimum_field("g2", 2, resume=tmp_path / "s.json")
    for rate, beta in [(1, 2), (2, 1)]:
        with pytest.raises(InputError, match="another network"):
            minimum_field("g2", rate, beta, resume=tmp_path / "s.json")


def test_a_failed_save_does_not_lose_the_answer(tmp_path, monkeypatch):
    minimum_field("g2", 2, resume=tmp_path / "s.json")
    monkeypatch.setattr(
        resuming, "write_atomic", lambda *_: (_ for _ in ()).throw(InputError("the disk is full"))
    )
    with pytest.warns(Notice, match="disk is full"):
        assert minimum_field("g2", 2, resume=tmp_path / "s.json").upper == 3


def test_options_that_cannot_work_are_refused(necc):
    assert necc("minfield", "g2", "-w", 2, "--engine", "z3", "--resume", "s.json").refused("--engine z3")
    assert necc("minfield", "g2", "-w", 2, "--resume", "/dev/null").refused("read back")
    assert necc("minfield", "g2", "-w", 2, "--resume", "absent/s.json").refused("no folder")
