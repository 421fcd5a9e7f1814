"""The checker's reading of wider goals, against the product's and against sending every scenario."""

import json
from collections import Counter

import pytest
from hypothesis import settings

from necc_proof import Certificate, Goal, verify
from necc_proof.certificates.checking import certificate_document
from necc_proof.checker.certificate import check
from necc_proof.checker.freedom import Freedom as CheckersFreedom
from necc_proof.checker.reading import Budget
from necc_proof.goals.freedom import Freedom
from properties import every_scenario
from properties.depth import LONG
from properties.every_scenario import KINDS, seeded_goal
from properties.test_wider_codes import seeded_code
from tests.checker.making import checkers_goal


@pytest.mark.parametrize("kind", KINDS)
def test_the_checker_reads_each_goal_and_derives_its_freedom_as_the_search_does(kind):
    for seed in range(settings().max_examples):
        stated = seeded_goal(kind, seed)
        sinks = stated.network.sinks[: 1 + seed % 4]
        goal, strict = stated.simplest.only(sinks), checkers_goal(stated).only(sinks)
        assert (strict.plain, strict.rate) == (goal.plain, goal.rate)
        assert tuple(strict.channels) == goal.network.channels
        assert strict.units == [*map(frozenset, goal.units)]
        for sink in sinks:
            rows = {tuple(factor % 101 for factor in row) for row in goal.wanted(sink)}
            assert {strict.factors(form, 101) for form in strict.wanted[sink]} == rows
        ours, theirs = CheckersFreedom(strict, Budget()), Freedom(goal)
        assert (ours.repeats, ours.exposed) == (theirs.repeats, theirs.exposed)
        assert {*map(tuple, ours.bundle.values())} == set(theirs.bundles)
        assert all(ours.origin[e] == theirs.origin(e) for e in theirs.channels)
        assert (ours.scaled_with, sorted(ours.classes)) == (theirs.scaled_with, sorted(theirs.classes))


@pytest.mark.parametrize("kind", KINDS)
def test_the_checker_accepts_just_the_codes_that_survive_every_scenario(kind):
    seen = Counter()
    for seed in range(1000 if LONG else 30 if kind == "guarded blocks" else 12):
        code = seeded_code(kind, seed)
        for sink in code.network.sinks:
            beta = {sink: seed % 3 if "errors" in KINDS[kind] and "blocks" not in kind else 0}
            goal = Goal.of(code.goal.only([sink]), beta=beta)
            part = type(code).from_coefficients(goal, None, code.field, code.coefficients)
            certificate = Certificate(goal, part, {}, None)
            meets = every_scenario.meets(part, beta)
            assert (not check(json.loads(json.dumps(certificate_document(certificate)))).problems) == meets
            seen[meets] += 1
            if meets and seen[meets] < 3:
                assert verify(certificate).certificate == certificate
    assert min(seen[True], seen[False]) >= 2, seen
