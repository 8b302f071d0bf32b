"""
One-qubit algebra on patterns.

X, Y and H are each a phase of pi on one state, so such a gate with its controls is a phase on a
product of states. Moving a pattern's one-qubit unitaries onto those states finds the gate again.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import cos, pi, sin, sqrt
from typing import NamedTuple

from ....dialects.gate.circuit import (
    ROTATIONS,
    Block,
    Conjugate,
    Control,
    Controlled,
    Gate,
    Kind,
    Step,
    Wire,
    flip,
    inverse,
    phase,
    wire_of,
    wires_of,
)
from ....support.angles import Angle, phase_factor, wrap

_Vector = tuple[complex, complex]

_TOLERANCE = 1e-13
_HALF, _COS, _SIN = sqrt(0.5), cos(pi / 8), sin(pi / 8)


class _State(NamedTuple):
    vector: _Vector
    axis: Kind
    """The gate of which it is an eigenvector, with `PHASE` for Z."""
    bit: int
    """1 where the eigenvalue is -1."""


_STATES = {
    (state.axis, state.bit): state
    for axis, vectors in {
        Kind.PHASE: ((1, 0), (0, 1)),
        Kind.X: ((_HALF, _HALF), (_HALF, -_HALF)),
        Kind.Y: ((_HALF, 1j * _HALF), (_HALF, -1j * _HALF)),
        Kind.H: ((_COS, _SIN), (-_SIN, _COS)),
    }.items()
    for state in (_State(vectors[0], axis, 0), _State(vectors[1], axis, 1))
}

_States = dict[Wire, _State]

_ROTATION_ABOUT = {Kind.PHASE: Kind.RZ, Kind.X: Kind.RX, Kind.Y: Kind.RY}


def on_subspace(
    compute: Sequence[Step], controls: Sequence[Control], body: Block, origin: str
) -> Block:
    """`body` where the controls hold after `compute`, which is then undone."""
    if not body or not (compute or controls):
        return body
    clause = _as_clause(body[0]) if len(body) == 1 else None
    states = _states_of(controls) | (clause[1] if clause else {})
    in_use = set[Wire]() if clause else {wire for step in body for wire in wires_of(step)}
    outer = _absorb(compute, states, in_use)
    if clause:
        action = _write_clause(clause[0], states, outer, origin)
    else:
        tests = _to_basis(states, outer, origin)
        action = (Controlled(tests, body),) if tests else body
    return _conjugate(tuple(outer), action)


def with_rotations(steps: Iterable[Step]) -> Block:
    """Joins neighbouring phases that make a rotation, which is far cheaper to control as one."""
    joined: list[Step] = []
    for step in steps:
        if joined and (rotation := _as_rotation(joined[-1], step)):
            joined[-1] = rotation
        else:
            joined.append(step)
    return tuple(joined)


def _as_rotation(*pair: Step) -> Gate | None:
    gates = [_phase_on_one_qubit(step) for step in pair]
    if not gates[0] or not gates[1]:
        return None
    angles, places = [0.0, 0.0], set[tuple[Wire, Kind]]()
    for angle, states in filter(None, map(_as_clause, pair)):
        places.update((wire, state.axis) for wire, state in states.items())
        for bit in [state.bit for state in states.values()] or (0, 1):
            angles[bit] += angle
    if len(places) != 1 or abs(wrap(sum(angles))) > _TOLERANCE or not wrap(2 * angles[1]):
        return None
    wire, axis = places.pop()
    kind = _ROTATION_ABOUT.get(axis)
    return Gate(kind, (wire,), (), wrap(2 * angles[1], 4), gates[1].origin) if kind else None


def _phase_on_one_qubit(step: Step) -> Gate | None:
    """The phase gate in a clause on at most one qubit. Z is left alone, as X and Y are."""
    match step:
        case Gate(Kind.PHASE, _, controls, angle):
            return step if not controls or (len(controls) == 1 and angle != 1) else None
        case Conjugate(_, (Gate() as action,)):
            return _phase_on_one_qubit(action) if _as_clause(step) else None
        case _:
            return None


def _states_of(controls: Sequence[Control]) -> _States:
    return {wire_of(control): _STATES[Kind.PHASE, int(control >= 0)] for control in controls}


def _as_clause(step: Step) -> tuple[Angle, _States] | None:
    match step:
        case Gate(Kind.PHASE, _, controls, angle):
            return angle, _states_of(controls)
        case Gate(kind, (target,), controls) if (kind, 1) in _STATES:
            return 1.0, _states_of(controls) | {target: _STATES[kind, 1]}
        case Conjugate(compute, (Gate() as action,)):
            clause = _as_clause(action)
            return clause if clause and not _absorb(compute, clause[1], set()) else None
        case _:
            return None


def _absorb(compute: Sequence[Step], states: _States, in_use: set[Wire]) -> list[Step]:
    """Changes `states` by the last one-qubit steps on each wire, and gives the steps that stay."""
    kept: list[Step] = []
    runs: dict[Wire, list[Step]] = {}
    for step in reversed(compute):
        wires = list(wires_of(step))
        is_shielded = not in_use.isdisjoint(wires)
        if not is_shielded and states.keys().isdisjoint(wires):
            continue
        if is_shielded or len(wires) > 1:
            kept.append(step)
            in_use.update(wires)
        else:
            runs.setdefault(wires[0], []).append(step)
    kept.reverse()
    for wire, run in runs.items():
        # Any other state keeps its gates, which may be exact where its angles would not be.
        if state := _recognise(_apply(inverse(run[::-1]), states[wire].vector)):
            states[wire] = state
        else:
            kept += reversed(run)
    return kept


def _apply(steps: Sequence[Step], vector: _Vector | None) -> _Vector | None:
    """None if a step is of a kind that patterns do not give."""
    for step in steps:
        if vector is None:
            return None
        zero, one = vector
        match step:
            case Conjugate(compute, action):
                vector = _apply((*compute, *action, *inverse(compute)), vector)
            case Gate(Kind.PHASE, _, controls, angle):
                factor = phase_factor(angle)
                on_zero, on_one = all(c < 0 for c in controls), all(c >= 0 for c in controls)
                vector = zero * factor if on_zero else zero, one * factor if on_one else one
            case Gate(Kind.X):
                vector = one, zero
            case Gate(Kind.Y):
                vector = -1j * one, 1j * zero
            case Gate(Kind.H):
                vector = (zero + one) * _HALF, (zero - one) * _HALF
            case Gate(kind, _, _, angle) if kind in ROTATIONS:
                turn = phase_factor(angle / 2)
                images = {Kind.RX: (one, zero), Kind.RY: (-1j * one, 1j * zero)}
                low, high = images.get(kind, (zero, -one))
                vector = (
                    turn.real * zero - 1j * turn.imag * low,
                    turn.real * one - 1j * turn.imag * high,
                )
            case _:
                return None
    return vector


def _recognise(vector: _Vector | None) -> _State | None:
    for state in _STATES.values() if vector else ():
        if vector and abs(state.vector[0] * vector[1] - state.vector[1] * vector[0]) < _TOLERANCE:
            return state
    return None


def _write_clause(angle: Angle, states: _States, compute: list[Step], origin: str) -> Block:
    flipped = [wire for wire, state in states.items() if state.bit and state.axis is not Kind.PHASE]
    if angle != 1 or not flipped:
        return (phase(angle, *_to_basis(states, compute, origin), origin=origin),)
    kind = states.pop(flipped[-1]).axis
    return (Gate(kind, (flipped[-1],), _to_basis(states, compute, origin), 0.0, origin),)


def _to_basis(states: _States, compute: list[Step], origin: str) -> tuple[Control, ...]:
    """Extends `compute` to take each state to |0> or |1>, and gives the controls on those."""
    for wire, state in states.items():
        if state.axis is Kind.Y:
            compute.append(phase(-0.5, wire, origin=origin))
        if state.axis is Kind.H:
            compute.append(Gate(Kind.RY, (wire,), (), -0.25, origin))
        elif state.axis is not Kind.PHASE:
            compute.append(Gate(Kind.H, (wire,), origin=origin))
    return tuple(wire if state.bit else ~wire for wire, state in states.items())


def _conjugate(compute: Block, action: Block) -> Block:
    match compute, action:
        case (), _:
            return action
        case (Gate(Kind.X, (a,), (b,)),), (Gate(Kind.X, _, controls, _, origin) as inner,) if (
            a in controls and inner == flip(b, *controls, origin=origin)
        ):
            return (Gate(Kind.SWAP, (b, a), tuple(c for c in controls if c != a), 0.0, origin),)
        case _:
            return (Conjugate(compute, action),)
