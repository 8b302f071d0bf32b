"""
Gives each wire of a flat circuit a numbered qubit, and each result a classical bit.

Inputs arrive on the first qubits and outputs leave on them. Flags are measured into `err`, and the
outputs of a measured circuit into `out`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from heapq import heappop, heappush
from itertools import count, islice

from ..dialects.gate.call_graph import written_out
from ..dialects.gate.circuit import (
    Alloc,
    Bit,
    Circuit,
    Fate,
    Gate,
    If,
    Loop,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    Wire,
    flip,
    renamed_gate,
    walk,
)
from ..dialects.gate.in_place import without_swaps
from ..dialects.gate.loops import with_open_loops
from ..dialects.gate.origins import span_of_origin
from ..dialects.gate.subcircuits import Call, Repeat, unrolled_size
from ..dialects.gate.timing import Pin
from ..support.errors import CompileError
from ..support.limits import Limit
from ..synthesis.analysis.releases import with_clean_releases
from .endings import (
    Qubit,
    moves_home,
    split_off_final_measurements,
    without_blanks,
    without_copied_bits,
)
from .lending import with_lent_qubits

OUT = "out"
ERR = "err"


class Reuse(Enum):
    """Which released qubits may hold another wire."""

    ALL = "all"
    """All that the circuit allows: see `Circuit.no_reset`."""
    CLEAN = "clean"
    """Those that are known to be zero, so that placing adds no reset."""
    NONE = "none"


@dataclass(frozen=True)
class Placement:
    qubits: int
    steps: Sequence[Step]
    """
    `Gate`, `Measure`, `Reset`, `If` and `Loop` on qubits. Measurements that can come last do.

    Kept calls and loops stay, as `Call` and `Repeat` of definitions that are placed too. A circuit
    whose layout is kept may also have `Barrier` and `Delay`.
    """
    registers: Mapping[str, tuple[Bit, ...]]
    """`out` or what the layout has in its place, `err`, then the circuit's own. None is empty."""
    scratch: tuple[Bit, ...]
    """The bits that are in no register."""
    discarded: tuple[Qubit, ...]
    """The qubits other than outputs that may not end as zero in a run that succeeds."""
    result: tuple[Bit, ...] = ()
    """The bits of the measured outputs."""
    pinned: tuple[Qubit, ...] = ()
    """The qubits that end as zero only if the circuit's own register `err` does."""


def width(circuit: Circuit, reuse: Reuse = Reuse.ALL) -> int:
    """How many qubits `place` uses."""
    return _peak(_prepared(_lent(circuit, reuse))[0], reuse)


def unrolled(circuit: Circuit) -> Circuit:
    """Without kept calls and loops, and with the very gates that `place` gives for them."""
    if not _has_kept_calls(circuit):
        return circuit
    lent = _lent(circuit, Reuse.ALL)
    Limit.GATES.check(unrolled_size(lent.steps))
    return written_out(lent, lambda step: True)


def _has_kept_calls(circuit: Circuit) -> bool:
    """Where the layout is kept, a call is one gate of the device."""
    steps = _lifetimes(with_open_loops(circuit).steps)
    return not circuit.keeps_qubits and any(type(step) in (Call, Repeat) for step in steps)


def _lent(circuit: Circuit, reuse: Reuse) -> Circuit:
    if not _has_kept_calls(circuit):
        return circuit
    if circuit.no_reset or reuse is not Reuse.ALL:
        # Such a body could give back what it borrows only by a reset.
        gate_set, circuit = circuit.gate_set, written_out(circuit, lambda s: not s.is_unitary)
        if gate_set != circuit.gate_set:
            circuit = replace(circuit, steps=without_swaps(circuit.steps), gate_set=gate_set)
    return with_lent_qubits(
        with_open_loops(with_clean_releases(circuit)),
        lambda body: _peak(body, Reuse.ALL),
        lambda body: _place(body, Reuse.ALL).steps,
        ERR,
    )


def _prepared(circuit: Circuit) -> tuple[Circuit, dict[Wire, Bit]]:
    """Without the measured outputs that need no qubit. Also gives the bit of each that has one."""
    return without_copied_bits(without_blanks(with_open_loops(with_clean_releases(circuit))))


