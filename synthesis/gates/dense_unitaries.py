"""
Qiskit's synthesis of a dense unitary, checked and with its global phase made exact.

The quantum Shannon decomposition: Shende, Bullock and Markov, "Synthesis of quantum logic
circuits", arXiv:quant-ph/0406176.
"""

# Qiskit has no type annotations to speak of.
# pyright: reportMissingTypeStubs=false, reportUnknownMemberType=false
# pyright: reportUnknownVariableType=false, reportUnknownArgumentType=false

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from qiskit import transpile
from qiskit.quantum_info import random_unitary
from qiskit.synthesis import qs_decomposition

from ...support.errors import CompileError

_Entries = dict[tuple[int, int], complex]
_Gates = list[tuple[list[int], np.ndarray]]
_ACCURACY = 1e-9
_PROBES = 4
_ATTEMPTS = 4


def decompose(
    matrix: Mapping[tuple[int, int], complex], width: int
) -> list[tuple[list[int], _Entries | None]]:
    """One-qubit gates with their matrices, and CX gates as a target and a control."""
    unitary = np.eye(1 << width, dtype=complex)
    for place, amplitude in matrix.items():
        unitary[place] = amplitude
    left, _, right = np.linalg.svd(unitary)
    unitary = left @ right
    if width == 2 and len(matrix) == 9:
        unitary = _with_two_cx(unitary, next(k for k in range(4) if (k, k) not in matrix))
    steps, phase = _accurate_circuit(unitary)
    gates: list[tuple[list[int], _Entries | None]] = [
        ([0], {(0, 0): phase, (0, 1): 0j, (1, 0): 0j, (1, 1): phase})
    ]
    for qubits, entries in steps:
        small = {(i, j): complex(entries[i, j]) for i in (0, 1) for j in (0, 1)}
        gates.append((qubits, small if len(qubits) == 1 else None))
    return gates


def _with_two_cx(unitary: np.ndarray, unused: int) -> np.ndarray:
    """
    Chooses the phase of the unused state so that two CX suffice.

    They do when U (Y x Y) U^T (Y x Y) has a real trace at determinant 1 (Shende, Bullock, Markov).
    Its imaginary part is a sinusoid in half that phase.
    """
    flips = np.fliplr(np.diag([-1, 1, 1, -1]))
    root = np.sqrt(np.linalg.det(unitary))

    def rephased(angle: float) -> np.ndarray:
        return unitary * np.exp(1j * angle * (np.arange(4) == unused))

    def imaginary_trace(angle: float) -> float:
        changed = rephased(angle)
        return (np.trace(changed @ flips @ changed.T @ flips) / root / np.exp(0.5j * angle)).imag

    at_zero = imaginary_trace(0)
    if abs(at_zero) < _ACCURACY:
        return unitary
    return rephased(2 * np.arctan2(-at_zero, imaginary_trace(np.pi)))


def _accurate_circuit(unitary: np.ndarray) -> tuple[_Gates, complex]:
    """Qiskit rounds a matrix that is near a special one. A product of two random ones is not."""
    probes = np.random.default_rng(0).normal(size=(len(unitary), _PROBES)).astype(complex)
    wanted = unitary @ probes
    for attempt in range(_ATTEMPTS):
        if attempt:
            first = np.asarray(random_unitary(len(unitary), seed=attempt).data)
            gates = _synthesized(first) + _synthesized(unitary @ first.conj().T)
        else:
            gates = _synthesized(unitary)
        found = _applied(gates, probes)
        phase = complex(np.vdot(found, wanted) / np.vdot(found, found))
        if np.abs(found * phase - wanted).max() < _ACCURACY:
            return gates, phase / abs(phase)
    raise CompileError(None, "no accurate circuit was found for these amplitudes")


def _synthesized(unitary: np.ndarray) -> _Gates:
    circuit = qs_decomposition(unitary)
    circuit = transpile(circuit, basis_gates=["u", "cx"], optimization_level=1, seed_transpiler=0)
    return [
        ([circuit.find_bit(qubit).index for qubit in reversed(step.qubits)], step.matrix)
        for step in circuit.data
    ]


def _applied(gates: _Gates, columns: np.ndarray) -> np.ndarray:
    """A few random states show a fault as well as the whole matrix does, and far sooner."""
    rows = np.arange(len(columns))
    for (target, *controls), matrix in gates:
        if controls:
            columns = columns[rows ^ (rows >> controls[0] & 1) << target]
        else:
            columns = (matrix @ columns.reshape(-1, 2, _PROBES << target)).reshape(-1, _PROBES)
    return columns
