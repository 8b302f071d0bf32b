"""Joins X gates on one target whose controls differ in one qubit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...dialects.gate.circuit import Circuit, Control, Gate, Step, flip, wire_of
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Trace
from ..base import CircuitPass
from .blocks import in_every_block, spliced
from .runs import Run, find_runs

_MOST_SELECTORS = 64
_MOST_CONTROLS = 8


@dataclass(frozen=True)
class FactorControls(CircuitPass):
    """
    Applies `ab ^ ac = a(b ^ c)` to X gates on one target: two CX take the place of a Toffoli.

    Gates that share their controls with others elsewhere stay, since they also share their cost.
    """

    name = "factor-controls"

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        return in_every_block(circuit, _factor)


def _factor(steps: Sequence[Step]) -> Sequence[Step]:
    runs = [run for run in find_runs(steps, _MOST_SELECTORS) if run.target is not None]
    runs = [run for run in runs if any(_groups(run, list(run.gates)))]
    if not runs:
        return steps
    trace = Trace(steps)
    sharers = Counter(frozenset(seen.controls) for seen in trace.seen.values())

    def stands_alone(index: int) -> bool:
        """A gate that is only undone counts too, since its uncomputation is factored alike."""
        seen = trace.seen[index]
        is_undone = index in trace.partners or seen.is_clean
        return sharers[frozenset(seen.controls)] <= 1 + is_undone

    replaced: dict[int, Sequence[Step]] = {}
    for run in runs:
        for common, members in _groups(run, [index for index in run.gates if stands_alone(index)]):
            replaced.update(dict.fromkeys(members, ()))
            replaced[max(members)] = _joined(run.gates[max(members)], common, members)
    return spliced(steps, replaced)


def _groups(
    run: Run, indices: Sequence[int]
) -> Iterator[tuple[tuple[Control, ...], dict[int, Control]]]:
    """Common controls, and for each gate that has them its one other."""
    groups: dict[tuple[Control, ...], dict[int, Control]] = {}
    for index in indices:
        controls = sorted(run.gates[index].controls)
        for own in controls if 1 < len(controls) <= _MOST_CONTROLS else ():
            groups.setdefault(tuple([c for c in controls if c != own]), {})[index] = own
    taken = set[int]()
    for common in sorted(groups, key=lambda common: (-len(groups[common]), common)):
        by_wire = {wire_of(c): (k, c) for k, c in groups[common].items() if k not in taken}
        if len(by_wire) > 1:
            members = dict(by_wire.values())
            taken.update(members)
            yield common, members


def _joined(gate: Gate, common: Sequence[Control], members: dict[int, Control]) -> list[Gate]:
    holder, *others = sorted(members.values())
    parity = [flip(wire_of(holder), control, origin=gate.origin) for control in others]
    return [*parity, gate._replace(controls=(*common, holder)), *parity[::-1]]
