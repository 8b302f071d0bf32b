"""Draws a circuit for a terminal."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...dialects.gate.circuit import Circuit
from ..base import CircuitTarget
from .layout import Column, Mark, Symbol, lay_out

_FORMS = {
    Symbol.GATE: "[{}]",
    Symbol.CONTROL: "●",
    Symbol.NEGATIVE_CONTROL: "○",
    Symbol.FLIP: "⊕",
    Symbol.SWAP: "×",
    Symbol.MEASURE: "[M {}]",
    Symbol.RESET: "┤{}",
    Symbol.FENCE: "‹{}›",
}


@dataclass(frozen=True)
class TextTarget(CircuitTarget):
    """A drawing in characters, folded at `width` unless that is 0."""

    name = "text"

    width: int = 100

    def render(self, circuit: Circuit) -> str:
        drawing = lay_out(circuit)
        margin = max(map(len, drawing.rows), default=0)
        room = self.width - margin - 3 if self.width else math.inf
        pages = list(drawing.pages(_width, room)) if drawing.rows else []
        blocks = [drawing.caption] if drawing.caption else []
        for index, page in enumerate(pages):
            names = [row.split()[0] if index else row for row in drawing.rows]
            names = [name.ljust(margin) for name in names]
            blocks.append("\n".join(_lines(names, page, "»" * (index + 1 < len(pages)))))
        return "\n\n".join(blocks) + "\n"


def _text(mark: Mark) -> str:
    return _FORMS[mark.symbol].format(mark.label)


def _width(column: Column) -> int:
    """Odd, so that there is a middle, plus one to part it from the next."""
    return (max(len(_text(mark)) for item in column for mark in item.marks.values()) | 1) + 1


def _lines(names: Sequence[str], page: Sequence[Column], ending: str) -> Iterator[str]:
    wires = [[f"{name} ─"] for name in names]
    gaps = [[" " * (len(name) + 2)] for name in names]
    for column in page:
        width = _width(column) - 1
        on_wire, in_gap = [""] * len(names), [""] * len(names)
        for item in column:
            for row in range(item.top, item.bottom + 1):
                crossing = "╫" if item.is_fence else "┼"
                on_wire[row] = _text(item.marks[row]) if row in item.marks else crossing
                in_gap[row] = ("║" if item.is_fence else "│") * (row < item.bottom)
        for row in range(len(names)):
            wires[row].append(on_wire[row].center(width, "─") + "─")
            gaps[row].append(in_gap[row].center(width) + " ")
    for row in range(len(names)):
        yield "".join(wires[row]) + ending
        if row + 1 < len(names):
            yield "".join(gaps[row]).rstrip()
