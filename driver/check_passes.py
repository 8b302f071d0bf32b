"""`qopt --check-passes`: compares what the program means before and after each pass."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation
from xdsl.passes import ModulePass

from ..backends.placement import ERR, Reuse, place
from ..dialects.common import span_of, symbol_name
from ..dialects.conversions import conversions_for
from ..dialects.gate.call_graph import callees_first
from ..dialects.gate.circuit import Circuit, Fate, Measure, Release, walk
from ..dialects.gate.entry import find_entry, functions_in, is_public, is_quantum
from ..dialects.gate.subcircuits import Definition
from ..passes import load_pass
from ..passes.gate.fix_input import FixInput
from ..semantics.adapters import on_input, remembered
from ..semantics.base import Meaning
from ..semantics.dispatch import is_measured, meaning_of
from ..semantics.equivalence import TOLERANCE, TypeMismatch
from ..semantics.gate import DirtyRelease, circuit_meaning, circuit_of
from ..semantics.meter import metered
from ..semantics.placed import failing_on, placed_circuit
from ..semantics.registers import compare_with_registers
from ..support import progress
from ..support.errors import CompileError, Note
from ..support.shapes import UNIT, Shape, parse_bits
from ..support.source import Span
from .command import report
from .loading import convert_plugin_dialects


@dataclass(frozen=True)
class _Stage:
    """A function as one pass left it."""

    meaning: Meaning
    measured: bool
    has_measurements: bool = True
    has_ancillas: bool = False


@dataclass
class _Watched:
    name: str
    span: Span | None
    stage: _Stage
    input_shape: Shape
    """The type that it had at first: later, other bit strings are no longer told from values."""
    error: float = 0.0
    """What the passes so far were allowed to be off by."""
    is_sampled: bool = False


class PassChecker:
    """Watches every public function. What it can only sample or cannot check, it warns of."""

    def __init__(self, module: ModuleOp) -> None:
        self._module = module
        self._watched: list[_Watched] = []
        for name, function in _public_functions(_copy(module)).items():
            span = span_of(function)
            try:
                stage = _stage_of(function, 0)
                watched = _Watched(name, span, stage, stage.meaning.input_shape)
                with metered():
                    compare_with_registers(stage.meaning, stage.meaning, measured=True)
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
        # Evaluators of source dialects read the IR as they run, and later passes change it.
        is_lowered = all(isinstance(each, func.FuncOp) for each in functions_in(module))
        is_final = is_lowered and not conversions_for(module)
        functions = _public_functions(module if is_final else _copy(module))
        precision: float = getattr(done, "precision", None) or 0
        for watched in list(self._watched):
            if isinstance(done, FixInput) and self._is_entry(watched):
                _close(watched, done)
            if watched.name not in functions:
                _warn(watched.span, f"after {done.name}, there is no @{watched.name} to check")
                continue
            watched.error += 2 * precision
            stage = partial(_stage_of, functions[watched.name], watched.error)
            if done.name == "amalgamate" and done != load_pass(done.name)():
                _warn(watched.span, "the option phi sets the meaning, so amalgamate is not checked")
                watched.stage = stage()
            else:
                self._follow(watched, stage, f"the pass {done.name}", 2 * precision)

    def after_placing(self, circuit: Circuit, reuse: Reuse) -> None:
        """Checks the entry as a backend prints it, on numbered qubits that are used again."""
        for watched in list(filter(self._is_entry, self._watched)):
            stage = partial(_placed_stage, circuit, reuse, watched.error)
            self._follow(watched, stage, "placing the qubits", 0)

    def _is_entry(self, watched: _Watched) -> bool:
        return watched.name == symbol_name(find_entry(self._module))

    def _follow(
        self, watched: _Watched, stage: Callable[[], _Stage], cause: str, allowed: float
    ) -> None:
        progress.stage(f"checking {cause}")
        try:
            with metered():
                problem = _check(watched, stage(), allowed)
        except (DirtyRelease, TypeMismatch) as error:
            problem = error.message if isinstance(error, CompileError) else str(error)
        except CompileError as error:
            _warn(watched.span, f"from {cause} on, @{watched.name} is not checked: {error.message}")
            self._watched.remove(watched)
            return
        if problem:
            headline = f"{cause} changes the meaning of @{watched.name}"
            raise CompileError(watched.span, headline, [Note(None, problem)])


def _copy(module: ModuleOp) -> ModuleOp:
    """A plugin's dialect means what its conversion gives."""
    copy = module.clone()
    convert_plugin_dialects(copy)
    return copy


def _public_functions(module: ModuleOp) -> dict[str, Operation]:
    return {
        symbol_name(each) or "": each
        for each in functions_in(module)
        if is_public(each) and is_quantum(each)
    }


def _stage_of(function: Operation, error: float) -> _Stage:
    if isinstance(function, func.FuncOp):
        return _circuit_stage(circuit_of(function), error)
    return _Stage(remembered(meaning_of(function)), is_measured(function))


def _circuit_stage(circuit: Circuit, error: float) -> _Stage:
    definitions = callees_first([Definition.in_place("", circuit)])
    steps = [step for each in definitions for step in walk(each.circuit.steps)]
    return _Stage(
        remembered(circuit_meaning(circuit, error=error)),
        circuit.measured,
        any(isinstance(step, Measure) for step in steps),
        any(isinstance(step, Release) and step.fate is Fate.ZERO for step in steps),
    )


def _placed_stage(circuit: Circuit, reuse: Reuse, error: float) -> _Stage:
    placement = place(circuit, reuse)
    flags = set(placement.registers.get(ERR, ())).difference(*circuit.registers.values())
    placed = placed_circuit(
        circuit,
        placement.qubits,
        placement.steps,
        placement.result,
        placement.discarded + placement.pinned,
    )
    return _circuit_stage(failing_on(placed, flags), error)


def _close(watched: _Watched, closing: FixInput) -> None:
    """This pass is meant to change the meaning, in just this way."""
    meaning = on_input(watched.stage.meaning, parse_bits(closing.bits))
    watched.input_shape = UNIT
    watched.stage = replace(watched.stage, meaning=meaning, measured=closing.measure)


def _check(watched: _Watched, after: _Stage, allowed: float) -> str | None:
    """What has changed, if anything. Otherwise `after` is what the next pass must keep."""
    before = watched.stage
    if before.measured != after.measured:
        return f"its result is {'now' if after.measured else 'no longer'} measured"
    # After an approximation an ancilla is only nearly zero, and a pass may take it for zero.
    allowed = max(allowed, watched.error * before.has_ancillas)
    verdict_on = partial(
        compare_with_registers,
        before.meaning,
        measured=before.measured,
        tolerance=TOLERANCE + allowed,
        input_shape=watched.input_shape,
    )
    verdict = verdict_on(after.meaning)
    if verdict and before.meaning.is_pure and not (after.meaning.is_pure or after.has_measurements):
        # What it now discards is in a known state, so it still has a global phase to keep.
        after = replace(after, meaning=replace(after.meaning, is_pure=True))
        verdict = verdict_on(after.meaning)
    if not verdict:
        return verdict.describe(("before", "after"))
    if (verdict.sampled is not None or verdict.is_bit_by_bit) and not watched.is_sampled:
        watched.is_sampled = True
        what = "random bits in registers" if verdict.sampled is None else "inputs"
        _warn(watched.span, f"@{watched.name} has too many {what}, so only a sample is checked")
    watched.stage = after
    return None


def _warn(span: Span | None, message: str) -> None:
    report(Note(span, message).render("warning"))
