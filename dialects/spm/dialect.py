"""The `spm` dialect: its definitions, which check their clauses, and its table."""

from xdsl.ir import Dialect
from xdsl.irdl import irdl_op_definition

from . import ops
from .syntax import AmplitudesAttr, IsoType, TermType, ValuesAttr
from .verifier import verify_definition


@irdl_op_definition
class IsoOp(ops.Definition):
    """
    Defines an iso, which may take other isos and have type variables.

    A public one is an entry. It has neither, and acts on all lists up to its `bound` in length.
    """

    name = "spm.iso"

    def verify_(self) -> None:
        verify_definition(self)


SpmDialect = Dialect(
    "spm",
    [
        IsoOp,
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
