"""The steps of a circuit other than gates, and what can be asked of any step."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING

from .gates import Control, Gate, Wire, wire_of

if TYPE_CHECKING:
    from xdsl.ir import Operation, SSAValue


Bit = int
"""A classical bit. It is 0 until it is measured into."""


class Fate(Enum):
    """Why a qubit may be released."""

    ZERO = "zero"
    """It is |0> in every run that does not fail. See `Circuit.clean_releases`."""
    FLAG = "flag"
    """It is measured into `err`: the run fails if it is 1."""
    DISCARD = "discard"
    """It is traced out."""


@dataclass(frozen=True, slots=True, eq=False)
class _HasOrigin:
    origin: str = field(default="", kw_only=True, compare=False, repr=False)
    """As for a gate."""


# Dataclasses, because tuples of different kinds would compare equal.
@dataclass(frozen=True, slots=True)
class Alloc(_HasOrigin):
    wire: Wire


@dataclass(frozen=True, slots=True)
class Release(_HasOrigin):
    wire: Wire
    fate: Fate = Fate.ZERO


@dataclass(frozen=True, slots=True)
class Measure(_HasOrigin):
    """The qubit stays, in the state that was seen."""

    wire: Wire
    bit: Bit


@dataclass(frozen=True, slots=True)
class Reset(_HasOrigin):
    wire: Wire


class Nested(_HasOrigin):
    """Holds blocks. A block releases exactly the qubits that it allocates."""

    @property
    def blocks(self) -> tuple[Block, ...]:
        raise NotImplementedError

    @cached_property
    def wires(self) -> frozenset[Wire]:
        """The outer wires that it touches."""
        steps = [step for block in self.blocks for step in block]
        wires = {wire_of(c) for c in self.controls} if isinstance(self, Controlled) else set[Wire]()
        for step in steps:
            wires.update(wires_of(step))
        return frozenset(wires.difference(step.wire for step in steps if type(step) is Alloc))

    @cached_property
    def changed(self) -> frozenset[Wire]:
        """Those of its wires that it does more with than read."""
        changed = set[Wire]()
        for block in self.blocks:
            for step in block:
                changed.update(changed_by(step))
        return self.wires & changed

    @cached_property
    def written(self) -> tuple[Bit, ...]:
        """The bits that its blocks may write."""
        return tuple([bit for block in self.blocks for step in block for bit in bits_written(step)])

    @cached_property
    def size(self) -> int:
        """How many gates are written inside it."""
        return sum(map(size_of, self.blocks))

    @cached_property
    def may_fail(self) -> bool:
        return any(may_fail(step) for block in self.blocks for step in block)

    @cached_property
    def highest_allocated(self) -> Wire:
        return max(map(highest_allocated, self.blocks))


@dataclass(frozen=True)
class If(Nested):
    bit: Bit
    then: Block
    otherwise: Block = ()

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.then, self.otherwise


@dataclass(frozen=True)
class Controlled(Nested):
    """A unitary body, applied where the controls hold. It does not change the controls."""

    controls: tuple[Control, ...]
    body: Block

    @property
    def blocks(self) -> tuple[Block, ...]:
        return (self.body,)


@dataclass(frozen=True)
class Conjugate(Nested):
    """`compute`, `action`, then the inverse of `compute`. Only the action needs controlling."""

    compute: Block
    action: Block

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.compute, self.action


class Opaque(_HasOrigin):
    """
    A step that passes on flat circuits keep and do not look into. It acts in place.

    A subclass is a frozen dataclass with a field `wires`. Its other fields refer to wires only by
    their position there, so that renaming is the same for all.
    """

    wires: tuple[Wire, ...]
    """No wire occurs twice."""

    @property
    def name(self) -> str:
        """That of its operation, for errors."""
        raise NotImplementedError

    @property
    def used_bits(self) -> tuple[Bit, ...]:
        """The bits that it may read or write."""
        return ()

    @property
    def changed(self) -> Sequence[Wire]:
        """Those of its wires that it does more with than read, as a control does."""
        return self.wires

    @property
    def is_unitary(self) -> bool:
        """If so, it has `inverse` and `under`. If not, it keeps its order among its like."""
        return False

    @property
    def may_fail(self) -> bool:
        """Whether it may raise a flag."""
        return False

    @property
    def size(self) -> int:
        """How many gates it counts as."""
        return 0

    def inverse(self) -> Step:
        raise ValueError(f"{self.name} has no inverse")

    def under(self, controls: tuple[Control, ...]) -> Step:
        raise ValueError(f"{self.name} cannot be controlled")

    def expanded(self, wires: Iterator[Wire], bits: Iterator[Bit]) -> Sequence[Step] | None:
        """What it means in simpler steps, which take new wires and bits from these. Or None."""
        return None

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        """Its operation, on the values of `wires` and of `used_bits`."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Foreign(Opaque):
    """Another dialect's operation. It may do anything to its qubits, and keeps its order."""

    op: Operation
    values: tuple[SSAValue, ...]
    """The qubits and then the bits that it uses, as the operation names them."""
    wires: tuple[Wire, ...]
    bits: tuple[Bit, ...] = ()
    has_flags: bool = False

    @property
    def name(self) -> str:
        return self.op.name

    @property
    def used_bits(self) -> tuple[Bit, ...]:
        return self.bits

    @property
    def may_fail(self) -> bool:
        return self.has_flags

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        renaming = dict(zip(self.values, (*qubits, *bits), strict=True))
        for inner in self.op.walk():
            inner.operands = [renaming.get(value, value) for value in inner.operands]
        if self.op.parent is not None:
            self.op.detach()
        return self.op


