"""The type `!rig.value<...>`, which `rig` and the source dialects above it share."""

from __future__ import annotations

from typing import TypeGuard

from xdsl.ir import Attribute, Data, SSAValue, TypeAttribute
from xdsl.irdl import irdl_attr_definition
from xdsl.parser import AttrParser
from xdsl.printer import Printer

from ..support.limits import Limit
from ..support.shapes import BIT, UNIT, VOID, Product, Shape, Sum, array_of, list_of

_NAMED = {"void": VOID, "unit": UNIT, "bit": BIT}


def parse_shape(parser: AttrParser) -> Shape:
    """The inverse of `Shape.text`."""
    left = _parse_product(parser)
    return Sum(left, parse_shape(parser)) if parser.parse_optional_punctuation("+") else left


def _parse_product(parser: AttrParser) -> Shape:
    left = _parse_atom(parser)
    return Product(left, _parse_product(parser)) if parser.parse_optional_punctuation("*") else left


def _parse_atom(parser: AttrParser) -> Shape:
    if parser.parse_optional_punctuation("("):
        shape = parse_shape(parser)
        parser.parse_punctuation(")")
    elif parser.parse_optional_punctuation("["):
        shape = array_of(*_parse_repetition(parser))
        parser.parse_punctuation("]")
    elif parser.parse_optional_keyword("list"):
        with parser.in_angle_brackets():
            shape = list_of(*_parse_repetition(parser))
    else:
        shape = _NAMED[parser.parse_keyword_in(list(_NAMED))]
    return shape


def _parse_repetition(parser: AttrParser) -> tuple[int, Shape]:
    start = parser.pos
    count = parser.parse_integer(allow_boolean=False, allow_negative=False)
    parser.parse_keyword("x")
    element = parse_shape(parser)
    if count * max(1, element.width) > Limit.QUBITS.most:
        parser.raise_error(Limit.QUBITS.exceeded().message, start)
    return count, element


@irdl_attr_definition
class ValueType(Data[Shape], TypeAttribute):
    """A linear value of a finite type."""

    name = "rig.value"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> Shape:
        with parser.in_angle_brackets():
            return parse_shape(parser)

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{self.data.text}>")


def value_type(shape: Shape) -> ValueType:
    """The one attribute for the shape."""
    cached = vars(shape).get("value_type")
    return cached or vars(shape).setdefault("value_type", ValueType(shape))


def is_value_type(attribute: Attribute) -> TypeGuard[ValueType]:
    return type(attribute) is ValueType


def shape_of(value: SSAValue) -> Shape:
    attribute = value.type
    assert is_value_type(attribute), "the verifier admits only !rig.value here"
    return attribute.data
