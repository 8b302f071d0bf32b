"""The way from the two pattern-matching languages into `rig`."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ...dialects.common import dialects_in
from ..base import Pass


@dataclass(frozen=True)
class RearrangeTrees(Pass):
    """
    Converts `qunity` and `spm` to `rig`, where each set of patterns is a tree of tags.

    A symmetric match becomes one `rig.direct_sum` from the tree on its left to the tree on its
    right, with no rotations in between. `ctrl` and `match` branch on the tree of their scrutinee.
    """

    name = "rearrange-trees"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        present = dialects_in(module)
        if "qunity" in present:
            from ..convert.qunity_to_rig import convert_qunity

            convert_qunity(module)
        if "spm" in present:
            from ..convert.spm_to_rig import convert_spm

            convert_spm(module)
