"""An XOR-AND graph that knows the readers of each node, for rewrites that change a few of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

from ...dialects.logic.graph import ONE, And, Graph, Node, Signal, image, signal_of

Slot = int
"""Where a signal is read: `2 * node` and `2 * node + 1` by an AND, and `~k` by output k."""


def reader_of(slot: Slot) -> Node:
    """Negative for an output."""
    return slot >> 1


class EditableGraph:
    """Assumptions are left out. An AND goes as soon as nothing reads it."""

    def __init__(self, graph: Graph) -> None:
        self.signals: dict[Slot, Signal] = {}
        self.readers = defaultdict[Node, set[Slot]](set)
        self.places: dict[Node, int] = {}
        """The ANDs, each with its preferred place in the order."""
        self._inputs, self._outputs = graph.inputs, len(graph.outputs)
        self._new_nodes = count(graph.inputs + 1)
        for node, operands in graph.numbered_ands():
            self.add(*operands, node)
        for index, output in enumerate(graph.outputs):
            self.write(~index, output)
        self.sweep(list(self.places))

    def operands(self, node: Node) -> And:
        return And(self.signals[2 * node], self.signals[2 * node + 1])

    def in_order(self, nodes: Iterable[Node]) -> list[Node]:
        return sorted(nodes, key=lambda node: (self.places[node], node))

    def add(self, left: Signal, right: Signal, place: int) -> Signal:
        node = next(self._new_nodes)
        self.places[node] = place
        self.write(2 * node, left)
        self.write(2 * node + 1, right)
        return signal_of(node)

    def write(self, slot: Slot, signal: Signal) -> None:
        for node in (self.signals.get(slot, ONE) ^ signal) - ONE:
            self.readers[node] ^= {slot}
        self.signals[slot] = signal

    def shift(self, node: Node, difference: Signal) -> None:
        """Adds the difference to every signal that has the node."""
        for slot in list(self.readers[node]):
            self.write(slot, self.signals[slot] ^ difference)

    def sweep(self, candidates: Iterable[Node]) -> None:
        """Removes those that nothing reads, and then what only they read."""
        pending = list(candidates)
        while pending:
            node = pending.pop()
            if node in self.places and not self.readers[node]:
                del self.places[node]
                for slot in (2 * node, 2 * node + 1):
                    pending += self.signals[slot]
                    self.write(slot, ONE)
                    del self.signals[slot]

    def topological_order(self) -> list[Node]:
        order: dict[Node, None] = {}
        pending = self.in_order(self.places)[::-1]
        while pending:
            left, right = self.operands(pending[-1])
            missing = [n for n in left | right if n > self._inputs and n not in order]
            if missing:
                pending += self.in_order(missing)[::-1]
            else:
                order[pending.pop()] = None
        return list(order)

    def graph(self) -> Graph:
        order = self.topological_order()
        nodes = (*range(self._inputs + 1), *order)
        images = {node: signal_of(number) for number, node in enumerate(nodes)}
        ands = [And(*(image(each, images) for each in self.operands(node))) for node in order]
        outputs = [image(self.signals[~index], images) for index in range(self._outputs)]
        return Graph(self._inputs, tuple(ands), tuple(outputs))
