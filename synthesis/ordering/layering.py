"""
Orders independent and commuting steps into few layers.

List scheduling, with the longest chain ahead as the priority: Hu, "Parallel sequencing and assembly
line problems", Operations Research, 1961.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from heapq import heappop, heappush
from typing import NamedTuple

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Gate,
    Kind,
    Step,
    Wire,
    may_fail,
    walk,
    wire_of,
    wires_of,
)
from ..gates.one_qubit import lone_wire
from .depth import Duration, depth, harmless_reuse, layers_ahead, one_layer
from .scheduling import lazily_allocated, may_rely_on_flags, peak, resources, tightened


class _Use(Enum):
    """Reads of a wire commute with each other, and so do flips."""

    READ = auto()
    FLIP = auto()
    OTHER = auto()


_TARGET_USES = {Kind.X: _Use.FLIP, Kind.RX: _Use.FLIP, Kind.RZ: _Use.READ}


class Task(NamedTuple):
    """Steps that move as one. A task without any only joins the tasks that it needs."""

    steps: Sequence[Step]
    wires: Sequence[Wire]
    time: int
    needs: Sequence[int]


class _Group(NamedTuple):
    """The latest uses of a wire or a bit, which commute, and the task that they all follow."""

    use: _Use
    members: list[int]
    after: tuple[int, ...]


def tasks_of(
    steps: Sequence[Step], heirs: Mapping[Wire, Wire], duration: Duration = one_layer
) -> list[Task]:
    """Each needs only earlier ones. An heir is allocated after the release of its qubit."""
    tasks: list[Task] = []
    groups: dict[Hashable, _Group] = {}
    for unit in _units(steps):
        needs: list[int] = []
        joined: list[_Group] = []
        for resource, use in _uses(unit, heirs).items():
            group = groups.get(resource)
            if group is None or group.use is not use or use is _Use.OTHER:
                after = tuple(group.members) if group else ()
                if len(after) > 1:
                    tasks.append(Task((), (), 0, after))
                    after = (len(tasks) - 1,)
                group = groups[resource] = _Group(use, [], after)
            needs += group.after
            joined.append(group)
        for group in joined:
            group.members.append(len(tasks))
        first, wires = unit[0], tuple(wires_of(unit[0]))
        if type(first) is Gate and len(unit) == 1:
            time = duration(first) if wires else 0
        else:
            time = depth(unit, duration)
        tasks.append(Task(unit, wires if time else (), time, needs))
    return tasks


def _units(steps: Sequence[Step]) -> list[list[Step]]:
    """A phase on a parity, between two CX, is one unit: it is diagonal, though they are not."""
    units: dict[int, list[Step]] = {}
    opened: dict[Wire, list[int]] = {}
    for index, step in enumerate(steps):
        units[index] = [step]
        is_gate = type(step) is Gate
        if is_gate and step.kind in (Kind.PHASE, Kind.RZ) and (wire := lone_wire(step)) is not None:
            opened.get(wire, []).append(index)
            continue
        found = [opened.pop(wire, None) for wire in wires_of(step)]
        if not (is_gate and step.kind is Kind.X and len(step.controls) == 1):
            continue
        run = found[0]
        first = steps[run[0]] if run and run is found[1] else None
        if run and type(first) is Gate and first[:3] == step[:3]:
            units[run[0]] += [units.pop(inner)[0] for inner in (*run[1:], index)]
        else:
            opened[step.targets[0]] = opened[wire_of(step.controls[0])] = [index]
    return list(units.values())


def _uses(unit: Sequence[Step], heirs: Mapping[Wire, Wire]) -> dict[Hashable, _Use]:
    step = unit[0]
    uses: dict[Hashable, _Use]
    if type(step) is Gate:
        uses = {c if c >= 0 else ~c: _Use.READ for c in step.controls}
        use = _Use.READ if len(unit) > 1 else _TARGET_USES.get(step.kind, _Use.OTHER)
        for target in step.targets:
            uses[target] = use
        return uses
    read, written = resources(step)
    uses = dict.fromkeys(read, _Use.READ) | dict.fromkeys(written, _Use.OTHER)
    if type(step) is Alloc and step.wire in heirs:
        uses[heirs[step.wire]] = _Use.OTHER
    if any(map(may_rely_on_flags, walk(unit))):
        uses["flags"] = _Use.OTHER if may_fail(step) else _Use.READ
    return uses


def layered(
    steps: Sequence[Step], heirs: Mapping[Wire, Wire], duration: Duration = one_layer
) -> list[Step]:
    tasks = tasks_of(steps, heirs, duration)
    return [step for task in _in_layers(tasks) for step in task.steps]


def _in_layers(tasks: Sequence[Task]) -> Iterator[Task]:
    followers: list[list[int]] = [[] for _ in tasks]
    ahead, on_wire = [0] * len(tasks), defaultdict[Wire, int](int)
    for index in reversed(range(len(tasks))):
        _, wires, time, needs = tasks[index]
        ahead[index] = chain = max([ahead[index], *[on_wire[wire] for wire in wires]]) + time
        for wire in wires:
            on_wire[wire] = chain
        for needed in needs:
            followers[needed].append(index)
            ahead[needed] = max(ahead[needed], chain)
    missing = [len(task.needs) for task in tasks]
    # Each is a priority, a task, and the wire in whose queue it has waited.
    ready: list[tuple[int, int, Wire | None]] = []
    for index, count in enumerate(missing):
        if not count:
            heappush(ready, (-ahead[index], index, None))
    queues = defaultdict[Wire, list[tuple[int, int, Wire]]](list)
    ending = defaultdict[int, list[int]](list)
    busy, now = set[Wire](), 0

    def call_next(wire: Wire | None) -> None:
        if wire is not None and wire not in busy and queues[wire]:
            heappush(ready, heappop(queues[wire]))

    def finish(index: int) -> None:
        for wire in tasks[index].wires:
            busy.remove(wire)
            call_next(wire)
        for follower in followers[index]:
            missing[follower] -= 1
            if not missing[follower]:
                heappush(ready, (-ahead[follower], follower, None))

    while ready or ending:
        if not ready:
            now = min(ending)
            for index in ending.pop(now):
                finish(index)
            continue
        priority, index, queue = heappop(ready)
        task = tasks[index]
        if not busy.isdisjoint(task.wires):
            wire = next(wire for wire in task.wires if wire in busy)
            heappush(queues[wire], (priority, index, wire))
            call_next(queue)
            continue
        yield task
        busy.update(task.wires)
        if task.time:
            ending[now + task.time].append(index)
        else:
            finish(index)


def shallowest(circuit: Circuit, room: float) -> Sequence[Step]:
    """An order that is no deeper than the given one, and that needs at most `room` new qubits."""
    given = tightened(circuit.steps)
    best = min(layered(given, {}), given, key=depth)
    lazy = lazily_allocated(best, layers_ahead(replace(circuit, steps=best)).layers)
    if peak(lazy) <= room:
        return lazy
    heirs = harmless_reuse(replace(circuit, steps=given), room).heirs
    within = tightened(layered(given, heirs))
    return within if peak(within) <= room else given
