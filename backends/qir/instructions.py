"""Gates as calls of QIR's quantum instruction set. Global phase is dropped."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...dialects.gate.circuit import Gate, Kind, wire_of
from ...support.angles import wrap
from ...support.errors import CompileError
from ..spelling import spell


class Instruction(NamedTuple):
    name: str
    """What follows `__quantum__qis__`."""
    qubits: tuple[int, ...]
    radians: float | None = None


_NAMED_PHASES = {1.0: "z__body", 0.5: "s__body", -0.5: "s__adj", 0.25: "t__body", -0.25: "t__adj"}
_FLIPS = ("x__body", "cnot__body", "ccx__body")


def instructions_of(gate: Gate) -> list[Instruction]:
    flips = [Instruction("x__body", (~control,)) for control in gate.controls if control < 0]
    if gate.kind is Kind.PHASE and len(flips) == len(gate.controls) == 1:
        return instructions_of(gate._replace(controls=flips[0].qubits, angle=-gate.angle))
    core = _on_ones(gate, (*map(wire_of, gate.controls), *gate.targets))
    return flips + core + flips if core else []


def _on_ones(gate: Gate, qubits: tuple[int, ...]) -> list[Instruction]:
    kind, controls, phase = gate.kind, len(gate.controls), wrap(gate.angle)
    match kind, controls:
        case Kind.PHASE, _ if not (controls and phase):
            return []
        case Kind.PHASE, 1 if phase in _NAMED_PHASES:
            return [Instruction(_NAMED_PHASES[phase], qubits)]
        case Kind.PHASE, 1:
            return [Instruction("rz__body", qubits, phase * math.pi)]
        case Kind.PHASE, 2 if phase == 1:
            return [Instruction("cz__body", qubits)]
        case Kind.PHASE, 3 if phase == 1:
            turn = Instruction("h__body", qubits[-1:])
            return [turn, Instruction("ccx__body", qubits), turn]
        case Kind.X, 0 | 1 | 2:
            return [Instruction(_FLIPS[controls], qubits)]
        case Kind.RX | Kind.RY | Kind.RZ, 0:
            return [Instruction(f"{kind}__body", qubits, gate.angle * math.pi)]
        case _, 0:
            return [Instruction(f"{kind}__body", qubits)]
        case _:
            name = max(spell(gate), key=lambda each: len(each.controls)).name
            problem = f"QIR has no gate {name}; add the pass decompose{{gate-set=qir}}"
            raise CompileError(None, problem)
