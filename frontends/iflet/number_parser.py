"""The tokens of if-let, and its compile-time numbers."""

from __future__ import annotations

import re
from abc import abstractmethod

from ...support import reals
from ...support.errors import CompileError, did_you_mean
from ...support.parsing import Lexicon, Token
from ...support.source import SourceFile, Span
from .. import numbers
from ..numbers import COMPARISONS, arithmetic
from . import syntax
from .syntax import Node, Sort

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
_MEASURES = ("length", "width", "free")
_LOOSE_DECIMAL = re.compile(
    r"(?:\.[0-9]+|[0-9]+\.(?![.0-9]))(?:[eE][+-]?[0-9]+)?(?=\s*(?:pi|π))|\.[0-9]+"
)


class NumberParser(numbers.NumberParser):
    def __init__(self, file: SourceFile, scope: syntax.Scope) -> None:
        super().__init__(_LEXICON, file)
        self.scope = scope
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

    def check_operand(self, symbol: Token) -> None:
        """People read `3/4pi` in two ways, and a wrong angle would go unnoticed."""
        if self.at("number") and self.peek(1).text == "pi":
            after = f"{symbol.kind} {self.peek().text}"
            raise CompileError(
                self.peek().span.to(self.peek(1).span),
                f"this is ambiguous: write '{after} * pi' or '{symbol.kind} ({after[2:]}pi)'",
            )

    def exponent(self) -> Node:
        if sign := self.accept("-", "+"):
            return arithmetic(sign, syntax.Literal(sign.span, 0), self.number_atom())
        return self.number_atom()

    def number_atom(self) -> Node:
        if digits := self.take(_LOOSE_DECIMAL) or self.accept("number"):
            literal = syntax.Literal(digits.span, reals.parse_number(digits.text, digits.span))
            pi = self.accept_word("pi")
            if pi is None:
                return literal
            return arithmetic(pi._replace(kind="*"), literal, syntax.Literal(pi.span, reals.PI))
        if opening := self.accept("("):
            inner = self.number()
            self.close(")", opening)
            return inner
        name = self.expect("word", "a number")
        if name.text in self.parameters:
            return self._parameter(name)
        if constant := self.scope.constants.get(name.text):
            return syntax.ConstantUse(name.span, constant)
        if name.text == "pi":
            return syntax.Literal(name.span, reals.PI)
        parsers = dict.fromkeys(reals.FUNCTIONS, self.number)
        parsers |= {"length": self.angles, "width": self.pattern, "free": self.pattern}
        if name.text not in parsers:
            hint = did_you_mean(name.text, [*self.parameters, *self.scope.constants, *parsers])
            raise CompileError(name.span, f"there is no number named {name.text}{hint}")
        opening, argument = self.expect("("), parsers[name.text]()
        self.close(")", opening)
        kind = syntax.Measure if name.text in _MEASURES else numbers.Function
        return kind(self.span_from(name.span), name.text, argument)

    def at_position(self) -> bool:
        """Whether the `[` here opens on a number, rather than on variables."""
        ahead = 1
        while self.peek(ahead).kind == "(":
            ahead += 1
        token, is_called = self.peek(ahead), self.peek(ahead + 1).kind == "("
        if parameter := self.parameters.get(token.text):
            return parameter.sort not in (Sort.TERM, Sort.PATTERN)
        if token.text in reals.FUNCTIONS or token.text in _MEASURES:
            return is_called
        return token.kind in ("number", "-", "+", "√") or token.text in self.scope.constants

    def index(self, whole: Node) -> syntax.Index:
        opening, position = self.expect("[", "'[' and a position in the list"), self.number()
        last = self.number() if self.accept("..") else None
        self.close("]", opening)
        return syntax.Index(self.span_from(whole.span), whole, position, last)

    def _parameter(self, name: Token) -> Node:
        reference = syntax.Reference(name.span, self.parameters[name.text])
        sort = reference.parameter.sort
        if sort in (Sort.INT, Sort.ANGLE):
            return reference
        if sort is not Sort.ANGLES:
            raise CompileError(name.span, f"{name.text} is a {sort}, not a number")
        if (index := self.index(reference)).last:
            raise CompileError(index.span, "a slice is a list of angles, not a number")
        return index

    def angles(self) -> Node:
        parameter = self.parameters.get(self.peek().text)
        if parameter and parameter.sort is Sort.ANGLES:
            whole = syntax.Reference(self.advance().span, parameter)
            if not self.at("["):
                return whole
            if not (part := self.index(whole)).last:
                raise CompileError(part.span, "a list of angles is needed here, such as a[1..2]")
            return part
        opening = self.expect("[", "a list of angles")
        elements = [] if self.at("]") else [self.number()]
        while self.accept(","):
            elements.append(self.number())
        self.close("]", opening)
        return syntax.Angles(self.span_from(opening.span), elements)
