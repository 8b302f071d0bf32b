"""The three kinds of pass: on a module, on each circuit, and pipelines of others."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.passes import ModulePass

from ..dialects.gate.circuit import Circuit
from ..dialects.gate.functions import Functions, gate_functions
from ..dialects.gate.outlining import as_function, foreign_blocks
from ..dialects.gate.reader import read_circuit
from ..dialects.gate.writer import replace_body
from ..support.room import rewrite_whole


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
        each.run(ctx, module)


@dataclass(frozen=True)
class CircuitPass(Pass):
    """Rewrites each `gate` function. It is given flat circuits unless it sets `needs_flat`."""

    needs_flat = True

    @abstractmethod
    def transform(self, circuit: Circuit) -> Circuit: ...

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
    from .gate.fold_controls import flatten

    is_flat = False
    for each in passes:
        if each.needs_flat and not is_flat:
            circuit = flatten(circuit)
        circuit, is_flat = each.transform(circuit), each.needs_flat
    return circuit


def transform_functions(module: ModuleOp, passes: Sequence[CircuitPass]) -> None:
    """Calls are inlined, and the private functions that only they used are removed."""
    roots, inlined = gate_functions(module)
    circuits = [read_circuit(function) for function in roots]
    for function, circuit in zip(roots, circuits, strict=True):
        replace_body(function, transform_circuit(circuit, passes))
    unneeded = set(inlined)
    for function in [op for op in module.ops if isinstance(op, FuncOp) and op not in unneeded]:
        for block in foreign_blocks(function):
            with as_function(block, function) as body:
                if body is not None and Functions().is_circuit(body):
                    replace_body(body, transform_circuit(read_circuit(body), passes))
    for function in inlined:
        function.detach()
