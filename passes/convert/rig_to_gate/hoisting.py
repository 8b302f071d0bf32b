"""What two arms have in common, and which steps of an arm need no control."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from collections.abc import Set as AbstractSet

from ....dialects.gate.circuit import (
    Alloc,
    Conjugate,
    Controlled,
    Gate,
    Release,
    Step,
    Wire,
    changed_by,
    wires_of,
)
from ....dialects.gate.subcircuits import Subcircuit
from ....dialects.logic.graph import Graph, Signal
from ....dialects.logic.oracles import Oracle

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


def _outer_wires(unit: Unit) -> AbstractSet[Wire]:
    if len(unit) == 1:
        return frozenset(wires_of(unit[0]))
    wires = {wire for step in unit for wire in wires_of(step)}
    return wires.difference(step.wire for step in unit if type(step) is Alloc)


class _Front:
    """The units of a sequence that nothing before them holds back."""

    def __init__(self, units: Sequence[Unit]) -> None:
        self.units = units
        self.wires = [_outer_wires(unit) for unit in units]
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
    if not first or not second:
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


def common_end(
    first: Sequence[Unit], second: Sequence[Unit]
) -> tuple[list[Unit], list[Unit], list[Unit]]:
    end, first_rest, second_rest = common_start(first[::-1], second[::-1])
    return end[::-1], first_rest[::-1], second_rest[::-1]


def is_idle(unit: Unit, zeros: AbstractSet[Wire]) -> bool:
    """Whether the unit does nothing while these wires are zero."""
    if len(unit) == 1:
        return _is_idle(unit[0], zeros)
    return _all_idle(unit, zeros | {step.wire for step in unit if type(step) is Alloc})


def _all_idle(steps: Sequence[Step], zeros: AbstractSet[Wire]) -> bool:
    return bool(zeros) and all(_is_idle(step, zeros) for step in steps)


def _is_idle(step: Step, zeros: AbstractSet[Wire]) -> bool:
    match step:
        case Gate():
            is_swap = len(step.targets) == 2
            return not zeros.isdisjoint(step.controls) or (is_swap and zeros >= set(step.targets))
        case Controlled(controls, body):
            return not zeros.isdisjoint(controls) or _all_idle(body, zeros)
        case Conjugate(compute, action):
            remaining = set(zeros)
            for each in compute:
                if not _is_idle(each, remaining):
                    remaining.difference_update(changed_by(each))
            return _all_idle(action, remaining)
        case Oracle(graph):
            return _vanishes(graph, [wire in zeros for wire in step.inputs])
        case _:
            return not isinstance(step, Subcircuit)


def _vanishes(graph: Graph, is_zero: Sequence[bool]) -> bool:
    """Whether the outputs are zero with these inputs, however the graph is simplified."""
    known = {0: True} | {node: False for node, zero in enumerate(is_zero, 1) if zero}

    def value(signal: Signal) -> bool | None:
        return bool(sum(map(known.__getitem__, signal)) % 2) if signal <= known.keys() else None

    for node, operands in graph.numbered_ands():
        values = list(map(value, operands))
        if False in values or None not in values:
            known[node] = all(values)
    return all(map(value, graph.assumptions)) and all(value(s) is False for s in graph.outputs)
