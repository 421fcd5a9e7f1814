"""The built-in names of the literature's networks."""

from pathlib import Path

import pytest

from necc_proof import InputError, Notice, load_network, min_cut, minimum_field, read_rows


def test_a_generalised_combination_network_has_wide_links_and_direct_ones():
    network = load_network("generalised:5,3,2,1")
    assert (len(network.sinks), len(network.channels)) == (10, 5 * 2 + 10 * (3 * 2 + 1))
    assert {min_cut(network, sink) for sink in network.sinks} == {7}
    assert load_network("generalised:5,3,1,0") == load_network("combination:5,3")


def test_any_network_can_stand_behind_parallel_channels(tmp_path):
    network = load_network("behind:4:combination:5,4")
    assert (len(network.channels), network.channels[:5]) == (29, (("s0", "s"),) * 4 + (("s", "i1"),))
    assert load_network("behind:2:behind:3:g1").source == "s1"
    (tmp_path / "Net.csv").write_text("from,to\na,b\na,b\n")
    assert load_network(f"behind:1:{tmp_path / 'Net.csv'}").channels == (("s0", "a"), ("a", "b"), ("a", "b"))


def test_a_colouring_network_takes_each_edge_once_in_either_direction(tmp_path):
    (tmp_path / "k4.txt").write_text("s a\na s\ns b\ns t1\na b\nt1 a\nb t1\n")
    network = load_network(f"colouring:{tmp_path / 'k4.txt'}")
    assert (len(network.sinks), minimum_field(network, 2).upper) == (6, 3)
    assert minimum_field("coloring:1-2,2-3,3-1", 2).upper == 2


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("generalised:5,3,0,1", "should read generalised:N,K,L,E"),
        ("generalised:3,5,1,1", "K <= N"),
        ("behind:0:g1", "behind:M:NET"),
        ("behind:g1", "behind:M:NET"),
        ("behind:2:nothing.json", "no file"),
        ("colouring:", "name a graph file"),
        ("colouring:1-1,1-2", "loop"),
    ],
)
def test_a_wrong_name_says_how_it_should_read(name, words):
    with pytest.raises(InputError, match=words):
        load_network(name)


def test_a_sweep_takes_ranges_in_them(necc, kept_worker):
    assert (
        necc(
            "sweep", "minfield", "behind:2..3:combination:3..4,2", "-w", 2, "-o", "r.jsonl", "--jobs", 1
        ).status
        == 0
    )
    found = {row["name"]: row["figures"]["upper"] for row in read_rows(Path("r.jsonl"))}
    assert found == {f"behind:{m}:combination:{n},2": n - 1 for m in (2, 3) for n in (3, 4)}


K4 = "c four colours\np edge 4 7\ne 1 2\ne 2 1\ne 1 3\ne 1 4\ne 2 3\ne 2 4\ne 3 4\n"


@pytest.mark.parametrize("name", ["k4.col", "k4.txt"])
def test_a_colouring_benchmark_is_read_by_its_ending_or_its_content(tmp_path, name):
    (tmp_path / name).write_text(K4)
    with pytest.warns(Notice, match="repeat an edge"):
        assert len(load_network(f"colouring:{tmp_path / name}").sinks) == 6


@pytest.mark.parametrize(
    ("text", "words"),
    [(K4[:-12], "cut short"), (K4 + "e 1 5", "line 10"), (K4 + "q 1 3", "line 10"), ("e 1 2", "must begin")],
)
def test_a_damaged_colouring_benchmark_is_refused(tmp_path, text, words):
    (tmp_path / "k4.col").write_text(text)
    with pytest.raises(InputError, match=words):
        load_network(f"colouring:{tmp_path / 'k4.col'}")
