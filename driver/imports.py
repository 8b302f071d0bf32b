"""Brings an operator from a file in any language into another."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable

from ..dialects.common import ENTRY
from ..dialects.gate.circuit import (
    Block,
    Circuit,
    Fate,
    Foreign,
    Gate,
    If,
    Measure,
    Release,
    Reset,
    Step,
    walk,
    with_blocks,
)
from ..dialects.gate.loops import While
from ..dialects.gate.provenance import named
from ..frontends.base import Imported, Program
from ..frontends.import_chain import ImportChain, imported_name, noting_import, require_file
from ..support.errors import CompileError, Note, blaming
from ..support.shapes import BIT, Shape, array_of
from ..support.source import SourceFile, Span
from .compilation import Compilation
from .pipeline import Options
from .programs import place_of
from .universe import new_context


class Imports:
    """The imports of one compilation. Each operator is compiled once."""

    def __init__(self, root: SourceFile, load: Callable[[str, str | None], Program]) -> None:
        """`load` takes a path and an entry."""
        self.warnings: list[Note] = []
        self._load = load
        self._chain = ImportChain(root)
        self._done: dict[tuple[str, str | None], Imported] = {}

    def operator(self, path: str, entry: str | None, span: Span) -> Imported:
        name = imported_name(path, span)
        require_file(name, span)
        key = self._chain.real_path(name, span), entry
        if key not in self._done:
            with self._chain.loading(name, span):
                self._done[key] = self._compile(name, entry, span)
        return self._done[key]

    def _compile(self, name: str, entry: str | None, span: Span) -> Imported:
        with noting_import(name, span):
            program = self._load(name, entry)
            with blaming(place_of(program)):
                circuit = _lower(program)
        if circuit.measured and entry is None:
            problem = f"{name} is a closed program, not an operator; name a definition with `entry`"
            raise CompileError(span, problem)
        self.warnings += program.warnings
        takes = _fitting(program.input_shape, len(circuit.inputs))
        gives = _fitting(program.output_shape, len(circuit.outputs))
        is_pure = _is_pure(circuit)
        is_unitary = is_pure and not _can_fail(circuit) and takes.count == gives.count
        steps = _charged_to(os.path.basename(name), circuit.steps)
        operator = Circuit(circuit.inputs, steps, circuit.outputs)
        return Imported(operator, takes, gives, is_pure, is_unitary)


def _lower(program: Program) -> Circuit:
    """Controls and conjugations stay regions, so that controlling the operator stays cheap."""
    compilation = Compilation(new_context(), program.module)
    compilation.lower()
    circuit = compilation.nested_circuit("an import")
    for step in walk(circuit.steps):
        if isinstance(step, Foreign | While):
            raise CompileError(None, f"an imported operator cannot hold {step.name}")
    if circuit.measured or not (_is_pure(circuit) and _can_fail(circuit)):
        return circuit
    # A flag that can never be raised should not stop the operator from counting as unitary.
    compilation.run_default(Options())
    optimised = compilation.circuit("an import")
    return circuit if _can_fail(optimised) else optimised


def _charged_to(file: str, steps: Iterable[Step]) -> Block:
    """Definitions of different files may have the same name, so origins get the file's."""

    def charge(step: Step) -> Step:
        if isinstance(step, Gate) and ":" not in step.origin:
            return step._replace(origin=named(step.origin, f"{file}:{step.origin or ENTRY}"))
        return with_blocks(step, lambda block: _charged_to(file, block))

    return tuple(map(charge, steps))


def _fitting(shape: Shape, width: int) -> Shape:
    """Not all IR tells its types."""
    return shape if shape.width == width else array_of(width, BIT)


def _is_pure(circuit: Circuit) -> bool:
    return not any(
        isinstance(step, Measure | Reset | If)
        or (isinstance(step, Release) and step.fate is Fate.DISCARD)
        for step in walk(circuit.steps)
    )


def _can_fail(circuit: Circuit) -> bool:
    return any(isinstance(step, Release) and step.fate is Fate.FLAG for step in walk(circuit.steps))
