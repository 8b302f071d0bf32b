"""
One-qubit gates as matrices, and back.

Euler angles, as in Barenco et al., "Elementary gates for quantum computation",
arXiv:quant-ph/9503016.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ...dialects.gate.circuit import Gate, Kind, Wire
from ...support.angles import Angle, from_radians, phase_factor, wrap

Matrix = tuple[complex, complex, complex, complex]
"""Row by row."""
Letter = tuple[Kind, Angle]
Word = tuple[Letter, ...]
"""The gates on one qubit, in the order of time."""

IDENTITY: Matrix = (1, 0, 0, 1)
ROUNDING = 1e-14
_ROOT_HALF = math.sqrt(0.5)
_FIXED: dict[Kind, Matrix] = {
    Kind.X: (0, 1, 1, 0),
    Kind.Y: (0, -1j, 1j, 0),
    Kind.H: (_ROOT_HALF, _ROOT_HALF, _ROOT_HALF, -_ROOT_HALF),
}


def _angle(radians: float) -> Angle:
    """Without the noise that would hide a simple fraction of pi."""
    angle = from_radians(radians)
    simple = round(angle * 1024) / 1024
    return simple if abs(angle - simple) < 1e-15 else angle


def lone_wire(gate: Gate) -> Wire | None:
    """The wire of a gate that has one, unless that is a negative control."""
    wires = gate.targets + gate.controls
    return wires[0] if len(wires) == 1 and wires[0] >= 0 else None


def gates_of(word: Iterable[Letter], wire: Wire, origin: str) -> list[Gate]:
    on = (wire,)
    return [
        Gate(kind, (), on, angle, origin)
        if kind is Kind.PHASE
        else Gate(kind, on, (), angle, origin)
        for kind, angle in word
    ]


@lru_cache(maxsize=1024)
def letter_matrix(kind: Kind, angle: Angle) -> Matrix:
    if kind is Kind.PHASE:
        return 1, 0, 0, phase_factor(angle)
    half = phase_factor(angle / 2)
    cos, sin = half.real, half.imag
    if kind is Kind.RX:
        return cos, -1j * sin, -1j * sin, cos
    if kind is Kind.RY:
        return cos, -sin, sin, cos
    return (half.conjugate(), 0, 0, half) if kind is Kind.RZ else _FIXED[kind]


def times(left: Matrix, right: Matrix) -> Matrix:
    (a, b, c, d), (e, f, g, h) = left, right
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


def matrix_of(word: Iterable[Letter]) -> Matrix:
    matrix = IDENTITY
    for letter in word:
        matrix = times(letter_matrix(*letter), matrix)
    return matrix


def phase_between(matrix: Sequence[complex], other: Sequence[complex]) -> Angle:
    """The global phase that takes `other` closest to `matrix`."""
    overlap = sum(x * y.conjugate() for x, y in zip(matrix, other, strict=True))
    return _angle(cmath.phase(overlap))


def euler_angles(matrix: Matrix) -> tuple[Angle, Angle, Angle]:
    """A phase, an `ry` and a phase, in that order, that make the matrix up to a global phase."""
    a, b, c, d = matrix
    if abs(c) < ROUNDING:
        return _angle(cmath.phase(d / a)), 0.0, 0.0
    if abs(a) < ROUNDING:
        return _angle(cmath.phase(-b / c)), 1.0, 0.0
    tilt, last = _angle(2 * math.atan2(abs(c), abs(a))), cmath.phase(c / a)
    # The larger entries fix the sum or the difference, whatever the noise in the smaller.
    first = cmath.phase(d / c) if abs(a) > abs(c) else cmath.phase(-b / a)
    return _angle(first), tilt, _angle(last)


def shortest_word(matrix: Matrix) -> Word:
    """At most three gates, named ones where there is a choice. The global phase is left out."""
    first, tilt, last = euler_angles(matrix)
    if not tilt:
        return _framed(first, None, 0.0)
    if tilt == 1:
        words = [_framed(first + 1, (Kind.X, 0.0), 0.0), _framed(first, (Kind.Y, 0.0), 0.0)]
        return min(words, key=len)
    words = [_framed(first + 1, (Kind.H, 0.0), last)] if tilt == 0.5 else []
    for sign, shift in ((1, 0), (-1, 1)):
        words.append(_framed(first + shift, (Kind.RY, sign * tilt), last + shift))
        words.append(_framed(first + shift - 0.5, (Kind.RX, sign * tilt), last + shift + 0.5))
    return min(words, key=len)


def _framed(first: Angle, middle: Letter | None, last: Angle) -> Word:
    before, after = (((Kind.PHASE, wrap(a)),) if wrap(a) else () for a in (first, last))
    return (*before, middle, *after) if middle else before
