"""Arranges a circuit in columns, with a row for each qubit."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from ...dialects.gate.circuit import Circuit, Gate, If, Kind, Loop, Measure, Reset, Step, wire_of
from ...dialects.gate.subcircuits import Call
from ...dialects.gate.timing import Barrier, Delay
from ...support.angles import Angle, add_angles, format_radians, wrap
from ...support.errors import CompileError
from ..placement import place
from ..spelling import Spelling, printable, spell

_MOST_CELLS = 2_000_000
_LABELS = {"sdg": "S†", "tdg": "T†", "rx": "Rx", "ry": "Ry", "rz": "Rz"}


class Symbol(Enum):
    GATE = auto()
    CONTROL = auto()
    NEGATIVE_CONTROL = auto()
    FLIP = auto()
    SWAP = auto()
    MEASURE = auto()
    RESET = auto()
    FENCE = auto()
    """A barrier, or the `if`, `while`, `else` or `end` of a block."""


class Mark(NamedTuple):
    symbol: Symbol
    label: str = ""


@dataclass(frozen=True)
class Item:
    """Marks by row, joined by a line from `top` to `bottom`."""

    marks: dict[int, Mark]
    top: int
    bottom: int

    @property
    def is_fence(self) -> bool:
        return self.marks[self.top].symbol is Symbol.FENCE


Column = list[Item]


@dataclass(frozen=True)
class Drawing:
    rows: Sequence[str]
    """Each qubit's name, with its state unless it is an input."""
    columns: Sequence[Column]
    caption: str

    def pages(self, width_of: Callable[[Column], float], room: float) -> Iterator[list[Column]]:
        """The columns, in runs that are at most `room` wide where they can be."""
        page: list[Column] = []
        used = 0.0
        for column in self.columns:
            width = width_of(column)
            if page and used + width > room:
                yield page
                page, used = [], 0.0
            page.append(column)
            used += width
        yield page


def lay_out(circuit: Circuit) -> Drawing:
    placement = place(circuit)
    registers = [*placement.registers.items(), ("scratch", placement.scratch)]
    names = {
        bit: f"{printable(name)}[{index}]"
        for name, bits in registers
        for index, bit in enumerate(bits)
    }
    steps, end = placement.steps, len(placement.steps)
    while end and isinstance(steps[end - 1], Measure):
        end -= 1
    grid = _Grid(placement.qubits, names)
    global_phase = grid.add_steps(steps[:end])
    grid.align(0, placement.qubits - 1)
    grid.add_steps(steps[end:])
    digits = len(str(placement.qubits - 1))
    rows = [
        f"q{qubit:<{digits}}" + " |0⟩" * (qubit >= len(circuit.inputs))
        for qubit in range(placement.qubits)
    ]
    caption = f"global phase {_angle(global_phase)}" if global_phase else ""
    return Drawing(rows, grid.columns, caption or ("" if rows else "no qubits"))


class _Grid:
    def __init__(self, rows: int, bit_names: dict[int, str]) -> None:
        self.columns: list[Column] = []
        self._free_from = [0] * rows
        self._bit_names = bit_names
        self._last_use: dict[int, int] = {}
        """The column of each bit's last measurement or test."""

    def add_steps(self, steps: Iterable[Step]) -> Angle:
        """Gives their global phase."""
        global_phase = 0.0
        for step in steps:
            if isinstance(step, If | Loop):
                self._add_conditional(step)
            elif isinstance(step, Call | Delay):
                label = (
                    step.duration if isinstance(step, Delay) else printable(step.definition.name)
                )
                marks = dict.fromkeys(step.wires, Mark(Symbol.GATE, label))
                self._add(Item(marks, min(marks), max(marks)))
            elif isinstance(step, Barrier):
                top, bottom = min(step.wires), max(step.wires)
                self._add(Item({top: Mark(Symbol.FENCE, "barrier")}, top, bottom))
            elif isinstance(step, Measure):
                mark = Mark(Symbol.MEASURE, self._bit_names[step.bit])
                self._add(Item({step.wire: mark}, step.wire, step.wire), step.bit)
            elif isinstance(step, Reset):
                self._add(Item({step.wire: Mark(Symbol.RESET, "|0⟩")}, step.wire, step.wire))
            elif isinstance(step, Gate) and (step.targets or step.controls):
                marks = _marks(step)
                self._add(Item(marks, min(marks), max(marks)))
            elif isinstance(step, Gate):
                global_phase = add_angles(global_phase, step.angle)
        return global_phase

    def align(self, top: int, bottom: int) -> None:
        rows = self._free_from[top : bottom + 1]
        self._free_from[top : bottom + 1] = [max(rows, default=0)] * len(rows)

    def _add_conditional(self, step: If | Loop) -> None:
        if not step.wires:
            return
        top, bottom = min(step.wires), max(step.wires)

        def fence(label: str) -> None:
            self._add(Item({top: Mark(Symbol.FENCE, label)}, top, bottom), step.bit)

        word, value = ("if", step.then) if isinstance(step, If) else ("while", step.value)
        fence(f"{word} {'' if value else '!'}{self._bit_names[step.bit]}")
        self.add_steps(step.blocks[0] or step.blocks[-1])
        if isinstance(step, If) and step.then and step.otherwise:
            fence("else")
            self.add_steps(step.otherwise)
        fence("end")

    def _add(self, item: Item, bit: int | None = None) -> None:
        rows = slice(item.top, item.bottom + 1)
        column = max(self._free_from[rows])
        if bit is not None:
            column = self._last_use[bit] = max(column, self._last_use.get(bit, -1) + 1)
        self._free_from[rows] = [column + 1] * (item.bottom + 1 - item.top)
        if column == len(self.columns):
            self.columns.append([])
            if len(self.columns) * len(self._free_from) > _MOST_CELLS:
                raise CompileError(None, "this circuit is too large to draw; try -t stats")
        self.columns[column].append(item)


def _marks(gate: Gate) -> dict[int, Mark]:
    marks = {
        wire_of(control): Mark(Symbol.CONTROL if control >= 0 else Symbol.NEGATIVE_CONTROL)
        for control in gate.controls
    }
    if gate.kind is Kind.PHASE:
        if len(marks) > 1 and wrap(gate.angle) == 1:
            return marks
        if max(gate.controls) < 0:
            # The phase is on zeros, which no named gate has.
            return marks | {max(marks): Mark(Symbol.GATE, f"P₀({_angle(gate.angle)})")}
    for spelling in spell(gate):
        marks |= dict.fromkeys(spelling.targets, _target(spelling))
    return marks


def _target(gate: Spelling) -> Mark:
    if gate.base == "swap" or (gate.base == "x" and gate.controls):
        return Mark(Symbol.SWAP if gate.base == "swap" else Symbol.FLIP)
    label = _LABELS.get(gate.base, gate.base.upper())
    return Mark(Symbol.GATE, label if gate.angle is None else f"{label}({_angle(gate.angle)})")


def _angle(angle: Angle) -> str:
    text = format_radians(angle)
    return text.replace("*", "").replace("pi", "π") if "pi" in text else f"{float(text):.4g}"
