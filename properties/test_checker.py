"""The parts of the checker against brute force: distances, premises and proofs."""

import copy
import itertools
import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from necc_proof import Network, min_cut, verify_code
from necc_proof.certificates import describing
from necc_proof.certificates.certificate import modulus
from necc_proof.certificates.hinting import hint
from necc_proof.certificates.proving import solver_proof
from necc_proof.checker import goal as checker_goal
from necc_proof.checker.arguments.clauses import Theory
from necc_proof.checker.arguments.least_code import LeastCode
from necc_proof.checker.arguments.replay import replay
from necc_proof.checker.arithmetic.expressions import Expressions
from necc_proof.checker.arithmetic.field import Field
from necc_proof.checker.code import check_code
from necc_proof.checker.reading import Budget, Invalid
from necc_proof.clauses.encoding import Constraint
from necc_proof.formats.documents.code_json import code_document
from necc_proof.goals.goal import Goal
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.runtime.compiled import ints
from necc_proof.search.evidence import Refutation
from necc_proof.search.refutations.normal_form import plain_form, symmetric_form
from necc_proof.strategies import codes, networks
from properties.depth import fewer, seeds
from tests.checker.small import stated


def accepts(code, strict):
    try:
        return bool(check_code(code, stated(strict, code["network"]), Budget()))
    except Invalid:
        return False


@given(codes(networks(max_channels=14, min_cut=3), fields=(2, 3, 4, 8, 9)))
def test_the_checker_finds_each_distance_and_minimum_cut(code):
    network, document = code.network, code_document(code) | {"irreducible_poly": modulus(code.field)}
    for sink, found in verify_code(code).sinks.items():
        for beta in range(len(network.incoming[sink])):
            strict = checker_goal.paper_goal(network.channels, network.source, code.rate, {sink: beta})
            assert accepts(document, strict) == (found.distance > beta)
        assert strict.min_cut(sink, Budget()) == min_cut(network, sink)


def small_goal(rng):
    """Relays that may be interchangeable, behind the source or a hub, and sinks that may relay."""
    hub = rng.choice(["s", "s", "a"])
    relays = [f"r{k}" for k in range(rng.randint(0, 3))]
    channels = [("s", "a")] * rng.randint(2, 3) * (hub == "a") + [(hub, relay) for relay in relays]
    sinks = [f"t{k}" for k in range(rng.randint(1, 3))]
    for k, sink in enumerate(sinks):
        channels += [(rng.choice([hub, *relays * 2, *sinks[:k]]), sink) for _ in range(rng.randint(2, 4))]
    rng.shuffle(channels)
    network = Network(channels, "s", sinks)
    rate = min(rng.choice([1, 2, 2, 3]), *(min_cut(network, sink) for sink in sinks))
    return Goal.of(network, rate, rng.choice([None, None, 0]))


def least_code(strict, order, channels, systematic):
    """Return the kernels of the first admissible code in the dictionary, or None if that takes too long."""
    choices = []
    for place, e in enumerate(channels):
        inputs = [*map(strict.name, strict.inputs(e))]
        vectors = [vector[::-1] for vector in itertools.product(range(order), repeat=len(inputs))][1:]
        if systematic and place < strict.rate:
            vectors = [[int(i == place) for i in range(strict.rate)]]
        choices.append([(strict.name(e), dict(zip(inputs, vector, strict=True))) for vector in vectors])
    if np.prod([*map(len, choices)], dtype=float) > 4000:
        return None
    code = {"format": "necc-code/1", "network": (), "rate": strict.rate, "field": order}
    code["irreducible_poly"] = modulus(order)
    return next(
        (k for k in map(dict, itertools.product(*choices)) if accepts(code | {"kernels": k}, strict)), None
    )


def true_literals(field, kernels, gates, statements):
    values, true = [0, 1], set()
    for kind, a, b in gates:
        if kind == "coefficient":
            values.append(kernels[b][a])
        else:
            operation = field.add if kind == "sum" else field.mul
            values.append(operation(a if kind == "multiple" else values[a], values[b]))
    for number, (kind, content) in enumerate(statements, 1):
        test = {"all": all, "any": any}.get(kind)
        holds = test(part in true for part in content) if test else values[content[0]] in content[1]
        true.add(number if holds else -number)
    return true


