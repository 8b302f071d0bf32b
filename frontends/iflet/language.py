"""The frontend of `.ph` files."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation

from ...dialects.common import ENTRY, locate
from ...dialects.gate.circuit import is_unitary, walk
from ...dialects.gate.writer import build_function
from ...dialects.names import Names
from ...support.errors import CompileError
from ...support.parsing import END
from ...support.shapes import BIT, array_of
from ...support.source import SourceFile
from ..base import Language, Program, Request
from . import syntax, terms
from .elaborate import Elaborator
from .emit import Emitter
from .parser import Parser


class IfLet(Language):
    def compile(self, request: Request) -> Program:
        scope: dict[str, syntax.Definition] = {}
        parser = Parser(request.source, scope)
        definitions = parser.definitions()
        entry = None if request.entry and parser.at(END) else parser.whole_term()
        imports = _Imports(request)
        elaborator = Elaborator(imports.load)
        for definition in definitions:
            if not definition.parameters:
                elaborator.instance(definition, [], definition.span)
        term = elaborator.term(entry, {}) if entry else None
        if request.entry and (request.entry.lstrip("@") != ENTRY or ENTRY in scope or not term):
            entry = Parser(SourceFile("--entry", request.entry.lstrip("@")), scope).whole_term()
            term = elaborator.term(entry, {})
        assert entry is not None
        assert term is not None
        emitter = Emitter(imports.names, entry.span)
        locate(emitter.function(ENTRY, ENTRY, term, private=False), entry.span)
        used = [function for name, function in imports.functions.items() if name in emitter.imports]
        shape = array_of(term.width, BIT)
        return Program(ModuleOp([*used, *emitter.functions]), shape, shape)


class _Imports:
    def __init__(self, request: Request) -> None:
        self.names = Names([ENTRY])
        self.functions: dict[str, Operation] = {}
        self._importer = request.importer

    def load(self, node: syntax.Import) -> terms.Term:
        imported = self._importer(node.path, node.entry, node.span)
        circuit, shapes = imported.circuit, (imported.input_shape, imported.output_shape)
        if not imported.is_unitary or not is_unitary(circuit.steps):
            raise CompileError(node.span, f"{node.name} is not unitary, and every gate must be")
        width = shapes[0].width
        if any(shape.width != width or not shape.is_even for shape in shapes):
            raise CompileError(
                node.span,
                f"{node.name} takes {shapes[0].text} to {shapes[1].text}, but a gate"
                " acts on every state of its qubits",
            )
        symbol = self.names.fresh(node.name)
        self.functions[symbol] = build_function(symbol, circuit, private=True)
        return terms.Imported(width, width, 1 + sum(1 for _ in walk(circuit.steps)), symbol)


LANGUAGE = IfLet()
