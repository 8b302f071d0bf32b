"""What each definition costs, with all that it calls."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count

PROGRAM = "(program)"

_MOST_NODES = 2000
"""A graph of calls may unfold to a tree of exponential size. Its costliest nodes are opened."""


@dataclass(eq=False)
class Costs:
    """One run of a definition. Gates are counted by their names."""

    name: str
    qubits: int
    own: Mapping[str, Counter[str]]
    """The gates in its own body, by the source definition that wrote them."""
    calls: Mapping[Costs, int]
    total: Counter[str] = field(default_factory=Counter[str], init=False)

    def __post_init__(self) -> None:
        for kinds in self.own.values():
            self.total.update(kinds)
        for callee, times in self.calls.items():
            self.total.update(scaled(callee.total, times))


@dataclass(frozen=True)
class CallTree:
    """Counts are for all its calls from this place. Inlined code has no `calls` and no `qubits`."""

    name: str
    calls: int | None
    qubits: int | None
    gates: int
    cx: int
    t: int
    children: list[CallTree]
    """The costliest first."""

    def walk(self) -> Iterator[tuple[int, CallTree]]:
        """Each node with its depth, parents first."""
        pending = [(0, self)]
        while pending:
            depth, node = entry = pending.pop()
            yield entry
            pending += [(depth + 1, child) for child in reversed(node.children)]


def scaled(kinds: Counter[str], times: int) -> Counter[str]:
    return Counter({kind: amount * times for kind, amount in kinds.items()})


def call_tree(program: Costs) -> CallTree:
    root, numbers, nodes = _node(program.name, program.total, 1, program.qubits), count(), 1
    pending = [(0, next(numbers), root, program, 1)]
    while pending and nodes < _MOST_NODES:
        _, _, node, costs, runs = heappop(pending)
        for callee, times in costs.calls.items():
            child = _node(callee.name, callee.total, runs * times, callee.qubits)
            node.children.append(child)
            heappush(pending, (-child.gates, next(numbers), child, callee, runs * times))
        node.children.extend(_node(name, kinds, runs, None) for name, kinds in costs.own.items())
        node.children.sort(key=lambda child: (-child.gates, child.name))
        nodes += len(node.children)
    return root


def _node(name: str, kinds: Counter[str], runs: int, qubits: int | None) -> CallTree:
    counts = kinds.total(), kinds["cx"], kinds["t"] + kinds["tdg"]
    calls = None if qubits is None else runs
    return CallTree(name, calls, qubits, *(runs * each for each in counts), children=[])
