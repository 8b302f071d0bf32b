"""
What the wires of a block hold at each gate, and which relative phases would go unnoticed.

Where a Toffoli may take one: Maslov, "On the advantages of using relative phase Toffolis with an
application to multiple control Toffoli optimization", arXiv:1508.03273.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple

from ...dialects.gate.circuit import (
    Control,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    Wire,
    changed_by,
    may_fail,
)
from .value_numbering import ONE, Numbering, Value

_X, _SWAP, _ZERO = Kind.X, Kind.SWAP, Fate.ZERO


class Seen(NamedTuple):
    """The values of a gate's controls, and of its target before and after it."""

    controls: tuple[Value, ...]
    before: Value
    after: Value

    @property
    def is_clean(self) -> bool:
        """Whether the target is a constant on one side."""
        return self.before < 2 or self.after < 2


class Held(NamedTuple):
    """A control and its value."""

    value: Value
    control: Control


class Site(NamedTuple):
    """A control that holds a value after so many steps."""

    position: int
    control: Control


class Trace:
    """One block, swept once. `measured` are the wires that are measured at its end."""

    def __init__(self, steps: Sequence[Step], measured: Sequence[Wire] = ()) -> None:
        self.steps = steps
        self.values = values = Numbering(())
        values.wires = defaultdict(values.variable)
        self.seen: dict[int, Seen] = {}
        self._flips: list[int] = []
        self._observed: list[Value] = []
        promised = _constants_after(steps)
        for index, step in enumerate(steps):
            if type(step) is Gate:
                self._see(index, step, promised.get(index))
                continue
            if isinstance(step, (Release, Measure, Reset)):
                self._observed.append(values.of(step.wire))
            if isinstance(step, (If, Opaque)):
                for wire in changed_by(step):
                    values.wires.pop(wire, None)
            else:
                values.apply(step)
        self._observed += map(values.of, measured)

    def _see(self, index: int, gate: Gate, promised: Value | None) -> None:
        values = self.values
        controls, wires = tuple(map(values.of, gate.controls)), values.wires
        if not gate.targets:
            self.seen[index] = Seen(controls, 0, 0)
            return
        target = gate.targets[0]
        before = wires[target]
        condition = values.conjoin(controls) if len(controls) > 1 else (*controls, ONE)[0]
        values.apply_where(condition, gate)
        if promised is not None:
            wires[target] = promised
        self.seen[index] = Seen(controls, before, wires[target])
        if controls and gate.kind is _X:
            self._flips.append(index)

    @cached_property
    def sites(self) -> dict[Value, Site]:
        """For each even value, the first place where it is on a wire."""
        sites: dict[Value, Site] = {}
        for index in self._flips:
            seen, (target,) = self.seen[index], changed_by(self.steps[index])
            for position, value in ((index, seen.before), (index + 1, seen.after)):
                even, control = (value ^ 1, ~target) if value & 1 else (value, target)
                if even not in sites:
                    sites[even] = Site(position, control)
        return sites

    @cached_property
    def _ages(self) -> dict[Value, int]:
        shared = (seen.controls for seen in self.seen.values() if len(seen.controls) > 1)
        return dict(zip(dict.fromkeys(chain.from_iterable(shared)), count()))

    def controls(self, index: int) -> list[Held]:
        """A gate's controls, in an order that depends only on their values."""
        gate = self.steps[index]
        assert type(gate) is Gate
        held = map(Held, self.seen[index].controls, gate.controls)
        return sorted(held, key=lambda each: self._ages.get(each.value, 0))

    @cached_property
    def partners(self) -> dict[int, int]:
        """Both ways: X gates with equal controls, whose targets move between the same values."""
        partners: dict[int, int] = {}
        waiting: dict[tuple[frozenset[Value], Value, Value], int] = {}
        for index in self._flips:
            seen = self.seen[index]
            if len(seen.controls) < 2 or seen.is_clean:
                continue
            controls, before, after = frozenset(seen.controls), seen.before, seen.after
            if len(controls) < len(seen.controls):
                continue
            key = (controls, before, after) if before < after else (controls, after, before)
            if (first := waiting.pop(key, None)) is None:
                waiting[key] = index
            else:
                partners[first], partners[index] = index, first
        return partners

    @cached_property
    def settled(self) -> dict[Value, int]:
        """
        The values that measurements and discards determine, on which a phase cannot be seen.

        Each maps to its bit in the run where every such qubit is 0, which keeps its exact phase.
        """
        bits = {0: 0, 1: 1}

        def settle(value: Value, bit: int) -> None:
            if value not in bits:
                bits[value], bits[value ^ 1] = bit, bit ^ 1

        for value in self._observed:
            settle(value, 0)
        if len(bits) == 2:
            return bits
        flips = [self.seen[index] for index in self._flips]
        for controls, before, after in (*reversed(flips), *flips):
            held, change = list(map(bits.get, controls)), before ^ after
            if None not in held:
                settle(change, all(held))
            known = bits.get(before), bits.get(after), bits.get(change)
            if known.count(None) == 1:
                settle((before, after, change)[known.index(None)], known.count(1) % 2)
        return bits

    def is_unseen(self, index: int) -> bool:
        """Whether every value of the gate is settled."""
        controls, before, after = self.seen[index]
        return all(map(self.settled.__contains__, (before, after, *controls)))

    def is_relaxed(self, index: int) -> bool:
        """Whether this X gate may take a relative phase."""
        return self.seen[index].is_clean or index in self.partners or self.is_unseen(index)


def _constants_after(steps: Sequence[Step]) -> dict[int, Value]:
    """The gates after which the target is a constant, because it is then released as zero."""
    constants: dict[int, Value] = {}
    known: dict[Wire, Value] = {}
    for index in reversed(range(len(steps))):
        step = steps[index]
        if type(step) is not Gate and known and may_fail(step):
            # The promise says nothing of the runs that this flag has yet to end.
            known.clear()
        if type(step) is Release:
            if step.fate is _ZERO:
                known[step.wire] = 0
            continue
        for wire in changed_by(step) if known else ():
            bit = known.pop(wire, None)
            if bit is None or type(step) is not Gate or step.kind is _SWAP:
                continue
            constants[index] = bit
            if step.kind is _X and not step.controls:
                known[wire] = bit ^ 1
    return constants
