"""The `qunity` dialect's table of operations."""

from xdsl.ir import Dialect

from . import ops
from .definition import DefOp

QunityDialect = Dialect(
    "qunity",
    [
        DefOp,
        ops.UnitOp,
        ops.PairOp,
        ops.LeftOp,
        ops.RightOp,
        ops.U3Op,
        ops.GphaseOp,
        ops.RphaseOp,
        ops.LambdaOp,
        ops.PmatchOp,
        ops.CtrlOp,
        ops.MatchOp,
        ops.TryOp,
        ops.CallOp,
        ops.ImportedOp,
        ops.ClauseOp,
        ops.YieldOp,
    ],
)
