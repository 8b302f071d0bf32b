"""
X gates with two and three controls, up to a relative phase.

After Maslov, "On the advantages of using relative phase Toffolis with an application to multiple
control Toffoli optimization" (arXiv:1508.03273). Margolus's gate is in Barenco et al.
(quant-ph/9503016).
"""

from __future__ import annotations

from collections.abc import Sequence

from ...dialects.gate.circuit import Bit, Control, Gate, If, Kind, Measure, Step, Wire, flip, phase
from .targets import hadamard, rotation


def relative_toffoli(
    a: Control, b: Control, target: Wire, sign: float, closed: bool, origin: str
) -> list[Gate]:
    """
    A Toffoli, but for the phase `sign * pi/2` where both controls hold.

    Unless it is `closed` by a fourth CX, it also lacks a CZ of `a` and the target at its end.
    """
    basis, (from_a, from_b) = hadamard(target, origin), _flips((a, b), target, origin)
    up, down = _eighths(sign, target, origin)
    if closed:
        return [basis, from_b, down, from_a, up, from_b, down, from_a, up, basis]
    return [basis, up, from_b, down, from_a, up, from_b, down, basis]


def margolus(a: Control, b: Control, target: Wire, origin: str) -> list[Gate]:
    """A Toffoli in three CX, but for a sign where `a` and the target hold and `b` does not."""
    from_a, from_b = _flips((a, b), target, origin)
    up, down = (rotation(Kind.RY, angle, target, origin) for angle in (0.25, -0.25))
    return [up, from_b, up, from_a, down, from_b, down]


def relative_triple(
    controls: Sequence[Control], target: Wire, backwards: bool, conjugated: bool, origin: str
) -> list[Gate]:
    """
    An X under a, b and c in six CX, with the phase `pi * (ab/2 + abc/2 + abt)`.

    Here t is the target before the gate, or after it if it runs `backwards`. The phase is negated
    if it is `conjugated`.
    """
    basis, (from_a, from_b, from_c) = hadamard(target, origin), _flips(controls, target, origin)
    up, down = _eighths(-1.0 if conjugated else 1.0, target, origin)
    outer = [basis, up, from_c, down, basis]
    gates = [*outer, from_a, up, from_b, down, from_a, up, from_b, down, *outer]
    return gates[::-1] if backwards else gates


def undone_by_measurement(toffoli: Gate, bit: Bit) -> list[Step]:
    """For a Toffoli that leaves its target zero. After Gidney (arXiv:1709.06648)."""
    (target,), origin = toffoli.targets, toffoli.origin
    repair = phase(1.0, *toffoli.controls, origin=origin), flip(target, origin=origin)
    return [
        hadamard(target, origin),
        Measure(target, bit, origin=origin),
        If(bit, repair),
    ]


def _flips(controls: Sequence[Control], target: Wire, origin: str) -> list[Gate]:
    return [Gate(Kind.X, (target,), (control,), 0.0, origin) for control in controls]


def _eighths(sign: float, target: Wire, origin: str) -> list[Gate]:
    return [Gate(Kind.PHASE, (), (target,), angle, origin) for angle in (sign / 4, -sign / 4)]
