"""From a function's operations to a `Circuit`: inlines calls and checks every qubit's lifetime."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from xdsl.dialects import func
from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Block as IRBlock
from xdsl.ir import Operation, Region, SSAValue

from ...support.limits import Limit
from ..common import MEASURE, refuse, span_of
from . import ops
from .circuit import (
    Alloc,
    Bit,
    Block,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Fate,
    Foreign,
    Gate,
    If,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    inverse,
    wire_of,
)
from .functions import GATE_SET, Functions, is_bit_test, is_condition, is_private
from .in_place import move_to
from .origins import name_of, origin_of


def read_circuit(function: func.FuncOp) -> Circuit:
    """Arguments that are neither returned nor released are the last outputs."""
    functions = Functions()
    # Allocations, releases and calls count too, hence the margin.
    Limit.GATES.check((functions.size(function) or 0) / 4, span_of(function))
    reader = _Reader(functions)
    arguments = [arg for arg in function.args if type(arg.type) is ops.QubitType]
    inputs = [reader.new_wire() for _ in arguments]
    steps: list[Step] = []
    returned = reader.read_function(function, arguments, inputs, steps, "")
    gate_set = function.attributes.get(GATE_SET)
    return Circuit(
        tuple(inputs),
        steps,
        tuple(returned + reader.still_held(inputs, returned)),
        MEASURE in function.attributes,
        {name: tuple(bits) for name, bits in reader.registers.items()},
        gate_set.data if isinstance(gate_set, StringAttr) else "native",
    )


def verify_function_around(op: Operation) -> None:
    """Private functions are checked where they are inlined, so that no body is read twice."""
    function = op.parent_op()
    if (
        isinstance(function, func.FuncOp)
        and not is_private(function)
        and Functions().is_circuit(function)
    ):
        read_circuit(function)


class _Frame:
    """What one inlined function's values name."""

    def __init__(self, wires: dict[SSAValue, Wire], origin: str) -> None:
        self.wires = wires
        self.bits: dict[SSAValue, Bit] = {}
        self.readings: dict[SSAValue, tuple[Bit, int]] = {}
        self.origin = origin


