"""Turns the operations that are given row by row into gates."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...dialects.gate.circuit import Circuit
from ...dialects.logic.rows import Table
from ...synthesis.costs import OBJECTIVES
from ..base import CircuitPass
from .steps import holds


@dataclass(frozen=True)
class SynthesizeTables(CircuitPass):
    """
    Replaces each lookup, permutation, multiplexor and select by gates, within `max_qubits`.

    A select becomes unary iteration, and a permutation of n qubits 2n - 1 lookups of one bit. A
    lookup is built from Toffoli gates in the way that is best for the `objective`. With `rotations`
    it may be built from multiplexors, which need no ancilla but many small angles.
    """

    name = "synthesize-tables"
    needs_flat = False

    objective: str = "cx"
    max_qubits: int | None = None
    rotations: bool = False

    def __post_init__(self) -> None:
        if self.objective not in OBJECTIVES:
            raise ValueError(f"objective is one of {', '.join(OBJECTIVES)}, not {self.objective}")

    def transform(self, circuit: Circuit) -> Circuit:
        if not holds(circuit, Table):
            return circuit
        from .table_sites import TableSites

        sites = TableSites(circuit, self.objective, self.max_qubits, self.rotations)
        return replace(circuit, steps=sites.block(circuit.steps))
