"""Orders gates into layers, and keeps qubit reuse from making the circuit deeper."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...dialects.gate.circuit import Circuit, If, walk
from ...synthesis.ordering.depth import harmless_reuse
from ...synthesis.ordering.layering import shallowest
from ...synthesis.ordering.scheduling import peak
from ..base import CircuitPass


@dataclass(frozen=True)
class ScheduleLayers(CircuitPass):
    """
    Orders independent and commuting gates into few layers.

    With `placing`, it then moves allocations and releases so that a backend uses a qubit again only
    where that adds no layer. The circuit gets no wider than `max_qubits`, or than it was.
    """

    name = "schedule-layers"

    max_qubits: int | None = None
    placing: bool = True

    def transform(self, circuit: Circuit) -> Circuit:
        most = math.inf if self.max_qubits is None else self.max_qubits
        room = max(most - len(circuit.inputs), peak(circuit.steps))
        ordered = replace(circuit, steps=shallowest(circuit, room))
        if not self.placing:
            return ordered
        in_arms = max((peak([s]) for s in walk(circuit.steps) if type(s) is If), default=0)
        placed = harmless_reuse(ordered, room - in_arms).steps
        return replace(circuit, steps=placed) if peak(placed) <= room else ordered
