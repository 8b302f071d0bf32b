"""
Uncomputes each product as soon as the values that are still needed have taken it in.

Eager cleanup is from Parent, Roetteler and Svore (arXiv:1510.00377), who follow the variables that
a program updates. Here it is linear algebra: a product can go once adding it to other qubits leaves
every later reading as it should be. So an adder updates its sum in place however it was written.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...dialects.logic.graph import ONE, Node, Signal, signal_of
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
    guards = {max(guard) for guard in _guarded(network)}
    for move in plain:
        if move.act is not Act.COMPUTE:
            game.make(move)
        elif (count := count - 1) >= 0:
            game.enter(move.subject, is_kept=move.subject in guards)
        else:
            game.compute_later(move.subject)
    game.compute_all(kept)
    return game.moves


class Crossing(NamedTuple):
    """Two products with one guard, of which each reads the value that the other updates."""

    first: Node
    second: Node
    guard: Signal
    is_opposite: bool
    """Whether the second updates its value where its guard is false, with the help of an XOR."""


def crossings(network: Network) -> Iterator[Crossing]:
    """Those that alone keep the first product from going. All products must have two factors."""
    game, guarded = _Game(network, network.outputs, may_keep=True), _guarded(network)
    guards = {max(guard) for guard in guarded}
    ending = {nodes[-1]: guard for guard, nodes in guarded.items()}
    for node in network.products:
        game.enter(node, is_kept=node in guards)
        if (guard := ending.get(node)) is None:
            continue
        members = guarded[guard]
        for second in reversed(members):
            side = int(network.products[second][0] - ONE == guard)
            for nodes in game.changing_only(second, side) if second in game.removable else ():
                others = list(nodes & game.removable - {second})
                if len(others) == 1 and others[0] < second and others[0] in members:
                    yield Crossing(others[0], second, guard, second in nodes)
                    game.overlook(second, side)
                    break


def _guarded(network: Network) -> dict[Signal, list[Node]]:
    """
    The factors that many products have, and those products.

    Such a guard is kept. To uncompute it, the values from before its update would have to stay.
    """
    readers = defaultdict[Signal, list[Node]](list)
    for node, factors in network.products.items():
        for factor in factors:
            readers[factor - ONE].append(node)
    return {guard: nodes for guard, nodes in readers.items() if len(nodes) >= _READERS_OF_A_GUARD}


class _Dependencies:
    """Finds the sets of nodes whose columns cancel on the readings that still count."""

    def __init__(self, counted: int) -> None:
        self._counted = counted
        self._rows: dict[int, tuple[int, set[Node]]] = {}

    def reduced(self, column: int, nodes: set[Node]) -> tuple[int, set[Node]]:
        while row := self._rows.get((column := column & self._counted).bit_length()):
            column, nodes = column ^ row[0], nodes ^ row[1]
        return column, nodes

    def add(self, column: int, nodes: set[Node]) -> list[set[Node]]:
        column, nodes = row = self.reduced(column, nodes)
        if column:
            self._rows[column.bit_length()] = row
        return [] if column else [nodes]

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
        self._places = {node: place for place, node in enumerate(network.products)}
        self._slots: dict[Node, range] = {}
        self._uncomputed = set[Node]()
        self._waiting: dict[Node, set[Node]] = {}
        """Dependencies among several products, by the last, which has to wait for the others."""
        signals = list(final)
        for node, factors in network.products.items():
            self._slots[node] = range(len(signals), len(signals) + len(factors))
            signals += factors
        self._last_reads = {n: slot for slot, signal in enumerate(signals) for n in signal}
        self._last_reads |= {n: len(signals) for signal in final for n in signal}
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
        self._clean_up(found + self._keep(node) if is_kept else found)

    def changing_only(self, node: Node, factor: int) -> list[set[Node]]:
        """Some sets of nodes to flip so that one factor changes, and no other reading."""
        rest, nodes = self._dependencies.reduced(1 << self._slots[node][factor], set())
        return [] if rest else [nodes, *(nodes ^ each for each in self._waiting.values())]

    def overlook(self, node: Node, factor: int) -> None:
        self._clean_up(self._dependencies.forget(self._slots[node][factor : factor + 1]))

    def _clean_up(self, found: list[set[Node]]) -> None:
        while found:
            # The newest goes first, so that lives nest and products can be put in place.
            found.sort(key=lambda nodes: [self._places[n] for n in self._products_in(nodes)[-1:]])
            nodes = found.pop()
            for other in found:
                if len(alone := other & self.removable) == 1 and alone < nodes & self.removable:
                    nodes = nodes ^ other
            while (products := self._products_in(nodes)) and products[-1] in self._waiting:
                nodes = nodes ^ self._waiting[products[-1]]
            if not products:
                continue
            *holders, last = products
            if not all(self._may_hold(holder, last) for holder in holders):
                self._waiting[last] = nodes
                continue
            found += [each for holder in holders for each in self._keep(holder)]
            self.make(Move(Act.ABSORB if last in self._uncomputed else Act.UNCOMPUTE, last))
            self._uncomputed.discard(last)
            for each in (*self._dependencies.node_sets(), *found):
                if last in each:
                    each ^= nodes
            found += self._retire(last, nodes)

    def _products_in(self, nodes: set[Node]) -> list[Node]:
        return sorted(nodes & self.removable, key=self._places.__getitem__)

    def _may_hold(self, holder: Node, node: Node) -> bool:
        """One that takes in another can never go, so it should be needed for as long anyway."""
        return self._may_keep and self._last_reads[holder] >= self._last_reads[node]

    def _keep(self, node: Node) -> list[set[Node]]:
        self.compute_all([signal_of(node)])
        return self._retire(node, set())

    def _retire(self, node: Node, absorbed_by: set[Node]) -> list[set[Node]]:
        """Gives the dependencies that are new, or have changed."""
        self.removable.remove(node)
        changed = [last for last, nodes in self._waiting.items() if node in nodes]
        found = [self._waiting.pop(last) ^ absorbed_by for last in changed]
        return found + self._dependencies.forget(self._slots[node])
