"""Generated statements through every engine, against each other and against brute force."""

import contextlib
import math
import re
from collections import Counter
from fractions import Fraction

from hypothesis import example, given, settings
from hypothesis import strategies as st

from necc_proof import refute
from necc_proof.claims.language import arithmetic, brackets, logarithms
from necc_proof.claims.language.evaluation import ARITHMETIC
from necc_proof.claims.language.exact import Exact
from necc_proof.claims.measuring.logic import RELATIONS, Unknown
from properties.depth import LONG
from properties.plain_statements import cases, statements, text, verdicts

BELOW_SINGLETON = ("chain", "dmin", (("<=", "delta"),))
EITHER = ("if", ("range", "log(C, 2)", "char"), ("prime", "fanout"), "minfield(1)")
ALL_KINDS = ("and", "planar", ("chain", EITHER, ((">=", "log(E + 1, q)"), ("!=", "minfield(w, 0)"))))
AT_RATE_2 = (4 if LONG else 3, 2)
RARE = [("chain", "delta", ((">=", "2"),))]


def test_the_engines_agree_with_each_other_and_with_brute_force():
    seen = Counter()

    @settings(max_examples=400 if LONG else 2)
    @given(statements, st.lists(statements, max_size=1), st.sampled_from([AT_RATE_2, (3, 1)]))
    @example(BELOW_SINGLETON, RARE, (4, 2))
    @example(("not", BELOW_SINGLETON), [("chain", "delta", (("==", "0"),))], (4, 2))
    @example(ALL_KINDS, [], AT_RATE_2)
    @example(BELOW_SINGLETON, [], (2, 1))
    @example(BELOW_SINGLETON, RARE, (2, 1))
    @example(("not", BELOW_SINGLETON), RARE, (2, 1))
    def agree(statement, hypotheses, size):
        scope = cases(*size)
        # Most random statements are false at once, so each is also tried where it is given.
        for claimed, conditions in [(statement, hypotheses), (statement, [*hypotheses, statement])]:
            found = verdicts(claimed, conditions, scope)
            expected = "refuted" if False in found else "holds" if found == {True} else "undecided"
            written = text(claimed), [*map(text, conditions)]
            seen[expected] += 1

            def run(written=written, **options):
                return refute(*written, rate=size[1], **options)

            everything = {"networks": list(scope), "fields": [2, 3]}
            assert run(exhaustive=size[0], fields=[2, 3]).verdict == expected
            assert run(**everything, engine="sampled").verdict == expected
            if "dmin" in str(written):
                solved = run(**everything, engine="solver")
                assert (solved.verdict, solved.proved) == (expected, expected == "holds")
                seen["solver"] += 1
            if "dmin" in str(written) and not re.search("q|char", str(written)):
                symbolic = run(networks=list(scope), engine="symbolic")
                assert symbolic.verdict == "undecided" or (symbolic.proved and found <= {True})
                seen["symbolic"] += symbolic.proved
            if expected == "refuted":
                assert run(networks=list(scope)).verdict == "refuted"
            else:
                small = [*written[1], f"E <= {size[0]}"]
                assert run((written[0], small), fields=[2, 3], timeout=0.05).verdict != "refuted"

    agree()
    assert all(seen[kind] >= 3 for kind in ("refuted", "holds", "undecided", "solver", "symbolic")), seen


@st.composite
def points_in_brackets(draw):
    value = draw(st.integers(-6, 6) | st.fractions(-6, 6, max_denominator=4))
    below, above = (draw(st.sampled_from([0, 1, 3, math.inf])) for _ in range(2))
    return value, brackets.between(value - below, value + above, integral=Fraction(value).denominator == 1)


OPERATIONS = [
    *ARITHMETIC.values(),
    arithmetic.binomial,
    logarithms.logarithm,
    brackets.least,
    brackets.greatest,
]
OPERATIONS += [lambda a, b: abs(a), lambda a, b: arithmetic.ceiling(a)]


@settings(max_examples=min(5 * settings().max_examples, 3000))
@given(points_in_brackets(), points_in_brackets())
def test_what_holds_of_two_brackets_holds_of_the_numbers_in_them(left, right):
    (a, around_a), (b, around_b) = left, right
    for relation in RELATIONS.values():
        with contextlib.suppress(Unknown):
            assert relation(around_a, around_b) == relation(a, b)
    for operation in OPERATIONS:
        try:
            around = brackets.bracket(operation(around_a, around_b))
        except Unknown:
            continue
        value = brackets.bracket(operation(a, b))
        assert around.low <= value.high
        assert value.low <= around.high


radicals = st.recursive(
    st.fractions(0, 9, max_denominator=5).map(Exact.rational),
    lambda parts: (
        st.builds(Exact.combined, parts, st.sampled_from(["sum", "product"]), parts)
        | st.builds(
            lambda base, exponent: base.combined("sum", Exact.rational(1)).power(Fraction(exponent)),
            parts,
            st.sampled_from(["1/2", "2/3", "-1/2", "-1", "2"]),
        )
    ),
    max_leaves=3,
)


@given(radicals, radicals, st.sampled_from([0, 1, -1]), st.integers(1, 400))
def test_the_sign_of_a_hidden_zero_and_of_what_is_next_to_it(a, b, sign, digits):
    """(a + b)(a − b) − a² + b² is zero, though no ball shows it."""

    def minus(x, y):
        return x.combined("sum", y.combined("product", Exact.rational(-1)))

    squares = minus(a.power(Fraction(2)), b.power(Fraction(2)))
    zero = minus(a.combined("sum", b).combined("product", minus(a, b)), squares)
    with contextlib.suppress(Unknown) if a.steps + b.steps > 8 and not sign else contextlib.nullcontext():
        assert zero.combined("sum", Exact.rational(Fraction(sign, 10**digits))).sign() == sign


positive = st.builds(pow, st.fractions(Fraction(1, 9), 12, max_denominator=9), st.integers(1, 4))


@given(positive, positive.filter(lambda base: base != 1), st.integers(-4, 4), st.integers(1, 4))
def test_a_logarithm_compares_as_the_powers_do(value, base, top, bottom):
    for number in (value, base**top):
        left, right = (number**bottom, base**top)[:: 1 if base > 1 else -1]
        for relation in RELATIONS.values():
            assert relation(logarithms.logarithm(number, base), Fraction(top, bottom)) == relation(
                left, right
            )
