"""
A `gate` function as plain values.

An xDSL operation costs some fifty times as much to make as a tuple, so passes, backends and the
simulator work on this view of a function. It holds exactly what the operations do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ...support.angles import Angle, wrap

if TYPE_CHECKING:
    from xdsl.ir import Operation, SSAValue

    from .layout import Layout

Wire = int
"""A qubit. Numbers are not negative, and say nothing about where the qubit is placed."""

Control = int
"""`wire` asks for the wire to be 1, and `~wire` for it to be 0."""

Bit = int
"""A classical bit. It is 0 until it is measured into."""


def wire_of(control: Control) -> Wire:
    return control if control >= 0 else ~control


class Kind(StrEnum):
    """Looking up a member costs as much as a call, so loops over all gates keep theirs at hand."""

    X = "x"
    Y = "y"
    H = "h"
    RX = "rx"
    RY = "ry"
    RZ = "rz"
    SWAP = "swap"
    PHASE = "phase"
    """Has no target. It is `gphase` alone, Z, S, T or `p` with one control, and CZ with two."""


ROTATIONS = frozenset({Kind.RX, Kind.RY, Kind.RZ})
_CLIFFORD_T_ANGLES = frozenset({0.25, -0.25, 0.5, -0.5, 1.0})


class Gate(NamedTuple):
    """No wire occurs twice. The order of the controls means nothing."""

    kind: Kind
    targets: tuple[Wire, ...]
    controls: tuple[Control, ...] = ()
    angle: Angle = 0.0
    origin: str = ""
    """The source definition to charge the gate to. Gates that replace this one inherit it."""

    def inverse(self) -> Gate:
        if not self.angle:
            return self
        angle = wrap(-self.angle) if self.kind is Kind.PHASE else -self.angle
        return Gate(self.kind, self.targets, self.controls, angle, self.origin)

    def under(self, controls: tuple[Control, ...]) -> Gate:
        return Gate(self.kind, self.targets, controls + self.controls, self.angle, self.origin)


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


class _Nested(_HasOrigin):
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
class If(_Nested):
    bit: Bit
    then: Block
    otherwise: Block = ()

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.then, self.otherwise


@dataclass(frozen=True)
class Controlled(_Nested):
    """A unitary body, applied where the controls hold. It does not change the controls."""

    controls: tuple[Control, ...]
    body: Block

    @property
    def blocks(self) -> tuple[Block, ...]:
        return (self.body,)


@dataclass(frozen=True)
class Conjugate(_Nested):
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
class Loop(_Nested, Opaque):  # pyright: ignore[reportIncompatibleVariableOverride]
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
_COMPOUND = _Nested, Opaque


@dataclass(frozen=True)
class Circuit:
    """
    Every wire is an input or is allocated, and ends as an output or is released.

    After `fold-controls` a circuit is flat: it has no `Controlled` and no `Conjugate`, and no wire
    is allocated twice. Passes on flat circuits keep them so.
    """

    inputs: tuple[Wire, ...]
    steps: Sequence[Step]
    outputs: tuple[Wire, ...]
    measured: bool = False
    """Whether the outputs are measured into `out`, so that only their outcomes matter."""
    registers: Mapping[str, tuple[Bit, ...]] = field(default_factory=dict[str, tuple[Bit, ...]])
    """The bits that the user sees, such as `lifted`. Other bits are scratch."""
    gate_set: str = "native"
    """The gate set that passes keep it in. It becomes `native` if some gate is not in that set."""
    clean_releases: bool = False
    """Whether each zero release also holds in the runs that fail only after it."""
    layout: Layout | None = None
    no_reset: bool = False
    """Whether placing it may add no reset, so that only a zero release frees a qubit."""

    def __post_init__(self) -> None:
        if self.gate_set != "native" and not is_in_gate_set(self.steps, self.gate_set):
            object.__setattr__(self, "gate_set", "native")

    @property
    def keeps_qubits(self) -> bool:
        """Whether its qubits keep the places that they had in the source."""
        return bool(self.layout and self.layout.qubits)

    def unused_wire(self) -> Wire:
        """It and all later numbers are free."""
        return max((*self.inputs, highest_allocated(self.steps))) + 1

    def unused_bit(self) -> Bit:
        bits = [bit for register in self.registers.values() for bit in register]
        return max(bits + bits_used(self.steps), default=-1) + 1


def phase(angle: Angle, *controls: Control, origin: str = "") -> Gate:
    return Gate(Kind.PHASE, (), controls, wrap(angle), origin)


def flip(target: Wire, *controls: Control, origin: str = "") -> Gate:
    return Gate(Kind.X, (target,), controls, 0.0, origin)


def wires_of(step: Step) -> Iterable[Wire]:
    if not isinstance(step, Gate):
        return step.wires if isinstance(step, _COMPOUND) else (step.wire,)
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
    inner = step.written if isinstance(step, _Nested) else ()
    return (*step.used_bits, *inner) if isinstance(step, Opaque) else inner


def changed_by(step: Step) -> Iterable[Wire]:
    """Two steps commute if neither changes a wire of the other."""
    if isinstance(step, Gate):
        return step.targets
    return step.changed if isinstance(step, _COMPOUND) else (step.wire,)


def may_fail(step: Step) -> bool:
    """Whether it may raise a flag."""
    if type(step) is Gate:
        return False
    if isinstance(step, _COMPOUND):
        return step.may_fail
    return type(step) is Release and step.fate is Fate.FLAG


def is_in_gate_set(steps: Iterable[Step], gate_set: str) -> bool:
    """For `cx` and `clifford+t`. What opaque steps hold does not count."""
    is_discrete = gate_set == "clifford+t"
    if not is_discrete and gate_set != "cx":
        return False
    x, diagonal, swap = Kind.X, Kind.PHASE, Kind.SWAP
    for step in steps:
        if type(step) is not Gate:
            if type(step) is Controlled or type(step) is Conjugate:
                return False
            if type(step) is If and not is_in_gate_set((*step.then, *step.otherwise), gate_set):
                return False
            continue
        kind, controls = step.kind, step.controls
        if not controls:
            fits = kind is not swap and not (is_discrete and kind in ROTATIONS)
        elif len(controls) == 1:
            is_named = not is_discrete or step.angle in _CLIFFORD_T_ANGLES
            fits = controls[0] >= 0 and (kind is x or (kind is diagonal and is_named))
        else:
            is_cz = kind is diagonal and step.angle == 1 and len(controls) == 2
            fits = is_discrete and is_cz and min(controls) >= 0
        if not fits:
            return False
    return True


def with_blocks(step: Step, rewrite: Callable[[Block], Sequence[Step]]) -> Step:
    """The step with each of its blocks rewritten, if it has any."""
    if type(step) is Loop:
        return replace(step, body=tuple(rewrite(step.body)))
    if not isinstance(step, _Nested):
        return step
    blocks = [tuple(rewrite(block)) for block in step.blocks]
    match step:
        case If(bit):
            return If(bit, *blocks, origin=step.origin)
        case Controlled(controls):
            return Controlled(controls, *blocks, origin=step.origin)
        case Conjugate():
            return Conjugate(*blocks, origin=step.origin)


def size_of(steps: Iterable[Step]) -> int:
    return sum(
        1 if type(step) is Gate else step.size if isinstance(step, _COMPOUND) else 0
        for step in steps
    )


def highest_allocated(steps: Iterable[Step]) -> Wire:
    """At any depth. -1 if nothing is allocated."""
    highest = -1
    for step in steps:
        if type(step) is Alloc:
            highest = max(highest, step.wire)
        elif isinstance(step, _Nested):
            highest = max(highest, step.highest_allocated)
    return highest


def walk(steps: Iterable[Step]) -> Iterator[Step]:
    """Every step, at any depth, outer ones first."""
    pending = [iter(steps)]
    while pending:
        for step in pending[-1]:
            yield step
            if type(step) is not Gate and isinstance(step, _Nested):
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


def inverse(steps: Sequence[Step]) -> Block:
    """The inverse of unitary steps."""
    return tuple([s.inverse() if type(s) is Gate else _inverse(s) for s in reversed(steps)])


def _inverse(step: Step) -> Step:
    match step:
        case Gate() | Opaque():
            return step.inverse()
        case Alloc(wire):
            return Release(wire)
        case Release(wire, Fate.ZERO):
            return Alloc(wire)
        case Controlled(controls, body):
            return Controlled(controls, inverse(body))
        case Conjugate(compute, action):
            return Conjugate(compute, inverse(action))
        case _:
            raise ValueError(f"{step} has no inverse")


def renamed(steps: Iterable[Step], names: Mapping[Wire, Wire]) -> Block:
    """The same steps on other wires. Wires that `names` leaves out stay."""
    return tuple([renamed_step(step, names) for step in steps])


def renamed_step(step: Step, names: Mapping[Wire, Wire]) -> Step:
    if isinstance(step, Gate):
        return renamed_gate(step, names)
    if not isinstance(step, _COMPOUND):
        wire = names.get(step.wire, step.wire)
        if wire == step.wire:
            return step
        if isinstance(step, Release):
            return Release(wire, step.fate, origin=step.origin)
        if isinstance(step, Measure):
            return Measure(wire, step.bit, origin=step.origin)
        return type(step)(wire, origin=step.origin)
    if isinstance(step, Controlled):
        controls = renamed_controls(step.controls, names)
        return Controlled(controls, renamed(step.body, names), origin=step.origin)
    if isinstance(step, Opaque):
        return replace(step, wires=renamed_controls(step.wires, names))
    return with_blocks(step, lambda block: renamed(block, names))


def renamed_gate(gate: Gate, names: Mapping[Wire, Wire]) -> Gate:
    targets = gate.targets and renamed_controls(gate.targets, names)
    controls = gate.controls and renamed_controls(gate.controls, names)
    if targets == gate.targets and controls == gate.controls:
        return gate
    return Gate(gate.kind, targets, controls, gate.angle, gate.origin)


def renamed_controls(
    controls: tuple[Control, ...], names: Mapping[Wire, Wire]
) -> tuple[Control, ...]:
    result: list[Control] = []
    for control in controls:
        result.append(
            names.get(control, control) if control >= 0 else ~names.get(~control, ~control)
        )
    return tuple(result)
