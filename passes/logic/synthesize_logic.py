"""Turns each XOR-AND graph into gates."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...dialects.gate.circuit import Circuit
from ...dialects.logic.oracles import Oracle
from ...synthesis.costs import check_objective
from ..base import CircuitPass
from .steps import holds


@dataclass(frozen=True)
class SynthesizeLogic(CircuitPass):
    """
    Replaces each operation that applies a graph by X gates with controls.

    It plans several ways, and takes the best for the `objective`: `cx`, `t`, `qubits` or `depth`.
    XORs, majorities and sums are made in place. To stay within `max_qubits`, ANDs are uncomputed
    early and computed again. `dynamic` counts on `measure-ands` to undo those on ancillas.
    """

    name = "synthesize-logic"
    needs_flat = False

    objective: str = "cx"
    max_qubits: int | None = None
    dynamic: bool = False

    def __post_init__(self) -> None:
        check_objective(self.objective)

    def transform(self, circuit: Circuit) -> Circuit:
        if not holds(circuit, Oracle):
            return circuit
        from .sites import synthesized

        steps = synthesized(circuit, self.objective, self.max_qubits, self.dynamic)
        return replace(circuit, steps=steps)
