"""
The fewest ANDs for an XOR-AND graph: local rewriting at any size, and diagrams where they fit.

Meuli, Soeken, Campbell, Roetteler and De Micheli (arXiv:1908.01609) bound the T count and the
ancillas of an oracle by this number, its multiplicative complexity.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import product

from ...dialects.logic.graph import (
    ONE,
    ZERO,
    And,
    Graph,
    Node,
    Signal,
    is_constant,
    negate,
    signal_of,
)
from .cut_rewriting import Constraint, rewritten
from .diagram_resynthesis import cost_of, resynthesized
from .editable_graphs import EditableGraph, reader_of
from .symmetric_functions import by_counting
from .truth_tables import first_divisors
from .xor_and_graphs import Builder, folded, is_read_once

_MOST_CONSTRAINED = 4
_LARGEST_COPIED = 3
_FAR_FEWER = 3
"""A graph with so many times the ANDs of a count is slow to rewrite, and will not catch up."""


def minimized(graph: Graph, *, xors_count: bool = True) -> Graph:
    """
    A graph without assumptions that has the same outputs wherever those of this one hold.

    If `xors_count`, an AND stays where it is cheaper in CX gates than the XORs that would save it.
    """

    def rank(each: Graph) -> tuple[int, int]:
        return 0 if xors_count else len(each.ands), cost_of(each.ands, each.outputs)

    plain = folded(graph)
    if is_read_once(plain) and not graph.assumptions:
        return plain
    constraints = list(_constraints(graph))
    counting: list[Graph] = []
    if (counted := by_counting(plain)) and len(counted.ands) < len(plain.ands):
        counting = [counted, *_locally_minimal(counted, constraints)]
        if _FAR_FEWER * len(counted.ands) < len(plain.ands) and not graph.assumptions:
            return min(plain, *counting, key=rank)
    candidates = [plain, *_locally_minimal(plain, constraints)]
    if graph.assumptions or not is_read_once(candidates[-1]):
        whole = resynthesized(graph)
        candidates += [whole, *_locally_minimal(whole, constraints)] if whole != plain else []
    return min(candidates + counting, key=rank)


def _locally_minimal(start: Graph, constraints: list[Constraint]) -> Iterator[Graph]:
    """A state that is handed on shrinks from the outputs back, and a count from the inputs on."""
    start = _with_planes_shared(start)
    for backwards in (True, False):
        graph = rewritten(start, constraints, backwards=backwards)
        is_unchanged = len(graph.ands) == len(start.ands)
        while len((shared := _with_planes_shared(graph)).ands) < len(graph.ands):
            graph = rewritten(shared, constraints, backwards=backwards)
        yield with_short_signals(graph)
        if is_unchanged or is_read_once(graph):
            return


def _constraints(graph: Graph) -> Iterator[Constraint]:
    """The assumptions on a few inputs."""
    builder = Builder()
    _, assumptions = builder.include(graph)
    for assumption in (part for each in assumptions for part in builder.leaves(each)):
        cone = builder.cone([assumption])
        inputs = tuple([node for node in cone if node <= graph.inputs])
        if len(inputs) <= _MOST_CONSTRAINED:
            tables = dict(zip((0, *inputs), first_divisors(len(inputs)), strict=True))
            for node in cone[len(inputs) :]:
                left, right = (_table(operand, tables) for operand in builder.nodes[node] or ())
                tables[node] = left & right
            holds = _table(assumption, tables)
            yield Constraint(
                inputs, frozenset(r for r in range(1 << len(inputs)) if holds >> r & 1)
            )


def _table(signal: Signal, tables: dict[Node, int]) -> int:
    table = 0
    for node in signal:
        table ^= tables[node]
    return table


def _variants(operands: And) -> Iterator[tuple[And, Signal]]:
    """The AND with its operands negated in each way, and what that adds to it."""
    left, right = operands
    yield operands, ZERO
    yield And(left, negate(right)), left
    yield And(negate(left), right), right
    yield And(negate(left), negate(right)), negate(left ^ right)


def _true_signals(operands: And) -> list[Signal]:
    """Any two of these three have the same AND."""
    return [*operands, negate(operands.left ^ operands.right)]


def _with_planes_shared(graph: Graph) -> Graph:
    """ANDs of two of x, y, x ^ y and their negations differ only by XORs, so one serves all."""
    editable = EditableGraph(graph)
    known: dict[frozenset[Signal], Signal] = {}
    for node in list(editable.places):
        operands = editable.operands(node)
        key = frozenset(_true_signals(operands))
        if any(map(is_constant, key)):
            value = ZERO if ZERO in key else next(iter(key - {ONE}), ONE)
            editable.shift(node, signal_of(node) ^ value)
        elif key in known:
            editable.shift(node, signal_of(node) ^ known[key])
        else:
            for variant, difference in _variants(operands):
                known[frozenset(_true_signals(variant))] = signal_of(node) ^ difference
    editable.sweep(list(editable.places))
    return editable.graph()


def with_short_signals(graph: Graph) -> Graph:
    """Writes each AND in the way that leaves the fewest XORs in it and in its readers."""
    editable = EditableGraph(graph)
    for node in list(editable.places):
        readers = [editable.signals[slot] for slot in editable.readers[node]]
        variants = list(_variants(editable.operands(node)))
        lengths = [0] * len(variants)
        for (index, (_, difference)), signal in product(enumerate(variants), readers):
            lengths[index] += len((signal ^ difference) - ONE)
        variant, difference = variants[lengths.index(min(lengths))]
        editable.shift(node, difference)
        signals = _true_signals(variant)
        signals.remove(max(reversed(signals), key=lambda signal: len(signal - ONE)))
        for side, signal in enumerate(signals):
            editable.write(2 * node + side, signal)
    editable.sweep(list(editable.places))
    return editable.graph()


def unshared(graph: Graph) -> Graph:
    """Gives each reader its own copy of an AND near the inputs, so that none is held for long."""
    editable, sizes = EditableGraph(graph), Counter[Node]()
    for node, (left, right) in graph.numbered_ands():
        sizes[node] = min(1 + sum(sizes[each] for each in left | right), _LARGEST_COPIED + 1)
    for node in [node for node in reversed(editable.places) if sizes[node] <= _LARGEST_COPIED]:
        copies: dict[Node, Signal] = {}
        for slot in sorted(slot for slot in editable.readers[node] if slot > 0):
            if (reader := reader_of(slot)) not in copies:
                copies[reader] = editable.add(*editable.operands(node), editable.places[reader])
            editable.write(slot, editable.signals[slot] ^ signal_of(node) ^ copies[reader])
        editable.sweep([node])
    return with_short_signals(editable.graph())
