"""The dialect's attributes, and its syntax for types and values, which is the language's own."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import reduce
from io import StringIO

from xdsl.ir import Data, SSAValue, TypeAttribute
from xdsl.irdl import irdl_attr_definition
from xdsl.parser import AttrParser, Parser
from xdsl.printer import Printer

from ..angles import format_float
from ..rig.patterns import HOLE, Pair, Pattern, PatternMismatch, Tagged, Unit
from ..syntax import definition_of
from .types import BOOL, ONE, List, Plus, Signature, Times, Type, Variable, spell_type
from .values import FALSE, NIL, TRUE, cons, format_value, hole_types

_HOLE_MARK = "\0"


def parse_type(parser: AttrParser) -> Type:
    left = _parse_type_atom(parser)
    while parser.parse_optional_punctuation("*"):
        left = Times(left, _parse_type_atom(parser))
    return Plus(left, parse_type(parser)) if parser.parse_optional_punctuation("+") else left


def _parse_type_atom(parser: AttrParser) -> Type:
    if parser.parse_optional_punctuation("("):
        inner = parse_type(parser)
        parser.parse_punctuation(")")
        return inner
    if parser.parse_optional_punctuation("["):
        element = parse_type(parser)
        parser.parse_punctuation("]")
        return List(element)
    if parser.parse_optional_characters("1"):
        return ONE
    name = parser.parse_optional_identifier_or_str_literal()
    if not name or (name[0].isupper() and name != "B"):
        parser.raise_error("expected a type")
    return BOOL if name == "B" else Variable(name)


def parse_signature(parser: AttrParser) -> Signature:
    source = parse_type(parser)
    parser.parse_punctuation("<")
    parser.parse_punctuation("->")
    return Signature(source, parse_type(parser))


def _quote(name: str) -> str:
    text = StringIO()
    Printer(text).print_identifier_or_string_literal(name)
    return text.getvalue()


def format_signature(signature: Signature) -> str:
    return " <-> ".join(spell_type(side, _quote) for side in signature)


def parse_value(parser: AttrParser, parse_hole: Callable[[], object]) -> Pattern:
    """`parse_hole` reads whatever stands for a variable."""
    head = _parse_value_atom(parser, parse_hole)
    if not parser.parse_optional_punctuation(":"):
        return head
    parser.parse_punctuation(":")
    return cons(head, parse_value(parser, parse_hole))


def _parse_value_atom(parser: AttrParser, parse_hole: Callable[[], object]) -> Pattern:
    def parse_items(brackets: Parser.Delimiter) -> list[Pattern] | None:
        return parser.parse_optional_comma_separated_list(
            brackets, lambda: parse_value(parser, parse_hole)
        )

    if (items := parse_items(Parser.Delimiter.PAREN)) is not None:
        return reduce(Pair, items) if items else Unit()
    if (items := parse_items(Parser.Delimiter.SQUARE)) is not None:
        empty: Pattern = NIL
        return reduce(lambda tail, head: cons(head, tail), reversed(items), empty)
    if word := parser.parse_optional_keyword_in(["tt", "ff"]):
        return TRUE if word == "tt" else FALSE
    if word := parser.parse_optional_keyword_in(["inl", "inr"]):
        return Tagged(int(word == "inr"), _parse_value_atom(parser, parse_hole))
    parse_hole()
    return HOLE


def parse_hole_types(parser: AttrParser, pattern: Pattern, type_: Type) -> list[TermType]:
    """The types of the variables in a pattern that was just read."""
    try:
        return [TermType(each) for each in hole_types(pattern, type_)]
    except PatternMismatch as mismatch:
        parser.raise_error(str(mismatch))


def parse_defined(parser: Parser) -> SSAValue:
    """An operand whose type is that of its definition, which must come first."""
    return definition_of(parser, parser.parse_unresolved_operand())


def print_value(
    printer: Printer, pattern: Pattern, type_: Type, variables: Iterable[SSAValue]
) -> None:
    variables = list(variables)
    first, *pieces = format_value(pattern, type_, _HOLE_MARK * len(variables)).split(_HOLE_MARK)
    printer.print_string(first)
    for variable, piece in zip(variables, pieces, strict=False):
        printer.print_ssa_value(variable)
        printer.print_string(piece)


def parse_amplitude(parser: AttrParser) -> complex:
    """A real number, or `(real, imaginary)`."""

    def parse_real() -> float:
        start = parser.pos
        number = parser.parse_number()
        if not abs(number) < 1e300 or math.isnan(number):
            parser.raise_error("this amplitude is too large", start)
        return number

    if not parser.parse_optional_punctuation("("):
        return complex(parse_real())
    real = parse_real()
    parser.parse_punctuation(",")
    imaginary = parse_real()
    parser.parse_punctuation(")")
    return complex(real, imaginary)


def format_amplitude(amplitude: complex) -> str:
    real = format_float(amplitude.real)
    return f"({real}, {format_float(amplitude.imag)})" if amplitude.imag else real


@irdl_attr_definition
class TermType(Data[Type], TypeAttribute):
    """A linear variable of a clause."""

    name = "spm.term"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> Type:
        with parser.in_angle_brackets():
            return parse_type(parser)

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{spell_type(self.data, _quote)}>")


@irdl_attr_definition
class IsoType(Data[Signature], TypeAttribute):
    """An iso, which may be used any number of times."""

    name = "spm.iso"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> Signature:
        with parser.in_angle_brackets():
            return parse_signature(parser)

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{format_signature(self.data)}>")


@irdl_attr_definition
class ValuesAttr(Data[tuple[Pattern, ...]]):
    """Values with `_` for each variable."""

    name = "spm.values"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> tuple[Pattern, ...]:
        def parse_one() -> Pattern:
            return parse_value(parser, lambda: parser.parse_keyword("_"))

        return tuple(parser.parse_comma_separated_list(parser.Delimiter.ANGLE, parse_one))

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{', '.join(format_value(each, ONE) for each in self.data)}>")


@irdl_attr_definition
class AmplitudesAttr(Data[tuple[complex, ...]]):
    """One complex number for each value of a sum."""

    name = "spm.amplitudes"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> tuple[complex, ...]:
        angle = parser.Delimiter.ANGLE
        return tuple(parser.parse_comma_separated_list(angle, lambda: parse_amplitude(parser)))

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{', '.join(map(format_amplitude, self.data))}>")


def signature_of(iso: SSAValue) -> Signature:
    attribute = iso.type
    assert isinstance(attribute, IsoType), "the verifier admits only !spm.iso here"
    return attribute.data
