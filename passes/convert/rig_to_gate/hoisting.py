"""The wires that steps touch, and what two arms have in common."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Sequence
from collections.abc import Set as AbstractSet

from ....dialects.gate.circuit import (
    Alloc,
    Conjugate,
    Controlled,
    Gate,
    Release,
    Step,
    Wire,
    size_of,
    wire_of,
    wires_of,
)
from .rope import WIDEST_TUPLE

_WIRES, _NESTS = "_outer_wires", (Controlled, Conjugate)

Unit = tuple[Step, ...]
"""A step, with the allocation and release of its scratch wires if it has any."""


def units_of(steps: Sequence[Step]) -> list[Unit]:
    if Alloc not in map(type, steps):
        return list(zip(steps))
    units: list[Unit] = []
    start = open_wires = 0
    for index, step in enumerate(steps):
        open_wires += (type(step) is Alloc) - (type(step) is Release)
        if not open_wires:
            units.append(tuple(steps[start : index + 1]))
            start = index + 1
    return units


def steps_of(units: Sequence[Unit]) -> list[Step]:
    return [step for unit in units for step in unit]


def touched_by(units: Sequence[Unit]) -> set[Wire]:
    wires = set[Wire]()
    for unit in units:
        wires.update(_outer_wires(unit))
    return wires


def touches(units: Sequence[Unit], wires: AbstractSet[Wire]) -> bool:
    return any(not _outer_wires(unit).isdisjoint(wires) for unit in units)


def _outer_wires(unit: Unit) -> AbstractSet[Wire]:
    """Not to be kept, since the set of a nest may pass on to the nest around it."""
    step = unit[0]
    if len(unit) > 1:
        return _wires_in(unit)
    return _wires_of_nest(step) if isinstance(step, _NESTS) else frozenset(wires_of(step))


def _wires_of_nest(nest: Controlled | Conjugate) -> set[Wire]:
    if _WIRES not in vars(nest):
        wires = vars(nest)[_WIRES] = _wires_in([step for block in nest.blocks for step in block])
        wires.update(map(wire_of, nest.controls if isinstance(nest, Controlled) else ()))
    return vars(nest)[_WIRES]


def _wires_in(steps: Sequence[Step]) -> set[Wire]:
    """Takes over the set of a wide nest: a copy at each level of a recursion would be quadratic."""
    wires = set[Wire]()
    for step in steps:
        if not isinstance(step, _NESTS):
            wires.update(wires_of(step))
        elif len(inner := _wires_of_nest(step)) > max(len(wires), WIDEST_TUPLE):
            del vars(step)[_WIRES]
            inner |= wires
            wires = inner
        else:
            wires |= inner
    wires.difference_update([step.wire for step in steps if type(step) is Alloc])
    return wires


class _Front:
    """The units of a sequence that nothing before them holds back."""

    def __init__(self, units: Sequence[Unit]) -> None:
        self.units = units
        self.wires = [frozenset(_outer_wires(unit)) for unit in units]
        self.queues: dict[Wire, deque[int]] = {}
        self.taken = set[int]()
        for index, wires in enumerate(self.wires):
            for wire in wires:
                self.queues.setdefault(wire, deque()).append(index)

    def ready_on(self, wire: Wire) -> int | None:
        if queue := self.queues.get(wire):
            index = queue[0]
            if all(self.queues[other][0] == index for other in self.wires[index]):
                return index
        return None

    def take(self, index: int) -> None:
        self.taken.add(index)
        for wire in self.wires[index]:
            self.queues[wire].popleft()

    def rest(self) -> list[Unit]:
        return [unit for index, unit in enumerate(self.units) if index not in self.taken]


def common_start(
    first: Sequence[Unit], second: Sequence[Unit]
) -> tuple[list[Unit], list[Unit], list[Unit]]:
    """What both can do first, and what is left of each."""
    if not first or not second or _sketches(first).isdisjoint(_sketches(second)):
        return [], list(first), list(second)
    mine, theirs = _Front(first), _Front(second)
    pending = set(mine.queues)
    while pending:
        wire = pending.pop()
        index, other = mine.ready_on(wire), theirs.ready_on(wire)
        if index is not None and other is not None and first[index] == second[other]:
            mine.take(index)
            theirs.take(other)
            pending |= mine.wires[index]
    return [first[index] for index in sorted(mine.taken)], mine.rest(), theirs.rest()


def _sketches(units: Sequence[Unit]) -> set[Hashable]:
    """Equal units have equal sketches."""
    return {unit[0] if type(unit[0]) is Gate else size_of(unit) for unit in units}


def common_end(
    first: Sequence[Unit], second: Sequence[Unit]
) -> tuple[list[Unit], list[Unit], list[Unit]]:
    end, first_rest, second_rest = common_start(first[::-1], second[::-1])
    return end[::-1], first_rest[::-1], second_rest[::-1]
