"""
Frames: ways to hold, in one value, which clause is running and that clause's variables.

An iso's two sides are frames. So are the types in between, at which clauses act together.
"""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from xdsl.ir import SSAValue

from ....dialects.rig.patterns import HOLE, Pair, Pattern, Tagged, Unit
from ....dialects.spm.boxes import match_box
from ....dialects.spm.matrix import Row
from ....dialects.spm.ops import Value
from ....support.shapes import BIT, UNIT, Product, Shape, Sum


class Frame(NamedTuple):
    shape: Shape
    places: Mapping[Row, Value]


def fitted(pattern: Pattern, shape: Shape) -> Pattern:
    """A list that can only be empty has no tag."""
    match pattern, shape:
        case Tagged(tag, payload), Sum():
            return Tagged(tag, fitted(payload, shape.arm(tag)))
        case Tagged(_, payload), _:
            return fitted(payload, shape)
        case Pair(left, right), Product():
            return Pair(fitted(left, shape.left), fitted(right, shape.right))
        case _:
            return pattern


def side(shape: Shape, values: Mapping[Row, Value]) -> Frame:
    """One side of an iso, without the clauses whose lists are too long for the shape."""
    places = {
        row: Value(fitted(pattern, shape), variables)
        for row, (pattern, variables) in values.items()
        if match_box(pattern, shape) is not None
    }
    return Frame(shape, places)


def tuple_of(shapes: Sequence[Shape], variables: Mapping[Row, Sequence[SSAValue]]) -> Frame:
    """The variables side by side. It does not tell the rows apart."""
    shape = reduce(Product, shapes) if shapes else UNIT
    holes: list[Pattern] = [HOLE] * len(shapes)
    pattern = reduce(Pair, holes) if holes else Unit()
    return Frame(shape, {row: Value(pattern, tuple(each)) for row, each in variables.items()})


def pair_of(first: Frame, second: Frame) -> Frame:
    places = {
        row: Value(Pair(pattern, other.pattern), variables + other.variables)
        for row, (pattern, variables) in first.places.items()
        for other in [second.places[row]]
    }
    return Frame(Product(first.shape, second.shape), places)


def sum_of(frames: Sequence[Frame]) -> Frame:
    """As in Huffman's code, the widest frames get the fewest tags."""
    heap = [(frame.shape.width, order, frame) for order, frame in enumerate(frames)]
    heapq.heapify(heap)
    while len(heap) > 1:
        narrowest = heapq.heappop(heap), heapq.heappop(heap)
        (_, order, left), (_, _, right) = sorted(narrowest, key=lambda entry: entry[1])
        both = either(left, right)
        heapq.heappush(heap, (both.shape.width, order, both))
    return heap[0][2]


def either(left: Frame, right: Frame) -> Frame:
    places = {
        row: Value(Tagged(tag, pattern), variables)
        for tag, frame in enumerate((left, right))
        for row, (pattern, variables) in frame.places.items()
    }
    return Frame(Sum(left.shape, right.shape), places)


def selector(rows: Sequence[Row]) -> Frame:
    """A tag of the least width. Factors of two stay bits, so that tensor products can be seen."""
    if len(rows) == 1:
        return tuple_of([], {rows[0]: ()})
    half = len(rows) // 2
    left, right = selector(rows[:half]), selector(rows[half:])
    if half == 1 or len(rows) % 2:
        return either(left, right)
    bit = {row: Value(Tagged(int(k >= half), Unit()), ()) for k, row in enumerate(rows)}
    return pair_of(Frame(BIT, bit), Frame(left.shape, {**left.places, **right.places}))
