"""Holds a small program with kept calls against the same one compiled flat."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ..dialects.gate.subcircuits import unrolled_size
from ..passes.gate.fix_input import FixInput
from ..support.advice import collecting_advice
from ..support.errors import CompileError
from ..synthesis.structure.inlining import least_paired_size
from .compilation import Compilation
from .pipeline import Options
from .scores import costly_gates

_MOST_LOSS = 1.1
_MOST_OPERATIONS = 8_000
"""Lowering a larger module once more, only to learn its size, would take seconds."""
_CLOSED_FACTOR = 4
"""A program that starts from constants has the most to lose, which is worth more time."""


def flat_if_better(
    ctx: Context, module: ModuleOp, options: Options, closing: Sequence[FixInput]
) -> Options:
    """Constants that flow through calls may fold much of a program away, and no size tells that."""
    flat = replace(options, keep_calls=False)

    def is_small() -> bool:
        trial = Compilation(ctx, module.clone())
        trial.keeps_calls = True
        trial.run([options.lowering()])
        start = trial.nested_circuit("--keep-calls")
        factor = _CLOSED_FACTOR if closing or not start.inputs else 1
        return unrolled_size(start.steps) < factor * least_paired_size(options.inline_below)

    def costs(options: Options) -> tuple[int, int]:
        trial = Compilation(ctx, module.clone())
        trial.run_default(options, closing)
        return costly_gates(trial.nested_circuit("--keep-calls"))

    if not (options.level and options.inline_below):
        return options
    if next(islice(module.walk(), _MOST_OPERATIONS, None), None):
        return options
    try:
        with collecting_advice(None):
            counts = list(zip(costs(options), costs(flat), strict=True)) if is_small() else []
    except CompileError:
        # If the fault is not only the flat program's, the real compilation reports it.
        return options
    return flat if any(mine > _MOST_LOSS * theirs for mine, theirs in counts) else options
