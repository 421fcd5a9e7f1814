import json
from pathlib import Path

import pytest
import sympy

from necc_proof import (
    Code,
    InputError,
    Network,
    ParametricCode,
    TooLargeError,
    conditions,
    load_parametric_code,
)
from necc_proof.questions import parameter_values
from necc_proof.symbolic import solutions

a, b = sympy.symbols("a b")
FOUR = [[1, 0, 1, 1], [0, 1, 1, "a"]]


def written(**document):
    Path("family.json").write_text(json.dumps(document))
    return "family.json"


def hub(last):
    """Two channels into a hub and two out of it, of which the second may ignore e1."""
    kernels = {"e1": {"d1": 1}, "e2": {"d1": 1}, "e3": {"e1": 1}, "e4": last}
    return ParametricCode("chain:2,2", 1, kernels)


def test_four_columns_need_a_and_a_minus_1(necc):
    answer = necc("conditions", written(generator=FOUR), "--field", 8, "-o", "code.json", "--json").json
    assert (answer["parameters"], answer["nonzero"]) == (["a"], ["a", "a - 1"])
    assert (answer["exact"], answer["characteristics"], answer["count"]) == (True, [], 6)
    assert [found["pattern"] for found in answer["conditions"]] == [["e2", "e3"], ["e1", "e2"]]
    assert necc("verify", "code.json", "--json").json["mds"]
    answer = necc("conditions", "family.json", "--field", 2, "--json").json
    assert (answer["count"], answer["example"]) == (0, None)


def test_integer_columns_on_example_1_fail_in_characteristics_2_and_3(necc):
    path = written(network="combination:6,4", generator=[[1, 0, 1, 1, 1, 1], [0, 1, 1, 2, 3, 4]])
    answer = necc("conditions", path, "--json").json
    assert (answer["nonzero"], answer["exact"], answer["characteristics"]) == ([], True, [2, 3])
    assert necc("conditions", path, "--sink", "t1", "--json").json["characteristics"] == [2]
    assert necc("conditions", path, "--beta", 0, "--json").json["characteristics"] == []


def test_a_code_that_can_never_work_names_its_sink():
    family = ParametricCode.from_generator([[1, 0, "a"], [0, 1, 0]], "combination:3,2")
    result = conditions(family, field=5)
    assert (result.never.sink, result.nonzero, result.exact, result.count) == ("t2", (0,), True, 0)
    assert "never" in result.to_text()


def test_a_code_that_works_only_by_ignoring_a_channel_is_not_called_hopeless():
    # Sink t hears the message on e1 and e2, and an error on e3 cancels both unless a is 0.
    network = [("s", "u"), ("s", "v"), ("s", "x"), ("x", "u"), ("x", "v"), ("u", "t"), ("v", "t")]
    kernels = {e: {"d1": 1} for e in ("e1", "e2")} | {"e4": {"e3": "a"}, "e5": {"e3": "a"}}
    kernels |= {"e6": {"e1": 1, "e4": 1}, "e7": {"e2": 1, "e5": 1}}

    result = conditions(ParametricCode(Network(network), 1, kernels), field=5)
    assert (result.never, result.exact, result.conditions[0].unless) == (None, False, (a,))
    assert (result.count, result.example) == (1, {"a": 0})


def test_the_list_is_exact_where_no_value_lets_the_code_ignore_a_channel():
    result = conditions(hub({"e1": "a", "e2": "b"}))
    assert (result.nonzero, result.exact) == ((b, a + b), True)


def test_one_of_several_minors_is_only_sufficient_unless_they_share_no_zero():
    either = conditions(ParametricCode.from_generator([["a", "b"]]), beta=0, field=3)
    assert (len(either.nonzero), either.exact, either.count) == (1, False, 8)
    assert "not proved to be necessary" in either.to_text()
    always = conditions(ParametricCode.from_generator([["a", "a - 1"]]), beta=0)
    assert (always.nonzero, always.exact) == ((), True)


