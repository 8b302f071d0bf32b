"""How good a circuit is for each objective."""

from __future__ import annotations

from collections.abc import Callable

from ..backends.placement import width
from ..backends.stats import statistics
from ..dialects.gate.call_graph import runs_of
from ..dialects.gate.circuit import Circuit, Gate, Kind, walk
from ..dialects.gate.subcircuits import Definition
from ..passes.optimize.identities import cost
from ..synthesis.costs import is_exact
from ..synthesis.gates.multi_controlled import MOST_IN_GRAY_CODE
from .pipeline import Options

_T_PER_ROTATION = 80
"""About what an inexact rotation takes at the default precision."""
_GATES_PER_PAIR = 10
"""On the low side, for a wide gate that has no qubit to spare."""


def score(circuit: Circuit, options: Options) -> tuple[int, ...]:
    """Lower is better. The objective comes first, and the other measures break ties."""
    found = statistics(circuit)
    if options.decomposes:
        cx, t = _total(circuit, cost), _total(circuit, _t_gates)
    else:
        cx = t = found.gates
    measures = {"cx": cx, "t": t, "qubits": found.qubits, "depth": found.depth}
    return measures[options.objective], measures[options.usual_objective], cx, found.qubits


def size(circuit: Circuit, most_qubits: int | None = None) -> int:
    """About how many CX and one-qubit gates it stands for, if it is decomposed to this width."""
    is_full = most_qubits is not None and width(circuit) >= most_qubits

    def weigh(gate: Gate) -> int:
        wires = len(gate.controls) + len(gate.targets)
        needs_more = wires == most_qubits or (gate.kind is Kind.PHASE and gate.angle != 1)
        is_quadratic = is_full and needs_more and wires > MOST_IN_GRAY_CODE
        return wires**2 * _GATES_PER_PAIR if is_quadratic else max(1, cost(gate))

    return _total(circuit, weigh)


def costly_gates(circuit: Circuit) -> tuple[int, int]:
    """The CX gates that it has or stands for, and in `clifford+t` the T gates."""
    is_discrete = circuit.gate_set == "clifford+t"
    return _total(circuit, cost), _total(circuit, _t_gates) if is_discrete else 0


def _total(circuit: Circuit, weigh: Callable[[Gate], int]) -> int:
    return sum(
        runs * sum([weigh(step) for step in walk(each.circuit.steps) if type(step) is Gate])
        for each, runs in runs_of([Definition.in_place("", circuit)]).items()
    )


def _t_gates(gate: Gate) -> int:
    """For a gate of a gate set. Only QIR has Toffolis."""
    if (wires := len(gate.controls) + len(gate.targets)) != 1:
        return 7 if wires > 2 else 0
    return int(gate.angle * 4) % 2 if is_exact(gate.angle) else _T_PER_ROTATION
