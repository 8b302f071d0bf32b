"""Gives each XOR-AND graph fewer ANDs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from ...dialects.gate.circuit import Circuit, Step
from ...dialects.logic.graph import Graph
from ...dialects.logic.oracles import Oracle, Update
from ...synthesis.costs import check_objective
from ...synthesis.logic.xor_and_graphs import without_unread_inputs
from ..base import CircuitPass
from .steps import with_each_replaced


@dataclass(frozen=True)
class SimplifyLogic(CircuitPass):
    """
    Rewrites each graph to have the fewest ANDs that can be found, and drops unread inputs.

    Small windows are rewritten at any size, so a majority or a multiplexer is one AND however it
    was written. Decision diagrams then try the function as a whole. Assumptions are used up.
    Unless the `objective` is `t`, an AND stays where the XORs that save it take more CX gates.
    """

    name = "simplify-logic"
    needs_flat = False

    objective: str = "cx"

    def __post_init__(self) -> None:
        check_objective(self.objective)

    def transform(self, circuit: Circuit) -> Circuit:
        return with_each_replaced(circuit, Oracle, partial(_simplified, self.objective != "t"))


def _simplified(xors_count: bool, step: Oracle) -> Sequence[Step]:
    if isinstance(step, Update):
        graph = _minimized(step.graph, xors_count)
        return [replace(step, graph=graph) if graph.is_triangular else step]
    graph, positions = _on_read_inputs(step.graph, xors_count)
    wires = [step.wires[position] for position in positions]
    wires += step.changed
    return [replace(step, graph=graph, wires=tuple(wires))] if any(graph.outputs) else []


@lru_cache(maxsize=1024)
def _minimized(graph: Graph, xors_count: bool) -> Graph:
    from ...synthesis.logic.logic_minimization import minimized

    return minimized(graph, xors_count=xors_count)


@lru_cache(maxsize=1024)
def _on_read_inputs(graph: Graph, xors_count: bool) -> tuple[Graph, Sequence[int]]:
    return without_unread_inputs(_minimized(graph, xors_count))
