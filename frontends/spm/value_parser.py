"""The tokens, and the grammar of values, amplitudes and their sums."""

from __future__ import annotations

import cmath
import operator
from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import Literal

from ...support.errors import CompileError, did_you_mean
from ...support.limits import Limit
from ...support.parsing import END, Lexicon, TokenParser
from ...support.source import SourceFile, Span
from .syntax import Combination, ValueNode

_LEXICON = Lexicon(
    comment=r"--[^\n]*",
    classes={
        "number": r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?",
        "name": r"[^\W\d][\w'′]*",
        "string": r'"[^"\n]*"',
    },
    symbols=["<->", "::", "⁻¹", *"()[]{}|,:=+-*/^√"],
    keywords=["type", "iso", "let", "in", "inv", "inl", "inr", "tt", "ff"],
    aliases={
        **dict.fromkeys("⊗×·⋅", "*"),
        **dict.fromkeys("↔⟷⇔", "<->"),
        **{"⊕": "+", "−": "-", "⟨": "(", "⟩": ")", "∷": "::", "∣": "|"},
        **{"𝔹": "B", "𝟙": "1", "π": "pi"},
    },
)

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_VALUE_STARTS = ("name", "tt", "ff", "inl", "inr", "(", "[")
_CONSTANTS = {"i": 1j, "pi": complex(cmath.pi)}
_FUNCTIONS = {"sqrt": cmath.sqrt, "exp": cmath.exp, "sin": cmath.sin, "cos": cmath.cos}
_OPERATORS: dict[str, Callable[[complex, complex], complex]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: left / right,
    "^": lambda left, right: left**right,
}
_COST_OF_A_TERM = 10
"""In amplitudes of a simulation, which take that many times less work."""


class ValueParser(TokenParser):
    def __init__(self, file: SourceFile) -> None:
        super().__init__(_LEXICON, file)
        self._ends: dict[int, int] = {}
        self._distributed = 0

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

    def value(self) -> ValueNode:
        start = self.peek().span
        (amplitude, value), *others = self._list_cell()
        if others or amplitude != 1:
            raise CompileError(
                self.span_from(start), "amplitudes may stand only at the end of a right side"
            )
        return value

    def combination(self) -> Combination:
        terms = self._term()
        while self.at("+", "-"):
            terms += self._term()
        return terms

    def _term(self) -> Combination:
        if not self.at("+") and not self._at_amplitude():
            return self._list_cell()
        start, amplitude = self.peek().span, 1 + 0j
        while sign := self.accept("+", "-"):
            amplitude *= -1 if sign.kind == "-" else 1
        while self._at_amplitude():
            amplitude *= self._factor()
            while self.at("/"):
                amplitude = self._operation(amplitude, self._factor)
            # The paper also writes an amplitude straight before its value.
            if not self.accept("*") and not self.at(*_VALUE_STARTS):
                self.fail("'*' and a value after the amplitude")
        terms = self._list_cell()
        return [(_finite(self.span_from(start), operator.mul, amplitude, a), v) for a, v in terms]

    def _at_amplitude(self) -> bool:
        """Names such as `i` may be variables too, so what follows them decides."""
        kind = self.peek().kind
        if kind == "name" and self.peek(1).kind == "(":
            return True
        if kind in ("name", "("):
            return self.peek(self.atom_length()).kind in ("*", "/", "^")
        return kind in ("number", "√", "-")

    def _list_cell(self) -> Combination:
        with self.nested():
            start, head = self.peek().span, self._value_atom()
            return self._build("::", start, head, self._list_cell()) if self.accept("::") else head

    def _value_atom(self) -> Combination:
        token = self.peek()
        if not self.accept(*_VALUE_STARTS):
            self.fail("a value")
        match token.kind:
            case "name":
                return [(1, ValueNode("name", token.span, name=token.text))]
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

    def _tuple(self, items: Sequence[Combination], start: Span) -> Combination:
        built = items[0] if items else self._build("()", start)
        for item in items[1:]:
            built = self._build("pair", start, built, item)
        return built

    def _list(self, items: Sequence[Combination], start: Span) -> Combination:
        built = self._build("[]", start)
        for item in reversed(items):
            built = self._build("::", start, item, built)
        return built

    def _build(
        self,
        kind: Literal["()", "pair", "inl", "inr", "tt", "ff", "[]", "::"],
        start: Span,
        *parts: Combination,
    ) -> Combination:
        """Constructors distribute over sums."""
        span = self.span_from(start)
        if (terms := prod(map(len, parts))) > 1:
            self._distributed += terms - 1
            Limit.AMPLITUDES.check(self._distributed * _COST_OF_A_TERM, span)
        return [
            (prod(a for a, _ in chosen), ValueNode(kind, span, tuple(v for _, v in chosen)))
            for chosen in product(*parts)
        ]

    def _amplitude(self) -> complex:
        total = self._product()
        while self.at("+", "-"):
            total = self._operation(total, self._product)
        return total

    def _product(self) -> complex:
        total = self._factor()
        while self.at("*", "/"):
            total = self._operation(total, self._factor)
        return total

    def _operation(self, left: complex, parse_right: Callable[[], complex]) -> complex:
        symbol = self.advance()
        return _finite(symbol.span, _OPERATORS[symbol.kind], left, parse_right())

    def _factor(self) -> complex:
        with self.nested():
            if self.accept("-"):
                # Unlike negation, this leaves no -0.0 to put sqrt(-1) on the wrong branch.
                return 0 - self._factor()
            if self.accept("+"):
                return self._factor()
            if self.accept("√"):
                return cmath.sqrt(self._factor())
            base = self._amplitude_atom()
            return self._operation(base, self._factor) if self.at("^") else base

    def _amplitude_atom(self) -> complex:
        if number := self.accept("number"):
            return _finite(number.span, lambda: complex(float(number.text)))
        if opening := self.accept("("):
            inner = self._amplitude()
            self.close(")", opening)
            return inner
        name = self.expect("name", "an amplitude")
        if name.text in _CONSTANTS:
            return _CONSTANTS[name.text]
        if name.text not in _FUNCTIONS:
            hint = did_you_mean(name.text, [*_CONSTANTS, *_FUNCTIONS])
            raise CompileError(
                name.span,
                f"{name.text} is not an amplitude: those are built from numbers, i, pi, sqrt, "
                f"exp, sin and cos{hint}",
            )
        if not self.at("("):
            self.fail("'('")
        return _finite(name.span, _FUNCTIONS[name.text], self._amplitude_atom())


def _finite(span: Span, compute: Callable[..., complex], *arguments: complex) -> complex:
    try:
        number = compute(*arguments)
    except ZeroDivisionError:
        raise CompileError(span, "division by zero") from None
    except (OverflowError, ValueError):
        number = complex(cmath.inf)
    if not cmath.isfinite(number):
        raise CompileError(span, "this number is too large")
    return number + 0j
