"""The tokens, and the grammar of values, amplitudes and their sums."""

from __future__ import annotations

from abc import abstractmethod

from ...support import reals
from ...support.errors import CompileError, did_you_mean
from ...support.limits import Limit
from ...support.parsing import END, Lexicon, Token
from ...support.source import SourceFile, Span
from ..numbers import (
    COMPARISONS,
    OPERATORS,
    Function,
    Literal,
    Name,
    Node,
    NumberParser,
    arithmetic,
)
from .amplitudes import COMPLEX_FUNCTIONS
from .core import Constructor
from .syntax import Apply, Binding, Lets, Scaled, Sum, Value

_LEXICON = Lexicon(
    comment=r"--[^\n]*",
    classes={
        "number": r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?",
        "name": r"[^\W\d][\w'′]*",
        "string": r'"[^"\n]*"',
    },
    symbols=["<->", "::", "⁻¹", *"()[]{}|,:=√", *OPERATORS, *COMPARISONS],
    keywords=["type", "iso", "let", "in", "inv", "inl", "inr", "tt", "ff"],
    aliases={
        **dict.fromkeys("⊗×·⋅", "*"),
        **dict.fromkeys("↔⟷⇔", "<->"),
        **{"⊕": "+", "−": "-", "⟨": "(", "⟩": ")", "∷": "::", "∣": "|"},
        **{"𝔹": "B", "𝟙": "1", "π": "pi", "≤": "<=", "≥": ">=", "≠": "!="},
    },
)

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_VALUE_STARTS = ("name", "tt", "ff", "inl", "inr", "(", "[")
_ATOM_STARTS = (*_VALUE_STARTS, "{", "inv", "number", "⁻¹")
_AFTER_FACTORS = ("*", "/", "^")
_BEFORE_BRACKETS = (*COMPLEX_FUNCTIONS, "i", "pi")
"""These are amplitudes even where an iso of the same name could be applied."""


class ValueParser(NumberParser):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(_LEXICON, file)
        self._ends: dict[int, int] = {}

    @abstractmethod
    def iso(self, *, before_value: bool = False) -> Node: ...

    def atom_length(self, ahead: int = 0) -> int:
        """How many tokens make up the token or the bracketed group that starts there."""
        start = self.position + ahead
        opened: list[int] = []
        while start not in self._ends:
            token = self.peek(ahead)
            if token.kind in _OPENING:
                opened.append(self.position + ahead)
                Limit.NESTING.check(len(opened), token.span)
            elif not opened:
                return 1
            elif token.kind in _CLOSING or token.kind == END:
                self._ends[opened.pop()] = self.position + ahead + 1
            ahead += 1
        return self._ends[start] - start

    def has_atom_after(self) -> bool:
        return self.peek(self.atom_length()).kind in _ATOM_STARTS

    def combination(self) -> Node:
        start, terms = self.peek().span, [self._term()]
        while self.at("+", "-"):
            terms.append(self._term())
        return Sum(self.span_from(start), terms) if len(terms) > 1 else terms[0]

    def _term(self) -> Node:
        if not self.at("+") and not self._at_amplitude():
            return self.value()
        start, sign = self.peek().span, 1
        while symbol := self.accept("+", "-"):
            sign *= -1 if symbol.kind == "-" else 1
        amplitude: Node = Literal(start, sign)
        while self._at_amplitude():
            amplitude = arithmetic(Token("*", "*", start), amplitude, self.factor())
            while symbol := self.accept("/"):
                amplitude = arithmetic(symbol, amplitude, self.factor())
            # The paper also writes an amplitude straight before its value.
            if not self.accept("*") and not self.at(*_VALUE_STARTS, "{", "inv", "let"):
                self.fail("'*' and a value after the amplitude")
        term = self.value()
        return Scaled(self.span_from(start), amplitude, term)

    def _at_amplitude(self) -> bool:
        """Names such as `i` may be variables too, so what follows them decides."""
        kind = self.peek().kind
        if kind == "name" and self.peek(1).kind == "(":
            return self.at_word(*_BEFORE_BRACKETS) or self._is_factor(1)
        return self._is_factor(0) if kind in ("name", "(") else kind in ("number", "√", "-")

    def _is_factor(self, ahead: int) -> bool:
        return self.peek(ahead + self.atom_length(ahead)).kind in _AFTER_FACTORS

    def value(self) -> Node:
        with self.nested():
            if self.at("let"):
                return self._lets()
            start = self.peek().span
            head = self._application() if self._at_application() else self._value_atom()
            return self._build("::", start, head, self.value()) if self.accept("::") else head

    def _lets(self) -> Node:
        start, bindings = self.peek().span, list[Binding]()
        while opening := self.accept("let"):
            pattern, _ = self.value(), self.expect("=")
            if self.peek(self.atom_length()).kind == "in":
                message = "a let applies an iso to variables, as in `let y = f x in`"
                raise CompileError(self.peek().span, message)
            bound = self._application()
            bindings.append(Binding(pattern, bound, self.span_from(opening.span)))
            self.close("in", opening)
        body = self.combination()
        return Lets(self.span_from(start), bindings, body)

    def _at_application(self) -> bool:
        return self.at("inv", "{") or (self.at("name", "(") and self.has_atom_after())

    def _application(self) -> Apply:
        start, iso = self.peek().span, self.iso(before_value=True)
        argument = self._value_atom()
        return Apply(self.span_from(start), iso, argument)

    def _value_atom(self) -> Node:
        token = self.peek()
        if not self.accept(*_VALUE_STARTS):
            self.fail("a value")
        match token.kind:
            case "name":
                return Value(token.span, "name", name=token.text)
            case "tt" | "ff" as constant:
                return self._build(constant, token.span)
            case "inl" | "inr" as side:
                with self.nested():
                    return self._build(side, token.span, self._value_atom())
            case _:
                closing = ")" if token.kind == "(" else "]"
                items = [] if self.at(closing) else [self.combination()]
                while items and self.accept(","):
                    items.append(self.combination())
                self.close(closing, token)
                Limit.NESTING.check(len(items), token.span)
                return (self._tuple if closing == ")" else self._list)(items, token.span)

    def _tuple(self, items: list[Node], start: Span) -> Node:
        built = items[0] if items else self._build("()", start)
        for item in items[1:]:
            built = self._build("pair", start, built, item)
        return built

    def _list(self, items: list[Node], start: Span) -> Node:
        built = self._build("[]", start)
        for item in reversed(items):
            built = self._build("::", start, item, built)
        return built

    def _build(self, kind: Constructor, start: Span, *parts: Node) -> Node:
        return Value(self.span_from(start), kind, parts)

    def number_atom(self) -> Node:
        if digits := self.accept("number"):
            return Literal(digits.span, reals.parse_number(digits.text, digits.span))
        if opening := self.accept("("):
            inner = self.number()
            self.close(")", opening)
            return inner
        name = self.expect("name", "a number")
        if self.at("(") and name.text in reals.FUNCTIONS:
            argument = self.number_atom()
            return Function(self.span_from(name.span), name.text, argument)
        if self.at("(") and self._is_factor(0) and name.text not in _BEFORE_BRACKETS:
            hint = did_you_mean(name.text, reals.FUNCTIONS)
            raise CompileError(name.span, f"there is no function named {name.text}{hint}")
        return Name(name.span, name.text)
