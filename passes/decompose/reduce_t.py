"""Lowers the T count of Clifford+T circuits."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from ...dialects.gate.circuit import Alloc, Circuit, Gate, If, Step, Wire, renamed, wires_of
from ...synthesis.effort import Effort
from ...synthesis.t_count.hadamard_gadgets import with_gadgets
from ...synthesis.t_count.paulis import is_clifford
from ...synthesis.t_count.t_rotations import GroupReducer, is_t_gate, merged, t_count
from ..base import CircuitPass
from .blocks import growth, in_arms

_MOST_T_GATES = 1500
_MOST_WIRES = 250


@dataclass(frozen=True)
class ReduceTCount(CircuitPass):
    """
    Merges T gates through any Clifford gates, and rebuilds those that commute with fewer (TODD).

    It spends CX gates to do so. The search stops after about `effort` seconds' worth of steps,
    which are counted, so the result is the same on any machine. Up to `gadgets` ancillas at a
    time are measured to make more T gates commute, as far as `max_qubits` leaves room.
    """

    name = "reduce-t-count"

    effort: float = 2.0
    gadgets: int = 0
    max_qubits: int | None = None

    def transform(self, circuit: Circuit) -> Circuit:
        steps = _Reducer(self, circuit).block(circuit.steps, len(circuit.inputs))
        return replace(circuit, steps=steps)


class _Reducer:
    def __init__(self, options: ReduceTCount, circuit: Circuit) -> None:
        self._options, self._no_reset = options, circuit.no_reset
        # Two accounts, so that gadgets take nothing from what is found without them.
        self._effort, self._gadget_effort = (Effort(options.effort * 1e6) for _ in range(2))
        self._groups = GroupReducer(self._effort)
        self._wires, self._bits = count(circuit.unused_wire()), count(circuit.unused_bit())
        self._t_gates_left = t_count(circuit.steps)

    def block(self, steps: Sequence[Step], live: int) -> list[Step]:
        result: list[Step] = []
        stretch, wires, t_gates = list[Gate](), dict[Wire, None](), 0
        for step in steps:
            is_t = is_t_gate(step)
            if type(step) is Gate and (is_t or is_clifford(step)):
                stretch.append(step)
                wires.update(dict.fromkeys(wires_of(step)))
                t_gates += is_t
                if t_gates < _MOST_T_GATES and len(wires) < _MOST_WIRES:
                    continue
                step = None
            result += self._stretch(stretch, list(wires), t_gates, live)
            stretch, wires, t_gates = [], {}, 0
            live += growth(step, self._no_reset) if step else 0
            if type(step) is If:
                step = in_arms(step, lambda arm, live=live: self.block(arm, live))
            result += [step] if step else []
        return [*result, *self._stretch(stretch, list(wires), t_gates, live)]

    def _stretch(
        self, gates: Sequence[Gate], wires: Sequence[Wire], t_gates: int, live: int
    ) -> Sequence[Step]:
        """Clifford+T gates with nothing else between them."""
        share = t_gates / max(self._t_gates_left, 1)
        self._t_gates_left -= t_gates
        if t_gates < 2 or len(wires) < 2:
            return gates
        width, numbers = len(wires), {wire: index for index, wire in enumerate(wires)}
        start = merged([s for s in renamed(gates, numbers) if type(s) is Gate], width)
        best: Sequence[Step] = self._groups.run(start, width, share)
        most = self._options.max_qubits
        room = min(self._options.gadgets, math.inf if most is None else most - live)
        if room > 0 and self._gadget_effort.left > 0:
            found = with_gadgets(start, width, int(room), self._bits, self._gadget_effort, share)
            best = min(best, found, key=t_count)
        return self._on_wires(best, wires) if t_count(best) < t_gates else gates

    def _on_wires(self, steps: Sequence[Step], wires: Sequence[Wire]) -> list[Step]:
        names, result = dict(enumerate(wires)), list[Step]()
        for step in steps:
            if type(step) is Alloc:
                names[step.wire] = next(self._wires)
            result += renamed([step], names)
        return result
