"""A gate as a plain value, and the wires that it acts on."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from ...support.angles import Angle, wrap

Wire = int
"""A qubit. Numbers are not negative, and say nothing about where the qubit is placed."""

Control = int
"""`wire` asks for the wire to be 1, and `~wire` for it to be 0."""


def wire_of(control: Control) -> Wire:
    return control if control >= 0 else ~control


class Kind(StrEnum):
    """Looking up a member costs as much as a call, so loops over all gates keep theirs at hand."""

    X = "x"
    Y = "y"
    H = "h"
    RX = "rx"
    RY = "ry"
    RZ = "rz"
    SWAP = "swap"
    PHASE = "phase"
    """Has no target. It is `gphase` alone, Z, S, T or `p` with one control, and CZ with two."""


ROTATIONS = frozenset({Kind.RX, Kind.RY, Kind.RZ})


class Gate(NamedTuple):
    """No wire occurs twice. The order of the controls means nothing."""

    kind: Kind
    targets: tuple[Wire, ...]
    controls: tuple[Control, ...] = ()
    angle: Angle = 0.0
    origin: str = ""
    """The source definition to charge the gate to. Gates that replace this one inherit it."""

    def inverse(self) -> Gate:
        if not self.angle:
            return self
        angle = wrap(-self.angle) if self.kind is Kind.PHASE else -self.angle
        return Gate(self.kind, self.targets, self.controls, angle, self.origin)

    def under(self, controls: tuple[Control, ...]) -> Gate:
        return Gate(self.kind, self.targets, controls + self.controls, self.angle, self.origin)


def phase(angle: Angle, *controls: Control, origin: str = "") -> Gate:
    return Gate(Kind.PHASE, (), controls, wrap(angle), origin)


def flip(target: Wire, *controls: Control, origin: str = "") -> Gate:
    return Gate(Kind.X, (target,), controls, 0.0, origin)
