"""Builds dense functions of a few qubits from their truth tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...dialects.gate.circuit import Circuit, Gate, If, Kind, Step, Wire, phase, wire_of
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Trace
from ...synthesis.costs import flip_cost
from ...synthesis.gates.multiplexors import (
    cx_count,
    diagonal,
    spectrum_of,
    spectrum_of_table,
    turn_from_spectrum,
)
from ...synthesis.gates.targets import hadamard
from ..base import CircuitPass
from .blocks import in_arms, measured_outputs, spliced
from .runs import Run, find_runs

_MOST_WIRES = 7


@dataclass(frozen=True)
class ResynthesizeTables(CircuitPass):
    """
    Replaces many controlled X gates on one target, or many phases, that read the same few qubits.

    Any diagonal on n qubits takes fewer than 2^n CX and no ancilla, and so does any function of n
    qubits onto a fresh one. Runs that are cheaper gate by gate stay.
    """

    name = "resynthesize-tables"

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        return replace(circuit, steps=_resynthesize(circuit.steps, measured_outputs(circuit)))


def _resynthesize(steps: Sequence[Step], measured: Sequence[Wire] = ()) -> list[Step]:
    steps = [in_arms(step, _resynthesize) if type(step) is If else step for step in steps]
    runs = find_runs(steps, _MOST_WIRES)
    if not runs:
        return steps
    trace = Trace(steps, measured)
    sharers = Counter(frozenset(seen.controls) for seen in trace.seen.values())
    replaced: dict[int, Sequence[Step]] = {}
    for run in runs:
        apart = _cost_apart(run, trace, sharers)
        if 2 ** len(run.selectors) > 2 * apart:
            continue
        first, last = min(run.gates), max(run.gates)
        gates = _from_table(run, trace.seen[first].before, trace.seen[last].after)
        if cx_count(gates) < apart:
            replaced.update(dict.fromkeys(run.gates, ()))
            replaced[last] = gates
    return spliced(steps, replaced)


def _cost_apart(run: Run, trace: Trace, sharers: Counter[frozenset[int]]) -> float:
    """An estimate on the low side: all but the widest gate find most of their ANDs ready."""
    widest = max(run.gates, key=lambda index: len(run.gates[index].controls))
    total = 0.0
    for index, gate in run.gates.items():
        is_flip = gate.kind is Kind.X
        relaxed = is_flip and trace.is_relaxed(index)
        cost = flip_cost(len(gate.controls) - (not is_flip), relaxed)
        if cost > 1:
            cost = cost if index == widest else min(cost - 1 + relaxed, 7)
            others = sharers[frozenset(trace.seen[index].controls)] - (index in trace.partners)
            cost = 1 + (cost - 1) / others
        total += cost
    return total


def _from_table(run: Run, before: int, after: int) -> Sequence[Gate]:
    """`before` and `after` are the values of the target."""
    gates, selectors, target = list(run.gates.values()), list(run.selectors), run.target
    origin = gates[0].origin
    if target is None:
        return diagonal(selectors, spectrum_of(gates, selectors), origin)
    if before < 2 or after < 2:
        # A half turn takes |0> to |1>, and the opposite one takes |1> to |0>.
        sign = -1 if (before == 1 if before < 2 else after == 0) else 1
        spectrum = spectrum_of_table(sign * bit for bit in _truth_table(gates, selectors))
        return turn_from_spectrum(Kind.RY, target, selectors, spectrum, before, after, origin)
    signs = [phase(1.0, *gate.controls, target) for gate in gates]
    wires, basis = [*selectors, target], hadamard(target, origin)
    return [basis, *diagonal(wires, spectrum_of(signs, wires), origin), basis]


def _truth_table(gates: Sequence[Gate], selectors: Sequence[Wire]) -> list[int]:
    table = [0] * 2 ** len(selectors)
    for gate in gates:
        mask = sum(1 << selectors.index(wire_of(control)) for control in gate.controls)
        wanted = sum(1 << selectors.index(control) for control in gate.controls if control >= 0)
        table = [bit ^ (row & mask == wanted) for row, bit in enumerate(table)]
    return table
