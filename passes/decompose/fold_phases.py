"""Joins the phases that depend on the same parity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Gate,
    Kind,
    Measure,
    Reset,
    Step,
    Wire,
    changed_by,
    phase,
)
from ...support.angles import add_angles
from ...synthesis.analysis.value_numbering import Value
from ..base import CircuitPass
from .blocks import in_every_block


@dataclass(frozen=True)
class FoldPhases(CircuitPass):
    """
    Adds up the one-qubit phases and `rz` gates whose qubits hold the same parity.

    Parities are followed through X and CX, however far apart the gates are. A phase on a constant
    becomes a global phase.
    """

    name = "fold-phases"

    def transform(self, circuit: Circuit) -> Circuit:
        return in_every_block(circuit, _fold)


def _fold(steps: Sequence[Step]) -> list[Step]:
    # Nothing is multiplied, so any random bits can name a variable.
    held = defaultdict[Wire, Value](partial(Random(0).getrandbits, 128))
    x, diagonal, rz = Kind.X, Kind.PHASE, Kind.RZ
    first: dict[Value, tuple[int, Value, Wire]] = {}
    """For each parity: where its phase stands, and the value and the wire there."""
    result: list[Step | None] = []
    global_angle = 0.0
    for step in steps:
        if type(step) is not Gate:
            if type(step) is Alloc or type(step) is Reset:
                held[step.wire] = 0
            elif type(step) is not Measure:
                for wire in changed_by(step):
                    held.pop(wire, None)
            result.append(step)
            continue
        kind, targets, controls = step.kind, step.targets, step.controls
        if kind is x and len(controls) < 2:
            change = 1
            if controls:
                change = held[controls[0]] if controls[0] >= 0 else held[~controls[0]] ^ 1
            held[targets[0]] ^= change
        elif kind is not diagonal and kind is not rz:
            for wire in targets:
                held.pop(wire, None)
        elif len(controls) + len(targets) == 0:
            global_angle = add_angles(global_angle, step.angle)
            continue
        elif len(controls) + len(targets) == 1:
            wire, on_zero, on_one = _diagonal(step)
            value = held[wire]
            if value < 2:
                global_angle = add_angles(global_angle, on_one if value else on_zero)
                continue
            place, there, wire = first.setdefault(value >> 1, (len(result), value, wire))
            if place < len(result):
                if there != value:
                    on_zero, on_one = on_one, on_zero
                if type(earlier := result[place]) is Gate:
                    _, zero, one = _diagonal(earlier)
                    on_zero, on_one = add_angles(zero, on_zero), add_angles(one, on_one)
                    global_angle = add_angles(global_angle, on_zero) if on_zero else global_angle
                    total = add_angles(on_one, -on_zero)
                    result[place] = phase(total, wire, origin=earlier.origin) if total else None
                    if not total:
                        del first[value >> 1]
                continue
        result.append(step)
    if global_angle:
        result.append(phase(global_angle))
    return [step for step in result if step is not None]


def _diagonal(gate: Gate) -> tuple[Wire, float, float]:
    """Its wire, and its phases on 0 and on 1."""
    if gate.targets:
        return gate.targets[0], -gate.angle / 2, gate.angle / 2
    control = gate.controls[0]
    return (control, 0.0, gate.angle) if control >= 0 else (~control, gate.angle, 0.0)
