"""
The operations of the `qunity` dialect.

A region is an expression tree: each result is used exactly once, in its own block. Block arguments
are Qunity's variables. Using one twice shares it, and leaving one unused discards it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from xdsl.dialects.builtin import ArrayAttr, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute, Region, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    irdl_op_definition,
    operand_def,
    opt_operand_def,
    opt_prop_def,
    prop_def,
    region_def,
    result_def,
    traits_def,
    var_region_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsolatedFromAbove, IsTerminator, SymbolOpInterface

from ...support.angles import Angle
from ...support.shapes import BIT, UNIT, Product, Shape
from ..angles import AngleAttr, format_angle, parse_angle
from ..definitions import (
    all_if_last,
    parse_attributes,
    parse_header,
    print_header,
)
from ..syntax import parse_body, parse_optional_value, parse_value, parse_values, print_body
from ..value import ValueType, parse_shape, shape_of, value_type


class QunityOp(IRDLOperation):
    def print(self, printer: Printer) -> None:
        for index, operand in enumerate(self.operands):
            printer.print_string(", " if index else " ")
            printer.print_ssa_value(operand)


@irdl_op_definition
class YieldOp(QunityOp):
    """Ends a region that is one expression."""

    name = "qunity.yield"

    value = operand_def(ValueType)
    traits = traits_def(IsTerminator())

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls.create(operands=[parse_value(parser)])


@irdl_op_definition
class ClauseOp(QunityOp):
    """Ends a region that is `pattern -> body`. The pattern has all the region's variables."""

    name = "qunity.clause"

    pattern = operand_def(ValueType)
    body = operand_def(ValueType)
    traits = traits_def(IsTerminator())

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        pattern = parse_value(parser)
        parser.parse_punctuation("->")
        return cls.create(operands=[pattern, parse_value(parser)])

    def print(self, printer: Printer) -> None:
        for separator, operand in zip((" ", " -> "), self.operands, strict=True):
            printer.print_string(separator)
            printer.print_ssa_value(operand)


def _parse_closed_body(parser: Parser) -> Region:
    """Programs see no outer value. Hiding those also spares the parser a copy of them all."""
    outer, parser.ssa_values = parser.ssa_values, {}
    try:
        return parse_body(parser)
    finally:
        parser.ssa_values = outer


def _result_shape(parser: Parser, region: Region) -> Shape:
    last = region.block.last_op if len(region.blocks) == 1 else None
    if not isinstance(last, YieldOp | ClauseOp):
        parser.raise_error("this region must end in qunity.clause or qunity.yield")
    return shape_of(last.operands[-1])


@irdl_op_definition
class DefOp(QunityOp):
    """
    One instance of a definition: a program if it ends in a clause, and otherwise an expression.

    `isometry` declares that a program never fails, where the isometry judgment cannot show it.
    """

    name = "qunity.def"

    body = region_def("single_block")
    sym_name = prop_def(StringAttr)
    private = opt_prop_def(UnitAttr)
    isometry = opt_prop_def(UnitAttr)
    traits = traits_def(IsolatedFromAbove(), SymbolOpInterface())

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties = parse_header(parser, "isometry")
        attributes = parse_attributes(parser)
        op = cls.create(properties=properties, regions=[_parse_closed_body(parser)])
        op.attributes |= attributes
        return op

    def print(self, printer: Printer) -> None:
        print_header(printer, self, self.sym_name, "isometry")
        printer.print_op_attributes(self.attributes, print_keyword=True)
        print_body(printer, self.body)

    def verify_(self) -> None:
        from .reader import Reader

        reader = Reader()
        for each in all_if_last(self, DefOp):
            reader.definition(each)


class ExpressionOp(QunityOp):
    result = result_def(ValueType)

    @classmethod
    def of(
        cls,
        shape: Shape,
        operands: Sequence[SSAValue] = (),
        regions: Sequence[Region] = (),
        **properties: Attribute,
    ) -> Self:
        return cls.create(
            operands=operands,
            result_types=[value_type(shape)],
            regions=regions,
            properties=properties,
        )

    def print_shape(self, printer: Printer) -> None:
        printer.print_string(f" : {shape_of(self.result).text}")


def _parse_result_shape(parser: Parser) -> Shape:
    parser.parse_punctuation(":")
    return parse_shape(parser)


@irdl_op_definition
class UnitOp(ExpressionOp):
    """The expression `()`."""

    name = "qunity.unit"

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls.of(UNIT)


@irdl_op_definition
class PairOp(ExpressionOp):
    """A pair. Variables that both sides use are shared in the computational basis."""

    name = "qunity.pair"

    left = operand_def(ValueType)
    right = operand_def(ValueType)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        left = parse_value(parser)
        parser.parse_punctuation(",")
        right = parse_value(parser)
        return cls.of(Product(shape_of(left), shape_of(right)), [left, right])


class InjectionOp(ExpressionOp):
    argument = opt_operand_def(ValueType)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        argument = parse_optional_value(parser)
        return cls.of(_parse_result_shape(parser), [argument] if argument else [])

    def print(self, printer: Printer) -> None:
        super().print(printer)
        self.print_shape(printer)


@irdl_op_definition
class LeftOp(InjectionOp):
    """Tags a value as the left arm of a sum. Without an operand, the value is `()`."""

    name = "qunity.left"


