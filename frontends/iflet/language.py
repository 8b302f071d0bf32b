"""The frontend of `.ph` files."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation

from ...dialects.common import ENTRY
from ...dialects.gate.circuit import is_unitary, walk
from ...dialects.gate.writer import build_function
from ...dialects.names import Names
from ...support.errors import CompileError
from ...support.parsing import END
from ...support.reals import Real, WithPi
from ...support.shapes import BIT, array_of
from ...support.source import SourceFile
from ..base import Language, Program, Request
from . import syntax, terms
from .declarations import FileParser
from .elaborate import Elaborator
from .emit import Emitter
from .library import Families, prelude
from .parser import Parser


class IfLet(Language):
    def compile(self, request: Request) -> Program:
        parser = FileParser(request.source, prelude, Families(request.source).find)
        definitions, scope = parser.definitions(), parser.scope
        entry = None if request.entry and parser.at(END) else parser.whole_term()
        imports = _Imports(request)
        defined = {
            constant: value
            for name, constant in scope.constants.items()
            if (value := request.defines.value_of(name)) is not None
        }
        elaborator = Elaborator(imports.load, defined)
        for constant in scope.constants.values():
            elaborator.constant(constant)
        for definition in definitions:
            if not definition.parameters:
                elaborator.instance(definition, [], definition.span)
        term = elaborator.term(entry, {}) if entry else None
        chosen = (request.entry or "").lstrip("@")
        if request.entry and (chosen != ENTRY or ENTRY in scope.gates or not term):
            entry = Parser(SourceFile("--entry", chosen), scope, prelude).whole_term()
            term = elaborator.term(entry, {})
        assert entry is not None
        assert term is not None
        emitter = Emitter(imports.names, entry.span)
        emitter.function(ENTRY, ENTRY, term, entry.span, private=False)
        used = [function for name, function in imports.functions.items() if name in emitter.imports]
        shape = array_of(term.width, BIT)
        return Program(ModuleOp([*used, *emitter.functions]), shape, shape)


class _Imports:
    def __init__(self, request: Request) -> None:
        self.names = Names([ENTRY])
        self.functions: dict[str, Operation] = {}
        self._importer = request.importer

    def load(self, node: syntax.Import, values: Sequence[Real]) -> terms.Term:
        texts = {
            each.name: _spelled(value) for each, value in zip(node.parameters, values, strict=True)
        }
        entry = node.entry and syntax.WORD.sub(lambda word: texts.get(word[0], word[0]), node.entry)
        imported = self._importer(node.path, entry, node.span)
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


def _spelled(value: Real) -> str:
    """As every language reads it."""
    if isinstance(value, WithPi):
        return f"({_spelled(value.rational)} + {_spelled(value.pis)} * pi)"
    if isinstance(value, int) and value >= 0:
        return str(Decimal(value))
    top, bottom = value.as_integer_ratio()
    return f"({Decimal(top)} / {Decimal(bottom)})"


LANGUAGE = IfLet()
