"""The gate set `cx`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from xdsl.ir import Operation

from ...dialects.gate.circuit import (
    Circuit,
    Gate,
    Kind,
    Step,
    Wire,
    flip,
    phase,
    walk,
    wire_of,
    wires_of,
)
from ...support.angles import add_angles
from ...support.limits import Limit
from ...synthesis.costs import CX
from ...synthesis.gates.targets import hadamard
from ..base import CircuitPass
from .blocks import in_every_block, is_outside
from .expand import ExpandControls

_X, _PHASE, _SWAP = Kind.X, Kind.PHASE, Kind.SWAP


@dataclass(frozen=True)
class RebaseToCx(CircuitPass):
    """
    Leaves only CX and one-qubit gates, with positive controls and one global phase.

    Gates that still have other controls are expanded first, without ancillas.
    """

    name = "rebase-to-cx"

    def transform(self, circuit: Circuit) -> Circuit:
        if any(map(_is_compound, walk(circuit.steps))):
            circuit = ExpandControls(unobserved=False).transform(circuit)
        return replace(in_every_block(circuit, lambda steps: _Sweep().run(steps)), gate_set=CX)

    def must_rewrite(self, op: Operation) -> bool:
        return is_outside(CX, op)


def _is_compound(step: Step) -> bool:
    if type(step) is not Gate:
        return False
    if step.kind is _PHASE:
        return len(step.controls) > (2 if step.angle == 1 else 1)
    return len(step.controls) > (step.kind is _X) or step.kind is _SWAP


class _Sweep:
    """A negative control leaves an X on the target, which is carried along while that is free."""

    def __init__(self) -> None:
        self._result: list[Step] = []
        self._owed: dict[Wire, str] = {}
        self._global = 0.0

    def run(self, steps: Sequence[Step]) -> list[Step]:
        for step in steps:
            if type(step) is not Gate:
                if self._owed:
                    self._pay(*sorted(wires_of(step)))
                self._result.append(step)
            elif step.kind is _X:
                self._flip(step)
            elif step.kind is _PHASE:
                self._phase(step)
            else:
                self._rotate(step)
        self._pay(*self._owed)
        if self._global:
            self._result.append(phase(self._global))
        Limit.GATES.check(len(self._result))
        return self._result

    def _pay(self, *wires: Wire) -> None:
        for wire in wires:
            if wire in self._owed:
                self._result.append(flip(wire, origin=self._owed.pop(wire)))

    def _flip(self, gate: Gate) -> None:
        (target,), negated = gate.targets, True
        if gate.controls:
            control = gate.controls[0]
            if control >= 0:
                self._result.append(gate)
                negated = control in self._owed
            else:
                self._result.append(flip(target, ~control, origin=gate.origin))
                negated = ~control not in self._owed
        if negated and self._owed.pop(target, None) is None:
            self._owed[target] = gate.origin

    def _phase(self, gate: Gate) -> None:
        controls, angle, origin = gate.controls, gate.angle, gate.origin
        if not controls:
            self._global = add_angles(self._global, angle)
        elif len(controls) == 2:
            control, last = controls
            basis = hadamard(wire_of(last), origin)
            if last < 0:
                self._phase(phase(1.0, control, origin=origin))
            self._rotate(basis)
            self._flip(flip(wire_of(last), control, origin=origin))
            self._rotate(basis)
        elif (controls[0] < 0) != ((wire := wire_of(controls[0])) in self._owed):
            self._global = add_angles(self._global, angle)
            self._result.append(phase(-angle, wire, origin=origin))
        elif angle:
            self._result.append(gate if controls[0] >= 0 else phase(angle, wire, origin=origin))

    def _rotate(self, gate: Gate) -> None:
        kind, (wire,) = gate.kind, gate.targets
        if wire not in self._owed or kind is Kind.RX:
            self._result.append(gate)
        elif kind is Kind.H:
            self._result += gate, phase(1.0, wire, origin=self._owed.pop(wire))
        elif kind is Kind.Y:
            self._pay(wire)
            self._result.append(gate)
        else:
            self._result.append(gate.inverse())
