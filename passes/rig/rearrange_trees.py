"""The pipeline that takes the pattern-matching languages into `rig`, and simplifies `rig`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from ...dialects.common import dialects_in
from .. import load_pass
from ..base import Pipeline

THROUGH_RIG = {"qpi", "pi", "qunity", "spm", "rig"}

STAGES = (
    ("qunity-to-rig", {"qunity"}),
    ("spm-to-rig", {"spm"}),
    ("canonicalize-rig", THROUGH_RIG),
    ("flatten-tests", THROUGH_RIG),
    ("compose-direct-sums", THROUGH_RIG),
    ("hoist-from-arms", THROUGH_RIG),
    ("merge-arms", THROUGH_RIG),
    ("find-conjugations", THROUGH_RIG),
)
"""Each pass, and the dialects whose way down passes through it."""


@dataclass(frozen=True)
class RearrangeTrees(Pipeline):
    """
    Converts `qunity` and `spm` to `rig`, where each set of patterns is a tree of tags.

    It then rearranges all `rig` code so that fewer tests are made, and less stands under them.
    """

    name = "rearrange-trees"

    def members(self, module: ModuleOp) -> Sequence[ModulePass]:
        present = dialects_in(module)
        return [load_pass(name)() for name, dialects in STAGES if dialects & present]
