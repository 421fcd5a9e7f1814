"""The network of docs/methods/open-questions.md that has a code over GF(2) and GF(3), and none over GF(5).

No search here reaches its rate, so each step of the page's argument is tested, and the same construction
for the prime 3 is certified.
"""

import itertools
import random
from pathlib import Path

import pytest

from necc_proof import Code, Network, load_code, minimum_field, verify_certificate, verify_code

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def sink(chosen):
    return "t" + "".join(map(str, chosen))


def zero_sums(prime):
    """A sink for each `prime` of 2·prime − 1 numbers, which decodes if they do not add up to zero."""
    numbers = range(1, 2 * prime)
    channels = [("s", f"x{i}") for i in (0, *numbers)]
    for i in numbers:
        channels += [("x0", f"a{i}"), (f"x{i}", f"a{i}"), (f"a{i}", f"y{i}"), (f"x{i}", "b")]
    reads = {"t": ["x0", *(f"y{i}" for i in numbers)]}
    for chosen in itertools.combinations(numbers, prime):
        reads[sink(chosen)] = ["z", *(f"y{i}" if i in chosen else f"x{i}" for i in numbers)]
    return Network([*channels, ("b", "z"), *((relay, t) for t in reads for relay in reads[t])], "s", reads)


def code_with(network, order, factors):
    """Each xi gets its own symbol. A channel between two nodes has its factor there, or else 1."""
    kernels = {
        f"e{e + 1}": {f"e{d + 1}": factors.get(network.channels[d], 1) for d in network.incoming[tail]}
        or {f"d{e + 1}": 1}
        for e, (tail, _) in enumerate(network.channels)
    }
    return Code(network, len(network.outgoing["s"]), order, kernels)


@pytest.mark.parametrize("order", [2, 3])
def test_the_example_is_this_network_and_adding_serves_every_sink(order):
    code = load_code(EXAMPLES / f"zero-sums-{order}.json")
    assert code == code_with(zero_sums(5), order, {})
    assert verify_code(code).mds


@pytest.mark.parametrize("seed", range(2))
def test_a_sink_fails_just_if_its_products_add_up_to_zero(seed):
    rng, numbers = random.Random(seed), range(1, 10)
    c, d = ({i: rng.randrange(5) for i in numbers} for _ in range(2))
    factors = {(f"x{i}", "b"): c[i] for i in numbers} | {("x0", f"a{i}"): d[i] for i in numbers}
    sinks = verify_code(code_with(zero_sums(5), 5, factors)).sinks
    fives = itertools.combinations(numbers, 5)
    expected = {sink(five) for five in fives if sum(c[i] * d[i] for i in five) % 5 == 0}
    assert {t for t in sinks if not sinks[t].distance} == expected != set()


def test_any_nine_elements_of_gf5_have_five_that_add_up_to_zero():
    for nine in itertools.combinations_with_replacement(range(5), 9):
        assert any(sum(five) % 5 == 0 for five in itertools.combinations(nine, 5))


def test_the_checker_confirms_the_construction_for_the_prime_3():
    result = minimum_field(zero_sums(3), 6, fields=[2, 3], certify=True, jobs=1)
    check = verify_certificate(result.certificate)
    assert (check.valid, result.upper, 3 in check.impossible) == (True, 2, True)
