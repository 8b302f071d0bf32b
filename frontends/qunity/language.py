"""Qunity source to the `qunity` dialect."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp, UnitAttr

from ...dialects.common import MEASURE, locate
from ...dialects.qunity import terms
from ...dialects.qunity.writer import write_definitions
from ...support.errors import CompileError
from ...support.source import SourceFile, Span
from ..base import Language, Program, Request
from .elaborator import Elaborator
from .names import Names
from .notation import QunityNotation
from .parser import Parser
from .sugar import composed
from .syntax import Declaration, File, Node
from .types import UNIT_TYPE, Type, Unknown, resolve, shape_of
from .values import Operator


class Qunity(Language):
    def compile(self, request: Request) -> Program:
        parser = Parser(request.source)
        file = parser.whole_file()
        names = Names(file.declarations, request.defines)
        elaborator = Elaborator(names, request.importer)
        node, span = _entry_node(file, names, request)
        try:
            entry, source, target = _elaborate(node, span, elaborator)
        except CompileError as error:
            raise _placed(error, span, request.source) from None
        definitions = write_definitions(entry)
        locate(definitions[-1], span)
        if isinstance(entry, terms.Constant):
            definitions[-1].attributes[MEASURE] = UnitAttr()
        return Program(
            ModuleOp([*elaborator.imports, *definitions]),
            shape_of(source),
            shape_of(target),
            QunityNotation(source, elaborator),
            QunityNotation(resolve(target, UNIT_TYPE), elaborator),
            [*parser.warnings, *elaborator.warnings.values()],
        )


_COMMAND_LINE = "--entry"


def _entry_node(file: File, names: Names, request: Request) -> tuple[Node, Span]:
    """What to compile, and the place in the file that stands for it."""
    start = Span(request.source, 0, 1)
    if request.entry is None:
        if file.result is None:
            end = len(request.source.text.rstrip())
            advice = "; add one, or pick a definition with --entry" if file.declarations else ""
            place = Span(request.source, end, end + 1)
            raise CompileError(place, f"this file has no final expression{advice}")
        return file.result, file.result.span
    text = request.entry.strip()
    if text[:1].isalpha():
        # A shell expands $name, so the sigil may be left out.
        text = names.sigil_for(text.partition("{")[0].rstrip()) + text
    try:
        node = Parser(SourceFile(_COMMAND_LINE, text)).whole_term()
    except CompileError as error:
        raise _placed(error, start, request.source) from None
    declaration = _declared(file, node.text)
    return node, declaration.span if declaration else start


def _declared(file: File, name: str) -> Declaration | None:
    return next((each for each in reversed(file.declarations) if each.name == name), None)


def _placed(error: CompileError, span: Span, source: SourceFile) -> CompileError:
    """Every error gets a place in a real file."""
    if error.span is None or error.span.file.is_library:
        error.called_from(span, "the library")
    elif error.span.file is not source and error.span.file.name == _COMMAND_LINE:
        return CompileError(span, f"in the entry: {error.message}", error.notes)
    return error


def _elaborate(
    node: Node, span: Span, elaborator: Elaborator
) -> tuple[terms.Definition, Type, Type]:
    inference, label = elaborator.inference({}), terms.Label("main", None, span)
    if node.text.startswith("@") and node.span.file.name == _COMMAND_LINE:
        operator = inference.closed_name(node, [Unknown(), Unknown()])
        assert isinstance(operator, Operator)
        program = composed(operator.steps, shape_of(operator.source), span)
        entry = program if isinstance(program, terms.Function) else terms.Function(label, program)
        return entry, operator.source, operator.target
    target = Unknown()
    return terms.Constant(label, inference.closed_expression(node, target)), UNIT_TYPE, target


LANGUAGE: Language = Qunity()
