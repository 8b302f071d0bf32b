"""Pieces of custom syntax for operations on `!rig.value`s, which print their shapes bare."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from xdsl.ir import Block, Region, SSAValue
from xdsl.parser import Parser, UnresolvedOperand
from xdsl.printer import Printer

from ..support.shapes import Shape
from .value import ValueType, is_value_type, parse_shape, shape_of, value_type


def parse_value(parser: Parser) -> SSAValue:
    """An operand whose type is that of its definition, which must come first."""
    return parse_optional_value(parser) or parser.raise_error("expected a value")


def parse_optional_value(parser: Parser) -> SSAValue | None:
    operand = parser.parse_optional_unresolved_operand()
    return None if operand is None else defined_value(parser, operand)


def definition_of(parser: Parser, operand: UnresolvedOperand) -> SSAValue:
    values = parser.ssa_values.get(operand.operand_name, ())
    if operand.index >= len(values):
        parser.raise_error(f"%{operand.operand_name} is not defined here", operand.span)
    return values[operand.index]


def defined_value(parser: Parser, operand: UnresolvedOperand) -> SSAValue:
    value = definition_of(parser, operand)
    if not is_value_type(value.type):
        parser.raise_error(f"expected a !rig.value, found {value.type}", operand.span)
    return value


def parse_values(parser: Parser) -> list[SSAValue]:
    """`(%a, %b)`"""
    return parser.parse_comma_separated_list(Parser.Delimiter.PAREN, lambda: parse_value(parser))


def print_values(printer: Printer, values: Iterable[SSAValue]) -> None:
    """` %a, %b`, or nothing."""
    for index, value in enumerate(values):
        printer.print_string(", " if index else " ")
        printer.print_ssa_value(value)


def parse_result_types(parser: Parser) -> list[ValueType]:
    """`-> (bit, [2 x bit])`, or nothing."""
    if not parser.parse_optional_punctuation("->"):
        return []
    shapes = parser.parse_comma_separated_list(Parser.Delimiter.PAREN, lambda: parse_shape(parser))
    return [value_type(shape) for shape in shapes]


def format_shapes(shapes: Iterable[Shape]) -> str:
    return f"({', '.join(shape.text for shape in shapes)})"


def print_result_types(printer: Printer, results: Sequence[SSAValue]) -> None:
    if results:
        printer.print_string(f" -> {format_shapes(map(shape_of, results))}")


def parse_body(parser: Parser) -> Region:
    """`(%a: bit, %b: unit) { ... }`. Without arguments, the brackets may go."""

    def parse_argument() -> Parser.Argument:
        argument = parser.parse_argument(expect_type=False)
        parser.parse_punctuation(":")
        return argument.resolve(value_type(parse_shape(parser)))

    arguments = parser.parse_optional_comma_separated_list(Parser.Delimiter.PAREN, parse_argument)
    return parser.parse_region(arguments or [])


def print_body(printer: Printer, region: Region) -> None:
    def print_argument(argument: SSAValue) -> None:
        printer.print_ssa_value(argument)
        printer.print_string(f": {shape_of(argument).text}")

    printer.print_string(" ")
    if region.block.args:
        with printer.in_parens():
            printer.print_list(region.block.args, print_argument)
        printer.print_string(" ")
    printer.print_region(region, print_entry_block_args=False)


def block_of(shapes: Iterable[Shape]) -> Block:
    return Block(arg_types=[value_type(shape) for shape in shapes])
