"""
Removes the ancillas that are only flipped, or only flipped and read by Z gates.

Such a qubit never mixes |+> with |->. As it starts and ends in |0>, each of the two does to the
other wires what |0> does. On |+> a flip does nothing, and on |-> it is a phase on its controls.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Fate,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    phase,
    wire_of,
    wires_of,
)
from .identities import cost


def without_unread_ancillas(steps: Sequence[Step], *, may_add_phases: bool) -> Block:
    allocated: dict[Wire, int] = {}
    released: dict[Wire, int] = {}
    uses = defaultdict[Wire, list[int]](list)
    for index, step in enumerate(steps):
        if type(step) is Alloc:
            allocated[step.wire] = index
        elif type(step) is Release:
            if step.wire in allocated and (step.fate is Fate.ZERO or step.wire not in uses):
                released[step.wire] = index
        else:
            for wire in wires_of(step):
                if wire in allocated:
                    uses[wire].append(index)

    result: list[Step | None] = list(steps)
    # Inner ancillas go first: they are released first, and they read the outer ones.
    pending = list(reversed(released))
    waiting = set(pending)
    while pending:
        wire = pending.pop()
        waiting.remove(wire)
        changes = _changes_without(wire, uses[wire], result, may_add_phases)
        if changes is None:
            continue
        result[allocated[wire]] = result[released.pop(wire)] = None
        for index, old, new in changes:
            result[index] = new
            for other in map(wire_of, old.controls):
                if other in released and other not in waiting:
                    waiting.add(other)
                    pending.append(other)
    return tuple([step for step in result if step is not None])


def _changes_without(
    wire: Wire, uses: Sequence[int], steps: Sequence[Step | None], may_add_phases: bool
) -> list[tuple[int, Gate, Gate | None]] | None:
    """For each gate on the wire: its place, the gate, and what takes its place."""
    changes: list[tuple[int, Gate, Gate | None]] = []
    flips: tuple[list[tuple[int, Gate]], ...] = [], []
    parity = 0
    for index in uses:
        gate = steps[index]
        if gate is None:
            continue
        if type(gate) is not Gate:
            return None
        if gate.kind is Kind.X and gate.targets[0] == wire:
            flips[parity].append((index, gate))
        elif may_add_phases and _is_z(gate):
            sign = None if gate.controls[0] >= 0 else phase(1.0, origin=gate.origin)
            changes.append((index, gate, sign))
            parity ^= 1
        else:
            return None
    on_minus, on_plus = sorted(flips, key=lambda each: sum(1 + cost(gate) for _, gate in each))
    changes += [(index, gate, None) for index, gate in on_plus]
    for index, gate in on_minus:
        changes.append((index, gate, phase(1.0, *gate.controls, origin=gate.origin)))
    return changes


def _is_z(gate: Gate) -> bool:
    return gate.kind is Kind.PHASE and gate.angle == 1 and len(gate.controls) == 1
