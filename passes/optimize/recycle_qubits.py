"""Shortens the lives of qubits, so that fewer are alive at once."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    If,
    Kind,
    Release,
    Reset,
    Step,
    Wire,
    renamed_step,
)
from ...synthesis.analysis.value_numbering import ZERO, Numbering
from ...synthesis.ordering.scheduling import lowest_peak, tightened
from ..base import CircuitPass


@dataclass(frozen=True)
class RecycleQubits(CircuitPass):
    """
    Allocates each qubit as late, and releases it as early, as it can be.

    A qubit that is provably zero between two uses is given up in between. Independent work is
    reordered where that lowers the number of qubits alive at once, and only there.
    """

    name = "recycle-qubits"

    def transform(self, circuit: Circuit) -> Circuit:
        if not any(type(step) in (Alloc, Release, If) for step in circuit.steps):
            return circuit
        circuit = _split_lives(circuit)
        floor = max(0, len(circuit.outputs) - len(circuit.inputs))
        return replace(circuit, steps=lowest_peak(tightened(circuit.steps), floor))


def _split_lives(circuit: Circuit) -> Circuit:
    """Inputs are left whole: moving an operator's wire to another qubit could cost a swap."""
    numbering = Numbering(circuit.inputs)
    # In a gate set, H gates hide what Toffolis compute, so only resets are worth following.
    follows_values = circuit.gate_set == "native"
    fresh = count(circuit.unused_wire())
    inputs = set(circuit.inputs)
    names: dict[Wire, Wire] = {}
    steps: list[Step] = []

    def start_again(wire: Wire, fate: Fate) -> None:
        steps.append(Release(names.get(wire, wire), fate))
        names[wire] = next(fresh)
        steps.append(Alloc(names[wire]))

    for step in circuit.steps:
        if follows_values:
            numbering.apply(step)
        if type(step) is Reset and step.wire not in inputs:
            start_again(step.wire, Fate.DISCARD)
            continue
        steps.append(renamed_step(step, names) if names else step)
        if follows_values and type(step) is Gate and step.kind is Kind.X:
            (target,) = step.targets
            if numbering.wires[target] == ZERO and target not in inputs:
                start_again(target, Fate.ZERO)
        elif type(step) is Release:
            names.pop(step.wire, None)
    outputs = tuple(names.get(wire, wire) for wire in circuit.outputs)
    return replace(circuit, steps=steps, outputs=outputs)
