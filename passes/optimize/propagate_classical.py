"""Simplifies gates by what is known of the wires that they meet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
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
from ...synthesis.analysis.value_numbering import ONE, ZERO, Numbering, Value
from .holders import Holders
from .lone_qubits import BASIS, LoneQubit
from .signs import Signs
from .sweep import Sweep

_RECENT_FLIPS = 3
_X = Kind.X


@dataclass(frozen=True)
class PropagateClassical(Sweep):
    """
    Simplifies gates by what is known of each wire: constants, copies, XORs, ANDs, lone states.

    Controls that always hold, or that other controls imply, are dropped, and so are gates that
    never fire. A control on a copy moves to the original. A gate on one of its own eigenstates,
    such as X on |->, becomes a phase on its controls. Phases on the same condition merge, and so do
    flips of a wire that is not read in between. A flag or a discard of a wire that is provably zero
    becomes a plain release.
    """

    name = "propagate-classical"

    def sweep(self, circuit: Circuit) -> Circuit:
        if circuit.gate_set != "native":
            return circuit
        propagator = _Propagator(Numbering(circuit.inputs), circuit.inputs)
        return replace(circuit, steps=propagator.run(circuit.steps))


class _Propagator:
    """Rewrites one block."""

    def __init__(self, numbering: Numbering, wires: Iterable[Wire]) -> None:
        self._numbering = numbering
        self._values = numbering.wires
        self._holders = Holders(numbering)
        self._steps: list[Step | None] = []
        self._lone: dict[Wire, LoneQubit] = {}
        self._copied_from: dict[Wire, Wire] = {}
        self._unread: dict[Wire, dict[Value, tuple[int, Value]]] = {}
        """Each wire's flips since it was last read: the place and the condition, by condition."""
        self._phases: dict[Value, tuple[int, Value, Gate]] = {}
        self._signs = Signs()
        self._flagged = set[Value]()
        for wire in wires:
            self._holders.note(wire)

    def run(self, steps: Sequence[Step]) -> Block:
        self._visit(steps)
        for wire in list(self._lone):
            self._settle(wire)
        return tuple([step for step in self._steps if step is not None])

    def _visit(self, steps: Sequence[Step]) -> None:
        for step in steps:
            if type(step) is Gate:
                self._gate(step)
            elif type(step) is Alloc:
                self._values[step.wire] = ZERO
                self._steps.append(step)
            elif type(step) is Release:
                self._release(step)
            elif type(step) is If:
                self._conditional(step)
            elif type(step) is Reset and self._values[step.wire] <= ONE:
                self._clear(step)
            else:
                self._use(wires_of(step))
                self._numbering.apply(step)
                self._steps.append(step)
                for wire in wires_of(step):
                    self._holders.note(wire)

    def _clear(self, step: Reset | Release) -> None:
        if self._values[step.wire]:
            self._gate(flip(step.wire, origin=step.origin))

    def _release(self, release: Release) -> None:
        wire, fate = release.wire, release.fate
        value = self._values[wire]
        if fate is Fate.FLAG and value in self._flagged:
            fate = Fate.ZERO
        elif value == ZERO or (value == ONE and fate is Fate.DISCARD):
            self._clear(release)
            fate = Fate.ZERO
        elif fate is Fate.FLAG:
            self._flagged.add(value)
        elif fate is Fate.DISCARD:
            self._trade_with_copy(wire, release.origin)
        self._use([wire])
        del self._values[wire]
        self._steps.append(release if fate is release.fate else replace(release, fate=fate))

    def _trade_with_copy(self, wire: Wire, origin: str) -> None:
        """Discarding the copy, not the original, leaves a qubit that was never read."""
        holder = self._holders.oldest(self._values[wire], [wire])
        if holder is not None and self._holders.is_older(wire, wire_of(holder)):
            if holder < 0:
                self._gate(flip(wire, origin=origin))
            self._exchange(Gate(Kind.SWAP, (wire, wire_of(holder)), origin=origin), ONE)

    def _conditional(self, step: If) -> None:
        numbering = self._numbering
        condition = numbering.bits.get(step.bit, ZERO)
        if condition <= ONE:
            self._visit(step.then if condition else step.otherwise)
            return
        wires = sorted(step.wires)
        self._use(wires)
        step = numbering.branch(step, lambda arm: _Propagator(numbering, wires).run(arm))
        if step.then or step.otherwise:
            self._steps.append(step)
        for wire in wires:
            self._holders.note(wire)

    def _gate(self, gate: Gate) -> None:
        condition = ONE
        if gate.controls:
            condition = self._numbering.condition(gate.controls)
            if condition == ZERO:
                return
            controls = self._holders.fewest_controls(gate, condition)
            if controls != gate.controls:
                gate = gate._replace(controls=controls)
        if not gate.targets:
            self._phase(gate, condition)
        elif len(gate.targets) == 2:
            self._swap(gate, condition)
        else:
            self._one_target(gate, condition)

    def _phase(self, gate: Gate, condition: Value) -> None:
        if not gate.angle:
            return
        if not gate.controls:
            self._steps.append(gate)
            return
        if len(gate.controls) == 1 and (wire := wire_of(gate.controls[0])) in self._lone:
            self._extend_history(wire, gate)
            return
        if (earlier := self._phases.pop(condition | ONE, None)) is not None:
            index, earlier_condition, other = earlier
            angle = other.angle
            if earlier_condition != condition:
                self._steps.append(phase(angle, origin=other.origin))
                angle = -angle
            self._steps[index] = None
            gate = gate._replace(angle=add_angles(gate.angle, angle))
        if not gate.angle or (gate.angle == 1 and self._cancel_signs(gate, condition)):
            return
        self._emit(gate)
        self._phases[condition | ONE] = len(self._steps) - 1, condition, gate

    def _cancel_signs(self, gate: Gate, condition: Value) -> bool:
        terms = self._signs.add(condition)
        found = [self._phases.get(term | ONE) for term in terms or ()]
        signs = [each for each in found if each is not None and each[2].angle == 1]
        if not signs or len(signs) < len(found):
            return False
        for index, other, _ in signs:
            del self._phases[other | ONE]
            self._steps[index] = None
            condition ^= other
        if condition:
            self._steps.append(phase(1.0, origin=gate.origin))
        return True

    def _one_target(self, gate: Gate, condition: Value) -> None:
        (target,) = gate.targets
        before = self._values[target]
        lone = self._lone.get(target)
        if lone is not None or before <= ONE:
            if not gate.controls:
                if lone is None:
                    self._unread.pop(target, None)
                    self._lone[target] = LoneQubit(before)
                self._extend_history(target, gate)
                return
            state = BASIS[before] if lone is None else lone.state
            if (angle := state.eigenphase(gate)) is not None:
                self._phase(phase(angle, *gate.controls, origin=gate.origin), condition)
                return
        if gate.kind is not _X:
            self._emit(gate)
        elif not gate.controls:
            self._steps.append(gate)
        elif self._is_move(gate, condition):
            self._finish_move(gate)
            return
        else:
            self._flip(gate, condition)
        if before <= ONE:
            self._holders.born[target] = len(self._steps)
            if gate.kind is _X and len(gate.controls) == 1:
                self._copied_from[target] = wire_of(gate.controls[0])
        elif gate.controls:
            self._copied_from.pop(target, None)
        self._numbering.apply_where(condition, gate)
        self._holders.note(target)

    def _flip(self, gate: Gate, condition: Value) -> None:
        """Emits a controlled X, or merges it with an earlier one that nothing has seen."""
        (target,) = gate.targets
        flips = self._unread.pop(target, {})
        same = [condition | ONE] if flips and condition | ONE in flips else []
        for key in (*same, *islice(reversed(flips), _RECENT_FLIPS)) if flips else ():
            index, earlier = flips[key]
            both = condition ^ earlier
            holder = self._holders.oldest(both, gate.targets)
            if both <= ONE or holder is not None:
                del flips[key]
                self._steps[index] = None
                gate = gate._replace(controls=() if holder is None else (holder,))
                condition = both
                break
        if condition != ZERO:
            self._emit(gate)
        if condition > ONE:
            flips[condition | ONE] = len(self._steps) - 1, condition
        self._unread[target] = flips

    def _is_move(self, gate: Gate, condition: Value) -> bool:
        """Whether the gate clears a wire by means of that wire's copy."""
        return (
            len(gate.controls) == 1
            and self._copied_from.get(wire_of(gate.controls[0])) == gate.targets[0]
            and self._values[gate.targets[0]] ^ condition <= ONE
        )

    def _finish_move(self, gate: Gate) -> None:
        """Clears the copy in place of the original, and leaves a swap to be relabelled away."""
        (original,), (control,) = gate.targets, gate.controls
        copy = wire_of(control)
        del self._copied_from[copy]
        self._copied_from.pop(original, None)
        negated = self._values[original] ^ self._values[copy]
        self._gate(flip(copy, original if control >= 0 else ~original, origin=gate.origin))
        if negated:
            self._gate(flip(original, origin=gate.origin))
        self._exchange(Gate(Kind.SWAP, (original, copy), origin=gate.origin), ONE)

    def _swap(self, gate: Gate, condition: Value) -> None:
        first, second = gate.targets
        values = self._values
        if self._numbering.conjoin((condition, values[first] ^ values[second])) == ZERO:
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
        self._exchange(gate, condition)

    def _exchange(self, gate: Gate, condition: Value) -> None:
        first, second = gate.targets
        self._emit(gate)
        self._numbering.apply_where(condition, gate)
        if not gate.controls:
            born = self._holders.born
            born[first], born[second] = born.get(second, -1), born.get(first, -1)
        for wire in gate.targets:
            self._copied_from.pop(wire, None)
            self._holders.note(wire)

    def _emit(self, gate: Gate) -> None:
        if self._lone or self._unread:
            self._use(wires_of(gate))
        self._steps.append(gate)

    def _use(self, wires: Iterable[Wire]) -> None:
        for wire in wires:
            self._unread.pop(wire, None)
            if wire in self._lone:
                self._settle(wire)

    def _extend_history(self, wire: Wire, gate: Gate) -> None:
        lone = self._lone[wire]
        lone.state = lone.state.after(gate)
        lone.history.append(len(self._steps))
        self._steps.append(gate)
        bit = lone.state.bit
        self._values[wire] = self._numbering.variable() if bit is None else bit
        self._holders.born[wire] = len(self._steps)
        self._holders.note(wire)

    def _settle(self, wire: Wire) -> None:
        """Stops following a lone qubit, and prepares its state the short way if there is one."""
        lone = self._lone.pop(wire)
        last = self._steps[lone.history[-1]]
        shortcut = lone.shortcut(wire, last.origin if isinstance(last, Gate) else "")
        if shortcut is not None and len(shortcut) <= len(lone.history):
            for index in lone.history:
                self._steps[index] = None
            self._steps += [gate for gate in shortcut if gate.targets or gate.angle]
