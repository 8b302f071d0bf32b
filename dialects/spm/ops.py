"""
The operations of the `spm` dialect.

Isos are values that any operation below their definition may use. The variables of a clause are
linear, and belong to that clause alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple, Self

from xdsl.dialects.builtin import IntAttr, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute, Block, Operation, Region, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    irdl_op_definition,
    operand_def,
    opt_prop_def,
    prop_def,
    region_def,
    result_def,
    traits_def,
    var_operand_def,
    var_region_def,
    var_result_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, IsTerminator, Pure, SymbolOpInterface

from ..common import ORIGIN, find_symbol, refuse
from ..definitions import (
    flags,
    parse_attributes,
    print_header,
)
from ..rig.patterns import Pattern, count_holes
from .syntax import (
    AmplitudesAttr,
    IsoType,
    TermType,
    ValuesAttr,
    format_amplitude,
    format_signature,
    parse_amplitude,
    parse_defined,
    parse_hole_types,
    parse_signature,
    parse_value,
    print_value,
    signature_of,
)
from .types import ONE, Signature
from .values import hole_types


class Value(NamedTuple):
    """A pattern, and the variable in each of its holes."""

    pattern: Pattern
    variables: tuple[SSAValue, ...]


class Term(NamedTuple):
    amplitude: complex
    value: Value


def _parse_iso(parser: Parser) -> SSAValue:
    start = parser.pos
    iso = parse_defined(parser)
    return iso if isinstance(iso.type, IsoType) else parser.raise_error("expected an iso", start)


def _parse_used(parser: Parser) -> Value:
    variables: list[SSAValue] = []
    pattern = parse_value(parser, lambda: variables.append(parse_defined(parser)))
    return Value(pattern, tuple(variables))


def _parse_annotation(parser: Parser) -> Signature:
    parser.parse_punctuation(":")
    return parse_signature(parser)


class Definition(IRDLOperation):
    """The form of `spm.iso`, without the checks that need all the other operations."""

    body = region_def("single_block")
    sym_name = prop_def(StringAttr)
    signature = prop_def(IsoType)
    private = opt_prop_def(UnitAttr)
    bound = opt_prop_def(IntAttr)
    traits = traits_def(IsolatedFromAbove(), SymbolOpInterface())

    def __init__(
        self, name: str, signature: Signature, body: Block, *, private: bool, bound: int | None
    ) -> None:
        properties: dict[str, Attribute] = {"sym_name": StringAttr(name)}
        properties["signature"] = IsoType(signature)
        properties |= flags(private=private)
        if bound is not None:
            properties["bound"] = IntAttr(bound)
        Operation.__init__(self, properties=properties, regions=[Region(body)])

    @property
    def source_name(self) -> str:
        origin = self.attributes.get(ORIGIN)
        return (origin if isinstance(origin, StringAttr) else self.sym_name).data

    @property
    def parameters(self) -> Sequence[SSAValue]:
        return self.body.block.args

    @property
    def returned(self) -> SSAValue:
        last = self.body.block.last_op
        assert isinstance(last, ReturnOp)
        return last.iso

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        def parse_parameter() -> Parser.Argument:
            argument = parser.parse_argument(expect_type=False)
            return argument.resolve(IsoType(_parse_annotation(parser)))

        private = bool(parser.parse_optional_keyword("private"))
        name, parens = parser.parse_symbol_name().data, Parser.Delimiter.PAREN
        parameters = parser.parse_optional_comma_separated_list(parens, parse_parameter)
        signature, bound = _parse_annotation(parser), None
        if parser.parse_optional_keyword("bound"):
            bound = parser.parse_integer(allow_boolean=False, allow_negative=False)
        attributes = parse_attributes(parser)
        body = parser.parse_region(parameters or []).detach_block(0)
        op = cls(name, signature, body, private=private, bound=bound)
        op.attributes |= attributes
        return op

    def print(self, printer: Printer) -> None:
        def print_parameter(parameter: SSAValue) -> None:
            printer.print_ssa_value(parameter)
            printer.print_string(f": {format_signature(signature_of(parameter))}")

        print_header(printer, self, self.sym_name)
        if self.parameters:
            with printer.in_parens():
                printer.print_list(self.parameters, print_parameter)
        printer.print_string(f" : {format_signature(self.signature.data)}")
        if self.bound is not None:
            printer.print_string(f" bound {self.bound.data}")
        printer.print_op_attributes(self.attributes, print_keyword=True)
        printer.print_string(" ")
        printer.print_region(self.body, print_entry_block_args=False)


class InnerOp(IRDLOperation):
    """It is checked by the definition around it."""

    def verify_(self) -> None:
        if not isinstance(self.parent_op(), Definition | ClausesOp):
            refuse(self, f"{self.name} must stand inside spm.iso")


@irdl_op_definition
class ReturnOp(InnerOp):
    """Ends a definition, and gives the iso that it stands for."""

    name = "spm.return"

    iso = operand_def(IsoType)
    traits = traits_def(IsTerminator())

    def __init__(self, iso: SSAValue) -> None:
        Operation.__init__(self, operands=[iso])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(_parse_iso(parser))

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_ssa_value(self.iso)


class _Reference(InnerOp):
    arguments = var_operand_def(IsoType)
    iso = result_def(IsoType)
    callee = prop_def(SymbolRefAttr)
    traits = traits_def(Pure())

    def __init__(
        self, callee: str, arguments: Sequence[SSAValue], signature: Signature, **is_set: bool
    ) -> None:
        properties = {"callee": SymbolRefAttr(callee), **flags(**is_set)}
        results = [IsoType(signature)]
        Operation.__init__(self, operands=arguments, result_types=results, properties=properties)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        cutoff = bool(parser.parse_optional_keyword("cutoff"))
        callee, parens = parser.parse_symbol_name().data, Parser.Delimiter.PAREN
        arguments = parser.parse_optional_comma_separated_list(parens, lambda: _parse_iso(parser))
        return cls(callee, arguments or [], _parse_annotation(parser), cutoff=cutoff)

    def print(self, printer: Printer) -> None:
        printer.print_string(" cutoff " if "cutoff" in self.properties else " ")
        printer.print_attribute(self.callee)
        if self.arguments:
            printer.print_operands(self.operands)
        printer.print_string(f" : {format_signature(signature_of(self.iso))}")


@irdl_op_definition
class InstanceOp(_Reference):
    """
    A definition, applied to isos and taken at one of its types.

    A `cutoff` stands where a recursion whose numbers keep changing was not unfolded further. It is
    an error for a list within the entry's bound to reach one.
    """

    name = "spm.instance"

    cutoff = opt_prop_def(UnitAttr)

    @property
    def definition(self) -> Definition:
        found = find_symbol(self, self.callee.string_value())
        if not isinstance(found, Definition):
            refuse(self, f"there is no spm.iso {self.callee}")
        return found


@irdl_op_definition
class CircuitOp(_Reference):
    """A unitary function of the `gate` dialect, as an iso on the bits of values without lists."""

    name = "spm.circuit"


@irdl_op_definition
class InverseOp(InnerOp):
    """The inverse of an iso."""

    name = "spm.inv"

    original = operand_def(IsoType)
    iso = result_def(IsoType)
    traits = traits_def(Pure())

    def __init__(self, original: SSAValue) -> None:
        inverse = IsoType(signature_of(original).inverse)
        Operation.__init__(self, operands=[original], result_types=[inverse])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(_parse_iso(parser))

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_ssa_value(self.original)


@irdl_op_definition
class LetOp(InnerOp):
    """Applies an iso to a product of variables, and splits its result into new ones."""

    name = "spm.let"

    iso = operand_def(IsoType)
    used = var_operand_def(TermType)
    defined = var_result_def(TermType)
    products = prop_def(ValuesAttr)

    def __init__(self, result: Pattern, iso: SSAValue, argument: Value) -> None:
        types = hole_types(result, signature_of(iso).output)
        Operation.__init__(
            self,
            operands=[iso, *argument.variables],
            result_types=[TermType(each) for each in types],
            properties={"products": ValuesAttr((argument.pattern, result))},
        )

    @property
    def argument(self) -> Value:
        return Value(self.products.data[0], tuple(self.used))

    @property
    def result(self) -> Value:
        return Value(self.products.data[1], tuple(self.defined))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        result = parse_value(parser, lambda: parser.parse_keyword("_"))
        parser.parse_punctuation("=")
        iso = _parse_iso(parser)
        parse_hole_types(parser, result, signature_of(iso).output)
        return cls(result, iso, _parse_used(parser))

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        print_value(printer, self.result.pattern, ONE, ())
        printer.print_string(" = ")
        printer.print_ssa_value(self.iso)
        printer.print_string(" ")
        print_value(printer, self.argument.pattern, ONE, self.used)


@irdl_op_definition
class YieldOp(InnerOp):
    """Ends a clause with a sum of values, each of which uses all the remaining variables."""

    name = "spm.yield"

    variables = var_operand_def(TermType)
    values = prop_def(ValuesAttr)
    amplitudes = prop_def(AmplitudesAttr)
    traits = traits_def(IsTerminator())

    def __init__(self, terms: Sequence[Term]) -> None:
        Operation.__init__(
            self,
            operands=[variable for term in terms for variable in term.value.variables],
            properties={
                "values": ValuesAttr(tuple(term.value.pattern for term in terms)),
                "amplitudes": AmplitudesAttr(tuple(term.amplitude for term in terms)),
            },
        )

    @property
    def terms(self) -> list[Term]:
        variables = iter(self.operands)
        return [
            Term(amplitude, Value(pattern, tuple(islice(variables, count_holes(pattern)))))
            for amplitude, pattern in zip(self.amplitudes.data, self.values.data, strict=False)
        ]

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        def parse_term() -> Term:
            value = _parse_used(parser)
            scaled = parser.parse_optional_punctuation("*")
            return Term(parse_amplitude(parser) if scaled else 1 + 0j, value)

        return cls(parser.parse_comma_separated_list(Parser.Delimiter.NONE, parse_term))

    def print(self, printer: Printer) -> None:
        owner = self.parent_op()
        output = signature_of(owner.iso).output if isinstance(owner, ClausesOp) else ONE
        for index, (amplitude, value) in enumerate(self.terms):
            printer.print_string(", " if index else " ")
            print_value(printer, value.pattern, output, value.variables)
            if amplitude != 1:
                printer.print_string(f" * {format_amplitude(amplitude)}")


class Clause(NamedTuple):
    left: Value
    lets: tuple[LetOp, ...]
    end: YieldOp


@irdl_op_definition
class ClausesOp(InnerOp):
    """
    An iso given by clauses: each has a pattern, and a region of lets that ends in a sum of values.

    The patterns match every value once, and so do the values in the sums. The amplitudes form a
    unitary matrix.
    """

    name = "spm.clauses"

    iso = result_def(IsoType)
    patterns = prop_def(ValuesAttr)
    bodies = var_region_def("single_block")

    def __init__(self, signature: Signature, clauses: Sequence[tuple[Pattern, Block]]) -> None:
        Operation.__init__(
            self,
            result_types=[IsoType(signature)],
            properties={"patterns": ValuesAttr(tuple(pattern for pattern, _ in clauses))},
            regions=[Region(body) for _, body in clauses],
        )

    @property
    def clauses(self) -> list[Clause]:
        clauses: list[Clause] = []
        for pattern, body in zip(self.patterns.data, self.bodies, strict=True):
            lets, end = [op for op in body.ops if isinstance(op, LetOp)], body.block.last_op
            assert isinstance(end, YieldOp)
            clauses.append(Clause(Value(pattern, body.block.args), tuple(lets), end))
        return clauses

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        def parse_clause() -> tuple[Pattern, Block]:
            names: list[Parser.UnresolvedArgument] = []
            pattern = parse_value(
                parser, lambda: names.append(parser.parse_argument(expect_type=False))
            )
            types = parse_hole_types(parser, pattern, signature.input)
            arguments = [name.resolve(each) for name, each in zip(names, types, strict=True)]
            return pattern, parser.parse_region(arguments).detach_block(0)

        signature = _parse_annotation(parser)
        clauses: list[tuple[Pattern, Block]] = []
        while parser.parse_optional_keyword("case"):
            clauses.append(parse_clause())
        return cls(signature, clauses)

    def print(self, printer: Printer) -> None:
        signature = signature_of(self.iso)
        printer.print_string(f" : {format_signature(signature)}")
        for pattern, body in zip(self.patterns.data, self.bodies, strict=False):
            printer.print_string("\ncase ")
            print_value(printer, pattern, signature.input, body.block.args)
            printer.print_string(" ")
            printer.print_region(body, print_entry_block_args=False)
