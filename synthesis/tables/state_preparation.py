"""
Prepares each qubit in a state that depends on k earlier ones, in 2^k - 1 CZ gates, phases included.

After Bergholm, Vartiainen, Möttönen and Salomaa, "Quantum circuits with uniformly controlled
one-qubit gates" (quant-ph/0410066). Such a gate is cheap up to a diagonal, and the qubit that is
prepared before it makes up for that.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from ...dialects.gate.circuit import Gate, Kind, Wire, phase, wire_of
from ..gates.multiplexors import diagonal, spectrum_of_table
from ..gates.one_qubit import (
    Matrix,
    gates_of,
    letter_matrix,
    matrix_of,
    phase_between,
    shortest_word,
    times,
)

State = tuple[complex, complex]


class Layer(NamedTuple):
    """The gates on one qubit that starts as zero, and the phases among them."""

    target: Wire
    gates: list[Gate]

    @property
    def selectors(self) -> list[Wire]:
        wires = {wire_of(control) for gate in self.gates for control in gate.controls}
        return sorted(wires - {self.target})


def prepared(layers: Sequence[Layer], origin: str) -> list[Gate]:
    gates: list[Gate] = []
    owed_on: list[Wire] = []
    owed: list[complex] = [1]
    for layer in reversed(layers):
        index = layer.selectors
        wires = [*index, layer.target]
        if not set(owed_on) <= set(wires):
            gates[:0], owed_on, owed = _phases(owed_on, owed, origin), [], [1]
        places = [wires.index(wire) for wire in owed_on]
        undoers: list[Matrix] = []
        for row, state in enumerate(_states(layer, index)):
            a, b = (
                amplitude * owed[sum((full >> p & 1) << k for k, p in enumerate(places))]
                for amplitude, full in zip(state, (row, row | 1 << len(index)), strict=True)
            )
            undoers.append((a.conjugate(), b.conjugate(), -b, a))
        undoing, diagonals = _up_to_diagonal(undoers, index, layer.target, origin)
        gates[:0] = [gate.inverse() for gate in reversed(undoing)]
        owed_on, owed = index, [first for first, _ in diagonals]
    return _phases(owed_on, owed, origin) + gates


def _phases(wires: Sequence[Wire], factors: Sequence[complex], origin: str) -> list[Gate]:
    return diagonal(wires, spectrum_of_table(cmath.phase(f) / math.pi for f in factors), origin)


def _states(layer: Layer, index: Sequence[Wire]) -> list[State]:
    """The target's, for each value of the index."""
    states: list[State] = [(1, 0)] * (1 << len(index))
    for gate in layer.gates:
        a, b, c, d = letter_matrix(gate.kind, gate.angle)
        if gate.kind is Kind.PHASE and layer.target not in gate.controls:
            a, d = d, 1 if ~layer.target in gate.controls else d
        rows = [0]
        for position, wire in enumerate(index):
            high = [] if ~wire in gate.controls else [row | 1 << position for row in rows]
            rows = high if wire in gate.controls else rows + high
        for row in rows:
            zero, one = states[row]
            states[row] = a * zero + b * one, c * zero + d * one
    return states


def _up_to_diagonal(
    matrices: Sequence[Matrix], index: Sequence[Wire], target: Wire, origin: str
) -> tuple[list[Gate], list[State]]:
    """Gates that apply each row's matrix and then its diagonal."""
    if not index:
        word = shortest_word(matrices[0])
        factor = cmath.exp(-1j * math.pi * phase_between(matrices[0], matrix_of(word)))
        return gates_of(word, target, origin), [(factor, factor)]
    half = len(matrices) // 2
    splits = [_split(*pair) for pair in zip(matrices[:half], matrices[half:], strict=True)]
    first, between = _up_to_diagonal([v for _, _, v in splits], index[:-1], target, origin)
    mended = [
        times(u, (a.conjugate(), 0, 0, b.conjugate()))
        for (_, u, _), (a, b) in zip(splits, between, strict=True)
    ]
    second, low = _up_to_diagonal(mended, index[:-1], target, origin)
    high = [(a * c, b * d) for ((a, b), _, _), (c, d) in zip(splits, low, strict=True)]
    return [*first, phase(1.0, index[-1], target, origin=origin), *second], low + high


def _split(low: Matrix, high: Matrix) -> tuple[State, Matrix, Matrix]:
    """A diagonal D, and u and v, such that `low` is u v and D `high` is u Z v."""
    p, q, r, s = times(high, _adjoint(low))
    first = cmath.exp(-1j * cmath.phase(p))
    second = -1 / (first * (p * s - q * r))
    along, across = 1 + abs(p), first * q
    norm = math.hypot(along, abs(across))
    u = along / norm, -across / norm, across.conjugate() / norm, along / norm
    return (first, second), u, times(_adjoint(u), low)


def _adjoint(matrix: Matrix) -> Matrix:
    a, b, c, d = matrix
    return a.conjugate(), c.conjugate(), b.conjugate(), d.conjugate()
