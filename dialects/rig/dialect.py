"""The `rig` dialect's table of operations."""

from xdsl.ir import Dialect

from ..value import ValueType
from . import ops, regions
from .patterns import PatternsAttr

RigDialect = Dialect(
    "rig",
    [
        regions.FuncOp,
        ops.PackOp,
        ops.UnpackOp,
        ops.InjectOp,
        ops.ProjectOp,
        ops.ShareOp,
        ops.UnshareOp,
        ops.DiscardOp,
        ops.PhaseOp,
        ops.U3Op,
        ops.CallOp,
        ops.CircuitOp,
        regions.DirectSumOp,
        regions.ControlOp,
        regions.MatchOp,
        regions.CatchOp,
        regions.ReflectOp,
        ops.YieldOp,
    ],
    [ValueType, PatternsAttr],
)
