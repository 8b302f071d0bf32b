"""
Any operator on two qubits in the fewest CX gates, which is at most three.

In the magic basis, one-qubit gates on both qubits are the real rotations. So two operators U and V
differ only by such gates when U^T U and V^T V have the same eigenvalues, and their eigenvectors
give the gates.

This is the KAK decomposition: Shende, Markov and Bullock, "Minimal universal two-qubit quantum
circuits", arXiv:quant-ph/0308033, and Vatan and Williams, "Optimal quantum circuits for general
two-qubit gates", arXiv:quant-ph/0308006.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from operator import mul

from ...dialects.gate.circuit import Gate, Kind, flip, phase
from ...support.angles import from_radians, phase_factor
from .multiplexors import cx_count
from .one_qubit import Matrix, gates_of, letter_matrix, phase_between, shortest_word
from .targets import rotation

Square = list[list[complex]]
"""Four rows. Wire 0 is the low bit of an index."""

_TOLERANCE = 2e-13
_HALF = math.sqrt(0.5)
_MAGIC: Square = [
    [_HALF, 1j * _HALF, 0, 0],
    [0, 0, 1j * _HALF, _HALF],
    [0, 0, 1j * _HALF, -_HALF],
    [_HALF, -1j * _HALF, 0, 0],
]


def fewer_cx(gates: Sequence[Gate]) -> list[Gate] | None:
    """The operator of these CX and one-qubit gates on wires 0 and 1, if it takes fewer CX."""
    wanted = _matrix_of(gates)
    magic = _in_magic_basis(wanted)
    eigenvalues, vectors = _spectrum(magic)
    for template in _templates(eigenvalues):
        if cx_count(template) >= cx_count(gates):
            return None
        result = _fitted(template, magic, eigenvalues, vectors)
        if result is not None:
            got, flat = _flat(_matrix_of(result)), _flat(wanted)
            angle = phase_between(flat, got)
            factor = phase_factor(angle)
            if all(abs(x - factor * y) < _TOLERANCE for x, y in zip(flat, got, strict=True)):
                return [*result, phase(angle)] if angle else result
    return None


def _templates(eigenvalues: Sequence[complex]) -> Iterator[list[Gate]]:
    """Circuits with the same interaction, but for its handedness."""
    first, *others = (cmath.phase(value) / 2 for value in eigenvalues[:3])
    sums = (first + others[0], first + others[1], others[0] + others[1])
    c, b, a = sorted(abs(from_radians(math.remainder(each, math.pi))) for each in sums)
    down, up = flip(1, 0), flip(0, 1)
    if a < _TOLERANCE:
        yield []
    if b < _TOLERANCE and abs(a - 0.5) < _TOLERANCE:
        yield [down]
    if c < _TOLERANCE:
        yield [down, rotation(Kind.RX, a, 0, ""), rotation(Kind.RZ, b, 1, ""), down]
    for handed in (c, -c):
        turns = rotation(Kind.RZ, handed - 0.5, 0, ""), rotation(Kind.RY, 0.5 - a, 1, "")
        yield [up, *turns, down, rotation(Kind.RY, b - 0.5, 1, ""), up]


def _fitted(
    template: list[Gate], magic: Square, eigenvalues: Sequence[complex], vectors: Square
) -> list[Gate] | None:
    """The template between the one-qubit gates that make it the operator."""
    own = _in_magic_basis(_matrix_of(template))
    own_values, own_vectors = _spectrum(own)

    def mismatch(choice: tuple[int, tuple[int, ...]]) -> float:
        sign, order = choice
        return max(abs(sign * own_values[k] - e) for k, e in zip(order, eigenvalues, strict=True))

    best = min(((s, order) for s in (1, -1) for order in permutations(range(4))), key=mismatch)
    if mismatch(best) > 1e-9:
        return None
    rows = [own_vectors[k] for k in best[1]]
    if (_determinant(rows) * _determinant(vectors)).real < 0:
        rows[0] = [-entry for entry in rows[0]]
    before = _times(_transposed(rows), vectors)
    after = _times(magic, _adjoint(_times(own, before)))
    return [*_local_gates(before), *template, *_local_gates(after)]


def _local_gates(magic: Square) -> list[Gate]:
    matrix = _times(_times(_MAGIC, magic), _adjoint(_MAGIC))
    _, row, column = max((abs(matrix[r][c]), r, c) for r in range(4) for c in range(4))
    gates: list[Gate] = []
    for wire, bit in enumerate((1, 2)):
        top, bottom, left, right = row & ~bit, row | bit, column & ~bit, column | bit
        factor: Matrix = (
            matrix[top][left],
            matrix[top][right],
            matrix[bottom][left],
            matrix[bottom][right],
        )
        gates += gates_of(shortest_word(factor), wire, "")
    return gates


def _matrix_of(gates: Sequence[Gate]) -> Square:
    rows: Square = [[complex(r == c) for c in range(4)] for r in range(4)]
    for kind, targets, controls, angle, _ in gates:
        if targets and controls:
            other = 1 << controls[0]
            rows[other], rows[3] = rows[3], rows[other]
            continue
        bit, (a, b, c, d) = 1 << (targets + controls)[0], letter_matrix(kind, angle)
        for low in (0, 3 - bit):
            pairs = list(zip(rows[low], rows[low | bit], strict=True))
            rows[low] = [a * x + b * y for x, y in pairs]
            rows[low | bit] = [c * x + d * y for x, y in pairs]
    return rows


def _in_magic_basis(matrix: Square) -> Square:
    """Scaled to determinant 1."""
    scale = _determinant(matrix) ** -0.25
    return [[scale * x for x in row] for row in _times(_adjoint(_MAGIC), _times(matrix, _MAGIC))]


def _spectrum(magic: Square) -> tuple[list[complex], Square]:
    """The eigenvalues of its transpose times itself, and real eigenvectors as rows, by Jacobi."""
    matrix = _times(_transposed(magic), magic)
    vectors: Square = [[float(r == c) for c in range(4)] for r in range(4)]
    for _ in range(12):
        if all(abs(matrix[p][q]) < 1e-15 for p, q in combinations(range(4), 2)):
            break
        for p, q in combinations(range(4), 2):
            off, gap = 2 * matrix[p][q], matrix[p][p] - matrix[q][q]
            if abs(off) < 2e-15:
                continue
            # The turn that leaves the least in the real and the imaginary part together.
            turn = math.atan2(2 * (gap * off.conjugate()).real, abs(gap) ** 2 - abs(off) ** 2) / 4
            _turn_rows(vectors, p, q, turn)
            _turn_rows(matrix, p, q, turn)
            matrix = _transposed(matrix)
            _turn_rows(matrix, p, q, turn)
    return [matrix[k][k] for k in range(4)], vectors


def _turn_rows(rows: Square, p: int, q: int, turn: float) -> None:
    cos, sin, pairs = math.cos(turn), math.sin(turn), list(zip(rows[p], rows[q], strict=True))
    rows[p] = [cos * x + sin * y for x, y in pairs]
    rows[q] = [cos * y - sin * x for x, y in pairs]


def _times(left: Square, right: Square) -> Square:
    columns = _transposed(right)
    return [[sum(map(mul, row, column)) for column in columns] for row in left]


def _transposed(matrix: Square) -> Square:
    return [list(column) for column in zip(*matrix, strict=True)]


def _adjoint(matrix: Square) -> Square:
    return [[entry.conjugate() for entry in row] for row in _transposed(matrix)]


def _flat(matrix: Square) -> list[complex]:
    return [entry for row in matrix for entry in row]


def _determinant(matrix: Square) -> complex:
    a, b, c, d = matrix
    pairs = list(combinations(range(4), 2))
    return complex(
        sum(
            (-1) ** (i + j + 1) * (a[i] * b[j] - a[j] * b[i]) * (c[k] * d[m] - c[m] * d[k])
            for (i, j), (k, m) in zip(pairs, reversed(pairs), strict=True)
        )
    )
