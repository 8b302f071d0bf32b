"""
Functions that depend only on how many of their inputs are 1, such as counts and thresholds.

Full adders find that number with fewer than one AND for each input, which is optimal (Boyar and
Peralta, Theoretical Computer Science 396, 223). No window sees this in a chain of increments.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from random import Random

from ...dialects.logic.graph import ONE, ZERO, Graph, Node, Signal
from .decision_diagrams import FALSE, TRUE, Diagrams, Edge, TooLarge
from .xor_and_graphs import Builder, first_nodes

_MOST_WORK = 1_000_000

_Row = tuple[int, ...]
"""An output's value for each number of ones, from none up."""


def by_counting(graph: Graph) -> Graph | None:
    """A graph that counts the ones first, if this one can be proved to depend on nothing else."""
    terms = _terms(graph)
    rows = _sampled_rows(graph, terms)
    if rows is None or not any(_follows(graph, each, rows) for each in (terms, terms[::-1])):
        return None
    builder = Builder()
    for _ in range(graph.inputs):
        builder.add(None)
    bits = _count(builder, terms)
    outputs = [_looked_up(builder, row, bits) for row in rows]
    return builder.graph(first_nodes(graph.inputs), outputs)


def _terms(graph: Graph) -> list[Signal]:
    """What is counted. Inputs that are only ever read together are one, as in a distance."""
    readings = defaultdict[Node, list[int]](list)
    signals = (*(operand for operands in graph.ands for operand in operands), *graph.outputs)
    for index, signal in enumerate(signals):
        for node in signal:
            readings[node].append(index)
    groups = defaultdict[tuple[int, ...], list[Node]](list)
    for node in sorted(node for node in readings if 0 < node <= graph.inputs):
        groups[tuple(readings[node])].append(node)
    return list(map(frozenset, groups.values()))


def _evaluated(
    graph: Graph,
    given: Mapping[Node, int],
    both: Callable[[int, int], int],
    odd: Callable[[int, int], int],
) -> list[int]:
    values = defaultdict(int, given)

    def value(signal: Signal) -> int:
        return reduce(odd, map(values.__getitem__, sorted(signal)), 0)

    for node, (left, right) in graph.numbered_ands():
        values[node] = both(value(left), value(right))
    return list(map(value, graph.outputs))


def _sampled_rows(graph: Graph, terms: Sequence[Signal]) -> list[_Row] | None:
    """Sets the terms one by one, in a few orders, which rules out most graphs at once."""
    everywhere, rng = (2 << len(terms)) - 1, Random(0)
    found = set[tuple[int, ...]]()
    for order in (terms, terms[::-1], *(rng.sample(terms, len(terms)) for _ in range(2))):
        given = {min(term): everywhere & -2 << k for k, term in enumerate(order)}
        found.add(tuple(_evaluated(graph, {0: everywhere, **given}, int.__and__, int.__xor__)))
        if len(found) > 1:
            return None
    rows = [tuple([table >> ones & 1 for ones in range(len(terms) + 1)]) for table in found.pop()]
    return rows if any(len(set(row)) > 1 for row in rows) else None


def _follows(graph: Graph, terms: Sequence[Signal], rows: Sequence[_Row]) -> bool:
    diagrams = Diagrams(_MOST_WORK)

    def of_row(row: _Row) -> Edge:
        edges = [TRUE if value else FALSE for value in row]
        for variable in map(diagrams.variable, range(len(terms))):
            edges = [
                diagrams.either(diagrams.both(variable ^ 1, low), diagrams.both(variable, high))
                for low, high in pairwise(edges)
            ]
        return edges[0]

    try:
        given = {min(term): diagrams.variable(k) for k, term in enumerate(terms)}
        edges = _evaluated(graph, {0: TRUE, **given}, diagrams.both, diagrams.xor)
        return edges == list(map(of_row, rows))
    except TooLarge:
        return False


def _count(builder: Builder, terms: Sequence[Signal]) -> list[Signal]:
    """The bits of the number of true terms, from the lowest."""
    bits: list[Signal] = []
    while terms:
        total, carries = terms[0], list[Signal]()
        for first, second in zip(terms[1::2], (*terms[2::2], ZERO), strict=False):
            carries.append(builder.both(first ^ second, total ^ second) ^ second)
            total ^= first ^ second
        bits.append(total)
        terms = carries
    return bits


def _looked_up(builder: Builder, row: _Row, bits: Sequence[Signal]) -> Signal:
    """Numbers past the end of the row do not occur."""
    if len(set(row)) == 1:
        return ONE if row[0] else ZERO
    top = (len(row) - 1).bit_length() - 1
    low, high = row[: 1 << top], row[1 << top :]
    below = _looked_up(builder, low, bits)
    differences = {one ^ other for one, other in zip(low, high, strict=False)}
    if len(differences) == 1:
        return below ^ bits[top] if differences.pop() else below
    return builder.choose(bits[top], _looked_up(builder, high, bits), below)
