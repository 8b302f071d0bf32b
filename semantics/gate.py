"""
A sparse simulator of the `gate` dialect.

A basis state is an integer with one bit for each live qubit, so the cost follows the number of
amplitudes and not the width. Runs are kept apart only by the classical bits that are still to be
read, and are merged as soon as they agree.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count

from xdsl.dialects import func
from xdsl.ir import Operation

from ..dialects.common import refuse, span_of
from ..dialects.gate.circuit import (
    Alloc,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Fate,
    Foreign,
    Gate,
    If,
    Kind,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    inverse,
    size_of,
    wire_of,
)
from ..dialects.gate.functions import Functions
from ..dialects.gate.reader import read_circuit
from ..support import progress
from ..support.angles import phase_factor
from ..support.errors import CompileError
from ..support.limits import Limit
from ..support.shapes import BIT, array_of
from .base import Meaning, Mixture, RegisterBit, State
from .meter import spend
from .mixtures import NEGLIGIBLE, merged, weight

_LEAK = {"clifford+t": 1e-4}
"""The chance of a qubit's not being |0> that approximated rotations may cause."""
_EXACT_LEAK = 1e-13

_DIRTY = 1
"""The classical bit that marks a run in which a qubit was wrongly released as zero."""

_Runs = dict[int, Mixture]
"""Mixtures by the values of the classical bits."""


class DirtyRelease(CompileError):
    """A qubit is released as zero but is not, in a run that does not fail."""


def meaning_of(function: Operation) -> Meaning:
    return circuit_meaning(circuit_of(function))


def circuit_of(function: Operation) -> Circuit:
    if not isinstance(function, func.FuncOp) or not Functions().is_circuit(function):
        refuse(function, "this function is not a circuit, so it cannot be simulated")
    return read_circuit(function)


def circuit_meaning(
    circuit: Circuit, *, registers: Iterable[str] = (), error: float = 0.0
) -> Meaning:
    """
    `run` gives the state before any final measurement, and may raise DirtyRelease.

    The bits of the named registers follow the outputs, as if they were further, measured qubits.
    Approximated rotations may leave an amplitude of `error` on qubits that should be zero.
    """
    planner = _Planner(circuit)
    plan = planner.plan(circuit.steps)
    outputs = [planner.masks[wire] for wire in circuit.outputs]
    is_in_order = outputs == [1 << index for index in range(len(outputs))]
    most_leak = max(error**2, _LEAK.get(circuit.gate_set, _EXACT_LEAK))

    def run(shown: Sequence[RegisterBit], state: State) -> Mixture:
        masks = [_bit_mask(circuit.registers[name][index]) for name, index in shown]
        _mark_live_bits(plan, sum(set(masks)) | _DIRTY)
        runs = _execute(plan, {0: [state]}, shows_progress=True)
        leak = sum(weight(each) for bits in runs if bits & _DIRTY for each in runs[bits])
        if leak > most_leak * weight(state):
            chance = f"{leak / weight(state):.3g}"
            raise DirtyRelease(None, f"a qubit that is released as zero is 1 with chance {chance}")
        clean = (bits for bits in runs if not bits & _DIRTY)
        return [
            read_out(each, _gather(bits, masks)) for bits in clean for each in runs[bits] if each
        ]

    def read_out(state: State, shown: int) -> State:
        if not is_in_order:
            state = {_gather(key, outputs): amplitude for key, amplitude in state.items()}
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


def _gather(key: int, masks: Sequence[int]) -> int:
    return sum(1 << index for index, mask in enumerate(masks) if key & mask)


_Move = tuple[int, int, int, complex | None]
"""A mask, what is wanted under it, and what is then flipped and multiplied by. Plain, for speed."""


@dataclass
class _Linear:
    apply: Callable[[State], State]
    cost = 8


@dataclass
class _Split:
    """Tells apart the runs in which a qubit is 0 and 1."""

    qubit: int
    record: int = 0
    """The classical bit that is set where it is 1."""
    keeps_qubit: bool = False
    live: int = 0


@dataclass
class _Choice:
    bit: int
    arms: tuple[_Plan, _Plan]
    live: int = 0


@dataclass
class _Moves:
    """Gates that take basis states to basis states, so that one sweep does them all."""

    moves: list[_Move] = field(default_factory=list[_Move])

    @property
    def cost(self) -> int:
        return len(self.moves)

    def apply(self, state: State) -> State:
        result: State = {}
        for key, amplitude in state.items():
            for mask, wanted, flipped, factor in self.moves:
                if key & mask == wanted:
                    key ^= flipped
                    if factor is not None:
                        amplitude *= factor
            result[key] = amplitude
        return result


_Plan = list[_Linear | _Moves | _Split | _Choice]


