"""From a laid-out circuit to the text of an LLVM module."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Iterable, MutableMapping
from itertools import count

from ...dialects.gate.circuit import (
    Bit,
    Gate,
    If,
    Loop,
    Measure,
    Reset,
    Step,
    renamed,
    walk,
    wires_of,
)
from ...dialects.gate.origins import span_of_origin
from ...dialects.gate.subcircuits import Call, Definition, Repeat
from ...dialects.gate.timing import Delay
from ...support.errors import CompileError
from ..spelling import in_runs, spell
from .instructions import Dialect
from .llvm import Module, Value, double
from .profiles import Layout

_COUNTED, _ENDED_BY_MEASUREMENT = 1, 2
"""The bits of the flag `backwards_branching`."""

Values = MutableMapping[Bit, Value]
"""What each bit holds. A result is read once: after its measurement, or where paths join."""


def write_module(layout: Layout, dialect: Dialect, version: int) -> str:
    return _Writer(layout, dialect, Module(version)).text()


class _Writer:
    def __init__(self, layout: Layout, dialect: Dialect, module: Module) -> None:
        self._layout, self._dialect, self._module = layout, dialect, module
        self._branches, self._loop_kinds = count(), 0
        self._functions: dict[Definition, str] = {}
        steps = list(filter(_is_written, walk((*layout.body, *layout.measurements))))
        qubits = sorted({qubit for step in steps for qubit in wires_of(step)})
        qubits = range(layout.qubits) if layout.qubits else qubits
        bits = _measured_in(steps)
        if (needed := max(len(qubits), len(bits))) > dialect.most_addresses:
            problem = f"{dialect.name} takes {dialect.most_addresses:,} qubits or results"
            raise CompileError(None, f"{problem}, and this program has {needed:,}")
        self._qubits = {qubit: module.pointer("Qubit", k) for k, qubit in enumerate(qubits)}
        self._results = {bit: module.pointer("Result", k) for k, bit in enumerate(bits)}

    def text(self) -> str:
        layout, module, values = self._layout, self._module, dict[Bit, Value]()
        module.begin("entry")
        module.call("rt__initialize", module.pointer("i8", 0))
        self._continue_in("body")
        self._steps(layout.body, values)
        self._continue_in("measurements")
        self._steps(layout.measurements, values)
        self._continue_in("output")
        self._record(values)
        module.add("ret i64 0")
        return module.text(
            {
                "output_labeling_schema": "labeled",
                "qir_profiles": f"{layout.profile}_profile",
                # qir-qis refuses a program with none.
                "required_num_qubits": max(len(self._qubits), 1),
                "required_num_results": len(self._results),
            }
        )

    def _continue_in(self, block: str) -> None:
        self._module.add(f"br label %{block}")
        self._module.begin(block)

    def _steps(self, steps: Iterable[Step], values: Values) -> None:
        call = self._module.call
        for step in in_runs(steps):
            if isinstance(step, list):
                for name, qubits, radians in self._dialect.instructions(step):
                    angle = [] if radians is None else [double(radians)]
                    call(f"qis__{name}", *angle, *[self._qubits[qubit] for qubit in qubits])
            elif type(step) is Measure:
                call("qis__mz__body", self._qubits[step.wire], self._results[step.bit])
                values[step.bit] = self._read(step.bit)
            elif type(step) is Reset:
                call("qis__reset__body", self._qubits[step.wire])
            elif type(step) is If:
                self._branch(step, values)
            elif type(step) is Loop:
                self._loop(step, values)
            elif type(step) is Call:
                qubits = ", ".join([self._qubits[qubit] for qubit in step.wires])
                self._module.add(f"call void @{self._function(step.definition)}({qubits})")
            elif type(step) is Repeat:
                self._counted_loop(step, values)
            elif type(step) is Delay:
                raise CompileError(span_of_origin(step.origin), "QIR has no delay")

    def _read(self, bit: Bit) -> Value:
        return self._module.define(Value("rt__read_result", self._results[bit]))

    def _test(self, value: Value, one: str, zero: str) -> None:
        self._module.add(f"br {self._module.use(value)}, label %{one}, label %{zero}")

    def _function(self, definition: Definition) -> str:
        if definition not in self._functions:
            # The number keeps a user's name apart from the others, and from `main`.
            letters = re.sub(r"[^A-Za-z0-9]", "_", definition.name)
            name = self._functions[definition] = f"f{len(self._functions)}_{letters}"
            self._module.flags["ir_functions"] = 1, "i1 true"
            with self._module.function(name, definition.width) as parameters:
                outer, self._qubits = self._qubits, dict(enumerate(parameters))
                self._steps(definition.circuit.steps, {})
                self._qubits = outer
        return self._functions[definition]

    def _note_loop(self, kind: int) -> None:
        self._loop_kinds |= kind
        # LLVM prints two bits as a signed number.
        self._module.flags["backwards_branching"] = 1, f"i2 {(self._loop_kinds ^ 2) - 2}"

    def _counted_loop(self, step: Repeat, values: Values) -> None:
        if step.times >> 63:
            problem = f"QIR counts rounds in 64 bits, and this loop has {step.times:,}"
            raise CompileError(span_of_origin(step.origin), problem)
        module, number = self._module, next(self._branches)
        self._note_loop(_COUNTED)
        module.flags["int_computations"] = 5, '!{!"i64"}'
        start, body, end, after = (
            module.block,
            *(f"{x}{number}" for x in ("round", "next", "after")),
        )
        self._continue_in(body)
        module.add(f"%done{number} = phi i64 [ 0, %{start} ], [ %count{number}, %{end} ]")
        steps = renamed(step.definition.circuit.steps, dict(enumerate(step.wires)))
        self._steps(steps, ChainMap({}, values))
        self._continue_in(end)
        module.add(f"%count{number} = add i64 %done{number}, 1")
        module.add(f"%more{number} = icmp slt i64 %count{number}, {step.times}")
        module.add(f"br i1 %more{number}, label %{body}, label %{after}")
        module.begin(after)
        values.update({bit: self._read(bit) for bit in step.used_bits})

    def _loop(self, step: Loop, values: Values) -> None:
        if not self._dialect.has_loops:
            problem = f"{self._dialect.name} has no while loop"
            raise CompileError(span_of_origin(step.origin), problem)
        self._note_loop(_ENDED_BY_MEASUREMENT)
        number = next(self._branches)
        test, body, after = (f"{name}{number}" for name in ("while", "round", "after"))
        self._continue_in(test)
        values.update({bit: self._read(bit) for bit in _measured_in(walk(step.body))})
        self._test(values[step.bit], *((body, after) if step.value else (after, body)))
        self._module.begin(body)
        self._steps(step.body, ChainMap({}, values))
        self._module.add(f"br label %{test}")
        self._module.begin(after)

    def _branch(self, step: If, values: Values) -> None:
        """Blocks are written in the order in which they run, so only loops branch backwards."""
        module, number = self._module, next(self._branches)
        start, after = module.block, f"after{number}"
        then = f"then{number}" if step.then else after
        otherwise = f"else{number}" if step.otherwise else after
        self._test(values[step.bit], then, otherwise)
        exits: list[tuple[dict[Bit, Value], str]] = []
        for entry, arm in zip((then, otherwise), step.blocks, strict=True):
            changed: dict[Bit, Value] = {}
            if arm:
                module.begin(entry)
                self._steps(arm, ChainMap(changed, values))
                module.add(f"br label %{after}")
            exits.append((changed, module.block if arm else start))
        module.begin(after)
        for bit in exits[0][0] | exits[1][0]:
            if not self._dialect.merges_values:
                values[bit] = self._read(bit)
            elif all(bit in changed or bit in values for changed, _ in exits):
                incoming = [(changed.get(bit) or values[bit], block) for changed, block in exits]
                values[bit] = module.define(Value(None, incoming=incoming))

    def _record(self, values: Values) -> None:
        module, registers = self._module, self._layout.registers

        def record(kind: str, value: str, label: str) -> None:
            module.call(f"rt__{kind}_record_output", value, module.string(label))

        record("tuple", f"i64 {len(registers)}", "registers")
        taken = {"registers"}
        for name, bits in registers.items():
            # Runners print labels between tabs, one record to a line.
            label = "".join(char if char.isascii() and char.isalnum() else "_" for char in name)
            while label in taken or not label:
                label += "_"
            taken.add(label)
            record("array", f"i64 {len(bits)}", label)
            for index, bit in enumerate(bits):
                if values[bit].incoming:
                    record("bool", module.use(values[bit]), f"{label}[{index}]")
                else:
                    record("result", self._results[bit], f"{label}[{index}]")


def _is_written(step: Step) -> bool:
    if type(step) is Gate:
        return any(each.targets for each in spell(step))
    return type(step) in (Measure, Reset, Call, Repeat)


def _measured_in(steps: Iterable[Step]) -> dict[Bit, None]:
    bits: dict[Bit, None] = {}
    for step in steps:
        if type(step) is Measure:
            bits[step.bit] = None
        elif type(step) is Repeat:
            bits |= dict.fromkeys(step.used_bits)
    return bits
