"""The size of a circuit, as it is printed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import chain

from ..dialects.gate.circuit import Circuit, Gate, If, Loop, Measure, Reset, Step, walk
from ..dialects.gate.subcircuits import Call
from ..dialects.gate.timing import Barrier
from .base import CircuitTarget
from .placement import place
from .spelling import Spelling, printable, spell

_NO_DEFINITION = "(other)"


@dataclass(frozen=True)
class Count:
    """Each arm and each loop's body counts once. Global phases, measurements and resets don't."""

    gates: int
    cx: int
    """Gates named `cx`. Larger ones count only once a gate set has broken them down."""
    t: int
    """Gates named `t` or `tdg`."""
    by_kind: Mapping[str, int]

    @staticmethod
    def of(kinds: Counter[str]) -> Count:
        return Count(kinds.total(), kinds["cx"], kinds["t"] + kinds["tdg"], _largest_first(kinds))


@dataclass(frozen=True)
class Statistics(Count):
    qubits: int
    depth: int
    """The longest chain of gates, measurements and resets that share a qubit or a bit."""
    measurements: int
    resets: int
    conditionals: int
    by_definition: Mapping[str, Count]
    """The gates that each source definition wrote itself, or that replaced those."""
    loops: int = 0


def statistics(circuit: Circuit) -> Statistics:
    placement = place(circuit)
    charged = defaultdict[str, Counter[str]](Counter)
    others = Counter[type]()
    for step in walk(placement.steps):
        if type(step) is Gate:
            for gate in _gates(step):
                charged[step.origin or _NO_DEFINITION][gate.name] += 1
        elif type(step) is Call:
            charged[step.origin or _NO_DEFINITION][step.definition.name] += 1
        else:
            others[type(step)] += 1
    kinds = Counter[str]()
    for each in charged.values():
        kinds.update(each)
    total = Count.of(kinds)
    costliest = sorted(charged, key=lambda name: (-charged[name].total(), name))
    return Statistics(
        total.gates,
        total.cx,
        total.t,
        total.by_kind,
        qubits=placement.qubits,
        depth=_depth(placement.steps, Counter(), 0),
        measurements=others[Measure],
        resets=others[Reset],
        conditionals=others[If],
        by_definition={name: Count.of(charged[name]) for name in costliest},
        loops=others[Loop],
    )


@dataclass(frozen=True)
class StatsTarget(CircuitTarget):
    """Qubits, depth, CX and T counts, and gates by kind."""

    name = "stats"

    json: bool = False
    by_definition: bool = False

    def render(self, circuit: Circuit) -> str:
        found = statistics(circuit)
        return self._as_json(found) if self.json else "\n".join(self._as_lines(found)) + "\n"

    def _as_json(self, found: Statistics) -> str:
        import json

        fields = {"qubits": found.qubits, "depth": found.depth} | asdict(found)
        if not self.by_definition:
            del fields["by_definition"]
        return json.dumps(fields, indent=2) + "\n"

    def _as_lines(self, found: Statistics) -> Iterator[str]:
        optional = {
            "measurements": found.measurements,
            "resets": found.resets,
            "conditionals": found.conditionals,
            "loops": found.loops,
        }
        yield from _table(
            [
                ("qubits", found.qubits),
                ("depth", found.depth),
                ("gates", found.gates),
                *((f"  {kind}", amount) for kind, amount in found.by_kind.items()),
                ("CX count", found.cx),
                ("T count", found.t),
                *((name, amount) for name, amount in optional.items() if amount),
            ]
        )
        if self.by_definition:
            rows = [
                (printable(name), each.gates, each.cx, each.t)
                for name, each in found.by_definition.items()
            ]
            yield ""
            yield from _table([("definition", "gates", "CX", "T"), *rows])


def _gates(gate: Gate) -> list[Spelling]:
    return [each for each in spell(gate) if each.targets]


def _largest_first(kinds: Counter[str]) -> dict[str, int]:
    return dict(sorted(kinds.items(), key=lambda item: (-item[1], item[0])))


def _depth(steps: Iterable[Step], reached: Counter[int], start: int) -> int:
    """`reached` has the depth of qubit k at k, and of bit k at ~k."""
    deepest = start

    def occupy(lines: Sequence[int], time: int = 1) -> int:
        level = max(start, *[reached[line] for line in lines]) + time
        for line in lines:
            reached[line] = level
        return level

    for step in steps:
        if type(step) is Gate:
            for gate in _gates(step):
                lines = [c if c >= 0 else ~c for c in gate.controls + gate.targets]
                deepest = max(deepest, occupy(lines))
        elif isinstance(step, Measure):
            deepest = max(deepest, occupy([step.wire, ~step.bit]))
        elif isinstance(step, Reset):
            deepest = max(deepest, occupy([step.wire]))
        elif isinstance(step, Call | Barrier):
            deepest = max(deepest, occupy(step.wires, int(type(step) is Call)))
        elif isinstance(step, If | Loop):
            known = max(start, reached[~step.bit])
            deepest = max(deepest, _depth(chain(*step.blocks), reached, known))
    return deepest


def _table(rows: list[tuple[str | int, ...]]) -> Iterator[str]:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for name, *numbers in rows:
        cells = (f"{number:>{size}}" for number, size in zip(numbers, widths[1:], strict=True))
        yield "  ".join([f"{name:<{widths[0]}}", *cells])
