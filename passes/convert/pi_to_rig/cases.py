"""
Runs classical combinators on a symbolic value, to fuse them into one table of cases.

The input is taken apart only as far as the combinators look. What acts on a part whose tags do not
matter yet is put off, and becomes the code of the case's arm.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ....dialects.pi import terms
from ....dialects.pi.isos import Template
from ....dialects.pi.terms import Term
from ....support.shapes import UNIT, Product, Shape, Sum
from ...pi.algebra import body_of, is_even

_MOST_CASES = 64
_MOST_UNFOLDED = 200
"""The size of the largest term that is run through rather than put off."""

Path = int
"""A part of the input: 1 is the whole, and 2p and 2p + 1 are the sides or the arms of p."""


class Value:
    has_tags = False


@dataclass(eq=False, slots=True)
class Input(Value):
    path: Path
    shape: Shape


@dataclass(eq=False, slots=True)
class Only(Value):
    """The value of a type that has one."""

    shape: Shape


@dataclass(eq=False, slots=True)
class Tagged(Value):
    tag: int
    payload: Value
    has_tags = True


class Pair(Value):
    def __init__(self, left: Value, right: Value) -> None:
        self.left, self.right = left, right
        self.has_tags = left.has_tags or right.has_tags


@dataclass(eq=False, slots=True)
class Applied(Value):
    """A term that is put off. Its argument has no tags."""

    term: Term
    argument: Value


@dataclass(eq=False, slots=True)
class Side(Value):
    """One side of a pair that is computed."""

    whole: Applied | Side
    side: int
    shape: Shape


class Case(NamedTuple):
    tags: dict[Path, int]
    """What the input must look like."""
    value: Value


class _Undecided(Exception):
    def __init__(self, part: Input) -> None:
        self.part = part


class _Opaque(Exception):
    """A tag is needed that only running the arm's code would give."""


def whole_input(shape: Shape) -> list[Case]:
    return [Case({}, _known(Input(1, shape), shape))]


def advance(cases: list[Case], step: Term) -> list[Case] | None:
    """The cases after the step, or None if it does not fuse. Any iso or sum can be the first."""
    return _advance(cases, step, is_eager=True) or _advance(cases, step, is_eager=False)


def _advance(cases: list[Case], step: Term, *, is_eager: bool) -> list[Case] | None:
    done: list[Case] = []
    pending = cases[::-1]
    while pending:
        tags, value = pending.pop()
        try:
            done.append(Case(tags, _Runner(tags, is_eager).through(step, value)))
        except _Undecided as undecided:
            path, shape = undecided.part.path, undecided.part.shape
            assert isinstance(shape, Sum)
            pending += (Case(tags | {path: tag}, value) for tag in (1, 0) if shape.arm(tag).count)
        except _Opaque:
            return None
        if len(done) + len(pending) > _MOST_CASES:
            return None
    return done


def is_settled(cases: list[Case], shape: Shape) -> bool:
    """Whether going on would gain nothing: the value is plain bits, or no tag has moved."""
    if shape.is_even and (isinstance(shape, Product) or shape.width < 2):
        return True
    return isinstance(shape, Product) and all(
        _tags_of(value, 1, {}) == tags for tags, value in cases
    )


def _tags_of(value: Value, path: Path, found: dict[Path, int]) -> dict[Path, int]:
    if isinstance(value, Tagged):
        found[path] = value.tag
        _tags_of(value.payload, 2 * path + value.tag, found)
    elif isinstance(value, Pair) and value.has_tags:
        _tags_of(value.left, 2 * path, found)
        _tags_of(value.right, 2 * path + 1, found)
    return found


def _known(value: Value, shape: Shape) -> Value:
    return Only(shape) if shape.count == 1 else value


def only_tag(shape: Sum) -> int:
    return shape.right.count


@cache
def _letters(template: Template) -> frozenset[str]:
    if isinstance(template, str):
        return frozenset([template]) - {"1"}
    return _letters(template[0]) | _letters(template[2])


