"""Each thing that the checker requires of a wider goal's certificate, broken alone."""

import functools
import itertools

import pytest

from necc_proof import Code, Goal, minimum_field, save_certificate, verify
from necc_proof.certificates.certificate import Certificate
from necc_proof.checker import certificate
from necc_proof.checker.certificate import check
from necc_proof.checker.command import report
from necc_proof.checker.reading import Finding
from necc_proof.formats.documents.certificate_json import certificate_document
from necc_proof.report.blocks import blocks_of
from necc_proof.report.blocks import document_of as as_json
from tests.checker.making import document_of, edited, problems
from tests.checker.small import names
from tests.checker.wider import clauses, condition, forged, theorem, tree, verdict_on, wide

ONE, ZERO = [[1, 0], [0, 1]], [[0, 0], [0, 0]]


@functools.cache
def padded():
    """A one-time pad on blocks, beside a third channel that may fail."""
    goal = wide("st st st", "as ks", "ta", 1, errors="3", secrets=[("a", "1 2")], block=2)
    kernels = {"e1": {"d2": ONE}, "e2": {"d1": ONE, "d2": ONE}}
    return document_of(goal, [], Code(goal, None, 3, kernels))


def stated(**changes):
    def edit(document):
        document["network"].update(changes)
        document["code"]["network"] = document["network"]

    return edit


def kernel(**changes):
    return lambda document: document["code"]["kernels"].update(changes)


def messages(**changes):
    return stated(messages={"a": {"at": ["s"], "size": 1}, "k": {"at": ["s"], "size": 1}} | changes)


def secret(hide, taps):
    return stated(secrets=[{"hide": hide, "taps": taps}])


EDITS = [
    ("", lambda d: None),
    ("'block' is missing", lambda d: d.pop("block")),
    ("unknown key 'block'", lambda d: d.update(format="necc-certificate/2")),
    ("needs necc-certificate/3", lambda d: (d.pop("block"), d.update(format="necc-certificate/2"))),
    ("block length must be", lambda d: d.update(block=0)),
    ("the rate must be", lambda d: d.update(rate=4)),
    ("unknown key 'source'", stated(source="s")),
    (
        "too many channels",
        lambda d: (d.update(block=5000), d["network"]["channels"].extend([["s", "t"]] * 200)),
    ),
    ("must know a message", stated(channels=[["s", "t"], ["s", "t"], ["x", "t"]])),
    ("cannot be a message's name", messages(**{"x y": {"at": ["s"], "size": 1}})),
    ("size must be", messages(k={"at": ["s"], "size": 0})),
    ("number of message symbols", messages(k={"at": ["s"], "size": 5000})),
    ("at distinct nodes", messages(k={"at": [], "size": 1})),
    ("at distinct nodes", messages(k={"at": ["s", "s"], "size": 1})),
    ("'x' is on no channel", messages(k={"at": ["x"], "size": 1})),
    ("there must be sinks", lambda d: (stated(wants={"x": ["a"]})(d), d.update(beta={"x": 0}))),
    ("there must be sinks", lambda d: (stated(wants={})(d), d.update(beta={}))),
    ("wants is empty", stated(wants={"t": []})),
    *(
        ("no sum of distinct", stated(wants={"t": [text]}))
        for text in ("b", "a + a", "a+k", "0*a", "+a", "a + -k", "a - -k", "a +", "", "a\n")
    ),
    ("differ in size", lambda d: (messages(k={"at": ["s"], "size": 2})(d), secret(["a + k"], 1)(d))),
    ("empty or has a repeat", stated(errors=[[]])),
    ("empty or has a repeat", stated(errors=[["e3", "e3"]])),
    ("no channel is called 'e4'", stated(errors=[["e4"]])),
    ("hides is empty", secret([], 1)),
    ("number of taps", secret(["a"], 0)),
    ("code's format", lambda d: d["code"].update(format="necc-code/1")),
    ("another order", lambda d: (m := d["code"]["network"]["messages"]).update(a=m.pop("a"))),
    ("code's block length", lambda d: d["code"].pop("block")),
    ("no channel is called 'e4'", kernel(e4={})),
    ("block's coefficient must be a list of 2", kernel(e3={"d1": 1})),
    ("row of a block's coefficient", kernel(e3={"d1": [[1], [0, 1]]})),
    ("unknown key 'd3'", kernel(e3={"d3": ZERO})),
    ("cannot decode", kernel(e1={"d2": [[1, 0], [0, 0]]})),
    ("is below 2", stated(errors=[["e1"]])),
    ("is below 2", lambda d: (d["network"].pop("errors"), stated()(d))),
    ("reveals something of secret 1", kernel(e1={"d1": [[0, 1], [0, 0]]}, e2={"d1": ONE})),
    ("reveals something of secret 1", secret(["a"], 2)),
    ("reveals something of secret 1", secret(["a"], [["e1", "e2"]])),
    ("reveals something of secret 1", secret(["a + k"], 1)),
    ("", secret(["a - k"], 1)),
    ("", secret(["-2*a + 3*k"], 1)),
    ("prime field must be x", lambda d: d["code"].update(irreducible_poly="x+1")),
]


