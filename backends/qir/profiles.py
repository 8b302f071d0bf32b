"""Laying a circuit out by the rules of each profile, and choosing between them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from ...dialects.gate.call_graph import subcircuits_in
from ...dialects.gate.circuit import (
    Bit,
    Circuit,
    Gate,
    If,
    Loop,
    Measure,
    Reset,
    Step,
    flip,
    renamed,
    walk,
)
from ...dialects.gate.loops import While
from ...dialects.gate.subcircuits import Call, Repeat
from ...support.errors import CompileError
from ...support.limits import Limit
from ..endings import Qubit
from ..placement import Placement, Reuse, place, width
from ..unitary_calls import with_only_gates_called
from ..unset_bits import zeroing_measurements

BASE = "base"
ADAPTIVE = "adaptive"


@dataclass(frozen=True)
class Layout:
    profile: str
    body: Sequence[Step]
    """In the base profile, only gates."""
    measurements: Sequence[Measure]
    """Those that come last."""
    registers: Mapping[str, tuple[Bit, ...]]
    """A bit may stand in several places."""
    qubits: int | None = None
    """How many there are, if they keep their numbers. Otherwise unused ones are left out."""


def lay_out(circuit: Circuit, profile: str) -> Layout:
    """`auto` picks the base profile unless that takes more qubits or more gates, or loses calls."""
    branches = any(type(step) in (If, Loop, While) for step in walk(circuit.steps))
    kept = width(circuit) if circuit.keeps_qubits else None
    if profile == BASE and branches:
        raise CompileError(
            None,
            "the base profile cannot branch on a measurement; add the pass defer-measurements",
        )
    has_calls = not circuit.keeps_qubits and any(
        type(step) in (Call, Repeat) for step in subcircuits_in(circuit)
    )
    if profile != ADAPTIVE and not branches and not has_calls:
        needed = width(circuit)
        if profile == BASE or width(circuit, Reuse.CLEAN) == needed:
            layout, qubits = _base(place(circuit, Reuse.CLEAN))
            if profile == BASE and kept is not None and qubits > kept:
                problem = "the base profile needs more qubits here, and the layout is to be kept"
                raise CompileError(None, problem)
            if profile == BASE or qubits == needed:
                Limit.QUBITS.check(qubits)
                return replace(layout, qubits=kept)
    return _adaptive(circuit, kept)


def _base(placement: Placement) -> tuple[Layout, int]:
    """
    A qubit that changes after it is measured is copied first, and a new one stands for a reset.

    Also gives the number of qubits. Each added gate comes with a qubit of its own.
    """
    fresh = count(placement.qubits)
    moved: dict[Qubit, Qubit] = {}
    holder: dict[Bit, Qubit] = {}
    gates: list[Step] = []
    for step, is_disturbed in zip(placement.steps, _disturbed(placement.steps), strict=True):
        if type(step) is Reset:
            moved[step.wire] = next(fresh)
        elif type(step) is Measure:
            qubit = holder[step.bit] = moved.get(step.wire, step.wire)
            if is_disturbed:
                holder[step.bit] = next(fresh)
                gates.append(flip(holder[step.bit], qubit))
        else:
            gates += renamed([step], moved) if moved else [step]
    shown = [bit for bits in placement.registers.values() for bit in bits]
    if unmeasured := [bit for bit in shown if bit not in holder]:
        holder |= dict.fromkeys(unmeasured, next(fresh))
    # Each qubit is measured once, into the result that has its own number.
    measurements = [Measure(qubit, qubit) for qubit in dict.fromkeys(holder[bit] for bit in shown)]
    registers = {
        name: tuple(holder[bit] for bit in bits) for name, bits in placement.registers.items()
    }
    return Layout(BASE, gates, measurements, registers), next(fresh)


def _disturbed(steps: Sequence[Step]) -> list[bool]:
    """For each measurement, whether a gate changes its qubit before the next reset."""
    changed, found = set[Qubit](), list[bool]()
    for step in reversed(steps):
        found.append(type(step) is Measure and step.wire in changed)
        if type(step) is Gate:
            changed.update(step.targets)
        elif type(step) is Reset:
            changed.discard(step.wire)
    return found[::-1]


def _adaptive(circuit: Circuit, kept: int | None) -> Layout:
    placement = place(circuit)
    zeroing = zeroing_measurements(placement)
    resets = bool(zeroing) and kept is None and not circuit.no_reset
    steps: list[Step] = [*zeroing, *[Reset(0)] * resets, *with_only_gates_called(placement.steps)]
    measurements: list[Measure] = []
    while steps and type(last := steps[-1]) is Measure:
        measurements.append(last)
        steps.pop()
    return Layout(ADAPTIVE, steps, measurements[::-1], placement.registers, kept)
