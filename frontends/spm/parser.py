"""The grammar of declarations, types and isos."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.parsing import END
from ...support.source import SourceFile, Span
from ..numbers import OPERATORS, Choice, Node, at_choice, parse_condition
from .core import Alias, SignatureNode, TypeNode
from .syntax import (
    Clause,
    Clauses,
    Constant,
    Definition,
    File,
    Import,
    Inverse,
    Parameter,
    Use,
)
from .value_parser import ValueParser

_Named = TypeVar("_Named", Alias, Constant, Definition, Parameter)


def _declare(table: dict[str, _Named], new: _Named) -> None:
    if old := table.get(new.name):
        notes = [Note(old.span, "the first definition")]
        raise CompileError(new.span, f"{new.name} is defined twice", notes)
    table[new.name] = new


class Parser(ValueParser):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(file)
        self._until: str | None = None
        """The `else` that ends what is being read. Elsewhere the word is a name."""

    def declarations(self) -> File:
        file = File()
        while not self.at(END):
            if self.accept("type"):
                _declare(file.aliases, self._alias())
            elif self.accept("iso"):
                _declare(file.definitions, self._definition())
            elif self.at_import():
                _declare(file.definitions, self._import())
            elif self.accept_word("const"):
                name, _ = self.expect("name", "the constant's name"), self.expect("=")
                _declare(file.constants, Constant(name.text, self.number(), name.span))
            else:
                self.fail("'iso', 'type', 'const' or 'import'")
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
            _declare(parameters, Parameter(parameter.text, self._sort(), parameter.span))
            self.close(")", opening)
        signature = self._annotation()
        self.expect("=")
        return Definition(name.span, name.text, [*parameters.values()], signature, self.iso())

    def _sort(self) -> SignatureNode | str:
        self.expect(":", "':' and a type")
        if self.peek(1).kind != ")":
            return self._signature()
        return (
            self.advance().text
            if self.at_word("int", "real")
            else self.fail("int, real or an iso's type")
        )

    def _import(self) -> Definition:
        path, entry = self.import_header(lambda: self.expect("name", "the entry's name"))
        name = self.expect("name", "a name for the iso")
        body = Import(path.span, path.unquoted, entry and entry.unquoted)
        return Definition(name.span, name.text, [], self._annotation(), body)

    def _annotation(self) -> SignatureNode:
        self.expect(":", "':' and a type")
        return self._signature()

    def _signature(self) -> SignatureNode:
        source = self._type()
        self.expect("<->")
        return SignatureNode(source, self._type())

    def _type(self) -> TypeNode:
        with self.nested():
            left, factors = self._type_power(), 1
            while self.accept("*"):
                left = TypeNode("*", left.span, (left, self._type_power()))
                Limit.NESTING.check(factors := factors + 1, left.span)
            return TypeNode("+", left.span, (left, self._type())) if self.accept("+") else left

    def _type_power(self) -> TypeNode:
        base = self._type_atom()
        if not self.accept("^"):
            return base
        return TypeNode("^", base.span, (base,), exponent=self.number_atom())

    def _type_atom(self) -> TypeNode:
        if opening := self.accept("(", "["):
            inner = self._type()
            self.close(")" if opening.kind == "(" else "]", opening)
            return inner if opening.kind == "(" else TypeNode("list", opening.span, (inner,))
        if self.peek().text == "1":
            return TypeNode("1", self.advance().span)
        name = self.expect("name", "a type")
        return TypeNode("name", name.span, name=name.text)

    def iso(self, *, before_value: bool = False) -> Node:
        with self.nested():
            start = self.peek().span
            if self.accept("inv"):
                original = self.iso(before_value=before_value)
                return Inverse(self.span_from(start), original)
            if at_choice(self):
                return self._choice(before_value)
            head = self._iso_atom()
            arguments: list[Node] = []
            while self._at_iso_argument(before_value):
                arguments.append(self._iso_atom())
            return _applied(head, arguments, self.span_from(start)) if arguments else head

    def _choice(self, before_value: bool) -> Node:
        keyword, condition = self.advance(), parse_condition(self, self.number)
        self.expect_word("then")
        then = self._inner("else")
        self.expect_word("else")
        otherwise = self.iso(before_value=before_value)
        return Choice(self.span_from(keyword.span), condition, then, otherwise)

    def _inner(self, until: str | None) -> Node:
        outer, self._until = self._until, until
        iso = self.iso()
        self._until = outer
        return iso

    def _at_iso_argument(self, before_value: bool) -> bool:
        """Where the iso is applied to a value, that is the last atom."""
        if not self.at("name", "number", "(", "{", "inv"):
            return False
        if before_value:
            return self.has_atom_after()
        at_constant = self.at_word("const") and self.peek(2).kind == "="
        return not (self.peek().text == self._until or at_constant or self.at_import())

    def _at_arithmetic(self) -> bool:
        """Whether the brackets here hold an operator. Other numbers look like isos until used."""
        if not self.at("(") or self.peek(1).text == "if":
            return False
        ahead, end = 1, self.atom_length()
        while ahead < end and self.peek(ahead).kind not in ("√", *OPERATORS):
            ahead += self.atom_length(ahead)
        return ahead < end

    def _iso_atom(self) -> Node:
        start = self.peek().span
        if self.at("number") or self._at_arithmetic():
            return self.number_atom()
        if self.accept("inv"):
            with self.nested():
                original = self._iso_atom()
            return Inverse(self.span_from(start), original)
        if opening := self.accept("("):
            iso = self._inner(None)
            self.close(")", opening)
        elif opening := self.accept("{"):
            self.accept("|")
            clauses = [self._clause()]
            while self.accept("|"):
                clauses.append(self._clause())
            self.close("}", opening)
            iso = Clauses(self.span_from(start), clauses)
        else:
            iso = Use(start, self.expect("name", "an iso").text)
        while self.accept("⁻¹"):
            iso = iso.iso if isinstance(iso, Inverse) else Inverse(self.span_from(start), iso)
        return iso

    def _clause(self) -> Clause:
        start, left = self.peek().span, self.value()
        self.expect("<->")
        right = self.combination()
        return Clause(left, right, self.span_from(start))


def _applied(head: Node, arguments: Sequence[Node], span: Span) -> Node:
    match head:
        case Use():
            return Use(span, head.name, (*head.arguments, *arguments))
        case Inverse():
            # The paper's inverse of a higher-order iso takes the inverses of its arguments.
            inverses = [a.iso if isinstance(a, Inverse) else Inverse(a.span, a) for a in arguments]
            return Inverse(span, _applied(head.iso, inverses, span))
        case _:
            raise CompileError(arguments[0].span, "only a name takes isos or numbers as arguments")
