"""From a function's operations to a `Circuit`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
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
    Loop,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    inverse,
    renamed_controls,
    renamed_step,
    walk,
    wires_of,
    with_blocks,
)
from .functions import GATE_SET, TERMINATORS, Functions, is_bit_test, may_raise_flag
from .in_place import delays_flag, move_to
from .layout import NO_RESET, layout_of
from .loops import While, WhileOp
from .origins import name_of, origin_of
from .subcircuits import Call, Definition, Repeat
from .types import BitType, ControlledOp, qubits_in
from .verifier import Verifier, acts_in_place


def read_circuit(
    function: func.FuncOp, *, keep_calls: bool = False, keep_loops: bool = False
) -> Circuit:
    """Arguments that are neither returned nor released are the last outputs."""
    return Reading(keep_calls=keep_calls, keep_loops=keep_loops).definition(function).circuit


def as_read_back(circuit: Circuit) -> Circuit:
    """What writing and reading would make of a circuit that has no bits, calls or loops."""
    numbers = count()
    names = dict(zip(circuit.inputs, numbers, strict=False))
    fates = set[Fate]()

    def block(steps: Sequence[Step]) -> Block:
        result: list[Step] = []
        for step in steps:
            if type(step) is Controlled:
                controls = renamed_controls(step.controls, names)
                result.append(Controlled(controls, block(step.body), origin=step.origin))
            elif type(step) is Conjugate:
                result.append(with_blocks(step, block))
            else:
                if type(step) is Alloc:
                    names[step.wire] = next(numbers)
                elif type(step) is Release:
                    fates.add(step.fate)
                result.append(renamed_step(step, names))
        return tuple(result)

    inputs, steps = renamed_controls(circuit.inputs, names), block(circuit.steps)
    is_clean = circuit.clean_releases and fates >= {Fate.ZERO, Fate.FLAG}
    outputs = renamed_controls(circuit.outputs, names)
    return replace(circuit, inputs=inputs, steps=steps, outputs=outputs, clean_releases=is_clean)


def own_bits(function: func.FuncOp) -> list[ops.BitOp]:
    """Those outside its regions. They are its circuit's first bits, in this order."""
    return [op for op in function.body.block.ops if type(op) is ops.BitOp]


def lone_gate(op: ops.GateOp) -> Gate:
    """The gate on wires that are numbered by its operands."""
    return _gate(op, range(len(op.operands)), "")


def _gate(op: ops.GateOp, wires: Sequence[Wire], origin: str) -> Gate:
    angle = op.angle.data if isinstance(op, ops.AngleGateOp) else 0.0
    return Gate(op.KIND, tuple(wires[: op.TARGETS]), _controls(op, wires), angle, origin)


def _controls(op: Operation, wires: Sequence[Wire]) -> tuple[Control, ...]:
    if not isinstance(op, ControlledOp):
        return ()
    controls = wires[op.target_count :]
    if mask := op.negated_mask:
        controls = [~wire if mask >> index & 1 else wire for index, wire in enumerate(controls)]
    return tuple(controls)


