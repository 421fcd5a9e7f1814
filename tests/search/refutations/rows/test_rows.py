"""The search over error rows: its model, its reductions and its limits."""

import dataclasses
import itertools

import numpy as np
import pytest

from necc_proof import Goal, Network, minimum_field
from necc_proof.algebra.elimination import rank
from necc_proof.algebra.fields import tables
from necc_proof.runtime.clock import Deadline, Stopped, finish
from necc_proof.runtime.compiled import new_meter
from necc_proof.search.evidence import Candidate, NoRows
from necc_proof.search.problem import Problem
from necc_proof.search.refutations.methods import colour_search, fewest_sinks, row_search
from necc_proof.search.refutations.points.spaces import build_spaces
from necc_proof.search.refutations.rows import candidates, exploration
from necc_proof.search.refutations.rows.candidates import Listing
from necc_proof.search.refutations.rows.layout import new_layout
from necc_proof.search.refutations.rows.model import build_model
from necc_proof.search.refutations.rows.output_codes import OutputCodes
from tests.search.running import run

HUB = Goal.of("behind:4:combination:5,4", 2)


@pytest.fixture(autouse=True)
def symmetries_at_once(monkeypatch):
    monkeypatch.setattr(exploration, "_FUEL_WITHOUT_SYMMETRY", 0)


def searched(model, order):
    spaces = finish(build_spaces((model.goal.rate,), order))
    search = exploration.RowSearch(model, spaces, Deadline(), np.random.default_rng(0))
    return finish(search.run()), search.record


def with_twins(model, twins):
    changed = dataclasses.replace(model)
    vars(changed)["twins"] = twins
    return changed


def test_it_decides_a_hub_whose_cuts_would_allow_less():
    assert [type(run(row_search, HUB, order)) for order in (4, 5, 7)] == [NoRows, NoRows, Candidate]


def test_tiny_steps_make_the_same_tree(monkeypatch):
    _, whole = searched(build_model(HUB), 5)
    for name in ("_FIRST_FUEL", "_MOST_FUEL", "_CODE_WORK"):
        monkeypatch.setattr(exploration, name, 40)
    _, paused = searched(build_model(HUB), 5)
    assert paused.branches == whole.branches > 10


def test_twins_and_symmetries_shrink_the_tree():
    model = build_model(HUB)
    (_, reduced), (code, plain) = searched(model, 5), searched(with_twins(model, [*range(9)]), 5)
    assert code is None
    assert (reduced.codes, plain.codes) == (1, 6)
    assert plain.branches > 20 * reduced.branches


def test_only_a_search_that_lasts_looks_for_symmetries(monkeypatch):
    _, at_once = searched(build_model(HUB), 5)
    monkeypatch.setattr(exploration, "_FUEL_WITHOUT_SYMMETRY", 10**9)
    code, never = searched(build_model(HUB), 5)
    assert (code, never.symmetries, len(at_once.symmetries)) == (None, {}, 1)
    assert never.branches > at_once.branches


def all_outputs_alike(model):
    return [0] * len(model.outputs) + model.twins[len(model.outputs) :]


def all_of_a_stage_alike(model):
    stages = (stage.variables for stage in model.stages)
    return model.twins[: len(model.outputs)] + [stage.start for stage in stages for _ in stage]


TWO_MIXERS = "z>v b>m s>b b>m n>y b>n y>u a>n x>u b>u z>t y>t s>c a>m s>a x>v n>z b>v b>n m>x c>m x>t"
ONE_SINK = "x>t b>n a>m a>t m>x c>m s>a n>y c>m s>c b>m c>n y>t s>b"


@pytest.mark.parametrize(
    ("careless", "links", "sinks", "order"),
    [(all_outputs_alike, TWO_MIXERS, "tuv", 3), (all_of_a_stage_alike, ONE_SINK, "t", 2)],
)
def test_taking_more_rows_for_twins_would_refute_a_goal_that_has_a_code(
    monkeypatch, careless, links, sinks, order
):
    monkeypatch.setattr(OutputCodes, "own_symmetries", lambda *_: [])
    model = build_model(Goal.of(Network([link.split(">") for link in links.split()], "s", list(sinks)), 2))
    assert searched(model, order)[0] is not None
    assert searched(with_twins(model, careless(model)), order)[0] is None


