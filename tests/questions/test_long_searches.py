"""Certificates under a timeout, and one search across machines."""

import contextlib
import signal
import threading
import types
from concurrent.futures import Future

import pytest

from necc_proof import InputError, Notice, SearchInterrupted, minimum_field, verify_certificate
from necc_proof.questions import minfield
from necc_proof.runtime import cluster as clusters
from necc_proof.runtime.cluster import Cluster
from necc_proof.search import shares
from necc_proof.search.refutations.points import exploration, remote
from properties.wider_problems import configuration
from tests.campaign.clusters import dask_cluster, wait_for
from tests.questions.holding import interrupt_at, interrupt_once, stuck

SHORT = {"network": "behind:4:combination:5,4", "rate": 2, "jobs": 1}


@pytest.mark.parametrize(
    ("engine", "name", "rate"), [("z3", "swirl:2,2,2", 3), ("auto", "behind:4:combination:5,4", 2)]
)
def test_an_interrupted_search_keeps_the_proof_of_each_refutation(monkeypatch, engine, name, rate):
    """Proofs go first, so by the time that the next field is settled the earlier ones are written."""
    progress = interrupt_once(monkeypatch, lambda findings: findings.lower >= 4 + (engine == "auto"))
    with pytest.raises(SearchInterrupted) as caught:
        minimum_field(name, rate, engine=engine, certify=True, jobs=1, progress=progress)
    result = caught.value.result
    check = verify_certificate(result.certificate)
    assert check.valid
    assert {2, 3} | ({4} if engine == "auto" else set()) <= set(check.impossible)
    assert {result.certificate.arguments[q].kind for q in check.impossible} & {"clauses", "rows", "tree"}
    for order, found in result.fields.items():
        assert found.certified == (order in check.impossible if found.verdict == "impossible" else None)


def test_a_tree_with_no_room_is_reported_as_searched_and_not_certified(necc, monkeypatch, only_points):
    record = exploration.Exploration._record

    def lose_the_last(self, checkpoint, steps):
        record(self, checkpoint, steps)
        if self.spaces.order == 5:
            checkpoint.steps, checkpoint.lost = None, "its tree has no room"

    monkeypatch.setattr(exploration.Exploration, "_record", lose_the_last)
    arguments = "minfield", SHORT["network"], "-w", 2, "--certify", "-o", "c.json", "--jobs", 1
    answer = necc(*arguments, "--json").json
    assert (answer["status"], answer["certified"]) == ("exact", False)
    assert [answer["fields"][q]["certified"] for q in "2345"] == [True, True, True, False]
    assert "searched, not certified: its tree" in " ".join(necc(*arguments).out.split())
    checked = necc("verify", "c.json", "--json").json
    assert (checked["valid"], checked["smallest"], list(checked["impossible"])) == (
        True,
        None,
        ["2", "3", "4"],
    )


def test_a_bracket_gets_an_upper_end_while_the_small_fields_are_still_open(monkeypatch):
    monkeypatch.setattr(shares.Shares, "_on_field", lambda self, order: {shares.Job(stuck, order): 1})
    with pytest.raises(SearchInterrupted) as caught:
        minimum_field("behind:4:combination:7,4", 2, jobs=1, progress=interrupt_at("at most"))
    assert caught.value.result.code is not None


def test_dask_workers_take_subtrees_and_their_steps_make_a_proof(monkeypatch, only_points):
    from distributed import LocalCluster

    lent, result_of, step = [], remote._result, exploration.Exploration.step
    monkeypatch.setattr(remote, "_result", lambda future: lent.append(result_of(future)) or lent[-1])
    # This machine holds back until a worker has done something.
    monkeypatch.setattr(
        exploration.Exploration,
        "step",
        lambda self, deadline: step(self, deadline) if lent else deadline.sleep(0.02),
    )
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as cluster:
        for question, order in [(SHORT, 4), ({"network": configuration("Fano"), "jobs": 1}, 5)]:
            lent.clear()
            result = minimum_field(
                **question, fields=[order], certify=True, scheduler=cluster.scheduler_address
            )
            assert sum(progress.nodes for progress in lent) > 0
            assert list(verify_certificate(result.certificate).impossible) == [order]


@pytest.mark.parametrize("fault", ["lost", "silent"])
def test_a_cluster_that_fails_loses_no_piece(monkeypatch, only_points, fault):
    submitted, step = [], exploration.Exploration.step

    def submit(*arguments):
        submitted.append(arguments)
        if fault == "lost":
            raise InputError("lost the scheduler")
        return Future()

    def wait_for_the_cluster(self, deadline):
        self.top.next_work = None  # Growing would hand out the cluster's pieces again in any case.
        return step(self, deadline) if submitted else deadline.sleep(0.02)

    monkeypatch.setattr(exploration.Exploration, "step", wait_for_the_cluster)
    monkeypatch.setattr(remote, "_PATIENCE", 0.2)
    cluster = Cluster(submit, lambda: 2, lambda: False)
    monkeypatch.setattr(minfield, "connected", lambda *_: contextlib.nullcontext(cluster))
    with pytest.warns(Notice, match="without the cluster") if fault == "lost" else contextlib.nullcontext():
        result = minimum_field(configuration("Fano"), fields=[5], certify=True, jobs=1, scheduler="unused")
    assert submitted
    assert list(verify_certificate(result.certificate).impossible) == [5]


def test_a_scheduler_that_goes_silent_is_left_with_a_notice(monkeypatch, only_points, necc):
    """It is stopped while it holds pieces, which this machine must take back."""
    step, take, stopped = exploration.Exploration.step, exploration.Exploration.take, []

    def wait_for_the_cluster(self, deadline):
        self.top.next_work = None
        return step(self, deadline) if stopped else deadline.sleep(0.02)

    def stop_the_scheduler(self, fuel):
        task = take(self, fuel)
        if not stopped:
            scheduler.send_signal(signal.SIGSTOP)
            monkeypatch.setattr(clusters, "_SILENT_SECONDS", 0.5)
            stopped.append(task)
        return task

    monkeypatch.setattr(exploration.Exploration, "step", wait_for_the_cluster)
    monkeypatch.setattr(exploration.Exploration, "take", stop_the_scheduler)
    monkeypatch.setattr(remote, "_PATIENCE", float("inf"))
    with dask_cluster(0) as (address, scheduler):
        with pytest.warns(Notice, match="no answer for .* without the cluster"):
            result = minimum_field("behind:3:combination:6,3", 2, fields=[5], jobs=1, scheduler=address)
        assert (result.fields[5].verdict, bool(stopped[0])) == ("impossible", True)
        assert necc("minfield", "g1", "-w", 1, "--scheduler", address, "--timeout", 0.1).refused("no Dask")


def test_a_silent_scheduler_ends_a_sweep_too(monkeypatch):
    answers, never = iter([{"worker": 2}]), threading.Event()
    client = types.SimpleNamespace(nthreads=lambda: next(answers, None) or never.wait(), status="running")
    monkeypatch.setattr(clusters, "_SILENT_SECONDS", 0.1)
    heartbeat = clusters._Heartbeat(client, "there", 60)
    wait_for(lambda: not heartbeat.alive())
    with pytest.raises(InputError, match=r"lost the scheduler at there .*the same command resumes"):
        heartbeat.slots()
    never.set()
