"""The syntax tree."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...support.source import Span


@dataclass(frozen=True, eq=False)
class TypeNode:
    kind: Literal["1", "+", "*", "list", "name"]
    span: Span
    parts: tuple[TypeNode, ...] = ()
    name: str = ""


class SignatureNode(NamedTuple):
    input: TypeNode
    output: TypeNode


@dataclass(frozen=True, eq=False)
class ValueNode:
    kind: Literal["name", "()", "pair", "inl", "inr", "tt", "ff", "[]", "::"]
    span: Span
    parts: tuple[ValueNode, ...] = ()
    name: str = ""


Combination = list[tuple[complex, ValueNode]]


class Let(NamedTuple):
    result: ValueNode
    iso: IsoNode
    argument: ValueNode
    span: Span


class Clause(NamedTuple):
    left: ValueNode
    lets: list[Let]
    right: Combination
    span: Span


@dataclass(frozen=True, eq=False)
class Clauses:
    clauses: list[Clause]
    span: Span


@dataclass(frozen=True, eq=False)
class Use:
    """A name, applied to isos."""

    name: str
    arguments: tuple[IsoNode, ...]
    span: Span


@dataclass(frozen=True, eq=False)
class Inverse:
    iso: IsoNode
    span: Span


@dataclass(frozen=True, eq=False)
class Import:
    path: str
    entry: str | None
    span: Span


IsoNode = Clauses | Use | Inverse | Import


class Parameter(NamedTuple):
    name: str
    signature: SignatureNode
    span: Span


class Definition(NamedTuple):
    name: str
    parameters: list[Parameter]
    signature: SignatureNode
    body: IsoNode
    span: Span


class Alias(NamedTuple):
    name: str
    body: TypeNode
    span: Span


@dataclass
class File:
    aliases: dict[str, Alias] = field(default_factory=dict[str, Alias])
    definitions: dict[str, Definition] = field(default_factory=dict[str, Definition])
