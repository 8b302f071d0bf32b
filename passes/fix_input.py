"""Closes an open program."""

from __future__ import annotations

from dataclasses import dataclass, replace

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import FunctionType, ModuleOp
from xdsl.passes import ModulePass

from ..dialects.common import span_of
from ..dialects.gate import ops
from ..dialects.gate.circuit import Alloc, Circuit, flip
from ..dialects.gate.entry import lowered_entry
from ..dialects.gate.reader import read_circuit
from ..dialects.gate.writer import replace_body
from ..support.deep import run_deep
from ..support.errors import CompileError


@dataclass(frozen=True)
class FixInput(ModulePass):
    """
    Closes the entry function: it prepares `bits` itself, bit 0 first, and takes no qubits.

    The result is then measured, unless `measure` is false. `--input` adds this pass.
    """

    name = "fix-input"

    bits: str
    measure: bool = True

    def check(self, width: int) -> None:
        if self.bits.strip("01"):
            raise CompileError(None, f"the input must be zeros and ones, not {self.bits!r}")
        if self.bits and not width:
            raise CompileError(None, "the program is closed, so it takes no input")
        if len(self.bits) != width:
            raise CompileError(None, f"the program takes {width} bits, not {len(self.bits)}")

    def close(self, circuit: Circuit) -> Circuit:
        self.check(len(circuit.inputs))
        ones = [wire for wire, bit in zip(circuit.inputs, self.bits, strict=True) if bit == "1"]
        steps = [*map(Alloc, circuit.inputs), *map(flip, ones), *circuit.steps]
        return replace(circuit, inputs=(), steps=steps, measured=self.measure)

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        run_deep(lambda: self._close_function(lowered_entry(op, self.name)))

    def _close_function(self, function: func.FuncOp) -> None:
        try:
            closed = self.close(read_circuit(function))
        except CompileError as error:
            error.span = error.span or span_of(function)
            raise
        block = function.body.block
        # Arguments become allocations, so that operations of other dialects keep their qubits.
        for argument in [each for each in block.args if each.type == ops.QUBIT]:
            alloc = ops.AllocOp.create(result_types=[ops.QUBIT])
            block.insert_op_before(alloc, block.ops.first or alloc)
            argument.replace_all_uses_with(alloc.qubit)
            block.erase_arg(argument)
        results = list(function.function_type.outputs.data)
        results += [ops.QUBIT] * (len(closed.outputs) - results.count(ops.QUBIT))
        function.function_type = FunctionType.from_lists(block.arg_types, results)
        replace_body(function, closed)
