"""Sweeps into devices, from awkward folders, on Windows, and on clusters that go wrong."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import types
from pathlib import Path

import psutil
import pytest

from necc_proof import InputError, Notice, read_rows, sweep
from necc_proof.campaign import journal
from necc_proof.runtime import cluster
from tests.campaign.clusters import dask_cluster, wait_for

SWEEP = [sys.executable, "-m", "necc_proof", "sweep", "bounds"]
# No machine finishes this.
ENDLESS = ["sweep", "minfield", "behind:6:combination:12,6", "-w", "3", "-o", "rows.jsonl"]

pytestmark = pytest.mark.usefixtures("necc")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_devices_receive_rows_and_are_never_read(necc, kept_worker):
    command = ["sweep", "bounds", "g1", "-w", 1, "--jobs", 1, "-o"]
    assert necc(*command, "/dev/full").refused("No space")
    assert necc(*command, "/dev/null", "--json").json["statuses"] == {"done": 1}
    assert necc(*command, "/dev/null", "--table", "t.csv").refused("--table")
    with pytest.raises(InputError, match="no regular file"):
        list(read_rows("/dev/zero"))


@pytest.mark.parametrize("piped", [True, False])
def test_standard_output_gets_only_rows_even_beside_a_users_random_py(piped):
    Path("random.py").write_text("raise SystemExit('this is not the standard library')")
    Path("log").write_text("")
    with Path("log").open("w") as file:
        command = [*SWEEP, "g1", "g2", "-w", "1", "--jobs", "1", "-o", "/dev/stdout"]
        done = subprocess.run(command, stdout=subprocess.PIPE if piped else file, check=True)
    printed = done.stdout or Path("log").read_bytes()
    assert [json.loads(line)["status"] for line in printed.splitlines()] == ["done", "done"]


def test_a_crash_keeps_its_error_output_and_is_retried(monkeypatch, tmp_path):
    Path("broken").mkdir()
    Path("broken/numba.py").write_text("raise ImportError('a broken library')")
    with monkeypatch.context() as patch:
        patch.setenv("PYTHONPATH", str(tmp_path / "broken"))
        with pytest.warns(Notice, match="status 1: ImportError: a broken library"):
            sweep("bounds", ["g1"], "rows.jsonl", rates=[1], jobs=1)
    assert "numba.py" in next(read_rows("rows.jsonl"))["stderr"]
    assert sweep("bounds", ["g1"], "rows.jsonl", rates=[1], jobs=1).statuses == {"done": 1}


def test_windows_gets_a_lock_too(monkeypatch):
    held = set()

    def locking(descriptor, mode, length):
        place = os.fstat(descriptor).st_ino, os.lseek(descriptor, 0, os.SEEK_CUR)
        if place in held:
            raise PermissionError
        held.add(place)

    monkeypatch.setitem(sys.modules, "msvcrt", types.SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(journal, "sys", types.SimpleNamespace(platform="win32", intern=sys.intern))
    with journal.Journal("rows.jsonl") as first:
        first.append({"format": "necc-sweep-row/1", "key": "k", "status": "done"})
        with pytest.raises(InputError, match="another sweep"), journal.Journal("rows.jsonl"):
            pass
    assert len(list(read_rows("rows.jsonl"))) == 1


def running_jobs(worker):
    with contextlib.suppress(psutil.NoSuchProcess):
        return [child for child in worker.children() if "necc_proof.campaign.worker" in child.cmdline()]
    return []


def test_ctrl_c_ends_the_job_on_a_worker_and_a_lost_scheduler_is_one_line():
    with dask_cluster(1) as (address, scheduler, worker):
        command = [sys.executable, "-m", "necc_proof", *ENDLESS, "--scheduler", address]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as client:
            wait_for(lambda: running_jobs(worker))
            (job,) = running_jobs(worker)
            client.send_signal(signal.SIGINT)
            assert (client.stderr.read().count("\n"), client.wait()) == (1, 130)
        wait_for(lambda: not job.is_running())
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as client:
            wait_for(lambda: running_jobs(worker))
            scheduler.kill()
            said = client.stderr.read()
        assert (client.returncode, said.count("\n")) == (2, 1), said
        assert said.startswith("error: lost the scheduler")
    assert not Path("rows.jsonl").read_text()


def test_a_worker_of_another_version_is_one_line(necc):
    old = "import necc_proof.version as v, necc_proof; necc_proof.__version__ = v.VERSION = '0.0.1'"
    with dask_cluster(1, "--preload", old) as (address, _, _):
        # The first sweep may start before the worker has joined, and the second cannot.
        for _ in range(2):
            assert necc(*ENDLESS, "--scheduler", address).refused("necc-proof 0.0.1")


def test_another_version_of_dask_is_one_line():
    ours = {"packages": {"python": "3.11", "dask": "2", "distributed": "2"}}
    versions = {"client": ours, "scheduler": {"packages": ours["packages"] | {"dask": "1"}}, "workers": {}}
    client = types.SimpleNamespace(get_versions=lambda: versions, run=lambda function: {})
    with pytest.warns(Notice, match=r"\Athe cluster has dask 1 where this machine has 2\Z"):
        cluster._check_versions(client)
