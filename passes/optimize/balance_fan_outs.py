"""Spends gates and qubits to shorten the queues of gates at one qubit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...dialects.gate.circuit import Circuit, Gate, Step
from ...synthesis.ordering.depth import depth, harmless_reuse, one_layer
from ...synthesis.ordering.fan_outs import balanced
from ...synthesis.ordering.layering import layered
from ...synthesis.ordering.scheduling import peak, tightened
from ..base import CircuitPass
from .identities import cost


@dataclass(frozen=True)
class BalanceFanOuts(CircuitPass):
    """
    Turns many CX from one qubit, or onto one, into a tree of logarithmic depth.

    Other gates that share a control read copies of it, which at most double the qubits, within
    `max_qubits`. A circuit stays as it is if it gets no shallower, or if its layout is kept. With
    `decomposing`, a gate is taken to last as long as its decomposition.
    """

    name = "balance-fan-outs"

    max_qubits: int | None = None
    decomposing: bool = False

    def transform(self, circuit: Circuit) -> Circuit:
        if circuit.layout and circuit.layout.qubits:
            return circuit
        tight = replace(circuit, steps=tightened(circuit.steps))
        room = peak(tight.steps)
        width, heirs, most = len(circuit.inputs) + room, {}, self.max_qubits
        copies = width if most is None else max(0, min(width, most - width))
        if most is not None:
            heirs = harmless_reuse(tight, room).heirs
        duration = _cx_layers if self.decomposing else one_layer
        steps = balanced(tight, heirs, copies, duration)
        if steps is None:
            return circuit

        def layers(steps: Sequence[Step]) -> int:
            return depth(layered(steps, heirs, duration), duration)

        steps = tightened(steps)
        fits = most is None or len(circuit.inputs) + peak(steps) <= max(most, width)
        is_better = fits and layers(steps) < layers(tight.steps)
        return replace(circuit, steps=steps) if is_better else circuit


def _cx_layers(gate: Gate) -> int:
    """A one-qubit gate stands between each CX and the next."""
    return max(1, 2 * cost(gate) - 1)
