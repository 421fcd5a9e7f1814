"""The argument "colours": each way to cheat is refused."""

import functools
import itertools

import pytest

from necc_proof import Certificate, Goal, Network
from necc_proof.certificates.arguing import argue
from necc_proof.certificates.exporting import clause_files
from necc_proof.checker.arguments.colours import Colouring
from necc_proof.checker.certificate import check
from necc_proof.checker.reading import Budget, Invalid
from necc_proof.runtime.clock import Deadline
from necc_proof.search.refutations.methods import colour_search
from tests.checker.making import checkers_goal, document_of, problems
from tests.search.running import run

PAIRS = [*((0, v) for v in range(1, 6)), *itertools.pairwise([1, 2, 3, 4, 5, 1])]
WHEEL = Goal.of(
    Network([("s", f"v{v}") for v in range(6)] + [(f"v{v}", f"t{a}{b}") for a, b in PAIRS for v in (a, b)]), 2
)
"""A hub and a ring of five need four colours, so GF(2) has no code."""


@functools.cache
def proof():
    return document_of(WHEEL, [run(colour_search, WHEEL, 2)])


def changed(**changes):
    return problems(proof(), lambda document: document["fields"]["2"].update(changes))


def test_a_true_claim_holds_for_its_field_alone():
    assert list(check(proof()).impossible) == [2]
    assert problems(proof(), lambda document: document.update(fields={"3": document["fields"]["2"]}))


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"origins": ["e1", "e2", "e3", "e4", "e5"]}, "e6 is not listed"),
        ({"origins": [f"e{e}" for e in range(1, 8)]}, "is no origin"),
        ({"first": [0, 0]}, "listed twice"),
        ({"first": [6]}, "an origin's number"),
        ({"first": []}, "no clause of the colouring"),
        ({"cliques": [[0, 1]]}, "need not have every colour"),
        ({"cliques": [[1, 2, 3]]}, "need not have every colour"),
        ({"sinks": [f"t{a}{b}" for a, b in PAIRS[:-1]], "cliques": []}, "no clause of the colouring"),
        ({"premises": [[1], [-1]], "first": [], "proof": "3 0 1 2 0\n"}, "no clause of the colouring"),
        ({"premises": [[19]]}, "a literal"),
        ({"proof": ""}, "stops before the empty clause"),
    ],
)
def test_a_changed_entry_is_refused(changes, complaint):
    assert complaint in changed(**changes)


@pytest.mark.parametrize(
    ("goal", "origins", "complaint"),
    [
        (Goal.of("fano"), [], "only for the paper's goal"),
        (Goal.of("parallel:3", 3), [], "the rate 2"),
        (Goal.of("chain:3,3", 2), [f"e{e}" for e in range(1, 7)], "hears a node that codes"),
    ],
)
def test_other_goals_are_no_colourings(goal, origins, complaint):
    with pytest.raises(Invalid, match=complaint):
        Colouring(checkers_goal(goal), origins, Budget())


def test_the_clauses_are_just_these():
    """A node mixes two source channels for a sink that also hears one; and a sink loses one of four."""
    mixing = Network([("s", "a"), ("s", "m"), ("a", "m"), ("m", "t"), ("a", "t")])
    colouring = Colouring(checkers_goal(Goal.of(mixing, 2)), ["e1", "e2", "e4"], Budget())
    assert sorted(map(sorted, colouring.clauses(2, [1, 0], [[0, 2]]))) == sorted(
        [[1, 2], [3, 4], [5, 6], [-4], [-3, -1, 5], [-4, -2, 6], [-5, -1], [-6, -2], [1, 5], [2, 6]]
    )
    colouring = Colouring(checkers_goal(Goal.of("parallel:4", 2, 1)), ["e1", "e2", "e3", "e4"], Budget())
    assert colouring.groups == set(map(frozenset, itertools.combinations(range(4), 3)))


def test_the_proof_can_be_exported_for_other_checkers():
    argument = next(filter(None, argue(WHEEL, run(colour_search, WHEEL, 2), Deadline())))
    files = {name: "".join(parts) for name, parts in clause_files(Certificate.of(WHEEL, None, {2: argument}))}
    assert f"p cnf 18 {len(argument.entry['premises'])}" in files["gf2.cnf"]
    assert files["gf2.lrat"] == argument.entry["proof"]
