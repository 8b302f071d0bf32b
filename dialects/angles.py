"""Angles in the IR: their attribute and their syntax."""

from __future__ import annotations

import math

from xdsl.ir import Data
from xdsl.irdl import irdl_attr_definition
from xdsl.parser import AttrParser
from xdsl.printer import Printer

from ..support.angles import Angle


def parse_angle(parser: AttrParser) -> Angle:
    """`0.25 pi`, or a plain number of radians."""
    start = parser.pos
    try:
        number = float(parser.parse_number())
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        parser.raise_error("this angle is too large", start)
    return number if parser.parse_optional_keyword("pi") else number / math.pi


def format_float(number: float) -> str:
    """The shortest text that MLIR's lexer reads back exactly."""
    text = repr(float(number) + 0.0).removesuffix(".0")
    return text.replace("e", ".0e") if "e" in text and "." not in text else text


def format_angle(angle: Angle) -> str:
    return f"{format_float(angle)} pi" if angle else "0"


@irdl_attr_definition
class AngleAttr(Data[float]):
    """In half-turns. The `gate` dialect registers it."""

    name = "gate.angle"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> float:
        with parser.in_angle_brackets():
            return parse_angle(parser)

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{format_angle(self.data)}>")
