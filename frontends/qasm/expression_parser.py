"""Parses OpenQASM's expressions and types."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import TypeVar

from ...support.errors import CompileError, did_you_mean
from ...support.limits import Limit
from ...support.parsing import Lexicon, Token, TokenParser
from ...support.reals import parse_number
from ...support.source import SourceFile, Span
from . import syntax as ast
from .operators import FUNCTIONS
from .scopes import Scopes
from .syntax import Expression, Role, TypeName
from .values import BOOL, INT, NANOSECONDS, Duration, Real, Type, Value, Whole

Item = TypeVar("Item")

COMMENT = r"//.*|/\*[\s\S]*?\*/"
ASSIGNMENTS = frozenset(f"{each}=" for each in ("", *"+-*/%&|^", "**", "<<", ">>"))
SCALARS = frozenset({"bit", "bool", "int", "uint", "float", "angle", "duration", "stretch"})

_LEVELS = ("++", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %")
_BINDING = {symbol: level for level, symbols in enumerate(_LEVELS) for symbol in symbols.split()}

_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_LEXICON = Lexicon(
    comment=COMMENT,
    classes={
        "name": r"[^\W\d]\w*",
        "number": r"0[xX](?:_?[0-9a-fA-F])+|0[bB](?:_?[01])+|0o(?:_?[0-7])+"
        rf"|(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?{_DIGITS})?",
        "physical": r"\$[0-9]+",
        "string": r""""[^"\n]*"|'[^'\n]*'""",
    },
    symbols=[*_BINDING, *ASSIGNMENTS, *"()[]{},;:@!~#", "**", "->", "/*"],
)


