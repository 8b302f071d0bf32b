"""
Rewrites that add no AND, and let a conditional update run in place.

A guard is a signal that several ANDs have as an operand, as the condition of an `if` is. The first
rewrite turns an addition of `g * x` into the adder that controls only its sums (Muñoz-Coreas and
Thapliyal, arXiv:1706.05113), and does the like for any other function.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from heapq import heappop, heappush

from ...dialects.logic.graph import (
    ONE,
    ZERO,
    And,
    Graph,
    Node,
    Signal,
    is_constant,
    parity,
    signal_of,
)
from ..logic.editable_graphs import EditableGraph, Slot, reader_of
from ..logic.xor_and_graphs import folded
from .eager_cleanup import crossings
from .products import fused

_MOST_GIVEN_BACK = 2


def with_guards_last(graph: Graph) -> Graph:
    editable = EditableGraph(graph)
    for guard, slots in _guards(editable).items():
        for polarity in (guard, guard ^ ONE):
            whole = _Masked(editable, polarity, slots)
            if not whole.unmask():
                any(_Masked(editable, polarity, slots, end).unmask() for end in whole.ends())
    return folded(editable.graph())


def uncrossed(graph: Graph) -> Graph:
    """In `x ^= g * y` and `y ^= not g * x`, the second may read the new x, so the old can go."""
    editable = EditableGraph(graph)
    for first, second, guard, is_opposite in crossings(fused(graph, 2, 2, has_terms=False)):
        ones, twos = (_guard_first(editable, node, guard) for node in (first, second))
        # An update that only the outputs read goes straight to them.
        if ones and twos and max(editable.readers[first]) > 0:
            signals = editable.signals
            is_alike = (signals[ones[0]] == signals[twos[0]]) != is_opposite
            # Zero wherever the second makes its update.
            change = signal_of(first) ^ (signals[ones[1]] if is_alike else ZERO)
            editable.write(twos[1], signals[twos[1]] ^ change)
            editable.shift(second, change if is_opposite else ZERO)
    return folded(editable.graph())


def _guard_first(graph: EditableGraph, node: Node, guard: Signal) -> tuple[Slot, Slot] | None:
    slots = (slot for slot in (2 * node, 2 * node + 1) if graph.signals[slot] - ONE == guard)
    return next(((slot, slot ^ 1) for slot in slots), None)


def _guards(graph: EditableGraph) -> dict[Signal, list[Slot]]:
    """Where each is read, itself or negated."""
    slots = defaultdict[Signal, list[Slot]](list)
    for node in graph.in_order(graph.places):
        for slot in (2 * node, 2 * node + 1):
            slots[graph.signals[slot] - ONE].append(slot)
    return {guard: each for guard, each in slots.items() if len(each) > 1}


class _Masked:
    """ANDs that are linear where a guard is false. Each is `plain ^ guard * masked`."""

    def __init__(
        self, graph: EditableGraph, guard: Signal, slots: Sequence[Slot], end: float = math.inf
    ) -> None:
        """From the place `end` on, only the ANDs that have the guard itself are taken."""
        self._graph, self._guard, self._end = graph, guard, end
        self._first_left: float = math.inf
        self._seeds = {reader_of(s): s ^ 1 for s in slots if graph.signals.get(s) == guard}
        self._parts: dict[Node, tuple[Signal, Signal]] = {}
        self._unguarded: dict[Node, And] = {}
        """New operands, with which a node has the value that it had where the guard is true."""
        self._outer = set[Slot]()

    def unmask(self) -> bool:
        """Applies the guard to the results and not to the operands, unless that takes more ANDs."""
        graph = self._graph
        if len(self._seeds) < 2 or not self._explore() or not self._unguarded:
            return False
        parts = {slot: self._split(graph.signals[slot]) for slot in sorted(self._outer)}
        results = dict.fromkeys(masked for _, masked in parts.values() if not is_constant(masked))
        if len(results) > len(self._seeds):
            return False
        place = max(graph.places[node] for node in self._parts)
        guarded = {ZERO: ZERO, ONE: self._guard}
        guarded |= {masked: graph.add(self._guard, masked, place) for masked in results}
        for slot, (plain, masked) in parts.items():
            graph.write(slot, plain ^ guarded[masked])
        for node, operands in self._unguarded.items():
            for side, operand in enumerate(operands):
                graph.write(2 * node + side, operand)
        graph.sweep(self._parts)
        return True

    def ends(self) -> list[int]:
        """Places to stop at. The first carry of the next addition looks like a part of this one."""
        places = sorted(self._graph.places[node] for node in self._unguarded)
        run = [place for place in places if place < self._first_left]
        return run[: len(self._seeds) // 2 - 1 : -1][:_MOST_GIVEN_BACK]

    def _explore(self) -> bool:
        """Visits readers after what they read. False if the order of places has not done so."""
        graph, seen = self._graph, set(self._seeds)
        pending = sorted((graph.places[node], node) for node in seen)
        visited = set[Node]()
        while pending:
            _, node = heappop(pending)
            visited.add(node)
            if not self._absorb(node):
                self._first_left = min(self._first_left, graph.places[node])
                continue
            self._outer -= {2 * node, 2 * node + 1}
            self._outer |= graph.readers[node]
            for reader in map(reader_of, graph.readers[node]):
                if reader in visited:
                    return False
                if reader > 0 and reader not in seen:
                    seen.add(reader)
                    heappush(pending, (graph.places[reader], reader))
        return True

    def _absorb(self, node: Node) -> bool:
        if node in self._seeds:
            self._parts[node] = ZERO, parity(self._split(self._graph.signals[self._seeds[node]]))
            return True
        if self._graph.places[node] >= self._end:
            return False
        left, right = map(self._split, self._graph.operands(node))
        plain = _linear_product(left[0], right[0])
        if plain is not None:
            self._unguarded[node] = And(parity(left), parity(right))
            self._parts[node] = plain, plain ^ signal_of(node)
        return plain is not None

    def _split(self, signal: Signal) -> tuple[Signal, Signal]:
        nodes = signal.intersection(self._parts)
        parts = [self._parts[node] for node in nodes]
        return parity([signal - nodes, *(p for p, _ in parts)]), parity(m for _, m in parts)


def _linear_product(left: Signal, right: Signal) -> Signal | None:
    for one, other in ((left, right), (right, left), (left ^ right ^ ONE, left)):
        if is_constant(one):
            return other if one else ZERO
    return None
