"""The combinators of the `qpi` dialect."""

from __future__ import annotations

from xdsl.ir import Attribute, Block, Operation
from xdsl.irdl import irdl_op_definition, opt_prop_def, prop_def
from xdsl.parser import Parser
from xdsl.printer import Printer

from ...support.angles import Angle
from ..angles import AngleAttr, format_angle, parse_angle
from ..pi import forms


@irdl_op_definition
class ArrZOp(forms.Unary):
    """Runs a region of `pi` combinators in the computational basis."""

    name = "qpi.arr_z"


@irdl_op_definition
class ArrPhiOp(forms.Unary):
    """
    Runs a region of `pi` combinators in the basis that is rotated by φ.

    If it states no angle, `amalgamate` chooses one.
    """

    name = "qpi.arr_phi"

    phi = opt_prop_def(AngleAttr)

    def __init__(self, body: Block, phi: Angle | None = None) -> None:
        super().__init__(body, **({} if phi is None else {"phi": AngleAttr(phi)}))

    @classmethod
    def parse_head(cls, parser: Parser) -> dict[str, Attribute]:
        if not parser.parse_optional_punctuation("("):
            return {}
        phi = AngleAttr(parse_angle(parser))
        parser.parse_punctuation(")")
        return {"phi": phi}

    def print_head(self, printer: Printer) -> None:
        if self.phi:
            printer.print_string(f"({format_angle(self.phi.data)})")


@irdl_op_definition
class RotateOp(forms.Headed):
    """
    The rotation R of the value's type, into which `amalgamate` expands `qpi.arr_phi`.

    It is [[cos, -sin], [sin, cos]] on a sum of two one-element types, and acts by parts elsewhere.
    """

    name = "qpi.rotate"

    angle = prop_def(AngleAttr)

    def __init__(self, angle: Angle) -> None:
        Operation.__init__(self, properties={"angle": AngleAttr(angle)})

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

    assembly_format = "attr-dict"


@irdl_op_definition
class AssertZeroOp(forms.Combinator):
    """The effect <0|, from `bit` to `unit`. It fails on |1>."""

    name = "qpi.assert_zero"

    assembly_format = "attr-dict"


@irdl_op_definition
class DiscardOp(forms.Combinator):
    """Traces the value out, and gives `unit`."""

    name = "qpi.discard"

    assembly_format = "attr-dict"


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
