"""The parts of the argument "clauses", each against the values that it speaks of."""

import itertools
import random

import pytest

from necc_proof.checker.arguments.clauses import Theory
from necc_proof.checker.arguments.least_code import LeastCode, read_order
from necc_proof.checker.arguments.replay import replay
from necc_proof.checker.arithmetic.expressions import ONE, ZERO, Expressions
from necc_proof.checker.reading import Budget
from tests.checker.small import field_of, goal_of, kernels_of, names, refusal


def least(goal, q=3, **restrictions):
    """Unless the restrictions say otherwise, every coefficient is left open."""
    values = [[[*range(q)] for _ in goal.inputs(e)] for e in goal.order]
    given = {"order": [*map(goal.name, goal.order)], "basis": None, "swaps": [], "values": values}
    return LeastCode(goal, given | restrictions, Expressions(field_of(q), Budget()))


@pytest.mark.parametrize(
    ("basis", "values"),
    [
        (None, "1,0 01,01 012,01 012,012,01 012,012,01"),
        ("parallel", "1,0 0,1 01,01 012,012,01 012,012,01"),
    ],
)
def test_every_value_that_the_least_code_can_have_must_be_listed(basis, values):
    goal = goal_of("sa sa sa at at", 2, t=0)
    lists = [[[*map(int, digits)] for digits in vector.split(",")] for vector in values.split()]
    assert least(goal, basis=basis, values=lists).algebra.values({}, ONE) == {1}
    for listed in itertools.chain(*lists):
        for _ in range(len(listed)):
            value = listed.pop(0)
            assert "no symmetry confines" in refusal(lambda: least(goal, basis=basis, values=lists))
            listed.append(value)


@pytest.mark.parametrize(
    ("channels", "order", "basis", "sound"),
    [
        ("sa sa at at", "1234", "parallel", True),
        ("sa sa st at", "1234", "parallel", False),
        ("sa sb at bt", "1234", ["t", names("34")], True),
        ("sa sb at bt", "1324", ["t", names("34")], False),
        ("sa sa at at", "1234", ["t", names("34")], False),
        ("st st st", "123", ["t", names("123")], False),
        ("sa at", "21", None, False),
    ],
)
def test_an_order_runs_downstream_with_a_basis_in_front(channels, order, basis, sound):
    assert (not refusal(read_order, goal_of(channels, 2, t=0), names(order), basis, Budget())) == sound


def unscaled(vectors):
    return next(filter(None, reversed(vectors[1])), 0) != 1


def out_of_echelon(vectors):
    first, own = vectors[:2]
    return any(own[i] and (not first[i - 1] or (not first[i] and any(own[:i]))) for i in (1, 2))


@pytest.mark.parametrize(
    ("rule", "subject", "broken"),
    [
        ("scaling", "e2", unscaled),
        ("echelon", "e2", out_of_echelon),
        ("swap", 0, lambda v: v[1][::-1] > v[2][::-1]),
    ],
    ids=["scaling", "echelon", "swap"],
)
def test_a_restriction_is_broken_only_if_every_code_with_those_values_breaks_it(rule, subject, broken):
    """Where each coefficient has one value, the converse holds too, or for a swap if the last ones differ."""
    rng, code = random.Random(0), least(goal_of("st st st", 3, t=0), swaps=[{"e2": "e3", "e3": "e2"}])
    for number in range(120):
        choices = [{0}, {0}, {1}, {2}] + [{0, 1}, {1, 2}, {0, 2}] * (number % 2)
        sets = [[frozenset(rng.choice(choices)) for _ in range(3)] for _ in range(3)]
        facts = {code.vectors[e][i]: sets[e][i] for e in range(3) for i in range(3)}
        cases = [*map(broken, itertools.product(*(itertools.product(*vector) for vector in sets)))]
        found = getattr(code, f"breaks_{rule}")(subject, facts)
        assert all(cases) or not found, sets
        assert found == cases[0] or number % 2 or (rule == "swap" and sets[1][2] == sets[2][2]), sets


