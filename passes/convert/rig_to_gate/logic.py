"""Boolean functions of wires that are not changing, as one XOR-AND graph for the whole lowering."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from ....dialects.gate.circuit import Control, Wire
from ....dialects.logic.graph import (
    ONE,
    ZERO,
    And,
    Graph,
    Node,
    Signal,
    is_constant,
    negate,
    parity,
    signal_of,
)
from ....support.shapes import Product, Shape, Sum
from ....synthesis.logic.xor_and_graphs import Builder


def only_node(signal: Signal) -> Node | None:
    """The node that the signal is, or is the negation of."""
    return max(signal) if len(signal) == 1 + (0 in signal) else None


class Logic(Builder):
    """
    A wire is read-only just for the length of some scope. A node's level is the depth of the
    innermost scope that it depends on, and it means nothing once that scope has ended.
    """

    def __init__(self) -> None:
        super().__init__()
        self.wires: dict[Node, Wire] = {}
        self.validity: dict[Node, Callable[[], Signal]] = {}
        """For a bit of a value that has unused encodings: a signal that is true in every run."""
        self._levels = [-1]

    def variable(self, wire: Wire, level: int) -> Signal:
        self.wires[len(self.nodes)] = wire
        self._levels.append(level)
        return super().add(None)

    def add(self, node: And | None) -> Signal:
        self._levels.append(max(map(self.level, node or ())))
        return super().add(node)

    def level(self, signal: Signal) -> int:
        return max(map(self._levels.__getitem__, signal), default=-1)

    def as_wire(self, signal: Signal) -> Wire | None:
        """The wire that holds exactly this signal."""
        return self.wires.get(max(signal)) if len(signal) == 1 else None

    def as_controls(self, signal: Signal) -> tuple[Control, ...] | None:
        """Controls that hold exactly where the signal does, unless assumptions might spare some."""
        controls: dict[Wire, Control] = {}
        factors = self.leaves(signal) if signal != ONE else []
        for factor in factors:
            wire = self.as_wire(factor - ONE)
            if (
                wire is None
                or wire in controls
                or (len(factors) > 1 and max(factor) in self.validity)
            ):
                return None
            controls[wire] = ~wire if 0 in factor else wire
        return tuple(controls.values())

    def extract(self, signals: Sequence[Signal]) -> tuple[Graph, tuple[Wire, ...]]:
        """The graph of the signals, and its input wires."""
        cone = self.cone(signals)
        known = dict.fromkeys(self.validity[node] for node in cone if node in self.validity)
        assumptions = [each() for each in known] if any(self.nodes[node] for node in cone) else []
        positions: dict[Wire, int] = {}
        inputs = {
            node: positions.setdefault(self.wires[node], len(positions))
            for node in (self.cone([*signals, *assumptions]) if assumptions else cone)
            if node in self.wires
        }
        return self.graph(inputs, signals, assumptions), tuple(positions)

    def encodes(self, shape: Shape, bits: Sequence[Signal]) -> Signal:
        """Where the bits are a value of the shape, followed by zeros."""
        parts = [negate(bit) for bit in bits[shape.width :]]
        if not shape.count:
            return ZERO
        if not shape.is_even and isinstance(shape, Sum):
            low, high = (self.encodes(shape.arm(tag), bits[1 : shape.width]) for tag in (0, 1))
            parts.append(self.choose(bits[0], high, low))
        elif not shape.is_even and isinstance(shape, Product):
            middle = shape.left.width
            parts.append(self.encodes(shape.left, bits[:middle]))
            parts.append(self.encodes(shape.right, bits[middle : shape.width]))
        return self.all(parts)

    def substituted(
        self, signals: Sequence[Signal], equals: Mapping[Signal, Signal]
    ) -> list[Signal]:
        """The signals, with each key of `equals` replaced wherever it occurs in them."""
        done = dict[Signal, Signal]()

        def rebuild(signal: Signal) -> Signal:
            if signal in equals:
                return equals[signal]
            if signal not in done:
                if operands := self.as_and(signal):
                    done[signal] = self.both(rebuild(operands.left), rebuild(operands.right))
                elif len(signal) > 1:
                    done[signal] = parity([rebuild(signal_of(node)) for node in sorted(signal)])
                else:
                    done[signal] = signal
            return done[signal]

        return [rebuild(signal) if equals else signal for signal in signals]


class Zeros:
    """Tells the values that signals must have where some others are zero."""

    def __init__(self, logic: Logic, zeros: Iterable[Signal]) -> None:
        self._nodes = logic.nodes
        self._values: dict[Signal, int | None] = {}
        self._known: dict[Node, int | None] = {0: 1}
        self._sums: list[Signal] = []
        for signal in zeros:
            if node := only_node(signal):
                self._known[node] = int(0 in signal)
            elif not is_constant(signal):
                self._sums.append(signal)
        self._is_empty = len(self._known) == 1 and not self._sums

    def vanishes(self, signal: Signal) -> bool:
        return not self._is_empty and self._value(signal) == 0

    def _value(self, signal: Signal) -> int | None:
        if signal not in self._values:
            rest = signal
            for zero in self._sums:
                if zero - ONE <= rest:
                    rest ^= zero
            self._values[signal] = self._parity(rest)
        return self._values[signal]

    def _parity(self, signal: Signal) -> int | None:
        parity = 0
        for node in signal:
            if (value := self._node(node)) is None:
                return None
            parity ^= value
        return parity

    def _node(self, node: Node) -> int | None:
        if node not in self._known:
            values = [self._value(each) for each in self._nodes[node] or ()] or [None]
            self._known[node] = 0 if 0 in values else None if None in values else 1
        return self._known[node]
