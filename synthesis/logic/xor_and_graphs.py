"""
Building XOR-AND graphs, in which equal ANDs are one node.

Meuli, Soeken and De Micheli, "Xor-And-Inverter Graphs for Quantum Compilation" (npj Quantum
Information 8, 7), show why such a graph suits circuits: only an AND costs T gates or a qubit.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ...dialects.logic.graph import (
    ONE,
    ZERO,
    And,
    Graph,
    Node,
    Signal,
    image,
    is_constant,
    negate,
    signal_of,
)

_LONGEST_COMPARED_PRODUCT = 24


class Builder:
    """Operands come before their AND. Inputs may be added at any time."""

    def __init__(self) -> None:
        self.nodes: list[And | None] = [None]
        self._ands: dict[frozenset[Signal], Signal] = {}
        self._factors: dict[Signal, frozenset[Signal]] = {}

    def add(self, node: And | None) -> Signal:
        """None is a new input."""
        self.nodes.append(node)
        return signal_of(len(self.nodes) - 1)

    def as_and(self, signal: Signal) -> And | None:
        return self.nodes[max(signal)] if len(signal) == 1 else None

    def factors(self, signal: Signal) -> frozenset[Signal]:
        """Signals whose product it is."""
        return self._factors.get(signal) or frozenset((signal,))

    def leaves(self, product: Signal) -> list[Signal]:
        """The factors that are not themselves ANDs, from left to right and each once."""
        seen: dict[Signal, None] = {}
        pending = [product]
        while pending:
            if (signal := pending.pop()) not in seen:
                seen[signal] = None
                pending += reversed(self.as_and(signal) or ())
        return [signal for signal in seen if not self.as_and(signal)]

    def both(self, left: Signal, right: Signal) -> Signal:
        if not left or right == ONE:
            return left
        if not right or left == ONE:
            return right
        key = frozenset((left, right))
        if key not in self._ands:
            self._ands[key] = self._conjoin(left, right)
        return self._ands[key]

    def _conjoin(self, left: Signal, right: Signal) -> Signal:
        first, second = self.factors(left), self.factors(right)
        if first <= second or left in second:
            return right
        if second <= first or right in first:
            return left
        for factors, others in ((first, second), (second, first)):
            for negated in map(negate, factors):
                if self.factors(negated) <= others:
                    return ZERO
        for single, product in ((left, right), (right, left)):
            # Where x is false, so is any product with x in it.
            if negate(single) in self.factors(negate(product)):
                return single
        signal = self.add(And(left, right))
        if len(first) + len(second) <= _LONGEST_COMPARED_PRODUCT:
            self._factors[signal] = first | second
        return signal

    def all(self, signals: Iterable[Signal]) -> Signal:
        product = ONE
        for signal in signals:
            product = self.both(product, signal)
        return product

    def choose(self, condition: Signal, then: Signal, otherwise: Signal) -> Signal:
        then, otherwise = self.given(then, condition), self.given(otherwise, negate(condition))
        if is_constant(then) and not is_constant(otherwise):
            return then ^ self.both(negate(condition), then ^ otherwise)
        return otherwise ^ self.both(condition, then ^ otherwise)

    def given(self, signal: Signal, fact: Signal) -> Signal:
        """A signal that is the same wherever `fact` holds, and no larger."""
        for factor in (fact, *sorted(self._factors.get(fact, ()), key=sorted)):
            if factor - ONE <= signal:
                signal ^= negate(factor)
        return signal

    def cone(self, signals: Iterable[Signal]) -> list[Node]:
        """The nodes that the signals depend on, operands first."""
        seen = set[Node]()
        pending = list(signals)
        while pending:
            for node in pending.pop() - seen:
                seen.add(node)
                pending += self.nodes[node] or ()
        return sorted(seen - ONE)

    def include(self, graph: Graph) -> tuple[list[Signal], list[Signal]]:
        """Adds the graph on new inputs, and gives its outputs and its assumptions."""
        images = [ONE, *(self.add(None) for _ in range(graph.inputs))]
        for left, right in graph.ands:
            images.append(self.both(image(left, images), image(right, images)))
        outputs = [image(output, images) for output in graph.outputs]
        return outputs, [image(assumption, images) for assumption in graph.assumptions]

    def graph(
        self,
        inputs: Mapping[Node, int],
        outputs: Sequence[Signal],
        assumptions: Sequence[Signal] = (),
    ) -> Graph:
        """What the signals need. `inputs` has each input node's position, which may be shared."""
        width = max(inputs.values(), default=-1) + 1
        images = {0: ONE} | {node: signal_of(position + 1) for node, position in inputs.items()}
        ands: list[And] = []
        for node in self.cone([*outputs, *assumptions]):
            if operands := self.nodes[node]:
                ands.append(And(image(operands.left, images), image(operands.right, images)))
                images[node] = signal_of(width + len(ands))
        results = (tuple([image(s, images) for s in each]) for each in (outputs, assumptions))
        return Graph(width, tuple(ands), *results)


def first_nodes(count: int) -> dict[Node, int]:
    """The positions of the inputs of a graph that a new builder has included."""
    return {position + 1: position for position in range(count)}


def folded(graph: Graph) -> Graph:
    """Without its assumptions, and without ANDs that are trivial, repeated or unused."""
    builder = Builder()
    outputs, _ = builder.include(graph)
    return builder.graph(first_nodes(graph.inputs), outputs)


def without_unread_inputs(graph: Graph) -> tuple[Graph, list[int]]:
    """Also gives the positions that its inputs had."""
    builder = Builder()
    outputs, _ = builder.include(graph)
    read = [node for node in builder.cone(outputs) if node <= graph.inputs]
    narrower = builder.graph({node: position for position, node in enumerate(read)}, outputs)
    return narrower, [node - 1 for node in read]


class SignalSpan:
    """The XORs of some signals, constants aside."""

    def __init__(self) -> None:
        self._by_last: dict[Node, Signal] = {}

    def add(self, signal: Signal) -> bool:
        """Whether it was outside."""
        signal -= ONE
        while signal and (last := max(signal)) in self._by_last:
            signal ^= self._by_last[last]
        if signal:
            self._by_last[max(signal)] = signal
        return bool(signal)


def is_read_once(graph: Graph) -> bool:
    """Whether the operands are linearly independent, so that no AND can be saved."""
    span = SignalSpan()
    return all(span.add(operand) for operands in graph.ands for operand in operands)
