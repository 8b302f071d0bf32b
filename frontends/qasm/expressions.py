"""Evaluates expressions, to values or to the places that they name."""

from __future__ import annotations

from collections.abc import Sequence

from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.reals import format_real
from ...support.source import Span
from . import places
from . import syntax as ast
from .formulas import Formula, from_bits
from .machine import Machine
from .memory import BitCell, NumberCell
from .operators import Operators
from .places import Array, Bits, Place, Qubits, Selection
from .scopes import CONSTANTS
from .syntax import Expression, Symbol
from .values import FLOAT, INT, Real, Type, Value, Whole, boolean


class Evaluator:
    def __init__(self, machine: Machine, *, is_version_2: bool) -> None:
        self.machine, self.memory = machine, machine.memory
        self.operators = Operators(self.memory, divides_exactly=is_version_2)
        self.places: dict[Symbol, Place] = {
            symbol: NumberCell(self.memory, FLOAT, Real(value))
            for symbol, value in CONSTANTS.items()
        }
        self.warnings: dict[str, Note] = {}

    def call(self, subroutine: ast.Subroutine, arguments: Sequence[Expression]) -> Value | None:
        raise NotImplementedError

    def physical(self, node: ast.Physical) -> Qubits:
        raise NotImplementedError

    def warn(self, span: Span, message: str) -> None:
        self.warnings.setdefault(message, Note(span, message))

    def real(self, node: Expression) -> float:
        return self.operators.real(self.value(node))

    def integer(self, node: Expression) -> int:
        return self.operators.integer(self.value(node))

    def truth(self, node: Expression) -> Formula:
        return self.operators.truth(self.value(node))

    def type(self, name: ast.TypeName) -> Type:
        """Of one element, if it is an array's."""
        kind = "duration" if name.kind == "stretch" else name.kind
        if name.size is None:
            return Type(kind)
        size = self.integer(name.size)
        # Qiskit writes empty registers.
        if size < (kind not in ("bit", "qubit")):
            raise CompileError(name.size.span, f"{kind} cannot have the size {format_real(size)}")
        (Limit.QUBITS if kind in ("bit", "qubit") else Limit.NUMBER_BITS).check(size)
        return Type(kind, size)

    def qubits(self, node: Expression) -> Qubits:
        place = self.place(node)
        if not isinstance(place, Qubits):
            raise CompileError(node.span, f"expected qubits, not {places.type_of(place)}")
        return place

    def value(self, node: Expression) -> Value:
        if type(node) is ast.Literal:
            return node.value
        try:
            return self._value(node)
        except CompileError as error:
            error.span = error.span or node.span
            raise
        except ZeroDivisionError:
            raise CompileError(node.span, "division by zero") from None
        except OverflowError:
            raise CompileError(node.span, "a number here is too large") from None

    def place(self, node: Expression) -> Place:
        """What is no variable gets a cell of its own."""
        if type(node) is ast.Name:
            return self.places[node.symbol]
        try:
            match node:
                case ast.Index():
                    return self._indexed(self.place(node.target), node.indices)
                case ast.Physical():
                    return self.physical(node)
                case ast.Binary(symbol="++"):
                    first, rest = _chain(node, "++")
                    return places.joined([self.place(first), *(self.place(e.right) for e in rest)])
                case ast.Braces():
                    return Array([self.place(item) for item in node.items])
                case _:
                    value = self.value(node)
                    return NumberCell(self.memory, value.type, value)
        except CompileError as error:
            error.span = error.span or node.span
            raise

    def integers(self, node: ast.Range, within: Place | None = None) -> range:
        """Both ends count. Within a place, negative ones count from its end."""
        step = 1 if node.step is None else self.integer(node.step)
        if not step:
            raise CompileError(node.span, "the step of a range cannot be 0")
        ends: list[int] = []
        for end, default in zip(
            (node.start, node.end), (0, -1) if step > 0 else (-1, 0), strict=True
        ):
            if end is None and within is None:
                raise CompileError(node.span, "this range needs both its ends")
            number = default if end is None else self.integer(end)
            if within is not None and number < 0:
                if number < -places.length_of(within):
                    raise places.out_of_range(number, within)
                number += places.length_of(within)
            ends.append(number)
        return range(ends[0], ends[1] + (1 if step > 0 else -1), step)

    def _value(self, node: Expression) -> Value:
        match node:
            case ast.Binary() if node.symbol != "++":
                first, rest = _chain(node)
                value = self.value(first)
                for each in rest:
                    value = self._binary(each, value)
                return value
            case ast.Unary():
                return self.operators.unary(node.symbol, self.value(node.operand))
            case ast.Cast():
                value = self.value(node.operand)
                return self.operators.convert(value, self.type(node.type), is_cast=True)
            case ast.Call(function=ast.Subroutine() as subroutine):
                result = self.call(subroutine, node.arguments)
                if result is None:
                    raise CompileError(None, f"{subroutine.name} returns no value")
                return result
            case ast.Call(function="sizeof"):
                return self._size(*node.arguments)
            case ast.Call(function=str(name)):
                return self.operators.call(name, [self.value(each) for each in node.arguments])
            case ast.Measurement():
                wires, is_array = self.qubits(node.qubits)
                number = from_bits([self.machine.measure(wire) for wire in wires])
                return Whole(Type("bit", len(wires) if is_array else None), number)
            case _:
                return places.read(self.memory, self.place(node))

    def _binary(self, node: ast.Binary, left: Value) -> Value:
        if node.symbol in ("&&", "||"):
            result = BitCell(self.memory, self.operators.truth(left))
            goes_on = result.value ^ (node.symbol == "||")
            self.machine.branch(
                [(goes_on, lambda: self.memory.set(result, self.truth(node.right)))]
            )
            return boolean(result.value)
        value = self.operators.binary(node.symbol, left, self.value(node.right))
        if self.operators.has_rounded:
            self.operators.has_rounded = False
            self.warn(node.span, "dividing integers drops the remainder; write 1.0 for 1")
        return value

    def _indexed(self, place: Place, indices: Sequence[Expression | ast.Range]) -> Place:
        first, rest = indices[0], indices[1:]
        selection: Selection
        if isinstance(first, ast.Range):
            selection = self.integers(first, place)
        elif isinstance(first, ast.Braces):
            selection = [self.integer(item) for item in first.items]
        else:
            selection = self.integer(first)
        if rest and not isinstance(place, Array):
            raise CompileError(None, f"{places.type_of(place)} takes only one index")
        place = places.picked(place, selection)
        if rest and isinstance(place, Array) and not isinstance(selection, int):
            return Array([self._indexed(item, rest) for item in place.items])
        return self._indexed(place, rest) if rest else place

    def _size(self, array: Expression, dimension: Expression | None = None) -> Value:
        place = self.place(array)
        for _ in range(0 if dimension is None else self.integer(dimension)):
            if not isinstance(place, Array) or not place.items:
                raise CompileError(None, "there is no such dimension")
            place = place.items[0]
        if not isinstance(place, Array | Bits | Qubits):
            raise CompileError(None, f"sizeof needs an array, not {places.type_of(place)}")
        return Whole(INT, len(place.items))


def _chain(node: Expression, symbol: str = "") -> tuple[Expression, list[ast.Binary]]:
    """The leftmost operand, and the operations on it in order: by `++` alone, or by the others."""
    rest: list[ast.Binary] = []
    while isinstance(node, ast.Binary) and (node.symbol == "++") == (symbol == "++"):
        rest.append(node)
        node = node.left
    return node, rest[::-1]
