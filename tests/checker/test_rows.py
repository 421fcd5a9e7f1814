"""The argument "rows": each way to cheat is refused, and each reduction needs its conditions."""

import functools
from unittest import mock

import pytest

from necc_proof import Goal, Network
from necc_proof.certificates.certificate import modulus
from necc_proof.checker.arithmetic.field import Field
from necc_proof.checker.certificate import check
from necc_proof.checker.progress import forecast
from necc_proof.checker.reading import Budget, Invalid
from necc_proof.checker.rows.output_codes import OutputCodes
from necc_proof.checker.rows.problem import RowProblem
from necc_proof.search.refutations.methods import row_search
from necc_proof.search.refutations.rows.model import build_model
from tests.checker.making import checkers_goal, document_of, edited, problems
from tests.search.running import run

HUB = Goal.of("behind:3:combination:4,3", 2)
"""It has a code over GF(4), and none over GF(3) although its cuts would allow one."""
FOUND = "has rows that meet the goal"


@functools.cache
def proof():
    with mock.patch("necc_proof.search.refutations.rows.exploration._FUEL_WITHOUT_SYMMETRY", 0):
        return document_of(HUB, [run(row_search, HUB, 3)])


def changed(**changes):
    return problems(proof(), lambda document: document["fields"]["3"].update(changes))


def claim_of_no_rows(goal, order, **changes):
    """Return a certificate that lists no symmetry, so that the checker must try every output code."""
    entry = {
        "argument": "rows",
        "sinks": list(goal.beta),
        "demand": None,
        "modulus": modulus(order),
        "outputs": [f"e{e + 1}" for e in build_model(goal).outputs],
        "stand-ins": False,
        "images": [],
        "symmetries": [],
        "parts": 1,
        "steps": 0,
    }
    claim = {"format": "necc-certificate/4", "block": 1, "fields": {str(order): entry | changes}}
    return edited(document_of(goal, []), lambda document: document.update(claim))


def problem_of(channels, sinks, outputs, beta=1):
    goal = checkers_goal(Goal.of(Network(channels, "s", sinks), 1, beta))
    return RowProblem(goal, outputs, True, Budget())


def test_a_true_claim_holds_with_its_symmetries_without_them_and_in_parts():
    entry = proof()["fields"]["3"]
    assert entry["images"]
    assert entry["symmetries"]
    assert proof()["format"] == "necc-certificate/4"
    assert list(check(proof()).impossible) == [3]
    assert not changed(symmetries=[])
    assert not changed(images=[], symmetries=[])
    assert not changed(parts=3)
    assert not changed(**{"stand-ins": True})


@pytest.mark.parametrize("parts", [1, 2, 5])
def test_a_field_with_a_code_is_refused_in_any_number_of_parts(parts):
    assert FOUND in problems(claim_of_no_rows(HUB, 4, parts=parts))


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"parts": 0}, "the number of parts"),
        ({"stand-ins": 1}, "true or false"),
        ({"steps": -1}, "the steps"),
        ({"outputs": ["e4", "e5", "e6"]}, "not the outputs"),
        ({"outputs": ["e1", "e4", "e5", "e6", "e7"]}, "not the outputs"),
        ({"sinks": ["t1"]}, "not the outputs"),
        ({"images": [[[], [], [[], 0, []]]]}, "no columns"),
        ({"images": [[[0] * 5, [0], [[0], 0, [1]]]]}, "too many"),
        ({"images": [[[5], [0], [[0], 0, [1]]]]}, "a column"),
        ({"images": [[[0], [0], [[0], 0, [1]]]]}, "one that is not refuted"),
        ({"images": [[[0], [1], [[0], 0, [1]]], [[1], [0], [[0], 0, [1]]]]}, "one that is not refuted"),
        ({"images": [[[0], [4], [[0], 0, [1]]]]}, "does not take one output code to the other"),
        ({"images": [[[0], [4], [[0], 0, [0]]]]}, "a scale"),
        ({"images": [[[0], [1], [[0], 1, [1]]]]}, "Frobenius"),
        ({"images": [[[0], [1, 0], [[0], 0, [1]]]]}, "another size"),
        ({"images": [[[0, 1], [0, 0], [[0, 0], 0, [1, 1]]]]}, "does not permute"),
        ({"images": [[[0, 1], [0, 2], [[0, 2], 0, [1, 1]]]]}, "an output's number"),
        ({"images": [[[0, 1, 2], [0, 1, 3], [[0, 1, 2], 0, [1, 1, 1]]]]}, "does not take"),
    ],
)
def test_a_changed_entry_is_refused(changes, complaint):
    assert complaint in changed(**changes)


