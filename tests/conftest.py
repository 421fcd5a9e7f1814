import contextlib
import importlib
import json
import types
from dataclasses import dataclass

import pytest

from necc_proof.cli.main import run


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, *words):
        """Whether this is exit 2 with one line on standard error that holds all the words."""
        one_line = self.err.startswith("error: ") and self.err.count("\n") == 1
        return self.status == 2 and not self.out and one_line and all(word in self.err for word in words)


@pytest.fixture
def necc(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def _place():
    with importlib.import_module("necc_proof.campaign.executors").local(1) as place:
        yield place


@pytest.fixture
def kept_worker(_place, monkeypatch):
    """Give sweeps a process that earlier tests have started, since each new one costs a second."""
    places = types.SimpleNamespace(local=lambda jobs: contextlib.nullcontext(_place))
    monkeypatch.setattr("necc_proof.campaign.sweep.executors", places)
