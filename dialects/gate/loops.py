"""Loops that run for as long as a measured bit has a value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Self

from xdsl.dialects.builtin import UnitAttr
from xdsl.ir import Block as IRBlock
from xdsl.ir import Operation, Region, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, opt_prop_def, region_def, traits_def
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import MemoryReadEffect, MemoryWriteEffect, NoTerminator

from ..definitions import flags, parse_block_region
from .bases import GateDialectOp
from .circuit import (
    Bit,
    Block,
    Circuit,
    Gate,
    Loop,
    Opaque,
    Step,
    Wire,
    bits_used,
    walk,
    wires_of,
    with_blocks,
)
from .in_place import without_swaps
from .subcircuits import Definition, Subcircuit
from .types import BIT


@dataclass(frozen=True)
class Carried(Opaque):
    """Starts the body of a loop, so that passes do not take its bits to be 0 there."""

    bits: tuple[Bit, ...]
    wires: tuple[Wire, ...] = ()

    @property
    def name(self) -> str:
        return WhileOp.name

    @property
    def used_bits(self) -> tuple[Bit, ...]:
        return self.bits


@dataclass(frozen=True)
class While(Subcircuit):
    """Its definition acts in place, and shares the bits of its one register with the outside."""

    bit: Bit
    value: bool

    @classmethod
    def of(cls, loop: Loop, gate_set: str = "native", clean_releases: bool = False) -> While:
        bits, wires = tuple(sorted(set(bits_used([loop])))), tuple(sorted(wires_of(loop)))
        steps, shared = (Carried(bits), *loop.body), {"carried": bits}
        body = Circuit(wires, steps, wires, False, shared, gate_set, clean_releases)
        return cls(Definition.in_place("", body), wires, loop.bit, loop.value, origin=loop.origin)

    @property
    def name(self) -> str:
        return WhileOp.name

    @property
    def used_bits(self) -> tuple[Bit, ...]:
        return self.definition.circuit.registers["carried"]

    @property
    def is_unitary(self) -> bool:
        return False

    def opened(self, wires: Iterator[Wire], bits: Iterator[Bit]) -> Loop:
        """On its own wires, and on new wires and bits from these."""
        steps = self.definition.on(self.wires, wires, bits, self.origin)
        body: Sequence[Step] = [step for step in steps if type(step) is not Carried]
        if self.definition.circuit.gate_set != "native":
            body = without_swaps(body)
        return Loop(self.bit, self.value, tuple(body), origin=self.origin)


def with_open_loops(circuit: Circuit) -> Circuit:
    """With a `Loop` in place of each `While`, at any depth."""
    others = [step for step in circuit.steps if type(step) is not Gate]
    if not any(type(step) is While for step in walk(others)):
        return circuit
    wires, bits = count(circuit.unused_wire()), count(circuit.unused_bit())

    def opened(steps: Sequence[Step]) -> Block:
        loops = (step.opened(wires, bits) if type(step) is While else step for step in steps)
        return tuple([with_blocks(step, opened) for step in loops])

    return replace(circuit, steps=opened(circuit.steps))


@irdl_op_definition
class WhileOp(GateDialectOp):
    """
    Runs its body for as long as the bit is 1, or with `not`, 0. The body cannot raise a flag.

    Every bit keeps its value from one round to the next.
    """

    name = "gate.while"

    bit = operand_def(BIT)
    negated = opt_prop_def(UnitAttr)
    body = region_def("single_block")
    traits = traits_def(NoTerminator(), MemoryReadEffect(), MemoryWriteEffect())

    def __init__(self, bit: SSAValue, value: bool, body: Region | Sequence[Operation]) -> None:
        region = body if isinstance(body, Region) else Region(IRBlock(body))
        super().__init__(operands=[bit], properties=flags(negated=not value), regions=[region])

    @property
    def is_unitary(self) -> bool:
        return False

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        value = not parser.parse_optional_keyword("not")
        bit = parser.parse_operand(type=BIT)
        return cls(bit, value, parse_block_region(parser))._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        printer.print_string(" not " if self.negated else " ")
        printer.print_ssa_value(self.bit)
        printer.print_string(" ")
        printer.print_region(self.body, print_empty_block=False)
        printer.print_op_attributes(self.attributes)
