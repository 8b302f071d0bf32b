"""
What variables hold, and what the circuit's bits hold.

A variable holds a formula, which costs nothing until something tests it. Each change is logged, so
that the arms of a branch can be tried from the same state and then joined.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

from ...dialects.gate.circuit import Bit
from .formulas import FALSE, TRUE, Arithmetic, Formula, Integer, from_bits
from .values import Type, Value, Whole, zero

Content = TypeVar("Content")

Continuation = tuple[Formula, Formula, "Continuation"] | None
"""While a condition is evaluated: what to evaluate next if it holds, and if it does not."""

_MOST_ATOMS_TO_SPLIT = 16


class Undecided(Exception):
    """A constant is needed, such as an angle or an index, and it depends on this formula."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula


class Choice(NamedTuple):
    """Values that are not made of bits are joined as this."""

    condition: Formula
    then: Value | Choice
    otherwise: Value | Choice


class Cell(Generic[Content]):
    __slots__ = ("serial", "value")

    def __init__(self, memory: Memory, value: Content) -> None:
        self.serial = next(memory.serials)
        self.value = value

    def joined(self, memory: Memory, condition: Formula, then: Content, other: Content) -> Content:
        raise NotImplementedError


class Home(Cell[Formula | None]):
    """A bit of the circuit, and the formula that it holds, if that is known."""

    __slots__ = ("bit",)

    def __init__(self, memory: Memory, value: Formula | None = None) -> None:
        super().__init__(memory, value)
        self.bit: Bit = self.serial

    def joined(
        self, memory: Memory, condition: Formula, then: Formula | None, other: Formula | None
    ) -> Formula | None:
        if then is None or other is None:
            return None
        return memory.formulas.choose(condition, then, other)


class BitCell(Cell[Formula]):
    """One bit of a variable. A measurement into it goes to its home."""

    __slots__ = ("home",)

    def __init__(self, memory: Memory, value: Formula = FALSE) -> None:
        super().__init__(memory, value)
        # In a loop, the circuit's bit still has what the round before left in it.
        self.home = Home(memory, None if memory.loops else FALSE)

    def joined(self, memory: Memory, condition: Formula, then: Formula, other: Formula) -> Formula:
        return memory.formulas.choose(condition, then, other)


class NumberCell(Cell[Value | Choice]):
    __slots__ = ("type",)

    def __init__(self, memory: Memory, type: Type, value: Value | None = None) -> None:
        super().__init__(memory, value or zero(type))
        self.type = type

    def joined(
        self, memory: Memory, condition: Formula, then: Value | Choice, other: Value | Choice
    ) -> Value | Choice:
        if isinstance(then, Whole) and isinstance(other, Whole):
            return Whole(self.type, memory.formulas.select(condition, then.number, other.number))
        return then if then is other else Choice(condition, then, other)


class Memory:
    def __init__(self) -> None:
        self.formulas = Arithmetic()
        self.serials = count()
        self.loops = 0
        """How many loops of the circuit are open."""
        self.assumed: dict[Formula, Formula] = {}
        """The case that a statement is being compiled for."""
        self.log: list[tuple[Cell[Any], Any]] = []
        self._homes: dict[Formula, list[Home]] = {}

    def set(self, cell: Cell[Content], value: Content) -> None:
        self.log.append((cell, cell.value))
        cell.value = value
        if isinstance(cell, Home) and isinstance(value, int) and value > TRUE:
            self._homes.setdefault(value | 1, []).append(cell)

    def undo(self, length: int) -> None:
        while len(self.log) > length:
            cell, cell.value = self.log.pop()

    def new_atom(self) -> tuple[Formula, Bit]:
        """And a bit of its own, which must be written where the atom is made, if it is read."""
        atom = self.formulas.atom()
        own = Home(self, atom)
        self._homes[atom | 1] = [own]
        return atom, own.bit

    def holders(self, formula: Formula) -> Iterator[tuple[Bit, bool]]:
        """The bits that hold it now, and whether negated. An atom's own bit comes last."""
        for home in reversed(self._homes.get(formula | 1, ())):
            if home.value is not None and home.value | 1 == formula | 1:
                yield home.bit, home.value != formula

    def holder(self, formula: Formula) -> tuple[Bit, bool] | None:
        return next(self.holders(formula), None)

    def read(self, cell: NumberCell) -> Value:
        value = cell.value
        while isinstance(value, Choice):
            value = value.then if self._decide(value.condition) else value.otherwise
        return value

    def constant(self, number: Integer) -> int:
        """Its value in the assumed case. Raises Undecided if that does not tell."""
        if not isinstance(number, int):
            return self.constant(from_bits([self._decide(bit) for bit in number], signed=True))
        return number

    def _decide(self, formula: Formula) -> Formula:
        """Small formulas are decided by their atoms, so that no impossible case arises."""
        rest: Continuation = None
        while True:
            formula = self.assumed.get(formula, formula)
            if formula <= TRUE:
                if rest is None:
                    return formula
                formula, rest = rest[0] if formula else rest[1], rest[2]
                continue
            parts = self.formulas.parts(formula)
            is_large = self.formulas.weight(formula) > _MOST_ATOMS_TO_SPLIT
            if parts is None or is_large or self.holder(formula):
                raise Undecided(formula)
            formula, rest = parts[0], (parts[1], parts[2], rest)
