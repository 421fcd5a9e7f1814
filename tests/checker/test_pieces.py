"""A tree that is replayed in pieces gets the verdict of one replay of the whole, wherever it is cut."""

import functools
import os
import random
import signal
import subprocess

import pytest

from necc_proof.checker import texts, workers
from necc_proof.checker.arguments import pieces, tree
from necc_proof.checker.arguments.pieces import REFUTED, cut
from necc_proof.checker.arguments.tree import Node, Replay, Rules, check_tree
from necc_proof.checker.reading import Budget, Invalid
from necc_proof.checker.workers import spread
from necc_proof.goals.goal import Goal
from properties.depth import seeds
from tests.checker.making import checkers_goal, document_of
from tests.checker.packing import packed
from tests.checker.small import field_of, goal_of, refusal
from tests.search.running import conclude, exploration


@functools.cache
def true_tree():
    """It has twins, and a top with images."""
    goal = Goal.of("behind:3:combination:6,3", 2)
    entry = document_of(goal, [conclude(exploration(goal, 4, 5))])["fields"]["4"]
    assert entry["twins"]
    assert {"=", "~"} <= set(entry["tree"])
    return checkers_goal(goal), entry


def in_one_go(goal, entry, order):
    replay = Replay(rules := Rules(entry, goal, field_of(order), Budget()), entry["tree"], Budget())
    complaint = refusal(replay.refute, Node(rules, None, None, (), 0))
    return None if complaint or next(replay.words, None) else replay.branches


def in_pieces(goal, entry, order, cores=1):
    try:
        reason = check_tree(entry, goal, order, Budget(cores=cores)).reason
    except Invalid:
        return None
    return int(reason.split()[3].replace(",", ""))


def altered(words, rng):
    """Drop, repeat or move a few words, or a whole branch."""
    start = rng.randrange(len(words))
    end = start + rng.choice([1, 2, 3, rng.randrange(30)])
    place = rng.randrange(len(words))
    without = words[:start] + words[end:]
    return rng.choice(
        [without, words[:end] + words[start:], without[:place] + words[start:end] + without[place:]]
    )


@pytest.mark.parametrize("seed", seeds(2, 40))
def test_any_cut_of_any_tree_gives_the_same_verdict(monkeypatch, seed):
    (goal, entry), rng, verdicts = true_tree(), random.Random(seed), set()
    for turn in range(12):
        words = altered(entry["tree"].split(), rng) if turn else entry["tree"].split()
        changed = entry | {"tree": " ".join(words)}
        monkeypatch.setattr(texts, "_BLOCK", rng.choice([1, 40, 200]))
        verdicts.add(verdict := in_one_go(goal, changed, 4))
        assert in_pieces(goal, changed, 4) == verdict
    assert None in verdicts
    assert len(verdicts) > 1


def test_an_outline_keeps_what_is_open():
    found = list(cut(["e1 0 ~0 e2 1 e3 ) 2 c0 ) 1 =0 2 ", "~1 e2 3 f1 4 ", "e3 ) ) )"]))
    first = ("e1", "0", "~0", REFUTED, "1", REFUTED, "2")
    assert [piece.outline for piece in found] == [(), first, (*first, "~1", "e2", "3", REFUTED, "4")]
    assert [piece.last for piece in found] == [False, False, True]


def forged(words, channels="st st st", rate=2):
    """Three parallel channels have a code over any field."""
    entry = {"argument": "tree", "sinks": ["t"], "demand": None, "modulus": "x", "tree": words}
    entry |= {key: [] for key in ("conditions", "cliques", "automorphisms", "twins")}
    return refusal(check_tree, entry, goal_of(channels, rate, t=0), 2, Budget())


@pytest.mark.parametrize("block", [1, 2, 3, 5, 8, 100])
@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("e1 0 ~0 =0 )", "not the image"),
        ("~0 e1 0 ~0 =0 )", "not the image"),
        ("e1 0 =0 0 ~0 =0 )", "not the image"),
        (f"e1 0 {REFUTED} )", "for a node"),
        (REFUTED, "for a node"),
        ("e1 0", "for a node"),
        (") e1", "for a node"),
        ("e9 )", "no channel is called"),
        ("", "for a node"),
    ],
)
def test_nothing_can_rest_on_itself_or_on_what_is_not_there(monkeypatch, block, words, complaint):
    monkeypatch.setattr(texts, "_BLOCK", block)
    assert complaint in forged(words)


