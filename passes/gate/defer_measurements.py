"""Moves every measurement to the end of a circuit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from xdsl.ir import Operation

from ...dialects.common import refuse
from ...dialects.gate.call_graph import written_out
from ...dialects.gate.circuit import (
    Alloc,
    Bit,
    Circuit,
    Control,
    Fate,
    Foreign,
    Gate,
    If,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    Wire,
    flip,
    is_unitary,
    renamed,
    walk,
)
from ...dialects.gate.ops import MeasureOp, ResetOp
from ...dialects.gate.origins import span_of_origin
from ...support.errors import CompileError
from ..base import CircuitPass


@dataclass(frozen=True)
class DeferMeasurements(CircuitPass):
    """
    Moves measurements to the end, so that a circuit needs no feed-forward and no reset.

    A conditional becomes a control on the qubit that was to be measured, or on a copy if that qubit
    changes later. A reset becomes a new qubit. The function is marked `qopt.no_reset`, so that a
    backend adds none either.
    """

    name = "defer-measurements"

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = written_out(circuit, lambda step: not step.is_unitary)
        if circuit.measured or not is_unitary(circuit.steps):
            circuit = replace(circuit, no_reset=True)
        if not any(isinstance(step, Measure | Reset | If) for step in walk(circuit.steps)):
            return circuit
        deferral = _Deferral(circuit)
        for step, is_stable in zip(circuit.steps, _stable(circuit.steps), strict=True):
            deferral.add(step, (), is_stable)
        outputs = tuple(deferral.names.get(wire, wire) for wire in circuit.outputs)
        return replace(circuit, steps=deferral.finish(outputs), outputs=outputs, gate_set="native")

    def must_rewrite(self, op: Operation) -> bool:
        return isinstance(op, MeasureOp | ResetOp)


def _stable(steps: Sequence[Step]) -> list[bool]:
    """For each measurement, whether its qubit keeps the value until it is reset or released."""
    changed, found = set[Wire](), list[bool]()
    for step in reversed(steps):
        found.append(type(step) is Measure and step.wire not in changed)
        if type(step) is Reset:
            changed.discard(step.wire)
            continue
        for inner in walk([step]):
            if type(inner) is Gate:
                changed.update(inner.targets)
            elif type(inner) is Reset:
                changed.add(inner.wire)
            elif isinstance(inner, Opaque):
                changed.update(inner.changed)
    return found[::-1]


class _Deferral:
    def __init__(self, circuit: Circuit) -> None:
        self.names: dict[Wire, Wire] = {}
        """The wire that stands for each one that has been reset."""
        self._circuit = circuit
        self._steps: list[Step] = []
        self._fresh = count(circuit.unused_wire())
        self._fresh_bits = count(circuit.unused_bit())
        self._holder: dict[Bit, Wire] = {}
        self._held: dict[Wire, Fate | None] = {}
        """The wires that stay until the end because they hold a bit, and how they are released."""

    def add(self, step: Step, controls: tuple[Control, ...], is_stable: bool = False) -> None:
        match step:
            case If(bit, then, otherwise):
                self._branch(bit, then, otherwise, controls)
            case Reset(wire):
                self._reset(wire, controls)
            case Measure(wire, bit):
                self._measure(self.names.get(wire, wire), bit, controls, is_stable)
            case Release(wire, fate):
                self._release(self.names.get(wire, wire), fate)
            case Gate():
                (gate,) = renamed([step], self.names)
                assert isinstance(gate, Gate)
                self._gate(gate, controls)
            case Foreign(op):
                refuse(op, f"measurements cannot be deferred past {op.name}, which is not a gate")
            case Opaque():
                self._opaque(step, controls)
            case _:
                self._steps.append(step)

    def _opaque(self, step: Opaque, controls: tuple[Control, ...]) -> None:
        if not controls and not step.used_bits:
            self._steps += renamed([step], self.names)
        elif (simpler := step.expanded(self._fresh, self._fresh_bits)) is not None:
            for inner in simpler:
                self.add(inner, controls)
        else:
            problem = f"measurements cannot be deferred past {step.name}"
            raise CompileError(span_of_origin(step.origin), problem)

    def _branch(
        self, bit: Bit, then: Sequence[Step], otherwise: Sequence[Step], outer: tuple[Control, ...]
    ) -> None:
        holder = self._holder.get(bit)
        arms = [(otherwise, outer)]
        if holder is not None:
            arms = [(then, (*outer, holder)), (otherwise, (*outer, ~holder))]
        for arm, controls in arms:
            for step in arm:
                self.add(step, controls)

    def _gate(self, gate: Gate, controls: tuple[Control, ...]) -> None:
        wanted = dict.fromkeys(controls + gate.controls)
        if not any(~control in wanted for control in wanted):
            self._steps.append(gate._replace(controls=tuple(wanted)))

    def _copy(self, wire: Wire, controls: tuple[Control, ...]) -> Wire:
        copy = next(self._fresh)
        self._steps.append(Alloc(copy))
        self._gate(flip(copy, wire), controls)
        return copy

    def _measure(self, wire: Wire, bit: Bit, controls: tuple[Control, ...], stable: bool) -> None:
        if stable:
            self._held.setdefault(wire, None)
            self._holder[bit] = wire
            return
        copy = self._copy(wire, controls)
        if controls and bit in self._holder:
            # Where the controls do not hold, the bit keeps its value.
            self._gate(flip(copy, self._holder[bit]), ())
            self._gate(flip(copy, self._holder[bit]), controls)
        self._held[copy], self._holder[bit] = Fate.DISCARD, copy

    def _reset(self, wire: Wire, controls: tuple[Control, ...]) -> None:
        current = self.names.get(wire, wire)
        if controls:
            copy = self._copy(current, controls)
            self._steps += flip(current, copy), Release(copy, Fate.DISCARD)
        else:
            self._release(current, Fate.DISCARD)
            self.names[wire] = next(self._fresh)
            self._steps.append(Alloc(self.names[wire]))

    def _release(self, wire: Wire, fate: Fate) -> None:
        if wire in self._held and fate is Fate.FLAG:
            # Later releases may rely on this flag, so it cannot wait. Its bits stay 0.
            del self._held[wire]
            self._holder = {bit: each for bit, each in self._holder.items() if each != wire}
        if wire in self._held:
            self._held[wire] = fate
        else:
            self._steps.append(Release(wire, fate))

    def finish(self, outputs: Sequence[Wire]) -> list[Step]:
        shown = [bit for bits in self._circuit.registers.values() for bit in bits]
        measured = [Measure(self._holder[bit], bit) for bit in shown if bit in self._holder]
        # An output that was measured has lost its phase, even if no one sees the bit.
        unseen = self._held.keys() - {step.wire for step in measured}
        measured += [Measure(wire, next(self._fresh_bits)) for wire in outputs if wire in unseen]
        releases = [Release(wire, fate) for wire, fate in self._held.items() if fate is not None]
        return [*self._steps, *measured, *releases]
