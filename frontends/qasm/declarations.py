"""Makes a program's qubits and variables, and remembers those that it shows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...dialects.gate.circuit import Bit
from ...dialects.gate.layout import PHYSICAL, Declared
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.reals import format_real, to_float
from ...support.source import Span
from ..defines import Defines
from . import places
from . import syntax as ast
from .expressions import Evaluator
from .formulas import bits_of
from .memory import BitCell, NumberCell
from .places import Array, Bits, Place, Qubits
from .syntax import Role
from .values import INT, Duration, Real, Type, Value, Whole, wrapped


class Register(NamedTuple):
    name: str
    size: int | None
    """None for a lone qubit or bit."""
    span: Span
    bits: tuple[Bit, ...] = ()
    is_output: bool = False

    @property
    def declared(self) -> Declared:
        return Declared(self.name, self.size)


class Declarations:
    def __init__(self, evaluator: Evaluator, defines: Defines) -> None:
        self.qubits = 0
        self.quantum_registers: list[Register] = []
        self.first_physical: Span | None = None
        self._evaluator, self._memory, self._defines = evaluator, evaluator.memory, defines
        self._shown: list[ast.Declaration] = []
        self._numbers: list[ast.Declaration] = []
        """The global variables that could hold what is measured, if no register does."""
        self._global_bits = 0

    def declare(self, node: ast.Declaration) -> None:
        evaluator, symbol = self._evaluator, node.symbol
        type = evaluator.type(node.type)
        if symbol.role is Role.QUBITS:
            place = self._qubits(node, type)
        elif symbol.role in (Role.CONSTANT, Role.INPUT):
            place = NumberCell(self._memory, type, self._first_value(node, type))
        elif node.type.dimensions:
            sizes = [evaluator.integer(size) for size in node.type.dimensions]
            if min(sizes) < 1:
                raise CompileError(None, f"an array cannot have {format_real(min(sizes))} elements")
            Limit.QUBITS.check(math.prod(sizes))
            place = self._array(type, sizes)
        elif type.kind == "bit":
            self._global_bits += type.width * symbol.is_global
            Limit.QUBITS.check(self._global_bits)
            place = Bits([BitCell(self._memory) for _ in range(type.width)], type.size is not None)
        else:
            stretch = Duration(math.nan) if node.type.kind == "stretch" else None
            place = NumberCell(self._memory, type, stretch)
        evaluator.places[symbol] = place
        if symbol.role is Role.OUTPUT and type.kind in ("float", "duration"):
            raise CompileError(None, f"an output must be made of bits, and {type} is not")
        if symbol.role is Role.OUTPUT or (symbol.is_global and isinstance(place, Bits)):
            self._shown.append(node)
        elif symbol.is_global and isinstance(place, NumberCell):
            self._numbers.append(node)

    def alias(self, node: ast.Alias) -> None:
        place = self._evaluator.place(node.target)
        if isinstance(node.target, ast.Braces) and isinstance(place, Array):
            place = places.joined(place.items)
        if not isinstance(place, Qubits | Bits):
            raise CompileError(None, f"an alias names qubits or bits, not {places.type_of(place)}")
        self._evaluator.places[node.symbol] = place

    def physical(self, node: ast.Physical) -> Qubits:
        self.first_physical = self.first_physical or node.span
        self._refuse_mixing()
        self.qubits = max(self.qubits, node.number + 1)
        return Qubits((node.number,), False)

    def declared_qubits(self) -> tuple[Declared, ...]:
        if self.first_physical:
            return (Declared(PHYSICAL, self.qubits),)
        return tuple(each.declared for each in self.quantum_registers)

    def classical_registers(self) -> list[Register]:
        """At the end of the program."""
        machine, groups = self._evaluator.machine, list[Sequence[BitCell]]()
        shown = self._shown or [node for node in self._numbers if self._is_measured(node)]
        for node in shown:
            place = self._evaluator.places[node.symbol]
            groups.append(place.items if isinstance(place, Bits) else self._as_cells(place))
        taken = {cell.home.bit for cells in groups for cell in cells}
        registers: list[Register] = []
        for node, cells in zip(shown, groups, strict=True):
            machine.span = node.span
            bits = tuple([machine.final_bit(cell, taken) for cell in cells])
            size = len(bits) if node.type.size or len(bits) > 1 else None
            is_output = node.symbol.role is Role.OUTPUT
            registers.append(Register(node.symbol.name, size, node.span, bits, is_output))
        return registers

    def _is_measured(self, node: ast.Declaration) -> bool:
        place = self._evaluator.places[node.symbol]
        value = place.value if isinstance(place, NumberCell) else None
        return isinstance(value, Whole) and not isinstance(value.number, int)

    def _as_cells(self, place: Place) -> list[BitCell]:
        value = places.read(self._memory, place)
        assert isinstance(value, Whole)
        return [BitCell(self._memory, bit) for bit in bits_of(value.number, value.type.width)]

    def _qubits(self, node: ast.Declaration, type: Type) -> Qubits:
        first = self.qubits
        self.qubits += 1 if type.size is None else type.size
        Limit.QUBITS.check(self.qubits)
        self.quantum_registers.append(Register(node.symbol.name, type.size, node.span))
        self._refuse_mixing()
        return Qubits(range(first, self.qubits), type.size is not None)

    def _refuse_mixing(self) -> None:
        if self.first_physical and self.quantum_registers:
            raise CompileError(None, "physical qubits cannot be mixed with declared ones")

    def _array(self, type: Type, sizes: Sequence[int]) -> Place:
        if not sizes:
            return NumberCell(self._memory, type)
        return Array([self._array(type, sizes[1:]) for _ in range(sizes[0])])

    def _first_value(self, node: ast.Declaration, type: Type) -> Value:
        name, convert = node.symbol.name, self._evaluator.operators.convert
        is_settable = node.symbol.is_global and type.kind != "duration"
        given = self._defines.value_of(name) if is_settable else None
        if given is None and node.constant is not None:
            return convert(self._evaluator.value(node.constant), type)
        if type.kind == "duration":
            return Duration(math.nan)
        if given is None:
            raise CompileError(None, f"the input {name} needs a value; give it with -D {name}=...")
        if type.kind in ("float", "angle"):
            return convert(Real(to_float(given)), type)
        if not isinstance(given, int) or wrapped(type, given).number != given:
            raise CompileError(None, f"-D sets {name} to {format_real(given)}, which is no {type}")
        return convert(Whole(INT, given), type)
