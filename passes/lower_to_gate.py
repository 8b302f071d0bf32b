"""The pipeline that takes every source dialect to flat gates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from ..dialects.common import dialects_in, names_in
from ..dialects.conversions import conversions_for
from ..synthesis.structure.inlining import INLINE_BELOW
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
    """
    Lowers every source dialect, a plugin's too, `rig` and `logic` to flat gates.

    With `keep_calls`, loops stay, and so do the calls that `inline-small-calls` leaves, given
    `inline_below`.
    """

    name = "lower-to-gate"

    keep_calls: bool = False
    inline_below: int = INLINE_BELOW

    def members(self, module: ModuleOp) -> Sequence[ModulePass]:
        conversions = conversions_for(module)
        present = dialects_in(module) | {each.target for each in conversions}
        if "func" in present and any(name.startswith("logic.") for name in names_in([module])):
            present.add("logic")
        needed = [each.make() for each in conversions]
        needed += self.stages([name for name, dialects in STAGES if dialects & present])
        inlining = [] if self.keep_calls else writing_out(module)
        return [*needed, *inlining, load_pass("fold-controls")()]

    def stages(self, names: Sequence[str]) -> list[ModulePass]:
        if not self.keep_calls:
            return [load_pass(name)() for name in names]
        sized: dict[str, Any] = {"keep_calls": True, "inline_below": self.inline_below}
        options: dict[str, dict[str, Any]] = {
            "rig-to-gate": sized,
            "iflet-to-gate": {"keep_calls": True},
            "pqk-to-gate": sized,
            "inline-small-calls": {"below": self.inline_below},
        }
        early = [name for name in names if name not in ON_LOGIC]
        ordered = *early, "inline-small-calls", *names[len(early) :]
        return [load_pass(name)(**options.get(name, {})) for name in ordered]
