"""The base of passes that are worth repeating, but only after another has changed something."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

from ...dialects.gate.circuit import Circuit
from ...synthesis.analysis.releases import with_clean_releases
from ..base import CircuitPass

_SWEPT_BY, _LEFT_BY = "_swept_by", "_left_by"

_LONG = 40_000
_SHRUNK = 0.9
"""A sweep of so long a circuit takes seconds, so it is repeated only after this much is left."""


@dataclass(frozen=True)
class Sweep(CircuitPass):
    @abstractmethod
    def sweep(self, circuit: Circuit) -> Circuit: ...

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        # Kept beside the fields, as a cached property is, so that any changed copy starts afresh.
        if self in vars(circuit).get(_SWEPT_BY, ()):
            return circuit
        left_by: dict[Sweep, int] = vars(circuit).get(_LEFT_BY, {})
        if self in left_by and len(circuit.steps) >= max(_LONG, _SHRUNK * left_by[self]):
            return circuit
        result = self.sweep(circuit)
        if result.outputs == circuit.outputs and tuple(result.steps) == tuple(circuit.steps):
            result = circuit
        vars(result).setdefault(_SWEPT_BY, set()).add(self)
        vars(result)[_LEFT_BY] = left_by | {self: len(result.steps)}
        return result
