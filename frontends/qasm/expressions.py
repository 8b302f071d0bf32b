"""Qiskit's resolver of expressions, with functions, powers, and slices that are never cut short."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, cast

from openqasm3 import ast
from qiskit_qasm3_import import types
from qiskit_qasm3_import.exceptions import raise_from_node
from qiskit_qasm3_import.expression import ValueResolver
from qiskit_qasm3_import.state import State, physical_qubit_index

from ...support.limits import Limit

Typed = tuple[Any, types.Type]

REAL = types.Float(const=True)
INTEGER = types.Int(const=True)

_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "arcsin": math.asin,
    "arccos": math.acos,
    "arctan": math.atan,
    "exp": math.exp,
    "log": math.log,
    "ln": math.log,
    "sqrt": math.sqrt,
    "floor": math.floor,
    "ceiling": math.ceil,
}

COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Resolver(ValueResolver):
    def __init__(self, state: State, *, is_version_2: bool) -> None:
        super().__init__(state, strict=False)
        self.rounded: list[ast.QASMNode] = []
        """The divisions of integers that had a remainder."""
        self._is_version_2 = is_version_2

    def real(self, node: ast.Expression) -> float:
        value, kind = self.resolve(node)
        if not isinstance(kind, types.Int | types.Uint | types.Float | types.Angle):
            raise_from_node(node, f"expected a number, not {kind.pretty()}")
        if not math.isfinite(value):
            raise_from_node(node, "this number is too large")
        return float(value)

    def integer(self, node: ast.Expression) -> int:
        value, kind = self.resolve(node)
        if not isinstance(kind, types.Int | types.Uint):
            raise_from_node(node, f"expected an integer, not {kind.pretty()}")
        return value

    def number(self, node: ast.Expression, kind: ast.ClassicalType) -> float:
        """The value of something declared with this type."""
        match kind:
            case ast.IntType() | ast.UintType():
                return self.integer(node)
            case ast.FloatType() | ast.AngleType(size=None):
                return self.real(node)
            case _:
                raise_from_node(node, "a number must be an int, uint, float or angle of no size")

    def truth(self, node: ast.Expression) -> bool:
        """A condition that reads no bits."""
        match node:
            case ast.BooleanLiteral():
                return node.value
            case ast.UnaryExpression() if node.op.name == "!":
                return not self.truth(node.expression)
            case ast.BinaryExpression() if node.op.name == "&&":
                return self.truth(node.lhs) and self.truth(node.rhs)
            case ast.BinaryExpression() if node.op.name == "||":
                return self.truth(node.lhs) or self.truth(node.rhs)
            case ast.BinaryExpression() if node.op.name in COMPARISONS:
                return COMPARISONS[node.op.name](self.real(node.lhs), self.real(node.rhs))
            case _:
                return self.real(node) != 0

    def reads_bits(self, node: ast.Expression) -> bool:
        match node:
            case ast.BinaryExpression():
                return self.reads_bits(node.lhs) or self.reads_bits(node.rhs)
            case (
                ast.UnaryExpression(expression=inner)
                | ast.Cast(argument=inner)
                | ast.IndexExpression(collection=inner)
            ):
                return self.reads_bits(inner)
            case ast.Identifier():
                return isinstance(self.visit(node)[1], types.Bit | types.BitArray)
            case _:
                return False

    def qubits(self, node: ast.QASMNode) -> tuple[list[Any], bool]:
        """Qiskit's objects for them, and whether they are written as an array."""
        value, kind = self.visit(node)
        if isinstance(kind, types.QubitArray):
            return list(value), True
        if not isinstance(kind, types.Qubit | types.HardwareQubit):
            raise_from_node(node, f"expected qubits, not {kind.pretty()}")
        return [value], False

    def bits(self, node: ast.QASMNode) -> list[Any]:
        value, kind = self.visit(node)
        if not isinstance(kind, types.Bit | types.BitArray):
            raise_from_node(node, f"expected bits, not {kind.pretty()}")
        return list(value) if isinstance(kind, types.BitArray) else [value]

    def integers(self, node: ast.QASMNode, length: int | None = None) -> range | tuple[int, ...]:
        """A set or a range. In an array of that length, negative numbers count from the end."""
        if isinstance(node, ast.DiscreteSet):
            return tuple(map(self.integer, node.values))
        if not isinstance(node, ast.RangeDefinition):
            raise_from_node(node, "expected a range or a set of integers")
        step = 1 if node.step is None else self.integer(node.step)
        if not step:
            raise_from_node(node, "the step of a range cannot be 0")
        ends: list[int] = []
        for end, default in zip(
            (node.start, node.end), (0, -1)[:: 1 if step > 0 else -1], strict=True
        ):
            if end is None and length is None:
                raise_from_node(node, "this range needs both its ends")
            number = default if end is None else self.integer(end)
            ends.append(number + length if length is not None and number < 0 else number)
        return range(ends[0], ends[1] + (1 if step > 0 else -1), step)

    def visit_Identifier(self, node: ast.Identifier) -> Typed:
        Limit.QUBITS.check(physical_qubit_index(node.name) or 0)
        return cast(Typed, super().visit_Identifier(node))

    def visit_FunctionCall(self, node: ast.FunctionCall) -> Typed:
        if node.name.name not in _FUNCTIONS or len(node.arguments) != 1:
            raise_from_node(node, f"the function {node.name.name} is not supported")
        return _FUNCTIONS[node.name.name](self.real(node.arguments[0])), REAL

    def visit_Cast(self, node: ast.Cast) -> Typed:
        if isinstance(node.type, ast.FloatType):
            return self.real(node.argument), REAL
        if not isinstance(node.type, ast.IntType) or node.type.size is not None:
            raise_from_node(node, "a number can only be cast to float, or to int of no size")
        return int(self.real(node.argument)), INTEGER

    def visit_Concatenation(
        self, node: ast.Concatenation
    ) -> tuple[Any, types.BitArray | types.QubitArray]:
        parts = self.visit(node.lhs), self.visit(node.rhs)
        if all(isinstance(kind, types.Bit | types.BitArray) for _, kind in parts):
            array = types.BitArray
        elif all(isinstance(kind, types.Qubit | types.QubitArray) for _, kind in parts):
            array = types.QubitArray
        else:
            raise_from_node(node, "++ joins qubits to qubits, or bits to bits")
        joined = [e for value, kind in parts for e in (value if type(kind) is array else [value])]
        Limit.QUBITS.check(len(joined))
        return joined, array(len(joined))

    def visit_BinaryExpression(
        self, node: ast.BinaryExpression
    ) -> tuple[float, types.Int | types.Float]:
        symbol = node.op.name
        if symbol not in ("+", "-", "*", "/", "%", "**", "<<", ">>"):
            raise_from_node(node, f"the operator {symbol} is not supported here")
        (left, left_kind), (right, right_kind) = self.visit(node.lhs), self.visit(node.rhs)
        for kind in (left_kind, right_kind):
            if not isinstance(kind, types.Int | types.Uint | types.Float | types.Angle):
                raise_from_node(node, f"{symbol} needs numbers, not {kind.pretty()}")
        value = self._apply(node, left, right)
        if isinstance(value, int):
            Limit.NUMBER_BITS.check(value.bit_length())
        return value, INTEGER if isinstance(value, int) else REAL

    def _apply(self, node: ast.BinaryExpression, left: float, right: float) -> float:
        match node.op.name, left, right:
            case "+", _, _:
                return left + right
            case "-", _, _:
                return left - right
            case "*", _, _:
                return left * right
            case "%", _, _:
                return left % right
            case "/", int(), int() if not self._is_version_2:
                self.rounded += [node] if left % right else []
                return left // right
            case "/", _, _:
                return left / right
            case "<<", int(), int():
                Limit.NUMBER_BITS.check(right)
                return left << right
            case ">>", int(), int():
                return left >> right
            case "<<" | ">>", _, _:
                raise_from_node(node, "only integers can be shifted")
            case _, int(base), int(exponent) if exponent >= 0:
                Limit.NUMBER_BITS.check((base.bit_length() - 1) * exponent)
                return base**exponent
            case _:
                return math.pow(left, right)

    def _index_collection(
        self,
        collection: Any,
        collection_type: types.Type,
        indexer: ast.IndexElement,
        base: ast.QASMNode,
    ) -> Typed:
        index = indexer[0] if isinstance(indexer, list) and len(indexer) == 1 else None
        is_array = isinstance(collection_type, types.BitArray | types.QubitArray)
        try:
            if not (is_array and isinstance(index, ast.RangeDefinition)):
                return super()._index_collection(collection, collection_type, indexer, base)
            picked = [collection[each] for each in self.integers(index, len(collection))]
        except Exception as error:
            if not isinstance(error, IndexError | OverflowError) and "range" not in str(error):
                raise
            raise_from_node(base, f"an index is out of range for {collection_type.pretty()}")
        kind = types.BitArray if isinstance(collection_type, types.BitArray) else types.QubitArray
        return picked, kind(len(picked))
