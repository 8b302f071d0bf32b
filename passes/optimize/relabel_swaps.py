"""Turns swaps into a renaming of the wires that follow."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...dialects.gate.circuit import Circuit, Gate, Kind, Release, Step, Wire, renamed_step
from .sweep import Sweep


@dataclass(frozen=True)
class RelabelSwaps(Sweep):
    """
    Removes each uncontrolled swap, and exchanges its two wires in all that follows.

    What remains is a permutation of the outputs. It is free for a closed program, and for an
    operator it takes at most as many swaps as were removed.
    """

    name = "relabel-swaps"

    def sweep(self, circuit: Circuit) -> Circuit:
        names: dict[Wire, Wire] = {}
        steps: list[Step] = []
        for step in circuit.steps:
            if type(step) is Gate and step.kind is Kind.SWAP and not step.controls:
                first, second = step.targets
                names[first], names[second] = names.get(second, second), names.get(first, first)
            else:
                steps.append(renamed_step(step, names) if names else step)
                if type(step) is Release:
                    names.pop(step.wire, None)
        outputs = tuple(names.get(wire, wire) for wire in circuit.outputs)
        return replace(circuit, steps=steps, outputs=outputs)
