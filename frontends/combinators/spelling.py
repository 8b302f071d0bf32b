"""Types in errors: as the source writes them, and where two of them differ."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

from ...support.shapes import UNIT, VOID, Product, Shape, Sum
from . import syntax
from .syntax import Node
from .types import KINDS, Kind, Type, Types, Unknown, is_bit, resolved, split

_LONGEST_SHOWN = 200
_SHORTEST_POWER = 4


class Speller:
    """Gives the same unknown the same letter, and a type its alias if it has one."""

    def __init__(self, aliases: Mapping[Shape, str] | None = None) -> None:
        self._aliases = aliases or {}
        self._letters: dict[Unknown, str] = {}
        self._fresh: Iterator[str] = (f"?{chr(97 + k % 26)}{k // 26 or ''}" for k in count())
        self._shapes: dict[Type, Shape | None] = {}

    def show(self, whole: Type) -> str:
        text = ""
        pending: list[str | tuple[Type, int]] = [(whole, 0)]
        while pending and len(text) < _LONGEST_SHOWN:
            item = pending.pop()
            if isinstance(item, str):
                text += item
            else:
                pending += reversed(self._pieces(resolved(item[0]), item[1]))
        return text + " ..." * bool(pending)

    def _pieces(self, type_: Type, tightness: int) -> Sequence[str | tuple[Type, int]]:
        if isinstance(type_, Unknown):
            if type_ not in self._letters:
                self._letters[type_] = type_.name or next(self._fresh)
            return [self._letters[type_]]
        sides = split(type_)
        if (alias := self.alias(type_)) or sides is None:
            return [alias or ("0" if type_ is VOID else "1")]
        kind, left, right = sides
        parts = _parts(kind, type_)
        shapes = {self._shape(part) for part in parts}
        if kind is Sum and shapes == {UNIT}:
            return [str(len(parts))]
        pieces: list[str | tuple[Type, int]]
        if kind is Product and len(parts) >= _SHORTEST_POWER and shapes == {self._shape(left) or 0}:
            level, pieces = 2, [(left, 3), f" ^ {len(parts)}"]
        else:
            level, symbol = (0, " + ") if kind is Sum else (1, " * ")
            pieces = [(left, level + 1), symbol, (right, level)]
        return ["(", *pieces, ")"] if tightness > level else pieces

    def alias(self, type_: Type) -> str | None:
        shape = self._shape(type_)
        return self._aliases.get(shape) if shape else None

    def _shape(self, whole: Type) -> Shape | None:
        """None if it has unknowns."""
        pending = [whole]
        while pending:
            type_ = resolved(pending[-1])
            if isinstance(type_, Shape | Unknown):
                self._shapes[pending.pop()] = type_ if isinstance(type_, Shape) else None
            elif missing := [s for s in (type_.left, type_.right) if s not in self._shapes]:
                pending += missing
            else:
                left, right = self._shapes[type_.left], self._shapes[type_.right]
                self._shapes[pending.pop()] = left and right and type_.kind(left, right)
        return self._shapes[whole]


def show(*types: Type) -> list[str]:
    return list(map(Speller().show, types))


class Step(NamedTuple):
    """To one part of a product or a sum that is written without brackets."""

    kind: Kind
    position: int
    is_rest: bool
    """The part is all that follows the ones before it."""


class Difference(NamedTuple):
    ours: str
    theirs: str
    detail: str
    """Nothing, or a clause to append that names the part."""
    path: list[Step]


def difference(types: Types, aliases: Mapping[Shape, str], ours: Type, theirs: Type) -> Difference:
    """Of two types that do not unify. The parts that agree are unified, so fewer unknowns show."""
    wholes, path = (ours, theirs), list[Step]()
    while not _widths_differ(ours, theirs) and (sides := _alike(ours, theirs)):
        kind, lefts, rights = sides
        is_rest = types.unify(*lefts)
        position = path.pop().position if path and path[-1].is_rest and path[-1].kind is kind else 0
        path.append(Step(kind, position + is_rest, is_rest))
        ours, theirs = rights if is_rest else lefts
    speller = Speller(aliases)
    spell = partial(_counted, speller) if _widths_differ(ours, theirs) else speller.show
    if not path:
        return Difference(spell(ours), spell(theirs), "", path)
    shown = [speller.show(whole) for whole in wholes]
    steps = (f"{'arm' if s.kind is Sum else 'part'} {s.position + 1}" for s in reversed(path))
    detail = f": {' of '.join(steps):.{_LONGEST_SHOWN}} is {spell(ours)}, not {spell(theirs)}"
    return Difference(shown[0], shown[1], detail, path)


def culprit(term: Node, path: Sequence[Step], *, is_source: bool) -> Node:
    """The smallest part of a term that is written for this part of its source or target."""
    for step in path:
        inner = term
        while isinstance(inner, syntax.Chain) and inner.symbol in (";", ">>>"):
            inner = inner.parts[0 if is_source else -1]
        if not isinstance(inner, syntax.Chain) or KINDS.get(inner.symbol) is not step.kind:
            break
        last = len(inner.parts) - 1
        if step.position >= last:
            return inner.parts[last]
        if step.is_rest:
            break
        term = inner.parts[step.position]
    return term


def _alike(ours: Type, theirs: Type) -> tuple[Kind, tuple[Type, Type], tuple[Type, Type]] | None:
    first, second = split(resolved(ours)), split(resolved(theirs))
    if not first or not second or first[0] is not second[0]:
        return None
    if first[0] is Sum and (_is_numeric(ours) or _is_numeric(theirs)):
        return None
    return first[0], (first[1], second[1]), (first[2], second[2])


def _parts(kind: Kind, type_: Type) -> list[Type]:
    parts: list[Type] = []
    while (sides := split(resolved(type_))) and sides[0] is kind:
        parts.append(resolved(sides[1]))
        type_ = sides[2]
    return [*parts, resolved(type_)]


def _is_numeric(type_: Type) -> bool:
    return all(part is UNIT for part in _parts(Sum, type_))


def _bits(type_: Type) -> int:
    """How many there are in a product of bits, and otherwise 0."""
    parts = _parts(Product, type_)
    return len(parts) if all(map(is_bit, parts)) else 0


def _widths_differ(ours: Type, theirs: Type) -> bool:
    return 0 != _bits(ours) != _bits(theirs) != 0


def _counted(speller: Speller, word: Type) -> str:
    bits, alias = f"{_bits(word)} bit{'s' * (_bits(word) != 1)}", speller.alias(word)
    return f"{alias} ({bits})" if alias else bits
