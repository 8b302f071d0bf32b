"""The `iflet` dialect: its functions, which check their terms, and its table."""

from xdsl.ir import Dialect
from xdsl.irdl import irdl_op_definition

from . import ops
from .functions import verify_function


@irdl_op_definition
class FuncOp(ops.Function):
    """A unitary on its arguments."""

    name = "iflet.func"

    def verify_(self) -> None:
        verify_function(self)


IfLetDialect = Dialect(
    "iflet",
    [
        FuncOp,
        ops.PhaseOp,
        ops.IfLetOp,
        ops.KetOp,
        ops.ClauseOp,
        ops.PowerOp,
        ops.ScratchOp,
        ops.SwapOp,
        ops.CallOp,
        ops.CircuitOp,
    ],
)