def test_a_swap_compares_the_last_entries_that_are_not_known_to_be_equal():
    code = least(goal_of("st st", 2, t=0), swaps=[{"e1": "e2", "e2": "e1"}])
    (a, x), (b, y) = code.vectors.values()
    for gap, first, second in itertools.product(range(3), repeat=3):
        facts = {a: frozenset([first]), b: frozenset([second])}
        code.algebra.narrow(facts, code.algebra.add(x, y, 2), frozenset([gap]))
        assert code.breaks_swap(0, facts) == (gap == 0 and first > second)
    equal = {}
    for pair in ((a, b), (x, y)):
        code.algebra.narrow(equal, code.algebra.add(*pair, 2), frozenset([0]))
    assert not code.breaks_swap(0, equal)


def theory_of(goal, q=3):
    code = least(goal, q)
    return Theory(goal, code, code.algebra)


def confirmed(theory, rule, subject, clause):
    return not refusal(list, theory.confirm(rule, subject, [clause]))


def test_a_clause_follows_from_the_definitions_just_if_it_is_always_true():
    """The gates are x, y, 2x and 2x + 1."""
    rng, theory = random.Random(0), theory_of(goal_of("st", 2, t=0), 5)
    for gate in (["coefficient", "d1", "e1"], ["coefficient", "d2", "e1"], ["multiple", 2, 2], ["sum", 4, 1]):
        theory.define_gate(gate)
    worlds = [(0, 1, x, y, 2 * x % 5, (2 * x + 1) % 5) for x in range(5) for y in range(5)]
    true = {}
    for number in range(1, 25):
        if number <= 12:
            gate, values = number % 6, rng.sample(range(5), rng.randint(1, 4))
            theory.define_statement(["in", [gate, values]])
            true[number] = {world for world in worlds if world[gate] in values}
        else:
            kind, parts = ("all", "any")[number % 2], rng.sample(sorted(true), 2)
            theory.define_statement([kind, parts])
            true[number] = (set.union if kind == "any" else set.intersection)(*map(true.get, parts))
        true[-number] = set(worlds) - true[number]
    for _ in range(80):
        clause = rng.sample(sorted(true), rng.randint(1, 3))
        always = set().union(*map(true.get, clause)) == set(worlds)
        assert confirmed(theory, "definition", None, clause) == always, clause


def test_every_case_of_all_and_any_is_followed():
    """Statements 1 and 2 are free, 3 is any of just 2, and 4 to 7 are all or any of 1 and ±2."""
    theory = theory_of(goal_of("st", 2, t=0), 2)
    for number in (1, 2):
        theory.define_gate(["coefficient", f"d{number}", "e1"])
        theory.define_statement(["in", [number + 1, [1]]])
    for statement in (["any", [2]], ["all", [1, 2]], ["any", [1, 2]], ["all", [1, -2]], ["any", [1, -2]]):
        theory.define_statement(statement)
    worlds = [(a, b, b, a and b, a or b, a and not b, a or not b) for a in (0, 1) for b in (0, 1)]
    for clause in itertools.permutations([*range(-7, 0), *range(1, 8)], 2):
        always = all(any(world[abs(x) - 1] == (x > 0) for x in clause) for world in worlds)
        assert confirmed(theory, "definition", None, [*clause]) == always, clause


@pytest.mark.parametrize("kind", ["sum", "product"])
def test_a_gate_has_just_the_values_that_its_operands_give(kind):
    theory = theory_of(goal_of("st", 2, t=0))
    for gate in (["coefficient", "d1", "e1"], ["coefficient", "d2", "e1"], [kind, 2, 3]):
        theory.define_gate(gate)
    for gate, value in itertools.product((2, 3, 4), range(3)):
        theory.define_statement(["in", [gate, [value]]])
    for x, y, z in itertools.product(range(3), repeat=3):
        right = (x + y if kind == "sum" else x * y) % 3 == z
        assert confirmed(theory, "gate", 4, [-1 - x, -4 - y, -7 - z]) != right
    assert not confirmed(theory, "gate", 4, [-2, 7])
    assert "no sum or product" in refusal(theory.breaks_gate, 2, {})


