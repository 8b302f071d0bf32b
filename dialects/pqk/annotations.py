"""Types as programs write them, with lifted variables by name, and their attribute."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from xdsl.ir import Data
from xdsl.irdl import irdl_attr_definition
from xdsl.parser import AttrParser
from xdsl.printer import Printer

from ...support.limits import Limit


class Form(Enum):
    UNIT = "unit"
    BIT = "bit"
    QUBIT = "qubit"
    TENSOR = "*"
    FUNCTION = "->"
    BANG = "bang"
    CIRCUIT = "circ"
    LIFTED = "if"
    """`variable{parts[0]}{parts[1]}`. At the head of a result, it says that the call lifts."""


class Annotation(NamedTuple):
    form: Form
    parts: tuple[Annotation, ...] = ()
    variable: str = ""


def tuple_of(wires: int) -> Annotation:
    """That many qubits, nested to the right."""
    written = qubit = Annotation(Form.QUBIT if wires else Form.UNIT)
    for _ in range(wires - 1):
        written = Annotation(Form.TENSOR, (qubit, written))
    return written


def count_qubits(written: Annotation) -> int | None:
    """None unless it is a tuple of qubits."""
    if written.form is not Form.TENSOR:
        return {Form.UNIT: 0, Form.QUBIT: 1}.get(written.form)
    left, right = map(count_qubits, written.parts)
    return None if left is None or right is None else left + right


def parse_annotation(parser: AttrParser, depth: int = 0) -> Annotation:
    """`qubit * bit -> if u {bang<unit>} {circ<qubit, bit>}`"""
    takes = _parse_tensor(parser, depth)
    if not parser.parse_optional_punctuation("->"):
        return takes
    return Annotation(Form.FUNCTION, (takes, parse_annotation(parser, depth + 1)))


def _parse_tensor(parser: AttrParser, depth: int) -> Annotation:
    if depth > Limit.NESTING.most:
        parser.raise_error(Limit.NESTING.exceeded().message)
    left = _parse_atom(parser, depth + 1)
    if not parser.parse_optional_punctuation("*"):
        return left
    return Annotation(Form.TENSOR, (left, _parse_tensor(parser, depth + 1)))


def _parse_atom(parser: AttrParser, depth: int) -> Annotation:
    if parser.parse_optional_punctuation("("):
        inner = parse_annotation(parser, depth)
        parser.parse_punctuation(")")
        return inner
    form = Form(parser.parse_keyword_in(["unit", "bit", "qubit", "bang", "circ", "if"]))
    parts: list[Annotation] = []
    variable = parse_variable(parser) if form is Form.LIFTED else ""
    for before, after in _BRACKETS.get(form, ()):
        parser.parse_characters(before)
        parts.append(parse_annotation(parser, depth))
        if after:
            parser.parse_characters(after)
    return Annotation(form, tuple(parts), variable)


_BRACKETS = {
    Form.BANG: (("<", ">"),),
    Form.CIRCUIT: (("<", ""), (",", ">")),
    Form.LIFTED: (("{", "}"), ("{", "}")),
}


def parse_variable(parser: AttrParser) -> str:
    name = parser.parse_optional_identifier_or_str_literal()
    return name or parser.raise_error("expected the name of a lifted variable")


def print_annotation(printer: Printer, written: Annotation, tightness: int = 0) -> None:
    form, parts, variable = written
    if form in (Form.FUNCTION, Form.TENSOR):
        own = int(form is Form.TENSOR)
        printer.print_string("(" * (tightness > own))
        print_annotation(printer, parts[0], own + 1)
        printer.print_string(f" {form.value} ")
        print_annotation(printer, parts[1], own)
        printer.print_string(")" * (tightness > own))
        return
    printer.print_string(form.value)
    if form is Form.LIFTED:
        printer.print_string(" ")
        printer.print_identifier_or_string_literal(variable)
    for (before, after), part in zip(_BRACKETS.get(form, ()), parts, strict=True):
        printer.print_string({"{": " {", ",": ", "}.get(before, before))
        print_annotation(printer, part)
        printer.print_string(after)


@irdl_attr_definition
class AnnotationAttr(Data[Annotation]):
    """A type of the language, where a program has to state one."""

    name = "pqk.type"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> Annotation:
        with parser.in_angle_brackets():
            return parse_annotation(parser)

    def print_parameter(self, printer: Printer) -> None:
        with printer.in_angle_brackets():
            print_annotation(printer, self.data)
