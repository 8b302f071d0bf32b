"""Replaces quantum control by measurement and feed-forward, where nothing can tell."""

from __future__ import annotations

from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, replace
from itertools import count, groupby

from ...dialects.gate.circuit import (
    Alloc,
    Bit,
    Block,
    Circuit,
    Control,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    bits_written,
    changed_by,
    wire_of,
)
from ..base import CircuitPass

_MOST_NESTED = 32


@dataclass(frozen=True)
class MeasureEarly(CircuitPass):
    """
    Measures a control that is only measured, flagged or discarded afterwards, and branches on it.

    So `match` and `try` run by measurement, and a final inverse Fourier transform needs no
    two-qubit gate. Making a copy that has such an end is a measurement too. What is computed from
    measured qubits alone is measured as well. The result needs hardware with feed-forward.
    """

    name = "measure-early"

    def transform(self, circuit: Circuit) -> Circuit:
        return replace(circuit, steps=_merged(_Sweep(circuit).run(circuit.steps)))


def _measurable(circuit: Circuit, copies: AbstractSet[int]) -> list[frozenset[Wire]]:
    """For each step, the controls that nothing changes again before they lose their coherence."""
    doomed = set(circuit.outputs if circuit.measured else ())
    result: list[frozenset[Wire]] = []
    for index, step in reversed(list(enumerate(circuit.steps))):
        controls = step.controls if type(step) is Gate else ()
        if index in copies and doomed.issuperset(changed_by(step)):
            doomed.update(map(wire_of, controls))
        result.append(frozenset(doomed.intersection(map(wire_of, controls))))
        if isinstance(step, Measure | Reset) or (
            isinstance(step, Release) and step.fate is not Fate.ZERO
        ):
            doomed.add(step.wire)
        elif not _is_plain_flip(step):
            doomed.difference_update(changed_by(step))
    return result[::-1]


def _copies(steps: Sequence[Step]) -> set[int]:
    """The places of the CX gates whose target is still zero."""
    zeros, copies = set[Wire](), set[int]()
    for index, step in enumerate(steps):
        is_cx = type(step) is Gate and step.kind is Kind.X and len(step.controls) == 1
        if is_cx and zeros.issuperset(changed_by(step)):
            copies.add(index)
        if isinstance(step, Alloc | Reset):
            zeros.add(step.wire)
        else:
            zeros.difference_update(changed_by(step))
    return copies


def _is_plain_flip(step: Step) -> bool:
    return type(step) is Gate and step.kind is Kind.X and not step.controls


class _Sweep:
    def __init__(self, circuit: Circuit) -> None:
        self._copies = _copies(circuit.steps)
        self._measurable = _measurable(circuit, self._copies)
        self._fresh_bits = count(circuit.unused_bit())
        self._definite = set[Wire]()
        """Wires that are in a basis state, given all that was measured."""
        self._bits: dict[Wire, Bit] = {}
        """The bit that a wire equals, or `~bit` for its negation."""
        self._steps: list[Step] = []

    def run(self, steps: Sequence[Step]) -> list[Step]:
        for index, (step, measurable) in enumerate(zip(steps, self._measurable, strict=True)):
            stays_definite = False
            if type(step) is Gate:
                stays_definite = self._gate(step, measurable)
            else:
                self._steps.append(step)
            for wire in changed_by(step):
                self._bits.pop(wire, None)
                if isinstance(step, Alloc | Measure | Reset):
                    self._definite.add(wire)
                elif not stays_definite:
                    self._definite.discard(wire)
            if stays_definite and index in self._copies and type(step) is Gate:
                self._bits[step.targets[0]] = self._test(step.controls[0], step.origin)
        return self._steps

    def _gate(self, gate: Gate, measurable: frozenset[Wire]) -> bool:
        """Says whether the gate takes a definite target to a definite one."""
        classical = [
            c for c in gate.controls if wire_of(c) in measurable or wire_of(c) in self._definite
        ][:_MOST_NESTED]
        if not gate.targets and len(classical) == len(gate.controls):
            # The last control of a phase is in effect its target.
            classical = classical[:-1]
        quantum = tuple([c for c in gate.controls if c not in classical])
        step: Step = gate._replace(controls=quantum)
        for control in reversed(classical):
            bit = self._test(control, gate.origin)
            step = If(bit, (step,)) if bit >= 0 else If(~bit, (), (step,))
        self._steps.append(step)
        return not quantum and gate.kind in (Kind.X, Kind.Y, Kind.RZ)

    def _test(self, control: Control, origin: str) -> Bit:
        """The bit that is 1 where the control holds, or `~bit` if it is 0 there."""
        wire = wire_of(control)
        if wire not in self._bits:
            self._bits[wire] = next(self._fresh_bits)
            self._definite.add(wire)
            self._steps.append(Measure(wire, self._bits[wire], origin=origin))
        return self._bits[wire] if control >= 0 else ~self._bits[wire]


def _merged(steps: Sequence[Step]) -> Block:
    """Neighbouring tests of one bit as one test, unless an arm measures into that bit."""
    merged: list[Step] = []
    for bit, group in groupby(steps, _tested_bit):
        if bit is None:
            merged += group
            continue
        tests = [step for step in group if type(step) is If]
        then = [step for test in tests for step in test.then]
        otherwise = [step for test in tests for step in test.otherwise]
        merged.append(If(bit, _merged(then), _merged(otherwise)))
    return tuple(merged)


def _tested_bit(step: Step) -> Bit | None:
    return step.bit if type(step) is If and step.bit not in bits_written(step) else None
