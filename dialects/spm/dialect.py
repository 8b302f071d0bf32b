"""The `spm` dialect's table of operations."""

from xdsl.ir import Dialect

from . import ops
from .syntax import AmplitudesAttr, IsoType, TermType, ValuesAttr

SpmDialect = Dialect(
    "spm",
    [
        ops.IsoOp,
        ops.ClausesOp,
        ops.LetOp,
        ops.YieldOp,
        ops.InstanceOp,
        ops.InverseOp,
        ops.CircuitOp,
        ops.ReturnOp,
    ],
    [IsoType, TermType, ValuesAttr, AmplitudesAttr],
)
