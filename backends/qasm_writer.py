"""Writes a placed circuit in any dialect of OpenQASM."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, count

from ..dialects.gate.circuit import (
    Bit,
    Block,
    Circuit,
    Gate,
    If,
    Loop,
    Measure,
    Opaque,
    Reset,
    Step,
    bits_used,
    renamed,
)
from ..dialects.gate.layout import PHYSICAL, Declared, Layout
from ..dialects.gate.origins import span_of_origin
from ..dialects.gate.subcircuits import Call, Definition, Repeat
from ..dialects.gate.timing import Barrier, Delay
from ..support.angles import Angle, add_angles, format_radians
from ..support.errors import CompileError
from .placement import Placement
from .qasm_dialects import Dialect
from .spelling import Spelling, in_runs, spell, spell_with

SCRATCH = "scratch"


@dataclass(frozen=True)
class Guarded(Opaque):
    """Each statement of the body runs if, just then, the register with this bit has the value."""

    bit: Bit
    value: int
    body: Block


def write_qasm(
    circuit: Circuit, placement: Placement, dialect: Dialect, comments: Iterable[str] = ()
) -> str:
    layout = circuit.layout or Layout()
    is_kept = bool(layout.qubits) and sum(x.width for x in layout.qubits) == placement.qubits
    if not is_kept:
        qubits = (Declared("q", placement.qubits),) if placement.qubits else ()
        layout = Layout(qubits=qubits, comment=_interface(circuit, placement))
    writer = _Writer(dialect, layout, placement, compares_registers=bool(layout.bits))
    writer.block(placement.steps, "", shows_phase=not circuit.measured and placement.qubits > 0)
    head = [*dialect.header, *(f"// qopt: {text}" for text in layout.comment)]
    head += [f"// {text}" for text in comments]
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
    def __init__(
        self, dialect: Dialect, layout: Layout, placement: Placement, *, compares_registers: bool
    ) -> None:
        self.lines: list[str] = []
        self.definitions: list[str] = []
        self._dialect, self._compares_registers = dialect, compares_registers
        gates = (template.partition("(")[0] for template in dialect.gates.values())
        self._taken = {*dialect.keywords.split(), *dialect.gates, *gates}
        self._qubits = [name for each in layout.qubits for name in self._declare("qubit", each)]
        self._bits: dict[Bit, str] = {}
        self._register_of: dict[Bit, tuple[str, Sequence[Bit]]] = {}
        self._measured = set[Bit]()
        self._gate_names: dict[Definition, str] = {}
        declared = {each.name: each for each in layout.bits}
        registers = {each.name: () for each in layout.bits} | dict(placement.registers)
        scratch = [(SCRATCH, placement.scratch)] if placement.scratch else []
        for name, bits in [*registers.items(), *scratch]:
            is_lone = len(bits) == 1 and declared.pop(name, None) == (name, None)
            names = self._declare("bit", Declared(name, None if is_lone else len(bits)))
            self._bits.update(zip(bits, names, strict=True))
            if bits:
                self._register_of |= dict.fromkeys(bits, (names[0].removesuffix("[0]"), bits))

    def _new_name(self, wanted: str) -> str:
        """An identifier that nothing else has."""
        name = "".join(c if c.isalpha() or c in "0123456789" else "_" for c in wanted)
        if not (name.isidentifier() and re.fullmatch(self._dialect.name_pattern, name)):
            name = self._dialect.name_prefix + re.sub(r"[^A-Za-z0-9]", "_", name)
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def _declare(self, kind: str, register: Declared) -> list[str]:
        """Gives the names of its elements."""
        dialect, size = self._dialect, register.width
        is_physical = register.name == PHYSICAL and kind == "qubit"
        if is_physical and dialect.has_lone_names:
            return [f"${index}" for index in range(size)]
        name = self._new_name("q" if is_physical else register.name)
        if register.size is None and dialect.has_lone_names:
            self.lines.append(f"{kind} {name};")
            return [name]
        template = dialect.qubits if kind == "qubit" else dialect.bits
        self.lines.append(template.format(name=name, size=size))
        return [f"{name}[{index}]" for index in range(size)]

    def block(self, steps: Iterable[Step], indent: str, *, shows_phase: bool = False) -> None:
        """Global phases are summed, and come first. `shows_phase` says that theirs can be seen."""
        dialect, lines, first, global_phase = self._dialect, self.lines, len(self.lines), 0.0
        # Most gates come many times.
        spelled, line = cache(spell), cache(partial(self._line, indent))
        for step in in_runs(steps):
            if not isinstance(step, list):
                self._statement(step, indent)
                continue
            for gate in self._spelled(step, spelled):
                if gate.targets:
                    lines.append(line(gate))
                else:
                    global_phase = add_angles(global_phase, gate.angle or 0.0)
        if global_phase and (shows_phase or dialect.has_unseen_phases):
            angle, qubit = self._radians(global_phase), "".join(self._qubits[:1])
            lines.insert(first, indent + dialect.global_phase.format(angle=angle, qubit=qubit))

    def _statement(self, step: Step, indent: str) -> None:
        if lacking := self._dialect.lacks.get(type(step)):
            problem = f"{self._dialect.name} has no {lacking}"
            raise CompileError(span_of_origin(step.origin), problem)
        if isinstance(step, Measure):
            self._measured.add(step.bit)
            bit, qubit = self._bits[step.bit], self._qubits[step.wire]
            self.lines.append(indent + self._dialect.measurement.format(bit=bit, qubit=qubit))
        elif isinstance(step, Reset):
            self.lines.append(f"{indent}reset {self._qubits[step.wire]};")
        elif isinstance(step, If):
            self._conditional(step, indent)
        elif isinstance(step, Guarded):
            self.block(step.body, f"if ({self._register_of[step.bit][0]} == {step.value}) ")
        elif isinstance(step, Loop):
            self._measured.update(bits_used(step.body))
            self._nest(indent, (f"while ({self._test(step.bit, step.value)})", step.body))
        elif isinstance(step, Repeat):
            self._loop(step, indent)
        elif isinstance(step, Barrier | Call):
            operands = ", ".join([self._qubits[wire] for wire in step.wires])
            self.lines.append(f"{indent}{self._instruction(step)} {operands};")

    def _loop(self, step: Repeat, indent: str) -> None:
        counter = self._new_name("i")
        body = renamed(step.definition.circuit.steps, dict(enumerate(step.wires)))
        self._measured.update(step.used_bits)
        kind = "int" if step.times < 1 << 31 else f"int[{step.times.bit_length() + 1}]"
        self._nest(indent, (f"for {kind} {counter} in [1:{step.times}]", body))
        self._taken.remove(counter)

    def _test(self, bit: Bit, value: bool) -> str:
        return self._bits[bit] if value else self._dialect.is_zero.format(self._bits[bit])

    def _conditional(self, step: If, indent: str) -> None:
        test, then, otherwise = self._comparison(step) or (
            self._test(step.bit, bool(step.then)),
            *((step.then, step.otherwise) if step.then else (step.otherwise, ())),
        )
        self._nest(indent, (f"if ({test})", then), *[("} else", otherwise)] * bool(otherwise))

    def _comparison(self, step: If) -> tuple[str, Block, Block] | None:
        """`c == 5` and its arms, if the nested tests cover all of a register that may be 1."""
        if not self._compares_registers:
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
            prefix = self._dialect.name_prefix
            self.lines, self._qubits = [], [f"{prefix}{k}" for k in range(definition.width)]
            body = definition.on(range(definition.width), count(definition.width), count(), "")
            self._nest("", (f"gate {name} {', '.join(self._qubits)}", body))
            self.definitions += self.lines
            self.lines, self._qubits = outer
        return self._gate_names[definition]

    def _spelled(
        self, gates: Iterable[Gate], spelled: Callable[[Gate], Iterable[Spelling]]
    ) -> Iterable[Spelling]:
        dialect = self._dialect
        if dialect.has_modifiers:
            return chain.from_iterable(map(spelled, gates))
        return spell_with(gates, dialect.gates, dialect.name, "qir")

    def _line(self, indent: str, gate: Spelling) -> str:
        names, controls = self._dialect.gates, gate.controls
        name = names.get(gate.name)
        if name is None or min(controls, default=0) < 0:
            low, high = [~c for c in controls if c < 0], [c for c in controls if c >= 0]
            name = _modifier("negctrl", len(low)) + _modifier("ctrl", len(high)) + names[gate.base]
            controls = (*low, *high)
        if gate.angle is not None:
            name = name.format(self._radians(gate.angle))
        qubits = self._qubits
        return f"{indent}{name} {', '.join([qubits[index] for index in controls + gate.targets])};"

    def _radians(self, angle: Angle) -> str:
        text = format_radians(angle)
        is_bare = self._dialect.needs_decimal_point and "." not in text
        return text.replace("e", ".0e") if is_bare else text


def _modifier(keyword: str, controls: int) -> str:
    return {0: "", 1: f"{keyword} @ "}.get(controls, f"{keyword}({controls}) @ ")
