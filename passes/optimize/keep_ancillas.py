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
    wires_of,
)
from .renaming import renamed_step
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
        steps: list[Step | None] = []
        names: dict[Wire, Wire] = {}
        unused: dict[Wire, int] = {}
        last_flip: dict[Wire, Gate] = {}
        spare: dict[frozenset[Control], tuple[Wire, int]] = {}
        """Ancillas just released, by the controls that cleared them, and where the release is."""
        for original in circuit.steps:
            step = renamed_step(original, names) if names else original
            if type(step) is Alloc:
                unused[step.wire] = len(steps)
            elif type(step) is Release:
                assert type(original) is Release
                names.pop(original.wire, None)
                unused.pop(step.wire, None)
                gate = last_flip.pop(step.wire, None)
                if gate is not None and step.fate is Fate.ZERO:
                    spare[frozenset(gate.controls)] = step.wire, len(steps)
            else:
                if type(step) is Gate and step.kind is Kind.X and step.controls:
                    (target,) = step.targets
                    if target in unused and (found := spare.pop(frozenset(step.controls), None)):
                        names[target], release = found
                        steps[release] = steps[unused.pop(target)] = None
                        step = step._replace(targets=(names[target],))
                    last_flip[step.targets[0]] = step
                if unused and [wire for wire in wires_of(step) if unused.pop(wire, -1) >= 0]:
                    spare.clear()
            steps.append(step)
        outputs = tuple(names.get(wire, wire) for wire in circuit.outputs)
        return replace(circuit, steps=[s for s in steps if s is not None], outputs=outputs)
