"""
A sparse simulator of the `gate` dialect.

A basis state is an integer with one bit for each live qubit, so the cost follows the number of
amplitudes and not the width. Steps are first turned into a plan, once for each loop and for each
large definition.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from xdsl.dialects import func
from xdsl.ir import Operation

from ..dialects.common import refuse, span_of
from ..dialects.gate.circuit import (
    Alloc,
    Bit,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Fate,
    Foreign,
    Gate,
    If,
    Kind,
    Loop,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    Wire,
    inverse,
    size_of,
    wire_of,
)
from ..dialects.gate.functions import Functions
from ..dialects.gate.loops import While
from ..dialects.gate.origins import span_of_origin
from ..dialects.gate.reader import read_circuit
from ..dialects.gate.subcircuits import Call, Definition, Repeat
from ..support.angles import phase_factor
from ..support.errors import CompileError
from ..support.limits import Limit
from ..support.shapes import BIT, array_of
from .base import Meaning, Mixture, RegisterBit, State
from .mixtures import weight
from .plans import (
    DIRTY,
    Choice,
    Flag,
    Frame,
    Linear,
    Move,
    Moves,
    Plan,
    Rounds,
    Split,
    execute,
    gather,
    mark_live_bits,
    rotate,
)

_LEAK = {"clifford+t": 1e-4}
"""The chance of a qubit's not being |0> that approximated rotations may cause."""
_EXACT_LEAK = 1e-13
_GATES_PER_WIRE = 8
"""A call with fewer is planned in place: passing the wires would cost more than its gates."""


class DirtyRelease(CompileError):
    """A qubit is released as zero but is not, in a run that does not fail."""


def meaning_of(function: Operation) -> Meaning:
    return circuit_meaning(circuit_of(function))


def circuit_of(function: Operation) -> Circuit:
    if not isinstance(function, func.FuncOp) or not Functions().is_circuit(function):
        refuse(function, "this function is not a circuit, so it cannot be simulated")
    return read_circuit(function, keep_calls=True, keep_loops=True)


def circuit_meaning(
    circuit: Circuit, *, registers: Iterable[str] = (), error: float = 0.0
) -> Meaning:
    """
    `run` gives the state before any final measurement, and may raise DirtyRelease.

    The bits of the named registers follow the outputs, as if they were further, measured qubits.
    Approximated rotations may leave an amplitude of `error` on qubits that should be zero.
    """
    planner = _Planner(circuit, count(circuit.unused_bit()), {})
    plan = planner.plan(circuit.steps)
    outputs = [planner.masks[wire] for wire in circuit.outputs]
    is_in_order = outputs == [1 << index for index in range(len(outputs))]
    most_leak = max(error**2, _LEAK.get(circuit.gate_set, _EXACT_LEAK))

    def run(shown: Sequence[RegisterBit], state: State) -> Mixture:
        masks = [_bit_mask(circuit.registers[name][index]) for name, index in shown]
        mark_live_bits(plan, sum(set(masks)) | DIRTY)
        runs = execute(plan, {0: [state]}, shows_progress=True)
        leak = sum(weight(each) for bits in runs if bits & DIRTY for each in runs[bits])
        if leak > most_leak * weight(state):
            chance = f"{leak / weight(state):.3g}"
            raise DirtyRelease(None, f"a qubit that is released as zero is 1 with chance {chance}")
        clean = (bits for bits in runs if not bits & DIRTY)
        return [
            read_out(each, gather(bits, masks)) for bits in clean for each in runs[bits] if each
        ]

    def read_out(state: State, shown: int) -> State:
        if not is_in_order:
            state = {gather(key, outputs): amplitude for key, amplitude in state.items()}
        extra = shown << len(outputs)
        return {key | extra: amplitude for key, amplitude in state.items()} if extra else state

    widths = {name: len(bits) for name, bits in circuit.registers.items() if bits}
    meaning = Meaning(
        array_of(len(circuit.inputs), BIT),
        array_of(len(outputs), BIT),
        partial(run, ()),
        planner.is_pure,
        widths,
        lambda shown: partial(run, shown),
        size_of(circuit.steps),
    )
    shown = [(name, index) for name in registers for index in range(widths.get(name, 0))]
    return meaning.showing(shown) if shown else meaning


def _bit_mask(bit: int) -> int:
    return 2 << bit