@pytest.mark.parametrize("order", [4, 5])
def test_the_candidates_and_their_clashes_are_those_that_ranks_give(order):
    model = build_model(Goal.of("behind:4:combination:5,4", 2, {"t1": 2, "t2": 2, "t3": 1, "t4": 0, "t5": 1}))
    spaces, field = finish(build_spaces((2,), order)), tables(order)
    words = OutputCodes(model, spaces).matrix((0, 1, 2, 3, 0 if order == 5 else 4))
    model = dataclasses.replace(
        model, sinks=frozenset(v for v in model.sinks if rank_of_all(field, words, v))
    )

    def harms(rows, errors):
        views = (list(view.outputs) for view in model.views if view.errors == errors)
        return any(
            rank(field, np.vstack([words, *rows])[:, v]) < 2 + rank(field, np.array(rows)[:, v])
            for v in views
        )

    listing = Listing(new_layout(model), spaces, 2)
    listing.start(words)
    found = listing.run(new_meter())
    points = (row for row in itertools.product(range(order), repeat=5) if next(filter(None, row), 0) == 1)
    assert sorted(map(tuple, found.rows.tolist())) == [row for row in points if not harms([row], 1)]
    clashes = set()
    for a, b in itertools.combinations(range(0, len(found.rows), 1 + len(found.rows) // 20), 2):
        clash = bool(((found.syndrome[a] == found.syndrome[b]) & (found.rest[a] != found.rest[b])).any())
        assert clash == harms(found.rows[[a, b]], 2)
        clashes.add(clash)
    assert clashes == {True, False}


def rank_of_all(field, words, sink):
    """Tell whether the output code serves this sink when only its outputs fail."""
    kept = itertools.combinations(sink.outputs, len(sink.outputs) - sink.errors)
    return all(rank(field, words[:, list(outputs)]) == 2 for outputs in kept)


@pytest.mark.parametrize(
    "goal",
    [
        Goal.of("combination:6,4", 2),
        Goal.of("behind:4:combination:5,4", 2, 0),
        Goal.of("chain:30,30", 2),
        Goal.of("chain:20,20", 2),
        Goal.of("chain:" + ",".join(["3"] * 30), 2),
        Goal.of("fano"),
    ],
    ids=["no node codes", "no errors", "many outputs", "many views", "many variables", "wider"],
)
def test_it_steps_aside_where_it_has_nothing_to_offer(goal):
    assert list(row_search(Problem(goal, Deadline(), 0), 4)) == []


@pytest.mark.parametrize(
    ("module", "limit"), [(candidates, "_MOST_CANDIDATES"), (exploration, "_MOST_MATRICES")]
)
def test_a_limit_that_is_reached_refutes_nothing(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 3)
    assert not any(row_search(Problem(HUB, Deadline(), 0), 5))


def test_a_field_beyond_its_sets_is_left_to_others():
    assert not any(row_search(Problem(HUB, Deadline(), 0), 64))


def test_a_conflict_is_narrowed_to_fewer_sinks_until_the_deadline():
    channels = [*HUB.network.channels, *[("root", "idle")] * 3]
    goal = Goal.of(Network([(tail.replace("root", HUB.network.source), head) for tail, head in channels]), 2)
    *_, smallest = filter(None, fewest_sinks(Problem(goal, Deadline(), 0), run(row_search, goal, 5)))
    assert "idle" not in smallest.sinks
    crowded = Goal.of("combination:5,2", 2)
    with pytest.raises(Stopped):
        list(fewest_sinks(Problem(crowded, Deadline(0), 0), run(colour_search, crowded, 3)))


def test_the_portfolio_closes_a_hub_that_is_far_beyond_the_search_over_points():
    result = minimum_field("behind:5:combination:7,4", 2, fields=[8], certify=True, jobs=1)
    assert result.certificate.arguments[8].kind == "rows"
