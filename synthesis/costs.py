"""
The gate sets, and what a control costs in each.

The counts are those of the constructions in `toffolis`, `multi_controlled` and `multiplexors`.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..dialects.gate.circuit import Gate, Kind
from ..support.angles import Angle
from ..support.errors import CompileError

CX = "cx"
CLIFFORD_T = "clifford+t"
QIR = "qir"

OBJECTIVES = ("cx", "t", "qubits", "depth")
"""What can be minimised first."""

AND_COST = 6
"""The CX gates that compute the AND of two controls and undo it."""


def check_objective(objective: str) -> None:
    if objective not in OBJECTIVES:
        raise ValueError(f"objective is one of {', '.join(OBJECTIVES)}, not {objective}")


def check_gate_set(gate_set: str) -> None:
    if gate_set not in (CX, CLIFFORD_T, QIR):
        raise CompileError(None, f"the gate set is {CX}, {CLIFFORD_T} or {QIR}, not {gate_set}")


def usual_objective(gate_set: str) -> str:
    return "t" if gate_set == CLIFFORD_T else "cx"


def is_exact(angle: Angle) -> bool:
    """Whether a phase or a rotation by it is a Clifford+T gate."""
    return (angle * 4).is_integer()


def flip_cost(controls: int, relaxed: bool = False) -> int:
    """The CX gates of a controlled X. A relaxed one may take a relative phase."""
    if controls < 2:
        return controls
    if relaxed and controls < 4:
        return 3 * (controls - 1)
    return AND_COST * (controls - 1 - relaxed)


def rotation_cost(controls: int) -> int:
    return (0, 2, 4, 8)[controls] if controls < 4 else 8 + AND_COST * (controls - 3)


@dataclass(frozen=True)
class Costs:
    gate_set: str
    dynamic: bool

    @property
    def widest_and(self) -> int:
        """A measurement undoes only the AND of two, and QIR has a gate for that one."""
        return 2 if self.dynamic or self.gate_set == QIR else 3

    @property
    def and_cost(self) -> int:
        return 4 if self.dynamic else AND_COST

    def controls_kept(self, gate: Gate, relaxed: bool) -> int:
        """The most controls with which the gate is cheaper than with the AND of some."""
        if gate.kind is Kind.X:
            return self.widest_and if relaxed else 1 if self.dynamic else 2
        is_phase = gate.kind is Kind.PHASE
        most = 2 if self.dynamic and is_phase else 3
        if self.gate_set != CLIFFORD_T:
            return most
        while most > 1 and not is_exact(gate.angle / 2 ** (most - is_phase)):
            most -= 1
        return most

    def saving(self, gate: Gate, controls: int, relaxed: bool) -> int:
        """What the gate saves when it has this many controls and two of them become one."""
        if controls > self.controls_kept(gate, relaxed):
            return self.and_cost
        if gate.kind is Kind.X:
            return controls if relaxed else 3
        if gate.kind is Kind.PHASE:
            return 0 if controls < 3 else 3 if gate.angle == 1 else 2
        return rotation_cost(controls) - rotation_cost(controls - 1)
