"""
Uncomputes each product as soon as the values that are still needed have taken it in.

Eager cleanup is from Parent, Roetteler and Svore (arXiv:1510.00377), who follow the variables that
a program updates. Here it is linear algebra: a product can go once adding it to other qubits leaves
every later reading as it should be. So an adder updates its sum in place however it was written.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from ..dialects.logic.graph import ONE, Node, Signal
from .pebbling import Act, Move, in_order, read_by
from .products import Network

_READERS_OF_A_GUARD = 3


def leaving_no_garbage(network: Network) -> list[Move] | None:
    """Moves after which the qubits hold XORs of the outputs and nothing else, if any are found."""
    game = _Game(network, network.outputs, may_keep=False)
    outputs = _Dependencies((1 << len(network.outputs)) - 1)
    for node in (*range(1, network.inputs + 1), *network.products):
        # The first products that the outputs cannot do without give them their qubits.
        is_home = not outputs.add(game.columns[node], {node})
        if node in network.products:
            game.enter(node, is_kept=is_home)
    return None if game.removable else game.moves


def eagerly(network: Network, count: int, kept: Sequence[Signal]) -> list[Move]:
    """Like `in_order`, but cleans up among so many first products. `kept` is read at the end."""
    plain = list(in_order(network))
    applied = [move for move in plain if move.act is not Act.COMPUTE]
    read = [signal for move in applied for signal in read_by(move, network)]
    game = _Game(network, [*read, *kept], may_keep=True)
    readers = Counter(factor - ONE for factors in network.products.values() for factor in factors)
    # A guard is read until its update is done, and would keep the old value alive for its own sake.
    guards = {max(signal) for signal in readers if readers[signal] >= _READERS_OF_A_GUARD}
    for move in plain:
        if move.act is not Act.COMPUTE:
            game.make(move)
        elif (count := count - 1) >= 0:
            game.enter(move.subject, is_kept=move.subject in guards)
        else:
            game.compute_later(move.subject)
    game.compute_all(kept)
    return game.moves


class _Dependencies:
    """Finds the sets of nodes whose columns cancel on the readings that still count."""

    def __init__(self, counted: int) -> None:
        self._counted = counted
        self._rows: dict[int, tuple[int, set[Node]]] = {}

    def add(self, column: int, nodes: set[Node]) -> list[set[Node]]:
        while column := column & self._counted:
            if column.bit_length() not in self._rows:
                self._rows[column.bit_length()] = column, nodes
                return []
            other, others = self._rows[column.bit_length()]
            column, nodes = column ^ other, nodes ^ others
        return [nodes]

    def forget(self, slots: range) -> list[set[Node]]:
        self._counted &= ~((1 << slots.stop) - (1 << slots.start))
        rows = [self._rows.pop(slot + 1) for slot in slots if slot + 1 in self._rows]
        return [nodes for row in rows for nodes in self.add(*row)]

    def node_sets(self) -> Iterable[set[Node]]:
        return (nodes for _, nodes in self._rows.values())


class _Game:
    """
    A product's factors count as readings until it is uncomputed, or is kept for good.

    It is computed only when a move reads it, so one that no move reads before it goes is absorbed.
    """

    def __init__(self, network: Network, final: Sequence[Signal], *, may_keep: bool) -> None:
        self.moves: list[Move] = []
        self.removable = set[Node]()
        self.columns = defaultdict[Node, int](int)
        """For each node, a bit for each reading of it. The final ones come first."""
        self._network, self._may_keep = network, may_keep
        self._places = dict(zip(network.products, count()))
        self._slots: dict[Node, range] = {}
        self._uncomputed = set[Node]()
        self._waiting: list[set[Node]] = []
        """Dependencies among several products, none of which can go before the others can."""
        signals = list(final)
        for node, factors in network.products.items():
            self._slots[node] = range(len(signals), len(signals) + len(factors))
            signals += factors
        for slot, signal in enumerate(signals):
            for node in signal:
                self.columns[node] |= 1 << slot
        self._dependencies = _Dependencies((1 << len(signals)) - 1)
        for node in range(1, network.inputs + 1):
            self._dependencies.add(self.columns[node], {node})

    def compute_later(self, node: Node) -> None:
        self._uncomputed.add(node)

    def compute_all(self, signals: Iterable[Signal]) -> None:
        wanted, pending = list[Node](), list(signals)
        while pending:
            for node in pending.pop() & self._uncomputed:
                self._uncomputed.remove(node)
                wanted.append(node)
                pending += self._network.products[node]
        self.moves += [
            Move(Act.COMPUTE, node) for node in sorted(wanted, key=self._places.__getitem__)
        ]

    def make(self, move: Move) -> None:
        self.compute_all(read_by(move, self._network))
        self.moves.append(move)

    def enter(self, node: Node, *, is_kept: bool) -> None:
        self.compute_later(node)
        self.removable.add(node)
        found = self._dependencies.add(self.columns[node], {node})
        found += self._keep(node) if is_kept else ()
        while found:
            nodes = self._reduced(found.pop())
            if not (products := sorted(nodes & self.removable, key=self._places.__getitem__)):
                continue
            if len(products) > 1 and not self._may_keep:
                self._waiting.append(nodes)
                continue
            *holders, last = products
            found += [each for holder in holders for each in self._keep(holder)]
            found += self._remove(last, nodes, found)

    def _last_in(self, nodes: set[Node]) -> Node:
        return max(nodes & self.removable, key=self._places.__getitem__, default=0)

    def _reduced(self, nodes: set[Node]) -> set[Node]:
        by_last = {self._last_in(each): each for each in self._waiting}
        while by_last and (other := by_last.get(self._last_in(nodes))):
            nodes = nodes ^ other
        return nodes

    def _keep(self, node: Node) -> list[set[Node]]:
        self.compute_all([frozenset({node})])
        self.removable.remove(node)
        return self._dependencies.forget(self._slots[node])

    def _remove(self, node: Node, nodes: set[Node], found: list[set[Node]]) -> list[set[Node]]:
        self.make(Move(Act.ABSORB if node in self._uncomputed else Act.UNCOMPUTE, node))
        self._uncomputed.discard(node)
        self.removable.remove(node)
        changed = [each for each in self._waiting if node in each]
        self._waiting = [each for each in self._waiting if node not in each]
        for each in (*self._dependencies.node_sets(), *found, *changed):
            if node in each:
                each ^= nodes
        return changed + self._dependencies.forget(self._slots[node])