class _Planner:
    """Gives each live wire a bit of the key, and turns steps into arithmetic on keys."""

    def __init__(self, circuit: Circuit) -> None:
        self.masks = {wire: 1 << index for index, wire in enumerate(circuit.inputs)}
        self._fresh_wires = count(circuit.unused_wire())
        self._fresh_bits = count(circuit.unused_bit())
        self.is_pure = True
        self._free: list[int] = []
        self._steps_left = 4 * Limit.GATES.most

    def plan(self, steps: Sequence[Step]) -> _Plan:
        plan: _Plan = []
        self._add(steps, (), plan)
        return plan

    def _add(self, steps: Sequence[Step], controls: tuple[Control, ...], plan: _Plan) -> None:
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
                    plan.append(_Split(self.masks[wire], _bit_mask(bit), keeps_qubit=True))
                case If(bit, then, otherwise):
                    plan.append(_Choice(_bit_mask(bit), (self.plan(otherwise), self.plan(then))))
                case Foreign(op):
                    raise CompileError(span_of(op), f"{op.name} has no meaning to simulate")
                case Opaque():
                    simpler = step.expanded(self._fresh_wires, self._fresh_bits)
                    if simpler is None:
                        raise CompileError(None, f"{step.name} has no meaning to simulate")
                    self._add(simpler, controls, plan)

    def _release(self, qubit: int, fate: Fate) -> _Linear | _Split:
        if fate is Fate.FLAG:
            return _Linear(lambda state: {k: a for k, a in state.items() if not k & qubit})
        self.is_pure &= fate is Fate.ZERO
        return _Split(qubit, _DIRTY if fate is Fate.ZERO else 0)

    def _add_gate(self, gate: Gate, controls: tuple[Control, ...], plan: _Plan) -> None:
        mask = wanted = 0
        for control in controls:
            mask |= self.masks[wire_of(control)]
            wanted |= self.masks[control] if control >= 0 else 0
        targets = [self.masks[wire] for wire in gate.targets]
        if (mask | sum(targets)).bit_count() != len(controls) + len(targets):
            raise ValueError(f"{gate} uses a wire twice")
        moves = _moves_of(gate, targets, mask, wanted)
        if not moves:
            plan.append(_Linear(partial(_rotate, _matrix_of(gate), targets[0], mask, wanted)))
        elif plan and isinstance(plan[-1], _Moves):
            plan[-1].moves += moves
        else:
            plan.append(_Moves(moves))


def _moves_of(gate: Gate, targets: list[int], mask: int, wanted: int) -> list[_Move]:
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


def _rotate(
    matrix: tuple[complex, complex, complex, complex],
    target: int,
    mask: int,
    wanted: int,
    state: State,
) -> State:
    top_left, top_right, bottom_left, bottom_right = matrix
    result: State = {}
    for key, amplitude in state.items():
        if key & mask != wanted:
            result[key] = amplitude
            continue
        if not key & target:
            zero, one = amplitude, state.get(key | target, 0j)
        elif key ^ target in state:
            continue
        else:
            zero, one, key = 0j, amplitude, key ^ target
        if abs(low := top_left * zero + top_right * one) > NEGLIGIBLE:
            result[key] = low
        if abs(high := bottom_left * zero + bottom_right * one) > NEGLIGIBLE:
            result[key | target] = high
    return result


def _mark_live_bits(plan: _Plan, live: int) -> int:
    """Notes which bits are still to be read after each step, and gives those of the start."""
    for step in reversed(plan):
        if isinstance(step, _Split):
            step.live = live
            live &= ~step.record | _DIRTY
        elif isinstance(step, _Choice):
            step.live = live
            otherwise, then = (_mark_live_bits(arm, live) for arm in step.arms)
            live = otherwise | then | step.bit
    return live


def _execute(plan: _Plan, runs: _Runs, *, shows_progress: bool = False) -> _Runs:
    most = Limit.AMPLITUDES.most
    for index, step in enumerate(plan):
        if shows_progress and not index % 64:
            progress.advance(index, len(plan))
        if isinstance(step, _Split):
            runs = _split(step, runs)
        elif isinstance(step, _Choice):
            runs = _choose(step, runs)
        else:
            size = 0
            for mixture in runs.values():
                for position, state in enumerate(mixture):
                    spend(len(state) * step.cost)
                    mixture[position] = state = step.apply(state)
                    size += len(state)
            if size > most:
                raise Limit.AMPLITUDES.exceeded()
    return runs


def _split(step: _Split, runs: _Runs) -> _Runs:
    qubit, cleared = step.qubit, 0 if step.keeps_qubit else step.qubit
    states = (state for mixture in runs.values() for state in mixture)
    if not step.keeps_qubit and not any(key & qubit for state in states for key in state):
        return runs
    parts: list[tuple[int, State]] = []
    for bits, mixture in runs.items():
        low = bits & ~step.record if step.keeps_qubit else bits
        for state in mixture:
            parts.append((low, {k: a for k, a in state.items() if not k & qubit}))
            high = {k ^ cleared: a for k, a in state.items() if k & qubit}
            parts.append((bits | step.record, high))
    return _collect(parts, step.live)


def _choose(step: _Choice, runs: _Runs) -> _Runs:
    parts: list[tuple[int, State]] = []
    for value, arm in zip((0, step.bit), step.arms, strict=True):
        taken = {bits: mixture for bits, mixture in runs.items() if bits & step.bit == value}
        for bits, mixture in _execute(arm, taken).items():
            parts += ((bits, state) for state in mixture)
    return _collect(parts, step.live)


def _collect(parts: Iterable[tuple[int, State]], live: int) -> _Runs:
    runs: _Runs = {}
    for bits, state in parts:
        if state:
            runs.setdefault(bits & live, []).append(state)
    # A run costs far more memory and time than one of its amplitudes.
    size = 16 * sum(map(len, runs.values()))
    Limit.AMPLITUDES.check(size)
    spend(4 * size)
    return {bits: merged(mixture) for bits, mixture in runs.items()}
