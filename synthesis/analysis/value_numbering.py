"""
Value numbering: names for the Boolean functions that wires hold along the paths of a circuit.

A value is a polynomial over GF(2) in the inputs and in one variable for each gate that makes a
superposition. Its name is what it comes to at a fixed random point of GF(2^127). So `a ^ b` is the
XOR of two values, `a ^ ONE` is the negation, and AND distributes over XOR however it was written.
Equal names mean equal functions. Equal functions can have different names, where only x * x = x
would show it and no rule below does.

Gulwani and Necula, "Global value numbering using random interpretation", POPL 2004. The variables
are those of a path sum: Amy, "Towards large-scale functional verification of universal quantum
circuits", arXiv:1805.06908.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from random import Random

from ...dialects.gate.circuit import (
    Alloc,
    Bit,
    Block,
    Control,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    bits_written,
    changed_by,
)

Value = int
ZERO: Value = 0
ONE: Value = 1

# Coefficients stand seven bits apart, so that an integer product never carries between them.
_DEGREE, _SPACING = 127, 7
_WIDTH = _DEGREE * _SPACING
_ELEMENT = sum(1 << place for place in range(0, _WIDTH, _SPACING))

_X, _Y, _SWAP, _PHASE, _RZ = Kind.X, Kind.Y, Kind.SWAP, Kind.PHASE, Kind.RZ

_MOST_FACTORS = 32
"""A wider conjunction counts as one factor, or a long chain of ANDs would take quadratic time."""


def _multiply(first: Value, second: Value) -> Value:
    """Modulo x^127 + x + 1."""
    product = first * second
    high = product >> _WIDTH
    return (product ^ high ^ high << _SPACING) & _ELEMENT


class Algebra:
    """Makes variables and conjunctions, and remembers what each conjunction was made of."""

    def __init__(self) -> None:
        self.factors: dict[Value, frozenset[Value]] = {}
        """For each value known to be a conjunction, the values that it conjoins."""
        self._random = Random(0)
        self._conjunctions: dict[frozenset[Value], Value] = {}
        self._planes: dict[tuple[Value, Value], Value] = {}

    def variable(self) -> Value:
        return self._random.getrandbits(_WIDTH) & _ELEMENT

    def conjoin(self, values: Iterable[Value]) -> Value:
        operands = frozenset(values)
        known = self._conjunctions.get(operands)
        if known is None:
            known = self._conjunctions[operands] = self._conjoin(operands)
        return known

    def _conjoin(self, operands: frozenset[Value]) -> Value:
        if ZERO in operands:
            return ZERO
        if ONE in operands:
            operands -= {ONE}
        if len(operands) < 2:
            return next(iter(operands), ONE)
        factors = self.factors
        literals, independent = operands, True
        for operand in operands:
            negation = operand ^ ONE
            if operand in factors or negation in factors or negation in operands:
                literals, independent = self._literals(operands)
                break
        if literals is None:
            return ZERO
        if len(literals) == 1:
            return next(iter(literals))
        if (known := self._conjunctions.get(literals)) is not None:
            return known
        product, *others = operands if independent else literals
        for other in others:
            product = _multiply(product, other)
        if len(operands) == 2:
            product = self._first_in_plane(product, *operands)
        self._conjunctions[literals] = product
        if product > ONE and len(literals) <= _MOST_FACTORS:
            factors.setdefault(product, literals)
        return product

    def _literals(self, operands: frozenset[Value]) -> tuple[frozenset[Value] | None, bool]:
        """The operands' factors (None if they conflict), and whether each one counts once."""
        factors = self.factors
        literals, count = set[Value](), 0
        for operand in operands:
            parts = factors.get(operand, (operand,))
            literals.update(parts)
            count += len(parts)
        independent = count == len(literals)
        for literal in sorted(literals):
            if literal ^ ONE in literals:
                return None, False
            denied = factors.get(literal ^ ONE)
            if denied is None:
                continue
            undecided = denied - literals
            if not undecided:
                return None, False
            if any(part ^ ONE in literals and part ^ ONE != literal for part in undecided):
                literals.remove(literal)
                independent = False
            elif len(undecided) == 1:
                literals.remove(literal)
                literals.update(part ^ ONE for part in undecided)
                independent = False
        return frozenset(literals), independent

    def _first_in_plane(self, product: Value, first: Value, second: Value) -> Value:
        """Products of two of a, b, a ^ b and their negations differ only by linear terms."""
        a, b, offset = first, second, ZERO
        if first & ONE:
            a, offset = first ^ ONE, second
        if second & ONE:
            b, offset = second ^ ONE, offset ^ a
        if a > b:
            a, b = b, a
        if (third := a ^ b) < b:
            offset ^= a
            a, b = (a, third) if a < third else (third, a)
        return self._planes.setdefault((a, b), product ^ offset) ^ offset

    def choose(self, condition: Value, then: Value, otherwise: Value) -> Value:
        return otherwise ^ self.conjoin((condition, then ^ otherwise))


