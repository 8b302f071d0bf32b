"""Writes kept calls out after all, where only that meets `--max-qubits`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from xdsl.passes import ModulePass

from ..dialects.gate.call_graph import subcircuits_in
from ..dialects.gate.circuit import Circuit
from ..dialects.gate.subcircuits import unrolled_size
from ..passes.gate.write_out import InlineCalls, UnrollLoops
from ..support.errors import CompileError
from ..support.limits import Limit
from .fitting import Attempt, Passes
from .pipeline import Options
from .search import Search


def best_attempt(
    start: Circuit,
    transform: Callable[[Circuit, Passes], Circuit],
    options: Options,
    closing: Sequence[ModulePass],
    *,
    has_logic: bool,
) -> Attempt:
    def best(start: Circuit, options: Options) -> Attempt:
        return Search(start, transform, options, closing, has_logic=has_logic).best()

    try:
        return best(start, options)
    except CompileError:
        if options.max_qubits is None or not (options.keeps_calls and subcircuits_in(start)):
            raise
        if unrolled_size(start.steps) > Limit.GATES.most / 10:
            raise
    passes = InlineCalls(), UnrollLoops()
    found = best(transform(start, passes), replace(options, keep_calls=False))
    return Attempt(passes + found.passes, found.circuit)
