"""
The operations of the `rig` dialect that have no regions.

Each value is consumed exactly once, in the block that defines it. Before that, `rig.share` and
`rig.unshare` may read it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from xdsl.dialects.builtin import ArrayAttr, IntAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    irdl_op_definition,
    operand_def,
    opt_prop_def,
    prop_def,
    result_def,
    traits_def,
    var_operand_def,
    var_result_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import IsTerminator

from ...support.angles import Angle
from ...support.shapes import BIT, UNIT, Product, Shape, Sum
from ..angles import AngleAttr, format_angle, parse_angle
from ..common import refuse
from ..syntax import (
    parse_optional_value,
    parse_result_types,
    parse_value,
    parse_values,
    print_result_types,
)
from ..value import ValueType, parse_shape, shape_of, value_type

_SIDES = ["left", "right"]


class RigOp(IRDLOperation):
    """Its syntax is its operands, unless it says otherwise."""

    def print(self, printer: Printer) -> None:
        self.print_head(printer)
        for index, operand in enumerate(self.operands):
            printer.print_string(", " if index else " ")
            printer.print_ssa_value(operand)

    def print_head(self, printer: Printer) -> None:
        """What stands between the name and the operands."""


def _sum_of(parser: Parser, shape: Shape) -> Sum:
    return shape if isinstance(shape, Sum) else parser.raise_error(f"{shape.text} is not a sum")


@irdl_op_definition
class PackOp(RigOp):
    """Makes a pair of two values, or the unit of none."""

    name = "rig.pack"

    parts = var_operand_def(ValueType)
    whole = result_def(ValueType)

    @classmethod
    def of(cls, *parts: SSAValue) -> Self:
        shape = Product(*map(shape_of, parts)) if parts else UNIT
        return cls.create(operands=parts, result_types=[value_type(shape)])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        parts = parse_values(parser)
        if len(parts) not in (0, 2):
            parser.raise_error("rig.pack takes two values, or none")
        return cls.of(*parts)

    def print(self, printer: Printer) -> None:
        printer.print_operands(self.operands)

    def verify_(self) -> None:
        _verify_parts(self, self.whole, self.parts)


@irdl_op_definition
class UnpackOp(RigOp):
    """Splits a pair into its two values, or a unit into none."""

    name = "rig.unpack"

    whole = operand_def(ValueType)
    parts = var_result_def(ValueType)

    @classmethod
    def of(cls, whole: SSAValue) -> Self:
        shape = shape_of(whole)
        parts = [shape.left, shape.right] if isinstance(shape, Product) else []
        return cls.create(operands=[whole], result_types=[value_type(part) for part in parts])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls.of(parse_value(parser))

    def verify_(self) -> None:
        _verify_parts(self, self.whole, self.parts)


def _verify_parts(op: RigOp, whole: SSAValue, parts: Sequence[SSAValue]) -> None:
    shape = shape_of(whole)
    expected = [shape.left, shape.right] if isinstance(shape, Product) else []
    if list(map(shape_of, parts)) != expected or not (parts or shape is UNIT):
        refuse(op, f"{op.name} needs a pair and its two parts, or a unit, but has {shape.text}")


class _OnArm(RigOp):
    value = operand_def(ValueType)
    result = result_def(ValueType)
    tag = prop_def(IntAttr)

    def print_head(self, printer: Printer) -> None:
        printer.print_string(f" {_SIDES[self.tag.data]}")

    def verify_arm(self, whole: Shape, arm: Shape) -> None:
        tag = self.tag.data
        if tag not in (0, 1) or not isinstance(whole, Sum) or whole.arm(tag) is not arm:
            refuse(self, f"{arm.text} is not that arm of {whole.text}")


@irdl_op_definition
class InjectOp(_OnArm):
    """Tags a value as one arm of a sum."""

    name = "rig.inject"

    @classmethod
    def of(cls, tag: int, value: SSAValue, into: Shape) -> Self:
        return cls.create(
            operands=[value], result_types=[value_type(into)], properties={"tag": IntAttr(tag)}
        )

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        tag, value = _SIDES.index(parser.parse_keyword_in(_SIDES)), parse_value(parser)
        parser.parse_punctuation(":")
        return cls.of(tag, value, parse_shape(parser))

    def print(self, printer: Printer) -> None:
        super().print(printer)
        printer.print_string(f" : {shape_of(self.result).text}")

    def verify_(self) -> None:
        self.verify_arm(shape_of(self.result), shape_of(self.value))


@irdl_op_definition
class ProjectOp(_OnArm):
    """The adjoint of `rig.inject`: takes one arm of a sum, and fails on the other."""

    name = "rig.project"

    @classmethod
    def of(cls, tag: int, value: SSAValue) -> Self:
        shape = shape_of(value)
        assert isinstance(shape, Sum)
        arm = value_type(shape.arm(tag))
        return cls.create(operands=[value], result_types=[arm], properties={"tag": IntAttr(tag)})

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        tag, value = _SIDES.index(parser.parse_keyword_in(_SIDES)), parse_value(parser)
        _sum_of(parser, shape_of(value))
        return cls.of(tag, value)

    def verify_(self) -> None:
        self.verify_arm(shape_of(self.value), shape_of(self.result))


@irdl_op_definition
class ShareOp(RigOp):
    """Copies a value in the computational basis. The original is read, not consumed."""

    name = "rig.share"

    original = operand_def(ValueType)
    copy = result_def(ValueType)

    @classmethod
    def of(cls, original: SSAValue) -> Self:
        return cls.create(operands=[original], result_types=[original.type])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls.of(parse_value(parser))

    def verify_(self) -> None:
        if shape_of(self.original) is not shape_of(self.copy):
            refuse(self, "a copy must have the type of its original")


@irdl_op_definition
class UnshareOp(RigOp):
    """The adjoint of `rig.share`: consumes a copy, and fails where the original differs."""

    name = "rig.unshare"

    copy = operand_def(ValueType)
    original = operand_def(ValueType)

    @classmethod
    def of(cls, copy: SSAValue, original: SSAValue) -> Self:
        return cls.create(operands=[copy, original])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        copy = parse_value(parser)
        parser.parse_punctuation(",")
        return cls.of(copy, parse_value(parser))

    def verify_(self) -> None:
        if shape_of(self.original) is not shape_of(self.copy):
            refuse(self, "a copy must have the type of its original")


@irdl_op_definition
class DiscardOp(RigOp):
    """Traces a value out."""

    name = "rig.discard"

    value = operand_def(ValueType)

    @classmethod
    def of(cls, value: SSAValue) -> Self:
        return cls.create(operands=[value])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls.of(parse_value(parser))


@irdl_op_definition
class PhaseOp(RigOp):
    """Multiplies by exp(i angle). Inside an arm, the phase is relative."""

    name = "rig.phase"

    angle = prop_def(AngleAttr)

    @classmethod
    def of(cls, angle: Angle) -> Self:
        return cls.create(properties={"angle": AngleAttr(angle)})

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_parens():
            return cls.of(parse_angle(parser))

    def print_head(self, printer: Printer) -> None:
        printer.print_string(f"({format_angle(self.angle.data)})")


@irdl_op_definition
class U3Op(RigOp):
    """
    Rotates a bit by the angles (t, p, l).

    Its matrix is [[cos(t/2), -e^(il) sin(t/2)], [e^(ip) sin(t/2), e^(i(p+l)) cos(t/2)]].
    """

    name = "rig.u3"

    value = operand_def(ValueType)
    result = result_def(ValueType)
    angles = prop_def(ArrayAttr[AngleAttr])

    @classmethod
    def of(cls, value: SSAValue, *angles: Angle) -> Self:
        properties = {"angles": ArrayAttr(map(AngleAttr, angles))}
        return cls.create(operands=[value], result_types=[value_type(BIT)], properties=properties)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        parens = Parser.Delimiter.PAREN
        angles = parser.parse_comma_separated_list(parens, lambda: parse_angle(parser))
        return cls.of(parse_value(parser), *angles)

    def print_head(self, printer: Printer) -> None:
        printer.print_string(f"({', '.join(format_angle(each.data) for each in self.angles)})")

    def verify_(self) -> None:
        if len(self.angles) != 3 or {shape_of(self.value), shape_of(self.result)} != {BIT}:
            refuse(self, "rig.u3 takes three angles and a bit")


class CallLike(RigOp):
    arguments = var_operand_def(ValueType)
    returned = var_result_def(ValueType)
    callee = prop_def(SymbolRefAttr)
    adjoint = opt_prop_def(UnitAttr)

    @classmethod
    def of(
        cls,
        callee: str,
        arguments: Sequence[SSAValue],
        results: Sequence[Shape],
        *,
        adjoint: bool = False,
    ) -> Self:
        properties: dict[str, Attribute] = {"callee": SymbolRefAttr(callee)}
        if adjoint:
            properties["adjoint"] = UnitAttr()
        result_types = [value_type(shape) for shape in results]
        return cls.create(operands=arguments, result_types=result_types, properties=properties)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        adjoint = bool(parser.parse_optional_keyword("adjoint"))
        callee, arguments = parser.parse_symbol_name().data, parse_values(parser)
        results = [each.data for each in parse_result_types(parser)]
        return cls.of(callee, arguments, results, adjoint=adjoint)

    def print(self, printer: Printer) -> None:
        printer.print_string(" adjoint " if self.adjoint else " ")
        printer.print_attribute(self.callee)
        printer.print_operands(self.operands)
        print_result_types(printer, self.results)


@irdl_op_definition
class CallOp(CallLike):
    """Calls a `rig.func`, or its adjoint if it is pure."""

    name = "rig.call"


@irdl_op_definition
class CircuitOp(CallLike):
    """
    Calls a function of the `gate` dialect, or its adjoint, on the bits of values.

    The function must take encodings to encodings, and have no measurements or resets.
    """

    name = "rig.circuit"


@irdl_op_definition
class YieldOp(RigOp):
    """Ends a region or a function, and gives its results."""

    name = "rig.yield"

    values = var_operand_def(ValueType)
    traits = traits_def(IsTerminator())

    @classmethod
    def of(cls, *values: SSAValue) -> Self:
        return cls.create(operands=values)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        values = parser.parse_optional_undelimited_comma_separated_list(
            lambda: parse_optional_value(parser), lambda: parse_value(parser)
        )
        return cls.of(*values or [])
