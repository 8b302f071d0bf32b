"""From `pi` to `rig`."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ....dialects.pi.reader import take_functions
from ...base import Pass
from .lowering import lower_functions


@dataclass(frozen=True)
class PiToRig(Pass):
    """
    Lowers Π combinators to `rig`.

    Each run of combinators that rearrange sums becomes one `rig.direct_sum`, so `ctrl c` is a
    plain control, and an uneven sum moves once however many steps describe the move.
    """

    name = "pi-to-rig"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        lower_functions(module, take_functions(module, is_quantum=False))
