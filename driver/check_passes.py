"""`qopt --check-passes`: compares what the program means before and after each pass."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation
from xdsl.passes import ModulePass

from ..dialects.common import span_of, symbol_name
from ..dialects.gate.circuit import Circuit, Measure, walk
from ..dialects.gate.entry import find_entry, functions_in, is_public, is_quantum
from ..passes.gate.fix_input import FixInput
from ..semantics.adapters import on_input, remembered
from ..semantics.base import Meaning
from ..semantics.dispatch import is_measured, meaning_of
from ..semantics.equivalence import TOLERANCE, TypeMismatch, compare
from ..semantics.gate import DirtyRelease, circuit_meaning, circuit_of
from ..support import progress
from ..support.errors import CompileError, Note
from ..support.shapes import UNIT, Shape, parse_bits
from ..support.source import Span
from .command import report

_MOST_REGISTER_BITS = 12
"""Each bit that is compared doubles the runs that must be kept apart."""


@dataclass(frozen=True)
class _Stage:
    """A function as one pass left it."""

    meaning: Meaning
    with_registers: Meaning | None
    """The outputs and then the classical registers, for a circuit that has a few."""
    measured: bool
    is_approximate: bool = False
    has_measurements: bool = True


@dataclass
class _Watched:
    name: str
    span: Span | None
    stage: _Stage
    input_shape: Shape
    """The type that it had at first: later, other bit strings are no longer told from values."""
    is_sampled: bool = False


class PassChecker:
    """Watches every public function. What it can only sample or cannot check, it warns of."""

    def __init__(self, module: ModuleOp) -> None:
        self._watched: list[_Watched] = []
        copies = _public_functions(module.clone())
        for name, function in _public_functions(module).items():
            span = span_of(function)
            try:
                stage = _stage_of(copies[name])
                watched = _Watched(name, span, stage, stage.meaning.input_shape)
                compare(stage.meaning, stage.meaning, measured=True)
            except DirtyRelease as error:
                raise CompileError(span, f"before any pass, {error.message}") from None
            except CompileError as error:
                _warn(span, f"@{name} is not checked: {error.message}")
            else:
                self._watched.append(watched)

    def after(self, done: ModulePass, module: ModuleOp) -> None:
        """Raises CompileError if the pass has changed the meaning."""
        if not self._watched:
            return
        progress.stage(f"checking {done.name}")
        # Evaluators of source dialects read the IR as they run, and later passes change it.
        is_lowered = all(isinstance(each, func.FuncOp) for each in functions_in(module))
        functions = _public_functions(module if is_lowered else module.clone())
        for watched in list(self._watched):
            if isinstance(done, FixInput) and watched.name == symbol_name(find_entry(module)):
                _close(watched, done)
            if watched.name not in functions:
                _warn(watched.span, f"after {done.name}, there is no @{watched.name} to check")
                continue
            try:
                problem = _check(watched, _stage_of(functions[watched.name]), done)
            except (DirtyRelease, TypeMismatch) as error:
                problem = error.message if isinstance(error, CompileError) else str(error)
            except CompileError as error:
                _warn(
                    watched.span,
                    f"from {done.name} on, @{watched.name} is not checked: {error.message}",
                )
                self._watched.remove(watched)
                continue
            if problem:
                headline = f"the pass {done.name} changes the meaning of @{watched.name}"
                raise CompileError(watched.span, headline, [Note(None, problem)])


def _public_functions(module: ModuleOp) -> dict[str, Operation]:
    return {
        symbol_name(each) or "": each
        for each in functions_in(module)
        if is_public(each) and is_quantum(each)
    }


def _stage_of(function: Operation) -> _Stage:
    if not isinstance(function, func.FuncOp):
        return _Stage(remembered(meaning_of(function)), None, is_measured(function))
    circuit = circuit_of(function)
    meaning = remembered(circuit_meaning(circuit))
    is_approximate = circuit.gate_set == "clifford+t"
    measures = any(isinstance(step, Measure) for step in walk(circuit.steps))
    return _Stage(meaning, _with_registers(circuit), circuit.measured, is_approximate, measures)


def _with_registers(circuit: Circuit) -> Meaning | None:
    if not 0 < sum(map(len, circuit.registers.values())) <= _MOST_REGISTER_BITS:
        return None
    return remembered(circuit_meaning(circuit, registers=sorted(circuit.registers)))


def _close(watched: _Watched, closing: FixInput) -> None:
    """This pass is meant to change the meaning, in just this way."""
    stage, bits = watched.stage, parse_bits(closing.bits)
    watched.input_shape = UNIT
    watched.stage = replace(
        stage,
        meaning=on_input(stage.meaning, bits),
        with_registers=stage.with_registers and on_input(stage.with_registers, bits),
        measured=closing.measure,
    )


def _check(watched: _Watched, after: _Stage, done: ModulePass) -> str | None:
    """What has changed, if anything. Otherwise `after` is what the next pass must keep."""
    before = watched.stage
    if done.name == "amalgamate" and done != type(done)():
        _warn(watched.span, "the option phi sets the meaning, so amalgamate is not checked")
        watched.stage = after
        return None
    if before.measured != after.measured:
        return f"its result is {'now' if after.measured else 'no longer'} measured"
    sides = before.meaning, after.meaning
    if before.with_registers and after.with_registers:
        sides = before.with_registers, after.with_registers
    precision: float | None = getattr(done, "precision", None) if after.is_approximate else None
    verdict_on = partial(
        compare,
        measured=before.measured,
        tolerance=TOLERANCE + 2 * (precision or 0),
        input_shape=watched.input_shape,
    )
    verdict = verdict_on(*sides)
    if verdict and before.meaning.is_pure and not (after.meaning.is_pure or after.has_measurements):
        # What it now discards is in a known state, so it still has a global phase to keep.
        after = replace(after, meaning=replace(after.meaning, is_pure=True))
        verdict = verdict_on(before.meaning, after.meaning)
    if not verdict:
        return verdict.describe(("before", "after"))
    if verdict.sampled is not None and not watched.is_sampled:
        watched.is_sampled = True
        _warn(watched.span, f"@{watched.name} has too many inputs, so only a sample is checked")
    watched.stage = after
    return None


def _warn(span: Span | None, message: str) -> None:
    report(Note(span, message).render("warning"))
