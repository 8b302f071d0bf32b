"""
One-qubit gates as words in Clifford+T, with as few T gates as can be found.

Approximations are by gridsynth: Ross and Selinger, "Optimal ancilla-free Clifford+T approximation
of z-rotations", arXiv:1403.2975.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from functools import cache, lru_cache

from ...dialects.gate.circuit import Kind
from ...support.angles import Angle, add_angles, wrap
from ...support.native import load_qiskit
from ..costs import is_exact
from .one_qubit import (
    IDENTITY,
    ROUNDING,
    Letter,
    Matrix,
    Word,
    euler_angles,
    letter_matrix,
    matrix_of,
    phase_between,
    times,
)

_H, _X, _Y = (Kind.H, 0.0), (Kind.X, 0.0), (Kind.Y, 0.0)
_S, _SDG, _Z, _T, _TDG = ((Kind.PHASE, angle) for angle in (0.5, -0.5, 1.0, 0.25, -0.25))
_BY_NAME = {"h": _H, "x": _X, "y": _Y, "z": _Z, "s": _S, "sdg": _SDG, "t": _T, "tdg": _TDG}
_MOST_T_LISTED = 4


def named(letters: Iterable[Letter]) -> Word:
    """Neighbouring phases are added up, and 3 pi/4 is written as S and T."""
    merged: list[Letter] = []
    for kind, angle in letters:
        if kind is Kind.PHASE and merged and merged[-1][0] is Kind.PHASE:
            angle = add_angles(merged.pop()[1], angle)
        if kind is Kind.PHASE:
            merged += [(kind, wrap(angle))] if wrap(angle) else []
        elif merged and merged[-1] == (kind, angle):
            merged.pop()
        else:
            merged.append((kind, angle))
    parts = {(Kind.PHASE, 0.75): (_S, _T), (Kind.PHASE, -0.75): (_SDG, _TDG)}
    return tuple([part for letter in merged for part in parts.get(letter, (letter,))])


def with_fewest_rotations(word: Word) -> tuple[Word, Angle] | None:
    """The same operator in H, X, Y and phases, of which as few as possible are inexact or T."""
    best = plain = _in_phases(word)
    if len(word) == 1 and plain == word:
        return None
    matrix = matrix_of(word)
    if len(plain) > 1:
        first, tilt, last = euler_angles(matrix)
        framed = ((Kind.PHASE, first), (Kind.RY, tilt), (Kind.PHASE, last))
        best = min(plain, _in_phases(framed), key=_cost)
        if _cost(best)[:2] > (0, 1):
            best = min(best, _listed(matrix) or best, key=_cost)
    return best, phase_between(matrix, matrix_of(best))


def _in_phases(word: Word) -> Word:
    letters: list[Letter] = []
    for kind, angle in word:
        turn = (Kind.PHASE, angle)
        if kind is Kind.RY and angle in (0.5, 1.0):
            letters += _Z, _H if angle == 0.5 else _X
        elif kind is Kind.RY:
            letters += _SDG, _H, turn, _H, _S
        elif kind is Kind.RX:
            letters += _H, turn, _H
        else:
            letters.append(turn if kind is Kind.RZ else (kind, angle))
    return named(letters)


def _cost(word: Word) -> tuple[int, int, int]:
    inexact = sum(not is_exact(angle) for _, angle in word)
    return inexact, sum(abs(angle) == 0.25 for _, angle in word), len(word)


def _listed(matrix: Matrix) -> Word | None:
    word = _short_words().get(_fingerprint(matrix))
    if word is None:
        return None
    other = matrix_of(word)
    factor = sum(x * y.conjugate() for x, y in zip(matrix, other, strict=True)) / 2
    is_equal = all(abs(x - factor * y) < ROUNDING for x, y in zip(matrix, other, strict=True))
    return word if is_equal else None


def _fingerprint(matrix: Matrix) -> tuple[int, ...]:
    """It ignores the global phase."""
    a, b, c, d = matrix
    products = (a * b.conjugate(), a * c.conjugate(), a * d.conjugate(), b * c.conjugate())
    return tuple([round(1e6 * part) for each in products for part in (each.real, each.imag)])


@cache
def _short_words() -> dict[tuple[int, ...], Word]:
    """Every operator with few T gates, by a search that takes Clifford gates first."""
    words: dict[tuple[int, ...], Word] = {}
    layer: deque[tuple[Word, Matrix]] = deque([((), IDENTITY)])
    for _ in range(_MOST_T_LISTED + 1):
        following: deque[tuple[Word, Matrix]] = deque()
        while layer:
            word, matrix = layer.popleft()
            if words.setdefault(_fingerprint(matrix), word) is word:
                for letter in (_H, _S, _X, _T):
                    longer = (*word, letter), times(letter_matrix(*letter), matrix)
                    (following if letter is _T else layer).append(longer)
        layer = following
    return {key: named(word) for key, word in words.items()}


def approximation(angle: Angle, error: float) -> tuple[Word, Angle]:
    """A word and a global phase within `error` of the phase gate."""
    rest = math.remainder(angle, 0.5)
    letters = _gridsynth(abs(rest), error)
    if rest < 0:
        letters = tuple([(kind, -each if each else each) for kind, each in reversed(letters)])
    word = named([*letters, (Kind.PHASE, angle - rest)])
    return word, phase_between(letter_matrix(Kind.PHASE, angle), matrix_of(word))


@lru_cache(maxsize=4096)
def _gridsynth(angle: Angle, error: float) -> Word:
    load_qiskit()
    from qiskit.synthesis import gridsynth_rz  # pyright: ignore[reportMissingTypeStubs]

    circuit = gridsynth_rz(angle * math.pi, error)
    return tuple([_BY_NAME[str(step.name)] for step in circuit.data])  # pyright: ignore
