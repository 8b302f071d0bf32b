"""
Runs two arms as one, where the second is the first on negated qubits.

Counting down is counting up on the complement, and a - b is the complement of ~a + b.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from collections.abc import Set as AbstractSet
from functools import reduce
from itertools import islice, takewhile

from ...dialects.gate.circuit import (
    Alloc,
    Conjugate,
    Control,
    Controlled,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    flip,
    inverse,
    walk,
    wire_of,
    wires_of,
)
from ...dialects.logic.graph import Graph, Signal
from ..analysis.value_numbering import ONE, ZERO, Algebra, Numbering, Value


def inputs_to_negate(changes: Graph, choice: int) -> list[int]:
    """
    The inputs to negate where input `choice` is 1, for a permutation to act as where it is 0.

    Output k of `changes` flips input k. The result is empty if no such inputs are found.
    """
    read = reduce(int.__or__, changes.supports())
    negated = [k for k, change in enumerate(changes.outputs) if change and read >> k & 1]
    algebra = Algebra()
    start = [algebra.variable() for _ in range(changes.inputs)]

    def outputs(chosen: Value) -> list[Value]:
        values = [ONE, *start]
        values[choice + 1] = chosen
        for k in negated:
            values[k + 1] ^= chosen

        def value(signal: Signal) -> Value:
            return reduce(int.__xor__, map(values.__getitem__, signal), ZERO)

        for operands in changes.ands:
            values.append(algebra.conjoin(map(value, operands)))
        return list(map(value, changes.outputs))

    is_choice = read >> choice & 1 and not changes.outputs[choice]
    return negated if is_choice and outputs(ZERO) == outputs(ONE) else []


def with_negated_arms_merged(steps: Sequence[Step]) -> list[Step]:
    """For neighbouring classical bodies whose controls differ in sign alone."""
    result: list[Step] = []
    for step in steps:
        if result and (merged := _merged(result, step)):
            result[-1] = merged
        else:
            result.append(step)
    return result


def _merged(earlier: Sequence[Step], second: Step) -> Step | None:
    first = earlier[-1]
    if type(second) is not Controlled or type(first) is not Controlled:
        return None
    if set(map(wire_of, first.controls)) != set(map(wire_of, second.controls)):
        return None
    if (first.wires, first.changed) != (second.wires, second.changed):
        return None
    kept, other = sorted((first, second), key=lambda arm: arm.size)
    opposed = [control for control in other.controls if ~control in kept.controls]
    if not opposed or not all(map(_is_classical, walk((*kept.body, *other.body)))):
        return None
    choice, also_negated = opposed[0], list(map(wire_of, opposed[1:]))
    numbering = Numbering(sorted(kept.wires))
    before = takewhile(lambda step: type(step) is Alloc, islice(reversed(earlier), 1, None))
    zeros = kept.wires.intersection(wire for step in before for wire in wires_of(step))
    start = numbering.wires | dict.fromkeys(zeros, ZERO)

    def outcome(arm: Controlled, negated: AbstractSet[Wire]) -> list[Value] | None:
        numbering.wires = {wire: value ^ (wire in negated) for wire, value in start.items()}
        if not _run(arm.body, ONE, numbering):
            return None
        return [numbering.wires[wire] ^ (wire in negated) for wire in start]

    wanted = outcome(other, set())
    if not wanted:
        return None
    moved = frozenset(w for w, value in zip(start, wanted, strict=True) if value != start[w])
    for negated in dict.fromkeys(each - zeros for each in (*_guesses(kept, other), moved)):
        if outcome(kept, negated) == wanted:
            common = tuple(control for control in kept.controls if control != ~choice)
            wires = *also_negated, *sorted(negated)
            negation = tuple(flip(wire, choice, origin=other.origin) for wire in wires)
            return Conjugate(negation, (Controlled(common, kept.body),) if common else kept.body)
    return None


def _guesses(kept: Controlled, other: Controlled) -> Iterable[frozenset[Wire]]:
    """Negating a wire that is only flipped would change nothing."""
    mine, theirs = _literals(kept), _literals(other)
    read = kept.wires.intersection(map(wire_of, mine))
    opposed = read.intersection(map(wire_of, mine ^ theirs))
    return opposed, read & kept.changed, opposed | read & kept.changed, read


def _literals(arm: Controlled) -> set[Control]:
    literals = set[Control]()
    for step in walk(arm.body):
        if isinstance(step, Gate | Controlled):
            literals.update(step.controls)
        if type(step) is Gate and step.kind is Kind.SWAP:
            literals.update(step.targets)
    return literals


def _is_classical(step: Step) -> bool:
    if type(step) is Gate:
        return step.kind in (Kind.X, Kind.SWAP)
    return isinstance(step, Controlled | Conjugate | Alloc | Release)


def _run(steps: Sequence[Step], condition: Value, numbering: Numbering) -> bool:
    """Says whether every ancilla provably ends as zero, whatever the other wires hold."""
    for step in steps:
        if isinstance(step, Gate | Controlled):
            inner = numbering.conjoin([condition, *map(numbering.of, step.controls)])
            if isinstance(step, Gate):
                numbering.apply_where(inner, step)
            elif not _run(step.body, inner, numbering):
                return False
        elif type(step) is Conjugate:
            whole = *step.compute, *step.action, *inverse(step.compute)
            if not _run(whole, condition, numbering):
                return False
        elif type(step) is Release and numbering.wires[step.wire] != ZERO:
            return False
        else:
            numbering.apply(step)
    return True
