"""How good a circuit is for each objective."""

from __future__ import annotations

from ..backends.stats import statistics
from ..dialects.gate.circuit import Circuit, Gate, walk
from ..passes.optimize.identities import cost
from ..synthesis.costs import is_exact
from .pipeline import Options

_T_PER_ROTATION = 80
"""About what an inexact rotation takes at the default precision."""


def score(circuit: Circuit, options: Options) -> tuple[int, ...]:
    """Lower is better. The objective comes first, and the other measures break ties."""
    found = statistics(circuit)
    if options.decomposes:
        cx, t = sum(map(cost, _gates(circuit))), sum(map(_t_gates, _gates(circuit)))
    else:
        cx = t = found.gates
    measures = {"cx": cx, "t": t, "qubits": found.qubits, "depth": found.depth}
    return measures[options.objective], measures[options.usual_objective], cx, found.qubits


def size(circuit: Circuit) -> int:
    """Its gates, each counted as the CX gates that it stands for."""
    return sum(max(1, cost(gate)) for gate in _gates(circuit))


def _gates(circuit: Circuit) -> list[Gate]:
    return [step for step in walk(circuit.steps) if type(step) is Gate]


def _t_gates(gate: Gate) -> int:
    """For a gate of a gate set. Only QIR has Toffolis."""
    if (wires := len(gate.controls) + len(gate.targets)) != 1:
        return 7 if wires > 2 else 0
    return int(gate.angle * 4) % 2 if is_exact(gate.angle) else _T_PER_ROTATION
