"""The conditions on a code's parameters, against the distance of the code at every value."""

import itertools
import math
import warnings

import numpy as np
import pytest
import sympy
from hypothesis import assume, event, given
from hypothesis import strategies as st

from necc_proof import Code, InputError, ParametricCode, conditions, load_network, verify_code
from necc_proof.algebra.formulas import evaluate
from necc_proof.algebra.numbering import Numbering
from necc_proof.algebra.scalars import scalars
from necc_proof.codes import reference
from necc_proof.codes.recursion import input_rows, row_name
from necc_proof.goals.goal import Goal
from necc_proof.questions.parameter_values import _by_z3
from necc_proof.runtime.clock import Deadline
from necc_proof.strategies import codes, networks, rates
from necc_proof.symbolic.requirements import requirements
from properties.depth import fewer

pytestmark = pytest.mark.filterwarnings("ignore::necc_proof.Notice")

FORMULAS = [1, "a", "b", 0, -1, "a + 1", "a*b - 1", "a - b", "a^2 + b", "alpha", "1/a", "b/(a + 1)"]
WITH_NUMBERS = [*FORMULAS, 2, 3, "2*a + 1", "6*b", "1/2"]


@st.composite
def problems(draw, entries, fields=(None,)):
    network = draw(networks(max_channels=8, max_nodes=4, min_cut=draw(st.integers(1, 3))))
    rate = draw(rates(network))
    kernels = {
        name: {row_name(rate, row): draw(st.sampled_from(entries)) for row in input_rows(network, rate, e)}
        for e, name in enumerate(network.channel_names)
    }
    beta = {sink: delta - draw(st.integers(0, delta)) for sink, delta in Goal.of(network, rate).beta.items()}
    return ParametricCode(network, rate, kernels, draw(st.sampled_from(fields))), beta


def works(family, beta, order, values):
    try:
        sinks = verify_code(family.at(order, values)).sinks
    except InputError as error:
        assert "divides by zero" in str(error)  # noqa: PT017
        return False
    return all(sinks[sink].distance > least for sink, least in beta.items())


def vanishes(polynomial, family, order, values):
    field, names = scalars(Numbering(order)), [*values, "alpha"]
    point = [*map(field.element, values.values()), field.element(family._alpha_in(order))]
    terms = sympy.Poly(polynomial, *sympy.symbols(names)).terms()
    return sum(math.prod(map(pow, point, k), start=field.multiple(int(c))) for k, c in terms) == 0


def hold_to_every_value(family, beta, orders):
    for order in orders:
        result, names = conditions(family, beta=beta, field=order), [*map(str, family.parameters)]
        working = []
        for point in itertools.product(range(order), repeat=len(names)):
            values = dict(zip(names, point, strict=True))
            zero = [c for c in result.conditions if vanishes(c.polynomial, family, order, values)]
            if works(family, beta, order, values):
                working.append(values)
                assert not [c for c in zero if c.necessary]
                assert all(vanishes(guard, family, order, values) for c in zero for guard in c.unless)
            else:
                assert zero
        assert result.count == len(working)
        assert result.example in (working or [None])
    event("never" if result.never else f"exact: {result.exact}, conditions: {bool(result.conditions)}")
    return result


@fewer(2)
@given(problems(WITH_NUMBERS))
def test_conditions_agree_with_the_distance_at_every_value(problem):
    result = hold_to_every_value(*problem, (2, 3, 4, 5))
    for polynomial in result.nonzero:
        if polynomial.free_symbols:
            assert [(abs(c), [k for _, k in f]) for c, f in [sympy.factor_list(polynomial)]] == [(1, [1])]


@fewer(2)
@given(problems(FORMULAS, fields=(2, 3, 4)))
def test_so_they_do_over_a_field_of_the_codes_own_and_its_extension(problem):
    family, beta = problem
    hold_to_every_value(family, beta, {2: (2, 4), 3: (3,), 4: (4,)}[family.field])


@given(problems([1, 0, -1, 2, 3, 5, 6]))
def test_an_integer_code_that_works_over_the_rationals_gets_its_exact_characteristics(problem):
    result = hold_to_every_value(*problem, (2, 3, 5, 7))
    assert result.nonzero == (0,) or (result.exact and not result.nonzero)


@fewer(2)
@given(problems(WITH_NUMBERS), st.sampled_from([2, 3, 4, 5]))
def test_z3_finds_values_exactly_when_the_count_is_not_zero(problem, order):
    family, beta = problem
    required = requirements(family, Goal.of(family.network, family.rate, beta))
    total, values = _by_z3(family._ring, required, order, family._alpha_in(order), Deadline(), 0)
    assert (total == 0) == (conditions(family, beta=beta, field=order).count == 0)
    assert total == 0 or works(family, beta, order, dict(zip(family.parameters, values, strict=True)))


