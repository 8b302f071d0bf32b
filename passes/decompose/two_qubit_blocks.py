"""Two-qubit (KAK) synthesis of the stretches of a circuit that stay on two qubits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from ...dialects.gate.circuit import Circuit, Gate, Kind, Step, Wire, renamed, wires_of
from ...synthesis.costs import CLIFFORD_T
from ...synthesis.gates.one_qubit import lone_wire
from ...synthesis.gates.two_qubit import fewer_cx
from ..base import CircuitPass
from .blocks import in_every_block, spliced

_SMALLEST_ANGLE = 1e-7
"""Smaller angles would be lost in the rounding of a matrix."""

_Synthesis = Callable[[tuple[Gate, ...]], list[Gate] | None]


@dataclass(frozen=True)
class ResynthesizePairs(CircuitPass):
    """
    Rebuilds each stretch of CX and one-qubit gates on two qubits with the fewest CX, at most three.

    A circuit that is in the gate set `clifford+t` stays as it is.
    """

    name = "resynthesize-pairs"

    def transform(self, circuit: Circuit) -> Circuit:
        if circuit.gate_set == CLIFFORD_T:
            return circuit
        synthesis = cache(fewer_cx)
        return in_every_block(circuit, lambda steps: _resynthesize(steps, synthesis))


@dataclass(slots=True, eq=False)
class _Stretch:
    wires: tuple[Wire, Wire]
    indices: list[int]
    size: int = 1
    """How many of the indices lie up to its last CX."""
    cx: int = 1


def _stretches(steps: Sequence[Step]) -> list[_Stretch]:
    """Those with several CX."""
    stretches: list[_Stretch] = []
    current: dict[Wire, _Stretch] = {}
    x = Kind.X
    for index, step in enumerate(steps):
        if type(step) is Gate:
            if (wire := lone_wire(step)) is not None:
                if stretch := current.get(wire):
                    stretch.indices.append(index)
                continue
            if step.kind is x and len(step.controls) == 1 and step.controls[0] >= 0:
                control, target = step.controls[0], step.targets[0]
                stretch = current.get(control)
                if stretch is None or stretch is not current.get(target):
                    current[control] = current[target] = _Stretch((control, target), [index])
                    continue
                stretch.indices.append(index)
                stretch.size, stretch.cx = len(stretch.indices), stretch.cx + 1
                if stretch.cx == 2:
                    stretches.append(stretch)
                continue
        for wire in wires_of(step):
            current.pop(wire, None)
    return stretches


def _resynthesize(steps: Sequence[Step], synthesis: _Synthesis) -> list[Step]:
    replaced: dict[int, Sequence[Step]] = {}
    for stretch in _stretches(steps):
        indices = stretch.indices[: stretch.size]
        gates = [step for index in indices if type(step := steps[index]) is Gate]
        if _is_settled(gates):
            continue
        first, second = stretch.wires
        local: dict[tuple[Wire, ...], tuple[Wire, ...]] = {(): (), (first,): (0,), (second,): (1,)}
        key = tuple([Gate(g.kind, local[g.targets], local[g.controls], g.angle) for g in gates])
        if (better := synthesis(key)) is not None:
            charged = [gate._replace(origin=gates[0].origin) for gate in better]
            replaced.update(dict.fromkeys(indices, ()))
            replaced[indices[0]] = renamed(charged, dict(enumerate(stretch.wires)))
    return spliced(steps, replaced)


def _is_settled(gates: Sequence[Gate]) -> bool:
    """Whether it has a tiny angle, or is a phase on a parity, which needs both its CX."""
    if any(0 < abs(gate.angle) < _SMALLEST_ANGLE for gate in gates):
        return True
    first, *middle, last = gates
    turned = [gate for gate in middle if lone_wire(gate) == first.targets[0]]
    return (
        first.targets == last.targets
        and all(gate.kind in (Kind.PHASE, Kind.RZ) for gate in middle)
        and sum(gate.angle for gate in turned) % 0.5 != 0
    )