def _peak(circuit: Circuit, reuse: Reuse) -> int:
    held = most = len(circuit.inputs)
    for step in _lifetimes(circuit.steps):
        if type(step) is Alloc:
            held += 1
            most = max(most, held)
        elif type(step) is Release:
            held -= _is_reusable(step, circuit, reuse)
    return most


def place(circuit: Circuit, reuse: Reuse = Reuse.ALL) -> Placement:
    return _place(_lent(circuit, reuse), reuse)


def _place(circuit: Circuit, reuse: Reuse) -> Placement:
    results = circuit.outputs
    circuit, copied = _prepared(circuit)
    qubits = _peak(circuit, reuse)
    Limit.QUBITS.check(qubits)
    writer = _Writer(circuit, _choose_qubits(circuit, qubits, reuse))
    steps, final = split_off_final_measurements(writer.block(circuit.steps))

    held = [writer.qubit_of[wire] for wire in circuit.outputs]
    occupied = {*held, *writer.dirty, *(step.wire for step in final)}
    moves, moved = moves_home(held, occupied, use_swaps=circuit.gate_set == "native")
    steps += moves
    steps += [Measure(moved.get(step.wire, step.wire), step.bit) for step in final]
    out: list[Bit] = []
    if circuit.measured:
        measured = {wire: next(writer.new_bits) for wire in circuit.outputs}
        steps += [Measure(qubit, bit) for qubit, bit in enumerate(measured.values())]
        found = measured | copied
        out = [found[wire] if wire in found else next(writer.new_bits) for wire in results]

    own = dict(circuit.registers)
    registers = {**_named_result(circuit, out), ERR: (*own.pop(ERR, ()), *writer.flags)}
    for name, bits in own.items():
        while registers.get(name):
            name += "_"
        registers[name] = bits
    named = {bit for bits in registers.values() for bit in bits}
    return Placement(
        qubits,
        steps,
        {name: bits for name, bits in registers.items() if bits},
        tuple(sorted(writer.bits - named)),
        tuple(sorted(moved[qubit] for qubit, fate in writer.dirty.items() if fate is Fate.DISCARD)),
        tuple(out),
        pinned=tuple(sorted(moved[q] for q, fate in writer.dirty.items() if fate is Fate.ZERO)),
    )


def _named_result(circuit: Circuit, out: Sequence[Bit]) -> dict[str, tuple[Bit, ...]]:
    sizes = {each.name: each.width for each in circuit.layout.result} if circuit.layout else {}
    if sum(sizes.values()) != len(out) or ERR in sizes:
        return {OUT: tuple(out)}
    bits = iter(out)
    return {name: tuple(islice(bits, size)) for name, size in sizes.items()}


def _lifetimes(steps: Iterable[Step]) -> Iterator[Step]:
    return (s for s in walk([s for s in steps if type(s) is not Gate]) if type(s) is not Gate)


def _is_reusable(release: Release, circuit: Circuit, reuse: Reuse) -> bool:
    if release.fate is Fate.ZERO:
        return reuse is not Reuse.NONE
    return reuse is Reuse.ALL and not circuit.no_reset


def _choose_qubits(circuit: Circuit, qubits: int, reuse: Reuse) -> list[Qubit]:
    """The qubit of each allocation in turn, such that most outputs are made where they must end."""
    inputs = len(circuit.inputs)
    home = {wire: index for index, wire in enumerate(circuit.outputs)}
    slot_of = {wire: slot for slot, wire in enumerate(circuit.inputs)}
    # An input's slot that an output must end in is the last resort of other wires.
    awaited_below = min(inputs, len(home))
    clean, dirty, awaited = list(range(inputs, qubits)), list[int](), list[int]()
    free = set(clean)

    def take(wire: Wire) -> int:
        slot = home.get(wire, inputs)
        if slot >= inputs or slot not in free:
            slot = -1
            while slot not in free:
                slot = heappop(clean or dirty or awaited)
        free.remove(slot)
        return slot

    slots: list[int] = []
    for step in _lifetimes(circuit.steps):
        if type(step) is Alloc:
            slot_of[step.wire] = take(step.wire)
            slots.append(slot_of[step.wire])
        elif type(step) is Release and _is_reusable(step, circuit, reuse):
            slot = slot_of[step.wire]
            free.add(slot)
            pool = clean if step.fate is Fate.ZERO else dirty
            heappush(awaited if slot < awaited_below else pool, slot)

    # Slots that hold no input are all alike at the start, so they are numbered last.
    number = {slot: slot for slot in range(inputs)}
    for wire, index in home.items():
        if index >= inputs and slot_of[wire] >= inputs:
            number[slot_of[wire]] = index
    spare = iter(sorted(set(range(qubits)) - set(number.values())))
    number |= {slot: next(spare) for slot in range(qubits) if slot not in number}
    return [number[slot] for slot in slots]


