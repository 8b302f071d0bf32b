"""A growing list of steps that can say what stands in the way of moving one of its gates."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import defaultdict

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    changed_by,
    wires_of,
)

_MOST_EXAMINED = 12

_Uses = defaultdict[Wire, list[int]]


class Timeline:
    """Each wire lists its steps by how they use it. Reads commute, and so do flips."""

    def __init__(self) -> None:
        self.steps: list[Step | None] = []
        self.reads: _Uses = defaultdict(list)
        """Controls, phases and RZ."""
        self.flips: _Uses = defaultdict(list)
        """Targets of X and RX."""
        self.others: _Uses = defaultdict(list)
        special = {Kind.X: self.flips, Kind.RX: self.flips, Kind.RZ: self.reads}
        self.target_uses = {kind: special.get(kind, self.others) for kind in Kind}
        self._hindering = {
            kind: [uses for uses in (self.reads, self.flips) if uses is not own] + [self.others]
            for kind, own in self.target_uses.items()
        }
        """The uses of its target that a kind of gate may not commute with."""

    def block(self) -> Block:
        return tuple([step for step in self.steps if step is not None])

    def append(self, step: Step) -> int:
        index = len(self.steps)
        self.steps.append(step)
        if type(step) is Gate:
            reads = self.reads
            for control in step.controls:
                reads[control if control >= 0 else ~control].append(index)
            for target in step.targets:
                self.target_uses[step.kind][target].append(index)
        elif type(step) is Alloc or type(step) is Release:
            self.others[step.wire].append(index)
        else:
            changed = frozenset(changed_by(step))
            for wire in wires_of(step):
                (self.others if wire in changed else self.reads)[wire].append(index)
        return index

    def put(self, index: int, gate: Gate) -> None:
        """Fills the place of a step that was removed."""
        self.steps[index] = gate
        for uses in self._lists(gate):
            insort(uses, index)

    def remove(self, index: int, gate: Gate) -> None:
        self.steps[index] = None
        for uses in self._lists(gate):
            place = len(uses) - 1
            if uses[place] != index:
                place = bisect_left(uses, index)
            del uses[place]

    def _lists(self, gate: Gate) -> list[list[int]]:
        reads, target_uses = self.reads, self.target_uses[gate.kind]
        lists = [reads[c if c >= 0 else ~c] for c in gate.controls]
        return lists + [target_uses[target] for target in gate.targets]

    def obstacles(self, index: int, gate: Gate, most: int) -> list[int] | None:
        """The later steps that the gate at `index` does not commute with, if at most `most`."""
        lists: list[list[int]] = []
        for target in gate.targets:
            for uses in self._hindering[gate.kind]:
                lists.append(uses[target])
        for control in gate.controls:
            wire = control if control >= 0 else ~control
            lists += self.others[wire], self.flips[wire]
        found: list[int] = []
        examined: list[int] = []
        for uses in lists:
            place = len(uses) - 1
            while place >= 0 and (later := uses[place]) > index:
                place -= 1
                if later in examined:
                    continue
                examined.append(later)
                if not _commute(gate, self.steps[later]):
                    found.append(later)
                if len(found) > most or len(examined) > _MOST_EXAMINED:
                    return None
        return found


def _commute(gate: Gate, other: Step | None) -> bool:
    """For steps that use some wire in different ways."""
    if type(other) is not Gate:
        return False
    if gate.kind is other.kind and gate.targets == other.targets:
        return True
    theirs = other.controls
    if len(theirs) > 8:
        theirs = frozenset(theirs)
    for control in gate.controls:  # noqa: SIM110
        if ~control in theirs:
            return True
    return False
