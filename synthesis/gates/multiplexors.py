"""
A rotation or a phase whose angle depends on n qubits, in at most 2^n CX.

Möttönen, Vartiainen, Bergholm and Salomaa, "Quantum circuits for general multiqubit gates",
arXiv:quant-ph/0404089.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...dialects.gate.circuit import Control, Gate, Kind, Wire, flip, phase, wire_of
from ...support.angles import Angle, add_angles
from ..analysis.value_numbering import Value
from .targets import hadamard, rotation

Spectrum = dict[int, Angle]
"""For each subset of the selecting wires, as a bit mask: the angle that their parity negates."""

UNKNOWN: Value = 2
"""Stands for a target that holds no constant."""

_PERIOD = 4.0


def cx_count(gates: Sequence[Gate]) -> int:
    return sum(bool(gate.targets and gate.controls) for gate in gates)


def spectrum_of(gates: Sequence[Gate], selectors: Sequence[Wire]) -> Spectrum:
    """The sum of the angles of gates that are controlled by some of the selectors."""
    spectrum: Spectrum = {}
    for gate in gates:
        for mask, angle in _terms(gate.angle, gate.controls, selectors):
            spectrum[mask] = add_angles(spectrum.get(mask, 0.0), angle, _PERIOD)
    return {mask: angle for mask, angle in spectrum.items() if angle}


def spectrum_of_table(angles: Iterable[float]) -> Spectrum:
    """The Walsh transform of an angle for each value of the selecting wires."""
    table = list(angles)
    for _ in range(len(table).bit_length() - 1):
        pairs = list(zip(table[::2], table[1::2], strict=True))
        table = [(x + y) / 2 for x, y in pairs] + [(x - y) / 2 for x, y in pairs]
    return {mask: angle for mask, angle in enumerate(table) if angle}


def _terms(
    angle: Angle, controls: Sequence[Control], selectors: Sequence[Wire]
) -> list[tuple[int, Angle]]:
    terms = [(0, angle / 2 ** len(controls))]
    for control in controls:
        bit = 1 << selectors.index(wire_of(control))
        terms += [(mask | bit, part if control < 0 else -part) for mask, part in terms]
    return terms


def multiplexor(
    gates: Sequence[Gate], before: Value = UNKNOWN, after: Value = UNKNOWN
) -> list[Gate]:
    """Rotations about one axis of one target, which has the values `before` and `after`."""
    kind, (target,), _, _, origin = gates[0]
    selectors = list(dict.fromkeys(wire_of(c) for gate in gates for c in gate.controls))
    spectrum = spectrum_of(gates, selectors)
    return turn_from_spectrum(kind, target, selectors, spectrum, before, after, origin)


def turn_from_spectrum(
    kind: Kind,
    target: Wire,
    selectors: Sequence[Wire],
    spectrum: Spectrum,
    before: Value,
    after: Value,
    origin: str,
) -> list[Gate]:
    if kind is Kind.RY and before < 2:
        return _preparation(target, selectors, spectrum, before, origin)
    if kind is Kind.RY and after < 2:
        undone = {mask: -angle for mask, angle in spectrum.items()}
        gates = _preparation(target, selectors, undone, after, origin)
        return [gate.inverse() for gate in reversed(gates)]
    if kind is Kind.RX:
        basis = hadamard(target, origin)
        return [basis, *_walk(Kind.RZ, target, selectors, _in_order(spectrum), 0, origin), basis]
    return _walk(kind, target, selectors, _in_order(spectrum), 0, origin)


def diagonal(wires: Sequence[Wire], spectrum: Spectrum, origin: str) -> list[Gate]:
    """Each wire in turn takes the parities in which it comes last."""
    gates = [phase(spectrum.get(0, 0.0), origin=origin)]
    for bit, wire in enumerate(wires):
        own = {mask ^ 1 << bit: -2 * angle for mask, angle in spectrum.items() if mask >> bit == 1}
        gates += _walk(Kind.RZ, wire, wires[:bit], _in_order(own), 0, origin)
    return gates


def _preparation(
    target: Wire, selectors: Sequence[Wire], spectrum: Spectrum, start: int, origin: str
) -> list[Gate]:
    """From |+>, on which X does nothing, the walk may begin at any parity. That saves a CX."""
    to_plus = rotation(Kind.RY, -0.5 if start else 0.5, target, origin)
    rest = add_angles(spectrum.get(0, 0.0), -to_plus.angle, _PERIOD)
    terms = _in_order({**spectrum, 0: rest})[::-1]
    return [to_plus, *_walk(Kind.RY, target, selectors, terms, terms[0][0], origin)]


def _in_order(spectrum: Spectrum) -> list[tuple[int, Angle]]:
    """In a Gray code, where neighbouring parities differ by one CX."""

    def rank(mask: int) -> int:
        return mask and mask ^ rank(mask >> 1)

    return [(mask, spectrum[mask]) for mask in sorted(spectrum, key=rank)]


def _walk(
    kind: Kind,
    target: Wire,
    selectors: Sequence[Wire],
    terms: Sequence[tuple[int, Angle]],
    parity: int,
    origin: str,
) -> list[Gate]:
    toggles = [flip(target, wire, origin=origin) for wire in selectors]
    gates: list[Gate] = []
    for mask, angle in (*terms, (0, 0.0)):
        gates += [toggle for bit, toggle in enumerate(toggles) if (mask ^ parity) >> bit & 1]
        if angle:
            gates.append(rotation(kind, angle, target, origin))
        parity = mask
    return gates
