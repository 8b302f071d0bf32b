"""Compile-time real numbers. Rationals, and their sums with multiples of pi, stay exact."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from .angles import Angle
from .errors import CompileError
from .limits import Limit
from .source import SourceFile, Span

Rational = int | Fraction


class WithPi(NamedTuple):
    """`rational + pis * pi`, where `pis` is not zero."""

    rational: Rational
    pis: Rational


Real = Rational | WithPi | float

PI: Real = WithPi(0, 1)

_PERIOD = 4
"""In multiples of pi, after which every gate repeats."""


def parse_number(text: str, span: Span) -> Rational:
    """An integer or a decimal, with an optional exponent."""
    from decimal import Decimal

    digits, _, exponent = text.lower().partition("e")
    Limit.NUMBER_BITS.check(3 * (len(digits) + abs(float(exponent or 0))), span)
    return _lowest(Fraction(Decimal(text)))


def read_real(text: str) -> Real:
    """A number on a command line, such as `5`, `-0.25`, `1e-3`, `2/3` or `3*pi/4`."""
    span = Span(SourceFile("-D", text), 0, len(text))
    number = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
    pattern = rf"([-+]?)({number})?(?:(?(2)\*?)(pi|π))?(?:/({number}))?"
    found = re.fullmatch(pattern, re.sub(r"\s*([-*/])\s*", r"\1", text.strip()), re.ASCII)
    if not found or not (found[2] or found[3]):
        raise CompileError(span, f"expected a number such as 5, 0.25 or 3*pi/4, not {text!r}")
    value = parse_number(found[1] + (found[2] or "1"), span)
    value = calculate("*", value, PI if found[3] else 1, span)
    return calculate("/", value, parse_number(found[4] or "1", span), span)


def to_float(value: Real) -> float:
    """Raises OverflowError for an exact number beyond the range of floats."""
    return value.rational + value.pis * math.pi if isinstance(value, WithPi) else float(value)


def to_angle(radians: Real, span: Span) -> Angle:
    """Whole periods go while the number is still exact, so that 2^200 * pi / 3 comes out right."""
    rest, pis = _parts(radians) if not isinstance(radians, float) else (radians, 0)
    if abs(pis) > _PERIOD:
        pis %= _PERIOD
    try:
        return float(pis) + float(rest) / math.pi
    except OverflowError:
        raise CompileError(span, "this angle is too large") from None


def compare(left: Real, right: Real, span: Span) -> int:
    """Negative, zero or positive, as `left` is below, at or above `right`."""
    if isinstance(left, Rational) and isinstance(right, Rational):
        return (left > right) - (left < right)
    difference = calculate("-", left, right, span)
    size = _guarded(lambda: to_float(difference), "this comparison", span)
    return compare(Fraction(to_float(size)), 0, span)


def calculate(symbol: str, left: Real, right: Real, span: Span) -> Real:
    """`+ - * / % ^`. The remainder keeps the sign of its left side."""
    if symbol in "/%" and right == 0:
        raise CompileError(span, "division by zero")
    return _guarded(lambda: _calculate(symbol, left, right, span), f"this '{symbol}'", span)


def call_function(name: str, argument: Real, span: Span) -> Real:
    """One of `FUNCTIONS`."""
    return _guarded(lambda: FUNCTIONS[name](argument), f"this {name}", span)


def format_real(value: Real) -> str:
    if isinstance(value, WithPi):
        multiple = "pi" if value.pis == 1 else f"{format_real(value.pis)} * pi"
        return f"{format_real(value.rational)} + {multiple}" if value.rational else multiple
    if not isinstance(value, float) and _bits(value) > 256:
        return f"<a number of {_bits(value)} bits>"
    return str(value)


def _guarded(compute: Callable[[], Real], what: str, span: Span) -> Real:
    try:
        value = compute()
    except ZeroDivisionError:
        raise CompileError(span, "division by zero") from None
    except ValueError:
        raise CompileError(span, f"{what} has no real value") from None
    except OverflowError:
        value = math.inf
    if not isinstance(value, float):
        Limit.NUMBER_BITS.check(max(map(_bits, _parts(value))), span)
    elif not math.isfinite(value):
        raise CompileError(span, f"the value of {what} is too large")
    return value


def _calculate(symbol: str, left: Real, right: Real, span: Span) -> Real:
    if not isinstance(left, float) and not isinstance(right, float):
        exact = _exactly(symbol, _parts(left), _parts(right), span)
        if exact is not None:
            return exact
    return _INEXACT[symbol](to_float(left), to_float(right))


def _exactly(
    symbol: str, left: tuple[Rational, Rational], right: tuple[Rational, Rational], span: Span
) -> Real | None:
    (a, a_pis), (b, b_pis) = left, right
    match symbol:
        case "+":
            return _join(a + b, a_pis + b_pis)
        case "-":
            return _join(a - b, a_pis - b_pis)
        case "*" if not (a_pis and b_pis):
            return _join(a * b, a * b_pis + a_pis * b)
        case "/" if not b_pis:
            return _join(Fraction(a, b), Fraction(a_pis, b) if a_pis else 0)
        case "/" if not a and not b:
            return _lowest(Fraction(a_pis, b_pis))
        case "%" if not a_pis and not b_pis:
            return _remainder(a, b)
        case "%" if not a and not b:
            return _join(0, _remainder(a_pis, b_pis))
        case "^" if not a_pis and not b_pis and isinstance(b, int):
            if abs(b) * (_bits(a) - 1) > Limit.NUMBER_BITS.most:
                raise Limit.NUMBER_BITS.exceeded(span)
            return _lowest(Fraction(a) ** b)
        case _:
            return None


def _parts(value: Rational | WithPi) -> tuple[Rational, Rational]:
    return value if isinstance(value, WithPi) else (value, 0)


def _join(rational: Rational, pis: Rational) -> Real:
    return WithPi(_lowest(rational), _lowest(pis)) if pis else _lowest(rational)


def _lowest(value: Rational) -> Rational:
    return value.numerator if value.denominator == 1 else value


def _bits(value: Rational) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _remainder(left: Rational, right: Rational) -> Rational:
    magnitude = _lowest(abs(left) % abs(right))
    return -magnitude if left < 0 else magnitude


def _square_root(value: Real) -> Real:
    if isinstance(value, Rational):
        root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
        if root * root == value:
            return _lowest(root)
    return math.sqrt(to_float(value))


def _log2(value: Real) -> Real:
    if not isinstance(value, Rational):
        return math.log2(to_float(value))
    top, bottom = value.numerator, value.denominator
    if top > 0 and top.bit_count() == bottom.bit_count() == 1:
        return top.bit_length() - bottom.bit_length()
    return math.log2(top) - math.log2(bottom)


def _rounding(rounder: Callable[[Rational | float], int]) -> Callable[[Real], Real]:
    return lambda value: rounder(to_float(value) if isinstance(value, WithPi) else value)


def _periodic(
    function: Callable[[float], float], quarters: Sequence[int]
) -> Callable[[Real], Real]:
    """Exact at the quarter turns, so that `sin(pi) = 0` holds."""

    def evaluate(value: Real) -> Real:
        if not isinstance(value, float):
            rational, pis = _parts(value)
            if not rational and (2 * pis).denominator == 1:
                return quarters[int(2 * pis) % 4]
        return function(to_float(value))

    return evaluate


def _numeric(function: Callable[[float], float]) -> Callable[[Real], Real]:
    return lambda value: function(to_float(value))


_INEXACT: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: left / right,
    "%": math.fmod,
    "^": math.pow,
}

FUNCTIONS: dict[str, Callable[[Real], Real]] = {
    "sin": _periodic(math.sin, (0, 1, 0, -1)),
    "cos": _periodic(math.cos, (1, 0, -1, 0)),
    "tan": _numeric(math.tan),
    "arcsin": _numeric(math.asin),
    "arccos": _numeric(math.acos),
    "arctan": _numeric(math.atan),
    "exp": _numeric(math.exp),
    "ln": _numeric(math.log),
    "log2": _log2,
    "sqrt": _square_root,
    "ceil": _rounding(math.ceil),
    "floor": _rounding(math.floor),
}
