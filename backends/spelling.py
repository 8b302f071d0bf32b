"""The names that people know gates by, which all backends share."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, cast

from ..dialects.gate.circuit import Control, Gate, Kind, Step, Wire, wire_of
from ..dialects.gate.origins import span_of_origin
from ..support.angles import Angle, wrap
from ..support.errors import CompileError

_NAMED_PHASES = {1.0: "z", 0.5: "s", -0.5: "sdg", 0.25: "t", -0.25: "tdg"}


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


def spell(gate: Gate) -> tuple[Spelling, ...]:
    """Mostly one gate. A phase on zeros alone has no qubit to name as its target, so takes more."""
    kind = gate.kind
    if kind is not Kind.PHASE:
        angle = gate.angle if kind in (Kind.RX, Kind.RY, Kind.RZ) else None
        return (Spelling(kind.value, angle, gate.controls, gate.targets),)
    return tuple(_spell_phase(wrap(gate.angle), gate.controls)) if wrap(gate.angle) else ()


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


def spell_with(
    gates: Iterable[Gate], names: Container[str], user: str, gate_set: str
) -> Iterator[Spelling]:
    """
    As `gphase` and gates of these names, with controls on 1. The other arguments are for the error.

    A control on 0 stands between X gates, which later such controls on that wire share.
    """
    flipped = set[Wire]()
    for gate in gates:
        for each in spell(gate):
            positive = each._replace(controls=tuple(map(wire_of, each.controls)))
            for wire in positive.controls + each.targets:
                if (wire in flipped) != (~wire in each.controls):
                    flipped ^= {wire}
                    yield Spelling("x", None, (), (wire,))
            if each.name in names or not each.targets:
                yield positive
            elif all(part.name in names for part in _with_flips_only(positive)):
                yield from _with_flips_only(positive)
            else:
                problem = f"{user} has no gate {each.name}"
                advice = f"add the pass decompose{{gate-set={gate_set}}}"
                raise CompileError(span_of_origin(gate.origin), f"{problem}; {advice}")
    yield from (Spelling("x", None, (), (wire,)) for wire in sorted(flipped))


def in_runs(steps: Iterable[Step]) -> Iterator[Step | list[Gate]]:
    """With a list for each run of gates."""
    for kind, group in groupby(steps, type):
        run = list(group)
        yield from [cast(list[Gate], run)] if kind is Gate else run


def _with_flips_only(gate: Spelling) -> list[Spelling]:
    """A swap or a Z in which only an X has the controls. Any other gate stays."""
    base, _, controls, targets = gate
    if base == "swap":
        outer = Spelling("x", None, targets[1:], targets[:1])
        return [outer, Spelling("x", None, controls + targets[:1], targets[1:]), outer]
    if base == "z":
        turn = Spelling("h", None, (), targets)
        return [turn, gate._replace(base="x"), turn]
    return [gate]


def printable(name: str) -> str:
    """A user's name for something, fit to stand in a table or a picture."""
    return "".join(char if char.isprintable() else "?" for char in name)
