"""Boolean functions of what was measured, and integers made of them."""

from __future__ import annotations

from collections.abc import Sequence

from ...support.limits import Limit

Formula = int
"""Twice the number of a node, plus 1 for its negation. `formula ^ 1` negates."""
FALSE: Formula = 0
TRUE: Formula = 1

Integer = int | tuple[Formula, ...]
"""A constant, or two's complement: the lowest bit first, and the last one repeated for ever."""

_HEAVIEST = 256


def bits_of(number: Integer, width: int) -> list[Formula]:
    if isinstance(number, int):
        digits = format(number & (1 << width) - 1, f"0{width}b") if width else ""
        return list(map(int, reversed(digits)))
    return [*number[:width], *[number[-1]] * (width - len(number))]


def from_bits(bits: Sequence[Formula], *, signed: bool = False) -> Integer:
    word = list(bits) if signed else [*bits, FALSE]
    if max(word) <= TRUE:
        return int("".join(map(str, reversed(word))), 2) - (word[-1] << len(word))
    while len(word) > 1 and word[-1] == word[-2]:
        word.pop()
    return tuple(word)


def width_of(*numbers: Integer) -> int:
    """With the sign."""
    return max(each.bit_length() + 1 if isinstance(each, int) else len(each) for each in numbers)


def truncated(number: Integer, width: int, *, signed: bool = False) -> Integer:
    if not isinstance(number, int):
        return from_bits(bits_of(number, width), signed=signed)
    low = number & (1 << width) - 1
    return low - (1 << width) if signed and low >> width - 1 else low


def shifted(number: Integer, places: int) -> Integer:
    """To the left, or to the right if `places` is negative."""
    Limit.NUMBER_BITS.check(places)
    if isinstance(number, int):
        return number << places if places >= 0 else number >> -places
    word = (FALSE,) * places + number if places >= 0 else number[-places:] or number[-1:]
    return from_bits(word, signed=True)


def complement(number: Integer) -> Integer:
    return ~number if isinstance(number, int) else tuple([bit ^ 1 for bit in number])


class Formulas:
    """A graph in which a node is an atom, such as one measurement, or an if-then-else of others."""

    def __init__(self) -> None:
        self._parts: list[tuple[Formula, Formula, Formula] | None] = [None]
        self._weights = [0]
        self._newest_atoms = [FALSE]
        self._known: dict[tuple[Formula, Formula, Formula], Formula] = {}
        self.repeated = set[Formula]()
        """Those that were asked for more than once, without their signs."""

    @property
    def unused(self) -> Formula:
        """No formula made so far is as large."""
        return 2 * len(self._parts)

    def atom(self) -> Formula:
        return self._add(None, 1, self.unused)

    def parts(self, formula: Formula) -> tuple[Formula, Formula, Formula] | None:
        """The condition and the two arms, unless it is an atom."""
        parts = self._parts[formula >> 1]
        return (parts[0], parts[1] ^ 1, parts[2] ^ 1) if parts and formula & 1 else parts

    def weight(self, formula: Formula) -> int:
        """How many atoms it would take to write out, up to a bound."""
        return self._weights[formula >> 1]

    def newest_atom(self, formula: Formula) -> Formula:
        return self._newest_atoms[formula >> 1]

    def choose(self, condition: Formula, then: Formula, otherwise: Formula) -> Formula:
        if condition & 1:
            condition, then, otherwise = condition ^ 1, otherwise, then
        if not condition:
            return otherwise
        if then | 1 == condition | 1:
            then = int(then == condition)
        if otherwise | 1 == condition | 1:
            otherwise = int(otherwise != condition)
        if then == otherwise:
            return then
        if max(then, otherwise) <= TRUE:
            return condition ^ otherwise
        sign = then & 1
        parts = condition, then ^ sign, otherwise ^ sign
        if parts in self._known:
            self.repeated.add(self._known[parts])
        else:
            arms = {then | 1, otherwise | 1}
            weight = min(_HEAVIEST, self.weight(condition) + sum(map(self.weight, arms)))
            self._known[parts] = self._add(parts, weight, max(map(self.newest_atom, parts)))
        return self._known[parts] ^ sign

    def both(self, first: Formula, second: Formula) -> Formula:
        return self.choose(first, second, FALSE)

    def either(self, first: Formula, second: Formula) -> Formula:
        return self.choose(first, TRUE, second)

    def differ(self, first: Formula, second: Formula) -> Formula:
        return self.choose(first, second ^ 1, second)

    def any(self, formulas: Sequence[Formula]) -> Formula:
        """As a balanced tree, so that it can be cut into few pieces."""
        layer = [each for each in formulas if each != FALSE] or [FALSE]
        while len(layer) > 1:
            odd = layer[-1:] if len(layer) % 2 else []
            layer = [*map(self.either, layer[::2], layer[1::2]), *odd]
        return layer[0]

    def _add(
        self, parts: tuple[Formula, Formula, Formula] | None, weight: int, newest_atom: Formula
    ) -> Formula:
        Limit.GATES.check(len(self._parts))
        self._parts.append(parts)
        self._weights.append(weight)
        self._newest_atoms.append(newest_atom)
        return self.unused - 2


