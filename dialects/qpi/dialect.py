"""The operations of the `qpi` dialect."""

from __future__ import annotations

from typing import ClassVar

from xdsl.ir import Attribute, Dialect
from xdsl.irdl import irdl_op_definition, prop_def
from xdsl.parser import Parser
from xdsl.printer import Printer

from ..angles import AngleAttr, format_angle, parse_angle
from ..pi import forms


@irdl_op_definition
class FuncOp(forms.FunctionForm):
    """An arrow between two finite types: its combinators in order, or `id` if it has none."""

    name = "qpi.func"
    IS_QUANTUM: ClassVar[bool] = True


@irdl_op_definition
class ArrZOp(forms.Unary):
    """Runs a region of `pi` combinators in the computational basis."""

    name = "qpi.arr_z"


@irdl_op_definition
class ArrPhiOp(forms.Unary):
    """Runs a region of `pi` combinators in the basis that is rotated by φ."""

    name = "qpi.arr_phi"


@irdl_op_definition
class RotateOp(forms.Combinator):
    """
    The rotation R of the value's type, into which `amalgamate` expands `qpi.arr_phi`.

    It is [[cos, -sin], [sin, cos]] on a sum of two one-element types, and acts by parts elsewhere.
    """

    name = "qpi.rotate"

    angle = prop_def(AngleAttr)

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        with parser.in_parens():
            return {"angle": AngleAttr(parse_angle(parser))}

    def print_head(self, printer: Printer) -> None:
        printer.print_string(f"({format_angle(self.angle.data)})")


@irdl_op_definition
class IsoOp(forms.IsoForm):
    """A multiplicative isomorphism, such as "swap*". It is the same in both bases."""

    name = "qpi.iso"


@irdl_op_definition
class ProductOp(forms.Parallel):
    """`d1 *** d2`: runs its regions on the two sides of a pair."""

    name = "qpi.product"


@irdl_op_definition
class ZeroOp(forms.Combinator):
    """The state |0>, from `unit` to `bit`."""

    name = "qpi.zero"


@irdl_op_definition
class AssertZeroOp(forms.Combinator):
    """The effect <0|, from `bit` to `unit`. It fails on |1>."""

    name = "qpi.assert_zero"


@irdl_op_definition
class DiscardOp(forms.Combinator):
    """Traces the value out, and gives `unit`."""

    name = "qpi.discard"


@irdl_op_definition
class RepeatOp(forms.RepeatForm):
    """Runs its region a number of times."""

    name = "qpi.repeat"


@irdl_op_definition
class CallOp(forms.CallForm):
    """Runs a `qpi.func`, or its adjoint if it discards nothing."""

    name = "qpi.call"


@irdl_op_definition
class CircuitOp(forms.CircuitForm):
    """Runs a `gate` function that measures nothing, or its adjoint, on the bits of the value."""

    name = "qpi.circuit"


QpiDialect = Dialect(
    "qpi",
    [
        FuncOp,
        ArrZOp,
        ArrPhiOp,
        RotateOp,
        IsoOp,
        ProductOp,
        ZeroOp,
        AssertZeroOp,
        DiscardOp,
        RepeatOp,
        CallOp,
        CircuitOp,
    ],
)
