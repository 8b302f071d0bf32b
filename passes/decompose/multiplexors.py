"""A rotation whose angle depends on n other qubits, in at most 2^n CX."""

from __future__ import annotations

from collections.abc import Sequence

from ...dialects.gate.circuit import Control, Gate, Kind, Wire, flip, inverse, wire_of
from ...support.angles import Angle, add_angles
from .targets import hadamard, rotation

Spectrum = dict[int, Angle]
"""For each subset of the selecting wires, as a bit mask: the angle that their parity negates."""

_PERIOD = 4.0


def spectrum_of(gates: Sequence[Gate], selectors: Sequence[Wire]) -> Spectrum:
    """The sum of rotations that are controlled by some of the selectors."""
    spectrum: Spectrum = {}
    for gate in gates:
        for mask, angle in _terms(gate.angle, gate.controls, selectors):
            spectrum[mask] = add_angles(spectrum.get(mask, 0.0), angle, _PERIOD)
    return {mask: angle for mask, angle in spectrum.items() if angle}


def _terms(
    angle: Angle, controls: Sequence[Control], selectors: Sequence[Wire]
) -> list[tuple[int, Angle]]:
    terms = [(0, angle / 2 ** len(controls))]
    for control in controls:
        bit = 1 << selectors.index(wire_of(control))
        terms += [(mask | bit, part if control < 0 else -part) for mask, part in terms]
    return terms


def multiplexor(
    kind: Kind, target: Wire, selectors: Sequence[Wire], spectrum: Spectrum, origin: str
) -> list[Gate]:
    """Visits the parities in the order of a Gray code."""
    if kind is Kind.RX:
        basis = hadamard(target, origin)
        return [basis, *multiplexor(Kind.RZ, target, selectors, spectrum, origin), basis]
    return _walk(kind, target, selectors, spectrum, _gray_order(spectrum), 0, origin)


def preparation(
    target: Wire, selectors: Sequence[Wire], spectrum: Spectrum, start: int, origin: str
) -> list[Gate]:
    """A multiplexed `ry` on a target that holds the bit `start`. It saves a CX or more."""
    spectrum = dict(spectrum)
    order = _gray_order({**spectrum, 0: 0.0})[::-1]
    # From |+>, on which X does nothing, the walk may begin at any parity.
    spectrum[0] = add_angles(spectrum.get(0, 0.0), 0.5 if start else -0.5, _PERIOD)
    to_plus = rotation(Kind.RY, -0.5 if start else 0.5, target, origin)
    return [to_plus, *_walk(Kind.RY, target, selectors, spectrum, order, order[0], origin)]


def rotations_as_cx(
    gates: Sequence[Gate], selectors: Sequence[Wire], before: int, after: int
) -> Sequence[Gate]:
    """Rotations about one axis of one target. `before` and `after` are its values."""
    kind, (target,), _, _, origin = gates[0]
    spectrum = spectrum_of(gates, selectors)
    if kind is Kind.RY and before < 2:
        return preparation(target, selectors, spectrum, before, origin)
    if kind is Kind.RY and after < 2:
        undone = {mask: -angle for mask, angle in spectrum.items()}
        steps = inverse(preparation(target, selectors, undone, after, origin))
        return [step for step in steps if type(step) is Gate]
    return multiplexor(kind, target, selectors, spectrum, origin)


def _gray_order(spectrum: Spectrum) -> list[int]:
    def rank(mask: int) -> int:
        return mask and mask ^ rank(mask >> 1)

    return sorted(spectrum, key=rank)


def _walk(
    kind: Kind,
    target: Wire,
    selectors: Sequence[Wire],
    spectrum: Spectrum,
    order: Sequence[int],
    parity: int,
    origin: str,
) -> list[Gate]:
    toggles = [flip(target, wire, origin=origin) for wire in selectors]
    gates: list[Gate] = []
    for mask, angle in (*[(mask, spectrum[mask]) for mask in order], (0, 0.0)):
        gates += [toggle for bit, toggle in enumerate(toggles) if (mask ^ parity) >> bit & 1]
        if angle:
            gates.append(rotation(kind, angle, target, origin))
        parity = mask
    return gates
