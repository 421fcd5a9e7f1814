"""Conditions, transmissions, matrices and files of wider goals, held to the verifier and to plain sending."""

import collections
import itertools
import json
import math
import random
import warnings

import numpy as np
import pytest
import sympy

import necc_proof as necc
from necc_proof.codes.recursion import input_rows, row_name
from necc_proof.formats.documents.code_json import code_from_document
from necc_proof.formats.documents.parametric_json import parametric_from_document
from properties import every_scenario
from properties.depth import LONG
from properties.every_scenario import KINDS, seeded_goal
from properties.test_wider_codes import seeded_code

ENTRIES = [1, 1, 1, 1, 1, -1, 2, 0, "a", "a", "b", "b", "a + 1", "a*b - 1", "1/a"]


def seeded_family(kind, seed):
    goal, rng = seeded_goal(kind, seed, sinks=2), random.Random(seed)

    def entry():
        if goal.block == 1:
            return rng.choice(ENTRIES)
        return [[rng.choice(ENTRIES) for _ in range(goal.block)] for _ in range(goal.block)]

    kernels = {
        name: {row_name(goal.rate, row): entry() for row in input_rows(goal.network, goal.rate, e)}
        for e, name in enumerate(goal.network.channel_names)
    }
    return goal, necc.ParametricCode(goal, None, kernels)


def works(family, beta, prime, values):
    try:
        code = family.at(prime, values)
    except necc.InputError:
        return False
    return necc.verify_code(code, beta=beta).met


def zeros(polynomials, prime, values):
    return [int(sympy.sympify(found).subs(values)) % prime == 0 for found in polynomials]


def hold_to_the_verifier(family, beta, seen):
    try:
        result = necc.conditions(family, beta=beta, field=3, max_terms=20_000)
    except necc.TooLargeError:
        return
    equations = result.equations
    seen["equations" if equations else "never" if result.never else "list"] += 1
    for prime in (2, 3):
        count = 0
        for numbers in itertools.product(range(prime), repeat=len(family.parameters)):
            values = dict(zip(family.parameters, numbers, strict=True))
            with warnings.catch_warnings(action="ignore"):
                good = works(family, beta, prime, values)
            count += good
            seen[good] += 1
            listed = [*result.conditions, *(equations.conditions if equations else ())]
            assert not (good and any(zeros([c.polynomial for c in listed if c.necessary], prime, values)))
            assert good or any(zeros([c.polynomial for c in result.conditions], prime, values))
            if equations:
                solved = all(zeros(equations.zero, prime, values))
                assert solved or not good
                clear = not any(zeros(equations.nonzero, prime, values))
                assert good or not (equations.sufficient and solved and clear)
    if result.count is not None and not result.chosen:
        assert result.count == count


def test_conditions_agree_with_the_verifier_at_every_value():
    seen = collections.Counter()
    for kind, seed in itertools.product(KINDS, range(25 if LONG else 2)):
        goal, family = seeded_family(kind, seed)
        hold_to_the_verifier(family, goal.beta, seen)
        again = parametric_from_document(json.loads(json.dumps(family.to_json())))
        assert (again.goal, again.kernels) == (family.goal, family.kernels)
    assert min(seen[True], seen[False]) >= 10
    assert min(seen["equations"], seen["never"], seen["list"]) >= 1


def test_conditions_from_global_kernels_call_nothing_necessary_that_is_not():
    seen = collections.Counter()
    for kind, seed in itertools.product(["messages", "errors", "secrets"], range(60 if LONG else 3)):
        goal, family = seeded_family(kind, seed)
        with warnings.catch_warnings(action="ignore"):
            solved = necc.ParametricCode.from_global_kernels(goal, None, family.global_kernels)
            result = necc.conditions(solved, beta=goal.beta)
        needed = [c.polynomial for c in result.conditions if c.necessary]
        for numbers in itertools.product(range(3), repeat=len(family.parameters)):
            values = dict(zip(family.parameters, numbers, strict=True))
            if works(family, goal.beta, 3, values):
                seen[result.chosen] += 1
                assert not any(zeros(needed, 3, values))
                assert not result.equations or all(zeros(result.equations.zero, 3, values))
    assert seen[True] >= 1


def strike(code, rng, count):
    units = code.goal.units
    return {f"e{e + 1}" for unit in rng.sample(units, min(count, len(units))) for e in unit}


def test_a_sink_gets_what_it_wants_whenever_its_distance_allows():
    seen = collections.Counter()
    for kind, seed in itertools.product(KINDS, range(200 if LONG else 6)):
        code, rng = seeded_code(kind, seed), random.Random(seed)
        errors, erasures = rng.choice([0, 1, 1, 2]), rng.choice([0, 0, 1])
        erased = strike(code, rng, erasures)
        scalar = code.goal.scalar
        message = {
            name: [rng.randrange(code.field) for _ in range(3 * len(own))]
            for name, own in scalar.network.symbols.items()
        }
        result = necc.transmit(
            code, message, errors=strike(code, rng, errors) - erased, erasures=erased, seed=seed
        )
        sent = np.array([symbol for part in message.values() for symbol in part]).reshape(-1, 3)
        assert (result.sent == sent).all()
        for sink, found in necc.verify_code(code).sinks.items():
            delivery = result.sinks[sink]
            due = every_scenario.values(scalar.wanted(sink), sent.T, code.field).T
            assert delivery.correct == np.array_equal(delivery.decoding.symbols, due)
            assert delivery.guaranteed or 2 * errors + erasures >= found.distance
            assert not delivery.guaranteed or (delivery.correct and delivery.decoding.status == "decoded")
            assert found.distance or delivery.decoding.status == "ambiguous"
            seen[delivery.decoding.status, delivery.guaranteed] += 1
            seen["located"] += delivery.guaranteed and bool(delivery.decoding.pattern)
            seen["unbounded"] += found.distance == math.inf
    assert min(seen["decoded", True], seen["decoded", False], seen["ambiguous", False]) >= 3
    assert min(seen["located"], seen["unbounded"], seen["detected", False]) >= 1


@pytest.mark.parametrize("kind", KINDS)
def test_files_and_matrices_keep_the_whole_goal(kind, tmp_path):
    for seed in range(60 if LONG else 2):
        code = seeded_code(kind, seed)
        necc.save_network(code.goal, tmp_path / "goal.json")
        assert necc.load_goal(tmp_path / "goal.json") == code.goal
        assert code_from_document(json.loads(json.dumps(code.to_json()))) == code
        sink = code.network.sinks[0]
        transfer = necc.transfer_matrix(code.goal, sink=sink, pattern=["e1"])
        assert (transfer.substitute(code) == code.decoding_matrix(sink, ["e1"])).all()