@fewer(2)
@given(networks(max_channels=7, max_nodes=4), st.data())
def test_the_generic_code_works_in_every_characteristic(network, data):
    result = conditions(network, data.draw(rates(network)))
    assert all(polynomial.free_symbols for polynomial in result.nonzero)
    assert not result.characteristics
    assume(len(result.parameters) <= 4)
    hold_to_every_value(result.family, result.goal.beta, [3])


def some_local_kernels_work(network, carried, beta, order):
    """Try every local kernel of the relay in chain:A,B, over a prime field."""
    inputs = [carried[name] for name in network.channel_names[: len(network.outgoing[network.source])]]
    choices = [
        [
            k
            for k in itertools.product(range(order), repeat=len(inputs))
            if not any((np.dot(k, inputs) - target) % order)
        ]
        for target in [*carried.values()][len(inputs) :]
    ]
    for chosen in itertools.product(*choices):
        code = Code.from_coefficients(network, len(inputs[0]), order, itertools.chain(*inputs, *chosen))
        if verify_code(code).sinks["t"].distance > beta:
            return True
    return False


@fewer(2)
@given(st.data())
def test_with_global_kernels_only_what_defeats_every_local_kernel_is_necessary(data):
    entering, leaving, rate = data.draw(
        st.sampled_from([(2, 1, 1), (2, 2, 1), (3, 2, 1), (2, 2, 2), (3, 2, 2)])
    )
    network, order = load_network(f"chain:{entering},{leaving}"), data.draw(st.sampled_from([2, 3]))
    column = st.lists(
        st.sampled_from(["1", "a", "0", "2", "3", "a + 1", "b", "a*b"]), min_size=rate, max_size=rate
    )
    carried = {name: data.draw(column) for name in network.channel_names}
    beta = data.draw(st.integers(0, leaving - rate))
    try:
        family = ParametricCode.from_global_kernels(network, rate, carried)
    except InputError:
        assume(False)
    result, names, working = conditions(family, beta=beta, field=order), [*map(str, family.parameters)], 0
    for point in itertools.product(range(order), repeat=len(names)):
        values = dict(zip(names, point, strict=True))
        numbers = {e: [evaluate(k, int, values.get) % order for k in column] for e, column in carried.items()}
        zero = [c for c in result.conditions if vanishes(c.polynomial, family, order, values)]
        if some_local_kernels_work(network, numbers, beta, order):
            working += 1
            assert not [c for c in zero if c.necessary]
        else:
            assert zero
    least, most = result.between or (result.count, result.count)
    assert least <= working <= most
    event(f"exact: {result.exact}, counted: {result.count is not None}")


@fewer(2)
@given(st.data(), st.sampled_from([2, 3, 5]))
def test_so_it_is_with_a_parity_check_matrix(data, order):
    height, width = data.draw(st.sampled_from([(1, 3), (2, 3), (2, 4), (3, 4)]))
    row = st.lists(st.sampled_from(["1", "a", "0", "2", "a + 1", "b"]), min_size=width, max_size=width)
    checks = data.draw(st.lists(row, min_size=height, max_size=height))
    family = ParametricCode.from_parity_check(checks)
    beta = data.draw(st.integers(0, width - family.rate))
    result, names, working = conditions(family, beta=beta, field=order), [*map(str, family.parameters)], 0
    words = np.array([*itertools.product(range(order), repeat=width)])
    for point in itertools.product(range(order), repeat=len(names)):
        values = dict(zip(names, point, strict=True))
        matrix = np.array([[evaluate(k, int, values.get) for k in row] for row in checks])
        weights = np.count_nonzero(words[~(words @ matrix.T % order).any(axis=1)], axis=1)
        zero = [c for c in result.conditions if vanishes(c.polynomial, family, order, values)]
        if len(weights) == order**family.rate and weights[1:].min() > beta:
            working += 1
            assert not [c for c in zero if c.necessary]
        else:
            assert zero
    least, most = result.between or (result.count, result.count)
    assert least <= working <= most


@given(codes(fields=(2, 3, 4)))
def test_global_kernels_are_carried_and_extended_ones_give_the_code_back(code):
    matrix = reference.transfer_matrix(code)
    columns = dict(zip(code.network.channel_names, matrix.T.tolist(), strict=True))
    assert Code.from_global_kernels(code.network, code.rate, code.field, columns) == code
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        short = {name: column[: code.rate] for name, column in columns.items()}
        solved = Code.from_global_kernels(code.network, code.rate, code.field, short)
    assert np.array_equal(reference.transfer_matrix(solved)[: code.rate], matrix[: code.rate])
    assert solved.global_kernels == {name: tuple(column) for name, column in short.items()}
    assert solved == code or "several local kernels" in str(told[0].message)
    assert ParametricCode.of(code).at(code.field) == code
