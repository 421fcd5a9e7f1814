"""z3's search on wider goals against trying every code, and each of its refutations against the checker."""

from collections import Counter

import pytest
from hypothesis import settings

from necc_proof import Code
from necc_proof.runtime.clock import Deadline
from necc_proof.search.evidence import Refutation
from necc_proof.search.refutations.decision import Decision
from necc_proof.search.refutations.normal_form import plain_form, symmetric_form
from necc_proof.search.violations import Inspector
from properties import every_scenario
from properties.all_codes import TooMany
from properties.depth import LONG
from properties.every_scenario import KINDS, seeded_goal
from properties.test_wider_codes import seeded_code
from tests.checker.making import document_of, problems


def answer(goal, order, form):
    decision = Decision(goal, order, form, Deadline())
    while (found := decision.step()) is None:
        pass
    return found


@pytest.mark.parametrize("kind", KINDS)
def test_both_forms_agree_with_trying_every_code_and_the_checker_agrees_with_both(kind):
    seen, enough = Counter(), 100 if LONG else 2
    for seed in range(200 * enough):
        stated = seeded_goal(kind, seed, *((2, 1, 1) if kind == "guarded blocks" else ()))
        order = 2 if "blocks" in kind else (2, 3, 2, 4)[seed % 4]
        try:
            possible = every_scenario.has_code(stated, order, 3000)
        except TooMany:
            continue
        if (goal := stated.simplest).plain or seen[possible] >= 3 * enough:
            continue
        seen[possible] += 1
        for form in (plain_form(goal), symmetric_form(goal, Deadline())):
            found = answer(goal, order, form)
            assert isinstance(found, Refutation) != possible, (seed, form)
            if possible:
                code = Code.from_coefficients(stated, None, order, found.coefficients)
                assert every_scenario.meets(code, goal.beta), (seed, form)
            else:
                assert not problems(document_of(stated, [found])), (seed, form)
        if min(seen[True], seen[False]) >= enough:
            return
    pytest.fail(f"too few goals of one sort: {seen}")


@pytest.mark.parametrize("kind", ["messages and errors", "everything", "guarded blocks"])
def test_the_inspector_names_just_the_defeated_sinks_and_the_leaks(kind):
    for seed in range(settings().max_examples // 5):
        code = seeded_code(kind, seed)
        goal, vectors = seeded_goal(kind, seed).scalar, every_scenario.vectors_of(code)[1]
        served = {t: every_scenario.served(goal, code.field, vectors, t, goal.beta[t]) for t in goal.beta}
        for number, secret in enumerate(goal.secrets, 1):
            served[f"secret {number}"] = every_scenario.kept(goal, code.field, vectors, secret)
        failing = Inspector(goal, code.field, Deadline()).failing(code.flat)
        assert list(failing) == [name for name, good in served.items() if not good[0]]
