"""Types with unknowns, and their unification. A type without unknowns is held as its shape."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ...dialects.pi.isos import Template
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.shapes import UNIT, VOID, Product, Shape, Sum
from ...support.source import Span

_WORK_PER_INSTANCE = 50


class Unknown:
    __slots__ = ("holders", "name", "solution")

    def __init__(self, name: str = "") -> None:
        self.name = name
        """A variable of a signature has a name, and cannot be solved."""
        self.solution: Type | None = None
        self.holders: list[Type] = []
        """The types that have this as a side or as their solution."""


class Compound:
    __slots__ = ("holders", "kind", "left", "right", "solution")

    def __init__(self, kind: Kind, left: Type, right: Type) -> None:
        self.kind, self.left, self.right = kind, left, right
        self.solution: Type | None = None
        """An equal type, so that the two are never compared again."""
        self.holders: list[Type] = []
        _holders(left).append(self)
        _holders(right).append(self)


Kind = type[Sum] | type[Product]
Type = Shape | Unknown | Compound

KINDS: dict[str, Kind] = {"+": Sum, "*": Product, "***": Product}


def resolved(type_: Type) -> Type:
    end = type_
    while not isinstance(end, Shape) and end.solution is not None:
        end = end.solution
    return end


def _holders(type_: Type) -> list[Type]:
    return [] if isinstance(type_, Shape) else type_.holders


def _held(type_: Type) -> Sequence[Type]:
    if isinstance(type_, Compound):
        return type_.left, type_.right
    return (type_.solution,) if isinstance(type_, Unknown) and type_.solution else ()


def _reached(start: Sequence[Type], next_to: Callable[[Type], Sequence[Type]]) -> Iterator[Type]:
    seen, pending = set[Type](), list(start)
    while pending:
        if (type_ := pending.pop()) not in seen:
            seen.add(type_)
            yield type_
            pending += next_to(type_)


def _merge(first: Type, second: Type) -> None:
    if first is not second and isinstance(second, Compound):
        second.solution = first
    elif first is not second and isinstance(first, Compound):
        first.solution = second


def split(type_: Type) -> tuple[Kind, Type, Type] | None:
    if isinstance(type_, Compound):
        return type_.kind, type_.left, type_.right
    return (type(type_), type_.left, type_.right) if isinstance(type_, Sum | Product) else None


class Types:
    """Builds and solves types, within the limits. `place` is what to blame for passing them."""

    def __init__(self, place: Span) -> None:
        self.place = place
        self._leaves: dict[Shape, int] = {}
        self._work_left = _WORK_PER_INSTANCE * Limit.INSTANCES.most
        self._widest = Limit.QUBITS.most

    def _spend(self, work: int = 1) -> None:
        self._work_left -= work
        if self._work_left < 0:
            advice = f"{Limit.INSTANCES.flag} raises the limit"
            raise CompileError(self.place, f"the types here grow too large to infer; {advice}")

    def join(self, kind: Kind, left: Type, right: Type) -> Type:
        self._spend(2)
        if isinstance(left, Shape) and isinstance(right, Shape):
            return self._shape(kind, left, right)
        return Compound(kind, left, right)

    def _shape(self, kind: Kind, left: Shape, right: Shape) -> Shape:
        shape = kind(left, right)
        # Sharing lets a short program name a type that would take for ever to write out.
        self._leaves[shape] = self._leaves.get(left, 1) + self._leaves.get(right, 1)
        if shape.width > self._widest or self._leaves[shape] > 4 * self._widest:
            raise Limit.QUBITS.exceeded(self.place)
        return shape

    def from_template(self, template: Template, letters: dict[str, Type]) -> Type:
        if isinstance(template, str):
            return {"0": VOID, "1": UNIT}.get(template) or letters.setdefault(template, Unknown())
        left, symbol, right = template
        sides = self.from_template(left, letters), self.from_template(right, letters)
        return self.join(KINDS[symbol], *sides)

    def copy(self, type_: Type, copies: dict[Type, Type]) -> Type:
        """The type with new unknowns."""
        type_ = resolved(type_)
        if isinstance(type_, Shape):
            return type_
        if type_ not in copies:
            if isinstance(type_, Unknown):
                copies[type_] = Unknown()
            else:
                sides = self.copy(type_.left, copies), self.copy(type_.right, copies)
                copies[type_] = self.join(type_.kind, *sides)
        return copies[type_]

    def unify(self, first: Type, second: Type) -> bool:
        """If they cannot be made equal, both stay as they were."""
        solved: list[tuple[Unknown, list[Type]]] = []
        seen, pending = dict[tuple[Type, Type], None](), [(first, second)]
        while pending:
            self._spend()
            left, right = map(resolved, pending.pop())
            if left is right or (left, right) in seen:
                continue
            seen[left, right] = None
            if isinstance(right, Unknown) and not right.name:
                left, right = right, left
            if isinstance(left, Unknown) and not left.name and not self._occurs(left, right):
                left.solution = right
                solved.append((left, holders := _holders(right)))
                holders.append(left)
            elif (ours := split(left)) and (theirs := split(right)) and ours[0] is theirs[0]:
                pending += (ours[1], theirs[1]), (ours[2], theirs[2])
            else:
                for unknown, holders in solved:
                    holders.remove(unknown)
                    unknown.solution = None
                return False
        for pair in seen:
            _merge(*map(resolved, pair))
        return True

    def _occurs(self, unknown: Unknown, type_: Type) -> bool:
        """Searches from both ends, since one of the two searches is nearly always short."""
        if not isinstance(type_, Compound):
            return False
        upwards, downwards = _reached([unknown], _holders), _reached([type_], _held)
        for holder, part in zip(upwards, downwards, strict=False):
            self._spend()
            if holder is type_ or part is unknown:
                return True
        return False

    def match(self, type_: Type, shape: Shape, shapes: dict[Type, Shape]) -> None:
        """Records what the unknowns are, given that the type is this shape."""
        type_ = resolved(type_)
        if not isinstance(type_, Shape) and type_ not in shapes:
            self._spend()
            shapes[type_] = shape
            if isinstance(type_, Compound):
                assert isinstance(shape, Sum | Product)
                self.match(type_.left, shape.left, shapes)
                self.match(type_.right, shape.right, shapes)

    def shape(self, type_: Type, shapes: dict[Type, Shape]) -> Shape:
        """An unknown that nothing decides is 1."""
        type_ = resolved(type_)
        if isinstance(type_, Shape):
            return type_
        if isinstance(type_, Compound) and type_ not in shapes:
            self._spend()
            sides = self.shape(type_.left, shapes), self.shape(type_.right, shapes)
            shapes[type_] = self._shape(type_.kind, *sides)
        return shapes.get(type_, UNIT)


def is_bit(type_: Type) -> bool:
    """Whether it is 2 once each unknown is taken to be 1."""
    sides = split(resolved(type_))
    if sides is None or sides[0] is not Sum:
        return False
    return all(arm is UNIT or isinstance(arm, Unknown) for arm in map(resolved, sides[1:]))


def has_arbitrary_parts(*types: Type) -> bool:
    """Whether it has an unknown that is no arm of a bit. As such arms, unknowns surprise nobody."""
    reached = [resolved(each) for each in _reached(types, _held)]
    bits = [each for each in reached if isinstance(each, Compound) and is_bit(each)]
    arms = {resolved(arm) for bit in bits for arm in (bit.left, bit.right)}
    return any(isinstance(each, Unknown) and each not in arms for each in reached)