@pytest.mark.parametrize(("words", "edit"), EDITS, ids=[words for words, _ in EDITS])
def test_the_goal_and_the_code_are_read_strictly(words, edit):
    found = problems(padded(), edit)
    assert words in found if words else not found


@pytest.mark.parametrize("pair", [*itertools.combinations(range(4), 2)])
def test_every_choice_of_tapped_blocks_is_tried(pair):
    """Only the pair shares a key. The other two channels carry keys of their own."""
    goal = Goal.of(wide("st st st st", "as ks ls ms", "ta", block=2), secrets=[{"hide": ["a"], "taps": 2}])
    vectors = [{"d3": ONE}, {"d4": ONE}]
    vectors.insert(pair[0], {"d2": ONE})
    vectors.insert(pair[1], {"d1": ONE, "d2": ONE})
    code = Code(goal, None, 2, dict(zip(names("1234"), vectors, strict=True)))
    assert "reveals" in problems(document_of(goal, [], code))


def test_a_saved_certificate_keeps_the_order_of_its_messages(tmp_path):
    goal = wide("st", "zs as", "tz")
    save_certificate(Certificate(goal, Code(goal, None, 2, {"e1": {"d1": 1}}), {}, None), tmp_path / "c.json")
    assert verify(tmp_path / "c.json").valid


def test_a_channel_that_leads_to_no_sink_can_still_be_tapped():
    goal = wide("st sx", "as", "ta", secrets=[("a", "2")])
    found = [
        problems(document_of(goal, [], Code(goal, None, 2, {"e1": {"d1": 1}, "e2": {"d1": k}})))
        for k in (0, 1)
    ]
    assert (found[0], "reveals" in found[1]) == ("", True)


def test_blocks_need_messages_and_multiply_from_the_right():
    plain = document_of(Goal.of("parallel:2", 1), [])
    assert "must name its messages" in problems(plain, lambda document: document.update(block=2))
    goal = wide("su ut ut", "as", "ta", block=2)
    first, shift = [[1, 0], [0, 0]], [[0, 0], [1, 0]]
    good = document_of(
        goal, [], Code(goal, None, 2, {"e1": {"d1": ONE}, "e2": {"e1": first}, "e3": {"e1": shift}})
    )
    assert not problems(good)
    assert "cannot decode" in problems(good, kernel(e3={"e1": [[0, 1], [0, 0]]}))


