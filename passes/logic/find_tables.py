"""Recognises what is given row by row, however it was written."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...dialects.gate.circuit import (
    Block,
    Circuit,
    Controlled,
    Gate,
    Opaque,
    Step,
    with_blocks,
)
from ...dialects.logic.oracles import Flip
from ...dialects.logic.rows import Table
from ...synthesis.tables.exclusive_arms import arms_by_index, exclusive_groups, rotations_by_target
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
            from .found_tables import multiplexed

            result += multiplexed(gates)
        elif is_nest and (found := arms_by_index(group)):
            from .found_tables import select

            result.append(select(*found, group[0].origin, _block))
        else:
            result += [step if type(step) is Gate else _step(step) for step in group]
    return tuple(result)


def _step(step: Step) -> Step:
    if type(step) is Flip and step.graph.inputs >= _FEWEST_INDEX_BITS:
        from .found_tables import as_lookup

        return as_lookup(step) or step
    step = with_blocks(step, _block)
    match step:
        case Controlled(controls, [Opaque() as table]) if _is_table(table):
            return table.under(controls)
        case _:
            return step


def _is_table(step: Step) -> bool:
    return isinstance(step, Table)
