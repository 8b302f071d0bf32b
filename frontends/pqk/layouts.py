"""
Written types as the core's, and the layout of values.

An array is only a tuple nested to the right, so its type does not say where its elements are. A
layout does. It is a guess that picks the `let (x, y)`s to write, and the type checker checks those.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...dialects.pqk.annotations import Annotation, Form
from ...support.errors import CompileError, did_you_mean
from ...support.limits import Limit
from . import syntax
from .grammar import GROUND
from .numbers import Bindings, Instance, Numbers


@dataclass(frozen=True, eq=False)
class Sides:
    left: Layout
    right: Layout


@dataclass(frozen=True, eq=False)
class Array:
    element: Layout
    length: int


@dataclass(frozen=True, eq=False)
class Mapped:
    """A function or a circuit, under `lift` or not."""

    takes: Layout
    gives: Layout


Layout = Sides | Array | Mapped | None


def sides_of(layout: Layout) -> tuple[Layout, Layout]:
    if isinstance(layout, Array) and layout.length > 1:
        element = layout.element
        return element, Array(element, layout.length - 1) if layout.length > 2 else element
    return (layout.left, layout.right) if isinstance(layout, Sides) else (None, None)


def elements_of(layout: Layout) -> list[Layout] | None:
    """A tuple that ends in an array of its own kind of element runs on into it."""
    elements: list[Layout] = []
    while isinstance(layout, Sides):
        elements.append(layout.left)
        layout = layout.right
    if isinstance(layout, Array) and (
        not elements or (layout.length and type(elements[-1]) is type(layout.element))
    ):
        return elements + [layout.element] * layout.length
    return [*elements, layout] if elements else None


def mapped(layout: Layout) -> Mapped:
    return layout if isinstance(layout, Mapped) else Mapped(None, None)


def layout_of(written: Annotation) -> Layout:
    return _joined(written.form, [layout_of(part) for part in written.parts])


def _joined(form: Form, parts: list[Layout]) -> Layout:
    if form is Form.TENSOR:
        return Sides(*parts)
    if form in (Form.FUNCTION, Form.CIRCUIT):
        return Mapped(*parts)
    return next(filter(None, parts), None)


class CoreType(NamedTuple):
    annotation: Annotation
    layout: Layout
    size: int


class WrittenTypes:
    def __init__(self, aliases: Mapping[str, syntax.Alias], numbers: Numbers) -> None:
        self._aliases, self._numbers = aliases, numbers
        self._expanded: dict[Instance, CoreType] = {}
        self._unfinished = set[str]()
        for name, parameters, _ in aliases.values():
            if not parameters:
                self.expand(syntax.Name(name.span, name.text), {})

    def expand(self, written: syntax.Type, bound: Bindings) -> CoreType:
        if isinstance(written, syntax.Name):
            return self._alias(written, bound)
        if isinstance(written, syntax.Power):
            element, layout, size = self.expand(written.element, bound)
            length = self._numbers.count(written.length, bound)
            Limit.QUBITS.check(length * size, written.length.span)
            self._numbers.spend(length, written.length.span)
            array = element if length else Annotation(Form.UNIT)
            for _ in range(length - 1):
                array = Annotation(Form.TENSOR, (element, array))
            return CoreType(array, Array(layout, length), max(length * size, 1))
        parts = [self.expand(part, bound) for part in written.parts]
        variable = self._numbers.variable(written.variable, bound) if written.variable else ""
        annotation = Annotation(written.form, tuple(part.annotation for part in parts), variable)
        layout = _joined(written.form, [part.layout for part in parts])
        return CoreType(annotation, layout, sum(part.size for part in parts) or 1)

    def _alias(self, name: syntax.Name, bound: Bindings) -> CoreType:
        if name.text not in self._aliases:
            hint = did_you_mean(name.text, [*GROUND, "Circ", *self._aliases])
            raise CompileError(name.span, f"unknown type {name.text}{hint}")
        _, parameters, written = self._aliases[name.text]
        instance = self._numbers.instance(name, parameters, bound)
        if instance not in self._expanded:
            if name.text in self._unfinished:
                raise CompileError(name.span, f"{name.text} is defined in terms of itself")
            self._unfinished.add(name.text)
            Limit.INSTANCES.check(len(self._expanded) + 1, name.span)
            self._expanded[instance] = self.expand(written, instance.bindings(parameters))
            Limit.QUBITS.check(self._expanded[instance].size, name.span)
            self._unfinished.remove(name.text)
        return self._expanded[instance]
