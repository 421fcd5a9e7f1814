"""The rule "search": its shortcuts against the definitions, and lists of codes that are forged."""

import collections
import functools
import itertools
import random

import pytest

from necc_proof.algebra.fields import tables
from necc_proof.certificates.certificate import modulus
from necc_proof.checker.arguments import lengthening
from necc_proof.checker.arguments.lemmas import check_lemmas
from necc_proof.checker.arguments.lengthening import POSITIONS, Parent, Sought, check_search, name
from necc_proof.checker.arguments.theorems import RESIDUAL
from necc_proof.checker.reading import Budget
from necc_proof.classical.classification import complete_search
from necc_proof.classical.transcript import Transcript
from necc_proof.runtime.clock import finish
from properties.depth import only_long, seeds
from tests.checker.packing import packed
from tests.checker.small import field_of, goal_of, names, refusal


def words_of(field, checks):
    words = [(0,) * (len(checks) + len(checks[0]))]
    for i, row in enumerate(checks):
        whole = (*(int(i == j) for j in range(len(checks))), *row)
        words = [field.add_multiple(word, c, whole) for word in words for c in range(field.order)]
    return words[1:]


def weights_of(field, checks):
    return tuple(sorted(len(word) - word.count(0) for word in words_of(field, checks)))


@pytest.mark.parametrize("seed", seeds(12, 300))
def test_the_rows_and_those_passed_over_are_as_defined(seed):
    rng = random.Random(seed)
    field = field_of(q := rng.choice([2, 3, 4]))
    width, dimension, d = 7 - q, rng.randint(1, 5 - q // 2 - q % 2), rng.randint(2, 3)
    rows = [*itertools.product(range(q), repeat=width)]
    while weights_of(field, checks := rng.choices(rows, k=dimension))[0] < d:
        dimension = max(1, dimension - (rng.random() < 0.1))
    barred = frozenset(rng.sample(range(d + 1, width + 3), rng.randint(0, 1)))
    parent, columns = Parent(field, checks, Sought(9, 9, d, barred), Budget()), [*zip(*checks, strict=True)]

    def may_be_first(row):
        equal = [(i, j) for i, j in itertools.combinations(range(width), 2) if columns[i] == columns[j]]
        scaled = [
            next(filter(None, row), 1),
            *(a for a, column in zip(row, columns, strict=True) if not any(column)),
        ]
        return max(scaled) == 1 and all(row[i] <= row[j] for i, j in equal)

    expected = [row for row in rows if may_be_first(row) and weights_of(field, [*checks, row])[0] >= d]
    assert sorted(parent.rows()) == expected
    for row in expected:
        words = words_of(field, [*checks, row])
        uses = collections.Counter(j for w in words if len(w) - w.count(0) == d for j, a in enumerate(w) if a)
        used = {j for word in words for j, a in enumerate(word) if a}
        listed = [w for w in words if dimension - w[:dimension].count(0) <= d + 1]
        has_barred = not barred.isdisjoint(len(w) - w.count(0) for w in listed)
        assert parent.can_pass_over(row) == (has_barred or min(uses[j] for j in used) < uses[dimension])


@pytest.mark.parametrize(
    ("q", "n", "k", "d"),
    [(2, 7, 3, 2), (2, 7, 3, 3), (3, 5, 2, 2), (4, 5, 2, 3), only_long(3, 6, 3, 2), only_long(2, 8, 4, 3)],
)
def test_what_the_checker_insists_on_leads_to_every_code(q, n, k, d):
    field, level = field_of(q), [[(0,) * (n - k + 1 - d) + (1,) * (d - 1)]]
    for dimension in range(1, k):
        parents = [Parent(field, checks, Sought(n, k, d, frozenset()), Budget()) for checks in level]
        order = "".join(random.Random(0).sample(POSITIONS[: n - k + dimension + 1], n - k + dimension + 1))
        found = (p.lengthened(row, order) for p in parents for row in p.rows() if not p.can_pass_over(row))
        level = [*{name(field, checks): checks for checks in found}.values()]
    every = itertools.combinations_with_replacement(itertools.product(range(q), repeat=n - k), k)
    expected = {weights for checks in every if (weights := weights_of(field, checks))[0] == d}
    assert {weights_of(field, checks) for checks in level} == expected
    assert expected


def test_a_name_is_a_scaling_of_the_matrix_and_the_same_for_all_of_them():
    field, rng = field_of(5), random.Random(0)
    for _ in range(15):
        checks = [[rng.choice([0, 0, 1, 2, 3, 4]) for _ in range(3)] for _ in range(2)]
        factors = itertools.product(range(1, 5), repeat=4)
        scalings = {
            tuple(
                tuple(a * r * c % 5 for a, c in zip(row, f[1:], strict=True))
                for row, r in zip(checks, (1, f[0]), strict=True)
            )
            for f in factors
        }
        (found,) = {name(field, scaled) for scaled in scalings}
        assert (tuple(found[:3]), tuple(found[3:])) in scalings


@functools.cache
def transcript(q, n, k, d, step=1):
    """Return the lines of the search, and the code that it found if there is one."""
    written = Transcript()
    code = finish(complete_search(tables(q), n, k, range(d, n + 1, step), written))
    return "".join(written.parts()), code


def complaint(q, code, codes, barred=(), cores=1):
    lemma = {"modulus": modulus(q), "codes": codes}
    return refusal(check_search, lemma, q, Sought(*code, frozenset(barred)), Budget(cores=cores))


@pytest.mark.parametrize(
    ("q", "longest"), [(2, 9), (3, 7), (4, 7), only_long(2, 14), only_long(5, 9), only_long(8, 8)]
)
def test_a_transcript_is_accepted_just_if_there_is_no_code(q, longest):
    verdicts = set()
    for n, k in itertools.combinations(range(longest, 1, -1), 2):
        for d in range(2, n - k + 2):
            codes, found = transcript(q, n, k, d)
            verdicts.add(found is None)
            assert bool(complaint(q, (n, k, d), codes)) == (found is not None), (n, k, d)
    assert verdicts == {True, False}


CODE = (12, 5, 7)


def test_no_line_and_no_row_can_be_missed():
    lines = transcript(4, *CODE)[0].splitlines()
    assert len(lines) == 3
    for number, line in enumerate(lines):
        others = lines[:number] + lines[number + 1 :]
        assert "does not list" in complaint(4, CODE, "\n".join(others))
        for place in range(1, len(parts := line.split())):
            shorter = " ".join(parts[:place] + parts[place + 1 :])
            assert "leaves out a row" in complaint(4, CODE, "\n".join([*others, shorter]))


@pytest.mark.parametrize(
    ("q", "code", "codes", "words"),
    [
        (17, CODE, "", "at most 16"),
        (2, (63, 5, 7), "", "at most 16"),
        (2, (6, 5, 3), "", "Singleton"),
        (2, (3, 1, 3), "11", "full dimension"),
        (2, (3, 2, 2), "1 1:012\n1/1", "full dimension"),
        (2, (3, 2, 2), "1 1:012", "does not list"),
        (2, (3, 2, 2), "1 1:011", "no order of the positions"),
        (2, (3, 2, 2), "1 1:01", "no order of the positions"),
        (2, (3, 2, 2), "1  1:012", "unreadable line"),
        (2, (3, 2, 2), "2", "for a row"),
        (2, (3, 2, 2), "11", "for a row"),
        (2, (3, 2, 2), "1 11:012", "for a row"),
        (2, (3, 3, 1), "/", "for a row"),
        (16, (30, 10, 9), "/".join(["1" * 20] * 9), "too many words"),
    ],
)
def test_a_list_that_does_not_fit_is_refused(q, code, codes, words):
    assert words in complaint(q, code, codes)


def test_the_codes_in_memory_are_bounded(monkeypatch):
    monkeypatch.setattr(lengthening, "_MOST_CODES", 2)
    assert "too many codes" in complaint(4, CODE, transcript(4, *CODE)[0])


def test_lines_are_shared_between_workers():
    codes = transcript(4, *CODE)[0]
    assert not complaint(4, CODE, packed(codes, steps=10**9), cores=2)
    assert "does not list" in complaint(4, CODE, packed(codes.partition("\n")[2], steps=10**9), cores=2)


def argue(q, code, *lemmas):
    n, k, d = code
    demand = {"channels": names(range(1, n + 1)), "dimension": k, "distance": d, "sink": "t", "cuts": []}
    entry = {"argument": "lemmas", "demand": demand, "lemmas": list(lemmas)}
    return check_lemmas(entry, goal_of("st " * n, k, t=d - 1), q, Budget())


def test_a_weight_is_barred_only_by_a_residual_code_or_by_parity(monkeypatch):
    asked = []
    monkeypatch.setattr(
        "necc_proof.checker.arguments.lemmas.check_search", lambda *given: asked.append(given[2])
    )

    def barred(q, code, *earlier):
        cites = argue(
            q, code, *earlier, {"code": [*code], "rule": "search", "modulus": "x", "codes": ""}
        ).cites
        return sorted(asked.pop().barred), RESIDUAL in cites

    assert [barred(2, (9, 3, 4)), barred(2, (9, 3, 5)), barred(3, (9, 3, 4))] == [
        ([5, 7, 9], False),
        ([], False),
        ([], False),
    ]
    assert barred(3, (11, 5, 6), {"code": [4, 4, 2], "rule": "griesmer"}) == ([7], True)


def test_a_long_multiplier_is_text():
    def lemma(*y):
        return {"code": [6, 3, 4], "rule": "delsarte", "multipliers": [*y, 0, 0, 0, 0, 0]}

    assert argue(2, (6, 3, 4), lemma(hex(2 << 20_000), hex(1 << 20_000)))
    assert "does not exclude" in refusal(argue, 2, (6, 3, 4), lemma("-0x2", "-0x1"))
    assert "whole numbers" in refusal(argue, 2, (6, 3, 4), lemma("2", 1))
