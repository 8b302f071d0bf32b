"""The pipeline that takes flat circuits to a gate set."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp

from ...synthesis.costs import CLIFFORD_T, CX, OBJECTIVES, QIR, check_gate_set, usual_objective
from ..base import CircuitPass, Pipeline
from ..gate.write_out import writing_out
from ..optimize.balance_fan_outs import BalanceFanOuts
from ..optimize.cancel_gates import CancelGates
from ..optimize.schedule_layers import ScheduleLayers
from .expand import ExpandControls
from .factor import FactorControls
from .fold_phases import FoldPhases
from .inline_ancillas import InlineAncillas
from .measure_ands import MeasureAnds
from .merge_rotations import MergeRotations
from .multiplex import MultiplexRotations
from .parities import ShareParities
from .share import ShareControls
from .split import SplitControls
from .tables import ResynthesizeTables
from .temporary_ands import TemporaryAnds
from .to_clifford_t import DEFAULT_PRECISION, RebaseToCliffordT
from .to_cx import RebaseToCx
from .two_qubit_blocks import ResynthesizePairs

_GADGETS = 8
"""Each doubles the state that a check must follow, and more of them save few T gates."""


@dataclass(frozen=True)
class Decompose(Pipeline):
    """
    Rewrites circuits into the gate set `cx`, `clifford+t` or `qir`, global phase included.

    `precision` bounds the error of the whole circuit in `clifford+t`. No ancilla takes the circuit
    past `max_qubits`. `dynamic` undoes ANDs by measurement. `level=0` only reaches the gate set,
    `level=1` also shares ANDs, folds phases and cancels gates, and `level=2` also resynthesises.
    Calls are inlined first, unless `keep_calls` is set. `gadgets` lets `reduce-t-count` measure.

    The `objective` is by default `t` for `clifford+t`, and else `cx`. With `cx`, no CX is spent on
    T gates. With `t`, no exact gate becomes small rotations. With `qubits`, no qubit is added. With
    `depth`, wide gates become trees and nothing is shared; `schedule-layers` should follow.
    """

    name = "decompose"

    gate_set: str = CX
    precision: float = DEFAULT_PRECISION
    max_qubits: int | None = None
    dynamic: bool = False
    level: int = 2
    keep_calls: bool = False
    gadgets: bool = False
    objective: str | None = None

    def __post_init__(self) -> None:
        if self.objective not in (None, *OBJECTIVES):
            raise ValueError(f"objective is one of {', '.join(OBJECTIVES)}, not {self.objective}")

    def members(self, module: ModuleOp) -> Sequence[CircuitPass]:
        return [*([] if self.keep_calls else writing_out(module)), *self.passes()]

    def passes(self) -> list[CircuitPass]:
        check_gate_set(self.gate_set)
        passes = self._remove_controls()
        if self.gate_set == QIR:
            return passes
        if self.level == 0:
            passes.append(RebaseToCx())
        else:
            passes += FoldPhases(), RebaseToCx(), CancelGates()
        if self.level >= 2:
            passes += FoldPhases(), *[ShareParities()] * (self._goal != "depth"), CancelGates()
        if self.gate_set == CLIFFORD_T:
            return [*passes, RebaseToCliffordT(self.precision), *self._reduce_t_count()]
        if self.level >= 1 and self._goal == "t":
            passes += MergeRotations(exact=True), FoldPhases(), *self._reduce_t_count()
            return [*passes, RebaseToCx(), CancelGates()]
        if self.level >= 2 and self._goal != "depth":
            passes.append(ResynthesizePairs())
        if self.level >= 1:
            passes.append(MergeRotations())
        return passes

    @property
    def _goal(self) -> str:
        return self.objective or usual_objective(self.gate_set)

    @property
    def _most_qubits(self) -> int | None:
        """Passes may always use as many as the circuit has."""
        return 0 if self._goal == "qubits" else self.max_qubits

    def _reduce_t_count(self) -> list[CircuitPass]:
        if self.level < 2:
            return []
        from .reduce_t import ReduceTCount

        if self._goal in ("cx", "depth"):
            # Merging alone only removes gates.
            return [ReduceTCount(effort=0.0)]
        if self.gadgets:
            return [ReduceTCount(gadgets=_GADGETS, max_qubits=self._most_qubits)]
        return [ReduceTCount()]

    def _remove_controls(self) -> list[CircuitPass]:
        level, goal, most = self.level, self._goal, self._most_qubits
        is_exact = self.gate_set == CLIFFORD_T or goal == "t"
        costs = CLIFFORD_T if is_exact and self.gate_set == CX else self.gate_set
        passes: list[CircuitPass] = []
        if self.max_qubits is not None:
            passes.append(InlineAncillas(self.max_qubits))
        # These two trade CX gates for small rotations, which would cost many T gates.
        if level >= 1:
            passes.append(MultiplexRotations(fewest_angles=is_exact))
        if level >= 2 and not is_exact and self.gate_set == CX and goal != "depth":
            passes.append(ResynthesizeTables())
        if level >= 2:
            passes.append(FactorControls())
        if level >= 1 and goal == "depth":
            # Gates commute more freely before they are decomposed. Room is left for their ancillas.
            passes.append(BalanceFanOuts(most, decomposing=True))
            passes.append(ScheduleLayers(None if most is None else 0, placing=False))
        elif level >= 1:
            passes.append(ShareControls(costs, most, self.dynamic))
        passes.append(SplitControls(costs, most, self.dynamic, trees=goal == "depth"))
        if self.dynamic and level >= 1 and goal == "t":
            passes.append(TemporaryAnds(most))
        if self.dynamic:
            passes.append(MeasureAnds())
        return [*passes, ExpandControls(level >= 1, keep_toffolis=self.gate_set == QIR)]
