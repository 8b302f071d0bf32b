"""The `rig` dialect's table of operations."""

from xdsl.ir import Dialect

from ..value import ValueType
from . import ops, regions
from .canonicalization import PATTERNS, HasPatterns
from .patterns import PatternsAttr

# The patterns need the operations, so the operations cannot name them.
for _kind in PATTERNS:
    _kind.traits.add_trait(HasPatterns())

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
        regions.ConjugateOp,
        ops.YieldOp,
    ],
    [ValueType, PatternsAttr],
)
