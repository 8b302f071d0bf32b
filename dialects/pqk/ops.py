"""
The operations of the `pqk` dialect: Figure 13, with a name for each intermediate result.

A block is a chain of `let`s. Every value has the IR type `!pqk.value`, because its type in the
language may differ from branch to branch; the verifier infers it. The operations that make boxed
circuits are in `circuits`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Self

from xdsl.dialects.builtin import ArrayAttr, ModuleOp, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.interfaces import HasFolderInterface
from xdsl.ir import Attribute, Operation, ParametrizedAttribute, Region, SSAValue, TypeAttribute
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
from xdsl.traits import IsolatedFromAbove, IsTerminator, Pure, SymbolOpInterface

from ..common import refuse
from ..definitions import flags, parse_attributes, print_header
from .annotations import (
    Annotation,
    AnnotationAttr,
    parse_annotation,
    parse_variable,
    print_annotation,
)
from .formulas import FormulaAttr, Test, parse_test, print_test


@irdl_attr_definition
class ValueType(ParametrizedAttribute, TypeAttribute):
    """A value of the language: wires, a function, a boxed circuit or a tuple of values."""

    name = "pqk.value"


VALUE = ValueType()


class PqkOp(IRDLOperation):
    RESULTS: ClassVar[int] = 1

    def __init__(
        self, *operands: SSAValue, regions: Sequence[Region] = (), **properties: Attribute
    ) -> None:
        # IRDL's own constructor takes four times as long, to sort out variadic operands.
        Operation.__init__(
            self,
            operands=operands,
            result_types=[VALUE] * self.RESULTS,
            properties=properties,
            regions=regions,
        )

    def with_attributes(self, parser: Parser) -> Self:
        self.attributes |= parse_attributes(parser)
        return self

    def print_rest(self, printer: Printer) -> None:
        """What follows the properties: operands, regions and attributes."""
        for index, operand in enumerate(self.operands):
            printer.print_string(", " if index else " ")
            printer.print_ssa_value(operand)
        for region in self.regions:
            printer.print_string(" ")
            printer.print_region(region, print_entry_block_args=False)
        printer.print_op_attributes(self.attributes, print_keyword=True)

    def verify(self, verify_nested_ops: bool = True) -> None:
        if not isinstance(self.parent_op(), ModuleOp if isinstance(self, Definition) else PqkOp):
            place = "a module" if isinstance(self, Definition) else "a pqk.def"
            refuse(self, f"{self.name} belongs in {place}")
        for region in self.regions:
            if len(region.blocks) != 1 or not isinstance(region.block.last_op, ReturnOp):
                refuse(self, f"each region of {self.name} is one block that ends in pqk.return")
            if len(region.block.args) != isinstance(self, LambdaOp):
                refuse(self, "pqk.lambda has one argument, and other regions have none")
        super().verify(verify_nested_ops)


class Definition(PqkOp):
    """`pqk.def` without its verifier, which is the type checker and so comes after this file."""

    RESULTS: ClassVar[int] = 0

    body = region_def()
    sym_name = prop_def(StringAttr)
    private = opt_prop_def(UnitAttr)
    traits = traits_def(IsolatedFromAbove(), SymbolOpInterface())

    def __init__(self, name: str, body: Region, *, private: bool = False) -> None:
        super().__init__(regions=[body], sym_name=StringAttr(name), **flags(private=private))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        private, name = parser.parse_optional_keyword("private"), parser.parse_symbol_name()
        return cls(name.data, parser.parse_region(), private=bool(private)).with_attributes(parser)

    def print(self, printer: Printer) -> None:
        print_header(printer, self, self.sym_name)
        self.print_rest(printer)


@irdl_op_definition
class UseOp(PqkOp):
    """Evaluates a definition."""

    name = "pqk.use"

    result = result_def(VALUE)
    definition = prop_def(SymbolRefAttr)
    assembly_format = "$definition attr-dict-with-keyword"

    def __init__(self, definition: str) -> None:
        super().__init__(definition=SymbolRefAttr(definition))


@irdl_op_definition
class ReturnOp(PqkOp):
    """Ends a term with its value."""

    name = "pqk.return"
    RESULTS: ClassVar[int] = 0

    value = operand_def(VALUE)
    traits = traits_def(IsTerminator())
    assembly_format = "$value attr-dict-with-keyword"


@irdl_op_definition
class LetOp(PqkOp, HasFolderInterface):
    """Moves a value to another name."""

    name = "pqk.let"

    value = operand_def(VALUE)
    result = result_def(VALUE)
    traits = traits_def(Pure())
    assembly_format = "$value attr-dict-with-keyword"

    def fold(self) -> Sequence[SSAValue]:
        return self.operands


@irdl_op_definition
class UnitOp(PqkOp):
    """The value `*`."""

    name = "pqk.unit"

    result = result_def(VALUE)
    traits = traits_def(Pure())
    assembly_format = "attr-dict-with-keyword"


@irdl_op_definition
class PairOp(PqkOp):
    """A pair of values."""

    name = "pqk.pair"

    left = operand_def(VALUE)
    right = operand_def(VALUE)
    result = result_def(VALUE)
    traits = traits_def(Pure())
    assembly_format = "$left `,` $right attr-dict-with-keyword"


@irdl_op_definition
class UnpairOp(PqkOp, HasFolderInterface):
    """Takes a pair apart."""

    name = "pqk.unpair"
    RESULTS: ClassVar[int] = 2

    pair = operand_def(VALUE)
    left = result_def(VALUE)
    right = result_def(VALUE)
    traits = traits_def(Pure())
    assembly_format = "$pair attr-dict-with-keyword"

    def fold(self) -> Sequence[SSAValue] | None:
        # A pair that another branch uses would stay, and its linear sides be used twice.
        made = self.pair.owner
        return made.operands if isinstance(made, PairOp) and self.pair.has_one_use() else None


@irdl_op_definition
class LambdaOp(PqkOp):
    """A linear function. It may capture values, and lifted variables."""

    name = "pqk.lambda"

    result = result_def(VALUE)
    body = region_def()
    takes = prop_def(AnnotationAttr)

    def __init__(self, takes: Annotation, body: Region) -> None:
        super().__init__(regions=[body], takes=AnnotationAttr(takes))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_parens():
            argument = parser.parse_argument(expect_type=False).resolve(VALUE)
            parser.parse_punctuation(":")
            takes = parse_annotation(parser)
        return cls(takes, parser.parse_region([argument])).with_attributes(parser)

    def print(self, printer: Printer) -> None:
        with printer.in_parens():
            printer.print_list(self.body.block.args, printer.print_ssa_value)
            printer.print_string(": ")
            print_annotation(printer, self.takes.data)
        self.print_rest(printer)


@irdl_op_definition
class CallOp(PqkOp):
    """Applies a function to a value. What the function lifts gets fresh variables."""

    name = "pqk.call"

    function = operand_def(VALUE)
    argument = operand_def(VALUE)
    result = result_def(VALUE)
    assembly_format = "$function `,` $argument attr-dict-with-keyword"


@irdl_op_definition
class LiftOp(PqkOp):
    """Suspends a term that uses nothing linear and lifts nothing, so that it can be copied."""

    name = "pqk.lift"

    result = result_def(VALUE)
    body = region_def()
    assembly_format = "$body attr-dict-with-keyword"

    def __init__(self, body: Region) -> None:
        super().__init__(regions=[body])


@irdl_op_definition
class ForceOp(PqkOp):
    """Evaluates a suspended term."""

    name = "pqk.force"

    suspended = operand_def(VALUE)
    result = result_def(VALUE)
    assembly_format = "$suspended attr-dict-with-keyword"


class _NamesVariables(PqkOp):
    """Its syntax starts with lifted variables in square brackets, if it has any."""

    lifts = prop_def(ArrayAttr[StringAttr])

    @property
    def variables(self) -> list[str]:
        return [name.data for name in self.lifts.data]

    @staticmethod
    def parse_variables(parser: Parser) -> list[str]:
        square = Parser.Delimiter.SQUARE
        found = parser.parse_optional_comma_separated_list(square, lambda: parse_variable(parser))
        return found or []

    def print(self, printer: Printer) -> None:
        if self.variables:
            with printer.in_square_brackets():
                printer.print_list(self.variables, printer.print_identifier_or_string_literal)
        printer.print_string(" again" * ("again" in self.properties))
        self.print_rest(printer)


@irdl_op_definition
class ApplyOp(_NamesVariables):
    """
    Appends a boxed circuit to some wires, and names the variables that it lifts.

    With `again`, as in a pass of a loop, a name may be in use and then means the new variable.
    """

    name = "pqk.apply"

    circuit = operand_def(VALUE)
    wires = operand_def(VALUE)
    result = result_def(VALUE)
    again = opt_prop_def(UnitAttr)

    def __init__(
        self, circuit: SSAValue, wires: SSAValue, lifts: Sequence[str] = (), *, again: bool = False
    ) -> None:
        names = ArrayAttr(map(StringAttr, lifts))
        super().__init__(circuit, wires, regions=(), lifts=names, **flags(again=again))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        names, again = cls.parse_variables(parser), parser.parse_optional_keyword("again")
        circuit = parser.parse_operand(type=VALUE)
        parser.parse_punctuation(",")
        wires = parser.parse_operand(type=VALUE)
        return cls(circuit, wires, names, again=bool(again)).with_attributes(parser)


@irdl_op_definition
class HideOp(_NamesVariables):
    """Runs a term, and keeps the named variables that it lifts, or else all, out of its type."""

    name = "pqk.hide"

    result = result_def(VALUE)
    body = region_def()

    def __init__(self, lifts: Sequence[str], body: Region) -> None:
        super().__init__(regions=[body], lifts=ArrayAttr(map(StringAttr, lifts)))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(cls.parse_variables(parser), parser.parse_region()).with_attributes(parser)


@irdl_op_definition
class BranchOp(PqkOp):
    """The lifted term `u { M0 } { M1 }`, on a variable or a formula. The types may differ."""

    name = "pqk.branch"

    result = result_def(VALUE)
    zero = region_def()
    one = region_def()
    variable = prop_def(StringAttr | FormulaAttr)

    def __init__(self, test: Test, zero: Region, one: Region) -> None:
        variable = StringAttr(test) if isinstance(test, str) else FormulaAttr(test)
        super().__init__(regions=[zero, one], variable=variable)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        op = cls(parse_test(parser), parser.parse_region(), parser.parse_region())
        return op.with_attributes(parser)

    def print(self, printer: Printer) -> None:
        printer.print_string(" ")
        print_test(printer, self.variable.data)
        self.print_rest(printer)
