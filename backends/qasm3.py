"""OpenQASM 3, using only what the specification and Qiskit's importer agree on."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..dialects.gate.circuit import Bit, Circuit, Gate, If, Measure, Reset, Step
from ..support.angles import add_angles, format_radians
from .base import CircuitTarget
from .placement import Placement, place
from .spelling import Spelling, spell

_RESERVED = """
    OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end
    return for while in switch case default pragma input output const readonly mutable qreg qubit
    creg bool bit int uint float angle complex array void duration stretch gphase inv pow ctrl
    negctrl durationof delay reset measure barrier true false im pi tau euler U CX q
    p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu phase cphase id
    u1 u2 u3
"""


@dataclass(frozen=True)
class Qasm3Target(CircuitTarget):
    """OpenQASM 3, with the exact global phase."""

    name = "qasm3"

    def render(self, circuit: Circuit) -> str:
        placement = place(circuit)
        lines = ["OPENQASM 3.0;", 'include "stdgates.inc";', *_interface(circuit, placement)]
        if placement.qubits:
            lines.append(f"qubit[{placement.qubits}] q;")
        bits: dict[Bit, str] = {}
        for name, register in _registers(placement).items():
            lines.append(f"bit[{len(register)}] {name};")
            bits.update((bit, f"{name}[{index}]") for index, bit in enumerate(register))
        qubits = [f"q[{index}]" for index in range(placement.qubits)]
        _Writer(lines, qubits, bits).block(placement.steps, "")
        return "\n".join(lines) + "\n"


def _interface(circuit: Circuit, placement: Placement) -> list[str]:
    """What the statements do not tell of an operator. The OpenQASM frontend reads it back."""
    if circuit.measured and circuit.outputs and not circuit.inputs:
        return []
    line = f"// qopt: inputs {len(circuit.inputs)}, outputs {len(circuit.outputs)}"
    if circuit.measured:
        return [line + ", measured"]
    if placement.discarded:
        line += ", discarded " + " ".join(map(str, placement.discarded))
    return [line]


def _registers(placement: Placement) -> dict[str, tuple[Bit, ...]]:
    """Under names that are identifiers, and that nothing else has."""
    reserved = _RESERVED.split()
    scratch = [("scratch", placement.scratch)] if placement.scratch else []
    registers: dict[str, tuple[Bit, ...]] = {}
    for wanted, bits in [*placement.registers.items(), *scratch]:
        name = re.sub(r"[^A-Za-z0-9_]|^(?=\d)|^$", "_", wanted)
        while name in registers or name in reserved:
            name += "_"
        registers[name] = bits
    return registers


class _Writer:
    def __init__(self, lines: list[str], qubits: list[str], bits: dict[Bit, str]) -> None:
        self._lines, self._qubits, self._bits = lines, qubits, bits

    def block(self, steps: Iterable[Step], indent: str) -> None:
        """Global phases are summed, and come first."""
        lines, first, global_phase = self._lines, len(self._lines), 0.0
        for step in steps:
            if type(step) is Gate:
                for gate in spell(step):
                    if gate.targets:
                        lines.append(indent + self._gate(gate))
                    else:
                        global_phase = add_angles(global_phase, gate.angle or 0.0)
            elif isinstance(step, Measure):
                lines.append(f"{indent}{self._bits[step.bit]} = measure {self._qubits[step.wire]};")
            elif isinstance(step, Reset):
                lines.append(f"{indent}reset {self._qubits[step.wire]};")
            elif isinstance(step, If):
                self._conditional(step, indent)
        if global_phase:
            lines.insert(first, f"{indent}gphase({format_radians(global_phase)});")

    def _conditional(self, step: If, indent: str) -> None:
        inner = indent + "  " if len(indent) < 40 else indent
        self._lines.append(f"{indent}if ({'' if step.then else '!'}{self._bits[step.bit]}) {{")
        self.block(step.then or step.otherwise, inner)
        if step.then and step.otherwise:
            self._lines.append(indent + "} else {")
            self.block(step.otherwise, inner)
        self._lines.append(indent + "}")

    def _gate(self, gate: Spelling) -> str:
        name, controls = gate.base, gate.controls
        if controls and gate.is_standard:
            name = gate.name
        elif controls:
            low, high = [~c for c in controls if c < 0], [c for c in controls if c >= 0]
            name = _modifier("negctrl", len(low)) + _modifier("ctrl", len(high)) + name
            controls = (*low, *high)
        angle = "" if gate.angle is None else f"({format_radians(gate.angle)})"
        qubits = self._qubits
        return f"{name}{angle} {', '.join([qubits[index] for index in controls + gate.targets])};"


def _modifier(keyword: str, controls: int) -> str:
    return {0: "", 1: f"{keyword} @ "}.get(controls, f"{keyword}({controls}) @ ")
