"""The pipeline that takes every source dialect to flat gates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from ..dialects.common import dialects_in
from ..dialects.conversions import conversions_for
from . import load_pass
from .base import Pipeline
from .gate.write_out import writing_out
from .logic import ON_LOGIC
from .rig import rearrange_trees

STAGES = (
    ("amalgamate", {"qpi"}),
    ("qpi-to-rig", {"qpi"}),
    ("pi-to-rig", {"qpi", "pi"}),
    *rearrange_trees.STAGES,
    ("rig-to-gate", rearrange_trees.THROUGH_RIG),
    ("iflet-to-gate", {"iflet"}),
    ("pqk-to-gate", {"pqk"}),
    *((name, {*rearrange_trees.THROUGH_RIG, "logic"}) for name in ON_LOGIC),
)
"""Each pass, and the dialects whose way down passes through it."""


@dataclass(frozen=True)
class LowerToGate(Pipeline):
    """Lowers every source dialect, a plugin's too, `rig` and `logic` to flat gates."""

    name = "lower-to-gate"

    def members(self, module: ModuleOp) -> Sequence[ModulePass]:
        conversions = conversions_for(module)
        present = dialects_in(module) | {each.target for each in conversions}
        if "func" in present and any(op.dialect_name() == "logic" for op in module.walk()):
            present.add("logic")
        needed = [each.make() for each in conversions]
        needed += [load_pass(name)() for name, dialects in STAGES if dialects & present]
        return [*needed, *writing_out(module), load_pass("fold-controls")()]
