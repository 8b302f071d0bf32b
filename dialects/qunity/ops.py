"""
The operations of the `qunity` dialect.

A region is an expression tree: each result is used exactly once, in its own block. Block arguments
are Qunity's variables. Using one twice shares it, and leaving one unused discards it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from xdsl.dialects.builtin import ArrayAttr, StringAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute, Operation, Region, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    VarConstraint,
    base,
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
from xdsl.traits import IsolatedFromAbove, IsTerminator

from ...support.angles import Angle
from ...support.shapes import BIT, UNIT, Product, Shape
from ..angles import AngleAttr, format_angle, parse_angle
from ..common import symbol_reference
from ..definitions import flags
from ..rig.directives import Angles, Value
from ..syntax import (
    parse_body,
    parse_optional_value,
    parse_value,
    parse_values,
    print_body,
    print_values,
)
from ..value import ValueType, parse_shape, shape_of, value_type


@irdl_op_definition
class YieldOp(IRDLOperation):
    """Ends a region that is one expression."""

    name = "qunity.yield"

    value = operand_def(ValueType)
    traits = traits_def(IsTerminator())

    assembly_format = "custom<Value>($value, type($value)) attr-dict"
    custom_directives = (Value,)

    def __init__(self, value: SSAValue) -> None:
        Operation.__init__(self, operands=[value])


@irdl_op_definition
class ClauseOp(IRDLOperation):
    """Ends a region that is `pattern -> body`. The pattern has all the region's variables."""

    name = "qunity.clause"

    pattern = operand_def(ValueType)
    body = operand_def(ValueType)
    traits = traits_def(IsTerminator())

    assembly_format = (
        "custom<Value>($pattern, type($pattern)) `->` custom<Value>($body, type($body)) attr-dict"
    )
    custom_directives = (Value,)

    def __init__(self, pattern: SSAValue, body: SSAValue) -> None:
        Operation.__init__(self, operands=[pattern, body])


class DefinitionOp(IRDLOperation):
    """The parts of `qunity.def`, which stands apart because its verifier reads all of these."""

    body = region_def("single_block")
    sym_name = prop_def(StringAttr)
    private = opt_prop_def(UnitAttr)
    isometry = opt_prop_def(UnitAttr)


def parse_closed_body(parser: Parser) -> Region:
    """Programs see no outer value. Hiding those also spares the parser a copy of them all."""
    outer, parser.ssa_values = parser.ssa_values, {}
    try:
        return parse_body(parser)
    finally:
        parser.ssa_values = outer


def _ending(region: Region) -> YieldOp | ClauseOp | None:
    last = region.block.last_op if len(region.blocks) == 1 else None
    return last if isinstance(last, YieldOp | ClauseOp) else None


def _ended(parser: Parser, region: Region) -> Region:
    if not _ending(region):
        parser.raise_error("this region must end in qunity.clause or qunity.yield")
    return region


def _result_of(region: Region) -> Shape:
    last = _ending(region)
    assert last is not None
    return shape_of(last.operands[-1])


