"""Every step of a threshold, in the product and in the checker, against direct search and real distances."""

from hypothesis import event, given, settings
from hypothesis import strategies as st

from necc_proof import Code, all_fields, minimum_field, verify_certificate, verify_code
from necc_proof.algebra.orders import next_order, orders_below
from necc_proof.checker.arguments import existence, integer_codes
from necc_proof.checker.code import read_kernels
from necc_proof.checker.goal import paper_goal
from necc_proof.checker.reading import Budget, Invalid
from necc_proof.codes.recursion import input_rows, row_name
from necc_proof.goals.goal import Goal
from necc_proof.network.graph import channel_name
from necc_proof.runtime.clock import Deadline
from necc_proof.search.problem import Problem
from necc_proof.search.witnesses import large_fields
from necc_proof.strategies import networks, rates
from necc_proof.symbolic.lifting import _normalised, integer_code
from properties.test_search import goals
from tests.checker.small import stated


@st.composite
def small_goals(draw):
    network = draw(networks(max_channels=10, max_nodes=5, min_cut=draw(st.integers(1, 3))))
    mds = Goal.of(network, draw(rates(network)))
    return Goal.of(
        network, mds.rate, {t: delta - draw(st.integers(0, delta)) for t, delta in mds.beta.items()}
    )


@st.composite
def coded_goals(draw):
    """Some of the sinks of networks that routing cannot serve."""
    whole = Goal.of(*draw(st.sampled_from([("swirl:2,2,2", 3), ("swirl:1,2,3", 3), ("butterfly", 2)])))
    dropped = draw(st.sets(st.sampled_from(whole.network.sinks[1:]), max_size=8))
    return whole.only([sink for sink in whole.network.sinks if sink not in dropped])


def meets(code, goal):
    sinks = verify_code(code).sinks
    return all(sinks[sink].distance > beta for sink, beta in goal.beta.items())


def searched(goal, orders):
    found = minimum_field(goal.network, goal.rate, goal.beta, fields=orders, jobs=1, timeout=5).fields
    return {order: verdict.verdict for order, verdict in found.items() if verdict.verdict != "undecided"}


def checkers(goal):
    return paper_goal(goal.network.channels, goal.network.source, goal.rate, goal.beta)


@settings(max_examples=settings().max_examples // 5)
@given(goals() | coded_goals())
def test_the_set_of_fields_agrees_with_direct_search(goal):
    result = all_fields(goal.network, goal.rate, goal.beta, jobs=1, timeout=10, certify=True)
    event(f"routed: {bool(result.bound.colours)}, integer codes: {bool(result.integer_codes)}")
    for order, verdict in searched(goal, orders_below(12)).items():
        assert result.verdict(order).verdict in (verdict, "undecided")
    for order in {*orders_below(33), result.threshold, next_order(result.bound.order)}:
        if order >= result.threshold or order in result.possible:
            assert meets(result.code_over(order), goal)
        else:
            assert order in result.impossible + result.undecided
    check = verify_certificate(result.certificate)
    assert check.valid, check.problems
    assert (check.existence.threshold, tuple(check.existence.possible)) == (result.threshold, result.possible)


@given(small_goals() | coded_goals())
def test_the_first_field_past_a_count_of_patterns_has_a_code(goal):
    rough = large_fields.by_patterns(goal)
    sharp = large_fields.by_primary_patterns(Problem(goal, Deadline(), 0), rough)
    entry = {"channels": [*map(channel_name, rough.channels)]}
    assert existence._by_patterns(entry, checkers(goal), Budget()) == rough.order >= sharp.order
    assert (
        large_fields.pattern_total(large_fields._part(goal, rough.channels), True, Deadline().meter())
        < sharp.order
    )
    assert searched(goal, [next_order(sharp.order)]) == {next_order(sharp.order): "possible"}


@given(small_goals(), st.data())
def test_colours_that_the_checker_accepts_give_a_code_from_its_bound_on(goal, data):
    found = large_fields.by_routing(Problem(goal, Deadline(), 0), 100)
    colours = dict(found.colours) if found else {}
    colours |= data.draw(
        st.dictionaries(st.integers(0, len(goal.network.channels) - 1), st.integers(0, 1), max_size=1)
    )
    try:
        bound = existence._by_routing(
            {"colours": {channel_name(e): c for e, c in colours.items()}}, checkers(goal)
        )
    except Invalid:
        assert not found or colours != found.colours
        return
    numbers = sorted(set(colours.values()))
    colours = {e: numbers.index(colour) for e, colour in colours.items()}
    for order in (next_order(bound), next_order(bound + 2)):
        assert meets(large_fields.reed_solomon_code(goal, colours, order), goal)


@given(small_goals(), st.data())
def test_an_integer_code_works_in_every_characteristic_that_it_claims(goal, data):
    network, entry = goal.network, st.sampled_from([1, 2, -1, 3, 0, 6, -5])
    kernels = {
        name: {row_name(goal.rate, row): data.draw(entry) for row in input_rows(network, goal.rate, e)}
        for e, name in enumerate(network.channel_names)
    }
    ours = integer_code(goal, kernels)
    try:
        local = read_kernels(kernels, stated(checkers(goal)), int, Budget())
        theirs = set(integer_codes.pivots(local, checkers(goal), Budget()))
    except Invalid:
        assert ours is None
        return
    for prime in (2, 3, 5, 7, 11):
        assert ours.serves(prime) == all(number % prime for number in theirs)
        reduced = {e: {d: k % prime for d, k in entries.items()} for e, entries in kernels.items()}
        assert not ours.serves(prime) or meets(Code(network, goal.rate, prime, reduced), goal)


@given(small_goals(), st.data())
def test_normalising_before_a_lift_keeps_every_distance(goal, data):
    size = len(Code(goal.network, goal.rate, 7, {}).coefficients)
    values = data.draw(st.lists(st.integers(-1, 5), min_size=size, max_size=size))
    code = Code.from_coefficients(goal.network, goal.rate, 7, [value + 1 for value in values])
    normal = _normalised(code)
    image = Code.from_coefficients(goal.network, goal.rate, 7, [normal.get(k, 0) % 7 for k in code._by_pair])
    before, after = ([found.distance for found in verify_code(c).sinks.values()] for c in (code, image))
    assert before == after
