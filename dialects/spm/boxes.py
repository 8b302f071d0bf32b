"""
Boxes: sets of values that can be written as a shape, with `void` for the arms that are left out.

Lists of length at most n are a box, and so are those of length exactly n that start with `ff`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce

from ...support.limits import Limit
from ...support.shapes import UNIT, VOID, Product, Shape, Sum, list_of
from ..rig.patterns import Hole, Pair, Pattern, Tagged, Unit
from .types import List, Plus, Times, Type
from .values import arm_of

Box = Shape

_remembered = lru_cache(maxsize=1 << 17)


def _sum(left: Box, right: Box) -> Box:
    return left if right is VOID and left in (UNIT, VOID) else Sum(left, right)


def _product(left: Box, right: Box) -> Box:
    return VOID if VOID in (left, right) else Product(left, right)


def _factors(box: Box) -> tuple[Box, Box]:
    return (box.left, box.right) if isinstance(box, Product) else (VOID, VOID)


def _lists(capacity: int, element: Box) -> Box:
    Limit.QUBITS.check(capacity * (1 + element.width))
    return list_of(capacity, element)


@_remembered
def shape_at(type_: Type, bound: int) -> Shape:
    """All the values of a type whose lists have at most `bound` elements."""
    match type_:
        case List(element):
            return _lists(bound, shape_at(element, bound))
        case Plus(left, right):
            return Sum(shape_at(left, bound), shape_at(right, bound))
        case Times(left, right):
            return Product(shape_at(left, bound), shape_at(right, bound))
        case _:
            return UNIT


def finite_shape(type_: Type) -> Shape:
    return shape_at(type_, 0)


@_remembered
def hull(type_: Type, box: Box, *, every_arm: bool = False) -> Shape:
    """
    The least shape around a box that bounds only the lengths of lists.

    An arm with lists in it that the box leaves out stays out, unless `every_arm` is set.
    """
    match type_:
        case _ if not type_.has_list:
            return finite_shape(type_)
        case _ if box is VOID:
            return finite_shape(type_) if every_arm else VOID
        case List(element):
            capacity, heads = _cells(box)
            return _lists(capacity, hull(element, heads, every_arm=every_arm))
        case _:
            is_sum = isinstance(type_, Plus)
            boxes = (arm_of(box, 0), arm_of(box, 1)) if is_sum else _factors(box)
            parts = zip(type_.parts, boxes, strict=True)
            left, right = (hull(*part, every_arm=every_arm) for part in parts)
            return _sum(left, right) if is_sum else Product(left, right)


@_remembered
def _cells(lists: Box) -> tuple[int, Box]:
    """The greatest length, and a box around all the elements."""
    head, tail = _factors(arm_of(lists, 1))
    if tail is VOID:
        return 0, VOID
    capacity, heads = _cells(tail)
    return capacity + 1, join(head, heads)


@_remembered
def join(first: Box, second: Box) -> Box:
    """The least box around both."""
    if first is second or VOID in (first, second):
        return first if second is VOID else second
    if isinstance(first, Product):
        return Product(*map(join, _factors(first), _factors(second)))
    return _sum(*(join(arm_of(first, tag), arm_of(second, tag)) for tag in (0, 1)))


@_remembered
def _meet(first: Box, second: Box) -> Box:
    if first is second or VOID in (first, second):
        return first if first is second else VOID
    if isinstance(first, Product):
        return _product(*map(_meet, _factors(first), _factors(second)))
    return _sum(*(_meet(arm_of(first, tag), arm_of(second, tag)) for tag in (0, 1)))


def join_all(boxes: Iterable[Box]) -> Box:
    return reduce(join, boxes, VOID)


def outermost(boxes: Iterable[Box]) -> list[Box]:
    """Those that lie inside no other."""
    distinct, kept = [*dict.fromkeys(boxes)], list[Box]()
    # Counting the values of a long list takes time, so a single box is not sorted.
    for box in sorted(distinct, key=lambda box: -box.count) if distinct[1:] else distinct:
        if not any(join(box, larger) is larger for larger in kept):
            kept.append(box)
    return kept


def merged(boxes: Iterable[Box]) -> list[Box]:
    """The same values, with any two boxes made one where their union is a box."""
    kept: list[Box] = []
    for box in dict.fromkeys(boxes):
        while partner := next((other for other in kept if _form_a_box(box, other)), None):
            kept.remove(partner)
            box = join(box, partner)
        kept.append(box)
    return kept


def _form_a_box(first: Box, second: Box) -> bool:
    return join(first, second).count == first.count + second.count - _meet(first, second).count


def match_box(pattern: Pattern, box: Box) -> list[Box] | None:
    """What each hole may hold, or None if no value in the box matches."""
    holes: list[Box] = []
    pending = [(pattern, box)]
    while pending:
        match pending.pop():
            case _, part if part is VOID:
                return None
            case Hole(), part:
                holes.append(part)
            case Tagged(tag, payload), part:
                pending.append((payload, arm_of(part, tag)))
            case Pair(left, right), part:
                pending += reversed([*zip((left, right), _factors(part), strict=True)])
            case _:
                pass
    return holes


def build_box(pattern: Pattern, holes: Sequence[Box]) -> Box:
    return _build(pattern, iter(holes))


def _build(pattern: Pattern, holes: Iterator[Box]) -> Box:
    match pattern:
        case Hole():
            return next(holes)
        case Unit():
            return UNIT
        case Tagged(tag, payload):
            inner = _build(payload, holes)
            return _sum(VOID, inner) if tag else _sum(inner, VOID)
        case Pair(left, right):
            return _product(_build(left, holes), _build(right, holes))
