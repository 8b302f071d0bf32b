"""XOR-AND graphs as plain values. How an XOR was bracketed is not part of a graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Node = int
"""Node 0 is the constant 1. The others are inputs, and ANDs of earlier nodes."""

Signal = frozenset[Node]
"""The XOR of some nodes."""

ZERO: Signal = frozenset()
ONE: Signal = frozenset({0})


def negate(signal: Signal) -> Signal:
    return signal ^ ONE


def is_constant(signal: Signal) -> bool:
    return signal <= ONE


def signal_of(node: Node) -> Signal:
    return frozenset((node,))


def parity(signals: Iterable[Signal]) -> Signal:
    total = set[Node]()
    for signal in signals:
        total ^= signal
    return frozenset(total)


def image(signal: Signal, images: Mapping[Node, Signal] | Sequence[Signal]) -> Signal:
    """The signal with a signal in the place of each node."""
    return parity([images[node] for node in signal])


class And(NamedTuple):
    left: Signal
    right: Signal


@dataclass(frozen=True)
class Graph:
    """Input k is node k + 1, and the ANDs follow in order."""

    inputs: int
    ands: tuple[And, ...]
    outputs: tuple[Signal, ...]
    assumptions: tuple[Signal, ...] = ()
    """Where one of these is false, the outputs do not matter."""

    def numbered_ands(self) -> Iterator[tuple[Node, And]]:
        return enumerate(self.ands, self.inputs + 1)

    def supports(self) -> list[int]:
        """For each output, a bit mask of the inputs that it is computed from."""
        masks = [0, *(1 << index for index in range(self.inputs))]

        def support(nodes: Iterable[Node]) -> int:
            mask = 0
            for node in nodes:
                mask |= masks[node]
            return mask

        for left, right in self.ands:
            masks.append(support(left | right))
        return list(map(support, self.outputs))

    @property
    def is_triangular(self) -> bool:
        """Whether output k is computed from the inputs before input k."""
        return all(not mask >> index for index, mask in enumerate(self.supports()))

    def guarded(self, values: Sequence[bool]) -> Graph:
        """With new first inputs. The outputs are zero unless these have the given values."""
        shift = len(values)

        def moved(signal: Signal) -> Signal:
            return frozenset([node and node + shift for node in signal])

        ands = [And(moved(left), moved(right)) for left, right in self.ands]

        def both(left: Signal, right: Signal) -> Signal:
            if is_constant(right):
                return left if right else ZERO
            ands.append(And(left, right))
            return signal_of(self.inputs + shift + len(ands))

        guard = ONE
        for node, value in enumerate(values, 1):
            guard = both(signal_of(node) ^ (ZERO if value else ONE), guard)
        outputs = tuple([both(guard, moved(output)) for output in self.outputs])
        assumptions = [negate(both(guard, negate(moved(each)))) for each in self.assumptions]
        return Graph(self.inputs + shift, tuple(ands), outputs, tuple(assumptions))
