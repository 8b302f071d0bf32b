"""
Branches on formulas, from conditionals that each test one bit.

OpenQASM importers take no more than that. The number of conditionals is linear in the formula.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ....dialects.gate.circuit import (
    Alloc,
    Bit,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Step,
    Wire,
    flip,
)
from ....dialects.pqk.formulas import Connective, Formula, Test, without_negation

_MOST_NESTED = 8
"""Qiskit's importer recurses over nested conditionals, and soon runs out of stack."""

_MOST_COPIED = 4
"""Writing so many gates twice is better than a qubit and a measurement."""


class Conditionals:
    def __init__(
        self,
        bit_of: Callable[[str], Bit],
        new_bit: Callable[[], Bit],
        new_ancilla: Callable[[], Wire],
    ) -> None:
        self._bit_of, self._new_bit, self._new_ancilla = bit_of, new_bit, new_ancilla

    def branch(self, test: Test, then: list[Step], otherwise: list[Step]) -> list[Step]:
        test, is_negated = without_negation(test)
        then, otherwise = (otherwise, then) if is_negated else (then, otherwise)
        if then == otherwise:
            return then
        if isinstance(test, str):
            return [If(self._bit_of(test), tuple(then), tuple(otherwise))]
        connective, operands = test
        is_xor, is_or = connective is Connective.XOR, connective is Connective.OR
        if not is_xor and not (then if is_or else otherwise):
            return self._nested(test, then, otherwise)
        alone = [] if then and otherwise else then or otherwise
        if is_xor and _is_involution(alone):
            return otherwise + [step for each in operands for step in self.branch(each, alone, [])]
        if len(operands) == 2 and all(map(_is_literal, operands)) and _is_small(then + otherwise):
            if not is_xor:
                return self._nested(test, then, otherwise)
            odd = self.branch(operands[1], then, otherwise)
            return self.branch(operands[0], self.branch(operands[1], otherwise, then), odd)
        if _is_involution(alone):
            return alone + self._nested(test, otherwise, then)
        steps, bit = self._evaluate(test)
        return [*steps, If(bit, tuple(then), tuple(otherwise))]

    def _nested(self, formula: Formula, then: list[Step], otherwise: list[Step]) -> list[Step]:
        """For `and` and `or`. The arm that one operand can settle is written for each."""
        connective, operands = formula
        is_or = connective is Connective.OR
        inner, settled = (otherwise, then) if is_or else (then, otherwise)
        if len(operands) > _MOST_NESTED:
            steps, bit = self._evaluate_long(formula)
            return [*steps, If(bit, tuple(then), tuple(otherwise))]
        # Formulas go innermost, where one of them may get by without a qubit.
        outermost_first = sorted(operands, key=_is_literal, reverse=True)
        for operand in reversed(outermost_first):
            inner = self.branch(operand, *((settled, inner) if is_or else (inner, settled)))
        return inner

    def _evaluate(self, test: Test) -> tuple[list[Step], Bit]:
        return self._measured(lambda flips: self.branch(test, flips, []))

    def _evaluate_long(self, formula: Formula) -> tuple[list[Step], Bit]:
        """A few operands at a time, each time under the result so far."""
        connective, operands = formula
        steps, bit = self._evaluate(Formula(connective, operands[:_MOST_NESTED]))
        for start in range(_MOST_NESTED, len(operands), _MOST_NESTED):
            rest = Formula(connective, operands[start : start + _MOST_NESTED])

            def go_on(flips: list[Step], rest: Formula = rest, so_far: Bit = bit) -> list[Step]:
                undecided = tuple(self.branch(rest, flips, []))
                is_or = connective is Connective.OR
                return [If(so_far, tuple(flips), undecided) if is_or else If(so_far, undecided)]

            more, bit = self._measured(go_on)
            steps += more
        return steps, bit

    def _measured(self, where: Callable[[list[Step]], list[Step]]) -> tuple[list[Step], Bit]:
        """With no classical assignment, a value reaches a bit by way of a qubit."""
        qubit, bit = self._new_ancilla(), self._new_bit()
        flips = where([flip(qubit)])
        return [Alloc(qubit), *flips, Measure(qubit, bit), Release(qubit, Fate.DISCARD)], bit


def _is_literal(test: Test) -> bool:
    return isinstance(without_negation(test)[0], str)


def _is_small(steps: Sequence[Step]) -> bool:
    return len(steps) <= _MOST_COPIED and all(isinstance(step, Gate) for step in steps)


def _is_involution(steps: Sequence[Step]) -> bool:
    """One gate on one qubit that undoes itself, so that applying it for each operand is an XOR."""
    if len(steps) != 1 or not isinstance(gate := steps[0], Gate):
        return False
    if gate.kind is Kind.PHASE:
        return gate.angle == 1 and len(gate.controls) == 1
    return gate.kind in (Kind.X, Kind.Y, Kind.H) and not gate.controls
