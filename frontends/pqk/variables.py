"""The block that is being written, and its variables. An array is one variable for each element."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from xdsl.ir import Block, SSAValue

from ...dialects.common import locate
from ...dialects.pqk import ops
from ...dialects.pqk.places import is_bound, locate_binder, locate_operands
from ...support.errors import CompileError
from ...support.reals import format_real
from ...support.source import Span
from .layouts import Array, Layout, Sides, elements_of, sides_of
from .numbers import Bindings, Numbers
from .syntax import Name, Pattern, Patterns, Range


class Value(NamedTuple):
    ssa: SSAValue
    span: Span
    layout: Layout = None


class _Elements(NamedTuple):
    """An array's name. Element k is the variable `(identity, k)`."""

    identity: object
    length: int


_Key = str | tuple[object, int]


class Variables:
    def __init__(self, numbers: Numbers, arrays: frozenset[str]) -> None:
        self.block = Block()
        self._numbers, self._arrays = numbers, arrays
        self._values: dict[_Key, list[Value | _Elements]] = {}
        self._bound: list[_Key] = []

    def emit(self, op: ops.PqkOp, span: Span, *operands: Value, layout: Layout = None) -> Value:
        self.block.add_op(op)
        locate(op, span)
        if operands:
            locate_operands(op, [operand.span for operand in operands])
        return Value((op.results or op.operands)[0], span, layout)

    def tuple_of(self, parts: Sequence[Value], span: Span) -> Value:
        if not parts:
            return self.emit(ops.UnitOp(), span)
        whole = parts[-1]
        for part in reversed(parts[:-1]):
            layout = Sides(part.layout, whole.layout)
            whole = self.emit(ops.PairOp(part.ssa, whole.ssa), span, part, whole, layout=layout)
        return whole._replace(span=span)

    def array_of(self, parts: Sequence[Value], span: Span) -> Value:
        layout = Array(parts[0].layout if parts else None, len(parts))
        return self.tuple_of(parts, span)._replace(layout=layout)

    @contextmanager
    def scope(self) -> Generator[None]:
        mark = len(self._bound)
        yield
        while len(self._bound) > mark:
            self._values[self._bound.pop()].pop()

    def read(self, name: Name, bound: Bindings) -> Value:
        found = self._get(name.text)
        if found is None:
            raise CompileError(name.span, f"{name.text} is bound only in a loop that has no passes")
        if isinstance(found, Value):
            if name.subscripts:
                advice = f"if it is an array, bind it as {name.text}[0..n]"
                raise CompileError(name.span, f"{name.text} has no known elements; {advice}")
            return found._replace(span=name.span)
        indices = self._indices(name, bound) if name.subscripts else range(found.length)
        self._numbers.spend(len(indices), name.span)
        elements: list[Value] = []
        for index in indices:
            if not isinstance(element := self._get((found.identity, index)), Value):
                raise _no_element(name, index, found.length)
            elements.append(element._replace(span=name.span))
        return elements[0] if _is_element(name) else self.array_of(elements, name.span)

    def bind(self, pattern: Pattern, value: Value, bound: Bindings, seen: set[str]) -> None:
        if isinstance(pattern, Patterns):
            for part in pattern.parts[:-1]:
                left, value = self._unpair(value)
                self.bind(part, left, bound, seen)
            self.bind(pattern.parts[-1], value, bound, seen)
            return
        text, subscripts, span = pattern.text, pattern.subscripts, pattern.span
        layouts = elements_of(value.layout) if subscripts or text in self._arrays else None
        if _is_element(pattern):
            self._bind_elements(pattern, self._indices(pattern, bound), [value], seen)
        elif subscripts:
            indices = self._indices(pattern, bound)
            if layouts is None or len(layouts) != len(indices):
                layouts = list[Layout]([None] * len(indices))
            self._bind_elements(pattern, indices, self._split(value, layouts, pattern), seen)
        else:
            _note(text, span, seen)
            if layouts is None:
                self._set(text, self._named(text, span, value))
                return
            self._set(text, _Elements(object(), 0))
            elements = self._split(value, layouts, pattern)
            self._bind_elements(pattern, range(len(layouts)), elements, seen)

    def _bind_elements(
        self, name: Name, indices: range, values: Sequence[Value], seen: set[str]
    ) -> None:
        """They replace elements of the array of that name, or extend it, or start it."""
        found = self._get(name.text)
        identity, length = found if isinstance(found, _Elements) else (object(), 0)
        for index, value in sorted(zip(indices, values, strict=True), key=lambda each: each[0]):
            if not 0 <= index <= length:
                raise _no_element(name, index, length)
            length, text = max(length, index + 1), f"{name.text}[{index}]"
            _note(text, name.span, seen)
            self._set((identity, index), self._named(text, name.span, value))
        self._set(name.text, _Elements(identity, length))

    def _split(self, value: Value, layouts: Sequence[Layout], name: Name) -> list[Value]:
        self._numbers.spend(len(layouts), name.span)
        if not layouts:
            self._named(name.span.text, name.span, value)
            return []
        parts: list[Value] = []
        for _ in layouts[1:]:
            left, value = self._unpair(value)
            parts.append(left)
        pairs = zip([*parts, value], layouts, strict=True)
        return [part._replace(layout=layout) for part, layout in pairs]

    def _unpair(self, value: Value) -> tuple[Value, Value]:
        op, (left, right) = ops.UnpairOp(value.ssa), sides_of(value.layout)
        self.emit(op, value.span, value)
        return Value(op.left, value.span, left), Value(op.right, value.span, right)

    def _named(self, text: str, span: Span, value: Value) -> Value:
        if is_bound(value.ssa):
            value = self.emit(ops.LetOp(value.ssa), value.span, value, layout=value.layout)
        locate_binder(value.ssa, text, span)
        hint = text.replace("[", "").removesuffix("]")
        if hint != "_" and hint.isascii() and hint.isidentifier():
            value.ssa.name_hint = hint
        return value

    def _indices(self, name: Name, bound: Bindings) -> range:
        subscript, *others = name.subscripts
        if others:
            raise CompileError(name.span, "an array takes one subscript")
        return self._numbers.values(subscript, bound)

    def _get(self, key: _Key) -> Value | _Elements | None:
        shadowing = self._values.get(key)
        return shadowing[-1] if shadowing else None

    def _set(self, key: _Key, value: Value | _Elements) -> None:
        self._bound.append(key)
        self._values.setdefault(key, []).append(value)


def _is_element(name: Name) -> bool:
    return bool(name.subscripts) and not isinstance(name.subscripts[0], Range)


def _note(text: str, span: Span, seen: set[str]) -> None:
    if text in seen and text != "_":
        raise CompileError(span, f"this pattern binds {text} twice")
    seen.add(text)


def _no_element(name: Name, index: int, length: int) -> CompileError:
    has = f"{name.text} has {length} element{'s' * (length != 1)}"
    return CompileError(name.span, f"there is no {name.text}[{format_real(index)}]: {has}")
