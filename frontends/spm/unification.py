"""Types that are yet to be inferred, and equations between them."""

from __future__ import annotations

from ...dialects.spm.types import ONE, Type, Variable, unfolded, with_parts


class Unknown(Type):
    has_variable = has_unknown = True
    solution: Type | None = None

    def __new__(cls) -> Unknown:
        return object.__new__(cls)


class Instantiation(dict[Type, Type]):
    """Replaces each type variable of a definition by a new unknown, unless it has a value."""

    def __missing__(self, type_: Type) -> Type:
        if isinstance(type_, Variable):
            self[type_] = Unknown()
        else:
            self[type_] = with_parts(type_, self.__getitem__) if type_.has_variable else type_
        return self[type_]


class Solution(dict[Type, Type]):
    """Types as far as they are known now. With `final`, what is still unknown becomes `1`."""

    def __init__(self, *, final: bool = False) -> None:
        super().__init__()
        self._final = final

    def __missing__(self, type_: Type) -> Type:
        found = known(type_)
        if isinstance(found, Unknown):
            self[type_] = ONE if self._final else found
        elif found.has_unknown:
            self[type_] = with_parts(found, self.__getitem__)
        else:
            self[type_] = found
        return self[type_]


def known(type_: Type) -> Type:
    if isinstance(type_, Unknown) and type_.solution is not None:
        type_.solution = known(type_.solution)
        return type_.solution
    return type_


def unify(*equations: tuple[Type, Type]) -> bool:
    """Makes the two sides of each equation equivalent, or else changes nothing."""
    solved: list[Unknown] = []
    pending, seen = list(reversed(equations)), set[tuple[Type, Type]]()
    while pending:
        first, second = map(_followed, pending.pop())
        if first is second or (first, second) in seen:
            continue
        seen.add((first, second))
        if isinstance(second, Unknown):
            first, second = second, first
        if isinstance(first, Unknown) and not _occurs(first, second):
            first.solution = second
            solved.append(first)
            continue
        if type(first) is not type(second):
            first, second = unfolded(first), unfolded(second)
        if type(first) is not type(second) or not first.parts:
            for unknown in solved:
                unknown.solution = None
            return False
        pending += zip(first.parts, second.parts, strict=True)
    return True


def _followed(type_: Type) -> Type:
    """Unlike `known`, it shortens no chain, which could not be undone."""
    while isinstance(type_, Unknown) and type_.solution is not None:
        type_ = type_.solution
    return type_


def _occurs(unknown: Unknown, type_: Type) -> bool:
    pending, seen = [type_], set[Type]()
    while pending:
        part = _followed(pending.pop())
        if part is unknown:
            return True
        if part.has_unknown and part not in seen:
            seen.add(part)
            pending += part.parts
    return False