@dataclass(frozen=True)
class Loop(Nested, Opaque):  # pyright: ignore[reportIncompatibleVariableOverride]
    """Runs while the bit has the value. Backends meet it; passes see a `While` in its place."""

    bit: Bit
    value: bool
    body: Block

    @property
    def blocks(self) -> tuple[Block, ...]:
        return (self.body,)

    @property
    def name(self) -> str:
        return "gate.while"

    @property
    def used_bits(self) -> tuple[Bit, ...]:
        return (self.bit,)


Step = Gate | Alloc | Release | Measure | Reset | If | Controlled | Conjugate | Opaque
Block = tuple[Step, ...]
COMPOUND = Nested, Opaque


def wires_of(step: Step) -> Iterable[Wire]:
    if not isinstance(step, Gate):
        return step.wires if isinstance(step, COMPOUND) else (step.wire,)
    controls = step.controls
    for control in controls:
        if control < 0:
            return (*step.targets, *[c if c >= 0 else ~c for c in controls])
    return step.targets + controls


def bits_used(steps: Iterable[Step]) -> list[Bit]:
    """Once for each step, at any depth, that may read or write one."""
    bits: list[Bit] = []
    for step in walk([step for step in steps if type(step) is not Gate]):
        if isinstance(step, Measure | If):
            bits.append(step.bit)
        elif isinstance(step, Opaque):
            bits += step.used_bits
    return bits


def bits_written(step: Step) -> Sequence[Bit]:
    if isinstance(step, Measure):
        return (step.bit,)
    inner = step.written if isinstance(step, Nested) else ()
    return (*step.used_bits, *inner) if isinstance(step, Opaque) else inner


def changed_by(step: Step) -> Iterable[Wire]:
    """Two steps commute if neither changes a wire of the other."""
    if isinstance(step, Gate):
        return step.targets
    return step.changed if isinstance(step, COMPOUND) else (step.wire,)


def may_fail(step: Step) -> bool:
    """Whether it may raise a flag."""
    if type(step) is Gate:
        return False
    if isinstance(step, COMPOUND):
        return step.may_fail
    return type(step) is Release and step.fate is Fate.FLAG


def size_of(steps: Iterable[Step]) -> int:
    return sum(
        1 if type(step) is Gate else step.size if isinstance(step, COMPOUND) else 0
        for step in steps
    )


def highest_allocated(steps: Iterable[Step]) -> Wire:
    """At any depth. -1 if nothing is allocated."""
    highest = -1
    for step in steps:
        if type(step) is Alloc:
            highest = max(highest, step.wire)
        elif isinstance(step, Nested):
            highest = max(highest, step.highest_allocated)
    return highest


def walk(steps: Iterable[Step]) -> Iterator[Step]:
    """Every step, at any depth, outer ones first."""
    pending = [iter(steps)]
    while pending:
        for step in pending[-1]:
            yield step
            if type(step) is not Gate and isinstance(step, Nested):
                pending += map(iter, reversed(step.blocks))
                break
        else:
            pending.pop()


def is_unitary(steps: Iterable[Step]) -> bool:
    """Whether the steps can be controlled and inverted."""
    return not any(
        isinstance(step, Measure | Reset | If)
        or (isinstance(step, Opaque) and not step.is_unitary)
        or (isinstance(step, Release) and step.fate is not Fate.ZERO)
        for step in walk(steps)
    )
