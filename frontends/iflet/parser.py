"""The grammar of terms and patterns. A name means its latest definition above it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import groupby
from typing import TypeVar

from ...support import reals
from ...support.errors import CompileError, did_you_mean
from ...support.parsing import END, Token
from ...support.source import SourceFile
from ..numbers import parse_condition
from . import syntax
from .number_parser import NumberParser
from .syntax import WORD, Node, Sort

Item = TypeVar("Item")

Prelude = Callable[[], Mapping[str, syntax.Definition]]

_ROOT = re.compile("sqrt")
_TIMES = re.compile("x")
_IDENTITY = re.compile(r"id(?:_?[0-9]+|[₀-₉]+)?(?=x|(?![\w'′]))")
_IMAGINARY = re.compile(r"i(?=x|(?![\w'′]))")
_ONE = re.compile(r"1(?![0-9])")
_QUBITS = re.compile(r"q[0-9]+\b")
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "idq_")


class Parser(NumberParser):
    def __init__(self, file: SourceFile, scope: syntax.Scope, prelude: Prelude) -> None:
        super().__init__(file, scope)
        self._prelude = prelude
        self._has_variables = False
        self._in_pattern = False
        self._in_choice = False
        """The next `else` outside brackets belongs to a compile-time `if`."""

    def whole_term(self) -> Node:
        term = self.term()
        self.expect(END, "';', 'x' or the end of the file")
        return term

    def name(self) -> Token:
        return self.take(WORD) or self.fail("a name")

    def bracketed(self, opener: str, closer: str, item: Callable[[], Item]) -> list[Item]:
        opening = self.expect(opener)
        items = [] if self.at(closer) else [self._branch(False, item)]
        while self.accept(","):
            items.append(self._branch(False, item))
        self.close(closer, opening)
        return items

    def term(self) -> Node:
        return self._within(False, self._sequence)

    def pattern(self) -> Node:
        return self._within(True, self._composition)

    def _within(self, in_pattern: bool, rule: Callable[[], Item]) -> Item:
        outer, self._in_pattern = self._in_pattern, in_pattern
        node = rule()
        self._in_pattern = outer
        return node

    def _branch(self, in_choice: bool, rule: Callable[[], Item]) -> Item:
        outer, self._in_choice = self._in_choice, in_choice
        node = rule()
        self._in_choice = outer
        return node

    def _composition(self) -> Node:
        parts = [self._sequence()]
        while self._in_pattern and self.accept("."):
            parts.append(self._sequence())
        return _chain(".", parts)

    def _sequence(self) -> Node:
        rows = [self._factors()]
        while self.accept(";"):
            rows.append(self._factors())
        if self._in_pattern and len(rows) > 1:
            return _sequences_between_kets(rows)
        return _chain(";", [_chain("x", row) for row in rows])

    def _factors(self) -> list[Node]:
        factors = [self._power()]
        while self.accept("⊗") or self.take(_TIMES):
            factors.append(self._power())
        return factors

    def _tensor(self) -> Node:
        return _chain("x", self._factors())

    def _power(self) -> Node:
        first = self.peek().span
        node = self._atom()
        while True:
            if self.accept("^"):
                exponent = self.exponent()
                if self.at("/", "*"):
                    raise CompileError(self.peek().span, "put the exponent in brackets: t ^ (1/2)")
                node = syntax.Power(self.span_from(first), node, exponent)
            elif dagger := self.accept("†"):
                node = syntax.Power(self.span_from(first), node, syntax.Literal(dagger.span, -1))
            elif self.at("[") and self._has_variables:
                node = self._brackets_after(node)
            else:
                return node

    def _brackets_after(self, head: Node) -> Node:
        if isinstance(head, syntax.Variable) and (not head.gate or self.at_position()):
            return self.index(head)
        arguments = self.bracketed("[", "]", self._composition)
        span = self.span_from(head.span)
        return syntax.Apply(span, head, syntax.Chain(span, "x", arguments))

    def _atom(self) -> Node:
        with self.nested():
            token = self.peek()
            if self.accept("("):
                inner = self._branch(False, self._composition)
                self.close(")", token)
                return inner
            if self.accept("ket"):
                return syntax.Ket(token.span, token.text[1:-1].replace("−", "-"))
            if self.accept("-"):
                pis = 1 if self.take(_ONE) else Fraction(3, 2) if self.take(_IMAGINARY) else None
                return self._phase(token, pis or self.fail("1 or i"))
            if self.accept("√"):
                return self._root(token)
            spelling = WORD.match(self.file.text, token.span.start)
            if spelling is None or token.kind == END:
                self.fail("a pattern" if self._in_pattern else "a term")
            if spelling[0] == "if" and self.peek(1).text == "let":
                return self._if_let()
            if spelling[0] in self.parameters or self._is_gate(spelling[0]):
                return self._use(self.name())
            if self._is_implicit_gate(spelling[0]):
                return self._implicit_gate(spelling[0])
            return self._built_in(token)

    def _is_gate(self, name: str) -> bool:
        """A plain gate named `ph` or `sqrt` leaves `ph(a)` and `sqrt(t)` as they are."""
        definition = self.scope.gates.get(name)
        if definition and not definition.parameters and name in ("ph", "Ph", "sqrt"):
            return self.peek(1).kind != "("
        return definition is not None

    def _is_implicit_gate(self, name: str) -> bool:
        """Whether it is the prelude's, or a root as phase-rs reads `sqrtZ`."""
        stem = name
        while stem.startswith("sqrt") and stem != "sqrt" and stem not in self.scope.gates:
            stem = stem.removeprefix("sqrt")
        if stem == name and not name[0].isupper():
            return False
        if not self._has_variables or self.peek(1).kind == "(":
            return stem != name or name in self._prelude()
        found = self.scope.gates.get(stem) or self._prelude().get(stem)
        parameter = self.parameters.get(stem)
        return parameter.sort is Sort.TERM if parameter else bool(found and not found.parameters)

    def _implicit_gate(self, spelling: str) -> Node:
        """Programs may give such a name to a variable, so its use decides what it is."""
        first = self.peek().span
        may_be_variable = self._has_variables and self.peek(1).kind != "("
        outer, self._has_variables = (
            self._has_variables,
            self._has_variables and not may_be_variable,
        )
        gate = self._root(root) if (root := self.take(_ROOT)) else self._use(self.name())
        self._has_variables = outer
        if not may_be_variable:
            return gate
        variable = self._variable(Token("word", spelling, self.span_from(first)))
        variable.gate = gate
        return variable

    def _built_in(self, token: Token) -> Node:
        if identity := self.take(_IDENTITY):
            is_bare = identity.text == "id"
            width = self.number_atom() if is_bare and self.at("(") else _count_in(identity)
            return syntax.Identity(self.span_from(token.span), width)
        if self.take(_IMAGINARY):
            return self._phase(token, Fraction(1, 2))
        name = self.name()
        match name.text:
            case "ph" | "Ph" if self.at("("):
                angle = self.number_atom()
                return syntax.Phase(self.span_from(name.span), angle)
            case "sqrt":
                return self._root(name)
            case "if":
                return self._choice(name)
            case "for" | "tensor":
                return self._loop(name)
            case "fun" | "proc":
                return self._abstraction(name)
            case "scratch" if self._has_variables and self.at("[") and not self.at_position():
                return self._scratch(name)
            case "let" if self._has_variables:
                return self._let(name)
            case _ if self._has_variables and not self.at("("):
                return self._variable(name)
            case _:
                hint = did_you_mean(
                    name.text, [*self.scope.gates, *self.parameters, *self._prelude()]
                )
                raise CompileError(name.span, f"there is no gate named {name.text} above{hint}")

    def _phase(self, first: Token, pis: reals.Rational) -> Node:
        span = self.span_from(first.span)
        return syntax.Phase(span, syntax.Literal(span, reals.WithPi(0, pis)))

    def _root(self, keyword: Token) -> Node:
        base = self._atom()
        half = syntax.Literal(keyword.span, Fraction(1, 2))
        return syntax.Power(self.span_from(keyword.span), base, half)

    def _use(self, name: Token) -> Node:
        if parameter := self.parameters.get(name.text):
            if parameter.sort not in (Sort.TERM, Sort.PATTERN):
                raise CompileError(name.span, f"{name.text} stands for numbers, not for a term")
            return syntax.Reference(name.span, parameter)
        definition = self.scope.gates.get(name.text) or self._prelude()[name.text]
        arguments: list[Node] = []
        if definition.parameters or self.at("("):
            signature = ", ".join(f"{each.name}: {each.sort}" for each in definition.parameters)
            wanted = f"{name.text} takes ({signature})"
            self.expect("(", f"'(', since {wanted}")
            for parameter in definition.parameters:
                if arguments:
                    self.expect(",", f"',', since {wanted}")
                arguments.append(self._argument(parameter.sort))
            self.expect(")", f"')', since {wanted}")
        return syntax.Use(self.span_from(name.span), definition, arguments)

    def _argument(self, sort: Sort) -> Node:
        rules = {Sort.TERM: self.term, Sort.PATTERN: self.pattern, Sort.ANGLES: self.angles}
        return self._branch(False, rules.get(sort, self.number))

    def _if_let(self) -> Node:
        first, _ = self.advance(), self.advance()
        pattern = self.pattern()
        scrutinee = self._tensor() if self._has_variables and self.accept("=") else None
        self.expect_word("then")
        body = self._within(False, self._factors)
        # In a pattern, phase-rs ends the body before a ket: `if let p then t x |1>`.
        kets = (k for k, factor in enumerate(body) if k and self._in_pattern and _has_ket(factor))
        end = next(kets, len(body))
        has_else = end == len(body) and not self._in_choice and self.accept_word("else")
        otherwise = self._within(False, self._tensor) if has_else else None
        span = first.span.to((otherwise or body[end - 1]).span)
        term = syntax.IfLet(span, pattern, scrutinee, _chain("x", body[:end]), otherwise)
        return _chain("x", [term, *body[end:]])

    def _choice(self, keyword: Token) -> Node:
        condition = parse_condition(self, self.number)
        self.expect_word("then")
        then = self._branch(True, self._tensor)
        self.expect_word("else")
        otherwise = self._tensor()
        span = self.span_from(keyword.span)
        return syntax.Choice(span, condition, then, otherwise)

    def _loop(self, keyword: Token) -> Node:
        name = self.expect("word", "a counter")
        self.expect_word("in")
        first, _, last = self.number(), self.expect(".."), self.number()
        self.expect_word("do")
        counter, outer = syntax.Parameter(name.span, name.text, Sort.INT), self.parameters
        self.parameters = outer | {name.text: counter}
        body = self._tensor()
        self.parameters = outer
        symbol = ";" if keyword.text == "for" else "x"
        return syntax.Loop(self.span_from(keyword.span), symbol, counter, first, last, body)

    def _abstraction(self, keyword: Token) -> Node:
        variables = self._variables()
        self.expect("->")
        outer, self._has_variables = self._has_variables, True
        body = self.term()
        self._has_variables = outer
        span = self.span_from(keyword.span)
        return syntax.Abstraction(span, keyword.text == "fun", variables, body)

    def _scratch(self, keyword: Token) -> Node:
        variables, _, body = self._variables(), self.expect_word("in"), self._tensor()
        return syntax.Scratch(self.span_from(keyword.span), variables, body)

    def _variables(self) -> list[syntax.Variable]:
        return self.bracketed("[", "]", lambda: self._variable(self.expect("word", "a variable")))

    def _variable(self, name: Token) -> syntax.Variable:
        taken = self.scope.gates, self.scope.constants, self.parameters, ("i", "id")
        if any(name.text in names for names in taken):
            raise CompileError(name.span, f"{name.text} is taken, so it cannot name a variable")
        width = None
        if self.accept(":"):
            if self.accept_word("q") and self.at("("):
                width = self.number_atom()
            else:
                width = _count_in(self.take(_QUBITS) or self.fail("a type such as q2 or q(n)"))
        return syntax.Variable(name.span, name.text, width)

    def _let(self, keyword: Token) -> Node:
        copattern, _, bound = self._tensor(), self.expect("="), self._tensor()
        self.expect_word("in")
        body = self._tensor()
        return syntax.Let(self.span_from(keyword.span), copattern, bound, body)


