"""What the `assembly_format`s of `rig` are made of. Operands have no types, and shapes are bare."""

from __future__ import annotations

from typing import cast

from xdsl.dialects.builtin import ArrayAttr, IntAttr
from xdsl.irdl import IRDLOperation
from xdsl.irdl.declarative_assembly_format import (
    AttributeVariable,
    CustomDirective,
    OperandVariable,
    ParsingState,
    PrintingState,
    TypeDirective,
    irdl_custom_directive,
)
from xdsl.parser import Parser
from xdsl.printer import Printer

from ..angles import AngleAttr, format_angle, parse_angle
from ..syntax import defined_value
from ..value import ValueType, parse_shape, value_type

SIDES = ["left", "right"]


@irdl_custom_directive
class Value(CustomDirective):
    """`%x`, whose type is that of its definition."""

    operand: OperandVariable
    operand_type: TypeDirective

    def parse(self, parser: Parser, state: ParsingState) -> None:
        operand = parser.parse_unresolved_operand("expected a value")
        self.operand.set(state, operand)
        self.operand_type.set(state, [defined_value(parser, operand).type])

    def print(self, printer: Printer, state: PrintingState, op: IRDLOperation) -> None:
        self.operand.print(printer, state, op)


@irdl_custom_directive
class BareShape(CustomDirective):
    """`unit + bit`"""

    shape: TypeDirective

    def parse(self, parser: Parser, state: ParsingState) -> None:
        self.shape.set(state, [value_type(parse_shape(parser))])

    def print(self, printer: Printer, state: PrintingState, op: IRDLOperation) -> None:
        state.print_whitespace(printer)
        printer.print_string(cast(ValueType, self.shape.get(op)[0]).data.text)


@irdl_custom_directive
class Side(CustomDirective):
    """`left` or `right`"""

    tag: AttributeVariable

    def parse(self, parser: Parser, state: ParsingState) -> None:
        self.tag.set(state, IntAttr(SIDES.index(parser.parse_keyword_in(SIDES))))

    def print(self, printer: Printer, state: PrintingState, op: IRDLOperation) -> None:
        state.print_whitespace(printer)
        printer.print_string(SIDES[cast(IntAttr, self.tag.get(op)).data])


@irdl_custom_directive
class OneAngle(CustomDirective):
    """`(0.5 pi)`"""

    angle: AttributeVariable

    def parse(self, parser: Parser, state: ParsingState) -> None:
        with parser.in_parens():
            self.angle.set(state, AngleAttr(parse_angle(parser)))

    def print(self, printer: Printer, state: PrintingState, op: IRDLOperation) -> None:
        printer.print_string(f"({format_angle(cast(AngleAttr, self.angle.get(op)).data)})")


@irdl_custom_directive
class Angles(CustomDirective):
    """`(0.5 pi, 0, 1 pi)`"""

    angles: AttributeVariable

    def parse(self, parser: Parser, state: ParsingState) -> None:
        parens = Parser.Delimiter.PAREN
        angles = parser.parse_comma_separated_list(parens, lambda: parse_angle(parser))
        self.angles.set(state, ArrayAttr(map(AngleAttr, angles)))

    def print(self, printer: Printer, state: PrintingState, op: IRDLOperation) -> None:
        angles = cast(ArrayAttr[AngleAttr], self.angles.get(op))
        printer.print_string(f"({', '.join(format_angle(each.data) for each in angles)})")
