"""Circuits on numbered qubits, in which a failure is a measured bit, as plain circuits again."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ..dialects.gate.circuit import (
    Alloc,
    Bit,
    Block,
    Circuit,
    Fate,
    If,
    Measure,
    Opaque,
    Release,
    Step,
    Wire,
    flip,
    walk,
)


def failing_on(circuit: Circuit, bits: Collection[Bit]) -> Circuit:
    """The circuit whose runs fail where one of these bits ends as 1."""
    flag = circuit.unused_wire()
    uses = Counter(bit for step in walk(circuit.steps) for bit in _bits_of(step))
    at_once = set[Bit]()

    def tested(steps: Iterable[Step]) -> Block:
        result: list[Step] = []
        for step in steps:
            # A run that goes on has seen 0, so no runs need to be kept apart.
            if isinstance(step, Measure) and step.bit in bits and uses[step.bit] == 1:
                at_once.add(step.bit)
                result += Alloc(flag), flip(flag, step.wire), Release(flag, Fate.FLAG)
            else:
                result.append(If(step.bit, *map(tested, step.blocks)) if type(step) is If else step)
        return tuple(result)

    steps = list(tested(circuit.steps))
    for bit in sorted(set(bits) - at_once):
        steps += Alloc(flag), If(bit, (flip(flag),)), Release(flag, Fate.FLAG)
    return replace(circuit, steps=steps)


def placed_circuit(
    like: Circuit, qubits: int, placed: Sequence[Step], out: Sequence[Bit], dirty: Collection[Wire]
) -> Circuit:
    """
    Reads steps on qubits as an implementation of `like`, whose result, if measured, is `out`.

    Qubits other than the outputs must end as zero, unless they are `dirty`.
    """
    steps = [*map(Alloc, range(len(like.inputs), qubits)), *placed]
    outputs = list(range(len(like.outputs)))
    if like.measured:
        # The last measurements are left out: the simulator would keep their runs apart.
        holders: dict[Bit, Wire] = {}
        awaited = set(out).difference(*like.registers.values())
        while steps and type(last := steps[-1]) is Measure and last.bit in awaited:
            if last.wire in holders.values():
                break
            awaited.remove(last.bit)
            holders[last.bit] = last.wire
            steps.pop()
        for copy, bit in enumerate([bit for bit in out if bit not in holders], qubits):
            steps += Alloc(copy), If(bit, (flip(copy),))
            holders[bit] = copy
        outputs = [holders[bit] for bit in out]
    for qubit in sorted(set(range(qubits)) - set(outputs)):
        steps.append(Release(qubit, Fate.DISCARD if like.measured or qubit in dirty else Fate.ZERO))
    inputs = tuple(range(len(like.inputs)))
    return Circuit(inputs, steps, tuple(outputs), like.measured, like.registers, like.gate_set)


def _bits_of(step: Step) -> Sequence[Bit]:
    if isinstance(step, Measure | If):
        return [step.bit]
    return step.used_bits if isinstance(step, Opaque) else ()
