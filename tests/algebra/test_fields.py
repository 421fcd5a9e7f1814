import itertools

import galois
import numpy as np
import pytest

from necc_proof import InputError, Notice
from necc_proof.algebra.fields import add, embed, field_order, galois_field, inv, mul, neg, tables
from necc_proof.algebra.orders import field_orders, is_subfield, prime_power
from properties.depth import only_long


@pytest.mark.parametrize("order", [2, 3, 4, 8, 9, *map(only_long, [7, 25, 27, 256])])
def test_tables_are_the_arithmetic_of_galois(order):
    field, elements = tables(order), galois_field(order).elements
    values = range(order)
    assert [[mul(field, a, b) for b in values] for a in values] == (elements[:, None] * elements).tolist()
    assert [[add(field, a, b) for b in values] for a in values] == (elements[:, None] + elements).tolist()
    assert all(add(field, a, neg(field, a)) == 0 and mul(field, a, inv(field, a)) == 1 for a in values[1:])


@pytest.mark.parametrize(("small", "large"), [(2, 8), (3, 9), (4, 16), (4, 64), (8, 64), (9, 81)])
def test_embedding_keeps_sums_and_products(small, large):
    assert is_subfield(small, large)
    image = embed(np.arange(small), small, large)
    for a, b in itertools.product(range(small), repeat=2):
        for operation in (add, mul):
            assert image[operation(tables(small), a, b)] == operation(tables(large), image[a], image[b])


def test_field_orders_are_the_prime_powers():
    assert (
        list(itertools.islice(field_orders(), 60)) == list(filter(galois.is_prime_power, range(2, 400)))[:60]
    )
    assert prime_power(3**40) == (3, 40)
    assert prime_power(6**20) is None
    assert not is_subfield(4, 8)


@pytest.mark.parametrize("order", [6, 1, 0, -3, 2.5, "four", True])
def test_other_orders_are_refused(order):
    with pytest.raises(InputError, match="field"):
        field_order(order)


def test_a_galois_class_may_have_any_polynomial():
    assert field_order(galois.GF(8)) == 8
    with pytest.warns(Notice, match="Conway"):
        assert field_order(galois.GF(8, irreducible_poly="x^3 + x^2 + 1")) == 8
