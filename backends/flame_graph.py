"""The call tree as a flame graph: Gregg, "The flame graph", CACM 59(6), 2016."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from zlib import crc32

from ..dialects.gate.circuit import Circuit
from .base import CircuitTarget
from .call_tree import CallTree
from .spelling import printable
from .stats import statistics

_MEASURES = {"cx": "CX", "t": "T", "gates": "gates"}
_ROW, _LETTER, _MARGIN, _THINNEST = 20, 7.3, 4, 0.2


@dataclass(frozen=True)
class FlameGraphTarget(CircuitTarget):
    """
    The call tree as SVG. Each box stands on its caller, and is as wide as its share of `measure`.

    That is `cx`, `t` or `gates`. By default it is that which the gate set is costed by.
    """

    name = "flame"

    measure: str | None = None
    width: int = 1200

    def __post_init__(self) -> None:
        if self.measure not in (None, *_MEASURES):
            raise ValueError(f"the measure is one of {', '.join(_MEASURES)}, not {self.measure}")
        if self.width < 1:
            raise ValueError(f"the width must be positive, not {self.width}")

    @property
    def keeps_calls(self) -> bool:
        return True

    def render(self, circuit: Circuit) -> str:
        tree = statistics(circuit).call_tree
        assert tree is not None
        usual = {"cx": "cx", "clifford+t": "t"}.get(circuit.gate_set, "gates")
        measure = self.measure or (usual if getattr(tree, usual) else "gates")
        boxes = list(_boxes(tree, measure, self.width))
        height = _ROW * (max(depth for _, depth, _, _ in boxes) + 2)
        heading = f"{getattr(tree, measure):,} {_MEASURES[measure]}, by definition"
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}" height="{height}"'
            f' viewBox="0 0 {self.width} {height}" font-family="monospace" font-size="12">',
            f'<rect width="{self.width}" height="{height}" fill="white"/>',
            f'<text x="{_MARGIN}" y="14">{heading}</text>',
            *(_box(node, x, height - _ROW * (depth + 1), size) for node, depth, x, size in boxes),
            "</svg>",
        ]
        return "\n".join(lines) + "\n"


def _boxes(
    tree: CallTree, measure: str, width: int
) -> Iterator[tuple[CallTree, int, float, float]]:
    """Each node that can be seen, with its depth, its left edge and its width."""
    total = max(getattr(tree, measure), 1)
    pending = [(tree, 0, 0.0, float(width))]
    while pending:
        node, depth, x, _ = box = pending.pop()
        yield box
        for child in node.children:
            size = width * getattr(child, measure) / total
            pending += [(child, depth + 1, x, size)] * (size >= _THINNEST)
            x += size


def _box(node: CallTree, x: float, y: int, width: float) -> str:
    name, room = printable(node.name), int((width - 2 * _MARGIN) / _LETTER)
    label = name if len(name) <= room else name[: room - 1] + "…" if room > 2 else ""
    facts = "inlined" if node.calls is None else f"calls {node.calls:,}; qubits {node.qubits:,}"
    facts += f"; gates {node.gates:,}; CX {node.cx:,}; T {node.t:,}"
    colour = f"hsl({10 + crc32(name.encode()) % 45},90%,{82 if node.calls is None else 66}%)"
    return (
        f"<g><title>{escape(name)}: {facts}</title>"
        f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{_ROW}" fill="{colour}"'
        f' stroke="white" stroke-width="0.5"/>'
        f'<text x="{x + _MARGIN:.1f}" y="{y + 14}">{escape(label)}</text></g>'
    )
