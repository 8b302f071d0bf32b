"""What casts, operators and built-in functions do to values."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce

from ...support.angles import from_radians
from ...support.errors import CompileError
from ...support.limits import Limit
from .formulas import Formula, Integer, bits_of, complement, from_bits, shifted, truncated
from .memory import Memory
from .values import (
    BOOL,
    FLOAT,
    INT,
    Duration,
    Real,
    Type,
    Value,
    Whole,
    boolean,
    rounded,
    wrapped,
)

_ON_REALS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: left / right,
    "%": math.fmod,
    "**": math.pow,
}

_COMPARISONS = {"==": (0, 0), "!=": (0, 1), "<": (0, 0), ">=": (0, 1), ">": (1, 0), "<=": (1, 1)}
"""As `==` or `<`: whether the operands change places, and whether the answer is negated."""

# Qiskit writes `ln`, `asin`, `acos`, `atan`, `abs`, `sign` and `conj`.
_REAL_FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "sqrt", "floor")},
    **dict.fromkeys(("arcsin", "asin"), math.asin),
    **dict.fromkeys(("arccos", "acos"), math.acos),
    **dict.fromkeys(("arctan", "atan"), math.atan),
    **dict.fromkeys(("log", "ln"), math.log),
    "ceiling": math.ceil,
    "abs": abs,
    "sign": lambda number: (number > 0) - (number < 0),
    "conj": float,
}

FUNCTIONS = {
    **dict.fromkeys((*_REAL_FUNCTIONS, "popcount"), 1),
    **dict.fromkeys(("pow", "mod", "rotl", "rotr"), 2),
}
"""How many arguments each takes."""

_PROMOTED_BELOW = 32
"""As in C, arithmetic on narrower integers is done in `int`."""


class Operators:
    def __init__(self, memory: Memory, *, divides_exactly: bool) -> None:
        self._memory, self._formulas = memory, memory.formulas
        self._divides_exactly = divides_exactly
        self.has_rounded = False
        """Whether a division of constant integers has had a remainder."""

    def truth(self, value: Value) -> Formula:
        if isinstance(value, Whole):
            return self._formulas.equal(value.number, 0) ^ 1
        return int(self.real(value) != 0)

    def real(self, value: Value) -> float:
        if isinstance(value, Real):
            return value.number
        if isinstance(value, Duration):
            raise CompileError(None, "expected a number, not a duration")
        number = self._memory.constant(value.number)
        if value.type.kind == "angle":
            return number / (1 << value.type.width) * math.tau
        return float(number)

    def integer(self, value: Value) -> int:
        if not isinstance(value, Whole) or value.type.kind == "angle":
            raise CompileError(None, f"expected an integer, not {value.type}")
        return self._memory.constant(value.number)

    def convert(self, value: Value, to: Type, *, is_cast: bool = False) -> Value:
        source, target = value.type.kind, to.kind
        if value.type == to:
            return value
        if not _is_convertible(value.type, to, is_cast):
            raise CompileError(None, f"{value.type} cannot be converted to {to} here")
        if target == "bool":
            return boolean(self.truth(value))
        if target == "float":
            return rounded(to, self.real(value))
        if isinstance(value, Whole) and source == target == "angle":
            return Whole(to, shifted(value.number, to.width - value.type.width))
        if target == "angle" and source != "bit":
            half_turns = Fraction(from_radians(self.real(value), strictly=True))
            return wrapped(to, round(half_turns * (1 << to.width - 1)))
        return wrapped(to, value.number if isinstance(value, Whole) else int(self.real(value)))

    def unary(self, symbol: str, value: Value) -> Value:
        if symbol == "!":
            return boolean(self.truth(value) ^ 1)
        if symbol == "~":
            return wrapped(value.type, complement(_whole(symbol, value).number))
        if isinstance(value, Duration):
            return value._replace(amount=-value.amount)
        if isinstance(value, Real):
            return Real(-value.number, value.type)
        type = value.type if value.type.kind == "angle" else _common(value.type, INT)
        return wrapped(type, self._formulas.subtract(0, value.number))

    def binary(self, symbol: str, left: Value, right: Value) -> Value:
        if symbol in ("<<", ">>"):
            if (places := self.integer(right)) < 0:
                raise CompileError(None, "a shift cannot be negative")
            number = shifted(_whole(symbol, left).number, places if symbol == "<<" else -places)
            return wrapped(left.type, number)
        if symbol in ("&", "|", "^"):
            left, right = _whole(symbol, left), _whole(symbol, right)
            type = _of_bitwise(left, right)
            return wrapped(type, self._formulas.bitwise(symbol, left.number, right.number))
        if isinstance(left, Duration) or isinstance(right, Duration):
            return self._on_durations(symbol, left, right)
        if symbol in _COMPARISONS:
            return self._compare(symbol, left, right)
        if isinstance(left, Whole) and isinstance(right, Whole):
            on_angles = "angle" in (left.type.kind, right.type.kind)
            result = (self._on_angles if on_angles else self._on_integers)(symbol, left, right)
            if result is not None:
                return result
        return _calculated(symbol, _ON_REALS[symbol], self.real(left), self.real(right))

    def call(self, name: str, arguments: Sequence[Value]) -> Value:
        if name in _REAL_FUNCTIONS:
            return _calculated(name, _REAL_FUNCTIONS[name], self.real(arguments[0]))
        if name in ("pow", "mod"):
            return self.binary("**" if name == "pow" else "%", *arguments)
        value = _whole(name, arguments[0])
        bits = bits_of(value.number, value.type.width)
        if name == "popcount":

            def add(total: Integer, bit: Formula) -> Integer:
                total = self._formulas.add(total, from_bits([bit]))
                return truncated(total, len(bits).bit_length())

            return Whole(INT, reduce(add, bits, 0))
        cut = self.integer(arguments[1]) * (-1 if name == "rotl" else 1) % max(1, len(bits))
        return wrapped(value.type, from_bits(bits[cut:] + bits[:cut]))

    def _compare(self, symbol: str, left: Value, right: Value) -> Whole:
        is_swapped, is_negated = _COMPARISONS[symbol]
        if is_swapped:
            left, right = right, left
        if angles := [each.type for each in (left, right) if each.type.kind == "angle"]:
            type = max(angles, key=lambda each: each.width)
            left, right = self.convert(left, type), self.convert(right, type)
        is_equality = symbol in ("==", "!=")
        if isinstance(left, Whole) and isinstance(right, Whole):
            compare = self._formulas.equal if is_equality else self._formulas.less
            return boolean(compare(left.number, right.number) ^ is_negated)
        first, second = self.real(left), self.real(right)
        return boolean((first == second if is_equality else first < second) ^ is_negated)

    def _on_integers(self, symbol: str, left: Whole, right: Whole) -> Whole | None:
        """None if the result is no integer."""
        if symbol == "**":
            base, exponent = self.integer(left), self.integer(right)
            if exponent < 0:
                return None
            Limit.NUMBER_BITS.check((base.bit_length() - 1) * exponent)
            number = base**exponent
        elif symbol == "/" and self._divides_exactly:
            return None
        else:
            number = self._calculate(symbol, left.number, right.number)
            if symbol == "/" and isinstance(left.number, int) and isinstance(right.number, int):
                self.has_rounded |= bool(left.number % right.number)
        if isinstance(number, int):
            Limit.NUMBER_BITS.check(number.bit_length())
        return wrapped(_common(left.type, right.type), number)

    def _on_angles(self, symbol: str, left: Whole, right: Whole) -> Whole | None:
        """None if the angle must be taken as a float."""
        if left.type.kind != right.type.kind:
            if symbol == "*" or (symbol == "/" and left.type.kind == "angle"):
                type = left.type if left.type.kind == "angle" else right.type
                return wrapped(type, self._calculate(symbol, left.number, right.number))
        elif symbol in ("+", "-", "/"):
            type = max(left.type, right.type, key=lambda each: each.width)
            numbers = (shifted(each.number, type.width - each.type.width) for each in (left, right))
            type = Type("uint", type.size) if symbol == "/" else type
            return wrapped(type, self._calculate(symbol, *numbers))
        return None

    def _calculate(self, symbol: str, left: Integer, right: Integer) -> Integer:
        formulas = self._formulas
        if symbol in ("/", "%"):
            if not (divisor := self._memory.constant(right)):
                raise ZeroDivisionError
            return formulas.divide(left, divisor)[symbol == "%"]
        calculate = {"+": formulas.add, "-": formulas.subtract, "*": formulas.multiply}[symbol]
        return calculate(left, right)

    def _on_durations(self, symbol: str, left: Value, right: Value) -> Value:
        match left, symbol, right:
            case Duration(), "*" | "/", Whole() | Real():
                return left._replace(amount=_ON_REALS[symbol](left.amount, self.real(right)))
            case Whole() | Real(), "*", Duration():
                return self._on_durations(symbol, right, left)
            case Duration(), _, Duration() if symbol not in ("*", "%", "**"):
                unit = left.unit if left.amount else right.unit
                amounts = left.amount_in(unit), right.amount_in(unit)
                if symbol in ("+", "-"):
                    return Duration(_ON_REALS[symbol](*amounts), unit)
                if math.isnan(sum(amounts)):
                    raise CompileError(None, "only a device can tell how these durations compare")
                return self.binary(symbol, *map(Real, amounts))
            case _:
                raise CompileError(None, f"{left.type} {symbol} {right.type} has no meaning")


def _calculated(name: str, function: Callable[..., float], *arguments: float) -> Real:
    try:
        return rounded(FLOAT, float(function(*arguments)))
    except ValueError:
        raise CompileError(None, f"this {name} has no real value") from None


def _is_convertible(source: Type, target: Type, is_cast: bool) -> bool:
    match source.kind, target.kind:
        case ("duration", _) | (_, "duration") | ("angle", "int" | "uint") | ("float", "bit"):
            return False
        case "float", "int" | "uint":
            return is_cast
        case "bit", "bit":
            return is_cast or source.width == target.width
        case ("bit", "angle") | ("angle", "bit"):
            return source.width == target.width
        case _:
            return True


def _common(left: Type, right: Type) -> Type:
    """The type of a sum. Registers keep their width, as Qiskit means them to."""
    registers = [each for each in (left, right) if each.kind == "bit" and each.size]
    if registers and all(each in (*registers, INT, BOOL) for each in (left, right)):
        return max(registers, key=lambda each: each.width)
    wide = [each for each in (left, right) if (each.size or 0) >= _PROMOTED_BELOW]
    return max(wide, key=lambda each: (each.width, each.kind != "int"), default=INT)


def _of_bitwise(left: Whole, right: Whole) -> Type:
    """A mask that fits the other operand takes its type, so that `~` keeps to that width."""
    for mask, other in ((left, right), (right, left)):
        fits = isinstance(mask.number, int) and 0 <= mask.number < 1 << other.type.width
        if mask.type == INT and fits and other.type.kind != "int":
            return other.type
    return max(left.type, right.type, key=lambda each: each.width)


def _whole(user: str, value: Value) -> Whole:
    if not isinstance(value, Whole):
        raise CompileError(None, f"{user} needs bits or integers, not {value.type}")
    return value
