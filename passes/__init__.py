"""Dialect to dialect. Each folder names its passes, which are imported only when asked for."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from . import convert, decompose, gate, iflet, logic, optimize, pi, rig

if TYPE_CHECKING:
    from xdsl.passes import ModulePass

PASSES: dict[str, str] = {
    "lower-to-gate": "lower_to_gate:LowerToGate",
    **pi.PASSES,
    **iflet.PASSES,
    **convert.PASSES,
    **rig.PASSES,
    **logic.PASSES,
    **gate.PASSES,
    **optimize.PASSES,
    **decompose.PASSES,
}
"""A pass's name, and its `module:class` below this package."""


def load_pass(name: str) -> type[ModulePass]:
    module, _, attribute = PASSES[name].partition(":")
    return getattr(import_module(f".{module}", __name__), attribute)
