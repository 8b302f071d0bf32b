"""Shares the XOR of two qubits that is added to many."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...dialects.gate.circuit import Circuit, Gate, Kind, Step, Wire, changed_by, flip, wires_of
from ..base import CircuitPass
from .blocks import in_every_block, spliced


@dataclass(frozen=True)
class ShareParities(CircuitPass):
    """
    Where n qubits each get a CX from the same two controls, adds their XOR once: n + 2 CX for 2n.

    This nearly halves the CX gates of a Fourier transform or of phases on all pairs of qubits. It
    makes such circuits deeper.
    """

    name = "share-parities"

    def transform(self, circuit: Circuit) -> Circuit:
        # The identity holds in either direction of time.
        return in_every_block(circuit, lambda steps: _share(_share(steps)[::-1])[::-1])


class _Source(NamedTuple):
    wire: Wire
    since: int
    """The step that last changed it."""


class _Addition(NamedTuple):
    """A CX that is the latest step on its target."""

    position: int
    source: _Source
    earlier_use: int
    """The step before it on the target."""


def _share(steps: Sequence[Step]) -> list[Step]:
    replaced: dict[int, Sequence[Step]] = {}
    for (first, second), members in _groups(steps):
        if len(members) < 3:
            continue
        gates = [step for _, index in members if type(step := steps[index]) is Gate]
        parity = flip(second.wire, first.wire, origin=gates[0].origin)
        replaced.update({index: () for member in members for index in member})
        replaced[members[0][1]] = [parity, *gates, parity]
    return spliced(steps, replaced)


def _groups(
    steps: Sequence[Step],
) -> list[tuple[tuple[_Source, _Source], list[tuple[int, int]]]]:
    """Pairs of CX on one target each, which can all move to the second CX of the first pair."""
    changed, used = defaultdict[Wire, int](lambda: -1), defaultdict[Wire, int](lambda: -1)
    pending: dict[Wire, _Addition] = {}
    growing: dict[tuple[_Source, _Source], list[tuple[int, int]]] = {}
    groups: list[tuple[tuple[_Source, _Source], list[tuple[int, int]]]] = []
    for index, step in enumerate(steps):
        if not (type(step) is Gate and step.kind is Kind.X and len(step.controls) == 1):
            for wire in wires_of(step):
                used[wire] = index
                pending.pop(wire, None)
            for wire in changed_by(step):
                changed[wire] = index
            continue
        (target,), (control,) = step.targets, step.controls
        wire = control if control >= 0 else ~control
        source, earlier = _Source(wire, changed[wire]), pending.pop(target, None)
        pending.pop(wire, None)
        if (
            earlier
            and earlier.source.wire != wire
            and changed[earlier.source.wire] == earlier.source.since
        ):
            members = growing.get((earlier.source, source))
            if members is None or earlier.earlier_use >= members[0][1]:
                members = growing[earlier.source, source] = []
                groups.append(((earlier.source, source), members))
                used[earlier.source.wire] = index
            members.append((earlier.position, index))
        elif control >= 0:
            pending[target] = _Addition(index, source, used[target])
        changed[target] = used[target] = used[wire] = index
    return groups
