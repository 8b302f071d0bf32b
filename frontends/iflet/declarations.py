"""The grammar of what stands before a file's term: gates, patterns, constants and imports."""

from __future__ import annotations

from collections.abc import Callable

from ...support.errors import CompileError, Note
from ...support.parsing import END
from ...support.source import SourceFile, Span
from . import syntax
from .parser import Parser, Prelude
from .syntax import Definition, Sort

FindFamily = Callable[[str, str, Span], Definition | None]
"""Takes a path, a name and the import's place. Finds what only source can bring in."""


class FileParser(Parser):
    def __init__(self, file: SourceFile, prelude: Prelude, find_family: FindFamily) -> None:
        super().__init__(file, syntax.Scope(), prelude)
        self._find_family = find_family

    def definitions(self) -> list[Definition]:
        """The file's own. `scope` has the imported families too."""
        found: list[Definition] = []
        while True:
            if self.at_import():
                found += self._import()
            elif self._at_keyword("gate", "pattern"):
                found.append(self._definition())
            elif self._at_keyword("const"):
                self._constant()
            else:
                return found
            self.parameters = {}
            if not self.at(END):
                self.expect(",", "',' after the definition")

    def _at_keyword(self, *words: str) -> bool:
        if not self.at_word(*words):
            return False
        return self.peek().text not in self.scope.gates or self.peek(2).kind == "="

    def _constant(self) -> None:
        _, name, _ = self.advance(), self.expect("word", "a name"), self.expect("=")
        if first := self.scope.constants.get(name.text):
            note = Note(first.span, "first defined here")
            raise CompileError(name.span, f"{name.text} is defined twice", [note])
        self.scope.constants[name.text] = syntax.Constant(name.span, self.number())

    def _import(self) -> list[Definition]:
        first = self.peek()
        path, entry = self.import_header(self.name)
        name = self.name()
        span, parameters = self.span_from(first.span), self._parameters()
        if (
            entry
            and not parameters
            and (family := self._find_family(path.unquoted, entry.unquoted, span))
        ):
            self.scope.gates[name.text] = family
            return []
        body = syntax.Import(span, path.unquoted, entry and entry.unquoted, name.text, parameters)
        _check_template(body)
        self.scope.gates[name.text] = Definition(name.span, name.text, False, parameters, body)
        return [self.scope.gates[name.text]]

    def _definition(self) -> Definition:
        is_pattern, name = self.advance().text == "pattern", self.name()
        definition = Definition(name.span, name.text, is_pattern)
        if self.at("("):
            definition.parameters = self._parameters()
            self.scope.gates[name.text] = definition
        self.expect("=")
        definition.body = self.pattern() if is_pattern else self.term()
        self.scope.gates[name.text] = definition
        return definition

    def _parameters(self) -> list[syntax.Parameter]:
        return self.bracketed("(", ")", self._parameter_declaration) if self.at("(") else []

    def _parameter_declaration(self) -> syntax.Parameter:
        name = self.expect("word", "a parameter")
        if name.text in self.parameters:
            raise CompileError(name.span, f"there are two parameters named {name.text}")
        self.expect(":", "':' and what the parameter stands for")
        if not self.at_word(*Sort):
            self.fail("int, angle, angles, term or pattern")
        parameter = syntax.Parameter(name.span, name.text, Sort(self.advance().text))
        self.parameters[name.text] = parameter
        return parameter


def _check_template(node: syntax.Import) -> None:
    words = syntax.WORD.findall(node.entry or "")
    for parameter in node.parameters:
        if parameter.sort not in (Sort.INT, Sort.ANGLE):
            raise CompileError(parameter.span, "only numbers can be passed to another language")
        if parameter.name not in words:
            raise CompileError(
                parameter.span,
                f"the entry does not use {parameter.name}: write it as in"
                f' `entry "@f{{n}}" as F(n: int)`; a gate in if-let brings its own parameters',
            )
