"""
New XOR-AND graphs from what a graph computes, and not from how it was written.

Decision diagrams (Bryant, IEEE Transactions on Computers 35, 677) see the whole function, and so
find what no window does. They may also grow without bound, so their work is limited.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from ...dialects.logic.graph import ONE, ZERO, Graph, Node, Signal, image, signal_of
from .decision_diagrams import FALSE, TRUE, Diagrams, Edge, TooLarge
from .xor_and_graphs import Builder, first_nodes

_WORK_PER_AND = 150
_LEAST_WORK = 5_000
_MOST_WORK = 60_000
_WORK_PER_PAIR, _MOST_PAIR_WORK = 8, 200_000
_MOST_FAILURES = 8
"""Of which the factors of a conjunction may use half."""
_RECENT_OPERANDS = 4


def cost_of(ands: Sequence[Sequence[Signal]], outputs: Sequence[Signal]) -> int:
    """About the CX that computing and uncomputing takes. An XOR may start from a recent one."""
    operands = list(dict.fromkeys(operand - ONE for each in ands for operand in each))
    xors = 0
    for index, operand in enumerate(operands):
        recent = operands[max(index - _RECENT_OPERANDS, 0) : index]
        xors += min([len(operand) - 1, *(len(operand ^ other) for other in recent)])
    return 6 * len(ands) + 2 * xors + sum(len(output - ONE) for output in outputs)


def resynthesized(graph: Graph) -> Graph:
    """The cheapest graph found, which is equal to this one wherever its assumptions hold."""
    builder = Builder()
    outputs, assumptions = builder.include(graph)
    best = _Resynthesis(builder, assumptions).cheapest(outputs, split=True)
    return builder.graph(first_nodes(graph.inputs), best)


class _Resynthesis:
    def __init__(self, builder: Builder, assumptions: Sequence[Signal]) -> None:
        self._builder = builder
        self._assumptions = [(each, set(builder.cone([each]))) for each in assumptions]
        self._failures = 0

    def cheapest(self, signals: Sequence[Signal], *, split: bool) -> Sequence[Signal]:
        return min(self._candidates(signals, split), key=partial(_cost_in, self._builder))

    def _candidates(self, signals: Sequence[Signal], split: bool) -> Iterator[Sequence[Signal]]:
        yield signals
        builder = self._builder
        cone = builder.cone(signals)
        ands = [operands for node in cone if (operands := builder.nodes[node])]
        assumptions = [each for each, nodes in self._assumptions if not nodes.isdisjoint(cone)]
        uses = sum(len(each - ONE) for each in (*signals, *(x for both in ands for x in both)))
        # Nothing is gained on a formula that reads each variable once.
        if not ands or (uses == len(cone) and not assumptions):
            return
        if split and len(signals) == 1 and builder.as_and(product := signals[0] - ONE):
            # The sides of a conjunction often want different orders of the variables.
            factors = (self.cheapest([each], split=False)[0] for each in builder.leaves(product))
            yield [builder.all(factors) ^ (signals[0] & ONE)]
        as_met = _variables_as_met(builder, [*signals, *assumptions])
        orders = as_met, as_met[::-1], sorted(as_met), sorted(as_met)[::-1]
        allowance = min(_LEAST_WORK + _WORK_PER_AND * len(ands), _MOST_WORK)
        if split and len(signals) == 1:
            # Where one part of a condition runs against the order, each step rebuilds a diagram.
            allowance += min(_WORK_PER_PAIR * len(as_met) ** 2, _MOST_PAIR_WORK)
        for order in dict.fromkeys(map(tuple, orders)):
            if self._failures >= (_MOST_FAILURES if split else _MOST_FAILURES // 2):
                return
            try:
                functions = _Functions(builder, order, allowance)
                care = TRUE
                for assumption in functions.of(assumptions):
                    care = functions.diagrams.both(care, assumption)
                edges = functions.of(signals)
                yield functions.without_repeats(signals, care)
                yield functions.expand([functions.diagrams.relaxed(edge, care) for edge in edges])
            except TooLarge:
                self._failures += 1


def _cost_in(builder: Builder, signals: Sequence[Signal]) -> int:
    return cost_of(
        [each for node in builder.cone(signals) if (each := builder.nodes[node])], signals
    )


def _variables_as_met(builder: Builder, signals: Sequence[Signal]) -> list[Node]:
    """Depth first, which keeps the variables that meet in the graph close together."""
    seen: dict[Node, None] = {0: None}

    def last_first(signal: Signal) -> list[Node]:
        return sorted(signal, key=lambda node: (not builder.nodes[node], node), reverse=True)

    pending = [node for signal in reversed(signals) for node in last_first(signal)]
    while pending:
        if (node := pending.pop()) not in seen:
            seen[node] = None
            pending += (
                each for operand in builder.nodes[node] or () for each in last_first(operand)
            )
    return [node for node in seen if node and not builder.nodes[node]]


class _Functions:
    """Converts between signals and decision diagrams. The last variable is tested first."""

    def __init__(self, builder: Builder, order: Sequence[Node], allowance: int) -> None:
        self.diagrams = Diagrams(allowance)
        self._builder = builder
        self._variables = list(map(signal_of, order))
        self._edges = {0: TRUE} | {node: self.diagrams.variable(k) for k, node in enumerate(order)}
        self._signals: dict[int, Signal] = {0: ZERO}
        self._expanded = {0}

    def of(self, signals: Sequence[Signal]) -> list[Edge]:
        for node in self._builder.cone(signals):
            if operands := self._builder.nodes[node]:
                self._edges[node] = self.diagrams.both(*map(self._xor, operands))
        return list(map(self._xor, signals))

    def _xor(self, signal: Signal) -> Edge:
        edge = FALSE
        for node in sorted(signal):
            edge = self.diagrams.xor(edge, self._edges[node])
        return edge

    def without_repeats(self, signals: Sequence[Signal], care: Edge) -> list[Signal]:
        """The same graph, less each AND that is an XOR of earlier nodes where `care` holds."""
        builder, diagrams = self._builder, self.diagrams
        basis: dict[tuple[int, ...], tuple[Edge, Signal]] = {}
        rebuilt: dict[Node, Signal] = {}
        for node in (0, *builder.cone(signals)):
            edge, sum_so_far = diagrams.both(care, self._edges[node]), ZERO
            # Gaussian elimination, with each function's first true input as its pivot.
            while edge != FALSE and (pivot := diagrams.first_true(edge)) in basis:
                edge, sum_so_far = diagrams.xor(edge, basis[pivot][0]), sum_so_far ^ basis[pivot][1]
            if edge == FALSE:
                rebuilt[node] = sum_so_far
                continue
            operands = [image(operand, rebuilt) for operand in builder.nodes[node] or ()]
            rebuilt[node] = builder.both(*operands) if operands else signal_of(node)
            basis[diagrams.first_true(edge)] = edge, sum_so_far ^ rebuilt[node]
        return [image(signal, rebuilt) for signal in signals]

    def expand(self, edges: Sequence[Edge]) -> list[Signal]:
        """Small functions go first, so that larger ones can be built on them."""
        for edge in sorted(edges, key=self.diagrams.top):
            self._signal(edge)
        return [self._signal(edge) for edge in edges]

    def _signal(self, edge: Edge) -> Signal:
        number = edge >> 1
        if number not in self._signals:
            self._signals[number] = self._decompose(2 * number)
            self._expanded.add(number)
        return self._signals[number] ^ (ONE if edge & 1 else ZERO)

    def _decompose(self, edge: Edge) -> Signal:
        """
        With x on top, f = g ^ (x ^ y) d, where d is the difference of the cofactors.

        Any y will do, and the simplest g decides. The next variable makes a majority one AND.
        """
        diagrams = self.diagrams
        top = diagrams.top(edge)
        low, high = diagrams.cofactors(edge, top)
        difference = diagrams.xor(low, high)
        below = max(diagrams.top(low), diagrams.top(high))
        shifts = [FALSE, TRUE]
        if difference > TRUE:
            shifts += diagrams.variable(below), diagrams.variable(below) ^ 1
        rests = {y: diagrams.xor(low, diagrams.both(y, difference)) for y in shifts}
        shift = min(shifts, key=lambda y: self._novelty(rests[y]) + (y > TRUE) / 2)
        selector = self._variables[top] ^ self._signal(shift)
        if self._novelty(difference, rests[shift]) > self._novelty(low, high):
            return self._builder.choose(self._variables[top], self._signal(high), self._signal(low))
        return self._signal(rests[shift]) ^ self._builder.both(selector, self._signal(difference))

    def _novelty(self, *edges: Edge) -> int:
        """How many nodes that need an AND are still to be expanded."""
        diagrams = self.diagrams
        numbers = set[int]().union(*(diagrams.reachable(edge, self._expanded) for edge in edges))
        halves = (diagrams.cofactors(2 * n, diagrams.top(2 * n)) for n in numbers)
        return sum(low ^ high != 1 for low, high in halves)
