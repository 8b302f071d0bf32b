"""From `qpi` to `rig`."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ...dialects.pi.reader import take_functions
from ..base import Pass
from .pi_to_rig.lowering import lower_functions


@dataclass(frozen=True)
class QpiToRig(Pass):
    """
    Lowers amalgamated QuantumΠ arrows, with the Π terms that they lift, to `rig`.

    A bit's flip between a rotation and its inverse becomes one reflection: H where φ is π/8.
    """

    name = "qpi-to-rig"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        lower_functions(module, take_functions(module, is_quantum=True))
