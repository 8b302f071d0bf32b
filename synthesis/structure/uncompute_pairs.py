"""
Finds the conjugations that were written out by hand, as pairs of steps that undo each other.

The halves of a compute/uncompute pair need no control: Häner, Steiger, Svore and Troyer, "A
software methodology for compiling quantum programs", arXiv:1604.01401.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from ...dialects.gate.circuit import (
    Conjugate,
    Controlled,
    Gate,
    Step,
    Wire,
    changed_by,
    inverse,
    wires_of,
)

_Pairable = Gate | Controlled | Conjugate
_NESTS = Controlled, Conjugate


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
    # A nest with no other of its size has no partner, and its wires can be many to collect.
    sizes = Counter(step.size for step in steps if isinstance(step, _NESTS))
    costly, cheap = list[tuple[int, _Pairable]](), list[tuple[int, _Pairable]]()
    for index, step in enumerate(steps):
        if type(step) is Gate or (isinstance(step, _NESTS) and sizes[step.size] > 1):
            (costly if is_costly(step) else cheap).append((index, step))
    waiting: dict[Hashable, list[int]] = {}
    # A cheap pair that crosses a costly one would rule it out, so costly steps pair first.
    for index, step in costly + cheap:
        key = _key(step)
        partners = waiting.get(_key(step.inverse()) if type(step) is Gate and step.angle else key)
        if partners and _undoes(steps[partners[-1]], step) and pairs.add(partners[-1], index):
            found[index] = partners.pop()
            found[found[index]] = index
        else:
            waiting.setdefault(key, []).append(index)
    return found


def is_costly(step: Step) -> bool:
    return not isinstance(step, Gate) or len(step.controls) + len(step.targets) > 2


def _key(step: _Pairable) -> Hashable:
    """A nest has the same key as its inverse."""
    if not isinstance(step, Gate):
        return step.wires, step.changed, tuple(map(len, step.blocks))
    targets = frozenset(step.targets) if len(step.targets) > 1 else step.targets
    return step.kind, targets, frozenset(step.controls), step.angle


def _undoes(first: Step, second: Step) -> bool:
    return isinstance(first, Gate) or inverse([first]) == (second,)


class _Pairs:
    """Pairs that may cross only where their steps commute."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps = steps
        self._ends = defaultdict[Wire, list[tuple[int, int, bool]]](list)
        """On each wire, in order: each end of a pair, its other end, and whether it changes it."""

    def add(self, start: int, end: int) -> bool:
        step = self._steps[start]
        changed = set(changed_by(step))
        lists = [(self._ends[wire], wire in changed) for wire in wires_of(step)]
        for ends, is_changed in lists:
            for _, other, changes in ends[bisect_left(ends, (start,)) : bisect_left(ends, (end,))]:
                if not start < other < end and (changes or is_changed):
                    return False
        for ends, is_changed in lists:
            insort(ends, (start, end, is_changed))
            insort(ends, (end, start, is_changed))
        return True
