"""From a `Circuit` to a function's operations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache

from xdsl.dialects import func
from xdsl.dialects.builtin import StringAttr, UnitAttr, i1
from xdsl.ir import Attribute, Operation, Region, SSAValue
from xdsl.ir import Block as IRBlock

from ..angles import AngleAttr
from ..common import MEASURE
from . import ops
from .circuit import (
    Alloc,
    Bit,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Gate,
    If,
    Kind,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    Wire,
    flip,
)
from .functions import GATE_SET
from .in_place import move_to
from .origins import stamp


def build_function(name: str, circuit: Circuit, *, private: bool = False) -> func.FuncOp:
    inputs, outputs = [ops.QUBIT] * len(circuit.inputs), [ops.QUBIT] * len(circuit.outputs)
    body = Region(IRBlock(arg_types=inputs))
    function = func.FuncOp(name, (inputs, outputs), body, "private" if private else None)
    replace_body(function, circuit)
    return function


def replace_body(function: func.FuncOp, circuit: Circuit) -> None:
    """The signature stays, and so do the values and operations of other dialects."""
    block = function.body.block
    old_ops = list(block.ops)
    old_returned = list(old_ops[-1].operands) if old_ops else []
    arguments = [arg for arg in block.args if type(arg.type) is ops.QubitType]
    wire_of_argument: dict[SSAValue, Wire] = dict(zip(arguments, circuit.inputs, strict=True))
    steps, outputs = circuit.steps, circuit.outputs
    result_types = function.function_type.outputs.data
    if lent := len(outputs) - sum(type(each) is ops.QubitType for each in result_types):
        # The caller keeps its references to the arguments that are neither returned nor released.
        gone = {*old_returned, *(op.qubit for op in old_ops if isinstance(op, ops.ReleaseOp))}
        homes = [wire for arg, wire in wire_of_argument.items() if arg not in gone][-lent:]
        others = [wire for wire in outputs if wire not in homes][: len(outputs) - lent]
        steps, outputs = move_to(steps, outputs, others + homes), others
        if circuit.gate_set != "native":
            steps = [cx for step in steps for cx in _without_swap(step)]

    for op in old_ops:
        block.detach_op(op)
    writer = _Writer({wire: arg for arg, wire in wire_of_argument.items()})
    for register, bits in circuit.registers.items():
        for bit in bits:
            writer.declare(bit, register)
    body = writer.operations(steps)
    qubits = (writer.qubits[wire] for wire in outputs)
    returned = [
        next(qubits) if type(each) is ops.QubitType else old_returned[index]
        for index, each in enumerate(result_types)
    ]
    for op in old_ops:
        if op not in writer.kept:
            op.drop_all_references()
    block.add_ops([*writer.declarations, *body, func.ReturnOp.create(operands=returned)])

    function.attributes.pop(MEASURE, None)
    function.attributes.pop(GATE_SET, None)
    if circuit.measured:
        function.attributes[MEASURE] = UnitAttr()
    if circuit.gate_set != "native":
        function.attributes[GATE_SET] = StringAttr(circuit.gate_set)


def _without_swap(step: Step) -> Sequence[Step]:
    match step:
        case Gate(Kind.SWAP, (first, second), ()):
            return flip(first, second), flip(second, first), flip(first, second)
        case _:
            return (step,)


class _Writer:
    def __init__(self, qubits: dict[Wire, SSAValue]) -> None:
        self.qubits = qubits
        self.declarations: list[Operation] = []
        self.kept = set[Operation]()
        self._bits: dict[Bit, SSAValue] = {}
        self._angle = cache(AngleAttr)
        self._string = cache(StringAttr)

    def declare(self, bit: Bit, register: str | None = None) -> SSAValue:
        if bit not in self._bits:
            properties = {} if register is None else {"register": self._string(register)}
            op = ops.BitOp.create(result_types=[ops.BIT], properties=properties)
            self.declarations.append(op)
            self._bits[bit] = op.bit
        return self._bits[bit]

    def operations(self, steps: Iterable[Step]) -> list[Operation]:
        written: list[Operation] = []
        for step in steps:
            if isinstance(step, Gate):
                written.append(self._gate(step))
            elif isinstance(step, If):
                written += self._conditional(step)
            else:
                written.append(self._operation(step))
        return written

    def _controls(self, controls: Sequence[Control]) -> tuple[list[SSAValue], dict[str, Attribute]]:
        values = [self.qubits[c if c >= 0 else ~c] for c in controls]
        return values, ops.control_properties([c < 0 for c in controls])

    def _gate(self, gate: Gate) -> Operation:
        op_type = ops.GATE_OPS[gate.kind]
        controls, properties = self._controls(gate.controls)
        if issubclass(op_type, ops.AngleGateOp):
            properties["angle"] = self._angle(gate.angle)
        operands = [self.qubits[wire] for wire in gate.targets] + controls
        op = op_type.create(operands=operands, properties=properties)
        stamp(op, gate.origin)
        return op

    def _region(self, steps: Iterable[Step], *terminator: Operation) -> Region:
        return Region(IRBlock([*self.operations(steps), *terminator]))

    def _conditional(self, step: If) -> list[Operation]:
        from xdsl.dialects import scf

        read = ops.ReadOp.create(operands=[self.declare(step.bit)], result_types=[i1])
        then = self._region(step.then, scf.YieldOp())
        otherwise = self._region(step.otherwise, scf.YieldOp()) if step.otherwise else None
        return [read, scf.IfOp(read.value, [], then, otherwise)]

    def _operation(
        self, step: Alloc | Release | Measure | Reset | Controlled | Conjugate | Opaque
    ) -> Operation:
        match step:
            case Alloc(wire):
                alloc = ops.AllocOp.create(result_types=[ops.QUBIT])
                self.qubits[wire] = alloc.qubit
                return alloc
            case Release(wire, fate):
                properties = {"fate": self._string(fate.value)}
                return ops.ReleaseOp.create(operands=[self.qubits[wire]], properties=properties)
            case Measure(wire, bit):
                return ops.MeasureOp.create(operands=[self.qubits[wire], self.declare(bit)])
            case Reset(wire):
                return ops.ResetOp.create(operands=[self.qubits[wire]])
            case Controlled(controls, body):
                values, negated = self._controls(controls)
                regions = [self._region(body)]
                return ops.ControlOp.create(operands=values, properties=negated, regions=regions)
            case Conjugate(compute, action):
                return ops.ConjugateOp.create(regions=[self._region(compute), self._region(action)])
            case Opaque():
                qubits = [self.qubits[wire] for wire in step.wires]
                op = step.operation(qubits, [self.declare(bit) for bit in step.used_bits])
                stamp(op, step.origin)
                self.kept.add(op)
                return op
