"""The state of a symbolic run of `rig` code, and the acts on single bits."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from xdsl.ir import SSAValue

from ....dialects.gate.circuit import Gate, Kind, Step, Wire, flip, phase
from ....dialects.logic.graph import ONE, ZERO, Signal, is_constant, negate
from ....dialects.logic.oracles import Flip, Phase
from ....dialects.value import shape_of
from ....support.angles import Angle, add_angles, wrap
from ....support.shapes import Product, Shape
from .logic import Logic
from .rope import Bit, Bits, Rope, has, join, places_of, replaced, shared

_WIDEST_WITH_DONT_CARES = 64
_DEEPEST_REDONE = 32

FIRST_SCRATCH: Wire = 1 << 30
"""Scratch wires are numbered from here by how deep they lie, so that equal code looks equal."""


def owned(bits: Iterable[Bit]) -> list[Wire]:
    return [bit for bit in bits if type(bit) is int]


def has_wires(bits: Bits) -> bool:
    return int in map(type, bits) if isinstance(bits, tuple) else has(bits, _is_wire)


def has_signals(bits: Bits) -> bool:
    return frozenset in map(type, bits) if isinstance(bits, tuple) else has(bits, _is_signal)


def has_variables(bits: Bits) -> bool:
    """Whether some signal is no constant."""
    return has(bits, _is_variable)


def _is_wire(bit: Bit) -> bool:
    return isinstance(bit, int)


def _is_signal(bit: Bit) -> bool:
    return not isinstance(bit, int)


def _is_variable(bit: Bit) -> bool:
    return not isinstance(bit, int) and not is_constant(bit)


def cut(bits: Bits, values: Sequence[SSAValue]) -> list[Bits]:
    """The bits of each value."""
    if len(values) == 1:
        return [bits]
    bits = shared(bits)
    bounds = accumulate([shape_of(value).width for value in values], initial=0)
    return [bits[start:end] for start, end in pairwise(bounds)]


@dataclass
class Trace:
    """
    What some code did.

    Wires are neither allocated nor released here. A new one is zero, and so is, in a run that does
    not fail, one that is left without being a result, a flag or garbage.
    """

    steps: list[Step] = field(default_factory=list[Step])
    flags: list[Bit] = field(default_factory=list[Bit])
    garbage: list[Wire] = field(default_factory=list[Wire])


@dataclass
class Scope:
    """A stretch of code during which some wires are read-only."""

    level: int
    variables: dict[Wire, Signal] = field(default_factory=dict[Wire, Signal])


class Context(NamedTuple):
    """What may yet be done to the steps that are emitted."""

    is_guarded: bool = False
    """They may be put under a condition."""
    is_undone: bool = False
    """They may be inverted, or their failure caught."""
    is_promised: bool = False
    """Their flags are dropped."""
    ignores_phases: bool = False
    is_attempted: bool = False


class Machine:
    def __init__(self, first_free: Wire, context: Context | None = None) -> None:
        context = context or Context()
        self.logic = Logic()
        self.trace = Trace()
        self.scope = Scope(0)
        self.next_wire = first_free
        self.origin = ""
        self.ignores_phases = context.ignores_phases
        self.promises = int(context.is_promised)
        """How many functions that are promised to be total are running."""
        self.open_attempts = int(context.is_attempted)
        """While a failure may be caught, what it leaves behind need not be a valid encoding."""
        self._checkpoints: dict[Signal, Signal] = {}
        self._unguarded = None if context.is_guarded else self.trace
        self._is_undone = context.is_undone

    @property
    def context(self) -> Context:
        is_attempted = bool(self.open_attempts)
        return Context(
            self.trace is not self._unguarded,
            self._is_undone or is_attempted,
            bool(self.promises) and not is_attempted and not self._is_undone,
            self.ignores_phases,
            is_attempted,
        )

    def new_wire(self) -> Wire:
        self.next_wire += 1
        return self.next_wire - 1

    @contextmanager
    def recording(self) -> Generator[Trace]:
        """Diverts what is emitted into a trace of its own."""
        outer, self.trace = self.trace, Trace()
        yield self.trace
        self.trace = outer

    @contextmanager
    def inner_scope(self) -> Generator[Scope]:
        outer, self.scope = self.scope, Scope(self.scope.level + 1)
        yield self.scope
        self.scope = outer

    @contextmanager
    def computing(self, *, is_classical: bool) -> Generator[Trace]:
        """Records code that will be undone, which takes away any phases if it is classical."""
        before = self.ignores_phases, self._is_undone
        self.ignores_phases, self._is_undone = self.ignores_phases or is_classical, True
        with self.recording() as trace:
            yield trace
        self.ignores_phases, self._is_undone = before

    def alternatives(self, arms: Sequence[Callable[[], Bits]]) -> list[tuple[Trace, Bits]]:
        """Records each arm. Only one of them is taken, so all may use the same new wires."""
        first_new = last_new = self.next_wire
        recorded: list[tuple[Trace, Bits]] = []
        for run in arms:
            self.next_wire = first_new
            with self.recording() as trace:
                recorded.append((trace, run()))
            last_new = max(last_new, self.next_wire)
        self.next_wire = last_new
        return recorded

    def replay(self, trace: Trace) -> None:
        self.trace.steps += trace.steps
        self.trace.flags += trace.flags
        self.trace.garbage += trace.garbage

    def read(self, bit: Bit, scope: Scope | None = None) -> Signal:
        """The bit as a signal. Its wire must not change while the scope lasts."""
        if not isinstance(bit, int):
            return bit
        scope = scope or self.scope
        if bit not in scope.variables:
            scope.variables[bit] = self.logic.variable(bit, scope.level)
        return scope.variables[bit]

    def read_value(
        self, bits: Bits, shape: Shape, scope: Scope | None = None
    ) -> tuple[Signal, ...]:
        """Also notes that the wires hold an encoding, which leaves other strings as don't-cares."""
        signals = tuple([self.read(bit, scope) for bit in bits])
        pending = [(shape, 0)] if not self.open_attempts else []
        while pending:
            part, start = pending.pop()
            if part.is_even:
                continue
            if isinstance(part, Product):
                pending += (part.left, start), (part.right, start + part.left.width)
            elif part.width <= _WIDEST_WITH_DONT_CARES:
                place = slice(start, start + part.width)
                if all(isinstance(bit, int) or is_constant(bit) for bit in bits[place]):
                    validity = cache(partial(self.logic.encodes, part, signals[place]))
                    nodes = (max(signal) for signal in signals[place] if not is_constant(signal))
                    self.logic.validity |= dict.fromkeys(nodes, validity)
        return signals

    def discard(self, bits: Bits, shape: Shape) -> tuple[Signal, ...]:
        """A discarded wire never changes again, so it can still be read."""
        self.trace.garbage += owned(bits)
        return self.read_value(bits, shape)

    def checkpoint(self, signals: Sequence[Signal]) -> Sequence[Signal]:
        """
        Leaves deep functions of discarded wires on discarded wires of their own.

        Otherwise a long computation that steers gates along the way would be redone for each.
        """
        if self.scope.level:
            return signals
        current = self.logic.substituted(signals, self._checkpoints)
        deep = [
            k
            for k, signal in enumerate(current)
            if len(self.logic.cone([signal])) > _DEEPEST_REDONE
        ]
        wires = owned(self.put_on_wires([current[k] for k in deep]))
        self.trace.garbage += wires
        for index, wire in zip(deep, wires, strict=True):
            current[index] = self._checkpoints[signals[index]] = self.read(wire)
        return current

    def require(self, bit: Bit, value: int) -> None:
        """Consumes the bit, and fails unless it has that value."""
        flag = self.invert(bit) if value else bit
        if flag != ZERO:
            self.trace.flags.append(flag)

    def invert(self, bit: Bit) -> Bit:
        if not isinstance(bit, int):
            return negate(bit)
        self.trace.steps.append(flip(bit, origin=self.origin))
        return bit

    def xor_into(self, pairs: Iterable[tuple[Wire, Signal]]) -> None:
        self.trace.steps += self.flips(dict(pairs))

    def flips(self, wanted: Mapping[Wire, Signal]) -> list[Step]:
        """Steps that flip each wire by its signal. Those that take some work share a graph."""
        logic, origin = self.logic, self.origin
        signals = logic.substituted(list(wanted.values()), self._checkpoints)
        steps, rest = list[Step](), dict[Wire, Signal]()
        for target, signal in zip(wanted, signals, strict=True):
            wire = logic.as_wire(signal - ONE)
            if wire is None and not is_constant(signal):
                rest[target] = signal
                continue
            if wire is not None:
                steps.append(flip(target, wire, origin=origin))
            if 0 in signal:
                steps.append(flip(target, origin=origin))
        only = next(iter(rest.values())) if len(rest) == 1 else None
        if only and (controls := logic.as_controls(only - ONE)):
            steps += [
                flip(*rest, *controls, origin=origin),
                *[flip(*rest, origin=origin)] * (0 in only),
            ]
        elif rest:
            graph, inputs = logic.extract(list(rest.values()))
            steps.append(Flip(graph, (*inputs, *rest), origin=origin))
        return steps

    def put_on_wires(self, bits: Iterable[Bit], from_level: int = -1) -> Bits:
        """Gives a wire to each signal that depends on a scope of that level or a deeper one."""
        bits = bits if isinstance(bits, Rope) else tuple(bits)
        if not has_signals(bits):
            return bits
        wires: dict[int, Wire] = {}
        pairs: list[tuple[Wire, Signal]] = []
        for index in places_of(bits, _is_signal if from_level < 0 else _is_variable):
            if not isinstance(bit := bits[index], int) and self.logic.level(bit) >= from_level:
                wires[index] = wire = self.new_wire()
                pairs.append((wire, bit))
        if pairs:
            self.xor_into(pairs)
        return replaced(bits, wires)

    def outlive_scope(self, bits: Bits) -> Bits:
        """Frees these bits and the trace's flags of the wires that are read-only in this scope."""
        if not self.scope.variables:
            return bits
        placed = self.put_on_wires(join([bits, tuple(self.trace.flags)]), self.scope.level)
        self.trace.flags = list(placed[len(bits) :])
        return placed[: len(bits)]

    def phase_where(self, condition: Bit, angle: Angle) -> None:
        angle, steps, origin = wrap(angle), self.trace.steps, self.origin
        if not angle or condition == ZERO or self.ignores_phases:
            return
        if isinstance(condition, int):
            steps.append(phase(angle, condition, origin=origin))
        elif condition == ONE:
            steps.append(phase(angle, origin=origin))
        elif 0 in condition:
            self.phase_where(ONE, angle)
            self.phase_where(negate(condition), -angle)
        else:
            (condition,) = self.logic.substituted([condition], self._checkpoints)
            if (controls := self.logic.as_controls(condition)) is not None:
                steps.append(phase(angle, *controls, origin=origin))
            else:
                steps.append(Phase(*self.logic.extract([condition]), angle, origin=origin))

    def rotate(self, bit: Bit, theta: Angle, phi: Angle, lam: Angle) -> Bit:
        """u3, which is a phase on 1, a rotation about Y, and another phase on 1."""
        theta = wrap(theta, 4)
        if not -1 <= theta <= 1:
            theta = wrap(theta)
            self.phase_where(ONE, 1)
        if theta in (-0.5, -1):
            theta, phi, lam = -theta, add_angles(phi, 1), add_angles(lam, 1)
        if not theta:
            self.phase_where(bit, add_angles(phi, lam))
            return bit
        # A quarter turn about Y is H after Z, and a half turn is X after Z.
        self.phase_where(bit, add_angles(lam, 1) if theta in (0.5, 1) else lam)
        if theta == 1:
            bit = self.invert(bit)
        else:
            (bit,) = targets = tuple(owned(self.put_on_wires([bit])))
            kind, angle = (Kind.H, 0.0) if theta == 0.5 else (Kind.RY, theta)
            self.trace.steps.append(Gate(kind, targets, (), angle, self.origin))
        self.phase_where(bit, phi)
        return bit

    def copy(self, bit: Bit) -> Bit:
        if not isinstance(bit, int):
            return bit
        wire = self.new_wire()
        self.trace.steps.append(flip(wire, bit, origin=self.origin))
        return wire

    def uncopy(self, copies: Bits, originals: Bits) -> Bits:
        """Fails where they differ. Gives the originals, which may now be the cheaper of the two."""
        kept: list[Bit] = []
        pairs: list[tuple[Wire, Signal]] = []
        for copy, original in zip(copies, originals, strict=True):
            if isinstance(original, int) and not isinstance(copy, int):
                copy, original = original, copy
            kept.append(original)
            if not isinstance(copy, int):
                assert not isinstance(original, int)
                copy ^= original
            elif isinstance(original, int):
                self.trace.steps.append(flip(copy, original, origin=self.origin))
            else:
                pairs.append((copy, original))
            self.require(copy, 0)
        self.xor_into(pairs)
        return tuple(kept)


def constant(value: int) -> Signal:
    return ONE if value else ZERO


def constant_value(bit: Bit) -> int | None:
    return len(bit) if not isinstance(bit, int) and is_constant(bit) else None
