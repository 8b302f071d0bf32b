"""The types of values. A list `[a]` is equivalent to `1 + a * [a]`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import ClassVar, NamedTuple, Self
from weakref import WeakValueDictionary

from ...support.interning import interned
from ...support.limits import Limit

_NODES_PER_QUBIT = 4


class Type:
    """Types are interned: equal ones are the same object."""

    _interned: ClassVar = WeakValueDictionary[tuple[object, ...], "Type"]()

    parts: tuple[Type, ...] = ()
    size = 1
    has_list = False
    has_variable = False
    has_unknown = False
    """Whether inference has yet to settle a part."""
    exponent = 1
    """The n for which it is `a ^ n`, where `a` is its last part."""

    def __new__(cls, *parts: Type) -> Self:
        found = cls._interned.get((cls, *parts))
        if not isinstance(found, cls):
            size = 1 + sum(part.size for part in parts)
            Limit.QUBITS.check(size / _NODES_PER_QUBIT)
            found = super().__new__(cls)
            found.parts, found.size = parts, size
            found.has_list = cls is List or any(part.has_list for part in parts)
            found.has_variable = any(part.has_variable for part in parts)
            found.has_unknown = any(part.has_unknown for part in parts)
            if cls is Times:
                left, right = parts
                extends = left.exponent > 1 and left.parts[1] is right
                found.exponent = 2 if left is right else left.exponent + 1 if extends else 1
            found = interned(cls._interned, (cls, *parts), found)
        return found

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self.parts

    @cached_property
    def folded(self) -> Type:
        """The same for all equivalent types: each `1 + a * [a]` has become `[a]`."""
        if not self.has_list:
            return self
        match folded := type(self)(*(part.folded for part in self.parts)):
            case Plus(One(), Times(head, List(element) as tail)) if element is head:
                return tail
            case _:
                return folded

    def __str__(self) -> str:
        return spell_type(self)


class One(Type):
    pass


class _Binary(Type):
    __match_args__ = ("left", "right")

    @property
    def left(self) -> Type:
        return self.parts[0]

    @property
    def right(self) -> Type:
        return self.parts[1]


class Plus(_Binary):
    pass


class Times(_Binary):
    pass


class List(Type):
    __match_args__ = ("element",)

    @property
    def element(self) -> Type:
        return self.parts[0]


class Variable(Type):
    _named: ClassVar = WeakValueDictionary[str, "Variable"]()

    name: str
    has_variable = True

    def __new__(cls, name: str) -> Variable:
        found = cls._named.get(name)
        if found is None:
            found = object.__new__(cls)
            found.name = name
            found = interned(cls._named, name, found)
        return found

    def __reduce__(self) -> tuple[object, ...]:
        return Variable, (self.name,)


ONE = One()
BOOL = Plus(ONE, ONE)


class Signature(NamedTuple):
    """The type of an iso: `input <-> output`."""

    input: Type
    output: Type

    @property
    def inverse(self) -> Signature:
        return Signature(self.output, self.input)

    def map(self, change: Callable[[Type], Type]) -> Signature:
        return Signature(change(self.input), change(self.output))

    def __str__(self) -> str:
        return f"{self.input} <-> {self.output}"


def unfolded(type_: Type) -> Type:
    return Plus(ONE, Times(type_.element, type_)) if isinstance(type_, List) else type_


_powers = WeakValueDictionary[tuple[object, ...], Type]()


def power(factor: Type, exponent: int) -> Type:
    """It extends the longest power that exists, so that a family of n of them takes linear time."""
    Limit.QUBITS.check(exponent / _NODES_PER_QUBIT)
    shorter = ((k, _powers.get((factor, k))) for k in range(exponent, 1, -1))
    known, result = next(((k, found) for k, found in shorter if found), (1, factor))
    for k in range(known + 1, exponent + 1):
        result = interned(_powers, (factor, k), Times(result, factor))
    return result if exponent else ONE


def with_parts(type_: Type, change: Callable[[Type], Type]) -> Type:
    if type_.exponent > 1:
        return power(change(type_.parts[1]), type_.exponent)
    return type(type_)(*map(change, type_.parts))


def substitute(type_: Type, binding: Mapping[Type, Type]) -> Type:
    done = dict(binding)

    def visit(part: Type) -> Type:
        if part not in done and part.parts and part.has_variable:
            done[part] = with_parts(part, visit)
        return done.get(part, part)

    return visit(type_)


def bind_variables(general: Type, special: Type, binding: dict[Type, Type]) -> bool:
    """Extends the binding to make `general` equivalent to `special`, if that can be done."""
    if isinstance(general, Variable):
        return binding.setdefault(general, special).folded is special.folded
    if not general.has_variable:
        return general.folded is special.folded
    if general.exponent == special.exponent > 1:
        return bind_variables(general.parts[1], special.parts[1], binding)
    if type(general) is not type(special):
        general, special = unfolded(general), unfolded(special)
    return type(general) is type(special) and all(
        bind_variables(*pair, binding) for pair in zip(general.parts, special.parts, strict=True)
    )


def spell_type(type_: Type, name: Callable[[str], str] = str, tightness: int = 0) -> str:
    """`+` associates to the right and `*` to the left."""
    match type_:
        case _ if type_ is BOOL:
            return "B"
        case Plus(left, right):
            text = f"{spell_type(left, name, 1)} + {spell_type(right, name, 0)}"
            return f"({text})" if tightness > 0 else text
        case Times(left, right):
            text = f"{spell_type(left, name, 1)} * {spell_type(right, name, 2)}"
            return f"({text})" if tightness > 1 else text
        case List(element):
            return f"[{spell_type(element, name)}]"
        case Variable():
            return name(type_.name)
        case _:
            return "1" if type_ is ONE else "_"
