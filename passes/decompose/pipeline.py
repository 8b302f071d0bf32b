"""The pipeline that takes flat circuits to a gate set."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp

from ...synthesis.costs import CLIFFORD_T, CX, QIR, check_gate_set
from ..base import CircuitPass, Pipeline
from ..gate.write_out import writing_out
from ..optimize.cancel_gates import CancelGates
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

_GADGETS = 12
"""Each doubles the state that a check must follow, and more of them save few T gates."""


@dataclass(frozen=True)
class Decompose(Pipeline):
    """
    Rewrites circuits into the gate set `cx`, `clifford+t` or `qir`, global phase included.

    `precision` bounds the error of the whole circuit in `clifford+t`. No ancilla takes the circuit
    past `max_qubits`. `dynamic` undoes ANDs by measurement. `level=0` only reaches the gate set,
    `level=1` also shares ANDs, folds phases and cancels gates, and `level=2` also resynthesises.
    Calls are inlined first, unless `keep_calls` is set. `gadgets` lets `reduce-t-count` measure.
    """

    name = "decompose"

    gate_set: str = CX
    precision: float = DEFAULT_PRECISION
    max_qubits: int | None = None
    dynamic: bool = False
    level: int = 2
    keep_calls: bool = False
    gadgets: bool = False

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
            passes += FoldPhases(), ShareParities(), CancelGates()
        if self.gate_set == CLIFFORD_T:
            return [*passes, RebaseToCliffordT(self.precision), *self._reduce_t_count()]
        if self.level >= 2:
            passes.append(ResynthesizePairs())
        if self.level >= 1:
            passes.append(MergeRotations())
        return passes

    def _reduce_t_count(self) -> list[CircuitPass]:
        if self.level < 2:
            return []
        from .reduce_t import ReduceTCount

        if self.gadgets:
            return [ReduceTCount(gadgets=_GADGETS, max_qubits=self.max_qubits)]
        return [ReduceTCount()]

    def _remove_controls(self) -> list[CircuitPass]:
        passes: list[CircuitPass] = []
        if self.max_qubits is not None:
            passes.append(InlineAncillas(self.max_qubits))
        # These two trade CX gates for small rotations, which would cost many T gates.
        if self.level >= 1 and self.gate_set != CLIFFORD_T:
            passes.append(MultiplexRotations())
        if self.level >= 2 and self.gate_set == CX:
            passes.append(ResynthesizeTables())
        if self.level >= 2:
            passes.append(FactorControls())
        if self.level >= 1:
            passes.append(ShareControls(self.gate_set, self.max_qubits, self.dynamic))
        passes.append(SplitControls(self.gate_set, self.max_qubits, self.dynamic))
        if self.dynamic and self.level >= 1 and self.gate_set == CLIFFORD_T:
            passes.append(TemporaryAnds(self.max_qubits))
        if self.dynamic:
            passes.append(MeasureAnds())
        return [*passes, ExpandControls(self.level >= 1, keep_toffolis=self.gate_set == QIR)]
