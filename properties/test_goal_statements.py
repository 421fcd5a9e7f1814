"""Statements about wider goals, against each word's definition and a trial of every code.

A goal's words are read here from the document that a file would hold, and never from the package's claims.
"""

import functools
import re
from collections import Counter

import networkx as nx
from hypothesis import given, settings
from hypothesis import strategies as st

from necc_proof import Goal, refute
from properties.all_codes import TooMany
from properties.depth import LONG
from properties.every_scenario import KINDS, has_code, seeded_goal
from properties.plain_statements import statements_in, text, verdicts

FIELDS = [2, 3]
ABOUT_GOALS = ["messages", "sources", "sums", "errors", "secrets", "taps"]
# A goal may have no field, so `minfield` is cut off where the trial of every code ends.
NUMBERS = [*ABOUT_GOALS, "w", "min(minfield, 4)", "q", "E", "T", "fanin", "fanout", "max(indegree)"]
TRUTHS = ["solvable(q)", "solvable(2)", "solvable(3)", "planar"]
statements = statements_in(ABOUT_GOALS + NUMBERS, TRUTHS)

RELAY = [("A", "u"), ("B", "u"), ("u", "t")]
SEES_THE_FIELD = [
    Goal.of("combination:4,2", 2, 0, errors="relays"),
    Goal.of(RELAY, messages={"a": "A", "b": "B"}, wants={"t": ["a + b", "a - b"]}),
]


def plain_words(goal):
    stated = goal.statement()
    channels, messages, secrets = stated["channels"], stated["messages"], stated.get("secrets", [])
    wants = [want for wanted in stated["wants"].values() for want in wanted]
    tails, heads = map(Counter, zip(*channels, strict=True))
    taps = [secret["taps"] for secret in secrets]
    at_once = [min(sets, len(channels)) if isinstance(sets, int) else max(map(len, sets)) for sets in taps]
    solvable = {q: has_code(goal, q) for q in FIELDS}
    return {
        "messages": len(messages),
        "sources": len({node for message in messages.values() for node in message["at"]}),
        "sums": sum(len(re.findall("[a-z]", want)) > 1 for want in wants),
        "errors": min(max(goal.beta.values()), len(stated.get("errors", channels))),
        "secrets": len(secrets),
        "taps": max(at_once, default=0),
        "w": sum(message["size"] for message in messages.values()),
        "min(minfield, 4)": next((q for q in FIELDS if solvable[q]), 4),
        "E": len(channels),
        "T": len(stated["wants"]),
        "fanin": max(heads.values()),
        "fanout": max(tails.values()),
        "max(indegree)": max(heads[sink] for sink in stated["wants"]),
        "planar": nx.is_planar(nx.Graph(map(tuple, channels))),
    } | {f"solvable({q})": solvable[q] for q in FIELDS}


@functools.cache
def goals_with_words():
    drawn = [
        seeded_goal(kind, seed) for seed in range(25 if LONG else 2) for kind in KINDS if "block" not in kind
    ]
    found = []
    for goal in [*SEES_THE_FIELD, *drawn]:
        try:
            found.append((goal, plain_words(goal)))
        except TooMany:
            continue
    return found


def test_each_word_has_the_value_of_its_definition():
    for goal, words in goals_with_words():
        parts = (
            f"{'not ' * (not value)}{word}" if word in TRUTHS else f"{word} == {value}"
            for word, value in words.items()
        )
        statement = " and ".join(parts)
        assert refute(statement, networks=[goal]).verdict == "holds", (statement, goal.statement())
        # A counterexample is evaluated a second time, by the plain twins and the checker.
        assert refute(f"not ({statement})", networks=[goal]).verdict == "refuted"
    for word in [*ABOUT_GOALS, "solvable(2)", "solvable(3)"]:
        assert len({words[word] for _, words in goals_with_words()}) > 1, word
    assert {words["min(minfield, 4)"] for _, words in goals_with_words()} == {2, 3, 4}


def test_blocks_are_solvable_as_a_trial_of_every_code_says():
    """Every code with blocks can be tried only on the smallest networks."""
    seen = set()
    for wants in ("a + b", ["a", "b"], ["a + b", "a - b"]):
        goal = Goal.of(RELAY, messages={"a": "A", "b": "B"}, wants={"t": wants})
        seen.add(expected := has_code(Goal.of(goal, block=2), 2, most=2**16))
        assert refute("solvable(2, 2)", networks=[goal]).verdict == ("holds" if expected else "refuted")
    assert seen == {True, False}


def test_statements_about_goals_have_the_verdicts_of_plain_evaluation():
    seen, listed = Counter(), goals_with_words()
    places = st.lists(st.sampled_from(range(len(listed))), min_size=1, max_size=4, unique=True)

    @settings(max_examples=400 if LONG else 10)
    @given(statements | st.sampled_from(TRUTHS), st.lists(statements, max_size=1), places)
    def agree(statement, hypotheses, chosen):
        scope = {
            place: [words | {"q": q, "solvable(q)": words[f"solvable({q})"]} for q in FIELDS]
            for place in chosen
            for words in [listed[place][1]]
        }
        for conditions in (hypotheses, [*hypotheses, statement]):
            found = verdicts(statement, conditions, scope, NUMBERS + TRUTHS)
            expected = "refuted" if False in found else "holds" if found == {True} else "undecided"
            # The last hypothesis is always true, and makes any statement one about goals.
            written = text(statement), [*map(text, conditions), "messages > 0"]
            goals = [listed[place][0] for place in chosen]
            assert refute(*written, networks=goals, fields=FIELDS).verdict == expected
            seen[expected] += 1

    agree()
    assert all(seen[verdict] >= 3 for verdict in ("refuted", "holds", "undecided")), seen
