"""Every shortcut of the search against the plain search, and the plain search against brute force."""

import itertools
import random
from collections import Counter
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from necc_proof import Code, Network, min_cut, minimum_field, verify_certificate, verify_code
from necc_proof.codes import reference
from necc_proof.goals.goal import Goal
from necc_proof.network.flows import Flow, forced_paths
from necc_proof.runtime.clock import Deadline
from necc_proof.runtime.compiled import new_meter
from necc_proof.search.evidence import Candidate
from necc_proof.search.problem import Problem
from necc_proof.search.refutations import methods as refutations
from necc_proof.search.refutations.classical_codes import classical_search
from necc_proof.search.refutations.colours import as_colouring
from necc_proof.search.refutations.demands import free_channels
from necc_proof.search.violations import Inspector
from necc_proof.search.witnesses import methods as witnesses
from necc_proof.search.witnesses.annealing import Annealer
from necc_proof.search.witnesses.recolouring import Recolourer
from necc_proof.search.witnesses.rerouting import best_routing
from necc_proof.search.witnesses.routing import find_routes, routed_code
from necc_proof.strategies import codes, networks, rates
from properties.brute_force import code_exists, coefficient_count
from properties.depth import LONG, fewer, seeds

# Without symmetry breaking, a few of these goals are pigeonhole problems that take z3 hours.
PLAIN_STEPS = 6


@st.composite
def symmetric_networks(draw):
    """Hubs that feed interchangeable relays, and sinks on all or most of the sets of k relays."""
    hubs = draw(st.sampled_from([["s"], ["a"], ["s", "a"], ["a", "b"]]))
    width, reads = draw(st.integers(2, 4)), draw(st.integers(2, 4))
    stem = [("s", hub) for hub in hubs if hub != "s" for _ in range(width)]
    stem += [(hubs[k % len(hubs)], f"r{k}") for k in range(draw(st.integers(reads, 5)))]
    groups = list(itertools.combinations([head for _, head in stem if head[0] == "r"], reads))
    dropped = draw(st.sets(st.integers(1, len(groups)), max_size=2))
    leaves = [(relay, f"t{k}") for k, group in enumerate(groups) if k not in dropped for relay in group]
    return Network(draw(st.permutations(stem + leaves)), "s", sorted({head for _, head in leaves}))


@st.composite
def trees_of_relays(draw):
    """Every relay has one input, and a sink may hear several copies of one source channel."""
    relays = [f"r{k}" for k in range(draw(st.integers(2, 8)))]
    stem = [(draw(st.sampled_from(["s", "s", *relays[: k * (k > 1)]])), r) for k, r in enumerate(relays)]
    heard = draw(st.lists(st.lists(st.sampled_from(["s", *relays]), max_size=3), min_size=1, max_size=6))
    leaves = [(tail, f"t{k}") for k, tails in enumerate(heard) for tail in ["r0", "r1", *tails]]
    return Network(draw(st.permutations(stem + leaves)), "s", sorted({head for _, head in leaves}))


@st.composite
def goals(draw):
    network = draw(symmetric_networks() | networks(max_channels=12, min_cut=3))
    rate = draw(st.just(2) | rates(network))
    mds = Goal.of(network, rate)
    eased = draw(st.just([]) | st.just(network.sinks) | st.lists(st.sampled_from(network.sinks), max_size=2))
    return Goal.of(network, rate, {sink: max(0, mds.beta[sink] - 1) for sink in eased})


def verdict(goal, order, **options):
    return minimum_field(goal.network, goal.rate, goal.beta, fields=[order], jobs=1, **options).fields[order]


def first_finding(strategy, problem, order, steps=None):
    return next(filter(None, itertools.islice(strategy(problem, order), steps)), None)


def meets(goal, order, coefficients):
    code = Code.from_coefficients(goal.network, goal.rate, order, coefficients)
    return all(found.distance > goal.beta[sink] for sink, found in verify_code(code).sinks.items())


def small_goal(rng):
    """Mostly wide and shallow, where small fields run out, since brute force reaches few coefficients."""
    relays = [f"r{k}" for k in range(rng.randint(0, 4))]
    sinks = [f"t{k}" for k in range(rng.randint(1, 2))]
    channels = [(rng.choice(["s", "s", *relays[:k]]), relay) for k, relay in enumerate(relays)]
    channels += [("s", relay) for relay in relays if rng.random() < 0.3]
    for k, sink in enumerate(sinks):
        channels += [(rng.choice(["s", *relays, *sinks[:k]]), sink) for _ in range(rng.randint(2, 6))]
    rng.shuffle(channels)
    network = Network(channels, "s", sinks)
    cut = min(min_cut(network, sink) for sink in sinks)
    rate = min(cut, rng.choice([1, 2, 2, 2, 3]))
    return Goal.of(network, rate, rng.choice([None, None, None, rng.randint(0, cut - rate)]))


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_both_engines_agree_with_brute_force_over_all_kernels(seed):
    rng, seen, tally = random.Random(seed), set(), Counter()
    while len(seen) < (120 if LONG else 48):
        goal, order = small_goal(rng), rng.choice([2, 2, 2, 3, 4])
        # Half of the cases must be wide enough to stand a chance of having no code.
        narrow = len(seen) % 2 and (goal.rate < 2 or max(goal.beta.values()) < 2)
        # Brute force also tries every error vector.
        narrow = narrow or (len(goal.network.channels) * (order - 1)) ** max(goal.beta.values()) > 3000
        if narrow or goal.network in seen or order ** coefficient_count(goal.network, goal.rate) > 20_000:
            continue
        seen.add(goal.network)
        expected = "possible" if code_exists(goal, order) else "impossible"
        tally[expected] += 1
        assert verdict(goal, order, engine="z3").verdict == verdict(goal, order).verdict == expected, (
            goal,
            order,
        )
    assert min(tally["possible"], tally["impossible"]) >= (25 if LONG else 10)


