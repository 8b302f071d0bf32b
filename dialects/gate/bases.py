"""What operations on qubits share: the check of lifetimes, and controls."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import ClassVar, Self

from xdsl.dialects.builtin import IntAttr
from xdsl.ir import Attribute, Region, SSAValue
from xdsl.irdl import (
    opt_prop_def,
    var_operand_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer

from ..common import refuse
from .circuit import Bit, Opaque, Wire
from .types import BIT, QUBIT, CircuitOp, ControlledOp, QubitType, qubits_in
from .verifier import verify_if_last

Controls = Sequence[SSAValue | tuple[SSAValue, bool]]
"""Each is a qubit that must be 1, or a qubit and the value that it must have."""


class GateDialectOp(CircuitOp):
    def verify(self, verify_nested_ops: bool = True) -> None:
        super().verify(verify_nested_ops)
        verify_if_last(self)

    def _with_attributes(self, parser: Parser) -> Self:
        self.attributes |= parser.parse_optional_attr_dict()
        return self


class StepOp(GateDialectOp):
    """An operation of any dialect that circuits hold as one opaque step, regions and all."""

    IS_OPAQUE: ClassVar[bool] = True

    @property
    def is_unitary(self) -> bool:
        qubits = len(qubits_in(self.operands))
        bits = sum(value.type == BIT for value in self.operands)
        return self.as_step(tuple(range(qubits)), tuple(range(bits))).is_unitary

    def as_step(self, wires: tuple[Wire, ...], bits: tuple[Bit, ...]) -> Opaque:
        """Given the wires of its qubit operands, and its bit operands, in order."""
        raise NotImplementedError


@cache
def _mask(negated: int) -> IntAttr:
    return IntAttr(negated)


def control_properties(negated: Sequence[bool]) -> dict[str, Attribute]:
    """The properties of an operation whose last operands are controls, negative where marked."""
    if not any(negated):
        return {}
    return {"negated": _mask(sum(1 << index for index, low in enumerate(negated) if low))}


class TakesControls(GateDialectOp, ControlledOp):
    """Its controls are written after its targets: `%t ctrl(%a, not %b)`."""

    qubits = var_operand_def(QubitType)
    negated = opt_prop_def(IntAttr)

    def __init__(
        self,
        targets: Sequence[SSAValue],
        controls: Controls,
        properties: Mapping[str, Attribute] = {},
        result_types: Sequence[Sequence[Attribute]] = (),
        regions: Sequence[Region] = (),
    ) -> None:
        pairs = [each if isinstance(each, tuple) else (each, True) for each in controls]
        super().__init__(
            operands=[[*targets, *(qubit for qubit, _ in pairs)]],
            properties={**control_properties([not value for _, value in pairs]), **properties},
            result_types=result_types,
            regions=regions,
        )

    @staticmethod
    def parse_controls(parser: Parser) -> list[tuple[SSAValue, bool]]:
        def control() -> tuple[SSAValue, bool]:
            value = not parser.parse_optional_keyword("not")
            return parser.parse_operand(type=QUBIT), value

        if not parser.parse_optional_keyword("ctrl"):
            return []
        return parser.parse_comma_separated_list(Parser.Delimiter.PAREN, control)

    def print_controls(self, printer: Printer) -> None:
        controls, mask = self.operands[self.target_count :], self.negated_mask
        for index, qubit in enumerate(controls):
            printer.print_string(", " if index else " ctrl(")
            if mask >> index & 1:
                printer.print_string("not ")
            printer.print_ssa_value(qubit)
        if controls:
            printer.print_string(")")

    def verify_(self) -> None:
        qubits = self.operands
        if not 0 <= self.target_count <= len(qubits):
            refuse(self, f"{self.name} needs {self.target_count} target qubits")
        if self.negated_mask >> (len(qubits) - self.target_count):
            refuse(self, f"{self.name} negates a control that it does not have")
        if len(set(qubits)) != len(qubits):
            refuse(self, f"{self.name} uses a qubit twice")
