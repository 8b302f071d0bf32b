"""
Phases that are owed, summed by the value that they depend on.

Amy, Maslov and Mosca, "Polynomial-time T-depth optimization of Clifford+T circuits via matroid
partitioning", arXiv:1303.2042. Here a term may also be an AND.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ...dialects.gate.circuit import Control, Gate, flip, phase, wire_of
from ...support.angles import Angle, add_angles, wrap
from .trace import Held, Site
from .value_numbering import Value


class _Place(NamedTuple):
    position: int
    controls: tuple[Control, ...]
    """Their XOR is the value."""
    origin: str


class PhasePolynomial:
    """A phase on the XOR of two controls costs two CX, unless some wire holds it at some time."""

    def __init__(self, sites: Mapping[Value, Site], settled: Mapping[Value, int]) -> None:
        self._sites, self._settled = sites, settled
        self._angles: dict[Value, Angle] = {}
        self._places: dict[Value, _Place] = {}
        self._global = 0.0

    def is_free(self, value: Value) -> bool:
        return value in self._settled or value & ~1 in self._sites

    def owed(self, value: Value) -> Angle:
        angle = self._angles.get(value & ~1, 0.0)
        return -angle if value & 1 else angle

    def add_global(self, angle: Angle) -> None:
        self._global = add_angles(self._global, angle)

    def add(
        self, angle: Angle, value: Value, index: int, controls: tuple[Control, ...], origin: str
    ) -> None:
        """`controls` give the value just after the step at `index`. A free value needs none."""
        if value in self._settled:
            self.add_global(angle * self._settled[value])
            return
        if value & 1:
            self.add_global(angle)
            angle, value = -angle, value ^ 1
            controls = controls and (~controls[0], *controls[1:])
        owed = self._angles.get(value)
        self._angles[value] = add_angles(owed, angle) if owed else wrap(angle)
        if owed and len(self._places[value].controls) == 1:
            return
        position = index + 1
        if len(controls) != 1 and (site := self._sites.get(value)):
            position, controls = site.position, (site.control,)
        self._places[value] = _Place(position, controls, origin)

    def add_both(self, angle: Angle, a: Held, b: Held, index: int, origin: str) -> None:
        """A phase where both hold."""
        self.add(angle / 2, a.value, index, (a.control,), origin)
        self.add(angle / 2, b.value, index, (b.control,), origin)
        self.add(-angle / 2, a.value ^ b.value, index, (a.control, b.control), origin)

    def payments(self) -> dict[int, list[Gate]]:
        """The gates that pay everything, by position."""
        gates = defaultdict[int, list[Gate]](list)
        parities: list[tuple[_Place, Angle]] = []
        for value, angle in self._angles.items():
            position, controls, origin = place = self._places[value]
            if angle and len(controls) == 1:
                gates[position].append(phase(angle, *controls, origin=origin))
            elif angle:
                parities.append((place, angle))
        parities.sort(key=lambda entry: entry[0].position)
        for k, ((position, (source, target), origin), angle) in enumerate(parities):
            # A wire that the neighbours have too is the control, so that the CX gates fan out.
            near = [
                wire_of(c) for place, _ in parities[max(k - 2, 0) : k + 3] for c in place.controls
            ]
            if near.count(wire_of(target)) > near.count(wire_of(source)):
                source, target = target, source
            parity = flip(wire_of(target), wire_of(source), origin=origin)
            payment = phase(angle, ~target if source < 0 else target, origin=origin)
            gates[position] += parity, payment, parity
        if self._global:
            gates[0].append(phase(self._global))
        return gates
