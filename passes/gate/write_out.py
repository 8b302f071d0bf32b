"""Replaces calls and counted loops by the steps that they run."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.ir import Operation

from ...dialects.common import names_in
from ...dialects.gate.circuit import Circuit
from ...dialects.gate.functions import CALLS
from ...dialects.gate.ops import CallOp
from ..base import CircuitPass, modules_in


@dataclass(frozen=True)
class InlineCalls(CircuitPass):
    """
    Replaces each call by the gates of its callee, and removes private functions that fall unused.

    Without it, other passes keep the calls and run once on each callee.
    """

    name = "inline-calls"
    needs_flat = False
    keeps_calls = False

    def transform(self, circuit: Circuit) -> Circuit:
        return circuit

    def must_rewrite(self, op: Operation) -> bool:
        return isinstance(op, CallOp)


@dataclass(frozen=True)
class UnrollLoops(CircuitPass):
    """
    Writes out each `scf.for` that has constant bounds and only repeats gates.

    Without it, other passes keep the loops and run once on each body.
    """

    name = "unroll-loops"
    needs_flat = False
    keeps_loops = False

    def transform(self, circuit: Circuit) -> Circuit:
        return circuit


def writing_out(module: ModuleOp, *, loops: bool = False) -> list[CircuitPass]:
    """`inline-calls` and, with `loops`, `unroll-loops`, if the module has anything for them."""
    functions = (op for inner in modules_in(module) for op in inner.ops if isinstance(op, FuncOp))
    names = names_in(functions)
    inline = [InlineCalls()] if names.intersection(CALLS) else []
    return [*inline, UnrollLoops()] if loops and "scf.for" in names else [*inline]
