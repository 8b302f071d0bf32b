"""OpenQASM 3, using only what the specification and Qiskit's importer agree on."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count

from ..dialects.gate.circuit import (
    Bit,
    Block,
    Circuit,
    Gate,
    If,
    Loop,
    Measure,
    Reset,
    Step,
    bits_used,
)
from ..dialects.gate.layout import PHYSICAL, Declared, Layout
from ..dialects.gate.subcircuits import Call, Definition
from ..dialects.gate.timing import Barrier, Delay
from ..support.angles import add_angles, format_radians
from .base import CircuitTarget
from .placement import Placement, place
from .spelling import Spelling, spell

_RESERVED = """
    OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end
    return for while in switch case default pragma input output const readonly mutable qreg qubit
    creg bool bit int uint float angle complex array void duration stretch gphase inv pow ctrl
    negctrl durationof delay reset measure barrier true false im pi tau euler U CX
    p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu phase cphase id
    u1 u2 u3 π τ ℇ
"""


@dataclass(frozen=True)
class Qasm3Target(CircuitTarget):
    """OpenQASM 3, with the exact global phase."""

    name = "qasm3"

    def render(self, circuit: Circuit) -> str:
        placement = place(circuit)
        layout = circuit.layout or Layout()
        if not layout.qubits or sum(each.width for each in layout.qubits) != placement.qubits:
            qubits = (Declared("q", placement.qubits),) if placement.qubits else ()
            layout = Layout(qubits=qubits, comment=_interface(circuit, placement))
        writer = _Writer(layout, placement, compares_registers=layout is circuit.layout)
        writer.block(placement.steps, "")
        head = ["OPENQASM 3.0;", 'include "stdgates.inc";']
        head += [f"// qopt: {text}" for text in layout.comment]
        return "\n".join(head + writer.definitions + writer.lines) + "\n"


def _interface(circuit: Circuit, placement: Placement) -> tuple[str, ...]:
    """What the statements do not tell of an operator. The OpenQASM frontend reads it back."""
    if circuit.measured and not circuit.inputs:
        result = set(placement.result)
        if any(type(step) is Measure and step.bit in result for step in reversed(placement.steps)):
            return ()
    text = f"inputs {len(circuit.inputs)}, outputs {len(circuit.outputs)}"
    if circuit.measured:
        return (text + ", measured",)
    if placement.discarded:
        text += ", discarded " + " ".join(map(str, placement.discarded))
    return (text,)


class _Writer:
    def __init__(self, layout: Layout, placement: Placement, *, compares_registers: bool) -> None:
        self.lines: list[str] = []
        self.definitions: list[str] = []
        self._taken = set(_RESERVED.split())
        self._qubits = [name for each in layout.qubits for name in self._declare("qubit", each)]
        self._bits: dict[Bit, str] = {}
        self._register_of: dict[Bit, tuple[str, Sequence[Bit]]] = {}
        """For the registers that conditions may compare as a whole."""
        self._measured = set[Bit]()
        self._gate_names: dict[Definition, str] = {}
        declared = {each.name: each for each in layout.bits}
        registers = {each.name: () for each in layout.bits} | dict(placement.registers)
        scratch = [("scratch", placement.scratch)] if placement.scratch else []
        for name, bits in [*registers.items(), *scratch]:
            is_lone = len(bits) == 1 and declared.pop(name, None) == (name, None)
            names = self._declare("bit", Declared(name, None if is_lone else len(bits)))
            self._bits.update(zip(bits, names, strict=True))
            if compares_registers and len(bits) > 1:
                self._register_of |= dict.fromkeys(bits, (names[0].removesuffix("[0]"), bits))

    def _new_name(self, wanted: str) -> str:
        """An identifier that nothing else has."""
        name = "".join(c if c.isalpha() or c in "0123456789" else "_" for c in wanted)
        name = name if name.isidentifier() else "_" + re.sub(r"[^A-Za-z0-9]", "_", name)
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def _declare(self, kind: str, register: Declared) -> list[str]:
        """Gives the names of its elements."""
        if register.name == PHYSICAL and kind == "qubit":
            return [f"${index}" for index in range(register.width)]
        name = self._new_name(register.name)
        if register.size is None:
            self.lines.append(f"{kind} {name};")
            return [name]
        self.lines.append(f"{kind}[{register.size}] {name};")
        return [f"{name}[{index}]" for index in range(register.size)]

    def block(self, steps: Iterable[Step], indent: str) -> None:
        """Global phases are summed, and come first."""
        lines, first, global_phase = self.lines, len(self.lines), 0.0
        for step in steps:
            if type(step) is Gate:
                for gate in spell(step):
                    if gate.targets:
                        lines.append(indent + self._gate(gate))
                    else:
                        global_phase = add_angles(global_phase, gate.angle or 0.0)
            elif isinstance(step, Measure):
                self._measured.add(step.bit)
                lines.append(f"{indent}{self._bits[step.bit]} = measure {self._qubits[step.wire]};")
            elif isinstance(step, Reset):
                lines.append(f"{indent}reset {self._qubits[step.wire]};")
            elif isinstance(step, If):
                self._conditional(step, indent)
            elif isinstance(step, Loop):
                self._measured.update(bits_used(step.body))
                test = "!" * (not step.value) + self._bits[step.bit]
                self._nest(indent, (f"while ({test})", step.body))
            elif isinstance(step, Barrier | Call):
                operands = ", ".join([self._qubits[wire] for wire in step.wires])
                lines.append(f"{indent}{self._instruction(step)} {operands};")
        if global_phase:
            lines.insert(first, f"{indent}gphase({format_radians(global_phase)});")

    def _conditional(self, step: If, indent: str) -> None:
        if not (found := self._comparison(step)):
            name = self._bits[step.bit]
            found = (
                (name, step.then, step.otherwise) if step.then else (f"!{name}", step.otherwise, ())
            )
        test, then, otherwise = found
        self._nest(indent, (f"if ({test})", then), *[("} else", otherwise)] * bool(otherwise))

    def _comparison(self, step: If) -> tuple[str, Block, Block] | None:
        """`c == 5` and its arms, if the nested tests cover all of a register that may be 1."""
        if step.bit not in self._register_of:
            return None
        name, bits = self._register_of[step.bit]
        unknown = self._measured.intersection(bits)
        for otherwise in (step.otherwise, step.then):
            then: Block = (step,)
            tested, ones = set[Bit](), set[Bit]()
            while len(then) == 1 and type(test := then[0]) is If and otherwise in test.blocks:
                if test.bit in tested or test.bit not in unknown:
                    break
                tested.add(test.bit)
                ones.update([test.bit] if test.otherwise == otherwise else [])
                then = test.then if test.bit in ones else test.otherwise
            if len(tested) == len(unknown) > 1:
                value = sum(1 << index for index, bit in enumerate(bits) if bit in ones)
                return f"{name} == {value if len(bits) <= 1000 else hex(value)}", then, otherwise
        return None

    def _nest(self, indent: str, *parts: tuple[str, Block]) -> None:
        for head, body in parts:
            self.lines.append(f"{indent}{head} {{")
            self.block(body, indent + "  " if len(indent) < 40 else indent)
        self.lines.append(indent + "}")

    def _instruction(self, step: Barrier | Call) -> str:
        if isinstance(step, Barrier):
            return f"delay[{step.duration}]" if isinstance(step, Delay) else "barrier"
        definition = step.definition
        if definition not in self._gate_names:
            name = self._gate_names[definition] = self._new_name(definition.name)
            outer = self.lines, self._qubits
            self.lines, self._qubits = [], [f"_{k}" for k in range(definition.width)]
            body = definition.on(range(definition.width), count(definition.width), count(), "")
            self._nest("", (f"gate {name} {', '.join(self._qubits)}", body))
            self.definitions += self.lines
            self.lines, self._qubits = outer
        return self._gate_names[definition]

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
