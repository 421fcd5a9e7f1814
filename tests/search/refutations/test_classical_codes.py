import pytest

from necc_proof import Network, TooLargeError, minimum_field, verify, verify_code
from necc_proof.goals.goal import Goal
from necc_proof.runtime.clock import Deadline
from necc_proof.search.problem import Problem
from necc_proof.search.refutations.classical_codes import classical_search, is_classical
from tests.checker.making import document_of
from tests.search.running import run


def leaf_spine(leaves, spines):
    down = [(f"p{spine}", f"t{leaf}") for leaf in range(leaves) for spine in range(spines)]
    return Network([("s", f"p{spine}") for spine in range(spines)] + down)


def test_a_demanded_classical_code_is_decided_on_its_own():
    found = run(classical_search, Goal.of("chain:9,8,9", 5, 3), 3)
    assert found.demand.parameters == (8, 5, 4)


def test_a_wide_fabric_gets_its_smallest_field_and_a_certificate():
    result = minimum_field(leaf_spine(3, 32), 8, certify=True, jobs=1)
    assert (result.status, result.upper) == ("exact", 31)
    assert verify(result.certificate).valid


@pytest.mark.parametrize("network", ["chain:23,25,23", leaf_spine(2, 23)])
def test_the_golay_code_is_found_for_any_network_that_can_route_it(network):
    code = minimum_field(network, 12, 6, fields=[2], jobs=1).code
    assert {found.distance for found in verify_code(code).sinks.values()} == {7}


@pytest.mark.parametrize(("order", "code", "searched"), [(3, (21, 6, 12), False), (3, (17, 6, 9), True)])
def test_a_refutation_is_certified_even_by_a_search(order, code, searched):
    length, dimension, distance = code
    result = minimum_field(
        f"chain:{length},{length + 1}",
        dimension,
        distance - 1,
        fields=[order],
        certify=True,
        jobs=1,
    )
    verdict = result.fields[order]
    assert (verdict.verdict, verdict.certified) == ("impossible", True)
    rules = {lemma["rule"] for lemma in result.certificate.arguments[order].entry["lemmas"]}
    assert ("search" in rules) == searched
    assert verify(result.certificate).valid


def test_a_search_is_written_down_only_for_a_certificate():
    goal = Goal.of("chain:11,10", 3, 6)
    with pytest.raises(TooLargeError, match="not recorded"):
        document_of(goal, [run(classical_search, goal, 4)])


def test_a_goal_is_classical_only_if_routing_serves_it_with_the_demanded_code():
    fabric, butterfly = Goal.of(leaf_spine(3, 8), 4), Goal.of("butterfly", 2)
    assert is_classical(Problem(fabric, Deadline(), 0))
    assert not is_classical(Problem(butterfly, Deadline(), 0))