class ExpressionParser(TokenParser):
    def __init__(self, file: SourceFile, scopes: Scopes) -> None:
        super().__init__(_LEXICON, file)
        self.scopes = scopes
        self.subroutine_calls = 0
        self._powers = ("**", "^") if scopes.is_version_2 else ("**",)
        self._last_variable: Token | None = None
        """The last name that was no constant."""

    def keyword(self) -> str:
        """The next token, if it is one."""
        text = self.peek().text
        return text if text in self.scopes.keywords else ""

    def listed(self, item: Callable[[], Item], *ends: str) -> tuple[Item, ...]:
        """Separated by commas, up to one of the tokens."""
        items: list[Item] = []
        while self.peek().kind not in ends:
            items.append(item())
            if not self.accept(","):
                break
        return tuple(items)

    def bracketed(self, brackets: str, item: Callable[[], Item]) -> tuple[Item, ...]:
        opening = self.expect(brackets[0])
        with self.nested():
            items = self.listed(item, brackets[1])
        self.close(brackets[1], opening)
        return items

    def enclosed(self, brackets: str, item: Callable[[], Item]) -> Item:
        opening = self.expect(brackets[0])
        with self.nested():
            inner = item()
        self.close(brackets[1], opening)
        return inner

    def expression(self, lowest: int = 0) -> Expression:
        left = self._unary()
        while (level := _BINDING.get(self.peek().kind, -1)) >= lowest:
            symbol = self.advance().kind
            right = self.expression(level + 1)
            left = ast.Binary(left.span.to(right.span), symbol, left, right)
        return left

    def constant(self) -> Expression:
        before = self._last_variable
        expression = self.expression()
        if (name := self._last_variable) is not before and name is not None:
            raise CompileError(
                name.span, f"a constant is needed here, and {name.text} is not const"
            )
        return expression

    def value(self) -> Expression:
        """What may stand on the right of `=`."""
        first = self.peek()
        if self.at("{"):
            items = self.bracketed("{}", self.value)
            return ast.Braces(self.span_from(first.span), items)
        if self.keyword() != "measure":
            return self.expression()
        if isinstance(self.scopes.inside, ast.GateDefinition):
            raise CompileError(first.span, "a gate cannot measure")
        self.advance()
        qubits = self.operand()
        return ast.Measurement(self.span_from(first.span), qubits)

    def operand(self) -> Expression:
        """Names qubits."""
        if self.at("physical"):
            return self._primary()
        token = self.expect("name", "a qubit")
        symbol = self.scopes.variable(token)
        if symbol.role is not Role.QUBITS and symbol.role is not Role.ALIAS:
            raise CompileError(
                token.span, f"expected qubits, but {token.text} is {symbol.role.value}"
            )
        inside = self.scopes.inside
        if isinstance(inside, ast.GateDefinition) and symbol.role is Role.QUBITS and self.at("["):
            raise CompileError(token.span, f"{token.text} is a single qubit, so it has no index")
        return self.indexed(ast.Name(token.span, symbol))

    def indexed(self, target: Expression) -> Expression:
        while self.at("["):
            if (digits := self.peek(1)).kind == "number" and self.peek(2).kind == "]":
                # Most of a long file is this.
                self.position += 3
                indices = (ast.Literal(digits.span, _number(digits)),)
            else:
                indices = self.bracketed("[]", self.index)
            target = ast.Index(self.span_from(target.span), target, indices)
            if not indices:
                raise CompileError(target.span, "an index is missing")
        return target

    def index(self) -> Expression | ast.Range:
        first = self.peek().span
        if self.at("{"):
            return self.value()
        parts = [None if self.at(":") else self.expression()]
        while len(parts) < 3 and self.accept(":"):
            parts.append(None if self.at(":", ",", "]") else self.expression())
        if len(parts) == 1 and parts[0]:
            return parts[0]
        step = parts[1] if len(parts) == 3 else None
        return ast.Range(self.span_from(first), parts[0], step, parts[-1])

    def designator(self) -> Expression | None:
        return self.enclosed("[]", self.constant) if self.at("[") else None

    def type_name(self) -> TypeName:
        kind = self.keyword()
        if kind == "complex":
            raise CompileError(self.peek().span, "complex numbers are not supported")
        if kind not in SCALARS and kind != "array":
            self.fail("a type")
        self.advance()
        if kind == "array":
            return self.enclosed("[]", self._array)
        return TypeName(
            kind, None if kind in ("bool", "duration", "stretch") else self.designator()
        )

    def _array(self) -> TypeName:
        if self.keyword() == "array":
            self.fail("the type of an element")
        element = self.type_name()
        self.expect(",")
        if not self.accept("#"):
            sizes = self.listed(self.constant, "]") or self.fail("a size")
            return element._replace(dimensions=sizes)
        self.expect_word("dim")
        self.expect("=")
        self.constant()
        return element._replace(dimensions=())

    def braced(self) -> ast.Statements:
        raise NotImplementedError

    def _unary(self) -> Expression:
        if sign := self.accept("-", "+", "!", "~"):
            with self.nested():
                operand = self._unary()
            span = self.span_from(sign.span)
            return operand if sign.kind == "+" else ast.Unary(span, sign.kind, operand)
        base = self.indexed(self._primary())
        if not self.accept(*self._powers):
            return base
        with self.nested():
            exponent = self._unary()
        return ast.Binary(self.span_from(base.span), "**", base, exponent)

    def _primary(self) -> Expression:
        token = self.peek()
        match token.kind:
            case "number":
                return self._quantity(self.advance())
            case "name":
                return self._named(token)
            case "(":
                return self.enclosed("()", self.expression)
            case "physical":
                self._use_other_qubits(token)
                Limit.QUBITS.check((number := float(token.text[1:])) + 1, token.span)
                return ast.Physical(self.advance().span, int(number))
            case "string" if re.fullmatch(r"[01]+(?:_[01]+)*", token.text[1:-1]):
                digits = self.advance().text[1:-1].replace("_", "")
                return ast.Literal(token.span, Whole(Type("bit", len(digits)), int(digits, 2)))
            case _:
                self.fail("an expression")

    def _use_other_qubits(self, user: Token) -> None:
        if isinstance(self.scopes.inside, ast.GateDefinition):
            raise CompileError(user.span, "a gate can only apply other gates to its own qubits")
        if self.scopes.inside:
            self.scopes.inside.is_quantum = True

    def _quantity(self, digits: Token) -> Expression:
        value, unit = _number(digits), self.peek()
        if unit.text == "im":
            raise CompileError(unit.span, "complex numbers are not supported")
        if unit.text == "dt" or unit.text in NANOSECONDS:
            amount = float(digits.text) if digits.text[1:2] not in tuple("xXbBo") else math.inf
            if math.isinf(amount):
                raise CompileError(digits.span, "this is no length of time")
            value = Duration(amount, "us" if self.advance().text[0] in "µμ" else unit.text)
        return ast.Literal(self.span_from(digits.span), value)

    def _named(self, token: Token) -> Expression:
        keyword = self.keyword()
        if keyword in SCALARS or keyword == "complex":
            type, operand = self.type_name(), self.enclosed("()", self.expression)
            return ast.Cast(self.span_from(token.span), type, operand)
        if keyword not in ("", "true", "false", "durationof", "pow"):
            self.fail("an expression")
        self.advance()
        if keyword in ("true", "false"):
            return ast.Literal(token.span, Whole(BOOL, int(keyword == "true")))
        if keyword == "durationof":
            before = self._last_variable
            with self.scopes.level():
                self.enclosed("()", self.braced)
            self._last_variable = before
            return ast.Literal(self.span_from(token.span), Duration(math.nan))
        if self.at("("):
            return self._call(token)
        symbol = self.scopes.variable(token)
        if symbol.role is not Role.CONSTANT and symbol.role is not Role.INPUT:
            self._last_variable = token
        return ast.Name(token.span, symbol)

    def _call(self, name: Token) -> Expression:
        before, subroutine = self._last_variable, self.scopes.subroutine(name.text)
        arguments = self.bracketed("()", self.expression)
        span = self.span_from(name.span)
        if subroutine is not None:
            if subroutine.is_quantum:
                self._use_other_qubits(name)
            self._last_variable = name
            self.subroutine_calls += 1
            wanted = len(subroutine.parameters)
        elif name.text == "sizeof":
            self._last_variable = before
            wanted = 2 if arguments[1:] else 1
        elif (wanted := FUNCTIONS.get(name.text)) is None:
            hint = did_you_mean(name.text, FUNCTIONS)
            raise CompileError(name.span, f"the function {name.text} is not defined{hint}")
        check_count(span, name.text, "argument", wanted, len(arguments))
        return ast.Call(span, subroutine or name.text, arguments)


def check_count(span: Span, name: str, noun: str, wanted: int, given: int) -> None:
    if wanted != given:
        raise CompileError(span, f"{name} takes {wanted} {noun}{'s' * (wanted != 1)}, not {given}")


def _number(token: Token) -> Value:
    text = token.text
    if len(text) < 20 and text.isdecimal():
        return Whole(INT, int(text))
    text = text.replace("_", "").lower()
    if text.isdecimal():
        return Whole(INT, int(parse_number(text, token.span)))
    if text[1] in "xbo":
        Limit.NUMBER_BITS.check((number := int(text, 0)).bit_length(), token.span)
        return Whole(INT, number)
    if math.isinf(real := float(text)):
        raise CompileError(token.span, "this number is too large")
    return Real(real)
