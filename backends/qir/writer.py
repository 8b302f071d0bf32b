"""From a laid-out circuit to an LLVM module."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count

import pyqir
from pyqir import BasicBlock, Function, FunctionType, IntType, Linkage, PointerType, Type, Value
from pyqir.qis import mz

from ...dialects.gate.circuit import Gate, If, Loop, Measure, Reset, Step, walk, wires_of
from ...dialects.gate.origins import span_of_origin
from ...dialects.gate.timing import Delay
from ...support.errors import CompileError
from .instructions import instructions_of
from .profiles import Layout

_BACKWARDS = "backwards_branching"
_ENDED_BY_MEASUREMENT = 2
"""The value of that module flag for such loops. Counted loops would add 1."""


def write_module(layout: Layout) -> pyqir.Module:
    return _Writer(layout).module


class _Writer:
    def __init__(self, layout: Layout) -> None:
        context = self._context = pyqir.Context()
        self.module = pyqir.qir_module(context, "qopt", qir_major_version=2)
        self._builder = pyqir.Builder(context)
        self._void, self._integer = Type.void(context), IntType(context, 64)
        self._declared: dict[str, Function] = {}
        self._branches = count()

        steps = [step for step in walk((*layout.body, *layout.measurements)) if _is_written(step)]
        qubits = sorted({qubit for step in steps for qubit in wires_of(step)})
        qubits = range(layout.qubits) if layout.qubits else qubits
        bits = dict.fromkeys(step.bit for step in steps if type(step) is Measure)
        self._qubits = {qubit: pyqir.qubit(context, index) for index, qubit in enumerate(qubits)}
        self._results = {bit: pyqir.result(context, index) for index, bit in enumerate(bits)}
        self._main = self._entry_point(layout.profile)

        self._builder.insert_at_end(self._block("entry"))
        self._call("rt__initialize", [pyqir.Constant.null(PointerType(IntType(context, 8)))])
        self._continue_in(self._block("body"))
        self._steps(layout.body)
        self._continue_in(self._block("measurements"))
        self._steps(layout.measurements)
        self._continue_in(self._block("output"))
        self._record(layout)
        self._builder.ret(pyqir.const(self._integer, 0))

    def _entry_point(self, profile: str) -> Function:
        main = Function(FunctionType(self._integer, []), Linkage.EXTERNAL, "main", self.module)
        for key, value in (
            ("entry_point", None),
            ("qir_profiles", f"{profile}_profile"),
            ("output_labeling_schema", "labeled"),
            ("required_num_qubits", str(len(self._qubits))),
            ("required_num_results", str(len(self._results))),
        ):
            pyqir.add_string_attribute(main, key, value)
        return main

    def _block(self, name: str) -> BasicBlock:
        self._last_block = BasicBlock(self._context, name, self._main)
        return self._last_block

    def _continue_in(self, block: BasicBlock) -> None:
        self._builder.br(block)
        self._builder.insert_at_end(block)

    def _call(self, name: str, arguments: Sequence[Value], gives: Type | None = None) -> Value:
        if name not in self._declared:
            signature = FunctionType(gives or self._void, [each.type for each in arguments])
            function = Function(signature, Linkage.EXTERNAL, f"__quantum__{name}", self.module)
            if name == "qis__reset__body":
                pyqir.add_string_attribute(function, "irreversible")
            self._declared[name] = function
        return self._builder.call(self._declared[name], arguments)

    def _steps(self, steps: Iterable[Step]) -> None:
        for step in steps:
            if type(step) is Gate:
                for name, qubits, radians in instructions_of(step):
                    arguments = [self._qubits[qubit] for qubit in qubits]
                    if radians is not None:
                        arguments.insert(0, pyqir.const(Type.double(self._context), radians))
                    self._call(f"qis__{name}", arguments)
            elif type(step) is Measure:
                mz(self._builder, self._qubits[step.wire], self._results[step.bit])
            elif type(step) is Reset:
                self._call("qis__reset__body", [self._qubits[step.wire]])
            elif type(step) is If:
                self._branch(step)
            elif type(step) is Loop:
                self._loop(step)
            elif type(step) is Delay:
                raise CompileError(span_of_origin(step.origin), "QIR has no delay")

    def _read(self, bit: int) -> Value:
        return self._call("rt__read_result", [self._results[bit]], IntType(self._context, 1))

    def _loop(self, step: Loop) -> None:
        if self.module.get_flag(_BACKWARDS) is None:
            kind = pyqir.const(IntType(self._context, 2), _ENDED_BY_MEASUREMENT)
            self.module.add_flag(pyqir.ModuleFlagBehavior.ERROR, _BACKWARDS, kind)
        builder, number = self._builder, next(self._branches)
        self._continue_in(test := self._block(f"while{number}"))
        value = self._read(step.bit)
        builder.insert_at_end(body := self._block(f"round{number}"))
        self._steps(step.body)
        builder.br(test)
        after = self._block(f"after{number}")
        builder.insert_at_end(test)
        builder.condbr(value, *((body, after) if step.value else (after, body)))
        builder.insert_at_end(after)

    def _branch(self, step: If) -> None:
        """Blocks are made in the order in which they run, so that only loops branch backwards."""
        builder, number = self._builder, next(self._branches)
        value = self._read(step.bit)
        start, entries, exits = self._last_block, list[BasicBlock | None](), list[BasicBlock]()
        for name, arm in zip(("then", "else"), step.blocks, strict=True):
            entries.append(self._block(f"{name}{number}") if arm else None)
            if arm:
                builder.insert_at_end(self._last_block)
                self._steps(arm)
                exits.append(self._last_block)
        after = self._block(f"after{number}")
        for block in exits:
            builder.insert_at_end(block)
            builder.br(after)
        builder.insert_at_end(start)
        builder.condbr(value, entries[0] or after, entries[1] or after)
        builder.insert_at_end(after)

    def _record(self, layout: Layout) -> None:
        def record(kind: str, value: Value, label: str) -> None:
            text = pyqir.global_byte_string(self.module, label.encode())
            self._call(f"rt__{kind}_record_output", [value, text])

        record("tuple", pyqir.const(self._integer, len(layout.registers)), "registers")
        taken = {"registers"}
        for name, bits in layout.registers.items():
            # Runners print labels between tabs, one record to a line.
            label = "".join(char if char.isascii() and char.isalnum() else "_" for char in name)
            while label in taken or not label:
                label += "_"
            taken.add(label)
            record("array", pyqir.const(self._integer, len(bits)), label)
            for index, bit in enumerate(bits):
                record("result", self._results[bit], f"{label}[{index}]")


def _is_written(step: Step) -> bool:
    return bool(instructions_of(step)) if type(step) is Gate else type(step) in (Measure, Reset)