class _Runner:
    def __init__(self, tags: dict[Path, int], is_eager: bool) -> None:
        self._tags = tags
        self._is_eager = is_eager
        """Whether to run through terms on uneven types that could be put off."""
        self._fuel = 4 * _MOST_UNFOLDED

    def through(self, term: Term, value: Value) -> Value:
        """Runs the outermost combinator, whatever the value."""
        self._fuel -= 1
        if self._fuel < 0:
            raise _Opaque
        match term:
            case terms.Iso():
                letters: dict[str, Value] = {}
                self._take_apart(term.law.source, value, letters)
                return _known(_put_together(term.law.target, letters), term.target)
            case terms.Plus():
                tag, payload = self._tagged(value)
                result = Tagged(tag, self._run(term.right if tag else term.left, payload))
                return _known(result, term.target)
            case terms.Times():
                left, right = self._sides(value)
                return Pair(self._run(term.left, left), self._run(term.right, right))
            case terms.Call() if term.size <= _MOST_UNFOLDED:
                return self.through(body_of(term), value)
            case terms.Then() | terms.Identity() if term.size <= _MOST_UNFOLDED:
                for step in terms.steps(term):
                    value = self._run(step, value)
                return value
            case _:
                raise _Opaque

    def _run(self, term: Term, value: Value) -> Value:
        if isinstance(term, terms.Identity):
            return value
        if term.target.count == 1:
            return Only(term.target)
        is_small = term.size <= _MOST_UNFOLDED and not isinstance(
            term, terms.Repeat | terms.Imported
        )
        if value.has_tags or (self._is_eager and is_small and not is_even(term)):
            return self.through(term, value)
        if isinstance(term, terms.Times) and isinstance(value, Pair):
            return Pair(self._run(term.left, value.left), self._run(term.right, value.right))
        return Applied(term, value)

    def _take_apart(self, template: Template, value: Value, letters: dict[str, Value]) -> None:
        if isinstance(template, str):
            letters[template] = value
        elif template[1] == "*":
            for side, part in zip((template[0], template[2]), self._sides(value), strict=True):
                self._take_apart(side, part, letters)
        else:
            tag, payload = self._tagged(value)
            self._take_apart(template[2] if tag else template[0], payload, letters)

    def _sides(self, value: Value) -> tuple[Value, Value]:
        if isinstance(value, Pair):
            return value.left, value.right
        assert isinstance(value, Input | Only | Applied | Side)
        shape = value.term.target if isinstance(value, Applied) else value.shape
        assert isinstance(shape, Product)

        def side(index: int, part: Shape) -> Value:
            if isinstance(value, Applied | Side):
                return _known(Side(value, index, part), part)
            return (
                _known(Input(2 * value.path + index, part), part)
                if isinstance(value, Input)
                else Only(part)
            )

        return side(0, shape.left), side(1, shape.right)

    def _tagged(self, value: Value) -> tuple[int, Value]:
        match value:
            case Tagged(tag, payload):
                return tag, payload
            case Only(Sum() as shape):
                return only_tag(shape), Only(shape.arm(only_tag(shape)))
            case Input(path, Sum() as shape):
                if path not in self._tags:
                    raise _Undecided(value)
                tag = self._tags[path]
                return tag, _known(Input(2 * path + tag, shape.arm(tag)), shape.arm(tag))
            case Applied(term, argument):
                return self._tagged(self.through(term, argument))
            case _:
                raise _Opaque


def _put_together(template: Template, letters: dict[str, Value]) -> Value:
    if isinstance(template, str):
        return Only(UNIT) if template == "1" else letters[template]
    left, symbol, right = template
    if symbol == "*":
        return Pair(_put_together(left, letters), _put_together(right, letters))
    tag = int((_letters(left) - _letters(right)).isdisjoint(letters))
    return Tagged(tag, _put_together(right if tag else left, letters))
