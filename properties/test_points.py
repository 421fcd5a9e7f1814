"""The search over points, counting and the demands, against z3, brute force and actual codes."""

import functools
import itertools
import random
from collections import Counter

import numpy as np
import pytest

from necc_proof import Code, minimum_field, verify_certificate, verify_code
from necc_proof.certificates.certificate import modulus
from necc_proof.checker import goal as checker_goal
from necc_proof.checker.arguments import tree as checker_tree
from necc_proof.checker.arguments.images import image
from necc_proof.checker.arguments.packing import _too_many as too_many
from necc_proof.checker.arithmetic.field import Field
from necc_proof.checker.reading import Budget
from necc_proof.codes.wiring import wiring
from necc_proof.goals.goal import Goal
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.runtime.compiled import new_meter
from necc_proof.search.evidence import Candidate, Tree
from necc_proof.search.problem import Problem
from necc_proof.search.refutations import methods
from necc_proof.search.refutations.demands import find_demands, free_channels
from necc_proof.search.refutations.dependence import Dependence
from necc_proof.search.refutations.packings import find_packings, most_subspaces
from necc_proof.search.refutations.partial_cuts import cut_conditions
from necc_proof.search.witnesses.annealing import Annealer
from properties.all_codes import TooMany, all_codes, points
from properties.depth import LONG, seeds
from properties.topologies import random_goal
from tests.checker.making import document_of, problems
from tests.checker.small import orbits
from tests.search.running import conclude, exploration

SCALE = 18 if LONG else 1
MOST_CODES = 60_000 if LONG else 20_000


def cases(seed, orders=(2, 2, 2, 3, 3, 4)):
    """Yield goals that brute force can decide, each with a field and all its codes."""
    rng, seen = random.Random(seed), set()
    for _ in range(6000 if LONG else 1000):
        goal, order = random_goal(rng), rng.choice(orders)
        if (key := (goal.network, goal.rate, order)) not in seen:
            seen.add(key)
            try:
                yield rng, goal, order, *all_codes(goal, order, MOST_CODES)
            except TooMany:
                continue
    raise AssertionError("too few goals were of the kinds that the property needs")


def meets(goal, order, coefficients):
    code = Code.from_coefficients(goal.network, goal.rate, order, coefficients)
    return all(found.distance > goal.beta[sink] for sink, found in verify_code(code).sinks.items())


def needs_a_search(goal, order):
    problem = Problem(goal, Deadline(), 0)
    return methods.classical_bound(problem, order) is None and not any(methods.counting(problem, order))


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_the_search_over_points_agrees_with_z3_and_brute_force(seed):
    """The top has any depth, the pieces are tiny and come back in any order, and each tree must check."""
    tally = Counter()
    for rng, goal, order, _, codes in cases(seed):
        hard = not len(codes) and needs_a_search(goal, order)
        if not hard and tally["other"] > 2 * tally["hard"]:
            continue
        found = conclude(exploration(goal, order, rng.choice([0, 0, 2, 4, 20])), rng.choice([100, 2000]), rng)
        assert isinstance(found, Tree) == (not len(codes)), (goal, order)
        assert (
            not problems(document_of(goal, [found])) if isinstance(found, Tree) else meets(goal, order, found)
        )
        plain = itertools.islice(methods.plain_search(Problem(goal, Deadline(), 0), order), 6)
        if (answer := next(filter(None, plain), None)) is not None:
            assert isinstance(answer, Candidate) == bool(len(codes)), (goal, order)
            tally["hard" if hard else "other"] += 1
            tally["possible"] += bool(len(codes))
        if tally["hard"] == 4 * SCALE:
            break
    assert tally["possible"] >= (48 if LONG else 2)


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_trees_too_large_for_brute_force_check_and_do_not_depend_on_the_top(seed):
    rng, tally = random.Random(seed), Counter()
    while min(tally[True], tally[False]) < 4 * SCALE:
        goal, order = random_goal(rng), rng.choice([3, 4, 4, 5])
        found = [conclude(exploration(goal, order, depth), 3000, rng) for depth in (0, rng.randint(3, 7))]
        (refuted,) = {isinstance(answer, Tree) for answer in found}
        assert not any(
            problems(document_of(goal, [x])) if refuted else not meets(goal, order, x) for x in found
        )
        tally[refuted] += 1


