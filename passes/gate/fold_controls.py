"""Flattens `gate.control` and `gate.conjugate` into gates that carry their own controls."""

from __future__ import annotations

from dataclasses import dataclass

from ...dialects.gate.circuit import Circuit
from ...synthesis.structure.flattening import flatten
from ..base import CircuitPass


@dataclass(frozen=True)
class FoldControls(CircuitPass):
    """
    Pushes controls down to the gates that need them, and writes conjugations out.

    A conjugation's two halves stay uncontrolled, also where they were written out by hand. With
    `ancillas`, controls that several gates share are first folded into one qubit, once per nest.
    """

    name = "fold-controls"
    needs_flat = False

    ancillas: bool = True

    def transform(self, circuit: Circuit) -> Circuit:
        return flatten(circuit, ancillas=self.ancillas)
