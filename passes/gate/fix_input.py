"""Closes an open program."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from xdsl.context import Context
from xdsl.dialects import func
from xdsl.dialects.builtin import FunctionType, ModuleOp
from xdsl.passes import ModulePass

from ...dialects.common import span_of
from ...dialects.gate import ops
from ...dialects.gate.circuit import Alloc, Circuit, flip
from ...dialects.gate.entry import lowered_entry
from ...dialects.gate.reader import read_circuit
from ...dialects.gate.writer import replace_body
from ...support.errors import CompileError, located_at
from ...support.room import rewrite_whole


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
        prepared = self._prepare(circuit)
        return replace(prepared, inputs=(), steps=[*map(Alloc, circuit.inputs), *prepared.steps])

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        rewrite_whole(op, partial(self._close_function, lowered_entry(op, self.name)), [self])

    def _prepare(self, circuit: Circuit) -> Circuit:
        """What the closed circuit does once its former inputs are allocated."""
        self.check(len(circuit.inputs))
        ones = [wire for wire, bit in zip(circuit.inputs, self.bits, strict=True) if bit == "1"]
        return replace(circuit, steps=[*map(flip, ones), *circuit.steps], measured=self.measure)

    def _close_function(self, function: func.FuncOp) -> None:
        with located_at(span_of(function)):
            prepared = self._prepare(read_circuit(function, keep_calls=True, keep_loops=True))
        block = function.body.block
        # Qubits that the caller only lent now have to be returned.
        results = list(function.function_type.outputs.data)
        results += [ops.QUBIT] * (len(prepared.outputs) - results.count(ops.QUBIT))
        function.function_type = FunctionType.from_lists(block.arg_types, results)
        replace_body(function, prepared)
        first = next(iter(block.ops))
        for argument in [each for each in block.args if each.type == ops.QUBIT]:
            alloc = ops.AllocOp()
            block.insert_op_before(alloc, first)
            argument.replace_all_uses_with(alloc.qubit)
            block.erase_arg(argument)
        function.function_type = FunctionType.from_lists(block.arg_types, results)