def test_an_image_counts_only_from_the_piece_that_refutes_it_on(monkeypatch):
    """Both orders are true, but in the second a piece borrows what it only then proves."""
    goal, entry = true_tree()
    replay = tree.PieceReplay(entry, goal, 4, 10**8)
    outcome = replay(pieces.Piece((), entry["tree"], True))
    proving, borrowing = outcome, outcome._replace(borrowed=outcome.refuted, refuted=set())
    both = outcome._replace(borrowed=outcome.refuted)
    for outcomes, holds in [([proving, borrowing], True), ([borrowing, proving], False), ([both], False)]:
        monkeypatch.setattr(tree, "spread", lambda *_, given=outcomes: (found for found in given))
        assert (in_pieces(goal, entry, 4) is not None) == holds


@pytest.mark.parametrize("block", [1, 100])
def test_words_after_the_end_are_refused_in_any_piece(monkeypatch, block):
    goal, entry = true_tree()
    monkeypatch.setattr(texts, "_BLOCK", block)
    longer = entry | {"tree": entry["tree"] + " " * 300 + "e1"}
    assert "after its end" in refusal(check_tree, longer, goal, 4, Budget())


@pytest.mark.parametrize(
    ("module", "limit", "words"),
    [(tree, "_MOST_IMAGES", "too many images"), (pieces, "_LONGEST_OUTLINE", "along one path")],
)
def test_what_is_kept_between_pieces_is_bounded(monkeypatch, module, limit, words):
    goal, entry = true_tree()
    monkeypatch.setattr(texts, "_BLOCK", 100)
    monkeypatch.setattr(module, limit, 1)
    assert words in refusal(check_tree, entry, goal, 4, Budget())


def test_each_piece_has_its_own_steps_and_reports_them(monkeypatch):
    (goal, entry), done = true_tree(), []
    steps = 30 * in_one_go(goal, entry, 4)
    assert "--effort" in refusal(check_tree, entry, goal, 4, Budget(steps))
    monkeypatch.setattr(texts, "_BLOCK", 40)
    check_tree(entry | {"tree": packed(entry["tree"], steps=1000)}, goal, 4, Budget(steps, 1, done.append))
    assert len(done) > 5
    assert sum(done) == pytest.approx(1000)


def test_a_tree_may_be_deeper_than_python_recurses():
    words = "".join(f"e{e} 0 " for e in range(1, 701))
    assert "the tree has '' for a node" in forged(words, "st " * 700)


@pytest.fixture
def started(monkeypatch):
    """The processes that the checker starts."""
    processes, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: processes.append(start(*a, **k)) or processes[-1]
    )
    return processes


def test_workers_give_the_same_verdicts_and_end(monkeypatch, started):
    goal, entry = true_tree()
    monkeypatch.setattr(texts, "_BLOCK", 40)
    assert in_pieces(goal, entry, 4, 2) == in_one_go(goal, entry, 4)
    assert not started
    long, short = (
        entry | {"tree": packed(text, steps=10**9)} for text in (entry["tree"], entry["tree"][:-2])
    )
    assert in_pieces(goal, long, 4, 2) == in_one_go(goal, entry, 4)
    assert "the tree has '' for a point" in refusal(check_tree, short, goal, 4, Budget(cores=2))
    assert [process.poll() is not None for process in started] == [True] * 4


def test_workers_answer_in_order_and_few_pieces_are_read_ahead(started):
    read = []
    results = spread(functools.partial, (pow, 2), (read.append(n) or n for n in range(100)), 2)
    assert [next(results) for _ in range(3)] == [1, 2, 4]
    assert len(read) < 20
    with pytest.raises(KeyboardInterrupt):
        results.throw(KeyboardInterrupt)
    assert [process.poll() is not None for process in started] == [True, True]


def test_a_worker_that_dies_or_cannot_start_certifies_nothing(monkeypatch):
    dying = spread(functools.partial, (signal.raise_signal,), [signal.SIGTERM], 2)
    assert "not certified: a worker failed (it ended)" in refusal(list, dying)
    monkeypatch.setattr(workers.sys, "executable", os.devnull)
    assert "a worker failed" in refusal(list, spread(functools.partial, (abs,), [1], 2))
