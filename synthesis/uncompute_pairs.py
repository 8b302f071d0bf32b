"""
Finds the conjugations that were written out by hand, as pairs of steps that undo each other.

The halves of a compute/uncompute pair need no control: Häner, Steiger, Svore and Troyer, "A
software methodology for compiling quantum programs", arXiv:1604.01401.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Hashable, Sequence

from ..dialects.gate.circuit import (
    Conjugate,
    Controlled,
    Gate,
    Kind,
    Step,
    Wire,
    changed_by,
    inverse,
    wires_of,
)


def outside_pairs(steps: Sequence[Step]) -> list[bool]:
    """
    Which steps need a control, for the whole sequence to be controlled.

    The others come in pairs of inverses that cancel once the marked steps are taken away.
    """
    partners = partners_in(steps)
    return [index not in partners for index in range(len(steps))]


def partners_in(steps: Sequence[Step]) -> dict[int, int]:
    """Both ways, the places of steps that undo each other."""
    found: dict[int, int] = {}
    if len(steps) < 2:
        return found
    pairs = _Pairs(steps)
    # A cheap pair that crosses a costly one would rule it out, so costly steps pair first.
    for costly in (True, False):
        waiting: dict[Hashable, list[int]] = {}
        for index, step in enumerate(steps):
            if not isinstance(step, Gate | Controlled | Conjugate) or is_costly(step) != costly:
                continue
            partners = waiting.get(_key(step, inverted=True))
            if partners and _undoes(steps[partners[-1]], step) and pairs.add(partners[-1], index):
                found[index] = partners.pop()
                found[found[index]] = index
            else:
                waiting.setdefault(_key(step, inverted=False), []).append(index)
    return found


def is_costly(step: Step) -> bool:
    return not isinstance(step, Gate) or len(step.controls) + len(step.targets) > 2


def _key(step: Gate | Controlled | Conjugate, *, inverted: bool) -> Hashable:
    if not isinstance(step, Gate):
        return step.wires, step.changed, tuple(map(len, step.blocks))
    gate = step.inverse() if inverted else step
    targets = frozenset(gate.targets) if gate.kind is Kind.SWAP else gate.targets
    return gate.kind, targets, frozenset(gate.controls), gate.angle


def _undoes(first: Step, second: Step) -> bool:
    return isinstance(first, Gate) or inverse([first]) == (second,)


class _Pairs:
    """Pairs that may cross only where their steps commute."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps = steps
        self._ends: dict[Wire, list[tuple[int, int, bool]]] = {}
        """On each wire, in order: each end of a pair, its other end, and whether it changes it."""

    def add(self, start: int, end: int) -> bool:
        step = self._steps[start]
        changed = set(changed_by(step))
        for wire in wires_of(step):
            ends = self._ends.get(wire, [])
            for _, other, changes in ends[bisect_left(ends, (start,)) : bisect_left(ends, (end,))]:
                if not start < other < end and (changes or wire in changed):
                    return False
        for wire in wires_of(step):
            for here, other in ((start, end), (end, start)):
                insort(self._ends.setdefault(wire, []), (here, other, wire in changed))
        return True
