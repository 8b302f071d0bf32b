"""
Finite types built from sums and products, and the encoding of their values as bits.

A pair is its left bits, then its right bits. A sum is a tag, the payload, then zeros up to the
wider arm. As an integer, bit k of the encoding has weight 2^k.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar
from weakref import WeakValueDictionary

from .interning import interned


class Shape:
    """Shapes are interned: equal ones are the same object, so comparing and hashing are free."""

    width: int
    """Bits in the encoding."""
    is_even: bool
    """Whether every bit string is a value."""

    @property
    def count(self) -> int:
        """How many values there are. It has as many digits as the shape has bits."""
        if self.is_even:
            return 1 << self.width
        pending: list[Shape] = [self]
        while "count" not in vars(self):
            shape = pending[-1]
            assert isinstance(shape, Sum | Product)
            parts = shape.left, shape.right
            if unknown := [each for each in parts if not (each.is_even or "count" in vars(each))]:
                pending.append(unknown[0])
            else:
                left, right = (each.count for each in parts)
                vars(pending.pop())["count"] = left + right if type(shape) is Sum else left * right
        return vars(self)["count"]

    @cached_property
    def text(self) -> str:
        """As the IR spells it: `bit`, `[4 x bit]`, `list<2 x bit>`, `unit + bit * bit`."""
        return _spell(self, 0)

    def __repr__(self) -> str:
        return self.text


class _Leaf(Shape):
    def __init__(self, name: str, count: int) -> None:
        self.name, self.width, self.is_even = name, 0, bool(count)
        vars(self)["count"] = count

    def __reduce__(self) -> str:
        return self.name.upper()


class Sum(Shape):
    __match_args__ = ("left", "right")
    _interned: ClassVar = WeakValueDictionary[tuple[Shape, Shape], "Sum"]()

    left: Shape
    right: Shape
    capacity: int
    """For a list, its greatest length. Otherwise 0."""

    def __new__(cls, left: Shape, right: Shape) -> Sum:
        shape = cls._interned.get((left, right))
        if shape is None:
            shape = super().__new__(cls)
            shape.left, shape.right = left, right
            shape.width = 1 + max(left.width, right.width)
            shape.is_even = left.is_even and right.is_even and left.width == right.width
            shape.capacity = _capacity(right) if left is UNIT else 0
            shape = interned(cls._interned, (left, right), shape)
        return shape

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.left, self.right)

    def arm(self, tag: int) -> Shape:
        return self.right if tag else self.left


class Product(Shape):
    __match_args__ = ("left", "right")
    _interned: ClassVar = WeakValueDictionary[tuple[Shape, Shape], "Product"]()

    left: Shape
    right: Shape
    length: int
    """For an array, its length. Otherwise 0."""

    def __new__(cls, left: Shape, right: Shape) -> Product:
        shape = cls._interned.get((left, right))
        if shape is None:
            shape = super().__new__(cls)
            shape.left, shape.right = left, right
            shape.width = left.width + right.width
            shape.is_even = left.is_even and right.is_even
            continues = isinstance(right, Product) and right.length and right.left is left
            shape.length = _length(right) + 1 if continues else int(right is UNIT)
            shape = interned(cls._interned, (left, right), shape)
        return shape

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.left, self.right)


def _length(shape: Shape) -> int:
    return shape.length if isinstance(shape, Product) else 0


def _capacity(cell: Shape) -> int:
    match cell:
        case Product(_, tail) if tail is UNIT:
            return 1
        case Product(head, Sum(_, Product(second, _)) as tail) if tail.capacity and second is head:
            return tail.capacity + 1
        case _:
            return 0


VOID: Shape = _Leaf("void", 0)
UNIT: Shape = _Leaf("unit", 1)
BIT = Sum(UNIT, UNIT)


def array_of(length: int, element: Shape) -> Shape:
    """`element * (element * ... unit)`."""
    arrays: list[Shape] = vars(element).setdefault("arrays", [UNIT])
    for index in range(len(arrays), length + 1):
        # Not `append`: another thread may be filling the same list.
        arrays[index : index + 1] = [Product(element, arrays[index - 1])]
    return arrays[length]


def list_of(capacity: int, element: Shape) -> Shape:
    """Lists of at most `capacity` elements: `unit + element * (unit + ...)`, ending in `unit`."""
    lists: list[Shape] = vars(element).setdefault("lists", [UNIT])
    for index in range(len(lists), capacity + 1):
        lists[index : index + 1] = [Sum(UNIT, Product(element, lists[index - 1]))]
    return lists[capacity]


def encodings(shape: Shape) -> Iterator[int]:
    """Every value's bits: left arms before right ones, and a pair's right side changing fastest."""
    match shape:
        case _ if not shape.count:
            return
        case Sum(left, right):
            yield from (payload << 1 for payload in encodings(left))
            yield from (payload << 1 | 1 for payload in encodings(right))
        case Product(left, right):
            for first in encodings(left):
                yield from (first | second << left.width for second in encodings(right))
        case _:
            yield 0


def is_encoding(shape: Shape, bits: int) -> bool:
    match shape:
        case _ if shape.is_even:
            return bits < shape.count
        case Sum():
            return is_encoding(shape.arm(bits & 1), bits >> 1)
        case Product(left, right):
            low = bits & ((1 << left.width) - 1)
            return is_encoding(left, low) and is_encoding(right, bits >> left.width)
        case _:
            return False


def format_bits(bits: int, width: int) -> str:
    """Bit 0 first."""
    return format(bits, f"0{width}b")[::-1] if width else ""


def parse_bits(text: str) -> int:
    return int(text[::-1] or "0", 2)


def _spell(shape: Shape, tightness: int) -> str:
    """Both operators associate to the right, and `*` binds tighter."""
    match shape:
        case _ if shape is BIT:
            return "bit"
        case Sum(_, Product(element, _)) if shape.capacity:
            return f"list<{shape.capacity} x {element.text}>"
        case Product(element, _) if shape.length:
            return f"[{shape.length} x {element.text}]"
        case Sum(left, right):
            text = f"{_spell(left, 1)} + {_spell(right, 0)}"
            return f"({text})" if tightness > 0 else text
        case Product(left, right):
            text = f"{_spell(left, 2)} * {_spell(right, 1)}"
            return f"({text})" if tightness > 1 else text
        case _:
            assert isinstance(shape, _Leaf)
            return shape.name
