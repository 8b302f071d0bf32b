"""The base of passes that are worth repeating, but only after another has changed something."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

from ...dialects.gate.circuit import Circuit
from ...synthesis.analysis.releases import with_clean_releases
from ..base import CircuitPass

_SWEPT_BY = "_swept_by"


@dataclass(frozen=True)
class Sweep(CircuitPass):
    @abstractmethod
    def sweep(self, circuit: Circuit) -> Circuit: ...

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        # Kept beside the fields, as a cached property is, so that any changed copy starts afresh.
        if self in vars(circuit).get(_SWEPT_BY, ()):
            return circuit
        result = self.sweep(circuit)
        if result.outputs == circuit.outputs and tuple(result.steps) == tuple(circuit.steps):
            result = circuit
        vars(result).setdefault(_SWEPT_BY, set()).add(self)
        return result
