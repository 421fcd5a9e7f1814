"""Who gets the time."""

import math

import pytest

from necc_proof import Goal
from necc_proof.runtime.clock import Deadline
from necc_proof.search import shares
from necc_proof.search.evidence import Candidate
from necc_proof.search.findings import Findings
from necc_proof.search.problem import Problem
from necc_proof.search.refutations.classical_codes import classical_search
from necc_proof.search.witnesses.methods import local_search, routing
from tests.search.running import exploration, work


def time_above_the_lowest_fields(sharing, findings):
    wanted = sharing.wanted(findings, list(findings.open_fields()))
    steady = {job: share for job, share in wanted.items() if job.method is not routing}
    return sum(share for job, share in steady.items() if job.order > 4) / sum(steady.values())


def test_the_descent_starts_late_with_half_the_time_and_fades_until_a_better_code(monkeypatch):
    now = 0.0
    monkeypatch.setattr(shares.time, "monotonic", lambda: now)
    sharing = shares.Shares(Problem(Goal.of("behind:4:combination:7,4", 2), Deadline(), 0), False, 1)
    findings = Findings(None)
    findings.record(Candidate(61, None, "a guess"))
    assert time_above_the_lowest_fields(sharing, findings) < 0.05
    now = 2.0
    assert time_above_the_lowest_fields(sharing, findings) == pytest.approx(0.5, abs=0.01)
    now = 60.0
    assert time_above_the_lowest_fields(sharing, findings) < 0.1
    findings.record(Candidate(31, None, "a guess"))
    assert time_above_the_lowest_fields(sharing, findings) == pytest.approx(0.5, abs=0.01)


def test_classical_codes_get_an_early_turn_and_no_more_for_their_successes(monkeypatch):
    now = 0.0
    monkeypatch.setattr(shares.time, "monotonic", lambda: now)
    sharing = shares.Shares(Problem(Goal.of("layered:9,6,10,4,1", 2), Deadline(), 0), False, 1)
    sharing.credit(classical_search)

    def share(method):
        return sharing.wanted(Findings([3]), [3])[shares.Job(method, 3)]

    assert not sharing.promising(3)
    assert 10 < share(classical_search) / share(local_search) < 50
    now = 10.0
    assert share(classical_search) <= share(local_search)


def test_a_new_level_of_the_top_does_not_make_a_search_look_hopeless(monkeypatch):
    search = exploration(Goal.of("combination:12,4", 3, 0), 5, depth=3)
    while search.outlook.work_left == math.inf:
        work(search, search.take(10_000))
    before, levels = search.outlook.work_left, len(search.top.leaves)
    monkeypatch.setattr(search.top, "next_work", 0)
    monkeypatch.setattr(search.top, "_plan_level", lambda: None)
    monkeypatch.setattr(search, "take", lambda fuel: None)
    search.step(Deadline())
    assert len(search.top.leaves) == levels + 1
    assert search.outlook.work_left == before < math.inf
