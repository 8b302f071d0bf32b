"""Joins the lives of two ancillas where the second recomputes what the first just held."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Control,
    Fate,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    changed_by,
    renamed_step,
    wire_of,
    wires_of,
)
from .sweep import Sweep


@dataclass(frozen=True)
class KeepAncillas(Sweep):
    """
    Keeps an ancilla that is uncomputed and released, if the next one starts with the same gate.

    The two gates are then on one wire, where `cancel-gates` finds them. No other qubit may come
    into use in between, so the circuit needs no more qubits than before.
    """

    name = "keep-ancillas"

    def sweep(self, circuit: Circuit) -> Circuit:
        keeper = _Keeper()
        for step in circuit.steps:
            keeper.visit(step)
        steps = [step for step in keeper.steps if step is not None]
        outputs = tuple(keeper.names.get(wire, wire) for wire in circuit.outputs)
        return replace(circuit, steps=steps, outputs=outputs)


class _Keeper:
    def __init__(self) -> None:
        self.steps: list[Step | None] = []
        self.names: dict[Wire, Wire] = {}
        self._unused: dict[Wire, int] = {}
        """Where each wire that nothing has used yet is allocated."""
        self._last_change: dict[Wire, int] = {}
        self._spare: dict[frozenset[Control], tuple[Wire, int]] = {}
        """Ancillas just released, by the controls that cleared them, and where the release is."""

    def visit(self, original: Step) -> None:
        step = renamed_step(original, self.names) if self.names else original
        if type(step) is Alloc:
            self._unused[step.wire] = len(self.steps)
        elif type(step) is Release and type(original) is Release:
            self.names.pop(original.wire, None)
            self._release(step)
        elif type(step) is Gate and (kept := self._take_spare(step)) is not None:
            step = step._replace(targets=(kept,))
        else:
            for wire in changed_by(step):
                self._last_change[wire] = len(self.steps)
            for wire in wires_of(step) if self._unused else ():
                if self._unused.pop(wire, None) is not None:
                    self._spare.clear()
        self.steps.append(step)

    def _release(self, release: Release) -> None:
        self._unused.pop(release.wire, None)
        place = self._last_change.pop(release.wire, None)
        last = None if place is None else self.steps[place]
        if release.fate is Fate.ZERO and type(last) is Gate and last.kind is Kind.X:
            self._spare[frozenset(last.controls)] = release.wire, len(self.steps)

    def _take_spare(self, gate: Gate) -> Wire | None:
        if gate.kind is not Kind.X or not gate.controls or gate.targets[0] not in self._unused:
            return None
        found = self._spare.pop(frozenset(gate.controls), None)
        if found is None:
            return None
        (target,), (kept, release) = gate.targets, found
        if any(self._last_change.get(wire_of(control), 0) > release for control in gate.controls):
            return None
        self.names[target] = kept
        self.steps[release] = self.steps[self._unused.pop(target)] = None
        return kept
