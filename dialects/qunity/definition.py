"""`qunity.def`, whose verifier applies the typing rules."""

from __future__ import annotations

from typing import Self

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Operation, Region
from xdsl.irdl import irdl_op_definition, traits_def
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, SymbolOpInterface

from ..definitions import all_if_last, flags, parse_attributes, parse_flags, print_header
from ..syntax import print_body
from .ops import DefinitionOp, parse_closed_body
from .reader import Reader


@irdl_op_definition
class DefOp(DefinitionOp):
    """
    One instance of a definition: a program if it ends in a clause, and otherwise an expression.

    `isometry` promises that it never fails, where the isometry judgment cannot show it.
    """

    name = "qunity.def"

    traits = traits_def(IsolatedFromAbove(), SymbolOpInterface())

    def __init__(
        self, name: str, body: Region, *, private: bool = False, isometry: bool = False
    ) -> None:
        properties = {"sym_name": StringAttr(name), **flags(private=private, isometry=isometry)}
        Operation.__init__(self, properties=properties, regions=[body])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        are_set = dict.fromkeys(parse_flags(parser, "private", "isometry"), True)
        name, attributes = parser.parse_symbol_name().data, parse_attributes(parser)
        op = cls(name, parse_closed_body(parser), **are_set)
        op.attributes |= attributes
        return op

    def print(self, printer: Printer) -> None:
        print_header(printer, self, self.sym_name, "isometry")
        printer.print_op_attributes(self.attributes, print_keyword=True)
        print_body(printer, self.body)

    def verify_(self) -> None:
        reader = Reader()
        for each in all_if_last(self, DefOp):
            reader.definition(each)
