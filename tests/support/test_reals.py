from fractions import Fraction

import pytest

from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.reals import PI, WithPi, calculate, call_function, read_real, to_angle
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


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("5", 5),
        ("-0.25", Fraction(-1, 4)),
        ("1e-3", Fraction(1, 1000)),
        ("2 / 3", Fraction(2, 3)),
        ("pi", WithPi(0, 1)),
        ("-3*pi/4", WithPi(0, Fraction(-3, 4))),
    ],
)
def test_numbers_on_the_command_line_are_exact(text, value):
    assert read_real(text) == value


@pytest.mark.parametrize("text", ["", "-", "five", "1/0", "*pi", "1 2", "nan"])
def test_other_text_is_no_number(text):
    with pytest.raises(CompileError):
        read_real(text)
