"""A plugin's dialect `A` finds its way down as ours do: by a pass that is named `A-to-B`."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation
from xdsl.passes import ModulePass
from xdsl.universe import Universe

from ..support.plugins import plugins
from .common import QOPT_DIALECTS, dialects_in


class Conversion(NamedTuple):
    name: str
    target: str

    def make(self) -> ModulePass:
        return plugins().all_passes[self.name]()()


def is_convertible(dialect: str) -> bool:
    return dialect in _ways_down(plugins())


def conversions_for(module: ModuleOp) -> list[Conversion]:
    """In order, those that leave none of a plugin's dialects in the module."""
    if dialects_in(module) <= QOPT_DIALECTS:
        return []
    ways = _ways_down(plugins())
    present, pending = set[str](), list[Operation]([module] if ways else [])
    while pending:
        op = pending.pop()
        present.add(op.name.partition(".")[0])
        pending += (inner for region in op.regions for b in region.blocks for inner in b.ops)
    needed: list[Conversion] = []
    for dialect, conversion in reversed(ways.items()):
        if dialect in present:
            needed.append(conversion)
            present.add(conversion.target)
    return needed


@cache
def _ways_down(universe: Universe) -> dict[str, Conversion]:
    """By dialect, nearest to ours first. `B` may be another plugin's."""
    ways: dict[str, Conversion] = {}
    targets = sorted(QOPT_DIALECTS, key=lambda each: (each == "gate", each))
    for target in targets:
        for dialect in universe.all_dialects:
            name = f"{dialect}-to-{target}"
            if name in universe.all_passes and dialect not in targets:
                ways[dialect] = Conversion(name, target)
                targets.append(dialect)
    return ways
