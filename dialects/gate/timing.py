"""Barriers, delays and pins. None changes the state, and no gate moves across one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import StringAttr, UnitAttr
from xdsl.ir import Operation, SSAValue
from xdsl.irdl import (
    irdl_op_definition,
    operand_def,
    opt_prop_def,
    prop_def,
    traits_def,
    var_operand_def,
)
from xdsl.traits import MemoryReadEffect, MemoryWriteEffect

from ..common import refuse
from ..definitions import flags
from .bases import StepOp
from .circuit import Bit, Block, Opaque, Wire
from .types import QUBIT


@dataclass(frozen=True)
class Barrier(Opaque):
    wires: tuple[Wire, ...]

    @property
    def name(self) -> str:
        return BarrierOp.name

    def expanded(self, wires: Iterator[Wire], bits: Iterator[Bit]) -> Block:
        return ()

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return BarrierOp(qubits)


@dataclass(frozen=True)
class Delay(Barrier):
    duration: str

    @property
    def name(self) -> str:
        return DelayOp.name

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return DelayOp(self.duration, qubits)


@dataclass(frozen=True)
class Pin(Barrier):
    is_zero: bool = False

    @property
    def name(self) -> str:
        return PinOp.name

    def operation(self, qubits: Sequence[SSAValue], bits: Sequence[SSAValue]) -> Operation:
        return PinOp(qubits[0], self.is_zero)


@irdl_op_definition
class BarrierOp(StepOp):
    """Does nothing, but no gate on its qubits moves across it."""

    name = "gate.barrier"

    qubits = var_operand_def(QUBIT)
    assembly_format = "$qubits attr-dict"
    traits = traits_def(MemoryReadEffect(), MemoryWriteEffect())

    def __init__(self, qubits: Sequence[SSAValue]) -> None:
        super().__init__(operands=[qubits])

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Barrier:
        return Barrier(wires)

    def verify_(self) -> None:
        if not self.qubits:
            refuse(self, "gate.barrier needs a qubit")


@irdl_op_definition
class DelayOp(StepOp):
    """A barrier at which its qubits wait, for a time such as `"100ns"` or `"16dt"`."""

    name = "gate.delay"

    duration = prop_def(StringAttr)
    qubits = var_operand_def(QUBIT)
    assembly_format = "$duration $qubits attr-dict"
    traits = traits_def(MemoryReadEffect(), MemoryWriteEffect())

    def __init__(self, duration: str, qubits: Sequence[SSAValue]) -> None:
        super().__init__(operands=[qubits], properties={"duration": StringAttr(duration)})

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Delay:
        return Delay(wires, self.duration.data)

    def verify_(self) -> None:
        is_time = re.fullmatch(r"\d+(\.\d+)?(e[-+]?\d+)?(dt|[num]?s)", self.duration.data, re.ASCII)
        if not is_time or not self.qubits:
            refuse(self, "gate.delay needs a qubit, and a number of dt, ns, us, ms or s")


@irdl_op_definition
class PinOp(StepOp):
    """
    A barrier that is not printed. It keeps a qubit exact up to its measurement or discard.

    With `zero`, the qubit is next discarded, and is |0> in the runs that leave `err` at 0.
    """

    name = "gate.pin"

    zero = opt_prop_def(UnitAttr)
    qubit = operand_def(QUBIT)
    assembly_format = "(`zero` $zero^)? $qubit attr-dict"
    traits = traits_def(MemoryReadEffect(), MemoryWriteEffect())

    def __init__(self, qubit: SSAValue, is_zero: bool) -> None:
        super().__init__(operands=[qubit], properties=flags(zero=is_zero))

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Pin:
        return Pin(wires, self.zero is not None)
