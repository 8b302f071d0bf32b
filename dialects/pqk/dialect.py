"""The `pqk` dialect."""

from xdsl.ir import Dialect
from xdsl.irdl import irdl_op_definition

from ..definitions import is_last_of
from . import circuits, ops
from .annotations import AnnotationAttr
from .checker import check_around
from .formulas import FormulaAttr


@irdl_op_definition
class DefOp(ops.Definition):
    """A closed term, evaluated at each use. Unless private, it is a program."""

    name = "pqk.def"

    def verify_(self) -> None:
        # Definitions use each other, so the last checks them all, once they are well-formed.
        if is_last_of(self, DefOp):
            check_around(self)


PqkDialect = Dialect(
    "pqk",
    [
        DefOp,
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
        circuits.BoxOp,
        circuits.PrimitiveOp,
        circuits.ImportOp,
        circuits.ControlOp,
        circuits.ReverseOp,
        circuits.RepeatOp,
        ops.ApplyOp,
        ops.BranchOp,
        ops.HideOp,
    ],
    [ops.ValueType, AnnotationAttr, FormulaAttr],
)