def test_a_symmetry_of_a_matrix_must_keep_its_span():
    ((path, _),) = proof()["fields"]["3"]["symmetries"]
    assert "does not take" in changed(symmetries=[[path, [[[0, 1, 2, 3], 0, [1, 1, 1, 2]]]]])


def test_it_needs_the_newest_format_and_the_papers_goal():
    assert "need the format" in problems(
        proof(), lambda document: document.update(format="necc-certificate/3")
    )
    with pytest.raises(Invalid, match="only for the paper's goal"):
        RowProblem(checkers_goal(Goal.of("fano")), [], False, Budget())
    with pytest.raises(Invalid, match="no node codes"):
        problem_of([("s", "t")] * 2, ["t"], ["e1", "e2"])


def test_a_long_search_says_how_long_and_gets_the_steps_for_it():
    long = edited(proof(), lambda document: document["fields"]["3"].update(steps=600_000_000))
    assert "about 5 minutes on 2 cores" in forecast(long, 2)
    assert forecast(proof(), 2) is None


def test_outputs_move_only_if_the_sinks_and_the_variables_cannot_tell():
    stem = [("s", "m")] * 2 + [("m", "a"), ("m", "b"), ("m", "c"), ("s", "d")]
    sinks = [("a", "t1"), ("c", "t1"), ("d", "t1"), ("b", "t2"), ("c", "t2"), ("d", "t2")]
    problem = problem_of(stem + sinks, ["t1", "t2"], ["e3", "e4", "e5", "e6"])
    assert problem.allows([1, 0, 2, 3])
    assert not problem.allows([2, 1, 0, 3]), "c serves two sinks, and a one"
    assert not problem.allows([0, 1, 3, 2]), "c is coded, and d comes from the source"
    with pytest.raises(Invalid, match="not alike"):
        OutputCodes(problem, Field(2, "x"), Budget()).read_symmetry(
            [[2, 1, 0], 0, [1] * 3], (0,) * 3, (0,) * 3
        )


def test_variables_are_twins_only_if_the_same_rows_read_them():
    """The channels e3, e4 and e5 enter one mixer, but a second one reads what e5 does."""
    stem = [("s", "f"), ("s", "g"), ("f", "m"), ("f", "m"), ("g", "m"), ("m", "a"), ("m", "b"), ("g", "c")]
    problem = problem_of([*stem, ("a", "t"), ("b", "t"), ("c", "t")], ["t"], ["e6", "e7", "e8"])
    stand_ins, mixing, source = problem.stages
    e1, e2, e3, e4, e5 = (("channel", e) for e in range(5))
    assert (mixing.variables, source.variables) == ([e3, e4, e5], [e1, e2])
    assert (mixing.cut, source.cut) == ({e3, e4, e5, ("output", 2)}, {e1, e2})
    assert problem.twins(e3, mixing) == [e3, e4]
    assert problem.twins(e1, source) == [e1]
    assert [len(problem.reads[row]) for row in stand_ins.variables] == [2, 3]
    assert problem.twins(stand_ins.variables[0], stand_ins) == stand_ins.variables[:1]


def test_a_sink_that_relays_hears_its_inputs_beside_what_follows_them():
    problem = problem_of(
        [("s", "t"), ("s", "t"), ("t", "u"), ("t", "u")], ["t", "u"], ["e1", "e2", "e3", "e4"]
    )
    assert problem.reads["channel", 0] == {("output", 0), ("output", 2), ("output", 3)}
