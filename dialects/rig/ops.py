"""
The operations of the `rig` dialect that have no regions.

Each value is consumed exactly once, in the block that defines it. Before that, `rig.share` and
`rig.unshare` may read it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar, Self

from xdsl.dialects.builtin import ArrayAttr, IntAttr, SymbolRefAttr, UnitAttr
from xdsl.ir import Attribute, Operation, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    VarConstraint,
    base,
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
from xdsl.traits import EffectInstance, IsTerminator, MemoryEffect, MemoryEffectKind, Pure

from ...support.angles import Angle
from ...support.shapes import BIT, UNIT, Product, Shape, Sum
from ..angles import AngleAttr
from ..common import refuse, symbol_reference
from ..syntax import (
    parse_optional_value,
    parse_result_types,
    parse_value,
    parse_values,
    print_result_types,
    print_values,
)
from ..value import ValueType, shape_of, value_type
from .directives import SIDES, Angles, BareShape, OneAngle, Side, Value

_SAME = VarConstraint("T", base(ValueType))


class RigOp(IRDLOperation):
    """Constructors go straight to `Operation`'s, which costs far less than IRDL's."""

    DISCARDS: ClassVar = False
    """Whether it is impure whatever its regions hold."""
    READS_LAST: ClassVar = False
    """Whether its last operand is read and not consumed."""

    @classmethod
    def of(cls, *args: Any, **kwargs: Any) -> Self:
        """Another spelling of the constructor."""
        return cls(*args, **kwargs)

    @property
    def consumed(self) -> Sequence[SSAValue]:
        return tuple(self.operands)[: -1 if self.READS_LAST else None]


class MakesValue(MemoryEffect):
    """Two such results are two values, so `cse` must not merge them."""

    @classmethod
    def get_effects(cls, op: Operation) -> set[EffectInstance]:
        return {EffectInstance(MemoryEffectKind.ALLOC, op.results[0])}


@irdl_op_definition
class PackOp(RigOp):
    """Makes a pair of two values, or the unit of none."""

    name = "rig.pack"

    parts = var_operand_def(ValueType)
    whole = result_def(ValueType)
    traits = traits_def(MakesValue())

    def __init__(self, *parts: SSAValue) -> None:
        shape = Product(*map(shape_of, parts)) if parts else UNIT
        Operation.__init__(self, operands=parts, result_types=[value_type(shape)])

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        parts = parse_values(parser)
        if len(parts) not in (0, 2):
            parser.raise_error("rig.pack takes two values, or none")
        return cls(*parts)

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

    def __init__(self, whole: SSAValue) -> None:
        shape = shape_of(whole)
        parts = [shape.left, shape.right] if isinstance(shape, Product) else []
        Operation.__init__(
            self, operands=[whole], result_types=[value_type(part) for part in parts]
        )

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        return cls(parse_value(parser))

    def print(self, printer: Printer) -> None:
        print_values(printer, self.operands)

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

    def verify_arm(self, whole: Shape, arm: Shape) -> None:
        tag = self.tag.data
        if tag not in (0, 1) or not isinstance(whole, Sum) or whole.arm(tag) is not arm:
            refuse(self, f"{arm.text} is not that arm of {whole.text}")


@irdl_op_definition
class InjectOp(_OnArm):
    """Tags a value as one arm of a sum."""

    name = "rig.inject"

    traits = traits_def(Pure())

    assembly_format = (
        "custom<Side>($tag) custom<Value>($value, type($value)) attr-dict"
        " `:` custom<BareShape>(type($result))"
    )
    custom_directives = (Side, Value, BareShape)

    def __init__(self, tag: int, value: SSAValue, into: Shape) -> None:
        Operation.__init__(
            self,
            operands=[value],
            result_types=[value_type(into)],
            properties={"tag": IntAttr(tag)},
        )

    def verify_(self) -> None:
        self.verify_arm(shape_of(self.result), shape_of(self.value))


@irdl_op_definition
class ProjectOp(_OnArm):
    """The adjoint of `rig.inject`: takes one arm of a sum, and fails on the other."""

    name = "rig.project"

    def __init__(self, tag: int, value: SSAValue) -> None:
        shape = shape_of(value)
        assert isinstance(shape, Sum)
        arm = value_type(shape.arm(tag))
        Operation.__init__(
            self, operands=[value], result_types=[arm], properties={"tag": IntAttr(tag)}
        )

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        tag, value = SIDES.index(parser.parse_keyword_in(SIDES)), parse_value(parser)
        if not isinstance(shape := shape_of(value), Sum):
            parser.raise_error(f"{shape.text} is not a sum")
        return cls(tag, value)

    def print(self, printer: Printer) -> None:
        printer.print_string(f" {SIDES[self.tag.data]}")
        print_values(printer, self.operands)

    def verify_(self) -> None:
        self.verify_arm(shape_of(self.value), shape_of(self.result))


@irdl_op_definition
class ShareOp(RigOp):
    """Copies a value in the computational basis. The original is read, not consumed."""

    name = "rig.share"

    original = operand_def(_SAME)
    copy = result_def(_SAME)
    traits = traits_def(MakesValue())

    READS_LAST: ClassVar = True
    assembly_format = "custom<Value>($original, type($original)) attr-dict"
    custom_directives = (Value,)

    def __init__(self, original: SSAValue) -> None:
        Operation.__init__(self, operands=[original], result_types=[original.type])


@irdl_op_definition
class UnshareOp(RigOp):
    """The adjoint of `rig.share`: consumes a copy, and fails where the original differs."""

    name = "rig.unshare"

    copy = operand_def(_SAME)
    original = operand_def(_SAME)

    READS_LAST: ClassVar = True
    assembly_format = (
        "custom<Value>($copy, type($copy)) `,` custom<Value>($original, type($original)) attr-dict"
    )
    custom_directives = (Value,)

    def __init__(self, copy: SSAValue, original: SSAValue) -> None:
        Operation.__init__(self, operands=[copy, original])


@irdl_op_definition
class DiscardOp(RigOp):
    """Traces a value out."""

    name = "rig.discard"

    value = operand_def(ValueType)

    DISCARDS: ClassVar = True
    assembly_format = "custom<Value>($value, type($value)) attr-dict"
    custom_directives = (Value,)

    def __init__(self, value: SSAValue) -> None:
        Operation.__init__(self, operands=[value])


@irdl_op_definition
class PhaseOp(RigOp):
    """Multiplies by exp(i angle). Inside an arm, the phase is relative."""

    name = "rig.phase"

    angle = prop_def(AngleAttr)

    assembly_format = "custom<OneAngle>($angle) attr-dict"
    custom_directives = (OneAngle,)

    def __init__(self, angle: Angle) -> None:
        Operation.__init__(self, properties={"angle": AngleAttr(angle)})


@irdl_op_definition
class U3Op(RigOp):
    """
    Rotates a bit by the angles (t, p, l).

    Its matrix is [[cos(t/2), -e^(il) sin(t/2)], [e^(ip) sin(t/2), e^(i(p+l)) cos(t/2)]].
    """

    name = "rig.u3"

    value = operand_def(ValueType)
    result = result_def(value_type(BIT))
    angles = prop_def(ArrayAttr[AngleAttr])
    traits = traits_def(Pure())

    assembly_format = "custom<Angles>($angles) custom<Value>($value, type($value)) attr-dict"
    custom_directives = (Angles, Value)

    def __init__(self, value: SSAValue, *angles: Angle) -> None:
        Operation.__init__(
            self,
            operands=[value],
            result_types=[value_type(BIT)],
            properties={"angles": ArrayAttr(map(AngleAttr, angles))},
        )

    def verify_(self) -> None:
        if len(self.angles) != 3 or shape_of(self.value) is not BIT:
            refuse(self, "rig.u3 takes three angles and a bit")


class CallLike(RigOp):
    arguments = var_operand_def(ValueType)
    returned = var_result_def(ValueType)
    callee = prop_def(SymbolRefAttr)
    adjoint = opt_prop_def(UnitAttr)

    def __init__(
        self,
        callee: str,
        arguments: Sequence[SSAValue],
        results: Sequence[Shape],
        *,
        adjoint: bool = False,
    ) -> None:
        properties: dict[str, Attribute] = {"callee": symbol_reference(callee)}
        if adjoint:
            properties["adjoint"] = UnitAttr()
        result_types = [value_type(shape) for shape in results]
        Operation.__init__(
            self, operands=arguments, result_types=result_types, properties=properties
        )

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        adjoint = bool(parser.parse_optional_keyword("adjoint"))
        callee, arguments = parser.parse_symbol_name().data, parse_values(parser)
        results = [each.data for each in parse_result_types(parser)]
        return cls(callee, arguments, results, adjoint=adjoint)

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

    def __init__(self, *values: SSAValue) -> None:
        Operation.__init__(self, operands=values)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        values = parser.parse_optional_undelimited_comma_separated_list(
            lambda: parse_optional_value(parser), lambda: parse_value(parser)
        )
        return cls(*values or [])

    def print(self, printer: Printer) -> None:
        print_values(printer, self.operands)
