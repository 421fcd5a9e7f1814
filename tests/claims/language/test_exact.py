"""An expression is called zero only by its separation bound, so that bound and the balls must be true."""

import itertools
from fractions import Fraction

import flint
import pytest

from necc_proof.claims.language.arithmetic import power
from necc_proof.claims.language.brackets import Bracket
from necc_proof.claims.language.exact import Exact
from necc_proof.claims.measuring.logic import Unknown

number = Exact.rational
ROOT_2 = number(2).power(Fraction(1, 2))
FRACTIONS = [Fraction(top, bottom) for top in (1, -2, 3, 5, 32, 1025) for bottom in (1, 2, 3, 17, 1024)]


def plus(a, b):
    return a.combined("sum", b)


def minus(a, b):
    return plus(a, b.combined("product", number(-1)))


def blurred(value, size):
    """The value, after a large number has been added and taken off, so that its ball reaches past zero."""
    return minus(plus(number(Fraction(size, 3)), number(value)), number(Fraction(size, 3)))


def bounds(expression, top, bottom):
    above, below = expression._heights()
    return abs(top) <= 2**above and bottom <= 2**below


def test_the_heights_bound_the_numerator_and_the_denominator_of_a_fraction():
    for a, b in itertools.product(FRACTIONS, repeat=2):
        assert bounds(plus(number(a), number(b)), *(a + b).as_integer_ratio())
        assert bounds(number(a).combined("product", number(b)), *(a * b).as_integer_ratio())
    for a, exponent in itertools.product(FRACTIONS, [-3, -1, 1, 3]):
        assert bounds(number(a).power(Fraction(exponent)), *(a**exponent).as_integer_ratio())


def test_the_heights_bound_a_root_with_a_whole_denominator():
    for a, degree in itertools.product(map(abs, FRACTIONS), [2, 3, 5]):
        above, below = number(a).power(Fraction(1, degree))._heights()
        assert a.numerator * a.denominator ** (degree - 1) <= 2 ** (above * degree)
        assert a.denominator <= 2**below


def test_a_number_that_is_not_zero_keeps_its_separation_from_zero():
    """Solutions of Pell's equation come as close to a square root as fractions can."""
    close = [minus(number(x), number(y).combined("product", ROOT_2)) for x, y in [(3, 2), (665857, 470832)]]
    for expression in [*close, *map(number, FRACTIONS)]:
        assert abs(expression.ball()) >= flint.arb(2) ** -expression._separation() * 0.999


@pytest.mark.parametrize("size", [1, 2**80])
@pytest.mark.parametrize("exponent", ["1/2", "3/2", "1/3", "2", "3", "-1", "-1/2"])
def test_a_ball_holds_a_power_of_a_number_that_it_cannot_tell_from_zero(exponent, size):
    root, exponent = Fraction(1, 2**7) if size == 1 else Fraction(2**7), Fraction(exponent)
    with flint.ctx.workprec(30):
        ball = blurred(root**6, size).power(exponent).ball()
        zero = blurred(0, size).power(abs(exponent)).ball()
    assert not ball.is_finite() or ball.contains(flint.arb(float(root ** int(6 * exponent))))
    assert not zero.is_finite() or zero.contains(0)


@pytest.mark.parametrize("value", [-3, 3])
def test_a_ball_holds_a_power_of_a_number_that_is_far_from_zero(value):
    assert number(value).power(Fraction(3)).ball().contains(value**3)


@pytest.mark.parametrize("sign", [-1, 0, 1])
@pytest.mark.parametrize("bits", [1, 600, 3000])
def test_a_number_too_small_for_the_first_balls_keeps_its_sign(bits, sign):
    assert blurred(Fraction(sign, 2**bits), 1).sign() == sign


def test_a_ball_that_is_exactly_zero_has_no_sign():
    assert minus(number(4).power(Fraction(1, 2)), number(2)).sign() == 0


def test_no_ball_shows_that_an_expression_with_logarithms_is_zero():
    with pytest.raises(Unknown):
        minus(number(2).logarithm(ROOT_2), number(2)).sign()


def test_the_bracket_of_an_even_power_holds_it_where_that_of_its_base_reaches_below_zero():
    tiny = Fraction(1, 2**200)
    base = Bracket(Fraction(-1, 2), Fraction(1), number(tiny))
    assert power(base, 2).low <= tiny**2
