"""The operations of the `pqk` dialect that give boxed circuits."""

from __future__ import annotations

from typing import Self

from xdsl.dialects.builtin import IntAttr, StringAttr, SymbolRefAttr
from xdsl.ir import SSAValue
from xdsl.irdl import (
    irdl_op_definition,
    operand_def,
    opt_prop_def,
    prop_def,
    result_def,
    traits_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import Pure

from ...support.angles import Angle
from ..angles import AngleAttr, format_angle, parse_angle
from ..common import refuse
from .annotations import Annotation, AnnotationAttr, parse_annotation, print_annotation
from .ops import VALUE, PqkOp


@irdl_op_definition
class BoxOp(PqkOp):
    """The circuit that a suspended function from wires to wires builds."""

    name = "pqk.box"

    suspended = operand_def(VALUE)
    result = result_def(VALUE)
    takes = prop_def(AnnotationAttr)
    traits = traits_def(Pure())

    def __init__(self, takes: Annotation, suspended: SSAValue) -> None:
        super().__init__(suspended, takes=AnnotationAttr(takes))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_square_brackets():
            takes = parse_annotation(parser)
        return cls(takes, parser.parse_operand(type=VALUE)).with_attributes(parser)

    def print(self, printer: Printer) -> None:
        with printer.in_square_brackets():
            print_annotation(printer, self.takes.data)
        self.print_rest(printer)


@irdl_op_definition
class PrimitiveOp(PqkOp):
    """A built-in boxed circuit, such as `H`, `Ry(0.5 pi)` or `MeasLift`."""

    name = "pqk.primitive"

    result = result_def(VALUE)
    gate = prop_def(StringAttr)
    angle = opt_prop_def(AngleAttr)
    traits = traits_def(Pure())

    def __init__(self, gate: str, angle: Angle | None = None) -> None:
        super().__init__(gate=StringAttr(gate))
        if angle is not None:
            self.angle = AngleAttr(angle)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        gate, angle = parser.parse_identifier(), None
        if parser.parse_optional_punctuation("("):
            angle = parse_angle(parser)
            parser.parse_punctuation(")")
        return cls(gate, angle).with_attributes(parser)

    def print(self, printer: Printer) -> None:
        angle = "" if self.angle is None else f"({format_angle(self.angle.data)})"
        printer.print_string(f" {self.gate.data}{angle}")
        self.print_rest(printer)


@irdl_op_definition
class ImportOp(PqkOp):
    """A `gate` function as a boxed circuit on tuples of qubits."""

    name = "pqk.import"

    result = result_def(VALUE)
    callee = prop_def(SymbolRefAttr)
    circuit_type = prop_def(AnnotationAttr)
    traits = traits_def(Pure())

    def __init__(self, callee: str, circuit_type: Annotation) -> None:
        super().__init__(callee=SymbolRefAttr(callee), circuit_type=AnnotationAttr(circuit_type))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        callee = parser.parse_symbol_name().data
        parser.parse_punctuation(":")
        return cls(callee, parse_annotation(parser)).with_attributes(parser)

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_attribute(self.callee)
        printer.print_string(" : ")
        print_annotation(printer, self.circuit_type.data)
        self.print_rest(printer)


class ModifierOp(PqkOp):
    """Makes a boxed circuit from one that lifts no variable."""

    circuit = operand_def(VALUE)
    result = result_def(VALUE)
    traits = traits_def(Pure())

    @property
    def keyword(self) -> str:
        return self.name.removeprefix("pqk.")


@irdl_op_definition
class ControlOp(ModifierOp):
    """The circuit with a control qubit in front of its wires. It must not measure."""

    name = "pqk.control"

    assembly_format = "$circuit attr-dict-with-keyword"


@irdl_op_definition
class ReverseOp(ModifierOp):
    """The adjoint of a circuit that does not measure. A wire that it made is checked and ended."""

    name = "pqk.reverse"

    assembly_format = "$circuit attr-dict-with-keyword"


@irdl_op_definition
class RepeatOp(ModifierOp):
    """The circuit so many times in a row."""

    name = "pqk.repeat"

    times = prop_def(IntAttr)

    def __init__(self, times: int, circuit: SSAValue) -> None:
        super().__init__(circuit, times=IntAttr(times))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_square_brackets():
            times = parser.parse_integer(allow_boolean=False)
        return cls(times, parser.parse_operand(type=VALUE)).with_attributes(parser)

    def print(self, printer: Printer) -> None:
        printer.print_string(f"[{self.times.data}]")
        self.print_rest(printer)

    def verify_(self) -> None:
        if self.times.data < 0:
            refuse(self, "pqk.repeat needs a count that is not negative")
