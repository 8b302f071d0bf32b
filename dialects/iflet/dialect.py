"""The `iflet` dialect's table of operations."""

from xdsl.ir import Dialect

from . import ops

IfLetDialect = Dialect(
    "iflet",
    [
        ops.FuncOp,
        ops.PhaseOp,
        ops.IfLetOp,
        ops.KetOp,
        ops.ClauseOp,
        ops.PowerOp,
        ops.SwapOp,
        ops.CallOp,
        ops.CircuitOp,
    ],
)
