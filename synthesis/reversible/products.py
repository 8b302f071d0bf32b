"""XOR-AND graphs whose ANDs have any number of factors, as gates have any number of controls."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import count

from ...dialects.logic.graph import Graph, Node, Signal, signal_of
from ..logic.xor_and_graphs import SignalSpan


@dataclass(frozen=True, eq=False)
class Network:
    inputs: int
    products: Mapping[Node, Sequence[Signal]]
    """Operands first. The factors of each are linearly independent."""
    outputs: Sequence[Signal]
    terms: Mapping[Node, int]
    """The products that only one output has, and that output."""


def fused(graph: Graph, widest: float, widest_term: float, *, has_terms: bool = True) -> Network:
    """An AND that is only a factor of another becomes part of it, up to so many factors."""
    ands = dict(graph.numbered_ands())
    signals = (*graph.outputs, *(operand for operands in graph.ands for operand in operands))
    readers = Counter(node for signal in signals for node in signal)
    private = {node for node in ands if readers[node] == 1}
    terms = {n: k for k, output in enumerate(graph.outputs) for n in output & private if has_terms}
    products: dict[Node, Sequence[Signal]] = {}
    while ands:
        node, operands = ands.popitem()
        most = widest_term if node in terms else widest
        factors, pending, span = list[Signal](), list(reversed(operands)), SignalSpan()
        for operand in operands:
            span.add(operand)
        while pending:
            factor = pending.pop()
            inner = max(factor)
            may_join = (
                len(factor) == 1 and inner in private and len(factors) + len(pending) + 2 <= most
            )
            if may_join and all(map(span.add, ands[inner])):
                pending += reversed(ands.pop(inner))
            else:
                factors.append(factor)
        products[node] = factors
    return Network(graph.inputs, dict(reversed(products.items())), graph.outputs, terms)


_Join = Callable[[Sequence[Signal]], Signal]


def balanced(network: Network) -> Network:
    """With a shallow tree of ANDs of two for each product."""

    def as_tree(factors: Sequence[Signal], join: _Join) -> Sequence[Signal]:
        pending = deque(factors)
        while len(pending) > 2:
            pending.append(join([pending.popleft(), pending.popleft()]))
        return pending

    return _regrouped(network, as_tree)


def narrowed(network: Network, room: int) -> Network:
    """Groups the computed factors of each product, just until they fit on so many ancillas."""

    def in_groups(factors: Sequence[Signal], join: _Join) -> Sequence[Signal]:
        given = [factor for factor in factors if max(factor) <= network.inputs]
        computed = sorted((factor for factor in factors if max(factor) > network.inputs), key=max)
        return [*given, *_nested(computed, max(room, len(computed).bit_length() + 1), join)]

    return _regrouped(network, in_groups)


@cache
def _capacity(room: int, levels: int) -> int:
    """How many factors fit, in groups of groups to that depth. Each group keeps one ancilla."""
    if not levels:
        return room
    return sum(max(1, _capacity(rest, levels - 1)) for rest in range(room))


def _nested(factors: Sequence[Signal], room: int, join: _Join) -> list[Signal]:
    levels = next(levels for levels in count() if _capacity(room, levels) >= len(factors))
    groups: list[Signal] = []
    while (excess := len(factors) - room) > 0:
        room -= 1
        size = min(_capacity(room, levels - 1), excess + 1)
        groups.append(join(_nested(factors[:size], room, join)))
        factors = factors[size:]
    return [*groups, *factors]


def _regrouped(
    network: Network, regroup: Callable[[Sequence[Signal], _Join], Sequence[Signal]]
) -> Network:
    """A new product stands just after the last node that it reads."""
    products: dict[Node, Sequence[Signal]] = {}
    places: dict[Node, Node] = {}
    new_nodes = count(max(network.products, default=network.inputs) + 1)

    def join(factors: Sequence[Signal]) -> Signal:
        node = next(new_nodes)
        products[node] = factors
        places[node] = max(places.get(each, each) for factor in factors for each in factor)
        return signal_of(node)

    for node, factors in network.products.items():
        products[node] = list(regroup(factors, join))
    order = sorted(products, key=lambda node: (places.get(node, node), node))
    return replace(network, products={node: products[node] for node in order})
