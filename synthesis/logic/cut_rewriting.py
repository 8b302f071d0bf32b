"""
Removes ANDs by rewriting small windows, in time that is linear in the graph.

This follows Testa, Soeken, Amarù and De Micheli, "Reducing the Multiplicative Complexity in Logic
Networks for Cryptography and Security Applications" (DAC 2019). Here the leaves of a cut are XORs,
and not nodes, so that the result does not depend on how the XORs were bracketed.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import nlargest
from itertools import islice
from typing import NamedTuple

from ...dialects.logic.graph import ONE, Graph, Node, Signal, parity, signal_of
from .editable_graphs import EditableGraph, reader_of
from .truth_tables import Choice, Table, first_divisors, nested_formula

_MOST_LEAVES = 6
_MOST_INNER = 10
_MOST_NEW_ANDS = 3
_TRIED_PER_SIGNAL = 3
_MOST_READERS = 12


class Constraint(NamedTuple):
    """Of all values of a few inputs, only these occur. Bit k of a row is the value of input k."""

    inputs: tuple[Node, ...]
    rows: frozenset[int]


class _Window(NamedTuple):
    inner: tuple[Node, ...]
    """ANDs, of which the first is the root."""
    leaves: list[Signal]
    """The operands of the inner nodes are XORs of these, of inner nodes and of 1."""


class _Rewrite(NamedTuple):
    gain: int
    replaced: Signal
    """The root, and the inner nodes that are read only in XOR with it."""
    formula: Sequence[Signal]


def rewritten(graph: Graph, constraints: Iterable[Constraint], *, backwards: bool) -> Graph:
    """Visits each AND, from the inputs on or from the outputs back, and again if it has changed."""
    editable = EditableGraph(graph)
    rewriter = _Rewriter(editable, {n: each for each in constraints for n in each.inputs})
    pending = deque(reversed(editable.places) if backwards else editable.places)
    waiting = set(pending)
    while pending:
        root = pending.popleft()
        waiting.discard(root)
        if root not in editable.places or not (rewrite := rewriter.best_at(root)):
            continue
        readers = sorted({reader_of(slot) for slot in editable.readers[root]} - waiting)
        new = rewriter.apply(root, rewrite)
        pending.extendleft(new)
        pending += readers
        waiting.update(new, readers)
    return editable.graph()


def _basis(signals: Iterable[Signal]) -> list[Signal]:
    """Of their XORs, such that no signal has the last node of another."""
    basis: dict[Node, Signal] = {}
    for signal in signals:
        for last, other in basis.items():
            if last in signal:
                signal ^= other
        if signal:
            new = max(signal)
            for last, other in basis.items():
                if new in other:
                    basis[last] = other ^ signal
            basis[new] = signal
    return list(basis.values())


class _Rewriter:
    def __init__(self, graph: EditableGraph, constraints: Mapping[Node, Constraint]) -> None:
        self._graph = graph
        self._constraints = constraints

    def best_at(self, root: Node) -> _Rewrite | None:
        best = None
        for window in self._windows(root):
            best = self._rewrite(window, best.gain if best else 0) or best
        return best

    def apply(self, root: Node, rewrite: _Rewrite) -> list[Node]:
        """Gives the new ANDs."""
        graph, new = self._graph, list[Node]()
        *letters, value = rewrite.formula
        while letters:
            product = graph.add(letters.pop(), value, graph.places[root])
            new += product
            value = letters.pop() ^ product
        graph.shift(root, rewrite.replaced ^ value)
        graph.sweep(rewrite.replaced | value)
        return new

    def _windows(self, root: Node) -> Iterator[_Window]:
        """Ever larger ones. Each is as large as it can be without a further leaf."""
        graph = self._graph
        readers = graph.readers[root]
        beside = graph.signals[min(readers)]
        siblings = self._newest(n for n in beside if n != root and readers <= graph.readers[n])
        window = self._grown(_Window((), []), root)
        while len(window.inner) < _MOST_INNER:
            below = [node for leaf in window.leaves for node in self._newest(leaf)]
            options = [n for n in dict.fromkeys(siblings + below) if n not in window.inner]
            grown = [self._grown(window, node) for node in options]
            larger = min(grown, key=self._promise, default=None)
            if larger is None or len(larger.leaves) > _MOST_LEAVES + 1:
                break
            if len(window.leaves) < len(larger.leaves) and len(window.leaves) <= _MOST_LEAVES:
                yield window
            window = larger
        if len(window.leaves) <= _MOST_LEAVES:
            yield window

    def _newest(self, nodes: Iterable[Node]) -> list[Node]:
        places = self._graph.places
        return nlargest(_TRIED_PER_SIGNAL, [n for n in nodes if n in places], places.__getitem__)

    def _grown(self, window: _Window, node: Node) -> _Window:
        inner = (*window.inner, node)
        signals = (*window.leaves, *self._graph.operands(node))
        return _Window(inner, _basis([signal.difference(inner, ONE) for signal in signals]))

    def _promise(self, window: _Window) -> tuple[int, bool, bool, int]:
        """Few leaves are best, and then a last node that has links, and would go with the root."""
        node = window.inner[-1]
        is_freed = self._goes(node, window.inner[0], window.inner)
        return len(window.leaves), self._stands_alone(node), not is_freed, -self._graph.places[node]

    def _stands_alone(self, node: Node) -> bool:
        """Whether nothing else reads what it is computed from, as far down as is worth looking."""
        graph, inner = self._graph, [node]
        for each in islice(inner, _MOST_NEW_ANDS):
            own = graph.readers[each] | {2 * each, 2 * each + 1}
            for operand in (graph.signals[2 * each] | graph.signals[2 * each + 1]) - ONE:
                if not graph.readers[operand] <= own:
                    return False
                inner += [operand] if operand in graph.places else []
        return True

    def _goes(self, node: Node, root: Node, gone: Sequence[Node]) -> bool:
        """Whether, once these are gone, it is read only in XOR with the root, or not at all."""
        readers, of_root = self._graph.readers[node], self._graph.readers[root]
        if len(readers) > len(of_root) + 2 * len(gone):
            return False
        left = {slot for slot in readers if reader_of(slot) not in gone}
        return not left or left == of_root

    def _rewrite(self, window: _Window, gain_to_beat: int) -> _Rewrite | None:
        root = window.inner[0]
        freed = [root]
        for _ in freed:
            freed += [n for n in window.inner if n not in freed and self._goes(n, root, freed)]
        most = min(_MOST_NEW_ANDS, len(freed) - gain_to_beat - 1)
        if most < 0:
            return None
        leaves, constraints = self._with_constraints(window.leaves)
        kept = [node for node in window.inner if node not in freed]
        kept += self._beside(window.inner, leaves, kept)
        tables = _Tables(self._graph, [*freed, *kept], leaves)
        care = tables.of(ONE)
        for constraint in constraints:
            care &= tables.where(constraint)
        others = tuple([tables.of(signal_of(node)) for node in kept])
        readers = self._graph.readers
        target = frozenset(node for node in freed if readers[root] <= readers[node])
        choices = nested_formula(tables.of(target), care, len(leaves), others, most)
        if choices is None:
            return None
        divisors = [ONE, *leaves, *map(signal_of, kept)]
        formula = [_chosen(choice, divisors) for choice in choices]
        return _Rewrite(len(freed) - len(choices) // 2, target, formula)

    def _beside(self, inner: Sequence[Node], leaves: list[Signal], kept: list[Node]) -> list[Node]:
        """ANDs outside a window whose operands are XORs of its leaves and kept nodes."""
        graph, by_last = self._graph, {max(leaf): leaf for leaf in leaves}

        def is_spanned(signal: Signal) -> bool:
            return signal.difference(kept, ONE) == parity(
                map(by_last.__getitem__, by_last.keys() & signal)
            )

        readers = (graph.readers[node] for node in (*by_last, *kept))
        nodes = {
            reader_of(slot) for slots in readers if len(slots) <= _MOST_READERS for slot in slots
        }
        outside = sorted(node for node in nodes.difference(inner, *leaves) if node > 0)
        found = (node for node in outside if all(map(is_spanned, graph.operands(node))))
        return list(islice(found, _TRIED_PER_SIGNAL))

    def _with_constraints(self, leaves: list[Signal]) -> tuple[list[Signal], list[Constraint]]:
        """The leaves, short ones first, widened by the inputs of the constraints that fit."""
        known, fitting = self._constraints, list[Constraint]()
        nodes = sorted(known.keys() & {node for leaf in leaves for node in leaf}) if known else []
        for constraint in dict.fromkeys(known[node] for node in nodes):
            wider = _basis([*leaves, *map(signal_of, constraint.inputs)])
            if len(wider) <= _MOST_LEAVES:
                leaves = wider
                fitting.append(constraint)
        return sorted(leaves, key=lambda leaf: (len(leaf), max(leaf))), fitting


def _chosen(choice: Choice, divisors: Sequence[Signal]) -> Signal:
    return parity(divisor for index, divisor in enumerate(divisors) if choice >> index & 1)


class _Tables:
    """The truth tables of a window's signals, over its leaves."""

    def __init__(self, graph: EditableGraph, inner: Sequence[Node], leaves: Sequence[Signal]):
        self._graph, self._inner = graph, inner
        self._known = dict(zip((0, *map(max, leaves)), first_divisors(len(leaves)), strict=True))

    def of(self, signal: Signal) -> Table:
        known = self._known
        for node in signal.intersection(self._inner):
            if node not in known:
                left, right = self._graph.operands(node)
                known[node] = self.of(left) & self.of(right)
        table = 0
        for node in signal.intersection(known):
            table ^= known[node]
        return table

    def where(self, constraint: Constraint) -> Table:
        columns = [self.of(signal_of(node)) for node in constraint.inputs]
        allowed = 0
        for row in constraint.rows:
            match = self._known[0]
            for k, column in enumerate(columns):
                match &= column if row >> k & 1 else ~column
            allowed |= match
        return allowed
