"""From text to declarations."""

from __future__ import annotations

from ...dialects.pi.isos import LAWS
from ...support.errors import CompileError
from ...support.parsing import END, Lexicon, Token, TokenParser
from ...support.reals import parse_number
from ...support.source import SourceFile
from ..numbers import COMPARISONS, OPERATORS, at_choice, parse_condition
from .syntax import (
    Application,
    Chain,
    Choice,
    Declarations,
    Definition,
    Import,
    Literal,
    Name,
    Node,
    Signature,
)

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
        "number": r"[0-9]+(?:\.[0-9]+)?",
        "name": r"(?:swap|assoc[lr])[+⁺₊*×ˣ⋆★]|unit[ei][+⁺₊*×ˣ⋆★][lr](?!\w)|id[↔⇔]|[^\W\d][\w']*",
    },
    symbols=[*"()=:;,", *OPERATORS, *COMPARISONS, "***", ">>>", "<->", "<=>"],
    keywords=["def", "type"],
    aliases={
        **_ISO_SPELLINGS,
        **_PHI_SPELLINGS,
        **{"id↔": "id", "id⇔": "id", "↔": "<->", "⟷": "<->", "⇔": "<=>", "⟺": "<=>"},
        **{"×": "*", "⊗": "*", "⊕": "+", "⨾": ";", "⨟": ";", "⋙": ">>>", "≫": ">>>", "∗∗∗": "***"},
        **{"−": "-", "≤": "<=", "≥": ">=", "≠": "!="},
    },
)

_LEVELS = ((">>>",), ("***",), (";",), ("+", "-"), ("*", "/", "%"))
"""The operators, from loosest to tightest. Types and numbers start at the sums."""
_SUMS = 3


class Parser(TokenParser):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(LEXICON, file)
        self._what = "a term"
        self._until: str | None = None
        """The word of an `if` that ends what is being read. Elsewhere it is a name."""

    def declarations(self) -> Declarations:
        found = Declarations()
        while not self.at(END):
            if self.accept("type"):
                name, parameters = self.expect("name", "a name"), self._parameters()
                self.expect("=")
                if name.text in found.types:
                    raise CompileError(name.span, f"the type {name.text} is defined twice")
                found.types[name.text] = Definition(name, parameters, None, self._type())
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
        name, parameters = self.expect("name", "a name"), self._parameters()
        signature, _ = self._signature(), self.expect("=")
        return Definition(name, parameters, signature, self._term())

    def _parameters(self) -> list[str]:
        parameters: list[str] = []
        while parameter := self.accept("name"):
            if parameter.text in parameters:
                raise CompileError(parameter.span, f"two parameters are named {parameter.text}")
            parameters.append(parameter.text)
        return parameters

    def _signature(self) -> Signature | None:
        if not self.accept(":"):
            return None
        source = self._type()
        arrow = self.accept("<->", "<=>") or self.fail("'<->' or '<=>'")
        target = self._type()
        return Signature(source.span.to(target.span), source, arrow, target)

    def _type(self) -> Node:
        self._what = "a type"
        node = self._term(_SUMS)
        self._what = "a term"
        return node

    def _term(self, level: int = 0) -> Node:
        if level == len(_LEVELS):
            return self._power()
        first, parts, operators = self.peek().span, [self._term(level + 1)], list[Token]()
        while operator := self.accept(*_LEVELS[level]):
            operators.append(operator)
            parts.append(self._term(level + 1))
        return Chain(self.span_from(first), operators, parts) if operators else parts[0]

    def _power(self) -> Node:
        first = self.peek().span
        if at_choice(self):
            return self._choice()
        sign = self.accept("-")
        left = Literal(first, 0) if sign else self._application()
        if not (operator := sign or self.accept("^")):
            return left
        with self.nested():
            right = self._power()
        return Chain(self.span_from(first), [operator], [left, right])

    def _choice(self) -> Node:
        keyword = self.advance()
        condition = parse_condition(self, lambda: self._inner("then", _SUMS))
        self.expect_word("then")
        then = self._inner("else")
        self.expect_word("else")
        otherwise = self._inner(self._until)
        return Choice(self.span_from(keyword.span), condition, then, otherwise)

    def _inner(self, until: str | None, level: int = 0) -> Node:
        outer, self._until = self._until, until
        with self.nested():
            node = self._term(level)
        self._until = outer
        return node

    def _application(self) -> Node:
        first, atoms = self.peek().span, [self._atom()]
        while self.at("name", "number", "(") and not self._at_end_of_term():
            atoms.append(self._atom())
        return Application(self.span_from(first), atoms[0], atoms[1:]) if atoms[1:] else atoms[0]

    def _at_end_of_term(self) -> bool:
        return self.peek().text == self._until or self.at_import()

    def _atom(self) -> Node:
        if name := self.accept("name"):
            return Name(name.span, name.text)
        if digits := self.accept("number"):
            return Literal(digits.span, parse_number(digits.text, digits.span))
        opening = self.expect("(", self._what)
        node = self._inner(None)
        self.close(")", opening)
        return node
