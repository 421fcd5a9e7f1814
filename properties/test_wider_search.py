"""Each search on wider goals, held to brute force, a direct encoding, and codes known to exist."""

import random
from collections import Counter

import pytest

from necc_proof import Code, Goal, minimum_field, verify_certificate
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search.evidence import SmallCut, Tree
from necc_proof.search.refutations.points.searches import Searches
from properties import direct_encoding, every_scenario
from properties.all_codes import TooMany
from properties.depth import LONG
from properties.every_scenario import KINDS, seeded_goal
from properties.wider_problems import planted, tightened
from tests.checker.making import document_of, problems
from tests.search.running import conclude, exploration, work

SCALE = 20 if LONG else 1
MOST_FUEL = 100_000 if LONG else 20_000
SIZES = [(2, 2, 3), (3, 2, 3), (2, 3, 6), (3, 3, 4), (4, 3, 5)]


def small_goals(kind, most_points):
    """Yield goals, each with a field in which no channel has too many vectors for a quick test."""
    for seed in range(3000 * SCALE):
        rng = random.Random(seed)
        goal, order = seeded_goal(kind, seed, *rng.choice(SIZES)), rng.choice([2, 2, 3, 3, 4])
        scalar = goal.scalar
        widths = [len(every_scenario.inputs(scalar, tail)) for tail, _ in scalar.network.channels]
        if not goal.simplest.plain and order ** max(widths) <= most_points and sum(widths) <= 70:
            yield rng, seed, goal, order
    raise AssertionError("too few goals were of the kinds that the property needs")


def by_points(goal, order, rng):
    """Return a code, a refutation, or None for a large tree. The pieces are tiny, and come in any order."""
    if broken := finish(Searches(goal.simplest, Deadline(), 0).model(order)).broken:
        return SmallCut(order, broken)
    trial = exploration(goal.simplest, order)
    if (task := trial.take(MOST_FUEL)) is not None:
        work(trial, task)
    if trial.solution is None and trial.refutation() is None:
        return None
    found = conclude(exploration(goal.simplest, order), rng.choice([100, 2000, 10**6]), rng)
    return found if isinstance(found, Tree) else Code.from_coefficients(goal, None, order, found)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "blocks"])
def test_the_search_over_points_agrees_with_brute_force_and_a_direct_encoding(kind):
    """Every refutation must check. Enough of them need a tree, and enough are within reach of brute force."""
    tally = Counter()
    for rng, seed, goal, order in small_goals(kind, 64):
        found = by_points(goal, order, rng)
        name = type(found).__name__
        if found is None or (name != "Tree" and tally[name] >= 3 * SCALE):
            continue
        tally[name] += 1
        if name == "Code":
            assert every_scenario.meets(found, goal.beta), (seed, order)
        else:
            assert not problems(document_of(goal, [found])), (seed, order)
        assert direct_encoding.decide(goal, order, conflicts=2000)[0] in (None, name == "Code"), (seed, order)
        try:
            assert every_scenario.has_code(goal, order, 5000) == (name == "Code"), (seed, order)
            tally["tried every code"] += name != "Code"
        except TooMany:
            pass
        if min(tally[what] for what in ("Code", "Tree", "tried every code")) >= (40 if LONG else 1):
            break


@pytest.mark.parametrize(
    ("network", "rate", "beta", "order", "possible"),
    [
        ("fano", None, 0, 2, True),
        ("non-fano", None, 0, 2, False),
        ("m-network", None, 0, 2, True),
        ("sum:4", None, 0, 3, False),
        ("diamond", None, 2, 2, False),
        ("parallel:4", 2, 2, 2, True),
    ],
)
def test_blocks_agree_with_a_direct_encoding(network, rate, beta, order, possible):
    """Small random goals seldom need a tree once they have blocks, so these come from the literature."""
    goal = Goal.of(network, rate, beta, block=2)
    found = by_points(goal, order, random.Random(0))
    assert every_scenario.meets(found, goal.beta) if possible else not problems(document_of(goal, [found]))
    assert direct_encoding.decide(goal, order, conflicts=20_000 if LONG else 2000)[0] in (None, possible)


def test_a_tree_is_whole_however_often_the_search_pauses(monkeypatch):
    """A pause replays the cursor. Twins whose earlier points were skipped must get the same domains then."""
    monkeypatch.setattr(
        "necc_proof.search.refutations.partial_cuts._MOST_WIDENING", 0
    )  # Or no tree is needed.
    goal = seeded_goal("guarded blocks", 62, *random.Random(62).choice(SIZES))
    assert not problems(document_of(goal, [conclude(exploration(goal.simplest, 2), 100)]))


@pytest.mark.parametrize("kind", KINDS)
def test_all_that_one_code_achieves_is_never_ruled_out(kind):
    """The wants, the βs and the taps are as many as that code allows, so few others will do."""
    tried = 0
    for rng, seed, loose, order in small_goals(kind, 64):
        if (goal := tightened(loose, order, seed)) and not goal.simplest.plain:
            found = by_points(goal, order, rng)
            assert isinstance(found, Code | None), (seed, order)
            if (tried := tried + (found is not None)) == 3 * SCALE:
                break


@pytest.mark.parametrize("shape", [(3, 3, 6, 2, 20, 0), (4, 4, 6, 3, 20, 0), (5, 3, 6, 2, 12, 1)], ids=str)
def test_planted_codes_are_found_and_smaller_fields_are_refuted_with_proof(shape):
    refuted = 0
    for seed in range(2 * SCALE):
        result = minimum_field(planted(seed, *shape), fields=[2, shape[0]], certify=True, jobs=1)
        assert result.fields[shape[0]].verdict == "possible"
        assert result.decided
        assert verify_certificate(result.certificate).valid
        refuted += result.fields[2].verdict == "impossible"
    assert refuted >= SCALE