def _count_in(token: Token) -> Node:
    """The number in `id3` or `q3`."""
    digits = token.text.translate(_DIGITS) or "1"
    return syntax.Literal(token.span, reals.parse_number(digits, token.span))


def _chain(symbol: str, parts: list[Node]) -> Node:
    span = parts[0].span.to(parts[-1].span)
    return syntax.Chain(span, symbol, parts) if len(parts) > 1 else parts[0]


def _has_ket(node: Node) -> bool:
    if isinstance(node, syntax.Chain) and node.symbol != ";":
        return any(_has_ket(part) for part in node.parts)
    return isinstance(node, syntax.Ket)


def _sequences_between_kets(rows: list[list[Node]]) -> Node:
    """In a pattern, phase-rs reads `|1> x A; B` as `|1> x (A; B)`."""
    placed = [(index, factor) for index, row in enumerate(rows) for factor in row]
    if any(_has_ket(row[-1]) for row in rows[:-1]) or any(_has_ket(row[0]) for row in rows[1:]):
        return _chain(";", [_chain("x", row) for row in rows])
    factors: list[Node] = []
    for _, run in groupby(placed, lambda each: _has_ket(each[1])):
        steps = groupby(run, lambda each: each[0])
        factors.append(_chain(";", [_chain("x", [node for _, node in row]) for _, row in steps]))
    return _chain("x", factors)
