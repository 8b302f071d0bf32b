"""Leaves each gate with a few controls, in a linear number of Toffolis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Gate,
    If,
    Kind,
    Release,
    Step,
    Wire,
    flip,
    wires_of,
)
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Trace
from ...synthesis.costs import CX, Costs, check_gate_set
from ...synthesis.gates.multi_controlled import tree_of_ands, with_one_ancilla, without_clean_qubits
from ...synthesis.gates.targets import with_plain_targets
from ..base import CircuitPass
from .blocks import in_arms, measured_outputs, widths


@dataclass(frozen=True)
class SplitControls(CircuitPass):
    """
    Splits gates with many controls into Toffolis that are undone again.

    One clean ancilla serves any number of controls, at 6 CX each. Where `max_qubits` leaves no room
    for it, an idle qubit is borrowed, or the gate is built from smaller rotations. With `dynamic`,
    each AND gets an ancilla of its own, so that `measure-ands` can undo it. With `trees`, each gets
    one too, and the ANDs form a tree of logarithmic depth.
    """

    name = "split-controls"

    gate_set: str = CX
    max_qubits: int | None = None
    dynamic: bool = False
    trees: bool = False

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        check_gate_set(self.gate_set)
        most = math.inf if self.max_qubits is None else self.max_qubits
        splitter = _Splitter(Costs(self.gate_set, self.dynamic), most, self.trees, circuit)
        steps = splitter.block(circuit.steps, len(circuit.inputs), measured_outputs(circuit))
        return replace(circuit, steps=steps)


class _Splitter:
    def __init__(self, costs: Costs, most_qubits: float, trees: bool, circuit: Circuit) -> None:
        self._costs, self._trees, self._no_reset = costs, trees, circuit.no_reset
        self._fresh = count(circuit.unused_wire())
        self._live = dict.fromkeys(circuit.inputs)
        # Qubits that the circuit needs anyway are free to use.
        needed = widths(circuit.steps, len(self._live), circuit.no_reset)
        self._most_qubits = max(most_qubits, *needed, 0)

    def block(self, steps: Sequence[Step], taken: int, measured: Sequence[Wire] = ()) -> list[Step]:
        steps = with_plain_targets(steps)
        trace = None
        counts = widths(steps, taken, self._no_reset)
        result: list[Step] = []
        for index, step in enumerate(steps):
            if type(step) is Gate:
                if len(step.controls) > 1 and len(step.controls) > self._kept(step, False):
                    trace = trace or Trace(steps, measured)
                    result += self._split(step, index, trace, counts)
                    continue
            elif type(step) is Alloc:
                self._live[step.wire] = None
            elif type(step) is Release:
                del self._live[step.wire]
            elif type(step) is If:
                step = in_arms(step, lambda arm, taken=counts[index]: self.block(arm, taken))
            result.append(step)
        return result

    def _kept(self, gate: Gate, relaxed: bool) -> int:
        return self._costs.controls_kept(gate, relaxed)

    def _split(self, gate: Gate, index: int, trace: Trace, counts: Sequence[int]) -> Sequence[Step]:
        room = self._most_qubits - counts[index]
        partner_room = self._most_qubits - counts[trace.partners.get(index, index)]
        relaxed = gate.kind is Kind.X and trace.is_relaxed(index)
        kept = self._kept(gate, relaxed and (partner_room > 0 or len(gate.controls) <= 3))
        if self._trees and gate.kind is Kind.X and min(room, partner_room) >= len(gate.controls):
            kept = min(kept, 2)
        if len(gate.controls) <= kept:
            return [gate]
        # Partners must be split alike, whichever wires hold their values.
        gate = gate._replace(controls=tuple([each.control for each in trace.controls(index)]))
        if room > 0:
            return self._with_clean_qubits(gate, kept, room)
        busy = set(wires_of(gate))
        idle = next((wire for wire in self._live if wire not in busy), None)
        return without_clean_qubits(gate, idle)

    def _with_clean_qubits(self, gate: Gate, kept: int, room: float) -> Sequence[Step]:
        controls, origin, widest = gate.controls, gate.origin, self._costs.widest_and
        if (self._costs.dynamic or self._trees) and room >= len(controls) - kept:
            ancillas = [next(self._fresh) for _ in controls[kept:]]
            compute, left = tree_of_ands(controls, [~wire for wire in ancillas], origin)
        elif kept == 1 and len(controls) <= widest:
            left = ancillas = [next(self._fresh)]
            compute = [flip(ancillas[0], *controls, origin=origin)]
        else:
            ancillas = [next(self._fresh)]
            compute, left = with_one_ancilla(controls, ancillas[0], max(kept, 2), widest, origin)
            if kept == 1 and room > 1:
                ancillas.append(next(self._fresh))
                compute.append(flip(ancillas[1], *left, origin=origin))
                left = ancillas[1:]
        return [
            *map(Alloc, ancillas),
            *compute,
            gate._replace(controls=tuple(left)),
            *reversed(compute),
            *map(Release, reversed(ancillas)),
        ]
