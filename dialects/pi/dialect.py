"""The `pi` dialect: its functions, which check their combinators, and its table."""

from __future__ import annotations

from typing import ClassVar

from xdsl.ir import Dialect
from xdsl.irdl import irdl_op_definition

from . import forms, ops
from .reader import verify_functions


@irdl_op_definition
class FuncOp(forms.FunctionForm):
    """A bijection between two finite types: its combinators in order, or `id` if it has none."""

    name = "pi.func"
    IS_QUANTUM: ClassVar[bool] = False

    def verify_(self) -> None:
        verify_functions(self)


PiDialect = Dialect(
    "pi", [FuncOp, ops.IsoOp, ops.SumOp, ops.ProductOp, ops.RepeatOp, ops.CallOp, ops.CircuitOp]
)
