"""The layout holds what its fields say, since the compiled search takes it on trust."""

from necc_proof import Goal, Network
from necc_proof.runtime.clock import Deadline, finish
from necc_proof.search.refutations.dependence import Dependence
from necc_proof.search.refutations.points.layout import entries
from necc_proof.search.refutations.points.model import build_model

# Only y reads what the node m mixes, and only z what n does, so those channels are late.
LATE = [*map(tuple, ["sa", "sb", "sc", "am", "bm", "my", "cy", "bn", "cn", "nz", "az"])]
BOTH = {"a": "s", "b": "s"}


def model_of(goal):
    return finish(build_model(goal, Dependence(goal), Deadline()))


def lists(layout, start, count):
    return [entries.py_func(layout, start, index).tolist() for index in range(count)]


def test_a_kernel_starts_with_an_entry_for_each_symbol():
    layout = model_of(Goal.of("parallel:4", 3)).layout
    assert lists(layout, layout.start, 3) == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]


def test_the_first_of_some_twins_lists_what_their_exchange_disturbs():
    layout = model_of(Goal.of(Network([("s", "u")] * 2 + [("u", "t")] * 2), 2)).layout
    assert lists(layout, layout.blockers, layout.variables)[0] == [2, 3]


def test_the_mates_of_a_channel_are_the_others_of_its_bundle():
    messages = {"a": "s", "b": "s", "c": "s"}
    layout = model_of(Goal.of([("s", "t")] * 2, messages=messages, wants={"t": "a"})).layout
    assert lists(layout, layout.mates, 2) == [[1], [0]]


def test_only_in_a_plain_goal_do_late_variables_wait_for_their_domains_and_filters():
    plain = model_of(Goal.of(Network(LATE), 2)).layout
    assert plain.early == plain.urgent < plain.variables
    assert lists(plain, plain.triggers, plain.variables + 2)[-1]
    wider = model_of(Goal.of(LATE, messages=BOTH, wants={"y": "a", "z": "b"})).layout
    assert wider.urgent < wider.early == wider.variables


def test_a_tap_feels_a_key_that_is_the_first_symbol():
    secrets = [{"hide": "b", "taps": 1}]
    layout = model_of(Goal.of([("s", "t")] * 2, messages=BOTH, wants={"t": "b"}, secrets=secrets)).layout
    assert all(0 in unwanted for unwanted in lists(layout, layout.errors, layout.filter_count))
