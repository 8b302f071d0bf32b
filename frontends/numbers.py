"""Compile-time numbers in source: their syntax tree and grammar, conditions and constants."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..support import reals
from ..support.errors import CompileError
from ..support.limits import Limit
from ..support.parsing import Token, TokenParser
from ..support.reals import Real
from ..support.source import Span
from .defines import Defines

OPERATORS = ("+", "-", "*", "/", "%", "^")
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(eq=False, slots=True)
class Node:
    """A language adds its own kinds."""

    span: Span


@dataclass(eq=False, slots=True)
class Literal(Node):
    value: Real


@dataclass(eq=False, slots=True)
class Name(Node):
    text: str


@dataclass(eq=False, slots=True)
class Arithmetic(Node):
    operator: Token
    left: Node
    right: Node


@dataclass(eq=False, slots=True)
class Function(Node):
    name: str
    argument: Node


@dataclass(eq=False, slots=True)
class Condition(Node):
    left: Node
    comparison: str
    right: Node

    def holds(self, left: Real, right: Real) -> bool:
        return COMPARISONS[self.comparison](reals.compare(left, right, self.span), 0)


@dataclass(eq=False, slots=True)
class Choice(Node):
    """A conditional that is settled at compile time."""

    condition: Condition
    then: Node
    otherwise: Node


def arithmetic(symbol: Token, left: Node, right: Node) -> Arithmetic:
    return Arithmetic(left.span.to(right.span), symbol, left, right)


def value_of(node: Node, operand: Callable[[Node], Real]) -> Real:
    """Of a literal, an operation or a function. `operand` knows the language's other nodes too."""
    match node:
        case Arithmetic():
            left, right = operand(node.left), operand(node.right)
            return reals.calculate(node.operator.kind, left, right, node.span)
        case Function():
            return reals.call_function(node.name, operand(node.argument), node.span)
        case _:
            assert isinstance(node, Literal)
            return node.value


def as_integer(value: Real, span: Span) -> int:
    if not isinstance(value, int):
        raise CompileError(span, f"expected an integer, not {reals.format_real(value)}")
    return value


def as_size(value: Real, span: Span, what: str = "size") -> int:
    """A number of qubits or of the parts of a type."""
    size = as_integer(value, span)
    if size < 0:
        raise CompileError(span, f"a {what} cannot be {reals.format_real(size)}")
    Limit.QUBITS.check(size, span)
    return size


def at_choice(parser: TokenParser) -> bool:
    """Whether `if` stands here with a comparison after it. Any other `if` is a program's name."""
    if not parser.at_word("if"):
        return False
    ahead, in_numbers = 1, ("name", "number", "(", ")", "√", *OPERATORS)
    while (token := parser.peek(ahead)).kind in in_numbers and token.text != "if":
        ahead += 1
    return token.kind in COMPARISONS


def parse_condition(parser: TokenParser, side: Callable[[], Node]) -> Condition:
    left = side()
    comparison = parser.accept(*COMPARISONS) or parser.fail("a comparison such as '=='")
    right = side()
    return Condition(left.span.to(right.span), left, comparison.kind, right)


class NumberParser(TokenParser, ABC):
    """The operators. A language brings the literals, brackets and names."""

    @abstractmethod
    def number_atom(self) -> Node: ...

    def check_operand(self, symbol: Token) -> None:
        """Called after `/`, `%` and `^`, to refuse what people would read in two ways."""

    def number(self) -> Node:
        left = self._product()
        while symbol := self.accept("+", "-"):
            left = arithmetic(symbol, left, self._product())
        return left

    def _product(self) -> Node:
        left = self.factor()
        while symbol := self.accept("*", "/", "%"):
            if symbol.kind != "*":
                self.check_operand(symbol)
            left = arithmetic(symbol, left, self.factor())
        return left

    def factor(self) -> Node:
        with self.nested():
            if sign := self.accept("-", "+"):
                return arithmetic(sign, Literal(sign.span, 0), self.factor())
            if root := self.accept("√"):
                argument = self.factor()
                return Function(root.span.to(argument.span), "sqrt", argument)
            base = self.number_atom()
            if symbol := self.accept("^"):
                self.check_operand(symbol)
                return arithmetic(symbol, base, self.factor())
            return base


class Constants:
    """A file's top-level numbers, which may use each other in any order. `-D` replaces them."""

    def __init__(
        self, bodies: Mapping[str, Node], defines: Defines, evaluate: Callable[[Node], Real]
    ) -> None:
        self.bodies = bodies
        self._evaluate = evaluate
        self._values = {name: defines.value_of(name) for name in bodies}
        self._in_progress = set[str]()

    def check(self) -> None:
        for name, body in self.bodies.items():
            self.value(name, body.span)

    def value(self, name: str, use: Span) -> Real:
        if (value := self._values[name]) is None:
            if name in self._in_progress:
                raise CompileError(use, f"{name} is defined in terms of itself")
            self._in_progress.add(name)
            Limit.NESTING.check(len(self._in_progress), use)
            value = self._values[name] = self._evaluate(self.bodies[name])
            self._in_progress.remove(name)
        return value