RELAY = wide("su su ut st sx", "as bs ct", "ta", 1, errors="1 3", secrets=[("b", "1 45")])


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (tree(RELAY, "f0", conditions=[condition("//e3/e4", [0, 1])]), "more units fail"),
        (tree(RELAY, "f0", conditions=[condition("//e3/e4", [2])]), "unit's number"),
        (tree(RELAY, "f0", conditions=[condition("e2/e3 e4//", [0])]), "outside its units"),
        (tree(RELAY, "f0", conditions=[condition("/e3//")]), "path from a symbol"),
        (tree(RELAY, "f0", conditions=[condition("/e2 e4//")]), "path from a symbol"),
        (tree(RELAY, "f0", conditions=[condition("/e3 d1//")]), "path from a symbol"),
        (tree(RELAY, "f0", conditions=[condition("e1/d1 d2//", [0])]), "path from an error"),
        (tree(RELAY, "f0", conditions=[condition("/e3 e4/e1/", [0])]), "upstream of a silent one"),
        (tree(RELAY, "f0", conditions=[condition("/e3 e4/e3/", [1])]), "upstream of a silent one"),
        (tree(RELAY, "f0", conditions=[condition("/e3 e4 e5//")]), "leads to no sink"),
        (tree(RELAY, "f0", conditions=[condition("/e3 e4 e4//")]), "listed twice"),
        *(
            (tree(RELAY, "f0", conditions=[condition(f"/e3 e4 {name}//")]), "no symbol is called")
            for name in ("d0", "d4", "d01", "d", "d１")
        ),
        (tree(RELAY, "f0", conditions=[condition("/e3 e4//")]), "waits for more points"),
        (tree(RELAY, "f0", conditions=[condition("///e3 e4")]), "said to fail holds"),
        (tree(RELAY, "f0", conditions=[condition("/d2//d1")]), "said to fail holds"),
        (tree(RELAY, "f1", conditions=[condition("///e3 e4")]), "condition's number"),
        (tree(RELAY, "e1 )", leaks=[[1, [0], ["e1"]]]), "secret's number"),
        (tree(RELAY, "e1 )", leaks=[[0, [0, 1], ["e1"]]]), "more sets are tapped"),
        (tree(RELAY, "e1 )", leaks=[[0, [2], ["e1"]]]), "set's number"),
        (tree(RELAY, "e1 )", leaks=[[0, [0], ["e2"]]]), "origin of no tapped one"),
        (tree(RELAY, "e1 )", leaks=[[0, [1], ["e5"]]]), "origin of no tapped one"),
        (tree(RELAY, "e1 )", cliques=[["e1"]]), "no cliques"),
        (tree(RELAY, "c0"), "for a node"),
        (tree(RELAY, "=0"), "for a node"),
        (tree(RELAY, "e3 )"), "not ready"),
        (tree(RELAY, "e5 )"), "not ready"),
        (tree(RELAY, "e2 3 f0 )"), "'3' for a point"),
        (tree(RELAY, "e1 4 f0 )"), "'4' for a point"),
    ],
)
def test_a_tree_for_a_wider_goal_is_refused_for_its_own_fault(entry, words):
    assert words in forged(RELAY, entry)


def premise(rule, *subject, **restrictions):
    values = [[[0, 1]] * 2] * 4
    return clauses(RELAY, values, [rule, list(subject)], **{"forwarding": False} | restrictions)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (premise("constraint", "t", [], ["d1"]), "list of 4"),
        (premise("constraint", "t", ["e2"], ["e2", "d1"], [0]), "asks for more"),
        (premise("constraint", "t", ["d3"], ["d3", "d1"], []), "that its sink knows"),
        (premise("constraint", "t", [], [[1, 0, 1]], []), "that its sink knows"),
        (premise("constraint", "t", [[1, 1, 0]], [[1, 1, 0], "d1"], []), "wants for an error"),
        (premise("constraint", "t", [], ["d2"], []), "more than it wants"),
        (premise("constraint", "t", [], ["d1", [1, 1, 0]], []), "more than it wants"),
        (premise("constraint", "t", [], ["e1", "d1"], [0]), "not its pattern"),
        (premise("constraint", "t", ["e1"], ["d1"], [0]), "not its pattern"),
        (premise("constraint", "t", [], ["d1", [1, 0, 0]], []), "not its pattern"),
        (premise("constraint", "t", [], [[1, 0]], []), "list of 3"),
        (premise("constraint", "t", ["d2"], ["d2", "d1"], []), "does not follow"),
        (premise("leak", 0, ["e2"], ["d2", "e2"], [0]), "not tapped"),
        (premise("leak", 0, ["e5"], ["d2", "e5"], [1]), "not tapped"),
        (premise("leak", 0, ["d1"], ["d2", "d1"], [0]), "not tapped"),
        (premise("leak", 0, ["e1"], ["d1", "e1"], [0]), "not hidden"),
        (premise("leak", 0, [], [[0, 0, 0]], [0]), "are dependent"),
        (premise("leak", 0, ["e1"], ["d2", "e1"], [0]), "does not follow"),
        (premise("leak", 0, [], [], [], forwarding=1), "true or false"),
    ],
)
def test_a_premise_about_a_wider_goal_is_refused_for_its_own_fault(entry, words):
    assert words in forged(RELAY, entry)


def test_a_plain_goal_takes_neither_forwarding_nor_the_word_f():
    goal = Goal.of("parallel:2", 1)
    assert "not plain" in verdict_on(goal, clauses(goal, [[[1]]] * 2, ["definition", None], forwarding=True))
    entry = tree(goal, "f0")
    del entry["leaks"]
    assert "for a node" in verdict_on(goal, entry)


def test_a_demand_names_its_symbols_once_and_only_a_theorem_takes_one_beyond_singleton():
    goal = wide("st st", "as bs cs", "tab", 1)
    beyond = theorem("12", "12", 2)
    assert not verdict_on(goal, beyond)
    assert "needs no search" in verdict_on(goal, tree(goal, "", sinks=None, demand=beyond["demand"]))
    assert "without repeats" in verdict_on(goal, theorem("12", "11", 2))
    assert "without repeats" in verdict_on(goal, theorem("12", "", 2))


