"""The grammar of declarations, types and isos."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.parsing import END
from ...support.source import SourceFile, Span
from .syntax import (
    Alias,
    Clause,
    Clauses,
    Definition,
    File,
    Import,
    Inverse,
    IsoNode,
    Let,
    Parameter,
    SignatureNode,
    TypeNode,
    Use,
)
from .value_parser import ValueParser

_Named = TypeVar("_Named", Alias, Definition, Parameter)


def parse(source: SourceFile) -> File:
    return _Parser(source).declarations()


def _declare(table: dict[str, _Named], new: _Named) -> None:
    if old := table.get(new.name):
        notes = [Note(old.span, "the first definition")]
        raise CompileError(new.span, f"{new.name} is defined twice", notes)
    table[new.name] = new


class _Parser(ValueParser):
    def declarations(self) -> File:
        file = File()
        while not self.at(END):
            if self.accept("type"):
                _declare(file.aliases, self._alias())
            elif self.accept("iso"):
                _declare(file.definitions, self._definition())
            elif self.at_import():
                _declare(file.definitions, self._import())
            else:
                self.fail("'iso', 'type' or 'import'")
        return file

    def _alias(self) -> Alias:
        name = self.expect("name", "the type's name")
        if not name.text[0].isupper():
            raise CompileError(
                name.span, "a type's name starts with a capital; other names are type variables"
            )
        self.expect("=")
        return Alias(name.text, self._type(), name.span)

    def _definition(self) -> Definition:
        name = self.expect("name", "the iso's name")
        parameters: dict[str, Parameter] = {}
        while opening := self.accept("("):
            parameter = self.expect("name", "the parameter's name")
            _declare(parameters, Parameter(parameter.text, self._annotation(), parameter.span))
            self.close(")", opening)
        signature = self._annotation()
        self.expect("=")
        return Definition(name.text, [*parameters.values()], signature, self._iso(), name.span)

    def _import(self) -> Definition:
        path, entry = self.import_header(lambda: self.expect("name", "the entry's name"))
        name = self.expect("name", "a name for the iso")
        body = Import(path.unquoted, entry and entry.unquoted, path.span)
        return Definition(name.text, [], self._annotation(), body, name.span)

    def _annotation(self) -> SignatureNode:
        self.expect(":", "':' and a type")
        return self._signature()

    def _signature(self) -> SignatureNode:
        source = self._type()
        self.expect("<->")
        return SignatureNode(source, self._type())

    def _type(self) -> TypeNode:
        with self.nested():
            left, factors = self._type_atom(), 1
            while self.accept("*"):
                left = TypeNode("*", left.span, (left, self._type_atom()))
                Limit.NESTING.check(factors := factors + 1, left.span)
            return TypeNode("+", left.span, (left, self._type())) if self.accept("+") else left

    def _type_atom(self) -> TypeNode:
        if opening := self.accept("(", "["):
            inner = self._type()
            self.close(")" if opening.kind == "(" else "]", opening)
            return inner if opening.kind == "(" else TypeNode("list", opening.span, (inner,))
        if self.peek().text == "1":
            return TypeNode("1", self.advance().span)
        name = self.expect("name", "a type")
        return TypeNode("name", name.span, name=name.text)

    def _iso(self) -> IsoNode:
        with self.nested():
            start = self.peek().span
            if self.accept("inv"):
                return Inverse(self._iso(), self.span_from(start))
            head = self._iso_atom()
            arguments: list[IsoNode] = []
            while self._at_iso_argument():
                arguments.append(self._iso_atom())
            return _applied(head, arguments, self.span_from(start)) if arguments else head

    def _at_iso_argument(self) -> bool:
        """In a let, what stands just before `in` is a value."""
        if not self.at("name", "(", "{", "inv") or self.at_import():
            return False
        return self.peek(self.atom_length()).kind not in ("in", "::")

    def _iso_atom(self) -> IsoNode:
        start = self.peek().span
        if self.accept("inv"):
            with self.nested():
                return Inverse(self._iso_atom(), self.span_from(start))
        if opening := self.accept("("):
            iso = self._iso()
            self.close(")", opening)
        elif opening := self.accept("{"):
            self.accept("|")
            clauses = [self._clause()]
            while self.accept("|"):
                clauses.append(self._clause())
            self.close("}", opening)
            iso = Clauses(clauses, self.span_from(start))
        else:
            iso = Use(self.expect("name", "an iso").text, (), start)
        while self.accept("⁻¹"):
            iso = iso.iso if isinstance(iso, Inverse) else Inverse(iso, self.span_from(start))
        return iso

    def _clause(self) -> Clause:
        start, left = self.peek().span, self.value()
        self.expect("<->")
        lets: list[Let] = []
        while opening := self.accept("let"):
            result = self.value()
            self.expect("=")
            if self.peek(self.atom_length()).kind == "in":
                message = "a let applies an iso to variables, as in `let y = f x in`"
                raise CompileError(self.peek().span, message)
            iso, argument = self._iso(), self.value()
            lets.append(Let(result, iso, argument, self.span_from(opening.span)))
            self.close("in", opening)
        return Clause(left, lets, self.combination(), self.span_from(start))


def _applied(head: IsoNode, arguments: Sequence[IsoNode], span: Span) -> IsoNode:
    match head:
        case Use(name, earlier):
            return Use(name, (*earlier, *arguments), span)
        case Inverse(iso):
            # The paper's inverse of a higher-order iso takes the inverses of its arguments.
            inverses = [a.iso if isinstance(a, Inverse) else Inverse(a, a.span) for a in arguments]
            return Inverse(_applied(iso, inverses, span), span)
        case _:
            raise CompileError(arguments[0].span, "clauses take no isos as arguments")
