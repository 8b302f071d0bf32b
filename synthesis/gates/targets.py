"""
Controlled H, Y and swap gates, as controlled X gates in another basis.

Barenco et al., "Elementary gates for quantum computation", arXiv:quant-ph/9503016.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from ...dialects.gate.circuit import Gate, Kind, Step, Wire, flip, phase, wires_of
from ...support.angles import Angle

_OTHER_KINDS = frozenset({Kind.H, Kind.Y, Kind.SWAP})
_LONGEST_LOOK_BACK = 200


def hadamard(wire: Wire, origin: str) -> Gate:
    return Gate(Kind.H, (wire,), (), 0.0, origin)


def rotation(kind: Kind, angle: Angle, wire: Wire, origin: str) -> Gate:
    return Gate(kind, (wire,), (), angle, origin)


def with_plain_targets(steps: Sequence[Step]) -> list[Step]:
    """Afterwards only X gates, phases and rotations have controls, and there is no swap."""
    result: list[Step] = []
    for step in steps:
        if type(step) is Gate and step.kind in _OTHER_KINDS:
            if step.kind is Kind.SWAP and _follows_cx(result, *step.targets):
                step = step._replace(targets=step.targets[::-1])
            result += _around_flip(step)
        else:
            result.append(step)
    return result


def _follows_cx(steps: Sequence[Step], target: Wire, control: Wire) -> bool:
    """Whether this CX is the last step on the two wires, which a swap's first CX can cancel."""
    for step in islice(reversed(steps), _LONGEST_LOOK_BACK):
        if target in (wires := wires_of(step)) or control in wires:
            return type(step) is Gate and step[:3] == (Kind.X, (target,), (control,))
    return False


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
