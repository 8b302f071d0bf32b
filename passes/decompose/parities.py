"""Shares the XOR of two qubits that is added to many."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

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


_Source = tuple[Wire, int]
"""A wire, and the step that last changed it."""

_Addition = tuple[int, Wire, int, int]
"""A CX that is the latest step on its target: its place, its source, and the step before it."""


def _share(steps: Sequence[Step]) -> list[Step]:
    replaced: dict[int, Sequence[Step]] = {}
    for ((first, _), (second, _)), members in _groups(steps):
        if len(members) < 3:
            continue
        gates = [step for _, index in members if type(step := steps[index]) is Gate]
        parity = flip(second, first, origin=gates[0].origin)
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
    x = Kind.X
    for index, step in enumerate(steps):
        if not (type(step) is Gate and step.kind is x and len(step.controls) == 1):
            for wire in wires_of(step):
                used[wire] = index
            for wire in changed_by(step):
                changed[wire] = index
            continue
        (target,), (control,) = step.targets, step.controls
        wire = control if control >= 0 else ~control
        position, other, since, earlier_use = pending.get(target, (0, wire, 0, 0))
        if position == used[target] and other != wire and changed[other] == since:
            sources = (other, since), (wire, changed[wire])
            members = growing.get(sources)
            if members is None or earlier_use >= members[0][1]:
                members = growing[sources] = []
                groups.append((sources, members))
                used[other] = index
            members.append((position, index))
        elif control >= 0:
            pending[target] = index, wire, changed[wire], used[target]
        changed[target] = used[target] = used[wire] = index
    return groups
