"""The combinators of the `pi` dialect."""

from __future__ import annotations

from xdsl.irdl import irdl_op_definition

from . import forms


@irdl_op_definition
class IsoOp(forms.IsoForm):
    """A primitive isomorphism, such as "swap+" or "dist". Only "factorzr" states its result."""

    name = "pi.iso"


@irdl_op_definition
class SumOp(forms.Parallel):
    """`c1 + c2`: runs its first region on the left arm of a sum, and its second on the right."""

    name = "pi.sum"


@irdl_op_definition
class ProductOp(forms.Parallel):
    """`c1 * c2`: runs its regions on the two sides of a pair."""

    name = "pi.product"


@irdl_op_definition
class RepeatOp(forms.RepeatForm):
    """Runs its region a number of times."""

    name = "pi.repeat"


@irdl_op_definition
class CallOp(forms.CallForm):
    """Runs a `pi.func`, or its inverse."""

    name = "pi.call"


@irdl_op_definition
class CircuitOp(forms.CircuitForm):
    """Runs a classical, reversible `gate` function, or its inverse, on the bits of the value."""

    name = "pi.circuit"
