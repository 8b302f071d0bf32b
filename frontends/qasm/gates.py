"""The built-in and standard gates, with the phases that the specification gives them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...dialects.gate.circuit import (
    Block,
    Conjugate,
    Control,
    Controlled,
    Gate,
    Kind,
    flip,
    phase,
)
from ...support.angles import Angle, wrap


class Builtin(NamedTuple):
    """It acts on the wires from 0 up."""

    angles: int
    qubits: int
    body: Callable[..., Block]


def controlled(controls: tuple[Control, ...], body: Block) -> Block:
    if not controls or not body:
        return body
    if len(body) == 1 and isinstance(body[0], Gate):
        return (body[0].under(controls),)
    return (Controlled(controls, body),)


def turn(kind: Kind, angle: Angle, wire: int = 0) -> Block:
    return (Gate(kind, (wire,), (), wrap(angle, 4.0)),) if wrap(angle, 4.0) else ()


def _phase(angle: Angle, *controls: Control) -> Block:
    return (phase(angle, *controls),) if wrap(angle) else ()


def _qiskit_u(theta: Angle, phi: Angle, lam: Angle, wire: int = 0) -> Block:
    """The matrix whose top left entry is cos(theta / 2)."""
    return (*_phase(lam, wire), *turn(Kind.RY, theta, wire), *_phase(phi, wire))


def _u3(theta: Angle, phi: Angle, lam: Angle) -> Block:
    return (*turn(Kind.RZ, lam), *turn(Kind.RY, theta), *turn(Kind.RZ, phi))


def _cu(theta: Angle, phi: Angle, lam: Angle, gamma: Angle = 0.0) -> Block:
    return (*_phase(gamma, 0), *controlled((0,), _qiskit_u(theta, phi, lam, 1)))


def _root_of_x(sign: int, wire: int = 0) -> Block:
    return (phase(sign * 0.25), *turn(Kind.RX, sign * 0.5, wire))


def _rzz(angle: Angle) -> Block:
    return (Conjugate((flip(1, 0),), turn(Kind.RZ, angle, 1)),)


def _plain(kind: Kind, controls: int = 0) -> Builtin:
    targets = (controls, controls + 1) if kind is Kind.SWAP else (controls,)
    gate = Gate(kind, targets, tuple(range(controls)))
    return Builtin(0, controls + len(targets), lambda: (gate,))


def _rotation(kind: Kind, controls: int = 0) -> Builtin:
    def body(angle: Angle) -> Block:
        return controlled(tuple(range(controls)), turn(kind, angle, controls))

    return Builtin(1, controls + 1, body)


def _phase_gate(qubits: int, fixed: Angle | None = None) -> Builtin:
    def body(angle: Angle = fixed or 0.0) -> Block:
        return _phase(angle, *range(qubits))

    return Builtin(int(fixed is None), qubits, body)


def _specified_u(theta: Angle, phi: Angle, lam: Angle) -> Block:
    return (*_phase(theta / 2), *_qiskit_u(theta, phi, lam))


def _u2(phi: Angle, lam: Angle) -> Block:
    return _u3(0.5, phi, lam)


def _qiskit_u2(phi: Angle, lam: Angle) -> Block:
    return _qiskit_u(0.5, phi, lam)


def _idle(duration: Angle) -> Block:
    return ()


def _rxx(angle: Angle) -> Block:
    return (Conjugate((flip(1, 0),), turn(Kind.RX, angle, 0)),)


def _on_last(qubits: int, word: str) -> Builtin:
    """Gates on the last qubit: H, T, its inverse t, or a flip under the control with that digit."""
    last = qubits - 1
    named = {"H": Gate(Kind.H, (last,)), "T": phase(0.25, last), "t": phase(-0.25, last)}
    body = tuple(named.get(letter) or flip(last, int(letter)) for letter in word)
    return Builtin(0, qubits, lambda: body)


GPHASE = _phase_gate(0)

BUILT_IN = {"U": Builtin(3, 1, _specified_u), "gphase": GPHASE}

BUILT_IN_VERSION_2 = {"U": Builtin(3, 1, _qiskit_u), "CX": _plain(Kind.X, 1), "gphase": GPHASE}

_STDGATES = {
    **{kind.value: _plain(kind) for kind in (Kind.X, Kind.Y, Kind.H, Kind.SWAP)},
    **{f"c{kind.value}": _plain(kind, 1) for kind in (Kind.X, Kind.Y, Kind.H, Kind.SWAP)},
    **{kind.value: _rotation(kind) for kind in (Kind.RX, Kind.RY, Kind.RZ)},
    **{f"c{kind.value}": _rotation(kind, 1) for kind in (Kind.RX, Kind.RY, Kind.RZ)},
    **dict.fromkeys(("p", "phase", "u1"), _phase_gate(1)),
    **dict.fromkeys(("cp", "cphase"), _phase_gate(2)),
    "z": _phase_gate(1, 1.0),
    "s": _phase_gate(1, 0.5),
    "sdg": _phase_gate(1, -0.5),
    "t": _phase_gate(1, 0.25),
    "tdg": _phase_gate(1, -0.25),
    "cz": _phase_gate(2, 1.0),
    "CX": _plain(Kind.X, 1),
    "ccx": _plain(Kind.X, 2),
    "sx": Builtin(0, 1, lambda: _root_of_x(1)),
    "id": Builtin(0, 1, lambda: ()),
    "u2": Builtin(2, 1, _u2),
    "u3": Builtin(3, 1, _u3),
    "cu": Builtin(4, 2, _cu),
}

_QELIB = {
    **_STDGATES,
    **dict.fromkeys(("u", "u3"), Builtin(3, 1, _qiskit_u)),
    "u2": Builtin(2, 1, _qiskit_u2),
    "u0": Builtin(1, 1, _idle),
    "cu1": _phase_gate(2),
    "cu3": Builtin(3, 2, _cu),
    "sxdg": Builtin(0, 1, lambda: _root_of_x(-1)),
    "csx": Builtin(0, 2, lambda: controlled((0,), _root_of_x(1, 1))),
    "c3x": _plain(Kind.X, 3),
    "c4x": _plain(Kind.X, 4),
    "c3sqrtx": Builtin(0, 4, lambda: controlled((0, 1, 2), _root_of_x(1, 3))),
    "rccx": _on_last(3, "HT1t0T1tH"),
    "rc3x": _on_last(4, "HT2tH0T1t0T1tHT2tH"),
    "rzz": Builtin(1, 2, _rzz),
    "rxx": Builtin(1, 2, _rxx),
}

LIBRARIES = {"stdgates.inc": _STDGATES, "qelib1.inc": _QELIB}

_FIRST_QELIB = "u3 u2 u1 cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu1 cu3"

FIXED_NAMES = {"stdgates.inc": list(_STDGATES), "qelib1.inc": _FIRST_QELIB.split()}
"""A file may define the other gates of `qelib1.inc` itself, since not every copy has them."""
