"""How deep a circuit is, and which qubits it can use again without getting deeper."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    If,
    Measure,
    Opaque,
    Release,
    Step,
    Wire,
    may_fail,
    wires_of,
)

Duration = Callable[[Gate], int]

_MOVE = 2
"""The CX gates that bring an output to its qubit, if it was made on another."""


def one_layer(gate: Gate) -> int:
    return 1


class _Pulse(NamedTuple):
    """Wire k is the line k, and bit k the line ~k."""

    lines: Sequence[int]
    conditions: Sequence[int]
    time: int


class Clock:
    """How many layers each line has behind it, or ahead of it where steps are taken backwards."""

    def __init__(self, duration: Duration = one_layer) -> None:
        self.layers = defaultdict[int, int](int)
        self._duration = duration

    @property
    def depth(self) -> int:
        return max(self.layers.values(), default=0)

    def forward(self, step: Step) -> None:
        if type(step) is Gate:
            return self._occupy(step)
        layers = self.layers
        for lines, conditions, time in self._pulses(step, ()):
            end = max([layers[line] for line in (*lines, *conditions)], default=0) + time
            for line in lines:
                layers[line] = end

    def backward(self, step: Step) -> None:
        if type(step) is Gate:
            return self._occupy(step)
        layers = self.layers
        for lines, conditions, time in reversed(list(self._pulses(step, ()))):
            start = max([layers[line] for line in lines], default=0) + time
            for line in (*lines, *conditions):
                layers[line] = max(layers[line], start)

    def _occupy(self, gate: Gate) -> None:
        """Most steps are gates under no condition, which are alike in both directions."""
        layers, wires, latest = self.layers, wires_of(gate), 0
        for wire in wires:
            if layers[wire] > latest:
                latest = layers[wire]
        latest += self._duration(gate)
        for wire in wires:
            layers[wire] = latest

    def _pulses(self, step: Step, conditions: tuple[int, ...]) -> Iterator[_Pulse]:
        if type(step) is Gate:
            yield _Pulse(tuple(wires_of(step)), conditions, self._duration(step))
        elif type(step) is If:
            for inner in (*step.then, *step.otherwise):
                yield from self._pulses(inner, (*conditions, ~step.bit))
        elif type(step) is Measure:
            yield _Pulse((step.wire, ~step.bit), conditions, 1)
        elif isinstance(step, Opaque):
            lines = (*step.wires, *(~bit for bit in step.used_bits))
            yield _Pulse(lines, conditions, max(step.size, 1))
        elif may_fail(step) or not isinstance(step, Alloc | Release):
            yield _Pulse(tuple(wires_of(step)), conditions, 1)


def depth(steps: Iterable[Step], duration: Duration = one_layer) -> int:
    """With a qubit for each wire."""
    clock = Clock(duration)
    for step in steps:
        clock.forward(step)
    return clock.depth


def layers_ahead(circuit: Circuit) -> Clock:
    """The longest chain that starts on each wire."""
    clock = Clock()
    inputs = circuit.inputs
    for place, wire in enumerate(circuit.outputs):
        is_moved = wire != inputs[place] if place < len(inputs) else wire in inputs
        clock.layers[wire] = circuit.measured + is_moved * _MOVE
    for step in reversed(circuit.steps):
        clock.backward(step)
    return clock


class Reuse(NamedTuple):
    steps: list[Step]
    """A backend has no choice: new qubits come first, and a release just before its heir."""
    heirs: dict[Wire, Wire]
    """For a wire that takes over a qubit, the wire that had it."""


def harmless_reuse(circuit: Circuit, room: float) -> Reuse:
    """
    Hands a qubit on only if it is free by the time that the longest chain needs the new wire.

    Past `room` new qubits, the one that is free first is handed on regardless.
    """
    ahead, clock = layers_ahead(circuit), Clock()
    total = ahead.depth
    # An input's qubit is kept for the output that must end on it.
    homes = dict(zip(circuit.outputs, circuit.inputs, strict=False))
    awaited = set(homes.values())
    fresh, steps, heirs = list[Step](), list[Step](), dict[Wire, Wire]()
    released: dict[Wire, Release] = {}
    queues: tuple[list[tuple[int, Wire]], ...] = [], []
    others, inputs = queues

    last_flag = 0

    def free_at(old: Wire) -> int:
        """In the place of one qubit that needs a reset, a backend may take any flagged one."""
        return max(clock.layers[old], last_flag if released[old].fate is not Fate.ZERO else 0)

    def choose(wire: Wire) -> Wire | None:
        deadline, home = total - ahead.layers[wire], homes.get(wire)
        if home is not None and home in released and clock.layers[home] <= deadline + _MOVE:
            return home
        if others and free_at(others[0][1]) <= deadline:
            return heappop(others)[1]
        for queue in queues if len(fresh) >= room else ():
            while queue:
                if (old := heappop(queue)[1]) in released:
                    return old
        return None

    for step in circuit.steps:
        clock.forward(step)
        if type(step) is Release:
            wire = step.wire
            released[wire] = step
            clock.layers[wire] += step.fate is not Fate.ZERO  # The reset.
            if step.fate is Fate.ZERO or not circuit.no_reset:
                heappush(inputs if wire in awaited else others, (clock.layers[wire], wire))
            # Zero releases may rely on a flag, so it cannot wait.
            if may_fail(step):
                steps.append(step)
                last_flag = max(last_flag, clock.layers[wire])
        elif type(step) is not Alloc:
            steps.append(step)
        elif (old := choose(step.wire)) is None:
            fresh.append(step)
        else:
            heirs[step.wire], clock.layers[step.wire] = old, free_at(old)
            release = released.pop(old)
            steps += [step] if may_fail(release) else [release, step]
    last = [release for release in released.values() if not may_fail(release)]
    return Reuse([*fresh, *steps, *last], heirs)
