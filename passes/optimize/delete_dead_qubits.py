"""Deletes the gates and qubits that nothing observes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...dialects.gate.circuit import (
    Alloc,
    Bit,
    Block,
    Circuit,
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
    walk,
    wires_of,
)
from .dephasing import without_repeated_dephasing
from .sweep import Sweep
from .unread_ancillas import without_unread_ancillas

_WORTH_REPEATING = 0.95


@dataclass(frozen=True)
class DeleteDeadQubits(Sweep):
    """
    Deletes gates that only affect what is discarded, and qubits that nothing uses.

    A gate whose target is discarded still dephases its controls, so it goes only if they are
    measured or discarded too. Where the outputs are measured, so do final phases and final
    uncomputation. An ancilla that is never read goes with its gates, and one that only Z gates
    read leaves their phase on the wires that it was computed from. With `qopt.no_reset`, an
    ancilla stays clean if a qubit is allocated after it.
    """

    name = "delete-dead-qubits"

    def sweep(self, circuit: Circuit) -> Circuit:
        steps = without_unread_ancillas(circuit.steps, may_add_phases=circuit.gate_set == "native")
        while circuit.measured or any(map(_decoheres, walk(steps))):
            before = len(steps)
            steps = _Deleter(circuit, steps).run(steps)
            steps = without_repeated_dephasing(replace(circuit, steps=steps))
            steps = without_unread_ancillas(steps, may_add_phases=False)
            # Each round lays bare more garbage. Going on only while it pays keeps the total linear.
            if len(steps) >= before * _WORTH_REPEATING:
                break
        return replace(circuit, steps=steps)


def _decoheres(step: Step) -> bool:
    return type(step) in (Measure, Reset) or (type(step) is Release and step.fate is Fate.DISCARD)


class _Deleter:
    """Goes backwards, and knows on which wires a Z or an X would change nothing that is seen."""

    def __init__(self, circuit: Circuit, steps: Sequence[Step]) -> None:
        self._measured = circuit.measured
        self._ignores_z = set(circuit.outputs if circuit.measured else ())
        self._ignores_x = set[Wire]()
        self._read_bits: set[Bit] = {bit for bits in circuit.registers.values() for bit in bits}
        self._cleaned: dict[Wire, tuple[list[Step], int]] = {}
        """Ancillas that nothing changes before their zero release, and where that release is."""
        self._copies = _copies(steps)
        self._no_reset, self._needs_clean_qubits = circuit.no_reset, False

    def run(self, steps: Sequence[Step]) -> Block:
        kept: list[Step] = []
        for step in reversed(steps):
            if type(step) is Gate:
                if self._is_dead(step):
                    self._leave_dirty(step.targets)
                    continue
                self._pass_gate(step)
            elif type(step) is Release:
                self._release(step, kept)
            elif type(step) is If:
                step = self._conditional(step)
                if not step.then and not step.otherwise:
                    continue
            elif not self._pass_other(step):
                continue
            elif type(step) is Alloc:
                self._needs_clean_qubits = self._no_reset
            kept.append(step)
        return tuple(reversed(kept))

    def _is_dead(self, gate: Gate) -> bool:
        ignores_z, ignores_x, kind = self._ignores_z, self._ignores_x, gate.kind
        for control in gate.controls:
            if (control if control >= 0 else ~control) not in ignores_z:
                return False
        if kind is Kind.PHASE:
            return self._measured or bool(gate.controls)
        if not gate.controls and any(target in self._cleaned for target in gate.targets):
            # A one-qubit gate is cheaper than the reset that a dirty qubit may need.
            return False
        if kind is Kind.RZ:
            return gate.targets[0] in ignores_z
        if kind is Kind.X or kind is Kind.RX:
            return gate.targets[0] in ignores_x
        return all(target in ignores_x and target in ignores_z for target in gate.targets)

    def _leave_dirty(self, wires: Sequence[Wire]) -> None:
        for wire in wires:
            if wire in self._cleaned:
                steps, index = self._cleaned.pop(wire)
                steps[index] = Release(wire, Fate.DISCARD)

    def _pass_gate(self, gate: Gate) -> None:
        ignores_z, ignores_x, kind = self._ignores_z, self._ignores_x, gate.kind
        controls = [c if c >= 0 else ~c for c in gate.controls]
        ignores_x.difference_update(controls)
        if kind is Kind.PHASE:
            return
        self._keep_clean(gate.targets)
        target = gate.targets[0]
        if kind is Kind.X:
            if not ignores_z.issuperset(controls):
                if target in ignores_x and target in ignores_z and target in self._copies:
                    ignores_z.update(controls)
                ignores_z.discard(target)
            return
        permutes = kind is Kind.SWAP or kind is Kind.Y
        stays_classical = permutes and ignores_z.issuperset((*controls, *gate.targets))
        if kind is not Kind.RZ and not stays_classical:
            ignores_z.difference_update(gate.targets)
        ignores_x.difference_update(gate.targets)

    def _keep_clean(self, wires: Iterable[Wire]) -> None:
        """From here back, that these ancillas end as zero is something to preserve."""
        for wire in wires:
            if self._cleaned.pop(wire, None):
                self._ignores_x.discard(wire)

    def _release(self, release: Release, kept: list[Step]) -> None:
        wire = release.wire
        if release.fate is Fate.FLAG:
            # An operator's phase on the runs that do not fail is part of its meaning.
            if self._measured:
                self._ignores_z.add(wire)
            return
        self._ignores_z.add(wire)
        self._ignores_x.add(wire)
        if release.fate is Fate.ZERO:
            self._cleaned[wire] = kept, len(kept)
            self._keep_clean([wire] if self._needs_clean_qubits else [])

    def _conditional(self, step: If) -> If:
        wires = step.wires
        self._keep_clean(wires)
        facts = self._ignores_z, self._ignores_x
        after = [wires & each for each in facts]
        then = self.run(step.then)
        before_then = [wires & each for each in facts]
        for each, known in zip(facts, after, strict=True):
            each -= wires
            each |= known
        otherwise = self.run(step.otherwise)
        for each, known in zip(facts, before_then, strict=True):
            each -= wires - known
        if then or otherwise:
            self._read_bits.add(step.bit)
        return If(step.bit, then, otherwise, origin=step.origin)

    def _pass_other(self, step: Step) -> bool:
        """Whether the step is needed."""
        ignores_z, ignores_x = self._ignores_z, self._ignores_x
        self._keep_clean(wires_of(step))
        match step:
            case Measure(wire, bit):
                if bit not in self._read_bits and wire in ignores_z:
                    return False
                ignores_z.add(wire)
                if bit in self._read_bits:
                    ignores_x.discard(wire)
            case Reset(wire):
                if wire in ignores_z and wire in ignores_x:
                    return False
                ignores_z.add(wire)
                ignores_x.add(wire)
            case _:
                ignores_z.difference_update(wires_of(step))
                ignores_x.difference_update(wires_of(step))
                if isinstance(step, Opaque):
                    self._read_bits.update(step.used_bits)
        return True


def _copies(steps: Sequence[Step]) -> set[Wire]:
    """The wires whose only change is a CX. Where one is garbage, that CX is a measurement."""
    fresh = set[Wire]()
    copies = set[Wire]()
    for step in steps:
        if type(step) is Alloc:
            fresh.add(step.wire)
        elif type(step) is not Release:
            is_cx = type(step) is Gate and step.kind is Kind.X and len(step.controls) == 1
            for wire in changed_by(step):
                copies.discard(wire)
                if is_cx and wire in fresh:
                    copies.add(wire)
                fresh.discard(wire)
    return copies