@pytest.mark.parametrize("engine", ["auto", "z3"])
def test_certificates_hold_the_searches_that_their_goals_need(engine):
    kinds = Counter()
    for _, goal, order, _, codes in cases(engine, (2, 2, 3)):
        if len(codes) or not needs_a_search(goal, order):
            continue
        result = minimum_field(
            goal.network, goal.rate, goal.beta, fields=[order], engine=engine, certify=True, jobs=1
        )
        assert (result.fields[order].verdict, result.fields[order].certified) == ("impossible", True)
        assert list(verify_certificate(result.certificate).impossible) == [order]
        kinds[result.certificate.arguments[order].kind] += 1
        if kinds.total() == (60 if LONG else 4):
            break
    searches = ["clauses"] if engine == "z3" else ["tree", "rows", "colours"]
    assert sum(kinds[kind] for kind in searches) >= kinds.total() / 2


def some_codes(goal, order, rng):
    """Annealed from random starts, so they owe nothing to any demand, and are often nearly degenerate."""
    slots = len(wiring(goal.network, goal.rate).inputs)
    for _ in range(4):
        annealer = Annealer(goal, order, rng.integers(1, order, slots), rng)
        if annealer.run(new_meter(200_000)):
            yield Code.from_coefficients(goal.network, goal.rate, order, annealer.coefficients)


def rank_in(code):
    """Return a function: how far the channels' rank in the message and errors exceeds that in the errors."""
    field, kernels, names = Field(code.field, modulus(code.field)), code.kernels, code.network.channel_names
    column = {name: [int(name == row) for row in code.rows] for name in code.rows}
    for e in code.network.channel_order:
        for d, k in kernels.get(names[e], {}).items():
            column[names[e]] = field.add_multiple(column[names[e]], k, column[d])

    def rank(channels, errors=()):
        rows = [*range(code.rate), *(code.rate + e for e in errors)]
        matrix = [[column[names[e]][row] for e in channels] for row in rows]
        return field.rank(matrix) - field.rank(matrix[code.rate :])

    return rank


def generalised_goal(rng):
    inputs, width, direct = rng.choice([(2, 2, 0), (2, 2, 1), (3, 1, 1), (3, 2, 0), (2, 1, 2)])
    rate = rng.randint(3, min(5, inputs * width + direct))
    return Goal.of(f"generalised:4,{inputs},{width},{direct}", rate, rng.choice([0, None]))


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_whatever_is_demanded_of_every_code_is_true_of_actual_codes(seed):
    rng, tally = random.Random(seed), Counter()
    for number in range(720 if LONG else 120):
        goal = random_goal(rng) if number % 6 else generalised_goal(rng)
        conditions = finish(cut_conditions(goal, Dependence(goal), Deadline()))
        packings, free = finish(find_packings(goal, Deadline())), set(free_channels(goal, Deadline()))
        spread = [demand for demand in find_demands(goal, Deadline()) if demand.sink is None]
        free |= {(len(demand.channels) - demand.distance + 1, demand.channels) for demand in spread}
        for code in some_codes(goal, rng.choice([2, 3, 4, 5]), np.random.default_rng(number)):
            rank = rank_in(code)
            for found in rng.sample(conditions, min(len(conditions), 40)):
                assert rank(found.silent, found.errors) >= goal.rate - len(found.spare), goal
            for size, among in free:
                assert all(rank(some) == goal.rate for some in itertools.combinations(among, size)), goal
            for packing in packings:
                chosen = itertools.combinations(packing.bundles, packing.together)
                assert all(rank(sum(bundles, ())) >= packing.rank for bundles in chosen), goal
            tally.update(errors=any(found.errors for found in conditions), spread=bool(spread))
            tally.update(packings=bool(packings), side_feed=("a", "b") in goal.network.channels)
        if not LONG and min(tally.values(), default=0) >= 6:
            break
    assert min(tally.values()) >= (120 if LONG else 6), tally


def checkers_rules(goal, order):
    """The checker's reading of all that the search would list for this goal."""
    search = exploration(goal, order)
    checkpoint = search.snapshot()
    search.top.root.dead_end = 0  # Only the lists are wanted, and any word will do for the tree.
    entry = document_of(goal, [Tree(order, goal.network.sinks, search, checkpoint)])["fields"][str(order)]
    strict = checker_goal.paper_goal(goal.network.channels, "s", goal.rate, goal.beta)
    return checker_tree.Rules(entry, strict, Field(order, modulus(order)), Budget())


