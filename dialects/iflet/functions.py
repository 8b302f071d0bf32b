"""What concerns whole `iflet.func`s: which qubits are in reach, calls, and size."""

from __future__ import annotations

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, Region, SSAValue

from ...support.limits import Limit
from ..common import find_symbol, refuse, span_of
from ..definitions import all_if_last
from ..gate.circuit import Circuit, is_unitary, walk
from ..gate.ops import QubitType
from ..gate.reader import read_circuit
from . import ops


def callee_of(call: ops.CallOp) -> ops.Function:
    callee = find_symbol(call, call.callee.string_value())
    if not isinstance(callee, ops.Function):
        refuse(call, f"there is no iflet.func {call.callee}")
    return callee


def gate_function_of(call: ops.CircuitOp) -> func.FuncOp:
    callee = find_symbol(call, call.callee.string_value())
    if not isinstance(callee, func.FuncOp) or len(callee.body.blocks) != 1:
        refuse(call, f"there is no gate function {call.callee}")
    return callee


def circuit_of(call: ops.CircuitOp) -> Circuit:
    circuit = read_circuit(gate_function_of(call))
    if not is_unitary(circuit.steps) or len(circuit.inputs) != len(circuit.outputs):
        refuse(call, f"{call.callee} is not unitary")
    return circuit


def verify_function(function: ops.Function) -> None:
    if not all(type(qubit.type) is QubitType for qubit in function.qubits):
        refuse(function, "an iflet.func takes only qubits")
    _verify_reach(function.body, set())
    sizes = Sizes()
    for each in all_if_last(function, ops.Function):
        sizes.of(each)


def _verify_reach(region: Region, in_reach: set[SSAValue]) -> list[SSAValue]:
    """Gives the qubits that the region's own kets took out of reach."""
    matched: list[SSAValue] = []
    in_reach.update(region.block.args)
    for op in region.block.ops:
        if not isinstance(op, ops.TermOp):
            refuse(op, f"{op.name} cannot stand inside iflet.func")
        if not in_reach.issuperset(op.operands):
            refuse(op, f"{op.name} uses a qubit that a pattern has already matched")
        if isinstance(op, ops.KetOp):
            in_reach.difference_update(op.operands)
            matched += op.operands
        in_reach.update([qubit for inner in op.regions for qubit in _verify_reach(inner, in_reach)])
    return matched


class Sizes:
    """How many clauses functions unfold to. Refuses calls that recurse or do not fit."""

    def __init__(self) -> None:
        self._sizes: dict[Operation, int | None] = {}
        self._widths: dict[Operation, int] = {}

    def check(self, function: ops.Function) -> None:
        Limit.GATES.check(self.of(function), span_of(function))

    def of(self, function: ops.Function) -> int:
        if function not in self._sizes:
            self._sizes[function] = None
            self._widths[function] = len(function.qubits)
            self._sizes[function] = self._of_region(function.body)
        size = self._sizes[function]
        return refuse(function, "an iflet.func cannot call itself") if size is None else size

    def _of_region(self, region: Region) -> int:
        return min(sum([self._of_op(op) for op in region.block.ops]), Limit.GATES.most + 1)

    def _of_op(self, op: Operation) -> int:
        match op:
            case ops.KetOp():
                return 0
            case ops.IfLetOp():
                return max(1, 2 * self._of_region(op.pattern) + self._of_region(op.body))
            case ops.PowerOp():
                return max(1, abs(op.exponent.data)) * max(1, self._of_region(op.body))
            case ops.ScratchOp():
                return max(1, self._of_region(op.body))
            case ops.CallLike():
                return max(1, self._of_call(op))
            case _:
                return 1

    def _of_call(self, op: ops.CallLike) -> int:
        if isinstance(op, ops.CallOp):
            callee = callee_of(op)
            size = self.of(callee)
        else:
            assert isinstance(op, ops.CircuitOp)
            callee = gate_function_of(op)
            if callee not in self._sizes:
                circuit = circuit_of(op)
                self._sizes[callee] = sum(1 for _ in walk(circuit.steps))
                self._widths[callee] = len(circuit.inputs)
            size = self._sizes[callee] or 0
        if self._widths[callee] != len(op.operands):
            refuse(op, f"{op.callee} acts on {self._widths[callee]} qubits, not {len(op.operands)}")
        return size


def split_functions(module: ModuleOp) -> tuple[list[ops.Function], list[ops.Function]]:
    """The functions that stand for themselves, and the private ones that only others call."""
    functions = [op for op in module.ops if isinstance(op, ops.Function)]
    called = set[Operation]()
    pending = [function.body for function in functions]
    while pending:
        for op in pending.pop().block.ops:
            pending += op.regions
            if isinstance(op, ops.CallOp):
                called.add(callee_of(op))
    inlined = {function for function in functions if function.private and function in called}
    return [f for f in functions if f not in inlined], [f for f in functions if f in inlined]
