"""Drops controls by listing the basis states that can occur."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Control,
    Fate,
    Gate,
    Measure,
    Release,
    Reset,
    Step,
    changed_by,
    wires_of,
)
from ...synthesis.analysis.reachable_states import CLASSICAL_KINDS, Reachable, Table
from .sweep import Sweep

_MOST_CONTROLS = 24
_MOST_IMPLIED = 10
_TRIED, _STEPS_PER_GAIN = 20_000, 20
"""After so many steps, it goes on only as long as it prunes one in so many."""


@dataclass(frozen=True)
class PruneControls(Sweep):
    """
    Drops the controls and gates that make no difference on any basis state that can occur.

    It lists those states for small groups of wires, so within a group it misses no Boolean fact:
    it sees unused encodings, padding and every way of uncomputing. A flag or a discard that is
    always zero becomes a plain release. `if_closed` leaves a circuit with inputs alone, since most
    of its states can occur.
    """

    name = "prune-controls"

    if_closed: bool = False

    def sweep(self, circuit: Circuit) -> Circuit:
        if circuit.gate_set != "native" or (self.if_closed and circuit.inputs):
            return circuit
        reachable = Reachable()
        steps: list[Step] = []
        gains = 0
        for index, step in enumerate(circuit.steps):
            if index > _TRIED + _STEPS_PER_GAIN * gains:
                steps += circuit.steps[index:]
                break
            if type(step) is Gate:
                steps += (pruned := _gate(step, reachable))
                gains += pruned != [step]
                continue
            if isinstance(step, Release) and step.fate is not Fate.ZERO:
                step = Release(step.wire) if reachable.is_zero(step.wire) else step
            if isinstance(step, (Alloc, Reset)):
                reachable.assign(step.wire, 0)
            elif not isinstance(step, Measure):
                for wire in changed_by(step):
                    reachable.forget(wire)
            steps.append(step)
        return replace(circuit, steps=steps)


def _gate(gate: Gate, reachable: Reachable) -> list[Gate]:
    wires = tuple(wires_of(gate))
    if not gate.targets and len(wires) > 1 and not reachable.are_related(wires):
        return [gate]
    is_classical = gate.kind in CLASSICAL_KINDS
    table, pruned = None, gate
    if (gate.controls or is_classical) and len(gate.controls) <= _MOST_CONTROLS:
        table = reachable.joint(wires)
    if table is not None and gate.controls:
        controls = _fewest_controls(gate, table)
        if controls is None:
            return []
        if controls != gate.controls:
            pruned = gate._replace(controls=controls)
    reachable.apply(gate, table)
    return [pruned]


def _fewest_controls(gate: Gate, table: Table) -> tuple[Control, ...] | None:
    """None if the gate never does anything."""
    matters = table.every_row
    if len(gate.targets) == 2:
        matters = table.columns[gate.targets[0]] ^ table.columns[gate.targets[1]]
    fires = table.where(gate.controls) & matters
    if not fires:
        return None
    controls = gate.controls
    if len(controls) == 1:
        return () if fires == matters else controls
    for control in gate.controls:
        others = tuple([c for c in controls if c != control])
        if table.where(others) & matters == fires:
            controls = others
    if len(controls) < 2:
        return controls
    implied: list[Control] = []
    for wire, column in table.columns.items():
        if wire not in gate.targets and column & fires in (0, fires):
            implied.append(wire if column & fires else ~wire)
    candidates: list[tuple[Control, ...]] = [(control,) for control in implied]
    if len(controls) > 2 and len(implied) > len(controls):
        candidates += combinations(implied[:_MOST_IMPLIED], 2)
    return next((each for each in candidates if table.where(each) & matters == fires), controls)
