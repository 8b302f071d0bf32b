"""Cancels and merges gates that commutation can bring together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...dialects.gate.circuit import (
    ROTATIONS,
    Alloc,
    Block,
    Circuit,
    Control,
    Gate,
    If,
    Kind,
    Step,
    Wire,
    flip,
    is_in_gate_set,
    phase,
    wire_of,
    wires_of,
)
from ...support.angles import add_angles, wrap
from .identities import between_hadamards, conjugate, fuse
from .sweep import Sweep
from .timeline import Timeline

_NEIGHBOURS = 4
"""How far back to look for a gate whose controls are nearly the same."""

_X, _H, _PHASE, _SWAP = Kind.X, Kind.H, Kind.PHASE, Kind.SWAP

_Key = tuple[Kind, tuple[Wire, ...], Collection[Control]]
_Allows = Callable[[Sequence[Gate]], bool]


@dataclass(frozen=True)
class CancelGates(Sweep):
    """
    Cancels and merges gates, moving them past those that they commute with.

    Inverses cancel, angles add up, and two gates whose controls differ in one place become one. X
    gates turn into the polarity of later controls. A pair of H or of controlled X around one gate
    is absorbed where that is cheaper, which also removes an ancilla that is used once. A circuit
    that is already in a gate set stays in it.
    """

    name = "cancel-gates"

    def sweep(self, circuit: Circuit) -> Circuit:
        gate_set = circuit.gate_set
        allows = None if gate_set == "native" else partial(is_in_gate_set, gate_set=gate_set)
        return replace(circuit, steps=cancelled(circuit.steps, allows))


def cancelled(steps: Sequence[Step], allows: _Allows | None) -> Block:
    """With `allows`, it makes only the gates that this accepts, and moves no X into a control."""
    return _Canceller(allows).run(steps)


class _Canceller:
    def __init__(self, allows: _Allows | None) -> None:
        self._allows = allows
        self._native = allows is None
        self._timeline = Timeline()
        self._alike = defaultdict[_Key, list[int]](list)
        self._owed: dict[Wire, str] = {}
        """The wires with an X still to come, and its origin."""
        self._global_phase = phase(0.0)

    def run(self, steps: Sequence[Step]) -> Block:
        for step in steps:
            if type(step) is not Gate:
                self._other(step)
            elif self._native:
                self._gate(step)
            else:
                self._add(step)
        for wire in list(self._owed):
            self._pay(wire)
        if self._global_phase.angle:
            self._timeline.append(self._global_phase)
        return self._timeline.block()

    def _other(self, step: Step) -> None:
        if type(step) is If:
            arms = (cancelled(arm, self._allows) for arm in step.blocks)
            step = If(step.bit, *arms, origin=step.origin)
            if not step.then and not step.otherwise:
                return
        if self._owed:
            for wire in sorted(wires_of(step)):
                self._pay(wire)
        self._timeline.append(step)

    def _pay(self, wire: Wire) -> None:
        if wire in self._owed:
            self._add(flip(wire, origin=self._owed.pop(wire)))

    def _gate(self, gate: Gate) -> None:
        """Moves the X gates that are owed past the gate."""
        owed, kind = self._owed, gate.kind
        if kind is _X and not gate.controls:
            if owed.pop(gate.targets[0], None) is None:
                owed[gate.targets[0]] = gate.origin
            return
        if owed:
            controls = tuple([~c if (c if c >= 0 else ~c) in owed else c for c in gate.controls])
            if controls != gate.controls:
                gate = Gate(kind, gate.targets, controls, gate.angle, gate.origin)
            if kind is not _X and kind is not Kind.RX:
                for target in gate.targets:
                    if target not in owed:
                        continue
                    if kind is Kind.RY or kind is Kind.RZ:
                        gate = gate.inverse()
                    else:
                        self._pay(target)
        if kind is _SWAP:
            gate = gate._replace(targets=tuple(sorted(gate.targets)))
        self._add(gate)

    def _add(self, gate: Gate) -> None:
        kind, controls, angle = gate.kind, gate.controls, gate.angle
        if not angle and (kind is _PHASE or kind in ROTATIONS):
            return
        if kind is _PHASE:
            if not controls:
                total = add_angles(self._global_phase.angle, angle)
                self._global_phase = phase(total, origin=self._global_phase.origin or gate.origin)
                return
            if len(controls) == 1 and controls[0] < 0:
                self._add(phase(angle, origin=gate.origin))
                self._add(phase(-angle, ~controls[0], origin=gate.origin))
                return
        elif self._native and angle and wrap(angle, 4.0) == 2:
            self._add(phase(1.0, *controls, origin=gate.origin))
            return
        alike = self._alike[
            kind, gate.targets, controls if len(controls) < 2 else frozenset(controls)
        ]
        if alike and self._meet_alike(alike, gate):
            return
        if self._native and self._meet_neighbour(gate):
            return
        alike.append(self._timeline.append(gate))

    def _meet_alike(self, alike: list[int], gate: Gate) -> bool:
        """Tries the last gate with the same kind, targets and controls."""
        timeline = self._timeline
        while (earlier := timeline.steps[alike[-1]]) is not gate and not _is_alike(earlier, gate):
            alike.pop()
            if not alike:
                return False
        assert type(earlier) is Gate
        index, may_absorb = alike[-1], gate.kind is (_X if gate.controls else _H)
        obstacles = timeline.obstacles(index, earlier, may_absorb)
        if obstacles is None:
            return False
        if obstacles:
            return self._absorb(index, earlier, obstacles[0])
        return self._fuse(index, earlier, fuse(earlier, gate))

    def _meet_neighbour(self, gate: Gate) -> bool:
        """Tries recent gates whose controls differ in one place."""
        timeline, kind, count = self._timeline, gate.kind, len(gate.controls)
        if gate.targets:
            recent = timeline.target_uses[kind][gate.targets[0]][-_NEIGHBOURS:]
        else:
            recent = timeline.reads[wire_of(gate.controls[0])][-_NEIGHBOURS:]
            if count > 1:
                recent += timeline.reads[wire_of(gate.controls[-1])][-1:]
        for index in reversed(recent):
            earlier = timeline.steps[index]
            if (
                type(earlier) is Gate
                and earlier.controls != gate.controls
                and earlier.kind is kind
                and abs(earlier.angle) == abs(gate.angle)
                and earlier.targets == gate.targets
                and -1 <= len(earlier.controls) - count <= 1
                and (fused := fuse(earlier, gate)) is not None
                and timeline.obstacles(index, earlier, 0) is not None
            ):
                return self._fuse(index, earlier, fused)
        return False

    def _fuse(self, index: int, earlier: Gate, fused: list[Gate] | None) -> bool:
        if fused is None or not self._in_gate_set(fused):
            return False
        self._timeline.remove(index, earlier)
        for gate in fused:
            self._add(gate)
        return True

    def _absorb(self, index: int, outer: Gate, middle: int) -> bool:
        """Rewrites the gate at `middle`, to do without `outer` before it and again after it."""
        timeline = self._timeline
        inner = timeline.steps[middle]
        if type(inner) is not Gate:
            return False
        (target,) = outer.targets
        if outer.kind is _H:
            turned = between_hadamards(target, inner)
            gates = None if turned is None else [turned]
        else:
            gates = conjugate(outer, inner, target_is_zero=self._is_only_flip(target, index))
        if gates is None or not self._in_gate_set(gates):
            return False
        # The gates commute. One can take the middle's place, and the rest must be able to go last.
        places = [timeline.obstacles(middle, gate, 0) is not None for gate in gates]
        staying = [gate for gate, is_free in zip(gates, places, strict=True) if not is_free]
        if len(staying) > 1:
            return False
        timeline.remove(index, outer)
        timeline.remove(middle, inner)
        for gate in staying:
            timeline.put(middle, gate)
        for gate, is_free in zip(gates, places, strict=True):
            if is_free:
                self._add(gate)
        return True

    def _is_only_flip(self, wire: Wire, index: int) -> bool:
        """Whether nothing but the gate at `index` has changed the wire since its allocation."""
        timeline = self._timeline
        others = timeline.others[wire]
        return (
            timeline.flips[wire] == [index]
            and len(others) == 1
            and type(timeline.steps[others[0]]) is Alloc
        )

    def _in_gate_set(self, gates: Sequence[Gate]) -> bool:
        return self._allows is None or self._allows(gates)


def _is_alike(step: Step | None, gate: Gate) -> bool:
    return (
        type(step) is Gate
        and step.kind is gate.kind
        and step.targets == gate.targets
        and (step.controls == gate.controls or set(step.controls) == set(gate.controls))
    )
