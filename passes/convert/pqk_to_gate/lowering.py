"""
From a built circuit to gates.

Each label is a qubit, whatever the branch. Where the label has no wire, its qubit is spare: either
still zero, or dirty and reset when a wire begins on it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, groupby

from ....dialects.gate.circuit import (
    Alloc,
    Bit,
    Circuit,
    Controlled,
    Fate,
    Gate,
    Kind,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    flip,
    phase,
    walk,
)
from ....dialects.gate.in_place import move_to
from ....dialects.gate.subcircuits import Definition, looped
from ....dialects.pqk import crl
from ....dialects.pqk.diagrams import NO_VARIABLE, Diagram, Diagrams
from ....support.limits import Limit
from .conditionals import Conditionals
from .lifetimes import with_lifetimes

LIFTED = "lifted"

_PHASES = {"Z": 1.0, "CZ": 1.0, "S": 0.5, "T": 0.25, "Sdg": -0.5, "Tdg": -0.25}
_FLIPS = ("Init1", "CNOT", "Toffoli")


def lower(built: crl.BuiltCircuit, *, keep_loops: bool = False) -> Circuit:
    lowering = _Lowering(built, keep_loops)
    steps = lowering.block(built.steps)
    outputs = lowering.homes()
    steps += lowering.deliver(built.result, outputs)
    inputs = tuple(range(len(built.inputs)))
    steps = with_lifetimes(steps, inputs, outputs, lowering.dirty, lowering.ancillas)
    lifted = tuple(map(lowering.bit_of, built.register))
    registers = {LIFTED: lifted} if lifted else {}
    return Circuit(
        inputs, steps, outputs, registers=registers, clean_releases=lowering.clean_releases
    )


class _Lowering:
    def __init__(self, built: crl.BuiltCircuit, keep_loops: bool) -> None:
        self._keeps_loops = keep_loops
        self.dirty = set(range(len(built.inputs)))
        """The qubits that may not be zero, whether or not a wire is on them."""
        self.ancillas = set[Wire]()
        """Those that are no label, and come with their allocation and release."""
        self.clean_releases = True
        self._built = built
        self._diagrams = Diagrams()
        self._new_wires, self._new_bits = count(built.labels), count()
        self._gates_left = Limit.GATES.most
        self._controls: tuple[Wire, ...] = ()
        self.bit_of = defaultdict[str, Bit](self._new_bits.__next__).__getitem__
        self._branch = Conditionals(self.bit_of, self._new_bits.__next__, self._new_ancilla).branch

    def _new_ancilla(self) -> Wire:
        self.ancillas.add(wire := next(self._new_wires))
        return wire

    def block(self, steps: Iterable[crl.Step]) -> list[Step]:
        lowered: list[Step | None] = []
        measured: dict[Wire, int] = {}
        for step in steps:
            if isinstance(step, crl.Lift) or _is_primitive(step, "Discard"):
                # Lifting measures anyway, and discarding hides whether it happened.
                for wire in crl.labels_of(step):
                    if wire in measured:
                        lowered[measured.pop(wire)] = None
            elif measured:
                for wire in crl.labels_of(step):
                    measured.pop(wire, None)
            if _is_primitive(step, "Meas"):
                measured.update(dict.fromkeys(crl.labels_of(step), len(lowered)))
            lowered += self._step(step)
        return [step for step in lowered if step is not None]

    def _step(self, step: crl.Step) -> list[Step]:
        match step:
            case crl.Lift(wire, variable):
                return [Measure(wire, self.bit_of(variable), origin=step.origin)]
            case crl.When(test, zero, one):
                touched = step.labels
                before = self.dirty & touched
                otherwise = self.block(zero)
                after = self.dirty & touched
                self.dirty -= after
                self.dirty |= before
                then = self.block(one)
                self.dirty |= after
                return self._branch(test, then, otherwise)
            case crl.Controlled(control, wires, body):
                # A reset cannot be controlled, so those that the body needs come first.
                spare = sorted(step.labels - {control, *wires})
                steps = self._clear(spare)
                self.dirty.difference_update(spare)
                outer, self._controls = self._controls, (*self._controls, control)
                steps += _joined(self.block(body))
                self._controls = outer
                return steps
            case crl.Repeat():
                return self._repeat(step)
            case crl.Relabel(inputs, outputs):
                return self._controlled(self._move(inputs, outputs))
            case crl.Apply(operator, inputs, outputs):
                steps = self._clear(outputs[len(inputs) :])
                self.dirty.update(outputs)
                if operator.imported is not None:
                    self.dirty.difference_update(inputs[len(outputs) :])
                    inlined = self._inline(operator.imported, max(inputs, outputs, key=len))
                    return steps + self._controlled(inlined)
                if operator.name == crl.TERMINATE:
                    return self._terminate(inputs[0], step.origin)
                return steps + self._controlled(self._primitive(step))

    def _repeat(self, loop: crl.Repeat) -> list[Step]:
        """Rounds are written out until one leaves the same qubits dirty as it found."""
        lifted = {step.variable for step in crl.walk(loop.body) if isinstance(step, crl.Lift)}
        is_closed = loop.names <= lifted and lifted.isdisjoint(self._built.register)
        steps: list[Step] = []
        for left in range(loop.times, 0, -1):
            before = self.dirty & loop.labels
            once = self.block(loop.body)
            if self._keeps_loops and is_closed and before == self.dirty & loop.labels and once:
                return [*steps, looped(once, left, clean_releases=self.clean_releases)]
            Limit.GATES.check(len(steps) + left * max(len(once), 1) // 4)
            steps += once
        return steps

    def _controlled(self, steps: list[Step]) -> list[Step]:
        return [Controlled(self._controls, tuple(steps))] if self._controls and steps else steps

    def _terminate(self, wire: Wire, origin: str) -> list[Step]:
        """The flag is a qubit of its own, since the label's may hold a wire on another branch."""
        flag = self._new_ancilla()
        self.dirty.discard(wire)
        swap = self._controlled([Gate(Kind.SWAP, (wire, flag), origin=origin)])
        return [Alloc(flag), *swap, Release(flag, Fate.FLAG)]

    def _clear(self, wires: Sequence[Wire]) -> list[Step]:
        return [Reset(wire) for wire in wires if wire in self.dirty]

    def _primitive(self, step: crl.Apply) -> list[Step]:
        name, wires, origin = step.operator.name, step.outputs, step.origin
        angle = step.operator.angle or 0.0
        if name in ("Init0", "Discard"):
            return []
        if name == "Meas":
            return [Measure(wires[0], next(self._new_bits), origin=origin)]
        if name in _PHASES or name == "P":
            return [phase(_PHASES.get(name, angle), *wires, origin=origin)]
        if name in _FLIPS:
            return [flip(wires[-1], *wires[:-1], origin=origin)]
        return [Gate(Kind(name.lower()), wires, (), angle, origin)]

    def _move(self, held: Sequence[Wire], homes: Sequence[Wire]) -> list[Step]:
        swaps = move_to([], held, homes)
        for swap in swaps:
            assert isinstance(swap, Gate)
            if len(self.dirty.intersection(swap.targets)) == 1:
                self.dirty.symmetric_difference_update(swap.targets)
        return swaps

    def _inline(self, circuit: Circuit, wires: Sequence[Wire]) -> list[Step]:
        """In place: further outputs start on qubits that are zero, and spent inputs end so."""
        self._gates_left -= sum(1 for _ in walk(circuit.steps))
        if self._gates_left < 0:
            raise Limit.GATES.exceeded()
        self.clean_releases &= circuit.clean_releases
        fresh = (self._new_ancilla() for _ in count())
        return list(Definition.in_place("", circuit).on(wires, fresh, self._new_bits, ""))

    def homes(self) -> tuple[Wire, ...]:
        """The qubits of the outputs: those of one branch, and new ones where it is short."""
        result = self._built.result
        while result.first != NO_VARIABLE:
            halves = self._diagrams.halves(result, result.first)
            result = max(halves, key=lambda half: len(crl.labels_in(half)))
        held = crl.labels_in(result)
        return (*held, *(next(self._new_wires) for _ in range(len(held), self._built.width)))

    def deliver(self, result: Diagram, homes: Sequence[Wire]) -> list[Step]:
        """Brings each branch's wires to the outputs, and clears the outputs that it lacks."""
        self._diagrams.spend(10 + len(homes))
        if result.first == NO_VARIABLE:
            held = crl.labels_in(result)
            return self._move(held, homes[: len(held)]) + self._clear(homes[len(held) :])
        zero, one = self._diagrams.halves(result, result.first)
        before = set(self.dirty)
        self._diagrams.spend(len(before) // 16)
        otherwise = self.deliver(zero, homes)
        after, self.dirty = self.dirty, before
        then = self.deliver(one, homes)
        self.dirty |= after
        return self._branch(self._built.variables[result.first], then, otherwise)


def _joined(steps: Iterable[Step]) -> list[Step]:
    """Neighbours under the same controls share a region, in which later passes find structure."""
    joined: list[Step] = []
    for controls, run in groupby(steps, lambda s: s.controls if type(s) is Controlled else ()):
        if controls:
            bodies = (step.body for step in run if type(step) is Controlled)
            joined.append(Controlled(controls, tuple(step for body in bodies for step in body)))
        else:
            joined += run
    return joined


def _is_primitive(step: crl.Step, name: str) -> bool:
    return isinstance(step, crl.Apply) and step.operator.name == name and not step.operator.imported
