"""Powers of gates."""

from __future__ import annotations

import cmath
import math
from fractions import Fraction

from ...dialects.gate.circuit import (
    ROTATIONS,
    Block,
    Conjugate,
    Gate,
    Kind,
    flip,
    inverse,
    phase,
    walk,
)
from ...support.angles import Angle, from_radians, phase_factor, wrap
from ...support.errors import CompileError
from ...support.limits import Limit
from .gates import turn

_TO_Z = {Kind.X: (Kind.RY, -0.5), Kind.Y: (Kind.RX, 0.5), Kind.H: (Kind.RY, -0.25)}
_AXES = {
    Kind.X: (1, 0, 0),
    Kind.Y: (0, 1, 0),
    Kind.H: (math.sqrt(0.5), 0, math.sqrt(0.5)),
    Kind.RX: (1, 0, 0),
    Kind.RY: (0, 1, 0),
    Kind.RZ: (0, 0, 1),
}
_NOISE = 1e-12


def power(body: Block, qubits: int, exponent: float) -> Block:
    """A fractional power is the principal one: each eigenphase is taken in (-pi, pi]."""
    if exponent in (1, -1) or not body:
        return body if exponent == 1 else inverse(body)
    if len(body) == 1 and isinstance(body[0], Gate):
        return _of_gate(body[0], exponent)
    if exponent == int(exponent):
        Limit.GATES.check(sum(1 for _ in walk(body)) * abs(exponent))
        return (body if exponent > 0 else inverse(body)) * abs(int(exponent))
    gates = [step for step in body if isinstance(step, Gate)]
    if qubits > 1 or len(gates) < len(body):
        raise CompileError(
            None, "only a single gate, or a gate on one qubit, has a fractional power"
        )
    return _on_one_qubit(gates, exponent)


def _times(angle: Angle, exponent: float, period: int) -> Angle:
    return wrap(float(Fraction(angle) * Fraction(exponent) % period), period)


def _of_gate(gate: Gate, exponent: float) -> Block:
    controls = gate.controls
    if gate.kind is Kind.PHASE:
        return (gate._replace(angle=_times(wrap(gate.angle), exponent, 2)),)
    if gate.kind in ROTATIONS:
        if (angle := wrap(gate.angle, 4.0)) == 2:
            return (phase(_times(1.0, exponent, 2), *controls),)
        return (gate._replace(angle=_times(angle, exponent, 4)),)
    if exponent == int(exponent):
        return (gate,) * (int(exponent) % 2)
    if gate.kind is Kind.SWAP:
        first, second = gate.targets
        return (
            Conjugate((flip(first, second),), _of_gate(flip(second, first, *controls), exponent)),
        )
    (target,) = gate.targets
    return (Conjugate(turn(*_TO_Z[gate.kind], target), (phase(exponent, target, *controls),)),)


def _on_one_qubit(gates: list[Gate], exponent: float) -> Block:
    """The gate is a phase times a rotation, which is kept as a unit quaternion."""
    factor, (w, x, y, z) = 1 + 0j, (1.0, 0.0, 0.0, 0.0)
    for gate in gates:
        if gate.kind is not Kind.PHASE:
            angle, axis = gate.angle if gate.kind in ROTATIONS else 1.0, _AXES[gate.kind]
            factor *= 1 if gate.kind in ROTATIONS else 1j
        elif gate.controls:
            angle, axis = gate.angle, (0, 0, 1 if gate.controls[0] >= 0 else -1)
            factor *= phase_factor(angle / 2)
        else:
            factor *= phase_factor(gate.angle)
            continue
        half = phase_factor(angle / 2)
        a, (b, c, d) = half.real, (half.imag * each for each in axis)
        w, x, y, z = (
            a * w - b * x - c * y - d * z,
            a * x + b * w + c * z - d * y,
            a * y - b * z + c * w + d * x,
            a * z + b * y - c * x + d * w,
        )
    length = math.hypot(x, y, z)
    eigenphases = (cmath.phase(factor * complex(w, sign * length)) for sign in (-1, 1))
    along, against = (exponent * (math.pi if abs(e) > math.pi - _NOISE else e) for e in eigenphases)
    to_z = (
        *turn(Kind.RZ, from_radians(-math.atan2(y, x))),
        *turn(Kind.RY, from_radians(-math.atan2(math.hypot(x, y), z))),
    )
    return (Conjugate(to_z, (phase(from_radians(along)), phase(from_radians(against - along), 0))),)
