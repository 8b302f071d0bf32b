"""From text to declarations."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from ...dialects.pi.isos import LAWS
from ...support.errors import CompileError
from ...support.parsing import END, Lexicon, Token, TokenParser
from ...support.reals import parse_number
from ...support.source import SourceFile, Span

_SIGNS = {"+": "+⁺₊", "*": "*×ˣ⋆★"}
_ISO_SPELLINGS = {
    name.replace(sign, other): name
    for name in LAWS
    for sign, others in _SIGNS.items()
    for other in others
}
_PHI_SPELLINGS = {
    f"{stem}{letter}": f"{stem}Phi" for stem in ("arr", "copy", "measure") for letter in "φϕ"
}

LEXICON = Lexicon(
    comment=r"--[^\n]*",
    classes={
        "string": r'"[^"\n]*"',
        "number": r"[0-9]+",
        "name": r"(?:swap|assoc[lr])[+⁺₊*×ˣ⋆★]|unit[ei][+⁺₊*×ˣ⋆★][lr](?!\w)|id[↔⇔]|[^\W\d][\w']*",
    },
    symbols=[*"()=:;+*,", "***", ">>>", "<->", "<=>"],
    keywords=["def", "type"],
    aliases={
        **_ISO_SPELLINGS,
        **_PHI_SPELLINGS,
        **{"id↔": "id", "id⇔": "id", "↔": "<->", "⟷": "<->", "⇔": "<=>", "⟺": "<=>"},
        **{"×": "*", "⊗": "*", "⊕": "+", "⨾": ";", "⨟": ";", "⋙": ">>>", "≫": ">>>", "∗∗∗": "***"},
    },
)

QUANTUM_OPERATORS = (">>>", "***")


@dataclass(eq=False, slots=True)
class Node:
    """A term or a type."""

    span: Span


@dataclass(eq=False, slots=True)
class Name(Node):
    text: str


@dataclass(eq=False, slots=True)
class Number(Node):
    value: int


@dataclass(eq=False, slots=True)
class Application(Node):
    head: Node
    arguments: list[Node]


@dataclass(eq=False, slots=True)
class Chain(Node):
    """Two or more parts, which group to the right."""

    operators: list[Token]
    parts: list[Node]

    @property
    def symbol(self) -> str:
        return self.operators[0].kind


@dataclass(eq=False, slots=True)
class Import(Node):
    path: str
    entry: str | None


@dataclass(eq=False, slots=True)
class Signature(Node):
    source: Node
    arrow: Token
    target: Node


@dataclass(eq=False, slots=True)
class Definition:
    name: Token
    parameters: list[str]
    signature: Signature | None
    body: Node


@dataclass
class Declarations:
    types: dict[str, Node] = field(default_factory=dict[str, Node])
    definitions: list[Definition] = field(default_factory=list[Definition])


class Parser(TokenParser):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(LEXICON, file)

    def declarations(self) -> Declarations:
        found = Declarations()
        while not self.at(END):
            if self.accept("type"):
                name, _ = self.expect("name", "a name"), self.expect("=")
                if name.text in found.types:
                    raise CompileError(name.span, f"the type {name.text} is defined twice")
                found.types[name.text] = self._type()
            elif self.at_import():
                found.definitions.append(self._import())
            else:
                self.expect("def", "an operator, 'def' or 'type'" if self.position else "'def'")
                found.definitions.append(self._definition())
        return found

    def whole_term(self) -> Node:
        term = self._term()
        self.expect(END)
        return term

    def _import(self) -> Definition:
        first = self.peek()
        path, entry = self.import_header(lambda: self.expect("name", "an entry"))
        name = self.expect("name", "a name")
        body = Import(self.span_from(first.span), path.unquoted, entry and entry.unquoted)
        return Definition(name, [], self._signature(), body)

    def _definition(self) -> Definition:
        name, parameters = self.expect("name", "a name"), list[str]()
        while parameter := self.accept("name"):
            if parameter.text in parameters:
                raise CompileError(parameter.span, f"two parameters are named {parameter.text}")
            parameters.append(parameter.text)
        signature, _ = self._signature(), self.expect("=")
        return Definition(name, parameters, signature, self._term())

    def _signature(self) -> Signature | None:
        if not self.accept(":"):
            return None
        source = self._type()
        arrow = self.accept("<->", "<=>") or self.fail("'<->' or '<=>'")
        target = self._type()
        return Signature(source.span.to(target.span), source, arrow, target)

    def _type(self) -> Node:
        return self._chain("+", lambda: self._chain("*", lambda: self._atom(self._type, "a type")))

    def _term(self, level: int = 0) -> Node:
        symbols = (">>>", "***", ";", "+", "*")
        if level < len(symbols):
            return self._chain(symbols[level], lambda: self._term(level + 1))
        first, atoms = self.peek().span, [self._atom(self._term, "a term")]
        while self.at("name", "number", "(") and not self.at_import():
            atoms.append(self._atom(self._term, "a term"))
        return Application(self.span_from(first), atoms[0], atoms[1:]) if atoms[1:] else atoms[0]

    def _chain(self, symbol: str, part: Callable[[], Node]) -> Node:
        first, parts, operators = self.peek().span, [part()], list[Token]()
        while operator := self.accept(symbol):
            operators.append(operator)
            parts.append(part())
        return Chain(self.span_from(first), operators, parts) if operators else parts[0]

    def _atom(self, inner: Callable[[], Node], what: str) -> Node:
        if name := self.accept("name"):
            return Name(name.span, name.text)
        if digits := self.accept("number"):
            return Number(digits.span, int(parse_number(digits.text, digits.span)))
        opening = self.expect("(", what)
        with self.nested():
            node = inner()
        self.close(")", opening)
        return node
