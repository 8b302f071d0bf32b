"""Classical patterns. Each picks out values by their tags, and leaves holes for the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from xdsl.ir import Data
from xdsl.irdl import irdl_attr_definition
from xdsl.parser import AttrParser
from xdsl.printer import Printer

from ...support.shapes import UNIT, Product, Shape, Sum


@dataclass(frozen=True, slots=True)
class Hole:
    """`_`: any value."""


@dataclass(frozen=True, slots=True)
class Unit:
    """`()`"""


@dataclass(frozen=True, slots=True)
class Tagged:
    """`left p` or `right p`. `0` and `1` are short for these on `()`."""

    tag: int
    payload: Pattern


@dataclass(frozen=True, slots=True)
class Pair:
    """`(p, q)`"""

    left: Pattern
    right: Pattern


Pattern = Hole | Unit | Tagged | Pair

HOLE = Hole()


class PatternMismatch(ValueError):
    """The pattern is not one of the shape."""


class Layout(NamedTuple):
    """Where a pattern's parts lie among the bits of an encoding."""

    tags: dict[int, int]
    """The bits that it tests, and their values."""
    holes: tuple[tuple[int, Shape], ...]
    """Each hole's first bit and shape, from left to right. All other bits are padding."""
    sums: dict[int, Sum]
    """The sum whose tag each tested bit is."""

    def padding(self, bit: int, tag: int) -> range:
        """The bits that are zero where this tested bit has the value `tag`."""
        whole = self.sums[bit]
        return range(bit + 1 + whole.arm(tag).width, bit + whole.width)

    @property
    def hole_shapes(self) -> list[Shape]:
        return [shape for _, shape in self.holes]

    @property
    def matches(self) -> int:
        """How many values match."""
        matching = 1
        for _, shape in self.holes:
            matching *= shape.count
        return matching

    def excludes(self, other: Layout) -> bool:
        return any(other.tags.get(bit, value) != value for bit, value in self.tags.items())


@lru_cache(maxsize=4096)
def layout_of(pattern: Pattern, shape: Shape) -> Layout:
    """Raises PatternMismatch."""
    tags: dict[int, int] = {}
    sums: dict[int, Sum] = {}
    holes: list[tuple[int, Shape]] = []
    pending = [(pattern, shape, 0)]
    while pending:
        match pending.pop():
            case Hole(), part, offset:
                holes.append((offset, part))
            case Unit(), part, _ if part is UNIT:
                pass
            case Tagged(tag, payload), Sum() as part, offset:
                tags[offset], sums[offset] = tag, part
                pending.append((payload, part.arm(tag), offset + 1))
            case Pair(left, right), Product() as part, offset:
                pending += (right, part.right, offset + part.left.width), (left, part.left, offset)
            case misfit, part, _:
                raise PatternMismatch(f"the pattern {spell(misfit)} does not fit {part.text}")
    return Layout(tags, tuple(holes), sums)


def find_overlap(layouts: Sequence[Layout]) -> tuple[int, int] | None:
    """Two patterns that no tag tells apart, if there are any."""
    pending = [(list(range(len(layouts))), 0)]
    while pending:
        group, start = pending.pop()
        if len(group) < 2:
            continue
        # Splitting on a tag that all of them test avoids comparing every pair.
        shared = (b for b in layouts[group[0]].tags if b >= start)
        bit = next((b for b in shared if all(b in layouts[i].tags for i in group)), None)
        if bit is not None:
            pending += (([i for i in group if layouts[i].tags[bit] == v], bit + 1) for v in (0, 1))
            continue
        for position, first in enumerate(group):
            for second in group[position + 1 :]:
                if not layouts[first].excludes(layouts[second]):
                    return first, second
    return None


def covers(layouts: Sequence[Layout], shape: Shape) -> bool:
    """Whether patterns that do not overlap match every value between them."""
    return sum(layout.matches for layout in layouts) == shape.count


def count_holes(pattern: Pattern) -> int:
    return sum(word == "_" for word in _words(pattern))


def without_tag(pattern: Pattern, shape: Shape, bit: int) -> Pattern:
    """The pattern with a hole for the sum whose tag is that bit, which it must test."""
    match pattern, shape:
        case Tagged(tag, payload), Sum() if bit:
            return Tagged(tag, without_tag(payload, shape.arm(tag), bit - 1))
        case Pair(left, right), Product(first, _) if bit < first.width:
            return Pair(without_tag(left, first, bit), right)
        case Pair(left, right), Product(first, second):
            return Pair(left, without_tag(right, second, bit - first.width))
        case _:
            return HOLE


def spell(pattern: Pattern) -> str:
    return "".join(_words(pattern))


def _words(pattern: Pattern) -> Iterator[str]:
    pending: list[Pattern | str] = [pattern]
    while pending:
        match pending.pop():
            case str(word):
                yield word
            case Hole():
                yield "_"
            case Unit():
                yield "()"
            case Tagged(tag, Unit()):
                yield str(tag)
            case Tagged(tag, payload):
                pending += payload, "right " if tag else "left "
            case Pair(left, right):
                pending += ")", right, ", ", left, "("


def parse_pattern(parser: AttrParser) -> Pattern:
    start = parser.pos
    tag = parser.parse_optional_integer(allow_boolean=False, allow_negative=False)
    if tag is not None:
        return Tagged(tag, Unit()) if tag < 2 else parser.raise_error("a tag is 0 or 1", start)
    if not parser.parse_optional_punctuation("("):
        word = parser.parse_keyword_in(["_", "left", "right"])
        return HOLE if word == "_" else Tagged(int(word == "right"), parse_pattern(parser))
    if parser.parse_optional_punctuation(")"):
        return Unit()
    left = parse_pattern(parser)
    parser.parse_punctuation(",")
    right = parse_pattern(parser)
    parser.parse_punctuation(")")
    return Pair(left, right)


@irdl_attr_definition
class PatternsAttr(Data[tuple[Pattern, ...]]):
    """One pattern for each arm of an operation."""

    name = "rig.patterns"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> tuple[Pattern, ...]:
        angle = parser.Delimiter.ANGLE
        return tuple(parser.parse_comma_separated_list(angle, lambda: parse_pattern(parser)))

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{', '.join(map(spell, self.data))}>")
