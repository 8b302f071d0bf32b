"""The names that people know gates by, which OpenQASM, the statistics and the drawings share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..dialects.gate.circuit import Control, Gate, Kind, Wire
from ..support.angles import Angle, wrap

_NAMED_PHASES = {1.0: "z", 0.5: "s", -0.5: "sdg", 0.25: "t", -0.25: "tdg"}
_CONTROLLED_IN_STDGATES = frozenset({"x", "y", "z", "h", "p", "rx", "ry", "rz", "swap"})


class Spelling(NamedTuple):
    """A gate of `stdgates.inc`, or `gphase`, under controls."""

    base: str
    angle: Angle | None
    controls: tuple[Control, ...]
    targets: tuple[Wire, ...]

    @property
    def name(self) -> str:
        """With a `c` for each control of either sign: `cx`, `ccz`, `c3x`."""
        controls = len(self.controls)
        return ("c" * controls if controls < 3 else f"c{controls}") + self.base

    @property
    def is_standard(self) -> bool:
        """Whether `stdgates.inc` has it, controls included."""
        most = 2 if self.base == "x" else int(self.base in _CONTROLLED_IN_STDGATES)
        return len(self.controls) <= most and min(self.controls, default=0) >= 0


def spell(gate: Gate) -> Iterable[Spelling]:
    """Mostly one gate. A phase on zeros alone has no qubit to name as its target, so takes more."""
    kind = gate.kind
    if kind is not Kind.PHASE:
        angle = gate.angle if kind in (Kind.RX, Kind.RY, Kind.RZ) else None
        return (Spelling(kind.value, angle, gate.controls, gate.targets),)
    return _spell_phase(wrap(gate.angle), gate.controls) if wrap(gate.angle) else ()


def _spell_phase(angle: Angle, controls: tuple[Control, ...]) -> Iterator[Spelling]:
    target = max(controls, default=None)
    if target is None:
        yield Spelling("gphase", angle, (), ())
    elif target >= 0:
        others = tuple([control for control in controls if control != target])
        name = _NAMED_PHASES.get(angle) if angle == 1 or not others else None
        yield Spelling(name or "p", None if name else angle, others, (target,))
    elif len(controls) == 1:
        yield from _spell_phase(angle, ())
        yield from _spell_phase(wrap(-angle), (~target,))
    else:
        flip = Spelling("x", None, (), (~target,))
        yield flip
        yield from _spell_phase(angle, tuple([~c if c == target else c for c in controls]))
        yield flip


def printable(name: str) -> str:
    """A user's name for something, fit to stand in a table or a picture."""
    return "".join(char if char.isprintable() else "?" for char in name)
