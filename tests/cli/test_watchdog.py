"""Every command keeps to --timeout, and none loses a result to it."""

import threading
import time
from pathlib import Path

import pytest

import necc_proof
from necc_proof.cli import watchdog
from necc_proof.cli.main import COMMANDS
from necc_proof.display import Displayable
from necc_proof.formats import loading
from necc_proof.formats.documents import certificate_json
from necc_proof.runtime.clock import Deadline


@pytest.fixture
def pass_an_hour(monkeypatch):
    """Return a function that passes an hour, and then waits until the watchdog has had its chance."""
    now, looks, is_due = [time.monotonic()], threading.Semaphore(0), watchdog._Watchdog._is_due
    turn = threading.RLock()
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(watchdog, "_TICK", 0.001)

    def counted(self):
        if threading.current_thread() is threading.main_thread():
            return is_due(self)
        with turn:
            due = is_due(self)
            looks.release()
        return due

    def wait(meanwhile=lambda: None):
        with turn:
            now[0] += 3600
            meanwhile()
            while looks.acquire(blocking=False):
                pass
        for _ in range(3):
            looks.acquire()

    monkeypatch.setattr(watchdog._Watchdog, "_is_due", counted)
    return wait


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_takes_a_timeout(necc, name):
    assert necc(name, "--help").out.count("--timeout SECONDS") == 1


@pytest.mark.parametrize(
    "line",
    [
        "bounds net.txt -w 1",
        "minfield net.txt -w 1",
        "convert net.txt -o out.json",
        "refute w>0 --network net.txt",
    ],
)
def test_reading_that_outlasts_the_timeout_is_undecided(necc, monkeypatch, pass_an_hour, line):
    Path("net.txt").write_text("s t")
    monkeypatch.setattr(loading, "read_bytes", lambda path: (pass_an_hour(), threading.Event().wait()))
    outcome = necc(*line.split(), "--timeout", 3, "--json")
    assert (outcome.status, outcome.json["status"]) == (3, "undecided")
    assert outcome.err.startswith("undecided: --timeout 3 ran out")
    assert not Path("out.json").exists()


def test_a_result_that_is_being_printed_is_not_lost(necc, monkeypatch, pass_an_hour):
    to_json = Displayable.to_json
    monkeypatch.setattr(Displayable, "to_json", lambda self, **how: (pass_an_hour(), to_json(self, **how))[1])
    outcome = necc("bounds", "g1", "-w", 1, "--timeout", 3, "--json")
    assert (outcome.status, outcome.json["bounds"]["patterns"]) == (0, 3)


def test_a_search_that_has_noticed_the_time_is_left_to_end(necc, monkeypatch, pass_an_hour):
    result = necc_proof.minimum_field("g1", 1)

    def search(*arguments, timeout, **options):
        deadline = Deadline(timeout)
        pass_an_hour(lambda: deadline.over)
        return result

    monkeypatch.setattr(necc_proof, "minimum_field", search)
    assert necc("minfield", "g1", "-w", 1, "--timeout", 3, "--json").json["upper"] == 2


def test_an_import_is_not_interrupted(necc, monkeypatch, pass_an_hour, tmp_path):
    Path("slow_to_import.py").write_text(
        "import necc_proof\nnecc_proof.wait()\nopen('imported', 'w').close()"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(necc_proof, "wait", pass_an_hour, raising=False)
    monkeypatch.setattr(
        necc_proof, "field_bounds", lambda *_, **__: (__import__("slow_to_import"), threading.Event().wait())
    )
    assert necc("bounds", "g1", "-w", 1, "--timeout", 3).status == 3
    assert Path("imported").exists()


def test_a_certificate_that_is_not_checked_in_time_is_neither_valid_nor_invalid(necc, monkeypatch):
    def endless(document, *options):
        while True:
            time.sleep(0.01)

    necc("minfield", "g1", "-w", 1, "--certify", "-o", "proof.json")
    assert necc("verify", "proof.json", "--timeout", 3600).status == 0
    monkeypatch.setattr(certificate_json, "check_document", endless)
    assert necc("verify", "proof.json", "--timeout", 0.01).status == 3
    with pytest.raises(necc_proof.InputError, match="time ran out"):
        necc_proof.verify("proof.json", timeout=0.01)
