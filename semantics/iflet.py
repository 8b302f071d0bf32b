"""
What `iflet` means: a pattern p is an isometry, and `if let p then s` is 1 + p (s - 1) p*.

A qubit that a pattern has matched is held at 0 until the pattern puts it back.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import sqrt

from xdsl.ir import Operation, SSAValue

from ..dialects.common import refuse, span_of
from ..dialects.iflet import ops
from ..dialects.iflet.functions import Sizes, callee_of, circuit_of
from ..support.angles import phase_factor
from ..support.limits import Limit
from ..support.shapes import BIT, array_of
from .base import Meaning, State
from .meter import STEPS_PER_TERM, spend

_HALF = sqrt(0.5)
_KETS = {"0": (1.0, 0.0), "1": (0.0, 1.0), "+": (_HALF, _HALF), "-": (_HALF, -_HALF)}
_NEGLIGIBLE = 1e-14
_DIRTY = 1e-9
_TABULATED_WIDTH = 4

_Masks = dict[SSAValue, int]
"""Each qubit's bit in a basis state."""


def meaning_of(function: Operation) -> Meaning:
    assert isinstance(function, ops.Function)
    Sizes().check(function)
    shape, evaluator = array_of(len(function.qubits), BIT), _Evaluator(function)
    masks = [1 << index for index in range(shape.width)]
    return Meaning(shape, shape, lambda state: [evaluator.function(function, masks, state)], True)


class _Evaluator:
    def __init__(self, entry: ops.Function) -> None:
        self._width = len(entry.qubits)
        """With the scratch qubits that are in use."""
        self._span = span_of(entry)
        self._most = Limit.AMPLITUDES.most
        self._columns: dict[tuple[str, bool, int], State] = {}

    def function(
        self, function: ops.Function, masks: Sequence[int], state: State, adjoint: bool = False
    ) -> State:
        named = dict(zip(function.qubits, masks, strict=True))
        return self._sequence(list(function.body.block.ops), named, state, adjoint)

    def _sequence(
        self, terms: Sequence[Operation], masks: _Masks, state: State, adjoint: bool
    ) -> State:
        for op in reversed(terms) if adjoint else terms:
            state = self._apply(op, masks, state, adjoint) if state else state
        return state

    def _apply(self, op: Operation, masks: _Masks, state: State, adjoint: bool) -> State:
        own = [masks[qubit] for qubit in op.operands]
        match op:
            case ops.PhaseOp():
                return _scaled(state, phase_factor(-op.angle.data if adjoint else op.angle.data))
            case ops.KetOp():
                return self._ket(op.states.data, own, state, adjoint)
            case ops.ClauseOp():
                factor = phase_factor(-op.angle.data if adjoint else op.angle.data) - 1
                inside = _scaled(self._ket(op.states.data, own, state, True), factor)
                return _sum(state, self._ket(op.states.data, own, inside, False))
            case ops.IfLetOp():
                isometry = list(op.pattern.block.ops)[::-1]
                inside = self._sequence(isometry, masks, state, True)
                acted = self._sequence(list(op.body.block.ops), masks, inside, adjoint)
                change = _sum(acted, _scaled(inside, -1))
                return _sum(state, self._sequence(isometry, masks, change, False))
            case ops.PowerOp():
                body, backwards = list(op.body.block.ops), adjoint != (op.exponent.data < 0)
                for _ in range(abs(op.exponent.data)):
                    state = self._sequence(body, masks, state, backwards)
                return state
            case ops.ScratchOp():
                return self._scratch(op, masks, state, adjoint)
            case ops.CallOp() if len(own) > _TABULATED_WIDTH:
                return self.function(callee_of(op), own, state, adjoint)
            case ops.CallLike():
                return self._linear(lambda bits: self._column(op, adjoint, bits), own, state)
            case _:
                return self._linear(lambda bits: {bits >> 1 | (bits & 1) << 1: 1}, own, state)

    def _scratch(self, op: ops.ScratchOp, masks: _Masks, state: State, adjoint: bool) -> State:
        outer, self._width = self._width, self._width + len(op.qubits)
        own = {qubit: 1 << index for index, qubit in enumerate(op.qubits, outer)}
        state = self._sequence(list(op.body.block.ops), masks | own, state, adjoint)
        self._width = outer
        if any(bits >> outer and abs(amplitude) > _DIRTY for bits, amplitude in state.items()):
            refuse(op, "a scratch qubit does not end as |0>")
        return {bits: amplitude for bits, amplitude in state.items() if not bits >> outer}

    def _ket(self, states: str, masks: Sequence[int], state: State, adjoint: bool) -> State:
        for name, mask in zip(states, masks, strict=True):
            ket = _KETS[name]
            columns: list[State] = (
                [{0: ket[0]}, {0: ket[1]}] if adjoint else [dict(enumerate(map(complex, ket)))]
            )
            state = self._linear(columns.__getitem__, [mask], state)
        return state

    def _column(self, op: ops.CallLike, adjoint: bool, bits: int) -> State:
        key = op.callee.string_value(), adjoint, bits
        if key not in self._columns:
            if isinstance(op, ops.CircuitOp):
                self._columns[key] = _circuit_column(op, adjoint, bits)
            else:
                assert isinstance(op, ops.CallOp)
                masks = [1 << index for index in range(len(op.operands))]
                self._columns[key] = self.function(callee_of(op), masks, {bits: 1}, adjoint)
        return self._columns[key]

    def _linear(self, column: Callable[[int], State], masks: Sequence[int], state: State) -> State:
        """Applies the map with these columns to the qubits in `masks`."""
        touched, result = sum(masks), State()
        placed: dict[int, list[tuple[int, complex]]] = {}
        for bits, amplitude in state.items():
            local = bits & touched
            if local not in placed:
                packed = sum(1 << index for index, mask in enumerate(masks) if local & mask)
                placed[local] = [
                    (sum(mask for index, mask in enumerate(masks) if row >> index & 1), entry)
                    for row, entry in column(packed).items()
                    if entry
                ]
            for row, entry in placed[local]:
                target = bits ^ local | row
                result[target] = result.get(target, 0) + entry * amplitude
            if len(result) > self._most:
                raise Limit.AMPLITUDES.exceeded(self._span)
        spend(STEPS_PER_TERM * len(state))
        return _pruned(result)


def _circuit_column(op: ops.CircuitOp, adjoint: bool, bits: int) -> State:
    from dataclasses import replace

    from ..dialects.gate.circuit import inverse
    from ..dialects.gate.in_place import in_place
    from .gate import circuit_meaning

    circuit = in_place(circuit_of(op))
    circuit = replace(circuit, steps=inverse(circuit.steps)) if adjoint else circuit
    return circuit_meaning(circuit).run({bits: 1})[0]


def _scaled(state: State, factor: complex) -> State:
    return {bits: amplitude * factor for bits, amplitude in state.items()}


def _sum(first: State, second: State) -> State:
    return _pruned(first | {bits: first.get(bits, 0) + more for bits, more in second.items()})


def _pruned(state: State) -> State:
    return {bits: amplitude for bits, amplitude in state.items() if abs(amplitude) > _NEGLIGIBLE}
