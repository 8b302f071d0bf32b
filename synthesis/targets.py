"""
Controlled H, Y and swap gates, as controlled X gates in another basis.

Barenco et al., "Elementary gates for quantum computation", arXiv:quant-ph/9503016.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..dialects.gate.circuit import Control, Gate, Kind, Step, Wire, flip, phase
from ..support.angles import Angle

_OTHER_KINDS = frozenset({Kind.H, Kind.Y, Kind.SWAP})


def hadamard(wire: Wire, origin: str) -> Gate:
    return Gate(Kind.H, (wire,), (), 0.0, origin)


def rotation(kind: Kind, angle: Angle, wire: Wire, origin: str) -> Gate:
    return Gate(kind, (wire,), (), angle, origin)


def with_plain_targets(steps: Sequence[Step]) -> list[Step]:
    """Afterwards only X gates, phases and rotations have controls, and there is no swap."""
    result: list[Step] = []
    last_control: dict[Wire, tuple[Control, ...]] = {}
    for step in steps:
        if type(step) is Gate and step.kind in _OTHER_KINDS:
            # A swap starts with a CX, which may cancel one that has come before.
            if last_control.get(step.targets[0]) == step.targets[1:] != ():
                step = step._replace(targets=step.targets[::-1])
            result += _around_flip(step)
        else:
            if type(step) is Gate and step.targets:
                last_control[step.targets[0]] = step.controls
            result.append(step)
    return result


def _around_flip(gate: Gate) -> list[Gate]:
    kind, (target, *others), controls, _, origin = gate
    if kind is Kind.SWAP:
        difference = flip(others[0], target, origin=origin)
        return [difference, flip(target, *controls, others[0], origin=origin), difference]
    if not controls:
        return [gate]
    if kind is Kind.Y:
        change = phase(-0.5, target, origin=origin)
    else:
        change = rotation(Kind.RY, 0.25, target, origin)
    return [change, flip(target, *controls, origin=origin), change.inverse()]