class Arithmetic(Formulas):
    """On integers of no fixed width, so nothing overflows."""

    def select(self, condition: Formula, then: Integer, otherwise: Integer) -> Integer:
        bits = [self.choose(condition, *pair) for pair in _aligned(then, otherwise)]
        return from_bits(bits, signed=True)

    def bitwise(self, symbol: str, left: Integer, right: Integer) -> Integer:
        combine = {"&": self.both, "|": self.either, "^": self.differ}[symbol]
        return from_bits([combine(*pair) for pair in _aligned(left, right)], signed=True)

    def equal(self, left: Integer, right: Integer) -> Formula:
        if isinstance(left, int) and isinstance(right, int):
            return int(left == right)
        return self.any([self.differ(*pair) for pair in reversed(_aligned(left, right))]) ^ 1

    def less(self, left: Integer, right: Integer) -> Formula:
        if isinstance(left, int) and isinstance(right, int):
            return int(left < right)
        *digits, signs = _aligned(left, right)
        result = FALSE
        for mine, theirs in (*digits, signs[::-1]):
            result = self.choose(self.differ(mine, theirs), theirs, result)
        return result

    def add(self, left: Integer, right: Integer) -> Integer:
        if isinstance(left, int) and isinstance(right, int):
            return left + right
        pairs = _aligned(left, right)
        carry, bits = FALSE, list[Formula]()
        for first, second in (*pairs, pairs[-1]):
            one = self.differ(first, second)
            bits.append(self.differ(one, carry))
            carry = self.choose(one, carry, min(first, second))
        return from_bits(bits, signed=True)

    def subtract(self, left: Integer, right: Integer) -> Integer:
        return complement(self.add(complement(left), right))

    def multiply(self, left: Integer, right: Integer) -> Integer:
        if isinstance(left, int) and isinstance(right, int):
            return left * right
        if isinstance(left, int):
            left, right = right, left
        *digits, sign = bits_of(right, width_of(right))
        total: Integer = 0
        for place, digit in enumerate(digits):
            total = self.add(total, self.select(digit, shifted(left, place), 0))
        return self.subtract(total, self.select(sign, shifted(left, len(digits)), 0))

    def divide(self, left: Integer, right: int) -> tuple[Integer, Integer]:
        """The quotient, rounded towards zero, and the remainder."""
        sign = self.less(left, 0)
        size, divisor = self._negated_if(sign, left), abs(right)
        if isinstance(size, int):
            quotient, rest = divmod(size, divisor)
        else:
            digits: list[Formula] = []
            rest = 0
            for digit in reversed(size):
                rest = self.add(shifted(rest, 1), from_bits([digit]))
                digits.append(self.less(rest, divisor) ^ 1)
                rest = self.select(digits[-1], self.subtract(rest, divisor), rest)
                rest = truncated(rest, (divisor - 1).bit_length())
            quotient = from_bits(digits[::-1])
        return self._negated_if(sign ^ (right < 0), quotient), self._negated_if(sign, rest)

    def _negated_if(self, condition: Formula, number: Integer) -> Integer:
        return self.select(condition, self.subtract(0, number), number) if condition else number


def _aligned(left: Integer, right: Integer) -> list[tuple[Formula, Formula]]:
    width = width_of(left, right)
    return list(zip(bits_of(left, width), bits_of(right, width), strict=True))
