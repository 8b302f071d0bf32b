"""Finds X gates on one target, and phases, that commute and read only a few qubits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...dialects.gate.circuit import Gate, Kind, Step, Wire, changed_by, wire_of, wires_of

_X, _PHASE = Kind.X, Kind.PHASE


@dataclass(eq=False)
class Run:
    """Its gates can all move to the place of the last."""

    target: Wire | None
    gates: dict[int, Gate] = field(default_factory=dict[int, Gate])
    selectors: dict[Wire, None] = field(default_factory=dict[Wire, None])
    is_open: bool = True

    def admits(self, gate: Gate, most_selectors: float) -> bool:
        new = sum(wire_of(control) not in self.selectors for control in gate.controls)
        return self.is_open and len(self.selectors) + new <= most_selectors


def find_runs(steps: Sequence[Step], most_selectors: float) -> list[Run]:
    """Those with more than one gate of several controls."""
    if not (targets := _targets_of_runs(steps)):
        return []
    runs: list[Run] = []
    flips: dict[Wire, Run] = {}
    phases: dict[Wire, Run] = {}
    readers: dict[Wire, list[Run]] = {}
    for index, step in enumerate(steps):
        for wire in changed_by(step):
            for run in readers.pop(wire, ()):
                run.is_open = False
        touched, ended = wires_of(step), None
        for wire in touched if flips else ():
            if (run := flips.pop(wire, None)) and wire in changed_by(step):
                ended = run
        if type(step) is not Gate or len(step.controls) > most_selectors:
            continue
        if step.kind is _X and step.targets[0] in targets:
            target, candidates = step.targets[0], [ended]
        elif step.kind is _PHASE and len(step.controls) > 2:
            target, candidates = None, [phases.get(wire) for wire in touched]
        else:
            continue
        run = next((run for run in candidates if run and run.admits(step, most_selectors)), None)
        if run is None:
            runs.append(run := Run(target))
        run.gates[index] = step
        for wire in map(wire_of, step.controls):
            if wire not in run.selectors:
                run.selectors[wire] = None
                readers.setdefault(wire, []).append(run)
        if target is None:
            phases.update(dict.fromkeys(touched, run))
        else:
            flips[target] = run
    return [run for run in runs if sum(len(g.controls) > 1 for g in run.gates.values()) > 1]


def _targets_of_runs(steps: Sequence[Step]) -> set[Wire | None]:
    """The wires that two such gates flip with no read between them, and None for wide phases."""
    targets, flipped = set[Wire | None](), set[Wire]()
    for step in steps:
        if type(step) is not Gate:
            continue
        for control in step.controls:
            flipped.discard(control if control >= 0 else ~control)
        if step.kind is _X and len(step.controls) > 1:
            (targets if step.targets[0] in flipped else flipped).add(step.targets[0])
        elif step.kind is _PHASE and len(step.controls) > 2:
            targets.add(None)
    return targets
