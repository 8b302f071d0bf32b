"""From `iflet` to `gate`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from xdsl.context import Context
from xdsl.dialects.builtin import UNKNOWN_LOC, ModuleOp
from xdsl.ir import Operation, Region, SSAValue

from ....dialects.common import inherit, refuse
from ....dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
    Control,
    Controlled,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    inverse,
    phase,
    renamed,
    size_of,
    walk,
)
from ....dialects.gate.functions import detach_unreferenced
from ....dialects.gate.in_place import in_place
from ....dialects.gate.origins import Origin, name_of
from ....dialects.gate.subcircuits import Call, Definition, looped
from ....dialects.gate.writer import add_function
from ....dialects.iflet import ops
from ....dialects.iflet.functions import (
    Sizes,
    callee_of,
    circuit_of,
    gate_function_of,
    split_functions,
)
from ....synthesis.structure.inlining import INLINE_BELOW
from ...base import Pass
from .eigenspaces import on_subspace, with_rotations
from .scratch import maybe_dirty


@dataclass(frozen=True)
class IfLetToGate(Pass):
    """
    Lowers if-let terms to gates.

    A unitary in a pattern stays a conjugation, and only the body is controlled. A phase on a
    subspace that one-qubit unitaries pick out becomes the gate that it is, such as H or CX,
    and phases that make a rotation become that rotation. A scratch block is refused unless its
    qubits can be shown to end as |0>. With `keep_calls`, calls stay and powers become loops.
    """

    name = "iflet-to-gate"

    keep_calls: bool = False

    def run(self, ctx: Context, module: ModuleOp) -> None:
        roots, inlined = split_functions(module)
        sizes, bodies = Sizes(), _Bodies()
        definitions = dict[Operation, Definition]() if self.keep_calls else None
        circuits: dict[ops.Function, Circuit] = {}
        for function in roots:
            (sizes.of if self.keep_calls else sizes.check)(function)
            wires = tuple(range(len(function.qubits)))
            lowering = _Lowering(function, bodies, definitions, Origin.at("", UNKNOWN_LOC))
            circuits[function] = Circuit(wires, lowering.body().steps, wires)
        for function in inlined:
            function.detach()
        for function, circuit in circuits.items():
            name, private = function.sym_name.data, bool(function.private)
            inherit(add_function(name, circuit, function, private=private), function)
            function.detach()
        detach_unreferenced(module, {callee: None for callee, *_ in bodies})


class _Body(NamedTuple):
    """Steps on the wires from 0, with scratch qubits and those of imports after the arguments."""

    steps: Block
    ancillas: int


_Bodies = dict[tuple[Operation, *tuple[object, ...]], _Body]


class _Lowering:
    def __init__(
        self,
        function: ops.Function,
        bodies: _Bodies,
        definitions: dict[Operation, Definition] | None,
        caller: Origin,
    ) -> None:
        """Without `definitions`, calls are inlined."""
        self._definitions = definitions
        self._function = function
        self._bodies = bodies
        self._wires: dict[SSAValue, Wire] = {qubit: k for k, qubit in enumerate(function.qubits)}
        self._ancillas = 0
        location = caller.location if function.location is UNKNOWN_LOC else function.location
        self._origin = Origin.at(name_of(function, caller), location)

    def body(self) -> _Body:
        steps = self._region(self._function.body)
        return _Body(steps, self._ancillas)

    def _region(self, region: Region) -> Block:
        return with_rotations([step for op in region.block.ops for step in self._term(op)])

    def _term(self, op: Operation) -> Block:
        outer = self._origin
        if op.location is not UNKNOWN_LOC:
            self._origin = Origin.at(outer, op.location)
        steps = self._steps(op)
        self._origin = outer
        return steps

    def _steps(self, op: Operation) -> Block:
        wires = [self._wires[qubit] for qubit in op.operands]
        match op:
            case ops.PhaseOp():
                return self._phase(op.angle.data)
            case ops.ClauseOp():
                compute, controls = self._ket(op.states.data, wires)
                return on_subspace(compute, controls, self._phase(op.angle.data), self._origin)
            case ops.IfLetOp():
                return self._if_let(op)
            case ops.PowerOp():
                once, times = self._region(op.body), abs(op.exponent.data)
                once = once if op.exponent.data > 0 else inverse(once)
                if self._definitions is None or not once or times < 2:
                    return once * times
                return (looped(once, times),)
            case ops.ScratchOp():
                return self._scratch(op)
            case ops.CallLike():
                steps, ancillas = self._callee(op)
                if definition := self._definition(op, steps):
                    return (Call(definition, tuple(wires), origin=self._origin),)
                wires += self._spare(ancillas)
                names = {old: new for old, new in enumerate(wires) if old != new}
                return renamed(steps, names) if names else steps
            case _:
                return (Gate(Kind.SWAP, tuple(wires), origin=self._origin),)

    def _definition(self, op: ops.CallLike, steps: Block) -> Definition | None:
        """A single step, and all that is done to a single qubit, is better seen through."""
        if self._definitions is None or not isinstance(op, ops.CallOp):
            return None
        size, wires = size_of(steps), tuple(range(len(op.operands)))
        if size < 2 or (size < INLINE_BELOW and (len(steps) < 2 or len(wires) < 2)):
            return None
        if (callee := callee_of(op)) not in self._definitions:
            circuit = Circuit(wires, steps, wires)
            self._definitions[callee] = Definition.in_place(callee.sym_name.data, circuit)
        return self._definitions[callee]

    def _spare(self, count: int) -> range:
        wires = range(len(self._wires), len(self._wires) + count)
        self._ancillas = max(self._ancillas, wires.stop - len(self._function.qubits))
        return wires

    def _scratch(self, op: ops.ScratchOp) -> Block:
        wires = self._spare(len(op.qubits))
        self._wires.update(zip(op.qubits, wires, strict=True))
        body = self._region(op.body)
        for qubit in op.qubits:
            del self._wires[qubit]
        for wire in maybe_dirty(body, wires):
            which = (
                f"scratch qubit {wire - wires.start + 1}" if len(wires) > 1 else "the scratch qubit"
            )
            refuse(
                op,
                f"{which} may not end as |0>: undo each flip of it by another with the same"
                " controls, and leave those in their basis in between",
            )
        return (Controlled((), (*map(Alloc, wires), *body, *map(Release, wires))),) if body else ()

    def _phase(self, angle: float) -> Block:
        gate = phase(angle, origin=self._origin)
        return (gate,) if gate.angle else ()

    def _ket(self, states: str, wires: list[Wire]) -> tuple[list[Step], list[Control]]:
        pairs = list(zip(states, wires, strict=True))
        return (
            [Gate(Kind.H, (wire,), origin=self._origin) for state, wire in pairs if state in "+-"],
            [wire if state in "1-" else ~wire for state, wire in pairs],
        )

    def _if_let(self, op: ops.IfLetOp) -> Block:
        compute: list[Step] = []
        controls: list[Control] = []
        for factor in op.pattern.block.ops:
            if isinstance(factor, ops.KetOp):
                wires = [self._wires[qubit] for qubit in factor.operands]
                to_basis, tests = self._ket(factor.states.data, wires)
                compute += to_basis
                controls += tests
            else:
                compute += inverse(self._term(factor))
        return on_subspace(compute, controls, self._region(op.body), self._origin)

    def _callee(self, op: ops.CallLike) -> _Body:
        if isinstance(op, ops.CallOp):
            callee = callee_of(op)
            # A function without a place of its own, as in the prelude, takes that of each call.
            is_placed = callee.location is not UNKNOWN_LOC
            key = (callee,) if is_placed else (callee, self._origin, self._origin.location)
            if key not in self._bodies:
                lowering = _Lowering(callee, self._bodies, self._definitions, self._origin)
                self._bodies[key] = lowering.body()
            return self._bodies[key]
        assert isinstance(op, ops.CircuitOp)
        key = (gate_function_of(op),)
        if key not in self._bodies:
            self._bodies[key] = _imported(in_place(circuit_of(op)))
        return self._bodies[key]


def _imported(circuit: Circuit) -> _Body:
    ancillas = dict.fromkeys(step.wire for step in walk(circuit.steps) if type(step) is Alloc)
    names = {wire: index for index, wire in enumerate((*circuit.inputs, *ancillas))}
    steps = renamed(circuit.steps, names)
    # One step around them keeps each allocation together with its release.
    return _Body((Controlled((), steps),) if ancillas else steps, len(ancillas))
