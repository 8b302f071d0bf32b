"""From a `Circuit` to a function's operations."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import count

from xdsl.dialects import func
from xdsl.dialects.builtin import IndexType, IntegerAttr, StringAttr, UnitAttr, i1
from xdsl.ir import Block as IRBlock
from xdsl.ir import Operation, Region, SSAValue

from ..angles import AngleAttr
from ..common import MEASURE, symbol_name
from . import ops
from .bases import control_properties
from .call_graph import written_out
from .circuit import (
    Alloc,
    Bit,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Fate,
    Gate,
    If,
    Loop,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    Wire,
    may_fail,
    wire_of,
)
from .functions import GATE_SET
from .in_place import delays_flag, move_to, without_swaps
from .layout import LAYOUT, NO_RESET
from .loops import WhileOp, with_open_loops
from .origins import origin_of, stamp
from .reader import own_bits
from .subcircuits import Call, Definition, Repeat
from .types import QUBIT, qubits_in


def build_function(name: str, circuit: Circuit, *, private: bool = False) -> func.FuncOp:
    """Calls are inlined, since there is no module to hold their definitions."""
    function = _empty_function(name, circuit, private)
    replace_body(function, written_out(circuit, lambda step: isinstance(step, Call)))
    return function


def add_function(name: str, circuit: Circuit, before: Operation, *, private: bool) -> func.FuncOp:
    """Puts it into that operation's module, with a function for each definition that it calls."""
    assert before.parent is not None
    before.parent.insert_op_before(function := _empty_function(name, circuit, private), before)
    replace_body(function, circuit)
    return function


def replace_body(function: func.FuncOp, circuit: Circuit) -> None:
    """The signature stays, and so do the values and operations of other dialects."""
    writing = Writing(any(map(may_fail, circuit.steps)))
    writing.write(function, circuit)
    writing.finish()


def _empty_function(name: str, circuit: Circuit, private: bool) -> func.FuncOp:
    inputs, outputs = [QUBIT] * len(circuit.inputs), [QUBIT] * len(circuit.outputs)
    body = Region(IRBlock(arg_types=inputs))
    return func.FuncOp(name, (inputs, outputs), body, "private" if private else None)


class Writing:
    """Writes functions, and gives each definition that they call a function beside them."""

    def __init__(self, has_flags: bool, placed: Iterable[Definition] = ()) -> None:
        """Without flags there is no need to say `clean`. `placed` are in their functions."""
        self.has_flags = has_flags
        self._functions = {each: each.function for each in placed if each.function is not None}
        self._pending: list[Definition] = []
        self._taken: set[str | None] | None = None

    def function_of(self, definition: Definition, caller: func.FuncOp) -> func.FuncOp:
        if definition not in self._functions:
            assert caller.parent is not None
            if self._taken is None:
                self._taken = {symbol_name(op) for op in caller.parent.ops}
            names = (f"{definition.name}_{k}" if k else definition.name for k in count())
            name = next(name for name in names if name not in self._taken)
            self._taken.add(name)
            self._functions[definition] = _empty_function(name, definition.circuit, True)
            caller.parent.insert_op_before(self._functions[definition], caller)
            self._pending.append(definition)
        return self._functions[definition]

    def finish(self) -> None:
        while self._pending:
            definition = self._pending.pop()
            self.write(self._functions[definition], definition.circuit, definition.places)

    def write(self, function: func.FuncOp, circuit: Circuit, places: Sequence[int] = ()) -> None:
        """With `places`, it returns the arguments that its callers expect."""
        block = function.body.block
        old_ops, old_bits = list(block.ops), own_bits(function)
        old_end = old_ops[-1] if old_ops else func.ReturnOp()
        wire_of_argument = dict(zip(qubits_in(block.args), circuit.inputs, strict=True))
        result_types = function.function_type.outputs.data
        returns = result_types.count(QUBIT)
        homes = {k: circuit.inputs[at] for k, at in enumerate(places) if at < len(circuit.inputs)}
        if not places and (lent := len(circuit.outputs) - returns):
            # The caller keeps its references to the arguments that it does not get back.
            released = (op.qubit for op in old_ops if isinstance(op, ops.ReleaseOp))
            gone = {*old_end.operands, *released}
            kept = [wire for value, wire in wire_of_argument.items() if value not in gone]
            homes = dict(enumerate(kept[-lent:], returns))

        for op in old_ops:
            block.detach_op(op)
        writer = _Writer(self, function, {w: value for value, w in wire_of_argument.items()})
        writer.declare_bits(circuit.registers, old_bits)
        body, outputs = writer.body(circuit, homes)
        qubits = iter(outputs)
        end = func.ReturnOp(
            *(
                next(qubits) if each == QUBIT else old_end.operands[index]
                for index, each in enumerate(result_types)
            )
        )
        end.location, end.attributes = old_end.location, old_end.attributes
        for op in old_ops:
            if op not in writer.kept:
                op.drop_all_references()
        block.add_ops([*body, end])

        function.attributes.pop(MEASURE, None)
        function.attributes.pop(GATE_SET, None)
        if circuit.layout is not None:
            function.attributes[LAYOUT] = circuit.layout.attribute()
        if circuit.no_reset:
            function.attributes[NO_RESET] = UnitAttr()
        if circuit.measured:
            function.attributes[MEASURE] = UnitAttr()
        if circuit.gate_set != "native":
            function.attributes[GATE_SET] = StringAttr(circuit.gate_set)


