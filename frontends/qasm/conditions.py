"""Turns the condition of an `if` into nested tests of one bit each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from openqasm3 import ast
from qiskit_qasm3_import.exceptions import raise_from_node

from ...dialects.gate.circuit import Bit, Block, If, walk
from ...support.limits import Limit
from .expressions import COMPARISONS, Resolver


@dataclass(frozen=True)
class Conditions:
    resolver: Resolver
    bits_of: Callable[[ast.Expression], Sequence[Bit]]
    count: Callable[[int], None]
    """Is told of the steps that arms are copied to."""

    def branch(self, test: ast.Expression, then: Block, otherwise: Block) -> Block:
        if not self.resolver.reads_bits(test):
            return then if self.resolver.truth(test) else otherwise
        match test:
            case ast.UnaryExpression() if test.op.name in ("!", "~"):
                if test.op.name == "~":
                    self._require_single(test.expression)
                return self.branch(test.expression, otherwise, then)
            case ast.Cast(type=ast.BoolType()):
                return self.branch(test.argument, then, otherwise)
            case ast.BinaryExpression() if test.op.name in COMPARISONS:
                return self._comparison(test, then, otherwise)
            case ast.BinaryExpression() if test.op.name in ("&&", "||", "&", "|", "^"):
                return self._connective(test, test.op.name, then, otherwise)
            case _:
                return self._compare(self._number(test), 0, then, otherwise, then)

    def _connective(
        self, test: ast.BinaryExpression, operator: str, then: Block, otherwise: Block
    ) -> Block:
        if len(operator) == 1:
            self._require_single(test.lhs)
            self._require_single(test.rhs)
        if operator == "^":
            self._count_copies(then + otherwise, 1)
            inner = self.branch(test.rhs, otherwise, then), self.branch(test.rhs, then, otherwise)
            return self.branch(test.lhs, *inner)
        if "&" in operator:
            self._count_copies(otherwise, 1)
            return self.branch(test.lhs, self.branch(test.rhs, then, otherwise), otherwise)
        self._count_copies(then, 1)
        return self.branch(test.lhs, then, self.branch(test.rhs, then, otherwise))

    def _comparison(self, test: ast.BinaryExpression, then: Block, otherwise: Block) -> Block:
        holds = COMPARISONS[test.op.name]
        arms = [then if holds(sign, 0) else otherwise for sign in (-1, 0, 1)]
        subject, other = test.lhs, test.rhs
        if not self.resolver.reads_bits(subject):
            subject, other, arms = other, subject, arms[::-1]
        if self.resolver.reads_bits(other) and test.op.name in ("==", "!="):
            return self._connective(test, "^", arms[0], arms[1])
        value = self.resolver.visit(other)[0]
        if not isinstance(value, int):
            raise_from_node(test, "bits can only be compared with a constant integer")
        if isinstance(subject, ast.BinaryExpression | ast.UnaryExpression):
            self._require_single(subject)
            if_0, if_1 = (arms[1 + (bit > value) - (bit < value)] for bit in (0, 1))
            return self.branch(subject, if_1, if_0)
        return self._compare(self._number(subject), value, *arms)

    def _number(self, node: ast.Expression) -> Sequence[Bit]:
        """The bits of an unsigned number, lowest first."""
        if not isinstance(node, ast.Cast):
            return self.bits_of(node)
        if not isinstance(node.type, ast.UintType):
            raise_from_node(node, "a register can only be cast to uint or bool")
        size = None if node.type.size is None else self.resolver.integer(node.type.size)
        return self._number(node.argument)[:size]

    def _require_single(self, node: ast.Expression) -> None:
        """Bitwise operators are checked when they are turned into tests themselves."""
        if not self.resolver.reads_bits(node):
            is_single = self.resolver.visit(node)[0] in (0, 1)
        else:
            is_operation = isinstance(node, ast.BinaryExpression | ast.UnaryExpression)
            is_single = is_operation or len(self._number(node)) == 1
        if not is_single:
            raise_from_node(node, "this operator is supported on single bits only")

    def _compare(
        self, bits: Sequence[Bit], value: int, less: Block, equal: Block, greater: Block
    ) -> Block:
        if not 0 <= value < 1 << len(bits):
            return greater if value < 0 else less
        ones = value.bit_count()
        self._count_copies(less, ones - 1)
        self._count_copies(greater, len(bits) - ones - 1)
        self.count(len(bits))
        Limit.NESTING.check(len(bits))
        for index, bit in enumerate(bits):
            equal = (If(bit, equal, less) if value >> index & 1 else If(bit, greater, equal),)
        return equal

    def _count_copies(self, block: Block, copies: int) -> None:
        if copies > 0:
            self.count(copies * sum(1 for _ in walk(block)))
