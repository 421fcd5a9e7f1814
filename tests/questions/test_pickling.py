"""Results that hold FLINT's polynomials can be stored, copied, and sent to another process."""

import copy
import dataclasses
import pickle
import sys

import pytest

import necc_proof
from necc_proof.cases.tree import Absurd, Node


def restored(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize(("name", "order"), [("fano", 512), ("non-fano", 257)])
def test_a_set_of_fields_comes_back_with_its_proof_and_its_families(name, order):
    result = necc_proof.all_fields(name)
    for again in (restored(result), copy.deepcopy(result)):
        assert "Why no other field has a code" in str(again)
        assert again.to_json() == result.to_json()
        assert necc_proof.verify_code(again.code_over(order)).met
    assert restored(result.families[0]).code.kernels == result.families[0].code.kernels


def test_a_tree_of_cases_may_be_deeper_than_python_recurses():
    result = necc_proof.all_fields("two-unicast")
    root = node = Node(result.classification.root.case, {})
    for _ in range(sys.getrecursionlimit()):
        node.grow(Absurd(), [node.case])
        (node,) = node.children
    deep = dataclasses.replace(result, classification=dataclasses.replace(result.classification, root=root))
    node, depth = restored(deep).classification.root, 0
    while node.children:
        node, depth = node.children[0], depth + 1
    assert depth == sys.getrecursionlimit()


def test_conditions_come_back_with_their_family():
    family = necc_proof.ParametricCode.from_generator([[1, 0, 1, 1], [0, 1, "alpha", "1/a"]], field=4)
    result = necc_proof.conditions(family)
    again = restored(result)
    assert again.to_json() == result.to_json()
    assert again.family.at(4, {"a": 1}) == family.at(4, {"a": 1})
    assert necc_proof.conditions(again.family).nonzero == result.nonzero
