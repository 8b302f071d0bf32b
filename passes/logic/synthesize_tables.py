"""Turns the operations that are given row by row into graphs and gates."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from ...dialects.gate.circuit import Alloc, Circuit, Release, Step, Wire, flip
from ...dialects.logic.graph import Graph, negate, parity
from ...dialects.logic.oracles import Flip
from ...dialects.logic.tables import Lookup, Permute, Rows, Table
from ...synthesis.xor_and_graphs import Builder, first_nodes
from ..base import CircuitPass
from .steps import holds, with_each_replaced


@dataclass(frozen=True)
class SynthesizeTables(CircuitPass):
    """
    Replaces each lookup, permutation, multiplexor and select by graphs and controlled gates.

    A lookup becomes a graph that decodes its index. A permutation looks up the bits that change,
    flips them, and erases them by the inverse table.
    """

    name = "synthesize-tables"
    needs_flat = False

    def transform(self, circuit: Circuit) -> Circuit:
        # The arms of a select may hold further tables.
        while holds(circuit, Table):
            fresh = count(circuit.unused_wire())
            circuit = with_each_replaced(circuit, Table, partial(_synthesized, fresh))
        return circuit


def _synthesized(fresh: Iterator[Wire], table: Table[Any]) -> Sequence[Step]:
    if isinstance(table, Lookup):
        graph = _decoder(table.rows, table.index_width, len(table.targets))
        return [Flip(graph, table.wires, origin=table.origin)]
    if isinstance(table, Permute):
        return _by_lookups(table, [next(fresh) for _ in table.wires])
    return table.expanded(fresh, count()) or ()


def _decoder(rows: Rows[int], width: int, outputs: int) -> Graph:
    """Rows share the ANDs of their high bits."""
    builder = Builder()
    index = [builder.add(None) for _ in range(width)]
    literals = [(negate(bit), bit) for bit in index]
    hits = [
        (builder.all(literals[k][row >> k & 1] for k in reversed(range(width))), word)
        for row, word in rows
    ]
    columns = [parity(hit for hit, word in hits if word >> k & 1) for k in range(outputs)]
    return builder.graph(first_nodes(width), columns)


def _by_lookups(table: Permute, changes: Sequence[Wire]) -> list[Step]:
    before, after = (
        Lookup(
            table.index_width,
            tuple([(index, index ^ word) for index, word in each.rows]),
            (*table.wires, *changes),
            origin=table.origin,
        )
        for each in (table, table.inverse())
    )
    flips = [flip(*pair, origin=table.origin) for pair in zip(table.wires, changes, strict=True)]
    return [*map(Alloc, changes), before, *flips, after, *map(Release, changes)]
