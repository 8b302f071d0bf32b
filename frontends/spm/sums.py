"""Multiplies a right side out to a sum of terms, each a value with the lets that it needs."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterator, Mapping
from itertools import count, product
from math import prod
from typing import NamedTuple

from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.source import Span
from ..numbers import Node
from . import syntax
from .amplitudes import Numbers, finite
from .core import IsoNode, Let, ValueNode, iso_key, variables_in

_COST_OF_A_TERM = 10
"""In amplitudes of a simulation, which take that many times less work."""

ExpandIso = Callable[[Node, ValueNode], IsoNode]
"""Takes an iso and what it is applied to."""
_Names = Mapping[str, str]


class Term(NamedTuple):
    amplitude: complex
    lets: tuple[Let, ...]
    value: ValueNode


class Row(NamedTuple):
    """A clause. Its own lets stand before the whole sum."""

    left: ValueNode
    lets: list[Let]
    terms: list[Term]
    span: Span


class Budget:
    """Bounds the terms that distributing makes in a whole program."""

    def __init__(self) -> None:
        self._distributed = 0

    def spend(self, terms: int, span: Span) -> None:
        self._distributed += terms - 1
        Limit.AMPLITUDES.check(self._distributed * _COST_OF_A_TERM, span)


class Sums:
    """
    For one clause.

    A let inside a sum gets variables that no other has. Equal lets in its terms share theirs.
    """

    def __init__(self, numbers: Numbers, budget: Budget, expand_iso: ExpandIso) -> None:
        self._numbers, self._budget, self._expand_iso = numbers, budget, expand_iso
        self._lets: dict[Hashable, tuple[int, list[str]]] = {}
        self._serials = count()

    def row(self, left: ValueNode, right: Node, span: Span) -> Row:
        lets: list[Let] = []
        while isinstance(right, syntax.Lets):
            for pattern, bound, place in right.bindings:
                _, inner, argument = self._single(bound.argument, {})
                iso = self._expand_iso(bound.iso, argument)
                lets += (*inner, Let(self.plain(pattern), iso, argument, place))
                # The same names may stand for other values from here on.
                self._lets.clear()
            right = right.body
        return Row(left, lets, self._terms(right, {}), span)

    def plain(self, node: Node) -> ValueNode:
        _, lets, value = self._single(node, {})
        if lets:
            raise CompileError(lets[0].span, "an iso can be applied only on a right side")
        return value

    def _single(self, node: Node, names: _Names) -> Term:
        term, *others = self._terms(node, names)
        if others or term.amplitude != 1:
            raise CompileError(node.span, "amplitudes may stand only at the end of a right side")
        return term

    def _terms(self, node: Node, names: _Names) -> list[Term]:
        match node:
            case syntax.Sum():
                return [term for each in node.terms for term in self._terms(each, names)]
            case syntax.Scaled():
                factor = self._numbers.amplitude(node.amplitude)
                return [
                    Term(finite(node.span, operator.mul, factor, amplitude), lets, value)
                    for amplitude, lets, value in self._terms(node.term, names)
                ]
            case syntax.Apply():
                result = ValueNode("name", node.span, name="result")
                lets = self._applied(result, node, node.span, names)
                return [Term(1, lets, ValueNode("name", node.span, name=lets[-1].result.name))]
            case syntax.Lets():
                return self._under_lets(node, dict(names))
            case _:
                assert isinstance(node, syntax.Value)
                return self._distributed(node, names)

    def _distributed(self, node: syntax.Value, names: _Names) -> list[Term]:
        parts = [self._terms(part, names) for part in node.parts]
        self._budget.spend(prod(map(len, parts)), node.span)
        name = names.get(node.name, node.name)
        return [
            Term(
                prod(each.amplitude for each in chosen),
                sum((each.lets for each in chosen), ()),
                ValueNode(node.kind, node.span, tuple(each.value for each in chosen), name),
            )
            for chosen in product(*parts)
        ]

    def _under_lets(self, node: syntax.Lets, names: dict[str, str]) -> list[Term]:
        lets: list[Let] = []
        for pattern, bound, span in node.bindings:
            written = self.plain(pattern)
            lets += self._applied(written, bound, span, names)
            pairs = zip(variables_in(written), variables_in(lets[-1].result), strict=True)
            names |= {old.name: new.name for old, new in pairs}
        terms = self._terms(node.body, names)
        return [term._replace(lets=(*lets, *term.lets)) for term in terms]

    def _applied(
        self, result: ValueNode, node: syntax.Apply, span: Span, names: _Names
    ) -> tuple[Let, ...]:
        """The lets of the argument, and then its own."""
        _, inner, argument = self._single(node.argument, names)
        iso = self._expand_iso(node.iso, argument)
        used = tuple(variable.name for variable in variables_in(argument))
        key = iso_key(iso), argument.pattern, used, result.pattern
        if key not in self._lets:
            serial, variables = next(self._serials), enumerate(variables_in(result))
            self._lets[key] = serial, [f"{each.name}#{serial}.{k}" for k, each in variables]
        serial, fresh = self._lets[key]
        return (*inner, Let(_renamed(result, iter(fresh)), iso, argument, span, serial))


def _renamed(value: ValueNode, names: Iterator[str]) -> ValueNode:
    parts = tuple(_renamed(part, names) for part in value.parts)
    return ValueNode(value.kind, value.span, parts, value.name and next(names))
