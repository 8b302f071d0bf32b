"""The tables for what `find-tables` has recognised."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count, groupby

from ...dialects.gate.circuit import (
    ROTATIONS,
    Alloc,
    Block,
    Gate,
    Step,
    Wire,
    renamed,
    walk,
    wire_of,
    wires_of,
)
from ...dialects.logic.graph import Graph, Signal
from ...dialects.logic.oracles import Flip
from ...dialects.logic.selects import Select
from ...dialects.logic.tables import Lookup, Multiplex
from ...support.angles import add_angles
from ...synthesis.gf2 import Column, variable
from ...synthesis.tables.lookups import MOST_INDEX_BITS, fewest_ands


def multiplexed(gates: Sequence[Gate]) -> Iterator[Step]:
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


def select(
    index: Sequence[Wire], arms: dict[int, Block], origin: str, inside: Callable[[Block], Block]
) -> Select:
    steps = [step for arm in arms.values() for step in arm]
    own = {step.wire: None for step in walk(steps) if type(step) is Alloc}
    targets = sorted({wire for step in steps for wire in wires_of(step)} - own.keys())
    names = dict(zip([*targets, *own], count()))
    rows = tuple([(row, inside(renamed(arm, names))) for row, arm in arms.items()])
    return Select(len(index), rows, (*index, *targets), origin=origin)


def as_lookup(step: Flip) -> Lookup | None:
    graph = step.graph
    if graph.inputs > MOST_INDEX_BITS:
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
