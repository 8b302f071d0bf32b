"""The conversion from the `qunity` dialect to `rig`."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ...base import Pass
from .conversion import convert_qunity


@dataclass(frozen=True)
class QunityToRig(Pass):
    """
    Makes a `rig.func` of each `qunity.def`.

    A variable's last use consumes it, and earlier uses share it. `ctrl` and `match` branch on the
    tags of their scrutinee, and a `pmatch` becomes a `rig.direct_sum`.
    """

    name = "qunity-to-rig"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        convert_qunity(module)
