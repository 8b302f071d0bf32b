"""
Gates for a unitary matrix on some of the bit strings of a few qubits.

Tensor factors are split off first. What is left goes to `dense_unitaries`.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from itertools import combinations

from ...dialects.gate.circuit import Circuit, Gate, Kind, Wire, flip, phase
from ...support.angles import Angle, from_radians, wrap
from ...support.limits import Limit
from ...support.native import load_qiskit

Matrix = dict[tuple[int, int], complex]
"""Entries by output and input. The strings that it leaves out never occur."""

_ROUNDING = 1e-11
_HADAMARD = [0.5, 0.0, 1.0]
_WORK_PER_ENTRY = 64
"""In gates: a dense matrix takes far longer to synthesise than its circuit takes to compile."""


def synthesize(matrix: Matrix, width: int) -> Circuit:
    wires = tuple(range(width))
    return Circuit(wires, _gates(matrix, wires), wires)


def euler_angles(matrix: Matrix) -> tuple[Angle, Angle, Angle, Angle]:
    """A phase, and the three angles of `rig.u3`."""
    common, stay, leave = cmath.phase(matrix[0, 0]), abs(matrix[0, 0]), abs(matrix[1, 0])
    after = cmath.phase(matrix[1, 0]) - common
    # The larger entry has the more reliable phase.
    before = cmath.phase(matrix[1, 1]) - after if stay > leave else cmath.phase(-matrix[0, 1])
    first, last, overall = (wrap(from_radians(a)) for a in (before - common, after, common))
    return overall, from_radians(2 * math.atan2(leave, stay)), last, first


def _gates(matrix: Matrix, wires: Sequence[Wire]) -> list[Gate]:
    if len(wires) == 1:
        return _one_qubit(matrix, wires[0])
    places = range(len(wires))
    runs = (range(start, stop) for start, stop in combinations(places, 2))
    for chosen in sorted([*runs, places[-1:]], key=len):
        others = [place for place in places if place not in chosen]
        if factors := _factorized(matrix, chosen, others):
            first = _gates(factors[0], [wires[place] for place in chosen])
            return first + _gates(factors[1], [wires[place] for place in others])
    Limit.GATES.check(_WORK_PER_ENTRY * 4 ** len(wires))
    load_qiskit()
    from .dense_unitaries import decompose

    return [
        gate
        for places, small in decompose(matrix, len(wires))
        for gate in (
            _one_qubit(small, wires[places[0]]) if small else [flip(*(wires[p] for p in places))]
        )
    ]


def _one_qubit(matrix: Matrix, wire: Wire) -> list[Gate]:
    overall, *angles = euler_angles(matrix)
    turn, last, first = angles
    gates = [phase(first, wire), Gate(Kind.RY, (wire,), (), turn), phase(last, wire)]
    if angles == _HADAMARD:
        gates = [Gate(Kind.H, (wire,))]
    return [gate for gate in (*gates, phase(overall)) if gate.angle or gate.kind is Kind.H]


def _factorized(
    matrix: Matrix, chosen: Sequence[int], others: Sequence[int]
) -> tuple[Matrix, Matrix] | None:
    """Its factors on two sets of qubits, if it is their tensor product."""
    halves = {bits: (_gather(bits, chosen), _gather(bits, others)) for bits, _ in matrix}
    lows, highs = ({half[k] for half in halves.values()} for k in (0, 1))
    if len(lows) * len(highs) != len(halves):
        return None
    entries = {
        ((halves[i][0], halves[j][0]), (halves[i][1], halves[j][1])): amplitude
        for (i, j), amplitude in matrix.items()
    }
    (low_pivot, high_pivot), pivot = max(entries.items(), key=lambda entry: abs(entry[1]))
    first = {low: a for (low, high), a in entries.items() if high == high_pivot}
    scale = math.sqrt(sum(abs(a) ** 2 for a in first.values()) / len(lows)) * pivot / abs(pivot)
    first = {low: a / scale for low, a in first.items()}
    second = {high: a / first[low] for (low, high), a in entries.items() if low == low_pivot}
    if any(abs(first[low] * second[high] - a) > _ROUNDING for (low, high), a in entries.items()):
        return None
    return first, second


def _gather(bits: int, places: Sequence[int]) -> int:
    return sum((bits >> place & 1) << k for k, place in enumerate(places))
