"""From the `spm` dialect to `rig`: recursion is unfolded, and clauses become direct sums."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ...base import Pass
from .conversion import convert_spm


@dataclass(frozen=True)
class SpmToRig(Pass):
    """
    Makes a `rig.func` of each iso at each size of its lists, which unfolds recursion.

    A symmetric match becomes one `rig.direct_sum` from the tree on its left to the tree on its
    right, with no rotations in between.
    """

    name = "spm-to-rig"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        convert_spm(module)
