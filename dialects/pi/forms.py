"""
The forms of operation that `pi` and `qpi` share.

Both are point-free: a block is a sequence of combinators, and types flow down from the function's.
"""

from __future__ import annotations

from typing import ClassVar, Self

from xdsl.dialects.builtin import IntAttr, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute
from xdsl.irdl import IRDLOperation, opt_prop_def, prop_def, region_def, traits_def
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, NoTerminator, SymbolOpInterface

from ..common import refuse
from ..definitions import (
    all_if_last,
    parse_attributes,
    parse_block_region,
    parse_flags,
    parse_header,
    print_header,
)
from ..value import ValueType, parse_shape, value_type


def _print_regions(printer: Printer, op: IRDLOperation) -> None:
    for region in op.regions:
        printer.print_string(" ")
        printer.print_region(region, print_empty_block=False)


class FunctionForm(IRDLOperation):
    IS_QUANTUM: ClassVar[bool]

    body = region_def("single_block")
    sym_name = prop_def(StringAttr)
    source = prop_def(ValueType)
    target = prop_def(ValueType)
    private = opt_prop_def(UnitAttr)
    traits = traits_def(IsolatedFromAbove(), NoTerminator(), SymbolOpInterface())

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties = parse_header(parser)
        parser.parse_punctuation(":")
        properties["source"] = value_type(parse_shape(parser))
        for piece in ("<", "=", ">") if cls.IS_QUANTUM else ("<", "->"):
            parser.parse_characters(piece)
        properties["target"] = value_type(parse_shape(parser))
        attributes = parse_attributes(parser)
        op = cls.create(properties=properties, regions=[parse_block_region(parser)])
        op.attributes |= attributes
        return op

    def print(self, printer: Printer) -> None:
        print_header(printer, self, self.sym_name)
        arrow = "<=>" if self.IS_QUANTUM else "<->"
        printer.print_string(f" : {self.source.data.text} {arrow} {self.target.data.text}")
        printer.print_op_attributes(self.attributes, print_keyword=True)
        _print_regions(printer, self)

    def verify_(self) -> None:
        from .reader import Reader

        reader = Reader()
        for each in all_if_last(self, FunctionForm):
            reader.function(each)


class Combinator(IRDLOperation):
    """Its syntax is its regions, after whatever head it has."""

    REGIONS: ClassVar[int] = 0

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties = cls.parse_head(parser)
        regions = [parse_block_region(parser) for _ in range(cls.REGIONS)]
        return cls.create(properties=properties, regions=regions)

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        return {}

    def print(self, printer: Printer) -> None:
        self.print_head(printer)
        _print_regions(printer, self)

    def print_head(self, printer: Printer) -> None:
        """What stands between the name and the regions."""

    def verify_(self) -> None:
        if not isinstance(self.parent_op(), Combinator | FunctionForm):
            refuse(self, f"{self.name} must stand inside pi.func or qpi.func")


class Unary(Combinator):
    REGIONS: ClassVar[int] = 1

    body = region_def("single_block")
    traits = traits_def(NoTerminator())


class Parallel(Combinator):
    REGIONS: ClassVar[int] = 2

    left = region_def("single_block")
    right = region_def("single_block")
    traits = traits_def(NoTerminator())


class IsoForm(Combinator):
    law = prop_def(StringAttr)
    target = opt_prop_def(ValueType)
    """Only `factorzr` needs it."""

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        properties: dict[str, Attribute] = {"law": StringAttr(parser.parse_str_literal())}
        if parser.parse_optional_punctuation("->"):
            properties["target"] = value_type(parse_shape(parser))
        return properties

    def print_head(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_string_literal(self.law.data)
        if self.target:
            printer.print_string(f" -> {self.target.data.text}")


class RepeatForm(Unary):
    count = prop_def(IntAttr)

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        return {"count": IntAttr(parser.parse_integer(allow_boolean=False, allow_negative=False))}

    def print_head(self, printer: Printer) -> None:
        printer.print_string(f" {self.count.data}")


class CallForm(Combinator):
    callee = prop_def(SymbolRefAttr)
    inv = opt_prop_def(UnitAttr)

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        return parse_flags(parser, "inv") | {"callee": SymbolRefAttr(parser.parse_symbol_name())}

    def print_head(self, printer: Printer) -> None:
        printer.print_string(" inv " if self.inv else " ")
        printer.print_attribute(self.callee)


class CircuitForm(CallForm):
    target = prop_def(ValueType)

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        properties = super().parse_head(parser)
        parser.parse_punctuation("->")
        return properties | {"target": value_type(parse_shape(parser))}

    def print_head(self, printer: Printer) -> None:
        super().print_head(printer)
        printer.print_string(f" -> {self.target.data.text}")
