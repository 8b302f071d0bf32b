"""The kinds of pass: on a module, to circuits, on each circuit, and pipelines of others."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from itertools import groupby, takewhile
from typing import ClassVar

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.ir import Block, Operation
from xdsl.passes import ModulePass

from ..dialects.common import QOPT_DIALECTS, span_of
from ..dialects.gate.call_graph import (
    callees_first,
    qubits_around,
    rewritten,
    subcircuits_in,
    written_out,
)
from ..dialects.gate.circuit import Circuit
from ..dialects.gate.functions import Functions, detach_unreferenced, gate_functions, may_raise_flag
from ..dialects.gate.ops import GateOp
from ..dialects.gate.outlining import as_function, foreign_blocks, steps_in
from ..dialects.gate.reader import Reading
from ..dialects.gate.subcircuits import Call, Definition, Repeat
from ..dialects.gate.symbols import exposing_named
from ..dialects.gate.wellformed import fault_in
from ..dialects.gate.writer import Writing
from ..support.advice import advise
from ..support.errors import CompileError, Note
from ..support.room import is_ours, rewrite_whole
from ..synthesis.analysis.releases import with_clean_releases
from ..synthesis.structure.flattening import flatten

_NO_CIRCUIT = (
    "its block is no circuit, since it branches, uses an outer bit, or passes qubits through"
    " another dialect"
)


def modules_in(module: ModuleOp) -> Iterator[ModuleOp]:
    yield module
    for op in module.ops:
        if isinstance(op, ModuleOp):
            yield from modules_in(op)


@dataclass(frozen=True)
class Pass(ModulePass):
    """Runs on the module and on each module inside it. A fault leaves them as they were."""

    @abstractmethod
    def run(self, ctx: Context, module: ModuleOp) -> None: ...

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        rewrite_whole(op, partial(_run_on_all, self, ctx, op), [self])


def _run_on_all(each: Pass, ctx: Context, op: ModuleOp) -> None:
    for module in modules_in(op):
        with exposing_named(module):
            each.run(ctx, module)


@dataclass(frozen=True)
class CircuitSource(Pass):
    """A conversion that can hand over the circuit that it would write, where no one needs IR."""

    @abstractmethod
    def has_circuit(self, module: ModuleOp) -> bool:
        """Whether the pass would leave nothing but one function, without calls and loops."""

    @abstractmethod
    def circuit(self, module: ModuleOp) -> Circuit:
        """That function, as it would be read back. The module stays as it is."""


@dataclass(frozen=True)
class CircuitPass(Pass):
    """Rewrites each `gate` function. It is given flat circuits unless it sets `needs_flat`."""

    needs_flat = True
    keeps_calls: ClassVar[bool | None] = None
    """If false, calls are inlined before it runs. By default only qopt's own passes keep them."""
    keeps_loops = True

    @abstractmethod
    def transform(self, circuit: Circuit) -> Circuit:
        """Is also given each definition that a kept call or a loop runs, once."""

    def transform_all(self, roots: Sequence[Definition]) -> list[Definition]:
        """To be overridden where what is done to one definition depends on the others."""
        transform = self.transform if is_ours(self) else partial(_transform_checked, self)
        most = getattr(self, "max_qubits", None) if is_ours(self) else None
        if most is None:
            return rewritten(roots, lambda definition: transform(definition.circuit))
        around = qubits_around(roots)

        def within(definition: Definition) -> Circuit:
            left = max(most - around.get(definition, 0), 0)
            return replace(self, max_qubits=left).transform(definition.circuit)

        return rewritten(roots, within)

    def must_rewrite(self, op: Operation) -> bool:
        """Whether it is an error to leave this operation in a place that cannot be read."""
        return False

    def run(self, ctx: Context, module: ModuleOp) -> None:
        transform_functions(module, [self])


