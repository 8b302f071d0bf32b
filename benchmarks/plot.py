"""Draws CX against `--max-qubits` as SVG, with a panel for each kernel."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

_PANEL_WIDTH, _PANEL_HEIGHT, _COLUMNS, _LEGEND_HEIGHT = 400, 250, 2, 30
_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 380, 35, 205
_OURS, _PEER = "#0072b2", "#d55e00"


class Curve(NamedTuple):
    name: str
    points: Sequence[tuple[int, int]]
    """The cap on qubits, and CX."""
    peer: tuple[int, int]


def plot(curves: Sequence[Curve]) -> str:
    width = _PANEL_WIDTH * _COLUMNS
    height = _LEGEND_HEIGHT + _PANEL_HEIGHT * math.ceil(len(curves) / _COLUMNS)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="12">',
        "<title>CX gates against --max-qubits</title>",
        f'<rect width="{width}" height="{height}" fill="white"/>',
        _dot(_LEFT, 16),
        _text(_LEFT + 10, 20, "qopt", "start"),
        _square(_LEFT + 70, 16),
        _text(_LEFT + 80, 20, "Qiskit, by hand", "start"),
    ]
    for index, curve in enumerate(curves):
        row, column = divmod(index, _COLUMNS)
        corner = f"{column * _PANEL_WIDTH} {_LEGEND_HEIGHT + row * _PANEL_HEIGHT}"
        lines += [f'<g transform="translate({corner})">', *_panel(curve), "</g>"]
    return "\n".join([*lines, "</svg>\n"])


def _panel(curve: Curve) -> Iterator[str]:
    caps, counts = zip(*curve.points, curve.peer, strict=True)
    across, up = _ticks(min(caps), max(caps)), _powers(min(counts), max(counts))

    def x(cap: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (cap - across[0]) / (across[-1] - across[0]), 1)

    def y(count: int) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * math.log(count / up[0], up[-1] / up[0]), 1)

    middle = (_LEFT + _RIGHT) / 2
    yield _text(middle, _TOP - 14, f"{curve.name}: CX, on a log scale", "middle")
    yield _text(middle, _BOTTOM + 34, "--max-qubits", "middle")
    for count in up:
        yield f'<path d="M{_LEFT} {y(count)}H{_RIGHT}" stroke="#ddd"/>'
        yield _text(_LEFT - 10, y(count) + 4, f"{count:,}", "end")
    yield from (_text(x(cap), _BOTTOM + 18, str(cap), "middle") for cap in across)
    line = " ".join(f"{x(cap)},{y(count)}" for cap, count in curve.points)
    yield f'<polyline points="{line}" fill="none" stroke="{_OURS}" stroke-width="2"/>'
    yield from (_dot(x(cap), y(count)) for cap, count in curve.points)
    yield _square(x(curve.peer[0]), y(curve.peer[1]))


def _round_numbers() -> list[int]:
    return [digit * 10**power for power in range(9) for digit in (1, 2, 5)]


def _ticks(least: int, most: int) -> range:
    step = next(each for each in _round_numbers() if 6 * each >= most - least)
    return range(least // step * step, (most // step + 1) * step + 1, step)


def _powers(least: int, most: int) -> list[int]:
    numbers = _round_numbers()
    first = max(each for each in numbers if each <= least)
    last = min(each for each in numbers if each > most)
    return [each for each in numbers if first <= each <= last]


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{escape(text)}</text>'


def _dot(x: float, y: float) -> str:
    return f'<circle cx="{x}" cy="{y}" r="3.5" fill="{_OURS}"/>'


def _square(x: float, y: float) -> str:
    return f'<rect x="{x - 4:g}" y="{y - 4:g}" width="8" height="8" fill="{_PEER}"/>'
