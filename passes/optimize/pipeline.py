"""The pipeline of all optimisations on flat circuits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp

from ..base import CircuitPass, Pipeline
from ..gate.write_out import writing_out
from .cancel_gates import CancelGates
from .delete_dead_qubits import DeleteDeadQubits
from .keep_ancillas import KeepAncillas
from .measure_early import MeasureEarly
from .propagate_classical import PropagateClassical
from .prune_controls import PruneControls
from .recycle_qubits import RecycleQubits
from .relabel_swaps import RelabelSwaps


@dataclass(frozen=True)
class Optimize(Pipeline):
    """
    Removes gates and qubits from flat circuits.

    `level=0` does nothing, `level=1` runs each of the main passes once, and `level=2` runs all of
    them and repeats those that feed each other. `dynamic` adds `measure-early`. Calls are inlined
    first, unless `keep_calls` is set.
    """

    name = "optimize"

    level: int = 2
    dynamic: bool = False
    keep_calls: bool = False

    def __post_init__(self) -> None:
        if self.level not in (0, 1, 2):
            raise ValueError(f"level must be 0, 1 or 2, not {self.level}")

    def members(self, module: ModuleOp) -> Sequence[CircuitPass]:
        return [*([] if self.keep_calls or not self.level else writing_out(module)), *self.passes()]

    def passes(self) -> list[CircuitPass]:
        propagate = [PropagateClassical(), RelabelSwaps()]
        remove = [CancelGates(), DeleteDeadQubits()]
        passes: list[CircuitPass] = []
        if self.level == 1:
            passes += *propagate, *remove
        if self.level == 2:
            passes += *propagate, PruneControls(), *remove
            passes += *propagate, PruneControls(if_closed=True), KeepAncillas(), *remove
            passes += *propagate, *remove
        if self.dynamic:
            passes += MeasureEarly(), *[DeleteDeadQubits()] * (self.level >= 1)
        if self.level >= 1:
            passes.append(RecycleQubits())
        return passes
