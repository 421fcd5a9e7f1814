"""Classical demands and packings in wider goals: the checker confirms each, and no code escapes one."""

import itertools
import random
from collections import Counter

import pytest
from hypothesis import settings

from necc_proof import Goal, minimum_field, verify
from necc_proof.certificates.scopes import demand_entry
from necc_proof.checker.reading import Budget
from necc_proof.checker.scope import demanded_code
from necc_proof.classical.bounds import violated_theorem
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search.evidence import ClassicalBound, Count
from necc_proof.search.refutations.demands import find_demands
from necc_proof.search.refutations.packings import find_packings, most_subspaces
from properties import every_scenario
from properties.all_codes import TooMany
from properties.depth import LONG
from tests.checker.making import checkers_goal, document_of, problems


def relayed_goal(rng):
    """Two messages meet at a hub, whose relays feed sinks. Much of it is classical, and some is not."""
    relays = [f"r{k}" for k in range(rng.randint(4, 5))]
    homes = rng.choice([("h", "h"), ("A", "B"), ("h", "B"), ("h", ("h", "r0"))])
    channels = [(home, "h") for home in homes if home in ("A", "B")]
    channels += [("h", relay) for relay in relays]
    size = rng.choice([2, 2, 2, 3, len(relays)])
    wants = {}
    for number, read in enumerate(itertools.combinations(relays, size)):
        channels += [(relay, f"t{number}") for relay in read]
        wants[f"t{number}"] = rng.choice([["a", "b"]] * 30 + [["a"], ["a + b"], ["a", "2*b"], ["a", "a - b"]])
    names = [f"e{e + 1}" for e in range(len(channels))]
    errors = rng.choice([None, relays, relays[1:], [[e] for e in names if rng.random() < 0.8], [names[2:4]]])
    beta = rng.choice([max(0, size - 2)] * 3 + [size - 1])
    messages = {"a": homes[0], "b": homes[1]} | ({"key": "h"} if rng.random() < 0.2 else {})
    block = 2 if size == len(relays) and rng.random() < 0.7 else 1
    return Goal.of(channels, beta=beta, messages=messages, wants=wants, errors=errors, block=block)


def test_each_demand_is_confirmed_and_each_field_that_one_excludes_has_no_code():
    rng, seen = random.Random(0), Counter()
    for _ in range(max(60, settings().max_examples)):
        stated, order = relayed_goal(rng), rng.choice([2, 2, 3])
        if (goal := stated.simplest).plain:
            continue
        evidence = []
        for demand in find_demands(goal, Deadline()):
            entry = finish(demand_entry(goal, demand))
            assert demanded_code(checkers_goal(stated), entry, Budget()) == demand.parameters
            if theorem := violated_theorem(*demand.parameters, order):
                evidence.append(("cut" if demand.sink else "spread", ClassicalBound(order, demand, theorem)))
        for packing in finish(find_packings(goal, Deadline())):
            most = most_subspaces(
                len(packing.symbols), packing.dimension, packing.together, packing.rank, order
            )
            evidence += [("count", Count(order, packing, most))] if len(packing.bundles) > most else []
        for kind, found in evidence:
            assert not problems(document_of(stated, [found]))
            seen[kind] += 1
        try:
            if evidence and (LONG or seen["tried"] < 4):
                assert not every_scenario.has_code(goal, order, 3000)
                seen["tried"] += 1
        except TooMany:
            continue
    assert min(seen["cut"], seen["spread"], seen["count"], seen["tried"]) >= 2, seen


def meeting_sources(paths):
    """Two sources, and a sink behind parallel channels that alone can fail."""
    channels = [("A", "u"), ("B", "u"), *[("u", "t")] * paths]
    errors = [[f"e{e + 3}"] for e in range(paths)]
    return Goal.of(
        channels, beta=paths - 2, messages={"a": "A", "b": "B"}, wants={"t": ["a", "b"]}, errors=errors
    )


@pytest.mark.parametrize(
    ("goal", "order", "kind"),
    [
        (meeting_sources(20), 17, "theorem"),
        (Goal.of("combination:9,3", 2, 1, keys=1), 7, "theorem"),
        (Goal.of("parallel:11", 2, 9, block=2), 3, "packing"),
    ],
    ids=["two sources", "beside a key", "blocks"],
)
def test_the_portfolio_uses_them_and_certifies(goal, order, kind):
    result = minimum_field(goal, fields=[order], certify=True, jobs=1, timeout=60)
    assert result.certificate.arguments[order].kind == kind
    assert verify(result.certificate).valid
