"""Which functions of a module are circuits, and which are only inlined into others."""

from __future__ import annotations

from collections.abc import Iterable

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, SymbolRefAttr
from xdsl.ir import Operation

from ..common import MEASURE, find_symbol, symbol_name
from .ops import CallOp, GateDialectOp, QubitType, ReadOp, StepOp

GATE_SET = "qopt.gate_set"
"""A string attribute on a function whose gates all lie in that set."""


def is_private(function: func.FuncOp) -> bool:
    return function.sym_visibility is not None and function.sym_visibility.data == "private"


def is_bit_test(op: Operation) -> bool:
    """Whether it is an `scf.if` on a measured bit, with no results."""
    return op.name == "scf.if" and not op.results and isinstance(op.operands[0].owner, ReadOp)


def is_condition(read: ReadOp) -> bool:
    return all(is_bit_test(use.operation) for use in read.value.uses)


class Functions:
    """Facts about functions, found once each. Make a new one after changing the IR."""

    def __init__(self) -> None:
        self._sizes: dict[func.FuncOp, int | None] = {}

    def inlined_by(self, op: Operation) -> func.FuncOp | None:
        """The function that takes the place of this operation, if it is such a call."""
        if not isinstance(op, CallOp | func.CallOp):
            return None
        callee = find_symbol(op, op.callee.string_value())
        return callee if isinstance(callee, func.FuncOp) and self.size(callee) is not None else None

    def size(self, function: func.FuncOp) -> int | None:
        """Operations after inlining, or None unless it is wholly ours and does not recurse."""
        if function not in self._sizes:
            self._sizes[function] = None
            self._sizes[function] = self._count(function)
        return self._sizes[function]

    def _count(self, function: func.FuncOp) -> int | None:
        signature = (*function.function_type.inputs, *function.function_type.outputs)
        if len(function.body.blocks) != 1 or not all(type(t) is QubitType for t in signature):
            return None
        total, pending = 0, [function.body]
        while pending:
            for op in (op for block in pending.pop().blocks for op in block.ops):
                total += 1
                pending += () if isinstance(op, StepOp) else op.regions
                if isinstance(op, CallOp | func.CallOp):
                    callee = self.inlined_by(op)
                    if callee is None:
                        return None
                    total += self.size(callee) or 0
                elif not (isinstance(op, GateDialectOp) or is_bit_test(op) or _is_terminator(op)):
                    return None
        return total

    def is_circuit(self, function: func.FuncOp) -> bool:
        """It uses qubits, has one block, and gets no qubit from another dialect."""
        if len(function.body.blocks) != 1:
            return False
        ops = function.body.block.ops
        for op in ops:
            if not isinstance(op, GateDialectOp) and _gives_qubits(op) and not self.inlined_by(op):
                return False
        return (
            MEASURE in function.attributes
            or any(type(arg.type) is QubitType for arg in function.args)
            or any(isinstance(op, GateDialectOp) or _gives_qubits(op) for op in ops)
            or any(self.inlined_by(op) and isinstance(op, func.CallOp) for op in ops)
            or not (function.args or len(ops) > 1 or function.function_type.outputs.data)
        )


def gate_functions(module: ModuleOp) -> tuple[list[func.FuncOp], list[func.FuncOp]]:
    """The module's circuits, and the private functions that are not needed once inlined."""
    functions = Functions()
    candidates = [op for op in module.ops if isinstance(op, func.FuncOp)]
    circuits = [function for function in candidates if functions.is_circuit(function)]
    if not any(map(is_private, circuits)):
        return circuits, []
    read = set(circuits)
    inlined, named = set[Operation](), set[str | None]()
    pending = [(op, op in read) for op in module.ops]
    while pending:
        op, is_read = pending.pop()
        if is_read and (callee := functions.inlined_by(op)):
            inlined.add(callee)
        elif not isinstance(op, GateDialectOp):
            named |= _symbols_named_by(op)
        stays_read = is_read and (op in read or isinstance(op, GateDialectOp) or is_bit_test(op))
        pending += ((inner, stays_read) for r in op.regions for b in r.blocks for inner in b.ops)
        if isinstance(op, CallOp) and not is_read:
            named.add(op.callee.string_value())
    unneeded = {
        f for f in circuits if is_private(f) and f in inlined and symbol_name(f) not in named
    }
    return [f for f in circuits if f not in unneeded], [f for f in circuits if f in unneeded]


def detach_unreferenced(module: ModuleOp, functions: Iterable[Operation | None]) -> None:
    """Removes those of the `gate` functions that are private, and that nothing names any more."""
    private = [each for each in functions if isinstance(each, func.FuncOp) and is_private(each)]
    named = referenced_symbols(module) if private else set[str]()
    for function in private:
        if function.sym_name.data not in named:
            function.detach()


def referenced_symbols(module: ModuleOp) -> set[str]:
    names, pending = set[str](), list[Operation]([module])
    while pending:
        op = pending.pop()
        names |= _symbols_named_by(op)
        pending += (
            inner for region in op.regions for block in region.blocks for inner in block.ops
        )
    return names


def _symbols_named_by(op: Operation) -> set[str]:
    values = (*op.properties.values(), *op.attributes.values())
    return {value.string_value() for value in values if isinstance(value, SymbolRefAttr)}


def _gives_qubits(op: Operation) -> bool:
    return any(type(result.type) is QubitType for result in op.results)


def _is_terminator(op: Operation) -> bool:
    return op.name in ("func.return", "scf.yield")
