"""Joins the controlled rotations of one target."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...dialects.gate.circuit import (
    ROTATIONS,
    Circuit,
    Gate,
    Kind,
    Step,
    Wire,
    changed_by,
    wire_of,
    wires_of,
)
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Trace
from ...synthesis.costs import flip_cost, is_exact, rotation_cost
from ...synthesis.gates.multiplexors import UNKNOWN, cx_count, multiplexor
from ..base import CircuitPass
from .blocks import in_every_block, spliced

_MOST_SELECTORS = 10
_AS_RY = {Kind.H: 0.5, Kind.X: 1.0}
"""The `ry` angle that does to |0> what the gate does."""


@dataclass(frozen=True)
class MultiplexRotations(CircuitPass):
    """
    Writes a run of controlled rotations of one qubit as one multiplexor, where that saves CX.

    With n controls in all, a multiplexor takes at most 2^n CX, and one fewer on a qubit that starts
    or ends as |0>. On such a qubit H and X count as rotations too. With `fewest_angles`, what
    must go down is the number of rotations that Clifford+T has to approximate.
    """

    name = "multiplex-rotations"

    fewest_angles: bool = False

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        return in_every_block(circuit, lambda steps: _multiplex(steps, self.fewest_angles))


@dataclass
class _Run:
    before: int
    after: int = UNKNOWN
    indices: list[int] = field(default_factory=list[int])
    gates: list[Gate] = field(default_factory=list[Gate])
    selectors: dict[Wire, None] = field(default_factory=dict[Wire, None])

    def admits(self, gate: Gate) -> Gate | None:
        """The gate as a rotation that can join the run."""
        if len({*self.selectors, *map(wire_of, gate.controls)}) > _MOST_SELECTORS:
            return None
        if gate.kind in _AS_RY and self.before == 0 and self._leaves_zero_for(gate):
            gate = gate._replace(kind=Kind.RY, angle=_AS_RY[gate.kind])
        same_axis = not self.gates or self.gates[0].kind is gate.kind
        return gate if gate.kind in ROTATIONS and same_axis else None

    def _leaves_zero_for(self, gate: Gate) -> bool:
        opposites = {~control for control in gate.controls}
        return not any(opposites.isdisjoint(other.controls) for other in self.gates)


def _multiplex(steps: Sequence[Step], fewest_angles: bool) -> Sequence[Step]:
    if not any(type(s) is Gate and s.controls and s.kind in (Kind.H, *ROTATIONS) for s in steps):
        return steps
    replaced: dict[int, Sequence[Step]] = {}
    for run in _runs(steps):
        if all(step.kind is Kind.X for i in run.indices if type(step := steps[i]) is Gate):
            continue
        apart = sum(_cost_alone(steps[index]) for index in run.indices)
        if 2 ** max(len(gate.controls) for gate in run.gates) > apart + 1:
            continue
        gates = multiplexor(run.gates, run.before, run.after)
        if _inexact(gates) < _inexact(run.gates) if fewest_angles else cx_count(gates) < apart:
            replaced.update(dict.fromkeys(run.indices, ()))
            replaced[run.indices[-1]] = gates
    return spliced(steps, replaced)


def _inexact(gates: Sequence[Gate]) -> int:
    """A controlled rotation is two of half the angle."""
    halves = [gate.angle / 2 for gate in gates if gate.controls for _ in range(2)]
    return sum(not is_exact(a) for a in [*halves, *(g.angle for g in gates if not g.controls)])


def _cost_alone(step: Step) -> int:
    assert type(step) is Gate
    count = len(step.controls)
    return rotation_cost(count) if step.kind in ROTATIONS else flip_cost(count)


def _runs(steps: Sequence[Step]) -> list[_Run]:
    """The gates of each can all move to the place of its last."""
    trace = Trace(steps)
    runs: list[_Run] = []
    open_runs: dict[Wire, _Run] = {}
    readers: dict[Wire, list[tuple[Wire, _Run]]] = {}
    for index, step in enumerate(steps):
        for wire in changed_by(step):
            for target, run in readers.pop(wire, ()):
                if open_runs.get(target) is run:
                    del open_runs[target]
        touched = {wire: open_runs.pop(wire, None) for wire in wires_of(step)}
        if type(step) is not Gate or len(step.targets) != 1:
            continue
        target, seen = step.targets[0], trace.seen[index]
        run = touched[target]
        if run is None or (gate := run.admits(step)) is None:
            run = _Run(seen.before)
            if (gate := run.admits(step)) is None:
                continue
            runs.append(run)
        open_runs[target], run.after = run, seen.after
        run.indices.append(index)
        run.gates.append(gate)
        for wire in map(wire_of, gate.controls):
            run.selectors[wire] = None
            readers.setdefault(wire, []).append((target, run))
    return runs
