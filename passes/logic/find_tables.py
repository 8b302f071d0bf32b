"""Recognises what is given row by row, however it was written."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby

from ...dialects.gate.circuit import (
    ROTATIONS,
    Alloc,
    Block,
    Circuit,
    Controlled,
    Gate,
    Step,
    Wire,
    renamed,
    walk,
    wire_of,
    wires_of,
    with_blocks,
)
from ...dialects.logic.graph import Graph, Signal
from ...dialects.logic.oracles import Flip
from ...dialects.logic.selects import Select
from ...dialects.logic.tables import Lookup, Multiplex, Permute, Table
from ...support.angles import add_angles
from ...synthesis.gf2 import Column, variable
from ...synthesis.tables.exclusive_arms import arms_by_index, exclusive_groups, rotations_by_target
from ...synthesis.tables.lookups import MOST_INDEX_BITS, fewest_ands
from ..base import CircuitPass
from .steps import holds

_FEWEST_INDEX_BITS = 5
"""On fewer inputs, simplify-logic finds graphs that no table improves on."""


@dataclass(frozen=True)
class FindTables(CircuitPass):
    """
    Writes nests of controls as multiplexors and selects, and graphs without structure as lookups.

    Rotations of one target under exclusive controls become one multiplexor, also if other gates
    stand between them. Other arms on three or more qubits become a select. A graph is a lookup if
    it has as many ANDs as any table of its size needs.
    """

    name = "find-tables"
    needs_flat = False

    def transform(self, circuit: Circuit) -> Circuit:
        found = replace(circuit, steps=_block(circuit.steps))
        return found if holds(found, Table) else circuit


def _block(steps: Sequence[Step]) -> Block:
    if all(type(step) is Gate for step in steps):
        return tuple(steps)
    result: list[Step] = []
    for group in exclusive_groups(steps):
        is_nest = Controlled in map(type, group)
        if is_nest and (gates := rotations_by_target(group)):
            result += _multiplexed(gates)
        elif is_nest and (found := arms_by_index(group)):
            result.append(_select(*found, group[0].origin))
        else:
            result += [step if type(step) is Gate else _step(step) for step in group]
    return tuple(result)


def _step(step: Step) -> Step:
    if type(step) is Flip:
        return _as_lookup(step) or step
    step = with_blocks(step, _block)
    match step:
        case Controlled(controls, [Lookup() | Permute() | Multiplex() | Select() as table]):
            return table.under(controls)
        case _:
            return step


def _multiplexed(gates: Sequence[Gate]) -> Iterator[Step]:
    for (kind, targets, index), run in groupby(
        gates, lambda gate: (gate.kind, gate.targets, sorted(map(wire_of, gate.controls)))
    ):
        members = list(run)
        if kind not in ROTATIONS or len(members) < 2:
            yield from members
            continue
        rows: dict[int, float] = {}
        for gate in members:
            row = sum(1 << index.index(control) for control in gate.controls if control >= 0)
            rows[row] = add_angles(rows.get(row, 0.0), gate.angle, 4)
        entries, wires = tuple(sorted(rows.items())), (*index, *targets)
        yield Multiplex(len(index), entries, wires, kind, origin=members[0].origin)


def _select(index: Sequence[Wire], arms: dict[int, Block], origin: str) -> Select:
    steps = [step for arm in arms.values() for step in arm]
    own = {step.wire: None for step in walk(steps) if type(step) is Alloc}
    targets = sorted({wire for step in steps for wire in wires_of(step)} - own.keys())
    names = dict(zip([*targets, *own], count()))
    rows = tuple([(row, _block(renamed(arm, names))) for row, arm in arms.items()])
    return Select(len(index), rows, (*index, *targets), origin=origin)


def _as_lookup(step: Flip) -> Lookup | None:
    graph = step.graph
    if not _FEWEST_INDEX_BITS <= graph.inputs <= MOST_INDEX_BITS:
        return None
    if len(graph.ands) < fewest_ands(graph.inputs, len(graph.outputs)):
        return None
    columns = _columns(graph)
    words = (
        (row, sum((column >> row & 1) << place for place, column in enumerate(columns)))
        for row in range(1 << graph.inputs)
    )
    rows = tuple([(row, word) for row, word in words if word])
    return Lookup(graph.inputs, rows, step.wires, origin=step.origin)


def _columns(graph: Graph) -> list[Column]:
    width = graph.inputs
    nodes = [(1 << (1 << width)) - 1, *(variable(position, width) for position in range(width))]

    def column(signal: Signal) -> Column:
        total = 0
        for node in signal:
            total ^= nodes[node]
        return total

    for left, right in graph.ands:
        nodes.append(column(left) & column(right))
    return list(map(column, graph.outputs))
