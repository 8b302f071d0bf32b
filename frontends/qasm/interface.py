"""Finds a listing's inputs and outputs, and gives each life of a qubit a wire of its own."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from ...dialects.gate.circuit import (
    Alloc,
    Bit,
    Block,
    Circuit,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    Step,
    Wire,
    flip,
    renamed,
    walk,
    wires_of,
)
from ...support.errors import CompileError
from ...support.source import SourceFile, Span
from .statements import Listing

_DECLARATION = re.compile(
    r"inputs (\d{1,9}), outputs (\d{1,9})(?:, (measured)|, discarded((?: \d{1,9})+))?"
)


@dataclass(frozen=True)
class _Interface:
    inputs: int
    outputs: int
    """How many of the first qubits leave unmeasured."""
    out: tuple[Bit, ...] | None
    """The bits that are the result, if it is measured."""
    discarded: frozenset[int] | range
    """The qubits that may not end as zero."""


def as_circuit(listing: Listing, source: SourceFile) -> Circuit:
    registers = dict(listing.registers)
    flags = registers.pop("err", ())
    for bit in flags:
        if len(uses := listing.uses.get(bit, [])) > 1:
            problem = "a bit of `err` marks a failed run; it is measured into once, and not tested"
            raise CompileError(uses[1], problem)
    registers = {name: bits for name, bits in registers.items() if name.rstrip("_") != "scratch"}
    interface = _declared(listing, source) or _inferred(listing, registers, set(flags))
    out = set(interface.out or ())
    registers = {name: bits for name, bits in registers.items() if not out.issuperset(bits)}
    wiring = _Wiring(listing.steps, interface, set(flags))
    measured = interface.out is not None
    return Circuit(
        tuple(range(interface.inputs)), wiring.steps, wiring.outputs, measured, registers
    )


def _declared(listing: Listing, source: SourceFile) -> _Interface | None:
    """What the comment that our backend prints says."""
    comment = re.search(r"^[^\S\n]*// qopt:(.*)", source.text, re.MULTILINE)
    if comment is None:
        return None
    span, found = (
        Span(source, *comment.span()),
        _DECLARATION.fullmatch(" ".join(comment[1].split())),
    )
    if found is None:
        raise CompileError(span, "expected `// qopt: inputs N, outputs M`, then `, discarded K...`")
    inputs, outputs = int(found[1]), int(found[2])
    if found[3]:
        interface = _Interface(inputs, 0, listing.registers.get("out", ()), range(listing.qubits))
    else:
        interface = _Interface(inputs, outputs, None, frozenset(map(int, (found[4] or "").split())))
    if max(inputs, interface.outputs) > listing.qubits:
        raise CompileError(span, f"the program has only {listing.qubits} qubits")
    return interface


def _inferred(
    listing: Listing, registers: dict[str, tuple[Bit, ...]], flags: set[Bit]
) -> _Interface:
    """A program that measures is closed. Any other is an operator on all its qubits."""
    measures = any(type(step) is Measure and step.bit not in flags for step in walk(listing.steps))
    if not measures and "out" not in registers:
        return _Interface(listing.qubits, listing.qubits, None, range(0))
    everything = tuple(bit for name, bits in registers.items() if name != "lifted" for bit in bits)
    return _Interface(0, 0, registers.get("out", everything), range(listing.qubits))


class _Wiring:
    """A qubit's wire is allocated at its first use, and released at a reset or after its last."""

    def __init__(self, listed: list[Step], interface: _Interface, flags: set[Bit]) -> None:
        self.steps: list[Step] = []
        self._flags = flags
        self._wire_of = {qubit: qubit for qubit in range(interface.inputs)}
        self._fresh = count(interface.inputs)
        last_use = {qubit: index for index, step in enumerate(listed) for qubit in wires_of(step)}
        last_bit_use = {bit: index for index, step in enumerate(listed) for bit in _bits_of(step)}
        out, wire_of_result = set(interface.out or ()), dict[Bit, Wire]()

        def retire(qubit: int) -> None:
            if qubit >= interface.outputs:
                self._release(qubit, Fate.DISCARD if qubit in interface.discarded else Fate.ZERO)

        for qubit in range(interface.inputs):
            if qubit not in last_use:
                retire(qubit)
        for index, step in enumerate(listed):
            if (
                isinstance(step, Measure)
                and step.bit in out
                and last_use[step.wire] == last_bit_use[step.bit] == index
            ):
                wire_of_result[step.bit] = self._wire(step.wire)
                del self._wire_of[step.wire]
                continue
            self._add(step)
            for qubit in sorted(wires_of(step)):
                if last_use[qubit] == index:
                    retire(qubit)

        outputs = [self._wire(qubit) for qubit in range(interface.outputs)]
        for bit in interface.out or ():
            if bit not in wire_of_result:
                # A result is a qubit, so a bit that was measured earlier is copied to one.
                wire = wire_of_result[bit] = next(self._fresh)
                self.steps.append(Alloc(wire))
                self.steps += [If(bit, (flip(wire),))] if bit in last_bit_use else []
            outputs.append(wire_of_result[bit])
        self.outputs = tuple(outputs)

    def _add(self, step: Step) -> None:
        if isinstance(step, Reset):
            self._release(step.wire, Fate.DISCARD)
        elif isinstance(step, Measure) and step.bit in self._flags:
            # The run goes on only if the qubit is zero, so its next life can be a new wire.
            self._wire(step.wire)
            self._release(step.wire, Fate.FLAG)
        else:
            names = {qubit: self._wire(qubit) for qubit in sorted(wires_of(step))}
            self.steps += self._with_flags(renamed([step], names))

    def _with_flags(self, steps: Iterable[Step]) -> Block:
        """An arm cannot release an outer qubit, so it swaps a flag into one of its own."""
        result: list[Step] = []
        for step in steps:
            if isinstance(step, If) and self._flags:
                result.append(If(step.bit, *map(self._with_flags, step.blocks)))
            elif isinstance(step, Measure) and step.bit in self._flags:
                flag = next(self._fresh)
                result += Alloc(flag), Gate(Kind.SWAP, (step.wire, flag)), Release(flag, Fate.FLAG)
            else:
                result.append(step)
        return tuple(result)

    def _wire(self, qubit: int) -> Wire:
        if qubit not in self._wire_of:
            self._wire_of[qubit] = next(self._fresh)
            self.steps.append(Alloc(self._wire_of[qubit]))
        return self._wire_of[qubit]

    def _release(self, qubit: int, fate: Fate) -> None:
        if qubit in self._wire_of:
            self.steps.append(Release(self._wire_of.pop(qubit), fate))


def _bits_of(step: Step) -> list[Bit]:
    if type(step) is Gate:
        return []
    return [each.bit for each in walk([step]) if isinstance(each, Measure | If)]
