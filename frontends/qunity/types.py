"""
Types as the program wrote them, and unification.

Two types are equal if their shapes are. The names are kept for messages, and to print values.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...support.limits import Limit
from ...support.shapes import BIT, UNIT, VOID, Product, Shape, Sum

_DEPTH_SHOWN = 6
_NODES_PER_QUBIT = 20


class Type:
    shape: Shape | None = None
    """None while a part is unknown."""
    size = 1
    """Its nodes, written out. Types of no width can be huge too."""
    name: str | None = None

    def __init__(self, name: str | None = None, shape: Shape | None = None) -> None:
        self.name, self.shape = name, shape

    def _set_size(self, size: int, width: int) -> None:
        Limit.QUBITS.check(max(width, size // _NODES_PER_QUBIT))
        self.size = size


UNIT_TYPE = Type("Unit", UNIT)
VOID_TYPE = Type("Void", VOID)


class Unknown(Type):
    solution: Type | None = None


class PairType(Type):
    def __init__(self, left: Type, right: Type) -> None:
        self.left, self.right = left, right
        self.find_shape()

    def find_shape(self) -> None:
        left, right = self.left, self.right
        if left.shape and right.shape:
            self._set_size(1 + left.size + right.size, left.shape.width + right.shape.width)
            self.shape = Product(left.shape, right.shape)


class Variant(Type):
    """A right-nested sum, in which trailing arms of type `Void` vanish."""

    def __init__(self, name: str, arms: Sequence[tuple[str, Type]]) -> None:
        self.name, self.arms = name, arms
        payloads = [shape_of(payload) for _, payload in arms]
        while len(payloads) > 1 and payloads[-1] is VOID:
            payloads.pop()
        self.tails = [payloads.pop()]
        """For each arm that does not vanish, the sum of it and the later ones."""
        for payload in reversed(payloads):
            self.tails.append(Sum(payload, self.tails[-1]))
        self.tails.reverse()
        self.shape = self.tails[0]
        self._set_size(sum(1 + payload.size for _, payload in arms), self.shape.width)

    def tags(self, index: int) -> list[tuple[int, Sum]]:
        """The injections that lead to an arm, from the outside in."""
        sums = self.tails[: min(index + 1, len(self.tails) - 1)]
        return [(int(k < index), each) for k, each in enumerate(sums) if isinstance(each, Sum)]


def resolve(type_: Type, default: Type | None = None) -> Type:
    """The type with what is known of it filled in. A default is taken for whatever is not."""
    if isinstance(type_, Unknown):
        if not (solution := type_.solution or default):
            return type_
        type_.solution = resolve(solution, default)
        return type_.solution
    if not type_.shape and isinstance(type_, PairType):
        type_.left, type_.right = resolve(type_.left, default), resolve(type_.right, default)
        type_.find_shape()
    return type_


def shape_of(type_: Type) -> Shape:
    """For use once inference is over. What nothing has constrained is `Unit`."""
    shape = type_.shape or resolve(type_, UNIT_TYPE).shape
    assert shape is not None
    return shape


def outermost(type_: Type) -> Type:
    while isinstance(type_, Unknown) and type_.solution:
        type_ = type_.solution
    return type_


def split(type_: Type) -> tuple[Type, Type] | None:
    """The parts of a type that is a pair, or can be made one."""
    type_ = outermost(type_)
    while isinstance(type_, Variant) and len(type_.tails) == 1:
        type_ = type_.arms[0][1]
    if isinstance(type_, Unknown):
        type_.solution = type_ = PairType(Unknown(), Unknown())
    return (type_.left, type_.right) if isinstance(type_, PairType) else None


def bit_count(type_: Type) -> int | None:
    """Its length, if it is an array of bits."""
    shape = shape_of(type_)
    if isinstance(shape, Product) and shape.length and shape.left is BIT:
        return shape.length
    return 0 if shape is UNIT else None


def unify(first: Type, second: Type) -> bool:
    first, second = outermost(first), outermost(second)
    if first.shape and second.shape:
        return first.shape is second.shape
    if first is second:
        return True
    if isinstance(second, Unknown):
        first, second = second, first
    if isinstance(first, Unknown):
        if _occurs(first, second := resolve(second)):
            return False
        first.solution = second
        return True
    ours, theirs = split(first), split(second)
    return bool(ours and theirs and unify(ours[0], theirs[0]) and unify(ours[1], theirs[1]))


def _occurs(unknown: Unknown, type_: Type) -> bool:
    if isinstance(type_, PairType) and not type_.shape:
        return _occurs(unknown, type_.left) or _occurs(unknown, type_.right)
    return type_ is unknown


def spell(type_: Type, depth: int = _DEPTH_SHOWN) -> str:
    type_ = outermost(type_)
    if type_.name or not isinstance(type_, PairType):
        return type_.name or "_"
    if not depth:
        return "..."
    right = outermost(type_.right)
    tail = spell(right, depth - 1)
    is_compound = isinstance(right, PairType) and not right.name and depth > 1
    return f"{spell(type_.left, depth - 1)} * {f'({tail})' if is_compound else tail}"


BIT_TYPE = Variant("Bit", [("$0", UNIT_TYPE), ("$1", UNIT_TYPE)])
