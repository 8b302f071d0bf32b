"""Runs passes on a module, and keeps off the IR where nobody looks at it."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import TypeGuard

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.passes import ModulePass
from xdsl.utils.exceptions import DiagnosticException

from ..backends.base import require_plain_gates
from ..dialects.common import span_of
from ..dialects.gate.circuit import Circuit, size_of
from ..dialects.gate.entry import find_entry, lowered_entry
from ..dialects.gate.functions import Functions
from ..dialects.gate.reader import read_circuit
from ..passes import PASSES
from ..passes.base import CircuitPass, CircuitSource, Pipeline, run_passes, transform_circuit
from ..passes.gate.fix_input import FixInput
from ..passes.gate.fold_controls import FoldControls
from ..passes.gate.write_out import writing_out
from ..passes.logic import ON_LOGIC
from ..passes.lower_to_gate import LowerToGate
from ..support import progress
from ..support.errors import CompileError
from ..support.limits import LimitExceeded
from . import mlir
from .pipeline import SHORT, Options, make_pass

Watcher = Callable[[ModulePass, ModuleOp], None]
"""Is called after each pass, and sees the module as that pass left it."""

OnCircuit = CircuitPass | FixInput

_TOFFOLI_SIZE = 7
"""The fewest gates that a Toffoli becomes: three CX and four T."""
_LONG = 4000
"""From so many steps on, decomposition takes longer than start-up does."""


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
        self.ctx, self._module, self._watchers, self._verify = ctx, module, watchers, verify
        self._source: CircuitSource | None = None
        self._waiting: list[OnCircuit] = []
        """These follow the source, if that waits."""
        self._circuit: Circuit | None = None
        """The entry after the first `_passes_done` of the waiting passes, once it is known."""
        self._passes_done = 0
        self._is_verified = True
        self._could_keep_calls = False

    def run(self, passes: Iterable[ModulePass], *, open_pipelines: bool = True) -> None:
        for each in self._individual(passes) if open_pipelines else passes:
            self.passes.append(each)
            if _is_ours(each) and _works_on_circuit(each) and not self._watchers:
                self._waiting.append(each)
                continue
            self._catch_up()
            self._circuit = None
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
        if self._lower_to_logic(LowerToGate()):
            self.run(Options().synthesis(None))

    def _lower_to_logic(self, whole: LowerToGate, toffoli_size: int = 1) -> bool:
        """Stops short of synthesis, and tells whether that is needed."""
        lowering = [
            make_pass(each.name, toffoli_size=toffoli_size)
            if each.name == "rig-to-gate" and not whole.keep_calls
            else each
            for each in self._individual([whole])
        ]
        self.run([each for each in lowering if each.name not in (*ON_LOGIC, FoldControls.name)])
        self.run([] if whole.keep_calls else writing_out(self._module, loops=True))
        return any(each.name in ON_LOGIC for each in lowering)

    def run_default(self, options: Options, closing: Sequence[FixInput] = ()) -> None:
        if options.keep_layout:
            self.keeps_calls = True
            return self.run(options.in_place(closing))
        self.keeps_calls, self._could_keep_calls = options.keeps_calls, not options.keep_calls
        # A given input may fold most Toffolis away.
        toffoli_size = _TOFFOLI_SIZE if options.decomposes_toffolis and not closing else 1
        has_logic = self._lower_to_logic(options.lowering(), toffoli_size)
        must_search = (
            options.max_qubits is not None or options.compares_pipelines or options.keeps_calls
        )
        must_search = must_search or (options.tries_narrower and self._is_short())
        if not (must_search or (options.rival_without_ands and self._is_one_circuit())):
            self.run(options.synthesis(None) if has_logic else [])
            self.run([FoldControls(), *closing, *options.optimization()])
            if options.may_decompose_in_pieces and self._is_long():
                return self.run([make_pass("decompose-in-pieces", level=options.level)])
            return self.run(options.decomposition())
        from .kept_calls import best_attempt

        flag = "--keep-calls" if options.max_qubits is None else "--max-qubits"
        start = self.nested_circuit("--optimize-for" if options.optimize_for else flag)
        passes, circuit = best_attempt(start, _transform, options, closing, has_logic=has_logic)
        self.run(passes)
        self._circuit, self._passes_done = circuit, len(self._waiting)

    def _is_long(self) -> bool:
        """Whether the entry has many steps after the passes so far."""
        return self._is_lowered() and len(self.nested_circuit("").steps) >= _LONG

    def _is_short(self) -> bool:
        return self._is_lowered() and size_of(self.nested_circuit("").steps) <= SHORT

    def _is_lowered(self) -> bool:
        is_function = self._is_one_circuit() and isinstance(find_entry(self._module), FuncOp)
        return bool(self._source or is_function)

    def _is_one_circuit(self) -> bool:
        """Whether there is an entry whose gates can all be counted."""
        try:
            entry = find_entry(self._module)
        except CompileError:
            return False
        return not isinstance(entry, FuncOp) or Functions().size(entry) is not None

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
        with self._suggesting_calls():
            if self._circuit is None:
                self._circuit, self._passes_done = self._entry(user), 0
            if left := self._waiting[self._passes_done :]:
                self._circuit = _transform(self._circuit, left)
                self._passes_done = len(self._waiting)
        return self._circuit

    def _entry(self, user: str) -> Circuit:
        if self._source:
            progress.stage(self._source.name)
            return self._source.circuit(self._module)
        progress.stage("inlining")
        function, keeps = lowered_entry(self._module, user), self.keeps_calls
        return read_circuit(function, keep_calls=keeps, keep_loops=keeps)

    @contextmanager
    def _suggesting_calls(self) -> Generator[None]:
        try:
            yield
        except LimitExceeded as error:
            if self._could_keep_calls:
                error.suggesting_calls()
            raise

    def _individual(self, passes: Iterable[ModulePass]) -> Iterator[ModulePass]:
        for each in passes:
            yield from each.members(self._module) if isinstance(each, Pipeline) else [each]

    def _catch_up(self) -> None:
        if source := self._source:
            progress.stage(source.name)
            self._source = None
            self._apply(source)
        if self._waiting:
            self._circuit = None
            progress.stage(f"passes {self._waiting[0].name} to {self._waiting[-1].name}")
            with self._suggesting_calls():
                run_passes(self.ctx, self._module, self._waiting)
            self._waiting, self._is_verified = [], False

    def _apply(self, each: ModulePass) -> None:
        try:
            with self._suggesting_calls():
                each.apply(self.ctx, self._module)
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