class _Planner:
    """Gives each live wire a bit of the key, and turns steps into arithmetic on keys."""

    def __init__(
        self, circuit: Circuit, fresh_bits: Iterator[Bit], frames: dict[Definition, Frame]
    ) -> None:
        self.masks = {wire: 1 << index for index, wire in enumerate(circuit.inputs)}
        self._fresh_wires, self._fresh_bits = count(circuit.unused_wire()), fresh_bits
        self._frames = frames
        self._flags_excuse = not circuit.clean_releases
        self.is_pure = True
        self._free: list[int] = []
        self._steps_left = 4 * Limit.GATES.most

    def plan(self, steps: Sequence[Step]) -> Plan:
        plan: Plan = []
        self._add(steps, (), plan)
        return plan

    def _add(self, steps: Sequence[Step], controls: tuple[Control, ...], plan: Plan) -> None:
        self._steps_left -= len(steps)
        if self._steps_left < 0:
            raise Limit.GATES.exceeded()
        for step in steps:
            match step:
                case Gate():
                    self._add_gate(step, controls + step.controls, plan)
                case Controlled(inner, body):
                    self._add(body, controls + inner, plan)
                case Conjugate(compute, action):
                    self._add(compute, (), plan)
                    self._add(action, controls, plan)
                    self._add(inverse(compute), (), plan)
                case Alloc(wire):
                    if wire in self.masks:
                        raise ValueError(f"wire {wire} is allocated while it is live")
                    self.masks[wire] = self._free.pop() if self._free else 1 << len(self.masks)
                case Release(wire, fate):
                    self._free.append(self.masks.pop(wire))
                    plan.append(self._release(self._free[-1], fate))
                case Reset(wire):
                    plan.append(self._release(self.masks[wire], Fate.DISCARD))
                case Measure(wire, bit):
                    self.is_pure = False
                    plan.append(Split(self.masks[wire], _bit_mask(bit), keeps_qubit=True))
                case If(bit, then, otherwise):
                    plan.append(Choice(_bit_mask(bit), (self.plan(otherwise), self.plan(then))))
                case While():
                    self._add([step.opened(self._fresh_wires, self._fresh_bits)], controls, plan)
                case Loop(bit, value, body):
                    span = span_of_origin(step.origin)
                    plan.append(Rounds(_bit_mask(bit), value, self.plan(body), span))
                case Foreign(op):
                    raise CompileError(span_of(op), f"{op.name} has no meaning to simulate")
                case Call() if step.definition.size > _GATES_PER_WIRE * len(step.wires):
                    call = step.under(controls).specialized()
                    plan.append(self._frame(call.definition, call.wires, 1))
                case Repeat():
                    loop = step.under(controls)
                    plan.append(self._frame(loop.definition, loop.wires, loop.times))
                case Opaque() if action := self._logic_action(step, controls):
                    plan.append(Linear(action))
                case Opaque():
                    simpler = step.expanded(self._fresh_wires, self._fresh_bits)
                    if simpler is None:
                        raise CompileError(None, f"{step.name} has no meaning to simulate")
                    self._add(simpler, controls, plan)

    def _frame(self, definition: Definition, wires: Sequence[Wire], times: int) -> Frame:
        if definition not in self._frames:
            own, first_bit = tuple(range(len(wires))), next(self._fresh_bits)
            steps = definition.on(own, count(len(own)), self._fresh_bits, "")
            body = Circuit(own, steps, own, clean_releases=not self._flags_excuse)
            planner = _Planner(body, self._fresh_bits, self._frames)
            plan = planner.plan(steps)
            # All bits but its own may be read after it.
            mark_live_bits(plan, ~(_bit_mask(next(self._fresh_bits)) - _bit_mask(first_bit)))
            self._frames[definition] = Frame(plan, len(planner.masks) + len(planner._free))
            self.is_pure &= planner.is_pure
        return replace(self._frames[definition], qubits=[self.masks[w] for w in wires], times=times)

    def _release(self, qubit: int, fate: Fate) -> Flag | Split:
        if fate is Fate.FLAG:
            return Flag(qubit, self._flags_excuse)
        self.is_pure &= fate is Fate.ZERO
        return Split(qubit, DIRTY if fate is Fate.ZERO else 0)

    def _test_of(self, controls: tuple[Control, ...]) -> tuple[int, int]:
        """A mask, and what is wanted under it."""
        mask = wanted = 0
        for control in controls:
            mask |= self.masks[wire_of(control)]
            wanted |= self.masks[control] if control >= 0 else 0
        return mask, wanted

    def _logic_action(
        self, step: Opaque, controls: tuple[Control, ...]
    ) -> Callable[[State], State] | None:
        from .logic import action_of

        return action_of(step, [self.masks[wire] for wire in step.wires], *self._test_of(controls))

    def _add_gate(self, gate: Gate, controls: tuple[Control, ...], plan: Plan) -> None:
        mask, wanted = self._test_of(controls)
        targets = [self.masks[wire] for wire in gate.targets]
        if (mask | sum(targets)).bit_count() != len(controls) + len(targets):
            raise ValueError(f"{gate} uses a wire twice")
        moves = _moves_of(gate, targets, mask, wanted)
        if not moves:
            plan.append(Linear(partial(rotate, _matrix_of(gate), targets[0], mask, wanted)))
        elif plan and isinstance(plan[-1], Moves):
            plan[-1].moves += moves
        else:
            plan.append(Moves(moves))


def _moves_of(gate: Gate, targets: list[int], mask: int, wanted: int) -> list[Move]:
    """Nothing, for a gate that makes superpositions."""
    match gate.kind, targets:
        case Kind.X, [target]:
            return [(mask, wanted, target, None)]
        case Kind.PHASE, []:
            return [(mask, wanted, 0, phase_factor(gate.angle))]
        case Kind.Y, [target]:
            return [(mask | target, wanted | target, 0, -1), (mask, wanted, target, 1j)]
        case Kind.RZ, [target]:
            return [
                (mask | target, wanted, 0, phase_factor(-gate.angle / 2)),
                (mask | target, wanted | target, 0, phase_factor(gate.angle / 2)),
            ]
        case Kind.SWAP, [first, second]:
            outer = (mask | first, wanted | first, second, None)
            return [outer, (mask | second, wanted | second, first, None), outer]
        case _:
            return []


def _matrix_of(gate: Gate) -> tuple[complex, complex, complex, complex]:
    """By rows."""
    if gate.kind is Kind.H:
        half = math.sqrt(0.5)
        return half, half, half, -half
    turn = phase_factor(gate.angle / 2)
    cosine, sine = turn.real, turn.imag
    if gate.kind is Kind.RX:
        return cosine, -1j * sine, -1j * sine, cosine
    return cosine, -sine, sine, cosine
