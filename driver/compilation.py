"""Runs passes on a module, and keeps off the IR where nobody looks at it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import TypeGuard

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass
from xdsl.utils.exceptions import DiagnosticException

from ..backends.base import require_plain_gates
from ..dialects.common import span_of
from ..dialects.gate.circuit import Circuit
from ..dialects.gate.entry import find_entry, lowered_entry
from ..dialects.gate.reader import read_circuit
from ..passes import PASSES
from ..passes.base import CircuitPass, CircuitSource, Pipeline, run_passes, transform_circuit
from ..passes.gate.fix_input import FixInput
from ..passes.gate.fold_controls import FoldControls
from ..passes.gate.write_out import writing_out
from ..passes.lower_to_gate import LowerToGate
from ..support import progress
from ..support.errors import CompileError
from . import mlir
from .pipeline import SYNTHESIS, Options

Watcher = Callable[[ModulePass, ModuleOp], None]
"""Is called after each pass, and sees the module as that pass left it."""

OnCircuit = CircuitPass | FixInput


class Compilation:
    """
    Unless someone watches, passes on circuits wait until the result is asked for.

    They then share one reading of the IR, and a backend's circuit is never written back. If the
    conversion before them can wait too, no `gate` operation is made at all. IR is verified where it
    comes from a pass that is not ours, and where it is shown to anyone.
    """

    def __init__(
        self, ctx: Context, module: ModuleOp, watchers: Sequence[Watcher] = (), verify: bool = True
    ) -> None:
        self.passes: list[ModulePass] = []
        """The individual passes so far."""
        self.keeps_calls = False
        """Whether the circuit has the calls and counted loops that the passes leave."""
        self._ctx, self._module, self._watchers, self._verify = ctx, module, watchers, verify
        self._source: CircuitSource | None = None
        self._waiting: list[OnCircuit] = []
        """These follow the source, if that waits."""
        self._circuit: Circuit | None = None
        """The entry after the waiting passes, once it is known."""
        self._is_verified = True

    def run(self, passes: Iterable[ModulePass], *, open_pipelines: bool = True) -> None:
        for each in self._individual(passes) if open_pipelines else passes:
            self.passes.append(each)
            self._circuit = None
            if _is_ours(each) and _works_on_circuit(each) and not self._watchers:
                self._waiting.append(each)
                continue
            self._catch_up()
            may_wait = not self._watchers
            if may_wait and isinstance(each, CircuitSource) and each.has_circuit(self._module):
                self._source = each
                continue
            progress.stage(f"pass {len(self.passes)}: {each.name}")
            self._apply(each)
            for watcher in self._watchers:
                watcher(each, self._module)

    def lower(self) -> None:
        """To the `gate` dialect, without calls and counted loops, short of flattening it."""
        if self._lower_to_logic():
            self.run(Options().synthesis(None))

    def _lower_to_logic(self) -> bool:
        """Stops short of synthesis, and tells whether that is needed."""
        lowering = list(self._individual([LowerToGate()]))
        self.run([each for each in lowering if each.name not in (*SYNTHESIS, FoldControls.name)])
        self.run(writing_out(self._module, loops=True))
        return any(each.name in SYNTHESIS for each in lowering)

    def run_default(self, options: Options, closing: Sequence[FixInput] = ()) -> None:
        if options.keep_layout:
            self.keeps_calls = True
            return self.run(options.in_place(closing))
        has_logic = self._lower_to_logic()
        if options.max_qubits is None and not options.compares_pipelines:
            self.run(options.synthesis(None) if has_logic else [])
            self.run([FoldControls(), *closing, *options.optimization(), *options.decomposition()])
            return
        from .search import Search

        start = self.nested_circuit("--optimize-for" if options.optimize_for else "--max-qubits")
        passes, circuit = Search(start, _transform, options, closing, has_logic=has_logic).best()
        self.run(passes)
        self._circuit = circuit

    def module(self) -> ModuleOp:
        self._catch_up()
        self._check()
        return self._module

    def circuit(self, user: str) -> Circuit:
        """The entry as plain gates. `user` names what needs them."""
        circuit = self.nested_circuit(user)
        require_plain_gates(circuit, user, span_of(find_entry(self._module)))
        return circuit

    def nested_circuit(self, user: str) -> Circuit:
        """The entry, with whatever regions and foreign operations it has."""
        if self._circuit is None:
            self._circuit = _transform(self._entry(user), self._waiting)
        return self._circuit

    def _entry(self, user: str) -> Circuit:
        if self._source:
            progress.stage(self._source.name)
            return self._source.circuit(self._module)
        progress.stage("inlining")
        function, keeps = lowered_entry(self._module, user), self.keeps_calls
        return read_circuit(function, keep_calls=keeps, keep_loops=keeps)

    def _individual(self, passes: Iterable[ModulePass]) -> Iterator[ModulePass]:
        for each in passes:
            yield from each.members(self._module) if isinstance(each, Pipeline) else [each]

    def _catch_up(self) -> None:
        if source := self._source:
            progress.stage(source.name)
            self._source = None
            self._apply(source)
        if self._waiting:
            progress.stage(f"passes {self._waiting[0].name} to {self._waiting[-1].name}")
            run_passes(self._ctx, self._module, self._waiting)
            self._waiting, self._is_verified = [], False

    def _apply(self, each: ModulePass) -> None:
        try:
            each.apply(self._ctx, self._module)
        except (CompileError, RecursionError, MemoryError):
            raise
        except Exception as error:
            # xDSL adds a note to whatever a rewrite pattern raises.
            if not (isinstance(error, DiagnosticException) or hasattr(error, "__notes__")):
                raise
            raise mlir.located_error(error) from error
        self._is_verified = False
        if self._watchers or not _is_ours(each):
            self._check(f"after {each.name}, ")

    def _check(self, when: str = "") -> None:
        if self._verify and not self._is_verified:
            try:
                mlir.verify(self._module)
            except CompileError as error:
                error.message = when + error.message
                raise
        self._is_verified = True


def _is_ours(each: ModulePass) -> bool:
    return each.name in PASSES


def _works_on_circuit(each: ModulePass) -> TypeGuard[OnCircuit]:
    return isinstance(each, CircuitPass | FixInput)


def _transform(circuit: Circuit, passes: Sequence[ModulePass]) -> Circuit:
    def announced(group: Iterable[tuple[int, ModulePass]]) -> Iterator[CircuitPass]:
        for index, each in group:
            progress.stage(f"{each.name} ({index} of {len(passes)})")
            if isinstance(each, CircuitPass):
                yield each

    for closes, group in groupby(enumerate(passes, 1), lambda item: isinstance(item[1], FixInput)):
        numbered = list(group)
        if not closes:
            circuit = transform_circuit(circuit, announced(numbered))
        for _, each in numbered:
            if isinstance(each, FixInput):
                circuit = each.close(circuit)
    return circuit
