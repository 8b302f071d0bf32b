from fractions import Fraction

import pytest

from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.reals import PI, calculate, call_function, to_angle
from xdsl_qopt.support.source import SourceFile, Span

HERE = Span(SourceFile("test", "x"), 0, 1)


@pytest.mark.parametrize(
    ("name", "halves", "value"), [("sin", 2, 0), ("cos", 2, -1), ("sin", -1, -1)]
)
def test_quarter_turns_are_exact(name, halves, value):
    assert call_function(name, calculate("*", Fraction(halves, 2), PI, HERE), HERE) == value


def test_whole_turns_go_before_rounding():
    angle = calculate("*", Fraction(2**200, 3), PI, HERE)
    assert to_angle(angle, HERE) == pytest.approx(4 / 3)


def test_remainder_keeps_the_sign_of_its_left_side():
    assert calculate("%", -7, 4, HERE) == -3


@pytest.mark.parametrize(
    ("symbol", "left", "right", "cause"),
    [
        ("/", 1, 0, "division by zero"),
        ("^", 9, 9**9, "--limit-number-bits"),
        ("^", -1, 0.5, "no real"),
    ],
)
def test_bad_arithmetic_is_a_located_error(symbol, left, right, cause):
    with pytest.raises(CompileError, match=f"test:1:1: error: .*{cause}"):
        calculate(symbol, left, right, HERE)
