"""Trades resets for qubits."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Release,
    Reset,
    Step,
    Wire,
    changed_by,
    renamed,
)
from ...dialects.gate.loops import Carried
from ..base import CircuitPass


@dataclass(frozen=True)
class RemoveResets(CircuitPass):
    """
    Puts a new qubit in the place of each reset, and marks the function `qopt.no_reset`.

    Backends then give a new wire only a qubit that is known to be zero. A reset in a conditional or
    a loop has feed-forward at hand, so they write it as a measurement and a conditional X.
    A circuit whose layout is kept gets no new qubit, and keeps its own resets.
    """

    name = "remove-resets"

    def transform(self, circuit: Circuit) -> Circuit:
        kinds = {type(step) for step in circuit.steps}
        if Carried in kinds:
            return circuit
        if Reset not in kinds or circuit.keeps_qubits:
            return replace(circuit, no_reset=True)
        fresh, names, untouched = count(circuit.unused_wire()), dict[Wire, Wire](), set[Wire]()
        steps: list[Step] = []
        for step in circuit.steps:
            if type(step) is Alloc:
                untouched.add(step.wire)
                steps.append(step)
            elif type(step) is not Reset:
                untouched.difference_update(changed_by(step))
                steps += renamed([step], names)
            elif step.wire not in untouched:
                old, names[step.wire] = names.get(step.wire, step.wire), next(fresh)
                steps += Release(old, Fate.DISCARD), Alloc(names[step.wire])
                untouched.add(step.wire)
        outputs = tuple(names.get(wire, wire) for wire in circuit.outputs)
        return replace(circuit, steps=steps, outputs=outputs, no_reset=True)
