"""Writing then reading is the identity, and no bytes make a reader crash."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from necc_proof import InputError, Network
from necc_proof.formats.loading import network_of
from necc_proof.formats.names import FORMATS
from necc_proof.formats.registry import read_topology, write_network
from necc_proof.network.graph import as_network
from necc_proof.network.orientation import break_cycles, orient
from necc_proof.runtime.files import decode
from necc_proof.strategies import networks
from properties.depth import fewer

pytestmark = pytest.mark.filterwarnings("ignore::necc_proof.Notice")

AWKWARD = [
    '<b>&"x_1%',
    "=1+1",
    "'=",
    "a -> b",
    "#1",
    "a,b;c",
    "\\N\\",
    "source",
    "node",
    "0",
    "São Paulo",
    "&amp;",
    "--",
]
NAMES = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=5).filter(
    lambda s: s.isprintable() and s == s.strip()
)


def read(data, kind):
    return network_of(read_topology(decode(data), kind))


@pytest.mark.parametrize("kind", FORMATS)
@fewer(2)
@given(networks(), st.lists(NAMES, min_size=6, max_size=6, unique=True))
def test_writing_then_reading_gives_the_same_network(kind, plain, names):
    name = dict(zip(plain.nodes, names, strict=False))
    network = Network([(name[a], name[b]) for a, b in plain.channels], sinks=[name[t] for t in plain.sinks])
    again = read(write_network(network, kind).encode(), kind)
    order = sorted if kind == "matrix" else tuple
    assert (order(again.channels), again.source, again.sinks) == (
        order(network.channels),
        network.source,
        network.sinks,
    )


@pytest.mark.parametrize("kind", FORMATS)
@given(
    st.lists(
        st.tuples(
            st.integers(0, 600),
            st.integers(0, 12),
            st.binary(max_size=4) | st.sampled_from([*map(str.encode, '[]{}",;\n<-0')]),
        ),
        max_size=4,
    ),
    st.binary(),
)
def test_damaged_and_arbitrary_bytes_give_a_network_or_a_clear_error(kind, edits, noise):
    damaged = bytearray(write_network(as_network("g1"), kind).encode())
    for place, length, insert in edits:
        damaged[place % (len(damaged) + 1) : place % (len(damaged) + 1) + length] = insert
    for data, named in ((bytes(damaged), kind), (bytes(damaged), None), (noise, kind), (noise, None)):
        try:
            outcome = read(data, named).sinks
        except InputError as error:
            outcome = str(error)
        assert outcome


@given(st.lists(st.permutations("abcde").map(lambda nodes: tuple(nodes[:2])), min_size=1, max_size=10))
def test_both_orientations_are_acyclic_and_ignore_the_order_of_the_lines(links):
    source = links[0][0]
    for rule in (orient, break_cycles):
        assert Network(rule(links, source), source).source == source
        assert sorted(rule(links, source)) == sorted(rule(links[::-1], source))