def test_solved_kernels_may_divide(necc):
    carried = {"e1": [1, 1], "e2": [1, -1], "e7": [1, 0]}
    answer = necc("conditions", written(network="butterfly", rate=2, global_kernels=carried), "--json").json
    assert (answer["characteristics"], answer["family"]["kernels"]["e7"]) == ([2], {"e4": "1/2", "e5": "1/2"})
    again = load_parametric_code(written(**answer["family"]))
    assert again.at(5) == Code.from_global_kernels("butterfly", 2, 5, carried)


def test_with_a_field_integers_are_its_elements(necc):
    path = written(field=4, generator=[[1, 0, 1, 1, 1], [0, 1, 1, 2, "a"]])
    answer = necc("conditions", path, "--json").json
    assert (answer["nonzero"], answer["example"]) == (["a", "a - alpha", "a - 1"], {"a": 3})
    assert necc("conditions", path, "--field", 16, "--json").json["count"] == 13
    assert necc("conditions", path, "--field", 8).refused("GF(4)", "GF(8)")


def test_a_network_stands_for_its_generic_code(necc):
    answer = necc("conditions", "parallel:4", "-w", 2, "--json").json
    assert (answer["nonzero"], answer["generic"]) == (["k_d2_e4", "k_d2_e4 - 1"], True)
    assert conditions("combination:6,4", 2, field=7).count == 5 * 4 * 3
    assert necc("conditions", "parallel:4").refused("-w")
    assert necc("conditions", written(generator=FOUR), "-w", 3).refused("rate 2")


def test_z3_takes_over_where_the_values_are_too_many(monkeypatch):
    calls, by_z3 = [], parameter_values._by_z3
    monkeypatch.setattr(solutions, "MAX_WORK", 10)
    monkeypatch.setattr(solutions, "_SAMPLE", 1)
    monkeypatch.setattr(parameter_values, "_by_z3", lambda *given: calls.append(given[2]) or by_z3(*given))
    found = conditions("parallel:8", 2, field=7)
    assert (found.count, sorted(found.example.values()), found.decided) == (None, [2, 3, 4, 5, 6], True)
    assert "not counted" in found.to_text()
    assert conditions("parallel:8", 2, field=5).count == 0
    assert calls == [7, 5]


def test_parameters_that_share_no_condition_are_counted_apart():
    family = ParametricCode.from_generator([[f"c{i}" for i in range(30)]])
    assert conditions(family, field=256).count == 255**30


def test_the_last_parameter_is_counted_by_its_roots():
    assert conditions("parallel:5", 2, field=2**16).count == (2**16 - 2) * (2**16 - 3)


def test_names_that_sympy_reserves_still_parse():
    result = conditions(ParametricCode.from_generator([["beta - 1", "lambda", "E", "x_y_z", "θ"]]))
    assert {sympy.sympify(text) for text in result.to_json()["nonzero"]} == set(result.nonzero)
    assert result.to_latex().isascii()


def test_latex_is_a_proposition():
    latex = conditions(ParametricCode.from_generator([[1, 0, 1, 1], [0, 1, 2, "a^2"]])).to_latex()
    statement = latex.partition(r"\begin{proposition}")[2].partition(r"\end{proposition}")[0]
    assert "if and only if the characteristic is not 2, and $a$ and $a^{2} - 2$ are not 0" in statement


@pytest.mark.parametrize(("network", "rate"), [("parallel:40", 20), ("chain:6,6,6", 2), ("chain:40,40", 2)])
def test_a_large_expansion_is_refused_with_its_count(network, rate):
    with pytest.raises(TooLargeError, match=r"\d,\d\d\d.* limit"):
        conditions(network, rate)


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        (["a", "b", "ab"], r"write a\*b"),
        (["e1"], "names a channel"),
        (["(a + b + c + 1)^999"], "terms"),
        (["9^999999999"], "bits"),
        (["(a^999999)^999999"], "degree"),
        ([None], "whole number"),
    ],
)
def test_a_formula_that_is_unclear_or_huge_is_refused(entries, words):
    with pytest.raises(InputError, match=words):
        ParametricCode.from_generator([entries])
