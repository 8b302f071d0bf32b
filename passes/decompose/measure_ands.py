"""Undoes ANDs by measurement."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from ...dialects.gate.circuit import Circuit, Gate, Kind, Step
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Trace
from ...synthesis.gates.toffolis import undone_by_measurement
from ..base import CircuitPass
from .blocks import in_every_block


@dataclass(frozen=True)
class MeasureAnds(CircuitPass):
    """
    Replaces each Toffoli that returns its target to a constant by a measurement and a CZ.

    The target is measured in the X basis. On a 1 the CZ repairs the phase, and an X resets the
    qubit. That takes no T gate, and needs hardware with feed-forward.
    """

    name = "measure-ands"

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        bits = count(circuit.unused_bit())

        def measure(steps: Sequence[Step]) -> list[Step]:
            seen = Trace(steps).seen
            result: list[Step] = []
            for index, step in enumerate(steps):
                is_toffoli = type(step) is Gate and step.kind is Kind.X and len(step.controls) == 2
                if (
                    is_toffoli
                    and type(step) is Gate
                    and seen[index].after < 2 <= seen[index].before
                ):
                    result += _by_measurement(step, seen[index].after, next(bits))
                else:
                    result.append(step)
            return result

        return in_every_block(circuit, measure)


def _by_measurement(toffoli: Gate, constant: int, bit: int) -> list[Step]:
    toggle = [toffoli._replace(controls=())] * constant
    return [*toggle, *undone_by_measurement(toffoli, bit), *toggle]
