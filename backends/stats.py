"""The size of a circuit, as it is printed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import chain

from ..dialects.gate.call_graph import callees_first, runs_of, subcircuits_in
from ..dialects.gate.circuit import Circuit, Gate, If, Loop, Measure, Reset, Step, walk
from ..dialects.gate.subcircuits import Call, Definition, Repeat
from ..dialects.gate.timing import Barrier
from .base import CircuitTarget
from .call_tree import PROGRAM, CallTree, Costs, call_tree, scaled
from .placement import place
from .spelling import Spelling, printable, spell

_NO_DEFINITION = "(other)"
_LONGEST_NAME = 60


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
    depth_is_bound: bool = False
    """If so, `depth` is an upper bound: a kept call or loop holds all its qubits until it ends."""
    call_tree: CallTree | None = None


def statistics(circuit: Circuit) -> Statistics:
    """Kept calls and counted loops count as often as they run."""
    placement = place(circuit)
    qubits = tuple(range(placement.qubits))
    program = Definition.in_place(PROGRAM, Circuit(qubits, placement.steps, qubits))
    # Where the layout is kept, a call is one gate of the device.
    runs = {program: 1} if circuit.keeps_qubits else runs_of([program])
    costs, depths = dict[Definition, Costs](), dict[Definition, int]()
    charged, others = defaultdict[str, Counter[str]](Counter), Counter[type]()
    for definition in [program] if circuit.keeps_qubits else callees_first([program]):
        steps = definition.circuit.steps
        own = _own_gates(steps, costs)
        costs[definition] = _costs(definition, own, costs)
        depths[definition] = _depth(steps, Counter(), 0, depths)
        for name, kinds in own.items():
            charged[name].update(scaled(kinds, runs[definition]))
        for kind, amount in Counter(map(type, walk(steps))).items():
            others[kind] += amount * runs[definition]
    total = Count.of(costs[program].total)
    costliest = sorted(charged, key=lambda name: (-charged[name].total(), name))
    return Statistics(
        total.gates,
        total.cx,
        total.t,
        total.by_kind,
        qubits=placement.qubits,
        depth=depths[program],
        measurements=others[Measure],
        resets=others[Reset],
        conditionals=others[If],
        by_definition={name: Count.of(charged[name]) for name in costliest},
        loops=others[Loop],
        depth_is_bound=len(runs) > 1,
        call_tree=call_tree(costs[program]),
    )


def _own_gates(steps: Iterable[Step], counted: Container[Definition]) -> dict[str, Counter[str]]:
    own = defaultdict[str, Counter[str]](Counter)
    for step in walk(steps):
        if type(step) is Gate:
            for gate in _gates(step):
                own[step.origin or _NO_DEFINITION][gate.name] += 1
        elif type(step) is Call and step.definition not in counted:
            own[step.origin or _NO_DEFINITION][step.definition.name] += 1
    return {str(name): kinds for name, kinds in own.items()}


def _costs(
    definition: Definition, own: Mapping[str, Counter[str]], known: Mapping[Definition, Costs]
) -> Costs:
    """A loop's body is no definition of the source, so what it does goes to its user."""
    own, calls = dict(own), Counter[Costs]()
    for step in subcircuits_in(definition.circuit):
        inner = known.get(step.definition)
        if inner and type(step) is Repeat:
            calls.update({callee: times * step.times for callee, times in inner.calls.items()})
            for name, kinds in inner.own.items():
                own[name] = own.get(name, Counter()) + scaled(kinds, step.times)
        elif inner:
            calls[inner] += 1
    return Costs(definition.name, definition.width, own, calls)


@dataclass(frozen=True)
class StatsTarget(CircuitTarget):
    """Qubits, depth, CX and T counts, and gates by kind."""

    name = "stats"

    json: bool = False
    by_definition: bool = False

    @property
    def keeps_calls(self) -> bool:
        return True

    def render(self, circuit: Circuit) -> str:
        found = statistics(circuit)
        return self._as_json(found) if self.json else "\n".join(self._as_lines(found)) + "\n"

    def _as_json(self, found: Statistics) -> str:
        import json

        fields = {"qubits": found.qubits, "depth": found.depth} | asdict(found)
        if not self.by_definition:
            del fields["by_definition"], fields["call_tree"]
        if not found.depth_is_bound:
            del fields["depth_is_bound"]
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
                ("depth at most" if found.depth_is_bound else "depth", found.depth),
                ("gates", found.gates),
                *((f"  {kind}", amount) for kind, amount in found.by_kind.items()),
                ("CX count", found.cx),
                ("T count", found.t),
                *((name, amount) for name, amount in optional.items() if amount),
            ]
        )
        if self.by_definition and found.call_tree:
            rows = [_row(depth, node) for depth, node in found.call_tree.walk()]
            yield ""
            yield from _table([("definition", "calls", "qubits", "gates", "CX", "T"), *rows])


def _row(depth: int, node: CallTree) -> tuple[str | int, ...]:
    calls, qubits = ("-" if each is None else each for each in (node.calls, node.qubits))
    name = printable(node.name)
    name = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 15]}...{name[-12:]}"
    return "  " * depth + name, calls, qubits, node.gates, node.cx, node.t


def _gates(gate: Gate) -> list[Spelling]:
    return [each for each in spell(gate) if each.targets]


def _largest_first(kinds: Counter[str]) -> dict[str, int]:
    return dict(sorted(kinds.items(), key=lambda item: (-item[1], item[0])))


def _depth(
    steps: Iterable[Step], reached: Counter[int], start: int, depths: Mapping[Definition, int]
) -> int:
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
        elif isinstance(step, Barrier):
            occupy(step.wires, 0)
        elif isinstance(step, Call | Repeat):
            lines = [*step.wires, *[~bit for bit in step.used_bits]]
            deepest = max(deepest, occupy(lines, step.runs * depths.get(step.definition, 1)))
        elif isinstance(step, If | Loop):
            known = max(start, reached[~step.bit])
            deepest = max(deepest, _depth(chain(*step.blocks), reached, known, depths))
    return deepest


def _table(rows: list[tuple[str | int, ...]]) -> Iterator[str]:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for name, *numbers in rows:
        cells = (f"{number:>{size}}" for number, size in zip(numbers, widths[1:], strict=True))
        yield "  ".join([f"{name:<{widths[0]}}", *cells])