class _Writer:
    """Writes the body of one function or loop."""

    def __init__(
        self, writing: Writing, function: func.FuncOp, qubits: dict[Wire, SSAValue]
    ) -> None:
        self.kept = set[Operation]()
        self._writing, self._function, self._qubits = writing, function, qubits
        self._bits: dict[Bit, ops.BitOp] = {}
        self._unnamed: dict[Bit, ops.BitOp] = {}
        """The old operations of the bits that are in no register."""
        self._zero = Fate.ZERO.value
        self._angle = cache(AngleAttr)
        self._stand_ins = set[Operation]()
        """Allocations for wires that a call has emptied. One that is only released is left out."""
        self._dropped = set[Operation]()

    def declare_bits(
        self, registers: Mapping[str, Sequence[Bit]], old_bits: Sequence[ops.BitOp]
    ) -> None:
        self._unnamed = {bit: op for bit, op in enumerate(old_bits) if op.register is None}
        old: dict[str, list[Operation]] = {}
        for op in reversed(old_bits):
            if op.register is not None:
                old.setdefault(op.register.data, []).append(op)
        for register, bits in registers.items():
            for bit in bits:
                op = self._bits.setdefault(bit, ops.BitOp(register))
                if old.get(register):
                    stamp(op, origin_of(old[register].pop()))

    def body(
        self, circuit: Circuit, homes: Mapping[int, Wire]
    ) -> tuple[list[Operation], list[SSAValue]]:
        """Its operations and its outputs, of which output k ends on the input `homes[k]`."""
        pinned = set(homes.values())
        circuit = _with_writable_calls(with_open_loops(circuit), pinned)
        steps, outputs, is_clean = circuit.steps, circuit.outputs, circuit.clean_releases
        if homes:
            others = (wire for wire in outputs if wire not in pinned)
            wanted = [homes[k] if k in homes else next(others) for k in range(len(outputs))]
            is_clean = is_clean and not delays_flag(steps, outputs, wanted)
            steps, outputs = move_to(steps, outputs, wanted), wanted
            if circuit.gate_set != "native":
                steps = without_swaps(steps)
        if is_clean and self._writing.has_flags:
            self._zero = ops.CLEAN
        written = self._operations(steps)
        return [*self._bits.values(), *written], [self._qubits[wire] for wire in outputs]

    def _bit(self, bit: Bit) -> SSAValue:
        if bit not in self._bits:
            self._bits[bit] = ops.BitOp()
            if old := self._unnamed.get(bit):
                stamp(self._bits[bit], origin_of(old))
        return self._bits[bit].bit

    def _operations(self, steps: Iterable[Step]) -> list[Operation]:
        written: list[Operation] = []
        for step in steps:
            if isinstance(step, Gate):
                op = self._gate(step)
            elif isinstance(step, Call):
                self._call(step, written)
                continue
            elif isinstance(step, If):
                op = self._conditional(step, written)
            elif isinstance(step, Repeat):
                op = self._loop(step, written)
            elif isinstance(step, Release) and self._drop_unused(step.wire, self._stand_ins):
                continue
            else:
                op = self._operation(step)
            stamp(op, step.origin)
            written.append(op)
        return [op for op in written if op not in self._dropped] if self._dropped else written

    def _drop_unused(self, wire: Wire, among: Collection[Operation] | None = None) -> bool:
        qubit = self._qubits[wire]
        if not isinstance(alloc := qubit.owner, ops.AllocOp) or qubit.first_use is not None:
            return False
        if among is not None and alloc not in among:
            return False
        self._dropped.add(alloc)
        return True

    def _controls(self, controls: Sequence[Control]) -> list[tuple[SSAValue, bool]]:
        return [(self._qubits[wire_of(control)], control >= 0) for control in controls]

    def _gate(self, gate: Gate) -> Operation:
        """`create` takes a quarter of the time of a constructor."""
        op_type, qubits = ops.GATE_OPS[gate.kind], self._qubits
        properties = control_properties([c < 0 for c in gate.controls])
        if issubclass(op_type, ops.AngleGateOp):
            properties["angle"] = self._angle(gate.angle)
        operands = [qubits[c if c >= 0 else ~c] for c in gate.targets + gate.controls]
        return op_type.create(operands=operands, properties=properties)

    def _region(self, steps: Iterable[Step], *terminator: Operation) -> Region:
        return Region(IRBlock([*self._operations(steps), *terminator]))

    def _conditional(self, step: If, before: list[Operation]) -> Operation:
        from xdsl.dialects import scf

        before.append(read := ops.ReadOp.create(operands=[self._bit(step.bit)], result_types=[i1]))
        then = self._region(step.then, scf.YieldOp.create())
        otherwise = (
            self._region(step.otherwise, scf.YieldOp.create()) if step.otherwise else Region()
        )
        return scf.IfOp.create(operands=read.results, regions=[then, otherwise])

    def _loop(self, step: Repeat, before: list[Operation]) -> Operation:
        from xdsl.dialects import arith, scf

        circuit = step.definition.circuit
        qubits = {a: self._qubits[b] for a, b in zip(circuit.inputs, step.wires, strict=True)}
        writer = _Writer(self._writing, self._function, qubits)
        body, _ = writer.body(circuit, dict(enumerate(circuit.inputs)))
        before += [arith.ConstantOp(IntegerAttr(n, IndexType())) for n in (0, step.times, 1)]
        start, stop, stride = before[-3:]
        block = IRBlock([*body, scf.YieldOp()], arg_types=[IndexType()])
        return scf.ForOp(start, stop, stride, [], block)

    def _call(self, step: Call, written: list[Operation]) -> None:
        definition, wires = step.definition, step.wires
        callee = self._writing.function_of(definition, self._function)
        takes, controls = len(definition.circuit.inputs), wires[definition.width :]
        for wire in wires[takes : definition.width]:
            if not self._drop_unused(wire):
                written.append(ops.ReleaseOp(self._qubits[wire], self._zero))
        op = ops.CallOp(
            callee.sym_name.data,
            [self._qubits[wire] for wire in wires[:takes]],
            [(self._qubits[w], value) for w, value in zip(controls, step.controls, strict=True)],
            results=0 if definition.is_in_place else len(callee.function_type.outputs),
            adjoint=step.adjoint,
        )
        stamp(op, step.origin)
        written.append(op)
        for result, place in zip(op.results, definition.places, strict=False):
            if place >= takes:
                self._qubits[wires[place]] = result
        for place in sorted(set(range(definition.width)) - set(definition.places)):
            written.append(self._operation(Alloc(wires[place])))
            self._stand_ins.add(written[-1])

    def _operation(
        self, step: Alloc | Release | Measure | Reset | Controlled | Conjugate | Opaque
    ) -> Operation:
        match step:
            case Alloc(wire):
                alloc = ops.AllocOp()
                self._qubits[wire] = alloc.qubit
                return alloc
            case Release(wire, fate):
                return ops.ReleaseOp(self._qubits[wire], self._zero if fate is Fate.ZERO else fate)
            case Measure(wire, bit):
                return ops.MeasureOp(self._qubits[wire], self._bit(bit))
            case Reset(wire):
                return ops.ResetOp(self._qubits[wire])
            case Controlled(controls, body):
                return ops.ControlOp(self._controls(controls), self._region(body))
            case Conjugate(compute, action):
                return ops.ConjugateOp(self._region(compute), self._region(action))
            case Loop(bit, value, body):
                return WhileOp(self._bit(bit), value, self._region(body))
            case Opaque():
                qubits = [self._qubits[wire] for wire in step.wires]
                op = step.operation(qubits, [self._bit(bit) for bit in step.used_bits])
                self.kept.add(op)
                return op


def _with_writable_calls(circuit: Circuit, pinned: Collection[Wire]) -> Circuit:
    """Only a plain call outside all regions can end or make a qubit, and none that must stay."""
    outside = {id(step) for step in circuit.steps if type(step) is Call}

    def is_unwritable(step: Opaque) -> bool:
        if not isinstance(step, Call) or step.definition.is_in_place:
            return False
        takes, places = len(step.definition.circuit.inputs), set(step.definition.places)
        replaced = [wire for k, wire in enumerate(step.wires) if k >= takes or k not in places]
        is_plain = id(step) in outside and not step.adjoint and not step.controls
        return not is_plain or any(wire in pinned for wire in replaced)

    return written_out(circuit, is_unwritable)
