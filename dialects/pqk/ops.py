"""
The operations of the `pqk` dialect: Figure 13, with a name for each intermediate result.

A block is a chain of `let`s. Every value has the IR type `!pqk.value`, because its type in the
language may differ from branch to branch; the verifier infers it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Self

from xdsl.dialects.builtin import ArrayAttr, ModuleOp, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute, Block, ParametrizedAttribute, Region, SSAValue, TypeAttribute
from xdsl.irdl import (
    IRDLOperation,
    irdl_attr_definition,
    irdl_op_definition,
    operand_def,
    opt_prop_def,
    prop_def,
    region_def,
    result_def,
    traits_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, IsTerminator, SymbolOpInterface

from ..angles import AngleAttr, format_angle, parse_angle
from ..common import refuse
from ..definitions import (
    is_last_of,
    parse_attributes,
    parse_header,
    print_header,
)
from .annotations import AnnotationAttr, parse_annotation, parse_variable, print_annotation


@irdl_attr_definition
class ValueType(ParametrizedAttribute, TypeAttribute):
    """A value of the language: wires, a function, a boxed circuit or a tuple of values."""

    name = "pqk.value"


VALUE = ValueType()

Properties = dict[str, Attribute]


class PqkOp(IRDLOperation):
    """Its syntax is its properties, its operands and then its regions."""

    OPERANDS: ClassVar[int] = 0
    RESULTS: ClassVar[int] = 1
    REGIONS: ClassVar[int] = 0

    @classmethod
    def of(cls, *operands: SSAValue, blocks: Sequence[Block] = (), **properties: Attribute) -> Self:
        return cls.create(
            operands=operands,
            result_types=[VALUE] * cls.RESULTS,
            properties=properties,
            regions=[Region(block) for block in blocks],
        )

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        return {}

    def print_properties(self, printer: Printer) -> None:
        pass

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties = cls.parse_properties(parser)
        operands: list[SSAValue] = []
        for _ in range(cls.OPERANDS):
            if operands:
                parser.parse_punctuation(",")
            operands.append(parser.parse_operand(type=VALUE))
        op = cls.of(*operands, blocks=(), **properties)
        for _ in range(cls.REGIONS):
            op.add_region(parser.parse_region())
        return op._with_attributes(parser)

    def print(self, printer: Printer) -> None:
        self.print_properties(printer)
        for index, operand in enumerate(self.operands):
            printer.print_string(", " if index else " ")
            printer.print_ssa_value(operand)
        for region in self.regions:
            printer.print_string(" ")
            printer.print_region(region, print_entry_block_args=False)
        printer.print_op_attributes(self.attributes, print_keyword=True)

    def _with_attributes(self, parser: Parser) -> Self:
        self.attributes |= parse_attributes(parser)
        return self

    def verify(self, verify_nested_ops: bool = True) -> None:
        if not isinstance(self.parent_op(), ModuleOp if isinstance(self, DefOp) else PqkOp):
            place = "a module" if isinstance(self, DefOp) else "a pqk.def"
            refuse(self, f"{self.name} belongs in {place}")
        for region in self.regions:
            if len(region.blocks) != 1 or not isinstance(region.block.last_op, ReturnOp):
                refuse(self, f"each region of {self.name} is one block that ends in pqk.return")
            if len(region.block.args) != isinstance(self, LambdaOp):
                refuse(self, "pqk.lambda has one argument, and other regions have none")
        super().verify(verify_nested_ops)


@irdl_op_definition
class DefOp(PqkOp):
    """A closed term, evaluated at each use. Unless private, it is a program."""

    name = "pqk.def"
    RESULTS: ClassVar[int] = 0
    REGIONS: ClassVar[int] = 1

    body = region_def()
    sym_name = prop_def(StringAttr)
    private = opt_prop_def(UnitAttr)
    traits = traits_def(IsolatedFromAbove(), SymbolOpInterface())

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        return parse_header(parser)

    def print_properties(self, printer: Printer) -> None:
        print_header(printer, self, self.sym_name)

    def verify_(self) -> None:
        # Definitions use each other, so the last checks them all, once they are well-formed.
        if is_last_of(self, DefOp):
            from .checker import check_around

            check_around(self)


@irdl_op_definition
class UseOp(PqkOp):
    """Evaluates a definition."""

    name = "pqk.use"

    result = result_def(VALUE)
    definition = prop_def(SymbolRefAttr)

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        return {"definition": SymbolRefAttr(parser.parse_symbol_name())}

    def print_properties(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_attribute(self.definition)


@irdl_op_definition
class ReturnOp(PqkOp):
    """Ends a term with its value."""

    name = "pqk.return"
    OPERANDS: ClassVar[int] = 1
    RESULTS: ClassVar[int] = 0

    value = operand_def(VALUE)
    traits = traits_def(IsTerminator())


@irdl_op_definition
class LetOp(PqkOp):
    """Moves a value to another name."""

    name = "pqk.let"
    OPERANDS: ClassVar[int] = 1

    value = operand_def(VALUE)
    result = result_def(VALUE)


@irdl_op_definition
class UnitOp(PqkOp):
    """The value `*`."""

    name = "pqk.unit"

    result = result_def(VALUE)


@irdl_op_definition
class PairOp(PqkOp):
    """A pair of values."""

    name = "pqk.pair"
    OPERANDS: ClassVar[int] = 2

    left = operand_def(VALUE)
    right = operand_def(VALUE)
    result = result_def(VALUE)


@irdl_op_definition
class UnpairOp(PqkOp):
    """Takes a pair apart."""

    name = "pqk.unpair"
    OPERANDS: ClassVar[int] = 1
    RESULTS: ClassVar[int] = 2

    pair = operand_def(VALUE)
    left = result_def(VALUE)
    right = result_def(VALUE)


@irdl_op_definition
class LambdaOp(PqkOp):
    """A linear function. It may capture values, and lifted variables."""

    name = "pqk.lambda"

    result = result_def(VALUE)
    body = region_def()
    takes = prop_def(AnnotationAttr)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_parens():
            argument = parser.parse_argument(expect_type=False).resolve(VALUE)
            parser.parse_punctuation(":")
            op = cls.of(takes=AnnotationAttr(parse_annotation(parser)))
        op.add_region(parser.parse_region([argument]))
        return op._with_attributes(parser)

    def print_properties(self, printer: Printer) -> None:
        with printer.in_parens():
            printer.print_list(self.body.block.args, printer.print_ssa_value)
            printer.print_string(": ")
            print_annotation(printer, self.takes.data)


@irdl_op_definition
class CallOp(PqkOp):
    """Applies a function to a value. What the function lifts gets fresh variables."""

    name = "pqk.call"
    OPERANDS: ClassVar[int] = 2

    function = operand_def(VALUE)
    argument = operand_def(VALUE)
    result = result_def(VALUE)


@irdl_op_definition
class LiftOp(PqkOp):
    """Suspends a term that uses nothing linear and lifts nothing, so that it can be copied."""

    name = "pqk.lift"
    REGIONS: ClassVar[int] = 1

    result = result_def(VALUE)
    body = region_def()


@irdl_op_definition
class ForceOp(PqkOp):
    """Evaluates a suspended term."""

    name = "pqk.force"
    OPERANDS: ClassVar[int] = 1

    suspended = operand_def(VALUE)
    result = result_def(VALUE)


@irdl_op_definition
class BoxOp(PqkOp):
    """The circuit that a suspended function from wires to wires builds."""

    name = "pqk.box"
    OPERANDS: ClassVar[int] = 1

    suspended = operand_def(VALUE)
    result = result_def(VALUE)
    takes = prop_def(AnnotationAttr)

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        with parser.in_square_brackets():
            return {"takes": AnnotationAttr(parse_annotation(parser))}

    def print_properties(self, printer: Printer) -> None:
        with printer.in_square_brackets():
            print_annotation(printer, self.takes.data)


@irdl_op_definition
class PrimitiveOp(PqkOp):
    """A built-in boxed circuit, such as `H`, `Ry(0.5 pi)` or `MeasLift`."""

    name = "pqk.primitive"

    result = result_def(VALUE)
    gate = prop_def(StringAttr)
    angle = opt_prop_def(AngleAttr)

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        properties: Properties = {"gate": StringAttr(parser.parse_identifier())}
        if parser.parse_optional_punctuation("("):
            properties["angle"] = AngleAttr(parse_angle(parser))
            parser.parse_punctuation(")")
        return properties

    def print_properties(self, printer: Printer) -> None:
        angle = "" if self.angle is None else f"({format_angle(self.angle.data)})"
        printer.print_string(f" {self.gate.data}{angle}")


@irdl_op_definition
class ImportOp(PqkOp):
    """A `gate` function as a boxed circuit on tuples of qubits."""

    name = "pqk.import"

    result = result_def(VALUE)
    callee = prop_def(SymbolRefAttr)
    circuit_type = prop_def(AnnotationAttr)

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        callee = SymbolRefAttr(parser.parse_symbol_name())
        parser.parse_punctuation(":")
        return {"callee": callee, "circuit_type": AnnotationAttr(parse_annotation(parser))}

    def print_properties(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_attribute(self.callee)
        printer.print_string(" : ")
        print_annotation(printer, self.circuit_type.data)


@irdl_op_definition
class ApplyOp(PqkOp):
    """Appends a boxed circuit to some wires, and names the variables that it lifts."""

    name = "pqk.apply"
    OPERANDS: ClassVar[int] = 2

    circuit = operand_def(VALUE)
    wires = operand_def(VALUE)
    result = result_def(VALUE)
    lifts = prop_def(ArrayAttr[StringAttr])

    @property
    def variables(self) -> list[str]:
        return [name.data for name in self.lifts.data]

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        names = parser.parse_optional_comma_separated_list(
            Parser.Delimiter.SQUARE, lambda: StringAttr(parse_variable(parser))
        )
        return {"lifts": ArrayAttr(names or [])}

    def print_properties(self, printer: Printer) -> None:
        if self.variables:
            with printer.in_square_brackets():
                printer.print_list(self.variables, printer.print_identifier_or_string_literal)


@irdl_op_definition
class BranchOp(PqkOp):
    """The lifted term `u { M0 } { M1 }`. The two terms may have different types."""

    name = "pqk.branch"
    REGIONS: ClassVar[int] = 2

    result = result_def(VALUE)
    zero = region_def()
    one = region_def()
    variable = prop_def(StringAttr)

    @classmethod
    def parse_properties(cls, parser: Parser) -> Properties:
        return {"variable": StringAttr(parse_variable(parser))}

    def print_properties(self, printer: Printer) -> None:
        printer.print_string(" ")
        printer.print_identifier_or_string_literal(self.variable.data)