class Numbering(Algebra):
    """The value of each live wire and of each bit, as the steps of a flat circuit are applied."""

    def __init__(self, inputs: Iterable[Wire]) -> None:
        super().__init__()
        self.wires: dict[Wire, Value] = {wire: self.variable() for wire in inputs}
        self.bits: dict[Bit, Value] = {}

    def of(self, control: Control) -> Value:
        return self.wires[control] if control >= 0 else self.wires[~control] ^ ONE

    def condition(self, controls: Sequence[Control]) -> Value:
        """The value that is 1 where all the controls hold."""
        wires = self.wires
        if len(controls) > 1:
            return self.conjoin([wires[c] if c >= 0 else wires[~c] ^ ONE for c in controls])
        return self.of(controls[0]) if controls else ONE

    def apply(self, step: Step) -> None:
        if type(step) is Gate:
            if step.targets:
                self.apply_where(self.condition(step.controls), step)
            return
        if type(step) is Alloc or type(step) is Reset:
            self.wires[step.wire] = ZERO
        elif type(step) is Release:
            del self.wires[step.wire]
        elif type(step) is Measure:
            self.bits[step.bit] = self.wires[step.wire]
        elif type(step) is If:
            self.branch(step, self._apply_all)
        else:
            self.wires.update({wire: self.variable() for wire in changed_by(step)})
            self.bits.update({bit: self.variable() for bit in bits_written(step)})

    def apply_where(self, condition: Value, gate: Gate) -> None:
        """Applies a gate whose condition is already known."""
        wires, kind = self.wires, gate.kind
        if kind is _X or kind is _Y:
            wires[gate.targets[0]] ^= condition
        elif kind is _SWAP:
            first, second = gate.targets
            new_first = self.choose(condition, wires[second], wires[first])
            wires[second] ^= wires[first] ^ new_first
            wires[first] = new_first
        elif kind is not _PHASE and kind is not _RZ:
            (target,) = gate.targets
            change = self.variable()
            if condition == ONE:
                wires[target] = change
            else:
                wires[target] ^= self.conjoin((condition, change))

    def branch(self, step: If, visit: Callable[[Block], Block]) -> If:
        """Has `visit` apply each arm from the present values, and joins what the two leave."""
        condition = self.bits.get(step.bit, ZERO)
        wires = {wire: self.wires[wire] for wire in sorted(step.wires)}
        bits = {bit: self.bits.get(bit, ZERO) for bit in bits_written(step)}
        then = visit(step.then)
        for saved, current in ((wires, self.wires), (bits, self.bits)):
            for key, before in saved.items():
                saved[key], current[key] = current.get(key, ZERO), before
        otherwise = visit(step.otherwise)
        for saved, current in ((wires, self.wires), (bits, self.bits)):
            for key, after_then in saved.items():
                current[key] = self.choose(condition, after_then, current[key])
        return If(step.bit, then, otherwise, origin=step.origin)

    def _apply_all(self, block: Block) -> Block:
        for step in block:
            self.apply(step)
        return block