def independent_bundles(rules, channels, row):
    bundles = {}
    for e, number in zip(channels, row, strict=True):
        if rules.goal.inputs(e)[0] < 0 and not any(rules.goal.beta.values()):
            bundles.setdefault(rules.goal.channels[e], []).append(
                rules.ranks.space(rules.goal.rate).points[number]
            )
    return all(
        len(found) > rules.goal.rate or rules.field.rank(found) == len(found) for found in bundles.values()
    )


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_each_rule_of_the_checkers_tree_is_true_of_the_set_of_all_codes(seed):
    """Walk down toward a code. A domain, an orbit, a twin or an image must never lose a way to finish."""
    tally, bits = Counter(), lambda found: sum(1 << int(number) for number in set(found))
    for rng, goal, order, channels, codes in cases(seed, (2, 3, 3, 4)):
        if not 0 < len(codes) < 5000 or not Dependence(goal).variables:
            continue
        rules = checkers_rules(goal, order)
        codes = codes[[*map(functools.partial(independent_bundles, rules, channels), codes)]]
        assert len(codes), "no bundle needs to be dependent"
        node, left, finishing = checker_tree.Node(rules, None, None, (), 0), codes, {}
        while ready := [e for e in channels if rules.needs[e] - node.vectors.keys() == {e}]:
            e = rng.choice(ready)
            good, space = bits(left[:, channels.index(e)]), rules.ranks.space(len(rules.goal.inputs(e)))
            assert not good & ~node.domain(e), goal
            for point, orbit in orbits(node, e):
                assert orbit & good == (orbit if good >> point & 1 else 0), goal
                assert orbit or not good >> point & 1
                tally["orbits"] += orbit.bit_count() > 1 and orbit != good
                word = rng.choices(rules.automorphisms, k=rng.randint(0, 2)) if rules.automorphisms else []
                power = rules.field.prime ** rng.randint(0, 1)
                key = image(rules.goal, rules.field, node.vectors | {e: space.points[point]}, word, power)
                tally["images"] += key in finishing
                assert finishing.setdefault(key, good >> point & 1) == good >> point & 1, goal
            point = rng.choice(left[:, channels.index(e)].tolist())
            node = checker_tree.Node(rules, node, e, space.points[point], good)
            left = left[left[:, channels.index(e)] == point]
            tally["twins"] += e in rules.twins and good != space.everything
        if min(tally[rule] for rule in ("orbits", "images", "twins")) >= 20 * SCALE:
            break


def subspaces(space, dimension, order):
    field = Field(order, modulus(order))
    spans = {tuple(field.echelon(rows)) for rows in itertools.combinations(points(space, order), dimension)}
    return field, sorted(span for span in spans if len(span) == dimension)


@pytest.mark.parametrize(
    ("space", "dimension", "together", "rank", "order", "most"),
    [
        (3, 1, 3, 2, 2, 14),
        (2, 1, 2, 2, 4, 5),
        (4, 2, 2, 4, 2, 5),
        (4, 2, 2, 3, 2, 35),
        (3, 1, 3, 3, 2, 4),
        (4, 2, 3, 4, 2, 6),
    ],
)
def test_no_count_rules_out_a_family_that_exists(space, dimension, together, rank, order, most):
    """Greedy choices reach `most`. Both counts must allow that many, and agree on the first too many."""
    field, spans = subspaces(space, dimension, order)
    rng, largest = random.Random(0), 0
    for _ in range(20):
        family = []
        for span in rng.sample(spans * together, len(spans) * together):
            others = itertools.combinations(family, together - 1)
            family += [span] * all(field.rank(sum(rest, span)) >= rank for rest in others)
        if (largest := max(largest, len(family))) >= most:
            break
    bound = most_subspaces(space, dimension, together, rank, order)
    assert bound >= largest >= most
    assert [too_many(n, space, dimension, together, rank, order) for n in (bound, bound + 1)] == [False, True]


def test_the_two_counts_agree():
    for space, together, order in itertools.product(range(2, 8), range(2, 6), (2, 3, 4)):
        for dimension, rank in itertools.combinations(range(1, space + 1), 2):
            if together * dimension >= rank:
                bound = most_subspaces(space, dimension, together, rank, order)
                assert [too_many(n, space, dimension, together, rank, order) for n in (bound, bound + 1)] == [
                    False,
                    True,
                ]
