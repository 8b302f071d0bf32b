"""
The forms of operation that `pi` and `qpi` share.

Both are point-free: a block is a sequence of combinators, and types flow down from the function's.
"""

from __future__ import annotations

from typing import ClassVar, Self

from xdsl.dialects.builtin import IntAttr, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute, Block, Operation, Region
from xdsl.irdl import IRDLOperation, opt_prop_def, prop_def, region_def, traits_def
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, NoTerminator, SymbolOpInterface

from ...support.shapes import Shape
from ..common import refuse
from ..definitions import (
    flags,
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

    def __init__(
        self, name: str, source: Shape, target: Shape, body: Block, *, private: bool = False
    ) -> None:
        types = {"source": value_type(source), "target": value_type(target)}
        properties = {**flags(private=private), "sym_name": StringAttr(name), **types}
        Operation.__init__(self, properties=properties, regions=[Region(body)])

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


class Combinator(IRDLOperation):
    def verify_(self) -> None:
        if not isinstance(self.parent_op(), Combinator | FunctionForm):
            refuse(self, f"{self.name} must stand inside pi.func or qpi.func")


class Headed(Combinator):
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


class Unary(Headed):
    REGIONS: ClassVar[int] = 1

    body = region_def("single_block")
    traits = traits_def(NoTerminator())

    def __init__(self, body: Block, **properties: Attribute) -> None:
        Operation.__init__(self, properties=properties, regions=[Region(body)])


class Parallel(Headed):
    REGIONS: ClassVar[int] = 2

    left = region_def("single_block")
    right = region_def("single_block")
    traits = traits_def(NoTerminator())

    def __init__(self, left: Block, right: Block) -> None:
        Operation.__init__(self, regions=[Region(left), Region(right)])


class IsoForm(Headed):
    law = prop_def(StringAttr)
    target = opt_prop_def(ValueType)
    """Only `factorzr` needs it."""

    def __init__(self, law: str, target: Shape | None = None) -> None:
        stated = {"target": value_type(target)} if target else {}
        Operation.__init__(self, properties={"law": StringAttr(law), **stated})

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

    def __init__(self, count: int, body: Block) -> None:
        super().__init__(body, count=IntAttr(count))

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        return {"count": IntAttr(parser.parse_integer(allow_boolean=False, allow_negative=False))}

    def print_head(self, printer: Printer) -> None:
        printer.print_string(f" {self.count.data}")


class CallForm(Combinator):
    callee = prop_def(SymbolRefAttr)
    inv = opt_prop_def(UnitAttr)

    assembly_format = "(`inv` $inv^)? $callee attr-dict"

    def __init__(self, callee: str, *, inv: bool = False) -> None:
        Operation.__init__(self, properties=flags(inv=inv) | {"callee": SymbolRefAttr(callee)})


class CircuitForm(Headed):
    callee = prop_def(SymbolRefAttr)
    inv = opt_prop_def(UnitAttr)
    target = prop_def(ValueType)

    def __init__(self, callee: str, target: Shape, *, inv: bool = False) -> None:
        properties = {"callee": SymbolRefAttr(callee), "target": value_type(target)}
        Operation.__init__(self, properties={**flags(inv=inv), **properties})

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        properties = parse_flags(parser, "inv")
        properties["callee"] = SymbolRefAttr(parser.parse_symbol_name())
        parser.parse_punctuation("->")
        return properties | {"target": value_type(parse_shape(parser))}

    def print_head(self, printer: Printer) -> None:
        printer.print_string(f"{' inv' if self.inv else ''} {self.callee}")
        printer.print_string(f" -> {self.target.data.text}")
