"""Draws a circuit as an SVG picture."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from ...dialects.gate.circuit import Circuit
from ..base import CircuitTarget
from .layout import Column, Item, Mark, Symbol, lay_out

_ROW = 40
_BOX = 28
_MARGIN = 16
_GAP = 10
_LETTER = 8
"""The width of a character, in a monospaced font of 13 pixels."""
_METER = 24

_INK, _PAPER, _LINK = "#1f2933", "#ffffff", "#1d4f91"
_FILLS = {
    Symbol.GATE: "#dbe9fb",
    Symbol.MEASURE: "#e9ecef",
    Symbol.RESET: "#e9ecef",
    Symbol.FENCE: "#fdf0d2",
}


@dataclass(frozen=True)
class SvgTarget(CircuitTarget):
    """A picture, folded at `width` pixels unless that is 0."""

    name = "svg"

    width: int = 1200

    def render(self, circuit: Circuit) -> str:
        drawing = lay_out(circuit)
        left = _MARGIN + _LETTER * max(map(len, drawing.rows), default=0) + _GAP
        room = self.width - left - _GAP - _MARGIN if self.width else math.inf
        shapes: list[str] = []
        top, right = _MARGIN // 2, _MARGIN + _LETTER * len(drawing.caption)
        if drawing.caption:
            shapes.append(_text(_MARGIN, top + _ROW // 3, drawing.caption, "start"))
            top += 2 * _ROW // 3
        for index, page in enumerate(drawing.pages(_width, room)):
            top += _ROW // 2 if index else 0
            names = [row.split()[0] if index else row for row in drawing.rows]
            shapes += _page(names, page, left, top + _ROW // 2)
            top += _ROW * len(names)
            right = max(right, left + _GAP + sum(map(_width, page)))
        width, height = right + _MARGIN, top + _MARGIN // 2
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
                f'viewBox="0 0 {width} {height}" role="img" font-size="13" '
                'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">',
                f"<title>A quantum circuit on {len(drawing.rows)} qubits</title>",
                f'<rect width="{width}" height="{height}" fill="{_PAPER}"/>',
                *shapes,
                "</svg>\n",
            ]
        )


def _size(mark: Mark) -> int:
    if mark.symbol not in _FILLS:
        return 20
    return max(_BOX, _LETTER * len(mark.label) + 12) + _METER * (mark.symbol is Symbol.MEASURE)


def _width(column: Column) -> int:
    return max(_size(mark) for item in column for mark in item.marks.values()) + _GAP


def _page(names: Sequence[str], page: Sequence[Column], left: int, top: int) -> Iterator[str]:
    right = left + _GAP + sum(map(_width, page))
    for row, name in enumerate(names):
        yield _text(_MARGIN, top + row * _ROW, name, "start")
        yield _path(f"M{left} {top + row * _ROW}H{right}", "#7b8794", 1)
    x = left + _GAP // 2
    for column in page:
        width = _width(column)
        for item in column:
            yield from _item(item, x + width // 2, top)
        x += width


def _item(item: Item, x: int, top: int) -> Iterator[str]:
    first, last = top + item.top * _ROW, top + item.bottom * _ROW
    if item.is_fence and first < last:
        yield _path(f"M{x - 2} {first}V{last + _BOX // 2}m4 0V{first}", "#b7791f", 1)
    elif first < last:
        yield _path(f"M{x} {first}V{last}")
    for row, mark in item.marks.items():
        yield from _mark(mark, x, top + row * _ROW)


def _mark(mark: Mark, x: int, y: int) -> Iterator[str]:
    match mark.symbol:
        case Symbol.CONTROL:
            yield _circle(x, y, 4, _LINK)
        case Symbol.NEGATIVE_CONTROL:
            yield _circle(x, y, 4, _PAPER)
        case Symbol.FLIP:
            yield _circle(x, y, 9, _PAPER)
            yield _path(f"M{x - 9} {y}h18M{x} {y - 9}v18")
        case Symbol.SWAP:
            yield _path(f"M{x - 6} {y - 6}l12 12m-12 0l12 -12")
        case _:
            size = _size(mark)
            left = x - size // 2
            yield (
                f'<rect x="{left}" y="{y - _BOX // 2}" width="{size}" height="{_BOX}" rx="3" '
                f'fill="{_FILLS[mark.symbol]}" stroke="{_INK}"/>'
            )
            if mark.symbol is Symbol.MEASURE:
                yield _path(f"M{left + 6} {y + 5}a9 9 0 0 1 18 0m-9 0l7 -12", _INK, 1)
                x += _METER // 2
            yield _text(x, y, mark.label, "middle")


def _path(course: str, colour: str = _LINK, width: float = 1.5) -> str:
    return f'<path d="{course}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _circle(x: int, y: int, radius: int, fill: str) -> str:
    return (
        f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}" '
        f'stroke="{_LINK}" stroke-width="1.5"/>'
    )


def _text(x: int, y: int, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y + 5}" text-anchor="{anchor}" fill="{_INK}">{escape(text)}</text>'
