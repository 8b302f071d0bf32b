"""The `qpi` dialect: its functions, which check their combinators, and its table."""

from __future__ import annotations

from typing import ClassVar

from xdsl.ir import Dialect
from xdsl.irdl import irdl_op_definition

from ..pi import forms
from ..pi.reader import verify_functions
from . import ops


@irdl_op_definition
class FuncOp(forms.FunctionForm):
    """An arrow between two finite types: its combinators in order, or `id` if it has none."""

    name = "qpi.func"
    IS_QUANTUM: ClassVar[bool] = True

    def verify_(self) -> None:
        verify_functions(self)


QpiDialect = Dialect(
    "qpi",
    [
        FuncOp,
        ops.ArrZOp,
        ops.ArrPhiOp,
        ops.RotateOp,
        ops.IsoOp,
        ops.ProductOp,
        ops.ZeroOp,
        ops.AssertZeroOp,
        ops.DiscardOp,
        ops.RepeatOp,
        ops.CallOp,
        ops.CircuitOp,
    ],
)
