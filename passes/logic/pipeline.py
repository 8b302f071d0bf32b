"""The pipeline that takes `rig` and `logic` to gates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from .. import load_pass
from ..base import Pipeline
from . import ON_LOGIC


@dataclass(frozen=True)
class LowerDirectSums(Pipeline):
    """
    Lowers `rig` to `gate`: values become qubits, and sums become controls on their tags.

    It converts to `gate` and `logic`, simplifies the logic, and synthesises it.
    """

    name = "lower-direct-sums"

    def members(self, module: ModuleOp) -> Sequence[ModulePass]:
        return [load_pass(name)() for name in ("rig-to-gate", *ON_LOGIC)]