@dataclass(frozen=True)
class Pipeline(ModulePass):
    """A name for a sequence of passes."""

    @abstractmethod
    def members(self, module: ModuleOp) -> Sequence[ModulePass]:
        """Those that this module needs, in order. None of them is a pipeline."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        members = self.members(op)
        rewrite_whole(op, partial(run_passes, ctx, op, members), members)


def run_passes(ctx: Context, module: ModuleOp, passes: Iterable[ModulePass]) -> None:
    """Neighbouring circuit passes share one reading and one writing of the IR."""
    for on_circuits, group in groupby(passes, lambda each: isinstance(each, CircuitPass)):
        if on_circuits:
            circuit_passes = [each for each in group if isinstance(each, CircuitPass)]
            for inner in modules_in(module):
                transform_functions(inner, circuit_passes)
        else:
            for each in group:
                each.apply(ctx, module)


def transform_circuit(circuit: Circuit, passes: Iterable[CircuitPass]) -> Circuit:
    return _transform([Definition.in_place("", circuit)], passes)[0].circuit


def _transform(
    roots: Sequence[Definition], passes: Iterable[CircuitPass], flags_follow: bool = False
) -> Sequence[Definition]:
    is_flat = False
    for each in passes:
        if kinds := _written_out_for(each):
            roots = _written_out(roots, kinds)
        if each.needs_flat and not is_flat:
            roots = _flat(roots, flags_follow)
        roots, is_flat = each.transform_all(roots), each.needs_flat and is_ours(each)
    return roots


def _written_out_for(each: CircuitPass) -> tuple[type[Call | Repeat], ...]:
    keeps_calls = is_ours(each) if each.keeps_calls is None else each.keeps_calls
    return (*[Call] * (not keeps_calls), *[Repeat] * (not each.keeps_loops))


def _written_out(
    roots: Sequence[Definition], kinds: tuple[type[Call | Repeat], ...]
) -> list[Definition]:
    return rewritten(roots, lambda d: written_out(d.circuit, lambda step: isinstance(step, kinds)))


def _called(roots: Sequence[Definition]) -> set[Definition]:
    return {s.definition for each in callees_first(roots) for s in subcircuits_in(each.circuit)}


def _flat(roots: Sequence[Definition], flags_follow: bool) -> list[Definition]:
    roots = rewritten(roots, lambda definition: flatten(definition.circuit))
    called = _called(roots)
    followed = called if called and any(root.may_fail for root in roots) else ()
    return rewritten(
        roots, lambda d: with_clean_releases(d.circuit, flags_follow=flags_follow or d in followed)
    )


def _transform_checked(each: CircuitPass, circuit: Circuit) -> Circuit:
    """Someone else's pass need not know of clean releases, so a change ends that promise."""
    # A copy, so that a pass that changes the list in place is noticed.
    result = each.transform(replace(circuit, steps=list(circuit.steps)))
    if not isinstance(result, Circuit):  # pyright: ignore[reportUnnecessaryIsInstance]
        fault = f"it is {type(result).__name__}, not a Circuit"
    elif (len(result.inputs), len(result.outputs)) != (len(circuit.inputs), len(circuit.outputs)):
        fault = "the number of inputs or outputs has changed"
    else:
        fault = fault_in(result)
    if fault:
        raise CompileError(None, f"the pass {each.name} gives a faulty circuit: {fault}")
    return circuit if _is_same(circuit, result) else replace(result, clean_releases=False)


def _is_same(first: Circuit, second: Circuit) -> bool:
    def facts(each: Circuit) -> tuple[object, ...]:
        return tuple(getattr(each, field.name) for field in _COMPARED)

    return facts(first) == facts(second) and tuple(first.steps) == tuple(second.steps)


_COMPARED = [field for field in fields(Circuit) if field.name not in ("steps", "clean_releases")]


def transform_functions(module: ModuleOp, passes: Sequence[CircuitPass]) -> None:
    """A function that comes out the same is not touched. Private ones that fall unused go."""
    circuits, helpers = gate_functions(module)
    if unlowered := [op for op in module.ops if op.dialect_name() in QOPT_DIALECTS]:
        _advise_of_skipping(unlowered[-1], passes, "it is not lowered; run lower-to-gate first")
    for function in [op for op in module.ops if isinstance(op, FuncOp) and op not in helpers]:
        _transform_foreign_blocks(function, passes)
    _transform_together(circuits, passes, _reading(passes))
    detach_unreferenced(module, helpers)


def _reading(passes: Sequence[CircuitPass], *, keep_calls: bool = True) -> Reading:
    """The reader writes out at once what the first passes would."""
    kinds = {kind for kinds in takewhile(bool, map(_written_out_for, passes)) for kind in kinds}
    return Reading(keep_calls=keep_calls and Call not in kinds, keep_loops=Repeat not in kinds)


def _transform_together(
    functions: Sequence[FuncOp],
    passes: Sequence[CircuitPass],
    reading: Reading,
    flags_follow: bool = False,
) -> None:
    roots = _transform([reading.definition(each) for each in functions], passes, flags_follow)
    definitions, called = callees_first(roots), _called(roots)
    writing = Writing(flags_follow or any(root.may_fail for root in roots), definitions)
    for definition in definitions:
        if (function := definition.function) is None:
            continue
        before = reading.definition(function).circuit
        if function in reading.written_out or not _is_same(before, definition.circuit):
            places = definition.places if definition in called else ()
            writing.write(function, definition.circuit, places)
    writing.finish()


def _transform_foreign_blocks(function: FuncOp, passes: Sequence[CircuitPass]) -> None:
    functions = Functions()
    blocks = foreign_blocks(function, functions)
    unread: list[Block] = [] if functions.is_circuit(function) else list(function.body.blocks)
    flags_follow = bool(blocks) and may_raise_flag(function)
    for block in blocks:
        with as_function(block, function) as body:
            if body is not None and Functions().is_circuit(body):
                _transform_together(
                    [body], passes, _reading(passes, keep_calls=False), flags_follow
                )
            else:
                unread.append(block)
    for op in steps_in(unread, set(blocks)):
        for each in passes:
            if each.must_rewrite(op):
                problem = f"{each.name} cannot rewrite this {op.name}: {_NO_CIRCUIT}"
                raise CompileError(span_of(op), problem)
    skipped = (op for op in steps_in(unread, set(blocks)) if isinstance(op, GateOp))
    if op := next(skipped, None):
        _advise_of_skipping(op, passes, _NO_CIRCUIT)


def _advise_of_skipping(op: Operation, passes: Sequence[CircuitPass], reason: str) -> None:
    who = passes[0].name + (" and the passes after it skip" if passes[1:] else " skips")
    advise(f"skipped {id(op)}", Note(span_of(op), f"{who} this {op.name}: {reason}"))
