"""Values, which are `rig`'s patterns with a hole for each variable: their types, text and bits."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...support.shapes import UNIT, VOID, Product, Shape, Sum
from ..rig.patterns import Hole, Pair, Pattern, PatternMismatch, Tagged, Unit
from .types import BOOL, ONE, List, Plus, Times, Type, unfolded

NIL = TRUE = Tagged(0, Unit())
FALSE = Tagged(1, Unit())


def cons(head: Pattern, tail: Pattern) -> Pattern:
    return Tagged(1, Pair(head, tail))


def hole_types(pattern: Pattern, type_: Type) -> list[Type]:
    """From left to right. Raises PatternMismatch."""
    holes: list[Type] = []
    pending = [(pattern, type_)]
    while pending:
        part, expected = pending.pop()
        match part, unfolded(expected):
            case Hole(), _:
                holes.append(expected)
            case Unit(), _ if expected is ONE:
                pass
            case Tagged(tag, payload), Plus() as whole:
                pending.append((payload, whole.parts[tag]))
            case Pair(left, right), Times(left_type, right_type):
                pending += (right, right_type), (left, left_type)
            case _:
                raise PatternMismatch(f"{format_value(part, ONE)} is not a value of {expected}")
    return holes


def is_product(pattern: Pattern) -> bool:
    """Whether it is built of variables, pairs and units alone."""
    if isinstance(pattern, Pair):
        return is_product(pattern.left) and is_product(pattern.right)
    return not isinstance(pattern, Tagged)


def format_value(value: Pattern, type_: Type, names: Iterable[str] = ()) -> str:
    """As the language writes it. Holes take the names in turn, and are `_` after them."""
    return _format(value, type_, iter(names), 0)


def _format(value: Pattern, type_: Type, names: Iterator[str], tightness: int) -> str:
    match value:
        case Hole():
            return next(names, "_")
        case Unit():
            return "()"
        case Pair():
            return f"({_format_components(value, type_, names)})"
        case Tagged(tag, Unit()) if type_ is BOOL:
            return "ff" if tag else "tt"
        case Tagged(0, Unit()) | Tagged(1, Pair()) if isinstance(type_, List):
            return _format_list(value, type_, names, tightness)
        case Tagged(tag, payload):
            arm = whole.parts[tag] if isinstance(whole := unfolded(type_), Plus) else ONE
            text = f"{'inr' if tag else 'inl'} {_format(payload, arm, names, 2)}"
            return f"({text})" if tightness > 1 else text


def _format_components(value: Pattern, type_: Type, names: Iterator[str]) -> str:
    if not isinstance(value, Pair):
        return _format(value, type_, names, 0)
    left, right = type_.parts if isinstance(type_, Times) else (ONE, ONE)
    return f"{_format_components(value.left, left, names)}, {_format(value.right, right, names, 0)}"


def _format_list(value: Pattern, type_: List, names: Iterator[str], tightness: int) -> str:
    heads: list[Pattern] = []
    while isinstance(value, Tagged) and value.tag and isinstance(value.payload, Pair):
        heads.append(value.payload.left)
        value = value.payload.right
    if value == NIL:
        return f"[{', '.join(_format(head, type_.element, names, 0) for head in heads)}]"
    items = [_format(head, type_.element, names, 1) for head in heads]
    text = " :: ".join([*items, _format(value, type_, names, 1)])
    return f"({text})" if tightness else text


def arm_of(shape: Shape, tag: int) -> Shape:
    """Lists of length at most 0 have the shape `unit`, which thus stands for `unit + void` too."""
    if isinstance(shape, Sum):
        return shape.arm(tag)
    return UNIT if shape is UNIT and not tag else VOID


def encode(value: Pattern, shape: Shape) -> int | None:
    """The bits of a closed value, or None if one of its lists is too long for the shape."""
    match value, shape:
        case Pair(left, right), Product(left_shape, right_shape):
            low, high = encode(left, left_shape), encode(right, right_shape)
            return None if low is None or high is None else low | high << left_shape.width
        case Tagged(tag, payload), _:
            rest = encode(payload, arm_of(shape, tag))
            return None if rest is None else rest << 1 | tag
        case _:
            return 0 if shape is UNIT else None


def decode(bits: int, shape: Shape, type_: Type) -> Pattern:
    match unfolded(type_), shape:
        case Times(left, right), Product(low, high):
            first = decode(bits & ((1 << low.width) - 1), low, left)
            return Pair(first, decode(bits >> low.width, high, right))
        case Plus() as whole, Sum():
            tag = bits & 1
            return Tagged(tag, decode(bits >> 1, shape.arm(tag), whole.parts[tag]))
        case Plus(), _:
            return NIL
        case _:
            return Unit()