class _Writer:
    """Renames wires to qubits, and turns allocations and releases into resets and measurements."""

    def __init__(self, circuit: Circuit, allocations: Iterable[Qubit]) -> None:
        self.qubit_of = {wire: qubit for qubit, wire in enumerate(circuit.inputs)}
        self.dirty: dict[Qubit, Fate] = {}
        """`ZERO` is for a qubit that is zero only in the runs that succeed."""
        self._pinned = set[Wire]()
        self.bits = set[Bit]()
        self.flags: list[Bit] = []
        self.new_bits = count(circuit.unused_bit())
        self._allocations = iter(allocations)
        self._gates: dict[Gate, Gate] = {}
        """Each gate as it was placed, since most come many times."""
        self._may_reset = not circuit.no_reset or circuit.keeps_qubits

    def block(self, steps: Iterable[Step]) -> list[Step]:
        placed: list[Step] = []
        at, gates = self.qubit_of, self._gates
        for step in steps:
            if type(step) is Gate:
                placed.append(gates.get(step) or gates.setdefault(step, renamed_gate(step, at)))
            elif type(step) is Reset:
                placed += self._cleared(at[step.wire], step.origin)
            elif (other := self._other(step)) is not None:
                placed.append(other)
        return placed

    def _cleared(self, qubit: Qubit, origin: str = "") -> list[Step]:
        if self._may_reset:
            return [Reset(qubit, origin=origin)]
        self.bits.add(bit := next(self.new_bits))
        return [Measure(qubit, bit), If(bit, (flip(qubit, origin=origin),))]

    def _other(self, step: Step) -> Step | None:
        match step:
            case Alloc(wire):
                if wire in self.qubit_of:
                    self._gates.clear()
                qubit = self.qubit_of[wire] = next(self._allocations)
                if qubit not in self.dirty:
                    return None
                del self.dirty[qubit]
                return Reset(qubit)
            case Release(wire, fate):
                if fate is not Fate.ZERO:
                    self.dirty[self.qubit_of[wire]] = Fate.ZERO if wire in self._pinned else fate
                if fate is not Fate.FLAG:
                    return None
                self.flags.append(next(self.new_bits))
                return Measure(self.qubit_of[wire], self.flags[-1])
            case Measure(wire, bit):
                self.bits.add(bit)
                return Measure(self.qubit_of[wire], bit)
            case If(bit, then, otherwise):
                self.bits.add(bit)
                dirty_before = dict(self.dirty)
                then = tuple(self.block(then))
                dirty_after, self.dirty = self.dirty, dirty_before
                otherwise = tuple(self.block(otherwise))
                for qubit, fate in dirty_after.items():
                    if fate is Fate.DISCARD or qubit not in self.dirty:
                        self.dirty[qubit] = fate
                return If(bit, then, otherwise, origin=step.origin) if then or otherwise else None
            case Pin(wires, is_zero):
                self._pinned.update(wires if is_zero else ())
                return None
            case Loop():
                return self._loop(step)
            case Opaque():
                self.bits.update(step.used_bits)
                return replace(step, wires=tuple(self.qubit_of[wire] for wire in step.wires))
            case _:
                raise ValueError(f"only flat circuits can be placed, not {type(step).__name__}")

    def _loop(self, loop: Loop) -> Loop:
        """Each round must find clean the qubits that the first does."""
        if loop.may_fail:
            problem = "a qubit that this loop releases as zero may be 1 in a run that fails later"
            raise CompileError(span_of_origin(loop.origin), problem)
        self.bits.add(loop.bit)
        dirty_before = dict(self.dirty)
        body = self.block(loop.body)
        body += [step for q in self.dirty if q not in dirty_before for step in self._cleared(q)]
        self.dirty = dirty_before | {q: f for q, f in self.dirty.items() if q in dirty_before}
        return replace(loop, body=tuple(body))