@irdl_op_definition
class RightOp(InjectionOp):
    """Tags a value as the right arm of a sum. Without an operand, the value is `()`."""

    name = "qunity.right"


def angles_attr(*angles: Angle) -> ArrayAttr[AngleAttr]:
    return ArrayAttr(map(AngleAttr, angles))


class AngledOp(ExpressionOp):
    argument = operand_def(ValueType)
    angles = prop_def(ArrayAttr[AngleAttr])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        parens = Parser.Delimiter.PAREN
        angles = parser.parse_comma_separated_list(parens, lambda: parse_angle(parser))
        argument = parse_value(parser)
        shape = BIT if cls is U3Op else shape_of(argument)
        regions = [_parse_closed_body(parser)] if cls is RphaseOp else []
        return cls.of(shape, [argument], regions, angles=angles_attr(*angles))

    def print(self, printer: Printer) -> None:
        printer.print_string(f"({', '.join(format_angle(each.data) for each in self.angles)})")
        super().print(printer)
        for region in self.regions:
            print_body(printer, region)


@irdl_op_definition
class U3Op(AngledOp):
    """Rotates a bit by three angles, as `rig.u3` does."""

    name = "qunity.u3"


@irdl_op_definition
class GphaseOp(AngledOp):
    """Multiplies a value by a phase."""

    name = "qunity.gphase"


@irdl_op_definition
class RphaseOp(AngledOp):
    """Puts its first phase on what matches the region's pattern, and its second on the rest."""

    name = "qunity.rphase"

    pattern = region_def("single_block")


@irdl_op_definition
class LambdaOp(ExpressionOp):
    """Applies a lambda, as `let` does: runs the clause's pattern backwards, and then its body."""

    name = "qunity.lambda"

    argument = operand_def(ValueType)
    clause = region_def("single_block")

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        argument, clause = parse_value(parser), _parse_closed_body(parser)
        return cls.of(_result_shape(parser, clause), [argument], [clause])

    def print(self, printer: Printer) -> None:
        super().print(printer)
        print_body(printer, self.clause)


class ArmsOp(ExpressionOp):
    argument = operand_def(ValueType)
    arms = var_region_def("single_block")

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        argument, shape = parse_value(parser), _parse_result_shape(parser)
        arms: list[Region] = []
        parse_arm = _parse_closed_body if cls.name == PmatchOp.name else parse_body
        while parser.parse_optional_keyword("case") or parser.parse_optional_keyword("else"):
            arms.append(parse_arm(parser))
        return cls.of(shape, [argument], arms)

    def print(self, printer: Printer) -> None:
        super().print(printer)
        self.print_shape(printer)
        for arm in self.arms:
            printer.print_string("\nelse" if isinstance(arm.block.last_op, YieldOp) else "\ncase")
            print_body(printer, arm)


@irdl_op_definition
class PmatchOp(ArmsOp):
    """Applies a `pmatch`: pure clauses whose patterns are orthogonal, as are their bodies."""

    name = "qunity.pmatch"


@irdl_op_definition
class CtrlOp(ArmsOp):
    """
    Branches coherently on its operand, which is computed and then uncomputed.

    The patterns are classical and orthogonal, and a last arm without one is the `else`. The bodies
    are pure, and all return the operand's quantum variables in the same place.
    """

    name = "qunity.ctrl"


@irdl_op_definition
class MatchOp(ArmsOp):
    """Measures its operand and runs the arm that it matches. The bodies may discard."""

    name = "qunity.match"


@irdl_op_definition
class TryOp(ExpressionOp):
    """The first expression, or the second if that fails. They share no quantum variable."""

    name = "qunity.try"

    body = region_def("single_block")
    handler = region_def("single_block")

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        body = parse_body(parser)
        parser.parse_keyword("catch")
        return cls.of(_result_shape(parser, body), [], [body, parse_body(parser)])

    def print(self, printer: Printer) -> None:
        print_body(printer, self.body)
        printer.print_string(" catch")
        print_body(printer, self.handler)


class CallLike(ExpressionOp):
    argument = opt_operand_def(ValueType)
    callee = prop_def(SymbolRefAttr)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties: dict[str, Attribute] = {}
        if cls is ImportedOp and parser.parse_optional_keyword("unitary"):
            properties["unitary"] = UnitAttr()
        properties["callee"] = SymbolRefAttr(parser.parse_symbol_name())
        arguments = parse_values(parser)
        if len(arguments) > 1:
            parser.raise_error("a program takes one value")
        return cls.of(_parse_result_shape(parser), arguments, (), **properties)

    def print(self, printer: Printer) -> None:
        printer.print_string(" unitary " if "unitary" in self.properties else " ")
        printer.print_attribute(self.callee)
        printer.print_operands(self.operands)
        self.print_shape(printer)


@irdl_op_definition
class CallOp(CallLike):
    """Applies a program that a `qunity.def` defines, or names such an expression."""

    name = "qunity.call"


@irdl_op_definition
class ImportedOp(CallLike):
    """Applies a function of the `gate` dialect to a value's bits. `unitary` is taken on trust."""

    name = "qunity.imported"

    unitary = opt_prop_def(UnitAttr)
