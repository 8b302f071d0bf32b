"""Holds a circuit with kept calls against the same one written out, where that is cheap."""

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
from ..synthesis.inlining import least_paired_size
from .fitting import Attempt, Passes
from .pipeline import Options
from .scores import costly_gates
from .search import Search

_MOST_LOSS = 1.08
"""Short of a tenth, since lowering with calls loses a little even if they are then inlined."""


def best_attempt(
    start: Circuit,
    transform: Callable[[Circuit, Passes], Circuit],
    options: Options,
    closing: Sequence[ModulePass],
    *,
    has_logic: bool,
) -> Attempt:
    """
    Constants that flow through calls may fold much of a small program away, and no size tells that.

    Calls are also given up if only that meets `--max-qubits`.
    """

    def best(start: Circuit, options: Options) -> Attempt:
        return Search(start, transform, options, closing, has_logic=has_logic).best()

    def flat() -> Attempt:
        passes = InlineCalls(), UnrollLoops()
        found = best(transform(start, passes), replace(options, keep_calls=False))
        return Attempt(passes + found.passes, found.circuit)

    if not options.keeps_calls:
        return best(start, options)
    try:
        kept = best(start, options)
    except CompileError:
        is_too_large = unrolled_size(start.steps) > Limit.GATES.most / 10
        if options.max_qubits is None or is_too_large or not subcircuits_in(start):
            raise
        return flat()
    is_small = unrolled_size(start.steps) < least_paired_size(options.inline_below)
    if not (is_small and options.level and subcircuits_in(start)):
        return kept
    other = flat()
    counts = zip(costly_gates(kept.circuit), costly_gates(other.circuit), strict=True)
    return other if any(mine > _MOST_LOSS * theirs for mine, theirs in counts) else kept
