"""Simplifies gates by what is known of the wires that they meet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
    Control,
    Fate,
    Gate,
    If,
    Kind,
    Release,
    Reset,
    Step,
    Wire,
    flip,
    phase,
    wire_of,
    wires_of,
)
from ...support.angles import add_angles
from ..base import CircuitPass
from .lone_qubits import BASIS, LoneQubit
from .values import ONE, ZERO, Numbering, Value

_MOST_HOLDERS = 4


@dataclass(frozen=True)
class PropagateClassical(CircuitPass):
    """
    Simplifies gates by what is known of each wire: constants, copies, XORs, ANDs, lone states.

    Controls that always hold, or that other controls imply, are dropped, and so are gates that
    never fire. A control on a copy moves to the original. A gate on one of its own eigenstates,
    such as X on |->, becomes a phase on its controls, and phases on the same condition merge. A
    flag or a discard of a wire that is provably zero becomes a plain release.
    """

    name = "propagate-classical"

    def transform(self, circuit: Circuit) -> Circuit:
        if circuit.gate_set != "native":
            return circuit
        sweep = _Sweep(Numbering(circuit.inputs), circuit.inputs)
        return replace(circuit, steps=sweep.run(circuit.steps))


class _Sweep:
    """Rewrites one block."""

    def __init__(self, numbering: Numbering, wires: Iterable[Wire]) -> None:
        self._numbering = numbering
        self._values = numbering.wires
        self._steps: list[Step | None] = []
        self._lone: dict[Wire, LoneQubit] = {}
        self._holders: dict[Value, list[Wire]] = {}
        """Wires that held a value or its negation, and may still."""
        self._born: dict[Wire, int] = {}
        """When each wire last stopped being constant. The oldest of equal wires is the original."""
        self._copied_from: dict[Wire, Wire] = {}
        self._phases: dict[Value, tuple[int, Value, Gate]] = {}
        self._flagged = set[Value]()
        for wire in wires:
            self._note(wire)

    def run(self, steps: Sequence[Step]) -> Block:
        self._visit(steps)
        for wire in list(self._lone):
            self._settle(wire)
        return tuple([step for step in self._steps if step is not None])

    def _visit(self, steps: Sequence[Step]) -> None:
        for step in steps:
            if type(step) is Gate:
                self._gate(step)
            elif type(step) is If:
                self._conditional(step)
            else:
                self._other(step)

    def _other(self, step: Step) -> None:
        for wire in wires_of(step):
            self._settle(wire)
        if type(step) is Reset and self._values[step.wire] <= ONE:
            if self._values[step.wire]:
                self._gate(flip(step.wire))
            return
        if type(step) is Release:
            step = self._release(step)
        self._numbering.apply(step)
        self._steps.append(step)
        if type(step) is not Release and type(step) is not Alloc:
            for wire in wires_of(step):
                self._note(wire)

    def _release(self, release: Release) -> Release:
        value = self._values[release.wire]
        if release.fate is Fate.ZERO:
            return release
        if value == ONE and release.fate is Fate.DISCARD:
            self._steps.append(flip(release.wire))
            return Release(release.wire)
        if value == ZERO:
            return Release(release.wire)
        if release.fate is Fate.FLAG:
            if value in self._flagged:
                return Release(release.wire, Fate.DISCARD)
            self._flagged.add(value)
        return release

    def _conditional(self, step: If) -> None:
        condition = self._numbering.bits.get(step.bit, ZERO)
        if condition <= ONE:
            self._visit(step.then if condition else step.otherwise)
            return
        wires = sorted(step.wires)
        for wire in wires:
            self._settle(wire)
        step = self._numbering.branch(step, lambda arm: _Sweep(self._numbering, wires).run(arm))
        if step.then or step.otherwise:
            self._steps.append(step)
        for wire in wires:
            self._note(wire)

    def _gate(self, gate: Gate) -> None:
        condition = self._numbering.condition(gate.controls)
        if condition == ZERO:
            return
        if gate.controls:
            controls = self._fewest_controls(gate, condition)
            if controls != gate.controls:
                gate = gate._replace(controls=controls)
        if gate.kind is Kind.PHASE:
            self._phase(gate, condition)
        elif gate.kind is Kind.SWAP:
            self._swap(gate, condition)
        else:
            self._one_target(gate, condition)

    def _fewest_controls(self, gate: Gate, condition: Value) -> tuple[Control, ...]:
        if condition == ONE:
            return ()
        if (holder := self._holder(condition, gate.targets)) is not None:
            return (holder,)
        needed: dict[Value, Control] = {}
        for control in gate.controls:
            value = self._numbering.of(control)
            if value != ONE:
                holder = self._holder(value, gate.targets)
                needed[value] = control if holder is None else holder
        factors = self._numbering.factors
        if len(needed) > 1 and any(value in factors or value ^ ONE in factors for value in needed):
            self._drop_implied(needed)
        return tuple(needed.values())

    def _drop_implied(self, needed: dict[Value, Control]) -> None:
        factors = self._numbering.factors
        implied = Counter(part for value in needed for part in factors.get(value, (value,)))
        for value in list(needed):
            parts = factors.get(value, (value,))
            implied.subtract(parts)
            if all(implied[part] for part in parts) or any(
                implied[part ^ ONE] for part in factors.get(value ^ ONE, ())
            ):
                del needed[value]
            else:
                implied.update(parts)

    def _holder(self, value: Value, excluded: Sequence[Wire]) -> Control | None:
        """The control on the oldest wire that says `value`."""
        best: Control | None = None
        for wire in self._holders.get(value | ONE, ()):
            difference = self._values.get(wire, ZERO) ^ value
            if difference > ONE or wire in excluded:
                continue
            if best is None or self._born.get(wire, -1) < self._born.get(wire_of(best), -1):
                best = ~wire if difference else wire
        return best

    def _note(self, wire: Wire) -> None:
        key = self._values[wire] | ONE
        if key == ONE:
            return
        holders = self._holders.get(key)
        if holders is None:
            self._holders[key] = [wire]
        elif wire not in holders:
            holders[:] = [each for each in holders if self._values.get(each, ZERO) | ONE == key]
            if len(holders) < _MOST_HOLDERS:
                holders.append(wire)

    def _phase(self, gate: Gate, condition: Value) -> None:
        if not gate.angle:
            return
        if len(gate.controls) == 1 and (wire := wire_of(gate.controls[0])) in self._lone:
            self._extend_history(wire, gate)
            return
        earlier = self._phases.pop(condition | ONE, None)
        if earlier is not None:
            index, earlier_condition, other = earlier
            angle = other.angle
            if earlier_condition != condition:
                self._steps.append(phase(angle, origin=other.origin))
                angle = -angle
            self._steps[index] = None
            gate = gate._replace(angle=add_angles(gate.angle, angle))
            if not gate.angle:
                return
        self._emit(gate)
        self._phases[condition | ONE] = len(self._steps) - 1, condition, gate

    def _one_target(self, gate: Gate, condition: Value) -> None:
        (target,) = gate.targets
        before = self._values[target]
        lone = self._lone.get(target)
        if lone is not None or before <= ONE:
            if not gate.controls:
                if lone is None:
                    self._lone[target] = LoneQubit(before)
                self._extend_history(target, gate)
                return
            state = BASIS[before] if lone is None else lone.state
            if (angle := state.after(gate).phase_from(state)) is not None:
                self._phase(phase(angle, *gate.controls, origin=gate.origin), condition)
                return
        if gate.kind is Kind.X and len(gate.controls) == 1:
            source = wire_of(gate.controls[0])
            if before <= ONE:
                self._copied_from[target] = source
            elif before ^ condition <= ONE and self._copied_from.get(source) == target:
                self._finish_move(gate, source)
                return
        self._emit(gate)
        if before <= ONE:
            self._born[target] = len(self._steps)
        else:
            self._copied_from.pop(target, None)
        self._numbering.apply_where(condition, gate)
        self._note(target)

    def _finish_move(self, gate: Gate, copy: Wire) -> None:
        """Clears the copy in place of the original, and leaves a swap to be relabelled away."""
        (original,) = gate.targets
        del self._copied_from[copy]
        negated = self._values[original] ^ self._values[copy]
        control = gate.controls[0]
        self._gate(flip(copy, original if control >= 0 else ~original, origin=gate.origin))
        if negated:
            self._gate(flip(original, origin=gate.origin))
        self._gate(Gate(Kind.SWAP, (original, copy), origin=gate.origin))

    def _swap(self, gate: Gate, condition: Value) -> None:
        first, second = gate.targets
        values = self._values
        difference = values[first] ^ values[second]
        if self._numbering.conjoin((condition, difference)) == ZERO:
            return
        if gate.controls:
            for one, other in ((first, second), (second, first)):
                after = self._numbering.choose(condition, values[other], values[one])
                # Next to a constant wire, one of the two CX around the Toffoli is not needed.
                if values[one] <= ONE or after <= ONE:
                    outer = flip(other, one, origin=gate.origin)
                    inner = flip(one, other, *gate.controls, origin=gate.origin)
                    self._visit((outer, inner, outer))
                    return
        self._emit(gate)
        self._numbering.apply_where(condition, gate)
        if not gate.controls:
            born = self._born
            born[first], born[second] = born.get(second, -1), born.get(first, -1)
        for wire in gate.targets:
            self._copied_from.pop(wire, None)
            self._note(wire)

    def _emit(self, gate: Gate) -> None:
        if self._lone:
            for wire in wires_of(gate):
                if wire in self._lone:
                    self._settle(wire)
        self._steps.append(gate)

    def _extend_history(self, wire: Wire, gate: Gate) -> None:
        lone = self._lone[wire]
        lone.state = lone.state.after(gate)
        lone.history.append(len(self._steps))
        self._steps.append(gate)
        bit = lone.state.bit
        self._values[wire] = self._numbering.variable() if bit is None else bit
        self._born[wire] = len(self._steps)
        self._note(wire)

    def _settle(self, wire: Wire) -> None:
        """Stops following a lone qubit, and prepares its state the short way if there is one."""
        lone = self._lone.pop(wire, None)
        if lone is None:
            return
        last = self._steps[lone.history[-1]]
        shortcut = lone.shortcut(wire, last.origin if isinstance(last, Gate) else "")
        if shortcut is not None and len(shortcut) <= len(lone.history):
            for index in lone.history:
                self._steps[index] = None
            self._steps += [gate for gate in shortcut if gate.targets or gate.angle]
