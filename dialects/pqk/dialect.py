"""The `pqk` dialect."""

from xdsl.ir import Dialect

from . import ops
from .annotations import AnnotationAttr

PqkDialect = Dialect(
    "pqk",
    [
        ops.DefOp,
        ops.UseOp,
        ops.ReturnOp,
        ops.LetOp,
        ops.UnitOp,
        ops.PairOp,
        ops.UnpairOp,
        ops.LambdaOp,
        ops.CallOp,
        ops.LiftOp,
        ops.ForceOp,
        ops.BoxOp,
        ops.PrimitiveOp,
        ops.ImportOp,
        ops.ApplyOp,
        ops.BranchOp,
    ],
    [ops.ValueType, AnnotationAttr],
)
