"""Each example against its matrix."""

from functools import reduce

import numpy as np
import pytest
from helpers import EXAMPLES
from operators import assert_means

FOLDER = EXAMPLES / "iflet"

ONE = np.eye(2)
X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
H = (X + Z) / np.sqrt(2)


def turn(angle, involution):
    """exp(i angle involution)"""
    return np.cos(angle) * np.eye(len(involution)) + 1j * np.sin(angle) * involution


def controlled(gate):
    return np.kron(np.diag([1, 0]), np.eye(len(gate))) + np.kron(np.diag([0, 1]), gate)


def fourier(n):
    """With the output's qubits reversed."""
    rows = [int(f"{k:0{n}b}"[::-1], 2) for k in range(2**n)]
    return np.exp(2j * np.pi * np.outer(rows, range(2**n)) / 2**n) / 2 ** (n / 2)


SWAP = np.eye(4)[[0, 2, 1, 3]]
GATES = {
    "X": X,
    "Y": Y,
    "Z": Z,
    "H": H,
    "S": np.diag([1, 1j]),
    "T": np.diag([1, np.exp(0.25j * np.pi)]),
    "V": np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2,
    "CX": controlled(X),
    "CH": controlled(H),
    "Toffoli": controlled(controlled(X)),
    "Swap": SWAP,
}


@pytest.mark.parametrize("name", GATES)
def test_derived_gate(name):
    assert_means(GATES[name], FOLDER / "gates.ph", entry=name)


def test_grover():
    marked, uniform = np.eye(16)[0b1101], np.full(16, 1 / 4)
    oracle = np.eye(16) - 2 * np.outer(marked, marked)
    diffusion = 2 * np.outer(uniform, uniform) - np.eye(16)
    expected = np.linalg.matrix_power(diffusion @ oracle, 3) @ reduce(np.kron, [H] * 4)
    assert abs(expected[0b1101, 0]) ** 2 > 0.96
    assert_means(expected, FOLDER / "grover.ph")


@pytest.mark.parametrize("file", ["qft.ph", "variables.ph"])
@pytest.mark.parametrize("n", [1, 2, 5])
def test_fourier_transform(file, n):
    assert_means(fourier(n), FOLDER / file, entry=f"QFT({n})")


def test_fredkin():
    assert_means(controlled(SWAP), FOLDER / "variables.ph", entry="Fredkin")


def test_dipoles():
    parts = [(1, Z, ONE), (0.7, ONE, Z), (0.3, X, X), (0.3, Y, Y), (-0.6, Z, Z)]
    step = reduce(np.matmul, [turn(-w / 8, np.kron(a, b)) for w, a, b in reversed(parts)])
    trotter = np.linalg.matrix_power(step, 8)
    assert_means(trotter, FOLDER / "dipoles.ph")
    energies, states = np.linalg.eigh(sum(w * np.kron(a, b) for w, a, b in parts))
    assert abs(trotter - states @ np.diag(np.exp(-1j * energies)) @ states.conj().T).max() < 0.03


def test_signal_processing():
    signal = np.array([[0.6, 0.8j], [0.8j, 0.6]])
    expected = reduce(lambda u, a: turn(a, Z) @ signal @ u, [-0.4, 0.9, 0.25], turn(0.1, Z))
    assert_means(expected, FOLDER / "signal_processing.ph")


def test_eigenvalue_transform():
    def transformed(value):
        u = value * Z + np.sqrt(1 - value**2) * X
        return turn(0.2, Z) @ u @ turn(0.5, Z) @ u @ turn(-0.7, Z) @ u

    expected = np.kron(transformed(0.8), ONE + X) / 2 + np.kron(transformed(-0.3), ONE - X) / 2
    assert_means(expected, FOLDER / "eigenvalue_transform.ph")
