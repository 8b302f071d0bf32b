"""What a name stands for while a program runs, and how an index picks from it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...dialects.gate.circuit import Wire
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.reals import format_real
from .formulas import bits_of, from_bits
from .memory import BitCell, Memory, NumberCell
from .values import Type, Value, Whole, wrapped


class Qubits(NamedTuple):
    items: Sequence[Wire]
    is_array: bool


class Bits(NamedTuple):
    items: Sequence[BitCell]
    is_array: bool


class Digits(NamedTuple):
    """Some bits of a number."""

    items: Sequence[int]
    is_array: bool
    number: NumberCell


class Array(NamedTuple):
    items: Sequence[Place]


Place = Qubits | Bits | Digits | Array | NumberCell

Selection = int | Sequence[int]


def type_of(place: Place) -> Type:
    match place:
        case NumberCell():
            return place.type
        case Array():
            return Type("array", len(place.items))
        case _:
            kind = "qubit" if isinstance(place, Qubits) else "bit"
            return Type(kind, len(place.items) if place.is_array else None)


def length_of(place: Place) -> int:
    type = type_of(place)
    if type.size is None or type.kind == "float":
        raise CompileError(None, f"{type} has no elements to pick")
    return type.size


def picked(place: Place, selection: Selection) -> Place:
    """Negative indices count from the end."""
    length = length_of(place)
    is_array = not isinstance(selection, int)
    indices: list[int] = []
    for index in (selection,) if isinstance(selection, int) else selection:
        if not -length <= index < length:
            raise out_of_range(index, place)
        indices.append(index % length)
    if not indices:
        raise CompileError(None, "this index picks nothing")
    match place:
        case Qubits(items):
            return Qubits([items[index] for index in indices], is_array)
        case Bits(items):
            return Bits([items[index] for index in indices], is_array)
        case Digits(items, _, number):
            return Digits([items[index] for index in indices], is_array, number)
        case Array(items):
            return Array([items[index] for index in indices]) if is_array else items[indices[0]]
        case NumberCell():
            return Digits(indices, is_array, place)


def out_of_range(index: int, place: Place) -> CompileError:
    return CompileError(
        None, f"the index {format_real(index)} is out of range for {type_of(place)}"
    )


def joined(parts: Sequence[Place]) -> Place:
    """By `++`."""
    qubits = [wire for part in parts if isinstance(part, Qubits) for wire in part.items]
    cells = [cell for part in parts if isinstance(part, Bits) for cell in part.items]
    elements = [item for part in parts if isinstance(part, Array) for item in part.items]
    Limit.QUBITS.check(len(qubits) + len(cells) + len(elements))
    if len(set(map(type, parts))) != 1 or not isinstance(parts[0], Qubits | Bits | Array):
        raise CompileError(None, "only qubits, or bits, or arrays can be joined")
    if len({*qubits, *cells}) < len(qubits) + len(cells):
        raise CompileError(None, "a register cannot be joined with a part of itself")
    if isinstance(parts[0], Array):
        return Array(elements)
    return Qubits(qubits, True) if isinstance(parts[0], Qubits) else Bits(cells, True)


def read(memory: Memory, place: Place) -> Value:
    match place:
        case NumberCell():
            return memory.read(place)
        case Bits(cells):
            return Whole(type_of(place), from_bits([cell.value for cell in cells]))
        case Digits(indices, _, NumberCell(value=Whole(type, number))):
            bits = bits_of(number, type.width)
            return Whole(type_of(place), from_bits([bits[index] for index in indices]))
        case _:
            raise CompileError(None, f"expected a classical value, not {type_of(place)}")


def write(memory: Memory, place: Place, value: Value) -> None:
    """The value has the place's type."""
    match place, value:
        case NumberCell(), _:
            memory.set(place, value)
        case Bits(cells), Whole(_, number):
            for cell, bit in zip(cells, bits_of(number, len(cells)), strict=True):
                memory.set(cell, bit)
        case Digits(indices, _, NumberCell(value=Whole(type, old)) as cell), Whole(_, number):
            bits = bits_of(old, type.width)
            for index, bit in zip(indices, bits_of(number, len(indices)), strict=True):
                bits[index] = bit
            memory.set(cell, wrapped(type, from_bits(bits)))
        case _:
            raise CompileError(None, f"{type_of(place)} cannot be set to {value.type}")
