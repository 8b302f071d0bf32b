"""
What the wires of a block hold at each gate, and which relative phases would go unnoticed.

Where a Toffoli may take one: Maslov, "On the advantages of using relative phase Toffolis with an
application to multiple control Toffoli optimization", arXiv:1508.03273.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..dialects.gate.circuit import (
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
from .value_numbering import Numbering, Value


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
        self.sites: dict[Value, Site] = {}
        """For each even value, the first place where it is on a wire."""
        self._ages: dict[Value, int] = {}
        self._flips: list[int] = []
        self._observed: list[Value] = []
        promised = _constants_after(steps)
        for index, step in enumerate(steps):
            if type(step) is Gate:
                self._see(index, step, promised.get(index))
                continue
            if isinstance(step, Measure | Reset | Release):
                self._observed.append(values.of(step.wire))
            if isinstance(step, If | Opaque):
                for wire in changed_by(step):
                    values.wires.pop(wire, None)
            else:
                values.apply(step)
        self._observed += map(values.of, measured)

    def _see(self, index: int, gate: Gate, promised: Value | None) -> None:
        values = self.values
        controls = tuple(map(values.of, gate.controls))
        for value in controls if len(controls) > 1 else ():
            self._ages.setdefault(value, len(self._ages))
        if not gate.targets:
            self.seen[index] = Seen(controls, 0, 0)
            return
        target = gate.targets[0]
        before = values.of(target)
        values.apply(gate)
        if promised is not None:
            values.wires[target] = promised
        after = values.of(target)
        self.seen[index] = Seen(controls, before, after)
        if gate.kind is Kind.X and controls:
            self._flips.append(index)
            for position, value in ((index, before), (index + 1, after)):
                self.sites.setdefault(value & ~1, Site(position, ~target if value & 1 else target))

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
            controls, before, after = seen = self.seen[index]
            if len(controls) < 2 or seen.is_clean or len(set(controls)) < len(controls):
                continue
            key = frozenset(controls), min(before, after), max(before, after)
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
        for index in (*reversed(self._flips), *self._flips):
            controls, before, after = self.seen[index]
            if all(value in bits for value in controls):
                settle(before ^ after, all(bits[value] for value in controls))
            unknown = [value for value in (before, after, before ^ after) if value not in bits]
            if len(unknown) == 1:
                known = (bits.get(value, 0) for value in (before, after, before ^ after))
                settle(unknown[0], sum(known) % 2)
        return bits

    def is_unseen(self, index: int) -> bool:
        """Whether every value of the gate is settled."""
        controls, before, after = self.seen[index]
        return all(value in self.settled for value in (before, after, *controls))

    def is_relaxed(self, index: int) -> bool:
        """Whether this X gate may take a relative phase."""
        return self.seen[index].is_clean or index in self.partners or self.is_unseen(index)


def _constants_after(steps: Sequence[Step]) -> dict[int, Value]:
    """The gates after which the target is a constant, because it is then released as zero."""
    constants: dict[int, Value] = {}
    known: dict[Wire, Value] = {}
    for index in reversed(range(len(steps))):
        step = steps[index]
        if known and may_fail(step):
            # The promise says nothing of the runs that this flag has yet to end.
            known.clear()
        if type(step) is Release:
            if step.fate is Fate.ZERO:
                known[step.wire] = 0
            continue
        for wire in changed_by(step) if known else ():
            bit = known.pop(wire, None)
            if bit is None or type(step) is not Gate or step.kind is Kind.SWAP:
                continue
            constants[index] = bit
            if step.kind is Kind.X and not step.controls:
                known[wire] = bit ^ 1
    return constants
