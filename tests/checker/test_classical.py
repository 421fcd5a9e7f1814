"""The argument "lemmas", and routed codes."""

import itertools

import numpy as np
import pytest

from necc_proof import Code, Network, minimum_field
from necc_proof.algebra.fields import tables
from necc_proof.checker.arguments import lemmas
from necc_proof.checker.routed import separate_inputs
from necc_proof.classical.delsarte import krawtchouk
from necc_proof.classical.exclusion import Excluder
from necc_proof.goals.goal import Goal
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search.evidence import ClassicalChain
from necc_proof.search.refutations.demands import cut_demand
from properties.depth import only_long
from tests.checker.making import document_of, problems
from tests.classical.plain import reed_solomon


def certificate(order, length, dimension, distance):
    goal = Goal.of(f"parallel:{length}", dimension, distance - 1)
    lemma = finish(Excluder(order, Deadline()).exclude((length, dimension, distance)))
    return lemma and document_of(goal, [ClassicalChain(order, cut_demand(goal, "t"), lemma)])


def test_the_two_forms_of_the_krawtchouk_polynomials_agree():
    table = [[lemmas._krawtchouk(9, 4, j, w) for w in range(10)] for j in range(10)]
    assert table == krawtchouk(9, 4)


@pytest.mark.parametrize("order", [2, 3, only_long(4)])
def test_the_checker_accepts_each_chain_and_rejects_it_for_a_smaller_distance(order):
    rules = set()
    for length, dimension in itertools.product((12, 17, 21), (3, 5, 6, 8, 9)):
        found = (certificate(order, length, dimension, d) for d in range(3, length - dimension + 2))
        document = next(filter(None, found))
        rules |= {lemma["rule"] for lemma in document["fields"][str(order)]["lemmas"]}
        assert not problems(document)

        def weaken(document):
            document["fields"][str(order)]["demand"]["distance"] -= 1

        assert "no lemma excludes" in problems(document, weaken)
    assert {"delsarte", "residual"} <= rules


@pytest.mark.parametrize("code", [(2, 12, 5, 5), (3, 21, 6, 12), (4, 14, 5, 9)])
def test_every_lemma_of_a_chain_is_checked(code):
    document = certificate(*code)
    for number, lemma in enumerate(document["fields"][str(code[0])]["lemmas"]):

        def claim_more(document, number=number):
            document["fields"][str(code[0])]["lemmas"][number]["code"][1:] = [1, 1]

        assert problems(document, claim_more), lemma
    if len(document["fields"][str(code[0])]["lemmas"]) > 1:
        assert problems(document, lambda document: document["fields"][str(code[0])]["lemmas"].reverse())


def stated(order, code, *chain):
    document = certificate(order, code[0], code[0] - 2, 3) or certificate(2, 24, 22, 3)
    document |= {"rate": code[1], "beta": {"t": code[2] - 1}}
    entry = document["fields"][str(order)]
    entry["demand"] |= {"dimension": code[1], "distance": code[2]}
    entry["lemmas"] = list(chain)
    return problems(document)


def test_no_rule_excludes_a_golay_code():
    beyond = {"code": [12, 7, 6], "rule": "hamming"}
    assert not stated(3, (12, 7, 6), beyond)
    assert stated(3, (12, 6, 6), beyond)
    assert stated(
        3, (11, 6, 5), {"code": [12, 6, 7], "rule": "griesmer"}, {"code": [11, 6, 5], "rule": "parity"}
    )
    assert stated(
        3, (12, 6, 6), {"code": [5, 5, 2], "rule": "griesmer"}, {"code": [12, 6, 6], "rule": "residual"}
    )
    # These break the first, the second and the third condition on the multipliers, and only that one.
    for y in ([0] + [0] * 5 + [-1] + [0] * 6, [1] + [0] * 12, [0] * 13):
        assert stated(3, (12, 6, 6), {"code": [12, 6, 6], "rule": "delsarte", "multipliers": y})


def test_parity_and_even_weights_are_for_binary_codes_only():
    no_longer = {"code": [5, 2, 5], "rule": "griesmer"}
    assert stated(3, (8, 2, 5), no_longer, {"code": [4, 2, 3], "rule": "parity"})
    assert lemmas._delsarte(1, 2, 2, 3, [1, 0], lambda *code: False)
    # The [4, 2, 3] code over GF(3) has only words of weight 3, and 1 = f(0) < 9 would do without them.
    assert not lemmas._delsarte(4, 2, 2, 3, [1, 0, 0, 0, 0], lambda n, k, d: n != 1)


def test_inputs_that_one_error_reaches_together_count_once():
    assert separate_inputs([(1, 1, 1, 0)], [(1, 1, 0, 0), (1, 0, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]) == [0, 2]
    assert separate_inputs([(1, 1, 1)], [(1, 0, 1), (0, 1, 0)]) == [0, 1]


def test_a_wide_routed_code_is_checked_and_a_spoilt_one_is_not_accepted():
    result = minimum_field("parallel:30", 12, fields=[29], certify=True, jobs=1)
    document = document_of(result.goal, [], result.code)
    assert not problems(document)

    def spoil(document):
        document["code"]["kernels"]["e2"] = {}

    assert "below 19" in problems(document, spoil)


def test_copies_of_one_symbol_add_no_distance():
    generator = reed_solomon(tables(11), 8, 3, np.random.default_rng(0))
    network = Network([("s", "a")] * 9 + [("a", "t")] * 9)
    kernels = {
        f"e{j + 1}": {f"d{i + 1}": int(x) for i, x in enumerate(column)}
        for j, column in enumerate(generator.T)
    }
    code = Code(network, 3, 11, kernels | {f"e{10 + j}": {f"e{j % 8 + 1}": 1} for j in range(9)})
    assert not problems(document_of(Goal.of(network, 3, 5), [], code))
    assert "below 7" in problems(document_of(Goal.of(network, 3, 6), [], code))
