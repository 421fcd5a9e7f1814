"""Whatever the checker still accepts after a change to a valid certificate is true."""

import copy
import functools
import itertools
import json
import random
from collections import Counter

import pytest

from necc_proof import Network, minimum_field
from necc_proof.certificates.upgrading import upgrade
from necc_proof.checker.certificate import check, digest
from necc_proof.codes import reference
from necc_proof.formats.documents.code_json import code_from_document
from necc_proof.goals.goal import Goal
from necc_proof.runtime.clock import Deadline
from necc_proof.search.evidence import ClassicalBound, Refutation, Subfield
from necc_proof.search.problem import Problem
from necc_proof.search.refutations.demands import Demand
from necc_proof.search.refutations.methods import point_search
from necc_proof.search.refutations.points.searches import Searches
from properties.brute_force import code_exists, coefficient_count
from properties.depth import LONG, seeds
from tests.checker.making import decide, document_of, edited, proved
from tests.formats.documents.test_stored import DATA


def first_finding(method, goal, order):
    problem = Problem(goal, Deadline(), 0, Searches(goal, Deadline(), 0, True))
    return next(filter(None, method(problem, order)))


def four_points():
    """Any two of the relays a, b, c, d need different points, and a binary line has only three."""
    name, conditions = dict(zip("abcd", ["e1", "e2", "e3", "e4"], strict=True)), []
    for pair in itertools.combinations("abcd", 2):
        sink = next(sink for sink in ("abc", "abd", "acd") if set(pair) < set(sink))
        conditions.append([sink, [], [*map(name.get, pair)], [name[r] for r in sink if r not in pair], []])
    bundles = [[channel] for channel in name.values()]
    return {"argument": "packing", "bundles": bundles, "together": 2, "rank": 2, "conditions": conditions}


@functools.cache
def small_certificates():
    """One of each kind of argument and scope, on goals that brute force can still decide when changed."""
    leaves = [(relay, sink) for sink in ("abc", "abd", "acd") for relay in sink]
    five, relays = Goal.of("parallel:5", 2), Goal.of(Network([("s", relay) for relay in "abcd"] + leaves), 2)
    spread = Demand((0, 1, 2, 3), 2, 3)
    on_demand = decide(spread.as_goal(), 2)
    on_demand = Refutation(2, on_demand.sinks, on_demand.form, on_demand.constraints, spread)
    six, code = Goal.of("parallel:6", 2), minimum_field(relays.network, 2, jobs=1).code
    return [
        proved("parallel:4", 2, 2),
        document_of(five, [first_finding(point_search, five, 3)]),
        document_of(relays, [first_finding(point_search, relays, 2)], code),
        edited(document_of(relays, [], code), lambda d: d["fields"].update({"2": four_points()})),
        proved(relays.network, 2, 2),
        document_of(five, [decide(five, 3, plain=True)]),
        document_of(relays, [on_demand], code),
        document_of(relays, [ClassicalBound(2, spread, "griesmer")], code),
        document_of(five, [ClassicalBound(3, Demand(tuple(range(5)), 2, 4, "t"), "bush")]),
        document_of(six, [Subfield(2, 4), ClassicalBound(4, Demand(tuple(range(6)), 2, 5, "t"), "ball")]),
    ]


def places(value):
    """Yield (container, key) for everything inside a JSON value."""
    for key in list(value) if isinstance(value, dict) else range(len(value) * isinstance(value, list)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def change_one_thing(document, rng):
    """Half of the changes are to what is claimed, since only those can make a certificate false."""
    part = rng.choice([None] * 5 + ["network", "beta", "code", "field", "rate"])
    if part == "field":
        entry = document["fields"].pop(rng.choice(list(document["fields"])))
        document["fields"][rng.choice("2345")] = entry | ({"modulus": "x"} if "modulus" in entry else {})
        return
    everywhere = list(places(document))
    inside = list(places(document[part])) if isinstance(document.get(part), dict) else []
    container, key = (document, "rate") if part == "rate" else rng.choice(inside or everywhere)
    old, move = container[key], rng.random()
    if move < 0.1:
        del container[key]
    elif move < 0.25 and isinstance(container, list):
        container.insert(rng.randint(key, len(container)), copy.deepcopy(old))
    elif move < 0.35:
        container[key] = rng.choice([None, True, -1, 1.0, 10**30, "", "e1", [], [[]], {}])
    elif type(old) is int:
        container[key] = rng.choice([old - 1, old + 1, -old])
    else:
        container[key] = copy.deepcopy(rng.choice([c[k] for c, k in everywhere if type(c[k]) is type(old)]))
    if part == "network" and document["code"]:
        document["code"]["network"] = document["network"]


@functools.cache
def refuted(network, rate, beta, order):
    """By brute force, or by the plain search where that is out of reach, as for the extension GF(4)."""
    goal = Goal.of(network, rate, dict(beta))
    if order ** coefficient_count(network, rate) <= 2**18:
        return not code_exists(goal, order)
    return decide(goal, order, plain=True) is not None


def network_of(document):
    stored = document["network"]
    return Network(map(tuple, stored["channels"]), stored["source"], stored["sinks"])


def assert_true(document, verdict):
    network, rate, beta = network_of(document), document["rate"], tuple(document["beta"].items())
    assert all(refuted(network, rate, beta, order) for order in verdict.impossible), document
    if verdict.possible:
        code = code_from_document(document["code"])
        assert all(reference.distance(code, sink) > errors for sink, errors in beta), document
    if verdict.smallest:
        assert verdict.smallest == verdict.possible
        assert {q for q in (2, 3, 4, 5) if q < verdict.smallest} <= set(verdict.impossible)


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_whatever_is_still_accepted_after_one_change_is_true(seed):
    """Even the parts that an invalid certificate is credited with must be true."""
    assert not any(check(document).problems for document in small_certificates())
    rng, tally, judged = random.Random(seed), Counter(), set()
    for _ in range(1500 if LONG else 600):
        original = rng.choice(small_certificates())
        document = json.loads(json.dumps(original))
        change_one_thing(document, rng)
        document["sha256"] = digest(document)
        verdict = check(document)
        assert "stopped with" not in " ".join(verdict.problems), "every fault has words of its own"
        tally[not verdict.problems] += document["sha256"] != original["sha256"]
        claim = (
            [document.get(key) for key in ("network", "rate", "beta")],
            verdict.possible and document["code"],
        )
        key = json.dumps([claim, list(verdict.impossible), verdict.smallest])
        if verdict.statement is not None and key not in judged:
            judged.add(key)
            assert_true(document, verdict)
    assert tally[True] >= (15 if LONG else 6)
    assert tally[False] >= (500 if LONG else 200)


@pytest.mark.parametrize("name", ["cut", "sinks"])
def test_a_changed_certificate_of_format_1_is_accepted_only_if_true(name):
    rng, accepted = random.Random(name), 0
    stored = (DATA / f"certificate-{name}.json").read_text()
    for _ in range(150 if LONG else 60):
        document = json.loads(stored)
        change_one_thing(document, rng)
        document["sha256"] = digest(document)
        upgraded, problems = upgrade(document)
        verdict = check(upgraded)
        assert "stopped with" not in " ".join(problems + verdict.problems)
        if verdict.impossible and not problems:
            accepted += 1
            verdict.possible = verdict.smallest = None  # The conversion leaves the code as it is.
            assert_true(upgraded, verdict)
    assert accepted >= (10 if LONG else 4)
