"""Tokens, types, numbers and conditions: the parts of the syntax that hold no terms."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from ...dialects.pqk.annotations import Form
from ...dialects.pqk.formulas import Connective
from ...support import reals
from ...support.errors import CompileError
from ...support.parsing import Lexicon, Token
from ...support.source import SourceFile
from ..numbers import COMPARISONS, Condition, Function, Literal, NumberParser, arithmetic
from .syntax import (
    Compound,
    Counter,
    Expression,
    Logic,
    Name,
    Power,
    Range,
    Spread,
    Type,
)

GROUND = {"1": Form.UNIT, "Bit": Form.BIT, "Qubit": Form.QUBIT}

_CONNECTIVES = (Connective.OR, Connective.XOR, Connective.AND)
"""From loosest to tightest."""

_LEXICON = Lexicon(
    comment=r"--[^\n]*",
    classes={
        "name": r"(?![λπ])[^\W\d][\w'′]*",
        "number": r"(?:[0-9]*\.)?[0-9]+(?:[eE][-+]?[0-9]+)?",
        "sigil": r"[@$][\w']+",
        "string": r'"[^"\n]*"',
    },
    symbols=[*"()[]{},.:=*\\!+-/%^", "-o", "..", *COMPARISONS],
    keywords=["def", "let", "in", "return", "lift", "force", "box", "apply", "if", "then", "else"],
    aliases={
        **dict.fromkeys("⊗×∗·", "*"),
        **dict.fromkeys("⊸→", "-o"),
        **{"λ": "\\", "π": "pi", "𝟙": "1", "−": "-", "⟨": "(", "⟩": ")"},
        **{"¬": "not", "∧": "and", "∨": "or", "⊕": "xor", "≠": "!=", "≤": "<=", "≥": ">="},
    },
)

Item = TypeVar("Item")


class Grammar(NumberParser):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(_LEXICON, file)

    def separated(self, item: Callable[[], Item]) -> tuple[Item, ...]:
        items = [item()]
        while self.accept(","):
            items.append(item())
        return tuple(items)

    def in_brackets(self, item: Callable[[], Item]) -> tuple[Item, ...]:
        """`[a, b]`, `[]` or nothing."""
        opening = self.accept("[")
        if opening is None:
            return ()
        items = () if self.at("]") else self.separated(item)
        self.close("]", opening)
        return items

    def name(self, what: str) -> Name:
        """With its subscripts."""
        token = self.expect("name", what)
        with self.nested():
            subscripts = self.in_brackets(self._subscript)
        return Name(self.span_from(token.span), token.text, subscripts)

    def _subscript(self) -> Expression | Range:
        first, start = self.peek(), self.number()
        return self._range(first, start) if self.at("..") else start

    def _range(self, first: Token, start: Expression) -> Range:
        self.expect("..", "'..' and the end of the range")
        stop = self.number()
        step = self.number() if self.accept_word("by") else None
        return Range(start, stop, step, self.span_from(first.span))

    def counter(self) -> Counter:
        self.expect_word("for")
        name = self.expect("name", "a name for the counter")
        self.expect("in")
        return Counter(name.text, self._range(self.peek(), self.number()))

    def type(self) -> Type:
        with self.nested():
            takes = self._tensor()
            return Compound(Form.FUNCTION, (takes, self.type())) if self.accept("-o") else takes

    def _tensor(self) -> Type:
        with self.nested():
            left = self._type_atom()
            left = Power(left, self.number_atom()) if self.accept("^") else left
            return Compound(Form.TENSOR, (left, self._tensor())) if self.accept("*") else left

    def _type_atom(self) -> Type:
        if self.at("(", "{"):
            return self._bracketed_type(self.peek().kind)
        if self.accept("!"):
            with self.nested():
                return Compound(Form.BANG, (self._type_atom(),))
        if self.peek().text in GROUND:
            return Compound(GROUND[self.advance().text])
        name = self.name("a type")
        if self.at("{"):
            arms = self._bracketed_type("{"), self._bracketed_type("{")
            return Compound(Form.LIFTED, arms, name)
        if name.text != "Circ" or name.subscripts:
            return name
        opening = self.expect("(")
        takes = self.type()
        self.expect(",")
        gives = self.type()
        self.close(")", opening)
        return Compound(Form.CIRCUIT, (takes, gives))

    def _bracketed_type(self, bracket: str) -> Type:
        opening = self.expect(bracket)
        inner = self.type()
        self.close(")" if bracket == "(" else "}", opening)
        return inner

    def condition(self, level: int = 0) -> Expression:
        if level == len(_CONNECTIVES):
            return self._negation()
        first, operands = self.peek().span, [self.condition(level + 1)]
        while self.accept_word(_CONNECTIVES[level]):
            operands.append(self.condition(level + 1))
        if len(operands) == 1:
            return operands[0]
        return Logic(self.span_from(first), _CONNECTIVES[level], tuple(operands))

    def _negation(self) -> Expression:
        first = self.peek().span
        # In `if not then`, it is a variable's name.
        if self.peek(1).kind != "then" and self.accept_word("not"):
            with self.nested():
                operand = self._negation()
            return Logic(self.span_from(first), Connective.NOT, (operand,))
        left = self.number()
        if symbol := self.accept("=", *COMPARISONS):
            comparison, right = "==" if symbol.kind == "=" else symbol.kind, self.number()
            return Condition(self.span_from(first), left, comparison, right)
        return left

    def number(self) -> Expression:
        number = super().number()
        if self.at("-o"):
            message = "-o is the arrow of a function type; to subtract, put a space after the minus"
            raise CompileError(self.peek().span, message)
        return number

    def number_atom(self) -> Expression:
        token = self.peek()
        if self.accept("number"):
            number = Literal(token.span, reals.parse_number(token.text, token.span))
            if not self.at_word("pi"):
                return number
            return arithmetic(Token("*", "*", token.span), number, self.number_atom())
        if self.accept("pi"):
            return Literal(token.span, reals.PI)
        is_call = self.at_word(*reals.FUNCTIONS, *_CONNECTIVES) and self.peek(1).kind == "("
        if not is_call and not self.at("("):
            return self.name("a number or a lifted variable")
        self.position += is_call
        opening, inner = self.advance(), self.condition()
        if token.text in _CONNECTIVES and self.at_word("for"):
            inner = Spread(inner.span, inner, self.counter())
        self.close(")", opening)
        if token.text in _CONNECTIVES:
            return Logic(self.span_from(token.span), Connective(token.text), (inner,))
        return Function(self.span_from(token.span), token.text, inner) if is_call else inner
