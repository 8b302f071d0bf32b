"""The compile-time half of elaboration: numbers, lists of angles, conditions and loops."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping

from ...support import reals
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.source import Span
from ..numbers import as_integer, as_size, value_of
from . import syntax
from .syntax import Node
from .terms import Term

Value = reals.Real | list[reals.Real] | Term
Bindings = dict[syntax.Parameter, Value]


class Evaluator(ABC):
    def __init__(self, defined: Mapping[syntax.Constant, reals.Real]) -> None:
        self._constants = dict(defined)
        self._iterations = 1
        """The product of the lengths of the loops around here."""
        self._work_left = Limit.GATES.most

    @abstractmethod
    def term(self, node: Node, bindings: Bindings) -> Term: ...

    @abstractmethod
    def pattern(self, node: Node, bindings: Bindings) -> Term: ...

    def spend(self, work: int, span: Span) -> None:
        """Work that makes no gate must end too."""
        self._work_left -= work
        if self._work_left < 0:
            raise Limit.GATES.exceeded(span)

    def constant(self, constant: syntax.Constant) -> reals.Real:
        if constant not in self._constants:
            self._constants[constant] = self.number(constant.body, {})
        return self._constants[constant]

    def number(self, node: Node, bindings: Bindings) -> reals.Real:
        match node:
            case syntax.Literal():
                return node.value
            case syntax.Reference():
                value = bindings[node.parameter]
                assert not isinstance(value, list | Term)
                return value
            case syntax.ConstantUse():
                return self.constant(node.constant)
            case syntax.Measure(name="length"):
                return len(self.angles(node.argument, bindings))
            case syntax.Measure():
                pattern = self.pattern(node.argument, bindings)
                return pattern.width if node.name == "width" else pattern.free
            case syntax.Index():
                angles = self.angles(node.whole, bindings)
                return angles[self.positions(node, len(angles), bindings)][0]
            case _:
                self.spend(3, node.span)
                return value_of(node, lambda operand: self.number(operand, bindings))

    def integer(self, node: Node, bindings: Bindings) -> int:
        return as_integer(self.number(node, bindings), node.span)

    def width(self, node: Node, bindings: Bindings) -> int:
        return as_size(self.number(node, bindings), node.span, "width")

    def positions(self, node: syntax.Index, length: int, bindings: Bindings) -> slice:
        """A slice that ends just before it starts is empty."""
        first = self.integer(node.position, bindings)
        last = self.integer(node.last, bindings) if node.last else first
        if not 0 <= first <= last + 1 <= length:
            ends = [reals.format_real(first), reals.format_real(last)]
            missing = f"slice {'..'.join(ends)}" if node.last else f"position {ends[0]}"
            whole = node.whole.span.text
            raise CompileError(node.span, f"{whole} has length {length}, so no {missing}")
        return slice(first, last + 1)

    def angles(self, node: Node, bindings: Bindings) -> list[reals.Real]:
        if isinstance(node, syntax.Angles):
            return [self.number(element, bindings) for element in node.elements]
        if isinstance(node, syntax.Index):
            whole = self.angles(node.whole, bindings)
            self.spend(len(whole) // 8, node.span)
            return whole[self.positions(node, len(whole), bindings)]
        assert isinstance(node, syntax.Reference)
        value = bindings[node.parameter]
        assert isinstance(value, list)
        return value

    def chosen(self, node: syntax.Choice, bindings: Bindings) -> Node:
        condition = node.condition
        left, right = self.number(condition.left, bindings), self.number(condition.right, bindings)
        return node.then if condition.holds(left, right) else node.otherwise

    def iterations(self, node: syntax.Loop, bindings: Bindings) -> Iterator[Bindings]:
        first, last = self.integer(node.first, bindings), self.integer(node.last, bindings)
        outer = self._iterations
        self._iterations *= max(1, last - first + 1)
        Limit.GATES.check(self._iterations, node.span)
        self.spend(2 * max(0, last - first + 1), node.span)
        for counter in range(first, last + 1):
            yield bindings | {node.counter: counter}
        self._iterations = outer
