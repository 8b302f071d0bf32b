"""Lets the rounds of a loop cancel and merge, as they would if it were unrolled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import count

from ...dialects.gate.call_graph import subcircuits_in, written_out
from ...dialects.gate.circuit import Circuit, Gate, Step, walk, with_blocks
from ...dialects.gate.in_place import without_swaps
from ...dialects.gate.subcircuits import Definition, Repeat
from ...synthesis.costs import CX
from ...synthesis.structure.inlining import INLINE_BELOW, least_paired_size
from ..base import CircuitPass
from ..decompose.fold_phases import FoldPhases
from ..decompose.merge_rotations import MergeRotations
from ..decompose.to_cx import RebaseToCx
from ..decompose.two_qubit_blocks import ResynthesizePairs
from ..optimize.cancel_gates import CancelGates
from ..optimize.identities import cost
from ..optimize.keep_ancillas import KeepAncillas

_MOST_LEFT = 0.95
"""Two rounds become one if together they cost at most this share of what they cost apart."""


@dataclass(frozen=True)
class MergeRounds(CircuitPass):
    """
    Joins the rounds of a counted loop in pairs, for as long as that saves a twentieth of its gates.

    So a repeated rotation becomes one rotation, and a repeated conjugation is done once for many
    rounds. Bodies of `below` gates or more are left alone. A circuit in `cx` stays in that set.
    """

    name = "merge-rounds"

    below: int = least_paired_size(INLINE_BELOW)

    def transform(self, circuit: Circuit) -> Circuit:
        if not any(type(step) is Repeat for step in subcircuits_in(circuit)):
            return circuit
        wires, power = count(circuit.unused_wire()), cache(self._power)

        def block(steps: Sequence[Step]) -> list[Step]:
            result: list[Step] = []
            for step in steps:
                if type(step) is not Repeat or not step.is_unitary:
                    result.append(with_blocks(step, block))
                    continue
                body, times, rest = power(step.definition, step.times, circuit.gate_set)
                if times == step.times:
                    result.append(step)
                    continue
                if times > 1:
                    result.append(replace(step, definition=body, times=times))
                for part in [body] * (times == 1) + rest:
                    result += part.on(step.wires, wires, count(), "")
            return without_swaps(result) if circuit.gate_set == CX else result

        steps = block(circuit.steps)
        if list(circuit.steps) == steps:
            return circuit
        return _simplified(replace(circuit, steps=steps), circuit.gate_set)

    def _power(
        self, body: Definition, times: int, gate_set: str
    ) -> tuple[Definition, int, list[Definition]]:
        """A body, how often to run it, and what to run afterwards."""
        if body.size >= self.below or gate_set not in ("native", CX):
            return body, times, []
        unit, left, rest = _joined([body], gate_set), times, list[Definition]()
        while left > 1 and unit.size < self.below:
            double = _joined([unit, unit], gate_set)
            if _cost(double) > 2 * _MOST_LEFT * _cost(unit):
                break
            rest += [unit] * (left % 2)
            unit, left = double, left // 2
        if left == times:
            return body, times, []
        return unit, left, [_joined(rest, gate_set)] if rest else []


def _joined(parts: Sequence[Definition], gate_set: str) -> Definition:
    wires, fresh = tuple(range(parts[0].width)), count(parts[0].width)
    steps = [step for part in parts for step in part.on(wires, fresh, count(), "")]
    is_clean = all(part.circuit.clean_releases for part in parts)
    circuit = written_out(Circuit(wires, steps, wires, clean_releases=is_clean), lambda _: True)
    return Definition.in_place("", _simplified(circuit, gate_set))


def _simplified(circuit: Circuit, gate_set: str) -> Circuit:
    if gate_set == CX:
        passes = RebaseToCx(), FoldPhases(), CancelGates(), ResynthesizePairs(), MergeRotations()
    else:
        passes = KeepAncillas(), CancelGates()
    for each in passes:
        circuit = each.transform(circuit)
    return circuit


def _cost(body: Definition) -> float:
    """In CX gates, and a little for each other gate."""
    return sum(cost(step) + 0.01 for step in walk(body.circuit.steps) if type(step) is Gate)
