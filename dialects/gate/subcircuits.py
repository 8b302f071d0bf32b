"""Steps that run a circuit of their own: kept calls and counted loops."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING

from ...support.limits import Limit
from .circuit import (
    Alloc,
    Bit,
    Block,
    Circuit,
    Control,
    Controlled,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Opaque,
    Release,
    Step,
    Wire,
    changed_by,
    inverse,
    is_unitary,
    may_fail,
    renamed,
    size_of,
    walk,
    wire_of,
    wires_of,
    with_blocks,
)
from .in_place import move_to
from .provenance import named

if TYPE_CHECKING:
    from xdsl.dialects.func import FuncOp


@dataclass(frozen=True, eq=False)
class Definition:
    """
    A circuit that steps share. Its registers' bits are its user's, and others are new in each run.

    Input k comes from a step's wire k, and output k goes to its wire `places[k]`. Wires that give
    no input are |0> before, and those that get no output are |0> afterwards.
    """

    name: str
    circuit: Circuit
    places: tuple[int, ...]
    function: FuncOp | None = None
    """Where it was read from."""
    _variants: dict[tuple[bool, tuple[bool, ...]], Definition] = field(
        default_factory=dict[tuple[bool, tuple[bool, ...]], "Definition"], init=False, repr=False
    )

    @classmethod
    def in_place(cls, name: str, circuit: Circuit) -> Definition:
        return cls(name, circuit, tuple(range(len(circuit.outputs))))

    @cached_property
    def width(self) -> int:
        """How many wires a step gives it."""
        return max(len(self.circuit.inputs), max(self.places, default=-1) + 1)

    @cached_property
    def is_in_place(self) -> bool:
        return self.places == tuple(range(len(self.circuit.inputs)))

    @cached_property
    def stands_alone(self) -> bool:
        """Whether steps may share it: its bits are its own, and can be renamed."""
        circuit = self.circuit
        hides_bits = any(isinstance(s, Opaque) and s.used_bits for s in walk(circuit.steps))
        return not (circuit.measured or circuit.registers or hides_bits)

    @cached_property
    def size(self) -> int:
        return unrolled_size(self.circuit.steps)

    @cached_property
    def is_unitary(self) -> bool:
        return is_unitary(self.circuit.steps)

    @cached_property
    def may_fail(self) -> bool:
        return any(map(may_fail, self.circuit.steps))

    @cached_property
    def changed(self) -> tuple[int, ...]:
        """The positions of the wires that it does more with than read."""
        circuit = self.circuit
        changed = {wire for step in circuit.steps for wire in changed_by(step)}
        ends = dict(zip(circuit.outputs, self.places, strict=True))
        read = {k for k, w in enumerate(circuit.inputs) if w not in changed and ends.get(w) == k}
        return tuple(k for k in range(self.width) if k not in read)

    def variant(self, adjoint: bool, controls: tuple[bool, ...]) -> Definition:
        """Inverted, and under further wires that must have these values. Each is made once."""
        if not adjoint and not controls:
            return self
        if (adjoint, controls) not in self._variants:
            wires = tuple(range(self.width + len(controls)))
            steps = self.on(wires[: self.width], count(len(wires)), count(), "")
            steps = inverse(steps) if adjoint else steps
            if controls:
                steps = (Controlled(_controls(wires, controls), steps),)
            name = self.name + "_adjoint" * adjoint + "_controlled" * bool(controls)
            circuit = Circuit(wires, steps, wires, clean_releases=self.circuit.clean_releases)
            self._variants[adjoint, controls] = Definition.in_place(name, circuit)
        return self._variants[adjoint, controls]

    def on(
        self, wires: Sequence[Wire], fresh: Iterator[Wire], bits: Iterator[Bit], name: str
    ) -> Block:
        """Its steps on these wires. Those with no origin of their own are charged to `name`."""
        circuit, homes = self.circuit, [wires[place] for place in self.places]
        names = dict(zip(circuit.inputs, wires, strict=False))
        lives = Counter(step.wire for step in walk(circuit.steps) if type(step) is Alloc)
        empty = set(wires[len(circuit.inputs) :])
        for wire, home in zip(circuit.outputs, homes, strict=True):
            if home in empty and wire not in names and lives[wire] == 1:
                names[wire] = home
        names.update({wire: next(fresh) for wire in lives if wire not in names})
        outer, steps = set(wires), list[Step]()
        shared = {bit: bit for register in circuit.registers.values() for bit in register}
        for step in _adopted(renamed(circuit.steps, names), shared, bits, name):
            if not isinstance(step, Alloc | Release) or step.wire not in outer:
                steps.append(step)
            elif type(step) is Release and step.fate is not Fate.ZERO:
                spare = next(fresh)
                steps += Alloc(spare), Gate(Kind.SWAP, (step.wire, spare))
                steps.append(replace(step, wire=spare))
        held = [names[wire] for wire in circuit.outputs]
        return (*move_to(steps, held, homes), *(Release(w) for w in held if w not in outer))


def with_new_bits(steps: Sequence[Step], fresh: Iterator[Bit]) -> Block:
    return _adopted(tuple(steps), {}, fresh, "")


def _adopted(steps: Block, names: dict[Bit, Bit], fresh: Iterator[Bit], name: str) -> Block:
    """With new bits, and with `name` for a missing origin."""

    def adopt(step: Step) -> Step:
        if type(step) is Gate:
            if step.origin or not name:
                return step
            return step._replace(origin=named(step.origin, name))
        if isinstance(step, Measure | If):
            if step.bit not in names:
                names[step.bit] = next(fresh)
            step = replace(step, bit=names[step.bit])
        elif isinstance(step, Opaque) and name and not step.origin:
            step = replace(step, origin=named(step.origin, name))
        return with_blocks(step, lambda block: _adopted(block, names, fresh, name))

    return tuple([adopt(step) for step in steps])


def _controls(wires: Sequence[Wire], values: Sequence[bool]) -> tuple[Control, ...]:
    last = wires[len(wires) - len(values) :]
    return tuple([wire if value else ~wire for wire, value in zip(last, values, strict=True)])


@dataclass(frozen=True)
class Subcircuit(Opaque):
    definition: Definition
    wires: tuple[Wire, ...]

    @property
    def runs(self) -> int:
        return 1

    @property
    def changed(self) -> Sequence[Wire]:
        return [self.wires[position] for position in self.definition.changed]

    @property
    def is_unitary(self) -> bool:
        return self.definition.is_unitary

    @property
    def may_fail(self) -> bool:
        return self.definition.may_fail

    @property
    def used_bits(self) -> tuple[Bit, ...]:
        return tuple([bit for bits in self.definition.circuit.registers.values() for bit in bits])

    @property
    def size(self) -> int:
        return 1


@dataclass(frozen=True)
class Call(Subcircuit):
    """In a flat circuit it has no controls and is no adjoint: its definition is a variant."""

    adjoint: bool = False
    controls: tuple[bool, ...] = ()
    """The values that its last wires must have."""

    @property
    def name(self) -> str:
        return "gate.call"

    def inverse(self) -> Call:
        return replace(self, adjoint=not self.adjoint)

    def under(self, controls: tuple[Control, ...]) -> Call:
        wires = (*self.wires, *map(wire_of, controls))
        return replace(self, wires=wires, controls=(*self.controls, *(c >= 0 for c in controls)))

    def specialized(self) -> Call:
        variant = self.definition.variant(self.adjoint, self.controls)
        return Call(variant, self.wires, origin=self.origin)

    def expanded(self, wires: Iterator[Wire], bits: Iterator[Bit]) -> Block:
        steps = self.definition.on(self.wires[: self.definition.width], wires, bits, self.origin)
        steps = inverse(steps) if self.adjoint else steps
        if self.controls:
            return (Controlled(_controls(self.wires, self.controls), steps),)
        return steps


@dataclass(frozen=True)
class Repeat(Subcircuit):
    """A counted loop. Its definition acts in place."""

    times: int

    @property
    def name(self) -> str:
        return "scf.for"

    @property
    def runs(self) -> int:
        return self.times

    def inverse(self) -> Repeat:
        return replace(self, definition=self.definition.variant(True, ()))

    def under(self, controls: tuple[Control, ...]) -> Repeat:
        variant = self.definition.variant(False, tuple([c >= 0 for c in controls]))
        return replace(self, definition=variant, wires=(*self.wires, *map(wire_of, controls)))

    def expanded(self, wires: Iterator[Wire], bits: Iterator[Bit]) -> Block:
        Limit.GATES.check(self.times * (len(self.definition.circuit.steps) + 1) // 4)
        rounds = (self.definition.on(self.wires, wires, bits, "") for _ in range(self.times))
        return tuple([step for steps in rounds for step in steps])


def looped(steps: Sequence[Step], times: int, *, clean_releases: bool = True) -> Repeat:
    """The steps must release the wires that they allocate, and no others."""
    local = {step.wire for step in steps if type(step) is Alloc}
    wires = tuple(dict.fromkeys(w for step in steps for w in wires_of(step) if w not in local))
    body = Circuit(wires, steps, wires, clean_releases=clean_releases)
    return Repeat(Definition.in_place("", body), wires, times, origin=steps[0].origin)


def unrolled_size(steps: Sequence[Step]) -> int:
    """How many gates there are once calls and loops are written out."""
    others = walk([step for step in steps if type(step) is not Gate])
    inner = (
        step.runs * step.definition.size - 1 for step in others if isinstance(step, Subcircuit)
    )
    return size_of(steps) + sum(inner)
