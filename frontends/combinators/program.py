"""From a file of either language to its module."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

from xdsl.dialects.builtin import ModuleOp, UnitAttr

from ...dialects.common import ENTRY, MEASURE, locate
from ...dialects.gate.writer import build_function
from ...dialects.names import Names
from ...dialects.pi import terms
from ...dialects.pi.writer import write_functions
from ...support.angles import Angle, wrap
from ...support.errors import CompileError, Note
from ...support.reals import to_angle
from ...support.shapes import BIT, Product, Shape, array_of
from ...support.source import SourceFile, Span
from ..base import Importer, Language, Program, Request, interchangeable
from ..defines import Defines
from ..numbers import Constants
from . import syntax
from .arguments import Arguments
from .inference import Inference
from .instances import Typed
from .notation import Values
from .parser import Parser
from .scopes import Scope, prelude
from .specialise import Specialiser
from .spelling import show
from .types import Types, has_arbitrary_parts


@dataclass(frozen=True)
class CombinatorLanguage(Language):
    is_quantum: bool

    def compile(self, request: Request) -> Program:
        declarations = Parser(request.source).declarations()
        scope = Scope(prelude(self.is_quantum), declarations, self.is_quantum)
        types, imports = Types(Span(request.source, 0, 1)), _Imports(request.importer)
        arguments = Arguments(scope, request.defines)
        inference = Inference(types, arguments, imports.load)
        inference.check(scope)
        name = (request.entry or ENTRY).removeprefix("@")
        entry, is_quantum, span = self._entry(name, request.source, scope, inference)

        source, target = types.shape(entry.source, {}), types.shape(entry.target, {})
        phi = _phi(arguments.constants, request.defines, span) if self.is_quantum else None
        specialiser = Specialiser(types, phi)
        body = specialiser.term(entry, {}, is_quantum)
        module = ModuleOp(specialiser.imports)
        write_functions(module, [terms.Function(ENTRY, body, is_quantum, name)])
        main = module.body.block.last_op
        assert main is not None
        locate(main, span)
        if is_quantum and not source.width and source.count:
            main.attributes[MEASURE] = UnitAttr()
        warnings: list[Note] = []
        if has_arbitrary_parts(entry.source, entry.target):
            chosen = f" {'<=>' if is_quantum else '<->'} ".join(show(source, target))
            warnings.append(Note(span, f"{name} is polymorphic, and is compiled as {chosen}"))
        return Program(module, source, target, Values(source), Values(target), warnings)

    def _entry(
        self, name: str, file: SourceFile, scope: Scope, inference: Inference
    ) -> tuple[Typed, bool, Span]:
        """A definition, or any term. In a QuantumΠ file, a Π definition is an entry too."""
        for is_quantum in dict.fromkeys((self.is_quantum, False)):
            found = scope.find(name, is_quantum)
            if found and found[1] is scope:
                span = found[0].name.span
                if found[0].parameters:
                    raise CompileError(span, f"{name} has parameters, so it cannot be the entry")
                return inference.definition(*found, is_quantum), is_quantum, span
        if name == ENTRY:
            raise CompileError(Span(file, 0, 1), "there is no 'def main', and no --entry")
        node = Parser(SourceFile("--entry", name)).whole_term()
        return inference.term(node, scope, self.is_quantum), self.is_quantum, node.span


def _phi(constants: Constants, defines: Defines, entry: Span) -> Angle | None:
    """The angle between the bases, if the file or the command line sets it."""
    name = next((name for name in ("phi", "φ", "ϕ") if name in constants.bodies), None)
    radians = constants.value(name, entry) if name else defines.value_of("phi")
    return None if radians is None else wrap(to_angle(radians, entry))


class _Imports:
    def __init__(self, importer: Importer) -> None:
        self._importer = importer
        self._names = Names([ENTRY])

    def load(
        self, definition: syntax.Definition, shapes: tuple[Shape, Shape] | None, is_quantum: bool
    ) -> terms.Term:
        node, name = definition.body, definition.name.text
        assert isinstance(node, syntax.Import)
        imported = self._importer(node.path, node.entry, node.span)
        own = imported.input_shape, imported.output_shape
        shapes = shapes or (_as_word(own[0]), _as_word(own[1]))
        if not all(map(interchangeable, own, shapes)):
            has, wanted = (" to ".join(show(*pair)) for pair in (own, shapes))
            raise CompileError(node.span, f"{name} takes {has}, not {wanted}")
        reason = terms.why_not_importable(imported.circuit, is_quantum=is_quantum)
        if reason or not (is_quantum or imported.is_unitary):
            raise CompileError(node.span, f"{name} {reason or 'is not an isomorphism'}")
        function = build_function(self._names.fresh(name), imported.circuit, private=True)
        return terms.imported(function, *shapes, imported.circuit)


def _as_word(shape: Shape) -> Shape:
    """An array of bits is `2 * 2 * 2` here, with no unit at its end."""
    if not shape.width or shape is not array_of(shape.width, BIT):
        return shape
    return reduce(lambda rest, _: Product(BIT, rest), range(shape.width - 1), BIT)