class Reading:
    """
    Reads each function once.

    Even where they are to be kept, a call or a loop is written out if it is no circuit of its own:
    if it uses outer bits or registers, or if it acts in place by exchanging qubits.
    """

    def __init__(self, *, keep_calls: bool, keep_loops: bool) -> None:
        self.keep_calls, self.keep_loops = keep_calls, keep_loops
        self.functions = Functions(unrolled=not keep_loops)
        self.written_out = set[func.FuncOp]()
        """The functions in which a call was inlined or a loop unrolled."""
        self._verifier = Verifier(self.functions)
        self._definitions: dict[func.FuncOp, Definition] = {}

    def definition(self, function: func.FuncOp) -> Definition:
        if function not in self._definitions:
            self._verifier.check(function)
            if not self.keep_calls:
                self.check_size(function)
            circuit = _Reader(self, function).circuit()
            place = {wire: index for index, wire in enumerate(circuit.inputs)}
            new = count(len(place))
            places = tuple(place[w] if w in place else next(new) for w in circuit.outputs)
            self._definitions[function] = Definition(
                function.sym_name.data, circuit, places, function
            )
        return self._definitions[function]

    def check_size(self, function: func.FuncOp) -> None:
        # Allocations, releases and calls count too, hence the margin.
        Limit.GATES.check((self.functions.size(function) or 0) // 4, span_of(function))


@dataclass
class _Frame:
    """What one inlined function's values name."""

    wires: dict[SSAValue, Wire]
    origin: str
    bits: dict[SSAValue, Bit] = field(default_factory=dict[SSAValue, Bit])
    """Also for the values that `gate.read` gives."""
    in_region: bool = False


class _Reader:
    def __init__(self, reading: Reading, function: func.FuncOp) -> None:
        self._reading, self._functions, self._function = reading, reading.functions, function
        self._registers: dict[str, list[Bit]] = {}
        self._own_bits = {op: bit for bit, op in enumerate(own_bits(function))}
        self._wire_numbers, self._bit_count = count(), len(self._own_bits)
        self._frame = _Frame({}, "")
        self._live = set[Wire]()
        self._promises = set[str]()
        """The words of the zero releases so far."""
        self._gates_left = Limit.GATES.most
        gate_set = function.attributes.get(GATE_SET)
        self._gate_set = gate_set.data if isinstance(gate_set, StringAttr) else "native"

    def circuit(self) -> Circuit:
        function = self._function
        inputs = [self._new_wire() for _ in qubits_in(function.args)]
        steps: list[Step] = []
        outputs = self._inline(function, inputs, steps)
        if len(outputs) < len(self._live):
            refuse(function, "a qubit of this function is neither released nor returned")
        return Circuit(
            tuple(inputs),
            steps,
            tuple(outputs),
            MEASURE in function.attributes,
            {name: tuple(bits) for name, bits in self._registers.items()},
            self._gate_set,
            clean_releases=self._promises == {ops.CLEAN},
            layout=layout_of(function),
            no_reset=NO_RESET in function.attributes,
        )

    def _new_wire(self) -> Wire:
        wire = next(self._wire_numbers)
        self._live.add(wire)
        return wire

    def _inline(
        self, function: func.FuncOp, inputs: Sequence[Wire], steps: list[Step]
    ) -> list[Wire]:
        """Appends the body to `steps`, and gives the outputs."""
        caller = self._frame
        arguments = dict(zip(qubits_in(function.args), inputs, strict=True))
        self._frame = _Frame(arguments, name_of(function, caller.origin))
        returned = self._block(function.body.block, steps)
        self._frame = caller
        given_back = set(returned)
        return returned + [wire for wire in inputs if wire in self._live and wire not in given_back]

    def _region(self, region: Region) -> Block:
        steps: list[Step] = []
        outer, self._frame.in_region = self._frame.in_region, True
        for block in region.blocks:
            self._block(block, steps)
        self._frame.in_region = outer
        return tuple(steps)

    def _block(self, block: IRBlock, steps: list[Step]) -> list[Wire]:
        """Gives the wires that it returns or yields."""
        functions, name = self._functions, self._frame.origin
        for op in block.ops:
            if isinstance(op, ops.GateOp):
                self._gates_left -= 1
                if self._gates_left < 0:
                    raise Limit.GATES.exceeded(span_of(op))
                steps.append(_gate(op, self._wires(op, op.operands), origin_of(op, name)))
            elif op.name in TERMINATORS:
                return self._wires(op, qubits_in(op.operands))
            elif callee := functions.inlined_by(op):
                self._call(op, callee, steps)
            elif (times := functions.repetitions(op)) is not None:
                self._loop(op, times, steps)
            elif step := self._step(op):
                steps.append(step)
        return []

    def _step(self, op: Operation) -> Step | None:
        frame, origin = self._frame, origin_of(op)
        wires = self._wires(op, qubits_in(op.operands))
        match op:
            case ops.AllocOp():
                frame.wires[op.qubit] = wire = self._new_wire()
                return Alloc(wire, origin=origin)
            case ops.ReleaseOp():
                self._live.remove(wires[0])
                if not op.is_unitary:
                    return Release(wires[0], Fate(op.fate.data), origin=origin)
                self._promises.add(op.fate.data)
                return Release(wires[0], origin=origin)
            case ops.ControlOp():
                return Controlled(_controls(op, wires), self._region(op.body), origin=origin)
            case ops.ConjugateOp():
                return Conjugate(self._region(op.compute), self._region(op.action), origin=origin)
            case WhileOp():
                body = self._region(op.body)
                loop = Loop(self._bit(op, op.bit), not op.negated, body, origin=origin)
                return While.of(loop, self._gate_set, self._promises == {ops.CLEAN})
            case ops.StepOp():
                bits = [self._bit(op, v) for v in op.operands if type(v.type) is BitType]
                step = op.as_step(tuple(wires), tuple(bits))
                return replace(step, origin=origin_of(op, frame.origin))
            case ops.BitOp():
                frame.bits[op.bit] = bit = self._own_bits.get(op, self._bit_count)
                self._bit_count += op not in self._own_bits
                if op.register is not None:
                    self._registers.setdefault(op.register.data, []).append(bit)
                return None
            case ops.ResetOp():
                return Reset(wires[0], origin=origin)
            case ops.MeasureOp():
                return Measure(wires[0], self._bit(op, op.bit), origin=origin)
            case ops.ReadOp() if self._is_condition(op):
                frame.bits[op.value] = self._bit(op, op.bit)
                return None
            case _ if is_bit_test(op) and op.operands[0] in frame.bits:
                return If(frame.bits[op.operands[0]], *map(self._region, op.regions), origin=origin)
            case _:
                return None if self._functions.is_idle(op) else self._foreign(op)

    def _is_condition(self, read: ops.ReadOp) -> bool:
        users = [use.operation for use in read.value.uses]
        return all(
            is_bit_test(op) and self._functions.is_read_with(op, read.parent) for op in users
        )

    def _foreign(self, op: Operation) -> Foreign:
        frame = self._frame
        used = dict.fromkeys(value for inner in op.walk() for value in inner.operands)
        qubits = [value for value in used if value in frame.wires]
        bits = [value for value in used if value in frame.bits]
        numbers = tuple(frame.bits[value] for value in bits)
        wires = tuple(self._wires(op, qubits))
        return Foreign(op, (*qubits, *bits), wires, numbers, may_raise_flag(op))

    def _call(self, op: Operation, callee: func.FuncOp, steps: list[Step]) -> None:
        wires = self._wires(op, op.operands)
        inputs, controls = wires[: len(callee.args)], _controls(op, wires)
        adjoint = "adjoint" in op.properties
        in_place = acts_in_place(op, callee, in_region=self._frame.in_region)
        definition = self._reading.definition(callee) if self._reading.keep_calls else None
        if definition and definition.stands_alone and (definition.is_in_place or not in_place):
            outputs = self._kept_call(op, definition, inputs, controls, steps)
        else:
            self._reading.written_out.add(self._function)
            self._reading.check_size(callee)
            body = list[Step]() if in_place else steps
            outputs = self._inline(callee, inputs, body)
            if in_place:
                if delays_flag(body, outputs, inputs):
                    self._promises.add(Fate.ZERO.value)
                self._live.difference_update(outputs)
                self._live.update(inputs)
                moved, outputs = tuple(move_to(body, outputs, inputs)), inputs
                moved = inverse(moved) if adjoint else moved
                steps += [Controlled(controls, moved)] if controls else moved
        self._frame.wires.update(zip(op.results, outputs, strict=False))

    def _kept_call(
        self,
        op: Operation,
        definition: Definition,
        inputs: list[Wire],
        controls: tuple[Control, ...],
        steps: list[Step],
    ) -> list[Wire]:
        new = [self._new_wire() for _ in range(definition.width - len(inputs))]
        wires, origin = (*inputs, *new), origin_of(op, self._frame.origin)
        outputs = [wires[place] for place in definition.places]
        ended = sorted(set(inputs) - set(outputs))
        self._live.difference_update(ended)
        if ended and not definition.circuit.clean_releases:
            self._promises.add(Fate.ZERO.value)
        call = Call(definition, wires, "adjoint" in op.properties, origin=origin)
        steps += *map(Alloc, new), call.under(controls), *map(Release, ended)
        return outputs

    def _loop(self, op: Operation, times: int, steps: list[Step]) -> None:
        frame, body = self._frame, op.regions[0].block
        carried = self._wires(op, op.operands[3:])
        outer, frame.in_region = frame.in_region, False
        for done in range(times):
            first_bit, one_round = self._bit_count, list[Step]()
            frame.wires.update(zip(body.args[1:], carried, strict=True))
            before, carried = carried, self._block(body, one_round)
            if not done:
                may_keep = self._reading.keep_loops and before == carried
                if repeat := may_keep and self._repeat(one_round, times, first_bit):
                    steps.append(replace(repeat, origin=origin_of(op)))
                    break
                self._reading.written_out.add(self._function)
                Limit.GATES.check(times * (len(one_round) + 1) // 4, span_of(op))
            steps += one_round
        frame.in_region = outer
        frame.wires.update(zip(op.results, carried, strict=True))

    def _repeat(self, steps: list[Step], times: int, first_bit: Bit) -> Repeat | None:
        local = {step.wire for step in steps if type(step) is Alloc}
        wires = tuple(sorted({wire for step in steps for wire in wires_of(step)} - local))
        is_clean = self._promises == {ops.CLEAN}
        circuit = Circuit(wires, steps, wires, gate_set=self._gate_set, clean_releases=is_clean)
        definition = Definition.in_place("", circuit)
        bits = (step.bit for step in walk(steps) if isinstance(step, Measure | If))
        is_named = any(register[-1] >= first_bit for register in self._registers.values())
        if is_named or any(bit < first_bit for bit in bits) or not definition.stands_alone:
            return None
        return Repeat(definition, wires, times)

    def _wires(self, op: Operation, values: Sequence[SSAValue]) -> list[Wire]:
        """The verifier sees only the first round of a loop that exchanges qubits."""
        known = self._frame.wires
        wires = [known.get(value, -1) for value in values]
        if len(self._live.intersection(wires)) < len(wires):
            refuse(op, f"{op.name} uses a qubit twice, or one that is released")
        return wires

    def _bit(self, op: Operation, value: SSAValue) -> Bit:
        if value not in self._frame.bits:
            refuse(op, f"{op.name} needs a bit that gate.bit made earlier in this function")
        return self._frame.bits[value]
