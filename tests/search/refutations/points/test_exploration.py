import itertools
import random
import threading

import networkx as nx
import numpy as np
import pytest

from necc_proof import Code, Network, TooLargeError, load_network, verify_code
from necc_proof.algebra.fields import galois_field
from necc_proof.certificates.arguing import argue
from necc_proof.goals.goal import Goal
from necc_proof.network.families import colouring
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search.evidence import Tree
from necc_proof.search.refutations.points.spaces import build_spaces
from properties.depth import only_long
from tests.checker.making import document_of, problems
from tests.search.running import conclude, exploration, work

HUB = Goal.of("behind:4:combination:5,4", 2)


def has_code(goal, order, depth):
    found = conclude(exploration(goal, order, depth))
    if isinstance(found, Tree):
        assert not problems(document_of(goal, [found]))
        return False
    code = Code.from_coefficients(goal.network, goal.rate, order, found)
    assert all(sink.distance > goal.beta[name] for name, sink in verify_code(code).sinks.items())
    return True


@pytest.mark.parametrize("depth", [0, 7])
@pytest.mark.parametrize(
    ("name", "rate", "order", "most"),
    [
        ("combination:{},3", 3, 4, 6),  # The hyperoval.
        ("combination:{},3", 3, 7, 8),  # The conic.
        only_long("combination:{},4", 3, 4, 9),  # The unital, and the largest (n, 3)-arc in PG(2, 4).
        ("combination:{},4", 4, 5, 6),  # The twisted cubic.
        ("generalised:{},2,2,0", 4, 2, 5),  # A spread of lines.
        only_long("generalised:{},3,1,1", 3, 2, 14),  # Every point twice.
    ],
)
def test_the_extremal_configurations_of_finite_geometry_are_found_and_no_larger(
    name, rate, order, most, depth
):
    found = [has_code(Goal.of(name.format(n), rate, 0), order, depth) for n in (most, most + 1)]
    assert found == [True, False]


@pytest.mark.parametrize(
    ("graph", "colours"), [(nx.mycielski_graph(4), 4), (nx.mycielski_graph(5), 5), (nx.wheel_graph(8), 4)]
)
def test_a_colouring_network_needs_as_many_points_as_colours(graph, colours):
    goal = Goal.of(colouring(graph.edges), 2)
    assert [has_code(goal, order, 0) for order in (colours - 2, colours - 1)] == [False, True]


def test_a_bundle_is_more_than_its_span_where_errors_count():
    """The bundle and the third channel must be the three points of a line. Any two points span that line."""
    for channels in itertools.permutations([("s", "t"), ("s", "t"), ("s", "u"), ("u", "t")]):
        assert has_code(Goal.of(Network(channels), 2), 2, 0)


def test_colours_are_not_interchangeable_once_a_node_mixes_them():
    assert has_code(Goal.of("behind:3:combination:5,3", 2), 5, 0)


def test_isomorph_rejection_and_twins_make_the_tree_smaller():
    goal = Goal.of("combination:10,4", 3, 0)
    flat, deep = (conclude(exploration(goal, 4, depth)).checkpoint.nodes for depth in (0, 6))
    assert 0 <= 10 * deep < flat


def test_the_share_done_adds_up_to_one_whatever_the_pieces():
    for depth, fuel in [(0, 10**7), (5, 500)]:
        assert conclude(exploration(HUB, 4, depth), fuel, random.Random(0)).checkpoint.share == pytest.approx(
            1
        )


def test_a_piece_that_is_out_keeps_the_search_from_ending():
    search = exploration(HUB, 4, 5)
    lost = search.take(10**6)
    while task := search.take(10**6):
        work(search, task)
    assert search.refutation() is None
    assert search.snapshot().pieces == list(lost.batch.pieces)
    search.give_back(lost, None)
    assert isinstance(conclude(search), Tree)


def test_a_snapshot_never_passes_the_piece_with_the_code_for_refuted():
    goal = Goal.of("parallel:4", 2)
    search = exploration(goal, 3)
    assert not isinstance(conclude(search), Tree)
    assert search.refutation() is None
    assert not isinstance(conclude(exploration(goal, 3, saved={3: search.snapshot()})), Tree)


def test_work_from_before_the_top_grew_is_not_counted():
    search = exploration(HUB, 4, 3)
    stale = search.take(10**8)
    finish(search.top.grow())
    search.restart()
    work(search, stale)
    assert (search.refutation(), search.snapshot().nodes) == (None, 0)
    assert not problems(document_of(HUB, [conclude(search)]))


def test_threads_share_one_tree():
    search = exploration(HUB, 4)
    search.workers = 3

    def run():
        deadline = Deadline()
        while search.refutation() is None:
            search.step(deadline)

    threads = [threading.Thread(target=run) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert search.refutation().depth > 3
    assert not problems(document_of(HUB, [conclude(search)]))


def test_a_tree_that_was_not_recorded_has_no_proof():
    found = conclude(exploration(HUB, 3, keep=False))
    with pytest.raises(TooLargeError, match="not recorded"):
        list(argue(HUB, found, Deadline()))


def test_a_node_with_too_many_points_is_left_to_the_other_methods():
    with pytest.raises(TooLargeError, match="9 inputs"):
        exploration(Goal.of(load_network("chain:9,3"), 2), 5)


@pytest.mark.parametrize("order", [2, 4, 5, 9])
def test_hyperplanes_are_the_orthogonal_points(order):
    spaces = finish(build_spaces((2, 3), order))
    for dimension in (2, 3):
        rows = slice(*spaces.first[dimension : dimension + 2])
        vectors = galois_field(order)(spaces.points[rows, :dimension])
        expected = (vectors[:, None] * vectors[:-1]).sum(axis=2) == 0
        bits = np.unpackbits(spaces.hyperplane[rows].view(np.uint8), axis=1, bitorder="little")
        assert (bits[:, : len(vectors) - 1] == expected).all()
        assert not bits[:, len(vectors) - 1 :].any()