def test_a_constraint_is_broken_just_where_the_ranks_say_so():
    rng, goal = random.Random(0), goal_of("sa sa at at st", 1, t=2)
    for _ in range(12):
        theory, vectors = theory_of(goal), {e: rng.choices(range(3), k=len(goal.inputs(e))) for e in range(5)}
        algebra = theory.algebra
        theory.code.vectors |= {e: [algebra.add(ZERO, ONE, k) for k in vectors[e]] for e in vectors}
        columns = kernels_of(goal, algebra.field, vectors)
        for pattern in ([], [4], [0, 1], [0, 4], [2, 0]):
            rows = [[columns[e][row] for e in goal.incoming["t"]] for row in (*pattern, -1)]
            broken = algebra.field.rank(rows[:-1]) == algebra.field.rank(rows) == len(pattern)
            subject = ["t", errors := [*map(goal.name, pattern)], [*errors, "d1"]]
            assert theory.rules["constraint"](subject, {}) == broken, (vectors, pattern)


def test_what_is_not_known_to_be_zero_or_not_zero_breaks_no_constraint():
    theory = theory_of(goal_of("sa at", 1, t=1))
    (x,), (y,) = theory.code.vectors.values()
    subject = ["t", ["e1"], ["e1", "d1"]]
    assert [
        theory.rules["constraint"](subject, {y: frozenset(v)}) for v in ([0], [0, 1], [0, 2], [1, 2])
    ] == [
        False,
        False,
        False,
        True,
    ]
    assert not theory.rules["constraint"](["t", [], ["d1"]], {x: frozenset([1])})


def test_expressions_with_one_number_are_equal_polynomials():
    rng, algebra = random.Random(0), Expressions(field_of(5), Budget())
    worlds = [*itertools.product(range(5), repeat=2)]
    x, y = algebra.atom("x"), algebra.atom("y")
    table = {ZERO: [0] * 25, ONE: [1] * 25, x: [w[0] for w in worlds], y: [w[1] for w in worlds]}
    assert len(table) == 4
    for _ in range(150):
        (a, b), c = rng.choices([*table][:12], k=2), rng.randrange(5)
        pairs = [*zip(table[a], table[b], strict=True)]
        for number, values in (
            (algebra.add(a, b, c), [(u + c * v) % 5 for u, v in pairs]),
            (algebra.mul(a, b), [u * v % 5 for u, v in pairs]),
        ):
            assert table.setdefault(number, values) == values
            assert set(values) <= algebra.values({}, number)
            assert len(set(values)) == 1 or not algebra.is_constant(number)


def test_the_minors_vanish_just_for_dependent_rows():
    rng, algebra = random.Random(0), Expressions(field_of(3), Budget())
    constants = [algebra.add(ZERO, ONE, k) for k in range(3)]
    for _ in range(60):
        rows = [rng.choices([0, 0, 1, 2], k=3) for _ in range(rng.randint(1, 3))]
        minors = algebra.minors(tuple(tuple(constants[k] for k in row) for row in rows))
        assert any(minor != ZERO for minor in minors) == (algebra.field.rank(rows) == len(rows)), rows
    x, y = algebra.atom("x"), algebra.atom("y")
    assert [*algebra.minors(((x, ZERO), (y, ONE)))] == [x]
    assert [*algebra.minors(((ZERO, x), (ONE, y)))] == [algebra.add(ZERO, x, 2)]


@pytest.mark.parametrize(
    ("proof", "words"),
    [
        ("5 2 0 1 2 0\n6 0 5 3 4 0", ""),
        ("5 2 0 1 2 0\n6 0 5 3 0", "6 does not follow"),
        ("5 0 1 2 0", "5 does not follow"),
        ("5 0 1 3 4 0", "5 does not follow"),
        ("5 0 5 0", "a later one"),
        ("6 2 0 1 2 0", "cannot be read"),
        ("5 2 0 1 2 0", "stops before"),
    ],
)
def test_each_step_of_a_proof_must_follow_by_unit_propagation(proof, words):
    found = refusal(replay, [[1, 2], [-1, 2], [1, -2], [-1, -2]], proof.split("\n"), Budget())
    assert words in found if words else not found


def test_no_restriction_speaks_of_a_channel_that_leads_to_no_sink():
    assert "none of the sinks" in refusal(least(goal_of("st sx", 1, t=0)).breaks_scaling, "e2", {})