class _Reader:
    def __init__(self, functions: Functions) -> None:
        self.registers: dict[str, list[Bit]] = {}
        self._functions = functions
        self._wire_numbers, self._bit_numbers = count(), count()
        self._frame = _Frame({}, "")
        self._depth = 0
        self._live: dict[Wire, int] = {}
        """The depth of the region that may release each live wire."""
        self._controlling = set[Wire]()
        self._must_be_unitary = 0
        self._writes: dict[Bit, int] = {}
        self._gates_left = Limit.GATES.most

    def new_wire(self) -> Wire:
        wire = next(self._wire_numbers)
        self._live[wire] = self._depth
        return wire

    def still_held(self, inputs: Sequence[Wire], returned: Sequence[Wire]) -> list[Wire]:
        given_back = set(returned)
        return [wire for wire in inputs if wire in self._live and wire not in given_back]

    def read_function(
        self,
        function: func.FuncOp,
        arguments: Sequence[SSAValue],
        inputs: Sequence[Wire],
        steps: list[Step],
        origin: str,
    ) -> list[Wire]:
        """Appends the body to `steps`, and gives the returned wires."""
        caller = self._frame
        self._frame = _Frame(dict(zip(arguments, inputs, strict=True)), name_of(function, origin))
        block = function.body.block
        self._read_ops(block, steps)
        last = block.last_op or function
        qubits = [value for value in last.operands if type(value.type) is ops.QubitType]
        returned = self._wires(last, qubits)
        self._check_nothing_leaks(block, {*returned, *inputs})
        self._frame = caller
        return returned

    def _check_nothing_leaks(self, block: IRBlock, kept: set[Wire]) -> None:
        for op in block.ops:
            for result in op.results:
                wire = self._frame.wires.get(result)
                if wire not in kept and self._live.get(wire, -1) == self._depth:  # pyright: ignore
                    refuse(op, "this qubit is neither released nor returned")

    def _read_region(self, region: Region, *, unitary: bool) -> Block:
        steps: list[Step] = []
        self._depth += 1
        self._must_be_unitary += unitary
        for block in region.blocks:
            self._read_ops(block, steps)
            self._check_nothing_leaks(block, set())
        self._must_be_unitary -= unitary
        self._depth -= 1
        return tuple(steps)

    def _read_ops(self, block: IRBlock, steps: list[Step]) -> None:
        for op in block.ops:
            if isinstance(op, ops.GateOp):
                steps.append(self._gate(op))
            elif isinstance(op, ops.CallOp) or self._functions.inlined_by(op):
                self._call(op, steps)
            elif op.name not in ("func.return", "scf.yield") and (step := self._step(op)):
                steps.append(step)

    def _gate(self, op: ops.GateOp) -> Gate:
        self._gates_left -= 1
        if self._gates_left < 0:
            raise Limit.GATES.exceeded(span_of(op))
        targets, controls = self._targets_and_controls(op)
        angle = op.angle.data if isinstance(op, ops.AngleGateOp) else 0.0
        origin = origin_of(op, self._frame.origin)
        return Gate(op.KIND, tuple(targets), controls, angle, origin)

    def _step(self, op: Operation) -> Step | None:
        frame = self._frame
        match op:
            case ops.AllocOp():
                frame.wires[op.qubit] = wire = self.new_wire()
                return Alloc(wire)
            case ops.ReleaseOp():
                return self._release(op)
            case ops.ControlOp():
                _, controls = self._targets_and_controls(op)
                self._controlling.update(map(wire_of, controls))
                body = self._read_region(op.body, unitary=True)
                self._controlling.difference_update(map(wire_of, controls))
                return Controlled(controls, body)
            case ops.ConjugateOp():
                compute = self._read_region(op.compute, unitary=True)
                return Conjugate(compute, self._read_region(op.action, unitary=False))
            case ops.StepOp():
                qubits = [value for value in op.operands if type(value.type) is ops.QubitType]
                bits = [self._bit(op, v) for v in op.operands if type(v.type) is ops.BitType]
                step = op.as_step(tuple(self._wires(op, qubits)), tuple(bits))
                if not step.is_unitary:
                    self._refuse_if_unitary(op, op.name)
                return replace(step, origin=origin_of(op, frame.origin))
            case ops.BitOp():
                frame.bits[op.bit] = bit = next(self._bit_numbers)
                if op.register is not None:
                    self.registers.setdefault(op.register.data, []).append(bit)
                return None
            case _:
                self._refuse_if_unitary(op, op.name)
                return self._classical_step(op)

    def _classical_step(self, op: Operation) -> Step | None:
        frame = self._frame
        if isinstance(op, ops.ResetOp):
            return Reset(*self._wires(op, [op.qubit]))
        if isinstance(op, ops.MeasureOp):
            bit = self._bit(op, op.bit)
            self._writes[bit] = self._writes.get(bit, 0) + 1
            return Measure(self._wires(op, [op.qubit])[0], bit)
        if isinstance(op, ops.ReadOp) and is_condition(op):
            bit = self._bit(op, op.bit)
            frame.readings[op.value] = bit, self._writes.get(bit, 0)
            return None
        if is_bit_test(op) and op.operands[0] in frame.readings:
            bit, writes = frame.readings[op.operands[0]]
            if writes != self._writes.get(bit, 0):
                refuse(op, "the bit is measured into again between gate.read and this scf.if")
            return If(bit, *(self._read_region(arm, unitary=False) for arm in op.regions))
        used = dict.fromkeys(value for inner in op.walk() for value in inner.operands)
        qubits = [value for value in used if value in frame.wires]
        bits = [value for value in used if value in frame.bits]
        wires = tuple(self._wires(op, qubits))
        return Foreign(op, (*qubits, *bits), wires, tuple(frame.bits[value] for value in bits))

    def _release(self, op: ops.ReleaseOp) -> Release:
        fate, (wire,) = Fate(op.fate.data), self._wires(op, [op.qubit])
        if fate is not Fate.ZERO:
            self._refuse_if_unitary(op, f"gate.release {fate.value}")
        if self._live.pop(wire) != self._depth:
            refuse(op, "a region cannot release a qubit from outside it")
        return Release(wire, fate)

    def _call(self, op: Operation, steps: list[Step]) -> None:
        callee = self._functions.inlined_by(op)
        if callee is None:
            refuse(
                op, "the callee must be a function of this module with only gates, and no recursion"
            )
        if isinstance(op, ops.CallOp):
            inputs, controls = self._targets_and_controls(op)
        else:
            inputs, controls = self._wires(op, op.operands), ()
        takes, gives = len(callee.args), len(callee.function_type.outputs)
        if len(inputs) != takes or len(op.results) not in (0, gives):
            refuse(op, f"@{callee.sym_name.data} takes {takes} qubits and returns {gives}")
        adjoint = "adjoint" in op.properties
        if not controls and not adjoint and len(op.results) == gives and not self._depth:
            outputs = self.read_function(callee, callee.args, inputs, steps, self._frame.origin)
        else:
            outputs, body = self._call_in_place(op, callee, inputs, controls, adjoint)
            steps += [Controlled(controls, body)] if controls else body
        self._frame.wires.update(zip(op.results, outputs, strict=False))

    def _call_in_place(
        self,
        op: Operation,
        callee: func.FuncOp,
        inputs: list[Wire],
        controls: tuple[Control, ...],
        adjoint: bool,
    ) -> tuple[list[Wire], Block]:
        unitary = bool(controls) or adjoint
        self._must_be_unitary += unitary
        depths = {wire: self._live[wire] for wire in inputs}
        self._live.update(dict.fromkeys(inputs, self._depth))
        body: list[Step] = []
        returned = self.read_function(callee, callee.args, inputs, body, self._frame.origin)
        outputs = returned + self.still_held(inputs, returned)
        self._must_be_unitary -= unitary
        if len(outputs) != len(inputs):
            refuse(op, "a call that acts in place must give back as many qubits as it takes")
        for wire in outputs:
            del self._live[wire]
        self._live.update(depths)
        body = move_to(body, outputs, inputs)
        return inputs, inverse(body) if adjoint else tuple(body)

    def _refuse_if_unitary(self, op: Operation, what: str) -> None:
        if self._must_be_unitary:
            refuse(op, f"{what} is not unitary, so it can be neither controlled nor inverted")

    def _targets_and_controls(
        self, op: ops.TakesControls
    ) -> tuple[list[Wire], tuple[Control, ...]]:
        wires, first = self._wires(op, op.operands), op.target_count
        controls = wires[first:]
        if mask := op.negated_mask:
            controls = [~wire if mask >> index & 1 else wire for index, wire in enumerate(controls)]
        return wires[:first], tuple(controls)

    def _wires(self, op: Operation, values: Sequence[SSAValue]) -> list[Wire]:
        wires = [self._frame.wires.get(value, -1) for value in values]
        for wire in wires:
            if wire not in self._live:
                refuse(op, f"{op.name} uses a qubit that is released or not yet allocated")
            if wire in self._controlling:
                refuse(op, f"{op.name} uses a qubit that controls it")
        if len(set(wires)) != len(wires):
            refuse(op, f"{op.name} uses a qubit twice")
        return wires

    def _bit(self, op: Operation, value: SSAValue) -> Bit:
        if value not in self._frame.bits:
            refuse(op, f"{op.name} needs a bit that gate.bit made earlier in this function")
        return self._frame.bits[value]
