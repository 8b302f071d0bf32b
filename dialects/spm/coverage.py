"""Whether patterns match each value of a type exactly once, and a value that shows why not."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..rig.patterns import HOLE, Layout, Pair, Pattern, Tagged, Unit, find_overlap
from .types import Plus, Times, Type, Variable, unfolded

_ROOT = 0


class Coverage:
    """Each pattern is taken as the tags that it asks for, by their places in a value."""

    def __init__(self, patterns: Sequence[Pattern], type_: Type) -> None:
        self._type = type_
        self._places: dict[tuple[int, int], int] = {}
        self._tags = [self._tags_of(pattern) for pattern in patterns]

    def overlap(self) -> tuple[int, int, Pattern] | None:
        """Two patterns, and a value that matches both."""
        found = find_overlap([Layout(tags, (), {}) for tags in self._tags])
        if found is None:
            return None
        first, second = sorted(found)
        return first, second, self._value(self._tags[first] | self._tags[second], self._type, _ROOT)

    def missed(self) -> Pattern | None:
        """A value that no pattern matches. The patterns must not overlap."""
        if _cover_everything(self._tags):
            return None
        chosen: dict[int, int] = {}
        remaining = self._tags
        while remaining:
            place = next(iter(remaining[0]))
            left = _given(remaining, place, 0)
            chosen[place] = int(_cover_everything(left))
            remaining = _given(remaining, place, 1) if chosen[place] else left
        return self._value(chosen, self._type, _ROOT)

    def _below(self, place: int, side: int) -> int:
        return self._places.setdefault((place, side), len(self._places) + 1)

    def _tags_of(self, pattern: Pattern) -> dict[int, int]:
        tags: dict[int, int] = {}
        pending = [(pattern, _ROOT)]
        while pending:
            part, place = pending.pop()
            if isinstance(part, Tagged):
                tags[place] = part.tag
                pending.append((part.payload, self._below(place, part.tag)))
            elif isinstance(part, Pair):
                left, right = self._below(place, 0), self._below(place, 1)
                pending += (part.right, right), (part.left, left)
        return tags

    def _value(self, tags: Mapping[int, int], type_: Type, place: int) -> Pattern:
        match unfolded(type_):
            case Plus() as whole:
                tag = tags.get(place, 0)
                return Tagged(tag, self._value(tags, whole.parts[tag], self._below(place, tag)))
            case Times(left, right):
                first = self._value(tags, left, self._below(place, 0))
                return Pair(first, self._value(tags, right, self._below(place, 1)))
            case Variable():
                return HOLE
            case _:
                return Unit()


def _cover_everything(disjoint: Sequence[Mapping[int, int]]) -> bool:
    """Kraft's equality: a pattern with k tags matches 2^-k of all choices of tags."""
    most = max(map(len, disjoint), default=0)
    return sum(1 << (most - len(tags)) for tags in disjoint) == 1 << most


def _given(patterns: Sequence[dict[int, int]], place: int, tag: int) -> list[dict[int, int]]:
    """What the patterns still ask of a value that has this tag."""
    agreeing = [dict(tags) for tags in patterns if tags.get(place, tag) == tag]
    for tags in agreeing:
        tags.pop(place, None)
    return agreeing