def all_premises(goal, order, form, rng):
    """Return all of the search's clauses for some constraints, as an entry would hold them."""
    channels = range(len(goal.network.channels))
    constraints = [
        Constraint(sink, tuple(rng.sample(channels, rng.randint(0, beta))))
        for sink, beta in goal.beta.items()
    ]
    refutation = Refutation(order, goal.network.sinks, form, tuple(constraints))
    encoding = finish(describing.rebuild(goal, refutation, Deadline()))
    definitions, clauses = describing.Definitions(encoding), encoding.circuit.take_clauses()
    for node in sorted(encoding.circuit.encoded_nodes()):
        definitions.node(node)
    premises = [
        (*definitions.rule(encoding.circuit.reason(index)), [*map(definitions.literal, clause)])
        for index, clause in enumerate(clauses)
    ]
    restrictions = finish(describing.restrictions_entry(encoding, form))
    return restrictions, [*map(list, definitions.gates)], definitions.statements, premises


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_every_premise_that_is_confirmed_is_true_of_the_least_code(seed):
    """The search's own clauses are all confirmed. Altered ones are confirmed only if they are true."""
    rng, tally = random.Random(seed), Counter()
    while tally["goals"] < 40:
        goal, order = small_goal(rng), rng.choice([2, 3, 3, 4])
        form = rng.choice([symmetric_form(goal, Deadline())] * 2 + [plain_form(goal)])
        strict = checker_goal.paper_goal(goal.network.channels, "s", goal.rate, goal.beta)
        if (kernels := least_code(strict, order, form.order, form.systematic)) is None:
            continue
        tally["goals"] += 1
        restrictions, gates, statements, premises = all_premises(goal, order, form, rng)
        for name, lists in zip(restrictions["order"], restrictions["values"], strict=True):
            assert all(value in listed for value, listed in zip(kernels[name].values(), lists, strict=True))
        algebra = Expressions(Field(order, modulus(order)), Budget())
        theory = Theory(strict, LeastCode(strict, restrictions, algebra), algebra)
        for gate in gates:
            theory.define_gate(gate)
        for statement in statements:
            theory.define_statement(statement)
        true = true_literals(algebra.field, kernels, gates, statements)
        for rule, subject, clause in premises:
            assert list(theory.confirm(rule, subject, [clause])) == [clause]
            assert true.intersection(clause)
            # The hardest clauses to refuse: this one without its true literals, and all false ones together.
            for false in ([x for x in clause if x not in true], [-x for x in true]):
                with pytest.raises(Invalid, match="does not follow"):
                    list(theory.confirm(rule, subject, [false]))
            tally[rule] += 1
    assert (
        min(tally[rule] for rule in ("definition", "gate", "constraint", "scaling", "echelon", "swap")) >= 5
    )


def satisfiable(clauses, variables):
    rows = np.indices([2] * variables).reshape(variables, -1).astype(bool)
    return np.all([np.any([rows[abs(x) - 1] == (x > 0) for x in clause], 0) for clause in clauses], 0).any()


def refuted_formula(rng, variables):
    """Return the premises and the steps of a trimmed proof, for a random formula that has one."""
    clauses = []
    while not clauses or satisfiable(clauses, variables):
        clauses.append([rng.choice([x, -x]) for x in rng.sample(range(1, variables + 1), 3)])
    lines, deletes = finish(solver_proof(clauses))
    stream = ints([*(x for clause in clauses for x in (*clause, 0)), *lines])
    hinted = finish(hint(stream, ints([0] * len(clauses) + deletes.tolist()), len(clauses)))
    return [*map(hinted.clause, hinted.premises)], [[clause, hints] for _, clause, hints in hinted.steps()]


def lrat(premises, steps):
    lines = ([n, *clause, 0, *hints, 0] for n, (clause, hints) in enumerate(steps, len(premises) + 1))
    return [" ".join(map(str, line)) for line in lines]


def alter(steps, premises, rng):
    if rng.random() < 0.2 and len(steps) > 1:
        del steps[rng.randrange(len(steps))]
        return
    items, most = rng.choice(rng.choice(steps)), rng.choice([9, len(premises) + len(steps)])
    start = rng.randint(0, len(items))
    items[start : start + rng.randint(0, 2)] = [rng.choice([1, 1, -1]) * rng.randint(1, most)][
        : rng.randint(0, 1)
    ]


@fewer(2)
@given(st.integers(0, 2**32))
def test_no_proof_is_accepted_for_a_formula_that_can_be_satisfied(seed):
    rng = random.Random(seed)
    premises, steps = refuted_formula(rng, 9)
    assert replay(premises, lrat(premises, steps), Budget()) == len(steps)
    for _ in range(20):
        weaker = copy.deepcopy(premises)
        while not satisfiable(weaker, 9):
            clause = rng.choice(weaker)
            clause[rng.randint(0, len(clause)) :] = [rng.choice([1, -1]) * rng.randint(1, 9)]
        altered = copy.deepcopy(steps)
        for _ in range(4):
            with pytest.raises(Invalid):
                replay(weaker, lrat(weaker, altered), Budget())
            alter(altered, weaker, rng)