@fewer(2)
@given(goals(), st.sampled_from([2, 2, 3, 4]))
def test_no_strategy_contradicts_the_plain_search(goal, order):
    problem = Problem(goal, Deadline(), 0)
    plain = first_finding(refutations.plain_search, problem, order, PLAIN_STEPS)
    assume(plain is not None)
    possible = isinstance(plain, Candidate)
    findings = [
        first_finding(refutations.whole_search, problem, order),
        refutations.classical_bound(problem, order),
        first_finding(classical_search, problem, order),
        first_finding(witnesses.local_search, problem, order, 1),
        first_finding(witnesses.rerouting, problem, order, 1),
    ]
    assert findings[0] is not None
    for finding in filter(None, findings):
        assert isinstance(finding, Candidate) == possible
        assert not possible or meets(goal, order, finding.coefficients)


@given(goals(), st.integers(0, 2))
def test_a_routing_with_no_sink_short_gives_a_code(goal, spare):
    colours, rng = max(map(goal.min_cut, goal.beta)) + spare, np.random.default_rng(0)
    routes, short = best_routing(goal, colours, rng, Deadline())
    assume(not short)
    assert all(len(inputs) == 1 for inputs in routes.reads.values())
    assert meets(goal, 16, routed_code(goal, routes, 16, rng, Deadline()))


@fewer(2)
@given(goals())
def test_a_certificate_is_valid_and_its_code_meets_the_goal(goal):
    result = minimum_field(goal.network, goal.rate, goal.beta, certify=True, jobs=1, timeout=10)
    assume(result.decided)
    assert result.certificate.smallest == result.lower == result.upper
    assert verify_certificate(result.certificate).valid
    assert meets(goal, result.upper, result.code.coefficients)
    for order, found in result.fields.items():
        if found.sinks:
            part = Problem(goal.only(found.sinks), Deadline(), 0)
            plain = first_finding(refutations.plain_search, part, order, PLAIN_STEPS)
            assert not isinstance(plain, Candidate)


@given(codes(networks(min_cut=2), fields=(2, 3, 4)))
def test_the_inspector_fails_the_sinks_that_the_reference_fails(code):
    goal = Goal.of(code.network, code.rate)
    failing = [sink for sink, beta in goal.beta.items() if reference.distance(code, sink) <= beta]
    constraints = list(Inspector(goal, code.field, Deadline()).violated(code.flat))
    assert [found.sink for found in constraints] == failing
    assert list(Inspector(goal, code.field, Deadline()).failing(code.flat)) == failing
    for sink, pattern, *_ in constraints:
        rows = reference.decoding_matrix(code, sink)[[*range(code.rate), *(code.rate + e for e in pattern)]]
        assert len(pattern) <= goal.beta[sink]
        assert not pattern or np.linalg.matrix_rank(rows[code.rate :]) == len(pattern)
        assert np.linalg.matrix_rank(rows) < len(rows)


@given(
    codes(symmetric_networks() | networks(max_channels=16, min_cut=3), fields=(2, 3)), st.integers(0, 50_000)
)
def test_costs_kept_move_by_move_single_out_the_failing_sinks(code, fuel):
    goal, rng = Goal.of(code.network, code.rate), np.random.default_rng(fuel)
    annealer = Annealer(goal, code.field, code.flat, rng)
    done = annealer.run(new_meter(fuel + 100_000))
    assume(min(annealer.costs.values()) >= 0)  # Otherwise the fuel did not cover the first costing.
    failing = list(Inspector(goal, code.field, Deadline()).failing(annealer.coefficients))
    assert [sink for sink, cost in annealer.costs.items() if cost] == failing
    assert not (done and failing)


@given(trees_of_relays() | symmetric_networks())
def test_forced_paths_give_what_flows_give(network):
    goal, forced = Goal.of(network, 2), {sink: forced_paths(network, sink) for sink in network.sinks}
    for sink, paths in forced.items():
        above = {network.channels[e][0] for e in network.connective(sink)}
        assert (paths is None) == any(len(network.incoming[node]) > 1 for node in above)
        if paths:
            assert len(paths) == Flow(network, sink).from_source()
            assert max(Counter(itertools.chain(*paths)).values()) == 1
            for path in paths:
                tails, heads = zip(*(network.channels[e] for e in path), strict=True)
                assert (*tails, sink) == ("s", *heads)
    quick = set(free_channels(goal, Deadline())), find_routes(goal, Deadline()).colours
    with (
        mock.patch(f"{free_channels.__module__}.forced_paths", return_value=None),
        mock.patch(f"{find_routes.__module__}.forced_paths", return_value=None),
    ):
        assert quick == (set(free_channels(goal, Deadline())), find_routes(goal, Deadline()).colours)


@given(trees_of_relays(), st.integers(0, 2), st.sampled_from([2, 3, 4]), st.integers(0, 300))
def test_recolouring_keeps_count_of_the_groups_that_fail(network, eased, order, fuel):
    goal = Goal.of(network, 2, {sink: max(0, min_cut(network, sink) - 2 - eased) for sink in network.sinks})
    colouring = as_colouring(goal)
    search = Recolourer(colouring, order + 1, np.random.default_rng(fuel))
    done = search.run(new_meter(fuel))
    assert search.failing == sum(len({search.colours[n] for n in group}) == 1 for group in colouring.groups)
    assert done == (not search.failing) == meets(goal, order, colouring.coefficients(order, search.colours))