def test_an_origin_is_not_sought_above_a_node_that_knows_a_symbol():
    """The relay u adds b to what it gets, so e2 tells more than e1."""
    goal = wide("su ut st", "as bu", "tab")
    entry = theorem("13", "12", 1, None, [["t", names("23")]])
    assert "does not demand" in forged(goal, entry)
    assert "allows this code" in forged(goal, theorem("23", "12", 1, None, [["t", names("23")]]))


@pytest.mark.parametrize(
    ("wants", "silent", "words"), [("tab", "d3", ""), ("ta", "d3", "not about"), ("tab", "d2", "not about")]
)
def test_a_packing_counts_only_symbols_that_are_free_and_wanted(wants, silent, words):
    goal = wide("st st st st", "as bs cs", wants, 2)
    pairs = [(a, b) for a in range(4) for b in range(a + 1, 4)]
    rests = [[e for e in range(4) if e not in pair] for pair in pairs]
    conditions = [
        condition(f"/{silent} e{a + 1} e{b + 1}/e{c + 1} e{d + 1}/", [c, d])
        for (a, b), (c, d) in zip(pairs, rests, strict=True)
    ]
    entry = {"argument": "packing", "symbols": ["d1", "d2"], "together": 2, "rank": 2}
    found = verdict_on(goal, entry | {"bundles": [[e] for e in names("1234")], "conditions": conditions})
    assert words in found if words else not found


def test_only_delsartes_rule_has_multipliers():
    goal, demand = Goal.of("parallel:4", 2), theorem("1234", "12", 3)["demand"]
    lemma = {"code": [4, 2, 3], "rule": "griesmer"}
    found = [
        verdict_on(goal, {"argument": "lemmas", "demand": demand, "lemmas": [lemma | more]})
        for more in ({}, {"multipliers": []})
    ]
    assert (found[0], "unknown key 'multipliers'" in found[1]) == ("", True)


@pytest.mark.parametrize(
    ("order", "threshold", "refused"),
    [(3, None, True), (9, None, True), (2, None, False), (4, 3, True), (4, 5, True), (2, 3, False)],
)
def test_a_field_cannot_be_both_possible_and_impossible(monkeypatch, order, threshold, refused):
    """Only a faulty argument can lead here."""
    monkeypatch.setitem(certificate.ARGUMENTS, "faulty", lambda *arguments: Finding("no reason"))
    goal = Goal.of("parallel:4", 2)
    document = document_of(goal, [], None if threshold else minimum_field(goal, jobs=1).code)
    document["fields"] = {str(order): {"argument": "faulty"}}
    if threshold:
        colours = {name: colour for colour, name in enumerate(names("1234"))}
        undecided = [] if order == 2 else [2]
        document["existence"] = {
            "threshold": threshold,
            "undecided": undecided,
            "bound": {"colours": colours},
        }
        document["existence"] |= {"codes": [], "integer_codes": []}
    found = problems(document)
    assert "both possible and impossible" in found if refused else not found


def test_the_verdict_states_the_whole_goal_and_the_checksum():
    document = edited(padded(), lambda d: None)
    said = [
        "The network has 3 channels and 1 sink(s).",
        "Each symbol is a block of 2 field elements.",
        "Message a has 1 symbol(s), and is known at s.",
        "Message k has 1 symbol(s), and is known at s.",
        "Sink t wants a.",
        "An error changes the channels of one of these units: {e3}.",
        "A tap on any one of {e1}, {e2} must reveal nothing of a.",
        "The distance must be at least 2 (beta = 1) at t.",
    ]
    assert [*report(check(document))][1:10] == [f"Its checksum is {document['sha256']}.", *said]
    goal = wide("st st st", "as ks", "ta", 1, errors="3", secrets=[("a", "1 2")], block=2)
    result = verify(Certificate(goal, Code(goal, None, 3, document["code"]["kernels"]), {}, None))
    assert certificate_document(result.certificate) == document
    text = " ".join(block for block in blocks_of(result) if isinstance(block, str))
    assert " ".join(said) in text
    assert document["sha256"] in text
    stated = {key: as_json(result)[key] for key in ("network", "rate", "block", "beta", "sha256")}
    assert stated == {key: document[key] for key in stated}
    assert check(document | {"version": "9"}).checksum is None
