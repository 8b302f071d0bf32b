"""Compile-time evaluation of conditions, numbers, lists and types."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager

from ...support import reals
from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.reals import Real, format_real
from ...support.source import Span
from .names import Names
from .syntax import SORTS, Declaration, Node, sigil_of
from .types import UNIT_TYPE, VOID_TYPE, PairType, Type
from .values import (
    Family,
    NumberList,
    Numeric,
    Parameters,
    Value,
    key_of,
    length_of,
    spell_value,
    wrong_sort,
)

_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

_MOST_RANGE_BITS = 512


class Evaluator(ABC):
    """What needs an instance of a definition is left to the subclass."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.warnings: dict[Span, Note] = {}
        self.has_literals = False
        """Whether the program writes a value as a number or in square brackets."""
        self.variants: dict[Type, tuple[Declaration, Parameters]] = {}
        """What each variant is an instance of."""
        self._user_call: Span | None = None
        self._pairs: dict[tuple[Type, Type], PairType] = {}
        self._lists: dict[object, NumberList] = {}
        self._families: dict[tuple[object, ...], Family] = {}
        self._levels_left, self._steps_left = Limit.NESTING.most, Limit.GATES.most

    @abstractmethod
    def named(self, use: Node, parameters: Parameters, inferred: Parameters | None = None) -> Value:
        """Its sort is the one that its sigil says. `inferred` has the arguments that it lacks."""

    def chosen(self, node: Node, parameters: Parameters) -> Node:
        """The branch that an `if` takes."""
        while node.kind == "if":
            node = node.parts[1 if self.holds(node.parts[0], parameters) else 2]
        if node.kind == "refuse":
            raise CompileError(node.span, node.text)
        return node

    def holds(self, node: Node, parameters: Parameters) -> bool:
        node = self.chosen(node, parameters)
        if node.kind in _COMPARISONS:
            left, right = self.real(node.parts[0], parameters), self.real(node.parts[1], parameters)
            return _COMPARISONS[node.kind](reals.compare(left, right, node.span), 0)
        if node.kind == "is_list":
            return isinstance(self.numeric(node.parts[0], parameters), NumberList)
        if node.kind not in ("!", "&&", "||"):
            raise wrong_sort(node, "a condition on numbers, which is decided at compile time")
        first = self.holds(node.parts[0], parameters)
        if node.kind == "!":
            return not first
        return first if first == (node.kind == "||") else self.holds(node.parts[1], parameters)

    # Numbers and lists

    def real(self, node: Node, parameters: Parameters) -> Real:
        return as_real(self.numeric(node, parameters), node)

    def items(self, node: Node, parameters: Parameters) -> Sequence[Numeric]:
        value = self.numeric(node, parameters)
        if not isinstance(value, NumberList):
            raise CompileError(node.span, f"expected a list, but this is {_describe(value)}")
        return value.items

    def numeric(self, node: Node, parameters: Parameters) -> Numeric:
        kind, span, parts, text = node = self.chosen(node, parameters)
        match kind:
            case "number":
                is_small = len(text) < 10 and text.isdigit()
                return int(text) if is_small else reals.parse_number(text, span)
            case "name" if text[0] == "#":
                value = self.named(node, parameters)
                assert isinstance(value, Real | NumberList | Family)
                return value
            case "+" | "-" | "*" | "/" | "%" | "^":
                left, right = self.real(parts[0], parameters), self.real(parts[1], parameters)
                return reals.calculate(kind, left, right, span)
            case "negate":
                return reals.calculate("-", 0, self.real(parts[0], parameters), span)
            case "pi" | "euler":
                return reals.PI if kind == "pi" else math.e
            case _ if kind in reals.FUNCTIONS:
                return reals.call_function(kind, self.real(parts[0], parameters), span)
            case "[]" | "tuple":
                return self._listed([self.numeric(*x) for x in self.unrolled(parts, parameters)])
            case "..":
                first, stop = (as_whole(self.real(part, parameters), part) for part in parts)
                if (stop - first).bit_length() > _MOST_RANGE_BITS and stop > first:
                    raise CompileError(span, "this range is too long")
                return self._lists.setdefault(range(first, stop), NumberList(range(first, stop)))
            case "len":
                return length_of(self.items(parts[0], parameters))
            case "sum":
                total: Real = 0
                for item in self.items(parts[0], parameters):
                    self._count_step(span)
                    total = reals.calculate("+", total, as_real(item, parts[0]), span)
                return total
            case "nearest_unitary" | "shannon":
                from .matrices import call_function

                return call_function(kind, self.items(parts[0], parameters), span, self._listed)
            case "lambda" if indices := indices_of(node):
                return self.family(Family(indices, parts[1], parameters))
            case "fitting":
                width, number = (as_whole(self.real(part, parameters), part) for part in parts)
                self.warn_unless_fits(number, width, span)
                return number
            case _:
                raise wrong_sort(node, SORTS["#"])

    def _listed(self, items: list[Numeric]) -> NumberList:
        return self._lists.setdefault(key_of(items), NumberList(items))

    def family(self, new: Family) -> Family:
        """Equal arguments must lead to the same instances, or recursion would branch."""
        key = new.body.span, *new.types, *key_of(new.parameters.values())
        return self._families.setdefault(key, new)

    def subscripted(self, value: Numeric, use: Node, parameters: Parameters) -> Numeric:
        """A list's item or a function's value, for the arguments in braces."""
        nodes = use.parts
        while nodes:
            if isinstance(value, Family):
                inner = self.arguments_of(value, use, nodes[: len(value.indices)], parameters)
                nodes = nodes[len(value.indices) :]
                with self.inside(use, use.text):
                    value = self.numeric(value.body, inner)
            elif isinstance(value, NumberList):
                index, length = (
                    as_whole(self.real(nodes[0], parameters), nodes[0]),
                    length_of(value.items),
                )
                if not 0 <= index < length:
                    message = (
                        f"there is no item {format_real(index)} in a list of {format_real(length)}"
                    )
                    raise CompileError(nodes[0].span, message)
                value, nodes = value.items[index], nodes[1:]
            else:
                cause = "no arguments" if nodes is use.parts else "fewer arguments"
                raise CompileError(use.span, f"{use.text} takes {cause} in braces")
        return value

    def arguments_of(
        self, family: Family, use: Node, nodes: Sequence[Node], parameters: Parameters
    ) -> Parameters:
        """What the family's body sees."""
        if len(nodes) != (count := len(family.indices)):
            takes = f"{count} number{'s' * (count > 1)} in braces"
            raise CompileError(use.span, f"{use.text} takes {takes}, but is given {len(nodes)}")
        self._count_step(use.span)
        given = [self.numeric(node, parameters) for node in nodes]
        return {**family.parameters, **dict(zip(family.indices, given, strict=True))}

    # Loops

    def rounds(self, loop: Node, parameters: Parameters) -> Iterator[Parameters]:
        """What the body of a `for` sees each time."""
        names = [name.text for name in loop.parts[0].parts]
        items = self.items(loop.parts[1], parameters)
        Limit.INSTANCES.check(length_of(items), loop.parts[1].span)
        for item in items:
            self._count_step(loop.span)
            values = item.items if isinstance(item, NumberList) and names[1:] else [item]
            if length_of(values) != len(names):
                message = f"these are {len(names)} names, but an item is {_describe(item)}"
                raise CompileError(loop.parts[0].span, message)
            yield {**parameters, **dict(zip(names, values, strict=True))}

    def unrolled(
        self, nodes: Sequence[Node], parameters: Parameters
    ) -> Iterator[tuple[Node, Parameters]]:
        """Items or arms, with each `for` among them written out."""
        for node in nodes:
            if node.kind != "for":
                yield node, parameters
                continue
            for inner in self.rounds(node, parameters):
                yield from self.unrolled(node.parts[2:], inner)

    def _count_step(self, span: Span) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise Limit.GATES.exceeded(span)

    # Types

    def type(self, node: Node, parameters: Parameters) -> Type:
        node = self.chosen(node, parameters)
        match node.kind:
            case "name" if sigil_of(node.text) == "'":
                value = self.named(node, parameters)
                assert isinstance(value, Type)
                return value
            case "*":
                left, right = node.parts
                return self._pair(self.type(left, parameters), self.type(right, parameters))
            case "Unit" | "Void":
                return UNIT_TYPE if node.kind == "Unit" else VOID_TYPE
            case _:
                raise wrong_sort(node, SORTS["'"])

    def _pair(self, left: Type, right: Type) -> PairType:
        if (left, right) not in self._pairs:
            self._pairs[left, right] = PairType(left, right)
        return self._pairs[left, right]

    def interned(self, type_: Type) -> Type:
        """An inferred type as the one object that writing it out would give."""
        lefts: list[Type] = []
        while (
            isinstance(type_, PairType) and self._pairs.get((type_.left, type_.right)) is not type_
        ):
            lefts.append(self.interned(type_.left))
            type_ = type_.right
        for left in reversed(lefts):
            type_ = self._pair(left, type_)
        return type_

    # Blame

    @contextmanager
    def inside(self, use: Node, name: str) -> Generator[None]:
        """Bounds the depth of recursion, and tells errors and warnings where they were called."""
        if not self._levels_left:
            limit = Limit.NESTING.exceeded().message
            raise CompileError(use.span, f"the recursion of {use.text} seems endless: {limit}")
        outer = self._user_call
        self._user_call = outer if use.span.file.is_library else use.span
        self._levels_left -= 1
        try:
            yield
        except CompileError as error:
            error.called_from(use.span, name)
            # A traceback through thousands of instances would cost more than they did.
            raise error.with_traceback(None) from None
        finally:
            self._levels_left += 1
            self._user_call = outer

    def warn_unless_fits(self, number: int, width: int, span: Span) -> None:
        """A negative number fits if its two's complement does."""
        needs = number.bit_length() if number >= 0 else (~number).bit_length() + 1
        place = self._user_call if span.file.is_library else span
        if needs > width >= 0 and place:
            wrapped = format_real(number % (1 << width))
            room = f"{width} bit{'s' * (width != 1)}"
            message = f"{format_real(number)} does not fit in {room}, and is taken as {wrapped}"
            self.warnings.setdefault(place, Note(place, message))


def indices_of(function: Node) -> list[str]:
    """The names in `lambda #i -> ...` or `lambda (#i, #j) -> ...`. Any other lambda has none."""
    pattern = function.parts[0]
    names = pattern.parts if pattern.kind == "tuple" else [pattern]
    is_plain = all(n.kind == "name" and n.text[0] == "#" and not n.parts for n in names)
    return [name.text for name in names] if is_plain else []


def as_real(value: Numeric, node: Node) -> Real:
    if isinstance(value, NumberList | Family):
        subject = node.text if node.kind == "name" else "this"
        raise CompileError(node.span, f"expected a number, but {subject} is {_describe(value)}")
    return value


def as_whole(value: Real, node: Node) -> int:
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer()):
        return int(value)
    raise CompileError(node.span, f"expected a whole number, but this is {format_real(value)}")


def _describe(value: Numeric) -> str:
    if isinstance(value, Family):
        return f"a function that still takes {{{', '.join(map(str.strip, value.indices))}}}"
    kind = "list" if isinstance(value, NumberList) else "number"
    return f"the {kind} {spell_value(value)}"