class ExpressionOp(IRDLOperation):
    """None is `Pure`: `cse` would make the tree a graph, and `dce` would hide a failure."""

    result = result_def(ValueType)

    def __init__(
        self,
        shape: Shape,
        operands: Sequence[SSAValue] = (),
        regions: Sequence[Region] = (),
        **properties: Attribute,
    ) -> None:
        # IRDL's own constructor costs several times as much.
        Operation.__init__(
            self,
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

    result = result_def(value_type(UNIT))

    assembly_format = "attr-dict"

    def __init__(self) -> None:
        super().__init__(UNIT)


@irdl_op_definition
class PairOp(ExpressionOp):
    """A pair. Variables that both sides use are shared in the computational basis."""

    name = "qunity.pair"

    left = operand_def(ValueType)
    right = operand_def(ValueType)

    def __init__(self, left: SSAValue, right: SSAValue) -> None:
        super().__init__(Product(shape_of(left), shape_of(right)), [left, right])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        left = parse_value(parser)
        parser.parse_punctuation(",")
        return cls(left, parse_value(parser))

    def print(self, printer: Printer) -> None:
        print_values(printer, self.operands)


class InjectionOp(ExpressionOp):
    argument = opt_operand_def(ValueType)

    def __init__(self, argument: SSAValue | None, into: Shape) -> None:
        super().__init__(into, [argument] if argument else [])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(parse_optional_value(parser), _parse_result_shape(parser))

    def print(self, printer: Printer) -> None:
        print_values(printer, self.operands)
        self.print_shape(printer)


@irdl_op_definition
class LeftOp(InjectionOp):
    """Tags a value as the left arm of a sum. Without an operand, the value is `()`."""

    name = "qunity.left"


@irdl_op_definition
class RightOp(InjectionOp):
    """Tags a value as the right arm of a sum. Without an operand, the value is `()`."""

    name = "qunity.right"


class AngledOp(ExpressionOp):
    argument = operand_def(ValueType)
    angles = prop_def(ArrayAttr[AngleAttr])

    def __init__(self, argument: SSAValue, angles: Sequence[Angle], *pattern: Region) -> None:
        attribute = ArrayAttr(map(AngleAttr, angles))
        super().__init__(shape_of(argument), [argument], pattern, angles=attribute)


_ANGLES_AND_ARGUMENT = "custom<Angles>($angles) custom<Value>($argument, type($argument)) attr-dict"


@irdl_op_definition
class U3Op(AngledOp):
    """Rotates a bit by three angles, as `rig.u3` does."""

    name = "qunity.u3"

    result = result_def(value_type(BIT))

    assembly_format = _ANGLES_AND_ARGUMENT
    custom_directives = (Angles, Value)


_SAME = VarConstraint("T", base(ValueType))


@irdl_op_definition
class GphaseOp(AngledOp):
    """Multiplies a value by a phase."""

    name = "qunity.gphase"

    argument = operand_def(_SAME)
    result = result_def(_SAME)

    assembly_format = _ANGLES_AND_ARGUMENT
    custom_directives = (Angles, Value)


@irdl_op_definition
class RphaseOp(AngledOp):
    """Puts its first phase on what matches the region's pattern, and its second on the rest."""

    name = "qunity.rphase"

    pattern = region_def("single_block")
    traits = traits_def(IsolatedFromAbove())

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        parens = Parser.Delimiter.PAREN
        angles = parser.parse_comma_separated_list(parens, lambda: parse_angle(parser))
        return cls(parse_value(parser), angles, parse_closed_body(parser))

    def print(self, printer: Printer) -> None:
        printer.print_string(f"({', '.join(format_angle(each.data) for each in self.angles)})")
        print_values(printer, self.operands)
        print_body(printer, self.pattern)


@irdl_op_definition
class LambdaOp(ExpressionOp):
    """Applies a lambda, as `let` does: runs the clause's pattern backwards, and then its body."""

    name = "qunity.lambda"

    argument = operand_def(ValueType)
    clause = region_def("single_block")
    traits = traits_def(IsolatedFromAbove())

    def __init__(self, argument: SSAValue, clause: Region) -> None:
        super().__init__(_result_of(clause), [argument], [clause])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(parse_value(parser), _ended(parser, parse_closed_body(parser)))

    def print(self, printer: Printer) -> None:
        print_values(printer, self.operands)
        print_body(printer, self.clause)


class ArmsOp(ExpressionOp):
    argument = operand_def(ValueType)
    arms = var_region_def("single_block")

    def __init__(self, argument: SSAValue, shape: Shape, arms: Sequence[Region]) -> None:
        super().__init__(shape, [argument], arms)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        argument, shape = parse_value(parser), _parse_result_shape(parser)
        arms: list[Region] = []
        parse_arm = parse_closed_body if cls.has_trait(IsolatedFromAbove) else parse_body
        while parser.parse_optional_keyword("case") or parser.parse_optional_keyword("else"):
            arms.append(parse_arm(parser))
        return cls(argument, shape, arms)

    def print(self, printer: Printer) -> None:
        print_values(printer, self.operands)
        self.print_shape(printer)
        for arm in self.arms:
            printer.print_string("\nelse" if isinstance(arm.block.last_op, YieldOp) else "\ncase")
            print_body(printer, arm)


@irdl_op_definition
class PmatchOp(ArmsOp):
    """Applies a `pmatch`: pure clauses whose patterns are orthogonal, as are their bodies."""

    name = "qunity.pmatch"

    traits = traits_def(IsolatedFromAbove())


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

    def __init__(self, body: Region, handler: Region) -> None:
        super().__init__(_result_of(body), (), [body, handler])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        body = _ended(parser, parse_body(parser))
        parser.parse_keyword("catch")
        return cls(body, parse_body(parser))

    def print(self, printer: Printer) -> None:
        print_body(printer, self.body)
        printer.print_string(" catch")
        print_body(printer, self.handler)


class CallLike(ExpressionOp):
    argument = opt_operand_def(ValueType)
    callee = prop_def(SymbolRefAttr)

    def __init__(
        self, callee: str, arguments: Sequence[SSAValue], shape: Shape, *, unitary: bool = False
    ) -> None:
        super().__init__(
            shape, arguments, (), callee=symbol_reference(callee), **flags(unitary=unitary)
        )

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        unitary = cls is ImportedOp and bool(parser.parse_optional_keyword("unitary"))
        callee, arguments = parser.parse_symbol_name().data, parse_values(parser)
        if len(arguments) > 1:
            parser.raise_error("a program takes one value")
        return cls(callee, arguments, _parse_result_shape(parser), unitary=unitary)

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
