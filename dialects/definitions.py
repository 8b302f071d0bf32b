"""What the function operations of all dialects share: their header, and checks across them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from xdsl.dialects.builtin import StringAttr, UnitAttr
from xdsl.ir import Attribute, Block, Operation, Region
from xdsl.parser import Parser
from xdsl.printer import Printer

_Op = TypeVar("_Op", bound=Operation)


def flags(**is_set: bool) -> dict[str, Attribute]:
    """A unit property for each flag that is set."""
    return {name: UnitAttr() for name in is_set if is_set[name]}


def parse_flags(parser: Parser, *names: str) -> dict[str, Attribute]:
    return {name: UnitAttr() for name in names if parser.parse_optional_keyword(name)}


def parse_header(parser: Parser, *other_flags: str) -> dict[str, Attribute]:
    """`private total @name`, as properties. Each flag is optional."""
    return parse_flags(parser, "private", *other_flags) | {"sym_name": parser.parse_symbol_name()}


def print_header(printer: Printer, op: Operation, name: StringAttr, *other_flags: str) -> None:
    shown = [flag for flag in ("private", *other_flags) if flag in op.properties]
    printer.print_string(" ".join(["", *shown, ""]))
    printer.print_symbol_name(name.data)


def parse_attributes(parser: Parser) -> Mapping[str, Attribute]:
    """`attributes {...}`, or nothing."""
    attributes = parser.parse_optional_attr_dict_with_keyword()
    return attributes.data if attributes else {}


def parse_block_region(parser: Parser) -> Region:
    """Empty braces stand for an empty block."""
    region = parser.parse_region()
    return region if region.blocks else Region(Block())


def is_last_of(op: Operation, kind: type[Operation]) -> bool:
    later = op.next_op
    while later is not None and not isinstance(later, kind):
        later = later.next_op
    return later is None


def all_if_last(function: _Op, kind: type[_Op]) -> list[_Op]:
    """
    All the module's functions of this kind if `function` is the last of them, and otherwise none.

    Checks that follow calls need well-formed callees, so the last function runs them for all.
    """
    if not is_last_of(function, kind):
        return []
    siblings = function.parent.ops if function.parent else [function]
    return [op for op in siblings if isinstance(op, kind)]
