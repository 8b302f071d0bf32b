"""Renaming one step at a time, for sweeps whose names change as they go."""

from __future__ import annotations

from collections.abc import Mapping

from ...dialects.gate.circuit import Gate, Step, Wire, renamed


def renamed_step(step: Step, names: Mapping[Wire, Wire]) -> Step:
    if type(step) is not Gate:
        return renamed([step], names)[0]
    name = names.get
    kind, targets, controls, angle, origin = step
    targets = tuple([name(wire, wire) for wire in targets])
    controls = tuple([name(c, c) if c >= 0 else ~name(~c, ~c) for c in controls])
    return Gate(kind, targets, controls, angle, origin)
