"""The tokens of if-let, and its compile-time numbers."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod

from ...support import reals
from ...support.errors import CompileError, did_you_mean
from ...support.parsing import Lexicon, Token, TokenParser
from ...support.source import SourceFile, Span
from . import syntax
from .syntax import Node, Sort

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")

# No word is reserved, since a phase-rs file may give any of them to a gate.
_LEXICON = Lexicon(
    comment=r"//[^\n]*",
    classes={
        "ket": r"\|[01+\-−]+[>⟩〉]",
        "number": r"[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?",
        "word": r"[^\W\d][\w'′]*",
        "string": r'"[^"\n]*"',
    },
    symbols=[*";.,=()[]^+-*/%:⊗†√", "..", "->", *COMPARISONS],
    aliases={
        **{"π": "pi", "·": ".", "⋅": ".", "∘": ".", "−": "-", "×": "⊗"},
        **{"↦": "->", "→": "->", "≤": "<=", "≥": ">=", "≠": "!="},
    },
)
_LOOSE_DECIMAL = re.compile(
    r"(?:\.[0-9]+|[0-9]+\.(?![.0-9]))(?:[eE][+-]?[0-9]+)?(?=\s*(?:pi|π))|\.[0-9]+"
)


class NumberParser(TokenParser, ABC):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(_LEXICON, file)
        self.parameters: dict[str, syntax.Parameter] = {}

    @abstractmethod
    def pattern(self) -> Node: ...

    def take(self, spelling: re.Pattern[str]) -> Token | None:
        """Cuts a token of its own from the text: phase-rs needs no spaces, as in `id2xH`."""
        found = spelling.match(self.file.text, self.peek().span.start)
        if found is None:
            return None
        self._tokens[self.position :] = [Token("word", found[0], Span(self.file, *found.span()))]
        self._unread = _LEXICON.tokens(self.file, found.end())
        return self.advance()

    def number(self) -> Node:
        left = self._product()
        while symbol := self.accept("+", "-"):
            left = _arithmetic(symbol.kind, left, self._product())
        return left

    def _product(self) -> Node:
        left = self._signed()
        while symbol := self.accept("*", "/", "%"):
            if symbol.kind != "*":
                self._refuse_multiple_of_pi(symbol)
            left = _arithmetic(symbol.kind, left, self._signed())
        return left

    def _signed(self) -> Node:
        with self.nested():
            if sign := self.accept("-", "+"):
                return _arithmetic(sign.kind, syntax.Literal(sign.span, 0), self._signed())
            base = self.number_atom()
            if symbol := self.accept("^"):
                self._refuse_multiple_of_pi(symbol)
                return _arithmetic("^", base, self._signed())
            return base

    def _refuse_multiple_of_pi(self, symbol: Token) -> None:
        """People read `3/4pi` in two ways, and a wrong angle would go unnoticed."""
        if self.at("number") and self.peek(1).text == "pi":
            after = f"{symbol.kind} {self.peek().text}"
            raise CompileError(
                self.peek().span.to(self.peek(1).span),
                f"this is ambiguous: write '{after} * pi' or '{symbol.kind} ({after[2:]}pi)'",
            )

    def exponent(self) -> Node:
        if sign := self.accept("-", "+"):
            return _arithmetic(sign.kind, syntax.Literal(sign.span, 0), self.number_atom())
        return self.number_atom()

    def number_atom(self) -> Node:
        if digits := self.take(_LOOSE_DECIMAL) or self.accept("number"):
            literal = syntax.Literal(digits.span, reals.parse_number(digits.text, digits.span))
            pi = self.accept_word("pi")
            return _arithmetic("*", literal, syntax.Literal(pi.span, reals.PI)) if pi else literal
        if opening := self.accept("("):
            inner = self.number()
            self.close(")", opening)
            return inner
        name = self.expect("word", "a number")
        if name.text in self.parameters:
            return self._parameter(name)
        if name.text == "pi":
            return syntax.Literal(name.span, reals.PI)
        parsers = dict.fromkeys(reals.FUNCTIONS, self.number)
        parsers |= {"length": self.angles, "width": self.pattern, "free": self.pattern}
        if name.text not in parsers:
            hint = did_you_mean(name.text, [*self.parameters, *parsers])
            raise CompileError(name.span, f"there is no number named {name.text}{hint}")
        opening, argument = self.expect("("), parsers[name.text]()
        self.close(")", opening)
        return syntax.Function(self.span_from(name.span), name.text, argument)

    def _parameter(self, name: Token) -> Node:
        reference = syntax.Reference(name.span, self.parameters[name.text])
        sort = reference.parameter.sort
        if sort in (Sort.INT, Sort.ANGLE):
            return reference
        if sort is not Sort.ANGLES:
            raise CompileError(name.span, f"{name.text} is a {sort}, not a number")
        opening, position = self.expect("[", "'[' and a position in the list"), self.number()
        self.close("]", opening)
        return syntax.Index(self.span_from(name.span), reference, position)

    def angles(self) -> Node:
        parameter = self.parameters.get(self.peek().text)
        if parameter and parameter.sort is Sort.ANGLES:
            return syntax.Reference(self.advance().span, parameter)
        opening = self.expect("[", "a list of angles")
        elements = [] if self.at("]") else [self.number()]
        while self.accept(","):
            elements.append(self.number())
        self.close("]", opening)
        return syntax.Angles(self.span_from(opening.span), elements)


def _arithmetic(symbol: str, left: Node, right: Node) -> Node:
    return syntax.Arithmetic(left.span.to(right.span), symbol, left, right)
