import contextlib
import csv
import json
import os
import signal
import subprocess
import sys
import time
import types
from pathlib import Path

import psutil
import pytest

import necc_proof
from necc_proof import InputError, load_network, read_rows, save_network, sweep
from necc_proof.campaign import isolation, journal, starting, tasks
from necc_proof.runtime.compiled import say_compiling
from tests.campaign.clusters import dask_cluster, wait_for

MANY = ["parallel:2..9", "chain:2..5,2..5"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lines(path="rows.jsonl"):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def answers(path):
    return {(row["name"], row["rate"]): (row["status"], row.get("figures")) for row in read_rows(path)}


def test_folders_ranges_tables_and_bad_files(necc, kept_worker):
    Path("nets").mkdir()
    save_network(load_network("g2"), "nets/=g2.gml")
    Path("nets/bad.json").write_text("{")
    command = ["sweep", "minfield", "nets", "combination:4..5,3", "-w", "2..3", "-o", "rows.jsonl", "--json"]
    assert necc(*command, "--jobs", 1, "--table", "t.csv", "--table", "t.tex").json["statuses"] == {
        "done": 6,
        "error": 2,
    }
    table = {
        (row["name"], row["rate"]): row for row in csv.DictReader(Path("t.csv").read_text().splitlines())
    }
    assert (table["combination:5,3", "2"]["upper"], table["nets/=g2.gml", "2"]["upper"]) == ("4", "3")
    assert "malformed JSON" in table["nets/bad.json", "2"]["message"]
    assert r"\begin{tabular}" in Path("t.tex").read_text()
    assert all(
        row["result"]["code"] and row["version"] and row["time"] for row in lines() if row["status"] == "done"
    )
    before = Path("rows.jsonl").read_bytes()
    assert necc(*command).json["resumed"] == 8
    assert Path("rows.jsonl").read_bytes() == before


@pytest.mark.long
def test_check_and_random_over_the_enumeration():
    assert sweep("check", ["all:2"], "a.jsonl", claims=["regular-is-mds"], jobs=1).statuses == {
        "done": 6,
        "refuted": 1,
    }
    sweep("random", ["g1"], "b.jsonl", rates=[1], fields=[3], jobs=1)
    assert lines("b.jsonl")[0]["result"]["failure"]["value"] == "19/27"


def test_kill_9_and_a_torn_line_lose_and_repeat_nothing(kept_worker):
    sources = ["parallel:2..40", "chain:2..20,2..20"]
    command = [
        sys.executable,
        "-m",
        "necc_proof",
        "sweep",
        "bounds",
        *sources,
        "-w",
        "2",
        "--jobs",
        "1",
        "--beta",
        "0",
        "-o",
        "rows.jsonl",
    ]
    with subprocess.Popen(command) as process:
        wait_for(lambda: Path("rows.jsonl").exists() and Path("rows.jsonl").stat().st_size)
        process.send_signal(signal.SIGSTOP)
        with pytest.raises(InputError, match="another sweep"):
            sweep("bounds", ["g1"], "rows.jsonl", rates=[1])
        workers = psutil.Process(process.pid).children()
        process.kill()
    wait_for(lambda: not any(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in workers))
    kept = Path("rows.jsonl").read_bytes()
    Path("rows.jsonl").write_bytes(kept + kept[:60])
    result = sweep("bounds", sources, "rows.jsonl", rates=[2], betas=[0], jobs=1)
    assert 0 < result.resumed == kept.count(b"\n") < 400
    assert len(lines()) == len({row["name"] for row in lines()}) == 400


def test_a_full_disk_stops_the_sweep_and_it_resumes(monkeypatch, kept_worker):
    calls = []

    def fsync(descriptor):
        calls.append(descriptor)
        if len(calls) == 3:
            os.ftruncate(descriptor, os.fstat(descriptor).st_size - 20)
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(journal.os, "fsync", fsync)
    with pytest.raises(InputError, match=r"No space.*resumes"):
        sweep("bounds", MANY, "rows.jsonl", rates=[2], jobs=1)
    assert sweep("bounds", MANY, "rows.jsonl", rates=[2], jobs=1).resumed == 2
    assert len(lines()) == 24


def in_workers(monkeypatch, code):
    """Run `code` in each worker, before it serves."""
    start, serve = starting._START.rstrip().rsplit("\n", 1)
    monkeypatch.setattr(starting, "_START", "\n".join([start, code, serve]))


@pytest.fixture
def endless(monkeypatch):
    """Return a network whose bounds at β = 7 are never done."""
    in_workers(
        monkeypatch,
        """
import threading
from necc_proof.campaign import tasks as serving
perform = serving.perform
hangs = lambda job: (job["origin"]["name"], job["beta"]) == ("parallel:28", 7)
serving.perform = lambda job: threading.Event().wait() if hangs(job) else perform(job)
""",
    )
    return "parallel:28"


def test_an_overrun_is_killed_and_only_a_larger_limit_retries_it(monkeypatch, endless):
    ask, now, stuck = isolation._Worker.ask, isolation._Worker._now, [False]

    def noted(self, job, abandoned):
        stuck[0] = (job["origin"]["name"], job["beta"]) == (endless, 7)
        return ask(self, job, abandoned)

    # The clock runs only for the endless job, so that no other is late on a slow machine.
    monkeypatch.setattr(isolation._Worker, "ask", noted)
    monkeypatch.setattr(isolation._Worker, "_now", lambda self: now(self) * stuck[0])

    def run(timeout):
        return sweep(
            "bounds", ["g1", endless], "rows.jsonl", rates=[1], betas=[0, 7], timeout=timeout, jobs=1
        )

    assert run(0.1).statuses == {"done": 2, "error": 1, "timeout": 1}
    assert (run(0.1).resumed, run(0.2).resumed) == (4, 3)
    assert [row["timeout"] for row in lines()] == [0.1, 0.1, 0.1, 0.2]


JOB = {"task": "minfield", "origin": {"name": "g1"}, "reading": {}, "rate": 1, "beta": None}


@pytest.mark.parametrize(
    ("limit", "reading", "left"), [(60, 20, 40), (2, 1.9, 0.5), (0.1, 1, 0.1), (None, 9, None)]
)
def test_reading_counts_against_a_jobs_limit_but_leaves_the_search_a_moment(
    monkeypatch, limit, reading, left
):
    now, read = [0.0], tasks._read
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(tasks, "_read", lambda job: now.insert(0, reading) or read(job))

    def search(goal, job):
        return "done", {"left": job["timeout"]}, types.SimpleNamespace(to_json=dict)

    monkeypatch.setitem(tasks.TASKS, "minfield", (search, ()))
    assert tasks.perform(JOB | {"timeout": limit})["figures"]["left"] == pytest.approx(left)


def test_reading_that_outlasts_the_limit_is_cut_off(monkeypatch):
    monkeypatch.setattr(tasks, "_LEAST_CUTOFF_SECONDS", 0)
    monkeypatch.setattr(tasks, "_read", lambda job: max(n for n in range(10**12)))
    assert tasks.perform(JOB | {"timeout": 0.01})["status"] == "timeout"


def test_claims_share_the_time_that_is_left_and_the_last_may_not_be_reached(monkeypatch):
    now, shares, check = [0], [], necc_proof.check_claims
    monkeypatch.setattr(time, "monotonic", lambda: now[0])

    def slow(claims, timeout, **options):
        shares.append(timeout)
        now[0] += 40
        return check(claims, **options)

    monkeypatch.setattr(necc_proof, "check_claims", slow)
    claims = ["singleton", "theorem-4", "regular-is-mds"]
    row = tasks.perform(JOB | {"task": "check", "timeout": 72, "seed": 0, "options": {"claims": claims}})
    assert (shares, row["status"]) == ([24, 16], "undecided")
    assert [row["figures"][name] for name in claims] == ["proved", "holds", "undecided"]


def test_a_worker_with_a_head_start_is_the_first_one_or_is_ended(monkeypatch):
    monkeypatch.setattr(starting, "_START", "input()")
    monkeypatch.setattr(starting, "sys", types.SimpleNamespace(modules={}, executable=sys.executable))
    with starting.head_start("bounds"):
        unused = starting._started_early["bounds"]
    assert unused.returncode is not None
    with starting.head_start("bounds"):
        early = starting._started_early["bounds"]
        worker = isolation._Worker("bounds")
    with contextlib.closing(worker):
        assert (worker.process, early.poll()) == (early, None)


def test_compiling_in_a_worker_is_told_and_stops_its_clock(monkeypatch, caplog):
    in_workers(
        monkeypatch,
        """
import threading
from necc_proof.campaign import worker as serving
looks = threading.Semaphore(0)
serving.compiler_seconds = lambda: looks.release() or 3600
serving._warm_up = lambda task: looks.acquire() and looks.acquire()
""",
    )
    say_compiling.cache_clear()
    with contextlib.closing(isolation._Worker("bounds")) as worker:
        assert json.loads(worker._reply()) == {"status": "ready"}
        assert worker._now() + 3599 < time.monotonic()
    assert "compiling" in caplog.text


@pytest.mark.filterwarnings("ignore:the job on")
def test_a_dead_worker_becomes_a_row(endless):
    def kill_a_worker(message):
        if "1 done" in message and "crashed" not in message:
            for child in psutil.Process().children():
                if "necc_proof.campaign.worker" in child.cmdline():
                    child.kill()

    sources = ["parallel:8", endless, "parallel:9"]
    result = sweep("bounds", sources, "rows.jsonl", rates=[1], betas=[7], jobs=1, progress=kill_a_worker)
    assert [row["status"] for row in lines()] == ["done", "crashed", "done"]
    assert not result.settled


def test_another_file_is_never_overwritten(necc):
    Path("notes.txt").write_text("my notes")
    assert necc("sweep", "bounds", "g1", "-w", 1, "-o", "notes.txt").refused("not a sweep's row")
    assert Path("notes.txt").read_text() == "my notes"
    assert necc("sweep", "bounds", "nowhere", "-w", 1, "-o", "r.jsonl").refused("nowhere")
    assert necc("sweep", "random", "g1", "-w", 1, "-o", "r.jsonl").refused("--field")
    assert necc("sweep", "bounds", "parallel:5..2", "-w", 1, "-o", "r.jsonl").refused("range")


@pytest.mark.long
def test_a_dask_cluster_that_loses_a_worker_gives_the_local_answers():
    Path("nets").mkdir()
    save_network(load_network("butterfly"), "nets/butterfly.graphml")
    with dask_cluster(2) as (address, _, *workers):
        sources, killed = [*MANY, "nets"], []

        def kill_mid_run(message):
            if not killed and "done" in message:
                killed.append(next(worker for worker in workers if psutil.Process(worker.pid).children()))
                killed[0].kill()

        sweep("minfield", sources, "cluster.jsonl", rates=[1, 2], scheduler=address, progress=kill_mid_run)
    sweep("minfield", sources, "local.jsonl", rates=[1, 2], jobs=1)
    assert killed
    assert answers("cluster.jsonl") == answers("local.jsonl")
    assert len(lines("cluster.jsonl")) == 50
